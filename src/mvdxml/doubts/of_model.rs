//! The faults of a model that may hide a finding of a concept.

use std::collections::BTreeMap;

use encoding_rs::WINDOWS_1252;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Doubter, Stakes};
use crate::document::Code;
use crate::encoding::legacy::LegacyText;
use crate::model::{FaultKind, Instance, Model, Value};
use crate::mvdxml::eval::{Evaluation, Follower};
use crate::mvdxml::plan::{AccessSource, AttributeId, Footprint, Paths};
use crate::result::Doubt;
use crate::schema::EntityId;

const DANGLING: FaultKind = FaultKind::DanglingReference;

impl Doubter<'_> {
    pub(super) fn add_dangling_references(&mut self) {
        let (evaluation, model) = (self.evaluation, self.evaluation.model);
        if model.fault_count(DANGLING) == 0 {
            return;
        }
        let (plan, footprints) = (evaluation.plan, self.compiled.footprints());
        let holders = dangling_attributes(model);
        let is_fault = |rule, owner| missing_number(evaluation, rule, owner).is_some();
        let mut followers = FxHashMap::default();
        let mut first_fault = |paths, instances: &dyn Fn() -> Vec<Instance>| {
            let paths: &Paths = paths;
            if holders.as_ref().is_some_and(|holders| !may_read(evaluation, paths, holders)) {
                return None;
            }
            let follower = followers
                .entry(paths)
                .or_insert_with(|| Follower::new(evaluation, paths, &is_fault));
            let (rule, owner) =
                instances().into_iter().find_map(|instance| follower.first_fault(instance))?;
            Some((
                owner,
                plan[rule].source.attribute.text.as_str(),
                missing_number(evaluation, rule, owner)?,
            ))
        };
        let mut found: BTreeMap<_, Stakes> = BTreeMap::new();
        for (index, concept) in
            plan.concepts.iter().enumerate().filter(|(_, concept)| concept.is_rated())
        {
            if let Some(place) =
                first_fault(&footprints.concepts[index].paths, &|| evaluation.selected_for(concept))
            {
                found.entry(place).or_default().concepts.push(index);
            }
        }
        for (index, footprint) in footprints.roots.iter().enumerate() {
            if let Some(place) =
                first_fault(&footprint.paths, &|| evaluation.instances_under(&[index]))
            {
                found.entry(place).or_default().roots.push(index);
            }
        }
        for ((owner, attribute, number), stakes) in found {
            let (label, missing) = (model.label(owner), model.label_of_number(number));
            let message =
                format!("{attribute} of {label} refers to {missing}, which is not in the file");
            self.add(Doubt::of_dangling(model, model.line(owner), message), &stakes);
        }
        // ifcXML can also refer to a missing relationship, through an inverse attribute.
        if let Some(fault) =
            model.faults().iter().find(|fault| fault.kind == DANGLING && fault.instance.is_none())
        {
            let is_inverse =
                |&rule: &AttributeId| plan[plan[rule].read].inverses().next().is_some();
            let stakes =
                self.where_footprint(|found| found.paths.attributes.iter().any(is_inverse));
            self.add(Doubt::of_dangling(model, fault.line, fault.message.clone()), &stakes);
        }
    }

    pub(super) fn add_guessed_encoding(&mut self) {
        let (evaluation, model) = (self.evaluation, self.evaluation.model);
        let Some(decoding) = model.decoding() else { return };
        let text = &decoding.text;
        if !text.may_be_misread() {
            return;
        }
        let footprints = self.compiled.footprints();
        let mut stakes = Stakes::default();
        for (index, concept) in evaluation.plan.concepts.iter().enumerate() {
            let instances = || evaluation.selected_for(concept);
            if concept.is_rated()
                && may_decide(evaluation, text, &footprints.concepts[index], instances)
            {
                stakes.concepts.push(index);
            }
        }
        for (index, footprint) in footprints.roots.iter().enumerate() {
            if may_decide(evaluation, text, footprint, || evaluation.instances_under(&[index])) {
                stakes.roots.push(index);
            }
        }
        if let Some(doubt) = Doubt::of_encoding(model) {
            self.add(doubt, &stakes);
        }
    }

    pub(super) fn add_obstacles(&mut self) {
        let (mut at_limit, mut unconvertible) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        let mut underivable = Vec::new();
        for (index, outcome) in self.outcomes.concepts.iter().enumerate() {
            if let Some(limit) = outcome.obstacles.limit {
                at_limit.entry(limit).or_default().push(index);
            }
            if outcome.obstacles.has_unconvertible {
                unconvertible.push(index);
            }
            if outcome.obstacles.has_underivable {
                underivable.push(index);
            }
        }
        let model = self.evaluation.model;
        for (limit, concepts) in at_limit {
            let what = format!("passes the limit of {}", limit.words());
            self.add_obstacle(concepts, Doubt::new("limit", model.name(), what, limit.help()));
        }
        let what =
            "has a measure whose unit is missing, or cannot be converted to that of the view";
        self.add_obstacle(unconvertible, Doubt::of_unconvertible(model, what.to_owned()));
        let what = "leads to a derived attribute whose value cannot be worked out".to_owned();
        let help =
            "mend what it is worked out from, which is unset, missing or defined in a circle";
        let code = Code::DerivedAttribute.name();
        self.add_obstacle(underivable, Doubt::new(code, model.name(), what, help));
    }

    /// The first instance that is undetermined becomes the subject of the doubt's message.
    fn add_obstacle(&mut self, concepts: Vec<usize>, doubt: Doubt) {
        let model = self.evaluation.model;
        let Some(&instance) =
            concepts.first().and_then(|&first| self.outcomes.concepts[first].undetermined.first())
        else {
            return;
        };
        let message = format!("{} {}", model.label(instance), doubt.message);
        let doubt = Doubt { line: Some(model.line(instance)), message, ..doubt };
        self.add(doubt, &Stakes { concepts, ..Stakes::default() });
    }

    fn where_footprint(&self, is_touched: impl Fn(&Footprint) -> bool) -> Stakes {
        Stakes::where_footprint(self.compiled.footprints(), is_touched)
    }
}

/// Whether a concept or an applicability may come out otherwise, if the text is in another encoding.
fn may_decide(
    evaluation: &Evaluation<'_>,
    text: &LegacyText,
    footprint: &Footprint,
    instances: impl FnOnce() -> Vec<Instance>,
) -> bool {
    // A pattern may ask for a script by its name, or for characters by their numbers.
    let is_out_of_reach =
        text.is_guessed && text.encoding == WINDOWS_1252 && footprint.compares_foreign_text;
    if is_out_of_reach || footprint.texts.iter().any(|wanted| text.may_hide(wanted)) {
        return true;
    }
    if !footprint.inspects_characters || !text.is_uncertain(&footprint.texts) {
        return false;
    }
    let is_fault = |rule, owner| goes_beyond_ascii(evaluation, rule, owner);
    let mut follower = Follower::new(evaluation, &footprint.paths, &is_fault);
    instances().into_iter().any(|instance| follower.first_fault(instance).is_some())
}

fn goes_beyond_ascii(evaluation: &Evaluation<'_>, rule: AttributeId, owner: Instance) -> bool {
    let Some(AccessSource::Explicit(position)) =
        evaluation.access(rule, owner).map(|access| &access.source)
    else {
        return false;
    };
    let mut is_found = false;
    evaluation.model.attribute(owner, *position).for_each_leaf(&mut |leaf| {
        is_found |= matches!(leaf, Value::Text(text) if !text.decode().is_ascii());
    });
    is_found
}

fn first_dangling(value: Value<'_>) -> Option<u64> {
    let mut first = None;
    value.for_each_leaf(&mut |leaf| {
        if let Value::Dangling(number) = leaf {
            first.get_or_insert(number);
        }
    });
    first
}

fn missing_number(evaluation: &Evaluation<'_>, rule: AttributeId, owner: Instance) -> Option<u64> {
    match evaluation.access(rule, owner)?.source {
        AccessSource::Explicit(position) | AccessSource::Inherited { parent: position, .. } => {
            first_dangling(evaluation.model.attribute(owner, position))
        }
        AccessSource::Derived(_) | AccessSource::Inverse(..) => None,
    }
}

/// Each entity and position at which a reference dangles; `None` if too many do for all to be kept.
fn dangling_attributes(model: &Model) -> Option<FxHashSet<(EntityId, usize)>> {
    let faults: Vec<_> = model.faults().iter().filter(|fault| fault.kind == DANGLING).collect();
    if (faults.len() as u64) < model.fault_count(DANGLING) {
        return None;
    }
    let mut holders = FxHashSet::default();
    for instance in faults.iter().filter_map(|fault| fault.instance) {
        let Some(entity) = model.entity(instance) else { continue };
        for (position, value) in model.attributes(instance).enumerate() {
            holders.extend(first_dangling(value).map(|_| (entity, position)));
        }
    }
    Some(holders)
}

/// Spares following the paths through a large model whose only fault lies in its geometry.
fn may_read(
    evaluation: &Evaluation<'_>,
    paths: &Paths,
    holders: &FxHashSet<(EntityId, usize)>,
) -> bool {
    let plan = evaluation.plan;
    holders.iter().any(|&(entity, dangling)| {
        let mut accesses =
            paths.attributes.iter().filter_map(|&rule| plan[plan[rule].read].access(entity));
        accesses.any(|access| match access.source {
            AccessSource::Explicit(position) | AccessSource::Inherited { parent: position, .. } => {
                position == dangling
            }
            AccessSource::Derived(_) | AccessSource::Inverse(..) => false,
        })
    })
}
