use lpbench_model::{LpBuilder, Sense, Unmonitored};

use super::{STARTS, bare_run, example, options};
use crate::classical::newton::{Newton, Point};
use crate::classical::problem::Problem;
use crate::classical::{Method, Options, PathError, Start, barrier, central_path, follow};

const METHODS: [(&str, Method); 2] = [("affine", Method::Affine), ("barrier", Method::Barrier)];

#[test]
fn all_four_tables_of_iterates_are_reproduced() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../benchdata/tables/fourer-iterates.csv");
    let text = std::fs::read_to_string(path).unwrap();
    let (options, mut counts) = (options(|o| o.separate_steps = false), Vec::new());
    for (name, method) in METHODS {
        for (start_name, start) in ["centred", "off-centre"].into_iter().zip(STARTS) {
            let prefix = format!("{name},{start_name},");
            let table: Vec<_> =
                text.lines().filter_map(|line| line.strip_prefix(&prefix)).collect();
            let iterates = follow(&example(), method, &options, start, 1e-5).unwrap();
            assert_eq!(iterates.len(), table.len());
            for (k, (line, iterate)) in table.iter().zip(&iterates).enumerate() {
                let [theta, mu, product] =
                    [iterate.step, iterate.mu, Some(iterate.largest_product)].map(|figure| {
                        figure.map_or(String::new(), |figure| format!("{figure:.6}"))
                    });
                let [x1, x2] = iterate.x[..] else { unreachable!() };
                assert_eq!(
                    *line,
                    format!("{k},{x1:.4},{x2:.4},{theta},{mu},{product}"),
                    "{prefix}"
                );
            }
            counts.push(iterates.len() - 1);
        }
    }
    assert_eq!(counts, [9, 35, 9, 12]);
}

#[test]
fn separate_steps_free_affine_scaling_from_its_jam() {
    let count = |method, start| follow(&example(), method, &Options::default(), start, 1e-5);
    let counts = METHODS.map(|(_, method)| STARTS.map(|s| count(method, s).unwrap().len() - 1));
    assert_eq!(counts, [[7, 10], [9, 10]]);
}

#[test]
fn only_strict_bounds_keep_every_iterate_below_its_caps() {
    let mut builder = LpBuilder::new(Sense::Maximize);
    let (x, y) = (builder.column(3.0, 0.0..=2.0), builder.column(1.0, 0.0..=3.0));
    builder.row([(x, 1.0), (y, 1.0)], 4.0..=4.0);
    let lp = builder.build().unwrap();
    let problem = Problem::new(&lp).unwrap();
    let is_inside = |point: &Point| problem.caps.iter().all(|&(j, cap)| point.primal[j] < cap);
    for strict in [false, true] {
        let (options, mut monitor) = (options(|o| o.strict_bounds = strict), Unmonitored);
        let run = &mut bare_run(&lp, &mut monitor);
        let start = barrier::infeasible_start(&problem, &options);
        let (mut newton, mut inside) = (Newton::new(&problem, start, run).unwrap(), true);
        while newton.point.mu() > 1e-9 {
            inside &= is_inside(&newton.point);
            let mu = 0.1 * newton.point.mu();
            barrier::step(&mut newton, mu, barrier::BARRIER.alpha, &options, run).unwrap();
        }
        assert_eq!(inside, strict);
        let mut values = Vec::new();
        problem.lp_columns(1.0, 1.0, &newton.point.primal, &mut values);
        assert!((lp.objective(&values) - 8.0).abs() < 1e-6);
    }
}

#[test]
fn the_central_path_minimises_the_barrier_function() {
    let mus = [100.0, 1.0, 0.01];
    for (mu, x) in mus.iter().zip(central_path(&example(), STARTS[1], &mus).unwrap()) {
        for (j, cost) in [2.0, 1.5].into_iter().enumerate() {
            let rows = [[12.0, 24.0], [16.0, 16.0], [30.0, 12.0]];
            let pull: f64 = rows.iter().map(|a| a[j] / (a[0] * x[0] + a[1] * x[1] - 120.0)).sum();
            assert!((cost - mu * (pull + 1.0 / x[j] - 1.0 / (15.0 - x[j]))).abs() < 1e-6);
        }
    }
}

#[test]
fn a_start_outside_the_interior_is_refused() {
    let from = |method, start| follow(&example(), method, &Options::default(), start, 1e-5);
    for start in [Start { x: &[1.0, 1.0], ..STARTS[0] }, Start { y: &[1.0], ..STARTS[0] }] {
        assert_eq!(from(Method::Barrier, start), Err(PathError::BadStart));
    }
    assert_eq!(from(Method::HsdLong, STARTS[0]), Err(PathError::Unsupported));
}
