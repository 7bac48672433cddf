//! A program that uses the whole public interface of the first release (commit bc3e9f8).
//!
//! It must go on compiling and passing as it is. Add to it, but change no line to suit the crates.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::ControlFlow::{self, Break, Continue};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::time::Duration;
use std::{fs, io};

use lpbench_interior::classical::{self, Iterate, Method, PathError, Start, Transform};
use lpbench_model::{
    Bounds, Column, Format, InvalidLp, Limit, Lp, LpBuilder, Matrix, Measures, Model, Monitor,
    Phase, PhaseCost, Place, Progress, ReadError, ReadErrorKind, ReadOptions, Recorder, Sense,
    Solution, StandardForm, Status, TOLERANCE, Unmonitored, Verdict, WriteOptions, accurate_dot,
    is_model, read_model, sprs, verify, write_model,
};
use lpbench_presolve::{Rule, Rules, Scaling, Summary};
use serde::Serialize;
use serde::de::DeserializeOwned;

const INFINITY: f64 = f64::INFINITY;

/// Compiles only if each type has the traits.
macro_rules! implement {
    ([$($bounds:tt)*] $($name:ty),*) => {
        const _: fn() = || {
            fn check<T>()
            where
                T: Clone + Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)*,
            {
            }
            $(check::<$name>();)*
        };
    };
}

implement!([Sized] Summary, StandardForm<'_>);
implement!([Copy] Start<'_>);
implement!([Copy + Eq] Format, Limit, ReadErrorKind, Rule, Rules, Method);
implement!([Copy + Eq + Default] Sense, Transform);
implement!([Copy + Eq + Display] Place);
implement!([Copy + Eq + Error] PathError);
implement!([Copy + Eq + Hash] Column);
implement!([Copy + Eq + Hash + Display + From<Limit> + Serialize + DeserializeOwned] Status);
implement!([Copy + Ord] Phase);
implement!([Copy + Default + Monitor] Unmonitored);
implement!([Copy + Default + PartialEq] Progress<'_>);
implement!([Copy + Default + PartialEq + Serialize + DeserializeOwned] Measures, PhaseCost);
implement!([Default] LpBuilder);
implement!([Default + Eq] ReadOptions, WriteOptions);
implement!([Default + Eq] lpbench_simplex::Options, lpbench_interior::Options);
implement!([Default + PartialEq] Bounds, Verdict, classical::Options);
implement!([Eq + Error] ReadError);
implement!([Monitor] Recorder);
implement!([PartialEq] Lp, Model, Solution, Scaling, Iterate);
implement!([PartialEq + Error] InvalidLp);

/// Minimise `1 + x + y` with `x + 2y ≥ 4`, `3x + y ≥ 7` and `x, y ≥ 0`. The optimum is 4, at (2, 1).
fn example() -> Lp {
    let mut builder = LpBuilder::new(Sense::Minimize);
    let builder: &mut LpBuilder = builder.constant(1.0);
    let [x, y]: [Column; 2] = [builder.column(1.0, 0.0..), builder.column(1.0, 0.0..)];
    let rows: [usize; 2] =
        [builder.row([(x, 1.0), (y, 2.0)], 4.0..), builder.row(vec![(x, 3.0), (y, 1.0)], 7.0..)];
    assert_eq!([x.index(), y.index()], rows);
    builder.build().unwrap()
}

fn optimum() -> Solution {
    let mut solution = Solution::new(Status::Optimal);
    (solution.objective, solution.x, solution.y) = (Some(4.0), vec![2.0, 1.0], vec![0.4, 0.2]);
    (solution.ray, solution.iterations, solution.message) =
        (Vec::<f64>::new(), 2_u64, None::<String>);
    solution
}

#[track_caller]
fn assert_solved(solution: Solution) {
    assert_eq!(verify(&example(), &solution, Some(4.0)).reason, None);
}

#[test]
fn an_lp_is_made_and_read_back() {
    let matrix: Matrix = sprs::CsMatI::<f64, u32>::new_csc(
        (2, 2),
        vec![0, 2, 4],
        vec![0, 1, 0, 1],
        vec![1.0, 3.0, 2.0, 1.0],
    );
    let rows = Bounds { lower: vec![4.0, 7.0], upper: vec![INFINITY; 2] };
    let columns = Bounds::from_iter([(0.0, INFINITY); 2]);
    let new =
        |cost| Lp::new(Sense::Minimize, 1.0, cost, matrix.clone(), rows.clone(), columns.clone());
    let lp = new(vec![1.0, 1.0]).unwrap();
    assert_eq!(lp, example());
    let viewed = Lp::from_sprs::<u32, u32>(
        Sense::Minimize,
        1.0,
        vec![1.0, 1.0],
        matrix.view(),
        rows.clone(),
        columns.clone(),
    );
    assert_eq!(viewed, Ok(example()));

    assert_eq!([lp.rows(), lp.columns(), lp.nonzeros()], [2_usize, 2, 4]);
    let sign = match lp.sense() {
        Sense::Minimize => 1.0,
        Sense::Maximize => -1.0,
    };
    assert_eq!((lp.sense().sign(), lp.constant(), lp.cost()), (sign, 1.0, &[1.0, 1.0][..]));
    assert_eq!((lp.matrix(), lp.row_bounds(), lp.column_bounds()), (&matrix, &rows, &columns));
    assert_eq!(rows.iter().next(), Some((4.0, INFINITY)));
    assert_eq!(lp.column(1), (&[0_u32, 1][..], &[2.0, 1.0][..]));
    assert_eq!(
        (lp.objective(&[2.0, 1.0]), lp.activities(&[2.0, 1.0])),
        (4.0, Some(vec![4.0, 7.0]))
    );
    assert_eq!(lp.reduced_costs(&[1.0, 0.0]), Some(vec![0.0, -1.0]));
    assert!(!lp.has_contradictory_bounds());
    assert_eq!(accurate_dot(1.0, [(1e20, 1.0), (-1e20, 1.0)]), 1.0);

    assert!(matches!(
        new(vec![1.0]),
        Err(InvalidLp::Length { what: "costs", expected: 2, found: 1 })
    ));
    assert_eq!(
        new(vec![1.0, INFINITY]),
        Err(InvalidLp::Value { what: "costs", index: 1, value: INFINITY })
    );
    let mut other = LpBuilder::default();
    other.row([(LpBuilder::default().column(0.0, ..), 1.0)], ..);
    assert_eq!(other.build(), Err(InvalidLp::UnknownColumn { row: 0, column: 0 }));
    assert!(InvalidLp::Structure("torn".to_owned()).to_string().ends_with("torn"));
}

#[test]
fn models_are_written_and_read() -> Result<(), Box<dyn Error>> {
    let model = Model::new("plan", example());
    let Model { name, lp, objective_name, row_names, column_names, warnings, .. } = model.clone();
    assert_eq!((name.as_str(), lp, warnings), ("plan", example(), Vec::<String>::new()));
    assert_eq!([&row_names[0], &column_names[0]], ["r1", "x1"]);

    let mut writing = WriteOptions::default();
    (writing.constant_as_column, writing.always_minimize) = (false, false);
    let mut text = Vec::new();
    let notes: io::Result<Vec<String>> = writing.write(&model, Format::Lp, &mut text);
    assert!(notes?.is_empty());
    let mut reading = ReadOptions::default();
    assert_eq!(reading.read(&text[..], "plan.lp")?.objective_name, objective_name);
    assert_eq!(reading.read_text("a \r\n".as_bytes(), "notes")?, "a\n");

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("plan.mps");
    assert_eq!(Format::from_path(&path), Some(Format::Mps));
    assert_eq!(write_model(&model, &path)?.len(), 1, "the constant becomes a column");
    assert_eq!(read_model(&path)?.lp.columns(), 3);
    writing.write_path(&model, &path)?;
    assert!(is_model(&path));
    assert_eq!(reading.read_path(&path)?, model);

    let kind = |text: &str| reading.read(text.as_bytes(), "file").unwrap_err().kind;
    assert_eq!(kind("Dear reader"), ReadErrorKind::NotAModel);
    assert_eq!(kind("max: 3x;"), ReadErrorKind::Unsupported);
    assert_eq!(kind("NAME\nROWS\n"), ReadErrorKind::Malformed);
    (reading.max_size, reading.max_line_length) = (10_u64, 10_u64);
    assert_eq!(reading.read_path(&path).unwrap_err().kind, ReadErrorKind::TooLarge);
    fs::remove_file(&path)?;
    let ReadError { kind, file, line, cause, .. } = read_model(&path).unwrap_err();
    assert_eq!((kind, file, line), (ReadErrorKind::Io, path.display().to_string(), None::<usize>));
    assert!(!cause.is_empty());
    Ok(())
}

#[test]
fn the_verifier_says_where_a_claim_fails() {
    let mut claim = optimum();
    let Verdict { verified, objective, primal_error, dual_error, gap, .. } =
        verify(&example(), &claim, None);
    assert_eq!((verified, objective), (true, Some(4.0)));
    assert!([primal_error, dual_error, gap].iter().all(|error| error.unwrap() <= TOLERANCE));

    (claim.x, claim.y) = (vec![2.0, 0.5], vec![1.0, 0.0]);
    let Verdict { primal_worst, dual_worst, gap_worst, worst, reason, .. } =
        verify(&example(), &claim, None);
    let places = [primal_worst, dual_worst, gap_worst, worst].map(|place| match place.unwrap() {
        Place::Row(i) => ('r', i),
        Place::Column(j) => ('c', j),
    });
    assert_eq!(places, [('r', 0_usize), ('c', 1), ('r', 0), ('r', 0)]);
    assert!(reason.unwrap().contains(&Place::Row(0).to_string()));
}

#[test]
fn statuses_and_phases_keep_their_names() {
    use {Phase::*, Status::*};
    let (claims, limits) =
        ([Optimal, Infeasible, Unbounded], [TimeLimit, IterationLimit, Cancelled]);
    let failures = [MemoryLimit, NumericalError, Unsupported, Crashed];
    assert_eq!(claims.map(Status::name), ["optimal", "infeasible", "unbounded"]);
    assert_eq!(limits.map(Status::name), ["time_limit", "iteration_limit", "cancelled"]);
    assert_eq!(
        failures.map(Status::name),
        ["memory_limit", "numerical_error", "unsupported", "crashed"]
    );
    assert_eq!([Limit::Time, Limit::Iterations, Limit::Cancelled].map(Status::from), limits);
    assert!(claims.map(Status::is_claim) == [true; 3] && !Crashed.is_claim());
    let phases = [Presolve, Setup, Ordering, Factor, Iterate, Postsolve];
    assert_eq!(
        phases.map(Phase::name),
        ["presolve", "setup", "ordering", "factor", "iterate", "postsolve"]
    );
    assert!(phases.is_sorted());
}

#[derive(Default)]
struct Watcher {
    last: Option<(Measures, Vec<f64>)>,
    work: u64,
}

impl Monitor for Watcher {
    fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
        self.last = progress.measures.zip(progress.x.map(<[f64]>::to_vec));
        Continue(())
    }

    fn charge(&mut self, _: Phase, work: u64) {
        self.work += work;
    }

    fn wants_detail(&self) -> bool {
        true
    }
}

#[test]
fn monitors_follow_and_stop_a_solve() {
    struct Silent;
    impl Monitor for Silent {}
    let solve =
        |monitor: &mut dyn Monitor| lpbench_simplex::textbook::solve(&example(), 0_u64, monitor);
    assert_solved(solve(&mut Silent));

    let mut watcher = Watcher::default();
    assert_solved(solve(&mut watcher));
    let (Measures { objective, primal_residual, dual_residual, gap }, x) = watcher.last.unwrap();
    assert!((objective - 4.0).abs() + primal_residual + dual_residual + gap < 1e-9 && x.len() == 2);

    let mut recorder =
        Recorder::start().with_time_limit(Duration::from_secs(600)).with_iteration_limit(100);
    assert_solved(solve(&mut recorder));
    let phases: &[(Phase, PhaseCost)] = recorder.phases();
    let costs = phases.iter().map(|&(_, PhaseCost { seconds, work })| (seconds, work));
    let (seconds, work) = costs.fold((0.0, 0), |sum, cost| (sum.0 + cost.0, sum.1 + cost.1));
    assert_eq!([recorder.work(), watcher.work], [work; 2]);
    assert!(seconds <= recorder.elapsed().as_secs_f64());

    assert_eq!(solve(&mut |_: &Progress<'_>| Break(Limit::Cancelled)).status, Status::Cancelled);
    let Progress { iteration, mu, step, pivot, .. } = Progress::new(3, 0.5);
    assert_eq!((iteration, mu, step, pivot), (3_u64, 0.5, None::<f64>, None::<(usize, usize)>));
}

#[test]
fn the_standard_form_converts_both_ways() {
    let lp = example();
    let standard: StandardForm<'_> = StandardForm::new(&lp).unwrap();
    let answer = lpbench_simplex::solve(standard.lp(), &Default::default(), &mut Unmonitored);
    assert!((standard.objective(answer.objective.unwrap()) - 4.0).abs() < 1e-9);
    let [mut x, mut direction, mut y] = [const { Vec::new() }; 3];
    standard.values(&[2.0, 1.0], &mut x);
    standard.direction(&[2.0, 1.0], &mut direction);
    standard.multipliers(&[0.0, 0.0], &mut y);
    assert_eq!([x, direction, y], [[2.0, 1.0], [2.0, 1.0], [0.0, 0.0]]);
    assert_solved(standard.restore(answer));
}

#[test]
fn presolve_wraps_a_method() {
    use Rule::*;
    const NONE: Rules = Rules::NONE.with(EmptyRow).without(EmptyRow);
    const { assert!(Rules::ALL.contains(Substitution) && !NONE.contains(EmptyRow)) };
    let rules = [
        [EmptyRow, SingletonRow, RedundantRow, ImpliedRow, ForcingRow],
        [FixedColumn, DualFixing, DominatedColumn, DoubletonEquation, FreeSingleton],
        [Substitution, SlackSingleton, DuplicateRow, DuplicateColumn, DependentEquation],
    ];
    assert!(Rule::ALL.starts_with(rules.as_flattened()));
    assert_eq!([true, false].map(Rules::from), [Rules::ALL, NONE]);

    let method = |_: &Lp, _: Option<&Solution>, _: &mut dyn Monitor| optimum();
    assert_eq!(lpbench_presolve::solve(&example(), false, &mut Unmonitored, method), optimum());
    let summary = Summary::new(&example(), Rules::ALL);
    assert_eq!((summary.count(EmptyRow), summary.reduced.map(|lp| lp.rows())), (0_usize, Some(2)));
    assert!(summary.work > 0_u64);

    let Scaling { rows, columns, work, .. } = Scaling::identity(&example());
    assert_eq!((rows, columns, work), (vec![1.0; 2], vec![1.0; 2], 0_u64));
    assert!(Scaling::new(&example()).work > 0);
}

#[test]
fn each_solver_crate_is_enough_by_itself() {
    macro_rules! solves_with {
        ($solver:ident, $field:ident = $value:expr) => {{
            use $solver::{
                Limit, Lp, LpBuilder, Monitor, Options, Progress, Recorder, Sense, Solution,
                Status, Unmonitored, model, read_model, solve, verify,
            };
            let solve: fn(&Lp, &Options, &mut dyn Monitor) -> Solution = solve;
            let mut options = Options::default();
            (options.presolve, options.$field) = (false, $value);
            assert_solved(solve(&example(), &options, &mut Recorder::start()));
            let mut stop = |_: &Progress<'_>| Break(Limit::Time);
            assert_eq!(solve(&example(), &options, &mut stop).status, Status::TimeLimit);
            let empty: model::Lp = LpBuilder::new(Sense::Maximize).build().unwrap();
            assert!(verify(&empty, &solve(&empty, &options, &mut Unmonitored), None).verified);
            assert!(read_model("").is_err());
        }};
    }
    solves_with!(lpbench_simplex, seed = 7_u64);
    solves_with!(lpbench_interior, threads = 2_usize);
}

#[test]
fn the_papers_methods_take_their_options() {
    use Method::*;
    let mut options = classical::Options::default();
    (options.threads, options.order, options.spread) = (1_usize, 2_usize, 1.0);
    (options.shared_factors, options.separate_steps, options.strict_bounds) = (true, false, true);
    (options.transform, options.theta) = (Transform::Identity, Some(0.05));
    for method in [
        BookIpm,
        HsdShort,
        HsdLong,
        Weighted,
        PrimalAffine,
        DualAffine,
        PrimalDual,
        Affine,
        Barrier,
    ] {
        assert_solved(classical::solve(&example(), method, &options, &mut Unmonitored));
    }
    assert!(
        Transform::default() == Transform::SquareRoot && Transform::default() != Transform::Square
    );
    assert_eq!((classical::Options::MAX_ORDER, classical::Options::MAX_SPREAD), (32_usize, 1e6));

    let start = Start { x: &[5.0, 5.0], y: &[0.1, 0.1] };
    let follow = |method, start| classical::follow(&example(), method, &options, start, 1e-6);
    let Iterate { x, step, mu, proximity, largest_product, smallest_product, gap, .. } =
        follow(Barrier, start).unwrap().pop().unwrap();
    assert!((x[0] - 2.0).abs() < 1e-4 && step > Some(0.0) && mu > Some(0.0));
    assert!(smallest_product <= largest_product && largest_product <= gap);
    assert_eq!(proximity, None::<f64>);
    assert_eq!(follow(HsdLong, start), Err(PathError::Unsupported));
    assert_eq!(follow(Affine, Start { x: &[0.0, 0.0], ..start }), Err(PathError::BadStart));
    assert!(PathError::Failed.to_string().contains("tolerance"));
    let path: Vec<Vec<f64>> = classical::central_path(&example(), start, &[1.0, 0.01]).unwrap();
    assert!((path[1][0] - 2.0).abs() < 0.1);
}
