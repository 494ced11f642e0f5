//! Findings in a modeller's words: units, moods, and what lies on the type or deeper than a rule looks.

use mvdcheck::{Checker, Model, Options, Views};

use crate::support::*;

/// Built-in templates.
const PROPERTIES: &str = "f74255a6-0c0e-4f31-84ad-24981db62461";
const CLASSIFICATION: &str = "4a224609-6578-4c75-afcf-8affa86e5ef2";
const MATERIAL: &str = "5f39a814-44a0-4fb3-8dc6-ddaa0560fc54";

/// A door of the type #11, 810 mm wide.
const DOOR: &str = "#1=IFCPROJECT('p',$,$,$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3,#5));
    #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);#4=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);
    #5=IFCSIUNIT(*,.AREAUNIT.,$,.SQUARE_METRE.);
    #6=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'foot',#7);#7=IFCMEASUREWITHUNIT(IFCREAL(0.3048),#4);
    #10=IFCDOOR($,$,'D',$,$,$,$,$,$,810.,$,$,$);
    #11=IFCDOORTYPE($,$,'T',$,$,$,$,$,$,.DOOR.,.NOTDEFINED.,$,$);
    #12=IFCRELDEFINESBYTYPE($,$,$,$,(#10),#11);";

fn door(records: &str) -> Model {
    model(&format!("{DOOR}{records}"))
}

/// The door with the set `Data` (#20), which holds #22.
fn door_with_property(records: &str) -> Model {
    door(&format!(
        "#20=IFCPROPERTYSET($,$,'Data',$,(#22));#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10),#20);{records}"
    ))
}

/// `rules` is the id of a built-in template, or a template in short form.
fn view(rules: &str, body: &str) -> String {
    let (templates, id) = match rules.contains('-') {
        true => (String::new(), rules),
        false => (template("t", "IfcDoor", rules), "t"),
    };
    view_xml(&templates, &root("IfcDoor", "", &concept("c", id, "A=mandatory", body)))
}

fn sets(rules: &str) -> String {
    format!("IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition({rules})))")
}

fn in_metres(view: &str) -> String {
    view.replace(
        "<mvdXML>",
        r#"<mvdXML xmlns="https://standards.buildingsmart.org/MVD/RELEASE/mvdXML/v1-2/">
        <DefaultSettings><Units><IfcSIUnit UnitType="LENGTHUNIT" Name="METRE"/></Units></DefaultSettings>"#,
    )
}

fn message(model: &Model, view: &str) -> String {
    check(model, view).findings[0].message.clone()
}

fn said(model: &Model, rules: &str, parameters: &str) -> String {
    message(model, &view(rules, &rule(parameters)))
}

#[test]
fn numbers_come_with_their_units() {
    let plain = door("");
    let sizes = "OverallWidth:Width OverallHeight:Height";
    let width = |value: &str| {
        door_with_property(&format!("#22=IFCPROPERTYSINGLEVALUE('Width',$,{value});"))
    };
    let of_property =
        view(PROPERTIES, &rule("PsetName='Data' AND PropertyName='Width' AND Value>=0.85"));
    let area = door(
        "#20=IFCELEMENTQUANTITY($,$,'Qto',$,$,(#22));#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10),#20);
         #22=IFCQUANTITYAREA('Area',$,$,1.5,$);",
    );
    let quantities = "IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition(IfcElementQuantity(\
        Quantities(IfcQuantityArea(Name:Quantity AreaValue:Value))))))";
    let lines = [
        said(&plain, sizes, "Width>=850"),
        said(&plain, sizes, "Width=850 OR Width=900"),
        said(&plain, sizes, "Height>2000"),
        message(&plain, &in_metres(&view(sizes, &rule("Width>=0.85")))),
        message(&plain, &view(sizes, &guarded("Width>800", &rule("Height[Exists]=TRUE")))),
        message(&plain, &view("OverallWidth{[Value]>900}", "")),
        message(&width("IFCLENGTHMEASURE(810.),$"), &in_metres(&of_property)),
        message(&width("IFCLENGTHMEASURE(2.5),#6"), &in_metres(&of_property)),
        message(&width("IFCLENGTHMEASURE(0.8),#4"), &of_property),
        message(&width("IFCREAL(0.8),$"), &in_metres(&of_property)),
        message(&area, &in_metres(&view(quantities, &rule("Quantity='Area' AND Value>2")))),
    ];
    snapshot("why-units", &lines.join("\n"));
}

#[test]
fn a_trace_has_units() {
    let view = in_metres(&view("OverallWidth:Width", &rule("Width>=0.85")));
    let views = Views::from_bytes("view.mvdxml", view.into()).unwrap();
    let checker = Checker::new(views, &Options::default()).unwrap();
    let trace = format!("{:?}", checker.explain(&door(""), "10").unwrap());
    assert!(trace.contains("0.85 (in m)") && trace.contains("Width: 810 mm"), "{trace}");
}

#[test]
fn a_warning_says_should_and_leaves_the_users_words_alone() {
    let model = door("");
    let either = group("xor", &[rule("Name='D'"), rule("Width>1")]);
    let cases = [
        ("recommended", view("Name:Name", &rule("Name='it must be, and is required'"))),
        ("not-recommended", view("Name:Name", &rule("Name='D'"))),
        ("recommended", view(PROPERTIES, &rule("PsetName='must' AND PropertyName='B'"))),
        (
            "recommended",
            view(PROPERTIES, &group("and", &[rule("PsetName='A'"), rule("PsetName='B'")])),
        ),
        (
            "recommended",
            view("Name:Name Tag:Tag", &group("and", &[rule("Name='A'"), rule("Tag='B'")])),
        ),
        ("recommended", view("Name:Name OverallWidth:Width", &either)),
        ("recommended", view(MATERIAL, "")),
    ];
    let lines = cases.map(|(level, view)| message(&model, &view.replace("mandatory", level)));
    snapshot("why-warnings", &lines.join("\n"));
}

#[test]
fn what_the_type_has_is_not_called_missing() {
    let model = door(
        "#30=IFCMATERIAL('Oak',$,$);#31=IFCRELASSOCIATESMATERIAL($,$,$,$,(#11),#30);
         #32=IFCCLASSIFICATIONREFERENCE($,'A1','Doors',$,$,$);#33=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#11),#32);
         #34=IFCDOCUMENTREFERENCE($,$,'Manual',$,$);#35=IFCRELASSOCIATESDOCUMENT($,$,$,$,(#11),#34);",
    );
    let several = "HasAssociations(IfcRelAssociatesLibrary(RelatingLibrary:Library) \
        IfcRelAssociatesDocument(RelatingDocument:Document) IfcRelAssociatesMaterial:Association)";
    let lines = [
        said(&model, MATERIAL, "MaterialName='Oak'"),
        message(&model, &view(MATERIAL, "")),
        said(&model, CLASSIFICATION, "Identification='A1'"),
        said(&model, several, "Document[Exists]=TRUE"),
        said(&model, several, "Association[Size]=1"),
        said(&model, several, "Library[Exists]=TRUE"),
        said(&door(""), MATERIAL, "MaterialName='Oak'"),
    ];
    snapshot("why-on-the-type", &lines.join("\n"));
}

#[test]
fn a_property_inside_a_complex_one_is_pointed_to() {
    const COMPLEX: &str = "#22=IFCCOMPLEXPROPERTY('Fire',$,'use',(#23,#22));
        #23=IFCCOMPLEXPROPERTY('Inner',$,'use',(#24));#24=IFCPROPERTYSINGLEVALUE('Rating',$,IFCLABEL('F30'),$);";
    let on_type = format!("{DOOR}#20=IFCPROPERTYSET($,$,'Data',$,(#22));{COMPLEX}");
    let on_type = model(&on_type.replace("'T',$,$,$", "'T',$,$,(#20)"));
    let quantity = door(
        "#20=IFCELEMENTQUANTITY($,$,'Qto',$,$,(#22));#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10),#20);
         #22=IFCPHYSICALCOMPLEXQUANTITY('Leaf',$,(#23),'layer',$,$);#23=IFCQUANTITYLENGTH('Width',$,$,40.,$);",
    );
    let quantities = "IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition(IfcElementQuantity(\
        Quantities(IfcPhysicalQuantity(Name:Quantity))))))";
    let either = group("or", &[rule("PropertyName='Rating'"), rule("PropertyName='Class'")]);
    let lines = [
        said(&door_with_property(COMPLEX), PROPERTIES, "PropertyName='Rating'"),
        said(&door_with_property(COMPLEX), PROPERTIES, "PsetName='Data' AND PropertyName='Rating'"),
        said(&on_type, PROPERTIES, "PsetName='Data' AND PropertyName='Rating'"),
        message(&on_type, &view(PROPERTIES, &either)),
        said(&quantity, quantities, "Quantity='Width'"),
    ];
    snapshot("why-complex", &lines.join("\n"));
}

#[test]
fn classifications_and_materials_read_plainly() {
    let model = door(
        "#30=IFCMATERIAL('Oak',$,'wood');#31=IFCMATERIAL('Glass',$,$);
         #32=IFCMATERIALLAYER(#30,20.,$,$,$,$,$);#33=IFCMATERIALLAYER(#31,4.,$,$,$,$,$);
         #34=IFCMATERIALLAYERSET((#32,#33),'Leaf',$);#35=IFCRELASSOCIATESMATERIAL($,$,$,$,(#10),#34);
         #40=IFCCLASSIFICATION('CSI',$,$,'OmniClass',$,$,$);#41=IFCCLASSIFICATIONREFERENCE($,'23-17',$,#40,$,$);
         #42=IFCRELASSOCIATESCLASSIFICATION($,$,$,$,(#10),#41);",
    );
    let of_oak =
        door("#30=IFCMATERIAL('Oak',$,$);#35=IFCRELASSOCIATESMATERIAL($,$,$,$,(#10),#30);");
    let materials = "HasAssociations(IfcRelAssociatesMaterial(RelatingMaterial(\
        IfcMaterialLayerSet(MaterialLayers(IfcMaterialLayer(LayerThickness:Thickness \
        Material(IfcMaterial(Name:Layer Category:Category))))) \
        IfcMaterial(HasProperties(IfcMaterialProperties(Name:Set \
        Properties(IfcPropertySingleValue(Name:Property NominalValue:Value))))))))";
    let lines = [
        said(&model, CLASSIFICATION, "ClassificationName=reg'Uniclass.*'"),
        said(
            &model,
            CLASSIFICATION,
            "ClassificationName='OmniClass' AND Identification=reg'21-.*'",
        ),
        said(&model, CLASSIFICATION, "ClassificationSource='NBS'"),
        said(&of_oak, MATERIAL, "MaterialName='Steel'"),
        said(&model, materials, "Layer='Steel'"),
        said(&model, materials, "Layer='Glass' AND Thickness>=6"),
        said(&model, materials, "Category='metal'"),
        said(&of_oak, materials, "Set='Pset_MaterialWood'"),
        said(
            &of_oak,
            materials,
            "Set='Pset_MaterialWood' AND Property='Species' AND Value='Quercus'",
        ),
        said(&model, MATERIAL, "MaterialName='Oak'"),
    ];
    snapshot("why-associations", &lines.join("\n"));
}

#[test]
fn a_finding_speaks_of_what_was_compared() {
    let listed = door_with_property(
        "#22=IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('NEW'),IFCLABEL('TEMPORARY')),$);",
    );
    let table = door_with_property(
        "#22=IFCPROPERTYTABLEVALUE('Loss',$,(IFCREAL(1.)),(IFCREAL(7.)),$,$,$,$);",
    );
    let spaced = door_with_property("#22=IFCPROPERTYSINGLEVALUE('Is external',$,$,$);");
    let mixed = door(
        "#20=IFCPROPERTYSET($,$,'Data',$,(#22,#23));#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10),#20);
         #22=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('x'),$);#23=IFCPROPERTYSINGLEVALUE('B',$,IFCBOOLEAN(.T.),$);",
    );
    let two_layers = door(
        "#30=IFCMATERIAL($,$,$);#32=IFCMATERIALLAYER(#30,20.,$,'Front',$,$,$);#33=IFCMATERIALLAYER($,4.,$,'Core',$,$,$);
         #34=IFCMATERIALLAYERSET((#32,#33),$,$);#35=IFCRELASSOCIATESMATERIAL($,$,$,$,(#10),#34);",
    );
    let layers = "HasAssociations(IfcRelAssociatesMaterial(RelatingMaterial(IfcMaterialLayerSet(\
        MaterialLayers(IfcMaterialLayer(Name:Layer Material(IfcMaterial(Name:Material))))))))";
    let lines = [
        said(&listed, PROPERTIES, "PropertyName='Status' AND Value[Size]=1"),
        said(&table, PROPERTIES, "PropertyName='Loss' AND Reference<5"),
        said(&table, PROPERTIES, "PsetName='Sound' AND PropertyName='Loss' AND Properties[Size]>1"),
        said(&spaced, PROPERTIES, "PsetName='Data' AND PropertyName='IsExternal'"),
        said(&two_layers, layers, "Layer='Core' AND Material='Cork'"),
        message(
            &mixed,
            &view(
                &sets("IfcPropertySet(HasProperties(IfcProperty(NominalValue(IfcAreaMeasure))))"),
                "",
            ),
        ),
        message(&mixed, &view(&sets("IfcElementQuantity"), "")),
    ];
    snapshot("why-what-was-compared", &lines.join("\n"));
}

#[test]
fn a_slip_is_found_in_the_middle_of_a_large_shared_set_or_list() {
    let references = |first: usize| {
        (first..first + 3000).map(|number| format!("#{number}")).collect::<Vec<_>>().join(",")
    };
    let mut records = format!(
        "#20=IFCPROPERTYSET($,$,'Data',$,({}));#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10,#13),#20);
         #30=IFCMATERIALLIST(({}));#31=IFCRELASSOCIATESMATERIAL($,$,$,$,(#10,#13),#30);
         #13=IFCDOOR($,$,$,$,$,$,$,$,$,$,$,$,$);",
        references(1000),
        references(5000)
    );
    for n in 0..3000 {
        let name = if n == 1500 { "FireRaiting".to_owned() } else { format!("N{n}") };
        records += &format!("#{}=IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('x'),$);", 1000 + n);
        records += &format!("#{}=IFCMATERIAL('{name}',$,$);", 5000 + n);
    }
    let (model, mut lines) = (door(&records), Vec::new());
    let list = "HasAssociations(IfcRelAssociatesMaterial(RelatingMaterial(IfcMaterialList(\
        Materials(IfcMaterial(Name:Material))))))";
    for (rules, parameters) in [
        (PROPERTIES, "PsetName='Data' AND PropertyName='FireRating'"),
        (PROPERTIES, "PropertyName='FireRating'"),
        (PROPERTIES, "PsetName='Data' AND PropertyName='Colour'"),
        (PROPERTIES, "PsetName='Data' AND PropertyName='N2999' AND Value='y'"),
        (PROPERTIES, "PsetName='Other' AND PropertyName='N2000'"),
        (list, "Material='FireRating'"),
        (list, "Material='Oak'"),
    ] {
        let findings = check(&model, &view(rules, &rule(parameters))).findings;
        assert_eq!(findings[0].message, findings[1].message);
        lines.push(findings[0].message.clone());
    }
    snapshot("why-large", &lines.join("\n"));
}

/// The door with the set `Data` (#20) of the properties `own`, and its type with one (#40) of `of_type`.
fn door_with_sets(own: &[(&str, &str)], of_type: &[(&str, &str)]) -> Model {
    let mut records = DOOR.to_owned();
    for (set, properties) in [(20, own), (40, of_type)] {
        let mut members = Vec::new();
        for (number, (name, value)) in (set + 2..).zip(properties) {
            records += &format!("#{number}=IFCPROPERTYSINGLEVALUE('{name}',$,{value});");
            members.push(format!("#{number}"));
        }
        if !members.is_empty() {
            records += &format!("#{set}=IFCPROPERTYSET($,$,'Data',$,({}));", members.join(","));
        }
    }
    if !own.is_empty() {
        records += "#21=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#10),#20);";
    }
    if !of_type.is_empty() {
        records = records.replace("'T',$,$,$", "'T',$,$,(#40)");
    }
    model(&records)
}

/// A built-in template that reads the sets of the type too.
const WITH_TYPE: &str = "e26040e8-82e2-4f6a-bc63-ac8e6da2d0ae";

fn said_of_group(model: &Model, rules: &str, operator: &str, parameters: &[&str]) -> String {
    let parts: Vec<_> = parameters.iter().map(|parameters| rule(parameters)).collect();
    message(model, &view(rules, &group(operator, &parts)))
}

#[test]
fn a_limit_has_the_unit_of_its_own_rule() {
    let in_mm = [("Width", "IFCLENGTHMEASURE(2.),$")];
    let own = [
        ("Width", "IFCLENGTHMEASURE(1.),#4"),
        ("Area", "IFCAREAMEASURE(1.),$"),
        ("Count", "IFCINTEGER(1),$"),
    ];
    let model = door_with_sets(&own, &in_mm);
    let patterns = ["W", "A", "C"].map(|name| format!("PropertyName=reg'{name}.*' AND Value>5"));
    let sides =
        ["PropertyName='Width' AND Value>850", "TypePropertyName='Width' AND TypeValue>850"];
    let mixed = "PsetName='Data' AND ((PropertyName='Width' AND Value>5) OR (PropertyName='Mass' AND Value>6))";
    let lines = [
        said_of_group(&model, WITH_TYPE, "and", &patterns.each_ref().map(String::as_str)),
        said_of_group(&model, WITH_TYPE, "and", &sides),
        said_of_group(&model, WITH_TYPE, "or", &sides),
        said_of_group(&door_with_sets(&[], &in_mm), WITH_TYPE, "or", &sides),
        said(&door_with_sets(&in_mm, &[]), WITH_TYPE, mixed),
    ];
    snapshot("why-own-units", &lines.join("\n"));
}

#[test]
fn a_trace_says_which_number_has_which_unit() {
    let view = view("OverallWidth:Width Tag:Tag", &rule("Width>=850 AND Tag>3"));
    let views = Views::from_bytes("view.mvdxml", view.into()).unwrap();
    let checker = Checker::new(views, &Options::default()).unwrap();
    let trace = format!("{:?}", checker.explain(&door(""), "10").unwrap());
    assert!(trace.contains("(Width in mm)"), "{trace}");
}

#[test]
fn numbers_are_rounded_unless_that_hides_the_fault() {
    let wide = |width: &str| model(&DOOR.replace("810.", width));
    let lines = [
        ("809.999999999999", "Width>=850"),
        ("809.999999999999", "Width>=810"),
        ("7.333333333333333", "Width=8"),
        ("123456789.123456", "Width<1"),
        ("810.", "Width[Size]>5"),
    ]
    .map(|(width, parameters)| said(&wide(width), "OverallWidth:Width", parameters));
    snapshot("why-rounding", &lines.join("\n"));
}

#[test]
fn a_hint_at_another_set_says_what_is_in_it() {
    let (width, other) = ([("Width", "IFCREAL(1.),$")], [("Other", "$,$")]);
    let quantities = sets("IfcElementQuantity(Quantities(IfcQuantityLength(Name:Quantity)))");
    let wanted = "PsetName='Data' AND PropertyName='Width'";
    let (on_type, without) = (door_with_sets(&other, &width), door_with_sets(&other, &[]));
    let lines = [
        said(&on_type, &quantities, "Quantity='Width'"),
        said(&without, PROPERTIES, "PsetName='data' AND PropertyName='Width'"),
        said(&without, PROPERTIES, "PsetName='data' AND PropertyName='Other'"),
        said(&door_with_sets(&[], &other), PROPERTIES, wanted),
        said(&without, PROPERTIES, wanted),
        said_of_group(&on_type, WITH_TYPE, "or", &[wanted, "TypePsetName='Elsewhere'"]),
    ];
    snapshot("why-other-sets", &lines.join("\n"));
}

#[test]
fn a_finding_says_where_an_element_is_instead() {
    const PLACES: &str = "#30=IFCBUILDING($,$,'B',$,$,$,$,$,$,$,$,$);#31=IFCWALL($,$,'W',$,$,$,$,$,$);
        #13=IFCDOOR($,$,$,$,$,$,$,$,$,$,$,$,$);#14=IFCDOOR($,$,$,$,$,$,$,$,$,$,$,$,$);
        #32=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(#13,#31),#30);#33=IFCRELAGGREGATES($,$,$,$,#31,(#14));
        #15=IFCDOOR($,$,$,$,$,$,$,$,$,$,$,$,$);";
    let parent = "Decomposes(IfcRelAggregates(RelatingObject:Parent(IfcElement(Name:Name))))";
    let container = "ContainedInStructure(IfcRelContainedInSpatialStructure(RelatingStructure))";
    let mut lines = Vec::new();
    for view in [view(parent, &rule("Parent[Type]='IfcRoof' AND Name='R'")), view(container, "")] {
        lines.extend(check(&door(PLACES), &view).findings.iter().map(|f| f.message.clone()));
    }
    let typing = |entity: &str| format!("IsTypedBy(IfcRelDefinesByType(RelatingType{entity}))");
    lines.push(message(&door(""), &view(&typing("(IfcBearingType)"), "")));
    lines.push(said(&door(""), &typing(":Kind"), "Kind[Type]='IfcBearingType'"));
    snapshot("why-elsewhere", &lines.join("\n"));
}

#[test]
fn the_type_is_named_once_and_for_the_right_association() {
    const OAK: &str = "#30=IFCMATERIAL('Oak',$,$);";
    let oak = door(&format!("{OAK}#31=IFCRELASSOCIATESMATERIAL($,$,$,$,(#11),#30);"));
    let list = door(&format!(
        "{OAK}#32=IFCMATERIALLIST((#30));#31=IFCRELASSOCIATESMATERIAL($,$,$,$,(#11),#32);
         #33=IFCDOCUMENTREFERENCE($,$,'Manual',$,$);#34=IFCRELASSOCIATESDOCUMENT($,$,$,$,(#10),#33);"
    ));
    let material = |id: &str| {
        format!(
            "HasAssociations(IfcRelAssociatesMaterial(RelatingMaterial(IfcMaterial(Name:{id}))))"
        )
    };
    let (own, of_type) = (material("Own"), material("OfType"));
    let both =
        format!("{own} IsTypedBy(IfcRelDefinesByType(RelatingType(IfcTypeObject({of_type}))))");
    let any = "HasAssociations(IfcRelAssociatesLibrary(RelatingLibrary) IfcRelAssociatesMaterial(RelatingMaterial))";
    let lines = [
        said_of_group(&oak, &both, "or", &["Own='Ash'", "OfType='Ash'"]),
        said(&list, &both, "Own='Ash' OR OfType='Ash'"),
        message(&oak, &view(any, "")),
        said(&oak, "HasAssociations:Any", "Any[Type]='IfcRelAssociatesDocument'"),
        said(&list, "HasAssociations:Any", "Any[Type]='IfcRelAssociatesMaterial'"),
        said_of_group(
            &oak,
            "Name:Name Tag:Tag",
            "and",
            &["Name='A'", "Tag='B'", "Name[Value]='A'"],
        ),
    ];
    snapshot("why-type-associations", &lines.join("\n"));
}
