//! What the watched folder and the routes share. Every write to the record passes through here.

use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::change::{Actor, Author, ChangeKind};
use super::crashes::CrashMarkers;
use super::job::Job;
use super::locked;
use super::notices::{Notifier, Trouble};
use super::run::Run;
use super::setup::{InForce, Setup};
use super::source::PictureSource;
use super::stage::Stage;
use super::store::{Arrival, CalibrationEvidence, CardPicture, NewResult, Store};
use super::supervisor::Supervisor;
use crate::capture::Calibration;
use crate::error::Error;
use crate::log::Scrap;
use crate::verify::Settings;

/// The calibration guide renews its claim on the camera within this time. If its page dies, labels count again.
const MAX_GUIDE_SILENCE: Duration = Duration::from_secs(15);

/// Why a change of job or calibration did not take effect.
#[derive(Debug)]
pub(super) enum NotChanged {
    Unusable(Error),
    NotRecorded(Error),
}

pub(super) struct Station {
    pub store: Store,
    pub notifier: Notifier,
    pub supervisor: Supervisor,
    pub crash_markers: CrashMarkers,
    pub run: Mutex<Run>,
    pub source: Option<PictureSource>,
    in_force: Mutex<Arc<InForce>>,
    /// When the calibration guide is or last was open.
    guide_time: Mutex<Range<Instant>>,
}

impl Station {
    /// `tell` hears how far the update of an old record has got.
    pub fn open(
        data: &Path,
        given: &Settings,
        source: Option<PictureSource>,
        notifier: Notifier,
        tell: fn(&str),
    ) -> Result<Self, Error> {
        let store = Store::open(data, tell)?;
        let last = store.setups(i64::MAX, 1)?.pop();
        let next = Setup::at_start(last.as_ref(), given);
        let settings = next.settings()?;
        let setup = match last {
            Some(last) if last.options == next.options => last,
            _ => store.add_setup(next, &Actor::CommandLine.into(), None)?,
        };
        let now = Instant::now();
        Ok(Self {
            notifier,
            supervisor: Supervisor::new(store.password_hash()?),
            crash_markers: CrashMarkers::new(data),
            run: Mutex::default(),
            source,
            in_force: Mutex::new(Arc::new(InForce { setup, settings, failed_check: store.failed_check()? })),
            guide_time: Mutex::new(now..now),
            store,
        })
    }

    pub fn in_force(&self) -> Arc<InForce> {
        locked(&self.in_force).clone()
    }

    /// Returns the ids of the new results.
    pub fn record(&self, arrivals: &[Arrival]) -> Result<Vec<i64>, Error> {
        let ids = self.store.add(arrivals);
        if let Some(&(mut first)) = ids.as_ref().ok().and_then(|ids| ids.first()) {
            for arrival in arrivals {
                let own = first..first + arrival.results.len() as i64;
                first = own.end;
                if !own.is_empty() && !arrival.is_card {
                    let is_error = arrival.results.iter().all(NewResult::is_error);
                    self.notifier.change_stage(|stage| stage.graded(arrival.time, own, is_error));
                }
            }
        }
        self.announced(ids)
    }

    /// False if there is no such label.
    pub fn scrap(&self, result: i64, scrap: &Scrap) -> Result<bool, Error> {
        let is_there = self.announced(self.store.scrap(result, scrap))?;
        *locked(&self.run) = Run::default();
        self.notifier.wake_listeners();
        Ok(is_there)
    }

    pub fn start_job(&self, job: Job, by: &Author) -> Result<Setup, NotChanged> {
        let setup = self.change(|setup| Setup { change: ChangeKind::Job, job, ..setup }, by, None)?;
        self.notifier.report(Trouble::Missed, None);
        Ok(setup)
    }

    /// A job that could not be started is not saved either.
    pub fn save_job(&self, name: &str, job: &Job, by: &Author) -> Result<(), NotChanged> {
        Setup { job: job.clone(), ..self.in_force().setup.clone() }.settings().map_err(NotChanged::Unusable)?;
        self.announced(self.store.save_job(name, job, by)).map_err(NotChanged::NotRecorded)
    }

    pub fn set_calibration(
        &self,
        calibration: Option<Calibration>,
        by: &Author,
        evidence: Option<&CalibrationEvidence>,
    ) -> Result<Setup, NotChanged> {
        self.change(|setup| Setup { change: ChangeKind::Calibration, calibration, ..setup }, by, evidence)
    }

    /// `setup` is the one that the card was measured with.
    pub fn add_check(&self, setup: i64, card: &CardPicture, outcome: &Value, by: &Author) -> Result<(), Error> {
        let mut in_force = locked(&self.in_force);
        self.announced(self.store.add_check(setup, card, outcome, by))?;
        *in_force = Arc::new(InForce { failed_check: self.store.failed_check()?, ..InForce::clone(&in_force) });
        drop(in_force);
        // The card's picture may have been counted as a label until now.
        *locked(&self.run) = Run::default();
        self.notifier.wake_listeners();
        Ok(())
    }

    /// A change takes effect only once it is recorded.
    fn change(
        &self,
        edit: impl FnOnce(Setup) -> Setup,
        by: &Author,
        evidence: Option<&CalibrationEvidence>,
    ) -> Result<Setup, NotChanged> {
        let mut in_force = locked(&self.in_force);
        let next = edit(in_force.setup.clone());
        let settings = next.settings().map_err(NotChanged::Unusable)?;
        let setup = self.announced(self.store.add_setup(next, by, evidence)).map_err(NotChanged::NotRecorded)?;
        self.notifier.change_stage(Stage::start_run);
        let failed_check = self.store.failed_check().unwrap_or(in_force.failed_check);
        *in_force = Arc::new(InForce { setup: setup.clone(), settings, failed_check });
        Ok(setup)
    }

    /// From now on, and for a short while, pictures show a calibration card or a white sheet.
    pub fn keep_guide_open(&self) {
        let (mut time, now) = (locked(&self.guide_time), Instant::now());
        let start = if time.contains(&now) { time.start } else { now };
        *time = start..now + MAX_GUIDE_SILENCE;
        self.notifier.wake_listeners();
    }

    pub fn close_guide(&self) {
        let mut time = locked(&self.guide_time);
        time.end = time.end.min(Instant::now());
        self.notifier.wake_listeners();
    }

    /// Labels that were already waiting when the guide opened stay labels, so it is the time of arrival that counts.
    pub fn is_guide_open_at(&self, time: Instant) -> bool {
        locked(&self.guide_time).contains(&time)
    }

    /// Tells the page and the terminal how a write went.
    pub fn announced<T>(&self, written: Result<T, Error>) -> Result<T, Error> {
        self.notifier.report(Trouble::Record, written.as_ref().err().map(Error::to_string));
        self.notifier.wake_listeners();
        written
    }
}
