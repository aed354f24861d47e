//! Recorded results as JSON and CSV. Lists are sent a few results at a time, so their length costs no memory.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use axum::body::Body;
use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::IntoResponse;
use serde::Deserialize;
use tokio::sync::mpsc;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;

use super::refusal::{Path, Query};
use super::{Refusal, Server, Shared, events, recorded};

use crate::error::Error;
use crate::model::PageVerdict;
use crate::report::csv::{self as columns, JobCells, RowFormat};

use crate::log::Bound;
use crate::station::job::{filled, parsed};
use crate::station::state::Station;
use crate::station::store::{Entry, EntryKind, Order, Search};

const DEFAULT_LIMIT: u64 = 50;
const RESULTS_AT_A_TIME: u64 = 50;
pub(super) const MAX_LISTS: usize = 32;

/// A misspelt filter is refused, since it would let everything through.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Filters {
    product: Option<String>,
    lot: Option<String>,
    lot_contains: Option<String>,
    file: Option<String>,
    operator: Option<String>,
    product_name: Option<String>,
    serial: Option<String>,
    verdict: Option<String>,
    since: Option<String>,
    until: Option<String>,
    limit: Option<u64>,
    /// Only ids under this, for the next page.
    before: Option<i64>,
}

impl Filters {
    fn search(&self) -> Result<Search, Refusal> {
        let given = |text: &Option<String>| filled(text.clone());
        let bound = |name, text| parsed::<Bound>(name, given(text).as_deref()).map_err(Refusal::bad_request);
        Ok(Search {
            product: given(&self.product),
            lot: given(&self.lot),
            lot_contains: given(&self.lot_contains),
            file: given(&self.file),
            operator: given(&self.operator),
            product_name: given(&self.product_name),
            serial: given(&self.serial),
            verdict: given(&self.verdict).as_deref().map(verdict_named).transpose()?,
            since: bound("since", &self.since)?.map(|bound| bound.start),
            until: bound("until", &self.until)?.map(|bound| bound.end),
        })
    }
}

fn verdict_named(code: &str) -> Result<PageVerdict, Refusal> {
    PageVerdict::ALL.iter().copied().find(|verdict| verdict.code() == code).ok_or_else(|| {
        let known: Vec<_> = PageVerdict::ALL.iter().map(|verdict| verdict.code()).collect();
        Refusal::bad_request(format!("verdict: there is no such verdict; write one of {}", known.join(", ")))
    })
}

/// The matches that are still to be sent.
struct Cursor {
    search: Search,
    ids: Range<i64>,
    order: Order,
    left: u64,
}

impl Cursor {
    /// With the count of all matches, whatever `limit` and `before` say.
    async fn open(server: &Server, filters: &Filters, order: Order, limit: u64) -> Result<(Self, i64), Refusal> {
        let (search, before) = (filters.search()?, filters.before.unwrap_or(i64::MAX));
        let left = filters.limit.unwrap_or(limit);
        let open = move |station: &Station| {
            let (total, ids) = station.store.count(&search)?;
            let left = left.min(total as u64);
            Ok((Self { search, ids: ids.start..ids.end.min(before), order, left }, total))
        };
        server.read(open).await
    }

    fn next(&mut self, station: &Station) -> Result<Vec<Entry>, Error> {
        let most = self.left.min(RESULTS_AT_A_TIME);
        self.left -= most;
        station.store.take(&self.search, &mut self.ids, self.order, most as i64)
    }

    /// A failure on the way breaks the connection off, so that half a list cannot pass for a whole one.
    fn into_body(mut self, server: Arc<Server>, format: ListFormat) -> Result<Body, Refusal> {
        let place = events::place_among(&server.lists)?;
        let (sender, pieces) = mpsc::channel(1);
        tokio::spawn(async move {
            let (_place, mut separator) = (place, "");
            while self.left > 0 && !self.ids.is_empty() && !sender.is_closed() {
                let read = server.read(move |station| {
                    let items = self.next(station)?.iter().map(format.item).collect::<Result<Vec<_>, _>>()?;
                    Ok((self, items))
                });
                let items;
                (self, items) = match read.await {
                    Ok(read) => read,
                    Err(refusal) => return drop(sender.send(Err(io::Error::other(refusal.message))).await),
                };
                if !items.is_empty() {
                    let _ = sender.send(Ok(separator.to_owned() + &items.join(format.separator))).await;
                    separator = format.separator;
                }
            }
            let _ = sender.send(Ok(format.foot.to_owned())).await;
        });
        Ok(Body::from_stream(tokio_stream::once(Ok(format.head)).chain(ReceiverStream::new(pieces))))
    }
}

struct ListFormat {
    head: String,
    item: fn(&Entry) -> Result<String, Error>,
    separator: &'static str,
    foot: &'static str,
}

pub(super) async fn list(State(server): Shared, Query(filters): Query<Filters>) -> Result<impl IntoResponse, Refusal> {
    let (cursor, total) = Cursor::open(&server, &filters, Order::NewestFirst, DEFAULT_LIMIT).await?;
    let head = format!(r#"{{"total":{total},"results":["#);
    let format = ListFormat { head, item: |entry| Ok(entry.to_json()), separator: ",", foot: "]}\n" };
    Ok(([(CONTENT_TYPE, "application/json")], cursor.into_body(server, format)?))
}

/// A grade log. The byte-order mark tells spreadsheets that it is UTF-8.
pub(super) async fn csv(State(server): Shared, Query(filters): Query<Filters>) -> Result<impl IntoResponse, Refusal> {
    let (cursor, _) = Cursor::open(&server, &filters, Order::OldestFirst, u64::MAX).await?;
    let head = format!("\u{feff}{}", columns::header());
    let headers =
        [(CONTENT_TYPE, "text/csv; charset=utf-8"), (CONTENT_DISPOSITION, r#"attachment; filename="results.csv""#)];
    Ok((headers, cursor.into_body(server, ListFormat { head, item: csv_rows, separator: "", foot: "" })?))
}

fn csv_rows(entry: &Entry) -> Result<String, Error> {
    if entry.kind == EntryKind::Card {
        return Ok(String::new());
    }
    let [operator, name, order, lot] =
        [&entry.job.operator, &entry.job.name, &entry.job.order, &entry.job.lot].map(Option::as_deref);
    let format = RowFormat::plain();
    let mut rows =
        format.rows(&entry.report()?, entry.time, &JobCells { result: Some(entry.id), operator, name, order, lot });
    if let Some(scrap) = &entry.scrap {
        rows += &format.scrap_row(&entry.record()?, scrap);
    }
    Ok(rows)
}

pub(super) async fn one(State(server): Shared, Path(id): Path<i64>) -> Result<impl IntoResponse, Refusal> {
    let entry = server.read(move |station| recorded::entry(station, id)).await?;
    Ok(([(CONTENT_TYPE, "application/json")], entry.to_json() + "\n"))
}
