//! Runs one command in a process group of its own, under caps, and leaves nothing of it behind.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{ChildStdin, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};

use super::guard::Guard;
use super::memory;
use super::output::Output;
use super::program::Program;
use super::tree::ProcessTree;
use crate::interrupt;

/// How often the caps are checked: seldom enough not to disturb a solve.
const TICK: Duration = Duration::from_millis(20);
/// How much of the end of a process's output is kept.
const OUTPUT_BYTES: usize = 2000;
/// The same for a plain program, whose output may tell its time or its status.
const LOG_BYTES: usize = 16 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Caps<'a> {
    pub time: Duration,
    /// The resident bytes of the process and all that it has started.
    pub memory: Option<u64>,
    /// A file that it writes, with the most bytes that this may have.
    pub file: Option<(&'a Path, u64)>,
}

/// Where a plain program runs.
#[derive(Clone, Copy, Debug)]
pub struct Surroundings<'a> {
    pub folder: &'a Path,
    /// A file that takes its standard output, which is then no part of [`Ending::output`].
    pub standard_output: Option<&'a Path>,
}

/// What goes on while a process runs.
#[derive(Default)]
pub struct Attention<'a> {
    /// Called whenever the caps are checked.
    pub on_tick: Option<&'a mut dyn FnMut()>,
    /// Whether an interrupt is passed on to it as SIGINT, and not as a kill.
    pub passes_interrupt_on: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Exited(ExitStatus),
    OutOfTime,
    OutOfMemory,
    /// Its file grew beyond this many bytes.
    FileTooLong(u64),
    /// The harness is stopping.
    Interrupted,
}

/// How a process ended.
#[derive(Debug)]
pub struct Ending {
    pub cause: Cause,
    /// From just before its start to its exit, or to the breach of a cap.
    pub elapsed: Duration,
    /// The most resident bytes seen from outside; none if it ended before the first look.
    pub peak_memory: Option<u64>,
    /// The end of its standard output and standard error.
    pub output: String,
}

impl Ending {
    pub fn is_success(&self) -> bool {
        matches!(self.cause, Cause::Exited(status) if status.success())
    }

    /// Whether a signal ended it, or ended a command for which it was the shell.
    pub fn is_by_signal(&self) -> bool {
        matches!(self.cause, Cause::Exited(status) if status.code().is_none_or(|code| code > 128))
    }

    /// What happened, to follow a subject such as "the solver".
    pub fn describe(&self) -> String {
        let event = match self.cause {
            Cause::OutOfTime => "did not stop in time, and was killed".to_owned(),
            Cause::OutOfMemory => "went over the memory limit, and was killed".to_owned(),
            Cause::FileTooLong(most) => {
                format!("wrote an answer over {most} bytes long, and was killed")
            }
            Cause::Interrupted => "was interrupted".to_owned(),
            Cause::Exited(status) => match status.code() {
                Some(code) => format!("exited with code {code}"),
                None => format!("was ended by signal {}", status.signal().unwrap_or_default()),
            },
        };
        let start = self.output.len().saturating_sub(OUTPUT_BYTES);
        let end = String::from_utf8_lossy(&self.output.as_bytes()[start..]);
        let lines: Vec<_> = end.lines().map(str::trim).filter(|l| !l.is_empty()).collect();
        match lines[lines.len().saturating_sub(3)..].join(" | ") {
            last_words if last_words.is_empty() => event,
            last_words => format!("{event}: {last_words}"),
        }
    }
}

/// A long input would block the supervisor if the child never read it, so a thread writes that.
/// The thread ends with the child.
fn feed(mut stdin: ChildStdin, input: &[u8]) {
    if input.len() <= libc::PIPE_BUF {
        let _ = stdin.write_all(input);
    } else {
        let input = input.to_vec();
        std::thread::spawn(move || stdin.write_all(&input));
    }
}

/// Runs `program` with `input` on its standard input.
pub fn run(program: &Program, input: &[u8], caps: Caps<'_>, guard: &Guard) -> Result<Ending> {
    run_attended(program, input, caps, Attention::default(), guard)
}

/// As [`run`], with someone looking on.
pub fn run_attended(
    program: &Program,
    input: &[u8],
    caps: Caps<'_>,
    attention: Attention<'_>,
    guard: &Guard,
) -> Result<Ending> {
    let (pipe, writer) = io::pipe()?;
    let mut command = program.command();
    command.stdout(writer.try_clone()?).stderr(writer);
    run_command(command, input, Output::new(pipe, OUTPUT_BYTES), caps, attention, guard)
}

/// Runs `program` in its own surroundings, with nothing on its standard input.
pub fn run_in(
    program: &Program,
    surroundings: Surroundings<'_>,
    caps: Caps<'_>,
    guard: &Guard,
) -> Result<Ending> {
    let (pipe, writer) = io::pipe()?;
    let mut command = program.command();
    match surroundings.standard_output {
        Some(path) => command.stdout(File::create(path)?),
        None => command.stdout(writer.try_clone()?),
    };
    command.stderr(writer).current_dir(surroundings.folder);
    run_command(command, b"", Output::new(pipe, LOG_BYTES), caps, Attention::default(), guard)
}

fn run_command(
    mut command: Command,
    input: &[u8],
    mut output: Output,
    caps: Caps<'_>,
    attention: Attention<'_>,
    guard: &Guard,
) -> Result<Ending> {
    command.process_group(0).stdin(Stdio::piped());
    let tree = ProcessTree::mark(&mut command, guard.scratch());
    let started = Instant::now();
    let mut child = (command.spawn())
        .with_context(|| format!("cannot start {}", command.get_program().display()))?;
    // The command holds writing ends, which would keep the pipe open.
    drop(command);

    let group = child.id();
    guard.watch(group);
    // The supervisor sees an exit up to a tick late, so a thread that only waits reads the clock.
    let timer = std::thread::Builder::new().spawn(move || {
        has_exited(group, Wait::UntilExit);
        started.elapsed()
    });
    memory::volunteer(group);
    // A process that waits for its input never works unguarded. It need not read that input.
    feed(child.stdin.take().expect("it is piped"), input);

    let (breach, peak_memory) = supervise(group, &tree, started, caps, attention, &mut output);
    let seen = started.elapsed();
    // Until its leader is reaped, the group's number cannot pass to another process.
    tree.kill(&[group]);
    let _ = child.kill();
    guard.forget(group);
    let elapsed =
        timer.ok().and_then(|timer| timer.join().ok()).map_or(seen, |exit| exit.min(seen));
    let status = child.wait()?;
    let cause = breach.unwrap_or(Cause::Exited(status));
    Ok(Ending { cause, elapsed, peak_memory, output: output.finish() })
}

/// Returns when the leader has exited or a cap is broken, with that cap and the peak memory.
fn supervise(
    group: u32,
    tree: &ProcessTree,
    started: Instant,
    caps: Caps<'_>,
    mut attention: Attention<'_>,
    output: &mut Output,
) -> (Option<Cause>, Option<u64>) {
    let (mut peak, mut is_asked_to_stop) = (None, false);
    let mut next_check = TICK;
    let mut pause = Duration::from_micros(50);
    while !has_exited(group, Wait::Never) {
        if output.pipe.is_some() {
            output.read(TICK);
        } else {
            // The pipe closes a moment before an exit shows.
            std::thread::sleep(pause);
            pause = TICK.min(pause * 2);
        }
        let elapsed = started.elapsed();
        if elapsed < next_check {
            continue;
        }
        next_check = elapsed + TICK;
        if interrupt::is_stopping() && !std::mem::replace(&mut is_asked_to_stop, true) {
            if !attention.passes_interrupt_on {
                return (Some(Cause::Interrupted), peak);
            }
            // SAFETY: kill touches no memory, and the number is ours until the child is reaped.
            unsafe { libc::kill(group as libc::pid_t, libc::SIGINT) };
        }
        if let Some(on_tick) = &mut attention.on_tick {
            on_tick();
        }
        let held = || tree.members(&[group]).into_iter().filter_map(memory::resident).sum::<u64>();
        peak = peak.max(memory::peak(group)).max(caps.memory.map(|_| held()));
        if let Some((path, most)) = caps.file
            && path.metadata().is_ok_and(|facts| facts.len() > most)
        {
            return (Some(Cause::FileTooLong(most)), peak);
        }
        if caps.memory.is_some_and(|cap| peak > Some(cap)) {
            return (Some(Cause::OutOfMemory), peak);
        }
        if elapsed > caps.time {
            return (Some(Cause::OutOfTime), peak);
        }
    }
    (None, peak)
}

enum Wait {
    Never,
    UntilExit,
}

/// Whether a child has ended. It is left unreaped.
fn has_exited(process: u32, wait: Wait) -> bool {
    let haste = match wait {
        Wait::Never => libc::WNOHANG,
        Wait::UntilExit => 0,
    };
    let flags = libc::WEXITED | libc::WNOWAIT | haste;
    // SAFETY: siginfo_t is plain data, for which zeros are valid, and waitid only fills it in.
    unsafe {
        let mut info: libc::siginfo_t = std::mem::zeroed();
        while libc::waitid(libc::P_PID, process as libc::id_t, &mut info, flags) != 0 {
            if io::Error::last_os_error().kind() != io::ErrorKind::Interrupted {
                return true;
            }
        }
        info.si_signo != 0
    }
}
