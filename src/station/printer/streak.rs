//! Counts the labels in a row that do not pass, from the record.

use crate::error::Error;
use crate::model::PageVerdict;
use crate::station::store::Store;
use crate::wording::counted;

#[derive(Debug, Default)]
pub(super) struct Streak {
    /// The id up to which results are counted.
    pub counted: i64,
    setup: i64,
    /// The job's number of labels.
    limit: usize,
    length: usize,
}

impl Streak {
    pub fn after(result: i64) -> Self {
        Self { counted: result, ..Self::default() }
    }

    /// Takes in the new labels. Says why the printer must pause, if any of them made the streak too long.
    pub fn catch_up(&mut self, store: &Store) -> Result<Option<String>, Error> {
        let mut reason = None;
        for label in store.labels_after(self.counted)? {
            if label.setup != self.setup {
                let limit = store.setup(label.setup)?.map_or(1, |setup| setup.job.labels_before_pause());
                *self = Self { counted: self.counted, setup: label.setup, limit, length: 0 };
            }
            self.counted = label.id;
            self.length = if label.verdict == PageVerdict::Pass { 0 } else { self.length + 1 };
            if self.length >= self.limit && reason.is_none() {
                reason = Some(match self.length {
                    1 => format!("Result {} did not pass", label.id),
                    length => format!("{} in a row did not pass, up to result {}", counted(length, "label"), label.id),
                });
            }
        }
        Ok(reason)
    }

    pub fn start_again(&mut self) {
        self.length = 0;
    }
}
