//! Names that must not repeat within a set, or among the sets of an object.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::model::{Instance, Model, Node};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::some_of;
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};
use crate::words::quoted;

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcPropertySet.UniquePropertyNames", FROM_IFC4),
            ("IfcPropertySet.WR32", IFC2X3),
            ("IfcComplexProperty.WR22", EVERY_RELEASE),
        ],
        demand: "the properties of a set or a complex property must have different names",
        mend: "Keep one property of each name, or rename the others.",
        check: Check::Entity(|set| repeated_names(set.nodes("HasProperties"))),
    },
    WhereRule {
        codes: &[
            ("IfcPropertySetTemplate.UniquePropertyNames", FROM_IFC4),
            ("IfcComplexPropertyTemplate.UniquePropertyNames", FROM_IFC4),
        ],
        demand: "the property templates of a template must have different names",
        mend: "Keep one template of each name, or rename the others.",
        check: Check::Entity(|template| repeated_names(template.nodes("HasPropertyTemplates"))),
    },
    WhereRule {
        codes: &[
            ("IfcElementQuantity.UniqueQuantityNames", FROM_IFC4),
            ("IfcPhysicalComplexQuantity.UniqueQuantityNames", FROM_IFC4),
        ],
        demand: "the quantities of a set or a complex quantity must have different names",
        mend: "Keep one quantity of each name, or rename the others.",
        check: Check::Entity(|set| {
            repeated_names(set.nodes("Quantities").chain(set.nodes("HasQuantities")))
        }),
    },
    WhereRule {
        codes: &[("IfcTypeObject.UniquePropertySetNames", FROM_IFC4)],
        demand: "the property sets of a type must have different names",
        mend: MERGE_THE_SETS,
        check: Check::Entity(|of_type| {
            repeated_names(of_type.nodes("HasPropertySets").filter(is_property_set))
        }),
    },
    WhereRule {
        codes: &[("IfcObject.UniquePropertySetNames", FROM_IFC4)],
        demand: DISTINCT_SETS,
        mend: MERGE_THE_SETS,
        check: Check::Model(check_sets_of_objects),
    },
];

const MERGE_THE_SETS: &str = "Merge the sets of one name into one, or rename them.";
const DISTINCT_SETS: &str = "the property sets of an object must have different names";

const DEFINITION: &str = "RelatingPropertyDefinition";

/// Any number of objects may share lists of sets. Beside its longest list, an object is checked with
/// at most so many sets from others.
const MOST_SETS_FROM_LISTS: usize = 1000;

type NamedNode<'m> = (Cow<'m, str>, Node<'m>);

/// The property sets that one relationship gives as a list.
struct SetList<'m> {
    /// By name.
    sets: Vec<NamedNode<'m>>,
    repeats: Option<String>,
}

fn is_property_set(definition: &Node) -> bool {
    definition.is("IfcPropertySet")
}

/// What has no name repeats none.
fn with_name(node: Node) -> Option<NamedNode> {
    Some((node.text("Name")?, node))
}

fn repeated_names<'m>(members: impl Iterator<Item = Node<'m>>) -> Option<String> {
    let mut named = members.filter_map(with_name).collect();
    sort_by_name(&mut named);
    repeats_in_sorted(&named)
}

/// An instance that is there twice is kept once.
fn sort_by_name(named: &mut Vec<NamedNode>) {
    named.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.instance.cmp(&b.1.instance)));
    named.dedup_by_key(|(_, node)| node.instance);
}

fn repeats_in_sorted(named: &[NamedNode]) -> Option<String> {
    let repeats = named.chunk_by(|a, b| a.0 == b.0).filter(|run| run.len() > 1).filter_map(|run| {
        let labels = some_of(run.iter().map(|(_, node)| node.label()))?;
        Some(format!("{} ({labels})", quoted(&run[0].0)))
    });
    Some(format!("it repeats {}", some_of(repeats)?))
}

fn check_sets_of_objects(model: &Model, owner: &str, breaches: &mut Breaches) {
    let lists = set_lists(model);
    breaches.check_each(model, owner, |object, breaches| check_sets_of(object, &lists, breaches));
}

/// By relationship. Most give a single set, and are not among these.
fn set_lists(model: &Model) -> FxHashMap<Instance, SetList<'_>> {
    let mut lists = FxHashMap::default();
    for relation in model.nodes_of("IfcRelDefinesByProperties") {
        if relation.value(DEFINITION).members().next().is_some() {
            let mut sets =
                relation.nodes(DEFINITION).filter(is_property_set).filter_map(with_name).collect();
            sort_by_name(&mut sets);
            lists.insert(relation.instance, SetList { repeats: repeats_in_sorted(&sets), sets });
        }
    }
    lists
}

fn check_sets_of<'m>(
    object: Node<'m>,
    lists: &FxHashMap<Instance, SetList<'m>>,
    breaches: &mut Breaches,
) {
    let (mut sets, mut own_lists) = (Vec::new(), Vec::new());
    for relation in object.inverse("IsDefinedBy") {
        match lists.get(&relation.instance) {
            Some(list) => own_lists.push(list),
            None => {
                sets.extend(relation.node(DEFINITION).filter(is_property_set).and_then(with_name))
            }
        }
    }
    if let Some(repeats) = own_lists.iter().find_map(|list| list.repeats.as_ref()) {
        return breaches.add(object, DISTINCT_SETS, repeats);
    }
    own_lists.sort_by_key(|list| list.sets.len());
    if let Some((longest, others)) = own_lists.split_last() {
        if others.iter().map(|list| list.sets.len()).sum::<usize>() > MOST_SETS_FROM_LISTS {
            return breaches.leave_unchecked(object, "it has several long lists of property sets");
        }
        sets.extend(others.iter().flat_map(|list| &list.sets).cloned());
        add_namesakes(&mut sets, longest);
    }
    sort_by_name(&mut sets);
    if let Some(repeats) = repeats_in_sorted(&sets) {
        breaches.add(object, DISTINCT_SETS, &repeats);
    }
}

/// Adds those of the list that have the name of one of the sets.
fn add_namesakes<'m>(sets: &mut Vec<NamedNode<'m>>, list: &SetList<'m>) {
    for index in 0..sets.len() {
        if let Ok(place) = list.sets.binary_search_by(|(name, _)| name.cmp(&sets[index].0)) {
            sets.push(list.sets[place].clone());
        }
    }
}
