//! Reports what the reader did not take from a file. If that may be a requirement, the check cannot pass.

use super::Reader;
use super::facets::FACETS;
use super::values::RESTRICTIONS;
use crate::document::Code;
use crate::document::xml::{Attribute, Element};
use crate::ids::fault::{Effect, Fault};
use crate::near_miss::nearest;
use crate::words::quoted;

const OTHER_ELEMENTS: [&str; 13] = [
    "info",
    "specifications",
    "specification",
    "applicability",
    "requirements",
    "name",
    "predefinedType",
    "propertySet",
    "baseName",
    "value",
    "system",
    "simpleValue",
    "restriction",
];

/// The attributes that change a result, and those by which other formats would say the same.
const DECIDING: [&str; 9] = [
    "minOccurs",
    "maxOccurs",
    "cardinality",
    "dataType",
    "relation",
    "value",
    "predefinedType",
    "measure",
    "unit",
];

/// Values that show an unknown attribute to be meant for a checker.
const DECIDING_VALUES: [&str; 6] =
    ["required", "optional", "prohibited", "unbounded", "true", "false"];

/// What XSD allows on any of its own elements.
const HARMLESS: [&str; 2] = ["id", "fixed"];

impl Reader {
    pub(super) fn report_unread(&mut self, element: &Element<'_>) {
        let is_descriptive = element.is("info") || element.is("ids");
        for attribute in &element.attributes {
            let is_foreign = attribute.name != attribute.local_name && !is_deciding_name(attribute);
            if !attribute.was_read.get() && !is_foreign && !HARMLESS.contains(&attribute.name) {
                self.add(of_attribute(element, attribute, is_descriptive));
            }
        }
        for at in &element.runaway_comments {
            let message = "this comment's end is mistyped, so it swallows the elements after it";
            self.add(Fault::new(Code::SkippedContent, at, message).with_help("end it with -->"));
        }
        if !element.text_was_read.get() && !element.text.trim().is_empty() {
            let message = format!(
                "<{}> takes no text, and has {}",
                element.name,
                quoted(element.text.trim())
            );
            let is_harmless = is_descriptive && !element.text.contains('>');
            let code = if is_harmless { Code::UnknownContent } else { Code::SkippedContent };
            self.add(Fault::new(code, &element.name_at, message));
        }
        for child in element.children.iter().filter(|child| !child.is_passed_over.get()) {
            if !child.was_read.get() {
                self.add(of_element(element, child));
            } else if !element.is("info") {
                self.report_unread(child);
            }
        }
    }
}

fn is_deciding_name(attribute: &Attribute<'_>) -> bool {
    nearest(attribute.local_name, DECIDING).is_some()
}

fn of_attribute(element: &Element<'_>, attribute: &Attribute<'_>, is_descriptive: bool) -> Fault {
    let message = format!("<{}> has no attribute `{}`", element.name, attribute.name);
    let value = attribute.value.trim().to_ascii_lowercase();
    let is_known_prose = ["name", "description", "instructions", "identifier", "ifcVersion"];
    let is_deciding_value = (DECIDING_VALUES.contains(&&*value) || value.starts_with("ifc"))
        && nearest(attribute.local_name, is_known_prose).is_none();
    // A facet's parameters are elements, so `<entity name="…">` says something that is not read.
    let is_parameter = FACETS.iter().any(|facet| element.is(facet))
        && nearest(attribute.local_name, OTHER_ELEMENTS).is_some();
    // Specifications and facets may well be numbered. A number elsewhere is a count or a limit.
    let name = attribute.local_name.to_ascii_lowercase();
    let may_be_numbered = element.is("specification") || FACETS.iter().any(|it| element.is(it));
    let is_count = value.parse::<usize>().is_ok()
        && (!may_be_numbered
            || ["min", "max", "occ", "count", "card", "length"]
                .iter()
                .any(|part| name.contains(part)));
    let may_decide = is_deciding_name(attribute)
        || DECIDING_VALUES.contains(&&*name)
        || is_deciding_value
        || is_parameter
        || is_count;
    if is_descriptive || !may_decide {
        return Fault::new(Code::UnknownContent, &attribute.name_at, message);
    }
    let meant = nearest(attribute.local_name, DECIDING).filter(|&it| it != attribute.local_name);
    Fault::new(Code::SkippedContent, &attribute.name_at, format!("{message}, so it is not checked"))
        .with_hint(meant.map(|meant| format!("did you mean `{meant}`?")))
        .with_effect(Effect::Doubt)
}

fn of_element(parent: &Element<'_>, element: &Element<'_>) -> Fault {
    let message = format!("<{}> is not read in <{}>", element.name, parent.name);
    if parent.is("info") && !holds_requirements(element) {
        return Fault::new(Code::UnknownContent, &element.name_at, message);
    }
    let known = OTHER_ELEMENTS.into_iter().chain(FACETS).chain(RESTRICTIONS);
    let help = match nearest(element.name, known) {
        Some(meant) if element.is(meant) => Some("it belongs elsewhere".to_owned()),
        Some(meant) => Some(format!("did you mean <{meant}>?")),
        None if parent.is("restriction") => {
            Some("IDS has enumerations, patterns, bounds and lengths".to_owned())
        }
        None => None,
    };
    let message = format!("{message}, so what it asks is not checked");
    Fault::new(Code::SkippedContent, &element.name_at, message).with_hint(help)
}

fn holds_requirements(element: &Element<'_>) -> bool {
    element.is("applicability")
        || element.is("requirements")
        || element.children.iter().any(holds_requirements)
}
