//! The methods' paths through Fourer's example.

use std::ops::ControlFlow;

use anyhow::Result;
use lpbench_benchdata::FOURER_ITERATES;
use lpbench_console::text::rounded;
use lpbench_interior::classical::{self, Method, Options, Start};
use lpbench_model::{Limit, Lp, Monitor, Progress};
use lpbench_results::{Example, Iterate, IteratePath};
use lpbench_suites::example::{self, AT_LEAST, AT_MOST};
use lpbench_suites::tables;

const STARTS: [(&str, Start); 2] = [
    ("centred", Start { x: &[10.0, 10.0], y: &[1.0, 1.0, 1.0, -60.0, -60.0] }),
    ("off-centre", Start { x: &[14.0, 1.0], y: &[0.01, 0.01, 0.01, -1.0, -1.0] }),
];
const METHODS: [(&str, Method); 3] =
    [("affine", Method::Affine), ("barrier", Method::Barrier), ("weighted", Method::Weighted)];
const EPSILON: f64 = 1e-5;

/// Points of a curve that are closer than this add nothing to a plot.
const RESOLUTION: f64 = 0.1;

pub fn follow() -> Result<Example> {
    let lp = example::lp();
    let mut paths = Vec::new();
    for method in METHODS {
        for start in STARTS {
            paths.push(interior_path(&lp, method, start)?);
        }
    }
    paths.push(simplex_path(&lp));

    let mus: Vec<f64> = (-40..=50).map(|k| 10f64.powf(f64::from(-k) / 10.0)).collect();
    let central = classical::central_path(&lp, STARTS[0].1, &mus)?;
    let central_path = thinned(central.iter().map(|x| plane(x)).collect(), |&x| x);
    let constraints = AT_LEAST.map(|row| row.map(|entry| -entry)).into_iter().chain(AT_MOST);
    Ok(Example { constraints: constraints.collect(), central_path, paths })
}

fn interior_path(
    lp: &Lp,
    (method_name, method): (&str, Method),
    (start_name, start): (&str, Start),
) -> Result<IteratePath> {
    let mut options = Options::default();
    options.separate_steps = false;
    let followed = classical::follow(lp, method, &options, start, EPSILON)?;
    let line = |(iteration, iterate): (u64, &classical::Iterate)| {
        let line = Iterate { iteration, x: plane(&iterate.x), ..Iterate::default() };
        let [step, mu, largest_product] = [iterate.step, iterate.mu, Some(iterate.largest_product)]
            .map(|figure| figure.filter(|_| method != Method::Weighted).map(|f| rounded(f, 10)));
        Iterate { step, mu, largest_product, ..line }
    };
    let mut path = IteratePath {
        method: method_name.to_owned(),
        start: Some(start_name.to_owned()),
        iterates: (0..).zip(&followed).map(line).collect(),
        printed: printed(method_name, start_name),
        ..IteratePath::default()
    };
    if method == Method::Weighted {
        // Darvay's Theorem 4.6. Each row has a slack, so there is a product for each of them too.
        let (first, n) = (&followed[0], (lp.columns() + lp.rows()) as f64);
        let sigma_c = first.largest_product / first.smallest_product;
        path.bound = Some((2.5 * (sigma_c * n).sqrt() * (first.gap / EPSILON).ln()).ceil() as u64);
        path.largest_proximity = followed.iter().filter_map(|i| i.proximity).reduce(f64::max);
        path.iterates = thinned(path.iterates, |iterate| iterate.x);
    }
    Ok(path)
}

fn printed(method: &str, start: &str) -> Vec<Iterate> {
    type Line = (String, String, u64, [f64; 2], [Option<f64>; 3]);
    let lines = tables::rows::<Line>(FOURER_ITERATES);
    let iterate = |(.., iteration, x, [step, mu, largest_product]): Line| Iterate {
        iteration,
        x,
        step,
        mu,
        largest_product,
    };
    lines.filter(|line| line.0 == method && line.1 == start).map(iterate).collect()
}

fn simplex_path(lp: &Lp) -> IteratePath {
    struct Vertices(Vec<Iterate>);

    impl Monitor for Vertices {
        fn observe(&mut self, progress: &Progress<'_>) -> ControlFlow<Limit> {
            let iteration = progress.iteration;
            self.0.extend(progress.x.map(|x| Iterate {
                iteration,
                x: plane(x),
                ..Iterate::default()
            }));
            ControlFlow::Continue(())
        }

        fn wants_detail(&self) -> bool {
            true
        }
    }

    let (mut options, mut vertices) = (lpbench_simplex::Options::default(), Vertices(Vec::new()));
    options.presolve = false;
    lpbench_simplex::solve(lp, &options, &mut vertices);
    IteratePath { method: "simplex".to_owned(), iterates: vertices.0, ..IteratePath::default() }
}

fn plane(x: &[f64]) -> [f64; 2] {
    [rounded(x[0], 8), rounded(x[1], 8)]
}

/// The first and last points, and those between that are far enough from the one kept before.
fn thinned<T>(mut points: Vec<T>, position: impl Fn(&T) -> [f64; 2]) -> Vec<T> {
    let last = points.pop();
    points.dedup_by(|next, kept| {
        let (next, kept) = (position(next), position(kept));
        (next[0] - kept[0]).hypot(next[1] - kept[1]) < RESOLUTION
    });
    points.extend(last);
    points
}
