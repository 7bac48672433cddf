//! A left-looking supernodal factorisation, for factors dense enough for dense kernels.
//!
//! Large updates go to faer's matrix product, and small ones to tiles in registers.
//!
//! Threads take whole subtrees first, and then the panels above them one by one. A panel starts on
//! its updates while the last of their sources is still being factored. The arithmetic of a panel is
//! the same whichever thread takes it, so a solve repeats exactly.

mod kernels;
mod layout;
mod solve;
mod tree;
mod worker;

use std::sync::{Mutex, OnceLock};

use lpbench_numerics::sparse::Compressed;

use super::graph::Ordering;
use super::reduced::Reduced;
use crate::breakdown::Breakdown;
use crate::buffer::carve;
use crate::team::{Team, lock};
use kernels::TILE_ROWS;
use layout::Layout;
use solve::Sweeper;
use worker::{Factored, Task, Worker};

pub struct Supernodal {
    layout: Layout,
    values: Vec<f64>,
    /// In the order of the tasks, as the values are.
    pivots: Vec<f64>,
    team: Team,
    workers: Vec<Worker>,
    sweepers: Vec<Sweeper>,
}

impl Supernodal {
    pub fn new(
        upper: Compressed<u32>,
        ordering: &Ordering,
        team: &Team,
    ) -> Result<Self, Breakdown> {
        let (size, team) = (upper.count(), team.for_work(ordering.nonzeros() as usize).clone());
        let layout = Layout::new(&upper, ordering, team.size());
        drop(upper);
        let mut values = Vec::new();
        values.try_reserve_exact(layout.length).map_err(|_| Breakdown::TooLarge)?;
        values.resize(layout.length, 0.0);
        let tallest = layout.panels.iter().map(|panel| panel.height as usize).max().unwrap_or(0);
        Ok(Supernodal {
            layout,
            values,
            pivots: vec![0.0; size],
            workers: (0..team.size()).map(|_| Worker::new(size, tallest)).collect(),
            sweepers: (0..team.size()).map(|_| Sweeper::new(tallest)).collect(),
            team,
        })
    }

    /// Returns the pivots.
    pub fn factor(&mut self, matrix: &Reduced) -> &[f64] {
        let layout = &self.layout;
        let (mut values, mut pivots) = (&mut self.values[..], &mut self.pivots[..]);
        let finished: Vec<OnceLock<Factored<'_>>> = vec![OnceLock::new(); layout.tasks.len()];
        let queue = Mutex::new(layout.tasks.iter().zip(&finished).map(|(panels, result)| {
            let blocks = layout.panels[panels.clone()].iter().map(|panel| panel.values().len());
            let values = carve(&mut values, TILE_ROWS + blocks.sum::<usize>());
            let pivots = carve(&mut pivots, layout.columns(panels).len());
            (Task { panels: panels.clone(), values, pivots }, result)
        }));
        let next = || lock(&queue).next();
        self.team.run(self.workers.iter_mut(), |worker| {
            while let Some((task, result)) = next() {
                let factored = worker.factor(task, layout, matrix, &finished);
                result.get_or_init(|| factored);
            }
        });
        &self.pivots
    }
}
