//! Holds the sets that have a standard prefix against their definitions, for PSE001 and QTY001.
//!
//! A fault of the name or of the holders is put on the set. A fault of a property is put on the
//! property, once for each standard set that it is in: exporters share one property among many sets.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::values::{self, with_suggestion};
use crate::ifc::standard_sets::{
    Class, Holders, StandardProperty, StandardSet, StandardSets, predefined_names,
};
use crate::model::{Instance, Model, Node};
use crate::near_miss::nearest;
use crate::rules::breaches::Breaches;
use crate::rules::release::{EVERY_RELEASE, Release};
use crate::words::{counted, listed, quoted};

/// Property sets or quantity sets.
pub(super) struct Family {
    pub entity: &'static str,
    pub prefix: &'static str,
    /// The attribute that lists the members.
    members: &'static str,
    member_noun: &'static str,
    mend_of_name: &'static str,
}

pub(super) const PROPERTY_SETS: Family = Family {
    entity: "IfcPropertySet",
    prefix: "Pset_",
    members: "HasProperties",
    member_noun: "property",
    mend_of_name: "Spell the name as this release of IFC does. Give a set of your own a name that \
        does not begin with Pset.",
};

pub(super) const QUANTITY_SETS: Family = Family {
    entity: "IfcElementQuantity",
    prefix: "Qto_",
    members: "Quantities",
    member_noun: "quantity",
    mend_of_name: "Spell the name as this release of IFC does. Give a set of your own a name that \
        does not begin with Qto_.",
};

const MEND_OF_HOLDER: &str = "Take the set off the objects that it is not meant for, and use the \
    standard set of their class. Or correct their class or predefined type.";

struct Checker<'m, 'b> {
    release: Release,
    family: &'static Family,
    standard: &'static StandardSets,
    breaches: &'b mut Breaches,
    /// The members and relationships that have been judged, each with the name of the definition.
    judged: FxHashSet<(Instance, &'static str)>,
    /// The words for each unknown name, by the definition or the prefix that lacks it.
    unknown_names: FxHashMap<(&'static str, Cow<'m, str>), String>,
}

/// A standard set or complex property, as what defines members.
#[derive(Clone, Copy)]
struct Definition {
    name: &'static str,
    members: &'static [StandardProperty],
}

pub(super) fn check(
    model: &Model,
    release: Release,
    family: &'static Family,
    breaches: &mut Breaches,
) {
    let Some(standard) = StandardSets::of(release.name()) else { return };
    let mut checker = Checker {
        release,
        family,
        standard,
        breaches,
        judged: FxHashSet::default(),
        unknown_names: FxHashMap::default(),
    };
    for set in model.nodes_of(family.entity) {
        if let Some(name) = set.text("Name")
            && name.starts_with(family.prefix)
        {
            checker.check_set(set, name);
        }
    }
}

impl<'m> Checker<'m, '_> {
    fn check_set(&mut self, set: Node<'m>, name: Cow<'m, str>) {
        let Some(standard) = self.standard.named(&name) else {
            self.report_unknown_set(set, name);
            return;
        };
        self.check_holders(set, standard);
        let definition = Definition { name: standard.name, members: standard.properties() };
        for member in set.nodes(self.family.members) {
            self.check_member(member, set, definition);
        }
    }

    fn report_unknown_set(&mut self, set: Node<'m>, name: Cow<'m, str>) {
        let (prefix, release) = (self.family.prefix, self.release.name());
        let cause = format!("a set named {prefix}… must be one that {release} defines");
        let entry = self.unknown_names.entry((prefix, name));
        let found = entry.or_insert_with_key(|(_, name)| set_in_words(name, prefix, self.standard));
        self.breaches.add_with_mend(set, &cause, found, self.family.mend_of_name);
    }

    fn check_holders(&mut self, set: Node<'m>, standard: &'static StandardSet) {
        let mut holders: Vec<_> = set.used_in("IfcTypeObject", "HasPropertySets").collect();
        for relation in set.used_in("IfcRelDefinesByProperties", "RelatingPropertyDefinition") {
            // From IFC4 on, one relationship may give many sets to many objects.
            let has_one_set = relation.node("RelatingPropertyDefinition").is_some();
            if has_one_set || self.judged.insert((relation.instance, standard.name)) {
                holders.extend(relation.nodes("RelatedObjects"));
            }
        }
        holders.retain(|&holder| !standard.applies_to(holder));
        let Some(&first) = holders.first() else { return };
        let cause = format!("{} must be on {}", standard.name, holders_in_words(standard));
        let mut found = format!("it is on {}", holder_in_words(first, standard));
        if holders.len() > 1 {
            let others = counted(holders.len() - 1, "other object");
            found += &format!(", and on {others} that it is not meant for");
        }
        self.breaches.add_with_mend(set, &cause, &found, MEND_OF_HOLDER);
    }

    /// `owner` is the set or the complex property that lists it.
    fn check_member(&mut self, member: Node<'m>, owner: Node<'m>, definition: Definition) {
        if !self.judged.insert((member.instance, definition.name)) {
            return;
        }
        let Some(name) = member.text("Name") else { return };
        let mut forms = definition.members.iter().filter(|form| form.name == name);
        let Some(intended) = forms.clone().next() else {
            let (noun, set) = (self.family.member_noun, definition.name);
            let cause = format!("a {noun} of {set} must have one of its standard names");
            let known = definition.members.iter().map(|form| form.name);
            let entry = self.unknown_names.entry((set, name));
            let name = entry.or_insert_with_key(|(_, name)| with_suggestion(name, known));
            self.breaches.add(member, &cause, &format!("it is named {name}, and is in {owner}"));
            return;
        };
        let Some(form) = forms.find(|form| member.is(form.entity)) else {
            let cause = format!("{}.{name} must be an {}", definition.name, intended.entity);
            let found = format!("it is an {}, in {owner}", member.entity_name());
            self.breaches.add(member, &cause, &found);
            return;
        };
        if let Some(misfit) = values::misfit(member, form) {
            let cause = format!("{}.{name} must {}", definition.name, misfit.demand);
            self.breaches.add(member, &cause, &format!("{}, in {owner}", misfit.found));
        }
        if !form.members.is_empty() {
            let definition = Definition { name: form.name, members: &form.members };
            for part in member.nodes("HasProperties") {
                self.check_member(part, member, definition);
            }
        }
    }
}

fn set_in_words(name: &str, prefix: &str, standard: &StandardSets) -> String {
    let words = format!("it is named {}", quoted(name));
    for release in EVERY_RELEASE.iter().rev() {
        if StandardSets::of(release.name()).is_some_and(|sets| sets.named(name).is_some()) {
            return format!("{words}, which is a set of {}", release.name());
        }
    }
    // With their common prefix, any two short names would be close.
    let stems = standard.names().filter_map(|name| name.strip_prefix(prefix));
    match nearest(name.trim_start_matches(prefix), stems) {
        Some(meant) => format!("{words}, which is close to {prefix}{meant}"),
        None => words,
    }
}

fn holders_in_words(standard: &StandardSet) -> String {
    let mut classes = Vec::new();
    for class in standard.classes() {
        // The type of a class goes without saying.
        let stem = class.entity.strip_suffix("Type");
        if !standard.classes().any(|other| Some(other.entity) == stem) {
            classes.push(class_in_words(class));
        }
    }
    let classes = listed(&classes, "or", 6);
    match standard.holders {
        Holders::Any => format!("an {classes}"),
        Holders::Occurrences => format!("an {classes}, and not on a type"),
        Holders::OccurrencesAndHistories => format!("an {classes}, or an IfcPerformanceHistory"),
    }
}

fn class_in_words(class: Class) -> String {
    match class.predefined_type {
        Some(item) => format!("{} with the predefined type {item}", class.entity),
        None => class.entity.to_owned(),
    }
}

/// With its predefined type, if that is all that is wrong.
fn holder_in_words(holder: Node, standard: &StandardSet) -> String {
    if standard.classes_for(holder.model.schema(), holder.entity).next().is_none() {
        return holder.to_string();
    }
    match predefined_names(holder).last() {
        Some(name) => format!("{holder}, whose predefined type is {}", quoted(name)),
        None => format!("{holder}, which has no predefined type"),
    }
}
