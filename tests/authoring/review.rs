//! `review`

use std::io::Write;
use std::process::{Command, Stdio};

use crate::project::*;

/// Four results wait: the changed `failing`, and the new `a`, `b` and `c`.
fn with_pending_results() -> Project {
    let project = Project::new();
    project.tighten_the_rule();
    for name in ["a", "b", "c"] {
        project.write(&format!("models/new-{name}.ifc"), project.read("models/passing.ifc"));
    }
    project.run(&TEST).expect(1, &["1 changed, 3 new"]);
    project
}

#[test]
fn each_answer_is_asked_for_and_carried_out() {
    let project = with_pending_results();
    answer_in_turn(&project, project.command(&["review"]), "FireRating");
}

/// `script` gives the command a terminal.
#[test]
#[cfg(target_os = "linux")]
#[ignore = "needs `script`, from util-linux"]
fn in_a_terminal_the_changes_are_in_colour() {
    use crate::common::{BINARY, program_in};

    let project = with_pending_results();
    let mut script = program_in(project.root(), "script");
    script.args([
        "--quiet",
        "--return",
        "--command",
        r#"test -t 0 && "$BINARY" review"#,
        "/dev/null",
    ]);
    script.env("BINARY", BINARY).env("SHELL", "/bin/sh").env("TERM", "xterm");
    answer_in_turn(&project, script, "\x1b[1mFireRating\x1b[0m");
}

/// Gives each kind of answer once its question is shown. `concept` is the name as it is printed.
fn answer_in_turn(project: &Project, mut review: Command, concept: &str) {
    let change = format!("{concept}: 3 doors went from met to unmet");
    let mut child = review.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keys, mut screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    for (shown, answer) in [
        (change.as_str(), "what?"),
        ("[a]ccept", "a"),
        ("[2/4] new", "r"),
        ("new-b.ifc", "s"),
        ("new-c.ifc", "q"),
    ] {
        let text = read_until(&mut screen, "[q]uit? ");
        assert!(text.contains(shown), "{text}");
        writeln!(keys, "{answer}").unwrap();
    }
    read_until(&mut screen, "1 accepted, 1 rejected, 2 left to review");
    assert!(child.wait().unwrap().success());

    let mut names: Vec<_> = project
        .path("snapshots/view/models")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name())
        .collect();
    names.sort();
    assert_eq!(
        names,
        ["failing.ifc.snap", "new-b.ifc.snap.new", "new-c.ifc.snap.new", "passing.ifc.snap"]
    );
    project.run(&["test", "view.mvdxml", "models/failing.ifc"]).expect(0, &[]);
}

#[test]
fn with_nobody_to_answer_all_is_shown_and_nothing_decided() {
    let project = with_pending_results();
    project.write("snapshots/another-tool.snap.new", "---\n");
    let before = project.files();
    project.run(&["review"]).expect(1, &["[4/4]", "4 left"]);
    assert_eq!(project.files(), before);
    Project::new().run(&["review"]).expect(0, &["Nothing to review"]);
}
