//! Finds a declaration by its name in any case, without allocating.

use smallvec::SmallVec;

use super::Named;

/// An open-addressed table. Reading a model looks up a name for each record and typed value.
pub(super) struct Names {
    /// One more than an index into `entries`, or 0 for a free slot.
    slots: Vec<u16>,
    entries: Vec<Entry>,
}

struct Entry {
    key: Key,
    spelling: Box<[u8]>,
    named: Named,
}

/// A name's length, and its first and last sixteen bytes: all of most names.
struct Key([u64; 5]);

impl Key {
    const COMPLETE_UP_TO: usize = 32;

    #[inline(always)]
    fn of(name: &[u8]) -> Self {
        let length = name.len() as u64;
        let Some(last) = name.len().checked_sub(8) else {
            return Self([
                name.iter().fold(0, |word, &b| word << 8 | u64::from(b)),
                0,
                0,
                0,
                length,
            ]);
        };
        let word =
            |at: usize| name[at..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
        Self([word(0), word(last.min(8)), word(last.saturating_sub(8)), word(last), length])
    }

    #[inline(always)]
    fn hash(&self) -> usize {
        let [first, second, _, last, length] = self.0;
        let mixed = first ^ second.rotate_left(19) ^ last.rotate_left(41) ^ length;
        ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 44) as usize
    }

    #[inline(always)]
    fn equals(&self, other: &Self) -> bool {
        // Word by word: a vector load would stall on the separate stores that built the key.
        let ([a, b, c, d, e], other) = (self.0, other.0);
        a == other[0] && b == other[1] && c == other[2] && d == other[3] && e == other[4]
    }
}

impl Names {
    pub(super) fn with_capacity(count: usize) -> Self {
        Self { slots: vec![0; (count * 8).next_power_of_two()], entries: Vec::with_capacity(count) }
    }

    /// Returns false if the name is taken.
    pub(super) fn insert(&mut self, name: &str, named: Named) -> bool {
        self.insert_as_spelt(&name.as_bytes().to_ascii_uppercase(), named)
    }

    /// For a table that is only asked with [`get_as_spelt`](Self::get_as_spelt).
    pub(super) fn insert_as_spelt(&mut self, name: &[u8], named: Named) -> bool {
        let Err(free) = self.probe(name) else { return false };
        self.entries.push(Entry { key: Key::of(name), spelling: name.into(), named });
        self.slots[free] = self.entries.len() as u16;
        true
    }

    pub(super) fn get(&self, name: &[u8]) -> Option<Named> {
        self.get_as_spelt(name).or_else(|| {
            let mut upper_case = SmallVec::<[u8; 64]>::from_slice(name);
            upper_case.make_ascii_uppercase();
            self.get_as_spelt(&upper_case)
        })
    }

    #[inline(always)]
    pub(super) fn get_as_spelt(&self, name: &[u8]) -> Option<Named> {
        self.probe(name).ok()
    }

    /// What has the name, or the free slot where it belongs.
    #[inline(always)]
    fn probe(&self, name: &[u8]) -> Result<Named, usize> {
        let (key, mask) = (Key::of(name), self.slots.len() - 1);
        let mut slot = key.hash() & mask;
        while let Some(entry) = self.entries.get(usize::from(self.slots[slot]).wrapping_sub(1)) {
            if entry.key.equals(&key)
                && (name.len() <= Key::COMPLETE_UP_TO || *entry.spelling == *name)
            {
                return Ok(entry.named);
            }
            slot = (slot + 1) & mask;
        }
        Err(slot)
    }
}
