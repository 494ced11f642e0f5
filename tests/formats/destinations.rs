//! `-o`, `--format` and `--fail-on`.

use crate::{Folder, TAGS, model, wall};

const ALL_FILES: [&str; 7] = ["r.html", "r.json", "r.csv", "r.xlsx", "r.xml", "r.bcf", "r.txt"];

fn to_all_files() -> String {
    ALL_FILES.map(|name| format!("-o {name}")).join(" ")
}

fn is_summary(text: &str) -> bool {
    text.starts_with("site.ifc: fails: 5 errors, 1 warning\n") && text.lines().count() == 4
}

#[test]
fn an_extension_chooses_the_format_and_the_terminal_gets_the_summary() {
    let starts = [
        ("a.html", "<!DOCTYPE html>"),
        ("b.HTM", "<!DOCTYPE html>"),
        ("a.json", "{\n  \"format\": 1,"),
        ("a.csv", "\u{feff}Model,"),
        ("a.xlsx", "PK"),
        ("a.xml", "<?xml"),
        ("a.junit", "<?xml"),
        ("a.bcf", "PK"),
        ("a.bcfzip", "PK"),
        ("a.txt", "site.ifc: fails"),
        ("a", "site.ifc: fails"),
    ];
    let folder = Folder::new();
    let run = folder
        .check(&format!("site.ifc {}", starts.map(|(name, _)| format!("-o {name}")).join(" ")));
    assert!(run.code == 1 && is_summary(&run.out), "{}{}", run.out, run.err);
    for (name, start) in starts {
        assert!(folder.bytes(name).starts_with(start.as_bytes()), "{name}");
    }
}

#[test]
fn format_goes_to_standard_output_unless_a_file_takes_it() {
    let folder = Folder::new();
    for arguments in ["", " -o r.html", " -o - -o r.json"] {
        assert_eq!(folder.check(&format!("site.ifc --format json{arguments}")).json()["format"], 1);
    }
    assert!(folder.read("r.html").starts_with("<!DOCTYPE"));
    for name in ["s.json", "s.dat", "s.txt"] {
        assert!(is_summary(&folder.check(&format!("site.ifc --format json -o {name}")).out));
        assert_eq!(folder.read(name), folder.read("r.json"));
    }
    assert!(folder.check("site.ifc --format text -o r.html").out.contains("Give it a tag."));
    let mut as_bcf =
        folder.command(&["check", "site.ifc", "--mvd", "tags.mvdxml", "--format", "bcf"]);
    assert!(as_bcf.output().unwrap().stdout.starts_with(b"PK"));
}

#[test]
fn a_bad_output_stops_the_run_before_anything_is_read_or_written() {
    let folder = Folder::new();
    folder.write("last.json", "not read yet");
    for (arguments, cause) in [
        ("-o r.pdf", "r.pdf: its extension names no format; use .html, .htm, .json"),
        ("-o nowhere/r.html", "its folder does not exist"),
        ("-o new/", "is a folder"),
        ("-o ./good.csv", "is named twice"),
        ("-o ./site.ifc", "is an input of this run"),
        ("-o tags.mvdxml --format text", "is an input of this run"),
        ("-o last.json --baseline last.json", "is an input of this run"),
    ] {
        let run = folder.check(&format!("missing.ifc site.ifc -o good.csv {arguments}"));
        assert_eq!((run.code, run.err.lines().count()), (2, 1), "{arguments}: {}", run.err);
        assert!(run.err.contains(cause), "{arguments}: {}", run.err);
        assert_eq!(std::fs::read_dir(folder.root()).unwrap().count(), 3, "{arguments}");
    }
}

#[test]
fn the_same_inputs_give_the_same_bytes_whatever_else_is_written() {
    let (together, apart) = (Folder::new(), Folder::new());
    together.check(&format!("site.ifc --threads 3 {}", to_all_files()));
    // Zip archives keep time to two seconds.
    std::thread::sleep(std::time::Duration::from_secs(2));
    for name in ALL_FILES {
        apart.check(&format!("site.ifc --threads 1 -o {name}"));
        assert!(together.bytes(name) == apart.bytes(name), "{name}");
    }
}

#[test]
fn an_unreadable_model_replaces_the_reports_of_the_last_run() {
    let folder = Folder::new();
    folder.check(&format!("site.ifc {}", to_all_files()));
    let before = ALL_FILES.map(|name| folder.bytes(name));
    folder.write("site.ifc", "");
    let run = folder.check(&format!("site.ifc {}", to_all_files()));
    assert_eq!((run.code, run.out.as_str()), (2, ""));
    assert!(ALL_FILES.iter().zip(before).all(|(name, before)| folder.bytes(name) != before));
    assert!(folder.read("r.txt").starts_with("site.ifc: unreadable: "));
    assert!(folder.read("r.csv").contains("\r\nsite.ifc,unreadable,"));
    assert!(folder.read("r.xml").contains(r#"tests="1" failures="0" errors="1""#));
}

#[test]
fn a_run_with_no_findings_looks_like_a_pass_only_if_it_is_one() {
    let broken_rule = TAGS.replace("Tag[Value]=", "Tga[Value]=");
    let good = || wall("a", "A1");
    for (view, records, code, kinds, counts) in [
        (TAGS, vec![good()], 0, vec![], r#"tests="2" failures="0" errors="0" skipped="1""#),
        (
            TAGS,
            vec!["IFCDIRECTION((1.,0.))".into()],
            0,
            vec!["unrated"],
            r#"tests="3" failures="0" errors="0" skipped="3""#,
        ),
        (
            TAGS,
            vec![good(), "IFCWALL((".into()],
            3,
            vec!["inconclusive", "doubt", "model-fault"],
            r#"errors="2""#,
        ),
        (
            &broken_rule,
            vec![good()],
            3,
            vec!["inconclusive", "doubt", "undetermined", "view-fault"],
            r#"errors="3""#,
        ),
    ] {
        let folder = Folder::new();
        folder.write("tags.mvdxml", view);
        folder.write("site.ifc", model(1, &records));
        assert_eq!(folder.check("site.ifc -o r.csv -o r.xml").code, code, "{kinds:?}");
        let csv = folder.read("r.csv");
        assert_eq!(
            csv.lines().skip(1).map(|row| row.split(',').nth(1).unwrap()).collect::<Vec<_>>(),
            kinds
        );
        assert!(folder.read("r.xml").contains(counts), "{}", folder.read("r.xml"));
    }
}

#[test]
fn warnings_fail_a_run_on_request_and_leave_the_verdict() {
    let folder = Folder::new();
    for (flag, code) in [("error", 0), ("warning", 1)] {
        let run = folder.check(&format!("site.ifc --exchange Design --fail-on {flag} -o r.xml"));
        assert_eq!(run.code, code);
        assert!(run.out.starts_with("site.ifc: conforms"));
        assert!(folder.read("r.xml").contains(&format!(r#"failures="{code}""#)));
        let in_text = folder.check(&format!("site.ifc --exchange Design --fail-on {flag}"));
        assert_eq!(in_text.code, code);
    }
}
