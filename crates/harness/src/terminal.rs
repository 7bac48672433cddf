//! Results go to standard output; progress, notes and errors to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Context, Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};

/// The most characters of a name that a message shows.
const LONGEST_NAME: usize = 80;

/// Prints a result. A reader that has stopped listening is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome.context("cannot write to standard output"),
    }
}

/// Writes `kind: message` to standard error.
pub fn tell(kind: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{kind}: {}", printable(&message.to_string()));
}

/// The text without the control characters by which a file or a solver could steer a terminal.
pub fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    text.replace(|c: char| c.is_control() && c != '\n' || reorders(c), " ")
}

/// A user's text in backticks, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let escaped =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(LONGEST_NAME).map(escaped).collect();
    let rest = if text.chars().nth(LONGEST_NAME).is_some() { "…" } else { "" };
    format!("`{shown}{rest}`")
}

/// A line for each fact that there is, after its label.
pub fn facts<'a>(facts: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let line = |(label, fact): (_, Option<String>)| Some(format!("{label:<11} {}\n", fact?));
    printable(&facts.into_iter().filter_map(line).collect::<String>())
}

/// An error and its causes, without those that an outer message already quotes.
pub fn causes(error: &anyhow::Error) -> String {
    let mut text = error.to_string();
    for cause in error.chain().skip(1).map(ToString::to_string) {
        if !text.contains(&cause) {
            text = format!("{text}: {cause}");
        }
    }
    text
}

/// A bar that shows only on a terminal, and vanishes when it is dropped.
pub fn progress_bar(activity: &'static str, length: usize) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{prefix} [{bar:30}] {pos}/{len} {elapsed} {wide_msg}")
            .expect("the template is valid")
            .progress_chars("=> ");
    ProgressBar::new(length as u64).with_style(style).with_prefix(activity)
}

/// The error for a mistyped name, with the nearest of the `known` ones.
pub fn unknown<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> anyhow::Error {
    let known: Vec<&str> = known.into_iter().collect();
    let folded = |text: &str| text.chars().take(LONGEST_NAME).collect::<String>().to_lowercase();
    let typed = folded(name);
    let likenesses =
        known.iter().map(|other| (strsim::jaro_winkler(&typed, &folded(other)), other));
    let hint = match likenesses.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((likeness, nearest)) if likeness > 0.75 => {
            format!("; did you mean {}?", quoted(nearest))
        }
        Some(_) if known.len() <= 25 => format!("; choose from {}", known.join(", ")),
        _ => String::new(),
    };
    anyhow!("unknown {kind} {}{hint}", quoted(name))
}
