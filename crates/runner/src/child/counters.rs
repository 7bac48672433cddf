//! What Linux can tell of a solve beyond its times. Elsewhere there is no reading.

use std::fs::File;
use std::io::Read;

/// The seconds that this thread has spent ready to run while others had the processor.
pub fn queued_seconds() -> Option<f64> {
    let figures = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let nanoseconds: u64 = figures.split(' ').nth(1)?.parse().ok()?;
    Some(nanoseconds as f64 * 1e-9)
}

/// A running count of events in this thread, and in those that it starts, outside the kernel.
pub struct Counter(File);

impl Counter {
    /// None where the processor, the hypervisor or `perf_event_paranoid` withholds the count.
    pub fn of_instructions() -> Option<Self> {
        const HARDWARE: u32 = 0;
        const INSTRUCTIONS: u64 = 1;
        Counter::start(HARDWARE, INSTRUCTIONS)
    }

    #[cfg(target_os = "linux")]
    fn start(kind: u32, event: u64) -> Option<Self> {
        use std::os::fd::FromRawFd;

        /// The first version of `perf_event_attr`, which every kernel takes.
        #[repr(C)]
        #[derive(Default)]
        struct Attributes {
            kind: u32,
            size: u32,
            event: u64,
            sampling: [u64; 2],
            read_format: u64,
            flags: u64,
            unused: [u64; 2],
        }
        const WITH_TIMES_ENABLED_AND_RUNNING: u64 = 0b11;
        const INHERIT: u64 = 1 << 1;
        const WITHOUT_KERNEL_AND_HYPERVISOR: u64 = 0b11 << 5;
        let attributes = Attributes {
            kind,
            size: size_of::<Attributes>() as u32,
            event,
            read_format: WITH_TIMES_ENABLED_AND_RUNNING,
            flags: INHERIT | WITHOUT_KERNEL_AND_HYPERVISOR,
            ..Attributes::default()
        };
        let [this_thread, any_cpu, no_group, no_flags]: [libc::c_long; 4] = [0, -1, -1, 0];
        let call = libc::SYS_perf_event_open;
        // SAFETY: the attributes outlive the call and state their own size. A descriptor that
        // comes back is new, so the file is its only owner.
        unsafe {
            let descriptor = libc::syscall(
                call,
                &raw const attributes,
                this_thread,
                any_cpu,
                no_group,
                no_flags,
            );
            (descriptor >= 0).then(|| Counter(File::from_raw_fd(descriptor as i32)))
        }
    }

    #[cfg(not(target_os = "linux"))]
    fn start(_kind: u32, _event: u64) -> Option<Self> {
        None
    }

    /// The count so far, unless the counter had to be shared and so missed some events.
    pub fn read(mut self) -> Option<u64> {
        let mut words = [[0; 8]; 3];
        self.0.read_exact(words.as_flattened_mut()).ok()?;
        let [count, enabled, running] = words.map(u64::from_ne_bytes);
        (running == enabled && count > 0).then_some(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Virtual machines seldom count instructions, but the kernel's own events take the same way.
    #[test]
    #[ignore = "needs perf_event_open, which many containers refuse"]
    fn a_counter_counts_page_faults() {
        const SOFTWARE: u32 = 1;
        const PAGE_FAULTS: u64 = 2;
        let counter = Counter::start(SOFTWARE, PAGE_FAULTS).expect("the system offers counters");
        std::hint::black_box(vec![1_u8; 64 << 20]);
        let faults = counter.read().unwrap();
        assert!((1..100_000).contains(&faults), "{faults}");
    }
}
