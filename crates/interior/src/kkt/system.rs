//! What a method says of the system that it wants solved.

/// A right-hand side `(f, g)`, which a solve replaces with its solution `(x, y)`.
pub struct Side<'a> {
    pub x: &'a mut [f64],
    pub y: &'a mut [f64],
}

/// The residuals at which refinement stops: positive bounds on each entry's magnitude.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// For the upper block, `f + Hx − Aᵀy`.
    pub dual: f64,
    /// For the lower block, `g − Ax − δy`.
    pub primal: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Regularisation {
    /// Row `i` has the `δ` of `absolute + relative · (A_E H_E⁻¹ A_Eᵀ)ᵢᵢ`.
    pub absolute: f64,
    pub relative: f64,
    /// The least sizes of the pivots that come before their neighbours of the other sign. They
    /// change only the factors, and not the system that refinement solves.
    pub least_row_pivot: f64,
    pub least_column_pivot: f64,
}
