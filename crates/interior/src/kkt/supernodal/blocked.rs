//! Large products by faer, which has tuned kernels for the processors on which ours are not.

use faer::{Accum, MatMut, MatRef, Par};

use crate::buffer::at_least;
use lpbench_numerics::simd::{LANES, Vector};

#[derive(Default)]
pub struct Blocked {
    left: Vec<f64>,
    right: Vec<f64>,
    product: Vec<f64>,
    depth: usize,
    columns: usize,
}

impl Blocked {
    /// Takes the strips of `depth` vectors whose rows are to be the product's columns.
    pub fn set_weights(&mut self, weights: &[Vector], depth: usize) {
        (self.depth, self.columns) = (depth, LANES * weights.len() / depth);
        by_columns(weights, depth, &mut self.right);
    }

    /// The product of some strips with the weights, by columns.
    pub fn multiply(&mut self, strips: &[Vector]) -> &[Vector] {
        let Blocked { depth, columns, .. } = *self;
        let rows = LANES * strips.len() / depth;
        let left =
            MatRef::from_column_major_slice(by_columns(strips, depth, &mut self.left), rows, depth);
        let right = MatRef::from_column_major_slice(&self.right[..columns * depth], columns, depth);
        let product = at_least(&mut self.product, rows * columns);
        let target = MatMut::from_column_major_slice_mut(product, rows, columns);
        faer::linalg::matmul::matmul(
            target,
            Accum::Replace,
            left,
            right.transpose(),
            1.0,
            Par::Seq,
        );
        product.as_chunks().0
    }
}

fn by_columns<'a>(strips: &[Vector], depth: usize, room: &'a mut Vec<f64>) -> &'a [f64] {
    let (count, values) = (strips.len() / depth, at_least(room, LANES * strips.len()));
    for (s, strip) in strips.chunks_exact(depth).enumerate() {
        let column_parts = values.as_chunks_mut().0[s..].iter_mut().step_by(count);
        column_parts.zip(strip).for_each(|(part, vector)| *part = *vector);
    }
    values
}
