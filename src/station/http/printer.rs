//! The route by which a person lets the printer go on.

use axum::extract::State;
use axum::http::StatusCode;

use super::supervisor::Anybody;
use super::{Refusal, Shared};
use crate::station::state::Station;

/// It is the operator who mends the printer, so it takes no password.
pub(super) async fn resume(State(server): Shared, Anybody(by): Anybody) -> Result<StatusCode, Refusal> {
    let printer = server.printer.clone().ok_or_else(|| Refusal::missing("printer at this station"))?;
    let resume = move |station: &Station| {
        printer.resume(station, &by).map_err(|error| Refusal::new(StatusCode::BAD_GATEWAY, error))?;
        Ok(StatusCode::NO_CONTENT)
    };
    server.read(resume).await
}
