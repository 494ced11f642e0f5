use rustc_hash::FxHashMap;

use super::conformance::PROPERTY_SETS;
use super::values::with_suggestion;
use crate::ifc::standard_sets::StandardSets;
use crate::model::Model;
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};

pub(super) const RULE: Rule = Rule {
    code: "PSE002",
    kind: Kind::Practice,
    releases: EVERY_RELEASE,
    title: "Other property sets do not look standard",
    demand: "Only the standard property sets have a name that begins with the letters pset, in any \
        case, and they spell it Pset_.",
    mend: "Give a set of your own another prefix, such as the name of your company. Spell a \
        standard set exactly as IFC does.",
    check,
};

const CAUSE: &str = "the name of a property set should not begin with a variant of Pset_";

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    let mut found_by_name = FxHashMap::default();
    for set in model.nodes_of("IfcPropertySet") {
        if let Some(name) = set.text("Name")
            && name.get(..4).is_some_and(|start| start.eq_ignore_ascii_case("pset"))
            && !name.starts_with(PROPERTY_SETS.prefix)
        {
            let found = found_by_name.entry(name).or_insert_with_key(|name| found(name, release));
            breaches.add(set, CAUSE, found);
        }
    }
}

fn found(name: &str, release: Release) -> String {
    let standard = StandardSets::of(release.name()).into_iter().flat_map(StandardSets::names);
    format!("it is named {}", with_suggestion(name, standard))
}
