//! One thread's part in a factorisation: it loads, updates and factors a run of panels.

use std::ops::Range;
use std::sync::OnceLock;

use lpbench_numerics::dense::add_multiple;

use super::kernels::{Scratch, Source, TILE_COLUMNS, TILE_ROWS, Target, subtract_product};
use super::layout::{Layout, Panel};
use crate::kkt::reduced::Reduced;
use crate::team::spin_until;
use crate::tolerances::WIDEST_PANEL;

/// A run of panels, and the room for their blocks and pivots.
pub struct Task<'a> {
    pub panels: Range<usize>,
    pub values: &'a mut [f64],
    pub pivots: &'a mut [f64],
}

/// The panels of a task that are factored.
#[derive(Clone, Copy)]
pub struct Factored<'a> {
    values: &'a [f64],
    pivots: &'a [f64],
    /// Where these two start among the whole factor's.
    first_value: usize,
    first_pivot: usize,
}

pub struct Worker {
    /// The place of each row in the panel being factored, and those of an update's rows.
    places: Vec<u32>,
    source_places: Vec<u32>,
    /// `0, 1, 2, …`: the places of a panel's rows in itself.
    own_places: Vec<u32>,
    /// For each column of the panel, the sum of the magnitudes subtracted from its diagonal.
    subtracted: [f64; WIDEST_PANEL],
    scratch: Scratch,
}

/// A panel that has had all its updates. Its block is the end of `values`.
struct Updated<'a> {
    panel: &'a Panel,
    values: &'a mut [f64],
    pivots: &'a mut [f64],
}

impl Worker {
    pub fn new(rows: usize, tallest: usize) -> Self {
        Worker {
            places: vec![0; rows],
            source_places: Vec::with_capacity(tallest),
            own_places: (0..tallest as u32).collect(),
            subtracted: [0.0; WIDEST_PANEL],
            scratch: Scratch::default(),
        }
    }

    /// Factors the task's panels, waiting where need be for other tasks to be `finished`.
    pub fn factor<'a>(
        &mut self,
        Task { panels, values, pivots }: Task<'a>,
        layout: &Layout,
        matrix: &Reduced,
        finished: &[OnceLock<Factored<'_>>],
    ) -> Factored<'a> {
        let start = |first: &Panel| (first.offset - TILE_ROWS, first.pivots().start);
        let (first_value, first_pivot) = layout.panels.get(panels.start).map_or((0, 0), start);
        for target in panels {
            let panel = &layout.panels[target];
            let values = &mut values[..panel.values().end - first_value];
            let (earlier, block) = values.split_at_mut(panel.offset - first_value);
            self.load(block, layout.rows(panel), panel, matrix);

            let own = Factored { values: earlier, pivots, first_value, first_pivot };
            for update in layout.updates.get(target) {
                let source = &layout.panels[update.source as usize];
                let home = match source.task == panel.task {
                    true => &own,
                    false => wait_for(&finished[source.task as usize]),
                };
                let rows = &layout.rows(source)[update.first as usize..];
                self.source_places.clear();
                self.source_places.extend(rows.iter().map(|&row| self.places[row as usize]));
                let target = Target {
                    values: block,
                    stride: panel.height as usize,
                    places: &self.source_places,
                    count: update.count as usize,
                    subtracted: &mut self.subtracted,
                };
                subtract_product(target, home.source(source, update.first), &mut self.scratch);
            }

            let pivots = &mut pivots[panel.pivots().start - first_pivot..];
            let mut updated = Updated { panel, values, pivots };
            self.factor_columns(&mut updated, 0..panel.width as usize, matrix);
        }
        Factored { values, pivots, first_value, first_pivot }
    }

    /// Forms the panel's columns of the matrix in its block.
    fn load(&mut self, block: &mut [f64], rows: &[u32], panel: &Panel, matrix: &Reduced) {
        let places = &mut self.places[..];
        (0..).zip(rows).for_each(|(place, &row)| places[row as usize] = place);
        self.subtracted[..panel.width as usize].fill(0.0);
        for (j, column) in panel.columns().zip(block.chunks_exact_mut(rows.len())) {
            column.fill(0.0);
            matrix.for_each_term(j, |row, term| column[places[row] as usize] += term);
        }
    }

    /// Factors some columns of a panel by halves, so that most of the work is in products.
    fn factor_columns(&mut self, at: &mut Updated<'_>, columns: Range<usize>, matrix: &Reduced) {
        let (height, first) = (at.panel.height as usize, at.panel.first_column as usize);
        let offset = at.values.len() - at.panel.values().len();
        if columns.len() <= TILE_COLUMNS {
            let block = &mut at.values[offset..][..columns.end * height];
            for j in columns {
                let (column, later) = block[j * height..].split_at_mut(height);
                at.pivots[j] = matrix.safe_pivot(column[j], self.subtracted[j], first + j);
                let inverse = 1.0 / at.pivots[j];
                for (k, other) in (j + 1..).zip(later.chunks_exact_mut(height)) {
                    self.subtracted[k] += column[k] * column[k] * inverse.abs();
                    add_multiple(&mut other[k..], -column[k] * inverse, &column[k..]);
                }
                column[j + 1..].iter_mut().for_each(|entry| *entry *= inverse);
            }
            return;
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(TILE_COLUMNS);
        self.factor_columns(at, columns.start..middle, matrix);
        let (values, rest) = at.values.split_at_mut(offset + middle * height);
        let source = Source {
            values,
            offset: offset + columns.start * height + middle,
            stride: height,
            pivots: &at.pivots[columns.start..middle],
        };
        let target = Target {
            values: &mut rest[middle..],
            stride: height,
            places: &self.own_places[..height - middle],
            count: columns.end - middle,
            subtracted: &mut self.subtracted[middle..],
        };
        subtract_product(target, source, &mut self.scratch);
        self.factor_columns(at, middle..columns.end, matrix);
    }
}

impl<'a> Factored<'a> {
    /// The rows of one of these panels from the place `first` on.
    #[inline]
    fn source(&self, panel: &Panel, first: u32) -> Source<'a> {
        let pivots = &self.pivots[panel.pivots().start - self.first_pivot..];
        Source {
            values: self.values,
            offset: panel.offset - self.first_value + first as usize,
            stride: panel.height as usize,
            pivots: &pivots[..panel.width as usize],
        }
    }
}

fn wait_for<T>(result: &OnceLock<T>) -> &T {
    spin_until(|| result.get().is_some());
    result.wait()
}
