//! general-usage against the pages of the IFC documentation that it follows.

use std::fs;

use serde_json::Value;

use crate::run::{check, list, marked, project, shared, stdout, text, with_outcome};

/// `concepts` in the layout of a page's "Concept inheritance" table.
fn inheritance_table(entity: &str, schema: &str) -> Vec<String> {
    let json = stdout(&["concepts", entity, "--schema", schema, "--format", "json"]);
    let concepts: Vec<Value> = serde_json::from_str(&json).unwrap();
    let mut rows = Vec::new();
    for group in concepts.chunk_by(|a, b| a["entity"] == b["entity"]) {
        rows.push(text(&group[0], "entity").to_owned());
        let row = |concept| [text(concept, "concept"), text(concept, "template"), "General Usage"];
        rows.extend(group.iter().map(|concept| row(concept).concat()));
    }
    rows
}

#[test]
#[ignore = "needs ../shared"]
fn concepts_reproduces_the_inheritance_tables() {
    for (entity, page, schema) in [
        ("IfcElement", "4x2", "IFC4X2"),
        ("IfcBuildingElementProxy", "4x2", "IFC4X2"),
        ("IfcElementAssembly", "4x3", "IFC4X3"),
    ] {
        let page =
            fs::read_to_string(shared(&format!("spec/ifc-pages/{entity}-{page}.txt"))).unwrap();
        let table = page.lines().skip_while(|line| !line.starts_with("#ConceptTemplate")).skip(1);
        let is_row = |line: &&str| line.starts_with("Ifc") || line.ends_with("General Usage");
        assert_eq!(inheritance_table(entity, schema), table.take_while(is_row).collect::<Vec<_>>());
    }
}

#[test]
#[ignore = "needs ../shared"]
fn general_usage_gives_the_results_of_the_pages_own_mvdxml() {
    for (page, model) in [
        ("IfcElement-4x2", "archicad20_fzk_haus_ifc4"),
        ("IfcElement-4x2", "revit_samplehouse_ifc4"),
        ("IfcBuildingElementProxy-4x2", "sketchup_pcert_architecture_ifc4"),
        ("IfcElementAssembly-4x3", "tekla2019_mini_project_ifc2x3"),
    ] {
        let model = shared(&format!("corpus/ifc/{model}.ifc"));
        let view = shared(&format!("corpus/mvd/page-{page}.mvdxml"));
        let published = check(&model, &["--mvd", view.to_str().unwrap()]);
        let built_in = check(&model, &["--mvd", "general-usage"]);
        assert!(!with_outcome(&published, "met").is_empty());
        for outcome in ["met", "unmet"] {
            let (published, built_in) =
                (with_outcome(&published, outcome), with_outcome(&built_in, outcome));
            assert_eq!(published.difference(&built_in).next(), None, "{page}: {outcome}");
        }
    }
}

#[test]
fn general_usage_shows_what_the_example_house_uses() {
    let result = check(&project("examples/house.ifc"), &["--mvd", "general-usage"]);
    assert_eq!(text(&result, "verdict"), "unrated");
    let met = with_outcome(&result, "met").into_iter();
    let south_wall: Vec<_> = met.filter(|(id, _)| *id == 88).map(|(_, concept)| concept).collect();
    assert_eq!(
        south_wall,
        [
            "Element Voiding",
            "Identity",
            "Object Predefined Type",
            "Object Typing",
            "Object User Identity",
            "Product Geometric Representation",
            "Product Local Placement",
            "Product Placement",
            "Property Sets with Override",
        ]
    );
}

#[test]
fn general_usage_decides_every_concept_in_every_release() {
    for release in ["ifc2x3", "ifc4", "ifc4x1", "ifc4x2", "ifc4x3"] {
        let model = project(&format!("mvd/tests/predefined-type-{release}.ifc"));
        let result = check(&model, &["--mvd", "general-usage"]);
        assert_eq!(with_outcome(&result, "undetermined").first(), None, "{release}");
        let met = with_outcome(&result, "met");
        assert!(met.iter().any(|(_, concept)| concept == "Object Typing"), "{release}");
    }
}

#[test]
fn every_concept_of_general_usage_is_met_by_the_element_made_for_it() {
    for release in ["ifc4x2", "ifc4x3"] {
        let model = project(&format!("tests/builtin/usage-{release}.ifc"));
        let result = check(&model, &["--mvd", "general-usage", "--strict"]);
        let marked = marked(&model, "met");
        for concept in list(&result, "concepts") {
            let (name, met) = (text(concept, "name"), list(concept, "met"));
            let shown = met.iter().any(|id| marked.contains(&(id.as_u64().unwrap(), name.into())));
            assert!(shown, "{release}: {name} on {}", concept["entity"]);
            let can_be_unmet = !list(concept, "unmet").is_empty();
            assert_eq!(can_be_unmet, name != "Identity", "{release}: {name}");
        }
    }
}
