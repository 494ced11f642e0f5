//! Which elements and attributes the XSDs of mvdXML 1.1 and 1.2 allow where.

use super::read::Reader;
use super::{Code, Level};
use crate::document::xml::Element;

/// An element, its children and its attributes. `1:` marks a name that only 1.1 has there, and
/// `2:` one that only 1.2 has. `*` stands for the identity attributes.
const ELEMENTS: [(&str, &str, &str); 33] = [
    ("mvdXML", "2:DefaultSettings Templates Views", "*"),
    ("DefaultSettings", "Units", "precision relativePrecision"),
    ("Templates", "ConceptTemplate", ""),
    ("SubTemplates", "ConceptTemplate", ""),
    (
        "ConceptTemplate",
        "Definitions Rules SubTemplates",
        "* applicableSchema applicableEntity isPartial",
    ),
    ("Rules", "AttributeRule", ""),
    ("AttributeRules", "AttributeRule", ""),
    ("AttributeRule", "EntityRules Constraints", "AttributeName RuleID Description"),
    ("EntityRules", "EntityRule", ""),
    (
        "EntityRule",
        "1:References 2:Template AttributeRules Constraints",
        "EntityName RuleID Description",
    ),
    ("References", "Template", "IdPrefix"),
    ("Template", "", "ref href 2:IdPrefix 2:applicableEntityRuleID 2:baseTemplate"),
    ("Constraints", "Constraint", "2:precision 2:relativePrecision"),
    ("Constraint", "2:RuleMessage", "Expression"),
    ("Views", "ModelView", ""),
    ("ModelView", "Definitions BaseView ExchangeRequirements Roots 2:Views", "* applicableSchema"),
    ("BaseView", "", "ref href"),
    ("ExchangeRequirements", "ExchangeRequirement", ""),
    ("ExchangeRequirement", "Definitions", "* applicability"),
    ("Roots", "ConceptRoot", ""),
    (
        "ConceptRoot",
        "Definitions Applicability 2:Specializations Concepts",
        "* applicableRootEntity",
    ),
    (
        "Applicability",
        "Definitions Template TemplateRules 2:TemplateRule 2:RuleMessage",
        "2:minOccurrence 2:maxOccurrence",
    ),
    ("Specializations", "Definitions Specialization", ""),
    ("Specialization", "Definitions ConceptRoot", "override"),
    ("Concepts", "Concept", ""),
    (
        "Concept",
        "Definitions Template Requirements TemplateRules 2:TemplateRule",
        "* baseConcept override",
    ),
    ("Requirements", "Requirement", ""),
    ("Requirement", "", "exchangeRequirement requirement applicability"),
    (
        "TemplateRules",
        "2:Applicability TemplateRules TemplateRule 2:RuleMessage",
        "operator Description",
    ),
    (
        "TemplateRule",
        "2:Requirements 2:RuleMessage 2:Applicability",
        "Parameters Description 2:Order 2:Usage 2:precision 2:relativePrecision 2:negation",
    ),
    ("Definitions", "Definition", ""),
    ("Definition", "Body Link", ""),
    ("Link", "", "lang title category href"),
];

const IDENTITY: &str = "uuid name code version status author owner copyright";

/// Each name with the one minor version that has it, if only one does.
fn entries(list: &'static str) -> impl Iterator<Item = (Option<&'static str>, &'static str)> {
    let words = list
        .split_whitespace()
        .flat_map(|word| if word == "*" { IDENTITY } else { word }.split(' '));
    words.map(|word| word.split_once(':').map_or((None, word), |(minor, name)| (Some(minor), name)))
}

fn lists_of(element: &str) -> Option<(&'static str, &'static str)> {
    let (_, children, attributes) =
        ELEMENTS.iter().find(|(name, ..)| name.eq_ignore_ascii_case(element))?;
    Some((children, attributes))
}

pub(super) fn children_of(element: &str) -> impl Iterator<Item = &'static str> + use<> {
    entries(lists_of(element).unwrap_or_default().0).map(|(_, name)| name)
}

pub(super) fn children_of_any() -> impl Iterator<Item = &'static str> {
    ELEMENTS.iter().flat_map(|(name, ..)| children_of(name))
}

/// The element that the standard has this one in, if there is only one.
pub(super) fn parent_of(element: &str) -> Option<&'static str> {
    let mut parents = ELEMENTS.iter().map(|(name, ..)| *name);
    let holds_it =
        |parent: &&str| children_of(parent).any(|child| child.eq_ignore_ascii_case(element));
    let first = parents.find(holds_it)?;
    if parents.any(|other| holds_it(&other)) { None } else { Some(first) }
}

pub(super) fn attributes_of(element: &str) -> impl Iterator<Item = &'static str> + use<> {
    entries(lists_of(element).unwrap_or_default().1).map(|(_, name)| name)
}

/// `None` if the list allows the name; else how to mend it, where that can be said.
fn objection(list: &'static str, name: &str, minor: &str) -> Option<Option<String>> {
    Some(match entries(list).find(|(_, known)| known.eq_ignore_ascii_case(name)) {
        Some((Some(only), _)) if only != minor => Some(format!("only mvdXML 1.{only} has it")),
        Some((_, known)) if known == name => return None,
        Some((_, known)) => Some(format!("did you mean `{known}`?")),
        None if name == "ApplicabilityRules" => Some("write <Applicability>".to_owned()),
        None if name == "Rules" => Some("write <TemplateRules operator=\"and\">".to_owned()),
        None => None,
    })
}

impl Reader<'_> {
    /// Notes what was read although the file's version of the standard lacks it.
    pub fn note_nonstandard_xml(&mut self, element: &Element<'_>, is_version_1_2: bool) {
        let minor = if is_version_1_2 { "2" } else { "1" };
        let lists = lists_of(element.name);
        if lists.is_none() && ["Body", "RuleMessage", "Units"].iter().any(|free| element.is(free)) {
            return;
        }
        for attribute in
            element.attributes.iter().filter(|a| a.was_read.get() && !a.name.contains(':'))
        {
            if let Some(help) = lists.and_then(|(_, list)| objection(list, attribute.name, minor)) {
                let message = format!(
                    "mvdXML 1.{minor} has no attribute `{}` on <{}>",
                    attribute.name, element.name
                );
                self.note(Code::NonstandardXml, &attribute.name_at, message, help);
            } else if attribute.name == "requirement"
                && let Ok(level) = attribute.value.parse::<Level>()
                && level.word() != attribute.value
            {
                let message = format!("mvdXML has no requirement level `{}`", attribute.value);
                self.note(
                    Code::NonstandardXml,
                    &attribute.value_at,
                    message,
                    Some(format!("it is read as `{level}`")),
                );
            }
        }
        for child in element.children.iter().filter(|child| child.was_read.get()) {
            // What stands in a misplaced list is the same fault again.
            let is_misplaced_list = element.is("Rules") || element.is("References");
            let objection = lists.and_then(|(list, _)| objection(list, child.name, minor));
            if let Some(help) = objection.filter(|help| help.is_some() || !is_misplaced_list) {
                let message =
                    format!("mvdXML 1.{minor} has no <{}> inside <{}>", child.name, element.name);
                self.note(Code::NonstandardXml, &child.name_at, message, help);
            }
            self.note_nonstandard_xml(child, is_version_1_2);
        }
    }
}
