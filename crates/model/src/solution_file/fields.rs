//! Lines, words and numbers, as all the text forms have them.

use anyhow::{Result, anyhow, bail};
use lpbench_console::text::quoted;

/// Calls `read` on each line that is not blank, and gives an error its line's number.
pub(super) fn each_line<'a>(
    text: &'a str,
    mut read: impl FnMut(&'a str) -> Result<()>,
) -> Result<()> {
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    lines.try_for_each(|(line, number)| {
        read(line).map_err(|cause| anyhow!("line {number}: {cause}"))
    })
}

pub(super) fn number(field: &str) -> Result<f64> {
    match field.trim().replacen(['D', 'd'], "e", 1).parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => bail!("{} is not finite", quoted(field)),
        Err(_) if field.is_empty() => bail!("the value is missing"),
        Err(_) if field.replace(',', "").parse::<f64>().is_ok() => bail!(
            "the comma in {} is ambiguous; write a decimal point and no thousands separator",
            quoted(field)
        ),
        Err(_) => bail!("{} is not a number", quoted(field)),
    }
}

/// The first word, and the rest.
pub(super) fn first_word(line: &str) -> (&str, &str) {
    line.split_once(char::is_whitespace).map_or((line, ""), |(word, rest)| (word, rest.trim()))
}

/// All but the last word, which may be a name with spaces, and that word.
pub(super) fn last_word(line: &str) -> (&str, &str) {
    line.rsplit_once(char::is_whitespace).map_or(("", line), |(rest, word)| (rest.trim(), word))
}
