//! Figures that say why a solve was quick or slow.

/// A figure that a solver [reports](crate::Monitor::report) of its solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Statistic {
    /// The size of the LP that presolve leaves.
    PresolvedRows,
    PresolvedColumns,
    PresolvedNonzeros,
    /// The order of the simplex method's basis. Where it solves the dual, that is the dual's rows.
    BasisRows,
    /// The share of the pivots that leave the unperturbed objective as it is.
    DegenerateShare,
    /// The mean share of nonzeros in the pivot column and in the pivot's row of `B⁻¹`.
    SolveDensity,
    /// The nonzeros in one triangle of the matrix that an interior-point method factors.
    SystemNonzeros,
    /// The nonzeros of its Cholesky factor.
    FactorNonzeros,
    /// The flops of one factorisation, two for each multiply-add.
    FactorFlops,
    /// The columns that are far longer than the rest.
    DenseColumns,
    /// 1 if conjugate gradients stand in for that factor at first.
    ConjugateGradients,
    /// 1 if a solver that picks its method took the simplex method, and 0 if the interior point.
    ChoseSimplex,
}

impl Statistic {
    /// The name used in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Statistic::PresolvedRows => "presolved_rows",
            Statistic::PresolvedColumns => "presolved_columns",
            Statistic::PresolvedNonzeros => "presolved_nonzeros",
            Statistic::BasisRows => "basis_rows",
            Statistic::DegenerateShare => "degenerate_share",
            Statistic::SolveDensity => "solve_density",
            Statistic::SystemNonzeros => "system_nonzeros",
            Statistic::FactorNonzeros => "factor_nonzeros",
            Statistic::FactorFlops => "factor_flops",
            Statistic::DenseColumns => "dense_columns",
            Statistic::ConjugateGradients => "conjugate_gradients",
            Statistic::ChoseSimplex => "chose_simplex",
        }
    }
}
