//! What counts as a property, and how one with several values is compared.

use crate::support::*;

fn range(bounds: &str) -> String {
    p("IFCREAL", &restriction("double", bounds))
}

#[test]
fn a_quantity_is_a_property_of_its_measures_type() {
    for (kind, unit, name) in [
        ("Length", "LENGTHUNIT. Name=.METRE.", "IFCLENGTHMEASURE"),
        ("Area", "AREAUNIT. Name=.SQUARE_METRE.", "IFCAREAMEASURE"),
        ("Volume", "VOLUMEUNIT. Name=.CUBIC_METRE.", "IFCVOLUMEMEASURE"),
        ("Weight", "MASSUNIT. Prefix=.KILO. Name=.GRAM.", "IFCMASSMEASURE"),
        ("Time", "TIMEUNIT. Name=.SECOND.", "IFCTIMEMEASURE"),
        ("Count", "TIMEUNIT. Name=.SECOND.", "IFCCOUNTMEASURE"),
    ] {
        let records = format!(
            "1 Wall\n10 ElementQuantity Name='Set' Quantities=(#11)\n1 defined 10
            11 Quantity{kind} Name='P' {kind}Value=2.\n90 SIUnit UnitType=.{unit}\nunits #90"
        );
        assert_eq!(walls(&records, &p(name, "2")), "1||", "{kind}");
        assert_eq!(walls(&records, &p(name, "3")), "|1|", "{kind}");
        assert_eq!(walls(&records, &p("IFCREAL", "2")), "|1|", "{kind}");
    }
}

#[test]
fn a_material_has_properties() {
    let common = "1 Material Name='A'\n2 Material Name='B'
        11 PropertySingleValue Name='P' NominalValue=IFCLABEL('a')";
    let asked = specification(REQUIRED, &entity("IFCMATERIAL"), &p("IFCLABEL", "a"));
    for (schema, set) in [
        ("IFC4", "MaterialProperties Properties=(#11)"),
        ("IFC2X3", "ExtendedMaterialProperties ExtendedProperties=(#11)"),
    ] {
        let records = format!("{common}\n10 {set} Name='Set' Material=#1");
        assert_eq!(sure(&check_in(schema, &records, &asked)), "1|2|", "{schema}");
    }
}

#[test]
fn a_project_has_properties() {
    let asked = specification(REQUIRED, &entity("IFCPROJECT"), &p("IFCLABEL", "a"));
    for schema in ["IFC2X3", "IFC4", "IFC4X3_ADD2"] {
        let report = check_in(schema, "1 Project\n1 has Set P=IFCLABEL('a')", &asked);
        assert_eq!(sure(&report), "1||", "{schema}");
    }
}

#[test]
fn the_attributes_of_a_predefined_set_are_properties() {
    let records = "1 Door\n2 Door\n3 Door
        10 DoorPanelProperties Name='Panel' PanelOperation=.SWINGING. PanelDepth=40.\n1 defined 10
        11 DoorPanelProperties Name='Panel' PanelOperation=.SLIDING.\n2 defined 11
        20 DoorType HasPropertySets=(#10)\n3 typed 20"
        .to_owned()
        + MILLIMETRES;
    let operation = property("Panel", "PanelOperation", "IFCDOORPANELOPERATIONENUM", "SWINGING");
    assert_eq!(each("IFCDOOR", &records, &operation), "1 3|2|");
    let depth = property("Panel", "PanelDepth", "IFCPOSITIVELENGTHMEASURE", "0.04");
    assert_eq!(each("IFCDOOR", &records, &depth), "1 3|2|");
}

#[test]
fn complex_and_reference_properties_never_satisfy() {
    let records = walls_with(&["#10", "#11"])
        + "10 ComplexProperty Name='P' UsageName='U' HasProperties=(#12)
        11 PropertyReferenceValue Name='P' PropertyReference=#13
        12 PropertySingleValue Name='P' NominalValue=IFCLABEL('a')\n13 Material Name='a'
        3 Wall\n3 defined 20\n20 ElementQuantity Name='Set' Quantities=(#21)
        21 PhysicalComplexQuantity Name='P' HasQuantities=(#22)
        22 QuantityCount Name='P' CountValue=1.";
    assert_eq!(walls(&records, &p("", "")), "|1 2 3|");
    assert_eq!(walls(&records, &p("IFCLABEL", "a")), "|1 2 3|");
}

/// A list, an enumerated value and a table, each of 1 and 5.
fn several_values() -> String {
    walls_with(&["#10", "#11", "#12"])
        + "10 PropertyListValue Name='P' ListValues=(IFCREAL(1.),IFCREAL(5.))
        11 PropertyEnumeratedValue Name='P' EnumerationValues=(IFCREAL(1.),IFCREAL(5.))
        12 PropertyTableValue Name='P' DefiningValues=(IFCREAL(1.)) DefinedValues=(IFCREAL(5.))"
}

#[test]
fn any_member_may_equal_the_value() {
    assert_eq!(walls(&several_values(), &p("IFCREAL", "1")), "1 2 3||");
    assert_eq!(walls(&several_values(), &p("IFCREAL", "5")), "1 2 3||");
    assert_eq!(walls(&several_values(), &p("IFCREAL", "3")), "|1 2 3|");
    assert_eq!(walls(&several_values(), &range("enumeration=5 enumeration=7")), "1 2 3||");
}

#[test]
fn all_members_must_lie_in_a_range() {
    assert_eq!(walls(&several_values(), &range("minInclusive=1 maxInclusive=5")), "1 2 3||");
    assert_eq!(walls(&several_values(), &range("minInclusive=2")), "|1 2 3|");
    assert_eq!(walls(&several_values(), &range("maxExclusive=5")), "|1 2 3|");
}

#[test]
fn a_property_without_members_fails() {
    let records = walls_with(&["#10", "#11", "#12", "#13"])
        + "10 PropertyListValue Name='P' ListValues=()\n11 PropertyEnumeratedValue Name='P'
        12 PropertyTableValue Name='P'\n13 PropertyBoundedValue Name='P'";
    assert_eq!(walls(&records, &p("", "")), "|1 2 3 4|");
    assert_eq!(walls(&records, &range("minInclusive=0")), "|1 2 3 4|");
}

#[test]
fn the_items_that_an_enumeration_offers_are_not_its_value() {
    let records = walls_with(&["#10"])
        + "10 PropertyEnumeratedValue Name='P' EnumerationValues=(IFCLABEL('a')) EnumerationReference=#11
        11 PropertyEnumeration Name='E' EnumerationValues=(IFCLABEL('a'),IFCLABEL('b'))";
    assert_eq!(walls(&records, &p("IFCLABEL", "a")), "1||");
    assert_eq!(walls(&records, &p("IFCLABEL", "b")), "|1|");
}

#[test]
fn only_the_columns_of_the_data_type_count_in_a_table() {
    let records = walls_with(&["#10"])
        + "10 PropertyTableValue Name='P' DefiningValues=(IFCINTEGER(9)) DefinedValues=(IFCREAL(1.))";
    assert_eq!(walls(&records, &p("IFCINTEGER", "9")), "1||");
    assert_eq!(walls(&records, &p("IFCREAL", "9")), "|1|");
    assert_eq!(walls(&records, &range("maxInclusive=2")), "1||");
    assert_eq!(walls(&records, &p("IFCLABEL", "")), "|1|");
}

/// From 1 to 5 with the set point 2, from 1 upward, and up to 5.
fn bounded() -> String {
    walls_with(&["#10", "#11", "#12"])
        + "10 PropertyBoundedValue Name='P' LowerBoundValue=IFCREAL(1.) UpperBoundValue=IFCREAL(5.) SetPointValue=IFCREAL(2.)
        11 PropertyBoundedValue Name='P' LowerBoundValue=IFCREAL(1.)
        12 PropertyBoundedValue Name='P' UpperBoundValue=IFCREAL(5.)"
}

#[test]
fn a_value_must_equal_a_bound_or_the_set_point() {
    for (value, expected) in [("1", "1 2|3|"), ("5", "1 3|2|"), ("2", "1|2 3|"), ("3", "|1 2 3|")] {
        assert_eq!(walls(&bounded(), &p("IFCREAL", value)), expected, "{value}");
    }
}

#[test]
fn a_range_must_contain_both_bounds_and_a_missing_one_is_infinite() {
    assert_eq!(walls(&bounded(), &range("minInclusive=1 maxInclusive=5")), "1|2 3|");
    assert_eq!(walls(&bounded(), &range("minInclusive=0")), "1 2|3|");
    assert_eq!(walls(&bounded(), &range("maxInclusive=9")), "1 3|2|");
    assert_eq!(walls(&bounded(), &range("minInclusive=1 maxInclusive=4")), "|1 2 3|");
}
