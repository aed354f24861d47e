//! Takes scan reflectance profiles. The picture is filtered only here, along the scans.

use std::ops::Range;

use super::aperture::Disc;
use super::optics::WienerFilter;
use super::surface::Surface;
use crate::capture::calibration::Calibration;
use crate::geometry::Frame;
use crate::units::Pixels;

/// Fine enough to catch the peak of the thinnest defect within one part in a hundred.
const STEPS_PER_APERTURE: f32 = 6.0;
const STEPS_PER_MODULE: f32 = 8.0;
/// Bounds on the work for a very small aperture.
const MAX_STEPS_PER_MODULE: f32 = 64.0;
const MIN_STEP: Pixels = Pixels(0.25);

/// An aperture on a surface, moved in even steps.
pub(crate) struct Scanner<'a> {
    surface: Surface<'a>,
    aperture: Pixels,
    disc: Disc,
    step: Pixels,
    calibration: Option<(&'a Calibration, WienerFilter)>,
    /// How far down its scans are moved, as a share of the distance between two.
    pub shift: f32,
}

/// Reflectances along one line of a frame.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    /// The frame's `x` of the first sample.
    pub start: f32,
    /// In the frame's modules.
    pub step: f32,
    pub samples: Vec<f32>,
}

impl<'a> Scanner<'a> {
    /// For bars of `module`.
    pub fn new(surface: Surface<'a>, aperture: Pixels, module: Pixels, calibration: Option<&'a Calibration>) -> Self {
        let step = (aperture.0 / STEPS_PER_APERTURE).min(module.0 / STEPS_PER_MODULE);
        let step = Pixels(step.max(module.0 / MAX_STEPS_PER_MODULE).max(MIN_STEP.0));
        let calibration = calibration.map(|station| (station, WienerFilter::new(&station.optics, aperture, step)));
        let diameter = calibration.as_ref().map_or(aperture, |(_, filter)| filter.disc);
        Self { surface, aperture, disc: Disc::new(diameter, &surface), step, calibration, shift: 0.0 }
    }

    /// For scans that fall elsewhere, as another verifier's do.
    pub fn shifted(self, shift: f32) -> Self {
        Self { shift, ..self }
    }

    /// The same aperture, moved in steps so many times as long.
    pub fn coarser(self, factor: f32) -> Self {
        let step = self.step * factor;
        let retuned =
            |(station, _): (&'a Calibration, _)| (station, WienerFilter::new(&station.optics, self.aperture, step));
        Self { step, calibration: self.calibration.map(retuned), ..self }
    }

    /// The nominal aperture's diameter in the modules of `frame`.
    pub fn aperture_in(&self, frame: &Frame) -> f32 {
        self.aperture / frame.module()
    }

    /// Scans `frame` at height `y` over `span`, or over as much of it as the picture holds.
    pub fn scan(&self, frame: &Frame, y: f32, span: Range<f32>) -> Trace {
        let (origin, module) = (frame.point(0.0, y), frame.right_at(y));
        let Some((start, end)) = self.surface.clip(origin, module, span.start, span.end) else {
            return Trace::default();
        };
        let step = self.step.0 / module.length();
        let count = ((end - start) / step) as usize + 1;
        let (first, stride) = (origin + module * start, module * step);
        let margin = self.calibration.as_ref().map_or(0, |(_, filter)| filter.reach());
        let mut samples = vec![0.0; count + 2 * margin];
        self.disc.sweep(&self.surface, first - stride * margin as f32, stride, &mut samples);
        if let Some((station, filter)) = &self.calibration {
            samples = filter.apply(&samples);
            station.to_reflectance(self.surface.in_plane(first), self.surface.in_plane(stride), &mut samples);
        }
        Trace { start, step, samples }
    }
}

impl Trace {
    /// The frame's `x` at a sample's index, whole or not.
    pub fn x(&self, index: f32) -> f32 {
        self.start + self.step * index
    }

    /// The frame's `x` of the last sample.
    pub fn end(&self) -> f32 {
        self.x(self.samples.len().saturating_sub(1) as f32)
    }

    /// The part within `span`.
    pub fn part(&self, span: &Range<f32>) -> Self {
        let index = |x: f32| (((x - self.start) / self.step).ceil() as usize).min(self.samples.len());
        let first = index(span.start);
        let samples = self.samples[first..index(span.end).max(first)].to_vec();
        Self { start: self.x(first as f32), step: self.step, samples }
    }
}
