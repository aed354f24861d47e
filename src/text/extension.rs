//! Lengthens a line over the print that goes on from its ends, and that is too uneven to have joined its chain: a title
//! in small letters, signs, broken characters, and those that touch other print.

use super::band::{Band, Bounds};
use super::glyphs::Glyph;
use crate::fit::extremes;
use crate::profile::Surface;

/// In the line's heights: how far a glyph may stand out above or below it, as a descender does.
const MAX_OVERHANG: f32 = 0.5;
/// How far its middle may lie from the line's.
const MAX_OFFSET: f32 = 0.6;
/// The gap between two words, and within one.
const MAX_GAP: f32 = 2.0;
const MAX_GAP_IN_A_WORD: f32 = 0.45;
/// A glyph whose top and bottom both lie so near to the line's shows that its word is of the same type.
const MAX_STEP: f32 = 0.18;
/// Print further than this from an end is left to a line of its own.
const MAX_LENGTH: f32 = 15.0;

/// Ink is looked for so many heights above the line's middle, at so many places in each height of its length.
const PROBE_LEVELS: [f32; 5] = [-0.35, -0.15, 0.0, 0.15, 0.35];
const PROBES_IN_A_HEIGHT: f32 = 12.0;
/// Ink that fills the line's height for longer than this is a dark field.
const MAX_SOLID_LENGTH: f32 = 0.6;
/// The greys of ink and paper are taken from so many heights inside an end.
const SAMPLE_LENGTH: f32 = 2.0;

/// Follows the ink itself beyond both ends, up to the first gap. That finds characters which are no glyphs of their own.
pub(super) fn follow_ink(band: &mut Band, surface: &Surface) {
    let (height, sign) = (band.height().0, if band.is_light { -1.0 } else { 1.0 });
    let probes = |heights: f32| (heights * PROBES_IN_A_HEIGHT) as usize;
    for (side, outwards) in [(0, -1.0), (1, 1.0)] {
        let along = |probe: f32| band.ends[side] + outwards * probe * height / PROBES_IN_A_HEIGHT;
        let greys_at = |probe: f32| {
            let middle = band.course.point(along(probe));
            PROBE_LEVELS.map(|level| sign * surface.nearest(middle + band.up * level))
        };
        let inside: Vec<_> = (0..probes(SAMPLE_LENGTH)).map(|probe| greys_at(-(probe as f32))).collect();
        let (ink, paper) = extremes(inside.as_flattened());
        let (mut end, mut solid) = (0, 0);
        for probe in 1..probes(MAX_LENGTH) {
            let inked = greys_at(probe as f32).into_iter().filter(|&grey| grey < ink.midpoint(paper)).count();
            let is_solid = inked == PROBE_LEVELS.len();
            // A stem counts once it has ended, and so has shown that it is no dark field.
            if !is_solid && (inked > 0 || solid > 0) {
                end = probe;
            }
            solid = if is_solid { solid + 1 } else { 0 };
            if solid > probes(MAX_SOLID_LENGTH) || probe - end > probes(MAX_GAP_IN_A_WORD) + solid {
                break;
            }
        }
        band.ends[side] = along(end as f32);
    }
}

/// Gives the glyphs that it has taken in. `free` are those that no line has, each with its number.
pub(super) fn extend<'a>(band: &mut Band, free: impl Iterator<Item = (usize, &'a Glyph)>) -> Vec<usize> {
    let height = band.height().0;
    let is_near = |(_, glyph): &(usize, &Glyph)| {
        let (along, above) = band.course.coordinates(glyph.outline[0]);
        let reach = band.ends[0] - MAX_LENGTH * height..band.ends[1] + MAX_LENGTH * height;
        glyph.is_light == band.is_light && above.abs() <= (0.5 + MAX_OVERHANG) * height && reach.contains(&along)
    };
    let in_heights = |(number, glyph)| {
        let Bounds { start, end, low, high } = band.course.bounds_of(glyph);
        (number, Bounds { start: start / height, end: end / height, low: low / height, high: high / height })
    };
    let mut inside: Vec<(usize, Bounds)> = free.filter(is_near).map(in_heights).collect();
    inside.retain(|(_, one)| one.high.max(-one.low) <= 0.5 + MAX_OVERHANG && one.middle().1.abs() <= MAX_OFFSET);

    for (side, outwards) in [(0, -1.0), (1, 1.0)] {
        let span = |&Bounds { start, end, .. }: &Bounds| if side == 0 { (-end, -start) } else { (start, end) };
        inside.sort_by(|(_, a), (_, b)| span(a).0.total_cmp(&span(b).0));
        let mut end = outwards * band.ends[side] / height;
        let mut reached = end;
        for (_, bounds) in &inside {
            let (near, far) = span(bounds);
            if near - reached > MAX_GAP {
                break;
            }
            reached = reached.max(far);
            let is_level = (bounds.high - 0.5).abs().max((bounds.low + 0.5).abs()) <= MAX_STEP;
            if is_level || near - end <= MAX_GAP_IN_A_WORD {
                end = reached;
            }
        }
        band.ends[side] = outwards * end * height;
    }
    let own = band.ends[0] / height..band.ends[1] / height;
    inside.into_iter().filter(|(_, bounds)| own.contains(&bounds.middle().0)).map(|(number, _)| number).collect()
}
