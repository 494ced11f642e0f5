use super::conformance::{self, PROPERTY_SETS};
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "PSE001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Standard property sets are as IFC defines them",
    demand: "A property set whose name begins with Pset_ is one that the release defines, and is on \
        objects that it is meant for. Each of its properties has a name, a kind and a data type or \
        enumeration item that the definition gives.",
    mend: "Write the property as the standard set defines it, or move it to a set of your own \
        whose name does not begin with Pset.",
    check,
};

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    conformance::check(model, release, &PROPERTY_SETS, breaches);
}
