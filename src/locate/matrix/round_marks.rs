//! MaxiCode and DotCode, which are not graded. They have no square modules, so only their outline leads to them.

use std::f32::consts::TAU;
use std::ops::RangeInclusive;

use super::outline::Outline;
use crate::fit::extremes;
use crate::geometry::Point;
use crate::profile::Surface;
use crate::units::Pixels;

/// ISO/IEC 16023: the middles of the bullseye's rings, as shares of the symbol's width. The first is dark.
const RING_RADII: [f32; 5] = [0.032, 0.058, 0.083, 0.109, 0.134];
const MIN_MAXICODE_SIDE: Pixels = Pixels(60.0);
const MAX_MAXICODE_ASPECT: f32 = 1.2;
/// The bullseye is sought so many steps each way from the outline's centre, in steps of this share of the width.
const CENTRE_STEPS: i8 = 3;
const CENTRE_STEP: f32 = 0.01;
/// So many rays from the centre are tried, and all but so many must cross every ring.
const RAYS: u8 = 12;
const MAX_WRONG_RAYS: usize = 2;

/// DotCode has at least so many columns and rows, of which so many are looked at.
const MIN_DOT_LINES: usize = 7;
const MIN_DOT_PITCH: Pixels = Pixels(2.5);
/// How many places lie along a line for each change of colour. Every fourth has a dot, which makes two.
const PLACES_PER_CHANGE: RangeInclusive<f32> = 1.2..=6.0;
/// Its dots lie on one colour of a chessboard, and fill five ninths of that. A halftone fills all.
const DOTTED_SHARE: RangeInclusive<f32> = 0.4..=0.75;
const MAX_STRAY_SHARE: f32 = 0.03;

/// The name of the symbology in an outline.
pub(super) fn name(surface: &Surface, outline: &Outline) -> Option<&'static str> {
    if is_maxicode(surface, outline) { Some("MaxiCode") } else { is_dotcode(surface, outline).then_some("DotCode") }
}

fn is_maxicode(surface: &Surface, outline: &Outline) -> bool {
    let [first, second] = [0, 1].map(|axis| outline.length(axis).0);
    let width = first.max(second);
    if width < MIN_MAXICODE_SIDE.0 || width > MAX_MAXICODE_ASPECT * first.min(second) {
        return false;
    }
    let crosses_rings = |centre: Point, ray: u8| {
        let (sine, cosine) = (TAU * f32::from(ray) / f32::from(RAYS)).sin_cos();
        let [inner, .., outer] = RING_RADII.map(|radius| centre + Point::new(cosine, sine) * (radius * width));
        let inks = outline.inks(surface, inner, outer, RING_RADII.len());
        inks[0].min(inks[2]).min(inks[4]) > 1.5 * inks[1].max(inks[3]).abs()
    };
    let shifts = (-CENTRE_STEPS..=CENTRE_STEPS).map(|step| 0.5 + CENTRE_STEP * f32::from(step));
    let mut centres = shifts.clone().flat_map(|down| shifts.clone().map(move |across| outline.point([across, down])));
    centres.any(|centre| (0..RAYS).filter(|&ray| !crosses_rings(centre, ray)).nth(MAX_WRONG_RAYS).is_none())
}

fn is_dotcode(surface: &Surface, outline: &Outline) -> bool {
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
