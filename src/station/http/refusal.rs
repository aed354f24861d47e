//! Every refusal is a status and `{"error": "why; what to do"}`.

use std::fmt::Display;
use std::time::Duration;

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::de::DeserializeOwned;
use serde_json::json;

use crate::error::Error;
use crate::station::intake::NotCaptured;
use crate::station::state::NotChanged;

#[derive(Debug)]
pub(super) struct Refusal {
    status: StatusCode,
    pub message: String,
    /// In seconds.
    retry_after: Option<u64>,
}

impl Refusal {
    pub fn new(status: StatusCode, message: impl Display) -> Self {
        Self { status, message: message.to_string(), retry_after: None }
    }

    pub fn try_later(message: impl Display) -> Self {
        Self { retry_after: Some(1), ..Self::new(StatusCode::SERVICE_UNAVAILABLE, message) }
    }

    pub fn too_many_guesses(wait: Duration) -> Self {
        let seconds = wait.as_secs_f32().ceil() as u64;
        let message = format!("there were too many wrong passwords; try again in {seconds} s");
        Self { retry_after: Some(seconds), ..Self::new(StatusCode::TOO_MANY_REQUESTS, message) }
    }

    pub fn bad_request(message: impl Display) -> Self {
        Self::new(StatusCode::BAD_REQUEST, message)
    }

    pub fn missing(what: impl Display) -> Self {
        Self::new(StatusCode::NOT_FOUND, format!("there is no {what}"))
    }

    pub fn not_recorded(error: Error) -> Self {
        Self::new(StatusCode::INSUFFICIENT_STORAGE, format!("nothing was recorded: {error}"))
    }
}

/// An error that no route has put down to the request is the station's own.
impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, error)
    }
}

impl From<NotChanged> for Refusal {
    fn from(reason: NotChanged) -> Self {
        match reason {
            NotChanged::Unusable(error) => Self::bad_request(error),
            NotChanged::NotRecorded(error) => Self::not_recorded(error),
        }
    }
}

impl From<NotCaptured> for Refusal {
    fn from(reason: NotCaptured) -> Self {
        match reason {
            NotCaptured::NoSource => Self::new(StatusCode::CONFLICT, Error::from(reason)),
            NotCaptured::Busy => Self::try_later(Error::from(reason)),
            NotCaptured::Failed(error) => Self::new(StatusCode::BAD_GATEWAY, error),
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response = (self.status, Json(json!({ "error": self.message }))).into_response();
        if self.status == StatusCode::UNAUTHORIZED {
            response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static("Bearer"));
        }
        if let Some(seconds) = self.retry_after {
            response.headers_mut().insert(header::RETRY_AFTER, seconds.into());
        }
        response
    }
}

/// axum's `Query`, with a [`Refusal`] for what does not fit.
pub(super) struct Query<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Query<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        let query = axum::extract::Query::try_from_uri(&parts.uri);
        query.map(|query| Self(query.0)).map_err(|rejection| Refusal::bad_request(rejection.body_text()))
    }
}

/// axum's `Path`, likewise.
pub(super) struct Path<T>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Path<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Refusal> {
        let path = axum::extract::Path::from_request_parts(parts, state).await;
        path.map(|path| Self(path.0)).map_err(|_| Refusal::missing("such result"))
    }
}
