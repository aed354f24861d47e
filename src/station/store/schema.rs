//! Makes a new record, and brings an old one up to date.
//!
//! All of it is one transaction that ends by setting the version. After a kill, the record is the old one, untouched.

use std::collections::HashMap;

use rayon::prelude::*;
use rusqlite::Connection;

use super::index::IndexEntry;
use super::{Entry, chain, json_in, serial_numbers};
use crate::label::serial;
use crate::model::Report;
use crate::station::job::Job;

/// `PRAGMA user_version`.
pub(super) const VERSION: i32 = 4;
pub(super) const FIRST_CHAINED_VERSION: i32 = 4;
/// `PRAGMA application_id`.
pub(super) const APPLICATION: i32 = i32::from_be_bytes(*b"SYMG");
/// So many reports are in memory at a time.
const BATCH_RESULTS: i64 = 500;
/// Progress is told after each so many results.
const PROGRESS_STEP: i64 = 5000;

/// Whose file it is, its schema's version, and how many tables it has. Nothing is written.
pub(super) fn identify(record: &Connection) -> rusqlite::Result<(i32, i32, i32)> {
    let sql = "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_schema)
               FROM pragma_application_id, pragma_user_version";
    record.query_row(sql, [], |row| row.try_into())
}

/// `version` is 0 for an empty file. `tell` hears of the progress.
pub(super) fn upgrade(record: &mut Connection, version: i32, tell: fn(&str)) -> rusqlite::Result<()> {
    let transaction = record.transaction()?;
    if version < 1 {
        transaction.execute_batch(include_str!("schema-1.sql"))?;
        protect(&transaction, &["pictures", "setups", "checks", "results", "reports"], Some("id"))?;
        protect(&transaction, &["lookup"], None)?;
    }
    if version < 3 {
        upgrade_to_3(&transaction, version, tell)?;
    }
    transaction.execute_batch(include_str!("schema-4.sql"))?;
    protect(&transaction, &["change_details"], Some("id"))?;
    chain::start(&transaction)?;
    protect(&transaction, &["chain"], Some("number"))?;
    protect(&transaction, &["unchained"], Some("kind"))?;
    transaction.execute_batch(&format!("PRAGMA application_id = {APPLICATION}; PRAGMA user_version = {VERSION}"))?;
    transaction.commit()
}

/// From version 1 or 2 in one pass, since each step would read every report.
fn upgrade_to_3(record: &Connection, version: i32, tell: fn(&str)) -> rusqlite::Result<()> {
    record.execute_batch(include_str!("schema-3.sql"))?;
    protect(record, &["scraps"], Some("id"))?;
    protect(record, &["serial_uses"], None)?;
    if version < 2 {
        record.execute_batch(include_str!("schema-2.sql"))?;
        list_old_changes(record)?;
        index_old_results(record, tell)?;
        protect(record, &["summaries", "search_texts", "card_pictures", "changes"], Some("id"))?;
    } else {
        enter_old_serial_numbers(record, tell)?;
    }
    record.execute_batch("DROP TABLE serial_numbers")
}

/// Refuses every change to the tables' rows.
fn protect(record: &Connection, tables: &[&str], key: Option<&str>) -> rusqlite::Result<()> {
    const REFUSE: &str = "BEGIN SELECT RAISE(ABORT, 'the record is never edited'); END";
    for table in tables {
        record.execute_batch(&format!(
            "CREATE TRIGGER {table}_no_update BEFORE UPDATE ON {table} {REFUSE};
             CREATE TRIGGER {table}_no_delete BEFORE DELETE ON {table} {REFUSE};"
        ))?;
        // REPLACE deletes without firing the trigger above.
        if let Some(key) = key {
            record.execute_batch(&format!(
                "CREATE TRIGGER {table}_no_replace BEFORE INSERT ON {table}
                 WHEN EXISTS (SELECT 1 FROM {table} WHERE {key} = NEW.{key}) {REFUSE}"
            ))?;
        }
    }
    Ok(())
}

fn list_old_changes(record: &Connection) -> rusqlite::Result<()> {
    record.execute_batch(
        "INSERT INTO changes (time, kind, actor, setup, card_check)
         SELECT time, change, iif(change = 'start', 'command-line', 'anyone'), id, NULL FROM setups
         UNION ALL SELECT time, 'check', 'anyone', NULL, id FROM checks
         ORDER BY 1",
    )
}

/// A result of an older version, as its tables give it.
struct OldResult {
    id: i64,
    file: String,
    page: u32,
    picture: Option<i64>,
    setup: i64,
    /// `None` if it is damaged. That must not keep the station from starting.
    entry: Option<Entry>,
}

impl OldResult {
    fn batch_after(record: &Connection, after: i64) -> rusqlite::Result<Vec<Self>> {
        let sql = "SELECT id, file, page, picture, setup FROM results WHERE id > ? ORDER BY id LIMIT ?";
        let read = |row: &rusqlite::Row| {
            let (id, file, page, picture, setup) = row.try_into()?;
            Ok(Self { id, file, page, picture, setup, entry: Entry::read(record, id).ok() })
        };
        record.prepare_cached(sql)?.query_map((after, BATCH_RESULTS), read)?.collect()
    }

    fn index_entry(&self, job: &Job) -> IndexEntry {
        let report = self.entry.as_ref().and_then(|entry| entry.report().ok());
        let unreadable = || Report { error: Some("damaged".into()), ..Report::empty(&self.file, self.page) };
        IndexEntry::new(&report.unwrap_or_else(unreadable), job)
    }

    /// Version 1 recorded the pages of a file one after another.
    fn is_next_page_of(&self, last: &Self) -> bool {
        (&self.file, self.picture, self.page) == (&last.file, last.picture, last.page + 1)
    }
}

fn index_old_results(record: &Connection, tell: fn(&str)) -> rusqlite::Result<()> {
    let total: i64 = record.query_row("SELECT coalesce(max(id), 0) FROM results", [], |row| row.get(0))?;
    let mut setups = record.prepare("SELECT id, job FROM setups")?;
    let jobs: HashMap<i64, Job> =
        setups.query_map([], |row| Ok((row.get(0)?, json_in(row, "job")?)))?.collect::<Result<_, _>>()?;
    let (mut last, mut first_page) = (None::<OldResult>, 0);
    loop {
        let batch = OldResult::batch_after(record, last.as_ref().map_or(0, |last| last.id))?;
        if batch.is_empty() {
            return Ok(());
        }
        let no_job = Job::default();
        let entries: Vec<_> =
            batch.par_iter().map(|old| old.index_entry(jobs.get(&old.setup).unwrap_or(&no_job))).collect();
        for (old, entry) in batch.into_iter().zip(entries) {
            if !last.as_ref().is_some_and(|last| old.is_next_page_of(last)) {
                first_page = old.id;
            }
            entry.keep(record, old.id, first_page)?;
            if old.id % PROGRESS_STEP == 0 {
                tell(&format!("Updating the record to version {VERSION}: {} of {total} results", old.id));
            }
            last = Some(old);
        }
    }
}

/// Version 2 kept only the first use of each, and a later one counts once that is scrapped.
fn enter_old_serial_numbers(record: &Connection, tell: fn(&str)) -> rusqlite::Result<()> {
    record.execute("INSERT INTO serial_uses SELECT number, result FROM serial_numbers", [])?;
    let first: Option<i64> = record.query_row("SELECT min(result) FROM serial_numbers", [], |row| row.get(0))?;
    let mut batch = first.map_or(Ok(Vec::new()), |first| OldResult::batch_after(record, first))?;
    while let Some(last) = batch.last().map(|old| old.id) {
        let numbers_of = |old: &OldResult| Some((old.id, serial::serial_numbers(&old.entry.as_ref()?.report().ok()?)));
        for (id, numbers) in batch.par_iter().filter_map(numbers_of).collect::<Vec<_>>() {
            serial_numbers::enter(record, &numbers, id)?;
            if id % PROGRESS_STEP == 0 {
                tell(&format!("Updating the record to version {VERSION}: result {id}"));
            }
        }
        batch = OldResult::batch_after(record, last)?;
    }
    Ok(())
}
