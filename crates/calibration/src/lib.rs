//! A short fixed workload whose time shows how fast the machine is at the moment.
//!
//! It does what an LP solve spends its time on: sparse products by columns and by rows, dense
//! updates, and first touches of memory. Its branches are predictable, since code that mostly waits
//! for mispredictions feels a busy sibling thread far less than a solver does. Its data fit the
//! second-level cache, so it hardly sees a shortage of memory bandwidth.
//!
//! Stored results hold its times, so **any change to the work needs a new [`VERSION`]**. For the
//! same reason it takes no code from another crate, not even for random numbers, and the workspace
//! builds it alike in every profile.

use std::hint::black_box;

/// Times are comparable only within one version. A build with debug checks does other work.
pub const VERSION: &str = if cfg!(debug_assertions) { "1-debug" } else { "1" };

const ORDER: usize = 2048;
const LONGEST_COLUMN: usize = 12;
/// These counts give the kinds of work like shares of a pass.
const SPARSE_PRODUCTS: usize = 2;
const DENSE_UPDATES: usize = 48;
const FRESH_PAGES: usize = 16;
const PAGE_BYTES: usize = 4096;
/// Odd, so that the median is one of them.
const TIMED_PASSES: usize = 5;

/// Runs the workload on this thread, and gives the median CPU seconds of a pass. The median leaves out
/// the passes that were interrupted.
pub fn measure() -> f64 {
    let mut workload = Workload::new();
    black_box(workload.pass());
    let mut seconds = [(); TIMED_PASSES].map(|()| {
        let started = thread_seconds();
        black_box(workload.pass());
        thread_seconds() - started
    });
    seconds.sort_by(f64::total_cmp);
    seconds[TIMED_PASSES / 2]
}

/// This thread's CPU time. Like the times that are compared, it holds no wait for a processor.
fn thread_seconds() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a timespec that outlives the call.
    unsafe { libc::clock_gettime(libc::CLOCK_THREAD_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 * 1e-9
}

/// A sparse matrix by columns, and three vectors.
struct Workload {
    starts: Vec<usize>,
    entries: Vec<(usize, f64)>,
    /// In one block, so that they always lie alike in the cache.
    vectors: Box<[[f64; ORDER]; 3]>,
}

impl Workload {
    fn new() -> Self {
        let mut random = Random(1);
        let (mut starts, mut entries) = (vec![0], Vec::with_capacity(ORDER * LONGEST_COLUMN));
        for _ in 0..ORDER {
            for _ in 0..=random.below(LONGEST_COLUMN) {
                entries.push((random.below(ORDER), random.centred()));
            }
            starts.push(entries.len());
        }
        let mut vectors = Box::new([[0.0; ORDER]; 3]);
        vectors[0].fill_with(|| random.centred());
        Workload { starts, entries, vectors }
    }

    #[inline(never)]
    fn pass(&mut self) -> f64 {
        align_code();
        let [given, by_columns, by_rows] = &mut *self.vectors;
        let columns = || self.starts.windows(2).map(|ends| &self.entries[ends[0]..ends[1]]);
        for _ in 0..SPARSE_PRODUCTS {
            for (column, multiplier) in columns().zip(&*given) {
                column.iter().for_each(|&(row, value)| by_columns[row] += multiplier * value);
            }
            for (column, sum) in columns().zip(&mut *by_rows) {
                *sum = column.iter().map(|&(row, value)| value * by_columns[row]).sum();
            }
        }
        for _ in 0..DENSE_UPDATES {
            let (target, source) = black_box((&mut *by_rows, &*given));
            target.iter_mut().zip(source).for_each(|(sum, value)| *sum += 0.5 * value);
        }
        touch_fresh_pages();
        by_rows.iter().sum()
    }
}

/// Puts the code that follows at the start of a cache line. Otherwise the speed of its short loops
/// would depend on where the linker put them, and so on the rest of the binary.
#[inline(always)]
fn align_code() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the directive only pads the code with instructions that do nothing.
    unsafe {
        std::arch::asm!(".p2align 6", options(nostack, preserves_flags));
    }
}

/// Asks the kernel itself, since an allocator would hand back pages that were touched before.
fn touch_fresh_pages() {
    let bytes = FRESH_PAGES * PAGE_BYTES;
    let (access, kind) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the mapping is new, every write is within it, and nothing refers to it afterwards.
    unsafe {
        let pages = libc::mmap(std::ptr::null_mut(), bytes, access, kind, -1, 0);
        if pages != libc::MAP_FAILED {
            (0..bytes)
                .step_by(PAGE_BYTES)
                .for_each(|at| pages.cast::<u8>().add(at).write_volatile(1));
            libc::munmap(pages, bytes);
        }
    }
}

/// Knuth's linear congruential generator of MMIX.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((self.0 >> 32) * limit as u64) >> 32) as usize
    }

    /// Between −1/2 and 1/2.
    fn centred(&mut self) -> f64 {
        const STEPS: usize = 1 << 20;
        self.below(STEPS) as f64 / STEPS as f64 - 0.5
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_work_is_that_of_version_1() {
        let mut workload = Workload::new();
        let sums: f64 = (0..=TIMED_PASSES).map(|_| workload.pass()).sum();
        assert_eq!((VERSION, workload.entries.len(), sums), ("1", 13303, -342.78899967629184));
    }
}
