//! Where reports go, in which formats, and what fails a run.

#[path = "../common/mod.rs"]
mod common;

mod baseline;
mod bcf;
mod destinations;
mod gates;
mod packed;
mod places;
mod rates;
mod repeats;
mod types;

use common::{Folder, Ran};

const SITE: &str = include_str!("site.ifc");
const TAGS: &str = include_str!("tags.mvdxml");

impl Folder {
    /// With site.ifc and tags.mvdxml.
    fn new() -> Self {
        let folder = Self::empty();
        folder.write("site.ifc", SITE);
        folder.write("tags.mvdxml", TAGS);
        folder
    }

    fn check(&self, arguments: &str) -> Ran {
        Ran::of(self.command(&["check", "--mvd", "tags.mvdxml"]).args(arguments.split(' ')))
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
