//! ifc-basics on its test models, the examples and buildingSMART's agreement files.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;

use regex::Regex;

use crate::common::files_in;
use crate::run::{check, list, marked, project, shared, text, with_outcome};

fn test_models() -> Vec<PathBuf> {
    let mut models = files_in("mvd/tests");
    models.retain(|path| path.extension().is_some_and(|extension| extension == "ifc"));
    models
}

#[test]
fn exactly_the_marked_instances_are_unmet_with_and_without_strict() {
    for model in test_models() {
        for args in [&[][..], &["--strict"]] {
            let result = check(&model, args);
            let (unmet, marked) = (with_outcome(&result, "unmet"), marked(&model, "unmet"));
            let wrong: Vec<_> = unmet.symmetric_difference(&marked).collect();
            assert!(wrong.is_empty(), "{} {args:?}: {wrong:#?}", model.display());
            assert_eq!(with_outcome(&result, "undetermined"), BTreeSet::new());
        }
    }
}

#[test]
fn every_rated_concept_is_both_met_and_unmet() {
    let results: Vec<_> = test_models().iter().map(|model| check(model, &[])).collect();
    let source = fs::read_to_string(project("mvd/ifc-basics.mvdxml")).unwrap();
    let concept = Regex::new(r#"(?s)<Concept uuid="(.*?)" name="(.*?)".*?</Concept>"#).unwrap();
    let rated: Vec<_> =
        concept.captures_iter(&source).filter(|found| found[0].contains("<Requirement ")).collect();
    assert_eq!(rated.len(), source.matches("<Requirement ").count());
    for concept in rated {
        assert!(concept[0].contains("<RuleMessage "), "{} says no fix", &concept[2]);
        for outcome in ["met", "unmet"] {
            let mut entries = results.iter().flat_map(|result| list(result, "concepts"));
            let occurs = entries.any(|entry| {
                text(entry, "uuid") == &concept[1] && !list(entry, outcome).is_empty()
            });
            assert!(occurs, "{} ({}) is never {outcome}", &concept[2], &concept[1]);
        }
    }
}

fn findings(model: &str, args: &[&str]) -> Vec<String> {
    let result = check(&project(model), args);
    let describe = |finding| format!("{} #{}", text(finding, "severity"), finding["instance"]);
    let found: BTreeSet<_> = list(&result, "findings").iter().map(describe).collect();
    found.into_iter().collect()
}

#[test]
fn the_example_house_has_its_intended_faults() {
    let house = "examples/house.ifc";
    assert_eq!(findings(house, &[]), ["error #136", "error #235", "warning #217"]);
    let exchange =
        |name| findings(house, &["--mvd", "examples/handover.mvdxml", "--exchange", name]);
    assert_eq!(exchange("Design review"), ["error #198", "warning #124"]);
    assert_eq!(exchange("Handover"), ["error #124", "error #198", "warning #177"]);
}

#[test]
fn the_mended_house_conforms_to_both_views() {
    for view in ["ifc-basics", "examples/handover.mvdxml"] {
        let result = check(&project("examples/house-fixed.ifc"), &["--mvd", view]);
        assert_eq!(text(&result, "verdict"), "conforms", "{view}");
        assert!(list(&result, "findings").is_empty(), "{view}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn only_the_failing_agreement_files_break_their_agreement() {
    let models = files_in(shared("corpus/agreements"));
    assert!(!models.is_empty());
    for model in models {
        let name = model.file_name().unwrap().to_str().unwrap();
        let topic = if name.contains("sps007") { "Spatial Containment" } else { "Predefined Type" };
        let unmet = with_outcome(&check(&model, &[]), "unmet");
        let broken = unmet.iter().any(|(_, concept)| concept.contains(topic));
        assert_eq!(broken, name.starts_with("fail-"), "{name}: {unmet:?}");
    }
}

/// The expected instances are those that IfcOpenShell 0.9 rejects by the same rules of the schema.
#[test]
#[ignore = "needs ../shared"]
fn the_schemas_rules_find_in_real_models_what_ifcopenshell_finds() {
    let schema_rules = [
        "Object Typing",
        "Predefined Type: USERDEFINED",
        "Predefined Type: a USERDEFINED",
        "Proxy: has a name",
        "Material",
        "Placement",
        "Geometry",
        "Spatial Structure",
    ];
    let mut found = Vec::new();
    for model in files_in(shared("corpus/ifc")) {
        let name = model.file_stem().unwrap().to_str().unwrap();
        // IfcOpenShell reads no ifcXML.
        if model.extension().is_some_and(|e| e == "ifcxml") || name.contains("_xml_") {
            continue;
        }
        for (id, concept) in with_outcome(&check(&model, &[]), "unmet") {
            let rule = schema_rules.iter().find(|rule| concept.starts_with(*rule));
            found.extend(rule.map(|rule| format!("{name} #{id} {rule}")));
        }
    }
    assert_eq!(
        found,
        [
            "archicad20_institute_ifc4 #22101 Geometry",
            "revit19_digitalhub_arc_sb_ifc4 #96425 Object Typing",
            "revit19_digitalhub_arc_sb_ifc4 #98003 Object Typing",
            "revit19_digitalhub_arc_sb_ifc4 #216340 Material",
        ]
    );
}
