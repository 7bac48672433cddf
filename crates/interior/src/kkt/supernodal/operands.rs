//! What the kernels read, write and work in.

/// The lower rows of some factored columns.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    /// All values so far. At least a tile's rows of them come before `offset`.
    pub values: &'a [f64],
    /// Where the first column's first row of interest is, and the distance between columns.
    pub offset: usize,
    pub stride: usize,
    pub pivots: &'a [f64],
}

/// A block by columns, and the place in it of each row of a source. The first `count` of those
/// rows are also columns of the block, at the same places.
pub struct Target<'a> {
    pub values: &'a mut [f64],
    pub stride: usize,
    pub places: &'a [u32],
    pub count: usize,
    /// For each column, the sum of the magnitudes subtracted from its diagonal.
    pub subtracted: &'a mut [f64],
}

#[derive(Default)]
pub struct Scratch {
    pub weights: Vec<f64>,
    pub strips: Vec<f64>,
}
