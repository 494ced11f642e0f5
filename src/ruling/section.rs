//! Runs rules on a model, and gives what they find as a section.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::owners::name_owners;
use super::{Rules, overlap};
use crate::model::{Instance, Model};
use crate::result::{
    CauseFacts, Doubt, ElementFacts, ListByCode, PackedFinding, Section, Severity, Stage, Waiving,
};
use crate::rules::breaches::{Breach, Breaches, Place, Unchecked};
use crate::rules::express::{self, binding};
use crate::rules::release::Release;
use crate::words::{grouped, listed};

/// What some rules found in a model, before it is put into findings.
pub(crate) struct Checked {
    pub results: Vec<RuleResult>,
    /// With its stage, notes and doubts.
    section: Section,
}

pub(crate) struct RuleResult {
    pub code: &'static str,
    pub severity: Severity,
    pub breaches: Breaches,
    /// What reports head its findings with.
    title: String,
    mend: &'static str,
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
            section.doubts.push(Doubt::new(UNCHECKED, model.name(), message, help));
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

    /// Drops the breaches of WHERE rules that `ifc-basics` reports among these concepts.
    pub fn leave_to_basics(&mut self, model: &Model, concepts: &Section) {
        for result in &mut self.results {
            overlap::drop_reported(model, result.code, &mut result.breaches, concepts);
        }
    }

    /// Lists about `most` findings, shared among the codes.
    pub fn into_section(
        self,
        model: &Model,
        waiving: &mut Waiving,
        most: Option<usize>,
    ) -> Section {
        let Self { results, mut section } = self;
        let codes = results.iter().filter(|result| !result.breaches.found.is_empty()).count();
        let mut doubts = Vec::new();
        let mut list = ListByCode::new(&mut section, waiving, most, codes);
        let mut elements = Elements { model, known: FxHashMap::default() };
        for result in results {
            result.list_breaches(&mut list, &mut elements);
            doubts.extend(result.doubt(&mut list, &mut elements));
        }
        list.finish();
        drop(elements);
        section.doubts.append(&mut doubts);
        name_owners(model, &mut section);
        section
    }
}

const UNCHECKED: &str = "unchecked-rule";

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

impl RuleResult {
    fn list_breaches(&self, list: &mut ListByCode, elements: &mut Elements) {
        let mut causes: FxHashMap<_, Arc<CauseFacts>> = FxHashMap::default();
        for Breach { place, cause, found, mend } in &self.breaches.found {
            list.add(self.code, place.instance(), || {
                let cause = causes.entry((cause, mend)).or_insert_with(|| self.cause(cause, *mend));
                elements.finding(*place, cause.clone(), found.clone())
            });
        }
    }

    /// Of the places that it could not decide. One that a waiver matches can hide nothing, and is
    /// listed as waived.
    fn doubt(&self, list: &mut ListByCode, elements: &mut Elements) -> Option<Doubt> {
        let cause = self.cause("the rule could not be decided", None);
        let mut open = Vec::new();
        for unchecked @ Unchecked { place, reason } in &self.breaches.unchecked {
            let describe = || elements.finding(*place, cause.clone(), reason.clone());
            if !list.add_if_waived(self.code, place.instance(), describe) {
                open.push(unchecked);
            }
        }
        let (first, model) = (open.first()?, elements.model);
        let subject = match first.place.instance().and_then(|instance| model.node(instance)) {
            Some(node) => node.to_string(),
            None => "the model".to_owned(),
        };
        let others = match open.len() - 1 {
            0 => String::new(),
            count => format!(" and {} more", grouped(count)),
        };
        let message =
            format!("{} could not be decided for {subject}{others}: {}", self.code, first.reason);
        let help = format!("check it in another way, and waive it with --skip {}", self.code);
        Some(Doubt {
            severity: self.severity,
            line: elements.at(first.place).line,
            rule: Some(self.code.to_owned()),
            ..Doubt::new(UNCHECKED, model.name(), message, &help)
        })
    }

    fn cause(&self, text: &str, mend: Option<&str>) -> Arc<CauseFacts> {
        Arc::new(CauseFacts {
            concept_name: Some(self.title.clone()),
            advice: Some(mend.unwrap_or(self.mend).into()),
            ..CauseFacts::new(self.severity, self.code, text)
        })
    }
}

/// An instance that breaks several rules is described once.
struct Elements<'m> {
    model: &'m Model,
    known: FxHashMap<Instance, Arc<ElementFacts>>,
}

impl Elements<'_> {
    fn at(&mut self, place: Place) -> Arc<ElementFacts> {
        match place {
            Place::Instance(instance) => {
                let known = self.known.entry(instance);
                known.or_insert_with(|| Arc::new(ElementFacts::of(self.model, instance))).clone()
            }
            Place::Line(line) => Arc::new(ElementFacts::at_line(line)),
            Place::Model => Arc::default(),
        }
    }

    fn finding(&mut self, place: Place, cause: Arc<CauseFacts>, found: Arc<str>) -> PackedFinding {
        let element = self.at(place);
        PackedFinding { cause, element, found, message: None, stage: None, concept_index: None }
    }
}

impl Place {
    pub fn instance(self) -> Option<Instance> {
        if let Self::Instance(instance) = self { Some(instance) } else { None }
    }
}
