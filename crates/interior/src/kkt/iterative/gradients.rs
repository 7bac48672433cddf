//! Preconditioned conjugate gradients on the nodes' equations, `(M + E) v = g`.
//!
//! `M` is the sparsifier's matrix and `E` the excess. As in Eisenstat's trick, `Mp` comes from a
//! recurrence, so a step never multiplies by `M`, whose huge entries would drown the residual. The
//! unknown is `Mv`, the currents that give the right potentials in the sparsified network.

use std::array::from_fn;

use lpbench_numerics::dense::largest_magnitude;

use super::sparsifier::Sparsifier;
use crate::buffer::{at_least, carve};
use crate::tolerances::MOST_GRADIENT_STEPS;

#[derive(Default)]
pub struct Gradients {
    scratch: Vec<f64>,
}

impl Gradients {
    /// Corrects `currents`, which give the `potentials` in the sparsified network, until no residual
    /// exceeds `allowed`. Returns the number of steps.
    pub fn run<const N: usize>(
        &mut self,
        sparsifier: &mut Sparsifier,
        potentials: &[[f64; N]],
        currents: &mut [[f64; N]],
        allowed: f64,
    ) -> u64 {
        let size = currents.len();
        let mut rest = at_least(&mut self.scratch, 4 * N * size).as_chunks_mut::<N>().0;
        rest.fill([0.0; N]);
        let [r, p, mp, spare] = from_fn(|_| carve(&mut rest, size));
        sparsifier.add_excess(potentials, r);
        r.as_flattened_mut().iter_mut().for_each(|r| *r = -*r);

        let (mut last_rz, mut steps) = ([0.0; N], 0);
        while steps < MOST_GRADIENT_STEPS && largest_magnitude(r.as_flattened()) > allowed {
            let z = &mut *spare;
            z.copy_from_slice(r);
            sparsifier.factors.solve_for_rows(z);
            let rz = dots(r, z);
            let beta = quotients(rz, std::mem::replace(&mut last_rz, rz));
            renew(p, z, beta);
            renew(mp, r, beta);

            let product = &mut *spare;
            product.copy_from_slice(mp);
            sparsifier.add_excess(p, product);
            let alpha = quotients(rz, dots(p, product));
            advance(currents, alpha, mp);
            advance(r, alpha.map(|alpha| -alpha), product);
            steps += 1;
        }
        steps
    }
}

fn dots<const N: usize>(a: &[[f64; N]], b: &[[f64; N]]) -> [f64; N] {
    a.iter().zip(b).fold([0.0; N], |sums, (a, b)| from_fn(|k| sums[k] + a[k] * b[k]))
}

/// Zero where the divisor is, as at the first step or for a side that is solved exactly.
fn quotients<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|k| if b[k] == 0.0 { 0.0 } else { a[k] / b[k] })
}

/// `direction = new + share · direction`.
fn renew<const N: usize>(direction: &mut [[f64; N]], new: &[[f64; N]], share: [f64; N]) {
    direction.iter_mut().zip(new).for_each(|(p, new)| *p = from_fn(|k| new[k] + share[k] * p[k]));
}

/// `point += step · direction`.
fn advance<const N: usize>(point: &mut [[f64; N]], step: [f64; N], direction: &[[f64; N]]) {
    point.iter_mut().zip(direction).for_each(|(x, p)| *x = from_fn(|k| x[k] + step[k] * p[k]));
}
