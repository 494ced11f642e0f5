//! Turns byte offsets into line numbers. A line ends in LF, CR LF, or CR alone.

use std::sync::OnceLock;

use rayon::prelude::*;

const BLOCK: usize = 2048;

/// The number of line ends before each block of a text, counted on first use.
#[derive(Default)]
pub(super) struct Lines(OnceLock<Vec<u64>>);

impl Lines {
    pub(super) fn line_at(&self, text: &[u8], offset: usize) -> u64 {
        let offset = offset.min(text.len());
        let block = offset / BLOCK;
        let before = if block == 0 { 0 } else { self.table(text)[block] };
        1 + before + line_ends(text, block * BLOCK, offset)
    }

    fn table(&self, text: &[u8]) -> &[u64] {
        if let Some(table) = self.0.get() {
            return table;
        }
        // Counted outside the lock: a thread that waits for rayon may be given a job that asks again.
        let mut table: Vec<u64> = (0..text.len() / BLOCK + 1)
            .into_par_iter()
            .with_min_len(256)
            .map(|block| line_ends(text, block.saturating_sub(1) * BLOCK, block * BLOCK))
            .collect();
        for block in 1..table.len() {
            table[block] += table[block - 1];
        }
        self.0.get_or_init(|| table)
    }
}

/// How many lines end in `text[from..to]`.
pub(super) fn line_ends(text: &[u8], from: usize, to: usize) -> u64 {
    let part = &text[from..to];
    let count = |byte| memchr::memchr_iter(byte, part).count() as u64;
    let (feeds, returns) = (count(b'\n'), count(b'\r'));
    if returns == 0 {
        return feeds;
    }
    let following = &text[from + 1..text.len().min(to + 1)];
    // Sums of bytes over short runs, which the compiler turns into vector code.
    let pairs = part.chunks(128).zip(following.chunks(128)).map(|(these, next)| {
        let is_pair = |(&this, &next)| u8::from((this == b'\r') & (next == b'\n'));
        u64::from(these.iter().zip(next).map(is_pair).fold(0, u8::wrapping_add))
    });
    feeds + returns - pairs.sum::<u64>()
}
