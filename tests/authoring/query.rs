//! `query`

use serde_json::json;

use crate::project::*;

const PROPERTIES: &str = "Property Sets for Objects";

fn query(project: &Project, template: &str, flags: &[&str]) -> Ran {
    project.run(&[&["query", "models/failing.ifc", "--template", template], flags].concat())
}

#[test]
fn branches_follow_one_another_unless_columns_are_chosen() {
    let house = [
        "query",
        "examples/house.ifc",
        "-t",
        "property sets with override",
        "--entity",
        "IfcWindow",
    ];
    assert_snapshot("query-stacked", &run_in_repository(&house).expect(0, &[]).text());
    let chosen = [&house[..], &["--columns", "propertyname,TypePropertyName"]].concat();
    assert_snapshot("query-chosen", &run_in_repository(&chosen).expect(0, &[]).text());
}

#[test]
fn a_filter_selects_the_instances_that_the_same_rule_meets() {
    let project = Project::new();
    for rule in [
        "PropertyName='FireRating' AND Value[Size]>3",
        "NOT (PropertyName='FireRating')",
        "Value[Unique]=TRUE",
        "SELF[Type]='IfcDoor'",
        "Value[Exists]=FALSE",
    ] {
        project.write(
            "rule.mvdxml",
            format!(r#"<ConceptRoot applicableRootEntity="IfcObject"><Concepts><Concept><Template ref="f74255a6-0c0e-4f31-84ad-24981db62461"/><TemplateRule Parameters="{rule}"/></Concept></Concepts></ConceptRoot>"#),
        );
        let report = project
            .run(&["check", "models/failing.ifc", "--mvd", "rule.mvdxml", "--format", "json"])
            .json();
        let table = query(&project, PROPERTIES, &["--where", rule, "--format", "json"]).json();
        let selected: Vec<_> =
            table["rows"].as_array().unwrap().iter().map(|row| &row["instance"]).collect();
        assert!(!selected.is_empty(), "{rule}");
        assert_eq!(json!(selected), report["models"][0]["concepts"][0]["met"], "{rule}");
    }
}

#[test]
fn a_filter_on_uniqueness_keeps_only_the_rows_that_satisfy_it() {
    let project = Project::new();
    // Two doors get a second property with the same value, and so one row of each kind.
    let shared = "#99=IFCPROPERTYSINGLEVALUE('Finish',$,IFCLABEL('oak'),$);\n#90=";
    project.replace("models/failing.ifc", "#90=", shared);
    project.replace("models/failing.ifc", "(#11)", "(#11,#99)");
    project.replace("models/failing.ifc", "(#21)", "(#21,#99)");
    for (rule, expected) in [
        ("Value[Unique]=TRUE", &["10 tbd", "20 n/a", "30 ask the architect", "40 EI30"][..]),
        ("Value[Unique]=FALSE", &["10 oak", "20 oak"]),
    ] {
        let table = query(&project, PROPERTIES, &["--where", rule, "--format", "json"]).json();
        let mut rows = Vec::new();
        for row in table["rows"].as_array().unwrap() {
            rows.push(format!("{} {}", row["instance"], row["values"]["Value"].as_str().unwrap()));
        }
        assert_eq!(rows, expected, "{rule}");
    }
}

#[test]
fn values_keep_their_types_and_text_stays_text() {
    let project = Project::new();
    project.replace("models/failing.ifc", "IFCLABEL('tbd')", "IFCLABEL('=1+1')");
    project.replace("models/failing.ifc", "IFCLABEL('n/a')", "IFCREAL(-1.5)");
    project.replace("models/failing.ifc", "IFCLABEL('EI30')", "IFCBOOLEAN(.T.)");
    project.replace("models/failing.ifc", "IFCLABEL('ask the architect')", "$");
    let flags = ["--entity", "IfcDoor", "--columns", "Properties,Value", "-o"];
    for file in ["rows.csv", "rows.json"] {
        query(&project, PROPERTIES, &[&flags[..], &[file]].concat()).expect(0, &[]);
    }
    assert_snapshot("query-json", &project.read("rows.json"));
    let csv = project.read("rows.csv");
    let last_cells: Vec<_> = csv.lines().map(|line| line.rsplit(',').next().unwrap()).collect();
    assert_eq!(last_cells, ["Value", "'=1+1", "-1.5", "", "TRUE"]);
}

#[test]
fn mistakes_are_named() {
    let project = Project::new();
    let text = [
        query(&project, "Spatial Containmnt", &[]),
        query(&project, "Typing", &[]),
        query(&project, PROPERTIES, &["--entity", "IfcDor"]),
        query(&project, PROPERTIES, &["--columns", "Vaule"]),
        query(&project, PROPERTIES, &["--where", "Value='a' AND PsetNam='b'"]),
        query(&project, PROPERTIES, &["--where", "Value='a"]),
        query(&project, PROPERTIES, &["--where", ""]),
        query(&project, PROPERTIES, &["-o", "models/failing.ifc"]),
    ];
    assert_snapshot("query-mistakes", &text.map(|run| run.expect(2, &[]).text()).concat());
}

#[test]
fn rows_that_multiply_past_the_limit_are_refused() {
    let project = Project::new();
    let names: Vec<_> = (0..12).map(|index| format!("Door{index}")).collect();
    let rules: String = names
        .iter()
        .map(|name| format!(r#"<AttributeRule AttributeName="RelatedElements" RuleID="{name}"/>"#))
        .collect();
    let template = format!(
        r#"<ConceptTemplate uuid="a" name="Mine" applicableEntity="IfcRelContainedInSpatialStructure"><Rules>{rules}</Rules></ConceptTemplate>"#
    );
    project.write("mine.mvdxml", &template);
    query(&project, "Mine", &["--mvd", "mine.mvdxml"]).expect(0, &["36 rows for 1 of 1 instance"]);
    let all = ["--mvd", "mine.mvdxml", "--columns", &names.join(",")];
    query(&project, "Mine", &all).expect(2, &["#90 has more than 100,000 rows", "--columns"]);
}

#[test]
fn a_template_with_too_many_rule_ids_needs_columns() {
    let project = Project::new();
    let rules: String = (0..501)
        .map(|index| format!(r#"<AttributeRule AttributeName="Name" RuleID="Name{index}"/>"#))
        .collect();
    project.write("mine.mvdxml", format!(r#"<ConceptTemplate name="Mine" applicableEntity="IfcDoor"><Rules>{rules}</Rules></ConceptTemplate>"#));
    query(&project, "Mine", &["--mvd", "mine.mvdxml"]).expect(2, &["more than 500 RuleIDs"]);
    query(&project, "Mine", &["--mvd", "mine.mvdxml", "--columns", "Name7"]).expect(0, &["4 rows"]);
}

#[test]
fn quantities_are_listed_by_a_built_in_template() {
    let project = Project::new();
    project.replace(
        "models/failing.ifc",
        "IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('tbd'),$)",
        "IFCQUANTITYAREA('Area',$,$,1.89,$)",
    );
    project.replace("models/failing.ifc", "#12=IFCPROPERTYSET(", "#12=IFCELEMENTQUANTITY(");
    project.replace(
        "models/failing.ifc",
        "'Pset_DoorCommon',$,(#11)",
        "'Qto_DoorBaseQuantities',$,$,(#11)",
    );
    let flags = ["--columns", "QsetName,QuantityName,AreaValue", "--format", "csv"];
    query(&project, "Quantity Sets", &flags)
        .expect(0, &["Archive,Qto_DoorBaseQuantities,Area,1.89\r\n"]);
}

#[test]
fn a_model_with_an_unread_record_is_inconclusive() {
    let project = Project::new();
    project.replace("models/failing.ifc", "#12=IFCPROPERTYSET(", "#12=IFCPROPERTYSET((");
    query(&project, PROPERTIES, &[]).expect(3, &["rows may be missing"]);
}

#[test]
fn an_extension_that_names_no_format_is_refused() {
    let project = Project::new();
    query(&project, PROPERTIES, &["-o", "rows.xlsx"]).expect(2, &["use .csv, .json or .txt"]);
    assert!(!project.path("rows.xlsx").exists());
    query(&project, PROPERTIES, &["-o", "rows.dat", "--format", "csv"]).expect(0, &[]);
}
