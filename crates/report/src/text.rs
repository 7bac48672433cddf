//! Numbers and names as a reader sees them.

pub use lpbench_console::text::*;

const TERMINAL_WIDTH: usize = 100;

/// A user's text as plain lines for a terminal. No name is broken, even at a hyphen.
pub fn paragraph(text: &str) -> String {
    let options = textwrap::Options::new(TERMINAL_WIDTH)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&Vec::from_iter(plain(text).split_whitespace()).join(" "), options) + "\n"
}

/// 100, 1k, 10k, 1M.
pub fn round_count(count: f64) -> String {
    match count {
        1e6.. => round(count / 1e6) + "M",
        1e3.. => round(count / 1e3) + "k",
        _ => round(count),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_paragraph_breaks_only_between_words() {
        let (name, path) = ("book-simplex", "x".repeat(120));
        let start = "a".repeat(93);
        assert_eq!(
            paragraph(&format!(" {start}\n {name} {path}")),
            format!("{start}\n{name}\n{path}\n")
        );
    }
}
