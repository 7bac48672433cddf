//! Which columns are eliminated beforehand, and which are kept.

use lpbench_numerics::sparse::Matrix;

/// Which columns are kept: the first `free`, and those longer than `longest`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Split {
    pub free: usize,
    pub longest: usize,
}

impl Split {
    /// The split that eliminates the columns of up to `limit` entries, but for the `free` ones.
    pub fn up_to(limit: usize, a: &Matrix, free: usize) -> Self {
        let lengths = a.columns.iter().skip(free).map(<[_]>::len);
        Split { free, longest: lengths.filter(|&length| length <= limit).max().unwrap_or(0) }
    }

    pub fn keeps(self, a: &Matrix, j: usize) -> bool {
        j < self.free || a.columns.range(j).len() > self.longest
    }

    fn lengths(self, a: &Matrix, kept: bool) -> impl Iterator<Item = f64> {
        let columns = (0..a.columns.count()).filter(move |&j| self.keeps(a, j) == kept);
        columns.map(|j| a.columns.range(j).len() as f64)
    }

    /// The multiply-adds that form the reduced matrix.
    pub fn products(self, a: &Matrix) -> f64 {
        self.lengths(a, false).map(|length| length * (length + 1.0) / 2.0).sum()
    }

    pub fn kept_entries(self, a: &Matrix) -> f64 {
        self.lengths(a, true).sum()
    }
}
