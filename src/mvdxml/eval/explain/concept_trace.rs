//! All that there is to say about one concept on one instance.

use super::{Explainer, Sentences, Trace};
use crate::model::Instance;
use crate::mvdxml::eval::Truth;
use crate::mvdxml::plan::ConceptPlan;
use crate::{Outcome, Severity};

pub(crate) struct ConceptTrace {
    /// `Dropped` where the concept does not apply.
    pub outcome: Truth,
    /// Why it does not apply, or why that is undetermined.
    pub exemption: Option<String>,
    /// Its rules, or the applicability that kept it from applying.
    pub trace: Option<Trace>,
    /// For an outcome that is a finding, or would be one if the concept were mandatory.
    pub explanation: Option<Sentences>,
}

impl<'a> Explainer<'_, 'a> {
    pub fn concept_trace(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        instance: Instance,
    ) -> ConceptTrace {
        let outcome = self.evaluator.outcome(concept, instance);
        if self.evaluator.selects_unless(&concept.selected_by, &concept.overridden_by, instance)
            != Truth::True
        {
            self.begin(instance, Severity::Error);
            let (exemption, trace) = self.exemption(concept, instance);
            return ConceptTrace { outcome, exemption: Some(exemption), trace, explanation: None };
        }
        let consequences = concept.consequences();
        let if_met = consequences.severity_of(Outcome::Met);
        let if_unmet = consequences.severity_of(Outcome::Unmet);
        let finding = match outcome {
            Truth::True => if_met,
            Truth::False => if_unmet.or(Some(Severity::Error)),
            _ => None,
        };
        self.begin(instance, finding.or(if_unmet).unwrap_or(Severity::Error));
        ConceptTrace {
            outcome,
            exemption: (outcome == Truth::Dropped)
                .then(|| "its conditions select nothing, or its rules are optional".to_owned()),
            trace: Some(self.trace(&concept.test)),
            explanation: finding
                .map(|severity| self.explain(concept, instance, outcome == Truth::True, severity)),
        }
    }

    fn exemption(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        instance: Instance,
    ) -> (String, Option<Trace>) {
        let plan = self.plan;
        let covers = |&&root: &&usize| {
            self.model.entity(instance).is_some_and(|entity| plan.root_covers(root, entity))
        };
        let Some(&selecting) = concept.selected_by.iter().find(covers) else {
            return (format!("it is for {}", plan.roots[concept.root].source.entity.text), None);
        };
        let is_selected =
            self.evaluator.selects_unless(&concept.selected_by, &[], instance) == Truth::True;
        let overriding = concept
            .overridden_by
            .iter()
            .find(|&&root| is_selected && self.evaluator.selects(root, instance) != Truth::False);
        let root = overriding.copied().unwrap_or(selecting);
        let (truth, source) = (self.evaluator.selects(root, instance), plan.roots[root].source);
        let name =
            format!("the root '{}' on {}", source.identity.display_name(), source.entity.text);
        let applicability =
            plan.roots[root].applicability.as_ref().filter(|_| truth != Truth::True);
        let exemption = match truth {
            Truth::True => {
                format!("{name} overrides it ({})", plan.views.location(source.identity.span))
            }
            Truth::Undetermined => format!("the applicability of {name} depends on a broken rule"),
            _ => match applicability.and_then(|test| self.shortfall(test, true)) {
                Some(reason) => {
                    let (expected, found) = (reason.expected.sentence(), &reason.found.specific);
                    format!("for that, {}; {}", self.text(expected), self.text(found))
                }
                None => format!("{name} does not select it"),
            },
        };
        (exemption, applicability.map(|test| self.trace(test)))
    }
}
