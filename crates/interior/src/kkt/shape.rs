//! What the symbolic factorisation foretells.

use lpbench_model::{Monitor, Statistic};

/// The size of the matrix that each iteration factors, and of its Cholesky factor.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FactorShape {
    /// In one triangle of the matrix, with the diagonal.
    pub system_nonzeros: f64,
    pub factor_nonzeros: f64,
    /// Of one factorisation, two for each multiply-add.
    pub flops: f64,
    /// The columns of the LP that are far longer than the rest.
    pub dense_columns: usize,
}

impl FactorShape {
    pub fn report(&self, monitor: &mut dyn Monitor) {
        monitor.report(Statistic::SystemNonzeros, self.system_nonzeros);
        monitor.report(Statistic::FactorNonzeros, self.factor_nonzeros);
        monitor.report(Statistic::FactorFlops, self.flops);
        monitor.report(Statistic::DenseColumns, self.dense_columns as f64);
    }
}
