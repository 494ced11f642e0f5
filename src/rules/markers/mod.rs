//! The markers of buildingSMART's Validation Service, which tell what parts of IFC a model uses.
//!
//! A marker gives no finding, and stops at the first use. The three letters of its code are those of
//! the rules for that part.

mod relations;
mod shapes;
mod styles;

use super::release::{EVERY_RELEASE, FROM_IFC4, IFC4X3, Releases};
use crate::model::Model;

pub(crate) struct Marker {
    pub code: &'static str,
    /// A few words for that part of IFC, with a capital and no full stop.
    pub part: &'static str,
    pub releases: Releases,
    /// What counts as using it, in one sentence.
    pub demand: &'static str,
    /// To be asked only of a model of one of the `releases`.
    pub is_used: fn(&Model) -> bool,
}

/// By code.
pub(crate) const MARKERS: &[Marker] = &[
    Marker {
        code: "ALB000",
        part: "Alignment layouts",
        releases: IFC4X3,
        demand: "An IfcAlignmentHorizontal is nested in an IfcAlignment.",
        is_used: relations::has_alignment_layout,
    },
    Marker {
        code: "ALS000",
        part: "Alignment geometry",
        releases: IFC4X3,
        demand: "An IfcAlignment has a representation that holds an item.",
        is_used: shapes::has_alignment_geometry,
    },
    Marker {
        code: "ANN000",
        part: "Annotations",
        releases: EVERY_RELEASE,
        demand: "An IfcAnnotation has a representation whose identifier is 'Annotation'.",
        is_used: shapes::has_annotation_geometry,
    },
    Marker {
        code: "ASM000",
        part: "Assemblies",
        releases: EVERY_RELEASE,
        demand: "An IfcRelAggregates makes one element a part of another.",
        is_used: relations::has_assembly,
    },
    Marker {
        code: "AXG000",
        part: "Axis geometry",
        releases: EVERY_RELEASE,
        demand: "A product has a representation whose identifier is 'Axis'.",
        is_used: shapes::has_axis,
    },
    Marker {
        code: "BBX000",
        part: "Bounding boxes",
        releases: EVERY_RELEASE,
        demand: "A product has a representation whose type is 'BoundingBox'.",
        is_used: shapes::has_bounding_box,
    },
    Marker {
        code: "BLT000",
        part: "Built elements",
        releases: EVERY_RELEASE,
        demand: "There is an IfcBuildingElement, or in IFC4X3 an IfcBuiltElement.",
        is_used: |model| has_any(model, "IfcBuildingElement") || has_any(model, "IfcBuiltElement"),
    },
    Marker {
        code: "CLS000",
        part: "Classifications",
        releases: EVERY_RELEASE,
        demand: "An IfcClassificationReference is associated with an object, a type or the \
            project.",
        is_used: relations::has_classification,
    },
    Marker {
        code: "CTX000",
        part: "Colours and textures",
        releases: EVERY_RELEASE,
        demand: "A geometric item has a style or a colour map, or a material in use has a style.",
        is_used: styles::has_style,
    },
    Marker {
        code: "DOC000",
        part: "Documents",
        releases: EVERY_RELEASE,
        demand: "A document is associated with an object, the project or a project library.",
        is_used: relations::has_document,
    },
    Marker {
        code: "GDP000",
        part: "Grid placements",
        releases: EVERY_RELEASE,
        demand: "An IfcGridPlacement places a product.",
        is_used: |model| places_a_product(model, "IfcGridPlacement"),
    },
    Marker {
        code: "GRF000",
        part: "Georeferencing",
        releases: FROM_IFC4,
        demand: "There is an IfcCoordinateReferenceSystem; a site's latitude and longitude do \
            not count.",
        is_used: |model| has_any(model, "IfcCoordinateReferenceSystem"),
    },
    Marker {
        code: "GRP000",
        part: "Groups",
        releases: EVERY_RELEASE,
        demand: "A group, such as a system or a zone, has a member.",
        is_used: relations::has_group_member,
    },
    Marker {
        code: "LAY000",
        part: "Presentation layers",
        releases: EVERY_RELEASE,
        demand: "A layer holds a representation of a product, or an item of one.",
        is_used: shapes::has_layer,
    },
    Marker {
        code: "LIP000",
        part: "Linear placements",
        releases: EVERY_RELEASE,
        demand: "An IfcLinearPlacement places a product.",
        is_used: |model| places_a_product(model, "IfcLinearPlacement"),
    },
    Marker {
        code: "LOP000",
        part: "Local placements",
        releases: EVERY_RELEASE,
        demand: "An IfcLocalPlacement places a product.",
        is_used: |model| places_a_product(model, "IfcLocalPlacement"),
    },
    Marker {
        code: "MAT000",
        part: "Materials",
        releases: EVERY_RELEASE,
        demand: "A material or a set of materials is associated with an object or a type; from \
            IFC4 on, a usage or an IfcMaterialList does not count.",
        is_used: relations::has_material,
    },
    Marker {
        code: "OJP000",
        part: "Object placements",
        releases: EVERY_RELEASE,
        demand: "A placement of any kind places a product.",
        is_used: |model| places_a_product(model, "IfcObjectPlacement"),
    },
    Marker {
        code: "PJS000",
        part: "Project",
        releases: EVERY_RELEASE,
        demand: "There is an IfcProject.",
        is_used: |model| has_any(model, "IfcProject"),
    },
    Marker {
        code: "POR000",
        part: "Port connections",
        releases: EVERY_RELEASE,
        demand: "An IfcRelConnectsPorts joins two distribution ports.",
        is_used: relations::has_connected_ports,
    },
    Marker {
        code: "QTY000",
        part: "Quantities",
        releases: EVERY_RELEASE,
        demand: "An IfcElementQuantity is attached to an object.",
        is_used: relations::has_quantities,
    },
    Marker {
        code: "SPA000",
        part: "Spaces",
        releases: EVERY_RELEASE,
        demand: "There is an IfcSpace or an IfcSpatialZone.",
        is_used: |model| has_any(model, "IfcSpace") || has_any(model, "IfcSpatialZone"),
    },
    Marker {
        code: "VER000",
        part: "Owner history",
        releases: EVERY_RELEASE,
        demand: "An instance names an IfcOwnerHistory.",
        is_used: has_owner_history,
    },
    Marker {
        code: "VRT000",
        part: "Virtual elements",
        releases: EVERY_RELEASE,
        demand: "There is an IfcVirtualElement.",
        is_used: |model| has_any(model, "IfcVirtualElement"),
    },
];

fn has_any(model: &Model, entity: &str) -> bool {
    model.nodes_of(entity).next().is_some()
}

fn places_a_product(model: &Model, kind: &str) -> bool {
    let mut placements =
        model.nodes_of("IfcProduct").filter_map(|product| product.node("ObjectPlacement"));
    has_any(model, kind) && placements.any(|placement| placement.is(kind))
}

fn has_owner_history(model: &Model) -> bool {
    has_any(model, "IfcOwnerHistory")
        && model.nodes_of("IfcRoot").any(|rooted| rooted.node("OwnerHistory").is_some())
}
