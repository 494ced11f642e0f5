//! Representations, their maps and their layers.

use super::checks::{faulty_members, used_once};
use super::representation_types::{unfit_shape_items, unfit_topology_items};
use crate::model::Node;
use crate::rules::express::checks::{lacks, members_other_than, other_than};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("IfcProductDefinitionShape.OnlyShapeModel", FROM_IFC4),
            ("IfcProductDefinitionShape.WR11", IFC2X3),
        ],
        demand: "the shape of a product must hold only shape and topology representations",
        mend: "Take the others out. Styles belong on the items, or in an IfcMaterialDefinitionRepresentation.",
        check: Check::Entity(|shape| {
            members_other_than(shape, "Representations", &["IfcShapeModel"])
        }),
    },
    WhereRule {
        codes: &[
            ("IfcMaterialDefinitionRepresentation.OnlyStyledRepresentations", FROM_IFC4),
            ("IfcMaterialDefinitionRepresentation.WR11", IFC2X3),
        ],
        demand: "the representation of a material must hold only styled representations",
        mend: "Put the material's styles into an IfcStyledRepresentation.",
        check: Check::Entity(|material| {
            members_other_than(material, "Representations", &["IfcStyledRepresentation"])
        }),
    },
    WhereRule {
        codes: &[("IfcRepresentationMap.ApplicableMappedRepr", FROM_IFC4)],
        demand: "the MappedRepresentation of a map must be a shape or topology representation",
        mend: "Map an IfcShapeRepresentation or an IfcTopologyRepresentation.",
        check: Check::Entity(|map| other_than(map, "MappedRepresentation", &["IfcShapeModel"])),
    },
    WhereRule {
        codes: &[("IfcShapeModel.WR11", EVERY_RELEASE)],
        demand: "a representation must belong to exactly one product shape, representation map or shape aspect",
        mend: "Remove a representation that nothing uses. To share one, keep it in an IfcRepresentationMap alone, and refer to that with mapped items.",
        check: Check::Entity(|representation| {
            used_once(
                representation,
                ["OfProductRepresentation", "RepresentationMap", "OfShapeAspect"],
            )
        }),
    },
    WhereRule {
        codes: &[
            ("IfcShapeRepresentation.CorrectContext", FROM_IFC4),
            ("IfcShapeRepresentation.WR21", IFC2X3),
        ],
        demand: "the ContextOfItems of a shape representation must be a geometric context",
        mend: "Refer to the project's IfcGeometricRepresentationContext, or to one of its sub-contexts.",
        check: Check::Entity(|representation| {
            other_than(representation, "ContextOfItems", &["IfcGeometricRepresentationContext"])
        }),
    },
    WhereRule {
        codes: &[
            ("IfcShapeRepresentation.NoTopologicalItem", FROM_IFC4),
            ("IfcShapeRepresentation.WR22", IFC2X3),
        ],
        demand: "a shape representation must hold no topology other than vertex points, edge curves and face surfaces",
        mend: "Wrap shells and faces in a B-rep or a surface model, or use an IfcTopologyRepresentation.",
        check: Check::Entity(|representation| {
            faulty_members(representation, "Items", is_bare_topology)
        }),
    },
    WhereRule {
        codes: &[
            ("IfcShapeRepresentation.HasRepresentationType", FROM_IFC4),
            ("IfcShapeRepresentation.WR23", IFC2X3),
            ("IfcTopologyRepresentation.WR22", EVERY_RELEASE),
        ],
        demand: "a representation must have a RepresentationType",
        mend: "Name the kind of its items, such as 'SweptSolid' for a shape or 'Edge' for topology.",
        check: Check::Entity(|representation| lacks(representation, "RepresentationType")),
    },
    WhereRule {
        codes: &[("IfcShapeRepresentation.HasRepresentationIdentifier", FROM_IFC4)],
        demand: "a shape representation must have a RepresentationIdentifier",
        mend: "Name what it shows, such as 'Body', 'Axis' or 'FootPrint'.",
        check: Check::Entity(|representation| lacks(representation, "RepresentationIdentifier")),
    },
    WhereRule {
        codes: &[
            ("IfcShapeRepresentation.CorrectItemsForType", FROM_IFC4),
            ("IfcShapeRepresentation.WR24", IFC2X3),
        ],
        demand: "the items of a shape representation must fit its RepresentationType",
        mend: "Choose the type that fits the items, or convert the items to what the type allows.",
        check: Check::Entity(unfit_shape_items),
    },
    WhereRule {
        codes: &[("IfcTopologyRepresentation.WR21", EVERY_RELEASE)],
        demand: "a topology representation must hold only topological items",
        mend: "Use vertices, edges, paths, faces or shells. Geometry belongs in an IfcShapeRepresentation.",
        check: Check::Entity(|representation| {
            members_other_than(representation, "Items", &["IfcTopologicalRepresentationItem"])
        }),
    },
    WhereRule {
        codes: &[("IfcTopologyRepresentation.WR23", EVERY_RELEASE)],
        demand: "the items of a topology representation must fit its RepresentationType",
        mend: "Choose the type that fits the items, or 'Undefined' for a mixture.",
        check: Check::Entity(unfit_topology_items),
    },
    WhereRule {
        codes: &[
            ("IfcStyledRepresentation.OnlyStyledItems", FROM_IFC4),
            ("IfcStyledRepresentation.WR21", IFC2X3),
        ],
        demand: "a styled representation must hold only styled items",
        mend: "Move the geometry into an IfcShapeRepresentation.",
        check: Check::Entity(|representation| {
            members_other_than(representation, "Items", &["IfcStyledItem"])
        }),
    },
    WhereRule {
        codes: &[("IfcPresentationLayerAssignment.ApplicableItems", FROM_IFC4)],
        demand: "a layer must hold only shape representations, geometric items and mapped items",
        mend: "Put the shape representation on the layer, in place of its styles or topology.",
        check: Check::Entity(|layer| {
            members_other_than(
                layer,
                "AssignedItems",
                &["IfcShapeRepresentation", "IfcGeometricRepresentationItem", "IfcMappedItem"],
            )
        }),
    },
    WhereRule {
        codes: &[("IfcPresentationLayerWithStyle.ApplicableOnlyToItems", FROM_IFC4)],
        demand: "a layer with a style must hold only geometric items and mapped items",
        mend: "List the items of each representation, or use an IfcPresentationLayerAssignment.",
        check: Check::Entity(|layer| {
            members_other_than(
                layer,
                "AssignedItems",
                &["IfcGeometricRepresentationItem", "IfcMappedItem"],
            )
        }),
    },
];

fn is_bare_topology(item: Node) -> bool {
    item.is("IfcTopologicalRepresentationItem")
        && !item.is_any(&["IfcVertexPoint", "IfcEdgeCurve", "IfcFaceSurface"])
}
