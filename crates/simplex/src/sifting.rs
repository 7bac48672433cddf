//! Keeps the pivot rows of a wide LP short.
//!
//! A variable with a large reduced cost will not enter soon, so the dual pivots may ignore it for a
//! while. If its reduced cost has changed sign by the next sifting, the perturbation covers that,
//! and it is one more breakpoint for the primal pivots. So μ falls as it would without sifting.
//!
//! Those primal pivots are dear, so a shortlist must first prove itself while all are still priced.

use lpbench_numerics::sparse::Compressed;

use crate::dictionary::Dictionary;
use crate::form::Form;
use crate::tolerances::{
    CLEAN_PIVOTS, LEAST_TRIAL, MISSES_PER_PIVOT, PRICING_PER_SIFTING, SIFTED_WIDTH, SIFTING_COST,
    SIFTING_GAIN,
};

pub struct Sifting {
    /// Each column is with the shortest row that it meets, so that every row keeps some candidates.
    /// They are grouped when first needed.
    groups: Option<Compressed<u32>>,
    slacks: Vec<f32>,
    /// How many variables of each group are shortlisted, and as many for each row over all groups.
    quota: usize,
    /// Whether each variable is off the shortlist. Empty until there is one.
    is_left_out: Vec<bool>,
    /// The pivots since the list was made, and how often it has lacked a variable in them.
    pivots: u64,
    pub misses: usize,
    /// The pivots since the last miss or the last cut of the quota.
    clean_pivots: u64,
    /// How many pivots the list is to last.
    interval: u64,
}

impl Sifting {
    /// `None` unless the LP is wide.
    pub fn new(form: &Form) -> Option<Self> {
        (form.structurals > SIFTED_WIDTH * form.rows).then(|| Sifting {
            groups: None,
            slacks: Vec::new(),
            quota: 1,
            is_left_out: Vec::new(),
            pivots: 0,
            misses: 0,
            clean_pivots: 0,
            interval: LEAST_TRIAL,
        })
    }

    /// Notes a dual pivot that `moved` some variables, and says whether a new list is due.
    pub fn note(
        &mut self,
        moved: impl Iterator<Item = usize>,
        dictionary: &Dictionary<'_>,
    ) -> bool {
        self.pivots += 1;
        self.misses += moved.filter(|&j| self.is_left_out.get(j) == Some(&true)).count();
        let cost = SIFTING_COST * dictionary.form.columns.size() as u64;
        let has_lasted = self.pivots >= self.interval;
        let has_paid = dictionary.pricing_work > PRICING_PER_SIFTING * cost;
        if dictionary.is_awake { has_lasted && has_paid } else { has_lasted || has_paid }
    }

    /// Makes a new shortlist. The others become dormant if the last list would have done, and
    /// otherwise this one is on trial too. All reduced costs must be up to date.
    pub fn sift(&mut self, dictionary: &mut Dictionary<'_>) {
        let form = dictionary.form;
        let (pivots, misses) = (std::mem::take(&mut self.pivots), std::mem::take(&mut self.misses));
        let pricing_work = std::mem::take(&mut dictionary.pricing_work);
        if dictionary.is_awake && pricing_work < SIFTING_GAIN * pivots * form.rows as u64 {
            return self.is_left_out.clear();
        }
        let has_failed = misses as f64 > MISSES_PER_PIVOT * pivots as f64;
        let has_passed = !has_failed && !self.is_left_out.is_empty();
        if has_failed && form.structurals > 2 * SIFTED_WIDTH * self.quota * form.rows {
            self.quota *= 2;
        }
        self.clean_pivots = if misses == 0 { self.clean_pivots + pivots } else { 0 };
        if self.clean_pivots >= CLEAN_PIVOTS {
            (self.quota, self.clean_pivots) = (self.quota.div_ceil(2), 0);
        }
        self.interval = if has_passed && misses == 0 { 2 * pivots } else { LEAST_TRIAL };
        self.shortlist(dictionary);
        if has_passed {
            dictionary.leave_out(&self.is_left_out);
        } else {
            dictionary.wake();
        }
    }

    /// Picks the variables whose reduced costs are least, in the LP or in their group.
    fn shortlist(&mut self, dictionary: &mut Dictionary<'_>) {
        let Dictionary { form, direction, reduced, work, .. } = dictionary;
        let groups = self.groups.get_or_insert_with(|| groups(form));
        let slack = |j: u32| (direction[j as usize] * reduced[j as usize]) as f32;
        let may_move = |&j: &u32| direction[j as usize] != 0.0;
        let mut cutoff = |variables: &[u32], count: usize| {
            self.slacks.clear();
            self.slacks.extend(variables.iter().copied().filter(may_move).map(slack));
            if self.slacks.len() <= count {
                return f32::INFINITY;
            }
            *self.slacks.select_nth_unstable_by(count, f32::total_cmp).1
        };
        let overall = cutoff(&groups.items, self.quota * form.rows);
        self.is_left_out.resize(form.variables(), false);
        for group in groups.iter() {
            let limit = overall.max(cutoff(group, self.quota));
            for &j in group {
                self.is_left_out[j as usize] = may_move(&j) && slack(j) > limit;
            }
        }
        *work += 6 * groups.items.len() as u64;
    }
}

fn groups(form: &Form) -> Compressed<u32> {
    let lengths = form.row_lengths();
    let homes = (0..form.structurals).filter(|&j| !form.is_free(j)).filter_map(|j| {
        let rows = form.columns[j].iter().map(|entry| entry.index());
        Some((rows.min_by_key(|&row| lengths[row])?, j as u32))
    });
    Compressed::group(form.rows, homes)
}
