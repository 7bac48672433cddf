//! Makes names distinct, and safe for the readers of a format.

use foldhash::HashSet;

use crate::read::split_keyword;
use crate::{Format, Model};

/// GLPK takes 255 bytes. This leaves room for a prefix and a number.
const LONGEST: usize = 230;

/// Words that some MPS reader takes for a section or a marker wherever they stand, and the names
/// of our sets.
const MPS_WORDS: [&str; 25] = [
    "NAME",
    "OBJSENSE",
    "MAX",
    "MIN",
    "ROWS",
    "COLUMNS",
    "RHS",
    "RANGES",
    "BOUNDS",
    "ENDATA",
    "QSECTION",
    "QMATRIX",
    "QUADOBJ",
    "QCMATRIX",
    "CSECTION",
    "SOS",
    "SETS",
    "INDICATORS",
    "GENCONS",
    "PWLOBJ",
    "'MARKER'",
    "MARKER",
    "~RHS",
    "~RANGES",
    "~BOUNDS",
];

/// Words that are a keyword, or the start of one, to some LP reader.
const LP_WORDS: [&str; 7] = ["free", "int", "subject", "such", "lazy", "user", "s.t"];

pub(super) fn make_legal(model: &mut Model, format: Format) {
    model.name = model.name.replace(|c: char| c.is_control() || c.is_whitespace(), " ");
    model.name = model.name.trim().chars().take(LONGEST / 4).collect();
    if model.objective_name.is_empty() {
        model.objective_name = "obj".to_owned();
    }
    let rows = model.row_names.iter_mut().chain([&mut model.objective_name]);
    let changed = rename(rows, format) + rename(model.column_names.iter_mut(), format);
    if changed > 0 {
        model.warnings.push(format!("names changed to suit the format, or to differ: {changed}"));
    }
}

/// Returns how many names changed. A name that is fine is never given to another.
fn rename<'a>(names: impl Iterator<Item = &'a mut String>, format: Format) -> usize {
    let mut taken = HashSet::default();
    let mut is_fine = |name: &String| legal(name, format) == *name && taken.insert(name.clone());
    let faulty: Vec<_> = names.filter(|name| !is_fine(name)).collect();
    let (count, mut number) = (faulty.len(), 0);
    for name in faulty {
        let stem = legal(name, format);
        name.clone_from(&stem);
        while !taken.insert(name.clone()) {
            number += 1;
            *name = format!("{stem}~{number}");
        }
    }
    count
}

fn legal(name: &str, format: Format) -> String {
    let is_balanced = name.matches('(').count() == name.matches(')').count();
    let mut legal = String::new();
    for character in name.chars() {
        legal.push(match (format, character) {
            (Format::Mps, _) if character.is_ascii_graphic() || character.is_alphanumeric() => {
                character
            }
            (Format::Lp, '[') => '{',
            (Format::Lp, ']') => '}',
            (Format::Lp, '(' | ')') if is_balanced && name.len() <= LONGEST => character,
            (Format::Lp, _) if character.is_ascii_alphanumeric() => character,
            (Format::Lp, _) if "!\"#$%&,.?@_`'{}|~".contains(character) => character,
            _ => '_',
        });
        if legal.len() >= LONGEST {
            break;
        }
    }
    let is_in = |words: &[&str]| words.iter().any(|word| legal.eq_ignore_ascii_case(word));
    let needs_prefix = match format {
        Format::Mps => legal.starts_with(['$', '*']) || is_in(&MPS_WORDS),
        Format::Lp => {
            // HiGHS reads `inflow` as infinity times `low`.
            let start = legal[..legal.len().min(3)].to_ascii_lowercase();
            legal.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',')
                || ["inf", "nan"].contains(&start.as_str())
                || split_keyword(&legal).is_some()
                || is_in(&LP_WORDS)
        }
    };
    if needs_prefix || legal.is_empty() { format!("_{legal}") } else { legal }
}
