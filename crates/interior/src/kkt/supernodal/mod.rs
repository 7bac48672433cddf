//! A left-looking supernodal factorisation, for factors dense enough for dense kernels.
//!
//! Updates are summed in tiles in registers. The tallest dense ones go to faer's matrix product.
//!
//! Threads take whole subtrees first, and then the panels above them one by one. A panel starts on
//! its updates while the last of their sources is still being factored. The arithmetic of a panel is
//! the same whichever thread takes it, so a solve repeats exactly.

mod kernels;
mod layout;
mod operands;
mod packed;
mod solve;
#[cfg(test)]
mod tests;
mod tree;
mod worker;

use std::sync::{Mutex, OnceLock};

use lpbench_numerics::sparse::Compressed;

use super::graph::Ordering;
use super::reduced::Reduced;
use crate::breakdown::Breakdown;
use crate::team::{Team, lock};
use layout::Layout;
use solve::Sweeper;
use worker::Worker;

pub struct Supernodal {
    layout: Layout,
    /// The pivots and blocks of each task. They are allocated when they are first needed, so that
    /// they can take the place of the plan.
    values: Vec<Vec<f64>>,
    team: Team,
    workers: Vec<Worker>,
    sweepers: Vec<Sweeper>,
}

impl Supernodal {
    pub fn new(
        upper: &Compressed<u32>,
        ordering: &Ordering,
        team: &Team,
    ) -> Result<Self, Breakdown> {
        let (size, team) = (upper.count(), team.for_work(ordering.nonzeros() as usize).clone());
        let layout = Layout::new(upper, ordering, team.size());
        let length = layout.tasks.iter().map(|task| layout.length(task)).sum();
        if !is_available(length) {
            return Err(Breakdown::TooLarge);
        }
        let tallest = layout.panels.iter().map(|panel| panel.height as usize).max().unwrap_or(0);
        Ok(Supernodal {
            values: vec![Vec::new(); layout.tasks.len()],
            layout,
            workers: (0..team.size()).map(|_| Worker::new(size, tallest)).collect(),
            sweepers: (0..team.size()).map(|_| Sweeper::new(tallest)).collect(),
            team,
        })
    }

    /// Returns whether all pivots are finite.
    pub fn factor(&mut self, matrix: &Reduced) -> bool {
        let layout = &self.layout;
        let finished = vec![OnceLock::new(); layout.tasks.len()];
        let queue = Mutex::new(layout.tasks.iter().zip(&mut self.values).zip(&finished));
        let next = || lock(&queue).next();
        let work = |worker: &mut Worker| {
            let mut is_finite = true;
            while let Some(((task, values), result)) = next() {
                values.resize(layout.length(task), 0.0);
                is_finite &= worker.factor(task.clone(), values, layout, matrix, &finished);
                result.get_or_init(|| &values[..]);
            }
            is_finite
        };
        self.team.fold(self.workers.iter_mut(), work, |a, b| a && b)
    }
}

/// Whether the system would grant room for this many values.
fn is_available(length: usize) -> bool {
    let mut room = Vec::<f64>::new();
    let is_granted = room.try_reserve_exact(length).is_ok();
    // An allocation that is never used may be optimised away.
    std::hint::black_box(room);
    is_granted
}
