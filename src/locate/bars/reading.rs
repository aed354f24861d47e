//! Looks for rows of bars among a probe's edges, with the reference decoders.

use super::credibility::{Margin, is_credible};
use crate::fit::trimmed_least_squares;
use crate::geometry::{Frame, Point};
use crate::locate::probe::{Line, Probe};
use crate::symbology::{Decoded, Family, Row};
use crate::units::Pixels;

/// Whole symbols come before the parts that they contain.
pub(super) const STANDALONE: [Family; 10] = [
    Family::Ean13,
    Family::Ean8,
    Family::UpcE,
    Family::Code128,
    Family::Omni,
    Family::Limited,
    Family::Expanded,
    Family::OmniHalf,
    Family::Itf,
    Family::Code39,
];
/// The shortest row, a two-digit add-on, has this many elements.
const MIN_ELEMENTS: usize = 13;
/// A row with quiet zones is tried only after a space of this share of its first bar and space, which are two to four
/// modules together. A higher share would leave a symbol with a blocked quiet zone unnamed.
const MIN_LEADING_SPACE: f32 = 0.6;

/// A row as one line read it.
#[derive(Clone, Debug)]
pub(super) struct RowReading {
    pub row: Row,
    /// In the direction of reading.
    pub line: Line,
    /// The places of the row's edges along the line.
    pub edges: Vec<f32>,
}

/// Where a row's outer edges would cross the line without bar gain, and its [`Frame::bend`].
pub(super) struct Sides {
    pub left: f32,
    pub right: f32,
    pub bend: [f32; 2],
}

impl RowReading {
    /// Every row of one of `families`, read either way.
    pub fn all(probe: &Probe, families: &[Family]) -> Vec<Self> {
        let mut readings = Self::forwards(probe, families);
        readings.extend(Self::forwards(&probe.reversed(), families));
        readings
    }

    /// As [`RowReading::all`], where the decoders are given each place on the line as `unrolled` moves it.
    pub fn all_unrolled(probe: &Probe, families: &[Family], unrolled: impl Fn(f32) -> f32) -> Vec<Self> {
        let line = Line { from: unrolled(probe.line.from), to: unrolled(probe.line.to), ..probe.line };
        let flat = Probe { line, edges: probe.edges.iter().map(|&edge| unrolled(edge)).collect(), ..*probe };
        let mut readings = Vec::new();
        for (seen, flat) in [(probe, &flat), (&probe.reversed(), &flat.reversed())] {
            for Self { row, edges, .. } in Self::forwards(flat, families) {
                let first = flat.edges.iter().position(|&edge| edge == edges[0]).unwrap_or(0);
                readings.push(Self { row, line: seen.line, edges: seen.edges[first..first + edges.len()].to_vec() });
            }
        }
        readings
    }

    pub fn forwards(probe: &Probe, families: &[Family]) -> Vec<Self> {
        let widths = probe.widths();
        let mut readings = Vec::new();
        let mut first = 0;
        while first + MIN_ELEMENTS <= widths.len() {
            let reading = Self::from_edge(probe, first, &widths[first..], families);
            first += reading.as_ref().map_or(1, |reading| reading.row.nominal.len());
            readings.extend(reading);
        }
        readings
    }

    /// The row that starts at the probe's edge `first`, from which the elements have these `widths`.
    fn from_edge(probe: &Probe, first: usize, widths: &[f32], families: &[Family]) -> Option<Self> {
        let before = Margin { width: probe.before(first), is_cut: first == 0 && probe.cut[0] };
        let may_be_quiet = before.is_cut || before.width > MIN_LEADING_SPACE * (widths[0] + widths[1]);
        for family in families.iter().filter(|family| may_be_quiet || family.is_databar()) {
            let Some(row) = family.read(widths, probe.opens_bar(first)) else { continue };
            let last = first + row.nominal.len();
            let after = Margin { width: probe.after(last), is_cut: last + 1 == probe.edges.len() && probe.cut[1] };
            let edges = &probe.edges[first..=last];
            if is_credible(&row, edges, [before, after]) {
                return Some(Self { row, line: probe.line, edges: edges.to_vec() });
            }
            log::trace!("a reading as {family:?} at {} is dropped as chance", probe.line.point(edges[0]));
        }
        None
    }

    /// The symbol, if this row is the whole of one.
    pub fn decoded(&self) -> Option<Decoded> {
        Decoded::assemble(&[&self.row])
    }

    pub fn is_row_of_a_stack(&self) -> bool {
        self.row.family.stacks() && self.decoded().is_none()
    }

    pub fn ends(&self) -> [Point; 2] {
        [self.edges[0], self.edges[self.edges.len() - 1]].map(|edge| self.line.point(edge))
    }

    pub fn centre(&self) -> Point {
        let [first, last] = self.ends();
        first.towards(last, 0.5)
    }

    pub fn module(&self) -> Pixels {
        Pixels((self.edges[self.edges.len() - 1] - self.edges[0]) / self.row.nominal.iter().sum::<f32>())
    }

    /// Whether the bars at `x`, in modules, may be longer than the others: EAN/UPC's guards, and UPC-A's outer digits.
    pub fn has_long_bars_at(&self, x: f32) -> bool {
        let is_upc_a = self.row.characters.len() == 12 || self.row.characters.first() == Some(&u16::from(b'0'));
        let spans: &[(f32, f32)] = match self.row.family {
            Family::Ean13 if is_upc_a => &[(0.0, 10.0), (45.0, 50.0), (85.0, 95.0)],
            Family::Ean13 => &[(0.0, 3.0), (45.0, 50.0), (92.0, 95.0)],
            Family::Ean8 => &[(0.0, 3.0), (31.0, 36.0), (64.0, 67.0)],
            Family::UpcE => &[(0.0, 3.0), (45.0, 51.0)],
            _ => &[],
        };
        spans.iter().any(|&(from, to)| (from..=to).contains(&x))
    }

    /// The row's frame, with the top and the bottom of a `rough` one that it was read in.
    pub fn frame_as_high_as(&self, rough: &Frame) -> Frame {
        let is_upside_down = rough.right_at(0.0).dot(self.line.direction) < 0.0;
        let rough = if is_upside_down { rough.upside_down() } else { *rough };
        let sides = self.sides();
        let [left, right] = [sides.left, sides.right].map(|side| rough.coordinates(self.line.point(side)).0);
        let mut frame = Frame::new(rough.spanning(left, right).corners(), self.row.width().0);
        frame.bend = sides.bend;
        frame
    }

    /// Fits the edges to their nominal places, allowing for bar gain, perspective and curve.
    pub fn sides(&self) -> Sides {
        let width = self.row.width().0;
        let mut observations = Vec::with_capacity(self.edges.len());
        for (index, nominal) in self.row.nominal_edges().into_iter().enumerate() {
            let share = nominal / width;
            let moves_with_gain = if self.row.is_dark(index) { -1.0 } else { 1.0 };
            let [arch, wave] = Frame::bends(share);
            observations.push(([1.0, share, moves_with_gain, arch, wave], self.edges[index]));
        }
        let [left, length, _gain, arch, wave] = trimmed_least_squares(&observations);
        Sides { left, right: left + length, bend: [arch, wave].map(|bend| bend * width / length) }
    }
}
