//! A grid that is stretched or uneven: by the line, by the printer's feed, or only by the picture.

use super::{GradedMatrix, MODULE_PARAMETERS};
use crate::diagnose::weights::WeightedCause;

use crate::model::{CauseCode, MatrixModule, Parameter};
use crate::wording::percent;

/// With fewer pixels a module, the picture itself weakens single modules.
const MIN_PIXELS_PER_MODULE: f32 = 4.0;

pub(super) fn coarse_picture(graded: &GradedMatrix) -> Option<WeightedCause> {
    let (pixels, weight) = (graded.symbol.x_pixels, graded.loss_by(&MODULE_PARAMETERS));
    (pixels.0 < MIN_PIXELS_PER_MODULE && weight > 0.0).then(|| {
        WeightedCause::new(
            CauseCode::CoarsePicture,
            weight,
            format!("A module has only {pixels}, too few to show it in full."),
            "Move the camera closer, or scan at a higher resolution, before changing the printer.",
        )
    })
}

pub(super) fn line_speed(graded: &GradedMatrix) -> Option<WeightedCause> {
    let weight = Some(graded.loss_by(&[Parameter::AxialNonuniformity])).filter(|&loss| loss > 0.0)?;
    let [bottom, right, top, left] = side_lengths(graded);
    let across = (top + bottom) / graded.symbol.columns as f32;
    let down = (left + right) / graded.symbol.rows as f32;
    let (longer, shorter) = if across > down { ("wide", "high") } else { ("high", "wide") };
    let excess = percent(across.max(down) / across.min(down) - 1.0);
    let evidence = format!("As the symbol reads, its modules are {excess} more {longer} than {shorter}.");
    let remedy = format!(
        "Match the printer's speed setting or encoder to the line: one is {excess} off. If the line is right, check \
         that the artwork is not stretched and that the camera looks straight at the label."
    );
    Some(WeightedCause::new(CauseCode::LineSpeed, weight, evidence, remedy))
}

pub(super) fn uneven_feed(graded: &GradedMatrix) -> Option<WeightedCause> {
    let weight = Some(graded.loss_by(&[Parameter::GridNonuniformity])).filter(|&loss| loss > 0.0)?;
    let (middle_row, middle_column) = (graded.symbol.rows as i16 / 2, graded.symbol.columns as i16 / 2);
    let of_columns = unevenness(graded, |module| (module.row == middle_row).then_some(module.centre.x.0));
    let of_rows = unevenness(graded, |module| (module.column == middle_column).then_some(module.centre.y.0));
    let lines = if of_columns > of_rows { "columns" } else { "rows" };
    let offset = graded.length(graded.value(Parameter::GridNonuniformity)?);
    Some(WeightedCause::new(
        CauseCode::UnevenSpeed,
        weight,
        format!("The {lines} are unevenly spaced: modules lie up to {offset} from their places."),
        "Check the feed, the platen roller and the encoder for slip, and the line for vibration. On a round pack, \
         check that the label lies flat in the picture.",
    ))
}

/// Bottom, right, top and left, on the picture's surface.
fn side_lengths(graded: &GradedMatrix) -> [f32; 4] {
    let corners = graded.frame.corners();
    [0, 1, 2, 3].map(|side| (corners[(side + 1) % 4] - corners[side]).length())
}

/// How far the places along one line of modules stray from even spacing, in X.
fn unevenness(graded: &GradedMatrix, place: impl Fn(&MatrixModule) -> Option<f32>) -> f32 {
    let places: Vec<f32> = graded.modules().filter_map(place).collect();
    let pitch = (places[places.len() - 1] - places[0]) / (places.len() - 1) as f32;
    let offsets = places.iter().enumerate().map(|(index, place)| (place - places[0] - pitch * index as f32).abs());
    offsets.fold(0.0, f32::max)
}
