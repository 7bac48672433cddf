//! One thread's part in a factorisation: it loads, updates and factors a run of panels.

use std::ops::Range;
use std::sync::OnceLock;

use lpbench_numerics::simd::{Kernel, LANES, Simd, Vector};

use super::dense::{Block, Eliminator};
use super::layout::{Layout, Panel, Update};
use super::update::{Source, Target, Updater};
use crate::kkt::reduced::Reduced;
use crate::team::spin_until;

pub struct Worker {
    /// For each row of the panel being factored, where its first entry is.
    places: Vec<u32>,
    /// For each column of the panel, the sum of the magnitudes subtracted from its diagonal.
    subtracted: Vec<Vector>,
    updater: Updater,
    eliminator: Eliminator,
}

/// A run of panels to factor in its `vectors`. It gives whether all pivots are finite.
pub struct Task<'a, 'v> {
    pub worker: &'a mut Worker,
    pub panels: Range<usize>,
    pub vectors: &'a mut [Vector],
    pub layout: &'a Layout,
    pub matrix: &'a Reduced,
    /// The vectors of the other tasks, which may have to be waited for.
    pub finished: &'a [OnceLock<&'v [Vector]>],
}

impl Worker {
    pub fn new(rows: usize, tallest: usize, widest: usize) -> Self {
        let groups = widest.div_ceil(LANES);
        Worker {
            places: vec![0; rows + LANES],
            subtracted: vec![[0.0; LANES]; groups],
            updater: Updater::new(tallest, widest),
            eliminator: Eliminator::new(widest),
        }
    }

    /// Forms the panel's columns of the matrix in its block.
    #[inline(always)]
    fn load(&mut self, block: &mut [Vector], panel: &Panel, layout: &Layout, matrix: &Reduced) {
        let places = &mut self.places[..];
        for (strip, rows) in (0..).zip(layout.rows(panel)) {
            for (lane, &row) in (0..).zip(rows) {
                places[row as usize] = strip * panel.width * LANES as u32 + lane;
            }
        }
        self.subtracted[..panel.own_strips()].fill([0.0; LANES]);
        block.fill([0.0; LANES]);
        for (column, j) in panel.columns().enumerate() {
            let values = block[column..].as_flattened_mut();
            matrix.for_each_term(j, |row, term| values[places[row] as usize] += term);
        }
    }
}

impl Kernel for Task<'_, '_> {
    type Output = bool;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> bool {
        let Task { worker, panels, vectors, layout, matrix, finished } = self;
        let mut is_finite = true;
        for number in panels {
            let panel = &layout.panels[number];
            let (earlier, own) = vectors[..panel.vectors().end].split_at_mut(panel.vectors().start);
            let (pivots, block) = own.split_at_mut(panel.own_strips());
            worker.load(block, panel, layout, matrix);

            let mut target = Target {
                block,
                first_column: panel.first_column,
                places: &worker.places,
                subtracted: worker.subtracted.as_flattened_mut(),
            };
            for update in layout.updates.get(number) {
                let vectors = match layout.panels[update.source as usize].task {
                    task if task == panel.task => &*earlier,
                    task => wait_for(&finished[task as usize]),
                };
                worker.updater.subtract(simd, &source(update, layout, vectors), &mut target);
            }

            let mut block = Block {
                first_column: panel.first_column as usize,
                width: panel.width as usize,
                pivots,
                strips: block,
                subtracted: &worker.subtracted,
            };
            worker.eliminator.factor(simd, &mut block, matrix);
            for pivot in pivots.as_flattened() {
                is_finite &= pivot.is_finite();
            }
        }
        is_finite
    }
}

#[inline(always)]
fn source<'a>(update: &Update, layout: &'a Layout, vectors: &'a [Vector]) -> Source<'a> {
    let panel = &layout.panels[update.source as usize];
    let (pivots, block) = panel.split(vectors);
    let (depth, skipped) = (panel.width as usize, update.first as usize / LANES);
    Source {
        strips: &block[skipped * depth..],
        rows: &layout.rows(panel)[skipped..],
        pivots: &pivots.as_flattened()[..depth],
        first: update.first as usize % LANES,
        count: update.count as usize,
        end: panel.height as usize - LANES * skipped,
    }
}

#[inline(always)]
fn wait_for<'a>(result: &OnceLock<&'a [Vector]>) -> &'a [Vector] {
    if let Some(vectors) = result.get() {
        return vectors;
    }
    spin_until(|| result.get().is_some());
    result.wait()
}
