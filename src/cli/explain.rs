//! `mvdcheck explain`

use std::path::PathBuf;

use super::output;
use super::selection::{ModelFlags, ViewFlags};
use crate::words::counted;
use crate::{Checker, Format, Result, Status};

/// Show how each concept comes out for one instance, rule by rule
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck explain house.ifc '#124' --mvd handover.mvdxml
  mvdcheck explain house.ifc 2Xy_RW2IHV0vLywmb5k2By --concept containment")]
pub(super) struct Args {
    /// An IFC file, or one in an archive as delivery.zip/house.ifc; - is standard input
    model: PathBuf,
    /// Its number, as 124 or '#124', its XML id, or its GlobalId
    instance: String,
    #[command(flatten)]
    reading: ModelFlags,
    #[command(flatten)]
    selection: ViewFlags,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let checker = Checker::new(args.selection.load_views()?, &args.selection.options())?;
    let model = args.reading.options()?.open(&args.model)?;
    let explanations = checker.explain(&model, &args.instance)?;
    output::print_as(Format::Text.into(), |out, options| {
        if explanations.len() > 1 {
            writeln!(out, "{} have this GlobalId.\n", counted(explanations.len(), "instance"))?;
        }
        explanations.iter().try_for_each(|explanation| explanation.write(out, options))
    })?;
    Ok(Status::Passed)
}
