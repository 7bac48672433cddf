//! Wider vector instructions than the build assumes, where the processor has them.

/// Runs `work` compiled for the widest vectors that this processor has. The arithmetic is the same.
///
/// Only what is inlined into `work` benefits, so its functions must insist on that.
#[inline(always)]
pub fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    struct Work<F>(F);
    impl<R, F: FnOnce() -> R> pulp::WithSimd for Work<F> {
        type Output = R;
        #[inline(always)]
        fn with_simd<S: pulp::Simd>(self, _: S) -> R {
            self.0()
        }
    }
    pulp::Arch::new().dispatch(Work(work))
}
