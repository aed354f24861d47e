//! Recognises DotCode, which is not graded: dots on one colour of a chessboard, with no finder pattern.

use std::ops::RangeInclusive;

use crate::fit::extremes;
use crate::locate::outline::Outline;
use crate::profile::Surface;
use crate::units::Pixels;

/// DotCode has at least so many columns and rows, of which so many are looked at.
const MIN_DOT_LINES: usize = 7;
const MIN_DOT_PITCH: Pixels = Pixels(2.5);
/// How many places lie along a line for each change of colour. Every fourth has a dot, which makes two.
const PLACES_PER_CHANGE: RangeInclusive<f32> = 1.2..=6.0;
/// Its dots lie on one colour of a chessboard, and fill five ninths of that. A halftone fills all.
const DOTTED_SHARE: RangeInclusive<f32> = 0.4..=0.75;
const MAX_STRAY_SHARE: f32 = 0.03;

pub(super) fn fills(surface: &Surface, outline: &Outline) -> bool {
    let axis = usize::from(outline.length(1) > outline.length(0));
    let (length, changes) = (outline.length(axis), outline.changes[axis]);
    let fewest = MIN_DOT_LINES.max((PLACES_PER_CHANGE.start() * changes) as usize);
    let most = (PLACES_PER_CHANGE.end() * changes).min(length / MIN_DOT_PITCH) as usize;
    (fewest..=most).any(|count| has_dots_on_a_chessboard(surface, outline, axis, count))
}

/// With `count` places along `axis`, and as many along the other as fit at that pitch.
fn has_dots_on_a_chessboard(surface: &Surface, outline: &Outline, axis: usize, count: usize) -> bool {
    let lines = (count as f32 * (outline.length(1 - axis) / outline.length(axis))).round();
    if lines < MIN_DOT_LINES as f32 {
        return false;
    }
    let mut dots = [0usize; 2];
    for line in 0..MIN_DOT_LINES {
        let ends = [0.5, count as f32 - 0.5].map(|place| place / count as f32);
        let [first, last] = ends.map(|share| outline.point_along(axis, share, (line as f32 + 0.5) / lines));
        let inks = outline.inks(surface, first, last, count);
        let (_, full_ink) = extremes(&inks);
        for (place, ink) in inks.into_iter().enumerate() {
            dots[(line + place) % 2] += usize::from(ink > full_ink / 2.0);
        }
        if dots[0].min(dots[1]) as f32 > MAX_STRAY_SHARE * (MIN_DOT_LINES * count) as f32 {
            return false;
        }
    }
    DOTTED_SHARE.contains(&(2.0 * dots[0].max(dots[1]) as f32 / (MIN_DOT_LINES * count) as f32))
}
