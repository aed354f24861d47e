//! Whether the newest verdict is that of the newest picture. If it is not, the screen must not show it as a pass.

use std::ops::Range;
use std::time::{Duration, Instant};

use serde::Serialize;

/// Files that come within this time of each other have no order, such as those that wait at the start.
const SAME_MOMENT: Duration = Duration::from_millis(250);

/// Every time here is that of a file's arrival.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Stage {
    /// The newest file in the folder that may hold a label and has no result yet.
    pub newest_waiting: Option<Instant>,
    /// The uploads and captures that are being received or graded.
    pub uploads: Vec<Instant>,
    /// The newest file that was turned away without a result, and why.
    refusal: Option<(Instant, String)>,
    newest_graded: Option<Instant>,
    /// The ids of errors that came out after a newer picture's verdict.
    pub late_errors: Range<i64>,
}

/// What has come since the newest verdict. The names are those in JSON.
#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "state", rename_all = "lowercase")]
pub(super) enum NewerFile {
    Waiting,
    Refused { message: String },
}

impl Stage {
    pub fn graded(&mut self, arrival: Instant, ids: Range<i64>, is_error: bool) {
        if is_error && self.is_overtaken(arrival) {
            let start = if self.late_errors.end == ids.start { self.late_errors.start } else { ids.start };
            self.late_errors = start..ids.end;
        }
        self.newest_graded = self.newest_graded.max(Some(arrival));
    }

    pub fn refused(&mut self, arrival: Instant, message: String) {
        self.refusal = self.refusal.take().max(Some((arrival, message)));
    }

    pub fn start_run(&mut self) {
        self.refusal = None;
    }

    pub fn newer_file(&self) -> Option<NewerFile> {
        if self.uploads.iter().chain(&self.newest_waiting).any(|&arrival| !self.is_overtaken(arrival)) {
            return Some(NewerFile::Waiting);
        }
        let (_, message) = self.refusal.clone().filter(|(arrival, _)| !self.is_overtaken(*arrival))?;
        Some(NewerFile::Refused { message })
    }

    fn is_overtaken(&self, arrival: Instant) -> bool {
        self.newest_graded.is_some_and(|graded| graded > arrival + SAME_MOMENT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_newer_than_the_verdict_takes_its_place() {
        let (start, mut stage) = (Instant::now(), Stage::default());
        let at = |seconds| start + Duration::from_secs(seconds);
        stage.graded(at(0), 1..2, false);
        stage.newest_waiting = Some(at(1));
        assert_eq!(stage.newer_file(), Some(NewerFile::Waiting));
        stage.graded(at(2), 2..3, false);
        assert_eq!(stage.newer_file(), None);
        stage.graded(at(1), 3..4, true);
        assert_eq!(stage.late_errors, 3..4);
        stage.refused(at(3), "an SVG".into());
        assert_eq!(stage.newer_file(), Some(NewerFile::Refused { message: "an SVG".into() }));
    }
}
