//! One thread's state while it evaluates: what it remembers, and when it must give up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{FactSet, Row, RowStore, Rows};
use super::fits::Depth;
use super::pins::Pin;
use super::read::Recent;
use super::unique::Sighting;
use super::walks::RuleTruths;
use super::{Evaluation, Truth};
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, EntityRuleId, Plan, Slot, StepId, WalkId};
use crate::mvdxml::view::TemplateId;
use crate::schema::EntityId;

/// A result is remembered if it took this many values to find. Cheaper ones are found again,
/// so memory stays a small fraction of the work while shared sets and types are read once.
const WORTH_REMEMBERING: u64 = 24;

/// How often one rule on one instance may run into a circle of references. Every path round a
/// mesh of instances counts, and there may be exponentially many.
const MAX_CIRCLES: u64 = 100_000;

pub(crate) struct Evaluator<'a> {
    pub shared: &'a Evaluation<'a>,
    pub plan: &'a Plan<'a>,
    pub(super) store: RowStore<'a>,
    pub(super) recent: Recent<'a>,
    pub(super) rows_beneath: FxHashMap<(WalkId, StepId, EntityRuleId, Instance), Option<Rows>>,
    /// By walk: which steps, modulo 64, have entries in `rows_beneath`. Spares most look-ups.
    pub(super) remembering_steps: Vec<u64>,
    pub(super) fitting: FxHashMap<(EntityRuleId, Depth, Instance), bool>,
    /// By entity rule: whether it has entries in `fitting`.
    pub(super) remembering_rules: Vec<bool>,
    pub(super) sizes: FxHashMap<(AttributeId, Option<EntityRuleId>, Instance), usize>,
    pub(super) facts_of_entities: FxHashMap<(WalkId, Slot, EntityId), Row>,
    /// By entity rule: the last instance tried on it. Most instances share an owner history or a context.
    pub(super) last_fitted: Vec<Option<(Instance, Depth, bool)>>,
    pub(super) rules_of_facts: FxHashMap<(WalkId, FactSet), RuleTruths>,
    /// By walk: the last instance and state of pins that it ran on, and the rules that were true.
    pub(super) last_walked: Vec<Option<(Instance, u64, RuleTruths)>>,
    /// By root: the last instance that it was asked about.
    pub(super) last_selected: Vec<Option<(Instance, Truth)>>,
    pub(super) pins: Vec<Pin<'a>>,
    pub(super) pins_made: u64,
    /// While set, `[Unique]` collects values here and decides nothing.
    pub(super) sightings: Option<Vec<Sighting>>,
    /// The self-referencing templates being evaluated; a depth tells fitting from listing rows.
    entered: FxHashSet<(TemplateId, Option<Depth>, Instance)>,
    /// Values read, where a remembered result counts as one.
    pub(super) work: u64,
    circles: u64,
    /// Set at an obstacle that no row can carry. Everything then returns at once, and the test is undetermined.
    pub(super) is_giving_up: bool,
    /// Those met since they were last taken.
    pub(super) obstacles: Obstacles,
}

/// What, other than a broken rule, kept a test from being decided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Obstacles {
    pub has_passed_limit: bool,
    pub has_unconvertible: bool,
}

impl Obstacles {
    pub(super) fn add(&mut self, other: Self) {
        self.has_passed_limit |= other.has_passed_limit;
        self.has_unconvertible |= other.has_unconvertible;
    }
}

/// The start of a computation that may be remembered.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    work: u64,
    circles: u64,
}

impl<'a> Evaluator<'a> {
    pub fn new(shared: &'a Evaluation<'a>) -> Self {
        let plan = shared.plan;
        Self {
            shared,
            plan,
            store: RowStore::new(
                plan.walks.iter().map(|walk| walk.effects.len()).max().unwrap_or(0),
            ),
            recent: Recent::default(),
            rows_beneath: FxHashMap::default(),
            remembering_steps: vec![0; plan.walks.len()],
            fitting: FxHashMap::default(),
            remembering_rules: vec![false; plan.entity_rules.len()],
            sizes: FxHashMap::default(),
            facts_of_entities: FxHashMap::default(),
            last_fitted: vec![None; plan.entity_rules.len()],
            rules_of_facts: FxHashMap::default(),
            last_walked: vec![None; plan.walks.len()],
            last_selected: vec![None; plan.roots.len()],
            pins: Vec::new(),
            pins_made: 0,
            sightings: None,
            entered: FxHashSet::default(),
            work: 0,
            circles: 0,
            is_giving_up: false,
            obstacles: Obstacles::default(),
        }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { work: self.work, circles: self.circles }
    }

    /// A result that met a circle depends on the path to it, and must not be used again.
    pub(super) fn is_reusable(&self, since: Mark) -> bool {
        self.circles == since.circles && !self.is_giving_up
    }

    pub(super) fn is_worth_remembering(&mut self, since: Mark) -> bool {
        let is_worth = self.work - since.work >= WORTH_REMEMBERING && self.is_reusable(since);
        if is_worth {
            self.work = since.work + 1;
        }
        is_worth
    }

    /// Runs `body` inside a template, unless this path has entered it for this instance already.
    #[inline]
    pub(super) fn inside<T>(
        &mut self,
        template: TemplateId,
        depth: Option<Depth>,
        instance: Instance,
        body: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if !self.plan[template].is_recursive {
            return Some(body(self));
        }
        let key = (template, depth, instance);
        if self.is_giving_up || !self.entered.insert(key) {
            self.circles += 1;
            if !self.is_giving_up && self.circles > MAX_CIRCLES {
                self.give_up_at_limit();
            }
            return None;
        }
        // The depth here is the length of a chain in the model, which has no bound.
        let result = stacker::maybe_grow(512 << 10, 8 << 20, || body(self));
        self.entered.remove(&key);
        Some(result)
    }

    /// Runs one walk or one template alone; `None` if it was given up.
    pub(super) fn within_limits<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.circles = 0;
        let result = body(self);
        if std::mem::take(&mut self.is_giving_up) { None } else { Some(result) }
    }

    pub(super) fn give_up_at_limit(&mut self) {
        self.is_giving_up = true;
        self.obstacles.has_passed_limit = true;
    }
}
