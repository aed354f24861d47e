//! The routes that take a picture: with the station's source, or with a camera in the browser.

use axum::Json;
use axum::extract::{Request, State};
use axum::http::StatusCode;
use axum::response::Response;
use serde::Deserialize;

use super::refusal::Query;
use super::supervisor::Authorised;
use super::upload::{self, Upload};
use super::{Refusal, Server, Shared};
use crate::capture::Exposure;
use crate::station::grading;
use crate::station::intake::{Arriving, NotCaptured, name_by_time};
use crate::station::state::Station;
use crate::station::store::Source;
use crate::station::viewfinder::Viewfinder;
use crate::verify::Settings;

pub(super) async fn capture(State(server): Shared) -> Result<Response, Refusal> {
    capture_with(&server, |station| Ok(station.in_force().settings.clone())).await
}

/// A new calibration is made at the resolution that suits the job, whatever that of the old one was.
pub(super) async fn capture_for_calibration(State(server): Shared, _: Authorised) -> Result<Response, Refusal> {
    capture_with(&server, |station| match station.is_guide_open_at(std::time::Instant::now()) {
        true => Ok(Settings { calibration: None, ..station.in_force().settings.clone() }),
        false => Err(Refusal::new(StatusCode::CONFLICT, "the calibration guide is closed; open it again")),
    })
    .await
}

async fn capture_with(
    server: &Server,
    settings: fn(&Station) -> Result<Settings, Refusal>,
) -> Result<Response, Refusal> {
    let capture = move |station: &Station| {
        let arriving = Arriving::announce(&station.notifier);
        let delivery = station.capture(&settings(station)?, arriving.time).map_err(|reason| {
            let is_lost = matches!(reason, NotCaptured::Failed(_));
            let refusal = Refusal::from(reason);
            if is_lost {
                arriving.refuse(refusal.message.clone());
            }
            refusal
        })?;
        let entries = station.grade_and_record(delivery).map_err(Refusal::not_recorded);
        entries.inspect_err(|refusal| arriving.refuse(refusal.message.clone()))
    };
    server.run(&server.capturers, capture).await.map(|entries| upload::answer(&entries))
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Frame {
    /// The time that it is locked at, in the browser's units. Without it, the camera sets its own.
    exposure: Option<f32>,
}

/// Grades a frame of the browser's camera. Its exposure goes into the file, and so stays with it in the record.
pub(super) async fn grade_frame(
    State(server): Shared,
    Query(frame): Query<Frame>,
    request: Request,
) -> Result<Response, Refusal> {
    let exposure = Exposure::from_time(frame.exposure.unwrap_or_default());
    let name = name_by_time(Source::Camera, &[]) + ".png";
    upload::grade_body(&server, request, name, Source::Camera, move |png| exposure.stated_in(png)).await
}

/// What a frame shows of the camera's setting. Nothing is recorded.
pub(super) async fn viewfinder(State(server): Shared, upload: Upload) -> Result<Json<Viewfinder>, Refusal> {
    let measure = move |_: &Station| {
        let picture = grading::page("the camera's frame", upload.into_bytes(), 1);
        picture.and_then(|picture| Viewfinder::of(&picture)).map(Json).map_err(Refusal::bad_request)
    };
    server.run(&server.painter, measure).await
}
