//! What a dense solve keeps between calls.

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub struct Pair(pub [f64; 2]);

impl Pair {
    #[inline]
    pub fn plus(self, factor: f64, other: Pair) -> Pair {
        Pair([self.0[0] + factor * other.0[0], self.0[1] + factor * other.0[1]])
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.0 == [0.0; 2]
    }
}

/// The slot of the column of each entry of `L` and of `U` as factorised, and the dense vectors.
#[derive(Clone, Debug, Default)]
pub struct Streams {
    pub is_current: bool,
    /// The streams end before this slot.
    pub first_long: usize,
    pub l_slots: Vec<u32>,
    pub u_slots: Vec<u32>,
    /// Zero between solves.
    pub pairs: Vec<Pair>,
}

impl Streams {
    pub fn invalidate(&mut self) {
        self.is_current = false;
    }
}
