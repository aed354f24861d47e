//! How far the values of two calibrated verifiers may lie apart, and what that does to a grade.
//!
//! The figures are our own. They were chosen with `examples/range_accuracy.rs`, on the seeds 1 and 2.

use crate::capture::Calibration;
use crate::check::picture::pixels_per_module;
use crate::geometry::Frame;
use crate::grade::scales::{
    AXIAL_NONUNIFORMITY, DECODABILITY, DEFECTS, GRID_NONUNIFORMITY, MAX_R_MIN_OF_R_MAX, MIN_EDGE_CONTRAST, MODULATION,
    SYMBOL_CONTRAST,
};
use crate::model::{Aperture, Parameter, Parameters, Scan};
use crate::profile::{Surface, sharpness};
use crate::units::{Grade, Pixels};

/// Of a reflectance, as a share of it. ISO/IEC 15426-1 permits 0.05 on Rmax, and most stations do a little better.
const CALIBRATED_GAIN: f32 = 0.04;
/// Without a calibration, if the paper was exposed as the manual asks. Nothing in the picture can confirm that.
const UNCALIBRATED_GAIN: f32 = 0.10;
/// Of modulation: what a calibration leaves of a lens's halo, and what there is of it without one.
const CALIBRATED_HALO: f32 = 0.015;
const UNCALIBRATED_HALO: f32 = 0.06;

/// How much of modulation is in doubt, and what share of a defect, where the blur is as wide as the aperture.
const MODULATION_BY_BLUR: f32 = 0.02;
const DEFECTS_BY_BLUR: f32 = 0.065;
/// How many standard deviations of the noise a scan's extremes are out by.
const NOISE_IN_EXTREMES: f32 = 1.5;
/// How far an edge is out, which costs twice that of decodability.
const EDGE_ERROR: Pixels = Pixels(0.08);
/// Over the side of a matrix symbol, which is ten modules or more.
const AXIAL_ERROR: f32 = 0.004;

/// What a picture lacks where a symbol lies.
pub(super) struct Flaws {
    pub is_calibrated: bool,
    pub pixels_per_module: Pixels,
    pub blur: Pixels,
    /// A pixel's standard deviation, as a share of the symbol's contrast.
    pub noise: f32,
    aperture: Pixels,
}

impl Flaws {
    pub fn measure(surface: &Surface, frame: &Frame, aperture: Aperture, calibration: Option<&Calibration>) -> Self {
        let pixels_per_module = pixels_per_module(surface, frame);
        Self {
            is_calibrated: calibration.is_some(),
            pixels_per_module,
            blur: sharpness::blur(surface, frame).unwrap_or_default(),
            noise: sharpness::noise(surface, frame).unwrap_or_default(),
            aperture: pixels_per_module * aperture.modules.0,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Worse = -1,
    Better = 1,
}

/// Each holds either way.
#[derive(Clone, Copy)]
pub(super) struct Errors {
    /// As a share of the contrast.
    contrast: f32,
    modulation: f32,
    /// As a share of the defect.
    defect_size: f32,
    /// In every defect, however small.
    defect_floor: f32,
    /// In modules.
    edge: f32,
    axial: f32,
}

impl Errors {
    pub const NONE: Self =
        Self { contrast: 0.0, modulation: 0.0, defect_size: 0.0, defect_floor: 0.0, edge: 0.0, axial: 0.0 };

    pub fn of_calibration(flaws: &Flaws) -> Self {
        match flaws.is_calibrated {
            true => Self { contrast: CALIBRATED_GAIN, modulation: CALIBRATED_HALO, ..Self::NONE },
            false => Self { contrast: UNCALIBRATED_GAIN, modulation: UNCALIBRATED_HALO, ..Self::NONE },
        }
    }

    pub fn of_picture(flaws: &Flaws) -> Self {
        // A disc spreads an edge by a quarter of its diameter, and averages the noise of the pixels in it.
        let softness = 4.0 * flaws.blur.0 / flaws.aperture.0;
        let noise = NOISE_IN_EXTREMES * flaws.noise / flaws.aperture.0.max(1.0);
        Self {
            contrast: noise,
            modulation: noise.hypot(MODULATION_BY_BLUR * softness),
            defect_size: DEFECTS_BY_BLUR * softness,
            defect_floor: noise,
            edge: EDGE_ERROR.0 / flaws.pixels_per_module.0,
            axial: AXIAL_ERROR,
        }
    }

    /// Independent errors add as squares.
    pub fn and(self, other: Self) -> Self {
        Self {
            contrast: self.contrast.hypot(other.contrast),
            modulation: self.modulation.hypot(other.modulation),
            defect_size: self.defect_size.hypot(other.defect_size),
            defect_floor: self.defect_floor.hypot(other.defect_floor),
            edge: self.edge.hypot(other.edge),
            axial: self.axial.hypot(other.axial),
        }
    }

    pub fn grade_scan(self, scan: &Scan, side: Side) -> Grade {
        let gain = f32::from(side as i8);
        let r_max = scan.parameters.get(&Parameter::RMax).and_then(|measure| measure.value).unwrap_or_default();
        lowest_with(&scan.parameters, |parameter, value| {
            Some(match parameter {
                Parameter::SymbolContrast => SYMBOL_CONTRAST.grade(value * (1.0 + gain * self.contrast)),
                Parameter::EdgeContrast => {
                    Grade::pass_or_fail(value * (1.0 + gain * self.contrast) >= MIN_EDGE_CONTRAST)
                }
                Parameter::RMin => {
                    Grade::pass_or_fail(value * (1.0 - gain * self.contrast) <= MAX_R_MIN_OF_R_MAX * r_max)
                }
                Parameter::Modulation => MODULATION.grade(value + gain * self.modulation),
                Parameter::Defects => DEFECTS.grade(value - gain * self.defect_floor.hypot(value * self.defect_size)),
                Parameter::Decodability => DECODABILITY.grade(value + gain * 2.0 * self.edge),
                _ => return None,
            })
        })
    }

    /// What comes from an overlay has no value to move. It varies only with the aperture.
    pub fn grade_matrix(self, parameters: &Parameters, side: Side) -> Grade {
        let gain = f32::from(side as i8);
        lowest_with(parameters, |parameter, value| {
            Some(match parameter {
                Parameter::SymbolContrast => SYMBOL_CONTRAST.whole_grade(value * (1.0 + gain * self.contrast)),
                Parameter::AxialNonuniformity => AXIAL_NONUNIFORMITY.whole_grade(value - gain * self.axial),
                Parameter::GridNonuniformity => GRID_NONUNIFORMITY.whole_grade(value - gain * 2.0 * self.edge),
                _ => return None,
            })
        })
    }
}

/// The lowest grade, where `regrade` may give a graded parameter another one by its value.
fn lowest_with(parameters: &Parameters, regrade: impl Fn(Parameter, f32) -> Option<Grade>) -> Grade {
    let grades = parameters.iter().filter_map(|(&parameter, measure)| {
        let own = measure.grade?;
        Some(measure.value.and_then(|value| regrade(parameter, value)).unwrap_or(own))
    });
    grades.min().unwrap_or(Grade::WORST)
}
