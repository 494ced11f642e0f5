//! Predefined types, and the type objects of occurrences.

use super::checks::several;
use crate::ifc::predefined::{OWN_NAMES, USER_DEFINED};
use crate::model::{Model, Node};
use crate::rules::breaches::Breaches;
use crate::rules::express::checks::{some_of, unnamed_choice};
use crate::rules::express::{Check, WhereRule};
use crate::rules::release::{EVERY_RELEASE, FROM_IFC4, IFC2X3, IFC4};

pub(super) const RULES: &[WhereRule] = &[
    WhereRule {
        codes: &[
            ("*.CorrectPredefinedType", FROM_IFC4),
            ("IfcAirTerminalBoxType.WR1", IFC2X3),
            ("IfcAirTerminalType.WR1", IFC2X3),
            ("IfcAirToAirHeatRecoveryType.WR1", IFC2X3),
            ("IfcBoilerType.WR1", IFC2X3),
            ("IfcCableCarrierFittingType.WR1", IFC2X3),
            ("IfcChillerType.WR1", IFC2X3),
            ("IfcCoilType.WR1", IFC2X3),
            ("IfcCompressorType.WR1", IFC2X3),
            ("IfcCondenserType.WR1", IFC2X3),
            ("IfcCooledBeamType.WR1", IFC2X3),
            ("IfcCoolingTowerType.WR1", IFC2X3),
            ("IfcCovering.WR61", IFC2X3),
            ("IfcDamperType.WR1", IFC2X3),
            ("IfcDuctFittingType.WR2", IFC2X3),
            ("IfcDuctSegmentType.WR1", IFC2X3),
            ("IfcDuctSilencerType.WR1", IFC2X3),
            ("IfcElementAssembly.WR1", IFC2X3),
            ("IfcEvaporativeCoolerType.WR1", IFC2X3),
            ("IfcEvaporatorType.WR1", IFC2X3),
            ("IfcFanType.WR1", IFC2X3),
            ("IfcFilterType.WR1", IFC2X3),
            ("IfcFlowMeterType.WR1", IFC2X3),
            ("IfcFooting.WR1", IFC2X3),
            ("IfcGasTerminalType.WR1", IFC2X3),
            ("IfcHeatExchangerType.WR1", IFC2X3),
            ("IfcHumidifierType.WR1", IFC2X3),
            ("IfcOccupant.WR31", EVERY_RELEASE),
            ("IfcPile.WR1", IFC2X3),
            ("IfcPipeFittingType.WR1", IFC2X3),
            ("IfcPipeSegmentType.WR1", IFC2X3),
            ("IfcPumpType.WR1", IFC2X3),
            ("IfcRailing.WR61", IFC2X3),
            ("IfcSlab.WR61", IFC2X3),
            ("IfcSpaceHeaterType.WR1", IFC2X3),
            ("IfcStructuralAnalysisModel.HasObjectType", IFC4),
            ("IfcStructuralCurveAction.HasObjectType", FROM_IFC4),
            ("IfcStructuralCurveMember.HasObjectType", FROM_IFC4),
            ("IfcStructuralCurveReaction.HasObjectType", FROM_IFC4),
            ("IfcStructuralSurfaceAction.HasObjectType", FROM_IFC4),
            ("IfcStructuralSurfaceMember.HasObjectType", FROM_IFC4),
            ("IfcStructuralSurfaceReaction.HasPredefinedType", FROM_IFC4),
            ("IfcSurfaceFeature.HasObjectType", IFC4),
            ("IfcTankType.WR1", IFC2X3),
            ("IfcTendon.WR1", IFC2X3),
            ("IfcTubeBundleType.WR1", IFC2X3),
            ("IfcUnitaryEquipmentType.WR1", IFC2X3),
            ("IfcValveType.WR1", IFC2X3),
            ("IfcVibrationIsolatorType.WR1", IFC2X3),
            ("IfcVoidingFeature.HasObjectType", IFC4),
        ],
        demand: "a PredefinedType of USERDEFINED must come with the name of that type",
        mend: "Name the type in the attribute that is unset, or choose a standard PredefinedType.",
        check: Check::Entity(unnamed_predefined_type),
    },
    // The published rule asks for an ObjectType, which a property set cannot have.
    WhereRule {
        codes: &[("IfcServiceLifeFactor.WR31", IFC2X3)],
        demand: "a service life factor that is USERDEFINED must have a Name",
        mend: "Name the factor, or choose a standard PredefinedType.",
        check: Check::Entity(|factor| unnamed_choice(factor, "PredefinedType", "Name")),
    },
    // IFC4 misspells the type of a transformer, so that none passes as published.
    WhereRule {
        codes: &[
            ("*.CorrectTypeAssigned", FROM_IFC4),
            ("IfcDoor.CorrectStyleAssigned", IFC4),
            ("IfcWindow.CorrectStyleAssigned", IFC4),
        ],
        demand: TYPE_OF_ITS_KIND,
        mend: "Give it a type of the matching entity, or change the entity of the occurrence.",
        check: Check::Model(check_types),
    },
    WhereRule {
        codes: &[("IfcObject.WR1", IFC2X3)],
        demand: "an object must have at most one type",
        mend: "Keep the object in one IfcRelDefinesByType.",
        check: Check::Entity(|object| several(object, "IsDefinedBy", "IfcRelDefinesByType")),
    },
    WhereRule {
        codes: &[
            ("IfcTypeProduct.ApplicableOccurrence", FROM_IFC4),
            ("IfcTypeProduct.WR41", IFC2X3),
        ],
        demand: "a product type must be the type of products only",
        mend: "Take the other objects out of its IfcRelDefinesByType.",
        check: Check::Entity(typed_non_products),
    },
];

const TYPE_OF_ITS_KIND: &str = "the type of an occurrence must be of the entity that goes with it";

fn unnamed_predefined_type(object: Node) -> Option<String> {
    if !object.has_word("PredefinedType", USER_DEFINED) {
        return None;
    }
    let schema = object.model.schema();
    let name = OWN_NAMES.into_iter().find(|name| schema.position(object.entity, name).is_some())?;
    if object.has(name) {
        None
    } else {
        Some(format!("this {} has no {name}", object.entity_name()))
    }
}

/// The type of an `IfcWall`, or of any subtype of it, is an `IfcWallType`.
fn check_types(model: &Model, owner: &str, breaches: &mut Breaches) {
    let wanted_name = format!("{owner}Type");
    let Some(wanted) = model.schema().entity_named(&wanted_name) else { return };
    breaches.check_each(model, owner, |object, breaches| {
        let mut types =
            object.inverse("IsTypedBy").filter_map(|relation| relation.node("RelatingType"));
        if let Some(other) =
            types.find(|it| it.is("IfcTypeObject") && !model.schema().is_subtype(it.entity, wanted))
        {
            let found = format!("an {owner} needs an {wanted_name}, and it has {other}");
            breaches.add(object, TYPE_OF_ITS_KIND, &found);
        }
    });
}

fn typed_non_products(product_type: Node) -> Option<String> {
    let relations = product_type.used_in("IfcRelDefinesByType", "RelatingType");
    let objects = relations.flat_map(|relation| relation.nodes("RelatedObjects"));
    Some(format!(
        "it is the type of {}",
        some_of(objects.filter(|object| !object.is("IfcProduct")))?
    ))
}
