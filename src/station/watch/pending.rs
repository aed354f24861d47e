//! When a file counts as fully written. No system says so for certain, so the less is known, the longer it must
//! stand still.

use std::time::{Duration, Instant};

use super::hints::{Hint, Writer};
use crate::station::store::Stamp;

/// Longer than a tick of the file system's clock, so that a later write must change the stamp.
const STILL_AFTER_CLOSING: Duration = Duration::from_millis(15);
const STILL_WITHOUT_EVENTS: Duration = Duration::from_millis(500);
/// For a file that is still open, and on file systems that keep times to two seconds.
const STILL_IF_UNSURE: Duration = Duration::from_millis(2100);
/// A file that looks unfinished is taken as it is after this.
pub(super) const PATIENCE: Duration = Duration::from_secs(15);
const PATIENCE_WHILE_OPEN: Duration = Duration::from_secs(600);

/// A file that has no result yet.
#[derive(Clone, Debug)]
pub(super) struct Pending {
    pub stamp: Stamp,
    pub hint: Hint,
    /// When this stamp was first seen. The file's own times may come from another machine's clock.
    pub since: Instant,
    /// It was read with this stamp, and looked unfinished.
    pub looked_unfinished: bool,
    /// False for a camera's own logs and the like.
    pub may_be_label: bool,
}

impl Pending {
    pub fn new(stamp: Stamp, now: Instant) -> Self {
        Self { stamp, hint: Hint::default(), since: now, looked_unfinished: false, may_be_label: true }
    }

    /// Starts the wait again if the file has changed.
    pub fn observe(&mut self, stamp: Stamp, now: Instant) {
        if stamp != self.stamp {
            *self = Self { hint: self.hint, ..Self::new(stamp, now) };
        }
    }

    /// When to read it.
    pub fn due(&self) -> Instant {
        let stillness = match (self.looked_unfinished, self.hint.writer) {
            (true, Writer::Busy) => PATIENCE_WHILE_OPEN,
            (true, _) => PATIENCE,
            (false, Writer::Busy) => STILL_IF_UNSURE,
            (false, _) if self.stamp.is_coarse() => STILL_IF_UNSURE,
            (false, Writer::Unknown) => STILL_WITHOUT_EVENTS,
            (false, Writer::Done) => STILL_AFTER_CLOSING,
        };
        self.since + stillness
    }
}
