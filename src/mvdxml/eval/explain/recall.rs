//! Words a missing set or property once for all objects of one layout.
//!
//! "The set is there (#12), without it, and holds Width" is true of every door of that layout,
//! but for the label. So a wording is kept with each label as a *spot* in the layout, provided that
//! the concept reads only sets and properties, and that no value had a say in it. Where a rule of
//! the concept is true or false by a value, the wording is kept for that result alone.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Explainer;
use super::layout::{LayoutId, Layouts};
use super::layout_rules::ValueRule;
use super::phrase::Mood;
use super::sentences::{Sentences, Unlabelled};
use crate::ifc::objects::Objects;
use crate::model::{Instance, Model};
use crate::mvdxml::plan::{ConceptPlan, RuleRef};

const MOST_WORDINGS: usize = 1 << 13;

/// A concept by its address, with its outcome, on a layout.
type Case = (usize, bool, Mood, LayoutId);

/// The results of the rules that a layout leaves open.
type Truths = SmallVec<[Option<bool>; 16]>;

/// One of a layout's sets and types, or one of the properties in such a set.
#[derive(Clone, Copy, PartialEq)]
struct Spot {
    holder: usize,
    member: Option<usize>,
}

pub(super) struct Recall<'a> {
    layouts: Layouts<'a>,
    /// The object that `layouts` read last.
    last: Option<(Instance, Option<LayoutId>)>,
    open_rules: FxHashMap<Case, Rc<[RuleRef]>>,
    wordings: FxHashMap<(Case, Truths), Rc<Unlabelled<Spot>>>,
}

impl<'a> Recall<'a> {
    pub fn new(model: &'a Model, objects: &'a Objects<'a>) -> Self {
        Self {
            layouts: Layouts::new(model, objects),
            last: None,
            open_rules: FxHashMap::default(),
            wordings: FxHashMap::default(),
        }
    }
}

impl<'a> Explainer<'_, 'a> {
    pub(super) fn recall_or_word(
        &mut self,
        concept: &'a ConceptPlan<'a>,
        is_met: bool,
    ) -> Sentences {
        let key = self.recall_key(concept, is_met);
        if let Some(key) = &key
            && let Some(known) = self.recall.wordings.get(key).cloned()
            && let Some(labels) = self.instances_at(&known.labels)
        {
            return self.labelled(&known.sentences, &labels);
        }
        let Unlabelled { sentences, labels } = self.word(concept, is_met);
        let labelled = self.labelled(&sentences, &labels);
        if let Some(key) = key
            && !(self.needs_more_than_layout || self.is_sampled)
            && let Some(labels) = self.spots_of(&labels)
        {
            self.recall.wordings.insert(key, Rc::new(Unlabelled { sentences, labels }));
        }
        labelled
    }

    fn recall_key(&mut self, concept: &'a ConceptPlan<'a>, is_met: bool) -> Option<(Case, Truths)> {
        let address = std::ptr::from_ref(concept).addr();
        let rules = self
            .known
            .value_rules
            .get_or(address, || self.value_rules(&concept.test).map(Rc::from))?;
        let case = (address, is_met, self.mood, self.layout()?);
        let open = match self.recall.open_rules.get(&case) {
            Some(known) => known.clone(),
            None => {
                let open = rules.iter().filter(|rule| self.is_open(rule));
                let open = open.map(|rule| rule.rule).collect();
                self.recall.open_rules.entry(case).or_insert(open).clone()
            }
        };
        let truths = open.iter().map(|&rule| self.evaluator.rule_holds(rule, self.subject));
        Some((case, truths.collect()))
    }

    fn layout(&mut self) -> Option<LayoutId> {
        let recall = &mut self.recall;
        if let Some((object, layout)) = recall.last
            && object == self.subject
        {
            return layout;
        }
        if recall.layouts.is_full()
            || recall.wordings.len().max(recall.open_rules.len()) > MOST_WORDINGS
        {
            recall.layouts = Layouts::new(self.model, &self.evaluator.shared.objects);
            recall.open_rules.clear();
            recall.wordings.clear();
        }
        let layout = recall.layouts.of_object(self.subject);
        recall.last = Some((self.subject, layout));
        layout
    }

    /// Whether the layout has what the rule names, so that a value decides it.
    fn is_open(&self, rule: &ValueRule<'a>) -> bool {
        if rule.reads_one_set {
            self.layout_has(rule.set, rule.property)
        } else {
            self.layout_has(rule.set, None) && self.layout_has(None, rule.property)
        }
    }

    fn layout_has(&self, set: Option<&'a str>, property: Option<&'a str>) -> bool {
        let holders = &self.recall.layouts.holders;
        (set, property) == (None, None)
            || holders.iter().any(|&holder| self.locate_in(holder, set, property).is_some())
    }

    /// `None` if an instance is in several spots, since another object may have two there.
    fn spots_of(&self, labels: &[(usize, Instance)]) -> Option<Vec<(usize, Spot)>> {
        let holders = &self.recall.layouts.holders;
        let mut spots = Vec::new();
        for &(offset, instance) in labels {
            if let Some(holder) = holders.iter().position(|&holder| holder == instance) {
                spots.push((offset, Spot { holder, member: None }));
                continue;
            }
            let before = spots.len();
            for (holder, &set) in holders.iter().enumerate() {
                for (member, (property, _)) in self.properties_within(set).into_iter().enumerate() {
                    if property == instance {
                        spots.push((offset, Spot { holder, member: Some(member) }));
                    }
                }
            }
            if spots.len() != before + 1 {
                return None;
            }
        }
        Some(spots)
    }

    /// `None` if two spots hold one instance, which is then spoken of once.
    fn instances_at(&self, spots: &[(usize, Spot)]) -> Option<SmallVec<[(usize, Instance); 4]>> {
        let mut labels = SmallVec::<[_; 4]>::new();
        for &(offset, spot) in spots {
            let holder = *self.recall.layouts.holders.get(spot.holder)?;
            let instance = match spot.member {
                Some(member) => self.properties_within(holder).get(member)?.0,
                None => holder,
            };
            let mut earlier = labels.iter().zip(spots);
            if earlier.any(|(&(_, other), &(_, at))| other == instance && at != spot) {
                return None;
            }
            labels.push((offset, instance));
        }
        Some(labels)
    }
}
