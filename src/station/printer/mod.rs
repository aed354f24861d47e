//! Pauses the printer when labels do not pass. It follows the record on its own thread, so it never delays grading.

mod streak;
mod zpl;

use std::sync::Mutex;
use std::thread::sleep;
use std::time::{Duration, Instant};

use tokio::runtime::Handle;
use tokio::time::timeout;

use super::change::{Actor, Author, ChangeKind};
use super::locked;
use super::notices::{PrinterNotice, PrinterState, Trouble};
use super::state::Station;
use super::store::Store;
use crate::error::Error;
use streak::Streak;

/// How often the printer is asked how it stands.
const POLL_INTERVAL: Duration = Duration::from_secs(2);
/// The printer finishes the label in hand before it pauses. This is its time for that.
const MAX_TIME_TO_OBEY: Duration = Duration::from_secs(2);
const RETRY_INTERVAL: Duration = Duration::from_millis(200);

pub(super) struct Printer {
    address: String,
    /// It is held while the printer is talked to.
    keeper: Mutex<Keeper>,
}

struct Keeper {
    hold: Hold,
    streak: Streak,
}

/// What the station wants of the printer.
#[derive(Clone, Debug, PartialEq)]
enum Hold {
    Free,
    /// It must pause for this reason, and has not confirmed it. The alarm is raised at the first failure.
    Stopping {
        reason: String,
        is_alarm_raised: bool,
    },
    Paused {
        reason: String,
    },
}

impl Printer {
    /// Goes on from the record, so that a restart loses neither a pause nor the need for one.
    pub fn new(address: String, store: &Store) -> Result<Self, Error> {
        let last = store.last_printer_change()?;
        let counted = store.last_break_in_rejects()?.max(last.as_ref().map_or(0, |last| last.result));
        let hold = match last.map(|last| (last.kind, last.reason.unwrap_or_default())) {
            Some((ChangeKind::PrinterPaused, reason)) => Hold::Paused { reason },
            Some((ChangeKind::PrinterNotPaused, reason)) => Hold::Stopping { reason, is_alarm_raised: true },
            _ => Hold::Free,
        };
        Ok(Self { address, keeper: Mutex::new(Keeper { hold, streak: Streak::after(counted) }) })
    }

    /// Runs until the station closes.
    pub fn watch(&self, station: &Station) {
        let (mut changes, mut next_poll) = (station.notifier.listen(), Instant::now());
        while !station.notifier.is_closing() {
            let mut keeper = locked(&self.keeper);
            let reason = keeper.streak.catch_up(&station.store);
            let reason = reason.unwrap_or_else(|error| Some(format!("The record cannot be read: {error}")));
            if reason.is_some() || Instant::now() >= next_poll {
                self.attend(&mut keeper, reason, station);
                next_poll = Instant::now() + POLL_INTERVAL;
            }
            drop(keeper);
            let rest = next_poll.saturating_duration_since(Instant::now());
            let _ = Handle::current().block_on(async { timeout(rest, changes.changed()).await });
        }
    }

    /// For a person's button. Nothing else lets the printer go on.
    pub fn resume(&self, station: &Station, by: &Author) -> Result<(), Error> {
        let mut keeper = locked(&self.keeper);
        // Whoever resumes has seen the labels so far.
        keeper.streak.catch_up(&station.store)?.into_iter().for_each(|reason| keeper.hold.need_pause(reason));
        let status = self.order(zpl::RESUME, false);
        let is_running = says_paused(&status) == Some(false);
        if is_running {
            keeper.release(station, by);
        }
        self.show(&keeper.hold, &status, station);
        let error = || Error::new(self.subject(), format!("it did not resume ({})", excuse(&status)), "look at it");
        if is_running { Ok(()) } else { Err(error()) }
    }

    /// `reason` is there if a new label calls for a pause.
    fn attend(&self, keeper: &mut Keeper, reason: Option<String>, station: &Station) {
        if matches!(keeper.hold, Hold::Paused { .. }) || (keeper.hold == Hold::Free && reason.is_none()) {
            let status = zpl::status_after(&self.address, "");
            if keeper.hold != Hold::Free && says_paused(&status) == Some(false) {
                keeper.release(station, &Actor::Printer.into());
            }
            if reason.is_none() || says_paused(&status) == Some(true) {
                return self.show(&keeper.hold, &status, station);
            }
        }
        reason.into_iter().for_each(|reason| keeper.hold.need_pause(reason));
        let status = self.order(zpl::PAUSE, true);
        keeper.note_outcome(says_paused(&status) == Some(true), station);
        self.show(&keeper.hold, &status, station);
    }

    /// Sends `command`, and gives the printer its time to show `wants_pause` in its status.
    fn order(&self, mut command: &str, wants_pause: bool) -> Heard {
        let end = Instant::now() + MAX_TIME_TO_OBEY;
        loop {
            let status = zpl::status_after(&self.address, command);
            if says_paused(&status) == Some(wants_pause) || Instant::now() >= end {
                return status;
            }
            // A printer that answers has had the command.
            command = if status.is_ok() { "" } else { command };
            sleep(RETRY_INTERVAL);
        }
    }

    fn show(&self, hold: &Hold, status: &Heard, station: &Station) {
        let state = match (says_paused(status), status) {
            (Some(true), _) => PrinterState::Paused,
            (Some(false), _) => PrinterState::Running,
            (None, Ok(_)) => PrinterState::Unknown,
            (None, Err(_)) => PrinterState::Silent,
        };
        let (reason, alarm) = match hold {
            Hold::Free => (None, None),
            Hold::Paused { reason } => (Some(reason.clone()), None),
            Hold::Stopping { reason, .. } => {
                let cause = format!("it has not confirmed the pause ({})", excuse(status));
                (Some(reason.clone()), Some(Error::new(self.subject(), cause, "stop it by hand").to_string()))
            }
        };
        let faults = status.as_ref().map(|status| status.faults.clone()).unwrap_or_default();
        station.notifier.report(Trouble::Printer, alarm);
        station.notifier.set_printer(PrinterNotice { address: self.address.clone(), state, faults, reason });
    }

    fn subject(&self) -> String {
        format!("the printer at {}", self.address)
    }
}

type Heard = std::io::Result<zpl::Status>;

fn says_paused(status: &Heard) -> Option<bool> {
    status.as_ref().ok()?.is_paused
}

fn excuse(status: &Heard) -> String {
    match status {
        Err(error) => error.to_string(),
        Ok(status) if status.faults.is_empty() => "its status did not change".to_owned(),
        Ok(status) => status.faults.join(", "),
    }
}

impl Hold {
    fn need_pause(&mut self, reason: String) {
        if !matches!(self, Self::Stopping { .. }) {
            *self = Self::Stopping { reason, is_alarm_raised: false };
        }
    }
}

impl Keeper {
    fn note_outcome(&mut self, is_paused: bool, station: &Station) {
        let Hold::Stopping { reason, is_alarm_raised } = self.hold.clone() else { return };
        let by = Author { actor: Actor::Station, reason: Some(reason.clone()) };
        if is_paused {
            self.list(ChangeKind::PrinterPaused, &by, station);
            self.hold = Hold::Paused { reason };
        } else if !is_alarm_raised {
            self.list(ChangeKind::PrinterNotPaused, &by, station);
            self.hold = Hold::Stopping { reason, is_alarm_raised: true };
        }
    }

    fn release(&mut self, station: &Station, by: &Author) {
        self.list(ChangeKind::PrinterResumed, by, station);
        self.hold = Hold::Free;
        self.streak.start_again();
    }

    /// A full disk raises its own alarm, and must not keep the printer from being stopped.
    fn list(&self, kind: ChangeKind, by: &Author, station: &Station) {
        let _ = station.announced(station.store.add_printer_change(kind, by, self.streak.counted));
    }
}
