//! A camera's frame, or a region of one, goes through the pipeline without being copied.

use super::{Settings, verify_symbols};
use crate::capture::CameraFrame;
use crate::error::Error;
use crate::model::Report;
use crate::units::Pixels;

/// As [`verify()`](crate::verify()), for pixels that stay where they are.
///
/// ```
/// use symgrade::{CameraFrame, PixelFormat, Settings};
///
/// let (width, height, stride) = (640, 480, 704);
/// let samples = vec![200; stride * height];
/// let frame = CameraFrame::from_u8("camera 1", &samples, PixelFormat::Grey, (width, height), stride)?;
/// let report = symgrade::verify_frame(&frame.region((0, 100), (640, 280))?, &Settings::default())?;
/// assert!(!report.passes(), "blank paper holds no symbol");
/// # Ok::<(), symgrade::Error>(())
/// ```
///
/// # Errors
/// If the settings cannot be used with this frame, or it holds more symbols than a page may.
pub fn verify_frame(frame: &CameraFrame, settings: &Settings) -> Result<Report, Error> {
    let mut report = verify_symbols_in_frame(frame, settings)?;
    settings.label_rules().check(&mut report);
    Ok(report)
}

fn verify_symbols_in_frame(frame: &CameraFrame, settings: &Settings) -> Result<Report, Error> {
    let picture = frame.view();
    let (left, top) = frame.corner();
    if (left, top) == (0, 0) {
        return verify_symbols(picture, settings);
    }

    // The pipeline counts pixels from the region's corner; the calibration and the caller count from the frame's.
    let (width, height) = picture.whole_size;
    let mut settings = settings.clone();
    if let Some(light) = settings.calibration.as_mut().and_then(|calibration| calibration.light.as_mut()) {
        light.region_start = (left as f32 / width as f32, top as f32 / height as f32);
    }
    let mut report = verify_symbols(picture, &settings)?;
    shift(&mut report, [Pixels(left as f32), Pixels(top as f32)]);
    Ok(report)
}

fn shift(report: &mut Report, [right, down]: [Pixels; 2]) {
    let of_bars = report.symbols.iter_mut().map(|symbol| &mut symbol.placement);
    let of_2d_symbols = report.symbols_2d.iter_mut().map(|symbol| &mut symbol.placement);
    for placement in of_bars.chain(of_2d_symbols) {
        let [x, y] = placement.origin;
        placement.origin = [x + right, y + down];
    }
    let of_text = report.text.iter_mut().flat_map(|text| text.outline.iter_mut().chain(&mut text.marks));
    for outline in report.doubtful.iter_mut().map(|print| &mut print.outline).chain(of_text) {
        *outline = outline.map(|[x, y]| [x + right, y + down]);
    }
}
