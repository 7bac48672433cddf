//! The starting point.

use super::point::Point;
use crate::form::Form;
use crate::kkt::{Accuracy, Breakdown, Kkt, Side};

/// Mehrotra's point: the least-squares solutions of the primal and the dual equations, moved
/// into the interior. `kkt` must be factored with `H = I`.
pub fn mehrotra(form: &Form, kkt: &mut Kkt) -> Result<Point, Breakdown> {
    let (n, free) = (form.columns(), form.free);
    let mut point = Point::zeros(form);
    let Point { xi, zeta, y, .. } = &mut point;
    let mut unused = form.b.clone();
    zeta[..n].copy_from_slice(&form.c);
    let sides = [Side { x: &mut xi[..n], y: &mut unused }, Side { x: &mut zeta[..n], y }];
    kkt.solve(sides, Accuracy { primal: 1e-3, dual: 1e-3 });
    zeta[..n].iter_mut().for_each(|z| *z = -*z);
    zeta[..free].fill(0.0);

    let size = xi[..n].iter().fold(1.0f64, |size, x| size.max(x.abs()));
    let far = 1e3 * size;
    for (k, cap) in form.caps.iter().enumerate() {
        xi[n + k] = cap.bound - cap.sign * xi[cap.column];
        if cap.column >= free && xi[n + k] < far {
            let z = zeta[cap.column];
            (zeta[cap.column], zeta[n + k]) = (z.max(0.0), (-z).max(0.0));
        }
    }
    let last = xi.len() - 1;
    let (xs, zs) = (&mut xi[free..last], &mut zeta[free..last]);
    let near: Vec<usize> = (0..xs.len()).filter(|&k| xs[k] < far).collect();
    let lift = |v: &[f64]| 1.5 * v.iter().fold(0.0f64, |lift, v| lift.max(-v));
    let (mut dx, mut dz) = (lift(xs).max(1e-2), lift(zs).max(1e-2));
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        near.iter().map(|&k| term(xs[k] + dx, zs[k] + dz)).sum::<f64>()
    };
    let (products, sum_x, sum_z) = (sum(&|x, z| x * z), sum(&|x, _| x), sum(&|_, z| z));
    let mut mu = 1.0;
    if !near.is_empty() {
        dx += 0.5 * products / sum_z;
        dz += 0.5 * products / sum_x;
        mu = near.iter().map(|&k| (xs[k] + dx) * (zs[k] + dz)).sum::<f64>() / near.len() as f64;
    }
    for (x, z) in xs.iter_mut().zip(zs) {
        *z = if *x < far { *z + dz } else { mu / (*x + dx) };
        *x += dx;
    }
    (xi[last], zeta[last]) = (1.0, mu);
    if mu.is_finite() { Ok(point) } else { Err(Breakdown::NotFinite) }
}
