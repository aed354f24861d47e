//! A patch in which the bars are gone: the label is torn, scraped, blotted or covered there.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::cross_section::{line_across, steps_per_module};
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::extremes;
use crate::geometry::Frame;
use crate::model::CauseCode;
use crate::wording::percent;

const LINES: u8 = 12;
/// In modules. No symbology has an element so wide.
const STRETCH: f32 = 10.0;
/// A stretch is blank if it has less than this share of the contrast that it has on its best line.
const MAX_BLANK_CONTRAST: f32 = 0.3;
/// Its best line must have this share of the row's contrast.
const MIN_BARS_CONTRAST: f32 = 0.6;
/// A patch is blank on so many lines in a row, over so many modules. What is lower is a line along the scans.
const MIN_LINES: usize = 2;
const MIN_HEIGHT: f32 = 2.0;

pub(super) fn cause(graded: &GradedSymbol) -> Option<WeightedCause> {
    let patches = graded.found.rows.iter().filter_map(|row| Some((largest_in(graded, &row.frame)?, &row.frame)));
    let ((lines, x), frame) = patches.max_by_key(|((lines, _), _)| *lines)?;
    Some(WeightedCause::new(
        CauseCode::TornOrCovered,
        weights::PATCH * graded.loss(),
        format!(
            "In a patch {}, the bars are gone over {} of their height. Above or below it they are printed.",
            graded.place_in(frame, x),
            percent(lines as f32 / f32::from(LINES))
        ),
        "Look at the label there for a tear, a scrape, a blot or something stuck on it. If other labels have it too, \
         check the applicator, the guides and the layout.",
    ))
}

/// The most lines in a row on which one stretch is blank, and its `x`.
fn largest_in(graded: &GradedSymbol, frame: &Frame) -> Option<(usize, f32)> {
    let steps = steps_per_module(frame);
    let contrasts_on = |line: u8| -> Vec<f32> {
        let y = -frame.height * (f32::from(line) + 1.0) / (f32::from(LINES) + 1.0);
        let values = line_across(graded.surface(), frame, y, 0.0);
        let stretches = values.windows((STRETCH * steps) as usize).step_by(steps as usize);
        stretches.map(extremes).map(|(least, most)| most - least).collect()
    };
    let lines: Vec<Vec<f32>> = (0..LINES).map(contrasts_on).collect();
    let row_contrast = lines.iter().map(|line| extremes(line).1).fold(0.0, f32::max);
    let blank_lines = |stretch: usize| {
        let contrasts: Vec<f32> = lines.iter().map(|line| line[stretch]).collect();
        let best = Some(extremes(&contrasts).1).filter(|&best| best >= MIN_BARS_CONTRAST * row_contrast)?;
        let longest = contrasts.split(|&contrast| contrast >= MAX_BLANK_CONTRAST * best).map(<[f32]>::len).max()?;
        Some((longest, stretch as f32 + STRETCH / 2.0))
    };
    let spacing = frame.height / (f32::from(LINES) + 1.0);
    let is_a_patch = |&(lines, _): &(usize, f32)| lines >= MIN_LINES && (lines - 1) as f32 * spacing >= MIN_HEIGHT;
    (0..lines[0].len()).filter_map(blank_lines).max_by_key(|(lines, _)| *lines).filter(is_a_patch)
}
