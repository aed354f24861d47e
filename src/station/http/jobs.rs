//! The job in force, and the saved jobs.

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde_json::{Value, json};

use super::refusal::Path;
use super::supervisor::{Anybody, Authorised};
use super::upload::Upload;
use super::{Refusal, Shared};
use crate::label::Layout;
use crate::model::Report;
use crate::station::job::{Job, JobRequest, StartRequest};
use crate::station::state::Station;

/// A layout is learned from so many labels. It takes two to tell which values vary.
const MAX_LAYOUT_SAMPLES: u32 = 3;

pub(super) async fn current(State(server): Shared) -> Result<Json<Job>, Refusal> {
    server.read(|station| Ok(Json(station.in_force().setup.job.clone()))).await
}

/// Starts a job that is given whole.
pub(super) async fn start(
    State(server): Shared,
    Authorised(by): Authorised,
    upload: Upload,
) -> Result<Json<Job>, Refusal> {
    let job = job_in(&upload)?;
    server.read(move |station| Ok(Json(station.start_job(job, &by)?.job))).await
}

pub(super) async fn list(State(server): Shared) -> Result<Json<Value>, Refusal> {
    server.read(|station| Ok(Json(json!({ "jobs": station.store.saved_jobs()? })))).await
}

pub(super) async fn save(
    State(server): Shared,
    Authorised(by): Authorised,
    Path(name): Path<String>,
    upload: Upload,
) -> Result<Json<Job>, Refusal> {
    let job = job_in(&upload)?.to_save_as(&name).map_err(Refusal::bad_request)?;
    let save = move |station: &Station| {
        station.save_job(name.trim(), &job, &by)?;
        Ok(Json(job))
    };
    server.read(save).await
}

pub(super) async fn delete(
    State(server): Shared,
    Authorised(by): Authorised,
    Path(name): Path<String>,
) -> Result<StatusCode, Refusal> {
    let delete = move |station: &Station| {
        let was_there = station.announced(station.store.delete_job(name.trim(), &by)).map_err(Refusal::not_recorded)?;
        if was_there { Ok(StatusCode::NO_CONTENT) } else { Err(no_such_job(&name)) }
    };
    server.read(delete).await
}

/// The one change that an operator may make.
pub(super) async fn start_saved(
    State(server): Shared,
    Path(name): Path<String>,
    Anybody(by): Anybody,
    upload: Upload,
) -> Result<Json<Job>, Refusal> {
    let request: StartRequest = if upload.is_empty() { StartRequest::default() } else { upload.json()? };
    let start = move |station: &Station| {
        let saved = station.store.saved_job(name.trim())?.ok_or_else(|| no_such_job(&name))?;
        let job = saved.started_with(request).map_err(Refusal::bad_request)?;
        Ok(Json(station.start_job(job, &by)?.job))
    };
    server.read(start).await
}

/// Learns a layout from the last good labels of the run. It changes nothing.
pub(super) async fn learn_layout(State(server): Shared) -> Result<Json<Value>, Refusal> {
    let learn = |station: &Station| {
        let (mut results, mut samples) = (Vec::new(), Vec::<Report>::new());
        let digest = |report: &Report| (report.picture.as_ref().and_then(|it| it.sha256.clone()), report.page);
        for entry in station.store.last_good_labels(station.in_force().setup.id, MAX_LAYOUT_SAMPLES)? {
            // One picture that was graded twice would make its serial number look fixed.
            let report = entry.report()?;
            if samples.iter().all(|sample| digest(sample) != digest(&report)) {
                results.push(entry.id);
                samples.push(report);
            }
        }
        if samples.is_empty() {
            let message =
                "no label of this run has passed; start the job without a layout, and grade good labels first";
            return Err(Refusal::bad_request(message));
        }
        let layout = Layout::learn(&samples).map_err(Refusal::bad_request)?;
        Ok(Json(json!({ "layout": layout.to_toml(), "symbols": layout.summary(), "results": results })))
    };
    server.read(learn).await
}

fn job_in(upload: &Upload) -> Result<Job, Refusal> {
    Job::try_from(upload.json::<JobRequest>()?).map_err(Refusal::bad_request)
}

fn no_such_job(name: &str) -> Refusal {
    Refusal::missing(format_args!("saved job '{name}'"))
}
