//! A basis with its primal and dual values: Vanderbei's dictionary, in factored form.

mod pivot;
mod rays;
mod values;
mod widths;

use std::borrow::Cow;

use lpbench_numerics::Side;
use lpbench_numerics::dense::larger;
use lpbench_numerics::sparse::{Entry, Lists};

use crate::form::Form;
use crate::lu::Factors;
use crate::packed::Packed;
use crate::tolerances::{LEAST_UPDATES, MOST_UPDATES, PIVOT_DRIFT, PIVOT_NOISE, ROWS_PER_UPDATE};
use crate::workspace::Workspace;

/// A basic variable. Its bounds carry the perturbation.
#[derive(Clone, Copy, Debug, Default)]
pub struct Basic {
    pub value: f64,
    pub lower: f64,
    pub upper: f64,
    /// The squared norm of its row of `B⁻¹`.
    pub weight: f64,
}

impl Basic {
    /// How far the value is outside its bounds; negative inside.
    #[inline]
    pub fn violation(&self) -> f64 {
        larger(self.value - self.upper, self.lower - self.value)
    }

    #[inline]
    pub fn violated_side(&self) -> Side {
        if self.value < self.lower { Side::Lower } else { Side::Upper }
    }

    /// How far the value is inside its bound on `side`.
    #[inline]
    pub fn room(&self, side: Side) -> f64 {
        side.outward() * (self.bound(side) - self.value)
    }

    #[inline]
    pub fn bound(&self, side: Side) -> f64 {
        match side {
            Side::Lower => self.lower,
            Side::Upper => self.upper,
        }
    }
}

/// A basis to start from.
#[derive(Clone, Debug)]
pub struct Start {
    pub basic: Vec<u32>,
    /// The squared norms of the rows of `B⁻¹`, or estimates of them.
    pub weights: Vec<f64>,
    /// The bound that each nonbasic variable prefers.
    pub sides: Vec<Side>,
    /// Whether it is taken to be near an optimum, so that those bounds are worth keeping.
    pub is_warm: bool,
}

impl Start {
    pub fn warm(basic: Vec<u32>, sides: Vec<Side>, form: &Form) -> Self {
        Start { basic, weights: vec![1.0; form.rows], sides, is_warm: true }
    }
}

/// An exchange: `entering` takes the place of the variable at `position`, which stops at `side`.
#[derive(Clone, Copy, Debug)]
pub struct Pivot {
    pub entering: usize,
    pub position: usize,
    pub side: Side,
    /// The pivot element, as the pivot column and the pivot row each give it.
    pub in_column: f64,
    pub in_row: f64,
}

impl Pivot {
    pub fn is_stable(&self, least_pivot: f64, has_fresh_factors: bool) -> bool {
        self.in_column.abs() >= least_pivot && self.is_accurate(has_fresh_factors)
    }

    /// Whether the two values of the pivot element agree as well as they should.
    pub fn is_accurate(&self, has_fresh_factors: bool) -> bool {
        let allowed = if has_fresh_factors { PIVOT_NOISE } else { PIVOT_DRIFT };
        (self.in_column - self.in_row).abs() <= allowed * self.in_column.abs()
    }
}

/// What a ratio test proposes.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Exchange(Pivot),
    /// This variable goes to its other bound.
    Flip(usize),
}

pub struct Dictionary<'a> {
    pub form: &'a Form,
    /// The variable at each position of the basis, and its state.
    pub basic: Vec<u32>,
    pub basics: Vec<Basic>,
    /// The way that each nonbasic variable may move, as ±1. Zero for basic and fixed variables.
    pub direction: Vec<f64>,
    /// The values of the nonbasic variables. Zero for basic ones.
    pub value: Vec<f64>,
    /// How far a flip moves each variable: infinite, unless it has a second bound or the rows imply one.
    pub widths: Vec<f64>,
    /// The costs, with their perturbation, and the reduced costs of the variables that may move.
    pub cost: Vec<f64>,
    pub reduced: Vec<f64>,
    /// The costs without it: the LP's own, unless the objective has been dropped.
    base_cost: Cow<'a, [f64]>,
    /// Whether no step has been taken since the values were computed from new factors.
    pub is_fresh: bool,
    /// The row duals, as of the last [`Self::compute_dual`].
    pub y: Vec<f64>,
    /// Free nonbasic variables may move either way, so their directions need looking after.
    pub free_nonbasics: usize,

    pub factors: Factors,
    /// The pivot column `B⁻¹aⱼ`, the pivot's row of `B⁻¹`, and the pivot row of `B⁻¹N`.
    pub column: Packed,
    pub inverse_row: Packed,
    pub row: Packed,
    /// The squared norm of `inverse_row`.
    pub row_weight: f64,
    /// The products of the pivot's row of `B⁻¹` with the row of each entry of `column`.
    pub row_products: Vec<f64>,
    /// The right-hand side and the result of any other solve.
    pub rhs: Packed,
    pub solved: Packed,
    /// The matrix by row, with only the variables that may move and are not dormant.
    movable: Lists<Entry>,
    /// Whether none is dormant. Pivot rows leave those out, so their reduced costs are stale.
    pub is_awake: bool,
    /// Whether pivot columns leave some slack logicals out, whose values and weights are then stale.
    pub has_dormant_rows: bool,
    /// The entries that went into pivot rows since this was last taken.
    pub pricing_work: u64,
    row_workspace: Workspace,
    /// Whether the pivot row is still in there, and not in `row`.
    is_row_dense: bool,
    residual: Vec<f64>,
    flipped_columns: Vec<Entry>,
    /// Room for `basic` and `basics` in another order.
    reordered: (Vec<u32>, Vec<Basic>),
    pub work: u64,
}

impl<'a> Dictionary<'a> {
    /// The dictionary of `start`, which has no values until it is factorised.
    pub fn new(form: &'a Form, start: Start) -> Self {
        let (rows, variables) = (form.rows, form.variables());
        let most_updates = (LEAST_UPDATES + rows / ROWS_PER_UPDATE).min(MOST_UPDATES);
        let basic_state = |(&j, weight): (&u32, f64)| Basic {
            value: 0.0,
            lower: form.lower[j as usize],
            upper: form.upper[j as usize],
            weight,
        };
        let mut dictionary = Dictionary {
            form,
            basics: start.basic.iter().zip(start.weights).map(basic_state).collect(),
            basic: start.basic,
            direction: vec![0.0; variables],
            value: vec![0.0; variables],
            widths: (0..variables).map(|j| form.width(j)).collect(),
            cost: form.cost.clone(),
            reduced: vec![0.0; variables],
            base_cost: Cow::Borrowed(&form.cost),
            is_fresh: false,
            y: vec![0.0; rows],
            free_nonbasics: 0,
            factors: Factors::new(rows, most_updates),
            column: Packed::new(rows),
            inverse_row: Packed::new(rows),
            row: Packed::new(variables),
            row_weight: 0.0,
            solved: Packed::new(rows),
            movable: Lists::default(),
            is_awake: true,
            has_dormant_rows: false,
            pricing_work: 0,
            row_workspace: Workspace::new(variables),
            is_row_dense: false,
            residual: vec![0.0; rows],
            flipped_columns: Vec::new(),
            reordered: Default::default(),
            row_products: vec![0.0; rows + 1],
            rhs: Packed::new(rows),
            work: (3 * form.columns.size() + 4 * variables) as u64,
        };
        dictionary.movable.reset(form.row_lengths().into_iter());
        let mut is_basic = vec![false; variables];
        dictionary.basic.iter().for_each(|&j| is_basic[j as usize] = true);
        for j in (0..variables).filter(|&j| !is_basic[j]) {
            dictionary.make_nonbasic(j, start.sides[j]);
        }
        dictionary
    }

    /// The operations done since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
            + std::mem::take(&mut self.row_workspace.work)
            + self.factors.take_work()
    }

    /// How wrong the sign of a reduced cost is; negative if it is right.
    #[inline]
    pub fn cost_violation(&self, j: usize) -> f64 {
        let violation = -self.direction[j] * self.reduced[j];
        if self.free_nonbasics > 0 && self.form.is_free(j) { violation.abs() } else { violation }
    }

    /// Puts `j` at the bound on `side`, or at the one that it has.
    fn make_nonbasic(&mut self, j: usize, side: Side) {
        let (lower, upper) = (self.form.lower[j], self.form.upper[j]);
        (self.direction[j], self.value[j]) = match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => (0.0, lower),
            (true, true) if side == Side::Upper => (-1.0, upper),
            (true, _) => (1.0, lower),
            (false, true) => (-1.0, upper),
            (false, false) => (1.0, 0.0),
        };
        self.free_nonbasics += usize::from(self.form.is_free(j));
        self.list_if_movable(j);
    }

    fn list_if_movable(&mut self, j: usize) {
        if self.direction[j] != 0.0 {
            for entry in &self.form.columns[j] {
                self.movable.push(entry.index(), Entry::new(j, entry.value));
            }
        }
    }

    /// Makes just these variables dormant.
    pub fn leave_out(&mut self, is_dormant: &[bool]) {
        self.list_rows(|j| !is_dormant[j]);
        self.is_awake = false;
    }

    /// Puts the dormant variables back into the pivot rows. Their reduced costs are still stale.
    pub fn wake(&mut self) {
        if !std::mem::replace(&mut self.is_awake, true) {
            self.list_rows(|_| true);
        }
    }

    fn list_rows(&mut self, is_wanted: impl Fn(usize) -> bool) {
        (0..self.form.rows).for_each(|row| self.movable.empty(row));
        for j in (0..self.form.variables()).filter(|&j| is_wanted(j)) {
            self.list_if_movable(j);
            self.work += 2 * self.form.columns.len(j) as u64;
        }
    }

    fn make_basic(&mut self, j: usize, position: usize) {
        if self.direction[j] != 0.0 {
            for entry in &self.form.columns[j] {
                self.movable.take(entry.index(), |other| other.index() == j);
                self.work += 1 + self.movable.len(entry.index()) as u64 / 4;
            }
        }
        self.free_nonbasics -= usize::from(self.form.is_free(j));
        self.basic[position] = j as u32;
        self.direction[j] = 0.0;
        let basic = &mut self.basics[position];
        basic.value = std::mem::take(&mut self.value[j]);
        (basic.lower, basic.upper) = (self.form.lower[j], self.form.upper[j]);
        // A variable that left at a perturbed bound comes back from there.
        if basic.value < basic.lower {
            basic.lower = basic.value;
        } else if basic.value > basic.upper {
            basic.upper = basic.value;
        }
    }
}
