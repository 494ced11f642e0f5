//! How numbers compare: precision, units and their carriers, and exact integers.

use mvdcheck::Verdict;

use crate::support::*;

const METRES: &str = r#"<IfcSIUnit UnitType="LENGTHUNIT" Name="METRE"/>"#;
const CELSIUS: &str =
    r#"<IfcSIUnit UnitType="THERMODYNAMICTEMPERATUREUNIT" Name="DEGREE_CELSIUS"/>"#;

/// A project in millimetres, precise to `precision` of them. #4 is the metre, #5 the kelvin.
fn in_millimetres(precision: &str, records: &str) -> String {
    format!(
        "#1=IFCPROJECT('p',$,$,$,$,$,$,(#6),#2);#2=IFCUNITASSIGNMENT((#3));
        #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
        #5=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);
        #6=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,{precision},$,$);{records}"
    )
}

fn in_version_1_2(view: &str, units: &str) -> String {
    let opening = format!(
        r#"<mvdXML xmlns="https://standards.buildingsmart.org/MVD/RELEASE/mvdXML/v1-2/">
        <DefaultSettings><Units>{units}</Units></DefaultSettings>"#
    );
    view.replace("<mvdXML>", &opening)
}

/// `met | unmet | undetermined` for one rule on the attributes of an entity.
fn decide(records: &str, units: &str, entity: &str, attributes: &str, parameters: &str) -> String {
    let view = one_concept(&template("t", entity, attributes), entity, &rule(parameters));
    outcomes(&check(&model(records), &in_version_1_2(&view, units))).concat()
}

fn of_properties(records: &str, units: &str, parameters: &str) -> String {
    decide(records, units, "IfcPropertySingleValue", "Name:Name NominalValue:Value", parameters)
}

fn property(number: usize, value: &str, unit: &str) -> String {
    format!("#{number}=IFCPROPERTYSINGLEVALUE('P{number}',$,{value},{unit});")
}

#[test]
fn the_models_precision_is_for_lengths_alone_and_in_their_unit() {
    let records = [
        property(10, "IFCTHERMALTRANSMITTANCEMEASURE(0.2359)", "$"),
        property(11, "IFCREAL(0.2359)", "$"),
        property(12, "IFCLENGTHMEASURE(0.2359)", "$"),
        property(13, "IFCLENGTHMEASURE(0.2359)", "#4"),
    ];
    let records = in_millimetres("0.01", &records.concat());
    assert_eq!(of_properties(&records, "", "Value<=0.23"), "12|10 11 13|");

    let widths = [
        property(10, "IFCLENGTHMEASURE(810.)", "$"),
        property(11, "IFCLENGTHMEASURE(818.995)", "$"),
    ];
    let records = in_millimetres("0.01", &widths.concat());
    assert_eq!(of_properties(&records, METRES, "Value>=0.819"), "11|10|");
}

#[test]
fn the_models_precision_counts_for_a_millimetre_at_most() {
    let widths =
        [property(10, "IFCLENGTHMEASURE(898.)", "$"), property(11, "IFCLENGTHMEASURE(899.5)", "$")];
    let records = in_millimetres("100.", &widths.concat());
    assert_eq!(of_properties(&records, METRES, "Value>=0.9"), "11|10|");
    assert_eq!(of_properties(&records, "", "Value>=900"), "11|10|");
}

#[test]
fn each_carrier_gives_its_values_their_unit() {
    let length = "IFCLENGTHMEASURE(2.)";
    for (records, entity, attribute) in [
        (property(10, "IFCREAL(2.)", "#4"), "IfcPropertySingleValue", "NominalValue"),
        (format!("#10=IFCPROPERTYLISTVALUE('P',$,({length}),#4);"), "IfcPropertyListValue", "ListValues"),
        (format!("#10=IFCPROPERTYBOUNDEDVALUE('P',$,{length},$,#4,$);"), "IfcPropertyBoundedValue", "UpperBoundValue"),
        (
            format!("#10=IFCPROPERTYENUMERATEDVALUE('P',$,({length}),#11);#11=IFCPROPERTYENUMERATION('E',({length}),#4);"),
            "IfcPropertyEnumeratedValue",
            "EnumerationValues",
        ),
        (format!("#10=IFCPROPERTYTABLEVALUE('P',$,({length}),$,$,#4,#3,$);"), "IfcPropertyTableValue", "DefiningValues"),
        (format!("#10=IFCPROPERTYTABLEVALUE('P',$,$,({length}),$,#3,#4,$);"), "IfcPropertyTableValue", "DefinedValues"),
        ("#10=IFCQUANTITYLENGTH('Q',$,#4,2.,$);".to_owned(), "IfcQuantityLength", "LengthValue"),
        ("#10=IFCMEASUREWITHUNIT(IFCREAL(2.),#4);".to_owned(), "IfcMeasureWithUnit", "ValueComponent"),
        (
            "#10=IFCMAPCONVERSION(#6,#11,2.,0.,0.,$,$,$);#11=IFCPROJECTEDCRS('C',$,$,$,$,$,#4);".to_owned(),
            "IfcMapConversion",
            "Eastings",
        ),
        (
            format!(
                "#10=IFCTABLEROW((IFCLENGTHMEASURE(7.),{length}),.F.);#11=IFCTABLE('T',(#10),(#12,#13));
                #12=IFCTABLECOLUMN('a',$,$,#3,$);#13=IFCTABLECOLUMN('b',$,$,#4,$);"
            ),
            "IfcTableRow",
            "RowCells",
        ),
        (
            format!("#10=IFCTIMESERIESVALUE(({length}));#11=IFCREGULARTIMESERIES('S',$,'a','b',.DISCRETE.,.MEASURED.,$,#4,1.,(#10));"),
            "IfcTimeSeriesValue",
            "ListValues",
        ),
    ] {
        let (records, attributes) = (in_millimetres("$", &records), format!("{attribute}:Value"));
        assert_eq!(decide(&records, METRES, entity, &attributes, "Value=2"), "10||", "{entity}");
        assert_eq!(decide(&records, METRES, entity, &attributes, "Value=0.002"), "|10|", "{entity}");
    }
}

#[test]
fn both_spellings_of_fahrenheit_reach_zero_celsius() {
    for factor in ["1.8", "0.555555555555556"] {
        let records = format!(
            "#7=IFCMEASUREWITHUNIT(IFCREAL({factor}),#5);
            #8=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'F',#7,-459.67);{}{}",
            property(10, "IFCTHERMODYNAMICTEMPERATUREMEASURE(32.)", "#8"),
            property(11, "IFCTHERMODYNAMICTEMPERATUREMEASURE(32.01)", "#8"),
        );
        assert_eq!(of_properties(&in_millimetres("$", &records), CELSIUS, "Value=0"), "10|11|");
    }
}

#[test]
fn a_value_that_cannot_be_converted_leaves_only_its_own_rules_undetermined() {
    let length = "IFCLENGTHMEASURE(2.)";
    let records = [
        "#7=IFCCONTEXTDEPENDENTUNIT($,.LENGTHUNIT.,'brick');#8=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);".to_owned(),
        property(10, length, "#7"),
        property(11, length, "#8"),
        property(12, length, "#99"),
        property(13, length, "#4"),
    ];
    let records = in_millimetres("$", &records.concat());
    assert_eq!(of_properties(&records, METRES, "Value>1"), "13||10 11 12");
    assert_eq!(of_properties(&records, METRES, "Value!=1"), "13||10 11 12");
    assert_eq!(of_properties(&records, METRES, "NOT Value>1"), "|13|10 11 12");
    assert_eq!(of_properties(&records, METRES, "Name='P10' AND Value>1"), "|11 12 13|10");
    assert_eq!(of_properties(&records, METRES, "Name='P10' OR Value>1"), "10 13||11 12");
    let constrained = "Name:Name NominalValue{[Value]>1}";
    assert_eq!(
        decide(&records, METRES, "IfcPropertySingleValue", constrained, "Name='*'"),
        "13||10 11 12"
    );
    assert_eq!(of_properties(&records, "", "Value>1"), "10 11 12 13||");
}

#[test]
fn a_project_unit_that_is_lost_or_given_twice_is_not_guessed() {
    let records = in_millimetres("$", &property(10, "IFCLENGTHMEASURE(80.)", "$"));
    for units in ["((#99))", "((#3,#4))"] {
        assert_eq!(of_properties(&records.replace("((#3))", units), METRES, "Value>=0.9"), "||10");
    }
    assert_eq!(
        of_properties(&records.replace("((#3))", "((#3,#99))"), METRES, "Value>=0.9"),
        "|10|"
    );
}

#[test]
fn integers_compare_exactly() {
    let records = [
        property(10, "IFCINTEGER(202600000000000001)", "$"),
        property(11, "IFCINTEGER(202600000000000002)", "$"),
        property(12, "IFCIDENTIFIER('202600000000000003')", "$"),
    ]
    .concat();
    assert_eq!(of_properties(&records, "", "Value=202600000000000001"), "10|11 12|");
    assert_eq!(of_properties(&records, "", "Value>202600000000000001"), "11 12|10|");
    assert_eq!(of_properties(&records, "", "Value[Unique]=TRUE"), "10 11 12||");
}

#[test]
fn a_period_matches_a_line_break() {
    let records = property(10, r"IFCTEXT('one\X2\000A\X0\TBD')", "$");
    assert_eq!(of_properties(&records, "", "Value=reg'.*TBD.*'"), "10||");
}

#[test]
fn only_equals_may_have_no_value() {
    let records = property(10, "IFCREAL(1.)", "$");
    assert_eq!(of_properties(&records, "", "Value=;"), "10||");
    for unfinished in ["Value>", "Value!=;", "Value<= AND Name='P10'"] {
        assert_eq!(of_properties(&records, "", unfinished), "||10", "{unfinished}");
    }
}

#[test]
fn a_derived_measure_is_converted_like_any_other() {
    let layers = "#10=IFCMATERIALLAYERSET((#11,#11),$,$);#11=IFCMATERIALLAYER($,120.,$,$,$,$,$);";
    let records = in_millimetres("$", layers);
    let found = decide(&records, METRES, "IfcMaterialLayerSet", "TotalThickness:Sum", "Sum=0.24");
    assert_eq!(found, "10||");
}

#[test]
fn a_rule_on_a_derived_attribute_that_is_not_worked_out_is_undetermined() {
    let records = in_millimetres("$", "");
    let beneath = "Dimensions(IfcDimensionalExponents(LengthExponent:Length))";
    assert_eq!(decide(&records, "", "IfcSIUnit", beneath, "Length=1"), "||3 4 5");
}

#[test]
fn a_condition_selects_each_unset_value() {
    let records = [
        property(10, "$", "$"),
        property(11, "IFCREAL(1.)", "$"),
        property(12, "$", "$"),
        "#20=IFCPROPERTYSET('a',$,'A',$,(#10,#11));#21=IFCPROPERTYSET('b',$,'B',$,(#11,#12));
        #22=IFCPROPERTYSET('c',$,'C',$,(#11));#23=IFCPROPERTYSET('d',$,'D',$,(#10,#12));"
            .to_owned(),
    ];
    let sets = template(
        "t",
        "IfcPropertySet",
        "HasProperties(IfcPropertySingleValue(Name:Name NominalValue:Value))",
    );
    let view =
        one_concept(&sets, "IfcPropertySet", &guarded("Value[Exists]=FALSE", &rule("Name='P10'")));
    assert_eq!(outcomes(&check(&model(&records.concat()), &view)), ["20|21 23|"]);
}

#[test]
fn a_rated_and_is_no_table_even_without_exchanges() {
    let sets = template("t", "IfcPropertySet", "HasProperties(IfcProperty(Name:Name))");
    let view = one_concept(
        &sets,
        "IfcPropertySet",
        &group("and", &[rule("Name='P10'"), rule("Name='P11'")]),
    );
    let view = view.replace(
        r#"<ExchangeRequirement uuid="A" name="A"/><ExchangeRequirement uuid="B" name="B"/>"#,
        "",
    );
    let records = property(10, "$", "$") + "#20=IFCPROPERTYSET('a',$,'A',$,(#10));";
    let report = check(&model(&records), &view.replace(r#"exchangeRequirement="A""#, ""));
    assert_eq!(report.verdict, Verdict::Fails);
}

#[test]
fn a_number_whose_unit_or_type_cannot_be_told_is_undetermined() {
    let sound = in_millimetres("$", &property(10, "IFCLENGTHMEASURE(80.)", "$"));
    for (old, new, expected) in [
        ("", "", "|10|"),
        ("IFCPROJECT(", "IFCPROJECTLIBRARY(", "|10|"),
        ("#1=", "#0=IFCPROJECT('q',$,$,$,$,$,$,$,$);#1=", "|10|"),
        (".LENGTHUNIT.,.MILLI.", ".LENGHTUNIT.,.MILLI.", "||10"),
        (".LENGTHUNIT.,.MILLI.", "$,.MILLI.", "||10"),
        ("*,.LENGTHUNIT.,.MILLI.", ".LENGTHUNIT.,.MILLI.", "||10"),
        (".MILLI.,.METRE.", ".MILLI.,.SECOND.", "||10"),
        ("$,(#6),#2", "(#6),#2", "||10"),
        ("(#6),#2", "(#6),#3", "||10"),
        ("IFCLENGTHMEASURE(80.)", "IFCWIDTHMEASURE(80.)", "||10"),
        ("IFCLENGTHMEASURE(80.)", "80.", "||10"),
    ] {
        assert_eq!(
            of_properties(&sound.replacen(old, new, 1), METRES, "Value>=0.9"),
            expected,
            "{new}"
        );
    }
}

#[test]
fn a_count_has_no_tolerance_however_it_is_written() {
    let records = property(1, "IFCCOUNTMEASURE(1005.)", "$") + &property(2, "IFCREAL(1005.)", "$");
    let entity = "IfcPropertySingleValue";
    let body = r#"<TemplateRule Parameters="Value=1000" precision="0.01"/>"#;
    let view = one_concept(&template("t", entity, "NominalValue:Value"), entity, body);
    assert_eq!(outcomes(&check(&model(&records), &view)), ["2|1|"]);
}
