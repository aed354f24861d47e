//! The watched folder. Each picture in it is graded once, when it is whole. Nothing in it is ever changed.
//!
//! The folder itself is the queue: a file is done only when the record says so, so a backlog holds no pictures in
//! memory and a kill loses nothing.

mod examine;
mod folder;
mod hints;
mod pending;
mod sweep;
#[cfg(test)]
mod tests;
mod turns;

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{fs, thread};

use rayon::prelude::*;

use super::cores;
use super::crashes::Standing;
use super::notices::{Skipped, Trouble};
use super::state::Station;
use super::store::{Arrival, Seen, Stamp};
use crate::capture::{is_skipped_for_its_type, may_be_picture};
use crate::wording::counted;
use examine::{Examined, examine, work_name};
pub(super) use folder::Folder;
use hints::{Hint, Hints};
use pending::Pending;
use turns::Turns;

/// Files that are graded together and recorded in one transaction: so many for each core, and so large in all.
const BATCH_FILES: usize = 4;
const BATCH_BYTES: i64 = 100_000_000;
/// So many of the skipped files are named.
const MAX_NAMED_FILES: usize = 20;
const MAX_WAIT: Duration = Duration::from_millis(250);
/// A file that falls due within this time holds back the newer ones, so that they are graded in order.
const MAX_HOLD: Duration = Duration::from_millis(50);
/// What is found within this time of the start was there before it.
const FIRST_SWEEP: Duration = Duration::from_secs(1);
/// How often a record that cannot be written is tried again.
const RETRY: Duration = Duration::from_secs(1);

/// Watches until the station closes.
pub(super) fn run(folder: &Folder, station: &Station) {
    let hints = Arc::new(Hints::default());
    // It is not waited for: on a dead share it may never return.
    let sweeper = thread::spawn({
        let (folder, hints, notifier) = (folder.clone(), hints.clone(), station.notifier.clone());
        move || sweep::run(&folder, &hints, &notifier)
    });
    let mut inbox = Inbox::new(folder, station);
    while !station.notifier.is_closing() && !sweeper.is_finished() {
        for (name, hint) in hints.take(inbox.time_to_wait(Instant::now())) {
            inbox.notice(&name, hint, Instant::now());
        }
        if !inbox.work(Instant::now()) {
            thread::sleep(RETRY);
        }
    }
}

struct Inbox<'a> {
    folder: &'a Folder,
    station: &'a Station,
    pending: HashMap<PathBuf, Pending>,
    /// Graded, and held until the record takes them.
    unsaved: Vec<Arrival>,
    /// Files that were due by then have waited for a failing record.
    stalled_until: Option<Instant>,
    /// Since the start.
    missed: usize,
    /// Files that are not graded because of their type.
    skipped: BTreeSet<PathBuf>,
    turns: Turns,
    start: Instant,
}

impl<'a> Inbox<'a> {
    fn new(folder: &'a Folder, station: &'a Station) -> Self {
        Self {
            folder,
            station,
            pending: HashMap::new(),
            unsaved: Vec::new(),
            stalled_until: None,
            missed: 0,
            skipped: BTreeSet::new(),
            turns: Turns::default(),
            start: Instant::now(),
        }
    }

    fn time_to_wait(&self, now: Instant) -> Duration {
        if self.turns.unfinished > 0 {
            return Duration::ZERO;
        }
        let waits = self.pending.values().map(|file| file.due().saturating_duration_since(now));
        waits.fold(MAX_WAIT, Duration::min)
    }

    /// Looks at a file's stamp, and lets it wait unless the record has it.
    fn notice(&mut self, name: &Path, hint: Hint, now: Instant) {
        let file = fs::metadata(self.folder.root.join(name)).ok().filter(fs::Metadata::is_file);
        let stamp = file.as_ref().map(Stamp::of);
        if stamp.is_none() && self.skipped.remove(name) {
            self.announce_skipped();
        }
        if self.is_lost(name, stamp, now) {
            self.missed += 1;
            let files = counted(self.missed, "file");
            let message =
                format!("{files} went or changed while waiting for the record; the last was {}", name.display());
            self.station.notifier.report(Trouble::Missed, Some(message));
        }
        let Some(stamp) = stamp.filter(|&stamp| self.pending.contains_key(name) || !self.is_done(name, stamp)) else {
            self.pending.remove(name);
            return;
        };
        let file = self.pending.entry(name.to_owned()).or_insert_with(|| Pending::new(stamp, now));
        file.observe(stamp, now);
        file.hint.add(hint);
        let path = self.folder.root.join(name);
        file.may_be_label = may_be_picture(&path) || is_skipped_for_its_type(&path);
    }

    /// A file that could not be read is tried again whenever it is noticed.
    fn is_done(&self, name: &Path, stamp: Stamp) -> bool {
        let is_it = |seen: &Seen| seen.name == Seen::name_of(name) && seen.stamp == stamp && seen.sha256.is_some();
        self.unsaved.iter().flat_map(|arrival| &arrival.seen).any(is_it)
            || self.station.store.seen(name).is_ok_and(|seen| seen.as_ref().is_some_and(is_it))
    }

    /// Whether a file that waited only for the record is no longer what it was.
    fn is_lost(&self, name: &Path, stamp: Option<Stamp>, now: Instant) -> bool {
        let is_gone = |file: &Pending| stamp.is_none_or(|stamp| stamp.modified != file.stamp.modified);
        let has_waited = |file: &Pending| self.stalled_until.is_some_and(|until| file.due() <= until.min(now));
        self.pending.get(name).is_some_and(|file| has_waited(file) && is_gone(file))
    }

    /// Grades and records one batch, and then one turn of a long file. False if the record fails.
    fn work(&mut self, now: Instant) -> bool {
        self.announce_waiting();
        let could_read = !self.unsaved.is_empty() || self.grade_batch(now);
        if !self.unsaved.is_empty() && self.station.record(&self.unsaved).is_ok() {
            self.turns.unfinished += self
                .unsaved
                .drain(..)
                .filter_map(|arrival| arrival.progress)
                .filter(|progress| !progress.is_done())
                .count();
            self.announce_waiting();
        }
        let is_sound = could_read && self.unsaved.is_empty() && self.take_turn(now);
        self.announce_waiting();
        if !is_sound {
            self.stalled_until = Some(now + RETRY);
        }
        is_sound
    }

    fn take_turn(&mut self, now: Instant) -> bool {
        let others_wait = self.pending.values().any(|file| file.due() <= now);
        if others_wait && !self.turns.is_overdue() {
            return true;
        }
        let outcome = self.turns.take_one(self.station);
        outcome.inspect_err(|error| self.station.notifier.report(Trouble::Record, Some(error.to_string()))).is_ok()
    }

    fn announce_waiting(&self) {
        let pending = self.pending.values().filter(|file| file.may_be_label).map(|file| file.since);
        let newest = pending.chain(self.unsaved.iter().map(|arrival| arrival.time)).max();
        self.station.notifier.change_stage(|stage| stage.newest_waiting = newest);
        self.station.notifier.set_waiting(self.pending.len() + self.unsaved.len() + self.turns.unfinished);
    }

    fn skip(&mut self, name: PathBuf) {
        let is_new = |file: &Pending| file.hint.is_saved || file.since > self.start + FIRST_SWEEP;
        if let Some(file) = self.pending.remove(&name).filter(is_new) {
            let message =
                format!("{}: this type of file cannot be graded; save it as PNG, TIFF or PDF", name.display());
            self.station.notifier.change_stage(|stage| stage.refused(file.since, message));
        }
        self.skipped.insert(name);
        self.announce_skipped();
    }

    fn announce_skipped(&self) {
        let names = self.skipped.iter().take(MAX_NAMED_FILES).map(|name| name.to_string_lossy().into_owned());
        self.station.notifier.set_skipped(Skipped { count: self.skipped.len(), names: names.collect() });
    }

    fn grade_batch(&mut self, now: Instant) -> bool {
        let batch = self.batch(now);
        let outcomes: Vec<_> =
            batch.par_iter().map(|name| examine(self.folder, name, &self.pending[name], self.station)).collect();
        let mut could_read = true;
        for (name, outcome) in batch.into_iter().zip(outcomes) {
            match outcome {
                Ok(Examined::Ready(arrival)) => {
                    self.unsaved.push(*arrival);
                    self.pending.remove(&name);
                    if self.skipped.remove(&name) {
                        self.announce_skipped();
                    }
                }
                Ok(Examined::Skipped) => self.skip(name),
                Ok(Examined::NothingToDo) => drop(self.pending.remove(&name)),
                Ok(Examined::Unfinished) => {
                    drop(self.pending.entry(name).and_modify(|file| file.looked_unfinished = true))
                }
                Ok(Examined::Moving) => self.notice(&name, Hint::default(), now),
                Err(error) => {
                    self.station.notifier.report(Trouble::Record, Some(error.to_string()));
                    could_read = false;
                }
            }
        }
        could_read
    }

    /// The oldest of the files that are due. One that the station may have died on goes alone, so that a second
    /// death is laid to no other file.
    fn batch(&self, now: Instant) -> Vec<PathBuf> {
        let nearly_due = self.pending.values().filter(|file| file.due() > now && file.due() <= now + MAX_HOLD);
        let held_after = nearly_due.map(|file| file.stamp.modified).min().unwrap_or(i64::MAX);
        let due = self.pending.iter().filter(|(_, file)| file.due() <= now && file.stamp.modified < held_after);
        let mut due: Vec<_> = due.map(|(name, file)| (file.stamp.modified, name, file.stamp.size)).collect();
        let most = BATCH_FILES * cores();
        if due.len() > most {
            due.select_nth_unstable(most);
            due.truncate(most);
        }
        due.sort_unstable();
        let is_suspect = |name: &&PathBuf| {
            self.station.crash_markers.standing(&work_name(name, self.pending[*name].stamp)) == Standing::Suspect
        };
        if let Some(suspect) = due.iter().map(|(_, name, _)| *name).find(is_suspect) {
            return vec![suspect.clone()];
        }
        let mut bytes = 0;
        let has_room = |(_, _, size): &(_, _, i64)| {
            bytes += size;
            bytes - size < BATCH_BYTES
        };
        due.into_iter().take_while(has_room).map(|(_, name, _)| name.clone()).collect()
    }
}
