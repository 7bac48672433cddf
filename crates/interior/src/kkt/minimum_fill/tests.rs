use std::collections::BTreeSet;

use fastrand::Rng;
use lpbench_numerics::sparse::Compressed;

use super::{Score, order};
use crate::kkt::pattern::Pattern;
use crate::tolerances::FIRST_LONGEST_LIST;

/// The edges that the worse of the scores adds to the graph with these `edges`.
fn fill(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> usize {
    let edges = edges.into_iter().filter(|(a, b)| a != b).map(|(a, b)| (a.min(b), a.max(b) as u32));
    let edges: BTreeSet<_> = edges.collect();
    let pattern = Pattern::symmetric(&Compressed::group(size, edges.iter().copied()));
    let fill = |score| fill_in_order(size, &edges, &order(&pattern, score).0);
    fill(Score::Damped).max(fill(Score::Mean))
}

fn fill_in_order(size: usize, edges: &BTreeSet<(usize, u32)>, order: &[i32]) -> usize {
    let mut positions = vec![None; size];
    for (position, &node) in order.iter().enumerate() {
        assert_eq!(positions[node as usize].replace(position), None, "node {node} comes twice");
    }
    assert_eq!(order.len(), size);

    let mut later = vec![BTreeSet::new(); size];
    for &(a, b) in edges {
        let [a, b] = [a, b as usize].map(|node| positions[node].unwrap());
        later[a.min(b)].insert(a.max(b));
    }
    for position in 0..size {
        let mut rest = later[position].clone();
        if let Some(parent) = rest.pop_first() {
            later[parent].append(&mut rest);
        }
    }
    later.iter().map(BTreeSet::len).sum::<usize>() - edges.len()
}

#[test]
fn a_tree_and_a_clique_of_hubs_get_no_fill() {
    let rng = &mut Rng::with_seed(0);
    assert_eq!(fill(0, []), 0);
    assert_eq!(fill(900, (1..900).map(|node| (node, rng.usize(..node.min(5))))), 0);
    let size = 5 * FIRST_LONGEST_LIST;
    assert_eq!(fill(size, (0..size * size).map(|k| (k / size, k % size))), 0);
}

#[test]
fn a_grid_fills_in_far_less_than_its_band_does() {
    let side = 50;
    let across = (0..side * side).filter(|node| node % side > 0).map(|node| (node, node - 1));
    let down = (side..side * side).map(|node| (node, node - side));
    assert!(fill(side * side, across.chain(down)) < side.pow(3) / 4);
}

#[test]
fn every_node_is_ordered_once_whatever_the_mix_of_hubs_and_twins() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..60 {
        let (size, mut edges) = (rng.usize(1..400), Vec::new());
        for _ in 0..rng.usize(..2 * size) {
            let skewed = |_| (rng.f64().powi(3) * size as f64) as usize;
            let clique: Vec<usize> = (0..2 + edges.len() % 5).map(skewed).collect();
            edges.extend(clique.iter().flat_map(|&a| clique.iter().map(move |&b| (a, b))));
        }
        assert!(fill(size, edges) <= size * size / 3);
    }
}
