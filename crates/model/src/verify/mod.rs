//! Checks a solver's claim on the LP as given. It shares no code with the solvers.

mod basis;
mod implied;
mod line;
mod optimum;
mod rank;
mod ray;
mod reference;
mod rejection;
mod scale;
mod sum;

pub use reference::{Evidence, Reference, Truth};
pub use rejection::Place;
use rejection::{Rejection, agrees};

use crate::tolerances::{MEASURED_EFFECT, TOLERANCE};
use crate::{Basis, Lp, Solution, Status};

/// What [`verify`] found. A figure is `None` where the answer lacks the vectors that it needs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether the status is a claim, and the vectors bear it out.
    pub verified: bool,
    /// The objective, computed afresh from `x`.
    pub objective: Option<f64>,
    pub primal_error: Option<f64>,
    pub dual_error: Option<f64>,
    pub gap: Option<f64>,
    /// Where the primal error is largest, however small it is. `None` if it is zero.
    pub primal_worst: Option<Place>,
    /// Likewise for the dual error.
    pub dual_worst: Option<Place>,
    /// Likewise for the terms of the gap.
    pub gap_worst: Option<Place>,
    /// The row or column that does most to fail the claim, where one is to blame.
    pub worst: Option<Place>,
    /// Why the claim is rejected. `None` if it is verified.
    pub reason: Option<String>,
    /// The strongest test that the claim was put to.
    pub evidence: Evidence,
    /// What a reader should know of a claim, even if it is verified.
    pub note: Option<String>,
}

/// Checks `solution` on `lp`, and against the optimum where that is known.
///
/// A vector of the wrong length, or with a NaN or an infinity, fails the claim that needs it. A
/// status that is no claim is never verified, but its last iterate is measured all the same.
///
/// # Scales
///
/// A claimant can make its own terms as large as it likes, so a residual is measured against a
/// *scale* that comes from the data.
///
/// - A value is *backed* as far as the data call for it: up to its bound, or in the same share as
///   the terms that it balances in a row. Multipliers are backed likewise by the costs. A bound of
///   10¹⁰ or more backs nothing, unless it keeps the value from zero or the objective is as large.
/// - The scale of a row, a reduced cost or a single value is its largest backed term, kept between
///   1 and 1000. Where all the data around it are below 10⁻², the 1 shrinks with them, to 10⁻⁷.
/// - *Rounding* excuses 10⁻¹⁴ of the claimant's terms. They count up to 100 times the largest
///   backed term, or up to 10¹⁰ (less in small units).
///
/// # Optimal
///
/// For a minimisation, with `d = c − Aᵀy`, these must be at most [`TOLERANCE`]:
///
/// - The *primal error*: each row's and each column's violation, over its scale.
/// - The *dual error*. A positive `yᵢ` or `dⱼ` belongs to the lower bound and a negative one to the
///   upper. Where that bound is infinite, the multiplier is a violation, over its scale.
/// - The *gap*: `|Σ multiplier × (value − its finite bound)|` over `max(1, |objective|)`. Each
///   factor is zero if rounding explains it, and a far bound gives way to one that the rows imply.
/// - The *effect* of the residuals on the objective: the same sum without cancellation, and with
///   each violation times its multiplier, and each wrong sign times the distance that its variable
///   could go. That is to its implied bound, or without one, as far as it has come from zero.
///   The effect overstates the objective's error, so it may be 100 times larger where the
///   optimum is known and that error is measured.
/// - The distance from the objective at `x` to the claimed objective and to the known optimum, over
///   `max(1, |that value|)`.
///
/// # Infeasible and unbounded
///
/// Both claims fail on an LP with a known optimum. Contradictory bounds show infeasibility by
/// themselves. Otherwise the certificate is a ray (see [`Solution::ray`]), which has a *margin* and may
/// have *violations*:
///
/// | | Farkas ray `y` | Improving ray `r` |
/// |---|---|---|
/// | Margin | the weighted sum of finite bounds | the objective's gain along `r` |
/// | Violation | a `dⱼ` of `d = −Aᵀy` that weighs an infinite bound | an `(Ar)ᵢ` that heads for a finite bound |
///
/// No rule depends on the ray's length, and sums are taken in twice the working precision, with
/// their remaining error counted against the ray.
///
/// 1. An entry of the ray itself that has a forbidden sign is set to zero if it is at most 10⁻⁶ of
///    the largest entry, and fails the ray otherwise.
/// 2. The margin exceeds 10⁻¹⁵ of the sizes of the terms that make it, so it is not rounding.
/// 3. Each violation is at most 10⁻⁸ of the sizes of its own terms; or 10⁻⁶, if it is as small
///    as the ray's rounding (10⁻¹² of its largest entry times the largest coefficient in the sum).
///    The ray is then exact for a matrix that close to `A`, entry by entry, however large its
///    entries elsewhere.
/// 4. The margin exceeds the sum of the violations, each multiplied by 1000 times the size that the
///    data suggest for the variable that could exploit it. That size is the largest of 1 and, for
///    column `j` of a Farkas ray, `sᵢ / |aᵢⱼ|` over the ray's rows, where `sᵢ` is the largest of the
///    row's weighed bound and its terms at the columns' weighed bounds, or at the sizes that the
///    rows force on them, up to the LP's largest offset from zero; for row `i` of an improving
///    ray, `|cⱼ / aᵢⱼ|` over the ray's columns. So large terms that cancel excuse nothing either.
///
/// Solvers leave noise where a ray should be zero, so a ray that fails is tried again without its
/// entries below 10⁻¹⁶, 10⁻¹⁵, … 10⁻⁶ of the largest. This forgives nothing: what is left must pass
/// every rule by itself.
///
/// An unbounded LP also needs an `x` with a primal error within the tolerance.
pub fn verify(lp: &Lp, solution: &Solution, known_optimum: Option<f64>) -> Verdict {
    let reference = known_optimum.map(|optimum| Reference::Known(Truth::Optimal(optimum)));
    verify_against(lp, solution, reference)
}

/// As [`verify`], against any known or proved outcome. A claim must pass both tests.
pub fn verify_against(lp: &Lp, solution: &Solution, reference: Option<Reference>) -> Verdict {
    let x = usable("x", &solution.x, lp.columns(), Place::Column);
    let y = usable("y", &solution.y, lp.rows(), Place::Row);
    let by_row = &lp.matrix().to_csr();
    let is_on_ray = solution.status == Status::Unbounded;
    let primal = x.map(|x| optimum::Primal::measure(lp, by_row, x, is_on_ray));
    let dual =
        primal.as_ref().map_err(Clone::clone).and_then(|primal| Ok(primal.dual(lp, by_row, y?)));

    let by_tolerance = || match solution.status {
        Status::Optimal => {
            let primal = primal.as_ref().map_err(Clone::clone)?;
            let dual = dual.as_ref().map_err(Clone::clone)?;
            primal.error.within("primal error", TOLERANCE)?;
            dual.error.within("dual error", TOLERANCE)?;
            dual.gap.within("gap", TOLERANCE)?;
            let is_measured = matches!(reference.map(Reference::truth), Some(Truth::Optimal(_)));
            let limit = if is_measured { MEASURED_EFFECT } else { TOLERANCE };
            dual.effect.within("residuals' effect on the objective", limit)?;
            let claimed = solution.objective.unwrap_or(primal.objective);
            agrees(primal.objective, "claimed objective", claimed)
        }
        Status::Infeasible if lp.has_contradictory_bounds() => Ok(()),
        Status::Infeasible => ray::shows_infeasible(
            lp,
            by_row,
            usable("the ray", &solution.ray, lp.rows(), Place::Row)?,
        ),
        Status::Unbounded => {
            let primal = primal.as_ref().map_err(Clone::clone)?;
            primal.error.within("primal error", TOLERANCE)?;
            ray::improves(lp, usable("the ray", &solution.ray, lp.columns(), Place::Column)?)
        }
        status => Err(Rejection::new(format!("the status {status} claims nothing"))),
    };
    let reference = reference.filter(|_| solution.status.is_claim());
    let objective = primal.as_ref().ok().map(|primal| primal.objective);
    let by_truth = reference.map_or(Ok(()), |truth| truth.check(solution.status, objective));
    let rejection = [by_tolerance().err(), by_truth.err()].into_iter().flatten();
    let rejection = rejection.reduce(|first, second| Rejection {
        reason: format!("{}; {}", first.reason, second.reason),
        ..first
    });

    let (primal, dual) = (primal.as_ref().ok(), dual.as_ref().ok());
    Verdict {
        verified: rejection.is_none(),
        objective,
        primal_error: primal.map(|primal| primal.error.size),
        dual_error: dual.map(|dual| dual.error.size),
        gap: dual.map(|dual| dual.gap.size),
        primal_worst: primal.and_then(|primal| primal.error.place),
        dual_worst: dual.and_then(|dual| dual.error.place),
        gap_worst: dual.and_then(|dual| dual.gap.place),
        worst: rejection.as_ref().and_then(|rejection| rejection.place),
        reason: rejection.map(|rejection| rejection.reason),
        evidence: reference.map_or(Evidence::Tolerance, |truth| truth.evidence(solution.status)),
        note: reference.and_then(Reference::note),
    }
}

/// Checks that `basis` is a basis of `lp`, and that the `x` and `y` of `solution` belong to it. If
/// [`verify`] also accepts them as an optimum, the basis is optimal.
///
/// - As many variables are basic as there are rows, and each other one has the bound that it names.
/// - Each nonbasic variable is at that bound, and its multiplier has the sign of that bound.
/// - Each basic variable's multiplier is zero, or at most 10⁻¹¹ of its own terms. The duals are
///   then exact for a basis matrix that close to the LP's, entry by entry.
/// - The basis matrix is not singular. This is decided in exact arithmetic, for the LP's doubles.
///
/// Errors are measured on the scales of [`verify`], and may reach [`TOLERANCE`]. The verdict has
/// only `verified`, `reason` and `worst`.
pub fn verify_basis(lp: &Lp, solution: &Solution, basis: &Basis) -> Verdict {
    let check = || {
        let x = usable("x", &solution.x, lp.columns(), Place::Column)?;
        basis::check(lp, x, usable("y", &solution.y, lp.rows(), Place::Row)?, basis)
    };
    match check() {
        Ok(()) => Verdict { verified: true, ..Verdict::default() },
        Err(Rejection { reason, place }) => {
            Verdict { reason: Some(reason), worst: place, ..Verdict::default() }
        }
    }
}

fn usable<'a>(
    name: &str,
    values: &'a [f64],
    length: usize,
    place: fn(usize) -> Place,
) -> Result<&'a [f64], Rejection> {
    if values.len() != length {
        return Err(Rejection::new(format!("{name} has {} entries, not {length}", values.len())));
    }
    match values.iter().position(|value| !value.is_finite()) {
        Some(k) => Err(Rejection::at(Some(place(k)), format!("{name} holds {}", values[k]))),
        None => Ok(values),
    }
}
