//! Lines without ink along the rows, as a dead dot leaves them in a symbol that is printed like a ladder.
//!
//! Their edges look like the boundaries of rows, so nothing is measured on them.

use std::ops::Range;

use super::print::Print;
use crate::fit::median;
use crate::geometry::Frame;

/// In modules: from one height to the next, and the widest line that dead dots leave.
const STEP: f32 = 0.1;
const MAX_WIDTH: f32 = 2.0;
/// In modules from each side: within the outer bar, which every row has, and within the quiet zone.
const IN_BAR: f32 = 0.5;
const IN_QUIET_ZONE: f32 = -0.7;
/// A line has taken this share of the contrast from both outer bars, and from all of so many places between them.
const MIN_FADE: f32 = 0.35;
const PLACES: u8 = 24;

/// Each line with ink above and below it, from the top, as a range of the frame's `y`.
pub(super) fn find(print: Print, frame: &Frame) -> Vec<Range<f32>> {
    let y_of = |step: usize| -STEP * step as f32;
    let steps = (frame.height / STEP) as usize + 1;
    let lightness = |x: f32, step: usize| print.lightness(frame.point(x, y_of(step)));
    let least_when_blank = |bar: f32, quiet_zone: f32| {
        let [ink, paper] = [bar, quiet_zone].map(|x| median((0..steps).step_by(5).map(|step| lightness(x, step))));
        Some(ink? + MIN_FADE * (paper? - ink?))
    };
    let left = least_when_blank(IN_BAR, IN_QUIET_ZONE).unwrap_or(f32::INFINITY);
    let right = least_when_blank(frame.width - IN_BAR, frame.width - IN_QUIET_ZONE).unwrap_or(f32::INFINITY);
    let is_blank = |step: usize| {
        let x_of = |place: u8| frame.width * (f32::from(place) + 0.5) / f32::from(PLACES);
        lightness(IN_BAR, step) > left
            && lightness(frame.width - IN_BAR, step) > right
            && (0..PLACES).all(|place| lightness(x_of(place), step) > left.min(right))
    };
    let blank: Vec<usize> = (0..steps).filter(|&step| is_blank(step)).collect();
    let runs = blank.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1]));
    let inner = runs.filter(|&(first, last)| first > 0 && last + 1 < steps);
    let lines = inner.map(|(first, last)| y_of(last) - STEP / 2.0..y_of(first) + STEP / 2.0);
    lines.filter(|line| line.end - line.start <= MAX_WIDTH).collect()
}

/// Whether a line comes within `reach` modules of the height `y`.
pub(super) fn are_near(lines: &[Range<f32>], y: f32, reach: f32) -> bool {
    lines.iter().any(|line| (line.start - reach..line.end + reach).contains(&y))
}
