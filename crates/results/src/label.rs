//! What a solver's label says of it.

use std::collections::BTreeSet;

pub const START: &str = "start";

/// The part of `name:key=value:key=value` before the options.
pub fn name(label: &str) -> &str {
    label.split(':').next().unwrap_or_default()
}

/// The value of an option.
pub fn option<'a>(label: &'a str, key: &str) -> Option<&'a str> {
    options(label).find(|option| option.0 == key).map(|(_, value)| value)
}

pub fn is_warm(label: &str) -> bool {
    option(label, START) == Some("warm")
}

fn options(label: &str) -> impl Iterator<Item = (&str, &str)> {
    label.split(':').skip(1).filter_map(|pair| pair.split_once('='))
}

/// The first of `labels` that `is_wanted`, and differs from `label` in the option `key` alone.
pub fn twin(
    labels: &[&str],
    label: &str,
    key: &str,
    is_wanted: impl Fn(&str) -> bool,
) -> Option<usize> {
    let rest =
        |label| (name(label), BTreeSet::from_iter(options(label).filter(|option| option.0 != key)));
    labels.iter().position(|other| is_wanted(other) && rest(other) == rest(label))
}
