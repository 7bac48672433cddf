//! Triangular solves with panels, for a few right-hand sides at once.

use std::array::from_fn;
use std::ops::Range;

use lpbench_numerics::dense::add_multiple;

use super::Supernodal;
use super::layout::{Layout, Panel};
use super::tree::Part;
use crate::buffer::at_least;
use crate::vectorised::vectorised;

/// A wide panel is swept this many columns at a time, which saves loads and stores of `x`.
const STRIP: usize = 4;

/// A thread's room for solves.
pub struct Sweeper {
    /// One panel's rows of the right-hand sides.
    front: Vec<f64>,
    tallest: usize,
    /// Its copy of the right-hand sides, of which only its part's rows and the top's are in use.
    copy: Vec<f64>,
}

impl Sweeper {
    pub fn new(tallest: usize) -> Self {
        Sweeper { front: Vec::new(), tallest, copy: Vec::new() }
    }

    /// The front, and a copy of `rows` rows.
    fn room<const N: usize>(&mut self, rows: usize) -> (&mut [f64], &mut [[f64; N]]) {
        let copy = at_least(&mut self.copy, N * rows).as_chunks_mut().0;
        (at_least(&mut self.front, N * self.tallest), copy)
    }
}

impl Supernodal {
    /// The threads sweep up their parts of the tree, one of them goes over the top, and they sweep
    /// down again.
    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        let Supernodal { layout, values, team, sweepers, .. } = self;
        let (factors, size) = (Factors { layout, values }, x.len());
        let rows = |part| factors.rows(part);
        if layout.parts.is_empty() {
            let front = sweepers[0].room::<N>(0).0;
            factors.forward(&layout.top, x, front);
            return factors.backward(&layout.top, x, front);
        }

        team.run(sweepers.iter_mut().zip(&layout.parts), |(sweeper, part)| {
            let (front, copy) = sweeper.room(size);
            rows(part).for_each(|rows| copy[rows.clone()].copy_from_slice(&x[rows]));
            rows(&layout.top).for_each(|rows| copy[rows].fill([0.0; N]));
            factors.forward(part, copy, front);
        });
        for sweeper in sweepers.iter_mut() {
            let copy = sweeper.room::<N>(size).1;
            for rows in rows(&layout.top) {
                add_multiple(x[rows.clone()].as_flattened_mut(), 1.0, copy[rows].as_flattened());
            }
        }
        let front = sweepers[0].room::<N>(0).0;
        factors.forward(&layout.top, x, front);
        factors.backward(&layout.top, x, front);
        team.run(sweepers.iter_mut().zip(&layout.parts), |(sweeper, part)| {
            let (front, copy) = sweeper.room(size);
            rows(&layout.top).for_each(|rows| copy[rows.clone()].copy_from_slice(&x[rows]));
            factors.backward(part, copy, front);
        });
        for (sweeper, part) in sweepers.iter_mut().zip(&layout.parts) {
            let copy = sweeper.room(size).1;
            rows(part).for_each(|rows| x[rows.clone()].copy_from_slice(&copy[rows]));
        }
    }
}

#[derive(Clone, Copy)]
struct Factors<'a> {
    layout: &'a Layout,
    values: &'a [Vec<f64>],
}

impl<'a> Factors<'a> {
    /// The rows that are the part's own.
    fn rows(self, part: &'a Part) -> impl Iterator<Item = Range<usize>> {
        part.iter().map(move |panels| self.layout.columns(panels))
    }

    /// `x ← D⁻¹L⁻¹x`, for the part's columns of `L`.
    fn forward<const N: usize>(self, part: &Part, x: &mut [[f64; N]], front: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                for run in part {
                    for panel in &self.layout.panels[run.clone()] {
                        self.forward_panel(panel, x, front);
                        let pivots = &self.values[panel.task as usize][panel.pivots()];
                        for (x, pivot) in x[panel.columns()].iter_mut().zip(pivots) {
                            *x = x.map(|x| x / pivot);
                        }
                    }
                }
            },
        );
    }

    /// `x ← L⁻ᵀx`, likewise.
    fn backward<const N: usize>(self, part: &Part, x: &mut [[f64; N]], front: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                for run in part.iter().rev() {
                    for panel in self.layout.panels[run.clone()].iter().rev() {
                        self.backward_panel(panel, x, front);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn forward_panel<const N: usize>(self, panel: &Panel, x: &mut [[f64; N]], front: &mut [f64]) {
        let (rows, block) =
            (self.layout.rows(panel), &self.values[panel.task as usize][panel.values()]);
        let (height, width) = (rows.len(), panel.width as usize);
        if width < STRIP {
            for j in 0..width {
                let known = x[rows[j] as usize];
                for (&i, l) in rows[j + 1..].iter().zip(&block[j * height + j + 1..]) {
                    x[i as usize] = from_fn(|k| x[i as usize][k] - l * known[k]);
                }
            }
            return;
        }
        let mut fronts = gather(front, rows, x);
        let strips = width - width % STRIP;
        for j in (0..strips).step_by(STRIP) {
            for front in &mut fronts {
                forward_strip::<STRIP>(block, j, front);
            }
        }
        for j in strips..width {
            for front in &mut fronts {
                forward_strip::<1>(block, j, front);
            }
        }
        scatter(&fronts, rows, x);
    }

    #[inline(always)]
    fn backward_panel<const N: usize>(self, panel: &Panel, x: &mut [[f64; N]], front: &mut [f64]) {
        let (rows, block) =
            (self.layout.rows(panel), &self.values[panel.task as usize][panel.values()]);
        let (height, width) = (rows.len(), panel.width as usize);
        if width < STRIP {
            for j in (0..width).rev() {
                let mut sum = x[rows[j] as usize];
                for (&i, l) in rows[j + 1..].iter().zip(&block[j * height + j + 1..]).rev() {
                    sum = from_fn(|k| sum[k] - l * x[i as usize][k]);
                }
                x[rows[j] as usize] = sum;
            }
            return;
        }
        let mut fronts = gather(front, rows, x);
        let strips = width - width % STRIP;
        for j in (strips..width).rev() {
            for front in &mut fronts {
                backward_strip::<1>(block, j, front);
            }
        }
        for j in (0..strips).step_by(STRIP).rev() {
            for front in &mut fronts {
                backward_strip::<STRIP>(block, j, front);
            }
        }
        scatter(&fronts, &rows[..width], x);
    }
}

/// Copies the `rows` of each right-hand side into a dense vector of its own.
#[inline(always)]
fn gather<'a, const N: usize>(
    space: &'a mut [f64],
    rows: &[u32],
    x: &[[f64; N]],
) -> [&'a mut [f64]; N] {
    let mut chunks = space.chunks_mut(rows.len());
    let fronts: [_; N] = from_fn(|_| &mut chunks.next().expect("there is room")[..rows.len()]);
    for (place, &i) in rows.iter().enumerate() {
        (0..N).for_each(|k| fronts[k][place] = x[i as usize][k]);
    }
    fronts
}

#[inline(always)]
fn scatter<const N: usize>(fronts: &[&mut [f64]; N], rows: &[u32], x: &mut [[f64; N]]) {
    for (place, &i) in rows.iter().enumerate() {
        x[i as usize] = from_fn(|k| fronts[k][place]);
    }
}

/// The columns `j..j + W` of a block, each split into its `W` rows from `j` on, and those below.
#[inline(always)]
fn strip<const W: usize>(block: &[f64], height: usize, j: usize) -> [(&[f64], &[f64]); W] {
    let mut strip = [(block, block); W];
    for (c, parts) in strip.iter_mut().enumerate() {
        *parts = block[(j + c) * height + j..][..height - j].split_at(W);
    }
    strip
}

#[inline(always)]
fn forward_strip<const W: usize>(block: &[f64], j: usize, x: &mut [f64]) {
    let columns = strip::<W>(block, x.len(), j);
    let (top, below) = x[j..].split_at_mut(W);
    for c in 0..W {
        (c + 1..W).for_each(|r| top[r] -= columns[c].0[r] * top[c]);
    }
    let known: [f64; W] = from_fn(|c| top[c]);
    let columns: [&[f64]; W] = from_fn(|c| &columns[c].1[..below.len()]);
    for r in 0..below.len() {
        below[r] = (0..W).fold(below[r], |x, c| x - columns[c][r] * known[c]);
    }
}

#[inline(always)]
fn backward_strip<const W: usize>(block: &[f64], j: usize, x: &mut [f64]) {
    const LANES: usize = 4;
    let columns = strip::<W>(block, x.len(), j);
    let (top, below) = x[j..].split_at_mut(W);
    let (chunks, rest) = below.as_chunks::<LANES>();
    let entries: [&[[f64; LANES]]; W] = from_fn(|c| &columns[c].1.as_chunks().0[..chunks.len()]);
    let mut lanes = [[0.0; LANES]; W];
    for (r, x) in chunks.iter().enumerate() {
        for c in 0..W {
            lanes[c] = from_fn(|lane| lanes[c][lane] + entries[c][r][lane] * x[lane]);
        }
    }
    // Without this the compiler vectorises across the columns, at the cost of many shuffles.
    let lanes = std::hint::black_box(lanes);
    for c in (0..W).rev() {
        let last = rest.iter().zip(&columns[c].1[LANES * chunks.len()..]).map(|(x, l)| x * l);
        let inner = (c + 1..W).map(|r| columns[c].0[r] * top[r]);
        top[c] -= lanes[c].into_iter().chain(last).chain(inner).sum::<f64>();
    }
}
