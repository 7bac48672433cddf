//! Turns a failed allocation into an error message and an exit code, where Rust would abort.
//!
//! The readers count their memory beforehand. This is for whatever comes after them, under a limit
//! such as `ulimit -v`. Stable Rust has no hook for it but the allocator.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::OnceLock;

use lpbench_console::text::printable;

/// What to say, and the exit code.
static ENDING: OnceLock<(String, u8)> = OnceLock::new();

/// From now on, a lack of memory is an error that blames `subject`.
pub fn blame(subject: &str, exit_code: u8) {
    let message = format!("error: {}: there is not enough memory for it\n", printable(subject));
    let _ = ENDING.set((message, exit_code));
}

/// glibc reserves 64 MiB of addresses for each thread, which soon uses up a `ulimit -v`. Under such
/// a limit, this has the threads share.
pub fn spare_addresses() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live rlimit, and mallopt touches no memory of ours.
        unsafe {
            libc::getrlimit(libc::RLIMIT_AS, &mut limit);
            if limit.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }
}

/// The system's allocator, which a binary takes as its `#[global_allocator]` for [`blame`] to work.
pub struct ExitsWhenFull;

// SAFETY: each call goes to the system's allocator as it came, and its block comes back unchanged.
unsafe impl GlobalAlloc for ExitsWhenFull {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null()
        && let Some((message, exit_code)) = ENDING.get()
    {
        // Standard error has no buffer, so this allocates nothing.
        let _ = std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes());
        std::process::exit(i32::from(*exit_code));
    }
    block
}
