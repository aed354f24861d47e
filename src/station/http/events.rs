//! Server-sent events. Each stream reads the record at its client's pace, so a slow client misses nothing and holds
//! nobody up.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::State;
use axum::http::HeaderMap;
use axum::response::IntoResponse;
use axum::response::sse::{Event, KeepAlive, Sse};
use serde::Deserialize;
use tokio::sync::{OwnedSemaphorePermit, Semaphore, mpsc};
use tokio::time::{sleep, timeout};
use tokio_stream::wrappers::ReceiverStream;

use super::refusal::Query;
use super::{Refusal, Server, Shared, status};
use crate::station::state::Station;
use crate::station::store::{Order, Search};

/// Of each kind.
pub(super) const MAX_STREAMS: usize = 128;
const RECONNECTION: Duration = Duration::from_secs(1);
const RESULTS_AT_A_TIME: i64 = 20;
/// The page hears from the station at least and at most this often. Silence tells it that the connection is lost.
const HEARTBEAT: Duration = Duration::from_secs(2);
const MIN_INTERVAL: Duration = Duration::from_millis(150);

type Sender = mpsc::Sender<Result<Event, Infallible>>;

pub(super) fn place_among(places: &Arc<Semaphore>) -> Result<OwnedSemaphorePermit, Refusal> {
    let full = |_| Refusal::try_later("too many streams are open; close some");
    places.clone().try_acquire_owned().map_err(full)
}

/// The stream ends with `feed`, with its client, or with the station.
fn stream<F: Future<Output = Option<Infallible>> + Send + 'static>(
    place: OwnedSemaphorePermit,
    server: Arc<Server>,
    feed: impl FnOnce(Arc<Server>, Sender) -> F,
) -> Result<impl IntoResponse, Refusal> {
    let (sender, events) = mpsc::channel(1);
    let _ = sender.try_send(Ok(Event::default().retry(RECONNECTION)));
    let feed = feed(server.clone(), sender.clone());
    tokio::spawn(async move {
        tokio::select! {
            _ = feed => {}
            () = sender.closed() => {}
            () = server.station.notifier.closing() => {}
        }
        drop(place);
    });
    Ok(Sse::new(ReceiverStream::new(events)).keep_alive(KeepAlive::default()))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Start {
    after: Option<i64>,
}

/// Each result after the one that the client names, or each from now on.
pub(super) async fn results(
    State(server): Shared,
    Query(start): Query<Start>,
    headers: HeaderMap,
) -> Result<impl IntoResponse, Refusal> {
    let last_heard = headers.get("last-event-id").and_then(|id| id.to_str().ok()?.parse().ok());
    let newest = server.read(|station| Ok(station.store.newest()?)).await?;
    let after = last_heard.or(start.after).map_or(newest, |id: i64| id.min(newest));
    stream(place_among(&server.streams)?, server, move |server, sender| feed_results(server, sender, after))
}

async fn feed_results(server: Arc<Server>, sender: Sender, mut after: i64) -> Option<Infallible> {
    let mut changes = server.station.notifier.listen();
    // A browser that has no id yet would skip what comes while it reconnects.
    sender.send(Ok(Event::default().id(after.to_string()))).await.ok()?;
    loop {
        let next = move |station: &Station| {
            let mut ids = after + 1..i64::MAX;
            Ok(station.store.take(&Search::default(), &mut ids, Order::OldestFirst, RESULTS_AT_A_TIME)?)
        };
        let entries = server.read(next).await.ok()?;
        if entries.is_empty() {
            changes.changed().await.ok()?;
        }
        for entry in entries {
            let event = Event::default().event("result").id(entry.id.to_string()).data(entry.to_json());
            sender.send(Ok(event)).await.ok()?;
            after = entry.id;
        }
    }
}

/// The status, whenever it may have changed.
pub(super) async fn live(State(server): Shared) -> Result<impl IntoResponse, Refusal> {
    stream(place_among(&server.pages)?, server, feed_status)
}

async fn feed_status(server: Arc<Server>, sender: Sender) -> Option<Infallible> {
    let mut changes = server.station.notifier.listen();
    loop {
        let status = status::current(&server).await.ok()?;
        sender.send(Ok(Event::default().data(status.to_string()))).await.ok()?;
        sleep(MIN_INTERVAL).await;
        let _ = timeout(HEARTBEAT, changes.changed()).await;
    }
}
