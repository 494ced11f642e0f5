use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::{Breaches, Place};
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::listed;

pub(super) const RULE: Rule = Rule {
    code: "PJS101",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "One project",
    demand: "The file has one IfcProject, no more and no fewer. A file that is only a library of \
        types or properties may do without.",
    mend: "Write one IfcProject, and relate the whole model to it. Export each further project \
        to a file of its own.",
    check,
};

const MOST_NAMED: usize = 5;

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    let projects: Vec<_> = model.nodes_of("IfcProject").collect();
    match projects[..] {
        [] => breaches.add(Place::Model, "a file should have a project", "it has no IfcProject"),
        [_] => {}
        [_, second, ..] => {
            let found = format!("it has {}", listed(&projects, "and", MOST_NAMED));
            breaches.add(second, "a file should not have more than one project", &found);
        }
    }
}
