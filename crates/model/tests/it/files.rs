//! The small cases and the public suites.

use lpbench_model::read_model;
use lpbench_testkit::{Expected, cases, needs, suite};

#[test]
fn cases_are_read_or_refused_at_the_right_line() {
    assert_eq!(cases().len(), 52);
    for case in cases() {
        match (read_model(&case.path), case.expected) {
            (Err(error), Expected::Error { line }) => {
                assert_eq!(error.line, Some(line), "{error}");
                assert!(error.to_string().contains(&format!("{}: line {line}: ", case.name)));
            }
            (Ok(_), Expected::Error { .. }) => panic!("{} was read", case.name),
            (Err(error), _) => panic!("{error}"),
            (Ok(_), _) => {}
        }
    }
}

#[needs("netlib", "netlib-infeasible", "kennington")]
#[test]
fn suites_have_their_published_sizes() {
    let sizes = include_str!("../sizes.csv");
    for name in ["netlib", "netlib-infeasible", "kennington"] {
        for instance in suite(name) {
            let lp = instance.lp();
            let size = format!("{},{},{}", lp.rows(), lp.columns(), lp.nonzeros());
            let row = format!("{name}/{},{size}", instance.name);
            assert!(sizes.lines().any(|line| line == row), "{row}");
        }
    }
}
