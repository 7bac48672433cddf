//! Splits the LPs of a run into shards, the same way on every machine.
//!
//! The split depends only on the number of shards and on the LPs' names and sizes. Expected loads
//! differ by at most one LP. Real times differ more, since size is a rough guide. If there are more
//! shards than LPs, the last ones are empty and succeed. A shard finds the exact outcomes of its
//! own LPs, and settles their disputes.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};
use std::str::FromStr;

use anyhow::{Result, bail, ensure};
use lpbench_console::{progress, text};
use lpbench_results::{Instance, Split};
use lpbench_suites::{Problem, checksum, input};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::Plan;
use crate::schedule::expected_cost;

/// The `number`-th of `count` parts, from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shard {
    pub number: u32,
    pub count: u32,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse =
            |(i, n): (&str, &str)| Some(Shard { number: i.parse().ok()?, count: n.parse().ok()? });
        (text.split_once('/').and_then(parse))
            .filter(|shard| (1..=shard.count).contains(&shard.number))
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}

/// What the split knows of an LP.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Member {
    /// `None` if it cannot be read.
    pub cost: Option<u64>,
    pub sha256: Option<String>,
}

/// Reads every LP for its size, and keeps none of them.
pub fn survey(problems: &[Problem]) -> Result<BTreeMap<String, Member>> {
    for path in problems.iter().filter_map(Problem::path) {
        let is_stream = input::is_standard(path) || path.exists() && !path.is_file();
        ensure!(!is_stream, "shards need files, and {} can be read only once", path.display());
    }
    let bar = progress::bar("sizing", problems.len());
    let measure = |problem: &Problem| {
        let member = problem.load().map_or(Member { cost: None, sha256: None }, |loaded| {
            let (lp, instance) = (loaded.lp, loaded.instance);
            let (rows, columns, nonzeros) = (lp.rows(), lp.columns(), lp.nonzeros());
            let instance = Instance { rows, columns, nonzeros, ..instance };
            Member { cost: Some(expected_cost(&instance)), sha256: instance.sha256 }
        });
        bar.inc(1);
        (problem.instance.name.clone(), member)
    };
    Ok(problems.par_iter().map(measure).collect())
}

/// All that decides a split. Neither the order of the LPs nor any measured time is part of it.
#[derive(Serialize, Deserialize)]
pub struct Assignment {
    pub members: BTreeMap<String, Member>,
    pub count: u32,
}

impl Assignment {
    pub fn new(members: BTreeMap<String, Member>, count: u32) -> Self {
        Assignment { members, count }
    }

    /// Each LP's shard, by Graham's rule: the dearest LP left goes to the lightest shard.
    fn assign(&self) -> BTreeMap<&str, u32> {
        let mut members: Vec<_> = self.members.iter().collect();
        // The sort is stable, so names break ties.
        members.sort_by_key(|(_, member)| Reverse(member.cost));
        let shards = (1..=self.count).take(members.len());
        let mut loads: BinaryHeap<_> = shards.map(|shard| Reverse((0_u128, shard))).collect();
        let place = |member: &Member| {
            let Reverse((load, shard)) = loads.pop().expect("there is a shard");
            // Even an empty LP costs the start of a process.
            loads.push(Reverse((load + 1 + u128::from(member.cost.unwrap_or(0)), shard)));
            shard
        };
        let names = members.iter().map(|(name, _)| name.as_str());
        names.zip(members.iter().map(|(_, member)| *member).map(place)).collect()
    }

    /// Keeps the problems of one shard.
    pub fn narrow(&self, plan: &mut Plan, shard: u32) -> Result<()> {
        plan.shard = Some(self.split(shard));
        let problems = &mut plan.selection.problems;
        let shards = self.assign();
        let here: BTreeSet<_> = problems.iter().map(|p| p.instance.name.as_str()).collect();
        if let Some((name, _)) = shards.iter().find(|&(n, &s)| s == shard && !here.contains(n)) {
            bail!("the LP {} was submitted, but this node lacks it", text::quoted(name));
        }
        problems.retain(|problem| shards.get(problem.instance.name.as_str()) == Some(&shard));
        Ok(())
    }

    /// The record by which the results of one shard find those of the others.
    fn split(&self, shard: u32) -> Split {
        Split {
            id: checksum::short(&serde_json::json!([self.count, self.assign()]).to_string(), 16),
            count: self.count,
            instances: self.members.len(),
            present: [shard].into(),
            ..Split::default()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assignment(costs: &[u64], count: u32) -> Assignment {
        let member = |(i, &cost)| (format!("lp{i:03}"), Member { cost: Some(cost), sha256: None });
        Assignment::new(costs.iter().enumerate().map(member).collect(), count)
    }

    #[test]
    fn the_dearest_lp_goes_to_the_lightest_shard() {
        let shards: Vec<_> = assignment(&[10, 900, 40, 40, 30], 3).assign().into_values().collect();
        assert_eq!(shards, [3, 1, 2, 3, 2]);
        assert_eq!(
            assignment(&[0, 0], u32::MAX).assign().into_values().collect::<Vec<_>>(),
            [1, 2]
        );
    }

    #[test]
    fn loads_differ_by_one_lp_at_most() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in 1..20 {
            let costs: Vec<_> = (0..100).map(|_| rng.u64(..1000)).collect();
            let mut loads = vec![0; count as usize];
            for (shard, cost) in assignment(&costs, count).assign().into_values().zip(&costs) {
                loads[shard as usize - 1] += cost + 1;
            }
            assert!(loads.iter().max().unwrap() - loads.iter().min().unwrap() <= 1000);
        }
    }
}
