//! The `{name}` placeholders in the words of a command.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

/// Replaces each `{name}` by its value, in one pass, so what a value holds is left as it is.
/// So is `${name}`, which is a variable in a shell script.
pub fn fill_in(word: &OsStr, values: &[(&str, &OsStr)]) -> OsString {
    let (mut rest, mut filled) = (word.as_bytes(), Vec::new());
    while !rest.is_empty() {
        let found = values.iter().find_map(|(name, value)| {
            let after = rest.strip_prefix(b"{")?.strip_prefix(name.as_bytes())?;
            Some((value.as_bytes(), after.strip_prefix(b"}")?))
        });
        let literal = if rest.starts_with(b"${") { 2 } else { 1 };
        let (piece, after) = found.unwrap_or(rest.split_at(literal));
        filled.extend_from_slice(piece);
        rest = after;
    }
    OsString::from_vec(filled)
}

/// Whether [`fill_in`] would find the placeholder `name` in `word`.
pub fn holds(word: impl AsRef<OsStr>, name: &str) -> bool {
    fill_in(word.as_ref(), &[(name, OsStr::new(""))]) != word.as_ref()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_shell_variables_and_other_braces_are_left_alone() {
        let values = [("a", OsStr::new("{b} $(x)")), ("b", OsStr::new("2"))];
        let filled = fill_in(OsStr::new("{{a}}={b},${a},{c},{b"), &values);
        assert_eq!(filled, "{{b} $(x)}=2,${a},{c},{b");
        assert!(holds("--in={a}", "a") && !holds("${a}", "a"));
    }
}
