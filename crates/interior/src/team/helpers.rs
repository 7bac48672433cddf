//! The threads beside the calling one, and how they wait for jobs.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use rayon::{ThreadPool, ThreadPoolBuilder, Yield};

use crate::tolerances::LONGEST_SPIN;

#[derive(Debug)]
pub struct Helpers {
    pool: ThreadPool,
    /// How many of them are watching for jobs, and so need not be woken.
    watching: Arc<AtomicUsize>,
    /// Room for each one's sums in [`Team::scatter`](super::Team::scatter).
    pub sums: Mutex<Vec<f64>>,
}

impl Helpers {
    /// `None` if the system refuses the threads.
    pub fn start(count: usize) -> Option<Self> {
        let pool = ThreadPoolBuilder::new().num_threads(count).build().ok()?;
        Some(Helpers { pool, watching: Arc::default(), sums: Mutex::default() })
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// Does job 0 on the calling thread, and the others on the helpers.
    pub fn run(&self, count: usize, job: &(dyn Fn(usize) + Sync)) {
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

    /// Does the `first` job on the calling thread, and the `second` on a helper.
    pub fn join<A, B: Send>(
        &self,
        first: impl FnOnce() -> A,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let mut other = None;
        let own = self.pool.in_place_scope(|scope| {
            scope.spawn(|_| other = Some(second()));
            first()
        });
        (own, other.expect("a scope waits for its jobs"))
    }

    /// Waking a thread takes as long as a short job, so the helpers stay awake while jobs keep coming.
    fn keep_watch(&self) {
        if self.watching.load(Ordering::Relaxed) > 0 {
            return;
        }
        self.watching.store(self.count(), Ordering::Relaxed);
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
