//! The operator's page, from within the program.

use std::collections::BTreeMap;

use axum::Json;
use axum::extract::State;
use axum::http::header::{CONTENT_TYPE, WWW_AUTHENTICATE};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse};
use serde_json::{Value, json};

use super::refusal::Path;
use super::{Refusal, Shared};
use crate::gs1::Application;
use crate::model::{AnySymbology, CauseCode, CcType, Check, Parameter};
use crate::trend::Metric;

macro_rules! embedded {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../page/", $name)))),+] };
}

const FILES: &[(&str, &str)] = embedded![
    "icon.svg",
    "base.css",
    "layout.css",
    "label.css",
    "api.js",
    "calibration.js",
    "camera.js",
    "capture.js",
    "card-entries.js",
    "certificate.js",
    "changes.js",
    "connection.js",
    "details.js",
    "dom.js",
    "guide.js",
    "history.js",
    "job-form.js",
    "job.js",
    "label.js",
    "main.js",
    "overview.js",
    "printer.js",
    "run.js",
    "scans.js",
    "scrap.js",
    "supervisor.js",
    "symbols.js",
    "trend.js",
    "upload.js",
    "words.js"
];

/// The page holds no data, and asks for the token itself.
pub(super) async fn index(State(server): Shared, headers: HeaderMap) -> impl IntoResponse {
    let is_locked = server.token.as_ref().is_some_and(|token| !token.admits(&headers));
    let status = if is_locked { StatusCode::UNAUTHORIZED } else { StatusCode::OK };
    (status, is_locked.then_some([(WWW_AUTHENTICATE, "Bearer")]), Html(include_str!("../page/index.html")))
}

pub(super) async fn file(Path(wanted): Path<String>) -> Result<impl IntoResponse, Refusal> {
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted).ok_or_else(|| Refusal::missing("such file"))?;
    let kind = match name.rsplit('.').next() {
        Some("css") => "text/css; charset=utf-8",
        Some("svg") => "image/svg+xml",
        _ => "text/javascript; charset=utf-8",
    };
    Ok(([(CONTENT_TYPE, kind)], *text))
}

/// The titles of the report's codes, so that the page has no list of its own to keep up.
pub(super) async fn words() -> Json<Value> {
    let mut titles = BTreeMap::new();
    titles.extend(Metric::ALL.iter().map(|metric| (metric.code, metric.title.to_owned())));
    titles.extend(CauseCode::ALL.iter().map(|cause| (cause.code(), cause.to_string())));
    titles.extend(Parameter::ALL.iter().map(|parameter| (parameter.code(), parameter.to_string())));
    titles.extend(Check::ALL.iter().map(|check| (check.code(), check.to_string())));
    titles.extend(AnySymbology::all().map(|symbology| (symbology.code(), symbology.to_string())));
    titles.extend(CcType::ALL.iter().map(|kind| (kind.code(), kind.to_string())));
    let applications: Vec<_> = Application::ALL.iter().map(|table| (table.to_string(), table.purpose())).collect();
    Json(json!({ "titles": titles, "applications": applications }))
}
