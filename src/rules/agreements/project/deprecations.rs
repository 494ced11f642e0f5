//! What each release has deprecated, and what it has in its place.

use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4, IFC4X3, Releases};

/// What to write instead, if IFC has something plain.
pub(super) type Successor = Option<&'static str>;

/// Exactly these entities, and not their subtypes.
#[rustfmt::skip]
pub(super) const ENTITIES: &[(Releases, &str, Successor)] = &[
    (EVERY_RELEASE, "IfcTextLiteral", Some("IfcTextLiteralWithExtent")),
    (IFC2X3, "Ifc2DCompositeCurve", Some("IfcCompositeCurve")),
    (IFC2X3, "IfcConnectionPortGeometry", None),
    (IFC2X3, "IfcElectricalElement", Some("the subtypes of IfcDistributionElement")),
    (IFC2X3, "IfcEquipmentElement", Some("the subtypes of IfcDistributionElement")),
    (IFC4, "IfcBeamStandardCase", Some("IfcBeam")),
    (IFC4, "IfcColumnStandardCase", Some("IfcColumn")),
    (IFC4, "IfcDoorStandardCase", Some("IfcDoor")),
    (IFC4, "IfcMemberStandardCase", Some("IfcMember")),
    (IFC4, "IfcPlateStandardCase", Some("IfcPlate")),
    (IFC4, "IfcSlabStandardCase", Some("IfcSlab")),
    (IFC4, "IfcOpeningStandardCase", Some("IfcOpeningElement")),
    (IFC4, "IfcSlabElementedCase", Some("IfcSlab")),
    (IFC4, "IfcWallElementedCase", Some("IfcWall")),
    (IFC4, "IfcDoorStyle", Some("IfcDoorType")),
    (IFC4, "IfcWindowStyle", Some("IfcWindowType")),
    (IFC4, "IfcPresentationStyleAssignment", Some("styles directly in IfcStyledItem.Styles")),
    (IFC4, "IfcProxy", Some("IfcBuildingElementProxy")),
    (FROM_IFC4, "IfcWallStandardCase", Some("IfcWall")),
    (FROM_IFC4, "IfcWindowStandardCase", Some("IfcWindow")),
    (FROM_IFC4, "IfcFaceBasedSurfaceModel", Some("IfcShellBasedSurfaceModel or a tessellation")),
    (FROM_IFC4, "IfcMaterialClassificationRelationship", Some("IfcExternalReferenceRelationship")),
    (FROM_IFC4, "IfcMaterialList", Some("IfcMaterialConstituentSet")),
    (FROM_IFC4, "IfcRelCoversBldgElements", Some("IfcRelAggregates")),
    (FROM_IFC4, "IfcRelCoversSpaces", Some("IfcRelContainedInSpatialStructure")),
    (IFC4X3, "IfcBuildingSystem", Some("IfcBuiltSystem")),
    (IFC4X3, "IfcCivilElement", Some("the subtypes of IfcBuiltElement")),
    (IFC4X3, "IfcCivilElementType", Some("the subtypes of IfcBuiltElementType")),
    (IFC4X3, "IfcElectricDistributionBoard", Some("IfcDistributionBoard")),
    (IFC4X3, "IfcElectricDistributionBoardType", Some("IfcDistributionBoardType")),
    (IFC4X3, "IfcDoorLiningProperties", Some("Pset_DoorLiningProperties")),
    (IFC4X3, "IfcDoorPanelProperties", Some("Pset_DoorPanelProperties")),
    (IFC4X3, "IfcPermeableCoveringProperties", Some("Pset_PermeableCoveringProperties")),
    (IFC4X3, "IfcWindowLiningProperties", Some("Pset_WindowLiningProperties")),
    (IFC4X3, "IfcWindowPanelProperties", Some("Pset_WindowPanelProperties")),
    (IFC4X3, "IfcPostalAddress", Some("Pset_Address")),
    (IFC4X3, "IfcTelecomAddress", Some("Pset_Address")),
    (IFC4X3, "IfcRelConnectsPortToElement", Some("IfcRelNests")),
    (IFC4X3, "IfcRelServicesBuildings", Some("IfcRelReferencedInSpatialStructure")),
    (IFC4X3, "IfcTrapeziumProfileDef", Some("IfcArbitraryClosedProfileDef")),
    // Supertypes that are to be used only through their subtypes.
    (IFC2X3, "IfcProductRepresentation", Some("IfcProductDefinitionShape")),
    (IFC2X3, "IfcRelAssociates", Some("subtypes such as IfcRelAssociatesMaterial")),
    (IFC2X3, "IfcRepresentation", Some("subtypes such as IfcShapeRepresentation")),
    (IFC2X3, "IfcRepresentationContext", Some("IfcGeometricRepresentationContext")),
    (FROM_IFC4, "IfcEnergyConversionDevice", Some("subtypes such as IfcBoiler")),
    (FROM_IFC4, "IfcFlowController", Some("subtypes such as IfcValve")),
    (FROM_IFC4, "IfcFlowFitting", Some("subtypes such as IfcPipeFitting")),
    (FROM_IFC4, "IfcFlowMovingDevice", Some("subtypes such as IfcPump")),
    (FROM_IFC4, "IfcFlowSegment", Some("subtypes such as IfcPipeSegment")),
    (FROM_IFC4, "IfcFlowStorageDevice", Some("subtypes such as IfcTank")),
    (FROM_IFC4, "IfcFlowTerminal", Some("subtypes such as IfcAirTerminal")),
    (FROM_IFC4, "IfcFlowTreatmentDevice", Some("subtypes such as IfcFilter")),
];

/// An entity and its attribute, which is deprecated in the subtypes too.
#[rustfmt::skip]
pub(super) const ATTRIBUTES: &[(Releases, &str, &str, Successor)] = &[
    (EVERY_RELEASE, "IfcFillAreaStyleHatching", "PointOfReferenceHatchLine", None),
    (IFC4, "IfcDoorLiningProperties", "ShapeAspectStyle", None),
    (IFC4, "IfcDoorPanelProperties", "ShapeAspectStyle", None),
    (IFC4, "IfcWindowLiningProperties", "ShapeAspectStyle", None),
    (IFC4, "IfcWindowPanelProperties", "ShapeAspectStyle", None),
    (IFC4, "IfcTendon", "AnchorageSlip", None),
    (IFC4, "IfcTendon", "FrictionCoefficient", None),
    (IFC4, "IfcTendon", "MinCurvatureRadius", None),
    (IFC4, "IfcTendon", "PreStress", None),
    (IFC4, "IfcTendon", "TensionForce", None),
    (IFC4, "IfcTendonType", "CrossSectionArea", None),
    (IFC4, "IfcTendonType", "NominalDiameter", None),
    (IFC4, "IfcTendonType", "SheathDiameter", None),
    (FROM_IFC4, "IfcTendon", "CrossSectionArea", None),
    (FROM_IFC4, "IfcTendon", "NominalDiameter", None),
    (FROM_IFC4, "IfcReinforcingElement", "SteelGrade", Some("an associated IfcMaterial")),
    (FROM_IFC4, "IfcRelAssigns", "RelatedObjectsType", None),
    (FROM_IFC4, "IfcStairFlight", "NumberOfRisers", Some("Pset_StairFlightCommon")),
    (FROM_IFC4, "IfcStairFlight", "NumberOfTreads", Some("Pset_StairFlightCommon")),
    (FROM_IFC4, "IfcStairFlight", "RiserHeight", Some("Pset_StairFlightCommon")),
    (FROM_IFC4, "IfcStairFlight", "TreadLength", Some("Pset_StairFlightCommon")),
    (IFC4X3, "IfcBuilding", "BuildingAddress", Some("Pset_Address")),
    (IFC4X3, "IfcBuilding", "ElevationOfRefHeight", Some("Pset_BuildingCommon")),
    (IFC4X3, "IfcBuilding", "ElevationOfTerrain", Some("Pset_BuildingCommon")),
    (IFC4X3, "IfcBuildingStorey", "Elevation", Some("the placement and Pset_BuildingStoreyCommon")),
    (IFC4X3, "IfcOrganization", "Addresses", Some("Pset_Address on an IfcActor")),
    (IFC4X3, "IfcPerson", "Addresses", Some("Pset_Address on an IfcActor")),
    (IFC4X3, "IfcPile", "ConstructionType", None),
    (IFC4X3, "IfcSite", "LandTitleNumber", Some("Pset_LandRegistration")),
    (IFC4X3, "IfcSite", "SiteAddress", Some("Pset_Address")),
    (IFC4X3, "IfcSurfaceStyleRendering", "DiffuseTransmissionColour", None),
    (IFC4X3, "IfcSurfaceStyleRendering", "ReflectionColour", None),
    (IFC4X3, "IfcSurfaceStyleRendering", "TransmissionColour", None),
    (IFC4X3, "IfcSurfaceTexture", "Parameter", None),
    (IFC4X3, "IfcTextureCoordinateGenerator", "Parameter", None),
];

const CABLE_FITTINGS: &[&str] = &["IfcCableCarrierFitting", "IfcCableCarrierFittingType"];
const FIRE_TERMINALS: &[&str] = &["IfcFireSuppressionTerminal", "IfcFireSuppressionTerminalType"];
const GEOGRAPHIC: &[&str] = &["IfcGeographicElement", "IfcGeographicElementType"];
const OWNER_HISTORY: &[&str] = &["IfcOwnerHistory"];
const PROXY: &[&str] = &["IfcBuildingElementProxy"];
const SPACES: &[&str] = &["IfcSpace", "IfcSpaceType"];
const WALLS: &[&str] = &["IfcWall", "IfcWallType"];

/// Entities, their attribute, and an item of its enumeration.
#[rustfmt::skip]
pub(super) const ITEMS: &[(Releases, &[&str], &str, &str, Successor)] = &[
    (IFC2X3, OWNER_HISTORY, "ChangeAction", "MODIFIEDADDED", Some("ADDED or MODIFIED")),
    (IFC2X3, OWNER_HISTORY, "ChangeAction", "MODIFIEDDELETED", Some("DELETED or MODIFIED")),
    (IFC4, WALLS, "PredefinedType", "ELEMENTEDWALL", None),
    (FROM_IFC4, WALLS, "PredefinedType", "POLYGONAL", None),
    (FROM_IFC4, WALLS, "PredefinedType", "STANDARD", None),
    (IFC4X3, PROXY, "PredefinedType", "PROVISIONFORSPACE", Some("IfcVirtualElement")),
    (IFC4X3, PROXY, "PredefinedType", "PROVISIONFORVOID", Some("IfcVirtualElement")),
    (IFC4X3, CABLE_FITTINGS, "PredefinedType", "CROSS", Some("JUNCTION")),
    (IFC4X3, CABLE_FITTINGS, "PredefinedType", "TEE", Some("JUNCTION")),
    (IFC4X3, CABLE_FITTINGS, "PredefinedType", "REDUCER", Some("TRANSITION")),
    (IFC4X3, FIRE_TERMINALS, "PredefinedType", "SPRINKLERDEFLECTOR", None),
    (IFC4X3, GEOGRAPHIC, "PredefinedType", "SOIL_BORING_POINT", Some("IfcBorehole")),
    (IFC4X3, SPACES, "PredefinedType", "EXTERNAL", Some("Pset_SpaceCommon.IsExternal")),
    (IFC4X3, SPACES, "PredefinedType", "INTERNAL", Some("Pset_SpaceCommon.IsExternal")),
];

/// An entity, its attribute, and a text in it.
#[rustfmt::skip]
pub(super) const TEXTS: &[(Releases, &str, &str, &str, Successor)] = &[
    (EVERY_RELEASE, "IfcPropertySet", "Name", "Pset_Draughting", Some("presentation layers and styles")),
    (IFC4X3, "IfcShapeRepresentation", "RepresentationType", "PointCloud", Some("'Point'")),
];
