//! Finds an instance by its number, in memory that follows the count of instances.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::Instance;

/// The bitmap covers at most this many numbers for each instance. The rest go in a sorted list.
const SPREAD: u64 = 32;

/// The numbers of a run of consecutive instances.
#[derive(Debug, Default)]
pub(super) struct Run {
    /// `u32::MAX` stands for the next of `wide`.
    narrow: Vec<u32>,
    wide: Vec<u64>,
    /// The least and the greatest.
    range: Option<(u64, u64)>,
    out_of_order: bool,
}

impl Run {
    #[inline(always)]
    pub(super) fn push(&mut self, number: u64) {
        self.narrow.push(u32::try_from(number).unwrap_or(u32::MAX));
        if number >= u32::MAX.into() {
            self.wide.push(number);
        }
    }

    /// To be called after the last [`push`](Self::push).
    pub(super) fn finish(&mut self) {
        self.narrow.shrink_to_fit();
        self.out_of_order = !self.wide.is_empty() || !self.narrow.is_sorted_by(|a, b| a < b);
        self.range = if self.wide.is_empty() {
            let widen =
                |(least, most): (u32, u32), &number: &u32| (least.min(number), most.max(number));
            let (least, greatest) = self.narrow.iter().fold((u32::MAX, 0), widen);
            (least <= greatest).then_some((least.into(), greatest.into()))
        } else {
            self.iter().min().zip(self.iter().max())
        };
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = u64> {
        let mut next_wide = 0;
        self.narrow.iter().map(move |&narrow| {
            if narrow < u32::MAX {
                return narrow.into();
            }
            next_wide += 1;
            self.wide[next_wide - 1]
        })
    }

    /// Keeps those of `references` that this run is not known to hold, with few repeats.
    pub(super) fn unmatched(&self, mut references: Vec<u64>) -> Vec<u64> {
        let (first, words) = window(self.range, self.narrow.len());
        // The last word stays empty, and stands for all numbers outside the window.
        let mut held = vec![0u64; words + 1];
        for offset in self.iter().map(|number| number - first) {
            if let Some(word) = held[..words].get_mut(word_index(offset)) {
                *word |= 1 << (offset % 64);
            }
        }
        // Each slot starts with a number that does not belong in it.
        let mut recent: [u64; 256] = std::array::from_fn(|slot| slot as u64 + 1);
        let mut kept = 0;
        // Without branches, as the processor cannot foresee which references are kept.
        for index in 0..references.len() {
            let number = references[index];
            let offset = number.wrapping_sub(first);
            let is_held = held[word_index(offset).min(words)] >> (offset % 64) & 1 == 1;
            let is_recent = std::mem::replace(&mut recent[number as usize % 256], number) == number;
            references[kept] = number;
            kept += usize::from(!is_held & !is_recent);
        }
        references[..kept].to_vec()
    }
}

#[inline]
fn word_index(offset: u64) -> usize {
    usize::try_from(offset / 64).unwrap_or(usize::MAX)
}

/// The first number and the length in words of a bitmap for `count` numbers in `range`.
fn window(range: Option<(u64, u64)>, count: usize) -> (u64, usize) {
    let (least, greatest) = range.unwrap_or_default();
    // It stops short of wrapping, so that a number below the first never falls inside.
    let words = ((greatest - least).min(count as u64 * SPREAD) / 64 + 1).min(!least / 64);
    (least, words as usize)
}

#[derive(Clone, Copy, Default)]
struct Word {
    present: u64,
    /// How many numbers the words before this one hold.
    rank: u32,
}

#[derive(Default)]
pub(super) struct Numbers {
    first: u64,
    words: Vec<Word>,
    /// The instance for each rank. Empty where the file is in the order of its numbers.
    by_rank: Vec<AtomicU32>,
    /// Numbers beyond the bitmap, sorted.
    outliers: Vec<(u64, Instance)>,
}

impl Numbers {
    /// Also gives the instances that repeat a number. A number stands for its first instance.
    pub(super) fn new(runs: &[Run]) -> (Self, Vec<Instance>) {
        let ranges: Vec<(u64, u64)> = runs.iter().filter_map(|run| run.range).collect();
        let range = ranges.iter().copied().reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        let (first, words) = window(range, runs.iter().map(|run| run.narrow.len()).sum());
        let mut numbers = Self { first, words: vec![Word::default(); words], ..Self::default() };
        let mut repeats = numbers.mark(runs);
        let mut total = 0;
        for word in &mut numbers.words {
            word.rank = total;
            total += word.present.count_ones();
        }
        if runs.iter().any(|run| run.out_of_order) || ranges.windows(2).any(|w| w[0].1 >= w[1].0) {
            numbers.by_rank = numbers.order(runs, total, &repeats);
        }
        numbers.outliers.par_sort_unstable();
        numbers.outliers.dedup_by(|later, earlier| {
            repeats.extend((later.0 == earlier.0).then_some(later.1));
            later.0 == earlier.0
        });
        repeats.sort_unstable();
        (numbers, repeats)
    }

    fn mark(&mut self, runs: &[Run]) -> Vec<Instance> {
        let mut repeats = Vec::new();
        let mut instances = (0..).map(Instance);
        for run in runs {
            for (number, instance) in run.iter().zip(&mut instances) {
                let offset = number - self.first;
                match self.words.get_mut(word_index(offset)) {
                    Some(word) if word.present >> (offset % 64) & 1 == 1 => repeats.push(instance),
                    Some(word) => word.present |= 1 << (offset % 64),
                    None => self.outliers.push((number, instance)),
                }
            }
        }
        repeats
    }

    fn order(&self, runs: &[Run], total: u32, repeats: &[Instance]) -> Vec<AtomicU32> {
        let by_rank: Vec<_> = (0..total).into_par_iter().map(|_| AtomicU32::new(0)).collect();
        let starts = runs
            .iter()
            .scan(0, |next, run| Some(std::mem::replace(next, *next + run.narrow.len() as u32)));
        runs.par_iter().zip(starts.collect::<Vec<u32>>()).for_each(|(run, start)| {
            for (index, number) in (start..).zip(run.iter()) {
                if let Some(rank) = self.rank(number)
                    && repeats.binary_search(&Instance(index)).is_err()
                {
                    by_rank[rank as usize].store(index, Relaxed);
                }
            }
        });
        by_rank
    }

    #[inline]
    fn rank(&self, number: u64) -> Option<u32> {
        let offset = number.wrapping_sub(self.first);
        let word = self.words.get(word_index(offset))?;
        let through = word.present << (63 - offset % 64);
        (through >> 63 == 1).then(|| word.rank + through.count_ones() - 1)
    }

    fn outlier(&self, number: u64) -> Option<Instance> {
        let at = self.outliers.binary_search_by_key(&number, |outlier| outlier.0).ok()?;
        Some(self.outliers[at].1)
    }

    #[inline(always)]
    pub(super) fn get(&self, number: u64) -> Option<Instance> {
        let Some(rank) = self.rank(number) else { return self.outlier(number) };
        Some(Instance(self.by_rank.get(rank as usize).map_or(rank, |index| index.load(Relaxed))))
    }
}
