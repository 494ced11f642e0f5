//! Runs rules on a model.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::breaches::Breaches;
use super::express::{self, binding};
use super::release::Release;
use super::unreadable::Unreadable;
use super::{Rules, overlap};
use crate::model::Model;
use crate::result::{Doubt, Section, Severity, Stage, Target, Waiving};
use crate::validate::Violation;
use crate::words::listed;

/// What some rules found in a model, before it is put into findings.
pub(crate) struct Checked {
    pub results: Vec<RuleResult>,
    /// With its stage, notes and doubts.
    pub(super) section: Section,
    /// The rules that may have passed over a value, each with its severity and the first such fault.
    pub(super) misread: Vec<(&'static str, Severity, Violation)>,
}

pub(crate) struct RuleResult {
    pub code: &'static str,
    pub severity: Severity,
    pub breaches: Breaches,
    /// What reports head its findings with.
    pub(super) title: String,
    pub(super) mend: &'static str,
}

impl Checked {
    pub fn where_rules(model: &Model) -> Self {
        let mut results = Vec::new();
        for (bound, breaches) in express::check(model) {
            let (code, mend) = (bound.code, bound.rule.mend);
            let title = Stage::Schema.title_of(code);
            results.push(RuleResult { code, severity: Severity::Error, breaches, title, mend });
        }
        let mut section = Section::of_stage(Stage::Schema);
        section.has_where_rules = Release::of(model.schema()).is_some();
        section.notes.extend(note_on_unknown_where_rules(model));
        Self { results, section, misread: Vec::new() }
    }

    /// `None` if none is chosen.
    pub fn agreements(model: &Model, choice: &Rules) -> Option<Self> {
        if choice.is_empty() {
            return None;
        }
        let mut section = Section::of_stage(Stage::Rules);
        let Some(release) = Release::of(model.schema()) else {
            let message =
                format!("the rules are for IFC, and not for the schema {}", model.schema_name());
            let help = "read the model with one of the built-in schemas, or leave out --rules";
            section.doubts.push(Doubt::new(UNCHECKED, model.name(), message, help));
            return Some(Self { results: Vec::new(), section, misread: Vec::new() });
        };
        let (rules, mut of_other_releases): (Vec<_>, Vec<_>) =
            choice.chosen().into_iter().partition(|rule| rule.releases.contains(&release));
        of_other_releases.retain(|rule| choice.names_by_code(rule));
        if !of_other_releases.is_empty() {
            let codes: Vec<_> = of_other_releases.iter().map(|rule| rule.code).collect();
            let codes = listed(&codes, "or", codes.len());
            section.notes.push(format!("nothing is asked of {} by {codes}", release.name()));
        }
        section.rules = rules.iter().map(|rule| rule.code.to_owned()).collect();
        let results = rules.par_iter().with_max_len(1).map(|rule| RuleResult {
            code: rule.code,
            severity: rule.kind.severity(),
            breaches: rule.run(model, release),
            title: format!("{}: {}", rule.code, rule.title),
            mend: rule.mend,
        });
        Some(Self { results: results.collect(), section, misread: Vec::new() })
    }

    /// Drops the breaches of WHERE rules that are reported otherwise: by `ifc-basics` among these
    /// concepts, or as a reference to the wrong entity, which the rules on its instance stumble over.
    pub fn drop_repeats(
        &mut self,
        model: &Model,
        concepts: &Section,
        violations: &[Violation],
        waiving: &Waiving,
    ) {
        let mut reported = FxHashSet::default();
        for violation in violations.iter().filter(|violation| violation.code == "wrong-entity") {
            reported.extend(violation.instance.filter(|_| !waiving.matches(violation.target())));
        }
        for result in &mut self.results {
            let breaches = &mut result.breaches;
            breaches
                .found
                .retain(|it| it.place.instance().is_none_or(|it| !reported.contains(&it)));
            overlap::drop_reported(model, result.code, breaches, concepts);
        }
    }

    /// Doubts the agreements that may have met one of these faults of the schema, which do not fail the run.
    pub fn doubt_unreadable<'v>(
        &mut self,
        model: &Model,
        violations: impl Iterator<Item = &'v Violation>,
        waiving: &Waiving,
    ) {
        let unreadable = Unreadable::among(model, violations);
        for result in &self.results {
            let Some(violation) = unreadable.first_read_by(result.code) else { continue };
            if waiving.matches(Target::of_code(result.code, None)) {
                continue;
            }
            self.misread.push((result.code, result.severity, violation.clone()));
        }
    }

    pub fn may_have_misread(&self, code: &str) -> bool {
        self.misread.iter().any(|(own, ..)| *own == code)
    }
}

pub(super) const UNCHECKED: &str = "unchecked-rule";

fn note_on_unknown_where_rules(model: &Model) -> Option<String> {
    let schema = model.schema_name();
    if Release::of(model.schema()).is_none() {
        return Some(format!(
            "the WHERE rules of {schema} were not checked: it is no built-in schema"
        ));
    }
    let codes = binding::unchecked_codes(model);
    if codes.is_empty() {
        return None;
    }
    let codes = listed(&codes, "and", 6);
    Some(format!("not checked, since {schema} has them like no official release: {codes}"))
}
