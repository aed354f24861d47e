//! Where each serial number was seen. Every result enters its own, whether or not its job tests for repeats.

use jiff::tz::TimeZone;
use rusqlite::{Connection, OptionalExtension, Row};

use super::time_in;
use crate::label::serial::{Occurrence, flag_repeats};
use crate::model::Report;

pub(super) fn enter(record: &Connection, numbers: &[String], result: i64) -> rusqlite::Result<()> {
    let sql = "INSERT OR IGNORE INTO serial_uses VALUES (?, ?)";
    for number in numbers {
        record.prepare_cached(sql)?.execute((number, result))?;
    }
    Ok(())
}

/// Adds the findings on serial numbers that the record already has.
pub(super) fn flag_repeats_in(report: &mut Report, is_one_label: bool, record: &Connection) -> rusqlite::Result<()> {
    // A lookup that fails must not pass for a new number.
    let mut outcome = Ok(());
    flag_repeats(report, is_one_label, |number| {
        first_occurrence(record, number).unwrap_or_else(|error| {
            outcome = Err(error);
            None
        })
    });
    outcome
}

fn first_occurrence(record: &Connection, number: &str) -> rusqlite::Result<Option<Occurrence>> {
    let sql = "SELECT result, time, file, page, sha256 FROM serial_uses
               JOIN results ON results.id = result LEFT JOIN pictures ON pictures.id = picture
               WHERE number = ? AND result NOT IN (SELECT id FROM scraps) ORDER BY result LIMIT 1";
    record.prepare_cached(sql)?.query_row([number], occurrence_in).optional()
}

fn occurrence_in(row: &Row) -> rusqlite::Result<Occurrence> {
    let result: i64 = row.get("result")?;
    let time = TimeZone::system().to_datetime(time_in(row, "time")?).strftime("%Y-%m-%d %H:%M:%S").to_string();
    Ok(Occurrence {
        file: row.get("file")?,
        page: row.get("page")?,
        sha256: row.get("sha256")?,
        record: Some(format!("result {result} of this station, {time}")),
    })
}
