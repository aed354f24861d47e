//! Reads grade logs, as symgrade wrote them or as a spreadsheet saved them again.

mod dialect;
mod labels;
mod links;
mod problem;
mod row;
mod symbol;
#[cfg(test)]
mod tests;
mod time;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use csv::ByteRecord;

pub(crate) use self::dialect::{Dialect, raw_cells, without_utf_16};
use self::dialect::{SEPARATORS, Table, records_in};
use self::labels::{Event, GradedRow, ScrapRow, Statement};
pub(crate) use self::links::{CHAIN_COLUMN, Links};
use self::problem::Problem;
use self::row::{Columns, Row, RowKind};
pub(crate) use self::row::{SCRAP_SCHEMA, SCRAPPED};
pub(crate) use self::time::Bound;
use super::chain::{Audit, CertifiedHash};
use super::ledger::Ledger;
use super::record::LabelRecord;
use super::selection::Selection;
use crate::error::Error;
use crate::wording::counted;

/// What one or more logs hold.
#[derive(Debug, Default)]
pub(crate) struct LogContents {
    /// Each picture once, in the order in which they were first graded.
    pub labels: Vec<LabelRecord>,
    /// Rows that are cut off or spoilt. Each may have been a failure.
    pub unusable_rows: usize,
    /// Columns that a verdict depends on, and that have been taken out.
    pub lost_columns: BTreeSet<&'static str>,
    /// The first row that says pass against its own cells. Its label counts as failed.
    pub contradiction: Option<Error>,
    /// On what was left out.
    pub notes: Vec<String>,
    /// One for each log, of the very bytes that were read. Only a certificate asks for them.
    pub audits: Vec<Audit>,
}

/// Tests a log's chain.
pub(crate) fn audit(path: &Path, certified: Option<&CertifiedHash>) -> Result<Audit, Error> {
    let bytes = locked_bytes(path).map_err(|error| Error::io(path, &error))?;
    links::audit(&bytes, certified).ok_or_else(|| no_header(&bytes).in_file(path.display()))
}

impl LogContents {
    /// Every label, which may be none.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Self::of_files(&[path.to_owned()], false, |_| None)
    }

    /// The chosen labels, which are at least one.
    pub fn read_chosen(paths: &[PathBuf], selection: &Selection) -> Result<Self, Error> {
        Self::of_files(paths, selection.is_by_time(), |_| None)?.chosen_in(paths, selection)
    }

    /// As [`LogContents::read_chosen`], with the audits.
    pub fn read_audited(paths: &[PathBuf], selection: &Selection) -> Result<Self, Error> {
        let audit = |bytes: &[u8]| Some(links::audit(bytes, None).unwrap_or_default());
        Self::of_files(paths, selection.is_by_time(), audit)?.chosen_in(paths, selection)
    }

    fn chosen_in(self, paths: &[PathBuf], selection: &Selection) -> Result<Self, Error> {
        let names = paths.iter().map(|path| path.to_string_lossy()).collect::<Vec<_>>().join(", ");
        self.chosen(selection).map_err(|problem| problem.in_file(names))
    }

    fn chosen(mut self, selection: &Selection) -> Result<Self, Problem> {
        if self.labels.is_empty() {
            return Err(Problem::new("it holds no graded labels", "add some with `symgrade grade --csv`"));
        }
        self.labels = selection.pick(self.labels);
        if self.labels.is_empty() {
            return Err(Problem::new("none of its labels matches", "check --product, --lot, --since and --until"));
        }
        Ok(self)
    }

    fn of_files(paths: &[PathBuf], needs_times: bool, audit: fn(&[u8]) -> Option<Audit>) -> Result<Self, Error> {
        let (mut contents, mut events) = (Self::default(), Vec::new());
        // The logs are not merged by time, so that a label keeps the neighbours that tell its lot.
        for path in paths {
            let (name, bytes) = (path.to_string_lossy(), locked_bytes(path).map_err(|error| Error::io(path, &error))?);
            events.extend(contents.events_in(&name, &bytes, needs_times).map_err(|problem| problem.in_file(&name))?);
            contents.audits.extend(audit(&bytes));
        }
        contents.labels = replay(events);
        Ok(contents)
    }

    fn events_in(&mut self, name: &str, bytes: &[u8], needs_times: bool) -> Result<Vec<Event>, Problem> {
        let bytes = without_utf_16(bytes);
        let Table { mut columns, records, .. } = Table::of(&bytes).ok_or_else(|| no_header(&bytes))?;
        self.lost_columns.extend(columns.lost());
        let (mut records, mut rows, mut times) = (records.peekable(), Vec::new(), Vec::new());
        let (mut unusable, mut remarks) = (0, 0);
        while let Some(record) = records.next().map(split_anew) {
            // Logs may have been joined, each under its own header.
            if let Some(next) = Columns::named_in(&record) {
                columns = next;
                self.lost_columns.extend(columns.lost());
                continue;
            }
            let row = Row::new(&columns, &record);
            let is_ended = records.peek().is_some() || bytes.last().is_some_and(|last| b"\r\n".contains(last));
            match if !is_ended && columns.are_cut_in(&record) { RowKind::Unusable } else { row.kind()? } {
                RowKind::Result(verdict, time) => {
                    let graded = GradedRow::read(&row, verdict)?;
                    if let (None, Some(cause)) = (&self.contradiction, &graded.contradiction) {
                        self.contradiction =
                            Some(Error::new(name, cause, "use the log as it was written, or grade again"));
                    }
                    rows.push(Statement::Graded(Box::new(graded)));
                    times.push(time);
                }
                RowKind::Scrap(time) => {
                    rows.push(Statement::Scrapped(Box::new(ScrapRow::read(&row)?)));
                    times.push(time);
                }
                RowKind::Unusable => unusable += 1,
                RowKind::Remark => remarks += 1,
                RowKind::Empty => {}
            }
        }
        self.unusable_rows += unusable;
        for (count, why) in [(unusable, "cut off or spoilt"), (remarks, "with no verdict")] {
            self.notes.extend((count > 0).then(|| format!("Left out: {} {why}.", counted(count, "row"))));
        }
        Ok(labels::events(time::put_in_order(rows, &times, needs_times, &mut self.notes)?))
    }
}

/// Under the lock, no other run is half-way through a row.
fn locked_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let (mut file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.is_file() {
        file.lock_shared()?;
    }
    file.read_to_end(&mut bytes).map(|_| bytes)
}

fn replay(events: Vec<Event>) -> Vec<LabelRecord> {
    let (mut ledger, mut early) = (Ledger::default(), Vec::new());
    for event in events {
        match event {
            Event::Graded(label) => ledger.add(*label),
            Event::Scrapped(row) if ledger.scrap(&row.origin, &row.data, &row.scrap) => {}
            Event::Scrapped(row) => early.push(row),
        }
    }
    // Another machine's clock may put a scrap before its label.
    for row in early {
        ledger.scrap(&row.origin, &row.data, &row.scrap);
    }
    ledger.into_labels()
}

/// A row that was added with another separator than the header's comes as one long cell.
fn split_anew(record: ByteRecord) -> ByteRecord {
    /// A remark has fewer commas than this.
    const MIN_CELLS: usize = 20;
    if record.iter().skip(1).any(|cell| !cell.is_empty()) {
        return record;
    }
    let splits = SEPARATORS.into_iter().filter_map(|separator| records_in(record.as_slice(), separator).next());
    let Some(mut split) = splits.max_by_key(ByteRecord::len).filter(|split| split.len() >= MIN_CELLS) else {
        return record;
    };
    split.set_position(record.position().cloned());
    split
}

fn no_header(bytes: &[u8]) -> Problem {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, ..] => Problem::new("this is a workbook", "save it as CSV"),
        _ => {
            Problem::new("no line names the columns time, verdict and grade", "name a log from `symgrade grade --csv`")
        }
    }
}
