//! Pairs the items of an earlier list with those of the current one, by ever looser keys.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

pub(crate) struct Pairing<'l, T> {
    earlier: &'l [T],
    current: &'l [T],
    /// For each current item, the index of its earlier one; and the reverse.
    pub earlier_of: Vec<Option<usize>>,
    pub current_of: Vec<Option<usize>>,
}

impl<'l, T> Pairing<'l, T> {
    pub fn new(earlier: &'l [T], current: &'l [T]) -> Self {
        Self {
            earlier,
            current,
            earlier_of: vec![None; current.len()],
            current_of: vec![None; earlier.len()],
        }
    }

    /// Pairs the items that are left and have equal keys, first with first.
    pub fn in_order<K: Hash + Eq>(&mut self, key: impl Fn(&'l T) -> K) {
        let mut waiting = unpaired(self.earlier, &self.current_of, &key);
        for (index, item) in self.current.iter().enumerate() {
            if self.earlier_of[index].is_none()
                && let Some(earlier) = waiting.get_mut(&key(item)).and_then(VecDeque::pop_front)
            {
                self.join(earlier, index);
            }
        }
    }

    /// Pairs the items that are left where just one on each side has the key.
    pub fn where_unique<K: Hash + Eq>(&mut self, key: impl Fn(&'l T) -> Option<K>) {
        let earlier = unpaired(self.earlier, &self.current_of, &key);
        for (key, current) in unpaired(self.current, &self.earlier_of, &key) {
            let only = earlier
                .get(&key)
                .filter(|all| key.is_some() && all.len() == 1 && current.len() == 1);
            if let Some(earlier) = only {
                self.join(earlier[0], current[0]);
            }
        }
    }

    /// Does nothing if either is paired already.
    pub fn join(&mut self, earlier: usize, current: usize) {
        if self.current_of[earlier].is_none() && self.earlier_of[current].is_none() {
            self.current_of[earlier] = Some(current);
            self.earlier_of[current] = Some(earlier);
        }
    }
}

fn unpaired<'l, T, K: Hash + Eq>(
    items: &'l [T],
    partners: &[Option<usize>],
    key: impl Fn(&'l T) -> K,
) -> FxHashMap<K, VecDeque<usize>> {
    let mut by_key: FxHashMap<K, VecDeque<usize>> = FxHashMap::default();
    for (index, item) in items.iter().enumerate().filter(|(index, _)| partners[*index].is_none()) {
        by_key.entry(key(item)).or_default().push_back(index);
    }
    by_key
}
