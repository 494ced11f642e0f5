//! The entity facet: exact names, the IFC2X3 mapping, and predefined types.

use mvdcheck::Verdict::{Conforms, Fails};

use crate::support::*;

const FAMILY: &str = "1 Wall\n2 WallStandardCase\n3 WallType\n4 Slab";

/// Each occurrence entity of IFC2X3, with the names that it has when typed by `Ifc<name>Type`.
const MAPPING: [(&str, &str); 10] = [
    ("FurnishingElement", "Furniture SystemFurnitureElement"),
    ("DistributionControlElement", "Actuator Alarm Controller FlowInstrument Sensor"),
    (
        "EnergyConversionDevice",
        "AirToAirHeatRecovery Boiler Chiller Coil Condenser CooledBeam CoolingTower
        ElectricGenerator ElectricMotor EvaporativeCooler Evaporator HeatExchanger Humidifier
        MotorConnection Transformer TubeBundle UnitaryEquipment",
    ),
    (
        "FlowController",
        "AirTerminalBox Damper ElectricTimeControl FlowMeter ProtectiveDevice SwitchingDevice Valve",
    ),
    ("FlowFitting", "CableCarrierFitting DuctFitting JunctionBox PipeFitting"),
    ("FlowMovingDevice", "Compressor Fan Pump"),
    ("FlowSegment", "CableCarrierSegment CableSegment DuctSegment PipeSegment"),
    ("FlowStorageDevice", "ElectricFlowStorageDevice Tank"),
    (
        "FlowTerminal",
        "AirTerminal ElectricAppliance FireSuppressionTerminal Lamp LightFixture Outlet
        SanitaryTerminal SpaceHeater StackTerminal WasteTerminal",
    ),
    ("FlowTreatmentDevice", "DuctSilencer Filter"),
];

#[test]
fn an_entity_matches_no_subtypes() {
    assert_eq!(selected(FAMILY, &entity("IFCWALL")), "1");
    assert_eq!(selected(FAMILY, &entity("IFCWALLSTANDARDCASE")), "2");
    let all = specification(REQUIRED, &attribute("GlobalId", ""), &entity("IFCWALL"));
    assert_eq!(sure(&check(FAMILY, &all)), "1|2 3 4|");
}

#[test]
fn an_optional_specification_passes_a_subtype_unchecked() {
    let named = specification(OPTIONAL, &entity("IFCWALL"), &attribute("Name", ""));
    assert_passes_unchecked(&check("1 WallStandardCase", &named));
}

#[test]
fn entities_can_be_listed_or_matched() {
    let listed = restriction("string", "enumeration=IFCWALL enumeration=IFCSLAB");
    assert_eq!(selected(FAMILY, &entity(&listed)), "1 4");
    assert_eq!(selected(FAMILY, &entity(&pattern("IFCWALL.*"))), "1 2 3");
    assert_eq!(selected(FAMILY, &entity(&pattern("IFCWALL"))), "1");
}

#[test]
fn each_row_of_the_ifc2x3_mapping_selects_its_own_pair_and_no_other() {
    let (mut records, mut specifications, mut expected) =
        (String::new(), String::new(), Vec::new());
    let mut number = 0;
    for (occurrence, names) in MAPPING {
        for name in names.split_whitespace() {
            number += 1;
            let (its_type, untyped, proxy) = (number + 100, number + 200, number + 300);
            records += &format!(
                "{number} {occurrence}\n{its_type} {name}Type\n{number} typed {its_type}
                {untyped} {occurrence}\n{proxy} BuildingElementProxy\n{proxy} typed {its_type}\n"
            );
            let name = format!("IFC{}", name.to_uppercase());
            specifications += &specification(REQUIRED, &entity(&name), "");
            expected.push(format!("{number}||"));
        }
    }
    assert_result(&check_in("IFC2X3", &records, &specifications), &expected.join(", "), Conforms);
}

/// The last row names the abstract `IfcElementComponent`, so only a subtype can meet it.
#[test]
fn an_ifc2x3_vibration_isolator_is_an_element_component_of_that_type() {
    let records = "1 DiscreteAccessory\n2 DiscreteAccessory\n3 Beam
        10 VibrationIsolatorType\n1 typed 10\n3 typed 10";
    assert_eq!(selected_in("IFC2X3", records, &entity("IFCVIBRATIONISOLATOR")), "1");
}

const TERMINALS: &str = "1 FlowTerminal\n2 FlowTerminal\n3 FlowTerminal
    10 AirTerminalType PredefinedType=.GRILLE.\n11 LampType\n1 typed 10\n2 typed 11";

#[test]
fn the_mapping_holds_in_requirements_and_with_predefined_types() {
    let required = specification(REQUIRED, &entity("IFCFLOWTERMINAL"), &entity("IFCAIRTERMINAL"));
    assert_result(&check_in("IFC2X3", TERMINALS, &required), "1|2 3|", Fails);
    assert_eq!(selected_in("IFC2X3", TERMINALS, &predefined("IFCAIRTERMINAL", "GRILLE")), "1");
    assert_eq!(selected_in("IFC2X3", TERMINALS, &predefined("IFCAIRTERMINAL", "DIFFUSER")), "");
}

#[test]
fn the_mapping_holds_only_in_ifc2x3() {
    assert_eq!(selected(TERMINALS, &entity("IFCAIRTERMINAL")), "");
}

#[test]
fn a_pair_outside_the_table_is_not_mapped() {
    let records = "1 BuildingElementProxy\n10 BeamType\n1 typed 10
        2 EnergyConversionDevice\n11 SpaceHeaterType\n2 typed 11";
    assert_eq!(selected_in("IFC2X3", records, &entity("IFCBEAM")), "");
    assert_eq!(selected_in("IFC2X3", records, &entity("IFCSPACEHEATER")), "");
}

#[test]
fn the_predefined_type_is_the_types_unless_that_is_unset_or_not_defined() {
    let records = "1 Wall PredefinedType=.SHEAR.\n2 Wall PredefinedType=.SHEAR.
        3 Wall PredefinedType=.SHEAR.\n4 Wall PredefinedType=.SHEAR.\n5 Wall\n6 Wall
        10 WallType PredefinedType=.PARAPET.\n11 WallType PredefinedType=.NOTDEFINED.\n12 WallType
        2 typed 10\n3 typed 11\n4 typed 12\n5 typed 10";
    assert_eq!(walls(records, &predefined("IFCWALL", "SHEAR")), "1 3 4|2 5 6|");
    assert_eq!(selected(records, &predefined("IFCWALL", "PARAPET")), "2 5");
    assert_eq!(selected(records, &predefined("IFCWALLTYPE", "PARAPET")), "10");
}

#[test]
fn userdefined_matches_both_that_word_and_the_text() {
    let records = "1 Wall PredefinedType=.USERDEFINED. ObjectType='Hedge'
        2 Wall\n10 WallType PredefinedType=.USERDEFINED. ElementType='Hedge'\n2 typed 10
        3 Wall PredefinedType=.USERDEFINED. ObjectType='Fence'
        4 Task\n11 TaskType PredefinedType=.USERDEFINED. ProcessType='Pruning'\n4 typed 11";
    assert_eq!(selected(records, &predefined("IFCWALL", "USERDEFINED")), "1 2 3");
    assert_eq!(selected(records, &predefined("IFCWALL", "Hedge")), "1 2");
    assert_eq!(selected(records, &predefined("IFCWALL", "HEDGE")), "");
    assert_eq!(selected(records, &predefined("IFCWALL", &pattern("F.*"))), "3");
    assert_eq!(selected(records, &predefined("IFCWALLTYPE", "Hedge")), "10");
    assert_eq!(selected(records, &predefined("IFCTASK", "Pruning")), "4");
}

#[test]
fn the_text_does_not_count_without_userdefined() {
    let records = "1 Wall ObjectType='Hedge'\n2 Wall PredefinedType=.SHEAR. ObjectType='Hedge'
        3 Wall\n10 WallType PredefinedType=.NOTDEFINED. ElementType='Hedge'\n3 typed 10";
    assert_eq!(walls(records, &predefined("IFCWALL", "Hedge")), "|1 2 3|");
}
