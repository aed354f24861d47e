//! What a controller reads, and whose verdict that is.
//!
//! A trigger takes the board for itself: it clears the verdict, shows its own, and keeps every other label's away until
//! its controller has read that. At other times the board shows the newest file of the record.

use std::net::IpAddr;
use std::sync::{Arc, Mutex};
use std::time::Instant;

use tokio::task;
use tokio_modbus::ExceptionCode;

use super::summary::{Summary, VerdictCode};
use crate::error::{Error, contained};
use crate::station::intake::Arriving;
use crate::station::locked;
use crate::station::notices::{Notices, Trouble};
use crate::station::stage::NewerFile;
use crate::station::state::Station;
use crate::station::store::{Entry, Source};

/// The registers, in the order of their addresses. Controllers are programmed against them, so new ones go at the end.
#[derive(Clone, Copy)]
pub(super) enum Register {
    Heartbeat,
    Count,
    Verdict,
    Grade,
    Cause,
    Troubles,
    Ready,
    Busy,
    IsTriggered,
    CountHigh,
    Trigger,
}

impl Register {
    pub const COUNT: usize = Self::Trigger as usize + 1;
}

type Words = [u16; Register::COUNT];

pub(super) struct Board {
    station: Arc<Station>,
    start: Instant,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    shown: Summary,
    /// Whether `shown` answers a trigger.
    is_triggered: bool,
    /// The number of the last trigger.
    triggers: u64,
    /// Triggers that have no result yet.
    in_hand: usize,
    /// The controller that has yet to read its trigger's verdict.
    reader: Option<IpAddr>,
    /// No result up to this id is shown from now on. `None` while triggers have the board.
    passed_over: Option<i64>,
}

impl Board {
    /// It starts without a verdict: a controller that triggered before a restart must not get an older label's.
    pub fn new(station: Arc<Station>) -> Result<Self, Error> {
        let newest = station.store.newest()?;
        let state = State { shown: Summary::none(newest), passed_over: Some(newest), ..State::default() };
        Ok(Self { station, start: Instant::now(), state: Mutex::new(state) })
    }

    /// The old verdict is gone before the controller hears that its trigger was taken.
    pub fn trigger(self: &Arc<Self>, controller: IpAddr) -> Result<(), ExceptionCode> {
        let mut state = locked(&self.state);
        (state.shown, state.passed_over) = (Summary::none(state.shown.count), None);
        let source = self.station.source.as_ref().ok_or(ExceptionCode::IllegalDataAddress)?.kind();
        state.triggers += 1;
        state.in_hand += 1;
        (state.is_triggered, state.reader) = (true, Some(controller));

        let (board, number, arriving) = (self.clone(), state.triggers, Arriving::announce(&self.station.notifier));
        task::spawn_blocking(move || {
            let entries = contained("the trigger", || board.inspect(source, &arriving));
            let summary = entries.and_then(|entries| Summary::of_file(&entries));
            let summary = summary.inspect_err(|error| arriving.refuse(error.to_string())).ok();
            drop(arriving);
            board.answer(number, summary);
        });
        Ok(())
    }

    /// A label stood before the camera, so even a trigger that gets no picture leaves a result.
    fn inspect(&self, source: Source, arriving: &Arriving) -> Result<Vec<Entry>, Error> {
        let station = &self.station;
        match station.capture(&station.in_force().settings, arriving.time) {
            Ok(delivery) => station.grade_and_record(delivery),
            Err(reason) => station.record_miss(&reason.into(), source, arriving.time),
        }
    }

    /// `summary` is `None` if nothing could be recorded. The answer to an overtaken trigger is never shown.
    fn answer(&self, trigger: u64, summary: Option<Summary>) {
        let mut state = locked(&self.state);
        state.in_hand -= 1;
        if trigger == state.triggers {
            state.shown = summary.unwrap_or(Summary::error(state.shown.count));
        }
    }

    /// All registers as of one moment. `reader` is the controller that asks, if it asks for the verdict.
    pub fn words(&self, reader: Option<IpAddr>) -> Result<Words, ExceptionCode> {
        let (station, notices) = (&self.station, self.station.notifier.notices());
        let mut state = locked(&self.state);
        if state.shown.verdict != VerdictCode::None && reader == state.reader {
            state.reader = None;
        }
        self.follow_record(&mut state, &notices).map_err(|_| ExceptionCode::ServerDeviceFailure)?;

        // A file that was turned away has no result, and the pass before it must not stand for it.
        let is_refused = !state.is_triggered && matches!(notices.stage.newer_file(), Some(NewerFile::Refused { .. }));
        let shown = if is_refused { Summary::error(state.shown.count) } else { state.shown };

        let is_calibrating = station.is_guide_open_at(Instant::now());
        let can_capture = station.source.as_ref().is_some_and(|source| !source.is_busy());
        let is_busy = state.in_hand > 0 || notices.waiting > 0 || !notices.stage.uploads.is_empty();
        let mut words = Words::default();
        let mut set = |register: Register, word: u16| words[register as usize] = word;
        set(Register::Heartbeat, self.start.elapsed().as_secs() as u16);
        set(Register::Count, shown.count as u16);
        set(Register::CountHigh, (shown.count >> u16::BITS) as u16);
        set(Register::Verdict, shown.verdict as u16);
        set(Register::Grade, shown.grade_in_tenths);
        set(Register::Cause, shown.cause);
        set(Register::IsTriggered, state.is_triggered.into());
        set(Register::Troubles, self.troubles(&notices, is_calibrating));
        set(Register::Ready, (can_capture && state.in_hand == 0 && !is_calibrating).into());
        set(Register::Busy, is_busy.into());
        Ok(words)
    }

    /// When triggers let go of the board, all that is recorded by then is passed over, so their verdict stays.
    fn follow_record(&self, state: &mut State, notices: &Notices) -> Result<(), Error> {
        if state.in_hand > 0 || state.reader.is_some() {
            return Ok(());
        }
        let (store, setup) = (&self.station.store, self.station.in_force().setup.id);
        let newest = store.newest()?;
        let passed_over = *state.passed_over.get_or_insert(newest);
        if newest == passed_over {
            return Ok(());
        }
        let file = store.newest_file(setup, &notices.stage.late_errors)?.filter(|file| file.newest > passed_over);
        if let Some(file) = file.filter(|file| file.is_decided()) {
            let worst = store.entry(file.worst.id)?;
            state.shown = Summary { count: file.newest, ..Summary::of_file(worst.as_slice())? };
            (state.is_triggered, state.passed_over) = (false, Some(file.newest));
        }
        Ok(())
    }

    /// One bit for each, from the lowest.
    fn troubles(&self, notices: &Notices, is_calibrating: bool) -> u16 {
        let has = |trouble| notices.troubles.contains_key(&trouble);
        let bits = [
            has(Trouble::Record),
            has(Trouble::Folder),
            has(Trouble::Missed),
            has(Trouble::Printer),
            self.station.in_force().failed_check.is_some(),
            is_calibrating,
        ];
        bits.into_iter().rev().fold(0, |word, is_set| word << 1 | u16::from(is_set))
    }
}

/// The discrete inputs: ready, busy, pass, any other verdict, and any trouble.
pub(super) fn bits(words: &Words) -> [bool; 5] {
    let word = |register: Register| words[register as usize];
    let (verdict, pass) = (word(Register::Verdict), VerdictCode::Pass as u16);
    [word(Register::Ready) > 0, word(Register::Busy) > 0, verdict == pass, verdict > pass, word(Register::Troubles) > 0]
}
