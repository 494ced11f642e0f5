//! Evaluates a whole plan on a whole model, in parallel, with the same result on any number of threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Evaluation, Evaluator, Obstacles, Tally, Truth};
use crate::Outcome;
use crate::model::Instance;
use crate::mvdxml::plan::{Check, ConceptPlan, InverseId, Plan, Test, TestKind};
use crate::schema::EntityId;

use crate::parallel::{Progress, in_chunks_with};
const FETCHED_TOGETHER: usize = 32;

/// A concept that may apply to an entity, with those of its roots that can select that entity.
struct Candidate {
    concept: usize,
    selecting: Vec<usize>,
    overriding: Vec<usize>,
}

impl Candidate {
    fn new(plan: &Plan<'_>, concept: usize, entity: EntityId) -> Self {
        let covering = |roots: &[usize]| {
            roots.iter().copied().filter(|&root| plan.root_covers(root, entity)).collect()
        };
        let roots = &plan.concepts[concept];
        Self {
            concept,
            selecting: covering(&roots.selected_by),
            overriding: covering(&roots.overridden_by),
        }
    }
}

/// Both lists follow the plan's.
pub(crate) struct Outcomes {
    pub concepts: Vec<ConceptOutcome>,
    /// How many instances each root with bounds selects (`trues`), or may (`undetermined`).
    pub roots: Vec<Tally>,
}

/// Instances are in file order.
#[derive(Debug, Default, Clone)]
pub(crate) struct ConceptOutcome {
    pub met: Vec<Instance>,
    pub unmet: Vec<Instance>,
    pub undetermined: Vec<Instance>,
    /// For an unrated table, how many instances meet each row.
    pub row_counts: Vec<usize>,
    /// What the undetermined instances met.
    pub obstacles: Obstacles,
}

impl ConceptOutcome {
    pub fn instances(&self, outcome: Outcome) -> &[Instance] {
        match outcome {
            Outcome::Met => &self.met,
            Outcome::Unmet => &self.unmet,
            Outcome::Undetermined => &self.undetermined,
        }
    }

    pub fn applied(&self) -> usize {
        self.met.len() + self.unmet.len() + self.undetermined.len()
    }

    fn append(&mut self, mut later: Self) {
        self.met.append(&mut later.met);
        self.unmet.append(&mut later.unmet);
        self.undetermined.append(&mut later.undetermined);
        self.row_counts.resize(self.row_counts.len().max(later.row_counts.len()), 0);
        self.row_counts.iter_mut().zip(later.row_counts).for_each(|(sum, count)| *sum += count);
        self.obstacles.add(later.obstacles);
    }
}

impl Outcomes {
    /// Whether the number of instances that a root selects is within its bounds; `None` if unknown.
    pub fn is_within_bounds(&self, plan: &Plan<'_>, root: usize) -> Option<bool> {
        let Some(bounds) = plan.roots[root].occurrences else { return Some(true) };
        let fewest = self.roots[root].trues;
        let most = fewest + self.roots[root].undetermined;
        if most < bounds.min || bounds.max.is_some_and(|max| fewest > max) {
            Some(false)
        } else if bounds.admits(fewest) && bounds.admits(most) {
            Some(true)
        } else {
            None
        }
    }

    fn new(plan: &Plan<'_>) -> Self {
        Self {
            concepts: vec![ConceptOutcome::default(); plan.concepts.len()],
            roots: vec![Tally::default(); plan.roots.len()],
        }
    }

    fn append(&mut self, later: Self) {
        self.concepts.iter_mut().zip(later.concepts).for_each(|(own, later)| own.append(later));
        for (own, later) in self.roots.iter_mut().zip(later.roots) {
            own.trues += later.trues;
            own.undetermined += later.undetermined;
        }
    }
}

impl<'a> Evaluation<'a> {
    /// Finds the values that `[Unique]` compares. It must run before anything is decided.
    pub(super) fn collect_unique_values(&mut self) {
        let plan = self.plan;
        let has_unique = |test: &Test<'_>| {
            let rules = test.parts().into_iter().filter_map(|part| {
                if let TestKind::Rows(rule) = part.kind { Some(rule) } else { None }
            });
            rules
                .flat_map(|rule| plan.formula(rule).compares())
                .any(|compare| matches!(compare.check, Check::Unique(..)))
        };
        let roots: Vec<_> = (0..plan.roots.len())
            .filter(|&r| plan.roots[r].applicability.as_ref().is_some_and(has_unique))
            .collect();
        let of_roots = self.by_entity(|entity| {
            roots.iter().copied().filter(|&root| plan.root_covers(root, entity)).collect()
        });
        self.collect(&of_roots, |evaluator, root, instance| {
            evaluator.plan.roots[root]
                .applicability
                .iter()
                .for_each(|test| _ = evaluator.decide(test, instance.into()));
        });
        let is_unique: Vec<_> =
            plan.concepts.iter().map(|concept| has_unique(&concept.test)).collect();
        let of_concepts = self.by_entity(|entity| {
            plan.concepts_for(entity).into_iter().filter(|&c| is_unique[c]).collect()
        });
        self.collect(&of_concepts, |evaluator, concept, instance| {
            _ = evaluator.outcome(&evaluator.plan.concepts[concept], instance)
        });
    }

    fn collect(
        &mut self,
        work: &[Vec<usize>],
        visit: impl for<'e> Fn(&mut Evaluator<'e>, usize, Instance) + Sync,
    ) {
        let instances = self.instances_with(|entity| !work[entity.index()].is_empty());
        let chunks = self.in_chunks(&instances, |evaluator, chunk| {
            evaluator.sightings = Some(Vec::with_capacity(chunk.len()));
            for instance in evaluator.shared.fetched_ahead(chunk) {
                for &index in evaluator.shared.work_on(work, instance) {
                    evaluator.obstacles = Obstacles::default();
                    visit(evaluator, index, instance);
                }
            }
            (
                evaluator.sightings.take().unwrap_or_default(),
                std::mem::take(&mut evaluator.cut_short),
            )
        });
        let (sightings, cut_short): (Vec<_>, Vec<_>) = chunks.into_iter().unzip();
        for (comparison, limit) in cut_short.into_iter().flatten() {
            super::unique::add_cut_short(&mut self.cut_short, comparison, limit);
        }
        self.add_repeats(sightings.concat());
    }

    pub fn run(&self, progress: Progress<'_>) -> Outcomes {
        let plan = self.plan;
        let is_wanted =
            |entity| plan.only_entity.is_none_or(|only| plan.schema.is_subtype(entity, only));
        let concepts =
            self.by_entity(
                |entity| if is_wanted(entity) { plan.concepts_for(entity) } else { Vec::new() },
            );
        let bounded: Vec<_> =
            (0..plan.roots.len()).filter(|&root| plan.roots[root].occurrences.is_some()).collect();
        let roots = self.by_entity(|entity| {
            bounded.iter().copied().filter(|&root| plan.root_covers(root, entity)).collect()
        });
        self.build_inverse_indexes(&concepts);
        let table_rows: Vec<_> = plan
            .concepts
            .iter()
            .map(|c| if c.is_rated() { &[] } else { c.test.table_rows() })
            .collect();
        let instances = self.instances_with(|entity| {
            !concepts[entity.index()].is_empty() || !roots[entity.index()].is_empty()
        });
        let candidates = self.by_entity(|entity| {
            concepts[entity.index()]
                .iter()
                .map(|&concept| Candidate::new(plan, concept, entity))
                .collect()
        });
        let done = AtomicUsize::new(0);
        let chunks = self.in_chunks(&instances, |evaluator, chunk| {
            let mut outcomes = Outcomes::new(plan);
            for instance in self.fetched_ahead(chunk) {
                for candidate in self.work_on(&candidates, instance) {
                    let index = candidate.concept;
                    let truth = evaluator.outcome_under(
                        &plan.concepts[index].test,
                        &candidate.selecting,
                        &candidate.overriding,
                        instance,
                    );
                    evaluator.record(
                        truth,
                        table_rows[index],
                        instance,
                        &mut outcomes.concepts[index],
                    );
                }
                for &root in self.work_on(&roots, instance) {
                    outcomes.roots[root].add(evaluator.selects_unless(
                        &[root],
                        &plan.roots[root].overridden_by,
                        instance,
                    ));
                }
            }
            progress(done.fetch_add(chunk.len(), Ordering::Relaxed) + chunk.len(), instances.len());
            outcomes
        });
        let mut outcomes = Outcomes::new(plan);
        // Growing by doubling would take half as much memory again.
        for (index, outcome) in outcomes.concepts.iter_mut().enumerate() {
            outcome
                .met
                .reserve_exact(chunks.iter().map(|chunk| chunk.concepts[index].met.len()).sum());
            outcome
                .unmet
                .reserve_exact(chunks.iter().map(|chunk| chunk.concepts[index].unmet.len()).sum());
        }
        chunks.into_iter().for_each(|chunk| outcomes.append(chunk));
        outcomes
    }

    /// The instances that a root's entity covers, as far as the options ask for them.
    pub fn instances_under(&self, roots: &[usize]) -> Vec<Instance> {
        let plan = self.plan;
        self.instances_with(|entity| {
            roots.iter().any(|&root| plan.root_covers(root, entity))
                && plan.only_entity.is_none_or(|only| plan.schema.is_subtype(entity, only))
        })
    }

    /// The instances that a concept's roots select, or may, whether or not its rules then drop out.
    pub fn selected_for(&self, concept: &ConceptPlan<'_>) -> Vec<Instance> {
        let mut evaluator = Evaluator::new(self);
        let mut instances = self.instances_under(&concept.selected_by);
        instances.retain(|&instance| {
            evaluator.selects_unless(&concept.selected_by, &concept.overridden_by, instance)
                != Truth::False
        });
        instances
    }

    /// A list for each entity; empty for those that the model has no instance of.
    fn by_entity<T>(&self, list: impl Fn(EntityId) -> Vec<T>) -> Vec<Vec<T>> {
        self.plan
            .schema
            .entities()
            .map(|entity| if self.model.count_of(entity) > 0 { list(entity) } else { Vec::new() })
            .collect()
    }

    /// Touches a few records at a time before they are needed, so that their cache misses overlap.
    fn fetched_ahead(&self, instances: &[Instance]) -> impl Iterator<Item = Instance> {
        instances.chunks(FETCHED_TOGETHER).flat_map(|together| {
            together.iter().for_each(|&instance| self.model.touch(instance));
            together.iter().copied()
        })
    }

    fn work_on<'w, T>(&self, by_entity: &'w [Vec<T>], instance: Instance) -> &'w [T] {
        self.model.entity(instance).map_or(&[], |entity| &by_entity[entity.index()])
    }

    fn instances_with(&self, is_wanted: impl Fn(EntityId) -> bool) -> Vec<Instance> {
        let wanted: Vec<_> = self.plan.schema.entities().map(is_wanted).collect();
        if wanted.contains(&true) { self.model.instances_where(&wanted) } else { Vec::new() }
    }

    /// Builds, each on all threads, the indexes that the rules are sure to use. One that a template
    /// needs deeper down is built when it is reached.
    fn build_inverse_indexes(&self, concepts: &[Vec<usize>]) {
        let plan = self.plan;
        let mut is_used = vec![false; plan.concepts.len()];
        concepts.iter().flatten().for_each(|&index| is_used[index] = true);
        let used = plan
            .concepts
            .iter()
            .zip(is_used)
            .filter(|(_, is_used)| *is_used)
            .map(|(concept, _)| concept);
        let tests = used.flat_map(|concept| {
            std::iter::once(&concept.test).chain(&plan.roots[concept.root].applicability)
        });
        let (mut cuts, mut attributes) = (Vec::new(), Vec::new());
        for part in tests.flat_map(Test::parts) {
            match &part.kind {
                TestKind::Rows(rule) => cuts.push(plan[rule.walk].cut),
                TestKind::Alone(templates) => {
                    attributes.extend(templates.iter().flat_map(|&t| &plan[t].rules))
                }
                _ => {}
            }
        }
        cuts.sort_unstable();
        cuts.dedup();
        attributes
            .extend(cuts.into_iter().flat_map(|cut| plan[cut].steps()).map(|step| step.attribute));
        let mut inverses: Vec<InverseId> =
            attributes.into_iter().flat_map(|a| plan[plan[a].read].inverses()).collect();
        inverses.sort_unstable();
        inverses.dedup();
        inverses.into_par_iter().for_each(|inverse| _ = self.inverse(inverse));
    }

    /// Gives each thread one evaluator, so that what it remembers lasts from chunk to chunk.
    pub fn in_chunks<'e, I: Sync, T: Send>(
        &'e self,
        items: &[I],
        work: impl Fn(&mut Evaluator<'e>, &[I]) -> T + Sync,
    ) -> Vec<T> {
        in_chunks_with(items, || Evaluator::new(self), work)
    }
}

impl<'a> Evaluator<'a> {
    fn record(
        &mut self,
        truth: Truth,
        rows: &'a [Test<'a>],
        instance: Instance,
        outcome: &mut ConceptOutcome,
    ) {
        match truth {
            Truth::True => {
                outcome.met.push(instance);
                outcome.row_counts.resize(rows.len(), 0);
                for (row, count) in rows.iter().zip(&mut outcome.row_counts) {
                    *count += usize::from(self.decide(row, instance.into()) == Truth::True);
                }
            }
            Truth::False => outcome.unmet.push(instance),
            Truth::Undetermined => {
                outcome.undetermined.push(instance);
                outcome.obstacles.add(self.obstacles);
            }
            Truth::Dropped => {}
        }
        self.obstacles = Obstacles::default();
    }
}
