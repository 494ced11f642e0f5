//! The flags that several subcommands share.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::mvdxml::view::built_in;
use crate::{Level, OpenOptions, Options, Result, Views};

/// Which views, and which of their concepts.
#[derive(clap::Args)]
#[command(next_help_heading = "What to check")]
pub(super) struct ViewFlags {
    /// An mvdXML file, or the built-in ifc-basics or general-usage; may be repeated [default: ifc-basics]
    #[arg(long, value_name = "VIEW")]
    pub mvd: Vec<PathBuf>,
    /// Only the model view with this name
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Only the concepts rated for this exchange
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// Only the concepts with this text in their name
    #[arg(long, value_name = "TEXT")]
    concept: Option<String>,
    /// The level for concepts that have no requirement
    #[arg(long, value_name = "LEVEL", value_parser = level_parser())]
    unrated: Option<Level>,
    /// Take no name from another IFC release, and read no `and` as a table of alternatives
    #[arg(long)]
    strict: bool,
    /// The language of the view's own messages, such as de, where it has several
    #[arg(long, value_name = "CODE")]
    lang: Option<String>,
}

fn level_parser() -> impl TypedValueParser<Value = Level> {
    PossibleValuesParser::new(Level::ALL.map(Level::word)).try_map(|word| word.parse::<Level>())
}

impl ViewFlags {
    pub fn load_views(&self) -> Result<Views> {
        if self.mvd.is_empty() {
            Views::load([built_in::IFC_BASICS.name])
        } else {
            Views::load(&self.mvd)
        }
    }

    pub fn options(&self) -> Options {
        Options {
            view: self.view.clone(),
            exchange: self.exchange.clone(),
            concept: self.concept.clone(),
            entity: None,
            unrated: self.unrated,
            strict: self.strict,
            language: self.lang.clone(),
        }
    }
}

/// How models are read.
#[derive(clap::Args)]
pub(super) struct ModelFlags {
    /// Read models with this schema, whatever their header says: a name such as IFC4, or an EXPRESS file
    #[arg(long, value_name = "NAME|FILE.exp")]
    pub schema: Option<String>,
}

impl ModelFlags {
    pub fn options(&self) -> Result<OpenOptions> {
        self.schema
            .iter()
            .try_fold(OpenOptions::default(), |options, schema| options.schema(schema))
    }
}
