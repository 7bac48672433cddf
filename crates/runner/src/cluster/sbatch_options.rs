//! What the user's options and variables ask of sbatch, where lpbench has to know it.

use std::ffi::OsString;

/// The clusters that a job may go to. None means the local one.
pub fn clusters(options: &[OsString], variable: impl Fn(&str) -> Option<String>) -> Vec<String> {
    let mut words = options.iter().map(|word| word.to_string_lossy());
    let mut list = None;
    while let Some(word) = words.next() {
        let (name, value) = match word.strip_prefix("-M") {
            Some(value) => ("--clusters", Some(value).filter(|value| !value.is_empty())),
            None => {
                word.split_once('=').map_or((&*word, None), |(name, value)| (name, Some(value)))
            }
        };
        if name == "--clusters" || name == "--cluster" {
            list = value.map(str::to_owned).or_else(|| words.next().map(Into::into));
        }
    }
    // In sbatch's own order, in which the later variable wins.
    let list = list.or_else(|| variable("SLURM_CLUSTERS")).or_else(|| variable("SBATCH_CLUSTERS"));
    let list = list.unwrap_or_default();
    list.split(',').map(str::trim).filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

/// Whether the user says how to use hardware threads, in a way that excludes `--threads-per-core`.
pub fn has_hint(options: &[OsString]) -> bool {
    options.iter().any(|word| word.to_string_lossy().starts_with("--hint"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_option_names_the_clusters_and_else_a_variable() {
        for (options, expected) in [
            ("--clusters=a,b", "a b"),
            ("--clusters=a -M b --time=5", "b"),
            ("-Ma --cluster-constraint=fast", "a"),
            ("--cluster a", "a"),
            ("--partition=cpu", "usual"),
        ] {
            let options: Vec<_> = options.split(' ').map(OsString::from).collect();
            let variable = |name: &str| (name == "SBATCH_CLUSTERS").then(|| "usual".to_owned());
            assert_eq!(clusters(&options, variable).join(" "), expected);
        }
        assert!(clusters(&[], |_| None).is_empty());
    }
}
