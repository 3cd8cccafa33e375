//! A progress bar for long runs.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Short runs finish before the bar would help.
const DELAY: Duration = Duration::from_millis(500);

/// A bar on standard error. It shows only on a terminal, and clears itself when dropped.
pub struct Progress {
    bar: ProgressBar,
    appears_at: Option<Instant>,
}

impl Progress {
    /// Counts up to `total` of `unit`, such as "values".
    pub fn new(total: u64, unit: &'static str) -> Self {
        let template = "{wide_bar} {percent:>3}%  {human_pos} {prefix}, {eta} left  {msg}";
        let style = ProgressStyle::with_template(template).expect("the template is well formed");
        let bar = ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden());
        Self {
            bar: bar.with_style(style).with_prefix(unit),
            appears_at: Some(Instant::now() + DELAY),
        }
    }

    pub fn set(&mut self, done: u64) {
        if self.appears_at.take_if(|moment| *moment <= Instant::now()).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.set_position(done);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
