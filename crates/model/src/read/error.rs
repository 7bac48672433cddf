//! What can go wrong in reading, and what is only worth a warning.

use std::fmt;

/// The kind of a [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The input could not be opened, read or unpacked.
    Io,
    /// The input is plainly something else, such as notes or a picture.
    NotAModel,
    /// The input is meant as a model, but is faulty or ambiguous.
    Malformed,
    /// The input is more than a linear program, or in a format that is not read.
    Unsupported,
    /// The input passes a limit of [`ReadOptions`](super::ReadOptions).
    TooLarge,
    /// Reading it could take more than [`max_memory`](super::ReadOptions::max_memory).
    OutOfMemory,
}

/// Why a model could not be read. It displays as `plan.mps: line 7: cause`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    pub kind: ReadErrorKind,
    /// The path, or the name given to a stream.
    pub file: String,
    /// Counted from 1. `None` if no one line is at fault.
    pub line: Option<usize>,
    pub cause: String,
}

impl ReadError {
    pub(super) fn new(kind: ReadErrorKind, cause: impl Into<String>) -> Self {
        ReadError { kind, file: String::new(), line: None, cause: cause.into() }
    }

    pub(super) fn at(self, line: usize) -> Self {
        let is_at_fault = self.kind != ReadErrorKind::OutOfMemory;
        ReadError { line: self.line.or(is_at_fault.then_some(line)), ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}: line {line}: {}", self.file, self.cause),
            None => write!(formatter, "{}: {}", self.file, self.cause),
        }
    }
}

impl std::error::Error for ReadError {}

pub(super) type Result<T> = std::result::Result<T, ReadError>;

pub(super) fn malformed(cause: impl Into<String>) -> ReadError {
    ReadError::new(ReadErrorKind::Malformed, cause)
}

pub(super) fn unsupported(cause: impl Into<String>) -> ReadError {
    ReadError::new(ReadErrorKind::Unsupported, cause)
}

/// Text from a file, made short and harmless enough for a message.
pub(super) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LONGEST: usize = 60;
        let mut characters = self.0.chars();
        formatter.write_str("`")?;
        for character in characters.by_ref().take(LONGEST) {
            if character.is_control() {
                write!(formatter, "{}", character.escape_default())?;
            } else {
                write!(formatter, "{character}")?;
            }
        }
        formatter.write_str(if characters.next().is_some() { "…`" } else { "`" })
    }
}

/// Keeps the first warning on each topic and counts the others, so that no file can flood a user.
#[derive(Default)]
pub(super) struct Warnings {
    topics: Vec<Topic>,
}

struct Topic {
    text: &'static str,
    line: usize,
    subject: String,
    others: usize,
}

impl Warnings {
    /// Notes that `text` holds for `subject`, a name or other text of the file.
    pub fn note(&mut self, line: usize, text: &'static str, subject: &str) {
        match self.topics.iter_mut().find(|topic| topic.text == text) {
            Some(topic) => topic.others += 1,
            None => {
                let subject = Quoted(subject).to_string();
                self.topics.push(Topic { text, line, subject, others: 0 });
            }
        }
    }

    pub fn into_messages(mut self) -> Vec<String> {
        self.topics.sort_by_key(|topic| topic.line);
        let message = |Topic { text, line, subject, others }| match others {
            0 => format!("line {line}: {text}: {subject}"),
            _ => format!("line {line}: {text}: {subject} and {others} more"),
        };
        self.topics.into_iter().map(message).collect()
    }
}

pub(super) const LP_SOLVE: &str =
    "lp_solve's LP format is not read; have lp_solve write MPS with `-wfmps FILE`";

pub(super) fn several_objectives() -> ReadError {
    unsupported("the model has several objectives, and an LP has only one")
}

pub(super) const RELAXED: &str = "integrality is dropped, so the answer is the LP relaxation's";
