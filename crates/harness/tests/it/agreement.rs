//! The two solvers, which know nothing of each other, on the same LPs.

use lpbench_model::{Status, Unmonitored, verify};
use lpbench_testkit::random_lp;

#[test]
fn simplex_and_ipm_agree_on_random_lps() {
    for seed in 0..1000 {
        let lp = random_lp(seed);
        let simplex = lpbench_simplex::solve(&lp, &Default::default(), &mut Unmonitored);
        let ipm = lpbench_interior::solve(&lp, &Default::default(), &mut Unmonitored);
        assert_eq!(simplex.status, ipm.status, "seed {seed}");
        let optimum = simplex.objective.filter(|_| simplex.status == Status::Optimal);
        for solution in [simplex, ipm] {
            let verdict = verify(&lp, &solution, optimum);
            assert!(verdict.verified, "seed {seed}: {:?}", verdict.reason);
        }
    }
}
