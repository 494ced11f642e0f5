//! `mvdcheck certify`

use std::collections::BTreeSet;
use std::num::NonZeroU64;
use std::path::PathBuf;

use super::destinations::{Destinations, Format, GateFlags, Reporting};
use super::progress::Progress;
use super::selection::{ModelFlags, ViewFlags};
use super::{Exit, output};
use crate::certify::{self, Certificate, Certifier, Effort, ScopeMode, Settings, Shard, Terms};
use crate::model::files::model_files;
use crate::mvdxml::view::built_in::IFC_BASICS;
use crate::report::text::Length;
use crate::report::{Baseline, Checker, json};
use crate::words::counted;
use crate::{Error, Options, Result, Views};

/// Certify a suite of exports: syntax, schema, scope, concepts and coverage
#[derive(clap::Args)]
#[command(
    mut_arg("mvd", |mvd| mvd.help("The view to certify against; may be repeated. ifc-basics is always checked as well")),
    after_help = "\
Examples:
  mvdcheck certify exports
  mvdcheck certify exports --mvd ReferenceView.mvdxml --min-coverage 80 -o certificate.html -o certificate.json
  mvdcheck certify exports --mvd ReferenceView.mvdxml --baseline certificate.json
  mvdcheck certify exports --mvd ReferenceView.mvdxml --shard 1/4 -o shard-1.json

Exit codes: 0 conforms or unrated, 1 fails, 2 wrong usage or an unreadable file, 3 inconclusive"
)]
pub(super) struct Args {
    /// IFC files, or folders to search for .ifc, .ifcxml and .ifczip files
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
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    scope: ScopeMode,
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

pub(super) fn run(args: &Args) -> Result<Exit> {
    let suite = suite(&args.models)?;
    let schema = args.reading.schema.as_ref().map(PathBuf::from);
    let inputs = suite.iter().chain(&args.selection.mvd).chain(&schema);
    let destinations = args.reporting.destinations(&args.gate, inputs)?;
    let baseline = args.gate.read_baseline()?;
    let certificate = certify(args, &suite, &destinations)?;
    for model in &certificate.report.unreadable {
        output::print_error(&match model.line {
            Some(line) => Error::at_line(&model.path, line, &model.message),
            None => Error::in_file(&model.path, &model.message),
        });
    }
    deliver(certificate, baseline, &destinations, &args.gate)
}

/// In the order of their paths, however they were named. One that is not there is kept, so that
/// the certificate shows it as unreadable.
fn suite(named: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let named = BTreeSet::from_iter(named.iter().cloned());
    let (present, mut files): (Vec<_>, Vec<_>) = named.into_iter().partition(|path| path.exists());
    for folder in present.iter().filter(|path| path.is_dir()) {
        if model_files(std::slice::from_ref(folder))?.is_empty() {
            return Err(Error::in_file(folder.display(), "holds no .ifc, .ifcxml or .ifczip file"));
        }
    }
    files.extend(model_files(&present)?);
    files.sort();
    Ok(files)
}

fn certify(args: &Args, suite: &[PathBuf], destinations: &Destinations<'_>) -> Result<Certificate> {
    let (options, whole) = (args.selection.options(), Options::default());
    let is_own = |path: &&PathBuf| !path.as_os_str().eq_ignore_ascii_case(IFC_BASICS.name);
    let mvd: Vec<_> = args.selection.mvd.iter().filter(is_own).collect();
    if mvd.is_empty() && (options != whole || args.scope == ScopeMode::On) {
        return Err(Error::new(
            "these options are for a view, so name one with --mvd; ifc-basics is always checked whole",
        ));
    }
    let load_own = || (!mvd.is_empty()).then(|| Views::load(&mvd)).transpose();
    let (basics, own) = rayon::join(|| Views::load([IFC_BASICS.name]), load_own);
    let (basics, own) = (basics?, own?);
    let Options { view, exchange, concept, unrated, strict, language, .. } = options.clone();
    let settings = Settings {
        mvd: mvd.iter().map(|path| path.display().to_string()).collect(),
        view,
        exchange,
        concept,
        unrated,
        strict,
        lang: language,
        schema: args.reading.schema.clone(),
        scope: args.scope,
        min_coverage: args.threshold.min_coverage,
    };
    let certifier = Certifier::new(
        Terms::new(suite, &Vec::from_iter(own.iter().chain([&basics])), settings),
        args.reading.options()?,
        Checker::new(&basics, &whole)?,
        own.as_ref().map(|views| Checker::new(views, &options)).transpose()?,
    );
    let effort = Effort {
        detail: destinations.detail(),
        show_places: destinations.show_places(),
        memory: args.memory.get().saturating_mul(1 << 20),
    };
    let progress = Progress::start(&format!("Certifying {}", counted(suite.len(), "file")));
    Ok(certifier.certify(suite, args.shard, effort, &|done, total| progress.set(done, total)))
}

/// Compares the certificate with the baseline, writes it, and gives the exit code.
pub(super) fn deliver(
    mut certificate: Certificate,
    baseline: Option<Baseline>,
    destinations: &Destinations<'_>,
    gate: &GateFlags,
) -> Result<Exit> {
    if let Some(baseline) = baseline {
        baseline.compare(&mut certificate.report);
    }
    let length = destinations.length();
    destinations.write_with(|out, format| match format {
        Format::Summary => certify::text::write(out, &certificate, Length::Summary),
        Format::Text => certify::text::write(out, &certificate, length),
        Format::Json => json::write(out, &certificate),
        Format::Html => certify::html::write(out, &certificate),
        _ => destinations.render(out, format, &certificate.report),
    })?;
    let of_coverage = if certificate.lacks_coverage() { Exit::Failure } else { Exit::Success };
    Ok(gate.exit(&certificate.report).max(of_coverage))
}
