//! What a build or a sample depends on, so that a stale one is never reused.

use std::ffi::OsString;
use std::path::Path;

use lpbench_runner::process::Program;
use lpbench_suites::checksum;

/// The checksums of the files that a command names by absolute path, as `{folder}/build.sh` does.
/// Logs are left out, since the command itself changes them.
pub fn files_of(program: &Program) -> Vec<String> {
    let is_input = |path: &&Path| {
        path.is_absolute() && path.is_file() && path.extension().is_none_or(|end| end != "log")
    };
    let mut found = Vec::new();
    for word in [&program.path].into_iter().chain(&program.arguments) {
        let text = word.to_string_lossy();
        let paths = words_of_shell_line(&text).map(Path::new).chain([Path::new(word)]);
        found.extend(paths.filter(is_input).flat_map(checksum::of_file));
    }
    found
}

/// The words of a line for `sh -c`, but for those that it redirects output to.
fn words_of_shell_line(line: &str) -> impl Iterator<Item = &str> {
    line.split('>').enumerate().flat_map(|(place, part)| {
        let words = part.split([' ', '\n', '"', '\'', ';', '=']).filter(|word| !word.is_empty());
        words.skip(place.min(1))
    })
}

/// The inherited variables by which cargo and make choose a compiler and its flags.
pub fn compiler_settings() -> Vec<(OsString, OsString)> {
    let steers_compiler = |name: &str| {
        ["RUSTC", "CC", "CXX", "FC", "CFLAGS", "CXXFLAGS", "CPPFLAGS", "FFLAGS", "LDFLAGS"]
            .contains(&name)
            || name.contains("RUSTFLAGS")
            || name.starts_with("CARGO_PROFILE_")
    };
    let mut settings: Vec<_> = std::env::vars_os()
        .filter(|(name, _)| name.to_str().is_some_and(steers_compiler))
        .collect();
    settings.sort();
    settings
}
