//! A dead dot of a printer that feeds the symbol sideways, like a ladder: a line without ink along the rows.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::weights::{self, WeightedCause};
use crate::model::CauseCode;

pub(super) fn in_two_d(graded: &GradedSymbol) -> Option<WeightedCause> {
    let line = graded.found.two_d.as_ref()?.blank_lines.first()?;
    let width = graded.fine_length(line.end - line.start);
    let place = format!("{} below the top of the 2D component", graded.length(-line.start.midpoint(line.end)));
    Some(WeightedCause::new(
        CauseCode::DeadDot,
        weights::LINE_ALONG_THE_ROWS,
        format!("A straight line without ink, {width} wide, runs along the rows, {place}."),
        format!("Clean the print head {place}. If the line stays, replace the head."),
    ))
}
