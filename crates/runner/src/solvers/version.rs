//! Finds a solver's version among all that its `version` command prints.

use regex::Regex;

/// A dotted number, with any suffix such as `-rc1`, `b2` or `+5f3e2a1`.
const NUMBER: &str = r"(?:^|[^0-9A-Za-z.]|[vV])([0-9]+(?:\.[0-9]+)+(?:[-+~.]?[0-9A-Za-z]+)*)";

/// A line that is nothing but a number, since a banner may name the versions of other libraries.
/// Failing that it is the first dotted number, and then the first line, which may be a commit.
pub fn in_output(output: &str) -> Option<String> {
    let pattern = Regex::new(NUMBER).expect("the pattern is valid");
    let number_in = |line| Some(pattern.captures(line)?.get(1)?.as_str());
    let lines = || output.lines().map(str::trim).filter(|line| !line.is_empty());
    let mut unprefixed = lines().map(|line| line.trim_start_matches(['v', 'V']));
    let bare =
        unprefixed.find(|&line| number_in(line) == Some(line) || line.parse::<u64>().is_ok());
    bare.or_else(|| lines().find_map(number_in)).or_else(|| lines().next()).map(str::to_owned)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_number_is_found_behind_a_banner() {
        for (output, version) in [
            ("Includes AMD 7.12.1 and METIS 5.2.1\n\n1.16.0\n", "1.16.0"),
            ("Welcome\nRunning HiGHS 1.16.0 (git hash: 5f3e2a1): Copyright (c) 2026", "1.16.0"),
            ("GLPSOL--GLPK LP/MIP Solver 5.0\nCopyright (C) 2000-2020", "5.0"),
            ("Coin LP version 1.17.6, build Aug  1 2022", "1.17.6"),
            ("mine-x86 v2.0.1-rc1+5f3e2a1.", "2.0.1-rc1+5f3e2a1"),
            ("Welcome\nv7", "7"),
            ("\ncommit 5f3e2a1\ndirty", "commit 5f3e2a1"),
        ] {
            assert_eq!(in_output(output).unwrap(), version);
        }
        assert_eq!(in_output(" \n"), None);
    }
}
