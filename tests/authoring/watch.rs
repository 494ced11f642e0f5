//! `test --watch`

use std::process::{Child, Stdio};

use crate::project::*;

/// Ends the process even if the test fails.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[test]
fn each_save_lints_and_tests_again() {
    let project = Project::new();
    let mut running =
        Running(project.command(&TEST).arg("--watch").stdout(Stdio::piped()).spawn().unwrap());
    let mut output = running.0.stdout.take().unwrap();
    let mut expect_round = |part: &str| {
        let text = read_until(&mut output, "Watching for changes");
        assert!(text.contains(part), "{text}");
    };
    expect_round("passed: 2 unchanged");
    project.replace("view.mvdxml", "</Roots>", "</Root>");
    expect_round("error[xml-syntax]");
    project.replace("view.mvdxml", "</Root>", "</Roots>");
    expect_round("passed: 2 unchanged");
    project.tighten_the_rule();
    expect_round("3 doors went from met to unmet");
    project.write("models/third.ifc", project.read("models/passing.ifc"));
    expect_round("1 changed, 1 new");
}
