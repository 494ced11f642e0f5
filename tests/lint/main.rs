//! `mvdcheck lint`, through the binary.

#[path = "../common/mod.rs"]
mod common;

use common::{Ran, command, command_in, project};
use serde_json::Value;

/// The exit code, and standard output followed by standard error.
fn lint(arguments: &[&str]) -> (i32, String) {
    let ran = Ran::of(command_in(&project().join("tests/lint"), &["lint"]).args(arguments));
    (ran.code, ran.text())
}

fn diagnostics(arguments: &[&str]) -> Vec<Value> {
    let (_, json) = lint(&[arguments, &["--format", "json"]].concat());
    serde_json::from_str::<Value>(&json).unwrap()["diagnostics"].as_array().unwrap().clone()
}

fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots/lint", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn each_fixture_reads_as_its_snapshot() {
    let fixtures = [
        ("malformed", 1),
        ("expressions", 1),
        ("references", 1),
        ("templates", 1),
        ("comparisons", 1),
        ("releases", 1),
        ("skipped", 1),
        ("style", 0),
        ("units", 0),
        ("documentation", 0),
    ];
    for (name, expected_exit) in fixtures {
        let (exit, text) = lint(&[&format!("{name}.mvdxml"), "--all"]);
        assert_snapshot(name, &text);
        assert_eq!(exit, expected_exit, "{name}");
    }
}

#[test]
fn repeats_are_folded_in_text_and_listed_in_json() {
    let (_, text) = lint(&["expressions.mvdxml"]);
    assert_eq!(text.matches("[unknown-rule-id]").count(), 1);
    assert!(text.contains("and 1 more time, at line"), "{text}");
    let (_, json) = lint(&["expressions.mvdxml", "--format", "json"]);
    assert_snapshot("json", &json.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}

#[test]
fn a_utf16_file_is_marked_at_the_same_places() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("view.mvdxml");
    let text =
        std::fs::read_to_string("tests/lint/expressions.mvdxml").unwrap().replace('\n', "\r\n");
    let bytes: Vec<_> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    std::fs::write(&path, bytes).unwrap();
    let path = path.to_str().unwrap();
    assert_eq!(
        lint(&[path]).1.replace(path, "expressions.mvdxml"),
        lint(&["expressions.mvdxml"]).1
    );
}

#[test]
fn a_given_schema_replaces_the_declared_ones() {
    assert_snapshot("releases-in-ifc2x3", &lint(&["releases.mvdxml", "--schema", "IFC2X3"]).1);
    assert_eq!(
        lint(&["releases.mvdxml", "--schema", "IFC4X3"]),
        (0, "releases.mvdxml: no errors, no warnings\n".into())
    );
}

#[test]
fn a_given_schema_leaves_out_the_views_for_other_releases() {
    assert_eq!(diagnostics(&["ifc-basics", "--schema", "IFC2X3"]), [] as [Value; 0]);
}

#[test]
fn codes_can_be_allowed_and_denied() {
    let exit = |flags: &[&str]| lint(&[&["documentation.mvdxml"], flags].concat()).0;
    assert_eq!(
        [exit(&[]), exit(&["--deny", "and-read-as-or"]), exit(&["--deny", "warnings"])],
        [0, 1, 1]
    );
    assert_eq!(exit(&["--deny", "warnings", "--allow", "and-read-as-or,unrated-concept"]), 0);
    assert!(diagnostics(&["style.mvdxml", "--allow", "warnings"]).is_empty());
    assert_eq!(lint(&["uses-library.mvdxml", "--allow", "missing-template"]).0, 0);
    let (exit, text) = lint(&["style.mvdxml", "--allow", "unused-templates"]);
    assert!(exit == 2 && text.contains("did you mean `unused-template`?"), "{text}");
}

#[test]
fn files_use_each_others_templates() {
    assert_eq!(lint(&["uses-library.mvdxml"]).0, 1);
    assert_eq!(
        lint(&["uses-library.mvdxml", "library.mvdxml"]),
        (0, "2 files: no errors, no warnings\n".into())
    );
}

#[test]
fn a_malformed_file_hides_no_other_and_a_missing_one_is_unusable() {
    let found = diagnostics(&["malformed.mvdxml", "documentation.mvdxml"]);
    assert_eq!(
        found.iter().map(|d| &d["code"]).collect::<Vec<_>>(),
        ["xml-syntax", "unrated-concept", "and-read-as-or"]
    );
    assert_eq!(
        lint(&["absent.mvdxml"]),
        (2, "error: absent.mvdxml: no such file or folder\n".into())
    );
}

#[test]
fn a_file_cut_short_anywhere_is_an_error() {
    let text = std::fs::read("tests/lint/expressions.mvdxml").unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cut.mvdxml");
    for length in (1..text.len() - 2).step_by(97) {
        std::fs::write(&path, &text[..length]).unwrap();
        let (exit, text) = lint(&[path.to_str().unwrap()]);
        assert!(exit == 1 && text.contains("[xml-syntax]"), "{length}: {text}");
    }
}

#[test]
fn the_projects_own_views_are_clean() {
    for view in ["mvd/templates", "mvd/ifc-basics", "examples/handover"] {
        assert_eq!(diagnostics(&[&format!("../../{view}.mvdxml")]), [] as [Value; 0], "{view}");
    }
    // It documents usage, and demands nothing.
    assert_eq!(
        diagnostics(&["../../mvd/general-usage.mvdxml", "--allow", "unrated-concept"]),
        [] as [Value; 0]
    );
}

const TEMPLATE: &str = r#"<Template ref="c19ec186-9cfd-47fc-a4d4-9fb35008d04a"/>
    <Requirements><Requirement requirement="mandatory"/></Requirements>"#;

fn view_of(roots: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().unwrap();
    let view =
        format!("<mvdXML><Views><ModelView><Roots>{roots}</Roots></ModelView></Views></mvdXML>");
    std::fs::write(&file, view).unwrap();
    file
}

/// Each concept is its XML attributes and its rule.
fn root_of(uuid: &str, overridden: Option<&str>, concepts: &[(&str, &str)]) -> String {
    let overrides = overridden.map_or(String::new(), |uuid| {
        format!(r#"<Specializations><Specialization override="true"><ConceptRoot ref="{uuid}"/></Specialization></Specializations>"#)
    });
    let concepts: String = concepts
        .iter()
        .map(|(attributes, rule)| format!("<Concept {attributes}>{TEMPLATE}{rule}</Concept>"))
        .collect();
    format!(
        r#"<ConceptRoot uuid="{uuid}" applicableRootEntity="IfcWall">{overrides}<Concepts>{concepts}</Concepts></ConceptRoot>"#
    )
}

fn with_code(view: &tempfile::NamedTempFile, code: &str) -> Vec<Value> {
    let found = diagnostics(&[view.path().to_str().unwrap()]);
    found.into_iter().filter(|diagnostic| diagnostic["code"] == code).collect()
}

#[test]
fn a_rule_written_as_text_is_reported_as_skipped() {
    let view = view_of(&root_of("r", None, &[("", "<TemplateRule>ObjectName='Z'</TemplateRule>")]));
    let [skipped] = &with_code(&view, "skipped-content")[..] else { panic!("not one") };
    assert_eq!(skipped["message"], "the text `ObjectName='Z'` inside <TemplateRule> is skipped");
    assert_eq!(skipped["help"], "a rule belongs in the attribute `Parameters`");
}

#[test]
fn a_bare_value_that_looks_like_a_slip_is_helped_as_one() {
    for (rule, code, help) in [
        ("ObjectName=1,3", "ambiguous-value", "a decimal point"),
        ("ObjectName=1.6 ObjectName>0", "ambiguous-value", "an AND or OR missing"),
        ("ObjectName=30 mm", "nonstandard-expression", "no unit"),
        ("ObjectName=Wall", "nonstandard-expression", "put it in single quotes"),
    ] {
        let view = view_of(&root_of(
            "r",
            None,
            &[("", &format!(r#"<TemplateRule Parameters="{rule}"/>"#))],
        ));
        let found = with_code(&view, code);
        assert!(found[0]["help"].as_str().unwrap().contains(help), "{rule}: {found:?}");
    }
}

#[test]
fn overrides_in_a_circle_are_errors_and_cancel_no_concept() {
    let rule = r#"<TemplateRule Parameters="ObjectName='Z'"/>"#;
    let based = |uuid, base| format!(r#"uuid="{uuid}" baseConcept="{base}" override="true""#);
    let plain = [("", rule)];
    for (roots, links) in [
        (root_of("r", None, &[(&based("a", "a"), rule)]), 1),
        (root_of("r", None, &[(&based("a", "b"), rule), (&based("b", "a"), rule)]), 2),
        (root_of("r", Some("r"), &plain), 1),
        (root_of("r", Some("s"), &plain) + &root_of("s", Some("r"), &plain), 2),
    ] {
        let view = view_of(&roots);
        assert_eq!(with_code(&view, "invalid-value").len(), links, "{roots}");
        Ran::of(command(&["check", "examples/house.ifc", "--mvd"]).arg(view.path())).expect(1, &[]);
    }
}

fn errors_in_corpus(name: &str) -> Vec<(u64, String)> {
    let path = project().join(format!("../shared/corpus/mvd/{name}.mvdxml"));
    let found = diagnostics(&[path.to_str().unwrap(), "--allow", "warnings"]);
    found
        .iter()
        .map(|d| (d["line"].as_u64().unwrap(), d["message"].as_str().unwrap().to_owned()))
        .collect()
}

#[test]
#[ignore = "needs ../shared"]
fn known_faults_of_published_views_are_found_at_their_lines() {
    let stray_quotes = [452, 455, 458].map(|line| (line, "stray quote".to_owned()));
    assert_eq!(errors_in_corpus("xbim-mvdXMLUnitTestsforIFC4"), stray_quotes);
    let unknown = "in IFC4, IfcRelVoidsElement has no attribute `RelatingElement`";
    assert_eq!(errors_in_corpus("spec-Example-CV104"), [(34, unknown.to_owned())]);
    let unknown = "the template 'Spatial Decomposition' has no RuleID `Spatial Parts`";
    assert!(errors_in_corpus("bsi-ReferenceView_V1-2").contains(&(9098, unknown.to_owned())));
    let astray = errors_in_corpus("owl-bimq_rules");
    assert_eq!(
        (astray.len(), &astray[0]),
        (4, &(2812, "<AttributeRule> inside <EntityRule> is skipped".to_owned()))
    );
    for sound in ["xbim-mvdXMLUnitTestsforIFC4_2", "xbim-MinimalWindow", "tue-Demo"] {
        assert_eq!(errors_in_corpus(sound), [], "{sound}");
    }
}
