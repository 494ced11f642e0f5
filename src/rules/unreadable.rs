//! Which agreements a fault of the schema may have blinded.
//!
//! A rule finds nothing in a value that it cannot read, and leaves that to the schema stage. Where
//! that stage is not run, or its finding is waived, the rule must not seem to have passed.

use std::collections::BTreeMap;

use crate::model::{Model, Node};
use crate::validate::Violation;

/// The faults by which a value is there, and says nothing to a rule.
const CODES: [&str; 5] = [
    "dangling-reference",
    "too-few-attributes",
    "unknown-enumeration-item",
    "wrong-entity",
    "wrong-type",
];

const READ_BY_NO_RULE: [&str; 4] = ["Description", "LongName", "OwnerHistory", "Tag"];

const OBJECTS: &[&str] = &[
    "IfcObjectDefinition",
    "IfcRelDecomposes",
    "IfcRelDefinesByType",
    "IfcRelContainedInSpatialStructure",
    "IfcRelAssignsToGroup",
    "IfcRelDeclares",
];
const ALIGNMENTS: &[&str] =
    &["IfcPositioningElement", "IfcLinearElement", "IfcAlignmentParameterSegment", "IfcRelNests"];
const SHAPES: &[&str] = &[
    "IfcProduct",
    "IfcProductRepresentation",
    "IfcRepresentation",
    "IfcRepresentationMap",
    "IfcRepresentationContext",
];
const GEOMETRY: &[&str] =
    &["IfcGeometricRepresentationItem", "IfcTopologicalRepresentationItem", "IfcProfileDef"];
const PLACEMENTS: &[&str] = &["IfcObjectPlacement"];
const UNITS: &[&str] = &["IfcProject", "IfcUnitAssignment", "IfcNamedUnit", "IfcMeasureWithUnit"];
const MAPS: &[&str] =
    &["IfcCoordinateOperation", "IfcCoordinateReferenceSystem", "IfcWellKnownText"];
const SETS: &[&str] = &[
    "IfcPropertySet",
    "IfcProperty",
    "IfcElementQuantity",
    "IfcPhysicalQuantity",
    "IfcRelDefinesByProperties",
];
const ROOTS: &[&str] = &["IfcRoot"];

/// How codes begin, and the entities that those rules read. The first row that fits counts.
const SUBJECTS: [(&[&str], &[&[&str]]); 12] = [
    (&["ALB", "ALS", "GEM011", "LIP"], &[ALIGNMENTS, SHAPES, GEOMETRY, PLACEMENTS]),
    (&["BRP", "GEM001", "GEM11", "SWE"], &[GEOMETRY]),
    (&["BBX", "GEM", "MPD"], &[SHAPES]),
    (&["OJP"], &[OBJECTS, PLACEMENTS]),
    (&["placement-"], &[PLACEMENTS]),
    (&["BLT", "GRP", "OJT", "SPS", "PJS002", "aggregation-", "nesting-"], &[OBJECTS]),
    (&["GRF005"], &[MAPS, UNITS]),
    (&["GRF"], &[MAPS]),
    (&["PJS001", "project-"], &[UNITS]),
    (&["PSE", "QTY"], &[SETS]),
    (&["IFC102", "PJS003"], &[ROOTS]),
    // These read no value, or report more when one is lost.
    (&["IFC101", "IFC106", "PJS101", "header-"], &[]),
];

/// The first fault in each entity, by the entity's name.
pub(super) struct Unreadable<'v, 'm>(BTreeMap<&'m str, (Node<'m>, &'v Violation)>);

impl<'v, 'm> Unreadable<'v, 'm> {
    pub fn among(model: &'m Model, violations: impl Iterator<Item = &'v Violation>) -> Self {
        let mut first = BTreeMap::new();
        for violation in violations.filter(|violation| hides_a_value(violation)) {
            if let Some(node) = violation.instance.and_then(|instance| model.node(instance)) {
                first.entry(node.entity_name()).or_insert((node, violation));
            }
        }
        Self(first)
    }

    pub fn first_read_by(&self, code: &str) -> Option<&'v Violation> {
        let subjects = subjects_of(code)?;
        let read = self
            .0
            .values()
            .filter(|(node, _)| subjects.iter().any(|entities| node.is_any(entities)));
        read.map(|&(_, violation)| violation).min_by_key(|violation| violation.line)
    }
}

fn subjects_of(code: &str) -> Option<&'static [&'static [&'static str]]> {
    let row =
        SUBJECTS.iter().find(|(starts, _)| starts.iter().any(|start| code.starts_with(start)));
    row.map(|&(_, subjects)| subjects)
}

fn hides_a_value(violation: &Violation) -> bool {
    CODES.contains(&violation.code)
        && !violation.is_integer_for_real
        && violation.attribute.as_deref().is_none_or(|name| !READ_BY_NO_RULE.contains(&name))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_agreement_has_its_subjects() {
        for rule in crate::rules::agreements::all() {
            assert!(super::subjects_of(rule.code).is_some(), "{}", rule.code);
        }
    }
}
