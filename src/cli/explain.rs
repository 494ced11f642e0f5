//! `mvdcheck explain`

use std::io::{self, Write};
use std::path::PathBuf;

use super::selection::{ModelFlags, ViewFlags};
use super::{Exit, output};
use crate::model::{Instance, Model};
use crate::mvdxml::eval::explain::{ConceptTrace, Explainer, Trace};
use crate::mvdxml::eval::{Evaluation, Evaluator, Truth};
use crate::mvdxml::plan::{ConceptPlan, Plan, display_name};
use crate::report::Checker;
use crate::terminal::{BOLD, DIM, GREEN, Painted, RED, YELLOW};
use crate::words::{counted, listed, printable, shortened};
use crate::{Error, Level, Result};

/// A group with more parts that do not apply than this names only their number.
const MOST_IDLE_PARTS: usize = 3;

/// Show how each concept comes out for one instance, rule by rule
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  mvdcheck explain house.ifc '#124' --mvd handover.mvdxml
  mvdcheck explain house.ifc 2Xy_RW2IHV0vLywmb5k2By --concept containment")]
pub(super) struct Args {
    /// An IFC file; - is standard input
    model: PathBuf,
    /// Its number, as 124 or '#124', its XML id, or its GlobalId
    instance: String,
    #[command(flatten)]
    reading: ModelFlags,
    #[command(flatten)]
    selection: ViewFlags,
}

pub(super) fn run(args: &Args) -> Result<Exit> {
    let (views, options) = (args.selection.load_views()?, args.selection.options());
    let checker = Checker::new(&views, &options)?;
    let model = args.reading.options()?.open(&args.model)?;
    let instances = find(&model, args.instance.trim())?;
    let plan = checker.plan(model.schema())?;
    let evaluation = Evaluation::new(&plan, &model);
    let mut explainer = Explainer::new(Evaluator::new(&evaluation), options.language.as_deref());
    let writer = Writer { plan: &plan, model: &model };
    output::print(|out| {
        if instances.len() > 1 {
            writeln!(out, "{} have this GlobalId.\n", counted(instances.len(), "instance"))?;
        }
        for &instance in &instances {
            writer.instance(out, instance)?;
            let is_near = |concept: &&ConceptPlan<'_>| {
                let covers = |&root: &usize| {
                    model.entity(instance).is_some_and(|entity| plan.root_covers(root, entity))
                };
                options.concept.is_some() || concept.selected_by.iter().any(covers)
            };
            let concepts: Vec<_> = plan.concepts.iter().filter(is_near).collect();
            let mut concept_traces: Vec<_> = concepts
                .iter()
                .map(|&c| (c, explainer.concept_trace(c, instance, is_unwanted(c))))
                .collect();
            concept_traces.sort_by_key(|(_, concept_trace)| {
                (concept_trace.explanation.is_none(), concept_trace.outcome == Truth::Dropped)
            });
            concept_traces.iter().try_for_each(|(concept, concept_trace)| {
                writer.concept(out, concept, concept_trace, options.concept.is_some())
            })?;
            if concepts.len() < plan.concepts.len() {
                let others = format!(
                    "{} for other entities",
                    counted(plan.concepts.len() - concepts.len(), "concept")
                );
                writeln!(out, "\n{}", format!("Not shown: {others}.").painted(DIM))?;
            }
        }
        Ok(())
    })?;
    Ok(Exit::Success)
}

/// A GlobalId may be all digits, and in a faulty model several instances may have it.
fn find(model: &Model, wanted: &str) -> Result<Vec<Instance>> {
    let rooted =
        model.schema().entity_named("IfcRoot").filter(|_| !wanted.starts_with('#')).into_iter();
    let has_global_id =
        |&instance: &Instance| model.text(instance, "GlobalId").is_some_and(|id| id == wanted);
    let mut found: Vec<_> =
        rooted.flat_map(|root| model.instances_of(root)).filter(has_global_id).collect();
    if found.is_empty() {
        found.extend(model.by_label(wanted));
    }
    if found.is_empty() {
        return Err(Error::in_file(
            model.name(),
            format!("no instance has the id or GlobalId `{wanted}`"),
        ));
    }
    Ok(found)
}

fn is_unwanted(concept: &ConceptPlan<'_>) -> bool {
    concept
        .ratings
        .iter()
        .any(|rating| matches!(rating.level, Level::Excluded | Level::NotRecommended))
}

struct Writer<'w> {
    plan: &'w Plan<'w>,
    model: &'w Model,
}

impl Writer<'_> {
    fn instance(&self, out: &mut dyn Write, instance: Instance) -> io::Result<()> {
        let model = self.model;
        let entity = model
            .entity(instance)
            .map_or("(unreadable)", |entity| &model.schema().entity(entity).name);
        let name =
            model.text(instance, "Name").map(|name| format!(" '{name}'")).unwrap_or_default();
        let global_id =
            model.text(instance, "GlobalId").map(|id| format!(" {id}")).unwrap_or_default();
        let title = format!("{} {entity}{global_id}{name}", model.label(instance));
        let place = format!("{}:{}", model.name(), model.line(instance));
        writeln!(out, "{}  {}", printable(&title).painted(BOLD), printable(&place).painted(DIM))?;
        let mut faults = model.faults().iter().filter(|fault| fault.instance == Some(instance));
        faults.try_for_each(|fault| {
            writeln!(out, "  {} {}", "fault:".painted(YELLOW), printable(&fault.message))
        })
    }

    fn concept(
        &self,
        out: &mut dyn Write,
        concept: &ConceptPlan<'_>,
        concept_trace: &ConceptTrace,
        is_asked_for: bool,
    ) -> io::Result<()> {
        let (outcome, style) = match concept_trace.outcome {
            Truth::True => ("met", if is_unwanted(concept) { RED } else { GREEN }),
            Truth::False => {
                ("unmet", if is_unwanted(concept) || !concept.is_rated() { BOLD } else { RED })
            }
            Truth::Undetermined => ("undetermined", YELLOW),
            Truth::Dropped => ("does not apply", DIM),
        };
        let identity = &concept.source.identity;
        let about = format!(
            "({}; {})  {}",
            self.plan.roots[concept.root].source.entity.text,
            self.levels(concept),
            self.plan.views.location(identity.span)
        );
        writeln!(
            out,
            "\n{}: {} {}",
            outcome.painted(style),
            printable(display_name(identity)).painted(BOLD),
            printable(&about).painted(DIM)
        )?;
        if let Some(exemption) = &concept_trace.exemption {
            writeln!(out, "  {}", printable(exemption))?;
        }
        if let Some(explanation) = &concept_trace.explanation {
            writeln!(out, "  {}", printable(&explanation.message))?;
            if let Some(advice) = &explanation.advice {
                writeln!(
                    out,
                    "  {} {}",
                    "The view says:".painted(DIM),
                    printable(&shortened(advice, 600))
                )?;
            }
        }
        let trace = concept_trace
            .trace
            .as_ref()
            .filter(|_| is_asked_for || concept_trace.outcome != Truth::Dropped);
        trace.map_or(Ok(()), |trace| self.trace(out, trace, 1))
    }

    /// `mandatory in Handover, recommended in Design`
    fn levels(&self, concept: &ConceptPlan<'_>) -> String {
        let levels = concept.ratings.chunk_by(|a, b| a.level == b.level).map(|ratings| {
            let exchanges: Vec<_> = ratings
                .iter()
                .filter_map(|rating| Some(&self.plan.exchanges[rating.exchange?].name))
                .collect();
            let is_everywhere =
                exchanges.is_empty() || exchanges.len() == self.plan.exchanges.len();
            if is_everywhere {
                ratings[0].level.to_string()
            } else {
                format!("{} in {}", ratings[0].level, listed(&exchanges, "and", 3))
            }
        });
        if concept.ratings.is_empty() {
            "unrated".to_owned()
        } else {
            levels.collect::<Vec<_>>().join(", ")
        }
    }

    fn trace(&self, out: &mut dyn Write, trace: &Trace, depth: usize) -> io::Result<()> {
        let (result, style) = match trace.truth {
            Truth::True => ("true", GREEN),
            Truth::False => ("false", RED),
            Truth::Undetermined => ("?", YELLOW),
            Truth::Dropped => ("n/a", DIM),
        };
        let indent = "  ".repeat(depth);
        let line = trace.span.map(|span| {
            format!("  {}", format!("view line {}", self.plan.views.line(span)).painted(DIM))
        });
        writeln!(
            out,
            "{indent}{:5} {}{}",
            result.painted(style),
            printable(&trace.text),
            line.unwrap_or_default()
        )?;
        for seen in &trace.seen {
            let mut values: Vec<_> = seen
                .values
                .iter()
                .map(|(value, holder)| format!("{value} line {}", self.model.line(*holder)))
                .collect();
            values.extend(
                (seen.count > values.len()).then(|| format!("{} more", seen.count - values.len())),
            );
            let values = if values.is_empty() { "no value".to_owned() } else { values.join(", ") };
            writeln!(
                out,
                "{indent}        {}",
                printable(&format!("{}: {values}", seen.rule_id)).painted(DIM)
            )?;
        }
        let idle = trace.parts.iter().filter(|part| part.truth == Truth::Dropped).count();
        let mut shown = trace
            .parts
            .iter()
            .filter(|part| idle <= MOST_IDLE_PARTS || part.truth != Truth::Dropped);
        shown.try_for_each(|part| self.trace(out, part, depth + 1))?;
        if idle > MOST_IDLE_PARTS {
            writeln!(
                out,
                "{indent}  {}",
                format!("n/a   {idle} parts that do not apply").painted(DIM)
            )?;
        }
        Ok(())
    }
}
