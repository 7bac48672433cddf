//! The symbolic factorisation: panels, their rows, and which of them update which.

use std::ops::Range;

use lpbench_numerics::sparse::Compressed;

use super::kernels::TILE_ROWS;
use super::tree::{Part, Tree};
use crate::kkt::graph::Ordering;
use crate::tolerances::{FREE_ZEROS, SCATTER_COST, TASK_VALUES, WIDEST_PANEL, ZERO_SHARE};

/// Consecutive columns of `L` with one pattern, stored as a dense block by columns. The block's
/// first rows are the panel's own.
#[derive(Clone, Copy, Default)]
pub struct Panel {
    pub first_column: u32,
    pub width: u32,
    pub height: u32,
    first_row: u32,
    /// The task that factors it, and where its block starts among that task's values. Its pivots
    /// come just before the block.
    pub task: u32,
    pub offset: usize,
}

impl Panel {
    pub fn columns(&self) -> Range<usize> {
        self.first_column as usize..(self.first_column + self.width) as usize
    }

    pub fn pivots(&self) -> Range<usize> {
        self.offset - self.width as usize..self.offset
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
    /// Runs of panels that one thread factors. Each needs only the tasks before it.
    pub tasks: Vec<Range<usize>>,
    /// The subtrees that each thread sweeps in a solve, and the panels above them.
    pub parts: Vec<Part>,
    pub top: Part,
}

impl Layout {
    pub fn new(upper: &Compressed<u32>, ordering: &Ordering, threads: usize) -> Self {
        let (mut panels, mut rows, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for supernode in supernodes(ordering) {
            let width = supernode.len().div_ceil(supernode.len().div_ceil(WIDEST_PANEL));
            for start in supernode.clone().step_by(width) {
                let end = supernode.end.min(start + width);
                let height = (end - start) as u32 + ordering.counts[end - 1] - 1;
                let (first_column, first_row) = (start as u32, rows.len() as u32);
                let width = (end - start) as u32;
                let panel = Panel { first_column, width, height, first_row, ..Panel::default() };
                owners.resize(end, panels.len() as u32);
                rows.extend(first_column..first_column + height);
                panels.push(panel);
            }
        }
        let updates = Compressed::with_capacity(panels.len(), 4 * panels.len());
        let owner = |column: i32| owners.get(column as usize).map(|&panel| panel as usize);
        let parents = panels.iter().map(|panel| owner(ordering.parents[panel.columns().end - 1]));
        let tree = Tree { parents: parents.collect() };
        let [tasks, top] = [Vec::new(), Vec::new()];
        let mut layout = Layout { panels, rows, updates, tasks, parts: Vec::new(), top };
        layout.trace_rows(upper, &tree, &owners);
        match threads {
            1 => layout.keep_in_order(),
            _ => layout.share_out(&tree, threads),
        }
        layout.place_blocks();
        if threads > 1 {
            layout.sort_updates();
        }
        layout
    }

    /// Each task's values are allocated apart. Small tasks fit into the gaps that the search for an
    /// ordering leaves in the heap, which can be as large as the factor.
    fn keep_in_order(&mut self) {
        let mut length = 0;
        for (k, panel) in self.panels.iter().enumerate() {
            length += panel.values().len();
            match self.tasks.last_mut() {
                Some(task) if length <= TASK_VALUES => task.end += 1,
                _ => {
                    self.tasks.push(k..k + 1);
                    length = panel.values().len();
                }
            }
        }
        self.top.push(0..self.panels.len());
    }

    fn share_out(&mut self, tree: &Tree, threads: usize) {
        let entries: Vec<_> = self.panels.iter().map(|panel| panel.values().len()).collect();
        (self.parts, self.top) = tree.parts(&entries, threads);

        let work: Vec<_> = (0..self.panels.len()).map(|panel| self.work(panel)).collect();
        self.tasks = tree.tasks(&work, threads);
    }

    /// About how many multiply-adds it takes to update and factor a panel.
    fn work(&self, target: usize) -> usize {
        let of_update = |update: &Update| {
            let source = &self.panels[update.source as usize];
            let entries = (source.height - update.first) as usize * update.count as usize;
            entries * (source.width as usize + SCATTER_COST)
        };
        let panel = &self.panels[target];
        let own = panel.values().len() * (panel.width as usize / 2 + SCATTER_COST);
        own + self.updates.get(target).iter().map(of_update).sum::<usize>()
    }

    /// The kernels' last tile may start above its column, so each task's first column has a margin.
    fn place_blocks(&mut self) {
        for (task, panels) in (0..).zip(&self.tasks) {
            let mut length = TILE_ROWS;
            for panel in &mut self.panels[panels.clone()] {
                (panel.task, panel.offset) = (task, length + panel.width as usize);
                length = panel.values().end;
            }
        }
    }

    /// Puts last the updates that may have to be waited for.
    fn sort_updates(&mut self) {
        for target in 0..self.panels.len() {
            let range = self.updates.range(target);
            self.updates.items[range].sort_by_key(|u| self.panels[u.source as usize].task);
        }
    }

    /// How many values a task takes.
    pub fn length(&self, task: &Range<usize>) -> usize {
        self.panels[task.end - 1].values().end
    }

    /// The columns of a run of panels.
    pub fn columns(&self, panels: &Range<usize>) -> Range<usize> {
        match &self.panels[panels.clone()] {
            [] => 0..0,
            run => run[0].columns().start..run[run.len() - 1].columns().end,
        }
    }

    /// Row `i` of `L` lies in the panels on the paths up the tree from row `i` of the matrix.
    fn trace_rows(&mut self, upper: &Compressed<u32>, tree: &Tree, owners: &[u32]) {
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
                        source = tree.parents[source].unwrap_or(target);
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
