//! Wider vector instructions than the build assumes, where the processor has them.
//!
//! Only what is inlined into a [`Kernel`] benefits, so its functions must insist on that.
//! A closure that is not given to [`Simd::call`] or [`vectorised`] as `#[inline(always)]` may be
//! compiled without the instructions.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(avx512)]
mod avx512;
mod lanes;
mod plain;

pub use lanes::{Kernel, LANES, Move, Register, Simd, Vector};

/// Runs `kernel` compiled for the widest vectors that this processor has.
#[inline(always)]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    #[cfg(avx512)]
    if let Some(simd) = avx512::Avx512::detect().filter(|_| allows(8)) {
        return run_with(simd, kernel);
    }
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = avx2::Avx2::detect().filter(|_| allows(4)) {
        return run_with(simd, kernel);
    }
    run_with(plain::Plain, kernel)
}

#[cfg(all(target_arch = "x86_64", not(feature = "narrower-simd")))]
const fn allows(_lanes: usize) -> bool {
    true
}

#[cfg(all(target_arch = "x86_64", feature = "narrower-simd"))]
fn allows(lanes: usize) -> bool {
    lanes <= WIDEST.get()
}

#[cfg(feature = "narrower-simd")]
thread_local! {
    static WIDEST: std::cell::Cell<usize> = const { std::cell::Cell::new(LANES) };
}

/// Repeats a `test` with each instruction set that this processor has.
#[cfg(feature = "narrower-simd")]
pub fn with_each_instruction_set(mut test: impl FnMut()) {
    for widest in [1, 4, LANES] {
        WIDEST.set(widest);
        test();
    }
}

#[inline(always)]
fn run_with<S: Simd, K: Kernel>(simd: S, kernel: K) -> K::Output {
    simd.call(
        #[inline(always)]
        || kernel.run(simd),
    )
}

/// Likewise for plain loops, which the compiler vectorises. The arithmetic is the same.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    struct Work<F>(F);
    impl<R, F: FnOnce() -> R> Kernel for Work<F> {
        type Output = R;
        #[inline(always)]
        fn run<S: Simd>(self, _: S) -> R {
            self.0()
        }
    }
    run(Work(work))
}

/// A hint that the item at this `distance` from `values` will soon be read. There need be none.
///
/// It takes a third off the triangular solves, and off the forming of a large matrix.
#[inline(always)]
pub fn prefetch<T>(values: &[T], distance: isize) {
    let _address = values.as_ptr().wrapping_offset(distance);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has the instruction, and it ignores a bad address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}
