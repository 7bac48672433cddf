//! Rows or columns that wait to be looked at.

use std::collections::VecDeque;

/// A first-in, first-out queue that holds each index at most once.
pub struct Queue {
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
}

impl Queue {
    pub fn empty(indices: usize) -> Self {
        Queue { waiting: VecDeque::with_capacity(indices), is_waiting: vec![false; indices] }
    }

    pub fn full(indices: usize) -> Self {
        Queue { waiting: (0..indices as u32).collect(), is_waiting: vec![true; indices] }
    }

    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn push(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_waiting[index], true) {
            self.waiting.push_back(index as u32);
        }
    }

    pub fn pop(&mut self) -> Option<usize> {
        let index = self.waiting.pop_front()? as usize;
        self.is_waiting[index] = false;
        Some(index)
    }
}
