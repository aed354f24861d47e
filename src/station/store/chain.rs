//! The record's chain of hashes: each row gets its link in the transaction that writes it.

use rusqlite::types::ValueRef;
use rusqlite::{Connection, OptionalExtension, Row};

use crate::log::chain::Link;

/// What a link can be about.
#[derive(Clone, Copy, Debug)]
pub(super) struct Kind {
    pub table: &'static str,
    /// What people call one of its rows.
    pub noun: &'static str,
    /// Selects what the hash covers, by the row's id. A table that gained a column would break its old links.
    content: &'static str,
}

const START: Kind =
    Kind { table: "unchained", noun: "start", content: "SELECT * FROM unchained WHERE ? = 1 ORDER BY kind" };
pub(super) const RESULT: Kind = Kind {
    table: "results",
    noun: "result",
    content: "SELECT results.*, reports.*, summaries.*, search_texts.*, sha256 FROM results
              LEFT JOIN reports USING (id) LEFT JOIN summaries USING (id) LEFT JOIN search_texts USING (id)
              LEFT JOIN pictures ON pictures.id = picture WHERE results.id = ?",
};
pub(super) const CHANGE: Kind = Kind {
    table: "changes",
    noun: "change",
    content: "SELECT * FROM changes LEFT JOIN change_details USING (id) WHERE id = ?",
};
pub(super) const SETUP: Kind = Kind {
    table: "setups",
    noun: "setup",
    content: "SELECT *, (SELECT sha256 FROM pictures WHERE id = card), (SELECT sha256 FROM pictures WHERE id = flat)
              FROM setups WHERE id = ?",
};
pub(super) const CHECK: Kind = Kind {
    table: "checks",
    noun: "calibration check",
    content: "SELECT *, (SELECT sha256 FROM pictures WHERE id = card) FROM checks WHERE id = ?",
};
pub(super) const SCRAP: Kind =
    Kind { table: "scraps", noun: "the scrapping of result", content: "SELECT * FROM scraps WHERE id = ?" };
/// A label that was called a card would leave its certificate.
pub(super) const CARD: Kind = Kind {
    table: "card_pictures",
    noun: "the card's mark on result",
    content: "SELECT * FROM card_pictures WHERE id = ?",
};

pub(super) const KINDS: [Kind; 6] = [RESULT, CHANGE, SETUP, CHECK, SCRAP, CARD];

impl Kind {
    pub fn of_table(table: &str) -> Option<Self> {
        KINDS.into_iter().chain([START]).find(|kind| kind.table == table)
    }

    /// Adds the link for a row that is written whole.
    pub fn link(self, record: &Connection, id: i64) -> rusqlite::Result<()> {
        let link = last_link(record)?.unwrap_or_else(before_the_first).next(&self.content(record, id)?);
        let row = (link.number as i64, self.table, id, link.hash);
        record.prepare_cached("INSERT INTO chain VALUES (?, ?, ?, ?)")?.execute(row).map(drop)
    }

    /// Each value with its type and length, so that no two rows give the same bytes. Empty if the row is not there.
    pub fn content(self, record: &Connection, id: i64) -> rusqlite::Result<Vec<u8>> {
        let mut query = record.prepare_cached(self.content)?;
        let (columns, mut content) = (query.column_count(), Vec::new());
        let mut rows = query.query([id])?;
        while let Some(row) = rows.next()? {
            content.extend(self.table.as_bytes());
            for column in 0..columns {
                let (letter, bytes): (char, &[u8]) = match row.get_ref(column)? {
                    ValueRef::Null => ('n', &[]),
                    ValueRef::Integer(number) => ('i', &number.to_be_bytes()),
                    ValueRef::Real(number) => ('r', &number.to_be_bytes()),
                    ValueRef::Text(text) => ('t', text),
                    ValueRef::Blob(blob) => ('b', blob),
                };
                content.extend(format!("{letter}{}:", bytes.len()).as_bytes());
                content.extend(bytes);
            }
        }
        Ok(content)
    }

    pub fn count(self, record: &Connection) -> rusqlite::Result<i64> {
        record.query_row(&format!("SELECT count(*) FROM {}", self.table), [], |row| row.get(0))
    }
}

/// The rows that are there stay unchained: nothing can tell any more whether they are as they were written.
pub(super) fn start(record: &Connection) -> rusqlite::Result<()> {
    for kind in KINDS {
        record.execute("INSERT INTO unchained VALUES (?, ?)", (kind.table, kind.count(record)?))?;
    }
    START.link(record, 1)
}

pub(super) fn before_the_first() -> Link {
    Link::start(&[])
}

pub(super) fn link_in(row: &Row) -> rusqlite::Result<Link> {
    Ok(Link { number: row.get::<_, i64>("number")? as u64, hash: row.get("hash")? })
}

fn last_link(record: &Connection) -> rusqlite::Result<Option<Link>> {
    record.prepare_cached("SELECT * FROM chain ORDER BY number DESC LIMIT 1")?.query_row([], link_in).optional()
}
