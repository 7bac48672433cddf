//! Bars and status lines on standard error. They show only on a terminal, and vanish when dropped.

use std::time::Duration;

pub use indicatif::ProgressBar;
use indicatif::{MultiProgress, ProgressStyle};

use crate::text::{printable, shortened};

/// How often a clock is drawn while nothing else changes: too seldom to disturb a solve.
const TICK: Duration = Duration::from_millis(500);
/// The most characters of a line's label, which leaves room for its figures in 100 columns.
const LABEL_WIDTH: usize = 28;

pub fn bar(activity: &'static str, length: usize) -> ProgressBar {
    ticking(still_bar(activity, length))
}

/// A label and a clock, before any message.
pub fn line(label: &str) -> ProgressBar {
    ticking(still_line(label))
}

/// A bar with lines below it.
pub struct Board {
    pub bar: ProgressBar,
    all: MultiProgress,
}

impl Board {
    pub fn new(activity: &'static str, length: usize) -> Self {
        let all = MultiProgress::new();
        Board { bar: ticking(all.add(still_bar(activity, length))), all }
    }

    /// A [`line()`] for something that began so many `seconds` ago.
    pub fn add_line(&self, label: &str, seconds: f64) -> ProgressBar {
        let elapsed = Duration::try_from_secs_f64(seconds.min(u32::MAX.into())).unwrap_or_default();
        ticking(self.all.add(still_line(label).with_elapsed(elapsed)))
    }
}

fn still_bar(activity: &'static str, length: usize) -> ProgressBar {
    let style = style("{prefix} [{bar:30}] {pos}/{len} {elapsed_precise} {wide_msg}");
    ProgressBar::new(length as u64).with_style(style).with_prefix(activity)
}

fn still_line(label: &str) -> ProgressBar {
    let label = shortened(&printable(label), LABEL_WIDTH);
    ProgressBar::no_length()
        .with_style(style("{prefix} {elapsed_precise} {wide_msg}"))
        .with_prefix(label)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the template is valid").progress_chars("=> ")
}

fn ticking(bar: ProgressBar) -> ProgressBar {
    if !bar.is_hidden() {
        bar.enable_steady_tick(TICK);
    }
    bar
}
