//! Request bodies, bounded in size, in number and in time; and the route that grades one.

use std::sync::Arc;
use std::time::Duration;

use axum::body::BodyDataStream;
use axum::extract::{FromRequest, Request, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tokio::sync::OwnedSemaphorePermit;
use tokio::time::{Instant, timeout, timeout_at};
use tokio_stream::StreamExt;

use super::refusal::Query;
use super::{Refusal, Server, Shared};
use crate::model::PageVerdict;
use crate::station::intake::{Arriving, Delivery};
use crate::station::state::Station;
use crate::station::store::{Entry, Source};

const MAX_BYTES: usize = 128_000_000;
/// An upload takes one place for each so many bytes, so all together hold at most 512 MB.
const PLACE_BYTES: usize = 8_000_000;
pub(super) const PLACES: usize = 64;
const MAX_PAUSE: Duration = Duration::from_secs(30);
const MAX_UPLOAD: Duration = Duration::from_secs(300);
/// Many clients read no answer until they have sent everything, so a refused body is thrown away for so long.
const DRAINING: Duration = Duration::from_secs(5);
const MAX_NAME_CHARACTERS: usize = 255;

/// A whole body. It keeps its places in the queue until it is dropped.
pub(super) struct Upload {
    bytes: Vec<u8>,
    places: Vec<OwnedSemaphorePermit>,
}

impl FromRequest<Arc<Server>> for Upload {
    type Rejection = Refusal;

    async fn from_request(request: Request, server: &Arc<Server>) -> Result<Self, Refusal> {
        let headers = request.headers();
        let length = headers.get(header::CONTENT_LENGTH).and_then(|length| length.to_str().ok()?.parse().ok());
        let awaits_leave = headers.contains_key(header::EXPECT);
        let mut body = request.into_body().into_data_stream();
        let mut upload = Self { bytes: Vec::new(), places: Vec::new() };
        let refusal = match upload.make_room(length.unwrap_or(0), server) {
            Err(refusal) if awaits_leave => return Err(refusal),
            Err(refusal) => refusal,
            Ok(()) => match upload.receive(&mut body, server).await {
                Ok(()) => return Ok(upload),
                Err(refusal) => refusal,
            },
        };
        tokio::spawn(timeout(DRAINING, async move { while let Some(Ok(_)) = body.next().await {} }));
        Err(refusal)
    }
}

impl Upload {
    async fn receive(&mut self, body: &mut BodyDataStream, server: &Server) -> Result<(), Refusal> {
        let end = Instant::now() + MAX_UPLOAD;
        let stalled = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the upload stalled; send it again");
        while let Some(piece) = timeout_at(end.min(Instant::now() + MAX_PAUSE), body.next()).await.map_err(stalled)? {
            let piece = piece.map_err(|_| Refusal::bad_request("the upload broke off; send it again"))?;
            self.make_room(self.bytes.len() + piece.len(), server)?;
            self.bytes.extend_from_slice(&piece);
        }
        Ok(())
    }

    fn make_room(&mut self, bytes: usize, server: &Server) -> Result<(), Refusal> {
        if bytes > MAX_BYTES {
            let most = MAX_BYTES / 1_000_000;
            let message = format!("the upload is over the limit of {most} MB; crop it, or use the watched folder");
            return Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, message));
        }
        let full = |_| Refusal::try_later("the queue is full; send it again shortly");
        while self.places.len() < bytes.div_ceil(PLACE_BYTES).max(1) {
            self.places.push(server.upload_room.clone().try_acquire_owned().map_err(full)?);
        }
        Ok(())
    }

    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Whatever the Content-Type says, since `curl -d` calls everything a form.
    pub fn json<T: DeserializeOwned>(&self) -> Result<T, Refusal> {
        serde_json::from_slice(&self.bytes).map_err(|error| Refusal::bad_request(format!("the JSON is wrong: {error}")))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Naming {
    name: Option<String>,
}

/// Answers as `symgrade grade --format json` would, with a line for each page, once all of them are recorded.
pub(super) async fn grade(
    State(server): Shared,
    Query(naming): Query<Naming>,
    request: Request,
) -> Result<Response, Refusal> {
    let name = naming.name.filter(|name| !name.is_empty());
    let name: String = name.as_deref().unwrap_or("upload").chars().take(MAX_NAME_CHARACTERS).collect();
    grade_body(&server, request, name, Source::Upload, |bytes| bytes).await
}

/// `prepare` turns the body into the file that is graded and kept.
pub(super) async fn grade_body(
    server: &Arc<Server>,
    request: Request,
    name: String,
    source: Source,
    prepare: impl FnOnce(Vec<u8>) -> Vec<u8> + Send + 'static,
) -> Result<Response, Refusal> {
    let arriving = Arriving::announce(&server.station.notifier);
    let (time, own_name) = (arriving.time, name.clone());
    let entries = async {
        let upload = Upload::from_request(request, server).await?;
        let is_form = upload.bytes.starts_with(b"--");
        if upload.bytes.is_empty() || is_form {
            return Err(Refusal::bad_request(
                "the body must be the picture itself; use `curl --data-binary @label.png`",
            ));
        }
        let grade = move |station: &Station| {
            let Upload { bytes, places: _held } = upload;
            let delivery = Delivery { name: own_name, source, bytes: prepare(bytes), time };
            station.grade_and_record(delivery).map_err(Refusal::not_recorded)
        };
        server.run(&server.graders, grade).await
    };
    let entries = entries.await.inspect_err(|refusal| arriving.refuse(format!("{name}: {}", refusal.message)))?;
    Ok(answer(&entries))
}

pub(super) fn answer(entries: &[Entry]) -> Response {
    let has_error = entries.iter().any(|entry| entry.verdict == PageVerdict::Error);
    let status = if has_error { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::OK };
    let kind = if entries.len() == 1 { "application/json" } else { "application/x-ndjson" };
    let lines: String = entries.iter().map(|entry| entry.to_json() + "\n").collect();
    (status, [(header::CONTENT_TYPE, kind)], lines).into_response()
}
