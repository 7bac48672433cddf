//! Ctrl-C and its kin as a request to stop, so that a run can first report what it has.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, Ordering};
use std::time::{Duration, Instant};

static SIGNAL: AtomicI32 = AtomicI32::new(0);
static IS_STOPPING: AtomicBool = AtomicBool::new(false);

/// From now on SIGINT, SIGTERM and SIGHUP ask for a stop, and no longer end the process.
pub fn catch() {
    extern "C" fn note(signal: libc::c_int) {
        SIGNAL.store(signal, Ordering::SeqCst);
        stop();
    }
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        // SAFETY: the handler only stores to atomics.
        unsafe {
            let earlier = libc::signal(signal, note as *const () as libc::sighandler_t);
            // Under nohup, a run outlasts its terminal.
            if signal == libc::SIGHUP && earlier == libc::SIG_IGN {
                libc::signal(signal, earlier);
            }
        }
    }
}

/// From now on the first SIGINT asks for a stop, and a later one ends the process.
pub fn catch_one_interrupt() {
    /// `timeout` and other wrappers send one interrupt twice, within this many milliseconds.
    const ECHO: u128 = 200;
    static START: OnceLock<Instant> = OnceLock::new();
    static FIRST: AtomicU64 = AtomicU64::new(0);
    extern "C" fn note(signal: libc::c_int) {
        let now = START.get().map_or(0, |start| start.elapsed().as_millis());
        if SIGNAL.swap(signal, Ordering::SeqCst) == 0 {
            FIRST.store(now as u64, Ordering::SeqCst);
            stop();
        } else if now > u128::from(FIRST.load(Ordering::SeqCst)) + ECHO {
            // SAFETY: a handler may make both calls. The signal is delivered once it returns.
            unsafe {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
        }
    }
    START.get_or_init(Instant::now);
    // SAFETY: the handler only reads the clock, uses atomics and raises its signal.
    unsafe { libc::signal(libc::SIGINT, note as *const () as libc::sighandler_t) };
}

/// Says that the stop has been dealt with, so that the process may end as if there had been none.
pub fn settle() {
    SIGNAL.store(0, Ordering::SeqCst);
}

/// Makes a write past the file-size limit fail as one to a full disk does, and not end the process.
pub fn survive_file_size_limit() {
    // Unlike ignoring the signal, a handler is not passed on to children.
    extern "C" fn carry_on(_: libc::c_int) {}
    // SAFETY: the handler does nothing.
    unsafe { libc::signal(libc::SIGXFSZ, carry_on as *const () as libc::sighandler_t) };
}

/// Has the solves that are under way killed, and no more started.
pub fn stop() {
    IS_STOPPING.store(true, Ordering::SeqCst);
}

pub fn is_stopping() -> bool {
    IS_STOPPING.load(Ordering::SeqCst)
}

/// Does `work` unless a stop was asked for. An error after a stop comes of the stop, and is dropped.
pub fn unless_stopping<T, E>(work: impl FnOnce() -> Result<T, E>) -> Result<Option<T>, E> {
    match (!is_stopping()).then(work).transpose() {
        Err(_) if is_stopping() => Ok(None),
        outcome => outcome,
    }
}

/// Waits a moment for a stop. A shutdown or a batch system signals all processes in turn, and a
/// solver that it reaches before the harness has not crashed.
pub fn await_stop() {
    let started = Instant::now();
    while !is_stopping() && started.elapsed() < Duration::from_millis(250) {
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// Ends the process by the signal that was caught, if any. That also stops a shell's loop around it.
pub fn pass_on() {
    let signal = SIGNAL.load(Ordering::SeqCst);
    if signal != 0 {
        // SAFETY: these calls install no handler and touch no memory.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
        // A container's first process is deaf to its own signals.
        std::process::exit(128 + signal);
    }
}
