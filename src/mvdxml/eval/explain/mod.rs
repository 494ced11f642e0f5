//! Why a concept is unmet, or met where it should not be: what was expected, and what was found.
//!
//! This is a second walk, made only for the findings that are shown. It follows the tests that
//! have the wrong result down to their rules, and words each from the row that came nearest.

mod claim;
mod concept_trace;
mod miss;
mod near_miss;
mod place;
mod property;
mod reading;
mod row_shortfall;
mod scoped_shortfall;
mod template_shortfall;
mod test_shortfall;
mod trace;
mod values;

use std::cell::OnceCell;
use std::rc::Rc;

pub(crate) use concept_trace::ConceptTrace;
use rustc_hash::FxHashMap;
pub(crate) use trace::Trace;

use super::Evaluator;
use crate::model::{Instance, Model};
use crate::mvdxml::plan::{ConceptPlan, Formula, Plan, Test, WalkId};
use crate::mvdxml::view::wording;

pub(crate) struct Sentences {
    pub message: String,
    pub found: String,
    /// The message without what is particular to this instance.
    pub cause: String,
    pub advice: Option<String>,
}

/// A formula, and all of its `Setting` that changes its wording.
type ReadingKey<'a> = (*const Formula<'a>, [bool; 3], [Option<&'a str>; 2]);

pub(crate) struct Explainer<'x, 'a> {
    evaluator: Evaluator<'a>,
    plan: &'a Plan<'a>,
    model: &'a Model,
    language: Option<&'x str>,
    subject: Instance,
    /// The rows of `subject`, by walk.
    rows: Vec<(WalkId, Option<row_shortfall::Listed<'a>>)>,
    /// The sets of `subject`, and of its type.
    sets: [OnceCell<Rc<[property::Named<'a>]>>; 2],
    readings: FxHashMap<ReadingKey<'a>, Rc<reading::Reading<'a>>>,
    /// The view's wordings as plain text, by the address of their element.
    advice: FxHashMap<(usize, bool), Option<String>>,
    /// The set that a nested concept is being explained in.
    owner: Option<Instance>,
    /// Whether an alternative to the rule at hand looks at the instance's type.
    looks_at_type: bool,
    attributes_tried: usize,
}

impl<'x, 'a> Explainer<'x, 'a> {
    pub fn new(evaluator: Evaluator<'a>, language: Option<&'x str>) -> Self {
        Self {
            plan: evaluator.plan,
            model: evaluator.shared.model,
            evaluator: evaluator.listing_briefly(),
            language,
            subject: Instance::from_index(0),
            rows: Vec::new(),
            sets: Default::default(),
            readings: FxHashMap::default(),
            advice: FxHashMap::default(),
            owner: None,
            looks_at_type: false,
            attributes_tried: 0,
        }
    }

    /// `is_met` is the concept's outcome, which is the wrong one.
    pub fn explain(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        instance: Instance,
        is_met: bool,
    ) -> Sentences {
        let identity = &concept.source.identity;
        let mut explanation =
            self.explain_test(&concept.test, instance, is_met).unwrap_or_else(|| {
                let (must, does) = if is_met { ("must not", "does") } else { ("must", "does not") };
                let cause = format!("it {must} meet '{}'; it {does}", identity.display_name());
                Sentences {
                    message: cause.clone(),
                    found: format!("it {does}"),
                    cause,
                    advice: None,
                }
            });
        if explanation.advice.is_none() {
            let language = self.language;
            let definition = self.advice.entry((std::ptr::from_ref(identity).addr(), true));
            explanation.advice =
                definition.or_insert_with(|| wording::definition(identity, language)).clone();
        }
        explanation
    }

    fn explain_test(
        &mut self,
        test: &'a Test<'a>,
        instance: Instance,
        is_true: bool,
    ) -> Option<Sentences> {
        self.turn_to(instance);
        let shortfall = self.shortfall(test, !is_true)?;
        let expected = shortfall.expected.sentence();
        Some(Sentences {
            message: format!("{expected}; {}", shortfall.found.specific),
            cause: format!("{expected}; {}", shortfall.found.general),
            found: shortfall.found.specific,
            advice: shortfall.advice,
        })
    }

    fn turn_to(&mut self, instance: Instance) {
        if std::mem::replace(&mut self.subject, instance) != instance {
            self.rows.clear();
            self.sets = Default::default();
        }
    }
}
