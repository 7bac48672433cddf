//! The threads of one solve, and the ways to share a loop among them.
//!
//! A loop is cut into one job for each thread, and the jobs' results are merged in order. So the
//! rounding depends on the number of threads, but never on their timing.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use lpbench_numerics::dense::{add_multiple, dot};
use lpbench_numerics::sparse::Compressed;
use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::buffer::{at_least, carve};
use crate::tolerances::{LEAST_SHARED_WORK, LONGEST_SPIN};
use crate::vectorised::vectorised;

/// The calling thread and its helpers. Clones have the same helpers.
#[derive(Clone, Debug, Default)]
pub struct Team(Option<Arc<Helpers>>);

#[derive(Debug)]
struct Helpers {
    pool: ThreadPool,
    /// How many of them are watching for jobs, and so need not be woken.
    watching: Arc<AtomicUsize>,
    /// Room for each one's sums in [`Team::scatter`].
    sums: Mutex<Vec<f64>>,
}

impl Team {
    pub const ALONE: &Team = &Team(None);

    /// If the system refuses more threads, one will do.
    pub fn new(threads: usize) -> Self {
        let pool = (threads > 1).then(|| ThreadPoolBuilder::new().num_threads(threads - 1).build());
        Team(pool.and_then(Result::ok).map(|pool| {
            Arc::new(Helpers { pool, watching: Arc::default(), sums: Mutex::default() })
        }))
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |helpers| 1 + helpers.pool.current_num_threads())
    }

    /// The team, if this many operations repay the handing out of jobs.
    #[inline]
    pub fn for_work(&self, work: usize) -> &Team {
        if work >= LEAST_SHARED_WORK { self } else { Team::ALONE }
    }

    /// Cuts `0..length` into even shares, one for each thread if that pays.
    #[inline]
    pub fn shares(&self, length: usize) -> impl Shares + use<> {
        let count = self.for_work(length).size();
        let each = if count == 1 { length } else { length.div_ceil(count) };
        (0..count).map(move |k| length.min(k * each)..length.min((k + 1) * each))
    }

    /// Cuts the numbers of `lists` into shares that take about as long to go through.
    pub fn list_shares<'a, T>(&self, lists: &'a Compressed<T>) -> impl Shares + use<'a, T> {
        let starts = &lists.starts[..];
        // Starting on a list costs about as much as two items.
        let cost_before = move |list: usize| starts[list] as usize + 2 * list;
        let (last, total) = (starts.len() - 1, cost_before(starts.len() - 1));
        let count = self.for_work(total).size();
        let end = move |k: usize| match k {
            0 => 0,
            k if k == count => last,
            k => first_where(0..last, |list| cost_before(list) * count >= k * total),
        };
        (0..count).map(move |k| end(k)..end(k + 1))
    }

    /// Does all `jobs` at once, and merges their results in order. There must be a job.
    #[inline(always)]
    pub fn fold<J: Send, R: Send>(
        &self,
        mut jobs: impl ExactSizeIterator<Item = J>,
        work: impl Fn(J) -> R + Sync,
        merge: impl Fn(R, R) -> R,
    ) -> R {
        let merged = match &self.0 {
            Some(helpers) if jobs.len() > 1 => {
                let slots: Vec<_> = jobs.map(|job| Mutex::new((Some(job), None))).collect();
                helpers.run(slots.len(), &|k| {
                    let (job, result) = &mut *lock(&slots[k]);
                    *result = job.take().map(&work);
                });
                slots.iter().filter_map(|slot| lock(slot).1.take()).reduce(merge)
            }
            _ => jobs.by_ref().map(work).reduce(merge),
        };
        merged.expect("there is a job")
    }

    /// Does all `jobs` at once.
    #[inline(always)]
    pub fn run<J: Send>(&self, jobs: impl ExactSizeIterator<Item = J>, work: impl Fn(J) + Sync) {
        self.fold(jobs, work, |(), ()| ());
    }

    /// Has each thread `work` on its share of `values`, given with its range.
    #[inline(always)]
    pub fn update<T: Send>(&self, values: &mut [T], work: impl Fn(Range<usize>, &mut [T]) + Sync) {
        self.run(pieces(self.shares(values.len()), values), |(range, piece)| work(range, piece));
    }

    /// `y += multiple · x`.
    pub fn add_multiple(&self, y: &mut [f64], multiple: f64, x: &[f64]) {
        self.update(y, |share, y| {
            vectorised(
                #[inline(always)]
                || add_multiple(y, multiple, &x[share]),
            )
        });
    }

    pub fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        self.fold(self.shares(a.len()), |share| dot(&a[share.clone()], &b[share]), |a, b| a + b)
    }

    /// Does `jobs` that each add terms anywhere in `sums`. All but the first add to zeros of their own.
    #[inline(always)]
    pub fn scatter<J: Send, const N: usize>(
        &self,
        jobs: impl ExactSizeIterator<Item = J>,
        sums: &mut [[f64; N]],
        work: impl Fn(J, &mut [[f64; N]]) + Sync,
    ) {
        let Some(helpers) = self.0.as_ref().filter(|_| jobs.len() > 1 && !sums.is_empty()) else {
            return jobs.for_each(|job| work(job, sums));
        };
        let (length, mut room) = (sums.len(), lock(&helpers.sums));
        let room = at_least(&mut room, (jobs.len() - 1) * N * length).as_chunks_mut::<N>().0;
        let mut targets = std::iter::once(&mut *sums).chain(room.chunks_exact_mut(length));
        self.run(jobs.map(|job| (job, targets.next())).enumerate(), |(k, (job, target))| {
            let target = target.expect("each job has its sums");
            if k > 0 {
                target.fill([0.0; N]);
            }
            work(job, target);
        });
        self.update(sums, |range, sums| {
            for terms in room.chunks_exact(length) {
                add_multiple(sums.as_flattened_mut(), 1.0, terms[range.clone()].as_flattened());
            }
        });
    }
}

/// Ranges that follow one another from zero.
pub trait Shares: ExactSizeIterator<Item = Range<usize>> {}

impl<T: ExactSizeIterator<Item = Range<usize>>> Shares for T {}

/// Each share with its piece of `values`.
#[inline(always)]
pub fn pieces<T>(
    shares: impl Shares,
    mut values: &mut [T],
) -> impl ExactSizeIterator<Item = (Range<usize>, &mut [T])> {
    shares.map(move |range| (range.clone(), carve(&mut values, range.len())))
}

impl Helpers {
    /// Does job 0 on the calling thread, and the others on the helpers.
    fn run(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        self.keep_watch();
        let done = &AtomicUsize::new(1);
        self.pool.in_place_scope(|scope| {
            for k in 1..count {
                scope.spawn(move |_| {
                    job(k);
                    done.fetch_add(1, Ordering::Relaxed);
                });
            }
            job(0);
            spin_until(|| done.load(Ordering::Relaxed) == count);
        });
    }

    /// Waking a thread takes as long as a short job, so the helpers stay awake while jobs keep coming.
    fn keep_watch(&self) {
        if self.watching.load(Ordering::Relaxed) > 0 {
            return;
        }
        self.watching.store(self.pool.current_num_threads(), Ordering::Relaxed);
        let watching = Arc::clone(&self.watching);
        self.pool.spawn_broadcast(move |_| {
            while spin_until(|| rayon::yield_now() == Some(Yield::Executed)) {}
            watching.fetch_sub(1, Ordering::Relaxed);
        });
    }
}

/// Waits a short while for `condition` without going to sleep, and returns whether it came true.
pub fn spin_until(condition: impl Fn() -> bool) -> bool {
    let mut started = None;
    while !condition() {
        if started.get_or_insert_with(Instant::now).elapsed() > LONGEST_SPIN {
            return false;
        }
        // With more threads than cores, the one that is waited for may need this core.
        std::thread::yield_now();
    }
    true
}

/// A job's panic reaches the caller through the pool, so a poisoned lock has nothing to add.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The first number in `range` from which on `holds` is true.
fn first_where(mut range: Range<usize>, holds: impl Fn(usize) -> bool) -> usize {
    while !range.is_empty() {
        let middle = range.start.midpoint(range.end);
        range = if holds(middle) { range.start..middle } else { middle + 1..range.end };
    }
    range.start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_cover_a_loop_in_order_and_a_short_loop_is_not_shared() {
        let team = Team::new(3);
        for (length, count) in [(0, 1), (10, 1), (LEAST_SHARED_WORK + 1, 3)] {
            let lists = Compressed::group(length, (0..length).map(|k| (k * k % length, 0u8)));
            assert!(team.shares(length).flatten().eq(0..length));
            assert!(team.list_shares(&lists).flatten().eq(0..length));
            assert_eq!([team.shares(length).len(), team.list_shares(&lists).len()], [count; 2]);
        }
    }

    #[test]
    fn jobs_run_at_once_and_are_merged_in_order() {
        let barrier = std::sync::Barrier::new(3);
        let meet = |job: usize| {
            barrier.wait();
            job.to_string()
        };
        assert_eq!(Team::new(3).fold(0..3, meet, |a, b| a + &b), "012");
    }

    #[test]
    fn scattered_terms_are_added_to_the_sums_once() {
        let (team, mut sums) = (Team::new(3), [[1.0]; 2]);
        for _ in 0..2 {
            team.scatter(0..3, &mut sums, |job: usize, sums| sums[job % 2][0] += 1.0);
        }
        assert_eq!(sums, [[5.0], [3.0]]);
    }
}
