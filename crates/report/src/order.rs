//! Putting lists in order. The standard sort is large, and is compiled anew for each caller, so
//! the sections share these.

/// Sorts by a number, from the least. Equal items keep their order.
pub fn sort<T: Copy>(items: &mut Vec<T>, key: &dyn Fn(&T) -> f64) {
    *items = ranking(items.iter().map(key).collect()).iter().map(|&index| items[index]).collect();
}

fn ranking(keys: Vec<f64>) -> Vec<usize> {
    let mut indices = Vec::from_iter(0..keys.len());
    indices.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    indices
}

/// Each name once, in alphabetical order.
pub fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut names = Vec::from_iter(names);
    names.sort_unstable();
    names.dedup();
    names
}
