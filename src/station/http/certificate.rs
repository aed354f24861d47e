//! The certificate for a run or a lot.

use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::IntoResponse;
use serde::Deserialize;

use super::refusal::Query;
use super::{Refusal, Shared};
use crate::certificate::{self, Particulars};
use crate::log::Selection;
use crate::station::certificate::gather;
use crate::station::job::{filled, short_text};
use crate::station::state::Station;

/// With no run, lot or product, it is the run in force.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Scope {
    /// The id of its setup.
    run: Option<i64>,
    lot: Option<String>,
    product: Option<String>,
    company: Option<String>,
}

pub(super) async fn pdf(State(server): Shared, Query(scope): Query<Scope>) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let choice = Selection { product: filled(scope.product), lot: filled(scope.lot), ..Selection::default() };
        let company = short_text("company", scope.company).map_err(Refusal::bad_request)?;
        let runs = match scope.run {
            Some(run) => vec![run],
            None if choice.lot.is_none() && choice.product.is_none() => vec![station.in_force().setup.id],
            None => station.store.runs_with(choice.product.as_deref(), choice.lot.as_deref())?,
        };
        if station.store.long_files()?.iter().any(|file| runs.contains(&file.setup)) {
            return Err(Refusal::try_later("a file of this run is still being graded; ask again when it is done"));
        }
        let (tally, particulars) = gather(&station.store, &runs, &choice)?;
        if tally.counts.graded() == 0 {
            return Err(Refusal::missing("label in this run or lot"));
        }
        Ok(certificate::pdf(&tally, &Particulars { company, ..particulars })?)
    };
    let headers = [(CONTENT_TYPE, "application/pdf"), (CONTENT_DISPOSITION, r#"inline; filename="certificate.pdf""#)];
    Ok((headers, server.read(draw).await?))
}
