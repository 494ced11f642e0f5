//! People, organisations and their addresses.

use crate::model::Node;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::EVERY_RELEASE;

pub(super) const RULES: &[WhereRule] = &[WhereRule {
    codes: &[("IfcActorRole.WR1", EVERY_RELEASE)],
    demand: "a role that is USERDEFINED must have a UserDefinedRole",
    mend: "Name the role in UserDefinedRole, or choose a standard one.",
    check: Check::Entity(unnamed_role),
}];

fn unnamed_role(role: Node) -> Option<String> {
    if role.has_word("Role", "USERDEFINED") && !role.has("UserDefinedRole") {
        return Some("it has none".to_owned());
    }
    None
}
