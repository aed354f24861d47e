//! The server. Routes under `/api` are for line controllers and are kept for good; those under `/ui` belong to the
//! page and change with it.

mod calibration;
mod capture;
mod certificate;
mod drawings;
mod events;
mod guard;
mod history;
mod jobs;
mod page;
mod printer;
mod recorded;
mod refusal;
mod scrap;
mod status;
mod supervisor;
mod upload;

use std::sync::Arc;

use axum::Router;
use axum::extract::State;
use axum::http::StatusCode;
use axum::middleware::from_fn_with_state;
use axum::routing::{get, post, put};
use axum::serve::ListenerExt;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio::task;

use super::cores;
use super::printer::Printer;
use super::state::Station;
pub(crate) use guard::Token;
use refusal::Refusal;

/// What every route is given.
struct Server {
    station: Arc<Station>,
    printer: Option<Arc<Printer>>,
    token: Option<Token>,
    /// The watched folder, for people.
    folder: Option<String>,
    /// Memory for uploads that are being received, waiting or being graded.
    upload_room: Arc<Semaphore>,
    graders: Arc<Semaphore>,
    /// The source takes one picture at a time and refuses the others, so nobody waits for these.
    capturers: Arc<Semaphore>,
    /// One drawing at a time, so that onlookers cannot slow the line.
    painter: Arc<Semaphore>,
    /// One password at a time, since each takes 19 MB.
    hashers: Arc<Semaphore>,
    readers: Arc<Semaphore>,
    /// Controllers' streams, pages' streams and lists each have their own places, so that none can lock another out.
    streams: Arc<Semaphore>,
    pages: Arc<Semaphore>,
    lists: Arc<Semaphore>,
}

type Shared = State<Arc<Server>>;

const MAX_READERS: usize = 8;

/// Serves until the station closes and the requests in hand are answered.
pub(super) async fn serve(
    listener: TcpListener,
    station: Arc<Station>,
    printer: Option<Arc<Printer>>,
    token: Option<Token>,
    folder: Option<String>,
) {
    let notifier = station.notifier.clone();
    let places = |count| Arc::new(Semaphore::new(count));
    let server = Arc::new(Server {
        station,
        printer,
        token,
        folder,
        upload_room: places(upload::PLACES),
        graders: places(cores()),
        capturers: places(upload::PLACES),
        painter: places(1),
        hashers: places(1),
        readers: places(MAX_READERS),
        streams: places(events::MAX_STREAMS),
        pages: places(events::MAX_STREAMS),
        lists: places(history::MAX_LISTS),
    });
    // An event is a few bytes, and must not wait for more.
    let listener = listener.tap_io(|connection| drop(connection.set_nodelay(true)));
    // It never fails: axum waits and tries again when it cannot accept.
    let _ = axum::serve(listener, routes(server)).with_graceful_shutdown(async move { notifier.closing().await }).await;
}

fn routes(server: Arc<Server>) -> Router {
    Router::new()
        .route("/api/grade", post(upload::grade))
        .route("/api/capture", post(capture::capture))
        .route("/api/results", get(history::list))
        .route("/api/results.csv", get(history::csv))
        .route("/api/results/{id}", get(history::one))
        .route("/api/results/{id}/picture", get(drawings::original))
        .route("/api/results/{id}/report.pdf", get(drawings::pdf))
        .route("/api/results/{id}/scrap", post(scrap::scrap))
        .route("/api/events", get(events::results))
        .route("/api/status", get(status::status))
        .route("/api/job", get(jobs::current).put(jobs::start))
        .route("/api/jobs", get(jobs::list))
        .route("/api/jobs/{name}", put(jobs::save).delete(jobs::delete))
        .route("/api/jobs/{name}/start", post(jobs::start_saved))
        .route("/api/layout", post(jobs::learn_layout))
        .route("/api/certificate.pdf", get(certificate::pdf))
        .route("/api/supervisor/session", post(supervisor::sign_in).delete(supervisor::sign_out))
        .route("/api/supervisor/password", put(supervisor::set_password).delete(supervisor::remove_password))
        .route("/api/changes", get(status::changes))
        .route("/api/setups", get(status::setups))
        .route("/ui/session", post(guard::open_session))
        .route("/ui/live", get(events::live))
        .route("/ui/words", get(page::words))
        .route("/ui/trend", get(status::trend))
        .route("/ui/camera/frame", post(capture::grade_frame))
        .route("/ui/camera/viewfinder", post(capture::viewfinder))
        .route("/ui/printer/resume", post(printer::resume))
        .route("/ui/calibration", post(calibration::fit).delete(calibration::remove))
        .route("/ui/calibration/check", post(calibration::check))
        .route("/ui/calibration/capture", post(capture::capture_for_calibration))
        .route("/ui/calibration/guide", put(calibration::keep_guide_open).delete(calibration::close_guide))
        .route("/ui/results/{id}/overview", get(drawings::outlines))
        .route("/ui/results/{id}/overview.png", get(drawings::overview))
        .route("/ui/results/{id}/symbols/{symbol}/modules.svg", get(drawings::modules))
        .route("/ui/results/{id}/preview.png", get(drawings::preview))
        .route("/ui/results/{id}/symbols/{symbol}", get(drawings::extent))
        .route("/ui/results/{id}/symbols/{symbol}/label.png", get(drawings::symbol))
        .route("/ui/results/{id}/symbols/{symbol}/scans/{scan}", get(drawings::profile))
        .route_layer(from_fn_with_state(server.clone(), guard::require_token))
        .route("/", get(page::index))
        .route("/page/{file}", get(page::file))
        .fallback(async || Refusal::new(StatusCode::NOT_FOUND, "there is no such route; see docs/station-api.md"))
        .method_not_allowed_fallback(async || {
            Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "this route takes another method; see docs/station-api.md")
        })
        .layer(from_fn_with_state(server.clone(), guard::keep_other_sites_out))
        .with_state(server)
}

impl Server {
    /// Runs `work` off the server's threads, once one of `places` is free. Begun work ends even if its client leaves.
    async fn run<T: Send + 'static>(
        &self,
        places: &Arc<Semaphore>,
        work: impl FnOnce(&Station) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let (place, station) = (places.clone().acquire_owned().await, self.station.clone());
        let outcome = task::spawn_blocking(move || (work(&station), place).0).await;
        outcome
            .map_err(|_| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, "the request met a bug; please report it"))?
    }

    async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Station) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        self.run(&self.readers, work).await
    }
}
