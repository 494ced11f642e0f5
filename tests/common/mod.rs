//! Runs the real binary, in the repository or in a temporary folder.

#![allow(dead_code, reason = "each suite compiles this module, and uses a part of it")]

use std::fs;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_mvdcheck");

/// The root of the repository.
pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Sorted. A relative folder is one of the repository.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = project().join(folder);
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// A program with no input, and without the variables that would change what mvdcheck writes.
pub fn program_in(folder: &Path, program: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder).stdin(Stdio::null());
    for variable in ["CI", "CLICOLOR_FORCE", "NO_COLOR", "SOURCE_DATE_EPOCH"] {
        command.env_remove(variable);
    }
    command
}

pub fn command_in(folder: &Path, arguments: &[&str]) -> Command {
    let mut command = program_in(folder, BINARY);
    command.args(arguments);
    command
}

/// The binary, in the repository.
pub fn command(arguments: &[&str]) -> Command {
    command_in(project(), arguments)
}

pub fn run(arguments: &[&str]) -> Ran {
    Ran::of(&mut command(arguments))
}

pub struct Ran {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        Self::from_output(command.output().unwrap())
    }

    /// The input comes through a pipe.
    pub fn with_input(command: Command, input: impl Into<Vec<u8>>) -> Self {
        let mut command = assert_cmd::Command::from_std(command);
        Self::from_output(command.write_stdin(input).output().unwrap())
    }

    fn from_output(output: Output) -> Self {
        Self {
            code: output.status.code().unwrap(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Standard output, then standard error.
    pub fn text(&self) -> String {
        format!("{}{}", self.out, self.err)
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        match serde_json::from_str(&self.out) {
            Ok(json) => json,
            Err(error) => panic!("no JSON ({error}): {}", self.err),
        }
    }

    /// Asserts the exit code, and that each part was written to one of the streams.
    #[track_caller]
    pub fn expect(self, code: i32, parts: &[&str]) -> Self {
        let text = self.text();
        assert_eq!(self.code, code, "{text}");
        for part in parts {
            assert!(text.contains(part), "`{part}` is not in:\n{text}");
        }
        self
    }

    #[track_caller]
    pub fn assert_refused(&self, cause: &str) {
        assert!(self.code == 2 && self.err.contains(cause), "exit {}: {}", self.code, self.err);
    }
}

/// A temporary folder to run the binary in. Each suite adds the methods that fill it.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        command_in(self.root(), arguments)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// All the members that are text, of a zip archive such as a BCF file or a workbook.
    pub fn unzipped(&self, name: &str) -> String {
        let mut archive = zip::ZipArchive::new(Cursor::new(self.bytes(name))).unwrap();
        let mut text = String::new();
        for index in 0..archive.len() {
            let mut bytes = Vec::new();
            archive.by_index(index).unwrap().read_to_end(&mut bytes).unwrap();
            text += str::from_utf8(&bytes).unwrap_or_default();
        }
        text
    }
}
