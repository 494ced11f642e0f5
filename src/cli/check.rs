//! `mvdcheck check`

use std::path::PathBuf;

use super::destinations::Reporting;
use super::gate::GateFlags;
use super::progress::Progress;
use super::rule_flags::RuleFlags;
use super::selection::{ModelFlags, ViewFlags, inputs};
use super::{output, process};
use crate::{Checker, ModelFiles, Options, Report, Result, Status};

/// Check models against a model view or an IDS file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck check house.ifc
  mvdcheck check house.ifc --ids requirements.ids
  mvdcheck check house.ifc --validate --rules all --skip IFC106
  mvdcheck check delivery.zip more-models
  mvdcheck check house.ifc --mvd handover.mvdxml --exchange Handover -o report.html -o issues.bcf
  mvdcheck check house.ifc --mvd handover.mvdxml --baseline last.json -o report.json

Exit codes: 0 conforms or unrated, 1 fails, 2 wrong usage or an unreadable file, 3 inconclusive")]
pub(super) struct Args {
    /// IFC files, zip or gzip archives of them, or folders to search for these; - is standard input
    #[arg(required = true, value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
    #[command(flatten)]
    selection: ViewFlags,
    /// Only the instances of this entity and its subtypes
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// Also check every instance against the schema: attributes, types, bounds, references and WHERE rules
    #[arg(long)]
    validate: bool,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    gate: GateFlags,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    args.reporting.check_early(&args.gate, &args.models)?;
    let delivery = ModelFiles::find_in_order(&args.models)?;
    let mut inputs = inputs(&delivery, &args.selection, &args.reading);
    inputs.extend(args.rules.waivers.iter().cloned());
    let destinations =
        args.reporting.destinations(&args.gate, inputs.iter().map(PathBuf::as_path))?;
    let baseline = args.gate.read_baseline()?;
    let mut options = args.selection.options();
    options.entity.clone_from(&args.entity);
    options.validate = args.validate;
    args.rules.apply(&mut options)?;
    destinations.adapt(&mut options, &args.gate);

    let mut report = check_models(args, &delivery, &options)?;
    if let Some(baseline) = &baseline {
        report.compare_with(baseline);
    }
    // Standard error has said all there is to say of a run that read no model.
    if report.models.is_empty() && report.doubts.is_empty() && destinations.prints_text() {
        destinations.write_files(|out, options| report.write(out, options))?;
    } else {
        destinations.write(|out, options| report.write(out, options))?;
    }
    let status = report.status(args.gate.gate());
    // The process is about to end, and freeing each finding takes longer than finding it did.
    std::mem::forget(report);
    Ok(status)
}

/// A model that cannot be read is reported at once, and the others are still checked.
fn check_models(args: &Args, delivery: &ModelFiles, options: &Options) -> Result<Report> {
    let reading = process::prepare(args.reading.options()?);
    let mut models = delivery.open(&reading);
    let mut opened = delivery.names().map(|name| {
        let progress = Progress::start(&format!("Reading {name}"));
        Some((name, models.next()?, progress))
    });
    // A large view takes as long to read as a small model.
    let (views, first) = rayon::join(|| args.selection.load_views(), || opened.next());
    let checker = Checker::new(views?, options)?;
    let count = delivery.names().len();
    let mut report = Report::new();
    for (name, model, progress) in first.into_iter().chain(opened).flatten() {
        progress.set_message(&format!("Checking {name}"));
        let checked = model.and_then(|model| {
            let checked =
                checker.check_with_progress(&model, |done, total| progress.set(done, total));
            // The last is freed while the reports are written; any other, before the next is read.
            if report.models.len() + report.unreadable.len() + 1 == count {
                rayon::spawn(move || drop(model));
            }
            checked
        });
        drop(progress);
        if let Err(error) = &checked {
            output::print_error(error);
        }
        report.add(&name, checked);
    }
    report.doubts = delivery.doubts();
    // The process is about to end, and freeing a large view takes a tenth of a short run.
    std::mem::forget(checker);
    Ok(report)
}
