//! Keeps a thread, and the processes that it starts, on chosen processors. Only Linux can.

use std::marker::PhantomData;

pub use system::{allowed, current};

/// While this lives, its thread and the processes that it starts stay on their processors.
pub struct Pin {
    before: Vec<usize>,
    /// Only the thread that was pinned can undo it.
    not_send: PhantomData<*const ()>,
}

impl Pin {
    pub fn to(processors: &[usize]) -> Option<Self> {
        let before = allowed()?;
        system::allow(processors).then(|| Pin { before, not_send: PhantomData })
    }

    /// Stays where the thread is. Two processors of one machine seldom run at the same speed,
    /// least of all virtual ones, and a pair of solves that straddles them measures that.
    pub fn here() -> Option<Self> {
        Pin::to(&[current()?])
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        system::allow(&self.before);
    }
}

#[cfg(target_os = "linux")]
mod system {
    const BYTES: usize = size_of::<libc::cpu_set_t>();

    /// The processors on which this thread may run, in order.
    pub fn allowed() -> Option<Vec<usize>> {
        // SAFETY: zeros are a valid set, it has the size given, and each index fits it.
        unsafe {
            let mut set: libc::cpu_set_t = std::mem::zeroed();
            (libc::sched_getaffinity(0, BYTES, &mut set) == 0)
                .then(|| (0..8 * BYTES).filter(|&index| libc::CPU_ISSET(index, &set)).collect())
        }
    }

    /// The processor on which this thread is running.
    pub fn current() -> Option<usize> {
        // SAFETY: sched_getcpu touches no memory.
        usize::try_from(unsafe { libc::sched_getcpu() }).ok()
    }

    pub fn allow(processors: &[usize]) -> bool {
        // SAFETY: zeros are a valid set, it has the size given, and each index fits it.
        unsafe {
            let mut set: libc::cpu_set_t = std::mem::zeroed();
            for &index in processors.iter().filter(|&&index| index < 8 * BYTES) {
                libc::CPU_SET(index, &mut set);
            }
            libc::sched_setaffinity(0, BYTES, &set) == 0
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    pub fn allowed() -> Option<Vec<usize>> {
        None
    }

    pub fn current() -> Option<usize> {
        None
    }

    pub fn allow(_: &[usize]) -> bool {
        false
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_pin_lasts_until_it_is_dropped() {
        let before = allowed();
        let pin = Pin::here().unwrap();
        assert_eq!(allowed(), Some(vec![current().unwrap()]));
        drop(pin);
        assert_eq!(allowed(), before);
    }
}
