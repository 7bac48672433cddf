//! Solves without presolve and gives the last basis, for `lpbench-exact`. It is no stable interface.

use lpbench_model::{Lp, Monitor, Solution};
use lpbench_numerics::{Scaling, Side};

use crate::crash::crash;
use crate::dictionary::{Dictionary, Start};
use crate::form::Form;
use crate::method::{SelfDual, Settings};

/// Where a column's value, or a row's activity, stands. A basis lists the columns and then the rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Basic,
    /// At its lower bound; without one at its upper bound; without either at zero.
    Lower,
    /// At its upper bound, and otherwise as [`State::Lower`].
    Upper,
}

/// The answer, and the last basis whatever the answer is. No bounds of `lp` may be contradictory.
/// Without a `start` that fits the LP, the method makes its own.
pub fn solve(
    lp: &Lp,
    start: Option<&[State]>,
    monitor: &mut dyn Monitor,
) -> (Solution, Vec<State>) {
    let form = Form::new(lp, Scaling::new(lp));
    let start = start.and_then(|states| start_at(&form, states)).unwrap_or_else(|| crash(&form));
    let (solution, dictionary) =
        SelfDual::new(lp, &form, start, Settings::default(), monitor).solve_to_dictionary();
    (solution, states(&dictionary))
}

/// A logical is minus its row's activity, so their sides are opposite.
fn is_logical(form: &Form, j: usize) -> bool {
    j >= form.structurals
}

fn start_at(form: &Form, states: &[State]) -> Option<Start> {
    let basic: Vec<u32> =
        (0..).zip(states).filter(|(_, state)| **state == State::Basic).map(|(j, _)| j).collect();
    let side = |(j, &state): (usize, &State)| {
        if (state == State::Upper) != is_logical(form, j) { Side::Upper } else { Side::Lower }
    };
    let sides = states.iter().enumerate().map(side).collect();
    let fits = states.len() == form.variables() && basic.len() == form.rows;
    fits.then(|| Start { basic, weights: vec![1.0; form.rows], sides })
}

fn states(dictionary: &Dictionary<'_>) -> Vec<State> {
    let state = |(j, &direction): (usize, &f64)| {
        if (direction < 0.0) != is_logical(dictionary.form, j) {
            State::Upper
        } else {
            State::Lower
        }
    };
    let mut states: Vec<State> = dictionary.direction.iter().enumerate().map(state).collect();
    dictionary.basic.iter().for_each(|&j| states[j as usize] = State::Basic);
    states
}
