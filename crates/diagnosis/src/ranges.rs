//! The smallest and largest numbers of a model, and warnings about the extreme ones.

use lpbench_model::{Bounds, Model};
use serde::Serialize;

use lpbench_console::text::quoted;

/// Beside a number of this size, a double's rounding error reaches a solver's usual tolerance.
const HUGE: f64 = 1e9;
/// A solver cannot tell a smaller number than this from zero, and some drop it.
const TINY: f64 = 1e-9;

#[derive(Serialize)]
pub struct Ranges {
    ranges: ByKind,
    extremes: Vec<Extreme>,
}

/// Each is `None` if the model has no such number.
#[derive(Serialize)]
struct ByKind {
    coefficients: Option<Range>,
    costs: Option<Range>,
    bounds: Option<Range>,
    right_hand_sides: Option<Range>,
}

/// Absolute values, without zeros and infinities.
#[derive(Clone, Copy, Serialize)]
struct Range {
    smallest: f64,
    largest: f64,
}

/// The most extreme number of one kind, at one end of its range.
#[derive(Serialize)]
struct Extreme {
    kind: &'static str,
    value: f64,
    row: Option<String>,
    column: Option<String>,
    /// How many numbers of the kind are extreme at this end.
    count: usize,
    warning: String,
}

/// A number of the model, with its row and its column where it has them.
type Number = (f64, Option<usize>, Option<usize>);

impl Ranges {
    pub fn new(model: &Model) -> Self {
        let lp = &model.lp;
        let coefficients =
            lp.matrix().iter().map(|(&a, (i, j))| (a, Some(i as usize), Some(j as usize)));
        let costs = lp.cost().iter().enumerate().map(|(j, &cost)| (cost, None, Some(j)));
        let bounds = sides(lp.column_bounds()).map(|(j, bound)| (bound, None, Some(j)));
        let right_hand_sides = sides(lp.row_bounds()).map(|(i, bound)| (bound, Some(i), None));

        let mut extremes = Vec::new();
        let ranges = ByKind {
            coefficients: survey(model, "coefficient", coefficients, &mut extremes),
            costs: survey(model, "cost", costs, &mut extremes),
            bounds: survey(model, "bound", bounds, &mut extremes),
            right_hand_sides: survey(model, "right-hand side", right_hand_sides, &mut extremes),
        };
        Ranges { ranges, extremes }
    }

    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.extremes.iter().map(|extreme| extreme.warning.as_str())
    }

    /// One line for a terminal.
    pub fn as_text(&self) -> Option<String> {
        let ByKind { coefficients, costs, bounds, right_hand_sides } = self.ranges;
        let kinds = [
            ("coefficients", coefficients),
            ("costs", costs),
            ("bounds", bounds),
            ("right-hand sides", right_hand_sides),
        ];
        let shown = kinds.into_iter().filter_map(|(kind, range)| {
            let Range { smallest, largest } = range?;
            Some(format!("{kind} [{smallest:.0e}, {largest:.0e}]"))
        });
        shown.reduce(|all, next| format!("{all}, {next}"))
    }
}

/// Each bound with its index. An equality has only one.
fn sides(bounds: &Bounds) -> impl Iterator<Item = (usize, f64)> {
    bounds.iter().enumerate().flat_map(|(k, (lower, upper))| {
        [(k, lower)].into_iter().chain((upper != lower).then_some((k, upper)))
    })
}

/// The range of some numbers. Those of its ends that are extreme are added to `extremes`.
fn survey(
    model: &Model,
    kind: &'static str,
    numbers: impl Iterator<Item = Number>,
    extremes: &mut Vec<Extreme>,
) -> Option<Range> {
    let mut numbers = numbers.filter(|(value, ..)| *value != 0.0 && value.is_finite()).peekable();
    let mut ends = [*numbers.peek()?; 2];
    let [smallest, largest] = &mut ends;
    let (mut tiny, mut huge) = (0, 0);
    for number in numbers {
        let size = number.0.abs();
        if size < smallest.0.abs() {
            *smallest = number;
        } else if size > largest.0.abs() {
            *largest = number;
        }
        tiny += usize::from(size < TINY);
        huge += usize::from(size >= HUGE);
    }
    for (number, count) in [(*smallest, tiny), (*largest, huge)] {
        extremes.extend((count > 0).then(|| Extreme::new(model, kind, number, count)));
    }
    Some(Range { smallest: smallest.0.abs(), largest: largest.0.abs() })
}

impl Extreme {
    fn new(model: &Model, kind: &'static str, (value, i, j): Number, count: usize) -> Self {
        let row = i.map(|i| model.row_names[i].clone());
        let column = j.map(|j| model.column_names[j].clone());
        let places = [("column", &column), ("row", &row)].into_iter();
        let places =
            places.filter_map(|(kind, name)| Some(format!("{kind} {}", quoted(name.as_ref()?))));
        let place = Vec::from_iter(places).join(" in ");
        let size = if value.abs() < TINY { "small" } else { "large" };
        let others = match count - 1 {
            0 => String::new(),
            1 => ", as is one more".to_owned(),
            more => format!(", as are {more} more"),
        };
        let warning = format!(
            "the {kind} {value:e} of {place} is very {size}{others}; that can cost a solver accuracy"
        );
        Extreme { kind, value, row, column, count, warning }
    }
}
