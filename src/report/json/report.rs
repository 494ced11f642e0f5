//! A report's JSON, the same as its `Serialize` gives, but with the findings written on all threads.

use std::io::{self, Write};

use serde::ser::SerializeSeq;
use serde::{Serialize, Serializer};

use super::Layout;
use crate::report::parallel::write_in_order;
use crate::report::{Doubt, FindingRef, ModelReport, Report, Unreadable};
use crate::{AbsentModel, Waiver};

/// The objects around a finding: the report and the model.
const DEPTH_OF_FINDINGS: usize = 2;

#[derive(Serialize)]
struct ReportJson<'r> {
    format: u32,
    version: &'r str,
    models: Vec<ModelJson<'r>>,
    unreadable: &'r [Unreadable],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    doubts: &'r [Doubt],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    absent_models: &'r [AbsentModel],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    waivers: &'r [Waiver],
}

struct ModelJson<'r>(&'r ModelReport);

struct FindingsJson<'r>(Vec<FindingRef<'r>>);

/// Some members of a list, as JSON already.
struct Rendered<'b>(&'b [u8]);

pub(crate) fn write_report(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let Report { format, version, models, unreadable, doubts, absent_models, waivers } = report;
    let models = models.iter().map(ModelJson).collect();
    super::write(
        out,
        &ReportJson {
            format: *format,
            version,
            models,
            unreadable,
            doubts,
            absent_models,
            waivers,
        },
    )
}

impl Serialize for ModelJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_with(&FindingsJson(self.0.all_findings().collect()), serializer)
    }
}

impl Serialize for FindingsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        write_in_order(&self.0, render, |json| list.serialize_element(&Rendered(json)))?;
        list.end()
    }
}

impl Serialize for Rendered<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

fn render(json: &mut Vec<u8>, findings: &[FindingRef<'_>]) {
    for (index, finding) in findings.iter().enumerate() {
        if index > 0 {
            json.extend(b", ");
        }
        let layout = Layout { depth: DEPTH_OF_FINDINGS };
        let mut serializer = serde_json::Serializer::with_formatter(&mut *json, layout);
        finding
            .facts()
            .serialize(&mut serializer)
            .expect("text and numbers can be written to memory");
    }
}
