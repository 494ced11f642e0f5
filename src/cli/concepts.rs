//! `mvdcheck concepts`

use std::path::PathBuf;

use super::output::{self, ListFormat};
use crate::authoring::ConceptList;
use crate::{Options, Result, Status};

/// List the concepts that apply to an entity, by the supertype they come from
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck concepts IfcBuildingElementProxy
  mvdcheck concepts IfcElementAssembly --schema IFC4X3 --format json
  mvdcheck concepts IfcDoor --mvd handover.mvdxml --exchange Handover")]
pub(super) struct Args {
    /// An IFC entity, such as IfcWall
    entity: String,
    /// A name such as IFC4, or an EXPRESS file [default: one that the view is for and that has the entity, IFC4 first]
    #[arg(long, value_name = "NAME|FILE.exp")]
    schema: Option<String>,
    /// An mvdXML or IDS file, or the built-in ifc-basics or general-usage; may be repeated
    #[arg(long, visible_alias = "ids", value_name = "VIEW", default_value = "general-usage")]
    mvd: Vec<PathBuf>,
    /// Only the model view with this name
    #[arg(long, value_name = "NAME")]
    view: Option<String>,
    /// Only the concepts rated for this exchange
    #[arg(long, value_name = "NAME")]
    exchange: Option<String>,
    /// The format of the list
    #[arg(long, default_value = "text")]
    format: ListFormat,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let mut options = Options::default();
    options.entity = Some(args.entity.clone());
    options.view.clone_from(&args.view);
    options.exchange.clone_from(&args.exchange);
    let list = ConceptList::of(&args.mvd, args.schema.as_deref(), &options)?;
    output::print_as(args.format.into(), |out, options| list.write(out, options))?;
    Ok(Status::Passed)
}
