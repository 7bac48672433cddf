//! Scratch space that is allocated once.

use std::ops::{Deref, DerefMut};

use lpbench_numerics::simd::{LANES, Vector};

/// The first `length` values of a buffer that only ever grows.
#[inline]
pub fn at_least(buffer: &mut Vec<f64>, length: usize) -> &mut [f64] {
    if buffer.len() < length {
        buffer.resize(length, 0.0);
    }
    &mut buffer[..length]
}

/// Vectors that each fill one cache line.
#[derive(Default)]
pub struct Vectors {
    values: Vec<f64>,
    skipped: usize,
}

impl Vectors {
    pub fn zeros(count: usize) -> Self {
        let values = vec![0.0; LANES * (count + 1) - 1];
        Vectors { skipped: values.as_ptr().align_offset(size_of::<Vector>()) % LANES, values }
    }
}

impl Deref for Vectors {
    type Target = [Vector];

    #[inline(always)]
    fn deref(&self) -> &[Vector] {
        self.values[self.skipped..].as_chunks().0
    }
}

impl DerefMut for Vectors {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Vector] {
        self.values[self.skipped..].as_chunks_mut().0
    }
}

/// Takes the first `length` values off `space`.
#[inline]
pub fn carve<'a, T>(space: &mut &'a mut [T], length: usize) -> &'a mut [T] {
    space.split_off_mut(..length).expect("there is room")
}
