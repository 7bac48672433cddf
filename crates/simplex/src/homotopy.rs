//! The perturbation, and the lowering of its parameter μ.
//!
//! For the problem perturbed by μ, the bounds of each basic variable are wider, and the cost of
//! each nonbasic one is worse, by μ times the length of its edge and the *unit* of its side. The
//! units make the first dictionary optimal at μ = 1. A variable's *breakpoint* is the μ below which
//! it spoils that optimality, and the one with the largest breakpoint is pivoted next.
//!
//! The textbook method carries its first perturbation through every pivot, although any positive
//! one would do. Renewing it from the edges as the basis changes makes each pivot a steepest-edge
//! one. A ratio test only makes sure progress while the side that it guards keeps its
//! perturbation, so μ falls in long steps, and in each step the two sides take turns: dual pivots
//! clear the basic variables' breakpoints above the new μ, and primal pivots the nonbasic ones'.

use crate::breakpoints::Breakpoints;
use crate::dictionary::{Basic, Dictionary};
use crate::edges::Edges;
use crate::tolerances::FEASIBILITY;

/// The variable that keeps μ from falling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blocked {
    /// The one at this position would leave its bounds.
    Basic(usize),
    /// This one's reduced cost would change sign.
    Nonbasic(usize),
}

/// The side whose breakpoints are being cleared. Its data are unperturbed in the dictionary, so its
/// breakpoints can be read off; the other side's data carry their perturbation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Basics,
    Nonbasics,
}

pub struct Homotopy {
    pub mu: f64,
    pub turn: Turn,
    /// The violation that counts as none.
    pub tolerance: f64,
    pub edges: Edges,
    /// μ times the unit of each side: the violation per length of edge that the side may keep.
    bound_allowance: f64,
    cost_allowance: f64,
    /// The relative size of the random part of the perturbation, which breaks ties.
    jitter: f64,
    /// The squared violations per length of edge.
    basics: Breakpoints,
    nonbasics: Breakpoints,
    /// Whether the last turn left no breakpoint above zero, and no pivot has been made since.
    pub is_other_side_clear: bool,
    is_perturbed: bool,
    random: fastrand::Rng,
    tp: f64,
    td: f64,
}

impl Homotopy {
    pub fn new(dictionary: &Dictionary<'_>, seed: u64) -> Self {
        Homotopy {
            mu: 1.0,
            turn: Turn::Basics,
            tolerance: FEASIBILITY,
            edges: Edges::new(dictionary),
            bound_allowance: f64::INFINITY,
            cost_allowance: f64::INFINITY,
            jitter: 1.0,
            basics: Breakpoints::new(dictionary.form.rows),
            nonbasics: Breakpoints::new(dictionary.form.variables()),
            is_other_side_clear: false,
            is_perturbed: false,
            random: fastrand::Rng::with_seed(seed),
            tp: 0.01,
            td: 0.01,
        }
    }

    /// Lowers μ until a variable blocks it. `None` once it has reached zero.
    pub fn next_breakpoint(&mut self, dictionary: &mut Dictionary<'_>) -> Option<Blocked> {
        loop {
            let (breakpoints, allowance, blocked): (_, _, fn(usize) -> Blocked) = match self.turn {
                Turn::Basics => (&mut self.basics, self.bound_allowance, Blocked::Basic),
                Turn::Nonbasics => (&mut self.nonbasics, self.cost_allowance, Blocked::Nonbasic),
            };
            match breakpoints.largest() {
                Some((index, square)) if f64::from(square) > allowance * allowance => {
                    if !self.is_perturbed {
                        self.perturb(dictionary);
                    }
                    return Some(blocked(index));
                }
                None if self.is_other_side_clear => {
                    self.unperturb(dictionary);
                    return None;
                }
                left => self.is_other_side_clear = left.is_none(),
            }
            let next = if self.turn == Turn::Basics { Turn::Nonbasics } else { Turn::Basics };
            self.begin_turn(dictionary, next);
        }
    }

    /// Takes off all perturbation, and lowers the allowance of the side whose turn it is.
    pub fn begin_turn(&mut self, dictionary: &mut Dictionary<'_>, turn: Turn) {
        self.unperturb(dictionary);
        self.turn = turn;
        match turn {
            Turn::Basics => {
                if self.bound_allowance.is_finite() {
                    self.jitter *= 0.1;
                }
                self.mu *= self.tp;
                if 1.0 == 1.0 {
                    self.flip_misplaced(dictionary);
                }
                self.rescan(dictionary);
                self.bound_allowance =
                    self.tp * largest(&mut self.basics).min(self.bound_allowance);
            }
            Turn::Nonbasics => {
                self.edges.restart_nonbasic(dictionary);
                self.rescan(dictionary);
                self.cost_allowance =
                    self.td * largest(&mut self.nonbasics).min(self.cost_allowance);
            }
        }
    }

    /// Starts again from the present basis, with a new perturbation of the first size.
    pub fn restart(&mut self, dictionary: &mut Dictionary<'_>) {
        self.jitter = 1.0 / 0.1;
        self.resume(dictionary);
    }

    /// Looks at both sides again, after a change that pivots do not account for.
    pub fn resume(&mut self, dictionary: &mut Dictionary<'_>) {
        self.is_other_side_clear = false;
        self.begin_turn(dictionary, Turn::Basics);
    }

    /// Takes note of values that have been computed afresh.
    pub fn refresh(&mut self, dictionary: &mut Dictionary<'_>) {
        if self.is_perturbed {
            self.rescan(dictionary);
        } else {
            self.resume(dictionary);
        }
    }

    /// Passes over a variable until its value changes or is computed afresh.
    pub fn set_aside(&mut self, blocked: Blocked) {
        match blocked {
            Blocked::Basic(position) => self.basics.set(position, 0.0),
            Blocked::Nonbasic(j) => self.nonbasics.set(j, 0.0),
        }
    }

    /// Renews the breakpoints of the basic variables at the positions in `changed`.
    pub fn renew_basics(&mut self, basics: &[Basic], changed: &[crate::sparse::Entry]) {
        for position in changed.iter().map(|entry| entry.index()) {
            let basic = &basics[position];
            self.basics.set(position, breakpoint(basic.violation(), basic.weight, self.tolerance));
        }
    }

    /// Renews the breakpoints of the nonbasic variables in `changed`.
    pub fn renew_nonbasics(
        &mut self,
        dictionary: &mut Dictionary<'_>,
        changed: impl Iterator<Item = usize>,
    ) {
        for j in changed {
            let violation = cost_violation(dictionary, j);
            self.nonbasics.set(j, breakpoint(violation, self.edges.nonbasic[j], self.tolerance));
        }
    }

    fn rescan(&mut self, dictionary: &mut Dictionary<'_>) {
        let tolerance = self.tolerance;
        match self.turn {
            Turn::Basics => {
                let basics = dictionary.basics.iter();
                self.basics.set_all(
                    basics.map(|basic| breakpoint(basic.violation(), basic.weight, tolerance)),
                );
                dictionary.work += dictionary.form.rows as u64;
            }
            Turn::Nonbasics => {
                let weights = self.edges.nonbasic.iter().enumerate();
                self.nonbasics.set_all(weights.map(|(j, &weight)| {
                    breakpoint(cost_violation(dictionary, j), weight, tolerance)
                }));
                dictionary.work += dictionary.form.variables() as u64;
            }
        }
    }

    /// A variable with two bounds needs no perturbation: at one of them its reduced cost is right.
    fn flip_misplaced(&mut self, dictionary: &mut Dictionary<'_>) {
        let mut has_flipped = false;
        let least = self.tolerance.max(if self.cost_allowance.is_finite() {
            self.cost_allowance * 1.0
        } else {
            0.0
        });
        for j in 0..dictionary.form.variables() {
            if -dictionary.direction[j] * dictionary.reduced[j] > least
                && dictionary.form.width(j).is_finite()
            {
                dictionary.cross_over(j);
                has_flipped = true;
            }
        }
        if has_flipped {
            self.is_other_side_clear = false;
            dictionary.compute_primal();
        }
    }

    /// Makes the dictionary strictly optimal on the side that waits its turn.
    fn perturb(&mut self, dictionary: &mut Dictionary<'_>) {
        self.is_perturbed = true;
        let variables = 0..dictionary.form.variables();
        match self.turn {
            Turn::Basics => {
                let worst = variables
                    .clone()
                    .fold(0.0, |worst, j| cost_violation(dictionary, j).max(worst));
                let (margin, level, jitter) = (0.5, 0.0 * worst, 1e-4 * self.jitter);
                for j in variables {
                    if dictionary.direction[j] == 0.0 {
                        continue;
                    }
                    let shift = if dictionary.form.is_free(j) {
                        -dictionary.reduced[j]
                    } else {
                        let violation = (-dictionary.direction[j] * dictionary.reduced[j]).max(0.0);
                        let norm = (dictionary.form.columns.len(j) as f64).sqrt();
                        let room = margin * violation
                            + level * norm
                            + jitter * (1.0 + dictionary.cost[j].abs());
                        dictionary.direction[j] * (violation + (1.0 + self.random.f64()) * room)
                    };
                    dictionary.cost[j] += shift;
                    dictionary.reduced[j] += shift;
                }
            }
            Turn::Nonbasics => {
                let (margin, level, jitter) = (
                    0.5,
                    0.0 * self.basics.largest().map_or(0.0, |b| f64::from(b.1).sqrt()),
                    1e-6 * self.jitter,
                );
                for basic in &mut dictionary.basics {
                    let violation = basic.violation().max(0.0);
                    let room = (1.0 + self.random.f64())
                        * (margin * violation
                            + level * basic.weight.sqrt()
                            + jitter * (1.0 + basic.value.abs()));
                    basic.lower = basic.lower.min(basic.value) - room;
                    basic.upper = basic.upper.max(basic.value) + room;
                }
            }
        }
        dictionary.work += 2 * dictionary.form.variables() as u64;
    }

    pub fn unperturb(&mut self, dictionary: &mut Dictionary<'_>) {
        if !std::mem::take(&mut self.is_perturbed) {
            return;
        }
        match self.turn {
            Turn::Basics => dictionary.restore_costs(),
            Turn::Nonbasics => dictionary.restore_bounds(),
        }
    }
}

/// How wrong the sign of a reduced cost is. A free variable is turned the way that it would gain.
#[inline]
fn cost_violation(dictionary: &mut Dictionary<'_>, j: usize) -> f64 {
    if dictionary.free_nonbasics > 0 && dictionary.direction[j] != 0.0 && dictionary.form.is_free(j)
    {
        dictionary.direction[j] = -dictionary.reduced[j].signum();
    }
    -dictionary.direction[j] * dictionary.reduced[j]
}

/// The squared violation per length of edge, or zero within the tolerance.
#[inline]
fn breakpoint(violation: f64, weight: f64, tolerance: f64) -> f32 {
    let square = (violation * violation / weight) as f32 + f32::MIN_POSITIVE;
    f32::from_bits(square.to_bits() * u32::from(violation > tolerance))
}

fn largest(breakpoints: &mut Breakpoints) -> f64 {
    breakpoints
        .largest()
        .map_or(f64::INFINITY, |(_, square)| f64::from(square.min(f32::MAX)).sqrt())
}
