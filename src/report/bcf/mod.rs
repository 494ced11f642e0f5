//! BCF 2.1 and 3.0: a zip archive with a folder for each topic.

mod issues;
mod viewpoint;

use std::collections::BTreeSet;
use std::io::{self, Cursor, Write};

use issues::Issue;
use uuid::Uuid;
use zip::write::SimpleFileOptions;
use zip::{DateTime, System, ZipWriter};

use super::markup::Element;
use super::{BcfTopics, BcfVersion};
use super::{Date, Report};
use crate::ifc::objects::has_global_id_characters;

const AUTHOR: &str = "mvdcheck";
const VIEWPOINT_FILE: &str = "viewpoint.bcfv";

pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report,
    version: BcfVersion,
    grouping: BcfTopics,
    date: Date,
) -> io::Result<()> {
    let issues = issues::of_report(report, grouping);
    let mut archive = Archive(ZipWriter::new(Cursor::new(Vec::new())));
    archive.add("bcf.version", &version_file(version))?;
    if version == BcfVersion::V3_0 {
        archive.add("extensions.xml", &extensions(&issues))?;
    }
    for issue in &issues {
        let viewpoint_guid = Uuid::new_v5(&issue.guid, b"viewpoint");
        let viewpoint = viewpoint::of(&issue.findings, viewpoint_guid, version);
        let markup = markup(issue, viewpoint.as_ref().map(|_| viewpoint_guid), version, date);
        archive.0.add_directory(issue.guid, Archive::options())?;
        archive.add(&format!("{}/markup.bcf", issue.guid), &markup)?;
        if let Some(viewpoint) = viewpoint {
            archive.add(&format!("{}/{VIEWPOINT_FILE}", issue.guid), &viewpoint)?;
        }
    }
    out.write_all(archive.0.finish()?.get_ref())
}

struct Archive(ZipWriter<Cursor<Vec<u8>>>);

impl Archive {
    /// The same on any day and any system.
    fn options() -> SimpleFileOptions {
        SimpleFileOptions::default().last_modified_time(DateTime::default()).system(System::Unix)
    }

    fn add(&mut self, name: &str, root: &Element) -> io::Result<()> {
        // The compressor is slow on many small writes.
        let mut document = Vec::new();
        root.write_document(&mut document)?;
        self.0.start_file(name, Self::options())?;
        self.0.write_all(&document)
    }
}

fn version_file(version: BcfVersion) -> Element {
    let root = Element::new("Version");
    match version {
        BcfVersion::V2_1 => {
            root.attribute("VersionId", "2.1").child(Element::with_text("DetailedVersion", "2.1"))
        }
        BcfVersion::V3_0 => root.attribute("VersionId", "3.0"),
    }
}

/// The values that the topics use, which 3.0 has a file declare.
fn extensions(issues: &[Issue<'_>]) -> Element {
    let list = |name, item, values: BTreeSet<&str>| {
        Element::new(name).children(values.into_iter().map(|value| Element::with_text(item, value)))
    };
    Element::new("Extensions").children([
        list("TopicTypes", "TopicType", issues.iter().map(|issue| issue.kind).collect()),
        list("TopicStatuses", "TopicStatus", [issues::OPEN, issues::CLOSED].into()),
        list(
            "TopicLabels",
            "TopicLabel",
            issues.iter().flat_map(|issue| issue.labels.iter().copied()).collect(),
        ),
        list("Users", "User", [AUTHOR].into()),
    ])
}

fn markup(issue: &Issue<'_>, viewpoint: Option<Uuid>, version: BcfVersion, date: Date) -> Element {
    let mut file = Element::new("File");
    // BCF's schemas admit no other, and a model may have anything for a `GlobalId`.
    if let Some(project) = issue.file.project.filter(|id| has_global_id_characters(id)) {
        file = file.attribute("IfcProject", project);
    }
    let file = file
        .child(Element::with_text("Filename", issue.file.name))
        .children(issue.file.date.map(|date| Element::with_text("Date", date)));
    let labels = |name| issue.labels.iter().map(move |label| Element::with_text(name, label));
    let viewpoint = |name| {
        viewpoint.map(|guid| {
            Element::new(name)
                .attribute("Guid", guid)
                .child(Element::with_text("Viewpoint", VIEWPOINT_FILE))
        })
    };
    let topic = Element::new("Topic")
        .attribute("Guid", issue.guid)
        .attribute("TopicType", issue.kind)
        .attribute("TopicStatus", issue.status)
        .child(Element::with_text("Title", &issue.title));
    let body = [
        Element::with_text("CreationDate", date),
        Element::with_text("CreationAuthor", AUTHOR),
        Element::with_text("Description", &issue.description),
    ];
    match version {
        BcfVersion::V2_1 => Element::new("Markup")
            .child(Element::new("Header").child(file))
            .child(topic.children(labels("Labels")).children(body))
            .children(viewpoint("Viewpoints")),
        BcfVersion::V3_0 => Element::new("Markup")
            .child(Element::new("Header").child(Element::new("Files").child(file)))
            .child(
                topic
                    .child(Element::new("Labels").children(labels("Label")))
                    .children(body)
                    .child(Element::new("Viewpoints").children(viewpoint("ViewPoint"))),
            ),
    }
}
