//! One thread's part in a factorisation: it loads, updates and factors a run of panels.

use std::ops::Range;
use std::sync::OnceLock;

use lpbench_numerics::dense::add_multiple;

use super::kernels::{TILE_COLUMNS, subtract_product};
use super::layout::{Layout, Panel};
use super::operands::{Scratch, Source, Target};
use crate::kkt::reduced::Reduced;
use crate::team::spin_until;
use crate::tolerances::WIDEST_PANEL;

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

    /// Factors a task's `panels` in its `values`, and waits where need be for other tasks to be
    /// `finished`. Returns whether all pivots are finite.
    pub fn factor(
        &mut self,
        panels: Range<usize>,
        values: &mut [f64],
        layout: &Layout,
        matrix: &Reduced,
        finished: &[OnceLock<&[f64]>],
    ) -> bool {
        let mut is_finite = true;
        for target in panels {
            let panel = &layout.panels[target];
            let (earlier, block) = values[..panel.values().end].split_at_mut(panel.offset);
            self.load(block, layout.rows(panel), panel, matrix);

            for update in layout.updates.get(target) {
                let source = &layout.panels[update.source as usize];
                let values = match source.task == panel.task {
                    true => &*earlier,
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
                let source = Source {
                    values,
                    offset: source.offset + update.first as usize,
                    stride: source.height as usize,
                    pivots: &values[source.pivots()],
                };
                subtract_product(target, source, &mut self.scratch);
            }

            self.factor_columns(panel, values, 0..panel.width as usize, matrix);
            is_finite &= values[panel.pivots()].iter().all(|pivot| pivot.is_finite());
        }
        is_finite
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
    fn factor_columns(
        &mut self,
        panel: &Panel,
        values: &mut [f64],
        columns: Range<usize>,
        matrix: &Reduced,
    ) {
        let (height, first) = (panel.height as usize, panel.first_column as usize);
        if columns.len() <= TILE_COLUMNS {
            let (earlier, block) = values.split_at_mut(panel.offset);
            let (pivots, block) =
                (&mut earlier[panel.pivots()], &mut block[..columns.end * height]);
            for j in columns {
                let (column, later) = block[j * height..].split_at_mut(height);
                pivots[j] = matrix.safe_pivot(column[j], self.subtracted[j], first + j);
                let inverse = 1.0 / pivots[j];
                for (k, other) in (j + 1..).zip(later.chunks_exact_mut(height)) {
                    self.subtracted[k] += column[k] * column[k] * inverse.abs();
                    add_multiple(&mut other[k..], -column[k] * inverse, &column[k..]);
                }
                column[j + 1..].iter_mut().for_each(|entry| *entry *= inverse);
            }
            return;
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(TILE_COLUMNS);
        self.factor_columns(panel, values, columns.start..middle, matrix);
        let (earlier, rest) = values.split_at_mut(panel.offset + middle * height);
        let source = Source {
            values: earlier,
            offset: panel.offset + columns.start * height + middle,
            stride: height,
            pivots: &earlier[panel.pivots()][columns.start..middle],
        };
        let target = Target {
            values: &mut rest[middle..],
            stride: height,
            places: &self.own_places[..height - middle],
            count: columns.end - middle,
            subtracted: &mut self.subtracted[middle..],
        };
        subtract_product(target, source, &mut self.scratch);
        self.factor_columns(panel, values, middle..columns.end, matrix);
    }
}

fn wait_for<'a>(result: &OnceLock<&'a [f64]>) -> &'a [f64] {
    spin_until(|| result.get().is_some());
    result.wait()
}
