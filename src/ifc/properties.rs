//! Properties of every kind, read alike: single values, lists, tables and bounds, quantities, the
//! attributes of predefined sets, and the properties of materials and profiles.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::links::{Links, Read, Relationships, is_a};
use super::objects::{MEMBER_LISTS, Objects};
use super::units::ValuePlace;
use crate::model::{Instance, Model, Value};
use crate::schema::{Base, EntityId, Named, Schema, TypeId};

/// The sets that name their owner, each with that attribute.
pub(crate) const SETS_OF_RESOURCES: [(&str, &str); 2] =
    [("IfcMaterialProperties", "Material"), ("IfcProfileProperties", "ProfileDefinition")];

/// What a predefined set has from `IfcRoot`, before its own attributes.
const ROOT_ATTRIBUTES: usize = 4;

/// Every simple quantity has its value here.
const QUANTITY_VALUE: usize = 3;

/// The attributes that hold the values of each kind of property.
const FORMS: [(&str, Form, &[&str]); 5] = [
    ("IfcPropertySingleValue", Form::Plain, &["NominalValue"]),
    ("IfcPropertyEnumeratedValue", Form::Plain, &["EnumerationValues"]),
    ("IfcPropertyListValue", Form::Plain, &["ListValues"]),
    ("IfcPropertyTableValue", Form::Table, &["DefiningValues", "DefinedValues"]),
    (
        "IfcPropertyBoundedValue",
        Form::Bounded,
        &["LowerBoundValue", "UpperBoundValue", "SetPointValue"],
    ),
];

pub(crate) struct Properties<'m> {
    model: &'m Model,
    of_resources: Vec<Relationships>,
    forms: Vec<(EntityId, Form, Vec<usize>)>,
    quantity: Option<EntityId>,
    object: Option<EntityId>,
    set_definition: Option<EntityId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Property {
    /// The property or quantity; or the predefined set, of which it is an attribute.
    pub instance: Instance,
    pub position: Option<u16>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    /// One value, or a list of one type.
    Plain,
    /// Two lists, each of its own type.
    Table,
    Bounded,
    /// It holds other properties, or refers to an object.
    WithoutValue,
}

pub(crate) struct Content<'m> {
    pub form: Form,
    /// Whether any of its attributes for values is set, if only to an empty list.
    pub is_set: bool,
    pub values: SmallVec<[Datum<'m>; 1]>,
}

/// One value, with all that tells its type and its unit.
#[derive(Clone, Copy)]
pub(crate) struct Datum<'m> {
    pub value: Value<'m>,
    pub of_type: Option<TypeId>,
    pub place: ValuePlace,
}

impl<'m> Datum<'m> {
    /// What stands in an attribute, as it is: a list stays one.
    pub fn in_attribute(model: &'m Model, owner: Instance, position: usize) -> Self {
        let of_type =
            model.entity(owner).and_then(|it| declared_type(model.schema(), it, position));
        let place = ValuePlace { owner, position: position as u16, member: 0 };
        Self { value: model.attribute(owner, position), of_type, place }
    }

    /// Without the name of its type around it.
    fn unwrapped(self) -> Self {
        match self.value {
            Value::Typed(typed) => Self { value: typed.value(), of_type: typed.type_id(), ..self },
            _ => self,
        }
    }
}

fn declared_type(schema: &Schema, entity: EntityId, position: usize) -> Option<TypeId> {
    match schema.entity(entity).attributes.get(position)?.declared.base {
        Base::Named(Named::Type(id)) => Some(id),
        _ => None,
    }
}

impl<'m> Properties<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let mut forms = Vec::new();
        for (name, form, attributes) in FORMS {
            if let Some(entity) = schema.entity_named(name) {
                let positions = attributes.iter().filter_map(|name| schema.position(entity, name));
                forms.push((entity, form, positions.collect()));
            }
        }
        let of_resources = SETS_OF_RESOURCES
            .iter()
            .filter_map(|(entity, owner)| Relationships::new(schema, entity, owner));
        Self {
            model,
            of_resources: of_resources.collect(),
            forms,
            quantity: schema.entity_named("IfcPhysicalSimpleQuantity"),
            object: schema.entity_named("IfcObjectDefinition"),
            set_definition: schema.entity_named("IfcPropertySetDefinition"),
        }
    }

    /// The named sets of an object, a type, a material or a profile: its own, and no inherited one.
    pub fn sets_of(
        &self,
        objects: &Objects<'_>,
        owner: Instance,
    ) -> Read<Vec<(Cow<'m, str>, Instance)>> {
        let Read { found: mut sets, dangling } = objects.read_sets(owner);
        if !is_a(self.model, owner, self.object) {
            sets.extend(
                self.of_resources.iter().flat_map(|kind| kind.of(self.model, owner)).copied(),
            );
        }
        self.model.touch_all(&sets);
        let mut found = Vec::with_capacity(sets.len());
        for set in sets {
            found.extend(self.model.text(set, "Name").map(|name| (name, set)));
        }
        Read { found, dangling }
    }

    /// What a set holds, by name. The parts of a complex property are not among them.
    pub fn members_of(&self, set: Instance) -> Read<Vec<(Cow<'m, str>, Property)>> {
        let (model, schema) = (self.model, self.model.schema());
        let mut links = Links::new(model);
        let mut members = Vec::new();
        let Some(entity) = model.entity(set) else { return links.finish(members) };
        let mut lists = MEMBER_LISTS.into_iter().chain(["ExtendedProperties"]);
        if let Some(list) = lists.find(|list| schema.position(entity, list).is_some()) {
            let instances = links.all(set, list);
            model.touch_all(&instances);
            members.reserve_exact(instances.len());
            for instance in instances {
                let property = Property { instance, position: None };
                members.extend(self.name_of(property).map(|name| (name, property)));
            }
        } else if is_a(model, set, self.set_definition) {
            for (position, value) in model.attributes(set).enumerate().skip(ROOT_ATTRIBUTES) {
                let property = Property { instance: set, position: Some(position as u16) };
                if !matches!(value, Value::Unset) {
                    members.extend(self.name_of(property).map(|name| (name, property)));
                }
            }
        }
        links.finish(members)
    }

    pub fn name_of(&self, property: Property) -> Option<Cow<'m, str>> {
        let Some(position) = property.position else {
            return self.model.text(property.instance, "Name");
        };
        let entity = self.model.schema().entity(self.model.entity(property.instance)?);
        Some(entity.attributes.get(usize::from(position))?.name.as_str().into())
    }

    pub fn content_of(&self, property: Property) -> Content<'m> {
        let (instance, entity) = (property.instance, self.model.entity(property.instance));
        let mut content = Content { form: Form::Plain, is_set: false, values: SmallVec::new() };
        if let Some(position) = property.position {
            self.add_values(&mut content, instance, position.into());
        } else if let Some((_, form, positions)) = self.forms.iter().find(|it| Some(it.0) == entity)
        {
            content.form = *form;
            for &position in positions {
                self.add_values(&mut content, instance, position);
            }
        } else if is_a(self.model, instance, self.quantity) {
            self.add_values(&mut content, instance, QUANTITY_VALUE);
        } else {
            content.form = Form::WithoutValue;
        }
        let is_reference =
            |datum: &Datum<'_>| matches!(datum.value, Value::Instance(_) | Value::Dangling(_));
        if content.values.iter().any(is_reference) {
            content.form = Form::WithoutValue;
        }
        content
    }

    fn add_values(&self, content: &mut Content<'m>, owner: Instance, position: usize) {
        let whole = Datum::in_attribute(self.model, owner, position);
        if let Value::List(members) = whole.value {
            content.is_set = true;
            for value in members.iter() {
                content.values.push(Datum { value, ..whole }.unwrapped());
            }
            return;
        }
        let datum = whole.unwrapped();
        if !matches!(datum.value, Value::Unset) {
            content.is_set = true;
            content.values.push(datum);
        }
    }

    /// Whether a bounded value has a lower bound, and whether it has an upper one.
    pub fn bounds_of(&self, property: Property) -> (bool, bool) {
        let has = |name| !matches!(self.model.get(property.instance, name), Value::Unset);
        (has("LowerBoundValue"), has("UpperBoundValue"))
    }
}
