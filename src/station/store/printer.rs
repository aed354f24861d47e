//! What the printer's keeper writes into the record, and reads from it.

use rusqlite::OptionalExtension;
use serde_json::json;

use super::change_list::{Subject, list};
use super::runs::Brief;
use super::{Store, code_in, code_of};
use crate::error::Error;
use crate::model::PageVerdict;
use crate::station::change::{Author, ChangeKind};

/// A pause, a failure to pause, or a resume.
pub(in crate::station) struct PrinterChange {
    pub kind: ChangeKind,
    pub reason: Option<String>,
    /// The newest result that had been counted.
    pub result: i64,
}

impl Store {
    pub fn add_printer_change(&self, kind: ChangeKind, by: &Author, result: i64) -> Result<(), Error> {
        let subject = Subject { new: Some(json!({ "result": result })), ..Subject::default() };
        self.write(|record| list(record, kind, by, subject))
    }

    pub fn last_printer_change(&self) -> Result<Option<PrinterChange>, Error> {
        self.read(|record| {
            let sql = "SELECT kind, reason, new ->> 'result' AS result FROM changes JOIN change_details USING (id)
                       WHERE kind IN (?, ?, ?) ORDER BY id DESC LIMIT 1";
            let [a, b, c] = [ChangeKind::PrinterPaused, ChangeKind::PrinterNotPaused, ChangeKind::PrinterResumed]
                .map(|it| code_of(&it));
            let read = |row: &rusqlite::Row| {
                Ok(PrinterChange {
                    kind: code_in(row, "kind")?,
                    reason: row.get("reason")?,
                    result: row.get("result")?,
                })
            };
            record.query_row(sql, [a?, b?, c?], read).optional()
        })
    }

    /// Oldest first.
    pub fn labels_after(&self, result: i64) -> Result<Vec<Brief>, Error> {
        let sql = "SELECT * FROM results WHERE id > ? AND id NOT IN card_pictures ORDER BY id";
        self.read(|record| record.prepare_cached(sql)?.query_map([result], Brief::from_row)?.collect())
    }

    /// The id of the last label that passed or that belongs to an earlier run, or 0. No streak reaches back past it.
    pub fn last_break_in_rejects(&self) -> Result<i64, Error> {
        let sql = "SELECT id FROM results WHERE id NOT IN card_pictures
                   AND (verdict = ? OR setup < (SELECT max(id) FROM setups)) ORDER BY id DESC LIMIT 1";
        let id = self.read(|record| record.query_row(sql, [PageVerdict::Pass.code()], |row| row.get(0)).optional());
        id.map(Option::unwrap_or_default)
    }
}
