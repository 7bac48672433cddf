//! The quotient graph, in which a clique that elimination makes is kept as a list: an *element*.

use std::ops::Range;

use crate::kkt::pattern::Pattern;

pub const NONE: u32 = u32::MAX;

/// A node that is still to be eliminated. It stands for all nodes that have been merged into it.
#[derive(Clone, Copy)]
pub struct Variable {
    /// Its room in [`Quotient::lists`]. The neighbours that share no element with it are at the
    /// start, and its elements at the end.
    pub start: u32,
    pub edges_end: u32,
    pub elements_start: u32,
    pub end: u32,
    /// At least the weight of its neighbours.
    pub degree: u32,
    /// The next node in the ring of those that it stands for.
    pub next_merged: u32,
    /// Whether its lists are left as they are until the next stage. All start as hubs.
    pub is_hub: bool,
}

impl Variable {
    #[inline]
    pub fn edges(&self) -> Range<usize> {
        self.start as usize..self.edges_end as usize
    }

    #[inline]
    pub fn elements(&self) -> Range<usize> {
        self.elements_start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Default)]
pub struct Element {
    /// Its variables in [`Quotient::members`], with the hubs first.
    pub start: u32,
    pub hubs_end: u32,
    pub end: u32,
    /// Their weight, or zero once another element has absorbed this one.
    pub size: u32,
    /// The weight of those that are not in the element `measured_against`.
    pub outside: u32,
    pub measured_against: u32,
}

impl Element {
    #[inline]
    pub fn members(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

pub struct Quotient {
    pub variables: Vec<Variable>,
    /// How many nodes each variable stands for. It is zero once the variable is gone, and negated
    /// while it is in the newest element.
    pub weights: Vec<i32>,
    pub lists: Vec<u32>,
    pub elements: Vec<Element>,
    pub members: Vec<u32>,
    /// The variables that were left at the start of this stage.
    pub remaining: Vec<u32>,
}

impl Quotient {
    pub fn new(pattern: &Pattern) -> Self {
        let size = pattern.size();
        let mut lists = Vec::with_capacity(pattern.volume() - size);
        let variable = |node: usize| {
            let start = lists.len() as u32;
            lists.extend(pattern.neighbours(node).map(|other| other as u32));
            let (end, next_merged) = (lists.len() as u32, node as u32);
            let (edges_end, elements_start, degree) = (end, end, end - start);
            Variable { start, edges_end, elements_start, end, degree, next_merged, is_hub: true }
        };
        Quotient {
            variables: (0..size).map(variable).collect(),
            weights: vec![1; size],
            lists,
            elements: Vec::with_capacity(size),
            members: Vec::with_capacity(pattern.volume()),
            remaining: (0..size as u32).collect(),
        }
    }

    /// Brings the hubs' lists up to date from those of their neighbours and elements.
    pub fn update_hubs(&mut self) {
        let Quotient { variables, weights, lists, elements, members, remaining } = self;
        remaining.retain(|&i| weights[i as usize] > 0);
        for &i in &*remaining {
            let mut hub = variables[i as usize];
            if hub.is_hub {
                let edges = std::mem::replace(&mut hub.edges_end, hub.start);
                for k in hub.start..edges {
                    let other = lists[k as usize];
                    lists[hub.edges_end as usize] = other;
                    hub.edges_end += u32::from(variables[other as usize].is_hub);
                }
                variables[i as usize] = Variable { elements_start: hub.end, ..hub };
            }
        }
        for &i in &*remaining {
            let Variable { is_hub: false, start, edges_end, .. } = variables[i as usize] else {
                continue;
            };
            for k in start..edges_end {
                let other = &mut variables[lists[k as usize] as usize];
                if other.is_hub {
                    lists[other.edges_end as usize] = i;
                    other.edges_end += 1;
                }
            }
        }
        for (e, element) in (0..).zip(&*elements).filter(|(_, element)| element.size > 0) {
            for &i in &members[element.start as usize..element.hubs_end as usize] {
                let hub = &mut variables[i as usize];
                hub.elements_start -= 1;
                lists[hub.elements_start as usize] = e;
            }
        }
    }

    /// Drops what is gone from the elements' lists, and puts the present hubs first in each.
    pub fn compact_elements(&mut self) {
        let Quotient { variables, weights, elements, members, .. } = self;
        let mut end = 0;
        for element in elements.iter_mut().filter(|element| element.size > 0) {
            let (start, mut hubs_end) = (end, end);
            for k in element.members() {
                let i = members[k];
                members[end] = i;
                if variables[i as usize].is_hub {
                    members.swap(hubs_end, end);
                    hubs_end += 1;
                }
                end += usize::from(weights[i as usize] != 0);
            }
            (element.start, element.hubs_end, element.end) =
                (start as u32, hubs_end as u32, end as u32);
        }
        members.truncate(end);
    }
}
