//! Finds a declaration by its name in any case, without allocating.

use super::Named;

/// An open-addressed table. Reading a model looks up a name for each record and typed value.
pub(super) struct Names {
    slots: Vec<Option<Slot>>,
}

#[derive(Clone)]
struct Slot {
    upper_case: Box<[u8]>,
    named: Named,
}

impl Names {
    pub(super) fn with_capacity(count: usize) -> Self {
        Self { slots: vec![None; (count * 3).next_power_of_two()] }
    }

    /// Returns false if the name is taken.
    pub(super) fn insert(&mut self, name: &str, named: Named) -> bool {
        let index = self.probe(name.as_bytes());
        let upper_case = name.as_bytes().to_ascii_uppercase().into();
        self.slots[index].replace(Slot { upper_case, named }).is_none()
    }

    #[inline]
    pub(super) fn get(&self, name: &[u8]) -> Option<Named> {
        self.slots[self.probe(name)].as_ref().map(|slot| slot.named)
    }

    /// The slot that holds the name, or the free one where it belongs.
    #[inline]
    fn probe(&self, name: &[u8]) -> usize {
        let mask = self.slots.len() - 1;
        let mut index = hash(name) & mask;
        while let Some(Slot { upper_case, .. }) = &self.slots[index] {
            if **upper_case == *name || upper_case.eq_ignore_ascii_case(name) {
                break;
            }
            index = (index + 1) & mask;
        }
        index
    }
}

/// Mixes the length with the first and last eight bytes, their case bits left out.
#[inline]
fn hash(name: &[u8]) -> usize {
    const CASE_BITS: u64 = 0x2020_2020_2020_2020;
    const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
    let (first, last) = match (name.first_chunk(), name.last_chunk()) {
        (Some(first), Some(last)) => (u64::from_le_bytes(*first), u64::from_le_bytes(*last)),
        _ => (name.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0),
    };
    let first = ((first | CASE_BITS) ^ name.len() as u64).wrapping_mul(MIXER);
    ((first.rotate_left(29) ^ (last | CASE_BITS)).wrapping_mul(MIXER) >> 40) as usize
}
