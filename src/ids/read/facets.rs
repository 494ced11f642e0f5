//! Reads the six kinds of facet.

use super::values::Meaning;
use super::{Clause, Reader, prose};
use crate::document::Code;
use crate::document::xml::Element;
use crate::ids::document::{DataType, EntityFacet, Facet, FacetKind, PropertyFacet};
use crate::ids::fault::{Effect, Fault};
use crate::ifc::wholes::{BONDS, Relation};
use crate::near_miss::did_you_mean;
use crate::words::quoted;

pub(super) const FACETS: [&str; 6] =
    ["entity", "attribute", "property", "classification", "material", "partOf"];

/// IDS 1.0 has the two as one relation, and the drafts have each alone.
const OPENING: &str = "IFCRELVOIDSELEMENT IFCRELFILLSELEMENT";

impl Reader {
    /// A facet that cannot be read is left out, with a fault.
    pub(super) fn facets(&mut self, parent: &Element<'_>, clause: Clause) -> Vec<Facet> {
        let mut facets = Vec::with_capacity(parent.children.len());
        for element in parent.children_among(&FACETS) {
            let usage = self.usage_of_facet(element, clause);
            let (instructions, uri) = (prose(element, "instructions"), prose(element, "uri"));
            let first_fault = self.faults.len();
            let Some(kind) = self.facet_kind(element) else { continue };
            let facet = Facet { kind, usage, instructions, uri, at: element.name_at.clone() };
            self.check_facet(&facet, clause, first_fault);
            facets.push(facet);
        }
        facets
    }

    fn facet_kind(&mut self, element: &Element<'_>) -> Option<FacetKind> {
        match &*element.name.to_ascii_lowercase() {
            "entity" => self.entity(element).map(FacetKind::Entity),
            "attribute" => {
                let name = self.required(element, &["name"], Meaning::Attribute);
                let value = self.optional(element, "value");
                Some(FacetKind::Attribute { name: name?, value })
            }
            "property" => self.property(element).map(FacetKind::Property),
            "classification" => Some(self.classification(element)),
            "material" => Some(FacetKind::Material { value: self.optional(element, "value") }),
            _ => self.part_of(element),
        }
    }

    fn entity(&mut self, element: &Element<'_>) -> Option<EntityFacet> {
        let name = self.required(element, &["name"], Meaning::Entity);
        let predefined_type = self.optional(element, "predefinedType");
        Some(EntityFacet { name: name?, predefined_type })
    }

    fn property(&mut self, element: &Element<'_>) -> Option<PropertyFacet> {
        if let Some(old) = element.children.iter().find(|child| child.is("name")) {
            let fault =
                Fault::new(Code::DraftIds, &old.name_at, "only the drafts have <name> here");
            let effect = Effect::Draft("<name> for <baseName>");
            self.add(fault.with_help("write <baseName>").with_effect(effect));
        }
        let set = self.required(element, &["propertySet"], Meaning::Text);
        let name = self.required(element, &["baseName", "name"], Meaning::Text);
        let value = self.optional(element, "value");
        let data_type = self.data_type(element);
        if let (Some(value), None) = (&value, &data_type) {
            let message =
                "without a dataType, this value is compared as whatever type the model has";
            let fault = Fault::new(Code::NoDataType, &value.at, message);
            self.add(fault.with_help(r#"name one on <property>, as in dataType="IFCLABEL""#));
        }
        Some(PropertyFacet { set: set?, name: name?, data_type, value })
    }

    fn data_type(&mut self, element: &Element<'_>) -> Option<DataType> {
        let attribute = element.attribute("dataType").or_else(|| element.attribute("measure"))?;
        if attribute.local_name != "dataType" {
            let message = format!("only the drafts have `{}`", attribute.local_name);
            let fault = Fault::new(Code::DraftIds, &attribute.name_at, message);
            let effect = Effect::Draft("`measure` or `datatype` for `dataType`");
            self.add(fault.with_help("write dataType").with_effect(effect));
        }
        let at = attribute.value_at.clone();
        let mut name = attribute.value.trim().to_ascii_uppercase();
        if name.is_empty() {
            let fault = Fault::new(Code::SuspectValue, &at, "an empty dataType is read as none");
            self.add(fault.with_effect(Effect::Noted("empty values, which ask for nothing")));
            return None;
        }
        if attribute.local_name.eq_ignore_ascii_case("measure") && !name.starts_with("IFC") {
            // The first drafts wrote `Length`.
            name = format!("IFC{name}MEASURE");
        }
        self.note_spelling(&attribute.value, &name, &at);
        Some(DataType { name, at })
    }

    fn classification(&mut self, element: &Element<'_>) -> FacetKind {
        if !element.children.iter().any(|child| child.is("system")) {
            let message = "only the drafts allow a classification without <system>; any will do";
            let effect = Effect::Draft("a classification without a system");
            self.add(Fault::new(Code::DraftIds, &element.name_at, message).with_effect(effect));
        }
        let system = self.optional(element, "system");
        FacetKind::Classification { system, value: self.optional(element, "value") }
    }

    fn part_of(&mut self, element: &Element<'_>) -> Option<FacetKind> {
        let relation = self.relation(element);
        let Some(entity) = self.only_child(element, &["entity"]) else {
            let message = "only the drafts allow <partOf> without <entity>; any whole will do";
            let effect = Effect::Draft("<partOf> without an entity");
            self.add(Fault::new(Code::DraftIds, &element.name_at, message).with_effect(effect));
            return Some(FacetKind::PartOf { relation, whole: None });
        };
        Some(FacetKind::PartOf { relation, whole: Some(self.entity(entity)?) })
    }

    fn relation(&mut self, element: &Element<'_>) -> Option<Relation> {
        let attribute = element.attribute("relation")?;
        let (written, at) = (&*attribute.value, &attribute.value_at);
        let mut words: Vec<_> = written.split_whitespace().map(str::to_ascii_uppercase).collect();
        words.sort_by(|a, b| b.cmp(a));
        let name = words.join(" ");
        if name == OPENING {
            self.note_spelling(written, OPENING, at);
            return Some(Relation::Opening);
        }
        let names: Vec<_> = BONDS.iter().map(|bond| bond.entity.to_ascii_uppercase()).collect();
        let Some(position) = names.iter().position(|known| *known == name) else {
            let message = format!("{} is no relation that IDS follows", quoted(written));
            let help = did_you_mean(&name, names.iter().map(String::as_str));
            let help = help.unwrap_or_else(|| format!("there are: {}", names.join(", ")));
            self.add(Fault::new(Code::InvalidValue, at, message).with_help(help));
            return None;
        };
        if BONDS[position].relation == Relation::Opening {
            let fault = Fault::new(Code::DraftIds, at, "voids and fills are one relation");
            let effect = Effect::Draft("voids or fills alone, which are read as both");
            self.add(fault.with_help(format!("write {OPENING}")).with_effect(effect));
        } else {
            self.note_spelling(written, &name, at);
        }
        Some(BONDS[position].relation)
    }
}
