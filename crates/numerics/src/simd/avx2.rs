//! AVX2 with fused multiply-adds, through pulp's safe wrappers. A vector takes two registers.

use std::ops::{Add, Div, Mul, Sub};

use pulp::x86::V3;
use pulp::{cast, f64x4, u64x4};

use super::lanes::{LANES, Register, Simd, Vector};

#[derive(Clone, Copy)]
pub struct Avx2(V3);

#[derive(Clone, Copy)]
pub struct Halves(V3, f64x4, f64x4);

impl Avx2 {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        V3::try_new().map(Avx2)
    }
}

impl Simd for Avx2 {
    type Register = Halves;
    const IS_WIDE: bool = false;

    #[inline(never)]
    fn call<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn load(self, vector: &Vector) -> Halves {
        let [low, high] = cast(*vector);
        Halves(self.0, low, high)
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Halves {
        let half = self.0.splat_f64x4(value);
        Halves(self.0, half, half)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl $name for Halves {
            type Output = Halves;
            #[inline(always)]
            fn $method(self, other: Halves) -> Halves {
                let Halves(simd, low, high) = self;
                Halves(simd, simd.$instruction(low, other.1), simd.$instruction(high, other.2))
            }
        }
    )*};
}
operators!(Add add add_f64x4, Sub sub sub_f64x4, Mul mul mul_f64x4, Div div div_f64x4);

impl Register for Halves {
    #[inline(always)]
    fn to_vector(self) -> Vector {
        cast([self.1, self.2])
    }

    #[inline(always)]
    fn plus_product(self, a: Self, b: Self) -> Self {
        let Halves(simd, low, high) = self;
        Halves(simd, simd.mul_add_f64x4(a.1, b.1, low), simd.mul_add_f64x4(a.2, b.2, high))
    }

    #[inline(always)]
    fn minus_product(self, a: Self, b: Self) -> Self {
        let Halves(simd, low, high) = self;
        let low = simd.negate_mul_add_f64x4(a.1, b.1, low);
        Halves(simd, low, simd.negate_mul_add_f64x4(a.2, b.2, high))
    }

    #[inline(always)]
    fn abs(self) -> Self {
        Halves(self.0, self.0.abs_f64x4(self.1), self.0.abs_f64x4(self.2))
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        let f64x4(a, b, c, d) = self.0.add_f64x4(self.1, self.2);
        (a + c) + (b + d)
    }

    #[inline(always)]
    fn tail(self, first: usize) -> Self {
        let (Halves(simd, low, high), mut mask) = (self, [u64::MAX; LANES]);
        mask[..first].fill(0);
        let [keep_low, keep_high]: [u64x4; 2] = cast(mask);
        Halves(simd, simd.and_f64x4(low, cast(keep_low)), simd.and_f64x4(high, cast(keep_high)))
    }
}
