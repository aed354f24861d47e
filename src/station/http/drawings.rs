//! Pictures and documents of a result. They are drawn when they are asked for, from what was recorded.

use axum::Json;
use axum::extract::State;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::IntoResponse;
use serde_json::{Value, json};

use super::refusal::Path;
use super::{Refusal, Shared, recorded};
use crate::capture::Plane;
use crate::model::{Report, SymbolView};
use crate::report::plot::{Overview, overview_png, profile_svg, reflectances_svg, symbol_extent, symbol_png};
use crate::report::{Heading, pdf_of};
use crate::station::state::Station;

/// The longer side of a picture that is shown whole, in pixels.
const PREVIEW_SIDE: usize = 1400;

/// `index` counts from 0, in the order of the symbols' numbers.
fn symbol_of(report: &Report, index: usize) -> Result<SymbolView<'_>, Refusal> {
    report.all_symbols().nth(index).ok_or_else(|| Refusal::missing("such symbol"))
}

/// As a download and under a name of our own, whatever it holds.
pub(super) async fn original(State(server): Shared, Path(id): Path<i64>) -> Result<impl IntoResponse, Refusal> {
    let read =
        move |station: &Station| Ok((recorded::entry(station, id)?.report()?.file, recorded::original(station, id)?));
    let (name, bytes) = server.read(read).await?;
    let ending =
        name.rsplit_once('.').map(|(_, ending)| ending).filter(|ending| crate::capture::is_picture_ending(ending));
    let disposition = format!(r#"attachment; filename="result-{id}.{}""#, ending.unwrap_or("bin"));
    Ok(([(CONTENT_TYPE, "application/octet-stream".to_owned()), (CONTENT_DISPOSITION, disposition)], bytes))
}

pub(super) async fn pdf(State(server): Shared, Path(id): Path<i64>) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let entry = recorded::entry(station, id)?;
        let report = station.store.drawable(&entry)?;
        let picture = report.picture.as_ref().map(|_| recorded::picture(station, id, &report)).transpose()?;
        let (job, operator, product) = (entry.job.in_words(), entry.job.operator, entry.job.product);
        Ok(pdf_of(picture.as_ref(), &report, Heading { time: entry.time, operator, product, job, ..Heading::now() })?)
    };
    let disposition = format!(r#"inline; filename="result-{id}.pdf""#);
    let headers = [(CONTENT_TYPE, "application/pdf".to_owned()), (CONTENT_DISPOSITION, disposition)];
    Ok((headers, server.run(&server.painter, draw).await?))
}

/// Where the symbols lie in the overview, so that the page can let them be clicked.
pub(super) async fn outlines(State(server): Shared, Path(id): Path<i64>) -> Result<Json<Value>, Refusal> {
    let report = server.read(move |station| Ok(recorded::entry(station, id)?.report()?)).await?;
    let (size, outlines) = Overview::outlines(&report);
    Ok(Json(json!({ "size": size, "outlines": outlines })))
}

pub(super) async fn overview(State(server): Shared, Path(id): Path<i64>) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let report = recorded::entry(station, id)?.report()?;
        Ok(overview_png(&recorded::picture(station, id, &report)?, &report)?)
    };
    Ok(([(CONTENT_TYPE, "image/png")], server.run(&server.painter, draw).await?))
}

/// Where the annotated symbol lies, so that the page can lay its own scan lines over it.
pub(super) async fn extent(
    State(server): Shared,
    Path((id, index)): Path<(i64, usize)>,
) -> Result<Json<Value>, Refusal> {
    let report = server.read(move |station| Ok(recorded::entry(station, id)?.report()?)).await?;
    Ok(Json(json!({ "extent": symbol_extent(&symbol_of(&report, index)?) })))
}

pub(super) async fn symbol(
    State(server): Shared,
    Path((id, index)): Path<(i64, usize)>,
) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let report = recorded::report(station, id)?;
        Ok(symbol_png(&recorded::picture(station, id, &report)?, symbol_of(&report, index)?)?)
    };
    Ok(([(CONTENT_TYPE, "image/png")], server.run(&server.painter, draw).await?))
}

/// The scans count from 0, component after component.
pub(super) async fn profile(
    State(server): Shared,
    Path((id, index, scan)): Path<(i64, usize, usize)>,
) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let report = recorded::report(station, id)?;
        let components = symbol_of(&report, index)?.components();
        let scan = components.iter().flat_map(|component| component.scans).nth(scan);
        Ok(profile_svg(scan.ok_or_else(|| Refusal::missing("such scan"))?)?)
    };
    Ok(([(CONTENT_TYPE, "image/svg+xml")], server.run(&server.painter, draw).await?))
}

/// A matrix symbol's modules against the threshold.
pub(super) async fn modules(
    State(server): Shared,
    Path((id, index)): Path<(i64, usize)>,
) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let report = recorded::report(station, id)?;
        let modules = symbol_of(&report, index)?.components().iter().find_map(|component| component.module_map);
        Ok(reflectances_svg(modules.ok_or_else(|| Refusal::missing("grid of modules for this symbol"))?)?)
    };
    Ok(([(CONTENT_TYPE, "image/svg+xml")], server.run(&server.painter, draw).await?))
}

/// The whole page in red light, for a picture that has no symbol to draw.
pub(super) async fn preview(State(server): Shared, Path(id): Path<i64>) -> Result<impl IntoResponse, Refusal> {
    let draw = move |station: &Station| {
        let picture = recorded::picture(station, id, &recorded::entry(station, id)?.report()?)?;
        Ok(shrunk_png(&picture.red).expect("a picture with pixels encodes in memory"))
    };
    Ok(([(CONTENT_TYPE, "image/png")], server.run(&server.painter, draw).await?))
}

fn shrunk_png(plane: &Plane) -> Result<Vec<u8>, png::EncodingError> {
    let (width, height) = plane.size();
    let step = width.max(height).div_ceil(PREVIEW_SIDE);
    let every = |_| ndarray::Slice::new(0, None, step as isize);
    let pixels: Vec<u8> = match plane {
        Plane::Eight(pixels) => pixels.slice_each_axis(every).iter().copied().collect(),
        Plane::Sixteen(pixels) => pixels.slice_each_axis(every).iter().map(|value| value.to_be_bytes()[0]).collect(),
    };
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width.div_ceil(step) as u32, height.div_ceil(step) as u32);
    encoder.set_compression(png::Compression::Fastest);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&pixels)?;
    writer.finish().map(|()| bytes)
}
