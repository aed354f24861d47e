//! Reads bars that wrap round a vial, by unrolling the cylinder before the decoders see the edges.

use super::reading::{RowReading, STANDALONE};
use crate::geometry::Frame;
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;

/// The arcs that the bars may cover, in degrees. Each serves for about 15° either way.
const WRAPS: [f32; 3] = [90.0, 115.0, 65.0];
/// Where the vial's axis may lie, in shares of the bars' width from their middle.
const AXES: [f32; 5] = [0.0, 0.08, -0.08, 0.16, -0.16];
/// The shares of the bars' height at which lines must all read the same.
const DEPTHS: [f32; 3] = [0.5, 0.3, 0.7];
/// So many guesses would meet a checksum by chance now and then, so an unrolled row must decode this cleanly.
const MIN_DECODABILITY: f32 = 0.4;
/// Towards the vial's outline the unrolling would run away, so there it goes on straight from this sine.
const MAX_SINE: f32 = 0.93;

/// The row in `frame`, with its edges where the picture has them.
pub(super) fn read(surface: &Surface, frame: &Frame) -> Option<RowReading> {
    let on_line = |depth: f32| {
        let probe = Probe::take(surface, Line::around(frame, -depth * frame.height), frame.module(), Style::PLAIN);
        let guesses = WRAPS.into_iter().flat_map(|wrap| AXES.map(|axis| Cylinder::under(frame, wrap, axis)));
        guesses.filter_map(|cylinder| cylinder.read(&probe)).find(|reading| frame.contains(reading.centre(), 1.0))
    };
    let first = on_line(DEPTHS[0])?;
    let agrees = |&depth: &f32| on_line(depth).is_some_and(|other| other.row.agrees_with(&first.row));
    DEPTHS[1..].iter().all(agrees).then_some(first)
}

/// In pixels along a line that starts at the frame's left side.
struct Cylinder {
    axis: f32,
    radius: f32,
}

impl Cylinder {
    fn under(frame: &Frame, wrap: f32, axis: f32) -> Self {
        let width = frame.width * frame.module().0;
        Self { axis: (0.5 + axis) * width, radius: width / 2.0 / (wrap.to_radians() / 2.0).sin() }
    }

    fn unrolled(&self, place: f32) -> f32 {
        let sine = (place - self.axis) / self.radius;
        let held = sine.clamp(-MAX_SINE, MAX_SINE);
        self.radius * (held.asin() + (sine - held) / (1.0 - held * held).sqrt())
    }

    fn read(&self, probe: &Probe) -> Option<RowReading> {
        let line = Line { from: self.unrolled(probe.line.from), to: self.unrolled(probe.line.to), ..probe.line };
        let flat = Probe { line, edges: probe.edges.iter().map(|&edge| self.unrolled(edge)).collect(), ..*probe };
        [(probe.clone(), flat.clone()), (probe.reversed(), flat.reversed())].into_iter().find_map(|(seen, flat)| {
            let mut readings = RowReading::forwards(&flat, &STANDALONE).into_iter();
            let RowReading { row, edges, .. } =
                readings.find(|reading| reading.row.decodability >= MIN_DECODABILITY)?;
            let first = flat.edges.iter().position(|&edge| edge == edges[0])?;
            Some(RowReading { row, line: seen.line, edges: seen.edges[first..first + edges.len()].to_vec() })
        })
    }
}
