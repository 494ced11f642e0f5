//! What findings say. The snapshots are what a reader of the report sees.

use std::fmt::Write;

use mvdcheck::{ModelReport, Options, Views};

use crate::semantics::PROPERTIES;
use crate::support::*;

/// The built-in "Property Sets with Override".
const WITH_OVERRIDE: &str = "e26040e8-82e2-4f6a-bc63-ac8e6da2d0ae";

/// The first finding of each cause.
fn messages(report: &ModelReport) -> String {
    let (mut text, mut seen) = (String::new(), Vec::new());
    for finding in &report.findings {
        if seen.last().is_none_or(|(concept, _)| *concept != finding.concept_index) {
            writeln!(text, "{}", finding.concept_name.as_ref().unwrap()).unwrap();
        }
        if !seen.contains(&(finding.concept_index, &finding.cause)) {
            writeln!(text, "    {} {}", finding.label.as_ref().unwrap(), finding.message).unwrap();
        }
        seen.push((finding.concept_index, &finding.cause));
    }
    text
}

#[test]
fn each_kind_of_rule_is_explained() {
    for name in ["rows", "values", "templates", "dialects", "version-1.0", "version-1.2"] {
        let views = Views::load([project().join(format!("tests/cases/{name}.mvdxml"))]).unwrap();
        snapshot(
            &format!("why-{name}"),
            &messages(&mvdcheck::check(&house(), &views, &Options::default()).unwrap()),
        );
    }
}

#[test]
fn an_excluded_concept_names_what_was_found() {
    for name in ["rows", "templates"] {
        let view =
            std::fs::read_to_string(project().join(format!("tests/cases/{name}.mvdxml"))).unwrap();
        snapshot(
            &format!("why-excluded-{name}"),
            &messages(&check(&house(), &view.replace("mandatory", "excluded"))),
        );
    }
}

/// Doors 10, 20, …: each with one set of its own and one on its type, given as `Set: Property = value`.
fn doors(sets: &[(&str, &str)]) -> mvdcheck::Model {
    let records = sets.iter().zip(1..).map(|((own, of_type), n)| {
        let set = |text: &str, at: usize| {
            let (set, property) = text.split_once(": ")?;
            let (name, value) = property.split_once(" = ")?;
            let kind = if value.starts_with("#0") { "REFERENCEVALUE" } else { "SINGLEVALUE" };
            let value = value.replace("#0", "$");
            Some(format!("#{n}{at}=IFCPROPERTYSET($,$,'{set}',$,(#{n}{}));#{n}{0}=IFCPROPERTY{kind}('{name}',$,{value},$);", at + 1))
        };
        let own = set(own, 1).map(|set| format!("{set}#{n}3=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#{n}0),#{n}1);"));
        let of_type = set(of_type, 4).map(|set| {
            format!("{set}#{n}6=IFCTYPEOBJECT($,$,'Type',$,$,(#{n}4));#{n}7=IFCRELDEFINESBYTYPE($,$,$,$,(#{n}0),#{n}6);")
        });
        format!("#{n}0=IFCDOOR($,$,$,$,$,$,$,$,$,$,$,$,$);{}{}\n", own.unwrap_or_default(), of_type.unwrap_or_default())
    });
    model(&records.collect::<String>())
}

fn on_occurrence_or_type(property: &str, value: &str) -> String {
    let named =
        |on: &str| format!("{on}PsetName='Pset_DoorCommon' AND {on}PropertyName='{property}'");
    let of_type = group(
        "and",
        &[
            group("nor", &[rule(&named(""))]),
            rule(&format!("{} AND TypeValue{value}", named("Type"))),
        ],
    );
    let body = group("or", &[rule(&format!("{} AND Value{value}", named(""))), of_type]);
    view_xml("", &root("IfcDoor", "", &concept(property, WITH_OVERRIDE, "A=mandatory", &body)))
}

#[test]
fn near_misses_are_named() {
    const RIGHT: &str = "Pset_DoorCommon: FireRating = IFCLABEL('EI30')";
    let model = doors(&[
        ("", ""),
        ("Dimensions: Width = IFCREAL(1.)", ""),
        ("Pset_DoorCommon: Reference = IFCLABEL('D1')", ""),
        ("PSet_DoorCommon: FireRating = IFCLABEL('EI30')", ""),
        ("Pset_DoorComon: FireRating = IFCLABEL('EI30')", ""),
        ("Pset_DoorCommon : FireRating = IFCLABEL('EI30')", ""),
        ("Pset_DoorCommon: Fire Rating = IFCLABEL('EI30')", ""),
        ("Pset_DoorCommon: FireRaiting = IFCLABEL('EI30')", ""),
        ("Identity Data: FireRating = IFCLABEL('EI30')", ""),
        ("Pset_DoorCommon: FireRating = $", ""),
        ("Pset_DoorCommon: FireRating = IFCLABEL(' ')", ""),
        ("Pset_DoorCommon: FireRating = IFCLABEL('ei30')", ""),
        ("Pset_DoorCommon: FireRating = IFCLABEL('EI 30')", ""),
        ("Pset_DoorCommon: FireRating = IFCINTEGER(30)", ""),
        ("Pset_DoorCommon: FireRating = #0", ""),
        ("Pset_DoorCommon: FireRating = IFCLABEL('EI60')", ""),
        ("Pset_DoorCommon: FireRating = IFCLABEL('EI60')", RIGHT),
        ("", "Pset_DoorCommon: FireRating = IFCLABEL('EI60')"),
        ("", "Pset_DoorCommon: Reference = IFCLABEL('D1')"),
        (
            "Pset_DoorCommon: Reference = IFCLABEL('D1')",
            "Pset_DoorComon: FireRating = IFCLABEL('EI30')",
        ),
        ("", RIGHT),
    ]);
    let report = check(&model, &on_occurrence_or_type("FireRating", "='EI30'"));
    let lines = report
        .findings
        .iter()
        .map(|f| format!("{} {}\n    cause: {}\n", f.label.as_ref().unwrap(), f.message, f.cause));
    let wrong_type = doors(&[
        ("Pset_DoorCommon: IsExternal = IFCLABEL('True')", ""),
        ("Pset_DoorCommon: Width = IFCLABEL('wide')", ""),
    ]);
    let others = [("IsExternal", "=TRUE"), ("Width", ">=0.9")]
        .map(|(name, value)| messages(&check(&wrong_type, &on_occurrence_or_type(name, value))));
    snapshot("why-near-misses", &(lines.collect::<String>() + &others.concat()));
}

#[test]
fn findings_with_one_cause_are_one_entry() {
    let folder = tempfile::tempdir().unwrap();
    let doors = (1..=400).map(|n| {
        format!(
            "#{n}0=IFCDOOR($,$,'Door {n}',$,$,$,$,$,$,$,$,$,$);#{n}1=IFCPROPERTYSET($,$,'Pset_DoorCommon',$,(#{n}2));\
             #{n}2=IFCPROPERTYSINGLEVALUE('Note{n}',$,$,$);#{n}3=IFCRELDEFINESBYPROPERTIES($,$,$,$,(#{n}0),#{n}1);\n"
        )
    });
    std::fs::write(folder.path().join("doors.ifc"), step("IFC4", &doors.collect::<String>()))
        .unwrap();
    std::fs::write(
        folder.path().join("view.mvdxml"),
        on_occurrence_or_type("FireRating", "[Exists]=TRUE"),
    )
    .unwrap();
    let report = |more: &[&str]| {
        let output = command(&["check", "doors.ifc", "--mvd", "view.mvdxml"])
            .args(more)
            .current_dir(&folder)
            .output()
            .unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    snapshot("one-cause", &report(&[]));
    assert_eq!(report(&["--all"]).matches(" IfcDoor 'Door ").count(), 400);
}

#[test]
fn the_rule_message_is_shown_in_the_readers_language() {
    let report = |language| {
        run(&[
            "check",
            "examples/house.ifc",
            "--mvd",
            "examples/handover.mvdxml",
            "--lang",
            language,
        ])
        .out
    };
    assert!(report("en").contains("Enter FireRating in Pset_WallCommon"));
    assert!(report("de").contains("FireRating") && !report("de").contains("Enter FireRating"));
}

#[test]
fn explain_shows_each_concept_with_its_rule_tree() {
    let explain = |instance, view: &str, concept: &[&str]| {
        let ran = run(&[
            &[
                "explain",
                "tests/cases/house.ifc",
                instance,
                "--mvd",
                &format!("tests/cases/{view}.mvdxml"),
            ],
            concept,
        ]
        .concat());
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        ran.out
    };
    assert_eq!(
        explain("#101", "inheritance", &[]),
        explain("0000000000000000000101", "inheritance", &[])
    );
    let cases = [
        ("inheritance", ""),
        ("broken", "decides"),
        ("rows", "occurrence overrides"),
        ("templates", "applicability"),
        ("templates", "table of"),
        ("templates", "proxies"),
        ("version-1.2", "every"),
        ("dialects", "nested concept"),
    ];
    let shown = cases.map(|(view, concept)| {
        explain("101", view, &["--concept", concept][..if concept.is_empty() { 0 } else { 2 }])
    });
    snapshot("explain", &shown.join("\n========\n"));
    let unknown = run(&["explain", "tests/cases/house.ifc", "#999"]);
    assert_eq!(
        (unknown.code, unknown.err.as_str()),
        (2, "error: tests/cases/house.ifc: no instance has the id or GlobalId `#999`\n")
    );
}

#[test]
fn what_a_template_does_not_reach_is_not_called_missing() {
    const MATERIALS: &str = "HasAssociations(IfcRelAssociatesMaterial:Association(RelatingMaterial(\
        IfcMaterial(Name:Name) IfcMaterialLayerSet(MaterialLayers(IfcMaterialLayer(LayerThickness:Thickness))))))";
    let constrained = PROPERTIES.replace("Name:Pset", "Name:Pset{[Value]='Other data'}");
    let nested = format!(
        r#"<TemplateRule Parameters="Pset='Other data'" negation="true"><References>{}</References></TemplateRule>"#,
        concept("Props", "p", "", &rule("Name='Code'"))
    );
    let cases = [
        (PROPERTIES, rule("Pset='Qto_WallBaseQuantities' AND Prop='Width'")),
        (&constrained, rule("Prop='IsExternal'")),
        (PROPERTIES, nested),
        (MATERIALS, rule("Thickness>100")),
        (MATERIALS, rule("Association[Size]<2")),
        ("IsTypedBy:Typing", rule("Typing[Exists]=FALSE")),
        ("Tag:Mark Description:Mark", rule("Mark='T1'")),
    ];
    let shown = cases.map(|(rules, body)| {
        let templates = template("t", "", rules) + &template("p", "IfcProperty", "Name:Name");
        messages(&check(&house(), &one_concept(&templates, "IfcWall", &body)))
    });
    let dangling = model(
        "#1=IFCWALL($,$,$,$,$,$,$,$,$);#2=IFCRELCONTAINEDINSPATIALSTRUCTURE($,$,$,$,(#1),#9);",
    );
    let templates = template(
        "t",
        "",
        "ContainedInStructure(IfcRelContainedInSpatialStructure(RelatingStructure:In))",
    );
    let of_dangling = messages(&check(&dangling, &one_concept(&templates, "IfcWall", &rule("In"))));
    snapshot("why-out-of-reach", &(shown.concat() + &of_dangling));
}

#[test]
fn a_literal_does_not_change_the_words_around_it() {
    let body = format!(
        r#"<TemplateRules><Applicability minOccurrence="2">{}</Applicability>{}</TemplateRules>"#,
        rule("Name='no case'"),
        rule("Name[Exists]=TRUE")
    );
    let view = one_concept(&template("t", "IfcWall", "Name:Name"), "IfcWall", &body);
    assert_eq!(
        check(&model("#1=IFCWALL($,$,'A',$,$,$,$,$,$);"), &view).findings[0].message,
        "there must be at least 2 cases where its Name is 'no case'; there are 0"
    );
}

#[test]
fn a_value_on_the_type_is_said_to_be_there_whatever_its_text() {
    let model = doors(&[("", "Pset_DoorCommon: FireRating = IFCLABEL('see its type')")]);
    let report = check(&model, &on_occurrence_or_type("FireRating", "='EI30'"));
    let message = &report.findings[0].message;
    assert!(message.ends_with("; on its type it is 'see its type' (#15)"), "{message}");
}

#[test]
fn a_nested_concept_is_explained_from_all_rows_of_its_value() {
    // The wall is found as a member through #2, and then meets the nested rule through #3.
    let model = model(
        "#1=IFCWALL($,$,$,$,$,$,$,$,$);
         #2=IFCRELASSIGNSTOGROUP($,$,'A',$,(#1),$,$);#3=IFCRELASSIGNSTOGROUP($,$,'B',$,(#1),$,$);",
    );
    let assignments = "HasAssignments(IfcRelAssignsToGroup(Name:Name RelatedObjects:Members))";
    let nested = concept("Members", "t", "", &rule("Name='B'"));
    let body = format!("<TemplateRule><References>{nested}</References></TemplateRule>");
    let view = one_concept(&template("t", "IfcWall", assignments), "IfcWall", &body);
    let report = check(&model, &view.replace("mandatory", "excluded"));
    let message = &report.findings[0].message;
    assert!(message.ends_with("'B' (#3)"), "{message}");
}
