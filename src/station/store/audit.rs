//! Tests the record against its chain. It only reads, so the station may be running.

use std::path::Path;

use rusqlite::{Connection, OpenFlags, OptionalExtension};

use super::chain::{self, KINDS, Kind, RESULT, SETUP};
use super::{Store, explain, schema, version_of};
use crate::error::Error;
use crate::files::sha256;
use crate::log::chain::{Alteration, AlterationKind, Audit, CertifiedHash, Link};

/// `path` is the record's file.
pub(crate) fn audit(path: &Path, certified: Option<&CertifiedHash>) -> Result<Audit, Error> {
    let failed = |error| explain(path, &error);
    let record = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).map_err(failed)?;
    // One transaction sees the record as of one moment.
    let record = record.unchecked_transaction().map_err(failed)?;
    if version_of(&record, path)? < schema::FIRST_CHAINED_VERSION
        && !record.table_exists(None, "chain").map_err(failed)?
    {
        return Ok(Audit { unchained: RESULT.count(&record).map_err(failed)? as u64, ..Audit::default() });
    }
    let mut audit = follow_chain(&record, None, certified).map_err(failed)?;
    if audit.alteration.is_none() {
        audit.alteration = changed_picture(&record).map_err(failed)?;
    }
    Ok(audit)
}

impl Store {
    /// What a certificate rests on: the rows from this run's start on. Earlier years and the pictures would take too long.
    pub fn audit_from(&self, run: i64) -> Result<Audit, Error> {
        self.read(|record| {
            let record = record.unchecked_transaction()?;
            let sql = "SELECT * FROM chain WHERE number = (SELECT number - 1 FROM chain WHERE kind = ? AND id = ?)";
            let before = record.query_row(sql, (SETUP.table, run), chain::link_in).optional()?;
            follow_chain(&record, before, None)
        })
    }
}

/// Tests the links that follow `after`, or all of them.
fn follow_chain(
    record: &Connection,
    after: Option<Link>,
    certified: Option<&CertifiedHash>,
) -> rusqlite::Result<Audit> {
    let mut audit = Audit { unchained: unchained(record, RESULT)? as u64, ..Audit::default() };
    let mut query = record.prepare("SELECT * FROM chain WHERE number > ? ORDER BY number")?;
    let mut rows = query.query([after.as_ref().map_or(i64::MIN, |link| link.number as i64)])?;
    let mut last = after.unwrap_or_else(chain::before_the_first);
    while let Some(row) = rows.next()? {
        let (link, id): (_, i64) = (chain::link_in(row)?, row.get("id")?);
        let kind = Kind::of_table(&row.get::<_, String>("kind")?);
        let content = kind.map(|kind| kind.content(record, id)).transpose()?.unwrap_or_default();
        let due = last.next(&content);
        if link != due {
            let alteration = match kind {
                _ if link.number != due.number => AlterationKind::RemovedBefore,
                Some(_) if content.is_empty() => AlterationKind::Removed,
                _ => AlterationKind::Changed,
            };
            let place = kind.map_or(format!("link {}", link.number), |kind| format!("{} {id}", kind.noun));
            return Ok(Audit { alteration: Some(alteration.at(place)), ..audit });
        }
        audit.accept(link, certified);
        last = due;
    }
    Ok(Audit { alteration: without_link(record)?, ..audit })
}

fn unchained(record: &Connection, kind: Kind) -> rusqlite::Result<i64> {
    let count = record.query_row("SELECT count FROM unchained WHERE kind = ?", [kind.table], |row| row.get(0));
    count.optional().map(Option::unwrap_or_default)
}

/// A table must have as many rows without a link as it had before the chain.
fn without_link(record: &Connection) -> rusqlite::Result<Option<Alteration>> {
    for kind in KINDS {
        let sql =
            format!("SELECT id FROM {} WHERE id NOT IN (SELECT id FROM chain WHERE kind = ?) ORDER BY id", kind.table);
        let ids: Vec<i64> =
            record.prepare(&sql)?.query_map([kind.table], |row| row.get(0))?.collect::<Result<_, _>>()?;
        let old = unchained(record, kind)? as usize;
        if let Some(id) = ids.get(old) {
            return Ok(Some(AlterationKind::PutIn.at(format!("{} {id}", kind.noun))));
        }
        if ids.len() < old {
            return Ok(Some(AlterationKind::Removed.at(format!("an unchained row of the table {}", kind.table))));
        }
    }
    Ok(None)
}

/// The links cover the pictures' checksums, and this tests the pictures against those.
fn changed_picture(record: &Connection) -> rusqlite::Result<Option<Alteration>> {
    let mut query = record.prepare("SELECT id, sha256, bytes FROM pictures ORDER BY id")?;
    let mut pictures = query.query([])?;
    while let Some(picture) = pictures.next()? {
        let (id, checksum, bytes): (i64, String, Vec<u8>) = picture.try_into()?;
        if sha256(&bytes) != checksum {
            let sql = "SELECT min(id) FROM results WHERE picture = ?";
            let result: Option<i64> = record.query_row(sql, [id], |row| row.get(0))?;
            let place = result.map_or(format!("picture {id}"), |result| format!("the picture of result {result}"));
            return Ok(Some(AlterationKind::Changed.at(place)));
        }
    }
    Ok(None)
}
