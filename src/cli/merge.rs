//! `mvdcheck merge`

use std::path::PathBuf;

use super::certify::{Threshold, deliver};
use super::destinations::Reporting;
use super::gate::GateFlags;
use crate::{Certificate, Result, Status};

/// Join the shards of `certify` into one certificate
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  mvdcheck certify exports --mvd view.mvdxml --shard 1/2 -o shard-1.json
  mvdcheck certify exports --mvd view.mvdxml --shard 2/2 -o shard-2.json
  mvdcheck merge shard-1.json shard-2.json --min-coverage 80 -o certificate.html -o certificate.json

Exit codes are those of certify; a missing, repeated or foreign shard gives 2")]
pub(super) struct Args {
    /// The JSON of every shard, in any order
    #[arg(required = true, value_name = "SHARD.json")]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    gate: GateFlags,
    #[command(flatten)]
    threshold: Threshold,
}

pub(super) fn run(args: &Args) -> Result<Status> {
    let destinations =
        args.reporting.destinations(&args.gate, args.shards.iter().map(PathBuf::as_path))?;
    let baseline = args.gate.read_baseline()?;
    let certificate = Certificate::merge(&args.shards, args.threshold.min_coverage)?;
    deliver(certificate, baseline, &destinations, &args.gate)
}
