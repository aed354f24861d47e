//! The cells of one row, however a spreadsheet has spelt them.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use csv::ByteRecord;

use super::problem::Problem;
use super::time::WrittenTime;
use crate::model::{CheckStatus, PageVerdict};

use crate::units::Grade;

/// The verdict in a row which says that a label was taken out of its lot.
pub(crate) const SCRAPPED: &str = "scrapped";
/// The version of such a row, and the latest that there is. A program that knows only results refuses the log.
pub(crate) const SCRAP_SCHEMA: u32 = 2;

/// The columns of every log without which a pass cannot be trusted.
const VITAL_COLUMNS: [&str; 5] = ["file", "symbol", "data", "min_grade", "error"];
/// A log that has one of these was written with `page_verdict` too.
const LATER_COLUMNS: [&str; 5] = ["page_cause", "page_findings", "sha256", "rows", "contrast_uniformity"];

/// What spreadsheets and statistics programs write for an empty cell.
const BLANKS: [&str; 7] = ["", "-", "na", "n/a", "#n/a", "nan", "null"];

/// The place of each named column.
pub(super) struct Columns {
    places: HashMap<String, usize>,
    /// The checks' codes and places, from left to right.
    checks: Vec<(String, usize)>,
    /// In small letters, from left to right.
    pub names: Vec<String>,
}

impl Columns {
    /// `None` unless the record is a log's header.
    pub fn named_in(record: &ByteRecord) -> Option<Self> {
        record.iter().find(|cell| trimmed(cell).eq_ignore_ascii_case("verdict"))?;
        let names: Vec<_> = record.iter().map(|cell| trimmed(cell).to_lowercase().replace([' ', '-'], "_")).collect();
        // Of two columns with one name, the first counts.
        let places: HashMap<_, _> = names.iter().cloned().zip(0..names.len()).rev().collect();
        let checks =
            names.iter().zip(0..).filter_map(|(name, place)| Some((name.strip_prefix("check_")?.to_owned(), place)));
        let is_header = places.contains_key("time") && places.contains_key("grade");
        let checks = checks.collect();
        is_header.then_some(Self { places, checks, names })
    }

    /// Those that a pass depends on, and that have been taken out.
    pub fn lost(&self) -> impl Iterator<Item = &'static str> {
        let has = |name: &str| self.places.contains_key(name);
        let of_page = LATER_COLUMNS.into_iter().any(has).then_some("page_verdict");
        VITAL_COLUMNS.into_iter().chain(of_page).filter(move |name| !has(name))
    }

    /// Whether the record lacks more than the `error` cell, which is empty and which some programs leave off.
    pub fn are_cut_in(&self, record: &ByteRecord) -> bool {
        record.len() + 1 < self.names.len()
    }
}

/// What a row turns out to be.
pub(super) enum RowKind {
    Result(PageVerdict, WrittenTime),
    Scrap(WrittenTime),
    /// Cut off, or with a time and no verdict.
    Unusable,
    /// A remark or a total.
    Remark,
    Empty,
}

pub(super) struct Row<'a> {
    columns: &'a Columns,
    record: &'a ByteRecord,
}

impl<'a> Row<'a> {
    pub(super) fn new(columns: &'a Columns, record: &'a ByteRecord) -> Self {
        Self { columns, record }
    }

    pub(super) fn kind(&self) -> Result<RowKind, Problem> {
        if self.record.iter().skip(self.columns.names.len()).any(|cell| !trimmed(cell).is_empty()) {
            let cause = format!("line {}: it has more cells than the header", self.line());
            return Err(Problem::new(cause, "put cells that hold the separator, such as 3,5, in quotes"));
        }
        if self.number("schema", 0.0..=f32::MAX).is_ok_and(|schema| schema > Some(SCRAP_SCHEMA as f32)) {
            return Err(self.misfit("schema", "a version that this program knows", "use a later symgrade"));
        }
        let time = self.text("time").and_then(|text| WrittenTime::parse(&text, self.line()));
        let no_date = || self.misfit("time", "a date", "write it like 2026-12-31 23:59:00");
        if self.code("verdict").as_deref() == Some(SCRAPPED) {
            // A scrapping that was cut off did not happen, so its label still counts.
            let is_cut_off = self.text("error").is_some();
            return if is_cut_off { Ok(RowKind::Remark) } else { time.map(RowKind::Scrap).ok_or_else(no_date) };
        }
        let verdict = if self.text("error").is_some() { Some(PageVerdict::Error) } else { self.verdict("verdict")? };
        match (verdict, time) {
            (Some(verdict), Some(time)) => Ok(RowKind::Result(verdict, time)),
            (Some(PageVerdict::Error), None) | (None, Some(_)) => Ok(RowKind::Unusable),
            (Some(_), None) => Err(no_date()),
            (None, None) => Ok(self.kind_without_verdict()),
        }
    }

    /// A row whose cells have run together or moved may still show a verdict among them.
    fn kind_without_verdict(&self) -> RowKind {
        let text = String::from_utf8_lossy(self.record.as_slice());
        let mut pieces = text.split([',', ';', '\t', '|']).map(Cow::from).chain(self.record.iter().map(trimmed));
        if self.text("formal_grade").is_some()
            || pieces.any(|piece| PageVerdict::ALL.iter().any(|verdict| verdict.code() == piece))
        {
            return RowKind::Unusable;
        }
        if self.record.iter().all(|cell| trimmed(cell).is_empty()) { RowKind::Empty } else { RowKind::Remark }
    }

    pub fn verdict(&self, column: &str) -> Result<Option<PageVerdict>, Problem> {
        let Some(text) = self.text(column) else { return Ok(None) };
        let known = PageVerdict::ALL.iter().find(|verdict| verdict.code().eq_ignore_ascii_case(&text));
        known.copied().map(Some).ok_or_else(|| self.misfit(column, "a verdict", "write pass, fail or inconclusive"))
    }

    pub fn grade(&self, column: &str) -> Result<Option<Grade>, Problem> {
        Ok(self.number(column, 0.0..=Grade::BEST.value())?.map(Grade::nearest))
    }

    /// The rule that a whole page broke, if this row only says that. A log from before the column `page_verdict` gets
    /// such a row after those of the page's symbols.
    pub fn lone_page_fault(&self) -> Option<String> {
        self.code("cause").filter(|_| self.text("symbol").is_none() && self.text("grade").is_none())
    }

    /// The codes of the checks that have this status, from left to right.
    pub fn checks_with(&self, status: CheckStatus) -> Vec<String> {
        let has_it = |place| self.cell(place).is_some_and(|cell| cell.eq_ignore_ascii_case(status.code()));
        self.columns.checks.iter().filter(|(_, place)| has_it(*place)).map(|(code, _)| code.clone()).collect()
    }

    pub fn string(&self, column: &str) -> Option<String> {
        self.text(column).map(Cow::into_owned)
    }

    /// One of our own codes, which a spreadsheet may have capitalised.
    pub fn code(&self, column: &str) -> Option<String> {
        self.text(column).map(|code| code.to_lowercase())
    }

    /// A number outside `range` has lost its decimal point, or been taken for a date.
    /// No value in a log reaches a thousand, so a comma can only be a decimal comma.
    pub fn number(&self, column: &str, range: RangeInclusive<f32>) -> Result<Option<f32>, Problem> {
        let Some(text) = self.text(column) else { return Ok(None) };
        let text = text.replace(',', ".").replace('\u{2212}', "-");
        let (digits, divisor) = text.strip_suffix('%').map_or((text.as_str(), 1.0), |digits| (digits.trim(), 100.0));
        let value = digits.parse().ok().map(|value: f32| value / divisor).filter(|value| range.contains(value));
        let advice =
            "a spreadsheet may have changed it: open the log again with English number formats, or correct the cell";
        value.map(Some).ok_or_else(|| self.misfit(column, "a number that fits there", advice))
    }

    fn text(&self, column: &str) -> Option<Cow<'a, str>> {
        self.cell(*self.columns.places.get(column)?)
    }

    fn cell(&self, place: usize) -> Option<Cow<'a, str>> {
        self.record.get(place).map(trimmed).filter(|text| !BLANKS.iter().any(|blank| text.eq_ignore_ascii_case(blank)))
    }

    pub fn line(&self) -> u64 {
        self.record.position().map_or(0, csv::Position::line)
    }

    fn misfit(&self, column: &str, expected: &str, advice: &'static str) -> Problem {
        let text = self.text(column).unwrap_or_default();
        Problem::new(format!("line {}: '{text}' in the column {column} is not {expected}", self.line()), advice)
    }
}

/// Without the spaces, quotes and marks that may have gathered around it.
fn trimmed(cell: &[u8]) -> Cow<'_, str> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '"');
    match str::from_utf8(cell) {
        Ok(text) => from_spreadsheet(text.trim_matches(is_padding)).into(),
        Err(_) => from_spreadsheet(encoding_rs::WINDOWS_1252.decode(cell).0.trim_matches(is_padding)).to_owned().into(),
    }
}

/// Without the apostrophe that keeps text from being taken for a formula or a number.
fn from_spreadsheet(cell: &str) -> &str {
    cell.strip_prefix('\'').unwrap_or(cell)
}
