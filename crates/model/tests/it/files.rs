//! The small cases and the public suites.

use lpbench_model::read_model;
use lpbench_testkit::{Expected, cases, suite};

#[test]
fn cases_are_read_or_refused_at_the_right_line() {
    assert_eq!(cases().len(), 44);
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

#[test]
fn suites_have_the_sizes_in_their_index() {
    for instance in ["netlib", "netlib-infeasible", "kennington"].into_iter().flat_map(suite) {
        let index = std::fs::read_to_string(instance.path.with_file_name("index.csv")).unwrap();
        let lp = instance.lp();
        let row = format!("\n{},{},{},{},", instance.name, lp.rows(), lp.columns(), lp.nonzeros());
        assert!(index.contains(&row), "{row}");
    }
}
