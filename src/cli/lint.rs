//! `mvdcheck lint`

use std::path::PathBuf;

use super::output::Format;
use super::{Exit, output};
use crate::Result;
use crate::mvdxml::lint::{self, Levels, Selector};
use crate::mvdxml::view::{Code, did_you_mean};
use crate::report::json;
use crate::schema::Schema;

/// Find the mistakes in a model view
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck lint handover.mvdxml
  mvdcheck lint view.mvdxml templates.mvdxml --schema IFC2X3
  mvdcheck lint view.mvdxml --deny warnings --allow unused-template

Exit codes: 0 no error, 1 an error, 2 wrong usage or an unreadable file")]
pub(super) struct Args {
    /// mvdXML files, which may use each other's templates; - is standard input
    #[arg(required = true, value_name = "VIEW")]
    views: Vec<PathBuf>,
    /// Lint in this schema: a name such as IFC4, or an EXPRESS file [default: those that the view declares]
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    #[command(flatten)]
    levels: LintLevels,
    /// The format of the report
    #[arg(long, default_value = "text")]
    format: Format,
    /// Show every diagnostic with its excerpt, and fold no repeats
    #[arg(long)]
    all: bool,
}

#[derive(clap::Args)]
pub(super) struct LintLevels {
    /// Do not report this lint code, or any `warnings`; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = selector)]
    allow: Vec<Selector>,
    /// Make an error of this lint code, or of all `warnings`; may be repeated
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = selector)]
    deny: Vec<Selector>,
}

impl LintLevels {
    pub fn levels(&self) -> Levels {
        Levels { allowed: self.allow.clone(), denied: self.deny.clone() }
    }
}

fn selector(word: &str) -> Result<Selector, String> {
    let codes = Code::ALL.iter().map(|&code| (code.name(), Selector::Code(code)));
    let mut known = codes.chain([("warnings", Selector::Warnings)]);
    let names: Vec<_> = known.clone().map(|(name, _)| name).collect();
    known.find(|(name, _)| *name == word).map(|(_, selector)| selector).ok_or_else(|| {
        let hint = did_you_mean(word, names.iter().copied());
        format!(
            "no such code; {}",
            hint.unwrap_or_else(|| format!("there are: {}", names.join(", ")))
        )
    })
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let schema = args.schema.as_deref().map(Schema::named_or_file).transpose()?;
    let report = lint::lint(&args.views, schema.as_ref(), &args.levels.levels())?;
    match args.format {
        Format::Text => output::print(|out| lint::write_text(out, &report, args.all))?,
        Format::Json => output::print_bytes(|out| json::write(out, &report))?,
    }
    Ok(if report.errors > 0 { Exit::Failure } else { Exit::Success })
}
