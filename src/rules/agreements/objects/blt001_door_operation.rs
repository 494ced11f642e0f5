use super::layouts::Layout;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "BLT001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Operation of doors",
    demand: "A door type, or a door without a type, has a UserDefinedOperationType only if its \
        OperationType is USERDEFINED. A door that has an IfcDoorType leaves OperationType \
        unset. IFC2X3 has neither attribute on doors.",
    mend: "Set OperationType to USERDEFINED, or unset UserDefinedOperationType.",
    check,
};

const OPERATION: Layout = Layout {
    noun: "door",
    occurrence: "IfcDoor",
    its_type: "IfcDoorType",
    item: "OperationType",
    own_name: "UserDefinedOperationType",
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    OPERATION.check(model, breaches);
}
