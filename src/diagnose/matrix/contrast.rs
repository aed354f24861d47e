//! Too little contrast in red light: pale ink, dark stock, or ink of the wrong colour.

use super::GradedMatrix;
use crate::diagnose::weights::WeightedCause;
use crate::fit::quantile;
use crate::model::{CauseCode, MatrixModule, Parameter};
use crate::profile::Surface;
use crate::wording::percent;

/// With less symbol contrast than this, all else that is measured is noise.
const MIN_VISIBLE_CONTRAST: f32 = 0.08;
/// The colour is at fault if green or blue light shows so much more contrast than red.
const MIN_COLOUR_GAIN: f32 = 0.2;
/// Dots are too small if their own middles show so much more contrast than the aperture does.
const MIN_DOT_GAIN: f32 = 0.15;
/// The reflectances of good stock and good ink.
const WHITE: f32 = 0.85;
const BLACK: f32 = 0.05;

pub(super) fn is_invisible(graded: &GradedMatrix) -> bool {
    (graded.map.r_max - graded.map.r_min).0 < MIN_VISIBLE_CONTRAST
}

pub(super) fn cause(graded: &GradedMatrix) -> Option<WeightedCause> {
    let weight = Some(graded.loss_by(&[Parameter::SymbolContrast])).filter(|&loss| loss > 0.0)?;
    let (r_max, r_min) = (graded.map.r_max.0, graded.map.r_min.0);
    let mut contrasts = graded.channels.iter().map(|surface| contrast_in(graded, surface));
    let (in_red, in_others) = (contrasts.next()?, contrasts.fold(0.0, f32::max));
    if in_others - in_red >= MIN_COLOUR_GAIN {
        return Some(WeightedCause::new(
            CauseCode::BarColour,
            weight,
            format!(
                "The contrast is {} in green or blue light, but {} in the red light of a scanner.",
                percent(in_others),
                percent(in_red)
            ),
            "Print the dark modules in black, blue or green, and the light ones in white, yellow or red.",
        ));
    }
    if in_red - (r_max - r_min) >= MIN_DOT_GAIN {
        return Some(WeightedCause::new(
            CauseCode::BarLoss,
            weight,
            format!(
                "The dots are too small to fill their modules: their contrast is {}, but through the aperture only {}.",
                percent(in_red),
                percent(r_max - r_min)
            ),
            "Make the dots larger, with a larger drop size, more drops to a module or a stronger stroke; or use a \
             smaller X.",
        ));
    }
    let (evidence, remedy) = if r_min - BLACK > WHITE - r_max {
        ("dark modules are pale", "Raise the print darkness, or change the ribbon or the ink.")
    } else {
        ("light modules are dark", "Use lighter stock, or print a white ground under the symbol and its quiet zone.")
    };
    let evidence = format!("The {evidence}: the symbol reflects from {} to {}.", percent(r_min), percent(r_max));
    Some(WeightedCause::new(CauseCode::LowContrast, weight, evidence, remedy))
}

/// Between the typical dark and the typical light module.
fn contrast_in(graded: &GradedMatrix, surface: &Surface) -> f32 {
    let grey = |module: &MatrixModule| surface.at(surface.point_of(graded.symbol.placement.in_picture(module.centre)));
    let [dark, light] = [0.15, 0.85].map(|share| quantile(graded.modules().map(grey), share).unwrap_or(0.0));
    light - dark
}
