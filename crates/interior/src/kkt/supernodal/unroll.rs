//! Loops over the lanes of a vector, unrolled so that their values stay in registers.

/// Evaluates `$body` with the constant `$name` equal to `$count`, which is from 1 to 8.
/// Loops over that many registers are then unrolled. Each case is a function of its own, since one
/// that held them all would take minutes to compile.
macro_rules! unrolled {
    ($simd:ident, $name:ident = $count:expr, $body:expr) => {
        unrolled!($simd, $name = $count, $body, 1 2 3 4 5 6 7 8)
    };
    ($simd:ident, $name:ident = $count:expr, $body:expr, $($value:literal)*) => {
        match $count {
            $($value => {
                const $name: usize = $value;
                $simd.call(#[inline(always)] || $body)
            })*
            _ => unreachable!("a vector has eight lanes"),
        }
    };
}
pub(super) use unrolled;

/// A loop over the first `$count` lanes that is unrolled however long its body is.
macro_rules! each_lane {
    ($lane:ident in 0..$count:expr, $body:block) => {
        each_lane!($lane, $count, $body, 0 1 2 3 4 5 6 7)
    };
    ($lane:ident, $count:expr, $body:block, $($value:literal)*) => {
        $(if const { $value < $count } {
            let $lane: usize = std::convert::identity($value);
            $body
        })*
    };
}
pub(super) use each_lane;
