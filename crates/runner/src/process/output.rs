//! The end of what a process prints.

use std::collections::VecDeque;
use std::io::{PipeReader, Read};
use std::os::fd::AsRawFd;
use std::time::Duration;

pub struct Output {
    /// None once every writer has closed it.
    pub pipe: Option<PipeReader>,
    tail: VecDeque<u8>,
    most_bytes: usize,
}

impl Output {
    pub fn new(pipe: PipeReader, most_bytes: usize) -> Self {
        Output { pipe: Some(pipe), tail: VecDeque::new(), most_bytes }
    }

    /// Waits up to `patience` for output, and says whether there was any.
    pub fn read(&mut self, patience: Duration) -> bool {
        let Some(pipe) = &mut self.pipe else { return false };
        let mut watched = libc::pollfd { fd: pipe.as_raw_fd(), events: libc::POLLIN, revents: 0 };
        // SAFETY: the pointer is to one pollfd, as the count says.
        if unsafe { libc::poll(&mut watched, 1, patience.as_millis() as i32) } <= 0 {
            return false;
        }
        let mut buffer = [0; 1 << 16];
        let count = pipe.read(&mut buffer).unwrap_or(0);
        if count == 0 {
            self.pipe = None;
        }
        self.tail.extend(&buffer[..count]);
        self.tail.drain(..self.tail.len().saturating_sub(self.most_bytes));
        count > 0
    }

    pub fn finish(mut self) -> String {
        // Bounded, since a process that has escaped may write on for ever.
        for _ in 0..16 {
            if !self.read(Duration::ZERO) {
                break;
            }
        }
        String::from_utf8_lossy(self.tail.make_contiguous()).into_owned()
    }
}
