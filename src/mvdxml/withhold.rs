//! Keeps a fault of syntax or schema from being reported again as a failed concept.
//!
//! Such a failure is made undetermined. Since it may be a real one all the same, it is a doubt.

use rustc_hash::FxHashMap;

use super::compiled::Compiled;
use super::eval::{Evaluation, Follower, Outcomes};
use super::plan::{AttributeId, Paths};
use crate::model::Instance;
use crate::result::{Doubt, Outcome, Section};
use crate::validate::Faulty;
use crate::words::{counted, listed};

#[derive(Clone, Copy, PartialEq)]
enum Blame {
    /// No known fault lies on the concept's paths.
    Concept,
    /// A known fault does, and may or may not be why it fails.
    Unsure,
    /// Each attribute that the concept reads of the instance has a finding.
    Restated,
}

pub(super) fn withhold(
    compiled: &Compiled<'_>,
    evaluation: &Evaluation<'_>,
    faulty: &Faulty<'_>,
    outcomes: &mut Outcomes,
    section: &mut Section,
) {
    if faulty.is_empty() {
        return;
    }
    let (plan, footprints) = (evaluation.plan, compiled.footprints());
    let is_garbled = |rule, owner| is_garbled(evaluation, faulty, rule, owner);
    let mut blamer = Blamer {
        evaluation,
        faulty,
        is_garbled: &is_garbled,
        followers: Vec::new(),
        positions: FxHashMap::default(),
    };
    let (mut count, mut in_doubt, mut first) = (0, Vec::new(), None);
    for (index, (concept, found)) in plan.concepts.iter().zip(&mut outcomes.concepts).enumerate() {
        let mut followers = vec![blamer.follower_of(&footprints.concepts[index].paths)];
        followers.extend(
            concept
                .selected_by
                .iter()
                .map(|&root| blamer.follower_of(&footprints.roots[root].paths)),
        );
        // Only ifc-basics is known to ask no more of an attribute than the schema does.
        let may_restate = plan.views.is_built_in(concept.source.identity.span);
        let (was_decided, mut is_in_doubt) = (found.undetermined.is_empty(), false);
        for (outcome, instances) in
            [(Outcome::Unmet, &mut found.unmet), (Outcome::Met, &mut found.met)]
        {
            if concept.consequences().severity_of(outcome).is_none() {
                continue;
            }
            instances.retain(|&instance| {
                let blame = blamer.blame(&followers, instance);
                if blame != Blame::Concept {
                    count += 1;
                    found.undetermined.push(instance);
                    if blame == Blame::Unsure || !may_restate {
                        is_in_doubt = true;
                        first.get_or_insert(instance);
                    }
                }
                blame == Blame::Concept
            });
        }
        found.undetermined.sort_unstable();
        if is_in_doubt {
            in_doubt.push(index);
        } else if was_decided && !found.undetermined.is_empty() {
            section.restated_concepts.push(index);
        }
    }
    if count > 0 {
        let (views, results) = (listed(&section.views, "and", 2), counted(count, "result"));
        section
            .notes
            .push(format!("{views}: a fault of syntax or schema leaves {results} undetermined"));
    }
    if let Some(instance) = first {
        let model = evaluation.model;
        let message = format!(
            "{} fails a concept, perhaps only for a fault of syntax or schema",
            model.label(instance)
        );
        let doubt = Doubt::new(
            "withheld",
            model.name(),
            message,
            "mend those faults first, and check again",
        );
        section.doubts.push(Doubt {
            line: Some(model.line(instance)),
            concept_indexes: in_doubt,
            ..doubt
        });
    }
}

struct Blamer<'b> {
    evaluation: &'b Evaluation<'b>,
    faulty: &'b Faulty<'b>,
    is_garbled: &'b dyn Fn(AttributeId, Instance) -> bool,
    followers: Vec<Follower<'b>>,
    /// Concepts that read the same share what has been followed.
    positions: FxHashMap<&'b Paths, usize>,
}

impl<'b> Blamer<'b> {
    fn follower_of(&mut self, paths: &'b Paths) -> usize {
        *self.positions.entry(paths).or_insert_with(|| {
            self.followers.push(Follower::new(self.evaluation, paths, self.is_garbled));
            self.followers.len() - 1
        })
    }

    /// The first of `followers` is the concept's own, and the others are those of its roots.
    fn blame(&mut self, followers: &[usize], instance: Instance) -> Blame {
        let (evaluation, faulty) = (self.evaluation, self.faulty);
        let has_finding = |&rule: &AttributeId| {
            faulty.has_finding(instance, &evaluation.plan[rule].source.attribute.text)
        };
        for (position, &follower) in followers.iter().enumerate() {
            let follower = &mut self.followers[follower];
            let rules = follower.outer_rules();
            if position == 0 && !rules.is_empty() && rules.iter().all(has_finding) {
                return Blame::Restated;
            }
            if rules.iter().any(has_finding) || follower.first_fault(instance).is_some() {
                return Blame::Unsure;
            }
        }
        Blame::Concept
    }
}

/// Whether the values that the rule reads here may not be what was meant.
fn is_garbled(
    evaluation: &Evaluation<'_>,
    faulty: &Faulty<'_>,
    rule: AttributeId,
    owner: Instance,
) -> bool {
    let Some(access) = evaluation.access(rule, owner) else { return false };
    faulty.is_garbled(owner, &evaluation.plan[rule].source.attribute.text)
        || (!access.is_explicit() && faulty.is_mentioned(owner))
        || evaluation
            .any_value(access, owner, &mut |item| item.instance().is_some() && item.kind.is_none())
}
