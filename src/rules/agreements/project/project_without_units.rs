use crate::ifc::units::LENGTH;
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "project-without-units",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "The project has units",
    demand: "The project has UnitsInContext. If the model has shapes or placements, a unit of \
        length is among them: without it, a program can only guess at metres or millimetres.",
    mend: "Give the project an IfcUnitAssignment with the units that its numbers are in, and a \
        LENGTHUNIT among them.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcProject", |project, breaches| {
        if !project.has("UnitsInContext") {
            breaches.add(project, "the project must have units", "its UnitsInContext is unset");
        }
    });
    let mut measured = model.nodes_of("IfcShapeModel").chain(model.nodes_of("IfcObjectPlacement"));
    if let Some(measured) = measured.next() {
        breaches.check_each(model, "IfcUnitAssignment", |assignment, breaches| {
            check_length_unit(assignment, measured, breaches);
        });
    }
}

fn check_length_unit(assignment: Node, measured: Node, breaches: &mut Breaches) {
    let Some(project) = assignment.used_in("IfcProject", "UnitsInContext").next() else { return };
    // A unit that cannot be read may be the one for lengths.
    let may_be_length =
        |unit| assignment.follow(unit).is_none_or(|it| it.has_word("UnitType", LENGTH));
    if !assignment.value("Units").members().any(may_be_length) {
        let cause = "a project with shapes or placements must have a unit of length";
        let found = format!("its {assignment} has no LENGTHUNIT, though there is {measured}");
        breaches.add(project, cause, &found);
    }
}
