//! The derived attributes that a rule of a view can read by name.
//!
//! These are all whose value is a number, a truth value or an instance of the model. The others are
//! lists, or instances that no file holds, such as the `Dimensions` of an SI unit.

use super::dimension::Dimension;
use super::geometry::{EdgeEnd, length, scale, vertex};
use super::tables;
use crate::model::{Node, Value};
use crate::schema::{EntityId, Named, Schema};

struct Definition {
    /// It or some of its subtypes derive the attribute, depending on the release.
    owner: &'static str,
    name: &'static str,
    type_name: &'static str,
    work_out: fn(Node) -> Option<Value<'static>>,
}

const fn derived(
    owner: &'static str,
    name: &'static str,
    type_name: &'static str,
    work_out: fn(Node) -> Option<Value<'static>>,
) -> Definition {
    Definition { owner, name, type_name, work_out }
}

const DEFINITIONS: &[Definition] = &[
    derived("IfcRepresentationItem", "Dim", "IfcDimensionCount", |item| {
        integer(Dimension::of(item).known()?)
    }),
    derived("IfcCartesianTransformationOperator", "Scl", "IfcReal", |operator| {
        scale(operator, "Scale").map(Value::Real)
    }),
    derived("IfcCartesianTransformationOperator", "Scl2", "IfcReal", |operator| {
        scale(operator, "Scale2").map(Value::Real)
    }),
    derived("IfcCartesianTransformationOperator", "Scl3", "IfcReal", |operator| {
        scale(operator, "Scale3").map(Value::Real)
    }),
    derived("IfcCompositeCurve", "NSegments", "IfcInteger", |curve| size(curve, "Segments")),
    derived("IfcCompositeCurve", "ClosedCurve", "IfcLogical", is_closed),
    derived("IfcBSplineCurve", "UpperIndexOnControlPoints", "IfcInteger", |curve| {
        last_index(curve.value("ControlPointsList"))
    }),
    derived("IfcBSplineCurve", "UpperIndexOnKnots", "IfcInteger", |curve| size(curve, "Knots")),
    derived("IfcBSplineSurface", "UUpper", "IfcInteger", |surface| {
        last_index(surface.value("ControlPointsList"))
    }),
    derived("IfcBSplineSurface", "VUpper", "IfcInteger", |surface| {
        last_index(surface.value("ControlPointsList").members().next()?)
    }),
    derived("IfcBSplineSurface", "KnotUUpper", "IfcInteger", |surface| size(surface, "UKnots")),
    derived("IfcBSplineSurface", "KnotVUpper", "IfcInteger", |surface| size(surface, "VKnots")),
    derived("IfcEdgeLoop", "Ne", "IfcInteger", |edge_loop| size(edge_loop, "EdgeList")),
    derived("IfcOrientedEdge", "EdgeStart", "IfcVertex", |edge| {
        Some(Value::Instance(vertex(edge, EdgeEnd::Start)?.instance))
    }),
    derived("IfcOrientedEdge", "EdgeEnd", "IfcVertex", |edge| {
        Some(Value::Instance(vertex(edge, EdgeEnd::End)?.instance))
    }),
    derived("IfcTriangulatedFaceSet", "NumberOfTriangles", "IfcInteger", |faces| {
        size(faces, "CoordIndex")
    }),
    derived("IfcMaterialLayerSet", "TotalThickness", "IfcLengthMeasure", total_thickness),
    derived("IfcTable", "NumberOfCellsInRow", "IfcInteger", |table| {
        integer(tables::cells_in_row(table)?)
    }),
    derived("IfcTable", "NumberOfHeadings", "IfcInteger", |table| {
        integer(tables::headings(with_all_rows(table)?)?)
    }),
    derived("IfcTable", "NumberOfDataRows", "IfcInteger", |table| {
        integer(tables::data_rows(with_all_rows(table)?)?)
    }),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct DerivedAttribute(usize);

impl DerivedAttribute {
    /// For a name, in any case, that the schema derives on this entity. `None` if it is not worked out.
    pub fn find(schema: &Schema, entity: EntityId, name: &str) -> Option<Self> {
        let is_wanted = |definition: &Definition| {
            definition.name.eq_ignore_ascii_case(name)
                && schema.lookup(definition.type_name).is_some()
                && schema
                    .entity_named(definition.owner)
                    .is_some_and(|owner| schema.is_subtype(entity, owner))
        };
        DEFINITIONS.iter().position(is_wanted).map(Self)
    }

    /// A small number that no other derived attribute has.
    pub fn index(self) -> usize {
        self.0
    }

    pub fn value_type(self, schema: &Schema) -> Option<Named> {
        schema.lookup(DEFINITIONS[self.0].type_name)
    }

    /// `None` if something that it is worked out from is unset, missing or defined in a circle.
    pub fn value(self, owner: Node) -> Option<Value<'static>> {
        (DEFINITIONS[self.0].work_out)(owner)
    }
}

fn integer(count: usize) -> Option<Value<'static>> {
    i64::try_from(count).ok().map(Value::Integer)
}

fn size(owner: Node, attribute: &str) -> Option<Value<'static>> {
    integer(length(owner.value(attribute))?)
}

/// Counting from 0.
fn last_index(list: Value) -> Option<Value<'static>> {
    integer(length(list)?.checked_sub(1)?)
}

fn is_closed(curve: Node) -> Option<Value<'static>> {
    let last = curve.follow(curve.value("Segments").members().last()?)?;
    Some(Value::Enumeration(if last.word("Transition")? == "DISCONTINUOUS" { "F" } else { "T" }))
}

fn total_thickness(set: Node) -> Option<Value<'static>> {
    let mut total = None;
    for layer in set.value("MaterialLayers").members() {
        *total.get_or_insert(0.0) += set.follow(layer)?.real("LayerThickness")?;
    }
    // To 15 digits, so that layers of 0.1 and 0.2 make 0.3 and not the real after it.
    format!("{:.14e}", total?).parse().ok().map(Value::Real)
}

/// `None` if a row is missing from the file, since that might be of either kind.
fn with_all_rows(table: Node) -> Option<Node> {
    table.value("Rows").members().all(|row| table.follow(row).is_some()).then_some(table)
}
