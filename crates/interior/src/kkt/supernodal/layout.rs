//! The symbolic factorisation: panels, their rows, and which of them update which.

use std::ops::Range;

use lpbench_numerics::sparse::Compressed;

use super::kernels::TILE_ROWS;
use crate::kkt::graph::Ordering;
use crate::tolerances::{FREE_ZEROS, WIDEST_PANEL, ZERO_SHARE};

/// Consecutive columns of `L` with one pattern, stored as a dense block by columns. The block's
/// first rows are the panel's own.
#[derive(Clone, Copy, Default)]
pub struct Panel {
    pub first_column: u32,
    pub width: u32,
    pub height: u32,
    first_row: u32,
    /// Where the block starts among the factor's values.
    pub offset: usize,
}

impl Panel {
    pub fn columns(&self) -> Range<usize> {
        self.first_column as usize..(self.first_column + self.width) as usize
    }

    pub fn values(&self) -> Range<usize> {
        self.offset..self.offset + self.height as usize * self.width as usize
    }
}

/// The rows `first..first + count` of the panel `source` are columns of the panel to update.
#[derive(Clone, Copy, Default)]
pub struct Update {
    pub source: u32,
    pub first: u32,
    pub count: u32,
}

pub struct Layout {
    pub panels: Vec<Panel>,
    rows: Vec<u32>,
    /// For each panel, the updates that it receives.
    pub updates: Compressed<Update>,
    /// How many values the factor takes.
    pub length: usize,
}

impl Layout {
    pub fn new(upper: &Compressed<u32>, ordering: &Ordering) -> Self {
        let (mut panels, mut rows, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        // The kernels' last tile may start above its column, so the first column has a margin.
        let mut length = TILE_ROWS;
        for supernode in supernodes(ordering) {
            let width = supernode.len().div_ceil(supernode.len().div_ceil(WIDEST_PANEL));
            for start in supernode.clone().step_by(width) {
                let end = supernode.end.min(start + width);
                let height = (end - start) as u32 + ordering.counts[end - 1] - 1;
                let (first_column, first_row) = (start as u32, rows.len() as u32);
                let width = (end - start) as u32;
                let panel = Panel { first_column, width, height, first_row, offset: length };
                owners.resize(end, panels.len() as u32);
                rows.extend(first_column..first_column + height);
                length = panel.values().end;
                panels.push(panel);
            }
        }
        let updates = Compressed::with_capacity(panels.len(), 4 * panels.len());
        let mut layout = Layout { panels, rows, updates, length };
        layout.trace_rows(upper, ordering, &owners);
        layout
    }

    /// Row `i` of `L` lies in the panels on the paths up the tree from row `i` of the matrix.
    fn trace_rows(&mut self, upper: &Compressed<u32>, ordering: &Ordering, owners: &[u32]) {
        let parent = |panel: &Panel| owners.get(ordering.parents[panel.columns().end - 1] as usize);
        let parents: Vec<u32> = self.panels.iter().map(|p| *parent(p).unwrap_or(&0)).collect();
        let mut filled: Vec<u32> = self.panels.iter().map(|panel| panel.width).collect();
        let mut last_rows = vec![0; self.panels.len()];
        let mut last_updates = vec![0; self.panels.len()];
        for (target, panel) in self.panels.iter().enumerate() {
            for i in panel.columns() {
                last_rows[target] = i;
                for mut source in upper.get(i).iter().map(|&j| owners[j as usize] as usize) {
                    while last_rows[source] != i {
                        if last_rows[source] < panel.first_column as usize {
                            last_updates[source] = self.updates.items.len();
                            let first = filled[source];
                            self.updates.items.push(Update {
                                source: source as u32,
                                first,
                                count: 0,
                            });
                        }
                        self.updates.items[last_updates[source]].count += 1;
                        self.rows[(self.panels[source].first_row + filled[source]) as usize] =
                            i as u32;
                        filled[source] += 1;
                        last_rows[source] = i;
                        source = parents[source] as usize;
                    }
                }
            }
            self.updates.close();
        }
    }

    /// The rows of a panel's block, in increasing order.
    #[inline]
    pub fn rows(&self, panel: &Panel) -> &[u32] {
        &self.rows[panel.first_row as usize..][..panel.height as usize]
    }
}

/// Runs of columns with nested patterns, joined where that takes few explicit zeros.
fn supernodes(ordering: &Ordering) -> Vec<Range<usize>> {
    let Ordering { parents, counts, .. } = ordering;
    let mut supernodes: Vec<Range<usize>> = Vec::new();
    // A sibling holds its neighbour's pattern too if it has all the rows of their parent, as the
    // columns of a dense matrix do.
    let holds_previous = |j: usize| {
        let is_full = usize::try_from(parents[j]).is_ok_and(|p| counts[j] == counts[p] + 1);
        parents[j - 1] == j as i32 || (parents[j - 1] == parents[j] && is_full)
    };
    let mut zeros = 0;
    for j in 0..counts.len() {
        if let Some(last) = supernodes.last_mut().filter(|_| holds_previous(j)) {
            let added = last.len() * (counts[j] + 1 - counts[j - 1]) as usize;
            let entries = last.len() * (counts[j] as usize + last.len() / 2);
            if zeros + added <= FREE_ZEROS + (ZERO_SHARE * entries as f64) as usize {
                zeros += added;
                last.end += 1;
                continue;
            }
        }
        zeros = 0;
        supernodes.push(j..j + 1);
    }
    supernodes
}
