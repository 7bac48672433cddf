//! The one kind of core that timed solves get, on a processor with performance and efficiency cores.

use std::fs;
use std::path::Path;
use std::sync::OnceLock;

use super::pin::{self, Pin};

/// What tells the kinds apart where Intel's list does not, with the share of the best figure that a
/// core of the same kind reaches. Alike cores differ in top frequency by up to a tenth.
const MEASURES: [(&str, f64); 2] = [("cpu_capacity", 0.95), ("cpufreq/cpuinfo_max_freq", 0.8)];

#[derive(Debug, PartialEq)]
pub struct CoreKind {
    /// `performance`, or `efficiency` if the process is allowed no other.
    pub name: &'static str,
    /// Those of the kind that the process is allowed.
    pub processors: Vec<usize>,
}

/// The fastest kind that this process is allowed. `None` if all cores are alike, or Linux is absent.
pub fn chosen() -> Option<&'static CoreKind> {
    static KIND: OnceLock<Option<CoreKind>> = OnceLock::new();
    KIND.get_or_init(|| choose(Path::new("/sys/devices"), &pin::allowed()?)).as_ref()
}

/// Keeps this thread, and the processes that it starts, on the chosen kind.
pub fn keep_to_chosen() -> Option<Pin> {
    Pin::to(&chosen()?.processors)
}

fn choose(devices: &Path, allowed: &[usize]) -> Option<CoreKind> {
    let read = |path: &str| fs::read_to_string(devices.join(path)).ok();
    let all = parse_list(&read("system/cpu/online")?)?;
    let split = |speed: &dyn Fn(usize) -> Option<f64>, share: f64| {
        let speeds = |set: &[usize]| set.iter().map(|&one| speed(one)).collect::<Option<Vec<_>>>();
        let least_of_best = |speeds: &[f64]| share * speeds.iter().copied().fold(0.0, f64::max);
        let (of_all, of_ours) = (speeds(&all)?, speeds(allowed)?);
        let (fast, ours) = (least_of_best(&of_all), least_of_best(&of_ours));
        let chosen = allowed.iter().zip(&of_ours).filter(|&(_, &speed)| speed >= ours);
        let has_fast = of_ours.iter().any(|&speed| speed >= fast);
        of_all.iter().any(|&speed| speed < fast).then(|| CoreKind {
            name: if has_fast { "performance" } else { "efficiency" },
            processors: chosen.map(|(&processor, _)| processor).collect(),
        })
    };
    if let Some(atoms) = read("cpu_atom/cpus").and_then(|list| parse_list(&list)) {
        return split(&|processor| Some(if atoms.contains(&processor) { 1.0 } else { 2.0 }), 1.0);
    }
    MEASURES.into_iter().find_map(|(file, share)| {
        split(&|one| read(&format!("system/cpu/cpu{one}/{file}"))?.trim().parse().ok(), share)
    })
}

/// A list such as `0-3,8`.
fn parse_list(text: &str) -> Option<Vec<usize>> {
    let mut processors = Vec::new();
    for range in text.trim().split(',') {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        processors.extend(first.parse::<usize>().ok()?..=last.parse().ok()?);
    }
    Some(processors)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// On a machine of four processors, whose `file` holds these figures.
    fn choice(file: &str, figures: [u32; 4], atoms: &str, allowed: &[usize]) -> Option<CoreKind> {
        let devices = tempfile::tempdir().unwrap();
        let write = |name: &str, text: &str| {
            let path = devices.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, format!("{text}\n")).unwrap();
        };
        write("system/cpu/online", "0-2,3");
        write("cpu_atom/cpus", atoms);
        for (processor, figure) in figures.iter().enumerate() {
            write(&format!("system/cpu/cpu{processor}/{file}"), &figure.to_string());
        }
        choose(devices.path(), allowed)
    }

    #[test]
    fn the_fastest_kind_that_is_allowed_is_chosen() {
        let kind =
            |name, processors: &[usize]| Some(CoreKind { name, processors: processors.into() });
        let (capacity, frequency, all) = (MEASURES[0].0, MEASURES[1].0, &[0, 1, 2, 3]);
        assert_eq!(choice(capacity, [1024, 950, 9, 9], "2-3", all), kind("performance", &[0, 1]));
        assert_eq!(choice(capacity, [1024; 4], "2-3", &[3]), kind("efficiency", &[3]));
        assert_eq!(choice(capacity, [446, 446, 1024, 1020], "", all), kind("performance", &[2, 3]));
        assert_eq!(
            choice(capacity, [446, 446, 1024, 1024], "", &[0, 1]),
            kind("efficiency", &[0, 1])
        );
        assert_eq!(
            choice(frequency, [5100, 3300, 5000, 3300], "", all),
            kind("performance", &[0, 2])
        );
        assert_eq!(choice(frequency, [5750, 5250, 5400, 5250], "", all), None);
        assert_eq!(choice("other", [1, 2, 3, 4], "", all), None);
    }
}
