//! What an object is a part of, by each kind of relationship.

use super::links::{Instances, Links, Read, Relationships};
use crate::model::{Instance, Model};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Relation {
    Containment,
    Aggregation,
    Nesting,
    /// An opening is a part of what it voids, and what fills it is a part of the opening.
    Opening,
    Grouping,
}

/// A relationship, with its attributes for the part and for the whole.
pub(crate) struct Bond {
    pub relation: Relation,
    pub entity: &'static str,
    pub part: &'static str,
    pub whole: &'static str,
}

const fn bond(
    relation: Relation,
    entity: &'static str,
    part: &'static str,
    whole: &'static str,
) -> Bond {
    Bond { relation, entity, part, whole }
}

#[rustfmt::skip]
pub(crate) static BONDS: [Bond; 6] = [
    bond(Relation::Containment, "IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"),
    bond(Relation::Aggregation, "IfcRelAggregates", "RelatedObjects", "RelatingObject"),
    bond(Relation::Nesting, "IfcRelNests", "RelatedObjects", "RelatingObject"),
    bond(Relation::Opening, "IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement"),
    bond(Relation::Opening, "IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement"),
    bond(Relation::Grouping, "IfcRelAssignsToGroup", "RelatedObjects", "RelatingGroup"),
];

impl Bond {
    /// `None` stands for any relation.
    pub fn is_of(&self, relation: Option<Relation>) -> bool {
        relation.is_none_or(|relation| relation == self.relation)
    }
}

pub(crate) struct Wholes<'m> {
    model: &'m Model,
    by_part: Vec<(&'static Bond, Relationships)>,
    aggregations_by_whole: Option<Relationships>,
}

impl<'m> Wholes<'m> {
    pub fn new(model: &'m Model) -> Self {
        let schema = model.schema();
        let mut by_part = Vec::new();
        for bond in &BONDS {
            if let Some(relationships) = Relationships::new(schema, bond.entity, bond.part) {
                by_part.push((bond, relationships));
            }
        }
        let aggregations_by_whole =
            Relationships::new(schema, "IfcRelAggregates", "RelatingObject");
        Self { model, by_part, aggregations_by_whole }
    }

    /// Those one step above it, by one relation or by any.
    pub fn of(&self, part: Instance, relation: Option<Relation>) -> Read<Instances> {
        let mut links = Links::new(self.model);
        let mut wholes = Instances::new();
        for (bond, relationships) in self.by_part.iter().filter(|(bond, _)| bond.is_of(relation)) {
            for &relationship in relationships.of(self.model, part) {
                wholes.extend(links.one(relationship, bond.whole));
            }
        }
        links.finish(wholes)
    }

    pub fn has_parts(&self, whole: Instance) -> bool {
        self.aggregations_by_whole.as_ref().is_some_and(|all| !all.of(self.model, whole).is_empty())
    }
}
