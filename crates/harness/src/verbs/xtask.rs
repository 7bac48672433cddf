//! `lpbench xtask VERB`: an older name for `lpbench VERB --repo` on the workspace.

use std::ffi::OsString;

use lpbench_suites::places;

const VERBS: [&str; 3] = ["compare", "bisect", "history"];

/// The command line without the alias.
pub fn expand(mut words: Vec<OsString>) -> Vec<OsString> {
    let verb = match &words[..] {
        [_, alias, verb, ..] if alias == "xtask" && VERBS.iter().any(|known| verb == known) => verb,
        _ => return words,
    };
    let mut expansion = vec![verb.clone(), "--repo".into(), places::base().join(".").into()];
    let names_out = |word: &OsString| word.to_string_lossy().split('=').next() == Some("--out");
    if !words.iter().any(names_out) {
        expansion.extend(["--out".into(), places::default_report().join(verb).into()]);
    }
    words.splice(1..3, expansion);
    words
}
