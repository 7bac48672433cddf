//! Triangular solves with panels, for a few right-hand sides at once.

use std::ops::Range;

use lpbench_numerics::dense::add_multiple;

use super::Supernodal;
use super::layout::{Layout, Panel};
use super::sweep::Columns;
use super::tree::Part;
use crate::buffer::{Vectors, at_least};
use lpbench_numerics::simd::{self, Kernel, LANES, Simd, Vector};

/// The most right-hand sides in one sweep.
const PAIR: usize = 2;

/// A thread's room for solves.
pub struct Sweeper {
    /// A vector for each column of a panel and each right-hand side.
    scratch: Vectors,
    /// Its copy of the right-hand sides, of which only its part's rows and the top's are in use.
    copy: Vec<f64>,
}

impl Sweeper {
    pub fn new(widest: usize) -> Self {
        Sweeper { scratch: Vectors::zeros(PAIR * widest), copy: Vec::new() }
    }

    /// The copy has the rows that pad a strip too.
    fn room<const N: usize>(&mut self, rows: usize) -> (&mut [[Vector; N]], &mut [[f64; N]]) {
        let copy = at_least(&mut self.copy, N * (rows + LANES)).as_chunks_mut().0;
        copy[rows..].fill([0.0; N]);
        (self.scratch.as_chunks_mut().0, copy)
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

    /// Solves for `K` of the sides. The threads sweep up their parts of the tree, one of them goes
    /// over the top, and they sweep down again.
    fn solve_some<const N: usize, const K: usize>(&mut self, x: &mut [[f64; N]], first: usize) {
        let Supernodal { layout, values, team, sweepers, .. } = self;
        let (factors, size) = (Factors { layout, values }, x.len());
        let rows = |part| factors.rows(part);
        let read = |x: &[[f64; N]], copy: &mut [[f64; K]], part| {
            for rows in rows(part) {
                let pairs = copy[rows.clone()].iter_mut().zip(&x[rows]);
                pairs.for_each(|(copy, x)| copy.copy_from_slice(&x[first..][..K]));
            }
        };
        let write = |x: &mut [[f64; N]], copy: &[[f64; K]], part| {
            for rows in rows(part) {
                let pairs = x[rows.clone()].iter_mut().zip(&copy[rows]);
                pairs.for_each(|(x, copy)| x[first..][..K].copy_from_slice(copy));
            }
        };

        if !layout.parts.is_empty() {
            team.run(sweepers.iter_mut().zip(&layout.parts), |(sweeper, part)| {
                let (scratch, copy) = sweeper.room(size);
                read(x, copy, part);
                rows(&layout.top).for_each(|rows| copy[rows].fill([0.0; K]));
                factors.sweep(Way::Forward, part, copy, scratch);
            });
        }
        let (own, others) = sweepers.split_last_mut().expect("the top has a sweeper");
        let (scratch, top) = own.room::<K>(size);
        read(x, top, &layout.top);
        for sweeper in others.iter_mut() {
            let copy = sweeper.room::<K>(size).1;
            for rows in rows(&layout.top) {
                add_multiple(top[rows.clone()].as_flattened_mut(), 1.0, copy[rows].as_flattened());
            }
        }
        factors.sweep(Way::Forward, &layout.top, top, scratch);
        factors.sweep(Way::Backward, &layout.top, top, scratch);
        write(x, top, &layout.top);
        if !layout.parts.is_empty() {
            team.run(others.iter_mut().zip(&layout.parts), |(sweeper, part)| {
                let (scratch, copy) = sweeper.room(size);
                read(x, copy, &layout.top);
                factors.sweep(Way::Backward, part, copy, scratch);
            });
        }
        for (sweeper, part) in others.iter_mut().zip(&layout.parts) {
            write(x, sweeper.room(size).1, part);
        }
    }
}

#[derive(Clone, Copy)]
struct Factors<'a> {
    layout: &'a Layout,
    values: &'a [Vectors],
}

#[derive(Clone, Copy)]
enum Way {
    Forward,
    Backward,
}

impl<'a> Factors<'a> {
    /// The rows that are the part's own.
    fn rows(self, part: &'a Part) -> impl Iterator<Item = Range<usize>> {
        part.iter().filter(|run| !run.is_empty()).map(move |panels| self.layout.columns(panels))
    }

    fn sweep<const N: usize>(
        self,
        way: Way,
        part: &Part,
        x: &mut [[f64; N]],
        scratch: &mut [[Vector; N]],
    ) {
        simd::run(Sweep { factors: self, way, part, x, scratch });
    }

    #[inline(always)]
    fn columns(self, panel: &Panel) -> Columns<'a> {
        let (pivots, strips) = panel.split(&self.values[panel.task as usize]);
        Columns { width: panel.width as usize, pivots, strips, rows: self.layout.rows(panel) }
    }
}

/// `x ← D⁻¹L⁻¹x` or `x ← L⁻ᵀx`, for the part's columns of `L`.
struct Sweep<'a, const N: usize> {
    factors: Factors<'a>,
    way: Way,
    part: &'a Part,
    x: &'a mut [[f64; N]],
    scratch: &'a mut [[Vector; N]],
}

impl<const N: usize> Kernel for Sweep<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Sweep { factors, way, part, x, scratch } = self;
        let panels = &factors.layout.panels;
        match way {
            Way::Forward => {
                for run in part {
                    for panel in &panels[run.clone()] {
                        factors.columns(panel).forward(simd, x, scratch);
                    }
                }
            }
            Way::Backward => {
                for run in part.iter().rev() {
                    for panel in panels[run.clone()].iter().rev() {
                        factors.columns(panel).backward(simd, x, scratch);
                    }
                }
            }
        }
    }
}
