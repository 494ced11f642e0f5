//! `mvdcheck lint`

use std::path::PathBuf;

use super::output::{self, ListFormat};
use crate::authoring::{LintCode, LintOptions, lint};
use crate::{Result, Status};

/// Find the mistakes in a model view or an IDS file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck lint handover.mvdxml
  mvdcheck lint view.mvdxml templates.mvdxml --schema IFC2X3
  mvdcheck lint view.mvdxml --deny warnings --allow unused-template

Exit codes: 0 no error, 1 an error, 2 wrong usage or an unreadable file")]
pub(super) struct Args {
    /// mvdXML files, which may use each other's templates, or IDS files; - is standard input
    #[arg(required = true, value_name = "VIEW")]
    views: Vec<PathBuf>,
    /// Lint in this schema: a name such as IFC4, or an EXPRESS file [default: those that the view declares]
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    #[command(flatten)]
    levels: LintLevels,
    /// The format of the report
    #[arg(long, default_value = "text")]
    format: ListFormat,
    /// Show every diagnostic with its excerpt, and fold no repeats
    #[arg(long)]
    all: bool,
}

#[derive(clap::Args)]
pub(super) struct LintLevels {
    /// Do not report this lint code, or any `warnings`; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    allow: Vec<LintCode>,
    /// Make an error of this lint code, or of all `warnings`; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',')]
    deny: Vec<LintCode>,
}

impl LintLevels {
    pub fn options(&self) -> LintOptions {
        let mut options = LintOptions::default();
        options.allow.clone_from(&self.allow);
        options.deny.clone_from(&self.deny);
        options
    }
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let mut options = args.levels.options();
    options.schema.clone_from(&args.schema);
    let report = lint(&args.views, &options)?;
    output::print_as(output::listing(args.format.into(), args.all), |out, options| {
        report.write(out, options)
    })?;
    Ok(report.status())
}
