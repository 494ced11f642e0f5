//! `mvdcheck rules`

use super::output::{self, ListFormat};
use crate::{Result, RuleList, Status};

/// List buildingSMART's agreements, or explain one of them or a WHERE rule
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck rules
  mvdcheck rules SPS007
  mvdcheck rules IfcShapeModel.WR11
  mvdcheck rules IfcWall")]
pub(super) struct Args {
    /// A rule's code; an entity or type, for its WHERE rules; or agreements, practices, header-policy, where or markers
    #[arg(value_name = "CODE")]
    name: Option<String>,
    /// The format of the list
    #[arg(long, default_value = "text")]
    format: ListFormat,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let list = match &args.name {
        Some(name) => RuleList::named(name)?,
        None => RuleList::all(),
    };
    output::print_as(args.format.into(), |out, options| {
        list.write(out, options)?;
        if args.name.is_none() && matches!(args.format, ListFormat::Text) {
            writeln!(
                out,
                "\n`--rules SET|CODE,...` turns them on, and `mvdcheck rules CODE` explains one."
            )?;
            writeln!(
                out,
                "`mvdcheck rules where` lists the schemas' WHERE rules, which every validation checks."
            )?;
        }
        Ok(())
    })?;
    Ok(Status::Passed)
}
