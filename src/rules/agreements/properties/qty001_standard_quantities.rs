use super::conformance::{self, QUANTITY_SETS};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::quoted;

pub(super) const RULE: Rule = Rule {
    code: "QTY001",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Standard quantity sets are as IFC defines them",
    demand: "A quantity set whose name begins with Qto_ is one that the release defines, is on \
        objects that it is meant for, and has the MethodOfMeasurement 'BaseQuantities'. Each of its \
        quantities has a name and a kind that the definition gives. IFC2X3 defines no quantity \
        sets, so only the method is checked there.",
    mend: "Write the quantity as the standard set defines it, or move it to a set of your own whose \
        name does not begin with Qto_.",
    check,
};

const METHOD: &str = "BaseQuantities";

fn check(model: &Model, release: Release, breaches: &mut Breaches) {
    breaches.check_each(model, QUANTITY_SETS.entity, check_method);
    if release != Release::Ifc2x3 {
        conformance::check(model, release, &QUANTITY_SETS, breaches);
    }
}

fn claims_standard(set: Node) -> bool {
    set.text("Name").is_some_and(|name| name.starts_with(QUANTITY_SETS.prefix))
}

fn check_method(set: Node, breaches: &mut Breaches) {
    if !claims_standard(set) {
        return;
    }
    let found = match set.text("MethodOfMeasurement") {
        Some(method) if method == METHOD => return,
        Some(method) => format!("it has {}", quoted(&method)),
        None => "it has none".to_owned(),
    };
    breaches.add_with_mend(
        set,
        "a set named Qto_… must have the MethodOfMeasurement 'BaseQuantities'",
        &found,
        "Set MethodOfMeasurement to 'BaseQuantities'. If the quantities were measured in another \
         way, give the set a name that does not begin with Qto_.",
    );
}
