//! BCF 2.1 and 3.0: a zip archive with a folder for each topic.

mod canvas;
mod issues;
mod plan_image;
mod title;
mod viewpoint;

use std::collections::BTreeSet;
use std::io::{self, Write};

use issues::Issue;
use plan_image::PlanImage;
use rayon::prelude::*;
use uuid::Uuid;
use zip::write::PreparedZipFile;

use super::archive::{self, Archive};
use super::markup::Element;
use super::{BcfTopics, BcfVersion, Date, Report};
use crate::ifc::objects::has_global_id_characters;

const AUTHOR: &str = "mvdcheck";
const VIEWPOINT_FILE: &str = "viewpoint.bcfv";
const SNAPSHOT_FILE: &str = "snapshot.png";
/// How many topics are in memory at a time, compressed.
const PREPARED_TOGETHER: usize = 256;

pub(crate) fn write(
    out: &mut dyn Write,
    report: &Report,
    version: BcfVersion,
    grouping: BcfTopics,
    date: Date,
) -> io::Result<()> {
    let issues = issues::of_report(report, grouping);
    let mut archive = Archive::new(out);
    archive.add(document("bcf.version", &version_file(version))?)?;
    if version == BcfVersion::V3_0 {
        archive.add(document("extensions.xml", &extensions(&issues))?)?;
    }
    for of_model in issues.chunk_by(|a, b| a.file.model == b.file.model) {
        let plan = of_model[0].file.model.map(|index| PlanImage::of(&report.models[index]));
        for together in of_model.chunks(PREPARED_TOGETHER) {
            let topics =
                together.par_iter().map(|issue| files_of(issue, plan.as_ref(), version, date));
            for file in topics.collect::<io::Result<Vec<_>>>()?.into_iter().flatten() {
                archive.add(file)?;
            }
        }
    }
    archive.finish()
}

fn files_of(
    issue: &Issue<'_>,
    plan: Option<&PlanImage>,
    version: BcfVersion,
    date: Date,
) -> io::Result<Vec<PreparedZipFile>> {
    let folder = issue.guid.to_string();
    let viewpoint_guid = Uuid::new_v5(&issue.guid, b"viewpoint");
    let viewpoint = viewpoint::of(&issue.findings, viewpoint_guid, version).zip(plan);
    let markup = markup(issue, viewpoint.as_ref().map(|_| viewpoint_guid), version, date);
    let mut files =
        vec![archive::folder(&folder)?, document(&format!("{folder}/markup.bcf"), &markup)?];
    if let Some((viewpoint, plan)) = viewpoint {
        files.push(document(&format!("{folder}/{VIEWPOINT_FILE}"), &viewpoint)?);
        files.push(archive::stored(&format!("{folder}/{SNAPSHOT_FILE}"), &plan.snapshot(issue)?)?);
    }
    Ok(files)
}

fn document(name: &str, root: &Element) -> io::Result<PreparedZipFile> {
    let mut text = Vec::new();
    root.write_document(&mut text)?;
    archive::compressed(name, &text)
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
                .child(Element::with_text("Snapshot", SNAPSHOT_FILE))
        })
    };
    let topic = Element::new("Topic")
        .attribute("Guid", issue.guid)
        .attribute("TopicType", issue.kind)
        .attribute("TopicStatus", issue.status)
        .child(Element::with_text("Title", issue.title()));
    let body = [
        Element::with_text("CreationDate", date),
        Element::with_text("CreationAuthor", AUTHOR),
        Element::with_text("Description", issue.description()),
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
