//! `mvdcheck certify`

use std::num::NonZeroU64;
use std::path::PathBuf;

use super::destinations::{Destinations, Reporting, one_of};
use super::gate::GateFlags;
use super::output;
use super::progress::Progress;
use super::rule_flags::RuleFlags;
use super::selection::{ModelFlags, ViewFlags, inputs};
use crate::words::counted;
use crate::{Certificate, CertifyOptions, ModelFiles, Report, Result, ScopeMode, Shard, Status};

const SCOPES: &[(&str, ScopeMode)] =
    &[("auto", ScopeMode::Auto), ("on", ScopeMode::On), ("off", ScopeMode::Off)];

/// Certify a suite of exports: syntax, schema, buildingSMART's rules, scope, concepts and coverage
#[derive(clap::Args)]
#[command(
    mut_arg("mvd", |mvd| mvd.help("The view or IDS file to certify against; may be repeated. ifc-basics is always checked as well")),
    after_help = "\
Examples:
  mvdcheck certify exports --rules all
  mvdcheck certify exports --rules all --waivers waivers.csv
  mvdcheck certify exports --mvd ReferenceView.mvdxml --min-coverage 80 -o certificate.html -o certificate.json
  mvdcheck certify exports --mvd ReferenceView.mvdxml --baseline certificate.json
  mvdcheck certify exports --mvd ReferenceView.mvdxml --shard 1/4 -o shard-1.json

Exit codes: 0 conforms or unrated, 1 fails, 2 wrong usage or an unreadable file, 3 inconclusive"
)]
pub(super) struct Args {
    /// IFC files, zip or gzip archives of them, or folders to search for these
    #[arg(required = true, value_name = "MODEL|DIR")]
    models: Vec<PathBuf>,
    #[command(flatten)]
    reading: ModelFlags,
    /// Check only the Kth of N shares of the files, for `mvdcheck merge` to join
    #[arg(long, value_name = "K/N", conflicts_with = "baseline")]
    shard: Option<Shard>,
    /// The memory for the models that are open at one time; a model that needs more runs alone
    #[arg(long, value_name = "MIB", default_value = "2048")]
    memory: NonZeroU64,
    #[command(flatten)]
    selection: ViewFlags,
    /// Whether entities outside the view are errors; auto means if it is a whole model view
    #[arg(long, value_name = "WHEN", default_value = "auto", value_parser = one_of(SCOPES))]
    scope: ScopeMode,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    gate: GateFlags,
    #[command(flatten)]
    threshold: Threshold,
}

#[derive(clap::Args)]
pub(super) struct Threshold {
    /// Fail if the suite exercises a smaller share of the view's rated concepts, from 0 to 100
    #[arg(long, value_name = "PERCENT", value_parser = percent)]
    pub min_coverage: Option<f64>,
}

fn percent(text: &str) -> Result<f64, &'static str> {
    let number = text.strip_suffix('%').unwrap_or(text).parse::<f64>().ok();
    match number.filter(|number| (0.0..=100.0).contains(number)) {
        // Read as a percentage, a share such as 0.8 would let nearly any suite pass.
        Some(number) if number > 0.0 && number < 1.0 && !text.ends_with('%') => {
            Err("this is a percentage: write 80 for four fifths, or add % if so little is meant")
        }
        Some(number) => Ok((number * 1e6).round() / 1e6 + 0.0),
        None => Err("write a percentage from 0 to 100"),
    }
}

pub(super) fn run(args: &Args) -> Result<Status> {
    args.reporting.check_early(&args.gate, &args.models)?;
    let suite = ModelFiles::find(&args.models)?;
    let mut inputs = inputs(&suite, &args.selection, &args.reading);
    inputs.extend(args.rules.waivers.iter().cloned());
    let destinations =
        args.reporting.destinations(&args.gate, inputs.iter().map(PathBuf::as_path))?;
    let baseline = args.gate.read_baseline()?;

    let mut options = CertifyOptions::default();
    options.check = args.selection.options();
    args.rules.apply(&mut options.check)?;
    destinations.adapt(&mut options.check, &args.gate);
    options.reading = args.reading.options()?;
    options.scope = args.scope;
    options.min_coverage = args.threshold.min_coverage;
    options.shard = args.shard;
    options.memory = args.memory.get().saturating_mul(1 << 20);

    let progress = Progress::start(&format!("Certifying {}", counted(suite.paths().len(), "file")));
    let certificate = crate::certify(&suite, &args.selection.mvd, &options, |done, total| {
        progress.set(done, total)
    })?;
    drop(progress);
    for model in &certificate.report().unreadable {
        output::print_error_at(&model.path, model.line, &model.message);
    }
    deliver(certificate, baseline, &destinations, &args.gate)
}

/// Compares the certificate with the baseline, writes it, and tells how the run ends.
pub(super) fn deliver(
    mut certificate: Certificate,
    baseline: Option<Report>,
    destinations: &Destinations,
    gate: &GateFlags,
) -> Result<Status> {
    if let Some(baseline) = &baseline {
        certificate.compare_with(baseline);
    }
    destinations.write(|out, options| certificate.write(out, options))?;
    Ok(certificate.status(gate.gate()))
}
