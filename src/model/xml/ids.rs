//! Gives XML ids instance numbers, and keeps what is needed to name and place an instance.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::tree::Tree;
use crate::model::fault::excerpt;

/// The number in an id such as `i123`, which is how most exporters write `#123`.
fn number_in(id: &str) -> Option<u64> {
    let digits = id.strip_prefix('i').filter(|digits| digits.len() < 16)?;
    digits.starts_with(|c| matches!(c, '1'..='9')).then(|| digits.parse().ok())?
}

pub(super) struct Numbering<'t> {
    /// Above every number that an id spells out.
    first_free: u64,
    next: u64,
    assigned: FxHashMap<&'t str, u64>,
}

impl<'t> Numbering<'t> {
    pub(super) fn new(tree: &Tree) -> Self {
        let ids = tree.elements().map(|element| element.marks()).flat_map(|m| [m.id, m.reference]);
        let first_free = ids.flatten().filter_map(number_in).max().unwrap_or(0) + 1;
        Self { first_free, next: first_free, assigned: FxHashMap::default() }
    }

    /// The same number for the same id, and a new one for none.
    pub(super) fn number(&mut self, id: Option<&'t str>) -> u64 {
        let mut fresh = || {
            self.next += 1;
            self.next - 1
        };
        match id {
            Some(id) => {
                number_in(id).unwrap_or_else(|| *self.assigned.entry(id).or_insert_with(fresh))
            }
            None => fresh(),
        }
    }

    pub(super) fn into_origin(self, lines: Vec<u64>) -> Origin {
        let ids = self.assigned.into_iter().map(|(id, number)| (number, id.into())).collect();
        Origin { first_free: self.first_free, ids, numbers: OnceLock::new(), lines }
    }
}

/// Where the instances of a model stood in its XML file.
pub(in crate::model) struct Origin {
    first_free: u64,
    ids: FxHashMap<u64, Box<str>>,
    numbers: OnceLock<FxHashMap<Box<str>, u64>>,
    /// For each instance.
    pub(in crate::model) lines: Vec<u64>,
}

impl Origin {
    /// `None` for an instance without an id.
    pub(in crate::model) fn id(&self, number: u64) -> Option<String> {
        if number < self.first_free {
            return Some(format!("i{number}"));
        }
        self.ids.get(&number).map(|id| excerpt(id.as_bytes()))
    }

    pub(in crate::model) fn number(&self, id: &str) -> Option<u64> {
        let invert = || self.ids.iter().map(|(&number, id)| (id.clone(), number)).collect();
        match number_in(id) {
            Some(number) => (number < self.first_free).then_some(number),
            None => self.numbers.get_or_init(invert).get(id).copied(),
        }
    }
}
