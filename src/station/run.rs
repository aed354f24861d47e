//! The run: the results since the job or the calibration last changed. It catches up with the record only when
//! someone looks.

use std::collections::{HashMap, VecDeque};

use super::store::{PictureKey, Store};
use crate::error::Error;
use crate::log::{Counts, LabelRecord, Ledger};
use crate::model::PageVerdict;

/// The trend looks at so many of the latest results.
const WINDOW: usize = 300;

#[derive(Default)]
pub(super) struct Run {
    setup: i64,
    /// The id up to which `counts` reach.
    counted: i64,
    counts: Counts,
    /// Each picture's latest verdict, and whether it was scrapped.
    pictures: HashMap<PictureKey, (PageVerdict, bool)>,
    /// The id up to which `latest` have been read.
    read: i64,
    latest: VecDeque<LabelRecord>,
}

impl Run {
    /// A picture that was graded again counts once, as on the certificate.
    pub fn counts(&mut self, store: &Store, setup: i64, newest: i64) -> Result<Counts, Error> {
        self.follow(setup);
        for (picture, verdict, mut is_scrapped) in store.verdicts_of(setup, self.counted, newest)? {
            if let Some(&(earlier, was_scrapped)) = self.pictures.get(&picture) {
                self.counts.remove(earlier, was_scrapped);
                is_scrapped |= was_scrapped;
            }
            self.counts.add(verdict, is_scrapped);
            self.pictures.insert(picture, (verdict, is_scrapped));
        }
        self.counted = self.counted.max(newest);
        Ok(self.counts.clone())
    }

    /// Oldest first.
    pub fn latest_labels(&mut self, store: &Store, setup: i64) -> Result<Vec<LabelRecord>, Error> {
        self.follow(setup);
        let newest = store.newest()?;
        for entry in store.entries_of(setup, self.read.max(newest - WINDOW as i64), newest)? {
            self.latest.push_back(entry.record()?);
            self.latest.drain(..self.latest.len().saturating_sub(WINDOW));
            self.read = entry.id;
        }
        let mut ledger = Ledger::default();
        self.latest.iter().for_each(|label| ledger.add(label.clone()));
        Ok(ledger.into_labels())
    }

    fn follow(&mut self, setup: i64) {
        if self.setup != setup {
            *self = Self { setup, ..Self::default() };
        }
    }
}
