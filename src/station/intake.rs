//! Pictures that someone waits for, uploaded or captured: from their arrival to their place in the record.

use std::time::Instant;

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::grading::{OpenFile, error_result};
use super::notices::Notifier;
use super::setup::InForce;
use super::state::Station;
use super::store::{Arrival, Entry, NewResult, Original, Source};
use crate::capture::usual_ending;
use crate::error::Error;
use crate::verify::Settings;

/// A picture on its way. While it lives, the screen does not show the last label's PASS.
pub(super) struct Arriving {
    notifier: Notifier,
    pub time: Instant,
}

impl Arriving {
    pub fn announce(notifier: &Notifier) -> Self {
        let time = Instant::now();
        notifier.change_stage(|stage| stage.uploads.push(time));
        Self { notifier: notifier.clone(), time }
    }

    /// It will get no result.
    pub fn refuse(&self, message: String) {
        self.notifier.change_stage(|stage| stage.refused(self.time, message));
    }
}

impl Drop for Arriving {
    fn drop(&mut self) {
        self.notifier.change_stage(|stage| {
            if let Some(own) = stage.uploads.iter().position(|&time| time == self.time) {
                stage.uploads.remove(own);
            }
        });
    }
}

/// A file, and how it came.
pub(super) struct Delivery {
    pub name: String,
    pub source: Source,
    pub bytes: Vec<u8>,
    pub time: Instant,
}

/// Why the station's source gave no picture.
pub(super) enum NotCaptured {
    NoSource,
    Busy,
    Failed(Error),
}

impl From<NotCaptured> for Error {
    fn from(reason: NotCaptured) -> Self {
        let (cause, advice) = match reason {
            NotCaptured::NoSource => ("this station has no source of pictures", "start it with --scanner or --capture"),
            NotCaptured::Busy => ("the last picture was still being taken", "wait for each verdict before the next"),
            NotCaptured::Failed(error) => return error,
        };
        Self::new("the capture", cause, advice)
    }
}

/// For a picture that has no file. Two labels can look the same to the last bit, and are then told apart by this.
pub(super) fn name_by_time(source: Source, bytes: &[u8]) -> String {
    let time = TimeZone::system().to_datetime(Timestamp::now()).strftime("%Y%m%d-%H%M%S-%3f").to_string();
    format!("{}-{time}{}", source.code(), usual_ending(bytes).map(|ending| format!(".{ending}")).unwrap_or_default())
}

impl Station {
    /// `time` is when the picture was asked for.
    pub fn capture(&self, settings: &Settings, time: Instant) -> Result<Delivery, NotCaptured> {
        let source = self.source.as_ref().ok_or(NotCaptured::NoSource)?;
        let turn = source.claim().ok_or(NotCaptured::Busy)?;
        let bytes = turn.take(settings, &self.notifier).map_err(NotCaptured::Failed)?;
        Ok(Delivery { name: name_by_time(source.kind(), &bytes), source: source.kind(), bytes, time })
    }

    /// The results of all its pages, once they are recorded.
    pub fn grade_and_record(&self, delivery: Delivery) -> Result<Vec<Entry>, Error> {
        let Delivery { name, source, bytes, time } = delivery;
        let (in_force, original) = (self.in_force(), Original::new(bytes));
        let in_force = InForce { settings: source.settings(&in_force.settings), ..InForce::clone(&in_force) };
        // A controller that sends a picture again whenever it gets no answer must not kill the station for ever.
        let results = match self.crash_markers.begin(&format!("upload {} of {name}", original.sha256), &name) {
            Ok(_attempt) => OpenFile::new(&name, original.bytes.clone()).grade_all(&in_force),
            Err(error) => vec![error_result(&name, 1, &error, &in_force)],
        };
        self.record_one(time, source, &in_force, Some(original), results)
    }

    /// For a label that went by without a picture.
    pub fn record_miss(&self, error: &Error, source: Source, time: Instant) -> Result<Vec<Entry>, Error> {
        let in_force = self.in_force();
        let result = error_result(&name_by_time(source, &[]), 1, error, &in_force);
        self.record_one(time, source, &in_force, None, vec![result])
    }

    fn record_one(
        &self,
        time: Instant,
        source: Source,
        in_force: &InForce,
        original: Option<Original>,
        results: Vec<NewResult>,
    ) -> Result<Vec<Entry>, Error> {
        let (setup, is_card) = (in_force.setup.id, self.is_guide_open_at(time));
        let ids =
            self.record(&[Arrival { time, source, setup, original, results, seen: None, progress: None, is_card }])?;
        ids.into_iter().filter_map(|id| self.store.entry(id).transpose()).collect()
    }
}
