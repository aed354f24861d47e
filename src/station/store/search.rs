//! The history: results by product, lot, serial number, file, operator, verdict and time.

use std::ops::Range;

use jiff::Timestamp;
use rusqlite::types::Value;
use rusqlite::{Connection, params_from_iter};

use super::index::folded;
use super::{Entry, Store, to_json};
use crate::error::Error;
use crate::model::{PageVerdict, lot_key, product_key};

/// What is `None` rules nothing out.
#[derive(Clone, Debug, Default, PartialEq)]
pub(in crate::station) struct Search {
    /// A GTIN of any length, with or without its identifier; or the whole text of a symbol that is not GS1's.
    pub product: Option<String>,
    /// With or without its identifier.
    pub lot: Option<String>,
    /// A part of the lot, in any letter case, like the next three.
    pub lot_contains: Option<String>,
    pub file: Option<String>,
    pub operator: Option<String>,
    /// Of the job's product.
    pub product_name: Option<String>,
    /// A part of (21) with its GTIN, or of an SSCC.
    pub serial: Option<String>,
    /// A picture of a calibration card is no label, and matches no verdict.
    pub verdict: Option<PageVerdict>,
    pub since: Option<Timestamp>,
    /// Included, like `since`.
    pub until: Option<Timestamp>,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::station) enum Order {
    NewestFirst,
    OldestFirst,
}

impl Search {
    /// What follows `FROM` in a query, and its values.
    fn source(&self, ids: &Range<i64>, record: &Connection) -> rusqlite::Result<(String, Vec<Value>)> {
        let part = |text: Option<&str>| text.map(|text| Value::from(folded(text.trim())));
        let text_terms = [
            ("instr(lots, ?)", part(self.lot_contains.as_deref().map(lot_key).as_deref())),
            ("instr(file, ?)", part(self.file.as_deref())),
            ("instr(operator, ?)", part(self.operator.as_deref())),
        ];
        let has_text = text_terms.iter().any(|(_, value)| value.is_some());
        let tables = if has_text { "lookup CROSS JOIN search_texts USING (id)" } else { "lookup" };
        let lookup_terms = [
            ("product = ?", Some(product_key(self.product.as_deref().unwrap_or_default()).into())),
            ("lot = ?", Some(lot_key(self.lot.as_deref().unwrap_or_default()).into())),
            ("id >= ?", Some(ids.start.into())),
            ("id < ?", Some(ids.end.into())),
            ("verdict = ? AND id NOT IN card_pictures", self.verdict.map(|verdict| verdict.code().to_owned().into())),
            ("id IN (SELECT result FROM serial_uses WHERE instr(lower(number), ?))", part(self.serial.as_deref())),
            (
                "id IN (SELECT id FROM results WHERE setup IN (SELECT value FROM json_each(?)))",
                self.product_name.as_deref().map(|name| runs_of_product(record, name)).transpose()?,
            ),
            ("time >= ?", self.since.map(|time| time.as_millisecond().into())),
            ("time <= ?", self.until.map(|time| time.as_millisecond().into())),
        ];
        let given = lookup_terms.into_iter().chain(text_terms).filter_map(|(term, value)| Some((term, value?)));
        let (terms, values): (Vec<_>, _) = given.unzip();
        Ok((format!("{tables} WHERE {}", terms.join(" AND ")), values))
    }
}

/// The ids of their setups, as a JSON list.
fn runs_of_product(record: &Connection, part: &str) -> rusqlite::Result<Value> {
    let mut list = record.prepare_cached("SELECT id, coalesce(job ->> 'product', '') FROM setups")?;
    let runs: Vec<(i64, String)> = list.query_map([], |row| row.try_into())?.collect::<Result<_, _>>()?;
    let matching = runs.iter().filter(|(_, name)| folded(name).contains(&folded(part.trim())));
    to_json(&matching.map(|(id, _)| id).collect::<Vec<_>>()).map(Value::from)
}

impl Store {
    /// How many results match, and a range of ids that holds them and no result that comes later.
    pub fn count(&self, search: &Search) -> Result<(i64, Range<i64>), Error> {
        let newest = self.newest()?;
        let all = 1..newest + 1;
        if *search == Search::default() {
            return Ok((newest, all));
        }
        let total = self.read(|record| {
            let (source, values) = search.source(&all, record)?;
            record.query_row(&format!("SELECT count(*) FROM {source}"), params_from_iter(values), |row| row.get(0))
        })?;
        Ok((total, if total == 0 { 0..0 } else { all }))
    }

    /// The setups under which a product or a lot was graded, oldest first.
    pub fn runs_with(&self, product: Option<&str>, lot: Option<&str>) -> Result<Vec<i64>, Error> {
        let keys = [product_key(product.unwrap_or_default()), lot_key(lot.unwrap_or_default())];
        self.read(|record| {
            let sql =
                "SELECT DISTINCT setup FROM lookup JOIN results USING (id) WHERE product = ? AND lot = ? ORDER BY 1";
            record.prepare_cached(sql)?.query_map(keys, |row| row.get(0))?.collect()
        })
    }

    /// Up to `most` matches from one end of `ids`, which shrinks to what is left. No transaction stays open between
    /// calls, so a slow reader cannot make the journal grow.
    pub fn take(&self, search: &Search, ids: &mut Range<i64>, order: Order, most: i64) -> Result<Vec<Entry>, Error> {
        let direction = match order {
            Order::NewestFirst => "DESC",
            Order::OldestFirst => "ASC",
        };

        let entries: Vec<_> = self.read(|record| {
            let (source, values) = search.source(ids, record)?;
            let sql = format!("SELECT id FROM {source} ORDER BY id {direction} LIMIT {most}");
            let mut list = record.prepare_cached(&sql)?;
            list.query_map(params_from_iter(values), |row| Entry::read(record, row.get(0)?))?.collect()
        })?;
        match (entries.last().filter(|_| entries.len() as i64 == most), order) {
            (Some(last), Order::NewestFirst) => ids.end = last.id,
            (Some(last), Order::OldestFirst) => ids.start = last.id + 1,
            (None, _) => ids.start = ids.end,
        }
        Ok(entries)
    }
}
