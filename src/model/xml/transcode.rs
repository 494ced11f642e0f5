//! Writes each instance of an ifcXML file as a STEP record.

use std::fmt::Write;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::Numbering;
use super::tree::{Element, Marks, Tree, is_data, local_name};
use super::value::{Shape, type_name};
use crate::model::fault::excerpt;
use crate::model::{FaultKind, Instance};
use crate::schema::{EntityId, Inverse, Schema};

/// A fault at an offset in the XML.
pub(super) struct XmlFault {
    pub(super) kind: FaultKind,
    pub(super) at: usize,
    pub(super) instance: Option<Instance>,
    pub(super) message: String,
}

struct Record<'t> {
    number: u64,
    name: &'t str,
    entity: Option<EntityId>,
    /// Its share of `Transcoder::values`.
    values: Range<usize>,
}

/// An instance that holds a relationship in an inverse attribute, and so belongs in it.
struct Holder<'t> {
    number: u64,
    inverse: &'t Inverse,
    at: usize,
}

pub(super) struct Transcoder<'t> {
    pub(super) schema: &'t Schema,
    pub(super) numbering: Numbering<'t>,
    /// The elements known to be instances and not yet written, with their numbers and entities.
    waiting: FxHashMap<usize, (u64, &'t str)>,
    records: Vec<Record<'t>>,
    /// The offset in the XML of each record.
    pub(super) offsets: Vec<usize>,
    /// The attribute values of all records, end to end, and where each ends.
    text: String,
    values: Vec<usize>,
    /// By the number of the relationship.
    holders: FxHashMap<u64, Vec<Holder<'t>>>,
    pub(super) faults: Vec<XmlFault>,
}

impl<'t> Transcoder<'t> {
    pub(super) fn new(tree: &'t Tree, schema: &'t Schema) -> Self {
        Self {
            schema,
            numbering: Numbering::new(tree),
            waiting: FxHashMap::default(),
            records: Vec::new(),
            offsets: Vec::new(),
            text: String::new(),
            values: vec![0],
            holders: FxHashMap::default(),
            faults: Vec::new(),
        }
    }

    /// The data section for the instances in `top_level` and all within them.
    pub(super) fn run(&mut self, tree: &'t Tree, top_level: Vec<Element<'t>>) -> String {
        for element in top_level {
            self.reference(element, element.marks(), None);
        }
        // A parent comes before its children, and has found them to be instances by their turn.
        for element in tree.elements() {
            if let Some((number, name)) = self.waiting.remove(&element.index) {
                self.instance(element, number, name);
            }
        }
        self.assemble()
    }

    /// The number of the instance that an element is or refers to. One that names no entity is of
    /// the `implied` one.
    pub(super) fn reference(
        &mut self,
        element: Element<'t>,
        marks: Marks<'t>,
        implied: Option<EntityId>,
    ) -> u64 {
        if marks.reference.is_some() {
            return self.numbering.number(marks.reference);
        }
        let name = match implied {
            Some(entity) if marks.declared_type.is_none() => &self.schema.entity(entity).name,
            _ => type_name(element, marks),
        };
        let number = self.numbering.number(marks.id);
        self.waiting.insert(element.index, (number, name));
        number
    }

    /// Notes a fault of the instance that is being written.
    pub(super) fn fault(&mut self, kind: FaultKind, element: Element, message: String) {
        let instance = Some(Instance::from_index(self.records.len()));
        self.faults.push(XmlFault { kind, at: element.offset(), instance, message });
    }

    fn instance(&mut self, element: Element<'t>, number: u64, name: &'t str) {
        let entity = self.schema.entity_named(name);
        let first = self.values.len();
        match entity {
            Some(entity) => self.attributes(element, number, entity),
            None => element.children().for_each(|child| self.salvage(child)),
        }
        self.records.push(Record { number, name, entity, values: first..self.values.len() });
        self.offsets.push(element.offset());
    }

    /// Finds the instances in an attribute that cannot be read, as others may refer to them.
    fn salvage(&mut self, attribute: Element<'t>) {
        let marks = attribute.marks();
        if marks.declared_type.is_some() {
            self.reference(attribute, marks, None);
            return;
        }
        for child in attribute.children() {
            if self.schema.entity_named(child.name()).is_some() {
                self.reference(child, child.marks(), None);
            }
        }
    }

    fn attributes(&mut self, element: Element<'t>, number: u64, entity: EntityId) {
        let schema = self.schema;
        let attributes = &schema.entity(entity).attributes;
        let mut given = vec![(None, Vec::new()); attributes.len()];
        for (name, text) in element.attributes().filter(|(name, _)| is_data(name)) {
            match schema.position(entity, local_name(name)) {
                Some(position) => given[position].0 = Some(text),
                None => self.unknown_attribute(element, entity, name),
            }
        }
        for child in element.children() {
            if let Some(position) = schema.position(entity, child.name()) {
                given[position].1.push(child);
            } else if let Some(inverse) = schema.inverse(entity, child.name()) {
                for relationship in self.instances_in(child, inverse.source) {
                    let holder = Holder { number, inverse, at: child.offset() };
                    self.holders.entry(relationship).or_default().push(holder);
                }
            } else {
                self.unknown_attribute(child, entity, child.name());
                self.salvage(child);
            }
        }
        for (attribute, (text, children)) in attributes.iter().zip(given) {
            let shape = Shape::of(schema, &attribute.declared);
            let value = match text {
                _ if attribute.derived => {
                    children.into_iter().for_each(|child| self.salvage(child));
                    "*".to_owned()
                }
                Some(text) if children.is_empty() => self.value_in_text(element, &text, &shape),
                _ => self.value_in_elements(&children, &shape, 0),
            };
            self.text.push_str(&value);
            self.values.push(self.text.len());
        }
    }

    fn unknown_attribute(&mut self, element: Element, entity: EntityId, name: &str) {
        let entity = self.schema.entity(entity);
        if !entity.derived.iter().any(|derived| derived.eq_ignore_ascii_case(name)) {
            let (name, schema) = (excerpt(name.as_bytes()), self.schema.name());
            let message = format!("{} has no attribute {name} in {schema}", entity.name);
            self.fault(FaultKind::UnknownAttribute, element, message);
        }
    }

    /// Joins the records, putting each holder into its relationship.
    fn assemble(&mut self) -> String {
        let mut step = String::with_capacity(self.text.len() + 40 * self.records.len());
        step.push_str("DATA;\n");
        for (index, record) in self.records.iter().enumerate() {
            let mut holders = self.holders.remove(&record.number).unwrap_or_default();
            let is_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
            let name = record.name.replace(|c| !is_name(c), "_");
            let name = match record.entity {
                Some(_) => name.to_ascii_uppercase(),
                // It must read as a name, and not as `nan` or a number.
                None if name.len() > 8 && name.starts_with(char::is_alphabetic) => name,
                None if name.starts_with("Ifc") => name,
                None => format!("_{name}"),
            };
            write!(step, "#{}={name}(", record.number).expect("writing to a string");
            for (position, at) in record.values.clone().enumerate() {
                let value = &self.text[self.values[at - 1]..self.values[at]];
                step.push_str(if position == 0 { "" } else { "," });
                match record.entity.filter(|_| !holders.is_empty()) {
                    Some(entity) => {
                        step.push_str(&joined(self.schema, entity, position, value, &mut holders))
                    }
                    None => step.push_str(value),
                }
            }
            step.push_str(");\n");
            let instance = Some(Instance::from_index(index));
            self.faults.extend(holders.iter().filter(|_| record.entity.is_some()).map(|holder| {
                let message =
                    format!("{} holds it, but it has no place for the holder", holder.inverse.name);
                XmlFault { kind: FaultKind::UnreadableValue, at: holder.at, instance, message }
            }));
        }
        let mut dangling: Vec<Holder> = self.holders.drain().flat_map(|entry| entry.1).collect();
        dangling.sort_by_key(|holder| holder.at);
        self.faults.extend(dangling.iter().map(|holder| {
            let message =
                format!("{} refers to an id that is not in the file", holder.inverse.name);
            XmlFault { kind: FaultKind::DanglingReference, at: holder.at, instance: None, message }
        }));
        step + "ENDSEC;\nEND-ISO-10303-21;\n"
    }
}

/// An attribute's value with the holders that belong in it, which are taken out of `holders`.
fn joined(
    schema: &Schema,
    entity: EntityId,
    position: usize,
    value: &str,
    holders: &mut Vec<Holder>,
) -> String {
    let attribute = &schema.entity(entity).attributes[position];
    let mut present: FxHashSet<u64> = value
        .split(['(', ',', ')'])
        .filter_map(|word| word.strip_prefix('#')?.parse().ok())
        .collect();
    let mut value = value.to_owned();
    holders.retain(|Holder { number, inverse, .. }| {
        let through = &schema.entity(inverse.source).attributes[inverse.position];
        if !schema.is_subtype(entity, inverse.source) || through.name != attribute.name {
            return true;
        }
        if present.contains(number) {
            return false;
        }
        match (attribute.declared.aggregates.len(), value.as_str()) {
            (0, "$") => value = format!("#{number}"),
            (1, "$" | "()") => value = format!("(#{number})"),
            (1, _) if value.ends_with(')') => {
                value.insert_str(value.len() - 1, &format!(",#{number}"))
            }
            _ => return true,
        }
        !present.insert(*number)
    });
    value
}
