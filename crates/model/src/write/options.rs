//! The choices that a writer leaves open.

/// How to write the two things on which readers disagree.
///
/// ```
/// use lpbench_model::{Format, LpBuilder, Model, ReadOptions, Sense, WriteOptions};
///
/// let mut builder = LpBuilder::new(Sense::Maximize);
/// let x = builder.column(3.0, 0.0..);
/// builder.row([(x, 2.0)], ..=5.0);
/// let model = Model::new("tiny", builder.build()?);
///
/// let mut file = Vec::new();
/// WriteOptions::default().write(&model, Format::Lp, &mut file)?;
/// assert_eq!(ReadOptions::default().read(file.as_slice(), "tiny.lp")?, model);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Writes the objective's constant as the cost of one more column, fixed at 1. On by default,
    /// since GLPK gives a constant the other sign in MPS, and refuses one in CPLEX LP.
    pub constant_as_column: bool,
    /// Writes a maximisation as the minimisation of its negative, for readers such as GLPK that
    /// refuse `OBJSENSE` in MPS. Off by default, since the optimum changes sign.
    pub always_minimize: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        WriteOptions { constant_as_column: true, always_minimize: false }
    }
}
