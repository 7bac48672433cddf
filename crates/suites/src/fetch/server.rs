//! A source on the network: when to ask it again, and when to give it up.

use std::path::Path;
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

use anyhow::anyhow;
use lpbench_console::{terminal, text};

use super::client::{Client, Failure, Kind};
use super::draft::{self, Draft};
use crate::manifest::Entry;

/// How long a server may take to be found, to connect and to answer. It is short until the server
/// has answered once, so that a machine without a network learns as much within seconds.
const FIRST_PATIENCE: Duration = Duration::from_secs(5);
const PATIENCE: Duration = Duration::from_secs(30);
/// For the same reason, a server that has never answered gets a third attempt only within this.
const SILENCE: Duration = Duration::from_secs(4);
/// The pause after a failure, which doubles after each further one.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
/// The failures after which a file is given up. One that brings more of the file is not counted.
const MOST_FAILURES: u32 = 6;
/// The same for a wrong checksum, which seldom changes.
const MOST_DAMAGED: u32 = 3;
/// A user is better served by an error than by a longer `Retry-After`.
const LONGEST_WAIT: Duration = Duration::from_secs(120);
/// A server is given up once so many files in a row have used up their attempts.
const MOST_LOST_FILES: u32 = 4;

/// What all downloads from one source know of it.
#[derive(Default)]
pub struct Server(Mutex<State>);

#[derive(Default)]
struct State {
    has_answered: bool,
    /// From `Retry-After`, which holds for every file.
    not_before: Option<Instant>,
    lost_in_a_row: u32,
    /// Why it is asked no more.
    given_up: Option<String>,
}

impl Server {
    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().expect("no holder panics")
    }

    pub fn has_answered(&self) -> bool {
        self.state().has_answered
    }

    /// Puts the file at `url` into the cache. `tell` takes the notes for the user.
    pub fn download(
        &self,
        client: &Client,
        (url, entry, cached): (&str, &Entry, &Path),
        tell: impl Fn(String),
    ) -> Result<(), Failure> {
        let mut draft = Draft::new(cached).map_err(|error| Kind::Final.of(error))?;
        let started = Instant::now();
        let (mut failures, mut damaged, mut longest) = (0, 0, 0);
        loop {
            let Err(failure) = self.attempt(client, url, entry, &mut draft) else {
                self.state().lost_in_a_row = 0;
                return draft.keep(cached).map_err(|error| Kind::Final.of(error));
            };
            failures = if draft.length() > longest { 1 } else { failures + 1 };
            longest = longest.max(draft.length());
            damaged += u32::from(failure.kind == Kind::Damaged);
            let backoff = FIRST_PAUSE * 2_u32.pow(failures - 1);
            let pause = match failure.kind {
                Kind::Absent | Kind::Final => return Err(failure),
                Kind::Damaged if damaged >= MOST_DAMAGED => return Err(failure),
                Kind::Silence
                    if !self.has_answered()
                        && failures > 1
                        && started.elapsed() + backoff > SILENCE =>
                {
                    return Err(self.give_up(failure));
                }
                Kind::Busy(Some(wait)) if wait > LONGEST_WAIT => {
                    let wait = text::duration(wait.as_secs_f64());
                    let error = anyhow!("{}, and it asks for a wait of {wait}", failure.error);
                    return Err(self.give_up(failure.kind.of(error)));
                }
                Kind::Busy(Some(wait)) => self.hold_back(wait).max(backoff),
                _ => backoff,
            };
            if failures >= MOST_FAILURES {
                return Err(self.lose(failure));
            }
            if self.has_answered() {
                let (cause, pause) = (terminal::causes(&failure.error), pause.as_secs_f64());
                tell(format!("{url}: {cause}; trying again in {}", text::duration(pause)));
            }
            // The spread keeps the nodes of a cluster from coming back all at once.
            std::thread::sleep(pause + backoff.mul_f64(fastrand::f64() / 4.0));
        }
    }

    fn attempt(
        &self,
        client: &Client,
        url: &str,
        entry: &Entry,
        draft: &mut Draft,
    ) -> Result<(), Failure> {
        self.await_turn()?;
        let patience = if self.has_answered() { PATIENCE } else { FIRST_PATIENCE };
        let outcome = client.get(url, draft, patience);
        let is_silent = outcome.as_ref().is_err_and(|failure| failure.kind == Kind::Silence);
        self.state().has_answered |= !is_silent;
        let check = |()| draft::check(draft.file.path(), entry).map_err(|e| Kind::Damaged.of(e));
        let outcome = outcome.and_then(check);
        if outcome.as_ref().is_err_and(|failure| failure.kind == Kind::Damaged) {
            draft.clear().map_err(|error| Kind::Final.of(error))?;
        }
        outcome
    }

    fn await_turn(&self) -> Result<(), Failure> {
        loop {
            let state = self.state();
            if let Some(cause) = &state.given_up {
                return Err(Kind::Final.of(anyhow!("the server was given up: {cause}")));
            }
            let wait =
                state.not_before.and_then(|time| time.checked_duration_since(Instant::now()));
            drop(state);
            let Some(wait) = wait else { return Ok(()) };
            std::thread::sleep(wait);
        }
    }

    fn hold_back(&self, wait: Duration) -> Duration {
        let mut state = self.state();
        state.not_before = state.not_before.max(Some(Instant::now() + wait));
        wait
    }

    fn lose(&self, failure: Failure) -> Failure {
        self.state().lost_in_a_row += 1;
        let is_hopeless = self.state().lost_in_a_row >= MOST_LOST_FILES;
        if is_hopeless { self.give_up(failure) } else { failure }
    }

    fn give_up(&self, failure: Failure) -> Failure {
        self.state().given_up.get_or_insert_with(|| terminal::causes(&failure.error));
        failure
    }
}
