//! The writers on a stored report, whose wording does not move with the explanations.

use std::io::{self, Read, Write};

use super::{BcfTopics, BcfVersion, Length};
use super::{Date, Finding, Report, Severity, bcf, csv, html, junit, text};
use crate::result::{CauseFacts, ElementFacts, PackedFinding};

/// With a finding of no concept added, as validation makes them.
fn report() -> Report {
    let mut report: Report =
        serde_json::from_str(include_str!("../../tests/formats/format-1.json")).unwrap();
    let model = &mut report.models[0];
    let cause = CauseFacts::new(Severity::Error, "missing-value", "a mandatory attribute is unset");
    let message = format!("{}: Name", cause.text);
    let finding = PackedFinding::new(cause, ElementFacts::at_line(9), &message).unpacked();
    model.findings.insert(0, Finding { is_new: Some(true), ..finding });
    model.baseline.as_mut().unwrap().new_errors += 1;
    model.errors += 1;
    model.reason = "6 errors, 1 warning".to_owned();
    report
}

fn written(write: impl FnOnce(&mut dyn Write, &Report) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, &report()).unwrap();
    bytes
}

fn assert_snapshot(name: &str, bytes: &[u8]) {
    let text = anstream::adapter::strip_str(std::str::from_utf8(bytes).unwrap()).to_string();
    insta::with_settings!({snapshot_path => "../../snapshots/formats", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

#[test]
fn text_shows_what_is_new_known_and_fixed() {
    assert_snapshot("text", &written(|out, report| text::write(out, report, Length::Full)));
}

#[test]
fn csv_has_a_row_for_each_caveat_finding_and_fix() {
    assert_snapshot("csv", &written(csv::write));
}

#[test]
fn junit_fails_only_on_what_is_new() {
    assert_snapshot(
        "junit",
        &written(|out, report| {
            junit::write(
                out,
                report,
                crate::Gate { fail_on: Severity::Warning, ..Default::default() },
                None,
            )
        }),
    );
}

/// Users' trackers hold these GUIDs, so they must not change. This sees how they are derived;
/// tests/formats/bcf.rs sees the wording that they are derived from.
#[test]
fn bcf_topics_keep_their_guids() {
    let mut lines = String::new();
    for grouping in [BcfTopics::Cause, BcfTopics::Element] {
        let bytes = written(|out, report| {
            bcf::write(out, report, BcfVersion::V2_1, grouping, Date::of(report))
        });
        let mut archive = zip::ZipArchive::new(io::Cursor::new(bytes)).unwrap();
        lines += &format!("{grouping:?}\n");
        for index in 0..archive.len() {
            let mut content = Vec::new();
            archive.by_index(index).unwrap().read_to_end(&mut content).unwrap();
            let content = String::from_utf8_lossy(&content);
            let wanted =
                content.lines().filter(|line| line.contains("<Topic ") || line.contains("<Title>"));
            lines.extend(wanted.map(|line| format!("{line}\n")));
        }
    }
    assert_snapshot("bcf-topics", lines.as_bytes());
}

#[test]
fn html_holds_a_models_text_only_as_text() {
    let page = String::from_utf8(written(html::write)).unwrap();
    // One holds the findings, and one lists them.
    assert_eq!((page.matches("<script").count(), page.matches("</script").count()), (2, 2));
    assert!(page.contains("&quot;Lower&quot; &amp; &lt;b&gt;"));
    assert!(page.contains("<b>missing-value</b>: 1 × a mandatory attribute is unset"));
    assert!(!page.contains("100%</b>"), "a model that was not wholly read has not wholly passed");
}
