//! What a build or a sample depends on, so that a stale one is never reused.

use std::ffi::OsString;
use std::path::Path;

use lpbench_runner::process::Program;
use lpbench_suites::checksum;

/// The checksums of the files that a command names by absolute path, as `{folder}/build.sh` does.
pub fn files_of(program: &Program) -> Vec<String> {
    let mut found = Vec::new();
    for word in [&program.path].into_iter().chain(&program.arguments) {
        let text = word.to_string_lossy();
        // A word may be a whole line for `sh -c`.
        let parts = text.split([' ', '"', '\'', ';', '=']).map(Path::new);
        let paths = parts.chain([Path::new(word)]).filter(|path| path.is_absolute());
        found.extend(paths.filter(|path| path.is_file()).flat_map(checksum::of_file));
    }
    found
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
