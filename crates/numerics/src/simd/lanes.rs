//! What a kernel may ask of an instruction set.

use std::ops::{Add, Div, Mul, Sub};

/// The values in a cache line.
pub const LANES: usize = 8;

pub type Vector = [f64; LANES];

/// Code that is compiled once for each instruction set.
pub trait Kernel {
    type Output;
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Proof that the processor has an instruction set.
pub trait Simd: Copy {
    type Register: Register;
    /// Whether one machine register holds a whole vector, and there are 32 of them.
    const IS_WIDE: bool;

    /// Calls `work`, compiled for this instruction set as a function of its own.
    fn call<R>(self, work: impl FnOnce() -> R) -> R;

    fn load(self, vector: &Vector) -> Self::Register;
    fn splat(self, value: f64) -> Self::Register;
}

/// A vector that is being computed with.
pub trait Register:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn to_vector(self) -> Vector;
    /// `self + a · b`, and `self − a · b`.
    fn plus_product(self, a: Self, b: Self) -> Self;
    fn minus_product(self, a: Self, b: Self) -> Self;
    fn abs(self) -> Self;
    fn sum(self) -> f64;
    /// The same with zeros in the lanes before `first`.
    fn tail(self, first: usize) -> Self;

    /// Subtracts some lanes of each of a `tile`'s registers from other lanes of the vector at its place.
    /// Only wide vectors have an instruction for that.
    fn subtract_moved<const C: usize>(
        tile: &[Self; C],
        vectors: &mut [Vector],
        places: &[usize; C],
        lanes: Move,
    ) {
        for target in (0..LANES).filter(|target| lanes.targets >> target & 1 == 1) {
            let source = usize::from(lanes.sources.to_le_bytes()[target]);
            for (register, &place) in tile.iter().zip(places) {
                vectors[place][target] -= register.to_vector()[source];
            }
        }
    }
}

/// Which lanes of one vector go to which lanes of another. They keep their order.
#[derive(Clone, Copy, Debug, Default)]
pub struct Move {
    /// A byte for each lane of the target, which names the lane that it takes.
    pub sources: u64,
    /// A bit for each lane of the target that takes one.
    pub targets: u8,
}

impl Move {
    /// No lanes if the `condition` holds, and otherwise the same.
    #[inline(always)]
    pub fn unless(self, condition: bool) -> Self {
        let mask = u64::from(condition).wrapping_sub(1);
        Move { sources: self.sources & mask, targets: self.targets & mask as u8 }
    }

    #[inline(always)]
    pub fn and(self, source: usize, target: usize) -> Self {
        Move {
            sources: self.sources | (source as u64) << (u8::BITS as usize * target),
            targets: self.targets | 1 << target,
        }
    }
}
