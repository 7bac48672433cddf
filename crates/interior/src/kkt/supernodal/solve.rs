//! Triangular solves with panels, for a few right-hand sides at once.
//!
//! Each thread has a copy of the sides. On the way up, a row of the tree's top is the sum of its
//! copies. On the way down, all copies hold the rows that are solved.

use std::ops::Range;

use lpbench_numerics::dense::add_multiple;
use lpbench_numerics::simd::{self, Kernel, LANES, Simd, Vector};

use super::Supernodal;
use super::layout::{Layout, Panel};
use super::sweep::Columns;
use super::tree::Part;
use crate::buffer::{Vectors, at_least};
use crate::team::Team;
use crate::tolerances::WIDEST_PANEL;

/// The most right-hand sides in one sweep.
const PAIR: usize = 2;

/// A thread's room for solves.
pub struct Sweeper {
    /// A vector for each column of a panel and each right-hand side.
    scratch: Vectors,
    /// The right-hand sides, with the rows that pad a strip.
    copy: Vec<f64>,
}

impl Sweeper {
    pub fn new(widest: usize) -> Self {
        Sweeper { scratch: Vectors::zeros(PAIR * widest), copy: Vec::new() }
    }

    fn prepare<const K: usize>(&mut self, rows: usize) {
        at_least(&mut self.copy, K * (rows + LANES))[K * rows..].fill(0.0);
    }

    fn room<const K: usize>(&mut self) -> (&mut [[f64; K]], &mut [[Vector; K]]) {
        (self.copy.as_chunks_mut().0, self.scratch.as_chunks_mut().0)
    }
}

impl Supernodal {
    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        for first in (0..N).step_by(PAIR) {
            match N - first {
                1 => self.solve_some::<N, 1>(x, first),
                _ => self.solve_some::<N, PAIR>(x, first),
            }
        }
    }

    /// Solves for `K` sides from the `first` on. The threads sweep up their parts of the tree, go
    /// over its top together, and sweep down again.
    fn solve_some<const N: usize, const K: usize>(&mut self, x: &mut [[f64; N]], first: usize) {
        let Supernodal { layout, values, team, sweepers, .. } = self;
        let factors = Factors { layout, values, team };
        team.run(sweepers.iter_mut().zip(&layout.parts).enumerate(), |(k, (sweeper, part))| {
            sweeper.prepare::<K>(x.len());
            let copy = sweeper.room::<K>().0;
            let top = factors.rows(&layout.top);
            for rows in factors.rows(part).chain(top.clone().filter(|_| k == 0)) {
                let pairs = copy[rows.clone()].iter_mut().zip(&x[rows]);
                pairs.for_each(|(copy, x)| copy.copy_from_slice(&x[first..][..K]));
            }
            top.filter(|_| k > 0).for_each(|rows| copy[rows].fill([0.0; K]));
            part.iter().for_each(|run| factors.sweep::<K>(Step::Forward(run.clone()), sweeper));
        });
        let top = layout.top.iter().cloned().flatten();
        top.clone().for_each(|panel| factors.forward_together::<K>(panel, sweepers));
        top.rev().for_each(|panel| factors.backward_together::<K>(panel, sweepers));
        team.run(sweepers.iter_mut().zip(&layout.parts), |(sweeper, part)| {
            part.iter()
                .rev()
                .for_each(|run| factors.sweep::<K>(Step::Backward(run.clone()), sweeper));
        });

        let sweepers = &*sweepers;
        team.update(x, |share, x| {
            for (sweeper, part) in
                sweepers.iter().zip(&layout.parts).chain([(&sweepers[0], &layout.top)])
            {
                let copy = &sweeper.copy.as_chunks::<K>().0[share.clone()];
                for rows in factors.rows(part) {
                    let [start, end] = [rows.start, rows.end]
                        .map(|row| row.clamp(share.start, share.end) - share.start);
                    let pairs = x[start..end].iter_mut().zip(&copy[start..end]);
                    pairs.for_each(|(x, copy)| x[first..][..K].copy_from_slice(copy));
                }
            }
        });
    }
}

#[derive(Clone, Copy)]
struct Factors<'a> {
    layout: &'a Layout,
    values: &'a [Vectors],
    team: &'a Team,
}

enum Step<'a, const K: usize> {
    /// `x ← D⁻¹L⁻¹x` and `x ← L⁻ᵀx`, for a run of panels.
    Forward(Range<usize>),
    Backward(Range<usize>),
    /// The same for a panel, or its triangle.
    ForwardWith(Columns<'a>),
    BackwardWith(Columns<'a>),
    /// The same for some strips below its triangle.
    ForwardBelow(Columns<'a>, Range<usize>, &'a [[Vector; K]]),
    BackwardBelow(Columns<'a>, Range<usize>),
}

impl<'a> Factors<'a> {
    /// The rows that are the part's own.
    fn rows(self, part: &'a Part) -> impl Iterator<Item = Range<usize>> + Clone {
        part.iter().filter(|run| !run.is_empty()).map(move |panels| self.layout.columns(panels))
    }

    #[inline(always)]
    fn columns(self, panel: &Panel) -> Columns<'a> {
        let (pivots, strips) = panel.split(&self.values[panel.task as usize]);
        Columns { width: panel.width as usize, pivots, strips, rows: self.layout.rows(panel) }
    }

    fn sweep<const K: usize>(self, step: Step<'_, K>, sweeper: &mut Sweeper) {
        simd::run(Sweep { factors: self, step, sweeper });
    }

    /// The panel's triangle and each thread's strips below it, if those are worth sharing.
    fn shared(
        self,
        panel: &Panel,
    ) -> Option<(Columns<'a>, impl ExactSizeIterator<Item = Range<usize>>)> {
        let (own, threads) = (panel.own_strips(), self.team.size());
        let below = panel.strips() - own;
        let is_large = self.team.for_work(LANES * below * panel.width as usize).size() > 1;
        let end = move |k: usize| own + below * k / threads;
        let triangle = self.columns(panel).triangle().filter(|_| is_large)?;
        Some((triangle, (0..threads).map(move |k| end(k)..end(k + 1))))
    }

    fn forward_together<const K: usize>(self, panel: usize, sweepers: &mut [Sweeper]) {
        let panel = &self.layout.panels[panel];
        let columns = self.columns(panel);
        let first = sum_copies::<K>(panel.columns(), sweepers);
        let Some((triangle, shares)) = self.shared(panel) else {
            return self.sweep::<K>(Step::ForwardWith(columns), first);
        };
        self.sweep::<K>(Step::ForwardWith(triangle), first);
        let mut known = [[[0.0; LANES]; K]; WIDEST_PANEL / LANES];
        let known = &mut known[..panel.own_strips()];
        known.copy_from_slice(&first.room().1[..panel.own_strips()]);
        self.team.run(sweepers.iter_mut().zip(shares), |(sweeper, strips)| {
            self.sweep(Step::ForwardBelow(columns, strips, known), sweeper);
        });
    }

    fn backward_together<const K: usize>(self, panel: usize, sweepers: &mut [Sweeper]) {
        let panel = &self.layout.panels[panel];
        let (mut columns, own) = (self.columns(panel), panel.columns());
        if let Some((triangle, shares)) = self.shared(panel) {
            let mut sides = [[0.0; K]; WIDEST_PANEL];
            sides[..own.len()].copy_from_slice(&sweepers[0].room().0[own.clone()]);
            self.team.run(sweepers.iter_mut().zip(shares), |(sweeper, strips)| {
                self.sweep::<K>(Step::BackwardBelow(columns, strips), sweeper);
            });
            let sums = &mut sum_copies::<K>(own.clone(), sweepers).room::<K>().0[own.clone()];
            add_multiple(sums.as_flattened_mut(), 1.0, sides.as_flattened());
            columns = triangle;
        }
        let (first, others) = sweepers.split_first_mut().expect("there is a thread");
        self.sweep::<K>(Step::BackwardWith(columns), first);
        for other in others {
            other.room::<K>().0[own.clone()].copy_from_slice(&first.room().0[own.clone()]);
        }
    }
}

/// Adds some `rows` of the other threads' copies to the first thread's.
fn sum_copies<const K: usize>(rows: Range<usize>, sweepers: &mut [Sweeper]) -> &mut Sweeper {
    let (first, others) = sweepers.split_first_mut().expect("there is a thread");
    let values = K * rows.start..K * rows.end;
    for other in others {
        add_multiple(&mut first.copy[values.clone()], 1.0, &other.copy[values.clone()]);
    }
    first
}

struct Sweep<'a, const K: usize> {
    factors: Factors<'a>,
    step: Step<'a, K>,
    sweeper: &'a mut Sweeper,
}

impl<const K: usize> Kernel for Sweep<'_, K> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Sweep { factors, step, sweeper } = self;
        let (panels, (x, scratch)) = (&factors.layout.panels, sweeper.room::<K>());
        match step {
            Step::Forward(run) => {
                for panel in &panels[run] {
                    factors.columns(panel).forward(simd, x, scratch);
                }
            }
            Step::Backward(run) => {
                for panel in panels[run].iter().rev() {
                    factors.columns(panel).backward(simd, x, scratch);
                }
            }
            Step::ForwardWith(columns) => columns.forward(simd, x, scratch),
            Step::BackwardWith(columns) => columns.backward(simd, x, scratch),
            Step::ForwardBelow(columns, strips, known) => {
                columns.forward_below(simd, strips, x, known)
            }
            Step::BackwardBelow(columns, strips) => {
                columns.backward_below(simd, strips, x, scratch)
            }
        }
    }
}
