use crate::ifc::objects::{GLOBAL_ID_LENGTH, is_global_id_character};
use crate::model::{Model, Node};
use crate::rules::agreements::{Kind, Rule};
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{counted, quoted};

pub(super) const RULE: Rule = Rule {
    code: "PJS003",
    kind: Kind::Agreement,
    releases: EVERY_RELEASE,
    title: "Form of GlobalIds",
    demand: "A GlobalId is 128 bits in IFC's own base 64: 22 characters out of the digits, the \
        letters A to Z and a to z, _ and $, of which the first is 0, 1, 2 or 3.",
    mend: "Make a UUID and compress it with IFC's alphabet, which is not that of the usual base \
        64.",
    check,
};

fn check(model: &Model, _: Release, breaches: &mut Breaches) {
    breaches.check_each(model, "IfcRoot", check_rooted);
}

fn check_rooted(rooted: Node, breaches: &mut Breaches) {
    let Some(id) = rooted.text("GlobalId") else { return };
    let length = id.chars().count();
    if length != GLOBAL_ID_LENGTH {
        let found = format!("{} has {}", quoted(&id), counted(length, "character"));
        breaches.add(rooted, "a GlobalId must have 22 characters", &found);
    } else if let Some(stranger) = id.chars().find(|&it| !is_global_id_character(it)) {
        let cause = "a GlobalId must have only digits, the letters A to Z and a to z, _ and $";
        breaches.add(rooted, cause, &format!("{} has {stranger:?}", quoted(&id)));
    } else if !id.starts_with(['0', '1', '2', '3']) {
        let found = format!("{} stands for more than 128 bits", quoted(&id));
        breaches.add(rooted, "a GlobalId must begin with 0, 1, 2 or 3", &found);
    }
}
