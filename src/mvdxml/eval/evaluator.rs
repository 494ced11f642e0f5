//! One thread's state while it evaluates: what it remembers, and when it must give up.

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{FactSet, Row, RowStore, Rows};
use super::fits::Depth;
use super::limits::{CIRCLES, ENTRIES, Limit, Spent, with_room_on_stack};
use super::mesh::Mesh;
use super::owners::OwnersBeneath;
use super::pins::Pin;
use super::read::Recent;
use super::rows::Route;
use super::settle::{Fitting, Question};
use super::unique::{CutShort, Sighting};
use super::walks::RuleTruths;
use super::{Evaluation, Truth};
use crate::model::Instance;
use crate::mvdxml::plan::{AttributeId, EntityRuleId, Plan, Slot, StepId, WalkId};
use crate::mvdxml::view::TemplateId;
use crate::schema::EntityId;

/// A result is remembered if it took this many values to find. Cheaper ones are found again,
/// so memory stays a small fraction of the work while shared sets and types are read once.
const WORTH_REMEMBERING: u64 = 24;

const MAX_ENTRIES_IN_BRIEF: usize = 200;

/// A template that references itself, on an instance. A depth tells fitting from listing rows.
pub(super) type Entry = (TemplateId, Option<Depth>, Instance);

pub(crate) struct Evaluator<'a> {
    pub shared: &'a Evaluation<'a>,
    pub plan: &'a Plan<'a>,
    pub(super) store: RowStore<'a>,
    pub(super) recent: Recent<'a>,
    pub(super) rows_beneath: FxHashMap<(WalkId, StepId, EntityRuleId, Instance), Option<Rows>>,
    /// By walk: which steps, modulo 64, have entries in `rows_beneath`. Spares most look-ups.
    pub(super) remembering_steps: Vec<u64>,
    /// Here and in `sizes`, the flag keeps apart what was found while following every way. That
    /// met no circle, and without it ways that part and join again would multiply.
    pub(super) fitting: FxHashMap<(EntityRuleId, Depth, Instance, bool), bool>,
    /// By entity rule: whether it has entries in `fitting`.
    pub(super) remembering_rules: Vec<bool>,
    pub(super) sizes: FxHashMap<(AttributeId, Option<EntityRuleId>, Instance, bool), usize>,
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
    /// The comparisons for which a limit kept it from collecting all.
    pub(super) cut_short: CutShort,
    /// Those on the way to the value at hand.
    entered: FxHashSet<Entry>,
    pub(super) route: Route,
    pub(super) fitting_by: Fitting,
    /// The final answers for instances that lie on a circle, or lead to one.
    pub(super) settled: FxHashMap<Question, bool>,
    /// Where a walk has run into a circle before, and so need not try going straight down.
    pub(super) leads_to_circle: FxHashSet<(WalkId, TemplateId, Instance)>,
    pub(super) meshes: Vec<Mesh>,
    /// By walk, and whether it follows pins.
    pub(super) mesh_indexes: FxHashMap<(WalkId, bool), usize>,
    pub(super) has_owner: FxHashMap<OwnersBeneath, bool>,
    /// How many entries one listing of rows may make, and how many the present one has made.
    pub(super) max_listed_entries: usize,
    pub(super) listed_entries: usize,
    /// Values read, where a remembered result counts as one.
    pub(super) work: u64,
    /// How often a result was used that holds only for the way that led to it.
    pub(super) assumptions: u64,
    pub(super) spent: Spent,
    /// While a rule is decided for one owner after another, what it has spent on them together.
    pub(super) spent_on_owners: Option<Spent>,
    max_circles: u64,
    max_entries: u64,
    /// Set with `is_giving_up` where another method can still decide.
    is_starting_again: bool,
    /// Set at an obstacle that no row can carry. Everything then returns at once, and the test is undetermined.
    pub(super) is_giving_up: bool,
    /// Whether rows are being listed to be shown, not decided.
    pub(super) is_listing: bool,
    /// Those met since they were last taken.
    pub obstacles: Obstacles,
}

/// What, other than a broken rule, kept a test from being decided.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Obstacles {
    /// One of those that were passed.
    pub limit: Option<Limit>,
    pub has_unconvertible: bool,
    /// A derived attribute was read whose value cannot be worked out.
    pub has_underivable: bool,
}

impl Obstacles {
    pub(super) fn add(&mut self, other: Self) {
        self.limit = self.limit.or(other.limit);
        self.has_unconvertible |= other.has_unconvertible;
        self.has_underivable |= other.has_underivable;
    }
}

/// The start of a computation that may be remembered.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    work: u64,
    assumptions: u64,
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
            cut_short: CutShort::default(),
            entered: FxHashSet::default(),
            route: Route::EveryWay,
            fitting_by: Fitting::Idle,
            settled: FxHashMap::default(),
            leads_to_circle: FxHashSet::default(),
            meshes: Vec::new(),
            mesh_indexes: FxHashMap::default(),
            has_owner: FxHashMap::default(),
            max_listed_entries: usize::MAX,
            listed_entries: 0,
            work: 0,
            assumptions: 0,
            spent: Spent::default(),
            spent_on_owners: None,
            max_circles: CIRCLES.each,
            max_entries: ENTRIES.each,
            is_starting_again: false,
            is_giving_up: false,
            is_listing: false,
            obstacles: Obstacles::default(),
        }
    }

    /// For one who lists rows to word a finding, and has no use for those of a whole network.
    pub fn listing_briefly(self) -> Self {
        Self { max_listed_entries: MAX_ENTRIES_IN_BRIEF, ..self }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { work: self.work, assumptions: self.assumptions }
    }

    /// A result that met a circle depends on the path to it, and must not be used again.
    pub(super) fn is_reusable(&self, since: Mark) -> bool {
        self.assumptions == since.assumptions && !self.is_giving_up
    }

    pub(super) fn is_worth_remembering(&mut self, since: Mark) -> bool {
        let is_worth = self.work - since.work >= WORTH_REMEMBERING && self.is_reusable(since);
        if is_worth {
            self.work = since.work + 1;
        }
        is_worth
    }

    /// Runs `body` inside an entry, unless this way has made that entry already.
    pub(super) fn inside<T>(
        &mut self,
        entry: Entry,
        body: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        if self.is_giving_up || !self.entered.insert(entry) {
            return None;
        }
        let result = with_room_on_stack(|| body(self));
        self.entered.remove(&entry);
        Some(result)
    }

    /// Notes that a way has come back to an entry, where every way is followed.
    pub(super) fn count_circle(&mut self) {
        self.assumptions += 1;
        self.spent.circles += 1;
        if !self.is_giving_up && self.spent.circles > self.max_circles {
            self.give_up_at(Limit::Circles(self.max_circles));
        }
    }

    /// Notes that a walk which carries values enters a template that references itself.
    pub(super) fn count_entry(&mut self) {
        // Were its rows remembered, the count would depend on the instances that came before.
        self.assumptions += 1;
        self.spent.entries += 1;
        if !self.is_giving_up && self.spent.entries > self.max_entries {
            self.give_up_at(Limit::Entries(self.max_entries));
        }
    }

    /// Runs one walk or one template alone; `None` if it was given up.
    #[inline]
    pub(super) fn within_limits<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.spent, self.listed_entries) = (Spent::default(), 0);
        (self.max_circles, self.max_entries) = (CIRCLES.each, ENTRIES.each);
        let result = body(self);
        if std::mem::take(&mut self.is_giving_up) { None } else { Some(result) }
    }

    /// As `within_limits`, for what is decided for every instance of the subject's entity.
    #[inline]
    pub(super) fn within_share<T>(
        &mut self,
        subject: Instance,
        body: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.within_limits(|this| {
            if this.plan.has_recursion {
                this.take_share(subject);
            }
            let result = body(this);
            if let Some(spent) = &mut this.spent_on_owners
                && !this.pins.is_empty()
            {
                *spent = this.spent;
            }
            result
        })
    }

    /// For constraints that are tried outside any walk, and would add to what the last one spent.
    pub(super) fn renew_allowances(&mut self, subject: Instance) {
        self.spent = Spent::default();
        if self.plan.has_recursion {
            self.limit_to_share(subject);
        }
    }

    fn limit_to_share(&mut self, subject: Instance) {
        self.max_circles = CIRCLES.of(self.shared, subject);
        self.max_entries = ENTRIES.of(self.shared, subject);
    }

    fn take_share(&mut self, subject: Instance) {
        self.limit_to_share(subject);
        // Without pins, this is the rule of a nested concept, which has a subject of its own.
        if let Some(spent) = self.spent_on_owners.filter(|_| !self.pins.is_empty()) {
            self.spent = spent;
        }
    }

    pub(super) fn give_up_at(&mut self, limit: Limit) {
        if !self.is_starting_again {
            self.is_giving_up = true;
            self.obstacles.limit.get_or_insert(limit);
        }
    }

    /// Leaves the present method, up to the caller that asks `must_start_again`.
    pub(super) fn start_again(&mut self) {
        self.is_starting_again |= !self.is_giving_up;
        self.is_giving_up = true;
    }

    pub(super) fn is_starting_again(&self) -> bool {
        self.is_starting_again
    }

    pub(super) fn must_start_again(&mut self) -> bool {
        let must = std::mem::take(&mut self.is_starting_again);
        self.is_giving_up &= !must;
        must
    }
}
