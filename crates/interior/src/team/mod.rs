//! The threads of one solve, and the ways to share a loop among them.
//!
//! A loop is cut into one job for each thread, and the jobs' results are merged in order. So the
//! rounding depends on the number of threads, but never on their timing.

mod helpers;
mod shares;

use std::array::from_fn;
use std::ops::{Add, Range};
use std::sync::{Arc, Mutex};

use lpbench_numerics::dense::{add_multiple, larger, reduce};
use lpbench_numerics::simd::vectorised;
use lpbench_numerics::sparse::Compressed;

use crate::buffer::{at_least, carve};
use crate::tolerances::LEAST_SHARED_WORK;
use helpers::Helpers;
pub use helpers::{lock, spin_until};
pub use shares::{Shares, pieces};

/// The calling thread and its helpers. Clones have the same helpers.
#[derive(Clone, Debug, Default)]
pub struct Team(Option<Arc<Helpers>>);

impl Team {
    pub const ALONE: &Team = &Team(None);

    /// If the system refuses more threads, one will do.
    pub fn new(threads: usize) -> Self {
        Team((threads > 1).then(|| Helpers::start(threads - 1)).flatten().map(Arc::new))
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.0.as_ref().map_or(1, |helpers| 1 + helpers.count())
    }

    /// The team, if this many operations repay the handing out of jobs.
    #[inline]
    pub fn for_work(&self, work: usize) -> &Team {
        if work >= LEAST_SHARED_WORK { self } else { Team::ALONE }
    }

    /// Cuts `0..length` into even shares, one for each thread if that pays.
    #[inline]
    pub fn shares(&self, length: usize) -> impl Shares + use<> {
        shares::even(length, self.for_work(length).size())
    }

    /// Cuts the numbers of `lists` into shares that take about as long to go through.
    pub fn list_shares<'a, T>(&self, lists: &'a Compressed<T>) -> impl Shares + use<'a, T> {
        shares::of_lists(lists, self.for_work(shares::cost(lists)).size())
    }

    /// Does all `jobs` at once, and merges their results in order. There must be a job.
    #[inline(always)]
    pub fn fold<J: Send, R: Send>(
        &self,
        jobs: impl ExactSizeIterator<Item = J>,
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
            _ => jobs.map(work).reduce(merge),
        };
        merged.expect("there is a job")
    }

    /// Does all `jobs` at once.
    #[inline(always)]
    pub fn run<J: Send>(&self, jobs: impl ExactSizeIterator<Item = J>, work: impl Fn(J) + Sync) {
        self.fold(jobs, work, |(), ()| ());
    }

    /// Does two different jobs at once.
    pub fn join<A, B: Send>(
        &self,
        first: impl FnOnce() -> A,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        match &self.0 {
            Some(helpers) => helpers.join(first, second),
            None => (first(), second()),
        }
    }

    /// Has each thread `work` on its share of `values`, given with its range.
    #[inline(always)]
    pub fn update<T: Send>(&self, values: &mut [T], work: impl Fn(Range<usize>, &mut [T]) + Sync) {
        self.run(pieces(self.shares(values.len()), values), |(range, piece)| work(range, piece));
    }

    /// Does the `work` for each of some `items`, given with its number, on the value at its `place`.
    /// The items must be in the order of their places.
    #[inline(always)]
    pub fn update_at<T: Send, I: Sync>(
        &self,
        values: &mut [T],
        items: &[I],
        place: impl Fn(&I) -> usize + Sync,
        work: impl Fn(usize, &I, &mut T) + Sync,
    ) {
        let shares = shares::of_places(items, &place, self.for_work(items.len()).size());
        self.run(pieces(shares, values), |(share, values)| {
            let [first, end] =
                [share.start, share.end].map(|at| items.partition_point(|item| place(item) < at));
            for (k, item) in (first..).zip(&items[first..end]) {
                work(k, item, &mut values[place(item) - share.start]);
            }
        });
    }

    /// At each place, replaces the values of the `outputs` with the `map` of them and of the `inputs`.
    #[inline(always)]
    #[allow(clippy::needless_range_loop, reason = "each index is a place within all the vectors")]
    pub fn map_into<const M: usize, const N: usize>(
        &self,
        mut outputs: [&mut [f64]; M],
        inputs: [&[f64]; N],
        map: impl Fn([f64; M], [f64; N]) -> [f64; M] + Copy + Sync,
    ) {
        let shares = self.shares(outputs[0].len());
        let jobs = shares.map(|share| (outputs.each_mut().map(|v| carve(v, share.len())), share));
        self.run(jobs, |(outputs, share)| {
            vectorised(
                #[inline(always)]
                move || {
                    let (mut outputs, mut inputs) = (outputs, inputs);
                    let length = share.len();
                    outputs.iter_mut().for_each(|v| *v = &mut std::mem::take(v)[..length]);
                    inputs.iter_mut().for_each(|v| *v = &v[share.start..][..length]);
                    for k in 0..length {
                        let values = map(from_fn(|v| outputs[v][k]), from_fn(|v| inputs[v][k]));
                        (0..M).for_each(|v| outputs[v][k] = values[v]);
                    }
                },
            )
        });
    }

    /// Folds the `term` of each place in some `vectors` with `merge`, of which zero must be the identity.
    #[inline(always)]
    pub fn reduce<const N: usize>(
        &self,
        vectors: [&[f64]; N],
        term: impl Fn([f64; N]) -> f64 + Copy + Sync,
        merge: impl Fn(f64, f64) -> f64 + Copy + Sync,
    ) -> f64 {
        let work = |share: Range<usize>| {
            let vectors = vectors.map(|v| &v[share.clone()]);
            vectorised(
                #[inline(always)]
                move || reduce(vectors, term, merge),
            )
        };
        self.fold(self.shares(vectors[0].len()), work, merge)
    }

    /// `y += multiple · x`.
    pub fn add_multiple(&self, y: &mut [f64], multiple: f64, x: &[f64]) {
        self.map_into([y], [x], move |[y], [x]| [y + multiple * x]);
    }

    pub fn copy(&self, target: &mut [f64], source: &[f64]) {
        self.update(target, |share, target| target.copy_from_slice(&source[share]));
    }

    pub fn clear(&self, values: &mut [f64]) {
        self.update(values, |_, values| values.fill(0.0));
    }

    pub fn dot(&self, a: &[f64], b: &[f64]) -> f64 {
        self.reduce([a, b], |[a, b]| a * b, Add::add)
    }

    /// Zero for an empty vector.
    pub fn root_mean_square(&self, values: &[f64]) -> f64 {
        (self.dot(values, values) / values.len().max(1) as f64).sqrt()
    }

    pub fn largest_magnitude(&self, values: &[f64]) -> f64 {
        self.reduce([values], |[value]| value.abs(), larger)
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
    fn two_different_jobs_run_at_once() {
        let barrier = std::sync::Barrier::new(2);
        let meet = || usize::from(barrier.wait().is_leader());
        let ((name, first), second) = Team::new(2).join(|| ("first", meet()), meet);
        assert_eq!((name, first + second), ("first", 1));
    }

    #[test]
    fn each_item_updates_its_place_once_although_a_cut_falls_among_equal_places() {
        for (count, threads) in [(0, 2), (5, 2), (LEAST_SHARED_WORK + 7, 2), (50_000, 3)] {
            let places: Vec<usize> = (0..count).map(|k| 9 + 2 * (k / 7)).collect();
            let (mut values, mut expected) = (vec![0; 20 + count], vec![0; 20 + count]);
            places.iter().enumerate().for_each(|(k, &place)| expected[place] += k + 1);
            let add = |k: usize, _: &usize, value: &mut usize| *value += k + 1;
            Team::new(threads).update_at(&mut values, &places, |&place| place, add);
            assert!(values == expected, "{count} items on {threads} threads");
        }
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
