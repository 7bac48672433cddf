//! The pivots that nothing before them makes safe.

use lpbench_numerics::sparse::{Compressed, Entry};

use crate::kkt::graph::Ordering;
use crate::tolerances::LONE_PIVOT_SHARE;

/// Each position's share of the least pivot. Only a kept column that is pivoted before all its rows
/// has one, and a row that is pivoted before a kept column. Their pivots may be tiny while their
/// entries are not, and would then swamp their neighbours with terms that must later cancel.
/// With one neighbour nothing cancels, so a row's pivot may be far smaller.
pub fn early_pivots(
    columns: &Compressed<Entry>,
    kept: &[(u32, u32)],
    signs: &[f64],
    ordering: &Ordering,
) -> Vec<f64> {
    let mut shares = vec![0.0; signs.len()];
    // The last kept column that each position meets, in the matrix or by fill.
    let mut last_kept = vec![0; signs.len()];
    for &(j, position) in kept {
        let column = columns.get(j as usize);
        if column.first().is_some_and(|entry| entry.index > position) {
            shares[position as usize] = 1.0;
        }
        column
            .iter()
            .for_each(|entry| last_kept[entry.index()] = position.max(last_kept[entry.index()]));
    }
    for i in 0..signs.len() {
        if last_kept[i] as usize <= i {
            continue;
        }
        let parent = ordering.parents[i] as usize;
        last_kept[parent] = last_kept[parent].max(last_kept[i]);
        if signs[i] > 0.0 {
            shares[i] = if ordering.counts[i] > 2 { 1.0 } else { LONE_PIVOT_SHARE };
        }
    }
    shares
}
