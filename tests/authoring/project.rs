//! A folder to run the binary in.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

pub use crate::common::Ran;
use crate::common::command;

pub const TEST: [&str; 3] = ["test", "view.mvdxml", "models"];
pub const ACCEPT: [&str; 4] = ["test", "view.mvdxml", "models", "--accept"];
pub const FAILING_SNAPSHOT: &str = "snapshots/view/models/failing.ifc.snap";

/// Runs in the repository as a CI job would, so that nothing is written there.
pub fn run_in_repository(arguments: &[&str]) -> Ran {
    Ran::of(command(arguments).env("CI", "true"))
}

pub fn assert_snapshot(name: &str, text: &str) {
    insta::with_settings!({snapshot_path => "../../snapshots/authoring", prepend_module_to_snapshot => false, omit_expression => true}, {
        insta::assert_snapshot!(name, text);
    });
}

pub type Project = crate::common::Folder;

impl Project {
    /// What `init` makes.
    pub fn new() -> Self {
        let project = Self::empty();
        project.run(&["init", "."]).expect(0, &[]);
        project
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn replace(&self, name: &str, old: &str, new: &str) {
        let text = self.read(name);
        assert!(text.contains(old), "`{old}` is not in {name}");
        self.write(name, text.replace(old, new));
    }

    /// Three doors of the failing model then go from met to unmet.
    pub fn tighten_the_rule(&self) {
        self.replace("view.mvdxml", "Value[Exists]=TRUE", "Value[Value]=reg'EI[0-9]+'");
    }

    pub fn files(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_in(self.root())
    }
}

fn files_in(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| {
            if path.is_dir() {
                files_in(&path)
            } else {
                [(path.clone(), fs::read(path).unwrap())].into()
            }
        })
        .collect()
}

/// What a running process writes, up to the next `end`.
pub fn read_until(output: &mut impl Read, end: &str) -> String {
    let (mut bytes, mut byte) = (Vec::new(), [0]);
    while !bytes.ends_with(end.as_bytes()) {
        assert!(
            output.read_exact(&mut byte).is_ok(),
            "no `{end}` in:\n{}",
            String::from_utf8_lossy(&bytes)
        );
        bytes.push(byte[0]);
    }
    String::from_utf8(bytes).unwrap()
}
