//! Results go to standard output; progress, notes and errors to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, Result};

use crate::text::printable;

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

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write to {}", path.display())
}
