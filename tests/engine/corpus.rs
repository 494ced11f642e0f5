//! Real views and models. No result is known to differ from the expected ones.

use mvdcheck::{Finding, Model, Options, Views};

use crate::cases::assert_expected_results;
use crate::support::{check, files_in, house, one_concept, project, run, template};

fn corpus_model(name: &str) -> Model {
    Model::open(project().join("../shared/corpus/ifc").join(name)).unwrap()
}

#[test]
#[ignore = "needs ../shared"]
fn the_corpus_gives_its_expected_results() {
    let mut files = ["expected", "mvd", "ifc"]
        .map(|folder| files_in(format!("../shared/corpus/{folder}")))
        .concat();
    files.extend(
        ["../shared/bench/properties.mvdxml", "tests/cases/house.ifc"]
            .map(|path| project().join(path)),
    );
    assert!(assert_expected_results(&files) >= 32);
}

/// Whether it has the last resort of an explanation, which only names the concept.
fn is_vague(finding: &Finding) -> bool {
    finding.message.contains(" meet '")
}

/// Keeps `is_vague` in step with the wording: of a template with no rules, no more can be said.
#[test]
fn a_vague_finding_is_recognised() {
    let view = one_concept(&template("t", "IfcWall", ""), "IfcWall", "");
    let report = check(&house(), &view.replace("mandatory", "excluded"));
    assert!(is_vague(&report.findings[0]), "{}", report.findings[0].message);
}

#[test]
#[ignore = "needs ../shared"]
fn every_view_runs_on_every_release_and_explains_each_finding_from_its_rules() {
    let models = [
        "sketchup_pcert_architecture_ifc4.ifc",
        "revit2014_4walls_ifc2x3.ifc",
        "revit26_wall_door_imperial_ifc4x3add2.ifc",
    ];
    let models = models.map(corpus_model);
    for path in files_in("../shared/corpus/mvd") {
        let views = Views::load([&path]).unwrap();
        for (model, level) in
            models.iter().flat_map(|model| ["mandatory", "excluded"].map(|level| (model, level)))
        {
            let mut options = Options::default();
            options.unrated = level.parse().ok();
            let report = mvdcheck::check(model, &views, &options).unwrap();
            assert_eq!(report.findings.len(), report.errors + report.warnings);
            let vague = report.findings.iter().find(|finding| is_vague(finding));
            assert!(vague.is_none(), "{}: {vague:?}", path.display());
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn the_misspelt_set_of_the_xbim_tests_is_named() {
    let views =
        Views::load([project().join("../shared/corpus/mvd/xbim-mvdXMLUnitTestsforIFC4_2.mvdxml")])
            .unwrap();
    let report = mvdcheck::check(
        &corpus_model("xbim-mvdXML_ifc4_unit-test.ifc"),
        &views,
        &Options::default(),
    )
    .unwrap();
    let mut of_wall =
        report.findings.iter().filter(|finding| finding.name.as_deref() == Some("Wand-012"));
    assert!(of_wall.any(|finding| {
        finding.message.contains("'Pset_WallCommon_Test' (#374) has a similar name")
    }));
}

#[test]
#[ignore = "needs ../shared"]
fn a_real_report_is_the_same_on_any_number_of_threads() {
    let (model, view) = (
        "../shared/corpus/ifc/archicad20_fzk_haus_ifc4.ifc",
        "../shared/corpus/mvd/drawn-fzk.mvdxml",
    );
    let [one, many] = ["1", "7"].map(|threads| {
        run(&["check", model, "--mvd", view, "--format", "json", "--threads", threads]).out
    });
    assert!(one.len() > 100_000 && one == many);
}
