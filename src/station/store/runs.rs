//! What the live page shows of a run: its latest results, its counts, and the page that decides its newest file.

use std::ops::Range;

use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;

use super::{Entry, Store, code_in};
use crate::error::Error;
use crate::log::{file_name, severity};
use crate::model::PageVerdict;
use crate::units::{Grade, rounded};

/// As much of a result as a list of the latest shows.
#[derive(Clone, Copy, Debug, Serialize)]
pub(in crate::station) struct Brief {
    pub id: i64,
    pub verdict: PageVerdict,
    grade: Option<f64>,
    pub setup: i64,
}

/// The same for every result of one picture: its row among the pictures, its file's name, and its page.
pub(in crate::station) type PictureKey = (Option<i64>, String, u32);

impl Brief {
    pub(super) fn from_row(row: &Row) -> rusqlite::Result<Self> {
        let grade = row.get::<_, Option<f32>>("grade")?.map(rounded);
        Ok(Self { id: row.get("id")?, verdict: code_in(row, "verdict")?, grade, setup: row.get("setup")? })
    }
}

/// The file of a run's newest label. The operator holds the whole file's labels, so its worst page decides.
#[derive(Debug, Serialize)]
pub(in crate::station) struct NewestFile {
    pub worst: Brief,
    pub pages_graded: usize,
    pub pages_passed: usize,
    /// Those that are still to be graded.
    pub pages_left: u32,
    /// The id of its newest result.
    #[serde(skip)]
    pub newest: i64,
}

impl NewestFile {
    /// A page that fails decides the file at once, but a pass takes them all.
    pub fn is_decided(&self) -> bool {
        self.pages_left == 0 || self.worst.verdict != PageVerdict::Pass
    }
}

impl Store {
    /// The latest labels up to the id `newest`, newest first.
    pub fn latest(&self, newest: i64, count: u32) -> Result<Vec<Brief>, Error> {
        self.read(|record| {
            let sql = "SELECT * FROM results WHERE id <= ? AND id NOT IN card_pictures ORDER BY id DESC LIMIT ?";
            record.prepare_cached(sql)?.query_map((newest, count), Brief::from_row)?.collect()
        })
    }

    /// `None` while the run has no label. The results with the ids `late` belong to older files.
    pub fn newest_file(&self, setup: i64, late: &Range<i64>) -> Result<Option<NewestFile>, Error> {
        self.read(|record| {
            // One snapshot: a turn that ended between the queries would leave pages out of both counts.
            let record = record.unchecked_transaction()?;
            let Some(mut newest) = newest_label(&record, setup, i64::MAX)? else { return Ok(None) };
            if late.contains(&newest) {
                newest = newest_label(&record, setup, late.start)?.unwrap_or(newest);
            }
            let mut find = record.prepare_cached("SELECT first_page FROM summaries WHERE id = ?")?;
            let first_page: i64 = find.query_row([newest], |row| row.get(0))?;
            let sql = "SELECT id, verdict, grade, setup FROM summaries JOIN results USING (id) WHERE first_page = ?";
            let pages: Vec<_> =
                record.prepare_cached(sql)?.query_map([first_page], Brief::from_row)?.collect::<Result<_, _>>()?;
            let mut find =
                record.prepare_cached("SELECT pages - next_page + 1 FROM long_files WHERE first_page = ?")?;
            let pages_left = find.query_row([first_page], |row| row.get(0)).optional()?.unwrap_or(0);

            let badness = |page: &&Brief| severity(page.verdict, page.grade.map(|grade| Grade::nearest(grade as f32)));
            // Among equals, the first.
            let worst = pages.iter().rev().max_by_key(badness);
            let pages_passed = pages.iter().filter(|page| page.verdict == PageVerdict::Pass).count();
            Ok(worst.map(|&worst| NewestFile { worst, pages_graded: pages.len(), pages_passed, pages_left, newest }))
        })
    }

    /// A run's labels with ids in `after + 1..=up_to`, oldest first: each one's verdict, and whether it is scrapped.
    pub fn verdicts_of(
        &self,
        setup: i64,
        after: i64,
        up_to: i64,
    ) -> Result<Vec<(PictureKey, PageVerdict, bool)>, Error> {
        self.read(|record| {
            let sql = "SELECT picture, file, page, verdict, id IN (SELECT id FROM scraps) AS is_scrapped
                       FROM results NOT INDEXED WHERE setup = ?1 AND id > ?2 AND id <= ?3 AND id NOT IN card_pictures
                       ORDER BY id";
            let first = "SELECT min(id) - 1 FROM results INDEXED BY results_of_setup WHERE setup = ?";
            let after = if after > 0 { Some(after) } else { record.query_row(first, [setup], |row| row.get(0))? };
            let read = |row: &Row| {
                let name = file_name(&row.get::<_, String>("file")?).to_owned();
                Ok(((row.get("picture")?, name, row.get("page")?), code_in(row, "verdict")?, row.get("is_scrapped")?))
            };
            record.prepare_cached(sql)?.query_map((setup, after.unwrap_or(up_to), up_to), read)?.collect()
        })
    }

    /// A run's labels with ids in `after + 1..=up_to`, oldest first.
    pub fn entries_of(&self, setup: i64, after: i64, up_to: i64) -> Result<Vec<Entry>, Error> {
        self.read(|record| {
            let sql = "SELECT id FROM results NOT INDEXED
                       WHERE setup = ? AND id > ? AND id <= ? AND id NOT IN card_pictures ORDER BY id";
            let mut list = record.prepare_cached(sql)?;
            list.query_map((setup, after, up_to), |row| Entry::read(record, row.get(0)?))?.collect()
        })
    }

    /// The latest labels of a run that pass, newest first.
    pub fn last_good_labels(&self, setup: i64, count: u32) -> Result<Vec<Entry>, Error> {
        self.read(|record| {
            let sql = "SELECT id FROM results WHERE setup = ? AND verdict = ? AND id NOT IN card_pictures
                       ORDER BY id DESC LIMIT ?";
            let values = (setup, PageVerdict::Pass.code(), count);
            record.prepare_cached(sql)?.query_map(values, |row| Entry::read(record, row.get(0)?))?.collect()
        })
    }

    /// The id of the newest picture that was taken for a calibration, or 0.
    pub fn newest_card_picture(&self) -> Result<i64, Error> {
        self.read(|record| record.query_row("SELECT coalesce(max(id), 0) FROM card_pictures", [], |row| row.get(0)))
    }
}

/// The index has a run's results by verdict, so each verdict is asked by itself.
fn newest_label(record: &Connection, setup: i64, before: i64) -> rusqlite::Result<Option<i64>> {
    let sql = "SELECT id FROM results WHERE setup = ? AND verdict = ? AND id < ? AND id NOT IN card_pictures
               ORDER BY id DESC LIMIT 1";
    let mut find = record.prepare_cached(sql)?;
    let mut newest = None;
    for verdict in PageVerdict::ALL {
        newest = newest.max(find.query_row((setup, verdict.code(), before), |row| row.get(0)).optional()?);
    }
    Ok(newest)
}
