//! `mvdcheck concepts` and `mvdcheck views`.

use std::fs;

use serde_json::{Value, json};

use crate::common::{Ran, command, run};
use crate::run::{check, list, project, stdout, text};

const HANDOVER: &str = "examples/handover.mvdxml";

fn json_of(args: &[&str]) -> Value {
    serde_json::from_str(&stdout(&[args, &["--format", "json"]].concat())).unwrap()
}

fn refusal(args: &[&str]) -> String {
    run(args).expect(2, &[]).err
}

#[test]
fn listings_read_well() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../snapshots/builtin");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    let _bound = settings.bind_to_scope();
    for (name, args) in [
        ("concepts-proxy", &["concepts", "IfcBuildingElementProxy"][..]),
        ("concepts-basics", &["concepts", "IfcSlab", "--schema", "IFC2X3", "--mvd", "ifc-basics"]),
        ("concepts-handover", &["concepts", "IfcWallStandardCase", "--mvd", HANDOVER]),
        ("views", &["views"]),
        ("views-handover", &["views", HANDOVER]),
    ] {
        insta::assert_snapshot!(name, stdout(args));
    }
}

#[test]
fn concepts_as_json_keeps_one_exchange() {
    let mut found =
        json_of(&["concepts", "ifcwall", "--mvd", HANDOVER, "--exchange", "Design review"]);
    assert_eq!(found.as_array().unwrap().len(), 2);
    assert!(found[1].as_object_mut().unwrap().remove("uuid").is_some());
    assert_eq!(
        found[1],
        json!({
            "entity": "IfcWall",
            "concept": "Wall has a fire rating",
            "template": "Property Sets with Override",
            "level": "recommended",
            "exchanges": [{"name": "Design review", "level": "recommended"}],
            "conditional": false,
        })
    );
    assert_eq!(
        json_of(&["concepts", "IfcDoor", "--mvd", HANDOVER, "--exchange", "Design review"]),
        json!([])
    );
}

#[test]
fn concepts_picks_a_schema_that_has_the_entity() {
    for (entity, schema) in [
        ("IfcWall", "IFC4"),
        ("IfcBuiltElement", "IFC4X3_ADD2"),
        ("IfcElectricalElement", "IFC2X3"),
        ("IfcBridgePart", "IFC4X3_ADD2"),
    ] {
        let listing = stdout(&["concepts", entity]);
        assert!(listing.starts_with(&format!("{entity} in {schema}:")), "{listing}");
    }
}

#[test]
fn concepts_picks_the_schema_of_the_view() {
    let source = fs::read_to_string(project(HANDOVER)).unwrap().replace("\"IFC4\"", "\"IFC2X3\"");
    let ran = Ran::with_input(command(&["concepts", "IfcWall", "--mvd", "-"]), source);
    assert!(ran.expect(0, &[]).out.starts_with("IfcWall in IFC2X3: 2 concepts"));
}

#[test]
fn wrong_names_are_refused_with_the_right_ones() {
    for (args, help) in [
        (&["concepts", "IfcWal"][..], "did you mean `IfcWall`?"),
        (&["concepts", "IfcWall", "--schema", "IFC9"], "IFC4X3_ADD2"),
        (&["concepts", "IfcWall", "--mvd", HANDOVER, "--exchange", "Tender"], "'Design review'"),
        (&["views", "ifc-basic"], "did you mean `ifc-basics`?"),
        (&["views", HANDOVER, "--print"], "ifc-basics, general-usage and templates"),
    ] {
        let message = refusal(args);
        assert!(message.contains(help), "{args:?}: {message}");
    }
}

#[test]
fn a_command_that_takes_no_model_does_not_say_where_one_goes() {
    let house = "examples/house.ifc";
    for args in [&["views", house][..], &["concepts", "IfcWall", "--mvd", house]] {
        let message = refusal(args);
        assert!(
            message.trim_end().ends_with("is an IFC model, not an mvdXML view or an IDS file"),
            "{message}"
        );
    }
}

#[test]
fn a_printed_view_checks_as_the_built_in_one_does() {
    let dir = tempfile::tempdir().unwrap();
    let (copy, house) = (dir.path().join("copy.mvdxml"), project("examples/house.ifc"));
    for name in ["ifc-basics", "general-usage"] {
        fs::write(&copy, stdout(&["views", name, "--print"])).unwrap();
        let [copied, built_in] = [copy.to_str().unwrap(), name].map(|view| {
            let result = check(&house, &["--mvd", view]);
            let outcome = |c: &Value| json!([c["uuid"], c["met"], c["unmet"], c["undetermined"]]);
            list(&result, "concepts").iter().map(outcome).collect::<Vec<_>>()
        });
        assert!(!copied.is_empty());
        assert_eq!(copied, built_in, "{name}");
    }
}

#[test]
fn views_lists_a_files_own_templates_only() {
    let library = json_of(&["views", "templates"]);
    let typing = list(&library, "templates").iter().find(|t| t["name"] == "Object Typing").unwrap();
    assert_eq!(text(typing, "uuid"), "35a2e10e-20df-40f4-ab2f-dacf0a6744f4");
    assert!(stdout(&["views", "templates"]).contains(text(typing, "uuid")));

    let handover = json_of(&["views", HANDOVER]);
    assert_eq!(handover["templates"], json!([]));
    assert_eq!(handover["views"][0]["exchanges"][1]["rated_concepts"], 6);
}
