//! Narrows the rows and columns that a ray uses to a set from which none can be dropped.
//!
//! An interior point's ray uses all that it can. The simplex method, run on those alone, ends with
//! a basic ray, which uses few. Chinneck's deletion filter then tries to do without each of them.

use std::time::{Duration, Instant};

use lpbench_model::{Lp, Place, Recorder, Solution, Status, verify};

/// The time for the solve that finds a basic ray, which does nearly all of the narrowing.
const BASIC_RAY_TIME: Duration = Duration::from_secs(10);
/// The time for the deletion filter, which takes a solve for each member and seldom drops one.
const FILTER_TIME: Duration = Duration::from_secs(2);
/// An entry of a ray below one of these shares of the largest may be noise. They are tried in turn.
const NOISE: [f64; 5] = [1e-6, 1e-9, 1e-12, 1e-15, 0.0];

/// A kind of ray, with the rows and columns that it uses.
pub trait Certificate {
    const STATUS: Status;

    /// The members that `ray` uses.
    fn support(lp: &Lp, ray: &[f64]) -> Vec<Place>;

    /// Whether `ray` also meets what this kind asks beyond the verifier's tolerances.
    fn is_accurate(_lp: &Lp, _ray: &[f64]) -> bool {
        true
    }

    /// An LP of the same shape, which has [`Self::STATUS`] if the members alone bring that about.
    fn restrict(lp: &Lp, members: &[Place]) -> Lp;
}

/// The fewest members that the time allows. Each step is verified on those members alone; if none
/// is, the result is all that the ray uses.
pub fn narrow<C: Certificate>(lp: &Lp, ray: &[f64]) -> Vec<Place> {
    let everything = (0..lp.rows()).map(Place::Row).chain((0..lp.columns()).map(Place::Column));
    let verified = verified_support::<C>(lp, ray);
    let start = verified.clone().unwrap_or_else(|| everything.collect());
    let basic = solve_on::<C>(lp, &start, BASIC_RAY_TIME);
    let mut members = basic.or(verified).unwrap_or_else(|| C::support(lp, ray));

    let deadline = Instant::now() + FILTER_TIME;
    for candidate in members.clone() {
        let Some(time) = deadline.checked_duration_since(Instant::now()) else { break };
        let rest: Vec<Place> = members.iter().copied().filter(|&m| m != candidate).collect();
        if rest.len() < members.len() {
            members = solve_on::<C>(lp, &rest, time).unwrap_or(members);
        }
    }
    members
}

/// Those of `members` that the simplex method's ray uses, if they are enough for one.
fn solve_on<C: Certificate>(lp: &Lp, members: &[Place], time: Duration) -> Option<Vec<Place>> {
    let part = C::restrict(lp, members);
    let mut options = lpbench_simplex::Options::default();
    // A ray that postsolve has restored need not be basic.
    options.presolve = false;
    let answer =
        lpbench_simplex::solve(&part, &options, &mut Recorder::start().with_time_limit(time));
    (answer.status == C::STATUS).then(|| verified_support::<C>(&part, &answer.ray))?
}

/// The support of `ray` without as much noise as it can spare.
fn verified_support<C: Certificate>(lp: &Lp, ray: &[f64]) -> Option<Vec<Place>> {
    let largest = ray.iter().fold(0.0, |largest, entry| entry.abs().max(largest));
    NOISE.into_iter().find_map(|noise| {
        let clean = |&entry: &f64| if entry.abs() > noise * largest { entry } else { 0.0 };
        let ray: Vec<f64> = ray.iter().map(clean).collect();
        let members = C::support(lp, &ray);
        is_verified::<C>(&C::restrict(lp, &members), &ray).then_some(members)
    })
}

fn is_verified<C: Certificate>(part: &Lp, ray: &[f64]) -> bool {
    let mut claim = Solution::new(C::STATUS);
    // An unbounded part is a cone, so it holds the origin.
    (claim.x, claim.ray) = (vec![0.0; part.columns()], ray.to_vec());
    verify(part, &claim, None).verified && C::is_accurate(part, ray)
}
