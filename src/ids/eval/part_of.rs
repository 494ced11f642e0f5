//! The partOf facet: a search upwards, through every whole.
//!
//! What lies above a whole is remembered, so a chain of any length takes one pass. Only a
//! part whose search a circle leads back to itself is searched for anew.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Answer, Caveat, Evaluator, Subject};
use crate::ids::document::FacetKind;
use crate::ids::plan::FacetPlan;
use crate::ifc::links::Instances;
use crate::ifc::wholes::Relation;
use crate::model::Instance;

/// Beyond this many wholes, for all facets together, what was found above them is forgotten.
const MOST_REMEMBERED: usize = 1 << 21;

/// The whole that a search found, if any.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reach {
    pub whole: Option<Instance>,
    caveat: Option<Caveat>,
}

/// By the facet, whether any relation is followed, and a whole: what is reached from that, itself included.
#[derive(Default)]
pub(super) struct Reached(FxHashMap<(usize, bool, Instance), Reach>);

struct Search<'s> {
    facet: &'s FacetPlan<'s>,
    relation: Option<Relation>,
    /// It does not count as a whole, so nothing that this search finds holds for another.
    excluded: Option<Instance>,
}

impl Search<'_> {
    fn key(&self, whole: Instance) -> (usize, bool, Instance) {
        (self.facet.id, self.relation.is_none(), whole)
    }
}

impl<'a> Evaluator<'a> {
    /// As a required facet, and whether it is a part of nothing.
    pub(super) fn part_of(
        &self,
        facet: &FacetPlan<'_>,
        relation: Option<Relation>,
        subject: &Subject<'a>,
    ) -> (Answer, bool) {
        let reach = self.reach(facet, relation, subject.instance);
        let is_absent = reach.whole.is_none()
            && self.shared.wholes.of(subject.instance, relation).found.is_empty();
        (Answer::of(reach.whole.is_some()).with(reach.caveat), is_absent)
    }

    pub fn reach(
        &self,
        facet: &FacetPlan<'_>,
        relation: Option<Relation>,
        part: Instance,
    ) -> Reach {
        let reach = self.reach_above(&Search { facet, relation, excluded: None }, part);
        if reach.whole != Some(part) {
            return reach;
        }
        // A circle has led back to it, and nothing is a part of itself.
        self.reach_above(&Search { facet, relation, excluded: Some(part) }, part)
    }

    fn reach_above(&self, search: &Search<'_>, part: Instance) -> Reach {
        let wholes = self.shared.wholes.of(part, search.relation);
        let mut caveat = wholes.dangling.map(Caveat::Dangling);
        for whole in wholes.found {
            let reach = self.reach_from(search, whole);
            if reach.whole.is_some() {
                return reach;
            }
            caveat = Caveat::graver(caveat, reach.caveat);
        }
        Reach { whole: None, caveat }
    }

    fn remembered(&self, search: &Search<'_>, whole: Instance) -> Option<Reach> {
        if search.excluded.is_some() {
            return None;
        }
        self.reached.borrow().0.get(&search.key(whole)).copied()
    }

    /// Depth first, without recursion: a chain may be as long as the model.
    fn reach_from(&self, search: &Search<'_>, start: Instance) -> Reach {
        if let Some(known) = self.remembered(search, start) {
            return known;
        }
        let mut visited = FxHashSet::default();
        let mut path: Vec<(Instance, Instances)> = Vec::new();
        let mut caveat = None;
        let mut next = Some(start);
        while let Some(whole) = next {
            if visited.insert(whole) {
                let reach = match self.remembered(search, whole) {
                    Some(known) => known,
                    None => self.enter(search, whole, &mut path),
                };
                if reach.whole.is_some() {
                    self.remember(search, path.iter().map(|(whole, _)| *whole), reach);
                    return reach;
                }
                caveat = Caveat::graver(caveat, reach.caveat);
            }
            next = next_to_try(&mut path);
        }
        // A caveat may not lie above all of them, but it is one for the specification either way.
        let reach = Reach { whole: None, caveat };
        self.remember(search, visited.into_iter(), reach);
        reach
    }

    /// Tests one whole, and puts it on the path with those above it.
    fn enter(
        &self,
        search: &Search<'_>,
        whole: Instance,
        path: &mut Vec<(Instance, Instances)>,
    ) -> Reach {
        let answer = match (&search.facet.source.kind, self.subject(whole)) {
            _ if search.excluded == Some(whole) => Answer::UNMET,
            (FacetKind::PartOf { whole: Some(wanted), .. }, Some(subject)) => {
                self.entity(&search.facet.targets, wanted, &subject)
            }
            (_, subject) => Answer::of(subject.is_some()),
        };
        if answer.is_met() {
            path.push((whole, Instances::new()));
            return Reach { whole: Some(whole), caveat: answer.caveat };
        }
        let mut above = self.shared.wholes.of(whole, search.relation);
        above.found.reverse();
        path.push((whole, above.found));
        Reach { whole: None, caveat: answer.with_dangling(above.dangling).caveat }
    }

    fn remember(&self, search: &Search<'_>, wholes: impl Iterator<Item = Instance>, reach: Reach) {
        if search.excluded.is_some() {
            return;
        }
        let known = &mut self.reached.borrow_mut().0;
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        known.extend(wholes.map(|whole| (search.key(whole), reach)));
    }
}

fn next_to_try(path: &mut Vec<(Instance, Instances)>) -> Option<Instance> {
    loop {
        if let Some(whole) = path.last_mut()?.1.pop() {
            return Some(whole);
        }
        path.pop();
    }
}
