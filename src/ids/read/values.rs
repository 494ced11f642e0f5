//! Reads the parameters of a facet: a `simpleValue`, or an `xs:restriction`.

use super::Reader;
use crate::document::Code;
use crate::document::xml::{Attribute, Element};
use crate::ids::constraint::{Bound, Constraint, Literal};
use crate::ids::document::Place;
use crate::ids::fault::{Effect, Fault};
use crate::words::quoted;

pub(super) const RESTRICTIONS: [&str; 9] = [
    "enumeration",
    "pattern",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "length",
    "minLength",
    "maxLength",
];

/// What a parameter names. The names of the schema have no spaces, and those of entities one case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    Entity,
    Attribute,
    Text,
}

/// A parameter as it was read.
enum Parameter {
    Given(Box<Constraint>),
    Empty,
    /// It has a fault already.
    Broken,
}

impl Reader {
    pub(super) fn required(
        &mut self,
        facet: &Element<'_>,
        names: &[&str],
        meaning: Meaning,
    ) -> Option<Constraint> {
        let Some(element) = self.only_child(facet, names) else {
            let message = format!("<{}> lacks its <{}>", facet.name, names[0]);
            self.add(Fault::new(Code::MissingContent, &facet.name_at, message));
            return None;
        };
        match self.parameter(element, meaning) {
            Parameter::Given(constraint) => return Some(*constraint),
            Parameter::Empty => {
                let message = format!("<{}> is empty", element.name);
                self.add(Fault::new(Code::MissingContent, &element.name_at, message));
            }
            Parameter::Broken => {}
        }
        None
    }

    /// Editors write an empty element for a field that was left blank, and no value could equal that.
    pub(super) fn optional(&mut self, facet: &Element<'_>, name: &str) -> Option<Constraint> {
        let names = [name];
        let element = self.only_child(facet, &names)?;
        match self.parameter(element, Meaning::Text) {
            Parameter::Given(constraint) => return Some(*constraint),
            Parameter::Empty => {
                let message =
                    format!("<{}> is empty, and is read as if it were not there", element.name);
                let effect = Effect::Noted("empty values, which ask for nothing");
                self.add(
                    Fault::new(Code::SuspectValue, &element.name_at, message).with_effect(effect),
                );
            }
            Parameter::Broken => {}
        }
        None
    }

    fn parameter(&mut self, element: &Element<'_>, meaning: Meaning) -> Parameter {
        let holder = match self.only_child(element, &["simpleValue", "restriction"]) {
            Some(child) if child.is("restriction") => return self.restriction(child, meaning),
            Some(simple) => simple,
            None if element.children.is_empty() => element,
            None => return Parameter::Broken,
        };
        if holder.read_text().is_empty() {
            return Parameter::Empty;
        }
        let at = &holder.content_at;
        if !holder.is("simpleValue") {
            let fault =
                Fault::new(Code::NonstandardXml, at, "this text belongs in a <simpleValue>");
            self.add(fault.with_effect(Effect::Noted("values without <simpleValue>")));
        }
        // A value on a line of its own is indented, and the tree has dropped that from its start.
        let is_indented = holder.text.trim_end_matches([' ', '\t']).ends_with('\n');
        let text = if is_indented { holder.text.trim_ascii() } else { &holder.text };
        let mut constraint = Constraint::at(at);
        constraint.literals = vec![self.literal(text, at, meaning)];
        Parameter::Given(Box::new(constraint))
    }

    fn literal(&mut self, written: &str, at: &Place, meaning: Meaning) -> Literal {
        let mut text = written.to_owned();
        if written.trim() != written {
            let (reading, words) = if meaning == Meaning::Text {
                ("a text must have them too", "values with spaces around them, which count")
            } else {
                text = written.trim().to_owned();
                ("they are ignored", "names with spaces around them")
            };
            let message = format!("{} has spaces around it; {reading}", quoted(written));
            self.add(Fault::new(Code::SuspectValue, at, message).with_effect(Effect::Noted(words)));
        }
        if meaning == Meaning::Entity && text.bytes().any(|byte| byte.is_ascii_lowercase()) {
            let message =
                format!("IDS 1.0 names entities in upper case, and {} is not", quoted(&text));
            text.make_ascii_uppercase();
            let fault = Fault::new(Code::DraftIds, at, message).with_help(format!("write {text}"));
            self.add(fault.with_effect(Effect::LetterCase));
        }
        self.note_placeholder(&text, at);
        Literal::new(&text, at)
    }

    /// For a word of IDS that is recognised, although it is in another case.
    pub(super) fn note_spelling(&mut self, written: &str, standard: &str, at: &Place) {
        if written != standard {
            let message = format!("IDS 1.0 writes {} as {}", quoted(written), quoted(standard));
            let effect =
                Effect::Noted("data types, relations or cardinalities in another spelling");
            self.add(Fault::new(Code::NonstandardXml, at, message).with_effect(effect));
        }
    }

    fn restriction(&mut self, element: &Element<'_>, meaning: Meaning) -> Parameter {
        let mut constraint = Constraint::at(&element.name_at);
        if let Some(base) = element.attribute("base") {
            let name = base.value.trim().rsplit(':').next().unwrap_or_default();
            constraint.base = Some((name.to_owned(), base.value_at.clone()));
        } else {
            let fault =
                Fault::new(Code::NonstandardXml, &element.name_at, "this restriction has no base");
            let effect = Effect::Noted("restrictions without a base");
            self.add(fault.with_help(r#"add one, as in base="xs:string""#).with_effect(effect));
        }
        pass_over_annotations(element);
        let mut is_whole = true;
        for part in element.children_among(&RESTRICTIONS) {
            pass_over_annotations(part);
            is_whole &= self.add_part(&mut constraint, part, meaning);
        }
        for keeps_spaces in element.children.iter().filter(|child| child.is("whiteSpace")) {
            if keeps_spaces.value("value") == Some("preserve") {
                keeps_spaces.pass_over();
            }
        }
        if !is_whole {
            return Parameter::Broken;
        }
        if constraint.is_empty() {
            if element.children.iter().all(|child| child.is_passed_over.get()) {
                let fault =
                    Fault::new(Code::MissingContent, &constraint.at, "this restriction is empty");
                self.add(fault.with_help("add an enumeration, a pattern, a bound or a length"));
            }
            return Parameter::Broken;
        }
        self.check_limits(&constraint);
        constraint.index_literals();
        Parameter::Given(Box::new(constraint))
    }

    /// False if it has a fault.
    fn add_part(
        &mut self,
        constraint: &mut Constraint,
        part: &Element<'_>,
        meaning: Meaning,
    ) -> bool {
        let Some(value) = part.attribute("value") else {
            let message = format!("<{}> lacks its `value`", part.name);
            self.add(Fault::new(Code::MissingContent, &part.name_at, message));
            return false;
        };
        let kind = part.name.to_ascii_lowercase();
        match &*kind {
            "enumeration" => {
                constraint.literals.push(self.literal(&value.value, &value.value_at, meaning));
                true
            }
            "pattern" => self.add_pattern(constraint, value),
            "length" | "minlength" | "maxlength" => {
                let Some(length) = self.count(value) else { return false };
                if kind != "maxlength" {
                    constraint.min_length = constraint.min_length.max(Some(length));
                }
                if kind != "minlength" {
                    constraint.max_length =
                        Some(length.min(constraint.max_length.unwrap_or(length)));
                }
                true
            }
            _ => self.add_bound(constraint, value, &kind),
        }
    }

    fn add_bound(
        &mut self,
        constraint: &mut Constraint,
        value: &Attribute<'_>,
        kind: &str,
    ) -> bool {
        let (text, at) = (&*value.value, &value.value_at);
        let bound = Bound::new(text, at, kind.starts_with("min"), kind.ends_with("inclusive"));
        let Some(bound) = bound else {
            let message = format!("{} is no number, date, time or duration", quoted(text));
            let fault = Fault::new(Code::InvalidValue, at, message);
            self.add(
                fault.with_help("write a number in SI units, with a decimal point and no unit"),
            );
            return false;
        };
        constraint.bounds.push(bound);
        true
    }

    fn add_pattern(&mut self, constraint: &mut Constraint, value: &Attribute<'_>) -> bool {
        let (written, at) = (&*value.value, &value.value_at);
        let pattern = match self.patterns.get(written) {
            Ok(pattern) => pattern,
            Err(cause) => {
                let message = format!("the pattern {} cannot be used: {cause}", quoted(written));
                self.add(Fault::new(Code::InvalidPattern, at, message));
                return false;
            }
        };
        if written.is_empty() {
            let message = "an empty pattern matches no value, since an empty text counts as none";
            self.add(Fault::new(Code::SuspectValue, at, message).with_effect(Effect::Doubt));
        }
        if pattern.features.has_anchors {
            let message =
                "^ and $ are ordinary characters in an XSD pattern, which a text must have";
            let fault = Fault::new(Code::SuspectValue, at, message);
            let effect =
                Effect::Noted("patterns with ^ or $, which are ordinary characters in XSD");
            self.add(
                fault
                    .with_help("leave them out: a pattern covers the whole text")
                    .with_effect(effect),
            );
        }
        if let Some(syntax) = &pattern.features.foreign_syntax {
            let message = format!("XSD patterns do not have `{syntax}`; it is read as elsewhere");
            let effect = Effect::Noted(r"patterns with syntax that XSD lacks, such as \/ or (?:");
            self.add(Fault::new(Code::NonstandardExpression, at, message).with_effect(effect));
        }
        self.note_placeholder(written, at);
        constraint.patterns.push((pattern, at.clone()));
        true
    }

    fn check_limits(&mut self, constraint: &Constraint) {
        let mut is_impossible = constraint
            .max_length
            .is_some_and(|max| max < constraint.min_length.unwrap_or(0).max(1));
        let lower = constraint.bounds.iter().find(|bound| bound.is_lower);
        let upper = constraint.bounds.iter().find(|bound| !bound.is_lower);
        if let (Some(lower), Some(upper)) = (lower, upper) {
            let is_closed = lower.is_inclusive && upper.is_inclusive;
            is_impossible |= lower.scale != upper.scale
                || lower.limit > upper.limit
                || (lower.limit == upper.limit && !is_closed);
        }
        if is_impossible {
            let message = "no value lies within these limits";
            self.add(
                Fault::new(Code::Contradiction, &constraint.at, message).with_effect(Effect::Doubt),
            );
        }
    }
}

fn pass_over_annotations(element: &Element<'_>) {
    for annotation in element.children("annotation") {
        annotation.pass_over();
    }
}
