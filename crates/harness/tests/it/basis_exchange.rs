//! Bases that go between lpbench and the real CLP and HiGHS.

use std::process::Command;

use lpbench_testkit::{needs, suite};

use crate::models::{MAXIMUM, MINIMUM};
use crate::sandbox::{Output, Sandbox, list, with_model};

/// Among them are ranges, free, fixed and boxed columns, degeneracy, and names with spaces.
const SPREAD: [&str; 12] = [
    "adlittle", "afiro", "boeing1", "bore3d", "capri", "degen2", "e226", "forplan", "grow7",
    "recipe", "stair", "vtpbase",
];

/// At the optimum each kind of row is tight, and each kind of column is nonbasic. CLP ignores
/// `OBJSENSE`, so it is told the sense.
const EVERY_KIND: &str = "\
NAME kinds
OBJSENSE
    MAX
ROWS
 N gain
 L at_most_four_units
 G at_least_two_units
 L range_at_its_top
 G range_at_its_bottom
 E equation_of_three
 L slack_of_plenty
COLUMNS
 first_column gain 1 at_most_four_units 1
 second_column gain -1 at_least_two_units 1
 third_column gain 1 range_at_its_top 1
 fourth_column gain -1 range_at_its_bottom 1
 fifth_column gain -1 equation_of_three 1
 boxed_column gain 1 slack_of_plenty 1
 capped_column gain 1 slack_of_plenty 1
 free_column slack_of_plenty 1
 fixed_column gain 1 slack_of_plenty 1
RHS
 right_side at_most_four_units 4 at_least_two_units 2
 right_side range_at_its_top 5 range_at_its_bottom 1
 right_side equation_of_three 3 slack_of_plenty 100
RANGES
 some_ranges range_at_its_top 2 range_at_its_bottom 2
BOUNDS
 UP some_bounds boxed_column 3
 MI some_bounds capped_column
 UP some_bounds capped_column 2
 FR some_bounds free_column
 FX some_bounds fixed_column 1
ENDATA
";

/// Calls `test` with a sandbox that has each LP, unpacked, as `model`.
fn on_netlib(names: &[&str], test: impl Fn(&Sandbox, &str)) {
    let netlib = suite("netlib");
    for name in names {
        let lp = netlib.iter().find(|lp| lp.name == *name).expect(name);
        let text = Output::of(Command::new("gzip").arg("-dcf").arg(&lp.path)).exits(0).stdout;
        test(&with_model(&text), name);
    }
}

#[track_caller]
fn pivots(sandbox: &Sandbox, arguments: &str) -> u64 {
    let output =
        sandbox.lpbench(&format!("solve model --json --proof-budget 0 {arguments}")).exits(0);
    assert!(!output.stderr.contains("repaired"), "{}", output.stderr);
    output.json()["iterations"].as_u64().unwrap()
}

#[track_caller]
fn clp_pivots(sandbox: &Sandbox, arguments: &str) -> u64 {
    let said =
        sandbox.other("clp", &format!("model {arguments}")).prints("Optimal objective").stdout;
    let before = said.rsplit_once(" iterations time").unwrap().0;
    before.rsplit(' ').next().unwrap().parse().unwrap()
}

#[needs("netlib", "clp")]
#[test]
fn clp_starts_from_our_basis_as_from_its_own_and_we_from_clps() {
    on_netlib(&SPREAD, |sandbox, name| {
        clp_pivots(sandbox, "-dualS -basisOut ./clp.bas");
        pivots(sandbox, "--basis-out ours.bas");
        let from =
            |file, how| clp_pivots(sandbox, &format!("-presolve {how} -basisIn ./{file} -dualS"));
        assert!(from("ours.bas", "off") <= from("clp.bas", "off"), "{name}");
        assert_eq!(pivots(sandbox, "--basis-in clp.bas --basis-out back.bas"), 0, "{name}");
        // CLP's presolve keeps only the bases that suit it, and only with their values.
        assert!(from("back.bas", "on") <= from("clp.bas", "on"), "{name}");
    });
}

#[needs("clp")]
#[test]
fn every_kind_of_row_and_column_survives_each_of_clps_formats() {
    let sandbox = with_model(EVERY_KIND);
    for format in 1..=6 {
        let arguments =
            format!("-max -presolve off -outputFormat {format} -dualS -basisOut ./clp.bas");
        assert!(clp_pivots(&sandbox, &arguments) > 0);
        assert_eq!(pivots(&sandbox, "--basis-in clp.bas"), 0, "{}", sandbox.read("clp.bas"));
    }
    pivots(&sandbox, "--basis-out ours.bas");
    assert_eq!(clp_pivots(&sandbox, "-max -presolve off -basisIn ./ours.bas -primalS"), 0);
}

#[needs("netlib", "highspy")]
#[test]
fn highs_needs_at_most_a_few_pivots_from_our_bases() {
    on_netlib(&["boeing1", "capri", "degen2", "e226", "forplan"], |sandbox, name| {
        for solver in ["simplex", "ipm:crossover=on"] {
            pivots(sandbox, &format!("--solver {solver} --basis-out b"));
            let pivots = pivots(sandbox, "--solver highs-simplex --basis-in b");
            assert!(pivots <= 3, "{pivots} pivots on {name} from the basis of {solver}");
        }
    });
}

fn check_crossover(peer: &str) {
    let sandbox = Sandbox::new();
    for (name, text) in [("maximum", MAXIMUM), ("minimum", MINIMUM), ("kinds", EVERY_KIND)] {
        sandbox.write(&format!("lps/{name}.mps"), text);
    }
    let solvers = format!("{peer}:presolve=off,{peer}:presolve=off:crossover=on,highs-simplex");
    let output = sandbox.lpbench(&format!("run lps --repeats 1 --solvers {solvers}")).exits(0);
    output.prints("ends at a verified basis on 3 of 3");
    for run in list(&sandbox.results()["runs"]) {
        let is_interior = run["solver"] == format!("{peer}:presolve=off");
        assert!(run["verified"] == true && (run["verified_basis"] == true) != is_interior, "{run}");
    }
}

#[needs("highspy")]
#[test]
fn highs_ipm_crosses_over() {
    check_crossover("highs-ipm");
}

#[needs("highspy_extras")]
#[test]
fn highs_hipo_crosses_over() {
    check_crossover("highs-hipo");
}
