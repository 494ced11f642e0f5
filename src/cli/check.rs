//! `mvdcheck check`

use std::path::PathBuf;

use super::destinations::{Destinations, GateFlags, Reporting};
use super::progress::Progress;
use super::selection::{ModelFlags, ViewFlags};
use super::{Exit, output};
use crate::certify::check_validated;
use crate::report::{Checker, Report, Unreadable, locate};
use crate::{Options, Result};

/// Check models against a model view
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck check house.ifc
  mvdcheck check house.ifc --mvd handover.mvdxml --exchange Handover -o report.html -o issues.bcf
  mvdcheck check house.ifc --mvd handover.mvdxml --baseline last.json -o report.json

Exit codes: 0 conforms or unrated, 1 fails, 2 wrong usage or an unreadable file, 3 inconclusive")]
pub(super) struct Args {
    /// IFC files: STEP, ifcXML or zip; - is standard input
    #[arg(required = true, value_name = "MODEL")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
    #[command(flatten)]
    selection: ViewFlags,
    /// Only the instances of this entity and its subtypes
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// Also check every instance against the schema: attributes, types, bounds and references
    #[arg(long)]
    validate: bool,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    gate: GateFlags,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let schema = args.reading.schema.as_ref().map(PathBuf::from);
    let inputs = args.models.iter().chain(&args.selection.mvd).chain(&schema);
    let destinations = args.reporting.destinations(&args.gate, inputs)?;
    let baseline = args.gate.read_baseline()?;
    let mut report = check_models(args, &destinations)?;
    if let Some(baseline) = baseline {
        baseline.compare(&mut report);
    }
    destinations.write(&report)?;
    Ok(args.gate.exit(&report))
}

/// A model that cannot be read is reported at once, and the others are still checked.
fn check_models(args: &Args, destinations: &Destinations<'_>) -> Result<Report> {
    let open_options = args.reading.options()?.mapping_files(super::process::prepare());
    let open = |path: &PathBuf| {
        let progress = Progress::start(&format!("Reading {}", path.display()));
        open_options.open(path).map(|model| (model, progress))
    };
    // A large view takes as long to read as a small model.
    let (views, first) = rayon::join(|| args.selection.load_views(), || open(&args.models[0]));
    let views = views?;
    let options = Options { entity: args.entity.clone(), ..args.selection.options() };
    let checker = Checker::new(&views, &options)?;
    let mut report = Report::new(Vec::new(), Vec::new());
    for (path, opened) in
        args.models.iter().zip(std::iter::once(first).chain(args.models[1..].iter().map(open)))
    {
        let checked = opened.and_then(|(model, progress)| {
            progress.set_message(&format!("Checking {}", model.name()));
            let on_progress = |done, total| progress.set(done, total);
            let mut checked = if args.validate {
                check_validated(&checker, &model, destinations.detail(), &on_progress)?
            } else {
                checker.check(&model, destinations.detail(), &on_progress)?
            };
            if destinations.show_places() {
                locate(&model, &mut checked);
            }
            Ok(checked)
        });
        match checked {
            Ok(model) => report.models.push(model),
            Err(error) => {
                output::print_error(&error);
                report.unreadable.push(Unreadable::new(path, &error));
            }
        }
    }
    // The process is about to end, and freeing a large view takes a tenth of a short run.
    std::mem::forget(checker);
    std::mem::forget(views);
    Ok(report)
}
