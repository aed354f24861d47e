//! The labels of a run or a lot, added up.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use jiff::Timestamp;

use super::words::cause_title;
use crate::log::{Counts, LabelRecord, LogContents, Selection};
use crate::model::{PageVerdict, lot_key};
use crate::units::Grade;

#[derive(Debug, Default)]
pub(crate) struct Tally {
    /// Each picture once.
    pub(super) labels: Vec<LabelRecord>,
    pub counts: Counts,
    /// The lot that was asked for.
    lot: Option<String>,
    /// Labels that named no lot or the wrong one, and are counted for standing among those of the chosen one.
    pub(super) unidentified: usize,
    /// Pictures that were taken for a calibration during the run, and are not counted.
    pub card_pictures: usize,
    /// Rows of a log that could not be used.
    pub(super) unusable_rows: usize,
    pub(super) lost_columns: BTreeSet<&'static str>,
    /// Whether the chain of hashes shows that a failure may have been taken out.
    pub may_lack_rows: bool,
}

impl Tally {
    /// `labels` are those that `selection` has picked.
    pub fn new(labels: Vec<LabelRecord>, selection: &Selection) -> Self {
        let unidentified = labels.iter().filter(|label| selection.is_guessed(label)).count();
        let lot = selection.lot.as_deref().map(lot_key);
        Self { counts: Counts::of(&labels), labels, lot, unidentified, ..Self::default() }
    }

    pub fn of_log(log: LogContents, selection: &Selection) -> Self {
        Self { unusable_rows: log.unusable_rows, lost_columns: log.lost_columns, ..Self::new(log.labels, selection) }
    }

    /// Whether nothing is lost that may have told of a failure.
    pub fn is_complete(&self) -> bool {
        self.unusable_rows == 0 && self.lost_columns.is_empty() && !self.may_lack_rows
    }

    pub fn all_pass(&self) -> bool {
        self.counts.all_pass() && self.is_complete()
    }

    pub fn used_calibration(&self, id: &str) -> bool {
        self.calibrations().contains(&Some(id))
    }

    pub(super) fn released(&self) -> impl Iterator<Item = &LabelRecord> + Clone {
        self.labels.iter().filter(|label| label.scrap.is_none())
    }

    /// A file that could not be read was graded with nothing.
    pub(super) fn measured(&self) -> impl Iterator<Item = &LabelRecord> {
        self.labels.iter().filter(|label| label.verdict != PageVerdict::Error)
    }

    /// `None` stands for labels that were graded uncalibrated.
    pub(super) fn calibrations(&self) -> BTreeSet<Option<&str>> {
        self.measured().map(|label| label.origin.calibration.as_deref()).collect()
    }

    /// What a misprint says of itself is not the lot's.
    fn well_named(&self) -> impl Iterator<Item = &LabelRecord> {
        self.released().filter(|label| !label.content.is_misprint)
    }

    pub(super) fn products(&self) -> BTreeSet<&String> {
        self.well_named().flat_map(|label| &label.content.products).collect()
    }

    pub(super) fn lots(&self) -> BTreeSet<&String> {
        if let Some(chosen) = &self.lot {
            return [chosen].into();
        }
        let printed =
            self.well_named().filter(|label| label.origin.job_lot.is_none()).flat_map(|label| &label.content.lots);
        self.labels.iter().filter_map(|label| label.origin.job_lot.as_ref()).chain(printed).collect()
    }

    pub(super) fn period(&self) -> Option<[Timestamp; 2]> {
        let times = self.labels.iter().filter_map(|label| label.origin.time);
        Some([times.clone().min()?, times.max()?])
    }

    /// Released labels by the grade of their lowest symbol.
    pub(super) fn grades(&self) -> BTreeMap<Grade, usize> {
        occurrences(self.released().filter_map(|label| label.content.grade))
    }

    /// Labels that do not pass, scrapped or not, by the title of their cause.
    pub(super) fn causes(&self) -> BTreeMap<String, usize> {
        occurrences(self.labels.iter().filter(|label| label.verdict != PageVerdict::Pass).map(cause_title))
    }

    /// Released labels by each deviation that they were graded with.
    pub(super) fn deviations(&self) -> BTreeMap<&String, usize> {
        occurrences(self.released().flat_map(|label| &label.origin.deviations))
    }

    /// The first of the worst that are released.
    pub(super) fn worst(&self) -> Option<&LabelRecord> {
        self.released().min_by_key(|label| std::cmp::Reverse(label.severity()))
    }

    /// Released labels whose picture is, byte for byte, that of another with a different name.
    pub(super) fn copies(&self) -> usize {
        let pictures = self.released().filter_map(|label| Some((label.origin.sha256.as_ref()?, label.origin.page)));
        pictures.clone().count() - pictures.collect::<HashSet<_>>().len()
    }

    /// The lower of the two, if two share the middle.
    pub(super) fn median_grade(&self) -> Option<Grade> {
        let mut grades: Vec<Grade> = self.released().filter_map(|label| label.content.grade).collect();
        grades.sort_unstable();
        grades.get(grades.len().checked_sub(1)? / 2).copied()
    }
}

fn occurrences<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    for item in items {
        *counts.entry(item).or_default() += 1;
    }
    counts
}
