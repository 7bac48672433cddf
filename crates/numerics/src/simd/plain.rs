//! Vectors as arrays, which the compiler fits to the instructions that the build assumes.

use std::ops::{Add, Div, Mul, Sub};

use super::lanes::{LANES, Register, Simd, Vector};

#[derive(Clone, Copy)]
pub struct Plain;

#[derive(Clone, Copy)]
pub struct Array(Vector);

impl Simd for Plain {
    type Register = Array;
    const IS_WIDE: bool = false;

    #[inline(never)]
    fn call<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline]
    fn load(self, vector: &Vector) -> Array {
        Array(*vector)
    }

    #[inline]
    fn splat(self, value: f64) -> Array {
        Array([value; LANES])
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Array {
            type Output = Array;
            #[inline]
            fn $method(mut self, other: Array) -> Array {
                self.0.iter_mut().zip(other.0).for_each(|(own, other)| *own = own.$method(other));
                self
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Register for Array {
    #[inline]
    fn to_vector(self) -> Vector {
        self.0
    }

    #[inline]
    fn plus_product(self, a: Self, b: Self) -> Self {
        // Without the instruction, a fused product is a slow call.
        match cfg!(target_arch = "aarch64") {
            true => Array(std::array::from_fn(|lane| a.0[lane].mul_add(b.0[lane], self.0[lane]))),
            false => self + a * b,
        }
    }

    #[inline]
    fn minus_product(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    #[inline]
    fn abs(self) -> Self {
        Array(self.0.map(f64::abs))
    }

    #[inline]
    fn sum(self) -> f64 {
        self.0.iter().sum()
    }

    #[inline]
    fn tail(mut self, first: usize) -> Self {
        self.0[..first].fill(0.0);
        self
    }
}
