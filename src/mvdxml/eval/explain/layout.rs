//! The *layout* of an object: the kinds and names of its sets and their properties, and of those
//! of its type, in order, without any value.
//!
//! An exporter writes the same few layouts for thousands of elements. Each is numbered here, by
//! comparing it in full, so that equal numbers are a fact and not a likelihood.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::ifc::objects::{MEMBER_LISTS, Objects};
use crate::model::{Instance, Model, Value};
use crate::schema::EntityId;

/// An object with more sets, or a set with more properties, has no layout.
const MOST_SETS: usize = 64;
const MOST_MEMBERS: usize = 256;

const MOST_BYTES: usize = 1 << 20;
const MOST_INSTANCES: usize = 1 << 13;

pub(super) type LayoutId = u32;

/// Ends a name, or stands for the lack of one, or ends a list. None of them occurs in UTF-8.
const END_OF_NAME: u8 = 0xff;
const NO_NAME: u8 = 0xfe;
const END_OF_LIST: [u8; 4] = [0xfd; 4];

/// Where an entity has the attributes that make up a layout.
#[derive(Clone, Copy)]
struct Positions {
    name: Option<usize>,
    members: Option<usize>,
    sets: Option<usize>,
    object_type: Option<usize>,
    /// Whether its values may be lists, whose lengths decide how many rows it gives.
    has_lists: bool,
}

/// The layout of a type, and its sets.
type TypeLayout = Option<(LayoutId, Rc<[Instance]>)>;

pub(super) struct Layouts<'a> {
    model: &'a Model,
    objects: &'a Objects<'a>,
    /// By entity.
    positions: Vec<Option<Positions>>,
    ids: FxHashMap<Box<[u8]>, LayoutId>,
    bytes: usize,
    of_sets: FxHashMap<Instance, Option<LayoutId>>,
    of_types: FxHashMap<Instance, TypeLayout>,
    /// The layouts being written, the innermost last.
    draft: Vec<u8>,
    /// The sets and types of the object that was read last, in order.
    pub holders: Vec<Instance>,
}

impl<'a> Layouts<'a> {
    pub fn new(model: &'a Model, objects: &'a Objects<'a>) -> Self {
        Self {
            model,
            objects,
            positions: Vec::new(),
            ids: FxHashMap::default(),
            bytes: 0,
            of_sets: FxHashMap::default(),
            of_types: FxHashMap::default(),
            draft: Vec::new(),
            holders: Vec::new(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.bytes > MOST_BYTES
    }

    /// `None` for an object that is too large or too odd.
    pub fn of_object(&mut self, object: Instance) -> Option<LayoutId> {
        if self.of_sets.len() + self.of_types.len() > MOST_INSTANCES {
            self.of_sets.clear();
            self.of_types.clear();
        }
        self.draft.clear();
        self.holders.clear();
        self.add_holder(object)?;
        for relationship in self.objects.defining(object).take(MOST_SETS) {
            self.model.touch(relationship);
        }
        for relationship in self.objects.defining(object) {
            if let Some(position) = self.add_holder(relationship)?.object_type {
                self.add_type(self.model.attribute(relationship, position).instance()?)?;
            }
        }
        // What is there twice is spoken of once, so it does not read as two alike do.
        let mut holders = self.holders.iter().enumerate();
        if holders.any(|(index, holder)| self.holders[..index].contains(holder)) {
            return None;
        }
        Some(self.number(0))
    }

    /// Adds an object, a type or a relationship with its sets.
    fn add_holder(&mut self, holder: Instance) -> Option<Positions> {
        let positions = self.add_entity(holder)?;
        match positions.sets.map_or(Value::Unset, |at| self.model.attribute(holder, at)) {
            Value::Unset => {}
            Value::Instance(set) => self.add_set(set)?,
            Value::List(sets) => {
                for set in sets.iter() {
                    self.add_set(set.instance()?)?;
                }
            }
            _ => return None,
        }
        self.draft.extend(END_OF_LIST);
        Some(positions)
    }

    fn add_type(&mut self, object_type: Instance) -> Option<()> {
        self.holders.push(object_type);
        let id = match self.of_types.get(&object_type) {
            Some(known) => {
                let (id, sets) = known.as_ref()?;
                self.holders.extend_from_slice(sets);
                *id
            }
            None => {
                let (start, first_set) = (self.draft.len(), self.holders.len());
                self.add_holder(object_type)?;
                let id = self.number(start);
                self.of_types.insert(object_type, Some((id, self.holders[first_set..].into())));
                id
            }
        };
        self.draft.extend(id.to_le_bytes());
        // A relationship that gives a type its sets is seen by some rules, and is no part of this.
        let is_plain = self.objects.defining(object_type).next().is_none();
        if is_plain && self.holders.len() <= MOST_SETS { Some(()) } else { None }
    }

    fn add_set(&mut self, set: Instance) -> Option<()> {
        if self.holders.len() >= MOST_SETS {
            return None;
        }
        self.holders.push(set);
        let id = match self.of_sets.get(&set) {
            Some(&known) => known,
            None => {
                let (start, mut room) = (self.draft.len(), MOST_MEMBERS);
                let id = self.add_named(set, &mut room).map(|()| self.number(start));
                self.of_sets.insert(set, id);
                id
            }
        };
        self.draft.extend(id?.to_le_bytes());
        Some(())
    }

    /// Adds a set or a property with all that it holds.
    fn add_named(&mut self, instance: Instance, room: &mut usize) -> Option<()> {
        *room = room.checked_sub(1)?;
        let (model, positions) = (self.model, self.add_entity(instance)?);
        match model.attribute(instance, positions.name?) {
            Value::Text(name) => {
                self.draft.extend_from_slice(name.decode().as_bytes());
                self.draft.push(END_OF_NAME);
            }
            Value::Unset => self.draft.push(NO_NAME),
            _ => return None,
        }
        if let Some(position) = positions.members {
            let Value::List(members) = model.attribute(instance, position) else { return None };
            // All are touched before one is read, so that their cache misses overlap.
            let members = members.iter().take(MOST_MEMBERS).map(Value::instance);
            let members: SmallVec<[Instance; 16]> = members.collect::<Option<_>>()?;
            for &member in &members {
                model.touch(member);
            }
            for member in members {
                self.add_named(member, room)?;
            }
            self.draft.extend(END_OF_LIST);
        } else if positions.has_lists {
            for attribute in model.attributes(instance) {
                let length = match attribute {
                    Value::List(values) => values.iter().take(MOST_MEMBERS).count(),
                    _ => 0,
                };
                self.draft.push(u8::try_from(length).ok().filter(|&length| length < 0x80)?);
            }
            self.draft.extend(END_OF_LIST);
        }
        Some(())
    }

    fn add_entity(&mut self, instance: Instance) -> Option<Positions> {
        let entity = self.model.entity(instance)?;
        self.draft.extend((entity.index() as u32).to_le_bytes());
        match self.positions.get(entity.index()) {
            Some(&Some(known)) => Some(known),
            _ => Some(self.find_positions(entity)),
        }
    }

    fn find_positions(&mut self, entity: EntityId) -> Positions {
        let schema = self.model.schema();
        let positions = Positions {
            name: schema.position(entity, "Name"),
            members: MEMBER_LISTS.iter().find_map(|list| schema.position(entity, list)),
            sets: (schema.position(entity, "HasPropertySets"))
                .or(schema.position(entity, "RelatingPropertyDefinition")),
            object_type: schema.position(entity, "RelatingType"),
            has_lists: schema.entity(entity).attributes.iter().any(|a| a.name.ends_with("Values")),
        };
        self.positions.resize(self.positions.len().max(entity.index() + 1), None);
        self.positions[entity.index()] = Some(positions);
        positions
    }

    /// Takes the layout that begins at `start` off the draft.
    fn number(&mut self, start: usize) -> LayoutId {
        let layout = &self.draft[start..];
        let id = match self.ids.get(layout) {
            Some(&known) => known,
            None => {
                let id = self.ids.len() as LayoutId;
                self.bytes += layout.len() + size_of::<(Box<[u8]>, LayoutId)>();
                self.ids.insert(layout.into(), id);
                id
            }
        };
        self.draft.truncate(start);
        id
    }
}
