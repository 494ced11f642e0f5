//! Turns byte offsets into line numbers. A line ends in LF, CR LF, or CR alone.

const BLOCK: usize = 2048;

/// The number of line ends before each block of a text.
#[derive(Default)]
pub(super) struct Lines(Vec<u64>);

impl Lines {
    pub(super) fn of(text: &[u8]) -> Self {
        Self::from_counts(Self::count(text, 0, text.len()))
    }

    /// The line ends in each block that ends after `from`, and at or before `to`.
    pub(super) fn count(text: &[u8], from: usize, to: usize) -> Vec<u16> {
        let in_block = |block: usize| line_ends(text, block * BLOCK, (block + 1) * BLOCK) as u16;
        (from / BLOCK..to / BLOCK).map(in_block).collect()
    }

    /// Joins the [`count`](Self::count) of each stretch of a text.
    pub(super) fn from_counts(counts: impl IntoIterator<Item = u16>) -> Self {
        let totals = counts.into_iter().scan(0, |total, count| {
            *total += u64::from(count);
            Some(*total)
        });
        Self(std::iter::once(0).chain(totals).collect())
    }

    pub(super) fn line_at(&self, text: &[u8], offset: usize) -> u64 {
        let offset = offset.min(text.len());
        1 + self.0[offset / BLOCK] + line_ends(text, offset / BLOCK * BLOCK, offset)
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
