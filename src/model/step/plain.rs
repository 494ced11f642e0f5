//! Finds the records that are written by the book, in batches.
//!
//! Nearly all records are. Anything else, such as a comment or a very long string, ends the batch
//! and is left to `careful`.

use super::grammar::{Checked, Classes, GROUP};
use super::window::Window;
use super::{digits, string};

/// How many groups of windows make a batch.
const GROUPS: usize = 8;

/// Room for all that a batch can hold: a window has at most 32 records or references.
const ROOM: usize = (GROUPS * GROUP + 1) * 32;

/// What a run of windows holds. Offsets count from `base`.
pub(super) struct Batch {
    base: usize,
    /// The semicolon of each record, and how many commas between attributes come before it.
    ends: [(u32, u32); ROOM],
    end_count: usize,
    /// The `#` of each reference.
    hashes: [u32; ROOM],
    hash_count: usize,
    classes: Classes,
    checked: Checked,
}

/// How far reading has come.
#[derive(Clone, Copy)]
pub(super) struct Position {
    at: usize,
    depth: u64,
    commas: u32,
}

impl Position {
    pub(super) fn before_record(at: usize) -> Self {
        Self { at, depth: 0, commas: 0 }
    }
}

impl Batch {
    pub(super) fn new() -> Self {
        let (classes, checked) = Default::default();
        Self {
            base: 0,
            ends: [(0, 0); ROOM],
            end_count: 0,
            hashes: [0; ROOM],
            hash_count: 0,
            classes,
            checked,
        }
    }

    /// Reads on from `position`. Gives the next position, unless it met something that is not plain.
    #[inline(always)]
    pub(super) fn fill<W: Window>(
        &mut self,
        support: W::Support,
        text: &[u8],
        mut position: Position,
    ) -> Option<Position> {
        (self.base, self.end_count, self.hash_count) = (position.at, 0, 0);
        for _ in 0..GROUPS {
            let (mut starts, mut count) = ([0; GROUP], 0);
            while count < GROUP
                && let Some(bytes) = text[position.at..].first_chunk()
                && let Some(length) =
                    self.classes.set(count, W::load(support, bytes), &mut position.depth)
            {
                starts[count] = position.at;
                position.at += length;
                count += 1;
            }
            self.classes.check(&mut self.checked);
            for (w, &start) in starts[..count].iter().enumerate() {
                self.take(w, text, start, &mut position.commas)?;
            }
            if count < GROUP {
                return None;
            }
        }
        Some(position)
    }

    /// Notes the records and references of window `w`. `None` if it is not plain to its end.
    #[inline(always)]
    fn take(&mut self, w: usize, text: &[u8], start: usize, counted: &mut u32) -> Option<()> {
        let (span, string) = (self.classes.span[w], self.classes.string[w]);
        let (mut wrong, commas) = (self.checked.wrong[w], self.checked.commas[w]);
        let escapes = self.classes.backslash[w] & string & span;
        if escapes != 0 {
            wrong |= doubtful_escape(&text[start..], string, escapes);
        }
        let sound = span & wrong.wrapping_sub(1) & !wrong;
        let offset = (start - self.base) as u32;
        let end = |bits: u64| {
            let earlier = commas & bits.wrapping_sub(1) & !bits;
            (offset + bits.trailing_zeros(), counted.wrapping_add(earlier.count_ones()))
        };
        append::<2, _>(
            &mut self.ends,
            &mut self.end_count,
            self.classes.semicolon[w] & sound & !1,
            end,
        );
        let hash = |bits: u64| offset + bits.trailing_zeros();
        append::<4, _>(
            &mut self.hashes,
            &mut self.hash_count,
            self.checked.references[w] & sound,
            hash,
        );
        *counted = counted.wrapping_add(commas.count_ones());
        (wrong == 0).then_some(())
    }

    /// Each record's semicolon, and the commas between attributes from the first position to it.
    #[inline(always)]
    pub(super) fn ends(&self) -> impl Iterator<Item = (usize, u32)> {
        self.ends[..self.end_count].iter().map(|&(at, commas)| (self.base + at as usize, commas))
    }

    #[inline(always)]
    pub(super) fn add_references(&self, text: &[u8], references: &mut Vec<u64>) {
        let (text, known) = (&text[self.base + 1..], references.len());
        references.resize(known + self.hash_count, 0);
        for (reference, &at) in references[known..].iter_mut().zip(&self.hashes) {
            *reference = digits::leading(&text[at as usize..]).map_or(0, |found| found.0);
        }
    }
}

/// Adds an entry for each set bit, made from the bits that remain. Writing `STEP` at a time, wanted
/// or not, spares branches that the processor could not foresee.
#[inline(always)]
fn append<const STEP: usize, T>(
    entries: &mut [T; ROOM],
    count: &mut usize,
    mut bits: u64,
    entry: impl Fn(u64) -> T,
) {
    let mut next = *count;
    *count += bits.count_ones() as usize;
    loop {
        for slot in &mut entries[next..next + STEP] {
            *slot = entry(bits);
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            return;
        }
        next += STEP;
    }
}

/// The bit of the first string with an escape that needs a careful look, or none.
#[inline(never)]
fn doubtful_escape(bytes: &[u8], strings: u64, mut escapes: u64) -> u64 {
    while escapes != 0 {
        let first = escapes.trailing_zeros() as usize;
        let close = first + (strings >> first).trailing_ones() as usize - 1;
        if !string::has_standard_escapes(&bytes[first..close]) {
            return 1 << first;
        }
        escapes &= u64::MAX << close;
    }
    0
}

/// The number and the entity name of the record that begins at `start`.
#[inline(always)]
pub(super) fn head<W: Window>(
    support: W::Support,
    text: &[u8],
    start: usize,
) -> Option<(u64, &[u8])> {
    let bytes: &[u8; 64] = text.get(start..)?.first_chunk()?;
    let open = W::load(support, bytes).equal(b'(').trailing_zeros() as usize;
    let (number, length) = digits::leading(&bytes[1..])?;
    let name = match bytes.get(1 + length..open).filter(|_| bytes[0] == b'#' && open < 64)? {
        [b'=', b' ', name @ ..] | [b'=', name @ ..] => name,
        [b' ', b'=', b' ', name @ ..] | [b' ', b'=', name @ ..] => name,
        _ => return None,
    };
    Some((number, name.strip_suffix(b" ").unwrap_or(name)))
}
