//! Takes a label out of its lot.

use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use jiff::Timestamp;
use serde::Deserialize;

use super::refusal::Path;
use super::upload::Upload;
use super::{Refusal, Shared, recorded};
use crate::error::Error;
use crate::log::Scrap;
use crate::station::job::short_text;
use crate::station::state::Station;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    operator: Option<String>,
    reason: Option<String>,
}

/// It is the operator who pulls a label off the roll, so it takes no password. Answers with the result.
pub(super) async fn scrap(
    State(server): Shared,
    Path(id): Path<i64>,
    upload: Upload,
) -> Result<impl IntoResponse, Refusal> {
    let request: Request = upload.json()?;
    let required = |name, text| {
        let text =
            short_text(name, text).and_then(|text| text.ok_or_else(|| Error::new(name, "it is empty", "fill it in")));
        text.map_err(Refusal::bad_request)
    };
    let (operator, reason) = (required("operator", request.operator)?, required("reason", request.reason)?);
    let scrap = Scrap { time: Some(Timestamp::now()), operator: Some(operator), reason };
    let record = move |station: &Station| {
        if !station.scrap(id, &scrap).map_err(Refusal::not_recorded)? {
            return Err(Refusal::missing(format_args!("label with the id {id}")));
        }
        recorded::entry(station, id)
    };
    Ok(([(CONTENT_TYPE, "application/json")], server.read(record).await?.to_json() + "\n"))
}
