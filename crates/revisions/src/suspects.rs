//! The commits that may yet be the first bad one, in a history that may have merges.

use std::collections::{BTreeMap, BTreeSet};

use crate::Commit;

pub struct Suspects {
    /// Each after its parents. The last is known to be bad, and descends from all the others.
    commits: Vec<Commit>,
    skipped: BTreeSet<String>,
}

impl Suspects {
    pub fn new(commits: Vec<Commit>) -> Self {
        Suspects { commits, skipped: BTreeSet::new() }
    }

    pub fn commits(&self) -> &[Commit] {
        &self.commits
    }

    /// The commit whose verdict clears the most suspects in the worse case.
    pub fn next(&self) -> Option<Commit> {
        let (_known_bad, untested) = self.commits.split_last()?;
        let parents = self.parents();
        let open = untested.iter().enumerate().filter(|(_, c)| !self.skipped.contains(&c.id));
        let cleared = |&(index, _): &(usize, &Commit)| {
            let count = ancestry(&parents, index).into_iter().filter(|&is| is).count();
            count.min(self.commits.len() - count)
        };
        open.max_by_key(cleared).map(|(_, commit)| commit.clone())
    }

    pub fn skip(&mut self, commit: &Commit) {
        self.skipped.insert(commit.id.clone());
    }

    /// A bad commit leaves only itself and its ancestors under suspicion; a good one clears them.
    pub fn learn(&mut self, commit: &Commit, is_bad: bool) {
        let Some(index) = self.commits.iter().position(|other| other.id == commit.id) else {
            return;
        };
        let mut is_ancestor = ancestry(&self.parents(), index).into_iter();
        self.commits.retain(|_| is_ancestor.next() == Some(is_bad));
    }

    /// The positions of each commit's parents among the suspects.
    fn parents(&self) -> Vec<Vec<usize>> {
        let positions: BTreeMap<_, _> = self.commits.iter().map(|c| &c.id).zip(0..).collect();
        let of = |commit: &Commit| {
            commit.parents.iter().filter_map(|parent| positions.get(parent).copied()).collect()
        };
        self.commits.iter().map(of).collect()
    }
}

/// Which commits are the one at `index` or its ancestors.
fn ancestry(parents: &[Vec<usize>], index: usize) -> Vec<bool> {
    let mut is_ancestor = vec![false; parents.len()];
    is_ancestor[index] = true;
    for commit in (0..=index).rev() {
        if is_ancestor[commit] {
            parents[commit].iter().for_each(|&parent| is_ancestor[parent] = true);
        }
    }
    is_ancestor
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two branches, a-b-c and d-e, meet in f, which g follows.
    #[test]
    fn any_culprit_is_found_across_a_merge_in_three_steps() {
        let history = ["a:", "b:a", "c:b", "d:", "e:d", "f:ce", "g:f"].map(|line| Commit {
            id: line[..1].to_owned(),
            parents: line[2..].chars().map(String::from).collect(),
            subject: String::new(),
        });
        for bad in ["abcfg", "bcfg", "cfg", "defg", "efg", "fg", "g"] {
            let mut suspects = Suspects::new(history.to_vec());
            for _ in 0..3 {
                if let Some(commit) = suspects.next() {
                    suspects.learn(&commit, bad.contains(&commit.id));
                }
            }
            let left: Vec<_> = suspects.commits().iter().map(|commit| &commit.id).collect();
            assert_eq!(left, [&bad[..1]]);
        }
    }
}
