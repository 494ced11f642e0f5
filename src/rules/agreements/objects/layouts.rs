//! A door's operation and a window's partitioning, which follow the same two rules.

use crate::ifc::objects::type_of;
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::words::quoted;

pub(super) struct Layout {
    pub noun: &'static str,
    pub occurrence: &'static str,
    pub its_type: &'static str,
    /// The attribute that holds an item of the enumeration.
    pub item: &'static str,
    /// The attribute that names a layout which the enumeration lacks.
    pub own_name: &'static str,
}

impl Layout {
    pub fn check(&self, model: &Model, breaches: &mut Breaches) {
        breaches.check_each(model, self.its_type, |its_type, breaches| {
            self.check_own_name(its_type, breaches);
        });
        breaches.check_each(model, self.occurrence, |occurrence, breaches| {
            match type_of(occurrence) {
                Some(its_type) => self.check_typed(occurrence, its_type, breaches),
                None => self.check_own_name(occurrence, breaches),
            }
        });
    }

    fn check_own_name(&self, node: Node, breaches: &mut Breaches) {
        if let Some(name) = node.text(self.own_name)
            && !node.has_word(self.item, "USERDEFINED")
        {
            let cause = format!("with a {}, the {} must be USERDEFINED", self.own_name, self.item);
            let item = node.word(self.item).unwrap_or("unset".into());
            breaches.add(node, &cause, &format!("it is {item}, beside {}", quoted(&name)));
        }
    }

    fn check_typed(&self, occurrence: Node, its_type: Node, breaches: &mut Breaches) {
        if its_type.is(self.its_type)
            && let Some(item) = occurrence.word(self.item)
        {
            let cause = format!("a {} that has a type must leave {} unset", self.noun, self.item);
            let of_type = its_type.word(self.item).unwrap_or("none".into());
            let found = format!("it has {item}, and its {its_type} has {of_type}");
            let mend = "Unset the attribute on the occurrence, and state it on the type alone.";
            breaches.add_with_mend(occurrence, &cause, &found, mend);
        }
    }
}
