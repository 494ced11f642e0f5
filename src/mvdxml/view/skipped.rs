//! Reports what the reader has left unread, and tells a slip from foreign content.
//!
//! `color="red"` on a concept changes nothing, and is a warning. `Parameter=` for `Parameters=`, or a
//! `<Concept>` outside `<Concepts>`, loses something that was required: it is an error, and its
//! [`Reach`] says which results are in doubt.

use super::held::{Held, Text};
use super::read::Reader;
use super::{Code, Diagnostic, Reach, did_you_mean, nearest, standard};
use crate::document::xml::{Attribute, Element};
use crate::words::shortened;

/// In the standard, and of no consequence to a check.
const PASSED_OVER: [&str; 12] = [
    "uuid",
    "name",
    "version",
    "status",
    "author",
    "owner",
    "copyright",
    "Description",
    "isPartial",
    "Order",
    "tags",
    "code",
];

/// Attributes that can only be meant to change a result, on whichever element they stand.
const TELLING: [&str; 18] = [
    "ref",
    "Parameters",
    "Expression",
    "requirement",
    "exchangeRequirement",
    "applicableRootEntity",
    "negation",
    "operator",
    "Usage",
    "Cardinality",
    "minOccurrence",
    "maxOccurrence",
    "precision",
    "relativePrecision",
    "baseConcept",
    "override",
    "applicableEntityRuleID",
    "baseTemplate",
];

/// Where people try to give a unit as an attribute.
const HOLDERS_OF_NUMBERS: [&str; 7] = [
    "mvdXML",
    "DefaultSettings",
    "Units",
    "Concept",
    "TemplateRules",
    "TemplateRule",
    "Constraint",
];
/// What such an attribute stands for.
const UNITS: &str = "Units";

/// The attributes that decide something on each element, older spellings included.
const DECIDING: [(&[&str], &[&str]); 14] = [
    (&["DefaultSettings", "Constraints"], &["precision", "relativePrecision"]),
    (&["ConceptTemplate"], &["uuid", "applicableEntity"]),
    (&["AttributeRule"], &["AttributeName", "RuleID", "Cardinality"]),
    (&["EntityRule"], &["EntityName", "RuleID"]),
    (&["References"], &["IdPrefix"]),
    (&["Template"], &["ref", "IdPrefix", "applicableEntityRuleID", "baseTemplate"]),
    (&["Constraint"], &["Expression"]),
    (&["ModelView"], &["applicableSchema"]),
    (&["BaseView"], &["ref"]),
    (&["ConceptRoot", "Applicability", "ApplicabilityRules"], &["minOccurrence", "maxOccurrence"]),
    (&["Specialization"], &["override"]),
    (&["Concept"], &["baseConcept", "override"]),
    (&["Requirement"], &["exchangeRequirement", "requirement", "applicability"]),
    (
        &["TemplateRule", "TemplateRules", "Rules"],
        &["Parameters", "operator", "negation", "Usage", "precision", "relativePrecision"],
    ),
];

impl Reader<'_> {
    pub fn note_skipped_content(&mut self, element: &Element<'_>) {
        for start in &element.runaway_comments {
            let message =
                "this comment runs on into the next, and all between is skipped".to_owned();
            self.note_skipped(
                start,
                message,
                Some("end it with `-->`".to_owned()),
                Some(Reach::Concept),
            );
        }
        // Their content is free, but a concept that strays into one is lost all the same.
        if ["Body", "RuleMessage", "Units"].iter().any(|free_form| element.is(free_form)) {
            for child in &element.children {
                if let reach @ Some(Reach::Concept | Reach::Rule) =
                    Held::by(child, Text::Prose).reach()
                {
                    self.note_skipped_element(child, element, reach);
                }
            }
            if !element.is("Units") {
                return;
            }
        }
        for attribute in
            element.attributes.iter().filter(|attribute| !attribute.local_name.is_empty())
        {
            let is_unread = !attribute.was_read.get() && !is_among(attribute.name, &PASSED_OVER);
            if is_unread || is_rule_as_description(attribute, element) {
                self.note_skipped_attribute(attribute, element);
            }
        }
        if element.is("Units") {
            return;
        }
        if !element.text_was_read.get() && !element.text.trim().is_empty() {
            self.note_skipped_text(element);
        }
        for child in element.children.iter().filter(|child| !child.is_passed_over.get()) {
            if child.was_read.get() {
                self.note_skipped_content(child);
                continue;
            }
            let reach = Held::by(child, Text::MayBeRule).reach();
            if reach.is_some()
                || !["Link", "Definitions", "Requirements"].iter().any(|name| child.is(name))
            {
                self.note_skipped_element(child, element, reach);
            }
        }
    }

    fn note_skipped_attribute(&mut self, attribute: &Attribute<'_>, element: &Element<'_>) {
        let meant = meant_by(attribute, element).filter(|_| !attribute.value.trim().is_empty());
        if meant.is_none() && attribute.name.contains(':') {
            return;
        }
        let message =
            format!("the attribute `{}` of <{}> is skipped", attribute.name, element.name);
        let help = match meant {
            Some(UNITS) => Some(
                "units are elements in DefaultSettings/Units, and a tolerance is `precision`"
                    .to_owned(),
            ),
            Some(meant) if meant.eq_ignore_ascii_case(attribute.local_name) => {
                Some("it belongs on another element".to_owned())
            }
            Some(meant) => Some(format!("did you mean `{meant}`?")),
            None => did_you_mean(attribute.name, standard::attributes_of(element.name)),
        };
        let reach = meant.map(|meant| reach_of_attribute(meant, attribute, element));
        self.note_skipped(&attribute.name_at, message, help, reach);
    }

    fn note_skipped_text(&mut self, element: &Element<'_>) {
        let text = element.text.trim();
        let message =
            format!("the text `{}` inside <{}> is skipped", shortened(text, 40), element.name);
        let attribute = expression_attribute(element);
        let help =
            attribute.map(|attribute| format!("a rule belongs in the attribute `{attribute}`"));
        let is_rule = attribute.is_some_and(|name| !has_attribute(element, name))
            || looks_like_rule(text)
            || element.is("Requirements")
            || element.is("Requirement");
        let reach = if element.is("Constraint") { Reach::Template } else { Reach::Rule };
        self.note_skipped(&element.name_at, message, help, Some(reach).filter(|_| is_rule));
    }

    fn note_skipped_element(
        &mut self,
        child: &Element<'_>,
        parent: &Element<'_>,
        reach: Option<Reach>,
    ) {
        let message = format!("<{}> inside <{}> is skipped", child.name, parent.name);
        let mut siblings = parent.children.iter().filter(|sibling| sibling.was_read.get());
        let help = if child.is("Requirements") {
            Some("only a Concept is rated; give the rule a concept of its own".to_owned())
        } else if siblings.any(|sibling| sibling.is(child.name)) {
            Some("there can be only one".to_owned())
        } else if let Some(home) = standard::parent_of(child.name) {
            Some(format!("it belongs inside <{home}>"))
        } else if standard::children_of_any().any(|known| child.is(known)) {
            Some("it belongs inside another element".to_owned())
        } else {
            did_you_mean(child.name, standard::children_of(parent.name))
        };
        self.note_skipped(&child.name_at, message, help, reach);
    }

    fn note_skipped(
        &mut self,
        at: &std::ops::Range<usize>,
        message: String,
        help: Option<String>,
        reach: Option<Reach>,
    ) {
        let code = if reach.is_some() { Code::SkippedContent } else { Code::UnknownContent };
        let diagnostic = Diagnostic::new(code, self.span(at.clone()), message).with_help(help);
        self.record(diagnostic.reaching(reach.unwrap_or(Reach::Nothing)));
    }
}

fn is_among(name: &str, names: &[&str]) -> bool {
    names.iter().any(|known| known.eq_ignore_ascii_case(name))
}

/// Without marking it as read.
pub(super) fn has_attribute(element: &Element<'_>, name: &str) -> bool {
    element.attributes.iter().any(|attribute| attribute.local_name.eq_ignore_ascii_case(name))
}

fn expression_attribute(element: &Element<'_>) -> Option<&'static str> {
    let known = [("TemplateRule", "Parameters"), ("Constraint", "Expression")];
    known.into_iter().find(|(name, _)| element.is(name)).map(|(_, attribute)| attribute)
}

fn is_rule_as_description(attribute: &Attribute<'_>, element: &Element<'_>) -> bool {
    attribute.name.eq_ignore_ascii_case("Description")
        && element.children.iter().all(|child| child.is("RuleMessage"))
        && expression_attribute(element).is_some_and(|name| !has_attribute(element, name))
        && looks_like_rule(&attribute.value)
}

/// Only a rule has a metric with an operator after it.
pub(super) fn looks_like_rule(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let metrics = ["[value]", "[exists]", "[size]", "[type]", "[unique]"];
    let mut after_metrics = metrics.iter().flat_map(|metric| text.split(metric).skip(1));
    after_metrics.any(|rest| rest.trim_start().starts_with(['=', '<', '>', '!']))
}

/// The deciding attribute that an unread one stands for; `None` if it is foreign.
fn meant_by(attribute: &Attribute<'_>, element: &Element<'_>) -> Option<&'static str> {
    let name = attribute.local_name;
    let own = DECIDING.iter().filter(|(elements, _)| is_among(element.name, elements));
    let lacking: Vec<_> = own
        .flat_map(|(_, names)| names.iter().copied())
        .filter(|name| !has_attribute(element, name))
        .collect();
    if let Some(meant) = nearest(name, lacking.iter().copied()) {
        return Some(meant);
    }
    if attribute.name.contains(':') {
        return None;
    }
    if let Some(&meant) = lacking.iter().find(|meant| begin_alike(name, meant)) {
        return Some(meant);
    }
    // A rule with no expression, and with something else instead.
    let essential = expression_attribute(element).filter(|name| lacking.contains(name));
    if essential.is_some()
        && (element.children.is_empty() || attribute.value.contains(['=', '<', '>']))
    {
        return essential;
    }
    if speaks_of_numbers(name) && is_among(element.name, &HOLDERS_OF_NUMBERS) {
        return Some(UNITS);
    }
    let telling = TELLING.into_iter().find(|known| known.eq_ignore_ascii_case(name));
    telling.or(Some("Parameters").filter(|_| looks_like_rule(&attribute.value)))
}

/// `unit`, `lengthUnit`, `Prefix` or `tolerance`
fn speaks_of_numbers(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name == "prefix" || ["unit", "units", "tolerance"].iter().any(|end| name.ends_with(end))
}

/// `negate` for `negation`, `minOccurs` for `minOccurrence`, or just `min`.
fn begin_alike(written: &str, meant: &str) -> bool {
    let pairs = written.bytes().zip(meant.bytes());
    let common = pairs.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    // `applicableSchema` on a root is no slip for `applicableEntity`, nor `required` for a level.
    (common >= 5 && 2 * common > meant.len() && !meant.starts_with("appl"))
        || (common == written.len() && common >= 3)
}

fn reach_of_attribute(meant: &str, attribute: &Attribute<'_>, element: &Element<'_>) -> Reach {
    let value = vec![attribute.value.trim().to_owned()];
    let is_in_template = [
        "ConceptTemplate",
        "AttributeRule",
        "EntityRule",
        "References",
        "Constraints",
        "Constraint",
    ]
    .iter()
    .any(|name| element.is(name));
    match meant {
        _ if element.is("BaseView") || element.is("Specialization") => Reach::Concept,
        "ref"
            if is_among(
                element.name,
                &["ModelView", "Roots", "ConceptRoot", "Concepts", "Concept", "Specializations"],
            ) =>
        {
            Reach::Concept
        }
        "requirement" | "exchangeRequirement" | "applicability" => Reach::Rule,
        UNITS => Reach::Numbers,
        "uuid" => Reach::Names { rule_ids: Vec::new(), template_ids: value },
        "RuleID" => Reach::Names { rule_ids: value, template_ids: Vec::new() },
        "AttributeName" | "EntityName" => Reach::Place,
        _ if is_in_template => Reach::Template,
        "minOccurrence" | "maxOccurrence" => Reach::Bounds,
        "precision" | "relativePrecision"
            if element.is("DefaultSettings") || element.is("mvdXML") =>
        {
            Reach::Numbers
        }
        _ => Reach::Place,
    }
}
