//! Works on several files at once, within a bound on memory.

use std::sync::{Mutex, PoisonError};

use rayon::Scope;

use crate::model::source::Source;

/// About how many bytes it takes to check a model.
pub(super) fn memory_of(model: &Source) -> u64 {
    /// The text, its index, and the inverse indexes.
    const OF_STEP: u64 = 2;
    /// ifcXML is also held as a tree and as STEP text.
    const OF_XML: u64 = 4;
    model.size.saturating_mul(if model.is_xml { OF_XML } else { OF_STEP })
}

/// Does job `i`, which weighs `weights[i]`, for each `i`. Results are in that order.
///
/// The jobs that run together weigh at most `bound`; a heavier one runs alone. No thread waits for
/// room, since the jobs need the same pool: the job that ends starts those that then fit.
pub(super) fn within_bound<T: Send>(
    weights: &[u64],
    bound: u64,
    job: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    // Light jobs last, so that they fill the threads evenly at the end.
    let mut waiting: Vec<usize> = (0..weights.len()).collect();
    waiting.sort_by_key(|&index| weights[index]);
    let state = Mutex::new(State { waiting, running: 0, load: 0, results: Vec::new() });
    let queue = Queue { weights, bound, most: rayon::current_num_threads(), job: &job, state };
    rayon::scope(|scope| queue.start_jobs(scope, None));
    let mut results = queue.state.into_inner().unwrap_or_else(PoisonError::into_inner).results;
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}

struct Queue<'q, T> {
    weights: &'q [u64],
    bound: u64,
    most: usize,
    job: &'q (dyn Fn(usize) -> T + Sync),
    state: Mutex<State<T>>,
}

struct State<T> {
    waiting: Vec<usize>,
    running: usize,
    load: u128,
    results: Vec<(usize, T)>,
}

impl<T: Send> Queue<'_, T> {
    fn start_jobs<'s>(&'s self, scope: &Scope<'s>, ended: Option<(usize, T)>) {
        let weight = |index: usize| u128::from(self.weights[index]);
        let mut state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((index, result)) = ended {
            state.running -= 1;
            state.load -= weight(index);
            state.results.push((index, result));
        }
        while let Some(&next) = state.waiting.last()
            && state.running < self.most
            && (state.running == 0 || state.load + weight(next) <= self.bound.into())
        {
            state.waiting.pop();
            state.running += 1;
            state.load += weight(next);
            scope.spawn(move |scope| self.start_jobs(scope, Some((next, (self.job)(next)))));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use rayon::prelude::*;

    use super::*;

    #[test]
    fn jobs_that_use_the_pool_stay_within_the_bound() {
        let weights: Vec<u64> = (0..200).map(|index| index * 37 % 130).collect();
        for threads in [1, 2, 8] {
            let load = AtomicU64::new(0);
            let job = |index: usize| {
                let others = load.fetch_add(weights[index], SeqCst);
                assert!(others == 0 || others + weights[index] <= 100);
                let sum: usize = (0..2_000).into_par_iter().map(|_| index).sum();
                load.fetch_sub(weights[index], SeqCst);
                sum / 2_000
            };
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let results = pool.install(|| within_bound(&weights, 100, job));
            assert_eq!(results, Vec::from_iter(0..200));
        }
    }

    #[test]
    fn an_archive_weighs_what_it_unpacks_to() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut archive = zip::ZipWriter::new(file.as_file());
        archive.start_file("a.ifc", zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&[b' '; 100_000]).unwrap();
        archive.finish().unwrap();
        let packed = file.as_file().metadata().unwrap().len();
        assert!(packed < 1_000);
        let suite = crate::ModelFiles::find([file.path()]).unwrap();
        assert_eq!(memory_of(&suite.models[0]), 2 * (100_000 + packed));
    }
}
