//! The steps of one elimination.

use super::quotient::{Element, NONE, Quotient, Variable};
use super::{Outside, Search};

impl Search {
    /// Puts a variable's nodes in the order, and returns their number.
    fn emit(&mut self, variable: u32) -> u32 {
        let mut node = variable;
        loop {
            self.order.push(node as i32);
            node = self.graph.variables[node as usize].next_merged;
            if node == variable {
                break;
            }
        }
        let weight = std::mem::take(&mut self.graph.weights[variable as usize]).unsigned_abs();
        self.left -= weight;
        weight
    }

    /// The element of all the pivot's neighbours, which absorbs the pivot's own elements.
    pub(super) fn gather(&mut self, pivot: u32) -> Element {
        self.emit(pivot);
        if self.graph.members.len() + self.left as usize > self.graph.members.capacity() {
            self.graph.compact_elements();
            self.graph.members.reserve(self.graph.members.len() + self.left as usize);
        }
        let Quotient { variables, weights, lists, elements, members, .. } = &mut self.graph;
        let (start, pivot) = (members.len(), variables[pivot as usize]);
        members.extend_from_slice(&lists[pivot.edges()]);
        let (mut end, mut size) = (start, 0);
        let mut keep_new = |members: &mut Vec<u32>| {
            let added = end..members.len();
            self.work += added.len();
            for k in added {
                let i = members[k];
                let weight = weights[i as usize].max(0);
                weights[i as usize] -= 2 * weight;
                members[end] = i;
                (end, size) = (end + usize::from(weight > 0), size + weight as u32);
            }
            members.truncate(end);
        };
        keep_new(members);
        for &e in &lists[pivot.elements()] {
            let absorbed = &mut elements[e as usize];
            if std::mem::take(&mut absorbed.size) > 0 {
                members.extend_from_within(absorbed.members());
                keep_new(members);
            }
        }
        let mut hubs_end = start;
        for k in start..end {
            if variables[members[k] as usize].is_hub {
                members.swap(hubs_end, k);
                hubs_end += 1;
            }
        }
        let [start, hubs_end, end] = [start, hubs_end, end].map(|k| k as u32);
        Element { start, hubs_end, end, size, outside: 0, measured_against: NONE }
    }

    /// Finds how much of each element that meets the `new` one is outside it.
    pub(super) fn measure_elements(&mut self, new: Element) {
        let Quotient { variables, weights, lists, elements, members, .. } = &mut self.graph;
        let number = elements.len() as u32;
        for &i in &members[new.hubs_end as usize..new.end as usize] {
            let weight = weights[i as usize].unsigned_abs();
            for &e in &lists[variables[i as usize].elements()] {
                let element = &mut elements[e as usize];
                let is_first = std::mem::replace(&mut element.measured_against, number) != number;
                element.outside = if is_first { element.size } else { element.outside };
                if new.hubs_end > new.start && is_first && element.size > 0 {
                    let hubs = &members[element.start as usize..element.hubs_end as usize];
                    element.outside -= hubs
                        .iter()
                        .map(|&h| weights[h as usize].min(0).unsigned_abs())
                        .sum::<u32>();
                    self.work += hubs.len();
                }
                element.outside = element.outside.saturating_sub(weight);
            }
        }
    }

    /// Takes out of its variables' lists what the `new` element covers, and puts that in. A variable
    /// with nothing else makes no fill, and goes at once.
    pub(super) fn prune_lists(&mut self, new: &mut Element) {
        self.touched.clear();
        for k in new.hubs_end as usize..new.end as usize {
            let Quotient { variables, weights, lists, elements, members, .. } = &mut self.graph;
            let i = members[k];
            let variable = &mut variables[i as usize];
            self.queue.remove(i);
            self.work += 4 + variable.edges().len() + 2 * variable.elements().len();
            let own = weights[i as usize].unsigned_abs();
            let (mut degree, mut joined, mut hash) = (0u64, 0u64, 0u32);

            let edges = &mut lists[variable.edges()];
            let mut kept = 0;
            for k in 0..edges.len() {
                let other = edges[k];
                let weight = weights[other as usize].max(0) as u32;
                edges[kept] = other;
                kept += usize::from(weight > 0);
                degree += u64::from(weight);
                hash = hash.wrapping_add(other * u32::from(weight > 0));
            }
            variable.edges_end = variable.start + kept as u32;
            // The edges that go with the variable make up for as much fill.
            joined += 2 * u64::from(own) * degree;

            let list = &mut lists[variable.elements()];
            let mut first = list.len();
            for k in (0..list.len()).rev() {
                let e = list[k];
                let element = &mut elements[e as usize];
                let (outside, is_kept) = (u64::from(element.outside), element.outside > 0);
                joined += outside
                    * (2 * u64::from(element.size))
                        .saturating_sub(outside + 1 + 2 * u64::from(own));
                element.size *= u32::from(is_kept);
                list[first - 1] = e;
                first -= usize::from(is_kept);
                degree += outside;
                hash = hash.wrapping_add(e * u32::from(is_kept));
            }
            if degree == 0 {
                new.size -= self.emit(i);
                continue;
            }
            variable.elements_start = variable.elements_start + first as u32 - 1;
            lists[variable.elements_start as usize] = elements.len() as u32;
            let degree = degree.min(u64::from(u32::MAX)) as u32;
            self.touched.push(Outside {
                variable: i,
                degree,
                joined: joined as f32,
                hash,
                same_slot: NONE,
            });
        }
    }

    /// Merges the variables whose lists have come to be the same.
    pub(super) fn merge_twins(&mut self) {
        if self.touched.len() < 2 {
            return;
        }
        let bits = (2 * self.touched.len()).ilog2() + 1;
        self.slots.clear();
        self.slots.resize(1 << bits, NONE);
        'next: for k in 0..self.touched.len() {
            let Outside { variable, hash, degree, .. } = self.touched[k];
            let slot = (hash.wrapping_mul(0x9e37_79b9) >> (u32::BITS - bits)) as usize;
            let mut earlier = self.slots[slot];
            while let Some(&other) = self.touched.get(earlier as usize) {
                if (other.hash, other.degree) == (hash, degree)
                    && self.are_twins(other.variable, variable)
                {
                    let Quotient { variables, weights, .. } = &mut self.graph;
                    let (kept, gone) = (other.variable as usize, variable as usize);
                    weights[kept] += std::mem::take(&mut weights[gone]);
                    (variables[kept].next_merged, variables[gone].next_merged) =
                        (variables[gone].next_merged, variables[kept].next_merged);
                    continue 'next;
                }
                earlier = other.same_slot;
            }
            self.touched[k].same_slot = std::mem::replace(&mut self.slots[slot], k as u32);
        }
    }

    fn are_twins(&mut self, a: u32, b: u32) -> bool {
        let Quotient { variables, lists, .. } = &self.graph;
        let [a, b] = [a, b].map(|i| &variables[i as usize]);
        let entries = |variable: &Variable| {
            let elements = lists[variable.elements()].iter().map(|&e| variables.len() + e as usize);
            lists[variable.edges()].iter().map(|&i| i as usize).chain(elements)
        };
        if (a.edges().len(), a.elements().len()) != (b.edges().len(), b.elements().len()) {
            return false;
        }
        self.comparisons += 1;
        entries(a).for_each(|entry| self.seen_in[entry] = self.comparisons);
        entries(b).all(|entry| self.seen_in[entry] == self.comparisons)
    }

    /// Queues the variables of the `new` element again, and stores it.
    pub(super) fn rescore(&mut self, mut new: Element) {
        let Quotient { variables, weights, elements, members, .. } = &mut self.graph;
        members.truncate(new.hubs_end as usize);
        for &hub in &members[new.start as usize..] {
            weights[hub as usize] *= -1;
        }
        for &Outside { variable: i, degree, joined, .. } in &self.touched {
            let weight = weights[i as usize].unsigned_abs();
            if weight == 0 {
                continue;
            }
            weights[i as usize] = weight as i32;
            members.push(i);
            let (variable, inside) = (&mut variables[i as usize], new.size - weight);
            let pairs =
                |outside: u32| outside as f32 * (outside as f32 - 1.0 + 2.0 * inside as f32);
            let outside = degree.min(variable.degree).min(self.left - new.size);
            variable.degree = outside + inside;
            let fill = (pairs(degree) - joined).min(pairs(outside));
            self.queue.push(i, self.score.of(fill, weight));
        }
        new.end = members.len() as u32;
        elements.push(new);
    }
}
