//! Where reports go, in which formats, and what fails a run.

mod baseline;
mod destinations;
mod places;

use std::fs;

use assert_cmd::cargo::cargo_bin_cmd;
use serde_json::Value;

const SITE: &str = include_str!("site.ifc");
const TAGS: &str = include_str!("tags.mvdxml");

/// A folder that holds site.ifc and tags.mvdxml, in which the command runs.
struct Folder(tempfile::TempDir);

struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("site.ifc", SITE);
        folder.write("tags.mvdxml", TAGS);
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    fn check(&self, arguments: &str) -> Run {
        let mut command = cargo_bin_cmd!("mvdcheck");
        command.current_dir(&self.0).env_remove("SOURCE_DATE_EPOCH");
        let output = command
            .args(["check", "--mvd", "tags.mvdxml"])
            .args(arguments.split(' '))
            .output()
            .unwrap();
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Run {
            code: output.status.code().unwrap(),
            out: text(&output.stdout),
            err: text(&output.stderr),
        }
    }
}

impl Run {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}", self.err))
    }
}

/// A model of these records, which it numbers from `first`.
fn model(first: usize, records: &[impl AsRef<str>]) -> String {
    let data: String = (first..)
        .zip(records)
        .map(|(number, record)| format!("#{number}={};\n", record.as_ref()))
        .collect();
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;\n{data}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// It is an error unless its tag is a capital and a digit.
fn wall(id: &str, tag: &str) -> String {
    let id = if id.is_empty() { "$".to_owned() } else { format!("'{id:0<22}'") };
    format!("IFCWALL({id},$,'Wall',$,$,$,$,'{tag}',$)")
}
