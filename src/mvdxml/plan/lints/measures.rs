//! `no-unit`: a number that is compared with a measure, in a view that names no unit for it.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::kinds::{Candidates, Domain, Kinds, domain};
use super::{Linter, Question};
use crate::ifc::units::{LENGTH, kind_names, measure_name};
use crate::mvdxml::rule::{Comparison, Connective, Expr, Metric, Number};
use crate::mvdxml::view::{Code, Diagnostic, Expression, kind_in_words};
use crate::schema::{Base, Named};
use crate::words::listed;

/// A longer expression is not searched for the name of the property, once for each number in it.
const MAX_SEARCHED_BYTES: usize = 4096;

/// A property may hold any value, but by convention the last word of its name tells which.
const KINDS_BY_ENDING: [(&str, &[&str]); 9] = [
    (
        LENGTH,
        &[
            "width",
            "height",
            "length",
            "depth",
            "thickness",
            "diameter",
            "radius",
            "perimeter",
            "span",
            "headroom",
            "elevation",
            "clearance",
        ],
    ),
    ("AREAUNIT", &["area"]),
    ("VOLUMEUNIT", &["volume"]),
    ("MASSUNIT", &["mass", "weight"]),
    ("PLANEANGLEUNIT", &["angle"]),
    ("THERMODYNAMICTEMPERATUREUNIT", &["temperature"]),
    ("PRESSUREUNIT", &["pressure"]),
    ("POWERUNIT", &["power"]),
    ("ELECTRICVOLTAGEUNIT", &["voltage"]),
];

/// With one of these, the last word misleads: `CostPerArea`, `LifeSpan`, `SoundPressure`.
const WORDS_OF_OTHER_KINDS: [&str; 7] =
    ["number", "count", "ratio", "factor", "per", "life", "sound"];

/// The comparisons, by address, whose literal may be the name of a property.
#[derive(Default)]
pub(super) struct OnProperties(FxHashSet<usize>);

impl OnProperties {
    pub fn note(&mut self, comparison: &Comparison, left: &Candidates) {
        let address = std::ptr::from_ref(comparison).addr();
        if left.is_of_property {
            self.0.insert(address);
        } else {
            self.0.remove(&address);
        }
    }

    fn name_in<'c>(&self, comparison: &'c Comparison) -> Option<&'c str> {
        comparison.literal().filter(|_| self.0.contains(&std::ptr::from_ref(comparison).addr()))
    }
}

/// The unit that a number in a rule is meant in.
pub(crate) enum Measured {
    /// It is compared with a measure of one of these kinds.
    Surely(Vec<String>),
    /// With a value that may have any type, and by its name has this kind.
    Likely(&'static str),
    /// With a value that may or may not be a measure.
    Perhaps,
}

impl Linter<'_, '_> {
    pub(super) fn measure(
        &mut self,
        expression: &Expression,
        comparison: &Comparison,
        kinds: &Kinds,
    ) {
        let Some(text) = comparison.literal().filter(|_| comparison.left.metric == Metric::Value)
        else {
            return;
        };
        let Some(number) = Number::parse(text) else { return };
        let Some(measured) = self.measured(expression, comparison, kinds) else { return };
        let views = self.compiler.plan.views;
        let settings = views.settings_of(expression.span.file);
        let unit_kinds = match &measured {
            Measured::Surely(kinds) => kinds.iter().map(String::as_str).collect(),
            Measured::Likely(kind) => vec![*kind],
            Measured::Perhaps => Vec::new(),
        };
        let matters = number.real != 0.0 && !unit_kinds.is_empty() && settings.fault.is_none();
        if matters && unit_kinds.iter().all(|kind| settings.unit_of(kind).is_none()) {
            let span = views.place_in(expression, &comparison.right_range);
            let fault = Diagnostic::new(Code::NoUnit, span, message(text, &unit_kinds));
            self.judge(Question::Unit, span, Some(fault.with_help(Some(help(unit_kinds[0])))));
        }
        self.measures
            .insert(std::ptr::from_ref(comparison).addr(), (expression.span.file, measured));
    }

    /// `None` where it is no measure, or a count or a ratio, which have no unit.
    fn measured(
        &self,
        expression: &Expression,
        comparison: &Comparison,
        kinds: &Kinds,
    ) -> Option<Measured> {
        let is_number = |base: &Base| matches!(domain(self.schema, *base), Domain::Number);
        let numbers: Vec<_> = kinds.simple().filter(is_number).collect();
        let of_types: Vec<_> = numbers.iter().filter_map(|&base| self.unit_kind(base)).collect();
        let distinct = BTreeSet::from_iter(of_types.iter().copied());
        let is_sure = of_types.len() == kinds.simple().count();
        match distinct.len() {
            0 => return None,
            1 if is_sure => return Some(Measured::Surely(vec![of_types[0].to_owned()])),
            _ => {}
        }
        let mut beside = Vec::new();
        if let Ok(parsed) = &expression.parsed
            && expression.text.len() <= MAX_SEARCHED_BYTES
        {
            add_conjuncts_of(comparison, &parsed.expr, &mut beside);
        }
        beside.retain(|other| other.is_equality());
        for other in beside.iter().filter(|other| other.left.name == comparison.left.name) {
            if let Some(named) = other.literal().and_then(|name| self.schema.lookup(name)) {
                let kind = self.unit_kind(Base::Named(named))?;
                return Some(Measured::Surely(vec![kind.to_owned()]));
            }
        }
        let equalities = beside.iter().chain(&self.guards);
        let names = equalities.filter_map(|other| self.on_properties.name_in(other));
        let mut likely = names.filter_map(kind_by_name);
        Some(match likely.find(|kind| distinct.contains(kind)) {
            Some(kind) => Measured::Likely(kind),
            None if is_sure => Measured::Surely(distinct.into_iter().map(str::to_owned).collect()),
            None => Measured::Perhaps,
        })
    }

    fn unit_kind(&self, base: Base) -> Option<&str> {
        let Base::Named(named) = base else { return None };
        let measures = self.measure_types.get_or_init(|| {
            let kinds = kind_names(self.schema).into_iter();
            kinds
                .filter_map(|kind| Some((self.schema.lookup(&measure_name(kind))?, kind)))
                .collect()
        });
        let is_of_kind = |(measure, _): &&(Named, &str)| self.schema.is_a(named, *measure);
        measures.iter().find(is_of_kind).map(|&(_, kind)| kind)
    }
}

/// Adds the comparisons that must hold together with `own`, and tells whether `expr` holds that.
fn add_conjuncts_of<'e>(own: &Comparison, expr: &'e Expr, found: &mut Vec<&'e Comparison>) -> bool {
    match expr {
        Expr::Compare(comparison) => std::ptr::eq(comparison, own),
        Expr::Not(inner) | Expr::Parentheses(inner) => add_conjuncts_of(own, inner, found),
        Expr::Chain(first, rest) => {
            let terms = std::iter::once(&**first).chain(rest.iter().map(|(_, term)| term));
            let holds_it = terms.clone().any(|term| add_conjuncts_of(own, term, found));
            if holds_it && rest.iter().all(|(by, _)| *by == Connective::And) {
                found
                    .extend(terms.filter(|term| term.is_conjunction()).flat_map(Expr::comparisons));
            }
            holds_it
        }
    }
}

fn kind_by_name(name: &str) -> Option<&'static str> {
    let words = words_of(name);
    if words.split(' ').any(|word| WORDS_OF_OTHER_KINDS.contains(&word)) {
        return None;
    }
    for (kind, endings) in KINDS_BY_ENDING {
        let mut starts = endings.iter().filter_map(|ending| words.strip_suffix(ending));
        if starts.any(|start| start.is_empty() || start.ends_with(' ')) {
            return Some(kind);
        }
    }
    None
}

/// `net floor area` for `NetFloorArea`, `NETFloorArea` or `net_floor_area`.
fn words_of(name: &str) -> String {
    let mut words = String::new();
    for part in name.split(|c: char| !c.is_alphanumeric()) {
        let letters = Vec::from_iter(part.chars());
        for (index, letter) in letters.iter().enumerate() {
            let starts_word = index == 0
                || (letter.is_uppercase()
                    && (!letters[index - 1].is_uppercase()
                        || letters.get(index + 1).is_some_and(|next| next.is_lowercase())));
            if starts_word && !words.is_empty() {
                words.push(' ');
            }
            words.extend(letter.to_lowercase());
        }
    }
    words
}

fn message(number: &str, kinds: &[&str]) -> String {
    let kinds: Vec<_> = kinds.iter().map(|kind| kind_in_words(kind)).collect();
    format!(
        "the view names no unit of {}, so {number} is in whichever unit a model uses",
        listed(&kinds, "or", 3)
    )
}

fn help(kind: &str) -> String {
    if kind == LENGTH {
        r#"name one, as in <DefaultSettings><Units><IfcSIUnit UnitType="LENGTHUNIT" Prefix="MILLI" Name="METRE"/></Units></DefaultSettings>"#.to_owned()
    } else {
        format!(r#"add a unit with UnitType="{kind}" to DefaultSettings/Units"#)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_words_tell_a_kind() {
        for name in ["Width", "ClearWidth", "clear_width", "CLEAR WIDTH", "NETWidth", "Perimeter"] {
            assert_eq!(kind_by_name(name), Some(LENGTH), "{name}");
        }
        assert_eq!(kind_by_name("OperationTemperature"), Some("THERMODYNAMICTEMPERATUREUNIT"));
        for name in ["Bandwidth", "Biomass", "LifeSpan", "MassPerLength", "SoundPower", "", "_"] {
            assert_eq!(kind_by_name(name), None, "{name}");
        }
    }
}
