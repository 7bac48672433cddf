//! Users' names and other text, made safe to show.

use anyhow::anyhow;

use super::numbers::count;

/// The most characters of a name that a message shows.
const LONGEST_NAME: usize = 80;

/// Makes a user's text one plain line, with nothing that steers a terminal or reverses its
/// neighbours.
pub fn plain(text: &str) -> String {
    printable(text).replace('\n', " ")
}

/// As [`plain`], for a text of several lines.
pub fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(|c| c != '\n' && steers(c), " ")
}

/// A user's text in backticks, on one line, and cut short if it is long.
pub fn quoted(text: &str) -> String {
    let escaped =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = text.chars().take(LONGEST_NAME).map(escaped).collect();
    let rest = if text.chars().nth(LONGEST_NAME).is_some() { "…" } else { "" };
    format!("`{shown}{rest}`")
}

/// Cuts the middle out of a long text, since names and paths tend to differ at their ends.
pub fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let head: String = text.chars().take(most / 2).collect();
    let tail: String = text.chars().skip(length - (most - 1) / 2).collect();
    format!("{head}…{tail}")
}

/// "a, b and c", with a count in place of all but the first few.
pub fn list(items: &[impl AsRef<str>]) -> String {
    const MOST: usize = 5;
    let items: Vec<&str> = items.iter().map(AsRef::as_ref).collect();
    match items.as_slice() {
        [] => String::new(),
        [only] => (*only).to_owned(),
        _ if items.len() > MOST => {
            format!("{} and {} more", items[..MOST - 1].join(", "), count(items.len() - MOST + 1))
        }
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cut_listed_and_disarmed() {
        assert_eq!(shortened("αβγδεζηθ", 5), "αβ…ηθ");
        assert_eq!(list(&["a", "b", "c"]), "a, b and c");
        assert_eq!(list(&["a"; 6]), "a, a, a, a and 2 more");
        assert_eq!([plain, printable].map(|f| f("a\x1b\u{202e}\nb")), ["a   b", "a  \nb"]);
    }
}
