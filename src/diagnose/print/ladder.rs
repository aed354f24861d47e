//! A dead dot of a printer that feeds the symbol sideways, like a ladder: a line without ink along the rows.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::cross_section::line_across;
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::{extremes, median};
use crate::geometry::Frame;
use crate::model::CauseCode;

/// In modules: from line to line, how near to the frame's ends the lines go, and the widest that dead dots leave.
const SPACING: f32 = 0.15;
const CLEARANCE: f32 = 0.3;
const MAX_WIDTH: f32 = 2.0;
/// So many stretches of a line must all have lost this share of their usual contrast.
const STRETCHES: usize = 4;
const MIN_FADE: f32 = 0.4;

/// In the 2D component, where no scan need run along it to lose a row.
pub(super) fn in_two_d(graded: &GradedSymbol) -> Option<WeightedCause> {
    let frame = &graded.found.two_d.as_ref()?.frame;
    let (depth, width) = blank_line(graded, frame)?;
    let place = format!("{} below the top of the 2D component", graded.length(depth));
    Some(WeightedCause::new(
        CauseCode::DeadDot,
        weights::CERTAIN_DEAD_DOT * graded.loss(),
        format!("A straight line without ink, {} wide, runs along the rows, {place}.", graded.fine_length(width)),
        format!("Clean the print head {place}. If the line stays, replace the head."),
    ))
}

/// The depth and the width of the first line that has ink above and below it.
fn blank_line(graded: &GradedSymbol, frame: &Frame) -> Option<(f32, f32)> {
    let depth_of = |line: usize| CLEARANCE + SPACING * line as f32;
    let best_contrast = |line: usize| {
        let values = line_across(graded.surface(), frame, -depth_of(line), 0.0);
        let stretches = values.chunks_exact((values.len() / STRETCHES).max(1)).map(extremes);
        stretches.map(|(least, most)| most - least).fold(0.0, f32::max)
    };
    let contrasts: Vec<f32> = (0..((frame.height - 2.0 * CLEARANCE) / SPACING) as usize).map(best_contrast).collect();
    let least = (1.0 - MIN_FADE) * median(contrasts.iter().copied())?;
    let first_inked = contrasts.iter().position(|&contrast| contrast >= least)?;
    let start = first_inked + contrasts[first_inked..].iter().position(|&contrast| contrast < least)?;
    let width = SPACING * contrasts[start..].iter().position(|&contrast| contrast >= least)? as f32;
    (width <= MAX_WIDTH).then_some((depth_of(start) + (width - SPACING) / 2.0, width))
}
