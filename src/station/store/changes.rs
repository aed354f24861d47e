//! The list of what people did to the station, and the saved jobs and the password, which they may change.

use jiff::Timestamp;
use rusqlite::{Connection, OptionalExtension, Row};
use serde::Serialize;
use serde_json::{Value, json};

use super::change_list::{Subject, list};
use super::setups::{CardCheck, check_by_id, setup_by_id};
use super::{Store, code_in, json_in, time_in, to_json};
use crate::error::Error;
use crate::station::change::{Actor, Author, ChangeKind};
use crate::station::job::Job;
use crate::station::setup::Setup;

/// One line of the list. The field names are the names in JSON.
#[derive(Debug, Serialize)]
pub(in crate::station) struct Change {
    id: i64,
    time: Timestamp,
    kind: ChangeKind,
    by: Actor,
    /// The setup that it began.
    setup: Option<Setup>,
    check: Option<CardCheck>,
    /// The job that was saved or deleted.
    job: Option<Job>,
    /// The changes of older versions have none of these three.
    reason: Option<String>,
    old: Value,
    new: Value,
}

impl Store {
    /// Newest first, from the one before the id `before`.
    pub fn changes(&self, before: i64, most: u32) -> Result<Vec<Change>, Error> {
        self.read(|record| {
            let sql = "SELECT changes.*, reason, coalesce(old, 'null') AS old, coalesce(new, 'null') AS new
                       FROM changes LEFT JOIN change_details USING (id) WHERE id < ? ORDER BY id DESC LIMIT ?";
            record.prepare_cached(sql)?.query_map((before, most), |row| change_in(record, row))?.collect()
        })
    }

    /// For what changes nothing else in the record, such as a wrong password.
    pub fn add_event(&self, kind: ChangeKind, by: &Author) -> Result<(), Error> {
        self.write(|record| list(record, kind, by, Subject::default()))
    }

    /// In the order of their names.
    pub fn saved_jobs(&self) -> Result<Vec<Job>, Error> {
        self.read(|record| {
            let mut query = record.prepare_cached("SELECT job FROM saved_jobs ORDER BY name COLLATE NOCASE")?;
            query.query_map([], |row| json_in(row, "job"))?.collect()
        })
    }

    pub fn saved_job(&self, name: &str) -> Result<Option<Job>, Error> {
        self.read(|record| saved_job(record, name))
    }

    /// Replaces any job of that name.
    pub fn save_job(&self, name: &str, job: &Job, by: &Author) -> Result<(), Error> {
        self.write(|record| {
            let (old, new) = (saved_job(record, name)?.map(|old| json!(old)), Some(json!(job)));
            record.execute("REPLACE INTO saved_jobs VALUES (?, ?)", (name, to_json(job)?))?;
            list(record, ChangeKind::JobSaved, by, Subject { job: Some(job), old, new, ..Subject::default() })
        })
    }

    /// False if there is none of that name.
    pub fn delete_job(&self, name: &str, by: &Author) -> Result<bool, Error> {
        self.write(|record| {
            let sql = "DELETE FROM saved_jobs WHERE name = ? RETURNING job";
            let Some(job) = record.query_row(sql, [name], |row| json_in(row, "job")).optional()? else {
                return Ok(false);
            };
            list(
                record,
                ChangeKind::JobDeleted,
                by,
                Subject { job: Some(&job), old: Some(json!(job)), ..Subject::default() },
            )?;
            Ok(true)
        })
    }

    pub fn password_hash(&self) -> Result<Option<String>, Error> {
        self.read(|record| record.query_row("SELECT password_hash FROM supervisor", [], |row| row.get(0)).optional())
    }

    /// `None` removes the password.
    pub fn set_password_hash(&self, hash: Option<&str>, by: &Author) -> Result<(), Error> {
        self.write(|record| {
            record.execute("DELETE FROM supervisor", [])?;
            let Some(hash) = hash else { return list(record, ChangeKind::PasswordRemoved, by, Subject::default()) };
            record.execute("INSERT INTO supervisor VALUES (1, ?)", [hash])?;
            list(record, ChangeKind::PasswordSet, by, Subject::default())
        })
    }
}

fn saved_job(record: &Connection, name: &str) -> rusqlite::Result<Option<Job>> {
    record.query_row("SELECT job FROM saved_jobs WHERE name = ?", [name], |row| json_in(row, "job")).optional()
}

fn change_in(record: &Connection, row: &Row) -> rusqlite::Result<Change> {
    let has_job = row.get::<_, Option<String>>("job")?.is_some();
    Ok(Change {
        id: row.get("id")?,
        time: time_in(row, "time")?,
        kind: code_in(row, "kind")?,
        by: code_in(row, "actor")?,
        setup: row.get::<_, Option<i64>>("setup")?.map(|id| setup_by_id(record, id)).transpose()?,
        check: row.get::<_, Option<i64>>("card_check")?.map(|id| check_by_id(record, id)).transpose()?,
        job: has_job.then(|| json_in(row, "job")).transpose()?,
        reason: row.get("reason")?,
        old: json_in(row, "old")?,
        new: json_in(row, "new")?,
    })
}
