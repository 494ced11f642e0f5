//! `mvdcheck query`

use std::error::Error as _;
use std::path::PathBuf;

use super::output;
use super::selection::ModelFlags;
use crate::authoring::Query;
use crate::{Error, Format, Input, OutputFile, Result, Status, ViewFault};

/// List the values that a template's RuleIDs have in a model
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck query house.ifc --template \"Spatial Containment\" --entity IfcWall
  mvdcheck query house.ifc -t \"Property Sets for Objects\" --where \"PropertyName='FireRating'\"
  mvdcheck query house.ifc -t \"Quantity Sets\" --columns QuantityName,AreaValue -o areas.csv")]
pub(super) struct Args {
    /// An IFC file, or one in an archive as delivery.zip/house.ifc; - is standard input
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
    format: Option<RowFormat>,
    /// Write the rows to a file
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum RowFormat {
    #[value(alias = "table")]
    Text,
    Csv,
    Json,
}

impl Args {
    fn format(&self) -> Result<Format> {
        match (self.format, &self.output) {
            (Some(RowFormat::Text), _) | (None, None) => Ok(Format::Text),
            (Some(RowFormat::Csv), _) => Ok(Format::Csv),
            (Some(RowFormat::Json), _) => Ok(Format::Json),
            (None, Some(path)) => match Format::of_path(path) {
                Some(format @ (Format::Text | Format::Csv | Format::Json)) => Ok(format),
                _ => Err(Error::in_file(
                    path.display(),
                    "its extension names no format of a query; use .csv, .json or .txt, or give --format",
                )),
            },
        }
    }

    fn query(&self) -> Query {
        let mut query = Query::new(&self.template);
        query.views = self.mvd.iter().map(Input::from).collect();
        query.entity.clone_from(&self.entity);
        query.filter.clone_from(&self.filter);
        query.columns.clone_from(&self.columns);
        query
    }
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let schema = args.reading.schema_path();
    let inputs = args.mvd.iter().chain([&args.model]).chain(&schema);
    let file = args.output.as_ref().map(|path| OutputFile::new(path, inputs)).transpose()?;
    let format = args.format()?;
    let model = args.reading.options()?.open(&args.model)?;
    let table = match args.query().run(&model) {
        Ok(table) => table,
        Err(error) => {
            output::print_error(&error);
            if let Some(fault) =
                error.source().and_then(|source| source.downcast_ref::<ViewFault>())
            {
                // With standard error gone there is nobody left to tell.
                let _ = fault
                    .write_source(&mut anstream::stderr(), &output::coloured(Format::Text.into()));
            }
            return Ok(Status::Unusable);
        }
    };
    // CSV has no place for it, and a file is not seen at once.
    if (format == Format::Csv || file.is_some())
        && model.guessed_encoding().is_some()
        && let Some(note) = model.note_on_encoding()
    {
        output::print_note(&format!("{}: {note}", model.name()));
    }
    match file {
        Some(file) => file.write(|out| table.write(out, &format.into()))?,
        None => output::print_as(format.into(), |out, options| table.write(out, options))?,
    }
    // Nothing in the table shows the rows that are missing.
    let Some(doubt) = table.doubts().first() else { return Ok(Status::Passed) };
    output::print_error_at(
        &doubt.file,
        doubt.line,
        &format!("{}; rows may be missing", doubt.message),
    );
    Ok(Status::Inconclusive)
}
