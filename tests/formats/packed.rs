//! Packed findings are written as unpacked ones are.

use mvdcheck::{Format, Length, Model, Options, Report, Views, WriteOptions};

use crate::SITE;

fn report(is_packed: bool) -> Report {
    let views =
        Views::load(["tests/formats/tags.mvdxml", "examples/handover.mvdxml", "ifc-basics"])
            .unwrap();
    let mut options = Options::default();
    options.validate = true;
    options.detail.packed = is_packed;
    let mut report = Report::new();
    for model in [Model::from_bytes("site.ifc", SITE.into()), Model::open("examples/house.ifc")] {
        report.models.push(mvdcheck::check(&model.unwrap(), &views, &options).unwrap());
    }
    report
}

fn written(report: &Report, format: Format) -> Vec<u8> {
    let mut options = WriteOptions::from(format);
    options.length = Length::Full;
    let mut bytes = Vec::new();
    report.write(&mut bytes, &options).unwrap();
    bytes
}

#[test]
fn every_format_is_the_same_packed_or_not() {
    let (packed, whole) = (report(true), report(false));
    assert!(packed.models[0].findings.is_empty() && whole.models[0].findings.len() > 10);
    for &(_, format) in Format::EXTENSIONS {
        assert!(written(&packed, format) == written(&whole, format), "{format:?}");
    }
}

#[test]
fn a_report_serializes_its_findings_as_each_does_alone() {
    let mut report = report(true);
    let as_report = serde_json::to_value(&report).unwrap();
    let as_file: serde_json::Value =
        serde_json::from_slice(&written(&report, Format::Json)).unwrap();
    assert_eq!(as_report, as_file);
    for (index, model) in report.models.iter_mut().enumerate() {
        model.unpack();
        assert_eq!(
            as_report["models"][index]["findings"],
            serde_json::to_value(&model.findings).unwrap()
        );
    }
}

#[test]
fn a_packed_report_is_compared_and_serves_as_a_baseline() {
    let mut current = report(true);
    current.compare_with(&report(true));
    let (model, changes) = (&current.models[0], current.models[0].baseline.as_ref().unwrap());
    assert_eq!((changes.new_errors, changes.known), (0, model.errors + model.warnings));
}
