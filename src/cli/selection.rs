//! The flags that several subcommands share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::{Level, ModelFiles, OpenOptions, Options, Result, Views};

/// Which views, and which of their concepts.
#[derive(clap::Args)]
#[command(next_help_heading = "What to check")]
pub(super) struct ViewFlags {
    /// An mvdXML or IDS file, or the built-in ifc-basics or general-usage; may be repeated [default: ifc-basics]
    #[arg(long, visible_alias = "ids", value_name = "VIEW")]
    pub mvd: Vec<PathBuf>,
    /// Only the model view or IDS file with this name or title
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Only the concepts rated for this exchange
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// Only the concepts or specifications with this text in their name
    #[arg(long, value_name = "TEXT")]
    concept: Option<String>,
    /// The level for concepts that have no requirement
    #[arg(long, value_name = "LEVEL", value_parser = level_parser())]
    unrated: Option<Level>,
    /// Take no name from another IFC release, and read no `and` as a table of alternatives
    #[arg(long)]
    strict: bool,
    /// Leave out the IDS specifications whose ifcVersion names only other releases than the model's
    #[arg(long)]
    filter_ifc_version: bool,
    /// The language of the view's own messages, such as de, where it has several
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(Level::ALL.iter().map(|level| level.word()))
        .try_map(|word| word.parse::<Level>())
}

impl ViewFlags {
    pub fn load_views(&self) -> Result<Views> {
        if self.mvd.is_empty() { Views::load(["ifc-basics"]) } else { Views::load(&self.mvd) }
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.view.clone_from(&self.view);
        options.exchange.clone_from(&self.exchange);
        options.concept.clone_from(&self.concept);
        options.unrated = self.unrated;
        options.strict = self.strict;
        options.filter_ifc_version = self.filter_ifc_version;
        options.language.clone_from(&self.lang);
        options
    }
}

/// All the files that a run over a delivery reads, or has a doubt about. No output may replace them.
pub(super) fn inputs(
    delivery: &ModelFiles,
    views: &ViewFlags,
    reading: &ModelFlags,
) -> Vec<PathBuf> {
    let mut inputs: Vec<_> = delivery.paths().map(PathBuf::from).collect();
    inputs.extend(delivery.passed_over().map(PathBuf::from));
    inputs.extend(views.mvd.iter().cloned().chain(reading.schema_path()));
    inputs
}

/// How models are read.
#[derive(clap::Args)]
pub(super) struct ModelFlags {
    /// Read models with this schema, whatever their header says: a name such as IFC4, or an EXPRESS file
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    /// Read text that is not ASCII in this encoding, such as shift_jis, gbk or windows-1251 [default: UTF-8, else a guess]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
}

impl ModelFlags {
    /// As a file, which no output may replace.
    pub fn schema_path(&self) -> Option<PathBuf> {
        self.schema.as_ref().map(PathBuf::from)
    }

    pub fn options(&self) -> Result<OpenOptions> {
        let mut options = OpenOptions::default();
        if let Some(schema) = &self.schema {
            options = options.schema(schema)?;
        }
        if let Some(encoding) = &self.encoding {
            options = options.encoding(encoding)?;
        }
        Ok(options)
    }
}
