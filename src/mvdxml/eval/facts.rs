//! Rows as sets of facts. Each distinct set is stored once, so a row is two small numbers.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Binding;
use super::sample::Samples;
use crate::mvdxml::plan::{Atom, Effect};

/// One way down a template.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Row {
    pub(super) facts: FactSet,
    /// The values kept with it, as one more than an index into `RowStore::carried`; 0 for none.
    carried: u32,
}

impl Row {
    pub(super) fn has_no_facts(&self) -> bool {
        self.facts.0 == 0
    }

    pub(super) fn without_values(self) -> Self {
        Self { carried: 0, ..self }
    }

    /// While a mesh is read no values are kept, and their place names a node of its graph.
    pub(super) fn standing_for(node: usize) -> Self {
        Self { facts: FactSet(0), carried: node as u32 + 1 }
    }

    pub(super) fn stands_for(self) -> Option<usize> {
        (self.carried as usize).checked_sub(1)
    }
}

/// Alternative rows. None at all means that nothing was bound.
pub(crate) type Rows = SmallVec<[Row; 4]>;

/// 0 is the empty set, and `atom + 1` the set of one atom; larger sets are numbered as they turn up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct FactSet(u32);

enum Carried<'m> {
    One(Binding<'m>),
    Both(u32, u32),
}

pub(super) struct RowStore<'m> {
    /// Each atom at its own index, for lending a set of one as a slice.
    singles: Vec<Atom>,
    sets: Vec<Rc<[Atom]>>,
    set_ids: FxHashMap<Rc<[Atom]>, FactSet>,
    unions: FxHashMap<(FactSet, FactSet), FactSet>,
    carried: Vec<Carried<'m>>,
    /// How many of `carried` remembered rows may refer to.
    kept: usize,
    pub samples: Samples<'m>,
}

impl<'m> RowStore<'m> {
    pub fn new(atom_count: usize) -> Self {
        let (sets, set_ids, unions, carried, samples) = Default::default();
        Self {
            singles: (0..atom_count as Atom).collect(),
            sets,
            set_ids,
            unions,
            carried,
            kept: 0,
            samples,
        }
    }

    pub fn atoms(&self, row: Row) -> &[Atom] {
        match (row.facts.0 as usize).checked_sub(1) {
            None => &[],
            Some(index) if index < self.singles.len() => &self.singles[index..=index],
            Some(index) => &self.sets[index - self.singles.len()],
        }
    }

    pub fn has(&self, row: Row, atom: Atom) -> bool {
        self.atoms(row).binary_search(&atom).is_ok()
    }

    #[inline]
    pub fn with_atom(&mut self, row: Row, atom: Atom) -> Row {
        self.join(row, Row { facts: FactSet(atom + 1), carried: 0 })
    }

    pub fn with_binding(&mut self, row: Row, binding: Binding<'m>) -> Row {
        let carried = self.carry(Carried::One(binding));
        self.join(row, Row { facts: FactSet(0), carried })
    }

    #[inline]
    pub fn join(&mut self, a: Row, b: Row) -> Row {
        let either_is_empty = a.facts.0 == 0 || b.facts.0 == 0;
        let facts = if either_is_empty || a.facts == b.facts {
            a.facts.max(b.facts)
        } else {
            self.union(a, b)
        };
        let carried = match (a.carried, b.carried) {
            (0, only) | (only, 0) => only,
            (a, b) => self.carry(Carried::Both(a, b)),
        };
        Row { facts, carried }
    }

    fn union(&mut self, a: Row, b: Row) -> FactSet {
        if let Some(&known) = self.unions.get(&(a.facts, b.facts)) {
            return known;
        }
        let mut atoms = [self.atoms(a), self.atoms(b)].concat();
        atoms.sort_unstable();
        atoms.dedup();
        let atoms: Rc<[Atom]> = atoms.into();
        let id = *self.set_ids.entry(atoms.clone()).or_insert_with(|| {
            self.sets.push(atoms);
            FactSet((self.singles.len() + self.sets.len()) as u32)
        });
        self.unions.insert((a.facts, b.facts), id);
        id
    }

    fn carry(&mut self, carried: Carried<'m>) -> u32 {
        self.carried.push(carried);
        self.carried.len() as u32
    }

    /// The values kept with a row, in template order.
    pub fn bindings(&self, row: Row) -> SmallVec<[Binding<'m>; 4]> {
        let mut bindings = SmallVec::new();
        let mut pending: SmallVec<[u32; 8]> = smallvec::smallvec![row.carried];
        while let Some(id) = pending.pop() {
            match self.carried.get((id as usize).wrapping_sub(1)) {
                Some(Carried::One(binding)) => bindings.push(*binding),
                Some(&Carried::Both(first, second)) => pending.extend([second, first]),
                None => {}
            }
        }
        bindings
    }

    /// Keeps the values of `rows` beyond the next `forget_bindings`.
    pub fn keep_bindings(&mut self, rows: &[Row]) {
        self.kept = rows.iter().map(|row| row.carried as usize).fold(self.kept, usize::max);
    }

    /// How many values and pairs of them the present walk has kept.
    pub fn bindings_in_use(&self) -> usize {
        self.carried.len().saturating_sub(self.kept)
    }

    pub fn forget_bindings(&mut self) {
        self.carried.truncate(self.kept);
    }

    /// Drops each row that another is at least as good as for every rule. This is what keeps a
    /// conjunction over many sibling branches from multiplying.
    pub fn drop_dominated(&self, rows: &mut Rows, effects: &[Effect]) {
        let lacking = |from: Row, other: Row| {
            self.atoms(from).iter().filter(move |&&atom| !self.has(other, atom))
        };
        let dominates = |better: Row, worse: Row| {
            better != worse
                && better.carried == worse.carried
                && lacking(better, worse).all(|&atom| !effects[atom as usize].harms)
                && lacking(worse, better).all(|&atom| !effects[atom as usize].helps)
        };
        let all = rows.clone();
        rows.retain(|row| !all.iter().any(|&other| dominates(other, *row)));
    }
}

#[inline]
pub(super) fn remove_repeats(rows: &mut Rows) {
    if rows.len() > 1 {
        rows.sort_unstable();
        rows.dedup();
    }
}
