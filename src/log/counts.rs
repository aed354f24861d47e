//! How many labels have each verdict, and how many of them are released.

use std::collections::BTreeMap;

use super::record::LabelRecord;
use crate::model::PageVerdict;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Counts {
    /// By verdict, and by whether they were scrapped.
    labels: BTreeMap<(PageVerdict, bool), usize>,
}

impl Counts {
    pub fn of<'a>(labels: impl IntoIterator<Item = &'a LabelRecord>) -> Self {
        let mut counts = Self::default();
        for label in labels {
            counts.add(label.verdict, label.scrap.is_some());
        }
        counts
    }

    pub fn add(&mut self, verdict: PageVerdict, is_scrapped: bool) {
        *self.labels.entry((verdict, is_scrapped)).or_default() += 1;
    }

    /// Takes back a label that was added.
    pub fn remove(&mut self, verdict: PageVerdict, is_scrapped: bool) {
        self.labels.entry((verdict, is_scrapped)).and_modify(|count| *count -= 1);
    }

    /// Scrapped or not.
    pub fn with(&self, verdict: PageVerdict) -> usize {
        self.sum(|(own, _)| own == verdict)
    }

    pub fn graded(&self) -> usize {
        self.sum(|_| true)
    }

    pub fn scrapped(&self) -> usize {
        self.sum(|(_, is_scrapped)| is_scrapped)
    }

    pub fn released(&self) -> usize {
        self.graded() - self.scrapped()
    }

    pub fn released_and_passed(&self) -> usize {
        self.sum(|kind| kind == (PageVerdict::Pass, false))
    }

    /// Whether some labels are released, and every one of them passed.
    pub fn all_pass(&self) -> bool {
        self.released() > 0 && self.released_and_passed() == self.released()
    }

    fn sum(&self, counts: impl Fn((PageVerdict, bool)) -> bool) -> usize {
        self.labels.iter().filter(|(kind, _)| counts(**kind)).map(|(_, count)| count).sum()
    }
}
