//! What one thread remembers of a model, within a bound.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::hash::Hash;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::ids::constraint::Constraint;
use crate::ifc::links::{Dangling, Read};

/// The members of all entries together, beyond which they are forgotten.
const MOST_MEMBERS: usize = 1 << 15;

/// So many entries as large as the largest fit besides, or it would be read anew for each instance.
const LARGEST_ENTRIES: usize = 8;

pub(crate) struct Memo<K, V> {
    entries: RefCell<FxHashMap<K, Rc<V>>>,
    members: Cell<usize>,
    largest: Cell<usize>,
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self { entries: RefCell::default(), members: Cell::new(0), largest: Cell::new(0) }
    }
}

impl<K: Hash + Eq, V> Memo<K, V> {
    pub fn is_empty(&self) -> bool {
        self.members.get() == 0
    }

    pub fn get(&self, key: &K) -> Option<Rc<V>> {
        self.entries.borrow().get(key).cloned()
    }

    pub fn insert(&self, key: K, members: usize, value: V) -> Rc<V> {
        let mut entries = self.entries.borrow_mut();
        self.largest.set(self.largest.get().max(members));
        if self.members.get() > MOST_MEMBERS + LARGEST_ENTRIES * self.largest.get() {
            entries.clear();
            self.members.set(0);
        }
        self.members.set(self.members.get() + members + 1);
        let value = Rc::new(value);
        entries.insert(key, value.clone());
        value
    }
}

/// The sets of an object, or the properties of a set, sorted by name.
pub(crate) struct ByName<'m, T> {
    pub all: Vec<(Cow<'m, str>, T)>,
    pub dangling: Option<Dangling>,
}

impl<'m, T> ByName<'m, T> {
    pub(super) fn new(Read { found: mut all, dangling }: Read<Vec<(Cow<'m, str>, T)>>) -> Self {
        all.sort_by(|a, b| a.0.cmp(&b.0));
        Self { all, dangling }
    }

    pub fn called(&self, name: &str) -> &[(Cow<'m, str>, T)] {
        let start = self.all.partition_point(|(own, _)| **own < *name);
        let length = self.all[start..].iter().take_while(|(own, _)| own == name).count();
        &self.all[start..start + length]
    }

    /// Those that must be tried to find all that a constraint accepts.
    pub(super) fn worth_trying(&self, name: &Constraint) -> &[(Cow<'m, str>, T)] {
        name.only_text().map_or(&self.all, |only| self.called(only))
    }
}
