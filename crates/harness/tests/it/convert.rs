//! `lpbench convert`.

use lpbench_testkit::needs;

use crate::models::{BROKEN, MAXIMUM, MINIMUM};
use crate::sandbox::{Sandbox, assert_near};

#[test]
fn every_form_keeps_the_optimum() {
    let sandbox = Sandbox::new();
    sandbox.write("in", MAXIMUM);
    for name in
        ["out.lp", "out.mps.gz", "out.LP.bz2", "out.txt --format mps", "out.mps --keep-constant"]
    {
        sandbox.lpbench(&format!("convert in {name}")).exits(0);
        let file = name.split(' ').next().unwrap();
        assert_near(
            &sandbox.lpbench_from(file, "solve - --json").exits(0).json()["objective"],
            21.0,
        );
    }
    assert!(!sandbox.read("out.mps").contains("~constant"));
    let piped = sandbox.lpbench_from("in", "convert - - --format lp").exits(0).says("constant");
    assert_eq!(piped.stdout, sandbox.read("out.lp"));
    sandbox.lpbench("convert in out.mps").exits(0).says("GLPK refuses").says("--minimize");
}

#[needs("glpsol", "highspy")]
#[test]
fn highs_and_glpk_read_the_same_optimum() {
    let sandbox = Sandbox::new();
    for (model, out, flag, optimum) in [
        (MAXIMUM, "out.lp", "", 21.0),
        (MAXIMUM, "out.mps", "--minimize", -21.0),
        (MINIMUM, "out.lp", "", 3.5),
        (MINIMUM, "out.mps", "", 3.5),
    ] {
        sandbox.write("in", model);
        sandbox.lpbench(&format!("convert in {out} {flag}")).exits(0);
        let format = if out.ends_with(".lp") { "--lp" } else { "--freemps" };
        sandbox.other("glpsol", &format!("{format} {out} -w answer"));
        assert!(sandbox.read("answer").contains(&format!(" f f {optimum}\n")), "{out}");
        assert_near(&sandbox.highs(out, "print(h.getObjectiveValue())").json(), optimum);
    }
}

#[test]
fn a_refusal_leaves_the_files_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("good.mps", MAXIMUM);
    sandbox.write("broken.mps", BROKEN);
    for (arguments, words) in [
        ("broken.mps good.mps", "broken.mps: line 4"),
        ("good.mps ./good.mps", "is the model itself"),
        ("good.mps out.txt", "give --format"),
        ("good.mps out.lp --format mps", "contradicts"),
        ("good.mps nowhere/out.lp", "cannot write to nowhere/out.lp"),
    ] {
        sandbox.lpbench(&format!("convert {arguments}")).exits(2).says(words);
    }
    assert_eq!((sandbox.read("good.mps").as_str(), sandbox.names_in(".").len()), (MAXIMUM, 3));
}
