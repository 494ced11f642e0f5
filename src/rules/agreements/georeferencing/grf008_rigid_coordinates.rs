use crate::model::{Model, Node, Value};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{IFC4X3, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "GRF008",
    kind: Kind::Agreement,
    releases: IFC4X3,
    title: "A rigid operation shifts by lengths or angles",
    demand: "Each coordinate of an IfcRigidOperation is an IfcLengthMeasure or an \
        IfcPlaneAngleMeasure. A type that is defined on one of these will not do.",
    mend: "Write both coordinates as IfcLengthMeasure for a projected system, and as \
        IfcPlaneAngleMeasure for a geographic one.",
    check,
};

/// The published rule has `IfcPlaneAngleUnit` for the second, which is no type of IFC.
const ALLOWED: [&str; 2] = ["IfcLengthMeasure", "IfcPlaneAngleMeasure"];

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcRigidOperation", check_operation);
}

fn check_operation(operation: Node, breaches: &mut Breaches) {
    let mut faults = Vec::new();
    for attribute in ["FirstCoordinate", "SecondCoordinate"] {
        if let Value::Typed(typed) = operation.value(attribute)
            && let Some(id) = typed.type_id()
        {
            let name = operation.model.schema().type_def(id).name.as_str();
            if !ALLOWED.contains(&name) {
                faults.push(format!("{attribute} is an {name}"));
            }
        }
    }
    if !faults.is_empty() {
        let cause =
            "a coordinate of a rigid operation must be an IfcLengthMeasure or IfcPlaneAngleMeasure";
        breaches.add(operation, cause, &listed(&faults, "and", 2));
    }
}
