//! `mvdcheck check`, as a user runs it.

use std::io::Write;
use std::process::Stdio;

use crate::support::*;

const HOUSE: &str = "examples/house.ifc";
const FIXED: &str = "examples/house-fixed.ifc";
const HANDOVER: &str = "examples/handover.mvdxml";

#[test]
fn the_text_report() {
    snapshot("report-handover", &run(&["check", HOUSE, "--mvd", HANDOVER]).out);
    snapshot(
        "report-broken-view",
        &run(&["check", "tests/cases/house.ifc", "--mvd", "tests/cases/broken.mvdxml"]).out,
    );
    snapshot(
        "report-unrated",
        &run(&["check", HOUSE, "--mvd", "general-usage", "--concept", "containment"]).out,
    );
}

#[test]
fn the_json_report_has_its_fixed_fields() {
    let report: serde_json::Value =
        serde_json::from_str(&run(&["check", HOUSE, "--mvd", HANDOVER, "--format", "json"]).out)
            .unwrap();
    let model = &report["models"][0];
    assert_eq!(
        (&report["format"], &model["path"], &model["schema"]),
        (&1.into(), &HOUSE.into(), &"IFC4".into())
    );
    assert_eq!((&model["instances"], &model["verdict"]), (&251.into(), &"fails".into()));
    let (concept, finding) = (&model["concepts"][1], &model["findings"][0]);
    assert_eq!(
        (&concept["name"], &concept["entity"]),
        (&"Wall has a fire rating".into(), &"IfcWall".into())
    );
    assert_eq!(
        (&concept["unmet"], &concept["undetermined"]),
        (&serde_json::json!([124]), &serde_json::json!([]))
    );
    assert_eq!(
        (&finding["severity"], &finding["instance"], &finding["concept"]),
        (&"error".into(), &124.into(), &concept["uuid"])
    );
    assert_eq!(finding["global_id"], "2Xy_RW2IHV0vLywmb5k2By");
}

#[test]
fn the_exit_code_is_the_first_of_2_1_3_that_occurred() {
    let folder = tempfile::tempdir().unwrap();
    let damaged = folder.path().join("damaged.ifc");
    let text = std::fs::read_to_string(project().join(FIXED)).unwrap();
    std::fs::write(&damaged, text.replace("DATA;", "DATA;#9999=IFCNOTHING();")).unwrap();
    let damaged = damaged.to_str().unwrap();
    let code = |models: &[&str]| run(&[&["check", "--mvd", HANDOVER], models].concat()).code;
    assert_eq!([code(&[FIXED]), code(&[FIXED, damaged]), code(&[damaged, HOUSE])], [0, 3, 1]);
    let ran = run(&["check", "absent.ifc", HOUSE, "--mvd", HANDOVER]);
    assert_eq!((ran.code, ran.err.as_str()), (2, "error: absent.ifc: no such file or folder\n"));
    assert!(ran.out.contains("examples/house.ifc: fails"));
}

#[test]
fn wrong_usage_gets_one_clear_message() {
    let messages = [
        &["check", HANDOVER, "--mvd", HOUSE][..],
        &["check", HANDOVER],
        &["check", "grammar"],
        &["check", HOUSE, "--mvd", "ifc-basic"],
        &["check", HOUSE, "--mvd", HANDOVER, "--exchange", "Tender"],
        &["check", HOUSE, "--mvd", HANDOVER, "--view", "Other"],
        &["check", HOUSE, "--mvd", HANDOVER, "--concept", "Room has a numbre"],
        &["check", HOUSE, "--entity", "IfcWal"],
        &["check", HOUSE, "-o", "absent/report.json"],
        &["check", HOUSE, "--format", "text", "-o", HOUSE],
        &["check", "-"],
    ];
    let messages = messages.map(|arguments| {
        let ran = run(arguments);
        assert_eq!(
            (ran.code, ran.out.as_str(), ran.err.lines().count()),
            (2, "", 1),
            "{arguments:?}: {}",
            ran.err
        );
        format!("$ mvdcheck {}\n{}", arguments.join(" "), ran.err)
    });
    snapshot("wrong-usage", &messages.concat());
}

#[test]
fn a_truncated_model_never_conforms() {
    let text = std::fs::read(project().join(FIXED)).unwrap();
    let views = mvdcheck::Views::load([project().join(HANDOVER)]).unwrap();
    let verdict = |length: usize| {
        let model = mvdcheck::Model::from_bytes("cut.ifc", text[..length].to_vec()).ok()?;
        Some(mvdcheck::check(&model, &views, &Default::default()).unwrap().verdict)
    };
    assert_eq!(verdict(text.len()), Some(mvdcheck::Verdict::Conforms));
    let line_ends = (0..text.len() - 1).filter(|&at| text[at] == b'\n').map(|at| at + 1);
    for length in line_ends.rev().take(40).chain((0..text.len() - 20).step_by(397)) {
        assert!(
            matches!(
                verdict(length),
                None | Some(mvdcheck::Verdict::Fails | mvdcheck::Verdict::Inconclusive)
            ),
            "cut at {length}"
        );
    }
}

#[test]
fn output_is_the_same_on_any_number_of_threads() {
    for format in ["text", "json"] {
        let report = |threads| {
            run(&[
                "check",
                HOUSE,
                "--mvd",
                "ifc-basics",
                "--mvd",
                HANDOVER,
                "--format",
                format,
                "--threads",
                threads,
            ])
            .out
        };
        assert!(
            ["1", "2", "9"]
                .map(report)
                .iter()
                .all(|other| *other == report("1") && other.contains("Partition"))
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdicts_code() {
    let mut child = command(&["check", "-"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(&std::fs::read(project().join(HOUSE)).unwrap()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn colour_is_for_terminals_and_never_comes_from_the_model() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("model.ifc");
    std::fs::write(&path, step("IFC4", r"#1=IFCWALL('x',$,'\X\1B[2Jwiped\X\0A',$,$,$,$,$,$);"))
        .unwrap();
    let arguments = ["check", path.to_str().unwrap()];
    assert!(!run(&arguments).out.contains('\u{1b}'));
    let coloured = command(&arguments)
        .env_remove("NO_COLOR")
        .env("CLICOLOR_FORCE", "1")
        .output()
        .unwrap()
        .stdout;
    let coloured = String::from_utf8(coloured).unwrap();
    assert!(coloured.contains("\u{1b}[31m") && coloured.contains(r"'\u{1b}[2Jwiped\n'"));
}

#[test]
fn every_subcommand_has_an_example_and_completes() {
    let help = run(&["--help"]).out;
    let commands = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands = commands
        .filter(|line| !line.starts_with("   "))
        .filter_map(|line| line.split_whitespace().next());
    let commands: Vec<_> = commands.filter(|&name| name != "help").collect();
    assert!(commands.len() > 3);
    let script = run(&["completions", "bash"]).out;
    for name in commands {
        assert!(run(&[name, "--help"]).out.contains(&format!("  mvdcheck {name}")), "{name}");
        assert!(script.contains(name));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_large_model_that_shrinks_during_the_check_is_an_error_and_no_crash() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("shrinking.ifc");
    let text = std::fs::read_to_string(project().join(HOUSE)).unwrap();
    std::fs::write(&path, text.replace("DATA;", &format!("DATA;/*{}*/", " ".repeat(33 << 20))))
        .unwrap();
    // The model is opened while the command waits for its view on standard input.
    let mut check = command(&["check", path.to_str().unwrap(), "--mvd", "-", "--threads", "2"]);
    let mut child =
        check.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while !std::fs::read_to_string(format!("/proc/{}/maps", child.id()))
        .unwrap()
        .contains("shrinking.ifc")
    {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    std::fs::write(&path, "").unwrap();
    // It may have ended already.
    let _ =
        child.stdin.take().unwrap().write_all(&std::fs::read(project().join(HANDOVER)).unwrap());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stdout), (Some(2), Vec::new()));
    assert!(String::from_utf8(output.stderr).unwrap().starts_with("error: a model's file shrank"));
}
