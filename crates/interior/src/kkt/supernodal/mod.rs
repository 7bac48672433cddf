//! A left-looking supernodal factorisation, for factors dense enough for dense kernels.
//!
//! Large updates go to faer's matrix product, and small ones to tiles in registers. A large panel's
//! updates are shared among the threads in a fixed way, so a solve repeats exactly.

mod kernels;
mod layout;
mod solve;

use std::ops::Range;

use lpbench_numerics::dense::add_multiple;
use lpbench_numerics::sparse::Compressed;
use rayon::prelude::*;

use super::buffer::at_least;
use super::graph::Ordering;
use super::reduced::Reduced;
use crate::breakdown::Breakdown;
use crate::tolerances::LEAST_SHARED_WORK;
use kernels::{Scratch, Source, TILE_COLUMNS, Target, subtract_product};
use layout::{Layout, Panel, Update};

pub struct Supernodal {
    layout: Layout,
    values: Vec<f64>,
    pivots: Vec<f64>,
    /// For each row, the sum of the magnitudes subtracted from its diagonal so far; and the same
    /// by place, for the panel being factored.
    subtracted: Vec<f64>,
    subtracted_here: Vec<f64>,
    /// The place of each row in the panel being factored.
    places: Vec<u32>,
    /// `0, 1, 2, …`: the places of a panel's rows in itself.
    own_places: Vec<u32>,
    workers: Vec<Worker>,
    pool: Option<rayon::ThreadPool>,
    /// Room for one panel's rows of the right-hand sides.
    front: Vec<f64>,
}

/// What a thread needs to apply updates.
#[derive(Default)]
struct Worker {
    places: Vec<u32>,
    scratch: Scratch,
    /// The sum of this thread's updates, when they are shared out.
    share: Vec<f64>,
}

/// The factored panels, as the one being factored sees them.
#[derive(Clone, Copy)]
struct Factored<'a> {
    layout: &'a Layout,
    values: &'a [f64],
    pivots: &'a [f64],
    places: &'a [u32],
}

impl Supernodal {
    pub fn new(
        upper: &Compressed<u32>,
        ordering: &Ordering,
        threads: usize,
    ) -> Result<Self, Breakdown> {
        let layout = Layout::new(upper, ordering);
        let mut values = Vec::new();
        values.try_reserve_exact(layout.length).map_err(|_| Breakdown::TooLarge)?;
        values.resize(layout.length, 0.0);
        // If the system refuses more threads, one will do.
        let is_shared = threads > 1 && ordering.multiply_adds() >= LEAST_SHARED_WORK as f64;
        let pool = is_shared
            .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
            .flatten();
        let workers = pool.as_ref().map_or(1, rayon::ThreadPool::current_num_threads);
        let tallest = layout.panels.iter().map(|panel| panel.height).max().unwrap_or(0);
        Ok(Supernodal {
            layout,
            values,
            pivots: vec![0.0; upper.count()],
            subtracted: vec![0.0; upper.count()],
            subtracted_here: Vec::new(),
            places: vec![0; upper.count()],
            own_places: (0..tallest).collect(),
            workers: (0..workers).map(|_| Worker::default()).collect(),
            pool,
            front: Vec::new(),
        })
    }

    /// Returns the pivots.
    pub fn factor(&mut self, matrix: &Reduced) -> &[f64] {
        self.subtracted.fill(0.0);
        let pool = self.pool.take();
        let mut factor = || {
            for target in 0..self.layout.panels.len() {
                let panel = self.layout.panels[target];
                self.load(&panel, matrix);
                self.update(&panel, target);
                self.finish(&panel, matrix);
            }
        };
        match &pool {
            Some(pool) => pool.install(factor),
            None => factor(),
        }
        self.pool = pool;
        &self.pivots
    }

    /// Copies the panel's columns of the matrix into its block.
    fn load(&mut self, panel: &Panel, matrix: &Reduced) {
        (0..)
            .zip(self.layout.rows(panel))
            .for_each(|(place, &row)| self.places[row as usize] = place);
        let block = &mut self.values[panel.values()];
        block.fill(0.0);
        for (j, column) in panel.columns().zip(block.chunks_exact_mut(panel.height as usize)) {
            matrix.column(j).for_each(|(row, value)| column[self.places[row] as usize] = value);
        }
    }

    /// Subtracts the products of earlier panels. Threads each sum a fixed share of them, so the
    /// result does not depend on their timing.
    fn update(&mut self, panel: &Panel, target: usize) {
        let (values, rest) = self.values.split_at_mut(panel.offset);
        let block = &mut rest[..panel.values().len()];
        let factored =
            Factored { layout: &self.layout, values, pivots: &self.pivots, places: &self.places };
        let (updates, height) = (self.layout.updates.get(target), panel.height as usize);

        let threads = self.workers.len();
        let total: usize =
            if threads > 1 { updates.iter().map(|u| factored.work(u)).sum() } else { 0 };
        if total < LEAST_SHARED_WORK.max(threads * block.len() * TILE_COLUMNS) {
            return self.workers[0].apply(updates.iter(), factored, block, height);
        }
        self.workers.par_iter_mut().enumerate().for_each(|(thread, worker)| {
            let mut done = 0;
            let own = updates.iter().filter(|update| {
                let middle = done + factored.work(update) / 2;
                done += factored.work(update);
                middle * threads / total == thread
            });
            let mut share = std::mem::take(&mut worker.share);
            at_least(&mut share, block.len()).fill(0.0);
            worker.apply(own, factored, &mut share, height);
            worker.share = share;
        });
        self.workers.iter().for_each(|worker| add_multiple(block, 1.0, &worker.share));
    }

    /// Factors a panel that has had all its updates.
    fn finish(&mut self, panel: &Panel, matrix: &Reduced) {
        self.subtracted_here.clear();
        self.subtracted_here
            .extend(self.layout.rows(panel).iter().map(|&i| self.subtracted[i as usize]));
        self.factor_columns(panel, 0..panel.width as usize, matrix);
        for (&i, &sum) in self.layout.rows(panel).iter().zip(&self.subtracted_here) {
            self.subtracted[i as usize] = sum;
        }
    }

    /// Factors some columns of a panel by halves, so that most of the work is in products.
    fn factor_columns(&mut self, panel: &Panel, columns: Range<usize>, matrix: &Reduced) {
        let (height, first) = (panel.height as usize, panel.first_column as usize);
        if columns.len() <= TILE_COLUMNS {
            let block = &mut self.values[panel.values()][..columns.end * height];
            for j in columns {
                let (column, later) = block[j * height..].split_at_mut(height);
                let pivot = matrix.safe_pivot(column[j], self.subtracted_here[j], first + j);
                self.pivots[first + j] = pivot;
                let inverse = 1.0 / pivot;
                for (k, other) in (j + 1..).zip(later.chunks_exact_mut(height)) {
                    add_multiple(&mut other[k..], -column[k] * inverse, &column[k..]);
                }
                for (entry, sum) in
                    column[j + 1..].iter_mut().zip(&mut self.subtracted_here[j + 1..])
                {
                    *sum += *entry * *entry * inverse.abs();
                    *entry *= inverse;
                }
            }
            return;
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(TILE_COLUMNS);
        self.factor_columns(panel, columns.start..middle, matrix);
        let (values, rest) = self.values.split_at_mut(panel.offset + middle * height);
        let offset = panel.offset + columns.start * height + middle;
        let pivots = &self.pivots[first..][columns.start..middle];
        let source = Source { values, offset, stride: height, pivots };
        let places = &self.own_places[..height - middle];
        let target = Target {
            values: &mut rest[middle..],
            stride: height,
            places,
            count: columns.end - middle,
        };
        subtract_product(target, source, &mut self.workers[0].scratch);
        self.factor_columns(panel, middle..columns.end, matrix);
    }
}

impl Factored<'_> {
    fn work(&self, update: &Update) -> usize {
        let source = &self.layout.panels[update.source as usize];
        (source.height - update.first) as usize * update.count as usize * source.width as usize
    }
}

impl Worker {
    fn apply<'a>(
        &mut self,
        updates: impl Iterator<Item = &'a Update>,
        factored: Factored<'_>,
        block: &mut [f64],
        height: usize,
    ) {
        for update in updates {
            let panel = &factored.layout.panels[update.source as usize];
            let rows = &factored.layout.rows(panel)[update.first as usize..];
            self.places.clear();
            self.places.extend(rows.iter().map(|&row| factored.places[row as usize]));
            let source = Source {
                values: factored.values,
                offset: panel.offset + update.first as usize,
                stride: panel.height as usize,
                pivots: &factored.pivots[panel.columns()],
            };
            let count = update.count as usize;
            let target = Target { values: block, stride: height, places: &self.places, count };
            subtract_product(target, source, &mut self.scratch);
        }
    }
}
