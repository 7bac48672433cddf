//! The lowering of μ.
//!
//! In the problem perturbed by μ, a basic variable may exceed its bounds, and a nonbasic one's
//! reduced cost may have the wrong sign, by μ times the length of its edge times the *unit* of its
//! side. Any dictionary is optimal for a large enough μ. A variable's *breakpoint* is the μ below
//! which it spoils that, and the largest breakpoint says which variable is pivoted next.
//!
//! The textbook method carries its first perturbation through every pivot, although any positive
//! one would do. Here the edges are those of the present basis, which makes each pivot a
//! steepest-edge one. But a ratio test only ensures progress while the side that it guards keeps
//! its perturbation. So μ falls in long steps, and in each step the sides take turns: primal pivots
//! clear the nonbasic variables' breakpoints above the new μ, and dual pivots the basic ones'.
//!
//! An LP whose first basis is feasible is solved mostly by primal pivots,
//! and most others by dual ones.

use lpbench_numerics::sparse::Entry;

use crate::breakpoints::Breakpoints;
use crate::dictionary::{Basic, Dictionary};
use crate::edges::Edges;
use crate::perturbation::Perturbation;
use crate::sifting::Sifting;
use crate::tolerances::{
    COST_UNIT, FIRST_WIDENING, MOST_MU_STEPS, MU_STEP, ROOM_SHARE, WEIGHT_ERROR,
};

/// The variable that keeps μ from falling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Blocked {
    /// The one at this position would leave its bounds.
    Basic(usize),
    /// This one's reduced cost would change sign.
    Nonbasic(usize),
}

/// The side whose breakpoints are being cleared. The dictionary holds that side unperturbed, so
/// that its breakpoints can be read off, and the other side perturbed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turn {
    Nonbasics,
    Basics,
}

pub struct Homotopy {
    /// The μ that the present step goes down to.
    pub mu: f64,
    pub turn: Turn,
    steps_left: u32,
    /// The violation that counts as none.
    tolerance: f64,
    pub edges: Edges,
    bound_unit: f64,
    /// The squared violations per length of edge, which order the variables as breakpoints do.
    basics: Breakpoints,
    nonbasics: Breakpoints,
    /// Whether the last turn left no breakpoint at all, and nothing has moved since.
    is_other_side_clear: bool,
    perturbation: Perturbation,
    sifting: Option<Sifting>,
}

impl Homotopy {
    /// Chooses the units for a dictionary that has its first values, and begins the first step.
    pub fn new(dictionary: &mut Dictionary<'_>, tolerance: f64, seed: u64) -> Self {
        let mut homotopy = Homotopy {
            mu: 1.0,
            steps_left: MOST_MU_STEPS,
            turn: Turn::Basics,
            tolerance,
            edges: Edges::new(dictionary, seed),
            bound_unit: 0.0,
            basics: Breakpoints::new(dictionary.form.rows),
            nonbasics: Breakpoints::new(dictionary.form.variables()),
            is_other_side_clear: false,
            perturbation: Perturbation::new(seed),
            sifting: Sifting::new(dictionary.form),
        };
        homotopy.rescan(dictionary);
        homotopy.bound_unit = homotopy
            .basics
            .largest()
            .map_or(0.0, |(_, square)| f64::from(square.min(f32::MAX)).sqrt());
        homotopy.begin_turn(dictionary, Turn::Nonbasics);
        homotopy
    }

    /// Lowers μ until a variable blocks it. `None` once there is no breakpoint above zero, or if
    /// only the dormant rows can tell whether this turn is over.
    pub fn next_breakpoint(&mut self, dictionary: &mut Dictionary<'_>) -> Option<Blocked> {
        while self.steps_left > 0 {
            let (largest, unit) = match self.turn {
                Turn::Nonbasics => (self.nonbasics.largest(), COST_UNIT),
                Turn::Basics => (self.basics.largest(), self.bound_unit),
            };
            match largest {
                Some((index, square)) if f64::from(square) > (self.mu * unit).powi(2) => {
                    self.perturb_other_side(dictionary);
                    return Some(match self.turn {
                        Turn::Nonbasics => Blocked::Nonbasic(index),
                        Turn::Basics => Blocked::Basic(index),
                    });
                }
                _ if dictionary.has_dormant_rows => return None,
                None if self.is_other_side_clear => break,
                _ => self.change_turn(dictionary, largest.is_none()),
            }
        }
        self.perturbation.remove(dictionary);
        None
    }

    /// Computes the row of `B⁻¹` at a blocked `position`, and says whether the edge is about as short
    /// as its weight claims. If not, the breakpoint is corrected.
    pub fn confirm(&mut self, dictionary: &mut Dictionary<'_>, position: usize) -> bool {
        dictionary.compute_inverse_row(position);
        let (weight, basic) = (dictionary.row_weight, &mut dictionary.basics[position]);
        let is_far_off = weight > WEIGHT_ERROR * basic.weight;
        basic.weight = weight;
        if is_far_off {
            self.basics.set(position, breakpoint(basic.violation(), weight, self.tolerance));
        }
        !is_far_off
    }

    /// Goes on with a new perturbation of the first size, as the present one has stalled.
    pub fn perturb_afresh(&mut self, dictionary: &mut Dictionary<'_>) {
        self.perturbation.remove(dictionary);
        self.perturbation.reset_jitter();
        self.rescan(dictionary);
    }

    /// After a dual pivot that `moved` some variables, sifts if that is due.
    pub fn sift(&mut self, dictionary: &mut Dictionary<'_>, moved: impl Iterator<Item = usize>) {
        if let Some(mut sifting) = self.sifting.take_if(|sifting| sifting.note(moved, dictionary)) {
            if !dictionary.is_awake {
                sifting.misses = self.catch_up(dictionary);
            }
            sifting.sift(dictionary);
            self.sifting = Some(sifting);
        }
    }

    /// Whether slack rows may be dormant. Primal pivots need them all, and only a sketch gives a row
    /// its weight back.
    pub fn spares_slack_rows(&self) -> bool {
        self.turn == Turn::Basics && self.edges.are_sketched()
    }

    /// Ends the sifting for now, since only a dormant variable may be able to enter.
    pub fn wake(&mut self, dictionary: &mut Dictionary<'_>) {
        self.catch_up(dictionary);
        dictionary.wake();
    }

    /// Covers the reduced costs that have changed sign while dormant, and returns their number.
    fn catch_up(&mut self, dictionary: &mut Dictionary<'_>) -> usize {
        dictionary.price_all();
        self.perturbation.cover_wrong_signs(dictionary, self.cost_room(), self.tolerance)
    }

    fn cost_room(&self) -> f64 {
        self.mu * COST_UNIT * ROOM_SHARE
    }

    /// Lowers μ no further until [`Self::resume`].
    pub fn halt(&mut self) {
        self.steps_left = 0;
    }

    /// Looks at both sides again, after a change that pivots do not account for.
    pub fn resume(&mut self, dictionary: &mut Dictionary<'_>, tolerance: f64) {
        (self.tolerance, self.steps_left) = (tolerance, MOST_MU_STEPS);
        self.is_other_side_clear = false;
        self.perturbation.remove(dictionary);
        self.rescan(dictionary);
    }

    /// Takes note of values that have been computed afresh.
    pub fn refresh(&mut self, dictionary: &mut Dictionary<'_>) {
        self.is_other_side_clear = false;
        self.rescan(dictionary);
    }

    /// Skips the variable that blocks μ, until its value changes or is computed afresh.
    pub fn skip_blocked(&mut self) {
        let breakpoints = match self.turn {
            Turn::Nonbasics => &mut self.nonbasics,
            Turn::Basics => &mut self.basics,
        };
        if let Some((index, _)) = breakpoints.largest() {
            breakpoints.set(index, 0.0);
        }
    }

    /// Renews the breakpoints of the basic variables at the positions in `changed`.
    pub fn renew_basics(&mut self, basics: &[Basic], changed: &[Entry]) {
        self.is_other_side_clear = false;
        let tolerance = self.tolerance;
        self.basics.set_some(changed, |position| {
            breakpoint(basics[position].violation(), basics[position].weight, tolerance)
        });
    }

    /// Renews the breakpoints of the nonbasic variables in `changed`.
    pub fn renew_nonbasics(&mut self, dictionary: &Dictionary<'_>, changed: &[Entry]) {
        self.is_other_side_clear = false;
        let (weights, tolerance) = (&self.edges.nonbasic[..], self.tolerance);
        self.nonbasics
            .set_some(changed, |j| breakpoint(dictionary.cost_violation(j), weights[j], tolerance));
    }

    fn change_turn(&mut self, dictionary: &mut Dictionary<'_>, is_clear: bool) {
        self.is_other_side_clear = is_clear;
        if self.turn == Turn::Nonbasics {
            return self.begin_turn(dictionary, Turn::Basics);
        }
        if is_clear {
            self.perturbation.shrink_jitter();
        }
        self.begin_turn(dictionary, Turn::Nonbasics);
    }

    fn begin_turn(&mut self, dictionary: &mut Dictionary<'_>, turn: Turn) {
        self.perturbation.remove(dictionary);
        self.turn = turn;
        match turn {
            Turn::Nonbasics => {
                self.mu *= MU_STEP;
                self.steps_left -= 1;
                self.edges.restart_nonbasic(dictionary);
            }
            Turn::Basics => {
                // At one of its two bounds a variable's reduced cost is right, whatever its sign.
                let allowance = self.tolerance.max(self.mu * COST_UNIT);
                if dictionary.flip_misplaced(allowance) {
                    self.is_other_side_clear = false;
                }
            }
        }
        self.rescan(dictionary);
    }

    fn perturb_other_side(&mut self, dictionary: &mut Dictionary<'_>) {
        if self.perturbation.is_applied() {
            return;
        }
        match self.turn {
            Turn::Nonbasics => {
                let room = self.bound_unit
                    * if self.mu == MU_STEP { FIRST_WIDENING } else { self.mu * ROOM_SHARE };
                self.perturbation.widen_bounds(dictionary, room);
            }
            Turn::Basics => self.perturbation.shift_costs(dictionary, self.cost_room()),
        }
    }

    fn rescan(&mut self, dictionary: &mut Dictionary<'_>) {
        let tolerance = self.tolerance;
        match self.turn {
            Turn::Nonbasics => {
                let weights = self.edges.nonbasic.iter().enumerate();
                self.nonbasics.set_all(weights.map(|(j, &weight)| {
                    breakpoint(dictionary.cost_violation(j), weight, tolerance)
                }));
                dictionary.work += dictionary.form.variables() as u64;
            }
            Turn::Basics => {
                let basics = dictionary.basics.iter();
                self.basics.set_all(
                    basics.map(|basic| breakpoint(basic.violation(), basic.weight, tolerance)),
                );
                dictionary.work += dictionary.form.rows as u64;
            }
        }
    }
}

/// The squared violation per length of edge, or zero within the tolerance.
#[inline]
fn breakpoint(violation: f64, weight: f64, tolerance: f64) -> f32 {
    let square = (violation * violation / weight) as f32 + f32::MIN_POSITIVE;
    f32::from_bits(square.to_bits() * u32::from(violation > tolerance))
}
