//! Readings that `tests/cases` does not reach.

use mvdcheck::{Model, Options, Views};

use crate::support::*;

const ATTRIBUTES: &str = "Name:Name Tag:Tag";
pub const PROPERTIES: &str = "IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition(IfcPropertySet(\
    Name:Pset HasProperties:Props(IfcPropertySingleValue(Name:Prop NominalValue:Value))))))";

fn on_walls(rules: &str, body: &str) -> String {
    outcomes(&check(&house(), &one_concept(&template("t", "IfcRoot", rules), "IfcWall", body)))
        .remove(0)
}

fn strict() -> Options {
    let mut options = Options::default();
    options.strict = true;
    options
}

#[test]
fn strict_reads_no_table_and_takes_no_name_from_another_release() {
    let templates = template(
        "t",
        "IfcElement",
        "ContainedInStructure(IfcRelContainedInSpatialStructure(RelatingStructure:In))",
    );
    let table = one_concept(
        &templates,
        "IfcWall",
        &group("and", &[rule("In=IfcBuildingStorey"), rule("In=IfcBuilding")]),
    );
    let lenient = check(&house(), &table);
    assert_eq!(outcomes(&lenient), ["100 101|102 103|"]);
    assert_eq!(
        lenient.notes,
        ["an `and` that lists alternatives is read as `or` (--strict turns this off)"]
    );
    assert_eq!(outcomes(&check_with(&house(), &table, &strict())), ["|100 101 102 103|"]);

    let renamed =
        one_concept(&template("t", "IfcRoot", ATTRIBUTES), "IfcBuiltElement", &rule("Tag='T1'"));
    assert_eq!(check(&house(), &renamed).concepts[0].met, [100]);
    let report = check_with(&house(), &renamed, &strict());
    assert_eq!(outcomes(&report), ["||"]);
    assert!(report.notes[0].starts_with("IFC4 has no entity `IfcBuiltElement`"));
}

#[test]
fn documentation_tables_are_alternatives_until_they_are_rated() {
    let body = group(
        "and",
        &[rule("Pset='Pset_WallCommon'"), rule("Pset='Other data'"), rule("Pset='Unused'")],
    );
    let view = one_concept(&template("t", "IfcObject", PROPERTIES), "IfcWall", &body);
    let documentation =
        view.replace("ExchangeRequirement ", "Other ").replace("<Requirement ", "<Other ");
    let report = check(&house(), &documentation);
    assert_eq!(outcomes(&report), ["100 101 103|102|"]);
    let rows: Vec<_> =
        report.concepts[0].rows.iter().map(|row| (row.label.as_str(), row.instances)).collect();
    assert_eq!(rows, [("Pset_WallCommon", 2), ("Other data", 3), ("Unused", 0)]);
    let mut rated = Options::default();
    rated.unrated = "mandatory".parse().ok();
    assert_eq!(outcomes(&check_with(&house(), &documentation, &rated)), ["|100 101 102 103|"]);
}

#[test]
fn a_long_or_of_equalities_means_what_a_short_one_does() {
    let tags: Vec<_> = (2..500).map(|number| rule(&format!("Tag='T{number}'"))).collect();
    assert_eq!(on_walls(ATTRIBUTES, &group("or", &tags)), "101 102|100 103|");
    assert_eq!(on_walls(ATTRIBUTES, &group("nor", &tags)), "100 103|101 102|");
    assert_eq!(on_walls(ATTRIBUTES, &group("xor", &tags)), "101 102|100 103|");
    let with_broken = [tags, vec![rule("Tga='T1'")]].concat();
    assert_eq!(on_walls(ATTRIBUTES, &group("or", &with_broken)), "101 102||100 103");
}

#[test]
fn a_constraint_on_an_instance_may_name_a_rule_id_beneath() {
    let rules = "Representation(IfcProductDefinitionShape(Representations(\
        IfcShapeRepresentation{Identifier='Box'}(RepresentationIdentifier:Identifier RepresentationType:Type))))";
    assert_eq!(on_walls(rules, ""), "100|101 102 103|");
    assert_eq!(on_walls(rules, &rule("Type='SweptSolid'")), "|100 101 102 103|");
}

#[test]
fn a_constraint_may_forbid_a_value() {
    assert_eq!(on_walls("Name Description{[Exists]=FALSE}", ""), "101|100 102 103|");
}

#[test]
fn what_cannot_be_understood_is_undetermined() {
    let bodies = [
        rule("Name=reg'(W'"),
        rule("Name=reg'a)|(b'"),
        rule("Name>reg'W'"),
        rule("Name[Size]='long'"),
        rule("Name[Exists]=maybe"),
        group("xand", &[rule("Tag='T1'")]),
        r#"<TemplateRule Parameters="Tag='T1'" negation="yes"/>"#.to_owned(),
        guarded("Nmae='x'", &rule("Tag='T1'")),
    ];
    for body in bodies {
        assert_eq!(on_walls(ATTRIBUTES, &body), "||100 101 102 103", "{body}");
    }
    for rules in
        ["Name{[Value]='x}", "Tag{[Unique]=TRUE}", "ObjectPlacement(IfcLocalPlacement@absent)"]
    {
        assert_eq!(on_walls(rules, ""), "||100 101 102 103", "{rules}");
    }
}

#[test]
fn a_nested_concept_sees_all_rows_of_its_value_even_those_that_lead_back() {
    let model = model(
        "#1=IFCROOF($,$,$,$,$,$,$,$,$);#2=IFCSLAB($,$,'A',$,$,$,$,$,$);#3=IFCSLAB($,$,'B',$,$,$,$,$,$);
         #4=IFCRELAGGREGATES($,$,$,$,#1,(#2,#3));",
    );
    let parts = "IsDecomposedBy(IfcRelAggregates(RelatedObjects:Parts(IfcSlab(Name:PartName))))";
    let whole = "Name:Name Decomposes(IfcRelAggregates(RelatingObject(IfcRoof@t)))";
    let templates = template("t", "IfcRoof", parts) + &template("part", "IfcSlab", whole);
    let body = format!(
        r#"<TemplateRule><References><Concept name="Parts"><Template ref="part"/>{}</Concept></References></TemplateRule>"#,
        rule("Name='A' AND PartName='B'")
    );
    assert_eq!(outcomes(&check(&model, &one_concept(&templates, "IfcRoof", &body))), ["1||"]);
}

#[test]
fn a_condition_does_not_enter_a_template_twice_for_one_instance() {
    let model = model(
        "#1=IFCROOF($,$,'Roof',$,$,$,$,$,$);#2=IFCSLAB($,$,'Slab',$,$,$,$,$,$);
         #3=IFCRELAGGREGATES($,$,$,$,#1,(#1,#2));",
    );
    let rules = "Name:Name IsDecomposedBy(IfcRelAggregates(RelatedObjects(IfcElement@Part+t)))";
    let body = guarded("PartName[Exists]=FALSE", &rule("Name='Unfinished'"));
    let view = one_concept(&template("t", "IfcElement", rules), "IfcRoof", &body);
    assert_eq!(outcomes(&check(&model, &view)), ["||"]);
}

#[test]
fn a_parent_lacks_the_rule_ids_of_its_sub_templates_even_if_it_references_itself() {
    let model = model(
        "#1=IFCROOF($,$,$,$,$,$,$,$,$);#2=IFCSLAB($,$,$,$,$,$,$,'T1',$);#3=IFCSLAB($,$,$,$,$,$,$,'T2',$);
         #4=IFCRELAGGREGATES($,$,$,$,#1,(#2));",
    );
    let parent = template(
        "t",
        "IfcElement",
        "IsDecomposedBy(IfcRelAggregates(RelatedObjects(IfcElement@t)))",
    );
    let sub_templates =
        format!("<SubTemplates>{}</SubTemplates>", template("s", "IfcSlab", "Tag:Tag"));
    let templates = parent.replace("</Rules>", &format!("</Rules>{sub_templates}"));
    let view = one_concept(&templates, "IfcElement", &rule("Tag='T1'"));
    assert_eq!(outcomes(&check(&model, &view)), ["1 2|3|"]);
}

#[test]
fn unique_counts_only_the_instances_that_the_concept_applies_to() {
    let applicability =
        format!(r#"<Applicability><Template ref="t"/>{}</Applicability>"#, rule("Name"));
    let roots = root(
        "IfcWall",
        &applicability,
        &concept("c", "t", "A=mandatory", &rule("Tag[Unique]=TRUE")),
    );
    assert_eq!(
        outcomes(&check(&house(), &view_xml(&template("t", "IfcRoot", ATTRIBUTES), &roots))),
        ["100 101|103|"]
    );
}

#[test]
fn narrowing_to_an_entity_does_not_narrow_what_unique_compares() {
    let mut options = Options::default();
    options.entity = Some("ifcwallstandardcase".to_owned());
    let view =
        one_concept(&template("t", "IfcRoot", ATTRIBUTES), "IfcWall", &rule("Tag[Unique]=TRUE"));
    assert_eq!(outcomes(&check_with(&house(), &view, &options)), ["|101|"]);
}

#[test]
fn a_sub_context_has_its_parents_derived_attributes() {
    let model = model(
        "#1=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,$,$);
         #2=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#1,$,.MODEL_VIEW.,$);
         #3=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Loop','Model',*,*,*,*,#3,$,.MODEL_VIEW.,$);",
    );
    let templates = template("t", "", "CoordinateSpaceDimension:Dimension");
    let view =
        one_concept(&templates, "IfcGeometricRepresentationSubContext", &rule("Dimension=3"));
    assert_eq!(outcomes(&check(&model, &view)), ["2|3|"]);
}

#[test]
fn measures_are_converted_from_their_own_unit_or_the_projects() {
    let walls = [
        ("IFCLENGTHMEASURE(10.)", "$"),
        ("IFCPOSITIVELENGTHMEASURE(304.8)", "#6"),
        ("IFCLENGTHMEASURE(3048.)", "$"),
        ("IFCREAL(3048.)", "$"),
    ];
    let walls = walls.iter().zip(1..).map(|((value, unit), n)| {
        format!(
            "#{n}0=IFCWALL($,$,$,$,$,$,$,$,$);#{n}1=IFCPROPERTYSINGLEVALUE('L',$,{value},{unit});
             #{n}2=IFCPROPERTYSET($,$,'S',$,(#{n}1));#{n}3=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#{n}0),#{n}2);"
        )
    });
    let model = model(&format!(
        "#1=IFCPROJECT($,$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));#3=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#4);
         #4=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(0.3048),#5);#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
         #6=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);{}",
        walls.collect::<String>()
    ));
    let view = one_concept(&template("t", "IfcObject", PROPERTIES), "IfcWall", &rule("Value=3048"));
    let with_unit = |unit: &str| {
        view.replace(
            "<mvdXML>",
            &format!("<mvdXML><DefaultSettings><Units>{unit}</Units></DefaultSettings>"),
        )
    };
    assert_eq!(outcomes(&check(&model, &view)), ["30 40|10 20|"]);
    let millimetre = r#"<IfcSIUnit UnitType="lengthunit" Prefix="milli" Name="metre"/>"#;
    assert_eq!(outcomes(&check(&model, &with_unit(millimetre))), ["10 20 40|30|"]);
    let foot = r#"<IfcConversionBasedUnit UnitType="lengthunit" Name="foot"><ConversionFactor>
        <ValueComponent><IfcLengthMeasure-wrapper>304.8</IfcLengthMeasure-wrapper></ValueComponent>
        <UnitComponent><IfcSIUnit Prefix="milli" Name="metre"/></UnitComponent></ConversionFactor></IfcConversionBasedUnit>"#;
    assert_eq!(outcomes(&check(&model, &with_unit(foot))), ["30 40|10 20|"]);
    assert_eq!(
        outcomes(&check(&model, &with_unit(r#"<IfcSIUnit UnitType="lengthunit" Name="meter"/>"#))),
        ["||10 20 30 40"]
    );
}

#[test]
fn only_a_version_1_2_file_takes_the_precision_of_the_model() {
    let view = one_concept(
        &template("t", "", "Elevation:Elevation"),
        "IfcBuildingStorey",
        &rule("Elevation=3800.200001"),
    );
    assert_eq!(outcomes(&check(&house(), &view)), ["|12|"]);
    let namespace =
        r#"<mvdXML xmlns="https://standards.buildingsmart.org/MVD/RELEASE/mvdXML/v1-2/">"#;
    assert_eq!(outcomes(&check(&house(), &view.replace("<mvdXML>", namespace))), ["12||"]);
}

#[test]
fn views_are_chosen_by_schema_and_bring_their_base_and_nested_views() {
    let view = |name: &str, schema: &str, inside: &str| {
        let roots = root("IfcWall", "", &concept(name, "t", "", ""));
        format!(
            r#"<ModelView uuid="{name}" name="{name}" applicableSchema="{schema}">{inside}<Roots>{roots}</Roots></ModelView>"#
        )
    };
    let nested =
        format!(r#"<BaseView ref="base"/><Views>{}</Views>"#, view("nested", "IFC2X3", ""));
    let views = [
        view("old", "IFC2x3", ""),
        view("base", "IFC2X3", "<BaseView>base</BaseView>"),
        view("new", "ifc4", &nested),
    ];
    let file = format!(
        "<mvdXML><Templates>{}</Templates><Views>{}</Views></mvdXML>",
        template("t", "", ATTRIBUTES),
        views.concat()
    );
    assert_eq!(check(&house(), &file).views, ["base", "new", "nested"]);
    let later = check(&Model::open(project().join("tests/cases/house-4x3.ifc")).unwrap(), &file);
    assert_eq!(later.views, ["old", "base", "new", "nested"]);
    assert!(later.notes[0].contains("is checked against IFC4X3_ADD2 all the same"));
    let mut options = Options::default();
    options.view = Some("OLD".to_owned());
    assert_eq!(check_with(&house(), &file, &options).views, ["old"]);
}

#[test]
fn a_template_is_taken_from_its_own_file_then_from_others_then_from_the_library() {
    const TYPING: &str = "35a2e10e-20df-40f4-ab2f-dacf0a6744f4";
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: String| {
        std::fs::write(folder.path().join(name), text).unwrap();
        folder.path().join(name)
    };
    let roots = root("IfcWall", "", &concept("c", &TYPING.to_uppercase(), "", &rule("TypeName")));
    let bare = file("bare.mvdxml", roots.clone());
    let other = file("other.mvdxml", template(TYPING, "", "Tag:TypeName"));
    let whole = file("whole.mvdxml", view_xml(&template(TYPING, "", "Name:TypeName"), &roots));
    let met = |paths: &[&std::path::PathBuf]| {
        mvdcheck::check(&house(), &Views::load(paths).unwrap(), &Options::default())
            .unwrap()
            .concepts
            .remove(0)
            .met
    };
    assert_eq!(met(&[&bare]), [100, 101]);
    assert_eq!(met(&[&bare, &other]), [100, 101, 102]);
    assert_eq!(met(&[&other, &whole]), [100, 101, 103]);
}

#[test]
fn a_users_copy_of_an_official_template_does_not_change_a_built_in_view() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.mvdxml");
    std::fs::write(&path, template("f7cb0a08-fee7-4cc0-85fe-43f6a6a0bce1", "IfcRoot", "Tag:GUID"))
        .unwrap();
    let results = |paths: &[&str]| {
        outcomes(
            &mvdcheck::check(&house(), &Views::load(paths).unwrap(), &Options::default()).unwrap(),
        )
    };
    assert_eq!(results(&[path.to_str().unwrap(), "ifc-basics"]), results(&["ifc-basics"]));
}

#[test]
fn an_enumerated_value_has_the_unit_of_its_enumeration() {
    let model = model(
        "#1=IFCPROPERTYENUMERATEDVALUE('L',$,(IFCLENGTHMEASURE(50.)),#2);
         #2=IFCPROPERTYENUMERATION('E',(IFCLENGTHMEASURE(50.)),#3);#3=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);",
    );
    let view = one_concept(
        &template("t", "", "EnumerationValues:Value"),
        "IfcProperty",
        &rule("Value=0.5"),
    );
    let metres = r#"<mvdXML><DefaultSettings><Units><IfcSIUnit UnitType="lengthunit" Name="metre"/></Units></DefaultSettings>"#;
    assert_eq!(outcomes(&check(&model, &view.replace("<mvdXML>", metres))), ["1||"]);
}

#[test]
fn a_concept_that_is_its_own_base_still_applies() {
    let view = one_concept(&template("t", "", ATTRIBUTES), "IfcWall", &rule("Tag='T1'"));
    let view = view.replace("<Concept ", r#"<Concept baseConcept="c" override="true" "#);
    assert_eq!(outcomes(&check(&house(), &view)), ["100|101 102 103|"]);
}
