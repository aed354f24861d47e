//! Many results become a yield, control charts, and a warning before a run goes bad.
//!
//! [`Trend::of`] works on the records of labels, whether they come from a grade log or straight from reports.

mod change;
mod chart;
mod control;
mod metric;
mod plot;

#[cfg(test)]
mod simulation;
mod statistics;
mod text;
mod warning;

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use jiff::Timestamp;
use serde::Serialize;

use crate::log::{Counts, LabelRecord, LogContents};
use crate::model::{CauseCode, Check, PageVerdict, Parameter, Report};
use crate::units::Grade;
use crate::wording::{counted, printable};
use chart::Chart;
pub(crate) use metric::Metric;

use warning::Warning;

/// The confidence of every interval that is reported.
const CONFIDENCE: f64 = 0.95;

/// The analysis of a run of labels. The field names are the names in JSON.
#[derive(Debug, Serialize)]
pub(crate) struct Trend {
    schema: u32,
    pub labels: usize,
    /// The times of the first and the last label.
    pub period: Option<[Timestamp; 2]>,
    /// That of the last label; the limits of the charts follow from it.
    pub min_grade: Grade,
    #[serde(rename = "yield")]
    pub yield_: Yield,
    pub grades: Option<Spread>,
    /// How often each parameter or check held the grade down, the most frequent first.
    pub limited_by: Vec<Tally>,
    pub failed_checks: Vec<Tally>,
    pub charts: Vec<Chart>,
    /// Empty for a steady run.
    pub warnings: Vec<Warning>,
    /// What a reader should know about the rows behind the figures.
    pub notes: Vec<String>,
}

impl Trend {
    const SCHEMA: u32 = 1;

    pub fn of_log(log: LogContents) -> Self {
        let mut trend = Self::of(&log.labels);
        trend.notes.extend(log.notes);
        trend
            .notes
            .extend(log.contradiction.map(|error| format!("A label counts as failed against its verdict. {error}.")));
        trend
    }

    /// `labels` must be in the order in which they were printed.
    pub fn of(labels: &[LabelRecord]) -> Self {
        let min_grade =
            labels.iter().rev().find_map(|label| label.origin.min_grade).unwrap_or(Report::DEFAULT_MIN_GRADE);
        let mut charts: Vec<_> = Metric::ALL.iter().filter_map(|metric| Chart::of(metric, labels, min_grade)).collect();
        let mut notes = mixtures(labels);
        notes.extend(warning::notes_on_strays(&charts));
        if charts.iter().any(Chart::has_slid_into_failure) {
            charts.iter_mut().for_each(|chart| chart.capability = None);
            notes.push("No Cpk is given: the run has changed, and labels fail.".to_owned());
        }
        let again = labels.iter().filter(|label| label.was_graded_again).count();
        notes.extend(
            (again > 0)
                .then(|| format!("Graded again, and counted once by the latest result: {}.", counted(again, "label"))),
        );
        Self {
            schema: Self::SCHEMA,
            labels: labels.len(),
            period: labels
                .first()
                .zip(labels.last())
                .and_then(|(first, last)| Some([first.origin.time?, last.origin.time?])),
            min_grade,
            yield_: Yield::of(labels),
            grades: Spread::of(labels),
            limited_by: Tally::of(labels.iter().filter_map(|label| label.lowest()?.limited_by.as_ref())),
            failed_checks: Tally::of(labels.iter().flat_map(failed_checks)),
            warnings: Warning::on(&charts),
            charts,
            notes,
        }
    }
}

/// Those of its symbols, and the rule for the whole label that it failed.
fn failed_checks(label: &LabelRecord) -> BTreeSet<&String> {
    let of_page = label.page_fault.iter().filter(|_| label.verdict == PageVerdict::Fail);
    label.symbols.iter().flat_map(|symbol| &symbol.failed_checks).chain(of_page).collect()
}

/// A change of job looks like a change in the print.
fn mixtures(labels: &[LabelRecord]) -> Vec<String> {
    let products: BTreeSet<_> = labels.iter().flat_map(|label| &label.content.products).collect();
    let min_grades: BTreeSet<_> = labels.iter().flat_map(|label| label.origin.min_grade).collect();
    let mut notes = Vec::new();
    if products.len() > 1 {
        notes.push(format!("{} products are mixed, so a change of job can show as a shift.", products.len()));
    }
    if min_grades.len() > 1 {
        notes.push("The minimum grade differs between labels; the charts use the last.".to_owned());
    }
    notes
}

/// The share of labels that pass. A picture with no symbol, or that could not be graded, is a label that does not.
#[derive(Debug, Serialize)]
pub(crate) struct Yield {
    pub passed: usize,
    pub failed: usize,
    pub inconclusive: usize,
    pub no_symbol: usize,
    pub not_graded: usize,
    /// Of all these.
    pub scrapped: usize,
    /// `None` without labels.
    pub share: Option<f64>,
    pub interval: [f64; 2],
    pub confidence: f64,
}

impl Yield {
    fn of(labels: &[LabelRecord]) -> Self {
        let counts = Counts::of(labels);
        let passed = counts.with(PageVerdict::Pass);
        Self {
            passed,
            failed: counts.with(PageVerdict::Fail),
            inconclusive: counts.with(PageVerdict::Inconclusive),
            no_symbol: counts.with(PageVerdict::NoSymbol),
            not_graded: counts.with(PageVerdict::Error),
            scrapped: counts.scrapped(),
            share: (!labels.is_empty()).then(|| passed as f64 / labels.len() as f64),
            interval: statistics::exact_interval(passed, labels.len(), CONFIDENCE),
            confidence: CONFIDENCE,
        }
    }
}

/// How the grades are distributed.
#[derive(Debug, Serialize)]
pub(crate) struct Spread {
    pub lowest: Grade,
    /// The lower of the two, if two share the middle.
    pub median: Grade,
    pub highest: Grade,
    pub mean: f64,
    /// `None` for one label.
    pub standard_deviation: Option<f64>,
    pub letters: BTreeMap<char, usize>,
    #[serde(skip)]
    counts: BTreeMap<Grade, usize>,
}

impl Spread {
    fn of(labels: &[LabelRecord]) -> Option<Self> {
        let mut grades: Vec<_> = labels.iter().flat_map(|label| label.content.grade).collect();
        grades.sort_unstable();
        let values: Vec<_> = grades.iter().map(|&grade| metric::exact(grade)).collect();
        let mut letters: BTreeMap<_, _> = "ABCDF".chars().map(|letter| (letter, 0)).collect();
        let mut counts = BTreeMap::new();
        for &grade in &grades {
            *letters.entry(grade.letter()).or_default() += 1;
            *counts.entry(grade).or_default() += 1;
        }
        Some(Self {
            lowest: *grades.first()?,
            median: grades[(grades.len() - 1) / 2],
            highest: *grades.last()?,
            mean: statistics::mean(&values),
            standard_deviation: (values.len() > 1).then(|| statistics::standard_deviation(&values)),
            letters,
            counts,
        })
    }
}

/// How many labels share a parameter's or a check's code.
#[derive(Debug, Serialize)]
pub(crate) struct Tally {
    pub code: String,
    pub labels: usize,
}

impl Tally {
    fn of<'a>(codes: impl Iterator<Item = &'a String>) -> Vec<Self> {
        let mut counts = BTreeMap::new();
        for code in codes {
            *counts.entry(code).or_default() += 1;
        }
        let mut tallies: Vec<_> =
            counts.into_iter().map(|(code, labels)| Self { code: code.clone(), labels }).collect();
        tallies.sort_by_key(|tally| Reverse(tally.labels));
        tallies
    }

    fn title(&self) -> String {
        title_of(&self.code)
    }
}

/// The title of a code in a log: that of a parameter, a check, a cause or a rule for a whole page.
pub(crate) fn title_of(code: &str) -> String {
    if let Some(parameter) = Parameter::ALL.iter().find(|parameter| parameter.code() == code) {
        return parameter.to_string();
    }
    if let Some(check) = Check::ALL.iter().find(|check| check.code() == code) {
        return check.to_string();
    }
    if let Some(cause) = CauseCode::from_code(code) {
        return cause.to_string();
    }
    let words = printable(code).replace(['-', '_'], " ");
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
