//! Results come out as they went in.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension};
use serde::Serialize;

use super::packing::inflate;
use super::scraps::{SCRAP_COLUMNS, scrap_in};
use super::{Source, Store, code_in, drawings, json_in, time_in, unfit};
use crate::check::add_missing_reasons;
use crate::error::Error;
use crate::log::{LabelRecord, Scrap};
use crate::model::{PageVerdict, Report};
use crate::station::job::Job;
use crate::units::Grade;

/// What a picture shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::station) enum EntryKind {
    Label,
    /// A calibration card or a white sheet. It counts in no yield, trend or certificate.
    Card,
}

/// A recorded result. The field names are those that the routes add to the report.
#[derive(Debug, Serialize)]
pub(in crate::station) struct Entry {
    pub id: i64,
    pub time: Timestamp,
    pub source: Source,
    pub kind: EntryKind,
    #[serde(skip)]
    pub verdict: PageVerdict,
    grade: Option<f64>,
    setup: i64,
    pub job: Job,
    pub scrap: Option<Scrap>,
    /// Of its file, which even a result with an error may have.
    #[serde(skip)]
    sha256: Option<String>,
    /// The JSON report.
    #[serde(skip)]
    report: String,
}

impl Entry {
    /// One object: these fields, and then those of the report exactly as they were recorded.
    pub fn to_json(&self) -> String {
        let mut json = serde_json::to_string(self).expect("an entry is plain data");
        json.pop();
        // The reports of release 0.1.0 have no verdict of their own. A later one's stands before its symbols.
        let head = self.report.split(r#","symbols":["#).next().unwrap_or_default();
        if !head.contains(r#","verdict":"#) {
            json += &format!(r#","verdict":"{}""#, self.verdict.code());
        }
        json + "," + self.report.strip_prefix('{').unwrap_or_default()
    }

    /// The lowest on its page.
    pub fn grade(&self) -> Option<Grade> {
        self.grade.map(|grade| Grade::nearest(grade as f32))
    }

    /// Without its drawings.
    pub fn report(&self) -> Result<Report, Error> {
        let mut report: Report = serde_json::from_str(&self.report).map_err(|error| self.unreadable(&error))?;
        report.sha256_of_ungraded.clone_from(&self.sha256);
        add_missing_reasons(&mut report);
        Ok(report)
    }

    pub fn record(&self) -> Result<LabelRecord, Error> {
        Ok(LabelRecord { scrap: self.scrap.clone(), ..LabelRecord::of(&self.report()?, Some(self.time)) })
    }

    fn unreadable(&self, error: &impl std::fmt::Display) -> Error {
        let cause = format!("its report cannot be read ({error})");
        Error::new(format!("result {}", self.id), cause, "use the symgrade that recorded it, or a newer one")
    }

    pub(super) fn read(record: &Connection, id: i64) -> rusqlite::Result<Self> {
        let sql = format!(
            "SELECT results.*, job, json, sha256, results.id IN card_pictures AS is_card, {SCRAP_COLUMNS}
             FROM results JOIN reports USING (id) LEFT JOIN scraps USING (id) JOIN setups ON setups.id = setup
             LEFT JOIN pictures ON pictures.id = picture WHERE results.id = ?"
        );
        record.prepare_cached(&sql)?.query_row([id], |row| {
            Ok(Self {
                id,
                time: time_in(row, "time")?,
                source: code_in(row, "source")?,
                kind: if row.get("is_card")? { EntryKind::Card } else { EntryKind::Label },
                verdict: code_in(row, "verdict")?,
                grade: row.get("grade")?,
                setup: row.get("setup")?,
                job: json_in(row, "job")?,
                scrap: scrap_in(row)?,
                sha256: row.get("sha256")?,
                report: String::from_utf8(inflate(&row.get::<_, Vec<u8>>("json")?)?).map_err(unfit)?,
            })
        })
    }
}

impl Store {
    /// The newest id, which is also how many results there are.
    pub fn newest(&self) -> Result<i64, Error> {
        self.read(|record| record.query_row("SELECT coalesce(max(id), 0) FROM results", [], |row| row.get(0)))
    }

    pub fn entry(&self, id: i64) -> Result<Option<Entry>, Error> {
        self.read(|record| Entry::read(record, id).optional())
    }

    /// The entry's report with its profiles and outlines.
    pub fn drawable(&self, entry: &Entry) -> Result<Report, Error> {
        let kept = self.read(|record| {
            let sql = "SELECT drawings FROM reports WHERE id = ?";
            inflate(&record.query_row(sql, [entry.id], |row| row.get::<_, Vec<u8>>(0))?)
        })?;
        let mut report = entry.report()?;
        drawings::restore(&mut report, &kept).map_err(|error| entry.unreadable(&error))?;
        Ok(report)
    }

    /// The file that a result came from.
    pub fn original(&self, id: i64) -> Result<Option<Vec<u8>>, Error> {
        let sql = "SELECT bytes FROM results JOIN pictures ON pictures.id = picture WHERE results.id = ?";
        self.read(|record| record.query_row(sql, [id], |row| row.get(0)).optional())
    }
}
