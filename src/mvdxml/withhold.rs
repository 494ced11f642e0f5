//! Keeps a fault of syntax or schema from being reported again as a failed concept.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{FaultKind, Instance, Model};
use crate::mvdxml::eval::{Evaluation, Outcomes};
use crate::mvdxml::plan::{AttributeId, ConceptPlan, EntityRuleId, Matches, Plan};
use crate::mvdxml::view::{Level, TemplateId};
use crate::schema::Named;
use crate::validate::Violation;

/// The faults of the schema that leave a value as it was meant.
const HARMLESS: [&str; 5] =
    ["string-width", "aggregate-size", "repeated-member", "inverse-cardinality", "not-unique"];

/// The places in a model that have a finding already.
pub(crate) struct Faulty<'m> {
    model: &'m Model,
    violations: FxHashMap<Instance, Vec<&'m Violation>>,
    /// The records whose values cannot be trusted.
    records: FxHashSet<Instance>,
    /// What those seem to refer to.
    mentioned: FxHashSet<Instance>,
    /// A repeat is reported on the later instance, and makes the first one fail as well.
    global_ids: FxHashSet<Cow<'m, str>>,
}

impl<'m> Faulty<'m> {
    pub fn new(model: &'m Model, of_schema: &'m [Violation]) -> Self {
        let unsound = model
            .faults()
            .iter()
            .filter(|fault| fault.kind.loses_data() || fault.kind == FaultKind::TooFewAttributes);
        let records: FxHashSet<_> = unsound.filter_map(|fault| fault.instance).collect();
        let mut violations: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for violation in of_schema {
            if let Some(instance) = violation.instance {
                violations.entry(instance).or_default().push(violation);
            }
        }
        let of_ids = of_schema.iter().filter(|v| v.attribute.as_deref() == Some("GlobalId"));
        let with_ids = of_ids.filter_map(|violation| violation.instance).chain(records.clone());
        Self {
            model,
            violations,
            mentioned: records.iter().flat_map(|&record| model.mentions(record)).collect(),
            global_ids: with_ids.filter_map(|instance| model.text(instance, "GlobalId")).collect(),
            records,
        }
    }

    /// Whether a record that could not be read seems to refer to it.
    pub fn is_mentioned(&self, instance: Instance) -> bool {
        self.mentioned.contains(&instance)
    }

    fn violation(&self, instance: Instance, attribute: &str) -> Option<&Violation> {
        self.violations.get(&instance)?.iter().copied().find(|violation| {
            violation.attribute.as_ref().is_some_and(|name| name.eq_ignore_ascii_case(attribute))
        })
    }

    fn shares_global_id(&self, instance: Instance) -> bool {
        self.model.text(instance, "GlobalId").is_some_and(|id| self.global_ids.contains(&id))
    }

    /// Makes undetermined each result that would be a finding and may rest on one of these faults.
    pub fn withhold(&self, evaluation: &Evaluation<'_>, outcomes: &mut Outcomes) -> Withheld {
        let mut withheld = Withheld::default();
        if self.records.is_empty() && self.violations.is_empty() {
            return withheld;
        }
        let mut tracer = Tracer { faulty: self, evaluation, known: FxHashMap::default() };
        let mut is_open = outcomes.roots.iter().any(|tally| tally.undetermined > 0);
        for (concept, outcome) in evaluation.plan.concepts.iter().zip(&mut outcomes.concepts) {
            let is_rated = |level| concept.ratings.iter().any(|rating| rating.level == level);
            let is_binding = is_rated(Level::Mandatory) || is_rated(Level::Excluded);
            is_open |= is_binding && !outcome.undetermined.is_empty();
            let rules = top_rules(evaluation.plan, concept);
            for (instances, levels) in [
                (&mut outcome.unmet, [Level::Mandatory, Level::Recommended]),
                (&mut outcome.met, [Level::Excluded, Level::NotRecommended]),
            ] {
                if !levels.into_iter().any(is_rated) {
                    continue;
                }
                instances.retain(|&instance| {
                    let is_restated = rules.iter().any(|&rule| tracer.is_at_fault(rule, instance));
                    if !is_restated && !rules.iter().any(|&r| tracer.leads_to_loss(r, instance)) {
                        return true;
                    }
                    is_open |= is_binding && !is_restated;
                    withheld.count += 1;
                    outcome.undetermined.push(instance);
                    false
                });
            }
            outcome.undetermined.sort_unstable();
        }
        Withheld { hides_nothing: withheld.count > 0 && !is_open, ..withheld }
    }
}

#[derive(Default)]
pub(crate) struct Withheld {
    pub count: usize,
    /// Whether all that is undetermined only restates a finding on the very attribute.
    pub hides_nothing: bool,
}

/// The attribute rules that are read on an instance to select it and to decide the concept.
fn top_rules(plan: &Plan<'_>, concept: &ConceptPlan<'_>) -> Vec<AttributeId> {
    let roots = concept.selected_by.iter().map(|&root| plan.roots[root].source);
    let conditions = concept.source.demand.rules().into_iter().flat_map(|r| r.condition.as_deref());
    let selections = roots.flat_map(|root| &root.applicability).chain(conditions);
    let templates = selections.flat_map(|selection| &selection.demand.templates);
    rules_of(plan, templates.chain(concept.templates).filter_map(|t| t.link.target).collect())
}

/// With those of the sub-templates, which may stand in.
fn rules_of(plan: &Plan<'_>, mut templates: Vec<TemplateId>) -> Vec<AttributeId> {
    templates.sort_unstable();
    templates.dedup();
    let mut rules = Vec::new();
    while let Some(template) = templates.pop() {
        rules.extend(&plan[template].rules);
        templates.extend(&plan.views[template].sub_templates);
    }
    rules
}

/// Follows templates through a model, in search of a fault.
struct Tracer<'t> {
    faulty: &'t Faulty<'t>,
    evaluation: &'t Evaluation<'t>,
    known: FxHashMap<(AttributeId, Instance), bool>,
}

impl Tracer<'_> {
    fn name(&self, rule: AttributeId) -> &str {
        &self.evaluation.plan[rule].source.attribute.text
    }

    fn is_at_fault(&self, rule: AttributeId, owner: Instance) -> bool {
        let name = self.name(rule);
        self.faulty.violation(owner, name).is_some()
            || (name.eq_ignore_ascii_case("GlobalId") && self.faulty.shares_global_id(owner))
    }

    /// Whether a value that the rule reads, here or further down, may not be what was meant.
    fn leads_to_loss(&mut self, rule: AttributeId, owner: Instance) -> bool {
        let (faulty, evaluation) = (self.faulty, self.evaluation);
        let Some(access) = evaluation.access(rule, owner) else { return false };
        if faulty.records.contains(&owner)
            || faulty.violation(owner, self.name(rule)).is_some_and(|v| !HARMLESS.contains(&v.code))
            || (!access.is_explicit() && faulty.is_mentioned(owner))
        {
            return true;
        }
        if evaluation.plan[rule].leads_to_entities == Some(false) {
            return false;
        }
        // False while it is being followed, which ends a circle.
        if let Some(&known) = self.known.get(&(rule, owner)) {
            return known;
        }
        self.known.insert((rule, owner), false);
        let is_lost = stacker::maybe_grow(64 << 10, 1 << 20, || {
            evaluation.any_value(access, owner, &mut |item| {
                item.instance().is_some_and(|value| {
                    let mut beneath = evaluation.plan[rule].entity_rules.iter();
                    item.kind.is_none() || beneath.any(|&next| self.is_lost_beneath(next, value))
                })
            })
        });
        self.known.insert((rule, owner), is_lost);
        is_lost
    }

    fn is_lost_beneath(&mut self, rule: EntityRuleId, value: Instance) -> bool {
        let Evaluation { plan, model, .. } = *self.evaluation;
        let matches = match (plan[rule].matches, model.entity(value)) {
            (Matches::Named(named), Some(entity)) => plan.schema.is_a(Named::Entity(entity), named),
            (matches, _) => matches == Matches::AnyInstance,
        };
        matches && {
            let referenced = rules_of(plan, plan[rule].references.clone());
            plan[rule].rules.iter().chain(&referenced).any(|&next| self.leads_to_loss(next, value))
        }
    }
}
