//! Documents, approvals, constraints, costs and tables.

use rustc_hash::FxHashMap;

use super::checks::on_both_sides;
use crate::ifc::derived::tables::{cell_count, headings};
use crate::model::{Instance, Model, Node};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::{lacks_all, some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::words::counted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[("IfcExternalReference.WR1", EVERY_RELEASE)],
        demand: "an external reference must have an identification, a Location or a Name",
        mend: "Say what it refers to, or leave the reference out.",
        check: Check::Entity(|reference| {
            lacks_all(reference, &["Identification", "ItemReference", "Location", "Name"])
        }),
    },
    WhereRule {
        codes: &[("IfcDocumentReference.WR1", EVERY_RELEASE)],
        demand: "a document reference must have either a Name or a document that it belongs to, but not both",
        mend: "Leave Name unset where an IfcDocumentInformation names the document, and set it otherwise.",
        check: Check::Entity(not_name_or_document),
    },
    WhereRule {
        codes: &[("IfcDocumentElectronicFormat.WR1", IFC2X3)],
        demand: "an electronic format must have a FileExtension or a MimeContentType",
        mend: "Give one of them, or leave the format out.",
        check: Check::Entity(|format| lacks_all(format, &["FileExtension", "MimeContentType"])),
    },
    WhereRule {
        codes: &[("IfcApproval.HasIdentifierOrName", FROM_IFC4)],
        demand: "an approval must have an Identifier or a Name",
        mend: "Give one of them.",
        check: Check::Entity(|approval| lacks_all(approval, &["Identifier", "Name"])),
    },
    WhereRule {
        codes: &[("IfcConstraint.WR11", EVERY_RELEASE)],
        demand: "a ConstraintGrade of USERDEFINED must come with a UserDefinedGrade",
        mend: "Name it in UserDefinedGrade, or choose a standard ConstraintGrade.",
        check: Check::Entity(|node| unnamed_choice(node, "ConstraintGrade", "UserDefinedGrade")),
    },
    WhereRule {
        codes: &[("IfcObjective.WR21", EVERY_RELEASE)],
        demand: "an ObjectiveQualifier of USERDEFINED must come with a UserDefinedQualifier",
        mend: "Name it in UserDefinedQualifier, or choose a standard ObjectiveQualifier.",
        check: Check::Entity(|node| {
            unnamed_choice(node, "ObjectiveQualifier", "UserDefinedQualifier")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcConstraintRelationship.WR11", IFC2X3),
            ("IfcConstraintAggregationRelationship.WR11", IFC2X3),
        ],
        demand: "a constraint must not be related to itself",
        mend: "Take it out of RelatedConstraints.",
        check: Check::Entity(|relation| {
            on_both_sides(relation, "RelatingConstraint", "RelatedConstraints")
        }),
    },
    // As published it cannot fail: it asks whether a set exists, and an empty one does.
    WhereRule {
        codes: &[("IfcAppliedValue.WR1", IFC2X3)],
        demand: "a cost or other applied value must have an AppliedValue or components",
        mend: "Give the value, or make it the total of an IfcAppliedValueRelationship.",
        check: Check::Entity(no_value_or_components),
    },
    WhereRule {
        codes: &[("IfcEnvironmentalImpactValue.WR1", IFC2X3)],
        demand: "a Category of USERDEFINED must come with a UserDefinedCategory",
        mend: "Name it in UserDefinedCategory, or choose a standard Category.",
        check: Check::Entity(|node| unnamed_choice(node, "Category", "UserDefinedCategory")),
    },
    WhereRule {
        codes: &[("IfcTable.WR1", EVERY_RELEASE), ("IfcTable.WR2", IFC2X3)],
        demand: EVEN_ROWS,
        mend: "Fill the short rows up, so that each column has a cell in each row.",
        check: Check::Model(check_row_lengths),
    },
    WhereRule {
        codes: &[("IfcTable.WR2", FROM_IFC4), ("IfcTable.WR3", IFC2X3)],
        demand: "a table must have at most one heading row",
        mend: "Set IsHeading on one row only.",
        check: Check::Entity(|table| {
            Some(format!("it has {}", headings(table).filter(|&count| count > 1)?))
        }),
    },
];

const EVEN_ROWS: &str = "all rows of a table must have the same number of cells";

fn not_name_or_document(reference: Node) -> Option<String> {
    // IFC2X3 has the link on the side of the document.
    let has_document = reference.has("ReferencedDocument")
        || reference.inverse("ReferenceToDocument").next().is_some();
    match (reference.has("Name"), has_document) {
        (true, true) => Some("it has both".to_owned()),
        (false, false) => Some("it has neither".to_owned()),
        _ => None,
    }
}

fn no_value_or_components(value: Node) -> Option<String> {
    if value.has("AppliedValue") || value.inverse("ValueOfComponents").next().is_some() {
        return None;
    }
    Some("it has neither".to_owned())
}

fn check_row_lengths(model: &Model, owner: &str, breaches: &mut Breaches) {
    // Tables may share a row, so each is counted once.
    let mut lengths = FxHashMap::default();
    for row in model.nodes_of("IfcTableRow") {
        lengths.extend(cell_count(row).map(|length| (row.instance, length)));
    }
    breaches.check_each(model, owner, |table, breaches| {
        if let Some(found) = uneven_rows(table, &lengths) {
            breaches.add(table, EVEN_ROWS, &found);
        }
    });
}

fn uneven_rows(table: Node, lengths: &FxHashMap<Instance, usize>) -> Option<String> {
    let mut rows = table.nodes("Rows");
    let wanted = *lengths.get(&rows.next()?.instance)?;
    let uneven = rows.filter_map(|row| {
        let length = lengths.get(&row.instance).filter(|&&length| length != wanted)?;
        Some(format!("{} has {length}", row.label()))
    });
    Some(format!("the first has {}, but {}", counted(wanted, "cell"), some_of(uneven)?))
}
