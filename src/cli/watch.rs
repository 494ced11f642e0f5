//! Waits for files to change, by polling, which works on every file system.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(150);

/// The time and size of each file; `None` for one that is not there.
#[derive(PartialEq, Eq)]
pub(super) struct State(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl State {
    pub fn of(files: Vec<PathBuf>) -> Self {
        let stamp = |path: &PathBuf| {
            path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok()
        };
        Self(files.into_iter().map(|path| (path.clone(), stamp(&path))).collect())
    }

    /// Returns once the files differ and have come to rest, since an editor saves in several steps.
    pub fn next(&self, files: impl Fn() -> Vec<PathBuf>) -> Self {
        let mut last = None;
        loop {
            std::thread::sleep(INTERVAL);
            let now = Self::of(files());
            if now != *self && last.as_ref() == Some(&now) {
                return now;
            }
            last = Some(now);
        }
    }
}
