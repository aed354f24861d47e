//! Measures where each row of a decoded symbol starts and ends, from the modules that it is known to have.

use super::ink::{bisect, common_end, end_of_ink};
use super::print::Print;
use super::refit::{self, KnownModules};
use super::two_d::FoundTwoD;
use crate::fit::{mean, median, quantile};
use std::ops::Range;

use super::blank_lines;
use crate::geometry::Frame;

/// So many modules of each colour, spread over the width, stand for a row.
const SAMPLED_MODULES: usize = 12;
/// A row is looked for in steps of so many modules, up to so many rows from where even rows would have it.
const SEARCH_STEP: f32 = 0.3;
const MAX_SEARCH_ROWS: f32 = 2.0;
/// A line lies in a row if it tells that row from both neighbours with this share of the usual contrast.
const MIN_CONTRAST_SHARE: f32 = 0.5;
/// In modules. Boundaries nearer than this to even spacing are taken as even, which is the more exact.
const MAX_EVEN_STRAY: f32 = 0.3;
/// In modules. Blur spreads a line without ink so far beyond its measured edges.
const BLANK_LINE_BLUR: f32 = 0.15;
/// Which of the ends of a row's ink, from the nearest, lies in the middle of those on the row's own edge. Under the
/// last row, about half of the ink may run on into a separator.
const FREE_END_RANK: f32 = 0.5;
const SHARED_END_RANK: f32 = 0.25;

/// Records each row's height. If the rows are uneven, the frame and its row boundaries are made to follow them.
pub(super) fn measure(print: Print, found: &mut FoundTwoD, codewords: &[u16]) {
    let rows: Vec<Vec<bool>> = (0..found.format.rows).map(|row| found.format.row_modules(row, codewords)).collect();
    let mut boundaries = boundaries_of(print, found, &rows);
    if boundaries.contains(&None) && !blank_lines::find(print, &found.frame).is_empty() {
        span_outer_edges(found, &boundaries);
        boundaries = boundaries_of(print, found, &rows);
    }
    if are_uneven(found, &boundaries) && adopt(found, &boundaries) {
        // The frame was fitted to even rows, which may have tilted it.
        let known: KnownModules = rows.iter().map(|row| row.iter().copied().map(Some).collect()).collect();
        refit::top_and_bottom(print, found, &known);
        boundaries = boundaries_of(print, found, &rows);
        adopt(found, &boundaries);
    }
    found.row_heights = boundaries.windows(2).map(|pair| Some(pair[0]? - pair[1]?)).collect();
}

/// The frame's `y` of the top of each row and the bottom of the last, as they would be without ink spread.
fn boundaries_of(print: Print, found: &FoundTwoD, rows: &[Vec<bool>]) -> Vec<Option<f32>> {
    let differences: Vec<RowDifference> =
        rows.windows(2).map(|pair| RowDifference::new(print, &found.frame, &pair[0], &pair[1])).collect();
    let contrasts = differences.iter().enumerate().map(|(row, difference)| difference.at(found.y_in_row(row, 0.5)));
    let min_contrast = MIN_CONTRAST_SHARE * quantile(contrasts, 0.75).unwrap_or(0.0);
    let inside: Vec<Option<f32>> =
        (0..rows.len()).map(|row| height_inside(found, row, &differences, min_contrast)).collect();

    let last = rows.len() - 1;
    let lines = blank_lines::find(print, &found.frame);
    let half_gain = found.vertical_gain / 2.0;
    let top = inside[0].and_then(|y| outer_edge(print, found, &rows[0], &lines, y, 1.0));
    let bottom = inside[last].and_then(|y| outer_edge(print, found, &rows[last], &lines, y, -1.0));
    let mut boundaries = vec![top.map(|y| y - half_gain)];
    let between = |row: usize| differences[row].sign_change(inside[row]?, inside[row + 1]?, &lines);
    boundaries.extend((0..last).map(between));
    boundaries.push(bottom.map(|y| y + half_gain));
    boundaries
}

/// The height nearest to a row's due middle that lies within that row.
fn height_inside(found: &FoundTwoD, row: usize, differences: &[RowDifference], min_contrast: f32) -> Option<f32> {
    let is_inside = |&y: &f32| {
        let is_below_upper = row == 0 || differences[row - 1].at(y) < -min_contrast;
        is_below_upper && differences.get(row).is_none_or(|difference| difference.at(y) > min_contrast)
    };
    let steps = (MAX_SEARCH_ROWS * found.frame.height / found.format.rows as f32 / SEARCH_STEP) as usize;
    let offsets = (0..=steps).flat_map(|step| [1.0, -1.0].map(|side| side * SEARCH_STEP * step as f32));
    offsets.map(|offset| found.y_in_row(row, 0.5) + offset).find(is_inside)
}

/// The places at which two rows differ, as the frame's `x`.
struct RowDifference<'a> {
    print: Print<'a>,
    frame: &'a Frame,
    ink_above: Vec<f32>,
    ink_below: Vec<f32>,
}

impl<'a> RowDifference<'a> {
    fn new(print: Print<'a>, frame: &'a Frame, upper: &[bool], lower: &[bool]) -> Self {
        let ink_above = sampled(frame, upper.len(), |module| upper[module] && !lower[module], SAMPLED_MODULES);
        let ink_below = sampled(frame, upper.len(), |module| lower[module] && !upper[module], SAMPLED_MODULES);
        Self { print, frame, ink_above, ink_below }
    }

    /// Positive in the upper row and negative in the lower. Ink spread adds to both means, and so cancels.
    fn at(&self, y: f32) -> f32 {
        let lightness = |places: &[f32]| mean(places.iter().map(|&x| self.print.lightness(self.frame.point(x, y))));
        lightness(&self.ink_below).zip(lightness(&self.ink_above)).map_or(0.0, |(paper, ink)| paper - ink)
    }

    /// The boundary between a height in the upper row and one in the lower. `None` if a blank line may hide it.
    fn sign_change(&self, above: f32, below: f32, blank_lines: &[Range<f32>]) -> Option<f32> {
        let is_hidden = blank_lines.iter().any(|line| line.start < above && line.end > below);
        (above > below && !is_hidden).then(|| bisect(above, below, |y| self.at(y) > 0.0))
    }
}

/// The middles of about `count` of the wanted modules, as the frame's `x`.
fn sampled(frame: &Frame, modules: usize, is_wanted: impl Fn(usize) -> bool, count: usize) -> Vec<f32> {
    let wanted: Vec<usize> = (0..modules).filter(|&module| is_wanted(module)).collect();
    let chosen = wanted.iter().step_by((wanted.len() / count).max(1));
    chosen.map(|&module| frame.x_of_module(module as f32 + 0.5)).collect()
}

/// Where the ink of the first row ends upwards (`side` is 1), or that of the last row downwards (-1).
fn outer_edge(
    print: Print,
    found: &FoundTwoD,
    row: &[bool],
    lines: &[Range<f32>],
    inside: f32,
    side: f32,
) -> Option<f32> {
    let frame = &found.frame;
    let lightness = |x: f32, distance: f32| {
        let y = inside + side * distance;
        // The ink is taken to run on under a blank line.
        print.lightness(frame.point(x, if blank_lines::are_near(lines, y, BLANK_LINE_BLUR) { inside } else { y }))
    };
    let spaces = sampled(frame, row.len(), |module| !row[module], SAMPLED_MODULES);
    let paper = median(spaces.into_iter().map(|x| lightness(x, 0.0)))?;
    let reach = MAX_SEARCH_ROWS * frame.height / found.format.rows as f32;
    let bars = sampled(frame, row.len(), |module| row[module], 2 * SAMPLED_MODULES);
    let ends = bars.into_iter().filter_map(|x| end_of_ink(reach, |distance| paper - lightness(x, distance)));
    let rank = if side > 0.0 { FREE_END_RANK } else { SHARED_END_RANK };
    Some(inside + side * common_end(&ends.collect::<Vec<_>>(), rank)?)
}

/// A blank line hides the inner boundaries that the frame would have been fitted to, so its ends must serve.
fn span_outer_edges(found: &mut FoundTwoD, measured: &[Option<f32>]) {
    if let [Some(top), .., Some(bottom)] = *measured {
        found.frame = found.frame.between(bottom, top);
    }
}

fn due_boundaries(found: &FoundTwoD) -> impl Iterator<Item = f32> {
    found.row_boundaries.iter().map(|share| -share * found.frame.height)
}

/// Ink beyond the first or the last row may be a neighbour's, so there only a shortfall counts.
fn are_uneven(found: &FoundTwoD, measured: &[Option<f32>]) -> bool {
    let mut strays = due_boundaries(found).zip(measured).map(|(due, y)| y.map_or(0.0, |y| y - due)).enumerate();
    strays.any(|(boundary, stray)| match boundary {
        0 => stray < -MAX_EVEN_STRAY,
        last if last == found.format.rows => stray > MAX_EVEN_STRAY,
        _ => stray.abs() > MAX_EVEN_STRAY,
    })
}

/// Takes the measured boundaries for the symbol's own, unless they are out of order.
fn adopt(found: &mut FoundTwoD, measured: &[Option<f32>]) -> bool {
    let heights: Vec<f32> = due_boundaries(found).zip(measured).map(|(due, y)| y.unwrap_or(due)).collect();
    if !heights.is_sorted_by(|upper, lower| upper > lower) {
        return false;
    }
    let (top, bottom) = (heights[0], heights[heights.len() - 1]);
    found.frame = found.frame.between(bottom, top);
    found.row_boundaries = heights.iter().map(|y| (top - y) / (top - bottom)).collect();
    true
}
