//! A journal's bytes: a header and then records, each a line of JSON.

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::header::{FORMAT, Header};
use crate::{Environment, Rerun, Run};

/// How a journal of any format starts.
const MARK: &[u8] = br#"{"journal":"#;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Record {
    Run(Box<Run>),
    /// The runs that follow were made in this environment.
    Resumed(Box<Environment>),
    /// Every solve is done, and the report is written.
    Finished {
        #[serde(default)]
        alone: Vec<Rerun>,
    },
}

#[derive(Debug)]
pub struct Contents {
    pub header: Header,
    pub runs: Vec<Run>,
    /// The environments, after the header's, in which runs were made.
    pub resumptions: Vec<Environment>,
    pub is_finished: bool,
    /// The bytes up to the end of the last whole record.
    pub length: usize,
}

pub fn line(value: &impl Serialize) -> Result<String> {
    Ok(serde_json::to_string(value)? + "\n")
}

/// Drops a torn last record. If that is the header, there are no contents.
pub fn parse(bytes: &[u8]) -> Result<Option<Contents>> {
    ensure!(
        bytes.starts_with(MARK) || MARK.starts_with(bytes),
        "it is not a journal of lpbench; move it, or give another --out"
    );
    let mut lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|l| l.ends_with(b"\n"));
    let Some(first) = lines.next() else { return Ok(None) };
    let mut contents = Contents {
        header: parse_header(first)?,
        runs: Vec::new(),
        resumptions: Vec::new(),
        is_finished: false,
        length: first.len(),
    };
    for (line, number) in lines.zip(2_usize..) {
        match serde_json::from_slice(line) {
            Ok(Record::Run(run)) => contents.runs.push(*run),
            Ok(Record::Resumed(environment)) => contents.resumptions.push(*environment),
            Ok(Record::Finished { alone }) => {
                contents.header.environment.alone = alone;
                contents.is_finished = true;
            }
            // A power cut can keep the end of a record and lose its start.
            Err(_) if contents.length + line.len() == bytes.len() => break,
            Err(_) => anyhow::bail!("line {number} is damaged; delete it to have its solve redone"),
        }
        contents.length += line.len();
    }
    Ok(Some(contents))
}

fn parse_header(line: &[u8]) -> Result<Header> {
    // The number is read on its own, since the rest of a newer header may not parse.
    #[derive(Deserialize)]
    struct Version {
        journal: u64,
    }
    let Version { journal } = serde_json::from_slice(line).context("its header is damaged")?;
    ensure!(
        journal <= u64::from(FORMAT),
        "it has format {journal}, and this lpbench reads formats up to {FORMAT}: use a newer lpbench"
    );
    serde_json::from_slice(line).context("its header is damaged")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Never edit the sample: a new format gets one of its own.
    const SAMPLE: &[u8] = include_bytes!("format-1.jsonl");

    #[test]
    fn format_1_is_understood() {
        let contents = parse(SAMPLE).unwrap().unwrap();
        assert_eq!(contents.header.settings.solvers, ["simplex", "ipm"]);
        let runs: Vec<_> = contents.runs.iter().map(|run| (&*run.solver, run.work)).collect();
        assert_eq!(runs, [("simplex", 120), ("ipm", 900)]);
        assert_eq!(contents.resumptions[0].jobs, 2);
        assert!(contents.is_finished && contents.length == SAMPLE.len());
    }

    #[test]
    fn a_cut_at_any_byte_keeps_the_whole_records_before_it() {
        for cut in 0..SAMPLE.len() {
            let kept = &SAMPLE[..cut];
            let whole = kept.iter().rposition(|&byte| byte == b'\n').map(|end| end + 1);
            let contents = parse(kept).unwrap();
            assert_eq!(contents.as_ref().map(|contents| contents.length), whole);
            assert!(!contents.is_some_and(|contents| contents.is_finished));
        }
    }

    #[test]
    fn only_the_last_record_may_be_damaged() {
        let torn = [SAMPLE, b"\0\0\0}}\n"].concat();
        assert_eq!(parse(&torn).unwrap().unwrap().length, SAMPLE.len());
        let error = parse(&[&torn[..], b"{\"finished\":{}}\n"].concat()).unwrap_err();
        assert!(error.to_string().contains("line 6 is damaged"), "{error}");
    }
}
