//! Whether a constraint is fit for the type of what it is compared with.

use super::Auditor;
use super::names::effect_beside;
use crate::document::Code;
use crate::ids::constraint::{Constraint, Literal, real};
use crate::ids::document::PropertyFacet;
use crate::ids::fault::{Effect, Fault};
use crate::ids::kinds::ValueKind;
use crate::ids::time::{self, Scale};
use crate::schema::Named;
use crate::words::{listed, quoted};

const TEXT_BASES: [&str; 8] =
    ["string", "normalizedString", "token", "anyURI", "date", "dateTime", "time", "duration"];
const REAL_BASES: [&str; 3] = ["double", "decimal", "float"];
const INTEGER_BASES: [&str; 5] =
    ["integer", "int", "long", "positiveInteger", "nonNegativeInteger"];

fn kind_of_base(base: &str) -> Option<ValueKind<'static>> {
    match base {
        "boolean" => Some(ValueKind::Boolean),
        _ if TEXT_BASES.contains(&base) => Some(ValueKind::Text),
        _ if REAL_BASES.contains(&base) => Some(ValueKind::Real),
        _ if INTEGER_BASES.contains(&base) => Some(ValueKind::Integer),
        _ => None,
    }
}

impl Auditor<'_> {
    /// For a name, a code or a material. The other faults of one are found where it is looked up.
    pub(super) fn text_value(&mut self, constraint: &Constraint) {
        self.bounds(constraint, &[ValueKind::Text], "a name");
        self.base(constraint, &[ValueKind::Text], "a name");
    }

    pub(super) fn property(&mut self, property: &PropertyFacet) {
        let schema = self.schema;
        let Some(data_type) = &property.data_type else {
            return self.value_of_any_type(property.value.as_ref());
        };
        let kind = match schema.lookup(&data_type.name) {
            // IDS takes a count for an integer, as IFC does from IFC4X3 on.
            Some(Named::Type(_)) if data_type.name == "IFCCOUNTMEASURE" => Some(ValueKind::Integer),
            Some(Named::Type(id)) => Some(ValueKind::of_type(schema, id)),
            _ => None,
        };
        let Some(kind) = kind.filter(|&kind| kind != ValueKind::Select) else {
            let message = format!("{} has no data type {}", schema.name(), quoted(&data_type.name));
            let known = schema.types().map(|id| schema.type_def(id).name.as_str());
            let hint = self.hint(&data_type.name, known).map(|hint| in_upper_case(&hint));
            return self
                .add(Fault::new(Code::UnknownDataType, &data_type.at, message).with_hint(hint));
        };
        if let Some(value) = &property.value {
            self.value(value, &[kind], &data_type.name);
            self.times(value, &data_type.name);
        }
    }

    fn times(&mut self, value: &Constraint, data_type: &str) {
        let example = match data_type {
            "IFCDATE" => "2030-12-31",
            "IFCDATETIME" => "2030-12-31T18:00:00",
            "IFCTIME" => "18:00:00",
            "IFCDURATION" => "P1Y6M",
            _ => return,
        };
        let form = |text: &str| {
            time::parse(text)
                .map(|(scale, _)| (scale, scale == Scale::Instant && text.contains('T')))
        };
        let has_time = value.literals.iter().any(|literal| form(&literal.text).is_some());
        for literal in value.literals.iter().filter(|literal| form(&literal.text) != form(example))
        {
            let effect = match literal.text.contains(|it: char| it.is_ascii_digit()) {
                _ if !has_time => Effect::Invalid,
                true => Effect::Doubt,
                // Beside real dates, a word such as `n/a` is meant as it is.
                false => Effect::None,
            };
            let message = format!("{} is no {data_type}", quoted(&literal.text));
            self.add(
                Fault::new(Code::SuspectValue, &literal.at, message)
                    .with_help(format!("write it as in {example}"))
                    .with_effect(effect),
            );
        }
    }

    /// Only its own base says what it is for.
    fn value_of_any_type(&mut self, value: Option<&Constraint>) {
        let Some(value) = value else { return };
        self.base(value, &[], "");
        if let Some((base, _)) = &value.base
            && let Some(kind) = kind_of_base(base)
        {
            self.literals(value, &[kind], &format!("xs:{base}"));
        }
    }

    /// The value is of one of `kinds`.
    pub(super) fn value(&mut self, value: &Constraint, kinds: &[ValueKind<'_>], subject: &str) {
        let Some(first) = kinds.first() else { return };
        if !kinds.iter().any(|kind| kind.is_comparable()) {
            let code = code_of_misfit(*first == ValueKind::List);
            let message = format!("{subject} is {}, of which no value can be asked", first.words());
            let fault = Fault::new(code, &value.at, message).with_effect(Effect::Invalid);
            return self
                .add(fault.with_help("leave the value out, to require only that it is there"));
        }
        self.base(value, kinds, subject);
        self.literals(value, kinds, subject);
        self.bounds(value, kinds, subject);
        if value.inspects_characters() && !kinds.iter().any(|kind| kind.is_text()) {
            let at = value.patterns.first().map_or(&value.at, |(_, at)| at);
            let message =
                format!("a pattern or a length is for text, and {subject} is {}", first.words());
            let code = code_of_misfit(matches!(first, ValueKind::Boolean | ValueKind::Logical));
            self.add(Fault::new(code, at, message).with_effect(Effect::Invalid));
        }
        let mut items = Vec::new();
        for kind in kinds {
            let ValueKind::Enumeration(own) = kind else { return };
            items.extend(own.iter().map(String::as_str));
        }
        self.items(value, &items, subject);
    }

    fn base(&mut self, constraint: &Constraint, kinds: &[ValueKind<'_>], subject: &str) {
        let Some((base, at)) = &constraint.base else { return };
        let Some(of_base) = kind_of_base(base) else {
            let message =
                format!("{} is no type that IDS restricts; the base is ignored", quoted(base));
            return self.add(Fault::new(Code::NonstandardXml, at, message));
        };
        let fits = |kind: &ValueKind<'_>| match of_base {
            // A logical has three values, so its base is text.
            ValueKind::Text => kind.is_text() || *kind == ValueKind::Logical,
            ValueKind::Boolean => matches!(kind, ValueKind::Boolean | ValueKind::Logical),
            ValueKind::Integer => matches!(kind, ValueKind::Integer | ValueKind::Real),
            _ => *kind == of_base,
        };
        if let Some(first) = kinds.first().filter(|_| !kinds.iter().any(fits)) {
            let message = format!("the base is xs:{base}, and {subject} is {}", first.words());
            self.add(Fault::new(Code::SuspectValue, at, message));
        }
    }

    fn literals(&mut self, value: &Constraint, kinds: &[ValueKind<'_>], subject: &str) {
        let is_fit = |literal: &Literal| kinds.iter().any(|&kind| fits(literal, kind));
        let effect = effect_beside(value.literals.iter().any(is_fit));
        let Some(&kind) = kinds.iter().find(|kind| kind.is_comparable()) else { return };
        for literal in value.literals.iter().filter(|literal| !is_fit(literal)) {
            let message =
                format!("{subject} is {}, which {} is not", kind.words(), quoted(&literal.text));
            let fault =
                Fault::new(code_of_misfit(kind == ValueKind::Logical), &literal.at, message);
            self.add(fault.with_help(how_to_write(literal, kind)).with_effect(effect));
        }
    }

    fn bounds(&mut self, value: &Constraint, kinds: &[ValueKind<'_>], subject: &str) {
        for bound in &value.bounds {
            let fits = |kind: &ValueKind<'_>| match bound.scale {
                Scale::Number => matches!(kind, ValueKind::Integer | ValueKind::Real),
                _ => *kind == ValueKind::Text,
            };
            if !kinds.iter().any(fits) {
                let (kind, limit) = (kinds[0].words(), quoted(&bound.text));
                let message = format!("{subject} is {kind}, which {limit} cannot bound");
                self.add(Fault::new(Code::ImpossibleComparison, &bound.at, message));
            }
        }
    }

    /// No instance can have another item, so the comparison is sure, and the specification still runs.
    pub(super) fn items(&mut self, value: &Constraint, items: &[&str], subject: &str) {
        let all = format!("it has {}", listed(items, "and", 8));
        for literal in value.literals.iter().filter(|literal| !items.contains(&&*literal.text)) {
            let message = format!("{subject} is never {}", quoted(&literal.text));
            let help =
                self.hint(&literal.text, items.iter().copied()).unwrap_or_else(|| all.clone());
            let fault = Fault::new(Code::UnknownEnumValue, &literal.at, message);
            self.add(fault.with_help(help).with_effect(Effect::Doubt));
        }
        if value.literals.is_empty() && !items.iter().any(|item| value.accepts_text(item)) {
            let fault = Fault::new(
                Code::UnknownEnumValue,
                &value.at,
                format!("{subject} never matches this"),
            );
            self.add(fault.with_help(all).with_effect(Effect::Doubt));
        }
    }
}

/// buildingSMART's audit allows some comparisons that can never be true. `lint` only warns of those.
fn code_of_misfit(is_allowed_by_audit: bool) -> Code {
    if is_allowed_by_audit { Code::SuspectValue } else { Code::ImpossibleComparison }
}

fn fits(literal: &Literal, kind: ValueKind<'_>) -> bool {
    match kind {
        ValueKind::Text | ValueKind::Enumeration(_) => true,
        ValueKind::Boolean | ValueKind::Logical => literal.boolean.is_some(),
        ValueKind::Integer => literal.integer.is_some(),
        ValueKind::Real => literal.real.is_some(),
        ValueKind::List | ValueKind::Select | ValueKind::Reference => false,
    }
}

fn how_to_write(literal: &Literal, kind: ValueKind<'_>) -> String {
    let with_point = literal.text.replace(',', ".");
    match kind {
        _ if literal.text.contains("{{") => "put the project's own value in its place".to_owned(),
        ValueKind::Boolean | ValueKind::Logical => "write true or false, in lower case".to_owned(),
        ValueKind::Integer => "write digits alone, without a point".to_owned(),
        _ if real(&with_point).is_some() => format!("write {with_point}"),
        _ => "write it in SI units, with a decimal point and no unit".to_owned(),
    }
}

/// The name in a hint, as IDS writes it.
fn in_upper_case(hint: &str) -> String {
    match hint.split_once('`') {
        Some((words, name)) => format!("{words}`{}", name.to_ascii_uppercase()),
        None => hint.to_owned(),
    }
}
