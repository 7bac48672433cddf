//! Tells the format of a text from its content.

use super::cplex::{Keyword, is_by_gurobi, split_keyword};
use super::error::{LP_SOLVE, Quoted, ReadError, ReadErrorKind, Result, malformed, unsupported};
use super::text::lines;
use crate::Format;
use crate::tolerances::OPENING_LINES;

pub(super) fn format(text: &str) -> Result<Format> {
    let is_content = |line: &str| !line.is_empty() && !line.starts_with(['*', '\\']);
    let content = lines(text).map(|(number, line)| (number, line.trim_ascii_start()));
    let opening =
        Opening(content.filter(|&(_, line)| is_content(line)).take(OPENING_LINES).collect());
    let not_a_model = |cause| ReadError::new(ReadErrorKind::NotAModel, cause);
    let Some(&(number, first)) = opening.0.first() else {
        return Err(not_a_model("the file is empty, or holds only comments"));
    };
    if opening.is_mps(first) {
        Ok(Format::Mps)
    } else if !is_by_gurobi(text) && opening.is_lp_solves(first) {
        Err(unsupported(LP_SOLVE).at(number))
    } else if opening.is_lp(first) {
        Ok(Format::Lp)
    } else if opening.holds_a_model() {
        let first = Quoted(first);
        Err(malformed(format!("expected NAME, ROWS, Minimize or Maximize, but found {first}"))
            .at(number))
    } else {
        Err(not_a_model("the text is neither MPS nor CPLEX LP"))
    }
}

/// The first lines that are not blank or comments. Prose may begin with "Name" or "Maximum" too,
/// so the first word alone does not decide.
struct Opening<'a>(Vec<(usize, &'a str)>);

impl Opening<'_> {
    fn is_mps(&self, first: &str) -> bool {
        let word = first.split_ascii_whitespace().next().unwrap_or("");
        let openers = ["NAME", "ROWS", "OBJSENSE", "OBJSENS", "OBJNAME"];
        let is_stump = openers.contains(&word) && self.0.len() <= 3;
        is_stump
            || openers.iter().any(|opener| word.eq_ignore_ascii_case(opener))
                && ["ROWS", "COLUMNS", "ENDATA"].iter().any(|section| self.has_section(section))
    }

    fn is_lp(&self, first: &str) -> bool {
        let has_formula = || self.any(|line| line.contains(['<', '>', '=', '+']));
        match split_keyword(first) {
            Some((keyword, _)) if keyword.is_sense() => self.lp_sections() > 0 || has_formula(),
            // A licence may begin with "Subject to" as well.
            Some((Keyword::SubjectTo, rest)) => {
                self.lp_sections() > 1 || (self.lp_sections() > 0 || rest == ":") && has_formula()
            }
            _ => false,
        }
    }

    /// lp_solve's objective opens with `max:` or `min:`, its statements end in semicolons, and its
    /// comments are those of C.
    fn is_lp_solves(&self, first: &str) -> bool {
        let opens_objective = |text: &str| {
            let opening = split_keyword(text.trim_ascii_start());
            opening.is_some_and(|(keyword, rest)| keyword.is_sense() && rest.starts_with(':'))
        };
        let ends_statement = |line: &str| {
            let code = ["\\", "//", "/*"]
                .iter()
                .fold(line, |code, mark| code.split_once(mark).map_or(code, |(before, _)| before));
            code.trim_ascii_end().ends_with(';')
        };
        self.any(|line| line.split("*/").any(opens_objective))
            && (first.starts_with("/*") || self.any(ends_statement))
    }

    /// Whether a model follows a faulty first line. Markdown may quote a model without being one.
    fn holds_a_model(&self) -> bool {
        let has_row = self.any(|line| line.starts_with("N ") || line.starts_with("N\t"));
        let has_mps = self.has_section("ROWS") && (has_row || self.has_section("COLUMNS"));
        (has_mps || self.lp_sections() > 1) && !self.any(|line| line.starts_with("```"))
    }

    fn any(&self, test: impl Fn(&str) -> bool) -> bool {
        self.0.iter().any(|&(_, line)| test(line))
    }

    /// Whether an MPS section has a line to itself, but for a comment or a sequence number.
    fn has_section(&self, section: &str) -> bool {
        self.any(|line| {
            let mut words = line.split_ascii_whitespace();
            words.next().is_some_and(|word| word.eq_ignore_ascii_case(section))
                && (line.starts_with(section) || words.next().is_none())
        })
    }

    /// How many of the sense, `Subject To` and `End` have a line to themselves.
    fn lp_sections(&self) -> usize {
        let keywords = [Keyword::Minimize, Keyword::Maximize, Keyword::SubjectTo, Keyword::End];
        let is_there =
            |&keyword: &Keyword| self.any(|line| split_keyword(line) == Some((keyword, "")));
        keywords.into_iter().filter(is_there).count()
    }
}
