//! Reads the bars of a frame again, whatever their check character says, and believes only clean readings.

use crate::diagnose::measure::cross_section::{line_across, median_line, steps_per_module};
use crate::diagnose::measure::width_errors;
use crate::geometry::Frame;
use crate::profile::{Elements, Surface, Trace};
use crate::symbology::{Decoded, Family, Row};

pub(super) const WITH_QUIET_ZONES: [Family; 6] =
    [Family::Ean13, Family::Ean8, Family::UpcE, Family::Code128, Family::Itf, Family::Code39];
pub(super) const DATABAR: [Family; 4] = [Family::Omni, Family::Limited, Family::Expanded, Family::OmniHalf];

/// The frame of unread bars may lack its outer elements, so the profile runs this far past it. In modules.
const OVERRUN: f32 = 12.0;
/// The profile is the median of lines at these shares of the bars' height.
const DEPTHS: [f32; 5] = [0.2, 0.35, 0.5, 0.65, 0.8];
/// A reading is clean if no element is further than this from its nominal width, apart from even gain. In modules.
/// Poor print misreads as other characters, and must not be blamed on the label software.
pub(super) const MAX_WIDTH_ERROR: f32 = 0.3;
/// A reading must account for this share of the frame's width; a shorter one is a chance fit to a part of the bars.
const MIN_COVERAGE: f32 = 0.75;
/// Only DataBar has wider bars than this, in modules.
const MAX_BAR_WIDTH: f32 = 4.6;

/// The widths of the dark and light stretches across a frame and its surroundings, in the frame's modules.
#[derive(Clone)]
pub(super) struct Widths {
    widths: Vec<f32>,
    starts_dark: bool,
    /// A reading must be at least so wide.
    min_span: f32,
}

impl Widths {
    pub fn across(surface: &Surface, frame: &Frame) -> Self {
        let lines = DEPTHS.map(|depth| line_across(surface, frame, -depth * frame.height, OVERRUN));
        let trace =
            Trace { start: -OVERRUN, step: steps_per_module(frame).recip(), samples: median_line(lines.into()) };
        let elements = Elements::of(&trace);
        let bounds: Vec<f32> =
            [trace.start].into_iter().chain(elements.edges.iter().copied()).chain([trace.end()]).collect();
        Self {
            widths: bounds.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            starts_dark: !elements.opens_bar(0),
            min_span: MIN_COVERAGE * frame.width,
        }
    }

    /// For a row that may be much shorter than the frame.
    pub fn of_any_span(self) -> Self {
        Self { min_span: 0.0, ..self }
    }

    /// With bars and spaces exchanged.
    pub fn inverted(&self) -> Self {
        Self { starts_dark: !self.starts_dark, ..self.clone() }
    }

    /// With every dark stretch that is too wide for a bar cut down to `bar_width`. `None` if there is no such stretch.
    pub fn without_dark_ground(&self, bar_width: f32) -> Option<Self> {
        let mut cut = self.clone();
        for (index, width) in cut.widths.iter_mut().enumerate() {
            if self.is_dark(index) && *width > MAX_BAR_WIDTH {
                *width = bar_width;
            }
        }
        (cut.widths != self.widths).then_some(cut)
    }

    /// The longest clean row of one of `families`, read either way.
    pub fn longest_row(&self, families: &[Family]) -> Option<Row> {
        let rows = families
            .iter()
            .filter_map(|family| self.longest_by(|widths, is_dark| family.read_unchecked(widths, is_dark)));
        rows.max_by_key(|row| row.nominal.len())
    }

    /// The same for any decoder, which is given widths and whether the first is dark.
    pub fn longest_by(&self, read: impl Fn(&[f32], bool) -> Option<Row>) -> Option<Row> {
        let mut rows = Vec::new();
        for direction in [self, &self.reversed()] {
            for first in 0..direction.widths.len() {
                let row = read(&direction.widths[first..], direction.is_dark(first));
                rows.extend(row.filter(|row| direction.is_clean(row, first)));
            }
        }
        rows.into_iter().max_by_key(|row| row.nominal.len())
    }

    /// The longest start of a symbol that reads from either end.
    pub fn beginning(&self) -> Option<Decoded> {
        let mut readings = Vec::new();
        for direction in [self, &self.reversed()] {
            // A start pattern follows a quiet zone.
            let after_quiet_zone =
                |&first: &usize| direction.is_dark(first) && direction.widths[first - 1] > MAX_BAR_WIDTH;
            let starts = (1..direction.widths.len()).filter(after_quiet_zone);
            readings.extend(starts.filter_map(|first| Decoded::beginning(&direction.widths[first..])));
        }
        readings.into_iter().max_by_key(|decoded| decoded.content.display().len())
    }

    fn is_clean(&self, row: &Row, first: usize) -> bool {
        let measured = &self.widths[first..first + row.nominal.len()];
        let (errors, _gain) = width_errors(measured, &row.nominal, row.starts_dark);
        let is_clean = errors.iter().all(|error| error.excess.abs() < MAX_WIDTH_ERROR);
        is_clean && measured.iter().sum::<f32>() >= self.min_span
    }

    fn is_dark(&self, index: usize) -> bool {
        index.is_multiple_of(2) == self.starts_dark
    }

    fn reversed(&self) -> Self {
        let widths = self.widths.iter().rev().copied().collect();
        Self { widths, starts_dark: self.is_dark(self.widths.len() - 1), min_span: self.min_span }
    }
}
