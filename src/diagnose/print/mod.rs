//! Faults of the printer, the stock and the picture, one detector a file.

mod codewords;
mod contrast;
mod dither;
mod dot_pitch;
mod gain;
mod ladder;
mod lines;
mod margin;
mod modulation;
mod patch;
mod picture;
mod seams;
mod show_through;
mod speed;
mod spots;
mod wrinkle;

use super::graded_symbol::{GOOD, GradedSymbol, loss};
use super::measure::{RowElements, RowFlaws};
use super::picture::curve;
use super::picture::light::Shade;
use super::unread;
use super::weights::{self, WeightedCause, heaviest};
use crate::model::Check;

/// A fault that weighs less than this share of the heaviest one is not worth the reader's time.
const MIN_SHARE: f32 = 0.35;
/// The share of their weight that fine faults lose in a picture that explains the whole loss by itself.
const MAX_OBSCURITY: f32 = 0.75;

/// A fault that spoils every measurement, so that nothing can be said of the printer. The picture is asked first.
pub(crate) fn overriding_cause(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let read_rows = graded.found.rows.iter().filter(|row| row.row.is_some());
    let shrinkage = read_rows.filter_map(|row| curve::shrinkage(&row.frame)).reduce(f32::max);
    // Rounding to dots makes X wander too.
    let by_widths = || speed::shrinkage_by_curve(rows).filter(|_| dot_pitch::cause(graded, rows).is_none());
    if let Some(shrinkage) = shrinkage.or_else(by_widths) {
        return Some(curve::cause(shrinkage, weights::OVERRIDING));
    }
    if graded.loss() <= loss(GOOD) {
        return None;
    }
    let shade = Shade::over(graded.surface(), graded.found.frames()).filter(Shade::explains_all);
    shade.map(|shade| shade.cause(graded.loss())).or_else(|| show_through::cause(graded)).or_else(|| seams::cause(rows))
}

pub(crate) fn causes(graded: &GradedSymbol, rows: &[RowElements]) -> Vec<WeightedCause> {
    if let Some(pale_add_on) = contrast::of_add_on(graded) {
        return vec![pale_add_on];
    }

    let mut causes = picture::causes(graded, rows);

    // A picture that is too poor to grade is too poor to show fine faults.
    let clarity = 1.0 - MAX_OBSCURITY * heaviest(&causes) / graded.loss();
    let gain = gain::cause(graded, rows);
    // Too little heat leaves voids and ragged edges too, and too much fills spaces.
    let max_weight =
        gain.as_ref().filter(|_| gain::is_gross(rows)).map_or(f32::INFINITY, |gain| gain.weight * weights::SIDE_EFFECT);
    for mut fault in fine_faults(graded, rows) {
        fault.weight = (fault.weight * clarity).min(max_weight);
        causes.push(fault);
    }
    causes.extend(contrast::cause(graded));
    causes.extend(margin::cause(graded));
    causes.extend(gain);
    if heaviest(&causes) == 0.0 {
        causes.extend(modulation::weakest_edge(graded));
    }
    let min_weight = MIN_SHARE * heaviest(&causes);
    causes.retain(|cause| cause.weight > min_weight);
    causes
}

/// An X that drifts, or a line along the rows, may cost no grade and still put the 2D component's rows and corners out of true.
pub(crate) fn behind_failed_checks(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let of_geometry = [Check::RowHeight, Check::HorizontalAlignment, Check::VerticalAlignment, Check::Orientation];
    graded.failures().find(|failure| of_geometry.contains(&failure.check))?;

    if let Some(line) = ladder::in_two_d(graded) {
        return Some(line);
    }
    if dot_pitch::cause(graded, rows).is_some() {
        return None;
    }
    speed::cause(graded, rows).map(|drift| WeightedCause { weight: weights::CERTAIN, ..drift })
}

/// The faults that are smaller than a module.
fn fine_faults(graded: &GradedSymbol, rows: &[RowElements]) -> Vec<WeightedCause> {
    // Either of these would pass for every other fine fault as well.
    if let Some(fault) = patch::cause(graded).or_else(|| dither::cause(graded, rows)) {
        return vec![fault];
    }
    let mut faults = Vec::new();
    faults.extend(modulation::grey_element(graded, rows));
    // Rounding to dots makes X wander by itself, so the grid goes first.
    faults.extend(dot_pitch::cause(graded, rows).or_else(|| speed::cause(graded, rows)));
    faults.extend(unread::cause(graded, rows));
    faults.extend(lines::causes(graded, rows));
    faults.extend(ladder::in_two_d(graded));

    // Voids are spots only if they do not line up.
    let flaws: Vec<RowFlaws> = rows.iter().filter_map(|row| RowFlaws::new(graded, row)).collect();
    let line_in = |row| spots::void_along_a_scan(graded, row).or_else(|| wrinkle::cause(graded, row));
    faults.extend(flaws.iter().find_map(line_in).or_else(|| spots::cause(graded, &flaws)));
    faults.extend(codewords::cause(graded).or_else(|| codewords::row_patterns(graded)));
    faults
}
