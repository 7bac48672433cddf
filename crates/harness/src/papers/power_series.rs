//! The LPs, orders and printed tables of `--preset power-series`.

use lpbench_benchdata::POWER_SERIES;
use lpbench_results::{PowerSeries, PrintedSeries};
use lpbench_suites::{GENERATED, Mixture, tables};

/// The paper's three, and others from small to large.
const NETLIB: &[&str] = &[
    "bandm", "brandy", "capri", "25fv47", "bnl2", "czprob", "degen3", "e226", "maros-r7", "scfxm3",
    "sctap3", "ship12l", "stocfor2",
];
const SPARSE_STAND_INS: &[&str] = &["ken-07", "ken-11", "osa-07", "pds-02"];
/// The last two are sparse with dense factors, so that factorisation dominates there too.
const DENSE_STAND_INS: &[&str] =
    &["dense-50", "dense-100", "dense-250", "degenerate-500", "degenerate-1000"];

pub const MIXTURE: Mixture =
    &[("netlib", NETLIB), ("kennington", SPARSE_STAND_INS), (GENERATED, DENSE_STAND_INS)];

pub const SOLVERS: &[&str] = &[
    "dual-affine",
    "dual-affine:order=2",
    "dual-affine:order=3",
    "dual-affine:order=5",
    "dual-affine:order=8",
    "primal-dual",
    "primal-dual:order=2",
    "primal-dual:order=3",
    "primal-dual:order=5",
    "primal-dual:order=8",
    "primal-affine",
    "primal-affine:order=2",
    "primal-affine:order=3",
    "primal-affine:order=5",
    "primal-affine:order=8",
];

pub fn tables() -> PowerSeries {
    type Line = (String, String, [usize; 3], [f64; 4], [f64; 4]);
    let line = |(instance, class, [rows, columns, nonzeros], iterations, seconds): Line| {
        let dense = class == "dense";
        PrintedSeries { instance, dense, rows, columns, nonzeros, iterations, seconds }
    };
    let owned = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
    PowerSeries {
        printed: tables::rows(POWER_SERIES).map(line).collect(),
        sparse_stand_ins: owned(SPARSE_STAND_INS),
        dense_stand_ins: owned(DENSE_STAND_INS),
    }
}
