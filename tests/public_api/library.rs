//! Each thing that the command does, done through the library.

use std::error::Error as _;
use std::sync::Arc;

use mvdcheck::authoring::{LintOptions, Query, TableValue, lint};
use mvdcheck::*;

const HOUSE: &str = "examples/house.ifc";
const FIXED: &str = "examples/house-fixed.ifc";
const VIEW: &str = "examples/handover.mvdxml";

fn checker(options: &Options) -> Checker {
    Checker::new(Views::load([VIEW]).unwrap(), options).unwrap()
}

fn report_on(path: &str) -> Report {
    checker(&Options::default()).check(&Model::open(path).unwrap()).unwrap().into()
}

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    bytes
}

fn json_of(report: &Report) -> Vec<u8> {
    written(|out| report.write(out, &Format::Json.into()))
}

fn in_memory(path: &str) -> Input {
    Input::from_bytes(path, std::fs::read(path).unwrap())
}

#[test]
fn one_checker_serves_many_threads_and_schemas() {
    let checker = Arc::new(checker(&Options::default()));
    let paths = [HOUSE, FIXED, "mvd/tests/containment-ifc2x3.ifc"].repeat(3);
    let mut threads = Vec::new();
    for &path in &paths {
        let checker = checker.clone();
        threads
            .push(std::thread::spawn(move || checker.check(&Model::open(path).unwrap()).unwrap()));
    }
    let views = Views::load([VIEW]).unwrap();
    for (path, thread) in paths.into_iter().zip(threads) {
        let alone = check(&Model::open(path).unwrap(), &views, &Options::default()).unwrap();
        assert_eq!(json_of(&thread.join().unwrap().into()), json_of(&alone.into()));
    }
}

#[test]
fn validation_is_an_option() {
    let text = std::fs::read_to_string("tests/certify/wall.ifc")
        .unwrap()
        .replace("IFCWALL('", "IFCWALL('x");
    let mut options = Options::default();
    options.validate = true;
    let report =
        checker(&options).check(&Model::from_bytes("wall.ifc", text.into()).unwrap()).unwrap();
    let first = &report.findings[0];
    assert_eq!((first.stage, first.attribute.as_deref()), (Some(Stage::Schema), Some("GlobalId")));
    assert_eq!(report.stages[0].outcome, StageOutcome::Failed);
}

#[test]
fn a_baseline_excuses_what_it_knows() {
    let mut report = report_on(HOUSE);
    assert_eq!(report.status(Gate::default()), Status::Failed);
    let baseline = Report::read(Input::from_bytes("last.json", json_of(&report))).unwrap();
    report.compare_with(&baseline);
    assert_eq!(report.status(Gate::default()), Status::Passed);

    let mut mended = report_on(FIXED);
    mended.compare_with(&baseline);
    let changes = mended.models[0].baseline.as_ref().unwrap();
    assert_eq!(
        changes.fixed.len() + changes.removed.len() + changes.known,
        baseline.models[0].findings.len()
    );
    assert!(!changes.fixed.is_empty());
}

#[test]
fn findings_that_were_not_listed_are_neither_known_nor_fixed() {
    let mut options = Options::default();
    options.detail.max_findings = Some(0);
    let mut report = Report::from(checker(&options).check(&Model::open(HOUSE).unwrap()).unwrap());
    report.compare_with(&report_on(HOUSE));
    let changes = report.models[0].baseline.as_ref().unwrap();
    assert_eq!((changes.new_errors, changes.fixed.len()), (report.models[0].errors, 0));
}

#[test]
fn every_format_is_written_and_text_has_no_colours() {
    let report = report_on(HOUSE);
    for (name, start) in [
        ("a.txt", &b"examples/house.ifc: fails"[..]),
        ("a.json", b"{"),
        ("a.html", b"<!DOCTYPE html>"),
        ("a.csv", b"\xEF\xBB\xBFModel,"),
        ("a.xml", b"<?xml"),
        ("a.xlsx", b"PK"),
        ("a.bcf", b"PK"),
    ] {
        let format = Format::of_path(name).unwrap();
        assert!(written(|out| report.write(out, &format.into())).starts_with(start), "{name}");
    }
}

#[test]
fn shards_in_memory_merge_into_the_certificate_of_one_run() {
    let suite = ModelFiles::find([HOUSE, FIXED].map(in_memory)).unwrap();
    let certified = |shard: Option<&str>| {
        let mut options = CertifyOptions::default();
        options.shard = shard.map(|shard| shard.parse().unwrap());
        certify(&suite, [in_memory(VIEW)], &options, |_, _| {}).unwrap()
    };
    let json =
        |certificate: &Certificate| written(|out| certificate.write(out, &Format::Json.into()));
    let shards =
        ["1/2", "2/2"].map(|shard| Input::from_bytes(shard, json(&certified(Some(shard)))));
    let merged = Certificate::merge(shards, None).unwrap();
    assert_eq!(json(&merged), json(&certified(None)));
    assert_eq!(
        (merged.verdict(), merged.status(Gate::default())),
        (Some(Verdict::Fails), Status::Failed)
    );
}

#[test]
fn a_view_in_memory_is_linted() {
    let text = std::fs::read_to_string(VIEW).unwrap().replacen("Parameters=", "Parameter=", 1);
    let report =
        lint([Input::from_bytes("view.mvdxml", text.into())], &LintOptions::default()).unwrap();
    assert_eq!(
        (report.status(), &*report.diagnostics[0].fault.code),
        (Status::Failed, "skipped-content")
    );
}

#[test]
fn one_instance_is_explained() {
    let explanations =
        checker(&Options::default()).explain(&Model::open(HOUSE).unwrap(), "#124").unwrap();
    let first = &explanations[0].concepts[0];
    assert_eq!((first.outcome, first.severity), (Some(Outcome::Unmet), Some(Severity::Error)));
    assert!(first.message.as_ref().unwrap().contains("Pset_WallComon"));
}

#[test]
fn a_query_gives_typed_rows() {
    let mut query = Query::new("Property Sets for Objects");
    query.filter = Some("PsetName='Pset_WallComon' AND PropertyName='FireRating'".to_owned());
    query.columns = vec!["PsetName".to_owned()];
    let model = Model::open(HOUSE).unwrap();
    let table = query.run(&model).unwrap();
    let rows: Vec<_> = table.rows().map(|row| (row.instance, row.values)).collect();
    assert_eq!(rows, [(124, vec![vec![TableValue::Text("Pset_WallComon")]])]);
}

#[test]
fn errors_have_a_kind_and_a_source() {
    let missing = Model::open("absent.ifc").unwrap_err();
    let cause = missing.source().unwrap().downcast_ref::<std::io::Error>().unwrap();
    assert_eq!((missing.kind(), cause.kind()), (ErrorKind::Io, std::io::ErrorKind::NotFound));
    assert_eq!(Model::open(VIEW).unwrap_err().kind(), ErrorKind::Model);
    assert_eq!(Views::load([HOUSE]).unwrap_err().kind(), ErrorKind::View);
    assert_eq!(OpenOptions::default().schema(HOUSE).unwrap_err().kind(), ErrorKind::Schema);
    assert_eq!(Report::read(HOUSE).unwrap_err().kind(), ErrorKind::Stored);
    assert_eq!("often".parse::<Level>().unwrap_err().kind(), ErrorKind::Usage);

    let mut query = Query::new("Property Sets for Objects");
    query.filter = Some("Nmae='x'".to_owned());
    let broken = query.run(&Model::open(HOUSE).unwrap()).unwrap_err();
    assert_eq!(
        broken.source().unwrap().downcast_ref::<ViewFault>().unwrap().code,
        "unknown-rule-id"
    );
}

/// A program written for the first release may rely on any of these.
#[test]
fn released_types_keep_their_traits() {
    fn is_plain<
        T: Send + Sync + Clone + std::fmt::Debug + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >() {
    }
    fn is_shared<
        T: Send + Sync + std::fmt::Debug + std::panic::UnwindSafe + std::panic::RefUnwindSafe,
    >() {
    }
    is_plain::<(Error, Options, OpenOptions, ModelReport)>();
    is_shared::<(Model, Views)>();
    assert_eq!(Model::open("absent.ifc").unwrap_err(), Model::open("absent.ifc").unwrap_err());
}
