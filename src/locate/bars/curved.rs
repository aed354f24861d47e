//! Reads bars that wrap round a vial, by unrolling the cylinder before the decoders see the edges.

use std::ops::Range;

use super::reading::{RowReading, STANDALONE};
use crate::geometry::Frame;
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;

/// The arcs that the bars may cover, in degrees. DataBar Limited's long characters need them this close.
const WRAPS: [f32; 8] = [55.0, 68.0, 79.0, 89.0, 98.0, 106.0, 114.0, 121.0];
/// Where the vial's axis may lie, in shares of the bars' width from their middle.
const AXES: [f32; 11] = [0.0, 0.02, -0.02, 0.045, -0.045, 0.07, -0.07, 0.1, -0.1, 0.14, -0.14];
/// So many edges at each end of a frame may be those of the label or of the pack's outline.
const OUTER_EDGES: usize = 2;
/// The shares of the bars' height at which lines must all read the same.
const DEPTHS: [f32; 3] = [0.5, 0.3, 0.7];
/// So many guesses would meet a checksum by chance now and then, so an unrolled row must decode this cleanly.
const MIN_DECODABILITY: f32 = 0.4;
/// Towards the vial's outline the unrolling would run away, so there it goes on straight from this sine.
const MAX_SINE: f32 = 0.93;

/// The row in `frame`, with its edges where the picture has them.
pub(super) fn read(surface: &Surface, frame: &Frame) -> Option<RowReading> {
    let [middle, others @ ..] = DEPTHS
        .map(|depth| Probe::take(surface, Line::around(frame, -depth * frame.height), frame.module(), Style::PLAIN));
    let in_frame = |edge: &&f32| frame.contains(middle.line.point(**edge), 1.0);
    let edges: Vec<f32> = middle.edges.iter().filter(in_frame).copied().collect();
    let bars = *edges.get(OUTER_EDGES)?..*edges.iter().nth_back(OUTER_EDGES)?;
    log::trace!("{} edges at {} are unrolled from {bars:?}", edges.len(), frame.centre());
    let cylinders = WRAPS.into_iter().flat_map(|wrap| AXES.map(|axis| Cylinder::under(&bars, wrap, axis)));
    let readings = cylinders.flat_map(|cylinder| cylinder.read(&middle).map(move |reading| (cylinder, reading)));
    // A piece of a row may read as a row of a stacked symbol, so the longest counts.
    let merit = |reading: &RowReading| reading.row.nominal.len() as f32 + reading.row.decodability;
    let readings = readings.filter(|(_, reading)| frame.contains(reading.centre(), 1.0));
    let (cylinder, best) = readings.max_by(|a, b| merit(&a.1).total_cmp(&merit(&b.1)))?;
    log::debug!("the bars at {} read on a cylinder with a radius of {:.0} px", frame.centre(), cylinder.radius);
    let agrees = |probe: &Probe| cylinder.read(probe).any(|other| other.row.agrees_with(&best.row));
    others.iter().all(agrees).then_some(best)
}

/// In pixels along the probes' lines.
#[derive(Clone, Copy)]
struct Cylinder {
    axis: f32,
    radius: f32,
}

impl Cylinder {
    fn under(bars: &Range<f32>, wrap: f32, axis: f32) -> Self {
        let width = bars.end - bars.start;
        Self { axis: bars.start + (0.5 + axis) * width, radius: width / 2.0 / (wrap.to_radians() / 2.0).sin() }
    }

    fn read(self, probe: &Probe) -> impl Iterator<Item = RowReading> + use<> {
        let readings = RowReading::all_unrolled(probe, &STANDALONE, |place| self.unrolled(place));
        readings.into_iter().filter(|reading| reading.row.decodability >= MIN_DECODABILITY)
    }

    fn unrolled(&self, place: f32) -> f32 {
        let sine = (place - self.axis) / self.radius;
        let held = sine.clamp(-MAX_SINE, MAX_SINE);
        self.radius * (held.asin() + (sine - held) / (1.0 - held * held).sqrt())
    }
}
