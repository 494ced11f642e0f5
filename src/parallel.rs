//! Shares a list among the threads.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

/// Enough chunks to even out the threads' work.
const CHUNKS_PER_THREAD: usize = 32;
const MIN_CHUNK: usize = 16;

/// Is told how many instances are done, of how many.
pub(crate) type Progress<'p> = &'p (dyn Fn(usize, usize) + Sync);

/// Works through `items` on all threads, each with a worker of its own. Results are in order.
pub(crate) fn in_chunks_with<W, I: Sync, T: Send>(
    items: &[I],
    new_worker: impl Fn() -> W + Sync,
    work: impl Fn(&mut W, &[I]) -> T + Sync,
) -> Vec<T> {
    let threads = rayon::current_num_threads();
    let chunks: Vec<_> =
        items.chunks(items.len().div_ceil(threads * CHUNKS_PER_THREAD).max(MIN_CHUNK)).collect();
    let next = AtomicUsize::new(0);
    let run_thread = |_| {
        let mut worker = new_worker();
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken
            .map_while(|index| Some((index, work(&mut worker, chunks.get(index)?))))
            .collect::<Vec<_>>()
    };
    let mut results: Vec<_> =
        (0..threads.min(chunks.len())).into_par_iter().flat_map_iter(run_thread).collect();
    results.sort_unstable_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
