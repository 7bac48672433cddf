//! Keeps a round on one processor. Two processors of one machine seldom run at the same speed,
//! least of all virtual ones, and a pair that straddles them measures that.

/// While this lives, its thread and the processes that it starts stay where the thread was.
#[cfg(target_os = "linux")]
pub struct Pin(libc::cpu_set_t);

#[cfg(target_os = "linux")]
impl Pin {
    const SIZE: usize = size_of::<libc::cpu_set_t>();

    pub fn here() -> Option<Self> {
        // SAFETY: zeros are a valid set, both sets have the size given, and the index fits one.
        unsafe {
            let [mut allowed, mut only]: [libc::cpu_set_t; 2] = std::mem::zeroed();
            let current = usize::try_from(libc::sched_getcpu()).ok();
            libc::CPU_SET(current.filter(|&index| index < 8 * Pin::SIZE)?, &mut only);
            let is_pinned = libc::sched_getaffinity(0, Pin::SIZE, &mut allowed) == 0
                && libc::sched_setaffinity(0, Pin::SIZE, &only) == 0;
            is_pinned.then(|| Pin(allowed))
        }
    }
}

#[cfg(target_os = "linux")]
impl Drop for Pin {
    fn drop(&mut self) {
        // SAFETY: the set has the size given.
        unsafe { libc::sched_setaffinity(0, Pin::SIZE, &self.0) };
    }
}

#[cfg(not(target_os = "linux"))]
pub struct Pin;

#[cfg(not(target_os = "linux"))]
impl Pin {
    pub fn here() -> Option<Self> {
        None
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;
    use crate::environment::cores;

    #[test]
    fn a_pin_lasts_until_it_is_dropped() {
        let before = cores();
        let pin = Pin::here().unwrap();
        assert_eq!(cores(), 1);
        drop(pin);
        assert_eq!(cores(), before);
    }
}
