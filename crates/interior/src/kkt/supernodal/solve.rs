//! Triangular solves with panels, for a few right-hand sides at once.

use std::array::from_fn;

use super::Supernodal;
use crate::kkt::buffer::at_least;
use crate::vectorised::vectorised;

/// A wide panel is swept this many columns at a time, which saves loads and stores of `x`.
const STRIP: usize = 4;

impl Supernodal {
    pub fn solve<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        at_least(&mut self.front, N * self.own_places.len());
        vectorised(
            #[inline(always)]
            || {
                self.forward(x);
                x.iter_mut().zip(&self.pivots).for_each(|(x, pivot)| *x = x.map(|x| x / pivot));
                self.backward(x);
            },
        );
    }

    /// `x ← L⁻¹x`.
    #[inline(always)]
    fn forward<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        for panel in &self.layout.panels {
            let (rows, block) = (self.layout.rows(panel), &self.values[panel.values()]);
            let (height, width) = (rows.len(), panel.width as usize);
            if width < STRIP {
                for j in 0..width {
                    let known = x[rows[j] as usize];
                    for (&i, l) in rows[j + 1..].iter().zip(&block[j * height + j + 1..]) {
                        x[i as usize] = from_fn(|k| x[i as usize][k] - l * known[k]);
                    }
                }
                continue;
            }
            let mut fronts = gather(&mut self.front, rows, x);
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
    }

    /// `x ← L⁻ᵀx`.
    #[inline(always)]
    fn backward<const N: usize>(&mut self, x: &mut [[f64; N]]) {
        for panel in self.layout.panels.iter().rev() {
            let (rows, block) = (self.layout.rows(panel), &self.values[panel.values()]);
            let (height, width) = (rows.len(), panel.width as usize);
            if width < STRIP {
                for j in (0..width).rev() {
                    let mut sum = x[rows[j] as usize];
                    for (&i, l) in rows[j + 1..].iter().zip(&block[j * height + j + 1..]).rev() {
                        sum = from_fn(|k| sum[k] - l * x[i as usize][k]);
                    }
                    x[rows[j] as usize] = sum;
                }
                continue;
            }
            let mut fronts = gather(&mut self.front, rows, x);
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
