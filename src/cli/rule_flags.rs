//! The flags for buildingSMART's agreements, and for waivers.

use std::path::PathBuf;

use crate::{Options, Result};

#[derive(clap::Args)]
#[command(next_help_heading = "Rules and waivers")]
pub(super) struct RuleFlags {
    /// Also check buildingSMART's rules: agreements, practices, header-policy, all, or codes from `mvdcheck rules`
    #[arg(long, value_name = "SET|CODE,...")]
    rules: Vec<String>,
    /// Waive the findings with this code: they stay in the report, and fail nothing
    #[arg(long, value_name = "CODE,...", value_delimiter = ',')]
    skip: Vec<String>,
    /// A CSV file of accepted deviations, with the columns Code, Concept, Entity, GlobalId and Reason; may be repeated
    #[arg(long, value_name = "FILE.csv")]
    pub waivers: Vec<PathBuf>,
}

impl RuleFlags {
    pub fn apply(&self, options: &mut Options) -> Result<()> {
        if !self.rules.is_empty() {
            options.rules = self.rules.join(",").parse()?;
        }
        for code in &self.skip {
            options.waivers.add_code(code)?;
        }
        for file in &self.waivers {
            options.waivers.add_file(file)?;
        }
        Ok(())
    }
}
