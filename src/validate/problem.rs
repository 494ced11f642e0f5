//! What can be wrong with an instance, and how it is put into words.

use super::{UNREADABLE, Violation};
use crate::model::{FaultKind, Instance, Model, Value, excerpt};
use crate::schema::{Aggregate, Base, Inverse, Named, Schema, TypeId, TypeKind, UniqueRule};

/// A violation before it has words: a broken exporter can make millions.
pub(super) struct Breach<'m> {
    pub(super) instance: Instance,
    /// The attribute at fault, which may be an inverse or the first of a uniqueness rule.
    pub(super) attribute: &'m str,
    pub(super) problem: Problem<'m>,
}

pub(super) enum Problem<'m> {
    Missing,
    UnsetMember,
    NotDerived,
    Derived,
    Dangling(u64),
    /// `wanted` is the type as the schema declares it, and `None` a list.
    WrongType {
        found: Value<'m>,
        wanted: Option<Base>,
    },
    WrongEntity {
        found: Instance,
        wanted: Base,
    },
    UnknownItem {
        found: &'m str,
        wanted: TypeId,
    },
    Width {
        found: usize,
        width: u32,
        fixed: bool,
    },
    Size {
        found: usize,
        wanted: &'m Aggregate,
    },
    Repeated(Value<'m>),
    Inverse {
        found: usize,
        wanted: &'m Inverse,
    },
    NotUnique {
        first: Instance,
        rule: &'m UniqueRule,
    },
}

/// Those that no fault of the reader has.
pub(super) const CODES: [&str; 10] = [
    "missing-attribute",
    "derived-attribute",
    "wrong-type",
    "wrong-entity",
    "unknown-enumeration-item",
    "string-width",
    "aggregate-size",
    "repeated-member",
    "inverse-cardinality",
    "not-unique",
];

impl Problem<'_> {
    pub(super) fn code(&self) -> &'static str {
        match self {
            Self::Missing | Self::UnsetMember => "missing-attribute",
            Self::NotDerived | Self::Derived => "derived-attribute",
            Self::Dangling(_) => FaultKind::DanglingReference.code(),
            Self::WrongType { .. } => "wrong-type",
            Self::WrongEntity { .. } => "wrong-entity",
            Self::UnknownItem { .. } => "unknown-enumeration-item",
            Self::Width { .. } => "string-width",
            Self::Size { .. } => "aggregate-size",
            Self::Repeated(_) => "repeated-member",
            Self::Inverse { .. } => "inverse-cardinality",
            Self::NotUnique { .. } => "not-unique",
        }
    }

    fn hides_value(&self, schema: &Schema) -> bool {
        match *self {
            // A derived value is worked out, whatever stands in its place.
            Self::Derived => false,
            // An integer in the place of a real is read as that number.
            Self::WrongType { found: Value::Integer(_), wanted: Some(Base::Named(named)) } => {
                written_as(schema, named) != Some(Base::Real)
            }
            Self::WrongType { found: Value::Integer(_), wanted: Some(Base::Real) } => false,
            _ => UNREADABLE.contains(&self.code()),
        }
    }

    /// What is said of the attribute: in general, and then of this instance.
    fn words(&self, model: &Model) -> (String, Option<String>) {
        let schema = model.schema();
        let general = |text: &str| (text.to_owned(), None);
        let (cause, detail) = match *self {
            Self::Missing => return general("is mandatory, but is not set"),
            Self::UnsetMember => return general("has a member that is not set"),
            Self::NotDerived => return general("is not derived, so it cannot be *"),
            Self::Derived => return general("is derived, so it must be *"),
            Self::Dangling(number) => (
                "refers to an instance that is not in the file".to_owned(),
                format!(": {}", model.label_of_number(number)),
            ),
            Self::WrongType { found, wanted } => {
                let wanted = wanted.map_or("a list".to_owned(), |base| base_name(schema, base));
                (format!("takes {wanted}"), format!(", not {}", shown(model, found)))
            }
            Self::WrongEntity { found, wanted } => (
                format!("takes {}", base_name(schema, wanted)),
                format!(", not {}", shown(model, Value::Instance(found))),
            ),
            Self::UnknownItem { found, wanted } => (
                format!("takes an item of {}", schema.type_def(wanted).name),
                format!(", which has no {}", excerpt(found.as_bytes())),
            ),
            Self::Width { found, width, fixed } => (
                format!("takes {} characters", bounds(if fixed { width } else { 0 }, Some(width))),
                format!(", not {found}"),
            ),
            Self::Size { found, wanted } => (
                format!("takes {}", members(wanted.min, wanted.max, "member")),
                format!(", not {found}"),
            ),
            Self::Repeated(member) => {
                ("must not hold a member twice".to_owned(), format!(": {}", shown(model, member)))
            }
            Self::Inverse { found, wanted } => {
                let source = &schema.entity(wanted.source).name;
                let cause = format!("takes {} {source}", bounds(wanted.min, wanted.max));
                (cause, format!(", not {found}"))
            }
            Self::NotUnique { first, rule } => {
                let others = rule.attributes[1..].iter().map(|name| format!("with {name} "));
                let (label, line) = (model.label(first), model.line(first));
                let cause = format!("{}must be unique", others.collect::<String>());
                (cause, format!(", but is the same in {label} on line {line}"))
            }
        };
        (cause, Some(detail))
    }
}

impl Breach<'_> {
    pub(super) fn describe(&self, model: &Model) -> Violation {
        let entity = model.entity(self.instance).map(|id| &*model.schema().entity(id).name);
        let (cause, detail) = self.problem.words(model);
        let cause = format!("{}.{} {cause}", entity.unwrap_or_default(), self.attribute);
        let mut message = cause.clone() + &detail.unwrap_or_default();
        if let Problem::Inverse { found: 1.., wanted } = self.problem {
            let index = model.inverse_index(wanted.source, wanted.position);
            let sources = index.get(self.instance);
            let labels: Vec<String> = sources.iter().take(3).map(|&s| model.label(s)).collect();
            message +=
                &format!(": {}{}", labels.join(", "), if sources.len() > 3 { ", ..." } else { "" });
        }
        Violation {
            code: self.problem.code(),
            line: model.line(self.instance),
            instance: Some(self.instance),
            attribute: Some(self.attribute.to_owned()),
            found_type: match self.problem {
                Problem::WrongType { found, .. } => type_of(model, found),
                Problem::WrongEntity { found, .. } => type_of(model, Value::Instance(found)),
                _ => None,
            },
            hides_value: self.problem.hides_value(model.schema()),
            message,
            cause,
            unlisted: 0,
        }
    }
}

fn bounds(min: u32, max: Option<u32>) -> String {
    match max {
        None => format!("at least {min}"),
        Some(max) if max == min => format!("exactly {max}"),
        Some(max) if min == 0 => format!("at most {max}"),
        Some(max) => format!("{min} to {max}"),
    }
}

fn members(min: u32, max: Option<u32>, noun: &str) -> String {
    format!("{} {noun}{}", bounds(min, max), if max.unwrap_or(min) == 1 { "" } else { "s" })
}

/// A type's name; for a defined type, with what it is written as.
fn base_name(schema: &Schema, base: Base) -> String {
    match base {
        Base::Named(named @ Named::Type(_)) if let Some(simple) = written_as(schema, named) => {
            format!("{} ({})", schema.name_of(named), base_name(schema, simple))
        }
        Base::Named(named) => schema.name_of(named).to_owned(),
        Base::Integer => "an integer".to_owned(),
        Base::Real => "a real, with a decimal point".to_owned(),
        Base::Number => "a number".to_owned(),
        Base::Boolean => ".T. or .F.".to_owned(),
        Base::Logical => ".T., .F. or .U.".to_owned(),
        Base::Text { .. } => "a string".to_owned(),
        Base::Binary => "a binary".to_owned(),
    }
}

/// The simple type that a defined type comes down to.
fn written_as(schema: &Schema, named: Named) -> Option<Base> {
    let kind = |named: Named| named.type_id().map(|id| &schema.type_def(id).kind);
    let last = std::iter::successors(Some(named), |&named| kind(named)?.renames()).last()?;
    match kind(last)? {
        TypeKind::Defined(declared) if declared.aggregates.is_empty() => Some(declared.base),
        _ => None,
    }
}

fn type_of(model: &Model, value: Value) -> Option<String> {
    let name = match value {
        Value::Instance(instance) => &model.schema().entity(model.entity(instance)?).name,
        Value::Typed(typed) => return Some(excerpt(typed.name())),
        Value::Integer(_) => "integer",
        Value::Real(_) => "real",
        Value::Text(_) => "string",
        Value::Binary(_) => "binary",
        Value::Enumeration(_) => "enumeration",
        Value::List(_) => "list",
        Value::Dangling(_) | Value::Unset | Value::Invalid | Value::Derived => return None,
    };
    Some(name.to_owned())
}

fn shown(model: &Model, value: Value) -> String {
    match value {
        Value::Instance(instance) => match model.entity(instance) {
            Some(id) => format!("{} {}", model.schema().entity(id).name, model.label(instance)),
            None => model.label(instance),
        },
        Value::Dangling(number) => model.label_of_number(number),
        Value::Integer(integer) => format!("the integer {integer}"),
        Value::Real(real) => format!("the real {real:?}"),
        Value::Text(text) => format!("the string '{}'", excerpt(text.decode().as_bytes())),
        Value::Enumeration(item) => format!(".{}.", excerpt(item.as_bytes())),
        Value::Typed(typed) => format!("{}(...)", excerpt(typed.name())),
        Value::Binary(_) => "a binary".to_owned(),
        Value::List(_) => "a list".to_owned(),
        Value::Unset | Value::Invalid => "$".to_owned(),
        Value::Derived => "*".to_owned(),
    }
}
