//! AVX-512, which pulp offers only to crates that give up Rust 1.88.
//!
//! The `unsafe` here about doubles the rate of a dense factorisation. All of it rests on one fact:
//! an [`Avx512`] is made only where the processor has the instructions, and a [`Zmm`] only from one.
#![allow(clippy::incompatible_msrv, reason = "the build script leaves this out for Rust 1.88")]

use std::arch::x86_64::*;
use std::ops::{Add, Div, Mul, Sub};
use std::sync::LazyLock;

use super::lanes::{LANES, Move, Register, Simd, Vector};

#[derive(Clone, Copy)]
pub struct Avx512(());

#[derive(Clone, Copy)]
pub struct Zmm(__m512d);

impl Avx512 {
    #[inline(always)]
    pub fn detect() -> Option<Self> {
        macro_rules! all_detected {
            ($($feature:tt),*) => { $(is_x86_feature_detected!($feature))&&* };
        }
        static IS_THERE: LazyLock<bool> = LazyLock::new(|| {
            all_detected!(
                "avx512f", "avx512vl", "avx512dq", "avx512bw", "bmi1", "bmi2", "lzcnt", "popcnt"
            )
        });
        IS_THERE.then_some(Avx512(()))
    }
}

impl Simd for Avx512 {
    type Register = Zmm;
    const IS_WIDE: bool = true;

    #[inline(always)]
    fn call<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw,bmi1,bmi2,lzcnt,popcnt")]
        #[inline(never)]
        fn compiled<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` has found these features.
        unsafe { compiled(work) }
    }

    #[inline(always)]
    fn load(self, vector: &Vector) -> Zmm {
        // SAFETY: `self` proves the feature, and a vector has the 64 bytes that are read.
        Zmm(unsafe { _mm512_loadu_pd(vector.as_ptr()) })
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Zmm {
        // SAFETY: `self` proves the feature.
        Zmm(unsafe { _mm512_set1_pd(value) })
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl $name for Zmm {
            type Output = Zmm;
            #[inline(always)]
            fn $method(self, other: Zmm) -> Zmm {
                // SAFETY: `self` proves the feature.
                Zmm(unsafe { $instruction(self.0, other.0) })
            }
        }
    )*};
}
operators!(Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd, Div div _mm512_div_pd);

impl Register for Zmm {
    #[inline(always)]
    fn to_vector(self) -> Vector {
        let mut vector = [0.0; LANES];
        // SAFETY: `self` proves the feature, and a vector has the 64 bytes that are written.
        unsafe { _mm512_storeu_pd(vector.as_mut_ptr(), self.0) };
        vector
    }

    #[inline(always)]
    fn plus_product(self, a: Zmm, b: Zmm) -> Zmm {
        // SAFETY: `self` proves the feature.
        Zmm(unsafe { _mm512_fmadd_pd(a.0, b.0, self.0) })
    }

    #[inline(always)]
    fn minus_product(self, a: Zmm, b: Zmm) -> Zmm {
        // SAFETY: `self` proves the feature.
        Zmm(unsafe { _mm512_fnmadd_pd(a.0, b.0, self.0) })
    }

    #[inline(always)]
    fn abs(self) -> Zmm {
        // SAFETY: `self` proves the feature.
        Zmm(unsafe { _mm512_abs_pd(self.0) })
    }

    #[inline(always)]
    fn sum(self) -> f64 {
        // SAFETY: `self` proves the feature.
        unsafe { _mm512_reduce_add_pd(self.0) }
    }

    #[inline(always)]
    fn tail(self, first: usize) -> Zmm {
        // SAFETY: `self` proves the feature.
        Zmm(unsafe { _mm512_maskz_mov_pd((u32::MAX << first) as u8, self.0) })
    }

    #[inline(always)]
    fn subtract_moved<const C: usize>(
        tile: &[Zmm; C],
        vectors: &mut [Vector],
        places: &[usize; C],
        lanes: Move,
    ) {
        for (register, &place) in tile.iter().zip(places) {
            // SAFETY: `register` proves the feature.
            let moved = Zmm(unsafe {
                let sources = _mm512_cvtepu8_epi64(_mm_cvtsi64_si128(lanes.sources as i64));
                _mm512_maskz_permutexvar_pd(lanes.targets, sources, register.0)
            });
            vectors[place] = (Avx512(()).load(&vectors[place]) - moved).to_vector();
        }
    }
}
