//! One channel of the picture, seen so that a symbol's bars are the dark part whatever its polarity.

use std::ops::Range;

use super::two_d::Polarity;
use crate::geometry::{Frame, Point};
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;
use crate::symbology::multirow::{Edges, FirstBar};
use crate::units::Pixels;

#[derive(Clone, Copy)]
pub(super) struct Print<'a> {
    pub surface: &'a Surface<'a>,
    pub channel: usize,
    pub polarity: Polarity,
}

/// The edges on one line across a frame, as the frame's `x`.
pub(super) struct LineEdges {
    pub places: Vec<f32>,
    pub first_opens_bar: bool,
}

impl<'a> Print<'a> {
    pub fn dark_on_light(channels: &'a [Surface<'a>], channel: usize) -> Self {
        Self { surface: &channels[channel], channel, polarity: Polarity::DarkOnLight }
    }

    /// Higher in a space than in a bar.
    pub fn lightness(&self, point: Point) -> f32 {
        match self.polarity {
            Polarity::DarkOnLight => self.surface.at(point),
            Polarity::LightOnDark => 1.0 - self.surface.at(point),
        }
    }

    pub fn edges(&self, frame: &Frame, y: f32, span: Range<f32>, style: Style) -> LineEdges {
        let probe = Probe::take(self.surface, Line::across(frame, y, span.start, span.end), frame.module(), style);
        let module = Pixels(frame.right_at(y).length());
        let mut places = probe.edges_in_modules(module);
        let mut first_opens_bar = probe.first_opens_bar == (self.polarity == Polarity::DarkOnLight);
        // A picture that is cropped to the symbol starts in its first bar.
        if probe.cut[0] && !first_opens_bar && !places.is_empty() {
            places.insert(0, probe.line.from / module.0);
            first_opens_bar = true;
        }
        LineEdges { places, first_opens_bar }
    }
}

impl LineEdges {
    /// The indices of the edges at which a bar starts.
    pub fn openings(&self) -> impl Iterator<Item = usize> + use<> {
        (usize::from(!self.first_opens_bar)..self.places.len()).step_by(2)
    }

    /// The same edges in the symbol's own modules. On a round pack these shrink even within one codeword.
    pub fn straightened(&self, frame: &Frame) -> Self {
        Self { places: self.places.iter().map(|&x| frame.module_of_x(x)).collect(), ..*self }
    }

    pub fn for_reading(&self) -> Edges<'_> {
        Edges { places: &self.places, first_opens_bar: self.first_opens_bar, first_bar: FirstBar::MayBeAssumed }
    }
}
