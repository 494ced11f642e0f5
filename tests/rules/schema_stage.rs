//! WHERE rules among the other findings.

use serde_json::Value;

use crate::support::*;

#[test]
fn where_rules_are_in_the_schema_stage_and_name_the_element() {
    let folder = Folder::with(&[NO_DEPTH]);
    assert_eq!(folder.codes("check a.ifc"), (0, String::new()));
    for line in ["certify a.ifc", "check a.ifc --validate"] {
        let (code, model) = folder.report(line);
        let [finding] = &model["findings"].as_array().unwrap()[..] else { panic!("{model}") };
        assert_eq!(
            (code, &finding["stage"], &finding["instance"]),
            (1, &"schema".into(), &10.into())
        );
        assert_eq!(finding["code"], "IfcPositiveLengthMeasure.WR1");
        let message = finding["message"].as_str().unwrap();
        assert!(
            message.contains("-2.5")
                && message.ends_with(&format!("(in IfcWall #14 {WALL} 'North')"))
        );
        assert!(finding["advice"].is_string());
    }
}

#[test]
fn a_broken_rule_holds_back_no_failure() {
    // The wall breaks a WHERE rule and an agreement, and lacks the name that the view asks for.
    let edits = [NAMELESS_WALL, ("#13,#12", "$,#12"), ("(#14,#17)", "(#17)")];
    let (_, model) = Folder::with(&edits)
        .report("check a.ifc --mvd names.mvdxml --validate --rules SPS007 --concept name");
    assert_eq!(
        joined(&model["findings"], "code"),
        "IfcProduct.PlacementForShapeRepresentation SPS007 unmet"
    );
    assert_eq!(model["doubts"], Value::Array(Vec::new()));
}

#[test]
fn a_fault_that_basics_reports_is_not_reported_twice() {
    let shared = [
        (("#13,#12", "$,#12"), "IfcProduct.PlacementForShapeRepresentation"),
        (("#12,$,$)", "#12,$,.USERDEFINED.)"), "IfcWall.CorrectPredefinedType"),
        (("'SweptSolid'", "'Brep'"), "IfcShapeRepresentation.CorrectItemsForType"),
        (("(#14,#17)", "(#14,#17,#7)"), "IfcRelContainedInSpatialStructure.WR31"),
    ];
    for (edit, code) in shared {
        let folder = Folder::with(&[edit]);
        for line in ["certify a.ifc", "check a.ifc --validate"] {
            assert_eq!(folder.codes(line), (1, "unmet".to_owned()), "{line}: {code}");
        }
        // Where the concept is not checked, the rule is.
        for line in ["--concept Identity", "--entity IfcDoor", "--mvd names.mvdxml --concept name"]
        {
            let line = format!("check a.ifc --validate {line}");
            assert_eq!(folder.codes(&line), (1, code.to_owned()), "{line}");
        }
    }
}

/// The models of the built-in view break each of its concepts, in each release.
#[test]
fn basics_takes_over_just_the_rules_that_it_restates() {
    let where_findings = |model: &Value| -> Vec<String> {
        let findings = model["findings"].as_array().unwrap().iter();
        let of_rules = findings.filter(|finding| finding["code"].as_str().unwrap().contains('.'));
        of_rules.map(|finding| format!("{} {}", finding["code"], finding["instance"])).collect()
    };
    let mut taken_over = std::collections::BTreeSet::new();
    for path in files_in("mvd/tests") {
        let check = |concept: &[&str]| {
            let arguments =
                [&["check", path.to_str().unwrap(), "--validate", "--format", "json"], concept]
                    .concat();
            run(&arguments).json()["models"][0].take()
        };
        let left = where_findings(&check(&[]));
        for finding in where_findings(&check(&["--concept", "Identity"])) {
            let rule = finding.split(['.', '"']).nth(2).unwrap().to_owned();
            if !left.contains(&finding) {
                taken_over.insert(rule);
            }
        }
    }
    snapshot("left-to-basics", &Vec::from_iter(taken_over).join("\n"));
}
