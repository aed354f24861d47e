//! Adds a line to the list of what people did to the station.

use jiff::Timestamp;
use rusqlite::Connection;
use serde_json::Value;

use super::{chain, code_of, to_json};
use crate::station::change::{Author, ChangeKind};
use crate::station::job::Job;

/// What a change was made to.
#[derive(Default)]
pub(super) struct Subject<'a> {
    pub setup: Option<i64>,
    pub check: Option<i64>,
    pub job: Option<&'a Job>,
    /// The value before the change, and after it.
    pub old: Option<Value>,
    pub new: Option<Value>,
}

/// It is written in the transaction that makes the change, so no change goes unlisted.
pub(super) fn list(record: &Connection, kind: ChangeKind, by: &Author, subject: Subject) -> rusqlite::Result<()> {
    let job = subject.job.map(to_json).transpose()?;
    let (time, actor) = (Timestamp::now().as_millisecond(), code_of(&by.actor)?);
    let row = (time, code_of(&kind)?, actor, subject.setup, subject.check, job);
    let id = record.prepare("INSERT INTO changes VALUES (NULL, ?, ?, ?, ?, ?, ?)")?.insert(row)?;
    let details = (id, &by.reason, to_json(&subject.old)?, to_json(&subject.new)?);
    record.execute("INSERT INTO change_details VALUES (?, ?, ?, ?)", details)?;
    chain::CHANGE.link(record, id)
}
