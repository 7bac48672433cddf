//! The lower or the upper bound.

use lpbench_model::BasisStatus;

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// The bound that a positive or negative dual value or reduced cost belongs to.
    #[inline]
    pub fn of_multiplier(multiplier: f64) -> Side {
        if multiplier > 0.0 { Side::Lower } else { Side::Upper }
    }

    /// The bound that a variable meets when it moves in `direction`.
    #[inline]
    pub fn towards(direction: f64) -> Self {
        if direction > 0.0 { Side::Upper } else { Side::Lower }
    }

    #[inline]
    pub fn opposite(self) -> Side {
        match self {
            Side::Lower => Side::Upper,
            Side::Upper => Side::Lower,
        }
    }

    /// The end that this one becomes when its interval is multiplied by `factor`.
    #[inline]
    pub fn times(self, factor: f64) -> Side {
        if factor > 0.0 { self } else { self.opposite() }
    }

    /// The direction that leads out of an interval at this end.
    #[inline]
    pub fn outward(self) -> f64 {
        match self {
            Side::Lower => -1.0,
            Side::Upper => 1.0,
        }
    }
}

impl From<Side> for BasisStatus {
    #[inline]
    fn from(side: Side) -> Self {
        match side {
            Side::Lower => BasisStatus::Lower,
            Side::Upper => BasisStatus::Upper,
        }
    }
}
