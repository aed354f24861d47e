//! Parts dark from light by a local threshold, in and around the tiles that may hold text.

use std::ops::Range;

use multiversion::multiversion;

use crate::geometry::{Point, span_between};
use crate::locate::{TILE, TextMap};
use crate::profile::{Pixel, Rows, Samples, Surface};

/// A tile has a threshold of its own if it spans this share of the greys around it, as grey text beside black does.
const MIN_SHARE_OF_SPAN: f32 = 0.4;

/// Pixels of one colour that lie side by side in a row.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    pub is_light: bool,
    /// It reaches the rim of the tiles that were looked at, so it is part of the ground or of something large.
    pub is_open: bool,
}

pub(super) struct Runs {
    /// Row by row, from the left.
    pub all: Vec<Run>,
    /// Where each row's runs start, and the last one's end.
    row_starts: Vec<usize>,
}

impl Runs {
    pub fn row_count(&self) -> usize {
        self.row_starts.len() - 1
    }

    pub fn of_row(&self, row: usize) -> Range<usize> {
        self.row_starts[row]..self.row_starts[row + 1]
    }
}

/// The `closed` patches count as light, which frees the text that touches them.
pub(super) fn threshold(surface: &Surface, map: &TextMap, closed: &[[Point; 4]]) -> Runs {
    let closed: Vec<[Point; 4]> = closed.iter().map(|patch| patch.map(|corner| surface.in_plane(corner))).collect();
    match surface.samples {
        Samples::Eight(pixels) => runs_of(surface, &pixels, map, &closed),
        Samples::Sixteen(pixels) => runs_of(surface, &pixels, map, &closed),
    }
}

/// `None` for a tile that has no text in it or beside it.
fn threshold_of(map: &TextMap, column: usize, row: usize) -> Option<u8> {
    let around = map.around(column, row);
    let around = || around.into_iter();
    around().find(|&tile| map.may_be_text[tile])?;
    let darkest = around().map(|tile| map.greys[tile].darkest).min()?;
    let lightest = around().map(|tile| map.greys[tile].lightest).max()?;
    let own = map.greys[map.index(column, row)];
    let has_own = f32::from(own.lightest - own.darkest) >= MIN_SHARE_OF_SPAN * f32::from(lightest - darkest);
    Some(if has_own { own.darkest.midpoint(own.lightest) } else { darkest.midpoint(lightest) })
}

#[multiversion(targets("x86_64+avx2"))]
fn runs_of<P: Pixel>(surface: &Surface, pixels: &Rows<P>, map: &TextMap, closed: &[[Point; 4]]) -> Runs {
    let (width, height) = (surface.columns, surface.rows);
    let mut runs = Runs { all: Vec::new(), row_starts: vec![0] };
    let (mut thresholds, mut is_light, mut scratch) = (vec![0; width], vec![0u8; width], Vec::new());
    for top in (0..height).step_by(TILE) {
        let mut stretches: Vec<Range<usize>> = Vec::new();
        for left in (0..width).step_by(TILE) {
            let Some(threshold) = threshold_of(map, left / TILE, top / TILE) else { continue };
            let right = (left + TILE).min(width);
            thresholds[left..right].fill(i16::from(threshold));
            match stretches.last_mut() {
                Some(last) if last.end == left => last.end = right,
                _ => stretches.push(left..right),
            }
        }
        let reaches_in = |patch: &&[Point; 4]| span_between(patch, top as f32, (top + TILE) as f32).0.is_finite();
        let closed: Vec<&[Point; 4]> = closed.iter().filter(reaches_in).collect();
        for row in top..(top + TILE).min(height) {
            for stretch in stretches.iter().cloned() {
                let greys = pixels.block(stretch.clone(), row..row + 1, &mut scratch).0;
                let limits = &thresholds[stretch.clone()];
                for ((is_light, grey), &limit) in is_light[stretch].iter_mut().zip(greys).zip(limits) {
                    *is_light = u8::from(grey.coarse() > limit);
                }
            }
            for patch in &closed {
                let (left, right) = span_between(patch, row as f32, row as f32 + 1.0);
                let end = (right.ceil() as usize).min(width);
                is_light[(left as usize).min(end)..end].fill(1);
            }
            stretches.iter().for_each(|stretch| add_runs(&is_light, stretch.clone(), &mut runs.all));
            runs.row_starts.push(runs.all.len());
        }
    }
    runs
}

#[inline]
fn add_runs(is_light: &[u8], stretch: Range<usize>, runs: &mut Vec<Run>) {
    let mut start = stretch.start;
    while start < stretch.end {
        let colour = is_light[start];
        let end = memchr::memchr(1 - colour, &is_light[start..stretch.end]).map_or(stretch.end, |run| start + run);
        // A glyph may touch the picture's own edge.
        let is_open = (start == stretch.start && start > 0) || (end == stretch.end && end < is_light.len());
        runs.push(Run { start: start as u32, end: end as u32, is_light: colour == 1, is_open });
        start = end;
    }
}
