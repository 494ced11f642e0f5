use super::layouts::Layout;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "BLT002",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Partitioning of windows",
    demand: "A window type, or a window without a type, has a UserDefinedPartitioningType only if \
        its PartitioningType is USERDEFINED. A window that has an IfcWindowType leaves \
        PartitioningType unset. IFC2X3 has neither attribute on windows.",
    mend: "Set PartitioningType to USERDEFINED, or unset UserDefinedPartitioningType.",
    check,
};

const PARTITIONING: Layout = Layout {
    noun: "window",
    occurrence: "IfcWindow",
    its_type: "IfcWindowType",
    item: "PartitioningType",
    own_name: "UserDefinedPartitioningType",
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    PARTITIONING.check(model, breaches);
}
