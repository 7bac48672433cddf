//! The words that open the sections of a CPLEX LP file.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Keyword {
    Minimize,
    Maximize,
    SubjectTo,
    Bounds,
    General,
    Binary,
    /// A section that makes the model more than an LP unless it is empty, with what it holds.
    Foreign(&'static str),
    End,
}

impl Keyword {
    pub fn is_sense(self) -> bool {
        matches!(self, Keyword::Minimize | Keyword::Maximize)
    }
}

/// Where one spelling begins another, the longer comes first.
const KEYWORDS: [(Keyword, &[&str]); 12] = [
    (Keyword::Minimize, &["min", "minimize", "minimise", "minimum"]),
    (Keyword::Maximize, &["max", "maximize", "maximise", "maximum"]),
    (Keyword::SubjectTo, &["subject to", "such that", "st", "s.t.", "st.", "lazy constraints"]),
    (Keyword::Bounds, &["bounds", "bound"]),
    (Keyword::Foreign("semi-continuous columns"), &["semi-continuous", "semis", "semi"]),
    (Keyword::Foreign("special ordered sets (SOS)"), &["sos", "sos1", "sos2"]),
    (Keyword::Foreign("general constraints"), &["general constraints"]),
    (Keyword::Foreign("piecewise-linear costs"), &["pwlobj"]),
    (Keyword::Foreign("cuts for integer solutions"), &["user cuts"]),
    (Keyword::General, &["general", "generals", "gen", "integer", "integers"]),
    (Keyword::Binary, &["binary", "binaries", "bin"]),
    (Keyword::End, &["end"]),
];

/// The keyword that opens `text`, and the rest of the text.
pub(crate) fn split_keyword(text: &str) -> Option<(Keyword, &str)> {
    let after = |spelling: &str| {
        let rest = spelling.split(' ').try_fold(text, |rest, word| {
            let (start, rest) = rest.trim_ascii_start().split_at_checked(word.len())?;
            start.eq_ignore_ascii_case(word).then_some(rest)
        })?;
        (!rest.bytes().next().is_some_and(is_in_name)).then(|| rest.trim_ascii_start())
    };
    let first = text.bytes().next()?.to_ascii_lowercase();
    KEYWORDS.iter().find_map(|&(keyword, spellings)| {
        let mut likely = spellings.iter().filter(|spelling| spelling.as_bytes()[0] == first);
        Some((keyword, likely.find_map(|spelling| after(spelling))?))
    })
}

pub(super) fn is_in_name(byte: u8) -> bool {
    !matches!(byte, 0..=b' ' | b'+' | b'-' | b'<' | b'>' | b'=' | b':' | b'*' | b'^' | 0x7F)
}
