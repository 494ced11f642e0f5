//! Words "it has no material" once for all instances of one entity and type.
//!
//! An instance is *bare* for a concept if it has no value in any attribute that the concept starts
//! from. There is then nothing of it to speak of but its entity, its type and its whereabouts.

use std::rc::Rc;

use super::Explainer;
use super::phrase::Mood;
use super::reading::Setting;
use super::sentences::Sentences;
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, ConceptPlan, RuleRef, Test, TestKind};
use crate::mvdxml::view::TemplateId;
use crate::schema::EntityId;

/// A concept by its address, with its outcome, on an entity with a type, a container and a whole.
pub(super) type BareCase = (usize, bool, Mood, Option<EntityId>, [Option<Instance>; 3]);

impl<'a> Explainer<'_, 'a> {
    /// `None` if the subject is not bare.
    pub(super) fn of_bare(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        is_met: bool,
    ) -> Option<Sentences> {
        let (address, subject) = (std::ptr::from_ref(concept).addr(), self.subject);
        let starts = self.known.starts.get_or(address, || self.starts(&concept.test))?;
        if starts.iter().any(|&attribute| self.evaluator.shared.has_value(attribute, subject)) {
            return None;
        }
        let goes_up = starts.iter().any(|&attribute| self.is_way_up(attribute));
        let [container, whole] = if goes_up { self.whereabouts() } else { [None; 2] };
        let related = [self.type_of(subject), container, whole];
        let case = (address, is_met, self.mood, self.model.entity(subject), related);
        if let Some(known) = self.known.of_bare.get(&case) {
            return Some(known);
        }
        let worded = self.word(concept, is_met);
        let sentences = self.labelled(&worded.sentences, &worded.labels);
        self.known.of_bare.insert(case, sentences.clone());
        Some(sentences)
    }

    /// The attributes that a test reads on the instance; `None` if its wording may look elsewhere.
    fn starts(&self, test: &'a Test<'a>) -> Option<Rc<[AttributeId]>> {
        let mut starts = Vec::new();
        for part in test.parts() {
            match &part.kind {
                _ if part.condition.is_some() => return None,
                TestKind::Always | TestKind::Group { .. } => {}
                TestKind::Alone(templates) => self.add_starts_of_templates(templates, &mut starts),
                TestKind::Rows(rule) => self.add_starts_of_rule(*rule, &mut starts)?,
                _ => return None,
            }
        }
        starts.sort_unstable();
        starts.dedup();
        Some(starts.into())
    }

    fn add_starts_of_templates(&self, templates: &[TemplateId], starts: &mut Vec<AttributeId>) {
        for &template in templates {
            match self.plan.stands_for(template) {
                Some(subs) => self.add_starts_of_templates(subs, starts),
                None => starts.extend(&self.plan[template].rules),
            }
        }
    }

    fn add_starts_of_rule(&self, rule: RuleRef, starts: &mut Vec<AttributeId>) -> Option<()> {
        let (plan, walk) = (self.plan, &self.plan[rule.walk]);
        let cut = &plan[walk.cut];
        let reading = self.reading(rule.walk, plan.formula(rule), Setting::default());
        // A missing set or property is also looked for where the template does not go.
        let is_name = |slot: usize| reading.places[slot].role.is_name();
        let mut slots = reading.terms.iter().flat_map(|term| &term.slots);
        if walk.carries_values
            || slots.any(|&slot| slot == cut.self_slot() || is_name(slot))
            || cut.calls.iter().any(|call| plan[call.template].is_constrained)
        {
            return None;
        }
        starts.extend(cut.steps_under(&cut.top).iter().map(|step| step.attribute));
        Some(())
    }
}
