//! What a BCF file must keep from release to release.

use crate::common::{Folder, Ran, command};

/// Commands, each with the GUID and the title of the topics that version 0.1.0 wrote for it.
const RELEASED: &str = include_str!("bcf-guids.txt");

/// Users' trackers hold these GUIDs. Each derives from the words of a cause, so rewording one
/// gives users a second topic for the same fault.
#[test]
fn a_check_gives_the_topic_guids_of_the_first_release() {
    let folder = Folder::empty();
    for block in RELEASED.replace("\r\n", "\n").split("\n\n") {
        let (line, topics) = block.split_once('\n').unwrap();
        let arguments: Vec<_> = line.split(' ').collect();
        let ran = Ran::of(command(&arguments).arg("-o").arg(folder.path("topics.bcf")));
        assert_ne!(ran.code, 2, "{line}: {}", ran.err);
        let written = folder.unzipped("topics.bcf");
        for topic in topics.lines() {
            let (guid, title) = topic.split_once(' ').unwrap();
            let start = format!(r#"<Topic Guid="{guid}""#);
            assert!(written.contains(&start), "{line}: no topic has the GUID of `{title}`");
        }
    }
}

#[test]
fn models_of_one_name_are_told_apart_by_their_folders() {
    let folder = Folder::new();
    folder.write("arch/m.ifc", crate::SITE);
    folder.write("str/m.ifc", crate::SITE);
    folder.check("arch str -o r.bcf -o r.html -o last.json");
    for path in ["arch/m.ifc", "str/m.ifc"] {
        assert!(folder.unzipped("r.bcf").contains(&format!("5 errors in {path}:")));
        assert!(folder.read("r.html").contains(&format!("<small>{path}</small>")));
    }
    folder
        .check("arch str --baseline last.json")
        .expect(0, &["fails 2; since the baseline: nothing new"]);
}

#[test]
fn causes_that_differ_only_in_their_units_are_one_topic() {
    let folder = Folder::new();
    let mut report = folder.check("site.ifc --format json").json();
    let findings = report["models"][0]["findings"].as_array_mut().unwrap();
    findings.truncate(2);
    for (finding, unit) in findings.iter_mut().zip(["mm", "m"]) {
        finding["cause_key"] = "it must be 5; it is less".into();
        finding["cause"] = format!("it must be 5 {unit}; it is less").into();
        finding["message"] = format!("it must be 5 {unit}; it is 1 {unit}").into();
    }
    let report: mvdcheck::Report = serde_json::from_value(report).unwrap();
    let mut bytes = Vec::new();
    report.write(&mut bytes, &mvdcheck::Format::Bcf.into()).unwrap();
    folder.write("r.bcf", bytes);
    let text = folder.unzipped("r.bcf");
    assert_eq!(text.matches("<Topic ").count(), 1);
    assert!(text.contains("it must be 5 m; it is 1 m"), "{text}");
}
