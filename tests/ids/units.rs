//! Measures are converted to SI before they are compared.

use crate::support::*;

const BASE_UNITS: &str = "
    70 SIUnit UnitType=.LENGTHUNIT. Name=.METRE.
    71 SIUnit UnitType=.TIMEUNIT. Name=.SECOND.
    72 SIUnit UnitType=.PLANEANGLEUNIT. Name=.RADIAN.
    73 SIUnit UnitType=.MASSUNIT. Prefix=.KILO. Name=.GRAM.
    74 SIUnit UnitType=.THERMODYNAMICTEMPERATUREUNIT. Name=.KELVIN.
";

/// The unit `number`, as `factor` times the unit `base`.
fn converted(number: u64, kind: &str, name: &str, factor: &str, base: u64) -> String {
    format!(
        "{number} ConversionBasedUnit UnitType=.{kind}UNIT. Name='{name}' ConversionFactor=#{number}0
        {number}0 MeasureWithUnit ValueComponent=IFCREAL({factor}) UnitComponent=#{base}\n"
    )
}

/// With #90 as the project's unit, the number `written` is the SI value `meant`, and not itself.
#[track_caller]
fn assert_converts(units: &str, data_type: &str, written: &str, meant: &str) {
    let records = format!("{}{BASE_UNITS}{units}\nunits #90", walls_of(data_type, written));
    assert_eq!(walls(&records, &p(data_type, meant)), "1||", "{data_type}");
    assert_eq!(walls(&records, &p(data_type, written)), "|1|", "{data_type}");
}

#[test]
fn a_prefix_is_raised_to_the_power_of_its_unit() {
    let unit = |kind, name| format!("90 SIUnit UnitType=.{kind}UNIT. Prefix=.CENTI. Name=.{name}.");
    assert_converts(&unit("LENGTH", "METRE"), "IFCLENGTHMEASURE", "200.", "2");
    assert_converts(&unit("LENGTH", "METRE"), "IFCPOSITIVELENGTHMEASURE", "200.", "2");
    assert_converts(&unit("AREA", "SQUARE_METRE"), "IFCAREAMEASURE", "20000.", "2");
    assert_converts(&unit("VOLUME", "CUBIC_METRE"), "IFCVOLUMEMEASURE", "2000000.", "2");
}

#[test]
fn mass_is_in_kilograms() {
    assert_converts("90 SIUnit UnitType=.MASSUNIT. Name=.GRAM.", "IFCMASSMEASURE", "2500.", "2.5");
    let tonne = "90 SIUnit UnitType=.MASSUNIT. Prefix=.MEGA. Name=.GRAM.";
    assert_converts(tonne, "IFCMASSMEASURE", "2.", "2000");
}

#[test]
fn temperature_is_in_kelvin_with_its_offset() {
    let celsius = "90 SIUnit UnitType=.THERMODYNAMICTEMPERATUREUNIT. Name=.DEGREE_CELSIUS.";
    assert_converts(celsius, "IFCTHERMODYNAMICTEMPERATUREMEASURE", "21.", "294.15");
    assert_converts(celsius, "IFCTHERMODYNAMICTEMPERATUREMEASURE", "0.", "273.15");
}

#[test]
fn fahrenheit_has_an_offset_too() {
    let fahrenheit =
        converted(90, "THERMODYNAMICTEMPERATURE", "fahrenheit", "0.5555555555555556", 74).replace(
            "ConversionBasedUnit",
            "ConversionBasedUnitWithOffset ConversionOffset=-459.67",
        );
    assert_converts(&fahrenheit, "IFCTHERMODYNAMICTEMPERATUREMEASURE", "212.", "373.15");
}

#[test]
fn angles_are_in_radians() {
    let degree = converted(90, "PLANEANGLE", "degree", "0.017453292519943295", 72);
    assert_converts(&degree, "IFCPLANEANGLEMEASURE", "90.", "1.5707963");
}

#[test]
fn imperial_units_are_converted_through_each_other() {
    let foot =
        converted(80, "LENGTH", "inch", "0.0254", 70) + &converted(90, "LENGTH", "foot", "12.", 80);
    assert_converts(&foot, "IFCLENGTHMEASURE", "10.", "3.048");
    let pound = converted(90, "MASS", "pound", "0.45359237", 73);
    assert_converts(&pound, "IFCMASSMEASURE", "100.", "45.359237");
}

/// The unit #90, as the unit #80 to one power times the unit #81 to another.
fn derived(kind: &str, first: i32, second: i32) -> String {
    format!(
        "\n90 DerivedUnit UnitType=.{kind}UNIT. Elements=(#91,#92)
        91 DerivedUnitElement Unit=#80 Exponent={first}
        92 DerivedUnitElement Unit=#81 Exponent={second}\n"
    )
}

#[test]
fn derived_units_are_converted() {
    let density = derived("MASSDENSITY", 1, -3)
        + "80 SIUnit UnitType=.MASSUNIT. Name=.GRAM.
        81 SIUnit UnitType=.LENGTHUNIT. Prefix=.CENTI. Name=.METRE.";
    assert_converts(&density, "IFCMASSDENSITYMEASURE", "2.4", "2400");
    let cubic_feet_a_minute = derived("VOLUMETRICFLOWRATE", 3, -1)
        + &converted(80, "LENGTH", "foot", "0.3048", 70)
        + &converted(81, "TIME", "minute", "60.", 71);
    assert_converts(&cubic_feet_a_minute, "IFCVOLUMETRICFLOWRATEMEASURE", "1000.", "0.47194744");
}

#[test]
fn celsius_has_no_offset_within_a_derived_unit() {
    let gradient = derived("TEMPERATUREGRADIENT", 1, -1)
        + "80 SIUnit UnitType=.THERMODYNAMICTEMPERATUREUNIT. Name=.DEGREE_CELSIUS.
        81 SIUnit UnitType=.LENGTHUNIT. Prefix=.MILLI. Name=.METRE.";
    assert_converts(&gradient, "IFCTEMPERATUREGRADIENTMEASURE", "2.", "2000");
}

#[test]
fn the_unit_of_a_property_outranks_the_projects() {
    let records = walls_with(&["#10", "#11", "#12", "#13", "#14", "IFCLENGTHMEASURE(200.)"])
        + "80 SIUnit UnitType=.LENGTHUNIT. Prefix=.CENTI. Name=.METRE.
        10 PropertySingleValue Name='P' NominalValue=IFCLENGTHMEASURE(200.) Unit=#80
        11 PropertyListValue Name='P' ListValues=(IFCLENGTHMEASURE(200.)) Unit=#80
        12 PropertyBoundedValue Name='P' LowerBoundValue=IFCLENGTHMEASURE(200.) Unit=#80
        13 PropertyTableValue Name='P' DefiningValues=(IFCLABEL('a')) DefinedValues=(IFCLENGTHMEASURE(200.)) DefinedUnit=#80
        14 PropertyEnumeratedValue Name='P' EnumerationValues=(IFCLENGTHMEASURE(200.)) EnumerationReference=#15
        15 PropertyEnumeration Name='E' EnumerationValues=(IFCLENGTHMEASURE(200.)) Unit=#80
        7 Wall\n7 defined 20\n20 ElementQuantity Name='Set' Quantities=(#21)
        21 QuantityLength Name='P' LengthValue=200. Unit=#80"
        + MILLIMETRES;
    assert_eq!(walls(&records, &p("IFCLENGTHMEASURE", "2")), "1 2 3 4 5 7|6|");
}

#[test]
fn attributes_are_converted() {
    let records = format!("1 Door OverallWidth=900.\n2 Door OverallWidth=0.9{MILLIMETRES}");
    assert_eq!(each("IFCDOOR", &records, &attribute("OverallWidth", "0.9")), "1|2|");
}

#[test]
fn inherited_properties_are_converted() {
    let records = "1 Wall\n2 Wall\n1 typed 10\n2 typed 10\n2 has Set Q=IFCLABEL('a')
        10 WallType HasPropertySets=(#11)\n11 set Set P=IFCLENGTHMEASURE(900.)";
    assert_eq!(walls(&format!("{records}{MILLIMETRES}"), &p("IFCLENGTHMEASURE", "0.9")), "1 2||");
}

#[test]
fn a_plain_number_is_not_converted() {
    let records = walls_of("IFCREAL", "900. 0.9") + MILLIMETRES;
    assert_eq!(walls(&records, &p("IFCREAL", "900")), "1|2|");
}

#[test]
fn the_tolerance_applies_in_si() {
    let records = walls_of("IFCLENGTHMEASURE", "1000.0019 1000.0021") + MILLIMETRES;
    assert_eq!(walls(&records, &p("IFCLENGTHMEASURE", "1")), "1|2|");
}

/// In floating point, 700 × 0.001 is more than 0.7.
#[test]
fn conversion_moves_no_value_across_the_limit_of_a_range() {
    let celsius =
        "90 SIUnit UnitType=.THERMODYNAMICTEMPERATUREUNIT. Name=.DEGREE_CELSIUS.\nunits #90";
    let inches = converted(90, "LENGTH", "inch", "0.0254", 70) + BASE_UNITS + "units #90";
    for (units, data_type, values, limit) in [
        (MILLIMETRES, "IFCLENGTHMEASURE", "699.99999 700. 700.00001", "0.7"),
        (&inches, "IFCLENGTHMEASURE", "2.9999999 3. 3.0000001", "0.0762"),
        (celsius, "IFCTHERMODYNAMICTEMPERATUREMEASURE", "-20.10001 -20.1 -20.09999", "253.05"),
    ] {
        for (bound, expected) in [
            ("minInclusive", "2 3|1|"),
            ("minExclusive", "3|1 2|"),
            ("maxInclusive", "1 2|3|"),
            ("maxExclusive", "1|2 3|"),
        ] {
            let facet = p(data_type, &restriction("double", &format!("{bound}={limit}")));
            let records = walls_of(data_type, values) + units;
            assert_eq!(walls(&records, &facet), expected, "{bound} {limit}");
        }
    }
}
