//! Which entities of a schema a facet names, and which can have what it asks for.

use smallvec::SmallVec;

use super::constraint::Constraint;
use super::document::FacetKind;
use crate::ifc::classifications::classified_attributes;
use crate::ifc::properties::SETS_OF_RESOURCES;
use crate::ifc::wholes::{BONDS, Relation};
use crate::schema::{Base, EntityId, Named, Schema};

/// In IFC2X3, `IFCAIRTERMINAL` names an `IfcFlowTerminal` whose type is an `IfcAirTerminalType`. These
/// are the rows of buildingSMART's table: each occurrence, with the names that its types give it.
const NAMED_BY_TYPE: [(&str, &str); 11] = [
    ("IfcFurnishingElement", "Furniture SystemFurnitureElement"),
    ("IfcDistributionControlElement", "Actuator Alarm Controller FlowInstrument Sensor"),
    (
        "IfcEnergyConversionDevice",
        "AirToAirHeatRecovery Boiler Chiller Coil Condenser CooledBeam CoolingTower \
         ElectricGenerator ElectricMotor EvaporativeCooler Evaporator HeatExchanger Humidifier \
         MotorConnection Transformer TubeBundle UnitaryEquipment",
    ),
    (
        "IfcFlowController",
        "AirTerminalBox Damper ElectricTimeControl FlowMeter ProtectiveDevice SwitchingDevice Valve",
    ),
    ("IfcFlowFitting", "CableCarrierFitting DuctFitting JunctionBox PipeFitting"),
    ("IfcFlowMovingDevice", "Compressor Fan Pump"),
    ("IfcFlowSegment", "CableCarrierSegment CableSegment DuctSegment PipeSegment"),
    ("IfcFlowStorageDevice", "ElectricFlowStorageDevice Tank"),
    (
        "IfcFlowTerminal",
        "AirTerminal ElectricAppliance FireSuppressionTerminal Lamp LightFixture Outlet \
         SanitaryTerminal SpaceHeater StackTerminal WasteTerminal",
    ),
    ("IfcFlowTreatmentDevice", "DuctSilencer Filter"),
    ("IfcElementComponent", "VibrationIsolator"),
];

/// One meaning of a name. A name has several only if its occurrence is abstract.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Target {
    pub entity: EntityId,
    /// The entity that the instance's type must be of.
    pub typed_by: Option<EntityId>,
}

/// The names by which IDS knows the entities of one schema.
pub(super) struct EntityNames<'s> {
    pub schema: &'s Schema,
    /// In upper case, sorted.
    names: Vec<(String, Target)>,
}

/// What the name in an entity facet stands for. Sorted.
#[derive(Debug, Default)]
pub(super) struct Targets(Vec<Target>);

impl<'s> EntityNames<'s> {
    pub fn of(schema: &'s Schema) -> Self {
        let mut names = Vec::new();
        for entity in schema.entities() {
            let name = schema.entity(entity).name.to_ascii_uppercase();
            names.push((name, Target { entity, typed_by: None }));
        }
        if schema.release() == "IFC2X3" {
            add_names_by_type(schema, &mut names);
        }
        names.sort();
        Self { schema, names }
    }

    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(|(name, _)| name.as_str())
    }

    pub fn called(&self, name: &str) -> impl Iterator<Item = Target> {
        let start = self.names.partition_point(|(known, _)| known.as_str() < name);
        let same = self.names[start..].iter().take_while(move |(known, _)| known == name);
        same.map(|&(_, target)| target)
    }

    /// In a draft, a pattern may also be for the names as the schema spells them.
    pub fn targets(&self, name: &Constraint, is_standard: bool) -> Targets {
        let mut targets = Vec::new();
        for literal in name.literals.iter().filter(|literal| name.accepts_text(&literal.text)) {
            targets.extend(self.called(&literal.text));
        }
        if name.literals.is_empty() {
            for (known, target) in &self.names {
                let spelt = &self.schema.entity(target.entity).name;
                if name.accepts_text(known) || (!is_standard && name.accepts_text(spelt)) {
                    targets.push(*target);
                }
            }
        }
        targets.sort_unstable();
        targets.dedup();
        Targets(targets)
    }
}

fn add_names_by_type(schema: &Schema, names: &mut Vec<(String, Target)>) {
    for (occurrence, stems) in NAMED_BY_TYPE {
        let Some(occurrence) = schema.entity_named(occurrence) else { continue };
        let entities: Vec<_> = if schema.entity(occurrence).is_abstract {
            schema.subtypes(occurrence).collect()
        } else {
            vec![occurrence]
        };
        for stem in stems.split_whitespace() {
            let Some(its_type) = schema.entity_named(&format!("Ifc{stem}Type")) else { continue };
            let name = format!("IFC{}", stem.to_ascii_uppercase());
            for &entity in &entities {
                names.push((name.clone(), Target { entity, typed_by: Some(its_type) }));
            }
        }
    }
}

impl Targets {
    pub fn all(&self) -> &[Target] {
        &self.0
    }

    /// Sorted, each once.
    pub fn entities(&self) -> Vec<EntityId> {
        let mut entities: Vec<_> = self.0.iter().map(|target| target.entity).collect();
        entities.dedup();
        entities
    }

    /// Those for one entity. One that needs no type comes first.
    pub fn of(&self, entity: EntityId) -> &[Target] {
        let start = self.0.partition_point(|target| target.entity < entity);
        let length = self.0[start..].iter().take_while(|target| target.entity == entity).count();
        &self.0[start..start + length]
    }
}

/// The positions of the attributes that a facet names. A literal is taken in any case.
pub(super) fn attribute_positions(
    schema: &Schema,
    entity: EntityId,
    name: &Constraint,
) -> SmallVec<[u16; 2]> {
    let mut positions = SmallVec::new();
    for (position, attribute) in schema.entity(entity).attributes.iter().enumerate() {
        let is_named = if name.has_only_literals() {
            name.literals.iter().any(|literal| literal.text.eq_ignore_ascii_case(&attribute.name))
        } else {
            name.accepts_text(&attribute.name)
        };
        if is_named && !attribute.derived {
            positions.push(position as u16);
        }
    }
    positions
}

/// Of `entities`, those that the schema allows to have what a facet looks at.
pub(super) fn able_to_have(
    schema: &Schema,
    entities: &[EntityId],
    facet: &FacetKind,
) -> Vec<EntityId> {
    let object = schema.lookup("IfcObjectDefinition");
    let holders: Vec<Named> = match facet {
        FacetKind::Entity(_) => return entities.to_vec(),
        FacetKind::Attribute { name, .. } => {
            let mut able = entities.to_vec();
            able.retain(|&entity| !attribute_positions(schema, entity, name).is_empty());
            return able;
        }
        FacetKind::Property(_) => {
            declared_types(schema, SETS_OF_RESOURCES).into_iter().chain(object).collect()
        }
        FacetKind::Classification { .. } => declared_types(schema, classified_attributes()),
        FacetKind::Material { .. } => object.into_iter().collect(),
        FacetKind::PartOf { relation, .. } => {
            let bonds = BONDS.iter().filter(|bond| bond.is_of(*relation));
            declared_types(schema, bonds.map(|bond| (bond.entity, bond.part)))
        }
    };
    admitted(schema, entities, &holders)
}

/// Of `entities`, those that can be the whole in a relation.
pub(super) fn able_to_hold(
    schema: &Schema,
    entities: &[EntityId],
    relation: Option<Relation>,
) -> Vec<EntityId> {
    let bonds = BONDS.iter().filter(|bond| bond.is_of(relation));
    admitted(schema, entities, &declared_types(schema, bonds.map(|bond| (bond.entity, bond.whole))))
}

fn admitted(schema: &Schema, entities: &[EntityId], types: &[Named]) -> Vec<EntityId> {
    let mut admitted = entities.to_vec();
    admitted.retain(|&entity| types.iter().any(|&it| schema.is_a(Named::Entity(entity), it)));
    admitted
}

/// Of attributes, each given with its entity.
fn declared_types<'n>(
    schema: &Schema,
    attributes: impl IntoIterator<Item = (&'n str, &'n str)>,
) -> Vec<Named> {
    let mut types = Vec::new();
    for (entity, attribute) in attributes {
        if let Some(entity) = schema.entity_named(entity)
            && let Some(position) = schema.position(entity, attribute)
            && let Base::Named(named) = schema.entity(entity).attributes[position].declared.base
        {
            types.push(named);
        }
    }
    types
}

/// The entities whose instances an applicability may select, sorted. There are none if no facet of it
/// could be read.
pub(super) fn candidates<'f>(
    names: &EntityNames<'_>,
    applicability: impl Iterator<Item = &'f FacetKind> + Clone,
    is_standard: bool,
) -> Vec<EntityId> {
    let mut candidates: Option<Vec<EntityId>> = None;
    for facet in applicability.clone() {
        if let FacetKind::Entity(entity) = facet {
            let mut named = names.targets(&entity.name, is_standard).entities();
            if let Some(earlier) = candidates {
                named.retain(|entity| earlier.binary_search(entity).is_ok());
            }
            candidates = Some(named);
        }
    }
    if candidates.is_none() {
        for facet in applicability {
            let so_far = candidates.unwrap_or_else(|| names.schema.entities().collect());
            candidates = Some(able_to_have(names.schema, &so_far, facet));
        }
    }
    candidates.unwrap_or_default()
}

/// The nearest entity that all of them are, or are subtypes of.
pub(super) fn common_supertype(schema: &Schema, entities: &[EntityId]) -> Option<EntityId> {
    let mut common = *entities.first()?;
    for &entity in entities {
        while !schema.is_subtype(entity, common) {
            common = schema.entity(common).supertype?;
        }
    }
    Some(common)
}
