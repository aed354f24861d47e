//! How blurred and how noisy a picture is where a symbol lies.

use std::f32::consts::TAU;

use super::Surface;
use crate::fit::{extremes, median};
use crate::geometry::{Frame, Point};
use crate::units::Pixels;

/// The lines across a symbol that are looked at, as shares of its height.
const DEPTHS: [f32; 7] = [0.13, 0.26, 0.38, 0.51, 0.63, 0.76, 0.88];
/// A line with less contrast than this crosses no print.
const MIN_CONTRAST: f32 = 0.05;

/// The standard deviation of the Gaussian that would make edges as soft as they are, the pixels' own size included.
pub(crate) fn blur(surface: &Surface, frame: &Frame) -> Option<Pixels> {
    let of_edges = DEPTHS
        .into_iter()
        .flat_map(|depth| edge_spreads(&Vec::from_iter(places_across(frame, depth).map(|at| surface.at(at)))));
    median(of_edges).map(Pixels)
}

/// The standard deviation of a pixel, as a share of the contrast.
pub(crate) fn noise(surface: &Surface, frame: &Frame) -> Option<f32> {
    /// The median distance between two draws of a Gaussian, in its standard deviation.
    const MEDIAN_DISTANCE: f32 = 0.954;
    // Two pixels that lie one above the other show the same bar or module, unless an edge runs between them.
    let down = (frame.point(0.0, -1.0) - frame.point(0.0, 0.0)) * (2.0 / frame.module().0);
    let places = || DEPTHS.into_iter().flat_map(|depth| places_across(frame, depth));
    let values: Vec<f32> = places().map(|place| surface.nearest(place)).collect();
    let distances = places().zip(&values).map(|(place, value)| (surface.nearest(place + down) - value).abs());
    let (darkest, lightest) = extremes(&values);
    Some(median(distances)? / MEDIAN_DISTANCE / (lightest - darkest).max(MIN_CONTRAST))
}

/// A Gaussian edge is steepest at its middle, where it rises by its contrast over √(2π) σ.
fn edge_spreads(values: &[f32]) -> Vec<f32> {
    let (darkest, lightest) = extremes(values);
    let (contrast, threshold) = (lightest - darkest, darkest.midpoint(lightest));
    let edges = values.windows(2).filter(|pair| (pair[0] < threshold) != (pair[1] < threshold));
    let spreads = edges.map(|pair| contrast / (TAU.sqrt() * (pair[1] - pair[0]).abs()));
    if contrast < MIN_CONTRAST { Vec::new() } else { spreads.collect() }
}

/// One for each pixel's width.
fn places_across(frame: &Frame, depth: f32) -> impl Iterator<Item = Point> {
    let (start, end) = (frame.point(0.0, -depth * frame.height), frame.point(frame.width, -depth * frame.height));
    let length = (end - start).length().max(1.0);
    (0..=length as usize).map(move |step| start.towards(end, step as f32 / length))
}
