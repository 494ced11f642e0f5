//! Which concepts and rules the test models show to be true, and which to be false.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use crate::ModelReport;
use crate::model::{Instance, Model};
use crate::mvdxml::eval::{Evaluation, Evaluator, Truth};
use crate::mvdxml::plan::{Plan, Test, TestKind};
use crate::mvdxml::view::{Concept, Rule, RuleBody, Span, Views};
use crate::terminal::{BOLD, DIM, Painted};
use crate::words::{counted, grouped, printable, shortened};

const SHOWN_GAPS: usize = 10;
const SHOWN_RULE_CHARACTERS: usize = 100;

#[derive(Debug, Clone, Copy, Default)]
struct Seen {
    met: bool,
    unmet: bool,
    undetermined: bool,
}

impl Seen {
    fn add(&mut self, other: Self) {
        *self = Self {
            met: self.met || other.met,
            unmet: self.unmet || other.unmet,
            undetermined: self.undetermined || other.undetermined,
        };
    }

    fn lack(self) -> Option<&'static str> {
        match (self.met, self.unmet) {
            (true, true) => None,
            (true, false) => Some("never unmet"),
            (false, true) => Some("never met"),
            (false, false) if self.undetermined => Some("undetermined"),
            (false, false) => Some("never applies"),
        }
    }
}

/// By the place of each concept and rule in its file, which is the same in every schema.
#[derive(Default)]
pub(crate) struct Coverage {
    concepts: FxHashMap<Span, Seen>,
    rules: FxHashMap<Span, Seen>,
}

impl Coverage {
    /// `report` is the result of `plan` on `model`.
    pub fn add(&mut self, plan: &Plan<'_>, model: &Model, report: &ModelReport) {
        let mut cases = Vec::new();
        for (concept, result) in plan.concepts.iter().zip(&report.concepts) {
            let [met, unmet, undetermined] =
                [&result.met, &result.unmet, &result.undetermined].map(|all| !all.is_empty());
            self.concepts.entry(concept.source.identity.span).or_default().add(Seen {
                met,
                unmet,
                undetermined,
            });
            if matches!(concept.test.kind, TestKind::Group { .. }) {
                let numbers = result.met.iter().chain(&result.unmet).chain(&result.undetermined);
                cases.extend(
                    numbers.filter_map(|&number| Some((model.by_number(number)?, &concept.test))),
                );
            }
        }
        // By instance, so that the concepts of one share its rows.
        cases.sort_by_key(|(instance, _)| *instance);
        let evaluation = Evaluation::new(plan, model);
        let chunks = evaluation.in_chunks(&cases, |evaluator, chunk| {
            let mut rules = FxHashMap::default();
            chunk.iter().for_each(|&(instance, test)| {
                decide_each_rule(evaluator, test, instance, &mut rules)
            });
            rules
        });
        for (span, seen) in chunks.into_iter().flatten() {
            self.rules.entry(span).or_default().add(seen);
        }
    }

    pub fn write(&self, out: &mut dyn Write, views: &Views, shows_all: bool) -> io::Result<()> {
        // One that only takes its base away applies to nothing by design.
        let concepts = views.concepts.iter().filter(|concept| !concept.only_overrides());
        let (mut concept_gaps, mut rule_gaps) = (Vec::new(), Vec::new());
        let (mut concept_count, mut rule_count) = (0, 0);
        for concept in concepts {
            concept_count += 1;
            let seen = self.concepts.get(&concept.identity.span).copied().unwrap_or_default();
            let name = || {
                format!("{} ({})", concept.identity.display_name(), views[concept.root].entity.text)
            };
            concept_gaps.extend(seen.lack().map(|gap| (gap, name(), concept.identity.span)));
            for (rule, seen) in self.rules_of(concept) {
                rule_count += 1;
                let text = rule.expression().map_or("", |expression| expression.text.trim());
                let text = || {
                    format!(
                        "{}: {}",
                        concept.identity.display_name(),
                        shortened(text, SHOWN_RULE_CHARACTERS)
                    )
                };
                rule_gaps.extend(seen.lack().map(|gap| (gap, text(), rule.span)));
            }
        }
        let share = |all: usize, gaps: usize, noun| {
            format!("{} of {}", grouped(all - gaps), counted(all, noun))
        };
        let concepts = share(concept_count, concept_gaps.len(), "concept");
        writeln!(out, "{} {concepts} both met and unmet", "coverage:".painted(BOLD))?;
        write_gaps(out, views, &concept_gaps, shows_all)?;
        if rule_count > 0 {
            let rules = share(rule_count, rule_gaps.len(), "rule");
            writeln!(out, "{} {rules} in groups both met and unmet", "coverage:".painted(BOLD))?;
        }
        write_gaps(out, views, &rule_gaps, shows_all)
    }

    /// The rules in a concept's groups. A lone rule says no more than its concept.
    fn rules_of<'v>(&self, concept: &'v Concept) -> Vec<(&'v Rule, Seen)> {
        let leaves = concept
            .demand
            .rules()
            .into_iter()
            .filter(|rule| !matches!(rule.body, RuleBody::Group { .. }));
        let mut rules: Vec<_> =
            leaves.filter_map(|rule| Some((rule, *self.rules.get(&rule.span)?))).collect();
        rules.sort_by_key(|(rule, _)| rule.span);
        if rules.len() > 1 { rules } else { Vec::new() }
    }
}

/// Decides every rule, where deciding the concept would stop at the first that settles it.
fn decide_each_rule<'a>(
    evaluator: &mut Evaluator<'a>,
    test: &'a Test<'a>,
    instance: Instance,
    rules: &mut FxHashMap<Span, Seen>,
) {
    let mut decide = |evaluator: &mut Evaluator<'a>| {
        if let TestKind::Group { children, .. } = &test.kind {
            children.iter().for_each(|child| decide_each_rule(evaluator, child, instance, rules));
        } else if let Some(rule) = test.source {
            let truth = evaluator.decide_unconditionally(test, instance.into());
            let [met, unmet, undetermined] =
                [Truth::True, Truth::False, Truth::Undetermined].map(|t| t == truth);
            rules.entry(rule.span).or_default().add(Seen { met, unmet, undetermined });
        }
        false
    };
    let Some(condition) = &test.condition else {
        decide(evaluator);
        return;
    };
    if evaluator.for_each_selected(condition, instance.into(), &mut decide).selected == 0 {
        list_unreached(test, rules);
    }
}

fn list_unreached(test: &Test<'_>, rules: &mut FxHashMap<Span, Seen>) {
    match &test.kind {
        TestKind::Group { children, .. } => {
            children.iter().for_each(|child| list_unreached(child, rules))
        }
        _ => test.source.iter().for_each(|rule| _ = rules.entry(rule.span).or_default()),
    }
}

fn write_gaps(
    out: &mut dyn Write,
    views: &Views,
    gaps: &[(&str, String, Span)],
    shows_all: bool,
) -> io::Result<()> {
    let shown = if shows_all || gaps.len() <= SHOWN_GAPS + 1 { gaps.len() } else { SHOWN_GAPS };
    for (gap, subject, span) in &gaps[..shown] {
        writeln!(
            out,
            "  {gap:13}  {}  {}",
            printable(subject),
            printable(&views.location(*span)).painted(DIM)
        )?;
    }
    match gaps.len() - shown {
        0 => Ok(()),
        rest => writeln!(out, "  and {} more; --all shows them", grouped(rest)),
    }
}
