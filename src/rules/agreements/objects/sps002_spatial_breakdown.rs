use super::relations::{MOST_NAMED, parts_of, wholes_of};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{FROM_IFC4, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "SPS002",
    kind: Kind::Agreement,
    releases: FROM_IFC4,
    title: "Spatial breakdown",
    demand: "Each site, facility, part of a facility, storey, space and external spatial element \
        is aggregated into a class that may hold it. These and the project aggregate nothing \
        else, except that the project aggregates alignments.",
    mend: "Aggregate it into one of the classes that the finding names, with an IfcRelAggregates.",
    check,
};

const MEND_OF_STRANGERS: &str = "Take them out of the IfcRelAggregates. An element belongs in an \
    IfcRelContainedInSpatialStructure, a spatial zone in an IfcRelReferencedInSpatialStructure, and \
    an alignment under the project.";

/// Each class of part, with the classes of its whole. A class stands for its subtypes too, so
/// `IfcFacility` covers bridges, roads, railways and marine facilities, and after IFC4X1 buildings.
#[rustfmt::skip]
const WHOLES: [(&str, &[&str]); 12] = [
    ("IfcSite", &["IfcProject", "IfcSite"]),
    ("IfcFacility", &["IfcProject", "IfcSite", "IfcFacility"]),
    ("IfcBuilding", &["IfcProject", "IfcSite", "IfcBuilding"]),
    ("IfcBuildingStorey", &["IfcBuilding", "IfcBuildingStorey"]),
    ("IfcBridgePart", &["IfcBridge", "IfcBridgePart"]),
    ("IfcMarinePart", &["IfcMarineFacility", "IfcMarinePart"]),
    ("IfcRailwayPart", &["IfcRailway", "IfcRailwayPart"]),
    ("IfcRoadPart", &["IfcRoad", "IfcRoadPart"]),
    ("IfcFacilityPartCommon", &["IfcFacility", "IfcFacilityPartCommon"]),
    ("IfcSpace", &["IfcProject", "IfcSpatialStructureElement"]),
    ("IfcExternalSpatialElement", &["IfcProject", "IfcSite", "IfcExternalSpatialElement"]),
    ("IfcAlignment", &["IfcProject"]),
];

/// IFC4X2 and the drafts of IFC4X3 have `IfcFacilityPart` itself for the parts of any facility.
const WHOLES_OF_PLAIN_PART: &[&str] = &["IfcFacility", "IfcFacilityPart"];

/// The spatial elements that make up the breakdown. A spatial zone lies outside it.
const LEVELS: [&str; 2] = ["IfcSpatialStructureElement", "IfcExternalSpatialElement"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcProject", check_parts);
    for level in LEVELS {
        breaches.check_each(model, level, check_whole);
        breaches.check_each(model, level, check_parts);
    }
}

fn allowed_wholes(part: Node) -> &'static [&'static str] {
    if part.entity_name() == "IfcFacilityPart" {
        return WHOLES_OF_PLAIN_PART;
    }
    WHOLES.iter().find(|(class, _)| part.is(class)).map_or(&[], |(_, wholes)| wholes)
}

fn check_whole(part: Node, breaches: &mut Breaches) {
    let allowed = allowed_wholes(part);
    let found = match wholes_of(part).find(|whole| !whole.is_any(allowed)) {
        Some(other) => format!("it is a part of {other}"),
        None if wholes_of(part).next().is_none() => "it is a part of nothing".to_owned(),
        None => return,
    };
    let allowed = listed(allowed, "or", MOST_NAMED);
    let cause = format!("an {} must be a part of an {allowed}", part.entity_name());
    breaches.add(part, &cause, &found);
}

fn check_parts(whole: Node, breaches: &mut Breaches) {
    let strangers: Vec<_> = parts_of(whole).filter(|&part| is_stranger(part, whole)).collect();
    if strangers.is_empty() {
        return;
    }
    let found = format!("it aggregates {}", listed(&strangers, "and", MOST_NAMED));
    if whole.is("IfcProject") {
        let cause = "the project must aggregate only the spatial structure and alignments";
        breaches.add_with_mend(whole, cause, &found, MEND_OF_STRANGERS);
    } else if has_stranger_in_first_aggregation(whole) {
        let cause = "a level of the spatial structure must aggregate only other levels";
        breaches.add_with_mend(whole, cause, &found, MEND_OF_STRANGERS);
    } else {
        let reason = format!(
            "{found}, which the rule forbids, but buildingSMART's own samples do the same beside \
            a sound first IfcRelAggregates; to be safe, take them out of the aggregation"
        );
        breaches.leave_unchecked(whole, &reason);
    }
}

/// The Validation Service rejects a stranger there. The railway that its samples take for sound has
/// strangers in later aggregations, so the text and the samples disagree on those.
fn has_stranger_in_first_aggregation(whole: Node) -> bool {
    let Some(first) = whole.inverse("IsDecomposedBy").next() else { return false };
    first.nodes("RelatedObjects").any(|part| is_stranger(part, whole))
}

/// A part that is a level itself gets a finding of its own.
fn is_stranger(part: Node, whole: Node) -> bool {
    !part.is_any(&LEVELS) && !whole.is_any(allowed_wholes(part))
}
