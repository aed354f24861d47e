//! How blurred and how noisy a picture is where a symbol lies.

use std::f32::consts::TAU;

use super::Surface;
use crate::fit::{extremes, median};
use crate::geometry::Frame;
use crate::units::Pixels;

/// The lines across a symbol that are looked at, as shares of its height.
const DEPTHS: [f32; 7] = [0.13, 0.26, 0.38, 0.51, 0.63, 0.76, 0.88];
/// A line with less contrast than this crosses no print.
const MIN_CONTRAST: f32 = 0.05;

/// The standard deviation of the Gaussian that would make edges as soft as they are, the pixels' own size included.
pub(crate) fn blur(surface: &Surface, frame: &Frame) -> Option<Pixels> {
    let of_edges = DEPTHS.into_iter().flat_map(|depth| edge_spreads(&line_across(surface, frame, depth)));
    median(of_edges).map(Pixels)
}

/// A Gaussian edge is steepest at its middle, where it rises by its contrast over √(2π) σ.
fn edge_spreads(values: &[f32]) -> Vec<f32> {
    let (darkest, lightest) = extremes(values);
    let (contrast, threshold) = (lightest - darkest, darkest.midpoint(lightest));
    let edges = values.windows(2).filter(|pair| (pair[0] < threshold) != (pair[1] < threshold));
    let spreads = edges.map(|pair| contrast / (TAU.sqrt() * (pair[1] - pair[0]).abs()));
    if contrast < MIN_CONTRAST { Vec::new() } else { spreads.collect() }
}

/// One value for each pixel's width.
fn line_across(surface: &Surface, frame: &Frame, depth: f32) -> Vec<f32> {
    let (start, end) = (frame.point(0.0, -depth * frame.height), frame.point(frame.width, -depth * frame.height));
    let length = (end - start).length().max(1.0);
    let mut values = vec![0.0; length as usize + 1];
    surface.add_line(start, (end - start) * length.recip(), 1.0, &mut values);
    values
}
