//! Why a concept is unmet, or met where it should not be: what was expected, and what was found.
//!
//! This is a second walk, made only for the findings that are shown. It follows the tests that
//! have the wrong result down to their rules, and words each from the row that came nearest.

mod association;
mod bare;
mod claim;
mod concept_trace;
mod inventory;
mod known;
mod layout;
mod layout_rules;
mod limit;
mod materials;
mod miss;

mod paths;
mod phrase;
mod phraser;
mod place;
mod property;
mod reading;
mod recall;
mod rounding;
mod row_shortfall;
mod scoped_shortfall;
mod sentences;
mod shortfall;
mod template_shortfall;
mod test_shortfall;
#[cfg(test)]
mod tests;
mod trace;
mod values;
mod whereabouts;

use std::rc::Rc;
use std::sync::Arc;

pub(crate) use concept_trace::ConceptTrace;
use phrase::{Modal, Mood, phrase};
pub(crate) use sentences::Sentences;
use sentences::{SharedTexts, Unlabelled};
use shortfall::{Found, Shortfall};
pub(crate) use trace::Trace;

use super::Evaluator;
use super::listing::Sample;
use crate::Severity;
use crate::model::{Instance, Model};
use crate::mvdxml::plan::{ConceptPlan, Plan, WalkId};
use crate::mvdxml::view::wording;
use crate::schema::Named;

pub(crate) struct Explainer<'x, 'a> {
    evaluator: Evaluator<'a>,
    plan: &'a Plan<'a>,
    model: &'a Model,
    language: Option<&'x str>,
    known: known::Known<'a>,
    recall: recall::Recall<'a>,
    texts: SharedTexts,
    scratch: String,

    subject: Instance,
    /// The rows of `subject`, by walk.
    rows: Vec<(WalkId, Option<Rc<Sample<'a>>>)>,

    mood: Mood,
    /// The units that values have given to limits so far.
    units: Vec<(Rc<limit::Limit>, Option<String>)>,
    /// Whether rows have been left out, so that there are more values than can be counted.
    is_sampled: bool,
    /// Whether anything but the subject's layout has had a say in the wording.
    needs_more_than_layout: bool,
    /// The set that a nested concept is being explained in.
    owner: Option<Instance>,
    /// Whether an alternative to the rule at hand looks at the instance's type.
    looks_at_type: bool,
    /// Whether that alternative asks the very same of the type.
    is_in_pair: bool,
    /// The kind of association that the term at hand asks for, if it names one.
    wanted_association: Option<Named>,
    /// The instances in the rows that came nearest, while a dead end is searched for.
    anchors: Vec<Instance>,
    attributes_tried: usize,
}

impl<'x, 'a> Explainer<'x, 'a> {
    pub fn new(evaluator: Evaluator<'a>, language: Option<&'x str>) -> Self {
        let model = evaluator.shared.model;
        Self {
            plan: evaluator.plan,
            model,
            language,
            known: known::Known::default(),
            recall: recall::Recall::new(model, &evaluator.shared.objects),
            evaluator: evaluator.listing_briefly(),
            texts: SharedTexts::default(),
            scratch: String::new(),
            subject: Instance::from_index(0),
            rows: Vec::new(),
            mood: Mood::Demand,
            units: Vec::new(),
            is_sampled: false,
            needs_more_than_layout: false,
            owner: None,
            looks_at_type: false,
            is_in_pair: false,
            wanted_association: None,
            anchors: Vec::new(),
            attributes_tried: 0,
        }
    }

    /// `is_met` is the concept's outcome, which is the wrong one.
    pub fn explain(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        instance: Instance,
        is_met: bool,
        severity: Severity,
    ) -> Sentences {
        self.begin(instance, severity);
        self.of_bare(concept, is_met).unwrap_or_else(|| self.recall_or_word(concept, is_met))
    }

    fn begin(&mut self, instance: Instance, severity: Severity) {
        if std::mem::replace(&mut self.subject, instance) != instance {
            self.rows.clear();
        }
        self.mood = if severity == Severity::Error { Mood::Demand } else { Mood::Advice };
        self.evaluator.renew_allowances(instance);
        self.units.clear();
        self.is_sampled = false;
        self.needs_more_than_layout = false;
    }

    fn word(&mut self, concept: &'a ConceptPlan<'a>, is_met: bool) -> Unlabelled<Instance> {
        let identity = &concept.source.identity;
        let mut shortfall = self.shortfall(&concept.test, !is_met).unwrap_or_else(|| {
            let (not, does) = if is_met { (" not", "it does") } else { ("", "it does not") };
            let expected =
                phrase!["it ", Modal::Must, not, " meet '", identity.display_name(), "'"];
            Shortfall::new(expected, Found::plain(does), 0)
        });
        if shortfall.advice.is_none() {
            let key = (std::ptr::from_ref(identity).addr(), true);
            shortfall.advice = (self.known.advice)
                .get_or(key, || wording::definition(identity, self.language).map(Arc::from));
        }
        self.unlabelled(shortfall)
    }
}
