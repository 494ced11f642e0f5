//! The linings and panels of doors and windows.

use super::checks::lacks_beside;
use crate::model::Node;
use crate::rules::express::checks::some_of;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcDoorLiningProperties.WR31", IFC2X3),
            ("IfcWindowLiningProperties.WR31", IFC2X3),
        ],
        demand: "a LiningThickness must come with a LiningDepth",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| lacks_beside(lining, "LiningThickness", "LiningDepth")),
    },
    WhereRule {
        codes: &[
            ("IfcDoorLiningProperties.WR31", FROM_IFC4),
            ("IfcWindowLiningProperties.WR31", FROM_IFC4),
        ],
        demand: "a LiningDepth must come with a LiningThickness",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| lacks_beside(lining, "LiningDepth", "LiningThickness")),
    },
    WhereRule {
        codes: &[("IfcDoorLiningProperties.WR32", IFC2X3)],
        demand: "a ThresholdThickness must come with a ThresholdDepth",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| lacks_beside(lining, "ThresholdThickness", "ThresholdDepth")),
    },
    WhereRule {
        codes: &[("IfcDoorLiningProperties.WR32", FROM_IFC4)],
        demand: "a ThresholdDepth must come with a ThresholdThickness",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| lacks_beside(lining, "ThresholdDepth", "ThresholdThickness")),
    },
    WhereRule {
        codes: &[("IfcDoorLiningProperties.WR33", EVERY_RELEASE)],
        demand: "TransomOffset and TransomThickness must be given together",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| only_one(lining, "TransomOffset", "TransomThickness")),
    },
    WhereRule {
        codes: &[("IfcDoorLiningProperties.WR34", EVERY_RELEASE)],
        demand: "CasingDepth and CasingThickness must be given together",
        mend: GIVE_BOTH,
        check: Check::Entity(|lining| only_one(lining, "CasingDepth", "CasingThickness")),
    },
    WhereRule {
        codes: &[("IfcWindowLiningProperties.WR32", EVERY_RELEASE)],
        demand: "a SecondTransomOffset must come with a FirstTransomOffset",
        mend: "Give the offset of a single transom as the first.",
        check: Check::Entity(|lining| {
            lacks_beside(lining, "SecondTransomOffset", "FirstTransomOffset")
        }),
    },
    WhereRule {
        codes: &[("IfcWindowLiningProperties.WR33", EVERY_RELEASE)],
        demand: "a SecondMullionOffset must come with a FirstMullionOffset",
        mend: "Give the offset of a single mullion as the first.",
        check: Check::Entity(|lining| {
            lacks_beside(lining, "SecondMullionOffset", "FirstMullionOffset")
        }),
    },
    WhereRule {
        codes: &[
            ("IfcDoorLiningProperties.WR35", EVERY_RELEASE),
            ("IfcDoorPanelProperties.ApplicableToType", FROM_IFC4),
            ("IfcDoorPanelProperties.WR31", IFC2X3),
        ],
        demand: "the properties of a door's lining or panel must belong to a door type or style",
        mend: "List them in the HasPropertySets of the door's type, and of no other kind of type.",
        check: Check::Entity(|set| not_of_type(set, &["IfcDoorType", "IfcDoorStyle"])),
    },
    WhereRule {
        codes: &[
            ("IfcWindowLiningProperties.WR34", EVERY_RELEASE),
            ("IfcWindowPanelProperties.ApplicableToType", FROM_IFC4),
        ],
        demand: "the properties of a window's lining or panel must belong to a window type or style",
        mend: "List them in the HasPropertySets of the window's type, and of no other kind of type.",
        check: Check::Entity(|set| not_of_type(set, &["IfcWindowType", "IfcWindowStyle"])),
    },
];

const GIVE_BOTH: &str = "Give both, or leave both unset.";

fn only_one(lining: Node, first: &str, second: &str) -> Option<String> {
    lacks_beside(lining, first, second).or_else(|| lacks_beside(lining, second, first))
}

/// Every type counts. The schemas name only the first, of a set without an order.
fn not_of_type(set: Node, entities: &[&str]) -> Option<String> {
    if set.inverse("DefinesType").next().is_none() {
        return Some("they belong to no type".to_owned());
    }
    let others = set.inverse("DefinesType").filter(|owner| !owner.is_any(entities));
    Some(format!("they belong to {}", some_of(others)?))
}
