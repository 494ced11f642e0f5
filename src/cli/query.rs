//! `mvdcheck query`

use std::io::Write;
use std::path::{Path, PathBuf};

use super::selection::ModelFlags;
use super::{Exit, output};
use crate::mvdxml::query::{self, Answer, Request};
use crate::mvdxml::view::built_in;
use crate::terminal::RED;
use crate::{Error, Result, Views};

/// List the values that a template's RuleIDs have in a model
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck query house.ifc --template \"Spatial Containment\" --entity IfcWall
  mvdcheck query house.ifc -t \"Property Sets for Objects\" --where \"PropertyName='FireRating'\"
  mvdcheck query house.ifc -t \"Quantity Sets\" --columns QuantityName,AreaValue -o areas.csv")]
pub(super) struct Args {
    /// An IFC file: STEP, ifcXML or zip; - is standard input
    model: PathBuf,
    /// A built-in template, or one in a file given with --mvd
    #[arg(short, long, value_name = "NAME|UUID")]
    template: String,
    /// The instances of this entity and its subtypes [default: the template's applicableEntity]
    #[arg(long, value_name = "NAME")]
    entity: Option<String>,
    /// Only the instances that meet this rule, and of them the rows that do
    #[arg(long = "where", value_name = "EXPRESSION")]
    filter: Option<String>,
    /// Only these RuleIDs, in every combination that a rule would see
    #[arg(long, value_name = "RULEID,...", value_delimiter = ',')]
    columns: Vec<String>,
    /// An mvdXML file with templates; may be repeated
    #[arg(long, value_name = "VIEW")]
    mvd: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
    /// The format of the rows [default: by the extension of --output, else text]
    #[arg(long)]
    format: Option<Format>,
    /// Write the rows to a file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
}

impl Args {
    fn format(&self) -> Result<Format> {
        let (None, Some(path)) = (self.format, &self.output) else {
            return Ok(self.format.unwrap_or(Format::Text));
        };
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("csv") => Ok(Format::Csv),
            Some("json") => Ok(Format::Json),
            Some("txt" | "") => Ok(Format::Text),
            _ => Err(Error::in_file(
                path.display(),
                "its extension names no format of a query; use .csv, .json or .txt, or give --format",
            )),
        }
    }
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    args.output.iter().try_for_each(|path| {
        output::require_writable(path, args.mvd.iter().chain([&args.model]))
    })?;
    let format = args.format()?;
    let views = Views::load(
        args.mvd.iter().map(PathBuf::as_path).chain([Path::new(built_in::LIBRARY.name)]),
    )?;
    let model = args.reading.options()?.open(&args.model)?;
    let request = Request {
        template: args.template.trim(),
        entity: args.entity.as_deref(),
        filter: args.filter.as_deref(),
        columns: &args.columns,
    };
    let table = match query::answer(views, &model, &request)? {
        Answer::Table(table) => table,
        Answer::Fault(fault) => {
            output::print_error(&Error::in_file(fault.location(), &fault.message));
            // With standard error gone there is nobody left to tell.
            let _ = fault.write_excerpt(&mut anstream::stderr(), "  ", RED);
            return Ok(Exit::Unusable);
        }
    };
    let write = |out: &mut dyn Write| match format {
        Format::Text => table.write_text(out),
        Format::Csv => table.write_csv(out),
        Format::Json => table.write_json(out),
    };
    match (&args.output, format) {
        (None, Format::Text) => output::print(write),
        (None, _) => output::print_bytes(write),
        (Some(path), Format::Text) => output::write_text_file(path, write),
        (Some(path), _) => output::write_file(path, write),
    }?;
    // Rows that an unread record would have given are missing, and nothing in the table shows that.
    let Some(loss) = model.faults().iter().find(|fault| fault.kind.loses_data()) else {
        return Ok(Exit::Success);
    };
    output::print_error(&Error::at_line(
        model.name(),
        loss.line,
        format!("{}; rows may be missing", loss.message),
    ));
    Ok(Exit::Inconclusive)
}
