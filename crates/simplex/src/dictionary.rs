//! A basis with its primal and dual values: Vanderbei's dictionary, in factored form.

use crate::form::Form;
use crate::lu::{BasisMatrix, Factors, Singular};
use crate::sparse::{Entry, Lists, Packed, add_multiple, dot};
use crate::workspace::Workspace;

/// One of a variable's two bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    /// The bound that a variable meets when it moves in `direction`.
    #[inline]
    pub fn towards(direction: f64) -> Self {
        if direction > 0.0 { Side::Upper } else { Side::Lower }
    }

    /// The direction that leads out of the bounds on this side.
    #[inline]
    pub fn outward(self) -> f64 {
        match self {
            Side::Lower => -1.0,
            Side::Upper => 1.0,
        }
    }
}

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
        let (below, above) = (self.lower - self.value, self.value - self.upper);
        if below > above { below } else { above }
    }

    #[inline]
    pub fn violated_side(&self) -> Side {
        if self.value < self.lower { Side::Lower } else { Side::Upper }
    }

    #[inline]
    pub fn bound(&self, side: Side) -> f64 {
        match side {
            Side::Lower => self.lower,
            Side::Upper => self.upper,
        }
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

/// A basis to start from.
#[derive(Clone, Debug)]
pub struct Start {
    pub basic: Vec<u32>,
    /// The squared norms of the rows of `B⁻¹`, or estimates of them.
    pub weights: Vec<f64>,
    /// The bound that each nonbasic variable prefers.
    pub sides: Vec<Side>,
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
    /// The costs, with their perturbation, and the reduced costs of the variables that may move.
    pub cost: Vec<f64>,
    pub reduced: Vec<f64>,
    /// Whether any feasible point will do.
    pub ignores_objective: bool,
    /// The row duals, as of the last [`Self::compute_dual`].
    pub y: Vec<f64>,
    /// Free nonbasic variables may move either way, so their directions need looking after.
    pub free_nonbasics: usize,

    pub factors: Factors,
    /// The pivot column `B⁻¹aⱼ`, the pivot's row of `B⁻¹`, and the pivot row of `B⁻¹N`.
    pub column: Packed,
    pub inverse_row: Packed,
    pub row: Packed,
    pub solved: Packed,
    /// The matrix by row, with only the variables that may move.
    movable: Lists<Entry>,
    row_workspace: Workspace,
    rhs: Vec<f64>,
    pub work: u64,
}

impl<'a> Dictionary<'a> {
    /// The dictionary of `start`, which has no values until it is factorised.
    pub fn new(form: &'a Form, start: Start) -> Self {
        let (rows, variables) = (form.rows, form.variables());
        let most_updates = (100 + rows / 8).min(4000);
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
            cost: form.cost.clone(),
            reduced: vec![0.0; variables],
            ignores_objective: false,
            y: vec![0.0; rows],
            free_nonbasics: 0,
            factors: Factors::new(rows, most_updates),
            column: Packed::new(rows),
            inverse_row: Packed::new(rows),
            row: Packed::new(variables),
            solved: Packed::new(rows),
            movable: Lists::default(),
            row_workspace: Workspace::new(variables),
            rhs: vec![0.0; rows],
            work: (3 * form.columns.size() + 4 * variables) as u64,
        };
        let mut row_lengths = vec![0; rows];
        for j in 0..variables {
            form.columns[j].iter().for_each(|entry| row_lengths[entry.index()] += 1);
        }
        dictionary.movable.reset(row_lengths.into_iter());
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

    /// Factorises the basis. If it is singular, logicals replace its dependent columns, and the
    /// result is true.
    pub fn factorize(&mut self) -> bool {
        let mut is_repaired = false;
        while let Err(Singular(repairs)) =
            self.factors.factorize(BasisMatrix { columns: &self.form.columns, basic: &self.basic })
        {
            is_repaired = true;
            for repair in repairs {
                let position = repair.position as usize;
                let Basic { value, lower, upper, .. } = self.basics[position];
                let nearer = if value - lower <= upper - value { Side::Lower } else { Side::Upper };
                self.make_nonbasic(self.basic[position] as usize, nearer);
                self.make_basic(self.form.structurals + repair.row as usize, position);
                self.basics[position].weight = 1.0;
            }
        }
        is_repaired
    }

    /// Solves `B x_B = −N x_N`.
    pub fn compute_primal(&mut self) {
        self.basics.iter_mut().for_each(|basic| basic.value = 0.0);
        self.refine_primal();
    }

    /// Corrects the basic values by their residual.
    pub fn refine_primal(&mut self) {
        self.rhs.fill(0.0);
        let basics =
            self.basic.iter().zip(&self.basics).map(|(&j, basic)| (j as usize, basic.value));
        for (j, value) in
            self.value.iter().copied().enumerate().chain(basics).filter(|&(_, value)| value != 0.0)
        {
            add_multiple(&mut self.rhs, -value, &self.form.columns[j]);
            self.work += self.form.columns.len(j) as u64;
        }
        let rhs = self.rhs.iter().enumerate().map(|(i, &value)| Entry::new(i, value));
        self.factors.ftran(rhs.filter(|entry| entry.value != 0.0), &mut self.solved);
        self.solved.iter().for_each(|entry| self.basics[entry.index()].value += entry.value);
        self.work += (self.form.variables() + 2 * self.form.rows) as u64;
    }

    /// Solves `Bᵀy = c_B`, and prices the variables that may move.
    pub fn compute_dual(&mut self) {
        self.y.fill(0.0);
        let costs =
            self.basic.iter().enumerate().map(|(i, &j)| Entry::new(i, self.cost[j as usize]));
        self.factors.btran(costs.filter(|entry| entry.value != 0.0), &mut self.solved);
        self.reduced.copy_from_slice(&self.cost);
        self.add_solved_to_dual();
    }

    /// Corrects the dual values by their residual.
    pub fn refine_dual(&mut self) {
        let residual = |j: usize| self.cost[j] - dot(&self.form.columns[j], &self.y);
        let residuals =
            self.basic.iter().enumerate().map(|(i, &j)| Entry::new(i, residual(j as usize)));
        self.factors.btran(residuals, &mut self.solved);
        self.add_solved_to_dual();
    }

    fn add_solved_to_dual(&mut self) {
        for entry in self.solved.iter() {
            self.y[entry.index()] += entry.value;
            add_multiple(&mut self.reduced, -entry.value, &self.movable[entry.index()]);
            self.work += self.movable.len(entry.index()) as u64;
        }
        self.work += (self.form.rows + self.form.variables() / 2) as u64;
    }

    /// Takes the perturbation off the costs.
    pub fn restore_costs(&mut self) {
        if self.ignores_objective {
            self.cost.fill(0.0);
        } else {
            self.cost.copy_from_slice(&self.form.cost);
        }
        self.compute_dual();
    }

    /// Takes the perturbation off the bounds.
    pub fn restore_bounds(&mut self) {
        let Form { lower, upper, .. } = self.form;
        for (value, (&lower, &upper)) in self.value.iter_mut().zip(lower.iter().zip(upper)) {
            *value = value.max(lower).min(upper);
        }
        for (&j, basic) in self.basic.iter().zip(&mut self.basics) {
            (basic.lower, basic.upper) = (lower[j as usize], upper[j as usize]);
            self.value[j as usize] = 0.0;
        }
        self.compute_primal();
    }

    /// Computes the pivot column of variable `j`.
    pub fn compute_column(&mut self, j: usize) {
        self.factors.ftran_entering(&self.form.columns[j], &mut self.column);
    }

    /// Computes the pivot row of `position`, from the rows of `A` that it involves.
    pub fn compute_row(&mut self, position: usize) {
        self.factors.btran_leaving(position, &mut self.inverse_row);
        self.row_workspace.combine(&self.movable, &self.inverse_row);
        self.row_workspace.drain(&mut self.row, Entry::new);
    }

    /// Does the exchange whose column and row have been computed.
    pub fn exchange(&mut self, pivot: Pivot) {
        let Pivot { entering, position, side, .. } = pivot;
        let leaving = self.basic[position] as usize;
        let bound = self.basics[position].bound(side);
        let primal_step = (self.basics[position].value - bound) / pivot.in_column;
        let dual_step = self.reduced[entering] / pivot.in_row;
        self.shift_basics(primal_step);
        add_multiple(&mut self.reduced, -dual_step, &self.row);

        self.make_nonbasic(leaving, side);
        self.value[leaving] = bound;
        self.reduced[leaving] = -dual_step;
        self.make_basic(entering, position);
        self.basics[position].value += primal_step;
        self.factors.update(position, pivot.in_column);
        self.work += self.row.len() as u64;
    }

    /// Moves variable `j`, whose column has been computed, to its other bound.
    pub fn flip(&mut self, j: usize) {
        let step = self.cross_over(j);
        self.shift_basics(step);
    }

    /// Moves all of `variables` to their other bounds with one solve, which `self.solved` keeps.
    pub fn flip_all(&mut self, variables: &[u32]) {
        let Dictionary { form, direction, value, .. } = self;
        let form = *form;
        let rhs = variables.iter().map(|&j| j as usize).flat_map(|j| {
            let step = cross_over(form, j, &mut direction[j], &mut value[j]);
            form.columns[j].iter().map(move |entry| Entry::new(entry.index(), step * entry.value))
        });
        self.factors.ftran(rhs, &mut self.solved);
        self.solved.iter().for_each(|entry| self.basics[entry.index()].value -= entry.value);
    }

    /// Puts `j` at its other bound and returns the step. The basic values do not follow.
    pub fn cross_over(&mut self, j: usize) -> f64 {
        cross_over(self.form, j, &mut self.direction[j], &mut self.value[j])
    }

    /// The values of all variables.
    pub fn point(&self) -> Vec<f64> {
        let mut point = self.value.clone();
        self.basic.iter().zip(&self.basics).for_each(|(&j, basic)| point[j as usize] = basic.value);
        point
    }

    fn shift_basics(&mut self, step: f64) {
        let basics = &mut self.basics[..];
        self.column.iter().for_each(|entry| basics[entry.index()].value -= step * entry.value);
        self.work += self.column.len() as u64;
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
        if self.direction[j] != 0.0 {
            for entry in &self.form.columns[j] {
                self.movable.push(entry.index(), Entry::new(j, entry.value));
            }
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

#[inline]
fn cross_over(form: &Form, j: usize, direction: &mut f64, value: &mut f64) -> f64 {
    let bound = if *direction > 0.0 { form.upper[j] } else { form.lower[j] };
    *direction = -*direction;
    bound - std::mem::replace(value, bound)
}
