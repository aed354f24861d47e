//! Bars that a printer's driver has broken into dots, and the resolution of that printer.

use std::f32::consts::TAU;

use super::dot_pitch::{DOTS_TRIED, DotGrid, MAX_DISTANCE, MIN_DOT};
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::cross_section::{line_across, steps_per_module};
use crate::diagnose::measure::{RowElements, Texture};
use crate::diagnose::weights::{self, WeightedCause};
use crate::geometry::Frame;
use crate::model::CauseCode;
use crate::profile::{Elements, Surface, Trace};

/// The grid is fitted to so many lines, and so many distances on each.
const LINES: u8 = 12;
const MAX_DISTANCES_PER_LINE: usize = 48;
/// The lines step down the bars by the golden ratio, which no dither pattern repeats with.
const LINE_STEP: f32 = 0.618;
/// A grid fits from this coherence, where 1 is a perfect fit and 0 is chance.
const MIN_COHERENCE: f32 = 0.35;
/// A grid that is twice as fine fits whatever the true one does, so the coarsest with this share of the best is taken.
const MIN_SHARE_OF_BEST: f32 = 0.8;
/// In hundredths. The module of bars that do not decode is a guess, and may be a single dot.
const MIN_DOTS_IF_UNREAD: u16 = 80;

/// An X that is nearer than this to a whole number of dots was not scaled.
const MIN_PART_OF_A_DOT: f32 = 0.05;

pub(crate) fn cause(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let row = rows.first()?;
    let texture = Texture::of(graded.surface(), row);
    if texture == Texture::Solid {
        return None;
    }
    let coarsest = if graded.found.decoded.is_some() { *DOTS_TRIED.start() } else { MIN_DOTS_IF_UNREAD };
    let dots = dots_per_module(&distances(graded.surface(), row.frame), coarsest);
    let dots = dots.filter(|&dots| row.frame.module() >= MIN_DOT * dots);
    let weight = weights::DITHER * graded.loss();
    if texture == Texture::Halftoned {
        let grid = dots.map(|dots| format!(" The dots lie on a grid of {}.", DotGrid::new(graded, dots).pitch));
        return Some(WeightedCause::new(
            CauseCode::Halftone,
            weight,
            format!("The bars are a halftone of dots, and not solid.{}", grid.unwrap_or_default()),
            "Make the bars pure black in the artwork, and turn off dithering and halftones in the printer's driver.",
        ));
    }
    // Ragged edges that lie on no grid, or on one that fits X, come from the stock, the ink or the heat.
    let dots = dots.filter(|dots| (dots - dots.round()).abs() >= MIN_PART_OF_A_DOT)?;
    let DotGrid { pitch, remedy } = DotGrid::new(graded, dots);
    Some(WeightedCause::new(
        CauseCode::DotPitch,
        weight,
        format!("The edges are dithered on a grid of {pitch}. X is {dots:.2} of these dots, so the symbol was scaled."),
        format!("{remedy} Turn off dithering in the printer's driver."),
    ))
}

/// From each edge to the next of its kind, on single lines: a mean or median of lines would put edges between the dots.
fn distances(surface: &Surface, frame: &Frame) -> Vec<f32> {
    let mut distances = Vec::new();
    for line in 0..LINES {
        let depth = 0.1 + 0.8 * (f32::from(line) * LINE_STEP).fract();
        let samples = line_across(surface, frame, -depth * frame.height, 1.0);
        let edges = Elements::of(&Trace { start: -1.0, step: steps_per_module(frame).recip(), samples }).edges;
        let on_line = edges.windows(3).map(|three| frame.module_of_x(three[2]) - frame.module_of_x(three[0]));
        distances.extend(on_line.filter(|&distance| distance < MAX_DISTANCE).take(MAX_DISTANCES_PER_LINE));
    }
    distances
}

/// The fundamental of the distances' periodogram: the coarsest grid on which they are whole numbers of dots.
fn dots_per_module(distances: &[f32], coarsest: u16) -> Option<f32> {
    let coherence = |dots: f32| {
        distances.iter().map(|distance| (TAU * distance * dots).cos()).sum::<f32>() / distances.len() as f32
    };
    let tried: Vec<f32> = (coarsest..=*DOTS_TRIED.end()).map(|hundredths| f32::from(hundredths) / 100.0).collect();
    let fits: Vec<f32> = tried.iter().map(|&dots| coherence(dots)).collect();
    let best = fits.iter().copied().fold(0.0, f32::max);
    let needed = MIN_COHERENCE.max(MIN_SHARE_OF_BEST * best);
    let is_good_peak = |&at: &usize| fits[at] >= needed && fits[at] >= fits[at - 1] && fits[at] >= fits[at + 1];
    (1..tried.len() - 1).find(is_good_peak).map(|at| tried[at])
}
