use fastrand::Rng;

use super::kernels::{TILE_ROWS, subtract_product};
use super::operands::{Scratch, Source, Target};
use super::tree::Tree;
use crate::tolerances::LEAST_BLOCK_ROWS;

#[test]
fn every_kernel_subtracts_the_product_and_sums_its_diagonal() {
    let rng = &mut Rng::with_seed(0);
    let shapes = [(1, 1, 1), (9, 3, 1), (5, 2, 3), (37, 11, 7), (205, 41, 33), (397, 128, 17)];
    for (rows, count, depth) in shapes.into_iter().chain([(LEAST_BLOCK_ROWS + 5, 19, 17)]) {
        for gaps in [0.0, 0.05, 0.6] {
            let steps = (0..rows).map(|_| 1 + u32::from(rng.f64() < gaps));
            let places: Vec<u32> = steps
                .scan(2, |place, step| {
                    *place += step;
                    Some(*place)
                })
                .collect();
            let mut random = |length| (0..length).map(|_| rng.f64() - 0.5).collect::<Vec<_>>();
            let (values, pivots) = (random(TILE_ROWS + rows * depth), random(depth));
            let (stride, width) = (places[rows - 1] as usize + 1, places[count - 1] as usize + 1);
            let (mut block, mut subtracted) = (vec![0.0; stride * width], vec![0.0; width]);
            subtract_product(
                Target {
                    values: &mut block,
                    stride,
                    places: &places,
                    count,
                    subtracted: &mut subtracted,
                },
                Source { values: &values, offset: TILE_ROWS, stride: rows, pivots: &pivots },
                &mut Scratch::default(),
            );

            let entry = |r: usize, k: usize| values[TILE_ROWS + k * rows + r];
            let term = |r, c, k| entry(r, k) * pivots[k] * entry(c, k);
            for c in 0..count {
                let column = places[c] as usize;
                for r in c..rows {
                    let product: f64 = (0..depth).map(|k| term(r, c, k)).sum();
                    block[column * stride + places[r] as usize] += product;
                }
                subtracted[column] -= (0..depth).map(|k| term(c, c, k).abs()).sum::<f64>();
            }
            let lower = (0..width).flat_map(|c| &block[c * stride + c..(c + 1) * stride]);
            let is_right = lower.chain(&subtracted).all(|error| error.abs() < 1e-13);
            assert!(is_right, "{rows} × {count} × {depth}, gaps {gaps}");
        }
    }
}

/// A forest in postorder: each node adopts some of the roots that come just before it.
fn random_tree(rng: &mut Rng, size: usize) -> Tree {
    let (mut parents, mut roots) = (vec![None; size], Vec::<usize>::new());
    for node in 0..size {
        let first_child = roots.len().saturating_sub(rng.usize(..3));
        roots.drain(first_child..).for_each(|child| parents[child] = Some(node));
        roots.push(node);
    }
    Tree { parents }
}

#[test]
fn tasks_and_parts_hold_each_panel_once_and_no_panel_waits_for_a_later_one() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..200 {
        let (size, threads) = (rng.usize(1..300), rng.usize(2..6));
        let tree = random_tree(rng, size);
        let weights: Vec<usize> = (0..size).map(|_| rng.usize(1..20).pow(3)).collect();
        let edges = || (0..size).filter_map(|child| Some((child, tree.parents[child]?)));

        let order: Vec<usize> = tree.tasks(&weights, threads).into_iter().flatten().collect();
        let turns: Vec<_> =
            (0..size).map(|p| order.iter().position(|&q| p == q).unwrap()).collect();
        assert_eq!(order.len(), size);
        assert!(edges().all(|(child, parent)| turns[child] < turns[parent]));

        let (mut parts, top) = tree.parts(&weights, threads);
        parts.push(top);
        let mut homes = vec![None; size];
        for (home, part) in parts.into_iter().enumerate() {
            assert!(part.into_iter().flatten().all(|panel| homes[panel].replace(home).is_none()));
        }
        assert!(homes.iter().all(Option::is_some));
        assert!(
            edges().all(|(child, parent)| [homes[child], Some(threads)].contains(&homes[parent]))
        );
    }
}

#[test]
fn equal_subtrees_go_to_different_threads() {
    let tree = Tree { parents: vec![Some(1), Some(4), Some(3), Some(4), None] };
    let (mut parts, top) = tree.parts(&[5, 5, 5, 5, 1], 2);
    parts.sort_by_key(|part| part[0].start);
    let panels = |part: &[_]| part.iter().cloned().flatten().collect::<Vec<usize>>();
    assert_eq!(
        [&parts[0], &parts[1], &top].map(|part| panels(part)),
        [vec![0, 1], vec![2, 3], vec![4]]
    );
}
