//! Decides every specification on every instance that it may select.

use std::mem::discriminant;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::{Caveat, Evaluation, Evaluator, Subject};
use crate::Outcome;
use crate::ids::document::FacetKind;
use crate::ids::plan::FacetPlan;
use crate::model::Instance;
use crate::parallel::{Progress, in_chunks_with};

/// How one specification came out. The lists are in the order of the model.
#[derive(Default)]
pub(crate) struct Outcomes {
    pub met: Vec<Instance>,
    pub unmet: Vec<Instance>,
    pub undetermined: Vec<Instance>,
    /// The first of each kind.
    pub remarks: Vec<Remark>,
}

/// A caveat, and where it arose.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Remark {
    pub caveat: Caveat,
    pub instance: Instance,
    /// The offset of the facet in its file.
    pub facet: usize,
    /// Whether no finding tells of it: it is in an applicability, or the facet is met.
    pub hides_misses: bool,
}

impl Remark {
    pub(super) fn new(
        caveat: Caveat,
        facet: &FacetPlan<'_>,
        subject: &Subject<'_>,
        hides_misses: bool,
    ) -> Self {
        Self { caveat, instance: subject.instance, facet: facet.source.at.start, hides_misses }
    }

    fn is_like(&self, other: &Self) -> bool {
        match (self.caveat, other.caveat) {
            (Caveat::Slip(a), Caveat::Slip(b)) => a == b && self.hides_misses == other.hides_misses,
            (a, b) => discriminant(&a) == discriminant(&b),
        }
    }
}

impl Outcomes {
    pub fn selected(&self) -> usize {
        self.met.len() + self.unmet.len() + self.undetermined.len()
    }

    fn add_remarks(&mut self, remarks: impl Iterator<Item = Remark>) {
        for remark in remarks {
            if !self.remarks.iter().any(|known| known.is_like(&remark)) {
                self.remarks.push(remark);
            }
        }
    }

    fn append(&mut self, mut later: Self) {
        self.met.append(&mut later.met);
        self.unmet.append(&mut later.unmet);
        self.undetermined.append(&mut later.undetermined);
        self.add_remarks(later.remarks.into_iter());
    }
}

impl Evaluation<'_> {
    /// By specification.
    pub fn run(&self, progress: Progress<'_>) -> Vec<Outcomes> {
        let wanted: Vec<_> = self.plan.by_entity.iter().map(|all| !all.is_empty()).collect();
        let instances = self.model.instances_where(&wanted);
        if let Some(&any) = instances.first() {
            self.build_indexes(any);
        }
        let done = AtomicUsize::new(0);
        let chunks = in_chunks_with(
            &instances,
            || Evaluator::new(self),
            |evaluator, chunk| {
                let outcomes = evaluator.run_on(chunk);
                progress(
                    done.fetch_add(chunk.len(), Ordering::Relaxed) + chunk.len(),
                    instances.len(),
                );
                outcomes
            },
        );
        let mut all: Vec<_> =
            self.plan.specifications.iter().map(|_| Outcomes::default()).collect();
        for (index, outcomes) in chunks.into_iter().flatten() {
            all[index].append(outcomes);
        }
        all
    }

    /// An index is built by whoever first asks it about an instance. If that were left to the threads,
    /// each would build it.
    fn build_indexes(&self, any: Instance) {
        let (mut needs_types, mut needs_sets) = (false, false);
        for facet in self
            .plan
            .specifications
            .iter()
            .filter(|one| one.has_candidates_in(self.model))
            .flat_map(|one| one.source.facets())
        {
            match &facet.kind {
                FacetKind::Entity(entity) => needs_types |= entity.predefined_type.is_some(),
                FacetKind::Property(_) => needs_sets = true,
                FacetKind::Classification { .. } => drop(self.classifications.of(any)),
                FacetKind::Material { .. } => drop(self.materials.of(any)),
                FacetKind::PartOf { relation, .. } => drop(self.wholes.of(any, *relation)),
                FacetKind::Attribute { .. } => {}
            }
        }
        if needs_sets {
            self.objects.read_sets(any);
        } else if needs_types {
            self.objects.read_type(any);
        }
    }
}

impl Evaluator<'_> {
    fn run_on(&self, instances: &[Instance]) -> FxHashMap<usize, Outcomes> {
        let plan = self.shared.plan;
        let mut all: FxHashMap<usize, Outcomes> = FxHashMap::default();
        let mut remarks = Vec::new();
        for subject in instances.iter().filter_map(|&instance| self.subject(instance)) {
            for &index in &plan.by_entity[subject.entity.index()] {
                let outcome = self.outcome(&plan.specifications[index], &subject, &mut remarks);
                if outcome.is_none() && remarks.is_empty() {
                    continue;
                }
                let outcomes = all.entry(index).or_default();
                match outcome {
                    Some(Outcome::Met) => outcomes.met.push(subject.instance),
                    Some(Outcome::Unmet) => outcomes.unmet.push(subject.instance),
                    Some(Outcome::Undetermined) => outcomes.undetermined.push(subject.instance),
                    None => {}
                }
                outcomes.add_remarks(remarks.drain(..));
            }
        }
        all
    }
}
