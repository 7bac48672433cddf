//! The starting point.

use lpbench_model::{Monitor, Phase};
use lpbench_numerics::dense::{larger, largest_magnitude};

use super::point::Point;
use crate::breakdown::Breakdown;
use crate::form::Form;
use crate::kkt::{Accuracy, Kkt, Regularisation, Side};
use crate::team::Team;
use crate::tolerances::{FAR_SLACK, LEAST_SHIFT, START_ACCURACY, START_REGULARISATION};

/// Mehrotra's point: the least-squares solutions of the primal and the dual equations, moved into
/// the interior.
pub fn mehrotra(
    form: &Form,
    kkt: &mut Kkt<'_>,
    team: &Team,
    starts_far: bool,
    monitor: &mut dyn Monitor,
) -> Result<Point, Breakdown> {
    let factored =
        kkt.factor(&vec![1.0; form.columns()], Regularisation::absolute(START_REGULARISATION));
    monitor.charge(Phase::Factor, kkt.take_work());
    factored?;

    let (n, free) = (form.columns(), form.free);
    let mut point = Point::zeros(form, team);
    let Point { xi, zeta, y, .. } = &mut point;
    zeta[..n].copy_from_slice(&form.c);
    let primal = Side { x: &mut xi[..n], y: &mut form.b.clone() };
    kkt.solve(
        [primal, Side { x: &mut zeta[..n], y }],
        Accuracy { primal: START_ACCURACY, dual: START_ACCURACY },
    );
    zeta[..free].fill(0.0);
    zeta[free..n].iter_mut().for_each(|z| *z = -*z);

    let size = larger(1.0, largest_magnitude(&xi[..n]));
    let far = if starts_far { f64::INFINITY } else { FAR_SLACK * size };
    for (k, cap) in (n..).zip(&form.caps) {
        xi[k] = cap.bound - cap.sign * xi[cap.column];
        if xi[k] < far && zeta[cap.column] < 0.0 {
            zeta[k] = -std::mem::take(&mut zeta[cap.column]);
        }
    }
    let last = xi.len() - 1;
    let mu = move_inside(&mut xi[free..last], &mut zeta[free..last], far);
    (xi[last], zeta[last]) = (1.0, mu);
    monitor.charge(Phase::Setup, kkt.take_work() + 12 * xi.len() as u64);
    Ok(point)
}

/// Shifts the pairs until all are positive and no product is tiny, and returns the mean product.
/// A pair whose `x` is `far` is given just that product.
fn move_inside(x: &mut [f64], z: &mut [f64], far: f64) -> f64 {
    let lift = |v: &[f64]| v.iter().fold(LEAST_SHIFT, |lift, v| larger(lift, -1.5 * v));
    let totals = |dx: f64, dz: f64| {
        let near = x.iter().zip(&*z).filter(|&(&x, _)| x < far).map(|(x, z)| (x + dx, z + dz));
        near.fold([0.0; 4], |t, (x, z)| [t[0] + 1.0, t[1] + x, t[2] + z, t[3] + x * z])
    };
    let (mut dx, mut dz, mut mu) = (lift(x), lift(z), 1.0);
    let [count, sum_x, sum_z, products] = totals(dx, dz);
    if count > 0.0 {
        dx += 0.5 * products / sum_z;
        dz += 0.5 * products / sum_x;
        mu = totals(dx, dz)[3] / count;
    }
    for (x, z) in x.iter_mut().zip(z) {
        *z = if *x < far { *z + dz } else { mu / (*x + dx) };
        *x += dx;
    }
    mu
}
