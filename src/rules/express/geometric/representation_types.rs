//! Which items each RepresentationType allows. A type that a release does not list allows anything.

use super::checks::other_dimension;
use crate::ifc::derived::dimension::Dimension;
use crate::model::Node;
use crate::rules::express::checks::some_of;
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4, IFC4X3, Release, Releases};
use crate::words::{grouped, listed};

/// What a type asks beyond the entities of its items.
#[derive(Clone, Copy, PartialEq)]
enum Also {
    Nothing,
    Dimension(usize),
    NoSurfaceInSets,
    NotTapered,
    OneItem,
}

type ShapeType = (&'static str, Releases, &'static [&'static str], Also);

#[rustfmt::skip]
const SHAPE_TYPES: &[ShapeType] = &[
    ("MappedRepresentation", EVERY_RELEASE, &["IfcMappedItem"], Also::Nothing),
    ("SweptSolid", IFC2X3, &["IfcSweptAreaSolid"], Also::Nothing),
    ("SweptSolid", FROM_IFC4, &["IfcExtrudedAreaSolid", "IfcRevolvedAreaSolid"], Also::NotTapered),
    ("AdvancedSweptSolid", IFC2X3, &["IfcSurfaceCurveSweptAreaSolid", "IfcSweptDiskSolid"], Also::Nothing),
    ("AdvancedSweptSolid", IFC4, &["IfcSweptAreaSolid", "IfcSweptDiskSolid"], Also::Nothing),
    ("AdvancedSweptSolid", IFC4X3, &["IfcSweptAreaSolid", "IfcSweptDiskSolid", "IfcSectionedSolidHorizontal"], Also::Nothing),
    ("Brep", IFC2X3, &["IfcFacetedBrep", "IfcFacetedBrepWithVoids"], Also::Nothing),
    ("Brep", FROM_IFC4, &["IfcFacetedBrep"], Also::Nothing),
    ("AdvancedBrep", FROM_IFC4, &["IfcManifoldSolidBrep"], Also::Nothing),
    ("CSG", IFC2X3, &["IfcBooleanResult"], Also::Nothing),
    ("CSG", FROM_IFC4, &["IfcBooleanResult", "IfcCsgPrimitive3D", "IfcCsgSolid"], Also::Nothing),
    ("Clipping", IFC2X3, &["IfcBooleanClippingResult"], Also::Nothing),
    ("Clipping", FROM_IFC4, &["IfcBooleanClippingResult", "IfcCsgSolid"], Also::Nothing),
    ("SolidModel", EVERY_RELEASE, &["IfcSolidModel"], Also::Nothing),
    ("Tessellation", FROM_IFC4, &["IfcTessellatedItem"], Also::Nothing),
    ("SurfaceModel", IFC2X3, &["IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel", "IfcFacetedBrep", "IfcFacetedBrepWithVoids"], Also::Nothing),
    ("SurfaceModel", FROM_IFC4, &["IfcTessellatedItem", "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel"], Also::Nothing),
    ("SurfaceOrSolidModel", FROM_IFC4, &["IfcTessellatedItem", "IfcShellBasedSurfaceModel", "IfcFaceBasedSurfaceModel", "IfcSolidModel"], Also::Nothing),
    ("BoundingBox", EVERY_RELEASE, &["IfcBoundingBox"], Also::OneItem),
    ("SectionedSpine", EVERY_RELEASE, &["IfcSectionedSpine"], Also::Nothing),
    ("Point", IFC4, &["IfcPoint"], Also::Nothing),
    ("Point", IFC4X3, &["IfcPoint", "IfcCartesianPointList"], Also::Nothing),
    ("PointCloud", FROM_IFC4, &["IfcCartesianPointList3D"], Also::Nothing),
    ("Curve", FROM_IFC4, &["IfcCurve"], Also::Nothing),
    ("Curve2D", EVERY_RELEASE, &["IfcCurve"], Also::Dimension(2)),
    ("Curve3D", FROM_IFC4, &["IfcCurve"], Also::Dimension(3)),
    ("Segment", IFC4X3, &["IfcSegment"], Also::Nothing),
    ("Surface", FROM_IFC4, &["IfcSurface"], Also::Nothing),
    ("Surface2D", FROM_IFC4, &["IfcSurface"], Also::Dimension(2)),
    ("Surface3D", FROM_IFC4, &["IfcSurface"], Also::Dimension(3)),
    ("AdvancedSurface", FROM_IFC4, &["IfcBSplineSurface"], Also::Nothing),
    ("SectionedSurface", IFC4X3, &["IfcSectionedSurface"], Also::Nothing),
    ("GeometricSet", EVERY_RELEASE, &["IfcGeometricSet", "IfcPoint", "IfcCurve", "IfcSurface"], Also::Nothing),
    ("GeometricCurveSet", EVERY_RELEASE, &["IfcGeometricSet", "IfcPoint", "IfcCurve"], Also::NoSurfaceInSets),
    ("Annotation2D", IFC2X3, &["IfcPoint", "IfcCurve", "IfcGeometricCurveSet", "IfcAnnotationFillArea", "IfcTextLiteral", "IfcDefinedSymbol", "IfcDraughtingCallout"], Also::Nothing),
    ("Annotation2D", FROM_IFC4, &["IfcPoint", "IfcCurve", "IfcGeometricCurveSet", "IfcAnnotationFillArea", "IfcTextLiteral"], Also::Nothing),
    ("FillArea", FROM_IFC4, &["IfcAnnotationFillArea"], Also::Nothing),
    ("Text", FROM_IFC4, &["IfcTextLiteral"], Also::Nothing),
    ("LightSource", FROM_IFC4, &["IfcLightSource"], Also::Nothing),
];

const TOPOLOGY_TYPES: &[(&str, &[&str])] = &[
    ("Vertex", &["IfcVertex"]),
    ("Edge", &["IfcEdge"]),
    ("Path", &["IfcPath"]),
    ("Face", &["IfcFace"]),
    ("Shell", &["IfcOpenShell", "IfcClosedShell"]),
];

pub(super) fn unfit_shape_items(representation: Node) -> Option<String> {
    let stated = representation.text("RepresentationType")?;
    let release = Release::of(representation.model.schema())?;
    let &(name, _, entities, also) = SHAPE_TYPES
        .iter()
        .find(|(name, releases, ..)| *name == stated && releases.contains(&release))?;
    items_of_other_entities(representation, name, entities)
        .or_else(|| unmet_extra(representation, name, also))
}

pub(super) fn unfit_topology_items(representation: Node) -> Option<String> {
    let stated = representation.text("RepresentationType")?;
    let (name, entities) = TOPOLOGY_TYPES.iter().find(|(name, _)| *name == stated)?;
    items_of_other_entities(representation, name, entities)
}

fn items_of_other_entities(representation: Node, name: &str, entities: &[&str]) -> Option<String> {
    let unfit = some_of(representation.nodes("Items").filter(|item| !item.is_any(entities)))?;
    let allowed = listed(entities, "or", entities.len());
    Some(format!("'{name}' takes {allowed}, but it holds {unfit}"))
}

fn unmet_extra(representation: Node, name: &str, also: Also) -> Option<String> {
    let mut items = representation.nodes("Items");
    match also {
        Also::Nothing => None,
        Also::Dimension(wanted) => {
            // Only what is known to have the dimension counts as fitting.
            let item = items.find(|&item| Dimension::of(item) != Dimension::Known(wanted))?;
            let found = other_dimension(item, wanted)
                .unwrap_or_else(|| format!("{item} lacks the part that would tell its dimension"));
            Some(format!("'{name}' takes {wanted}D items, but {found}"))
        }
        Also::NoSurfaceInSets => items.find_map(|set| {
            let surface =
                set.first_in("Elements", "surface", |element| element.is("IfcSurface"))?;
            Some(format!("'{name}' takes no surfaces, but {set} holds {surface}"))
        }),
        Also::NotTapered => {
            let tapered = some_of(items.filter(|item| {
                item.is("IfcExtrudedAreaSolidTapered") || item.is("IfcRevolvedAreaSolidTapered")
            }))?;
            Some(format!(
                "'{name}' takes no tapered solids, unlike 'AdvancedSweptSolid', but it holds {tapered}"
            ))
        }
        Also::OneItem => {
            let count = items.count();
            (count > 1).then(|| format!("'{name}' takes one item, but it holds {}", grouped(count)))
        }
    }
}
