//! Small LPs whose answers are easy to check by hand. None falls to a trivial presolve.

/// Maximise 3x + 2y + 10 with 1 ≤ x + y ≤ 4, x + 3y ≤ 9, 1 ≤ 2x + y ≤ 7 and x, y ≥ 0.
/// The optimum is 21 at (3, 1), with the duals (1, 0, 1).
pub const MAXIMUM: &str = "\
NAME maximum
OBJSENSE
    MAX
ROWS
 N profit
 L a
 L b
 G c
COLUMNS
 x profit 3 a 1
 x b 1 c 2
 y profit 2 a 1
 y b 3 c 1
RHS
 rhs profit -10 a 4
 rhs b 9 c 1
RANGES
 range a 3 c 6
ENDATA
";

/// Minimise 2x + 3y − z − 5 with 4 ≤ x + y ≤ 9, x − y + z = 2, x + 3y − z ≥ 3, y free and
/// −1 ≤ z ≤ 1. The optimum is 3.5 at (2.5, 1.5, 1).
pub const MINIMUM: &str = "\
NAME minimum
ROWS
 N cost
 G a
 E b
 G c
COLUMNS
 x cost 2 a 1
 x b 1 c 1
 y cost 3 a 1
 y b -1 c 3
 z cost -1 b 1
 z c -1
RHS
 rhs cost 5 a 4
 rhs b 2 c 3
RANGES
 range a 5
BOUNDS
 FR bound y
 LO bound z -1
 UP bound z 1
ENDATA
";

/// The sum of the first two rows contradicts the third.
pub const INFEASIBLE: &str = "\
NAME infeasible
ROWS
 N cost
 G a
 G b
 L c
COLUMNS
 x cost 1 a 2
 x b -1 c 1
 y cost 2 a -1
 y b 3 c 2
 z cost 1 a 1
 z b 1 c 2
RHS
 rhs a 3 b 3
 rhs c 5
ENDATA
";

/// From (1, 1), the objective falls for ever along (1, 1). The origin is infeasible.
pub const UNBOUNDED: &str = "\
NAME unbounded
ROWS
 N cost
 L a
 L b
 G c
COLUMNS
 x cost -2 a 1
 x b -2 c 1
 y cost 1 a -1
 y b 1 c 2
RHS
 rhs a 1 b 1
 rhs c 3
ENDATA
";

/// Its fourth line names a section that does not exist.
pub const BROKEN: &str = "NAME broken\nROWS\n N cost\nCOLUMS\n x cost 1\nENDATA\n";

/// The maximisation of the same objective.
pub fn maximised(model: &str) -> String {
    model.replace("ROWS\n", "OBJSENSE\n    MAX\nROWS\n")
}

/// Infeasible by 10⁻⁸, which is less than the tolerance.
pub const BARELY_INFEASIBLE: &str =
    "Minimize\n 0 x\nSubject To\n a: x >= 1\n b: x <= 0.99999999\nEnd\n";

/// A dense LP with long decimals. It is easy in doubles, but its optimum has thousands of digits.
pub fn slow_to_prove() -> String {
    const SIZE: usize = 200;
    let mut random = fastrand::Rng::with_seed(1);
    let mut sum = |diagonal: usize| -> String {
        let term = |j| format!(" + {} x{j}", random.f64() + if j == diagonal { 50.0 } else { 0.0 });
        (0..SIZE).map(term).collect()
    };
    let rows: String = (0..SIZE).map(|i| format!("{} = 1\n", sum(i))).collect();
    format!("Minimize\n{}\nSubject To\n{rows}End\n", sum(SIZE))
}
