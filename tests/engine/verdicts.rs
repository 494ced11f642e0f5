use mvdcheck::Verdict::*;
use mvdcheck::{Level, Options, Severity};

use crate::support::*;

fn view(levels: &str, expression: &str) -> String {
    view_xml(
        &template("t", "", "Name:Name GlobalId:Id"),
        &root("IfcWall", "", &concept("c", "t", levels, &rule(expression))),
    )
}

#[test]
fn levels_make_findings_and_verdicts() {
    // Three walls have a name and one has none; all have a GlobalId.
    for (level, expression, verdict, errors, warnings) in [
        ("mandatory", "Name", Fails, 1, 0),
        ("mandatory", "Id", Conforms, 0, 0),
        ("mandatory", "Broken", Inconclusive, 0, 0),
        ("recommended", "Name", Conforms, 0, 1),
        ("recommended", "Broken", Conforms, 0, 0),
        ("excluded", "Name", Fails, 3, 0),
        ("excluded", "Broken", Inconclusive, 0, 0),
        ("not-recommended", "Name", Conforms, 0, 3),
        ("not-relevant", "Name", Unrated, 0, 0),
        ("optional", "Name", Unrated, 0, 0),
        ("mandatroy", "Id", Inconclusive, 0, 0),
    ] {
        let report = check(&house(), &view(&format!("A={level}"), expression));
        assert_eq!(
            (report.verdict, report.errors, report.warnings),
            (verdict, errors, warnings),
            "{level} {expression}"
        );
        assert_eq!(report.findings.len(), errors + warnings);
    }
}

#[test]
fn each_exchange_has_its_own_verdict() {
    let view = view("A=mandatory B=recommended", "Name");
    let report = check(&house(), &view);
    let verdicts: Vec<_> = report
        .exchanges
        .iter()
        .map(|e| (e.name.as_str(), e.verdict, e.errors, e.warnings))
        .collect();
    assert_eq!(verdicts, [("A", Fails, 1, 0), ("B", Conforms, 0, 1)]);
    assert_eq!((report.verdict, report.findings[0].severity), (Fails, Severity::Error));
    assert_eq!(report.findings[0].exchanges, ["A", "B"]);

    let mut options = Options::default();
    options.exchange = Some("b".to_owned());
    let report = check_with(&house(), &view, &options);
    assert_eq!(
        (report.verdict, report.exchanges.len(), report.findings[0].severity),
        (Conforms, 1, Severity::Warning)
    );
}

#[test]
fn export_counts_over_import() {
    let verdict = |first: &str, second: &str| {
        let view = view("A=mandatory A=not-relevant", "Name")
            .replace(
                r#"requirement="mandatory""#,
                &format!(r#"applicability="{first}" requirement="mandatory""#),
            )
            .replace(
                r#"requirement="not-relevant""#,
                &format!(r#"applicability="{second}" requirement="not-relevant""#),
            );
        check(&house(), &view).verdict
    };
    assert_eq!([verdict("import", "export"), verdict("export", "import")], [Unrated, Fails]);
}

#[test]
fn a_requirement_for_an_undeclared_exchange_still_counts() {
    let report = check(&house(), &view("C=mandatory", "Name"));
    assert_eq!((report.verdict, report.view_faults[0].code.as_str()), (Fails, "missing-exchange"));
}

#[test]
fn unrated_rates_only_concepts_that_have_no_requirement() {
    let mut options = Options::default();
    options.unrated = Some(Level::Mandatory);
    assert_eq!(check_with(&house(), &view("", "Name"), &options).verdict, Fails);
    assert_eq!(check_with(&house(), &view("A=not-relevant", "Name"), &options).verdict, Unrated);
}

#[test]
fn a_view_that_applies_to_nothing_does_not_conform() {
    let report = check(&model("#1=IFCSLAB($,$,$,$,$,$,$,$,$);"), &view("A=mandatory", "Name"));
    assert_eq!(report.verdict, Unrated);
    assert!(report.reason.contains("no instance that a rated concept applies to"));
}

#[test]
fn a_record_that_cannot_be_read_keeps_a_model_from_conforming() {
    let report = check(
        &model("#1=IFCWALL('a',$,'A',$,$,$,$,$,$);\n#2=IFCWAL('b',$,$,$,$,$,$,$,$);"),
        &view("A=mandatory", "Name"),
    );
    assert_eq!(
        (report.verdict, report.exchanges[0].verdict, report.model_faults[0].line),
        (Inconclusive, Inconclusive, 5)
    );
}

#[test]
fn bounds_on_a_root_are_errors_of_the_whole_model() {
    let bounded = |entity, bounds: &str, inside: &str| {
        let applicability =
            format!(r#"<Applicability {bounds}><Template ref="t"/>{inside}</Applicability>"#);
        check(
            &house(),
            &view_xml(&template("t", "", "Name:Name"), &root(entity, &applicability, "")),
        )
    };
    let report = bounded(
        "IfcDoor",
        r#"minOccurrence="1""#,
        r#"<RuleMessage state="failure">Add a door.</RuleMessage>"#,
    );
    let finding = &report.findings[0];
    assert_eq!(
        (report.verdict, finding.instance, finding.advice.as_deref()),
        (Fails, None, Some("Add a door."))
    );
    assert_eq!(finding.message, "the model must have at least 1 IfcDoor; it has 0");
    assert_eq!(bounded("IfcWall", r#"maxOccurrence="3""#, "").errors, 1);
    assert_eq!(bounded("IfcWall", r#"maxOccurrence="3""#, &rule("Name")).errors, 0);
    assert_eq!(bounded("IfcWall", r#"minOccurrence="1""#, &rule("Broken")).verdict, Inconclusive);
    assert_eq!(bounded("IfcWall", r#"minOccurrence="5""#, &rule("Broken")).verdict, Fails);
}
