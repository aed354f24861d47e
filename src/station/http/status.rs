//! The station as it stands: its run, its troubles, and what was changed.

use std::collections::BTreeMap;
use std::time::Instant;

use axum::Json;
use axum::extract::State;
use serde::Deserialize;
use serde_json::{Value, json};

use super::refusal::Query;
use super::{Refusal, Server, Shared};
use crate::error::Error;
use crate::model::PageVerdict;
use crate::station::locked;
use crate::station::setup::Setup;
use crate::station::source::PictureSource;
use crate::station::state::Station;
use crate::trend::Trend;
use crate::units::rounded;

const LATEST_RESULTS: u32 = 30;
const DEFAULT_ROWS: u32 = 50;
const MAX_ROWS: u32 = 1000;

pub(super) async fn current(server: &Server) -> Result<Value, Refusal> {
    let folder = server.folder.clone();
    let read = move |station: &Station| {
        let (store, in_force, notices) = (&station.store, station.in_force(), station.notifier.notices());
        let (setup, total) = (&in_force.setup, store.newest()?);
        let counts = locked(&station.run).counts(store, setup.id, total)?;
        let run: BTreeMap<_, _> = PageVerdict::ALL.iter().map(|&verdict| (verdict, counts.with(verdict))).collect();
        Ok(json!({
            "total": total,
            "waiting": notices.waiting + notices.stage.uploads.len(),
            "newer_file": notices.stage.newer_file(),
            "long_files": store.long_files()?,
            "skipped": notices.skipped,
            "troubles": notices.troubles,
            "folder": folder,
            "source": station.source.as_ref().map(PictureSource::kind),
            "printer": notices.printer,
            "setup": setup,
            "min_grade": in_force.settings.least_grade(),
            "calibration": calibration(station, setup)?,
            "failed_check": in_force.failed_check,
            "is_calibrating": station.is_guide_open_at(Instant::now()),
            "newest_card_picture": store.newest_card_picture()?,
            "has_password": station.supervisor.has_password(),
            "run": run,
            "scrapped": counts.scrapped(),
            "latest": store.latest(total, LATEST_RESULTS)?,
            "newest_file": store.newest_file(setup.id, &notices.stage.late_errors)?,
        }))
    };
    server.read(read).await
}

fn calibration(station: &Station, setup: &Setup) -> Result<Option<Value>, Error> {
    let Some(calibration) = &setup.calibration else { return Ok(None) };
    Ok(Some(json!({
        "age_days": calibration.age_in_days(),
        "is_old": calibration.is_old(),
        "card": calibration.card,
        "exposure": calibration.camera.exposure.map(rounded),
        "card_x_mm": calibration.card_print.as_ref().and_then(|print| print.x_dim).map(rounded),
        "last_check": station.store.last_check(setup.id)?,
    })))
}

pub(super) async fn status(State(server): Shared) -> Result<Json<Value>, Refusal> {
    current(&server).await.map(Json)
}

pub(super) async fn trend(State(server): Shared) -> Result<Json<Trend>, Refusal> {
    let trend = |station: &Station| {
        let setup = station.in_force().setup.id;
        let labels = locked(&station.run).latest_labels(&station.store, setup)?;
        Ok(Json(Trend::of(&labels)))
    };
    server.read(trend).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Paging {
    limit: Option<u32>,
    before: Option<i64>,
}

impl Paging {
    fn before_and_count(&self) -> (i64, u32) {
        (self.before.unwrap_or(i64::MAX), self.limit.unwrap_or(DEFAULT_ROWS).min(MAX_ROWS))
    }
}

pub(super) async fn setups(State(server): Shared, Query(paging): Query<Paging>) -> Result<Json<Value>, Refusal> {
    let (before, count) = paging.before_and_count();
    server.read(move |station| Ok(Json(json!({ "setups": station.store.setups(before, count)? })))).await
}

pub(super) async fn changes(State(server): Shared, Query(paging): Query<Paging>) -> Result<Json<Value>, Refusal> {
    let (before, count) = paging.before_and_count();
    server.read(move |station| Ok(Json(json!({ "changes": station.store.changes(before, count)? })))).await
}
