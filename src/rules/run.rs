//! Runs rules on a model.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::breaches::Breaches;
use super::express::{self, binding};
use super::release::Release;
use super::unreadable::{can_be_blinded, may_blind};
use super::{Rules, overlap};
use crate::model::{Instance, Model};
use crate::result::{Doubt, Section, Severity, Stage, Waiving};
use crate::validate::Violation;
use crate::words::listed;

/// What some rules found in a model, before it is put into findings.
pub(crate) struct Checked {
    pub results: Vec<RuleResult>,
    /// With its stage, notes and doubts.
    pub(super) section: Section,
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
        Self { results, section }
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
            section.doubts.push(Doubt::new(Doubt::UNCHECKED_RULE, model.name(), message, help));
            return Some(Self { results: Vec::new(), section });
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
        Some(Self { results: results.collect(), section })
    }

    /// Drops the breaches of WHERE rules that `ifc-basics` reports among these concepts. Holds back
    /// those of an instance that refers to the wrong entity, since its rules stumble over that.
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
            overlap::drop_reported(model, result.code, &mut result.breaches, concepts);
            let is_of_entity =
                model.schema().entity_named(result.code.split('.').next().unwrap_or("")).is_some();
            let mut first_held = None;
            result.breaches.found.retain(|breach| {
                let held =
                    breach.place.instance().filter(|it| is_of_entity && reported.contains(it));
                first_held = first_held.or(held);
                held.is_none()
            });
            self.section
                .doubts
                .extend(first_held.map(|held| doubt_of_held(model, result.code, held)));
        }
    }

    /// Doubts the agreements if they may have met one of these faults of the schema, which do not
    /// fail the run.
    pub fn doubt_unreadable<'v>(
        &mut self,
        model: &Model,
        mut violations: impl Iterator<Item = &'v Violation>,
    ) {
        let blinded = self.results.iter().filter(|result| can_be_blinded(result.code));
        let Some(severity) = blinded.map(|result| result.severity).min() else { return };
        let Some(violation) = violations.find(|violation| may_blind(model, violation)) else {
            return;
        };
        let message = format!(
            "the rules may have passed over values that break the schema, such as this: {}",
            violation.message
        );
        let doubt = Doubt::new(
            Doubt::UNCHECKED_RULE,
            model.name(),
            message,
            "mend those first; --validate lists them",
        );
        self.section.doubts.push(Doubt { severity, line: Some(violation.line), ..doubt });
    }

    /// Whether something keeps all its rules from being sure.
    pub fn is_in_doubt(&self) -> bool {
        !self.section.doubts.is_empty()
    }
}

/// The breach may be a real one all the same, which a baseline must not excuse with the other fault.
fn doubt_of_held(model: &Model, code: &str, instance: Instance) -> Doubt {
    let message = format!(
        "{} breaks {code}, perhaps only because it refers to the wrong entity",
        model.label(instance)
    );
    let doubt =
        Doubt::new("withheld", model.name(), message, "mend that reference first, and check again");
    Doubt { line: Some(model.line(instance)), rule: Some(code.to_owned()), ..doubt }
}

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
