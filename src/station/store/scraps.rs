//! Labels that were taken out of their lot. Their results stay as they are.

use rusqlite::Row;

use super::{Store, chain, time_in};
use crate::error::Error;
use crate::log::Scrap;

/// To join to `results`, for [`scrap_in`].
pub(super) const SCRAP_COLUMNS: &str = "scraps.time AS scrap_time, scraps.operator AS scrap_operator, scraps.reason";

pub(super) fn scrap_in(row: &Row) -> rusqlite::Result<Option<Scrap>> {
    let Some(reason) = row.get("reason")? else { return Ok(None) };
    Ok(Some(Scrap { time: Some(time_in(row, "scrap_time")?), operator: row.get("scrap_operator")?, reason }))
}

impl Store {
    /// Marks every result of that picture, and keeps an earlier mark. False if there is no such label.
    pub fn scrap(&self, result: i64, scrap: &Scrap) -> Result<bool, Error> {
        self.write(|record| {
            let sql = "INSERT INTO scraps SELECT other.id, ?2, ?3, ?4 FROM results AS own JOIN results AS other
                           ON other.id = own.id OR (other.picture, other.file, other.page) = (own.picture, own.file, own.page)
                       WHERE own.id = ?1 AND own.id NOT IN card_pictures AND other.id NOT IN (SELECT id FROM scraps)
                       RETURNING id";
            let values = (result, scrap.time.map(|time| time.as_millisecond()), &scrap.operator, &scrap.reason);
            let ids: Vec<i64> = record.prepare(sql)?.query_map(values, |row| row.get(0))?.collect::<Result<_, _>>()?;
            ids.into_iter().try_for_each(|id| chain::SCRAP.link(record, id))?;
            record.query_row("SELECT EXISTS (SELECT 1 FROM scraps WHERE id = ?)", [result], |row| row.get(0))
        })
    }
}
