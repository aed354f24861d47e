//! What version 2 keeps beside each result, so that the screen, a search and a certificate need not read its report.

use rusqlite::Connection;

use super::scraps::{SCRAP_COLUMNS, scrap_in};
use super::{Store, json_in, serial_numbers, time_in, to_json};
use crate::error::Error;
use crate::label::serial;
use crate::log::LabelRecord;
use crate::model::{Report, lot_key};
use crate::station::job::Job;

pub(super) struct IndexEntry {
    summary: LabelRecord,
    operator: String,
    serial_numbers: Vec<String>,
}

impl IndexEntry {
    pub fn new(report: &Report, job: &Job) -> Self {
        let mut summary = LabelRecord::of(report, None);
        // A label belongs to its job's lot even when it cannot be read.
        summary.origin.job_lot = job.lot.as_deref().map(lot_key).or(summary.origin.job_lot);
        Self {
            summary,
            operator: job.operator.clone().unwrap_or_default(),
            serial_numbers: serial::serial_numbers(report),
        }
    }

    /// `first_page` is the id of the first result of the same file.
    pub fn keep(&self, record: &Connection, id: i64, first_page: i64) -> rusqlite::Result<()> {
        let summary = (id, first_page, to_json(&self.summary)?);
        record.prepare_cached("INSERT INTO summaries VALUES (?, ?, ?)")?.execute(summary)?;
        serial_numbers::enter(record, &self.serial_numbers, id)?;
        let lots =
            Vec::from_iter(self.summary.content.lots.iter().chain(&self.summary.origin.job_lot).map(String::as_str))
                .join("\n");
        let texts = (id, folded(&self.summary.origin.file), folded(&self.operator), folded(&lots));
        record.prepare_cached("INSERT INTO search_texts VALUES (?, ?, ?, ?)")?.execute(texts).map(drop)
    }
}

/// The same for every letter case. Going through the capitals makes `ß` match `SS`.
pub(super) fn folded(text: &str) -> String {
    text.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect()
}

impl Store {
    /// The labels of a run, oldest first, and how many card pictures it has beside them.
    pub fn labels_of_run(&self, setup: i64) -> Result<(Vec<LabelRecord>, usize), Error> {
        self.read(|record| {
            let sql = format!(
                "SELECT results.time, json, sha256, results.id IN card_pictures AS is_card, {SCRAP_COLUMNS}
                 FROM results JOIN summaries USING (id) LEFT JOIN scraps USING (id)
                 LEFT JOIN pictures ON pictures.id = picture WHERE setup = ? ORDER BY results.id"
            );
            let mut list = record.prepare_cached(&sql)?;
            let (mut rows, mut labels, mut card_pictures) = (list.query([setup])?, Vec::new(), 0);
            while let Some(row) = rows.next()? {
                if row.get("is_card")? {
                    card_pictures += 1;
                    continue;
                }
                let mut label = LabelRecord { scrap: scrap_in(row)?, ..json_in(row, "json")? };
                (label.origin.time, label.origin.sha256) = (Some(time_in(row, "time")?), row.get("sha256")?);
                labels.push(label);
            }
            Ok((labels, card_pictures))
        })
    }
}
