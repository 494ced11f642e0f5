//! A progress bar on standard error, which shows only on a terminal and only if the work is long.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::words::{printable, shortened};

const SHOWN_AFTER: Duration = Duration::from_millis(400);
const REDRAWN_EVERY: Duration = Duration::from_millis(100);

/// Clears itself when dropped.
pub(super) struct Progress {
    bar: ProgressBar,
    /// Dropping the sender stops the thread.
    drawer: Option<(mpsc::Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    pub fn start(message: &str) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} [{bar:24}] {percent}%");
        let bar = ProgressBar::hidden().with_style(
            style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "),
        );
        let mut progress = Self { bar: bar.clone(), drawer: None };
        progress.set_message(message);
        if std::io::stderr().is_terminal() {
            let (stop, stopped) = mpsc::channel();
            let is_working =
                move |wait| stopped.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            let draw = move || {
                if is_working(SHOWN_AFTER) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    while is_working(REDRAWN_EVERY) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            };
            progress.drawer = Some((stop, std::thread::spawn(draw)));
        }
        progress
    }

    pub fn set_message(&self, message: &str) {
        self.bar.set_message(printable(&shortened(message, 40)).into_owned());
    }

    pub fn set(&self, done: usize, total: usize) {
        self.bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.drawer.take() {
            drop(stop);
            let _ = thread.join();
        }
    }
}
