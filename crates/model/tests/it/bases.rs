//! The verifier's check of a basis.

use lpbench_model::BasisStatus::{self, Basic, Lower, Upper, Zero};
use lpbench_model::{Basis, LpBuilder, Place, Sense, Solution, Status, verify, verify_basis};

/// The verdict's reason and place for a basis of a degenerate optimum, `x = (1, 0, 0)`.
fn objection(columns: &[BasisStatus], rows: &[BasisStatus]) -> Option<(String, Option<Place>)> {
    let mut builder = LpBuilder::new(Sense::Maximize);
    let [x, twin, dear] = [1.0, 2.0, -1.0].map(|cost| builder.column(cost, 0.0..=5.0));
    builder.row([(x, 1.0), (twin, 2.0), (dear, 1.0)], ..=1.0);
    builder.row([(x, 3.0), (twin, 6.0)], 3.0..);
    let lp = builder.build().unwrap();
    let mut optimum = Solution::new(Status::Optimal);
    (optimum.x, optimum.y) = (vec![1.0, 0.0, 0.0], vec![1.0, 0.0]);
    assert!(verify(&lp, &optimum, None).verified);

    let verdict =
        verify_basis(&lp, &optimum, &Basis { columns: columns.into(), rows: rows.into() });
    assert_eq!(verdict.verified, verdict.reason.is_none());
    verdict.reason.map(|reason| (reason, verdict.worst))
}

#[test]
fn only_the_basis_of_the_optimum_passes() {
    assert_eq!(objection(&[Basic, Lower, Lower], &[Upper, Basic]), None);
    let false_claims: [(&[_], &[_], _, _); 8] = [
        (&[Basic, Lower], &[Upper, Basic], "2 columns, not 3", None),
        (&[Basic, Lower, Lower], &[Upper, Lower], "1 basic variables, not 2", None),
        (&[Basic, Basic, Lower], &[Upper, Lower], "singular", None),
        (&[Basic, Lower, Basic], &[Upper, Lower], "dual error", Some(Place::Column(2))),
        (&[Lower, Basic, Lower], &[Upper, Basic], "from its bound", Some(Place::Column(0))),
        (&[Basic, Upper, Lower], &[Upper, Basic], "from its bound", Some(Place::Column(1))),
        (&[Basic, Zero, Lower], &[Upper, Basic], "do not allow", Some(Place::Column(1))),
        (&[Basic, Lower, Lower], &[Lower, Basic], "do not allow", Some(Place::Row(0))),
    ];
    for (columns, rows, words, place) in false_claims {
        let (reason, worst) = objection(columns, rows).expect(words);
        assert!(reason.contains(words) && worst == place, "{reason} at {worst:?}");
    }
}
