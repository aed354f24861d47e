//! The tone of a card's picture, where neither its file nor the user states one.
//!
//! Gain and black level can fit any two reflectances. But read as linear, an sRGB picture needs a black level that no
//! camera has, and every reflectance between the two then reads wrong.

use super::card::Card;
use crate::capture::{CardValues, Curve, Picture, StatedTone, Tone};
use crate::error::Error;
use crate::model::Parameter;
use crate::verify::{Page, Settings};

/// Stray light and a camera's offset stay under this share of the card's white.
const MAX_LINEAR_BLACK: f32 = 0.13;
/// A flatbed may crush its blacks by this share of the card's white, but no light is darker than none.
const MIN_SRGB_BLACK: f32 = -0.025;

/// The tone to calibrate with.
pub(super) fn shown_by(card: &Picture, stated: &CardValues, settings: &Settings) -> Result<Tone, Error> {
    if settings.tone != Tone::Auto || matches!(card.metadata.tone, StatedTone::Curve(_)) {
        return Ok(settings.tone);
    }
    let page = Page::new(card, settings)?;
    let measured = Card::find(&page, stated)?.measure(settings);
    let values = measured(Parameter::RMin).zip(measured(Parameter::RMax));
    Ok(if values.is_some_and(|values| are_srgb(values, stated)) { Tone::Srgb } else { Tone::Auto })
}

fn are_srgb((bars, spaces): (f32, f32), stated: &CardValues) -> bool {
    let black_with = |curve: Curve| {
        let (dark, light) = (curve.light(bars), curve.light(spaces));
        let gain = (stated.r_max - stated.r_min).0 / (light - dark);
        (dark - stated.r_min.0 / gain) / light
    };
    black_with(Curve::Linear) > MAX_LINEAR_BLACK && black_with(Curve::Srgb) > MIN_SRGB_BLACK
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Reflectance;

    #[test]
    fn srgb_is_told_from_stray_light() {
        let card = CardValues::new(Reflectance(0.85), Reflectance(0.04));
        // IEC 61966-2-1 encodes 0.04 and 0.85 as 0.221 and 0.931, and half of each as 0.152 and 0.684.
        for flatbed in [(0.221, 0.931), (0.152, 0.684)] {
            assert!(are_srgb(flatbed, &card), "{flatbed:?}");
        }
        for (exposure, stray_light) in [(1.0, 0.0), (0.5, 0.03), (0.9, 0.08)] {
            assert!(!are_srgb((0.04 * exposure + stray_light, 0.85 * exposure + stray_light), &card), "{stray_light}");
        }
    }
}
