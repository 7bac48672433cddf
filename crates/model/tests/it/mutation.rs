//! Damaged files never cause a panic, and whatever is read can be written and read again.

use fastrand::Rng;
use lpbench_model::{Format, WriteOptions};
use lpbench_testkit::cases;

use crate::{read, try_read};

const WORDS: [&str; 24] = [
    " ", "\n", "\r", "\t", "$", "*", "\\", "-", "+", ":", "<=", "=", "[", "(", ",", ".", "e", "é",
    "1e308", "inf", "RHS", "st", "end", "'MARKER'",
];

fn mutate(rng: &mut Rng, bytes: &mut Vec<u8>) {
    let start = rng.usize(..=bytes.len());
    let end = (start + rng.usize(..12)).min(bytes.len());
    let (range, insert) = match rng.u8(..4) {
        0 => (start..end, Vec::new()),
        1 => (start..start, vec![rng.u8(..)]),
        2 => (start..start, WORDS[rng.usize(..WORDS.len())].into()),
        _ => (
            start..end,
            bytes.iter().skip(rng.usize(..=bytes.len())).take(end - start).copied().collect(),
        ),
    };
    bytes.splice(range, insert);
}

#[test]
fn mutated_cases_are_read_or_refused() {
    let rng = &mut Rng::with_seed(1);
    let (mut accepted, mut refused) = (0, 0);
    for case in cases() {
        let original = std::fs::read(&case.path).unwrap();
        for _ in 0..500 {
            let mut bytes = original.clone();
            (0..rng.u8(1..4)).for_each(|_| mutate(rng, &mut bytes));
            match try_read(&bytes) {
                Ok(model) => {
                    accepted += 1;
                    for format in [Format::Mps, Format::Lp] {
                        let mut file = Vec::new();
                        WriteOptions::default().write(&model, format, &mut file).unwrap();
                        assert!(read(file).lp.columns() >= model.lp.columns());
                    }
                }
                Err(error) => {
                    refused += 1;
                    assert!(!error.cause.contains(char::is_control), "{error:?}");
                }
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} read, {refused} refused");
}

#[test]
fn a_case_cut_anywhere_is_refused() {
    for case in cases() {
        let bytes = std::fs::read(&case.path).unwrap();
        for length in 0..bytes.trim_ascii_end().len() {
            // A cut in the name `endgame` leaves a whole file.
            let cut = &bytes[..length];
            assert!(
                cut.ends_with(b" end") || try_read(cut).is_err(),
                "{} cut to {length}",
                case.name
            );
        }
    }
}
