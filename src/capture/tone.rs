//! How pixel values relate to light.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::error::ParseError;

/// The curve that a picture's values were encoded with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tone {
    /// In proportion to the light, as industrial cameras give them, whatever the file says.
    Linear,
    /// Gamma-encoded, as flatbeds and phones give them, whatever the file says.
    Srgb,
    /// As the file's own gamma or profile says, and linear if it has none.
    #[default]
    Auto,
}

impl FromStr for Tone {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.trim().to_lowercase().as_str() {
            "linear" => Ok(Self::Linear),
            "srgb" => Ok(Self::Srgb),
            "auto" => Ok(Self::Auto),
            _ => Err(ParseError::new(
                format!("'{text}' is not a tone"),
                "write linear or srgb, or auto for the file's own",
            )),
        }
    }
}

impl fmt::Display for Tone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Linear => "linear",
            Self::Srgb => "srgb",
            Self::Auto => "auto",
        })
    }
}

impl Tone {
    /// The curve to undo in a file that states this about itself.
    pub(crate) fn curve(self, stated: &StatedTone) -> Curve {
        match (self, stated) {
            (Self::Srgb, _) => Curve::Srgb,
            (Self::Auto, StatedTone::Curve(curve)) => curve.clone(),
            (Self::Linear | Self::Auto, _) => Curve::Linear,
        }
    }
}

/// What a file says of its own tone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum StatedTone {
    #[default]
    Nothing,
    /// It has a profile, but not one with a usable curve for red or grey.
    Unusable,
    Curve(Curve),
}

impl StatedTone {
    pub const SRGB: Self = Self::Curve(Curve::Srgb);

    /// A file may say it in several ways, of which the first that gives a curve counts.
    pub fn or(self, other: Self) -> Self {
        match (&self, &other) {
            (Self::Curve(_), _) | (_, Self::Nothing) => self,
            _ => other,
        }
    }

    /// Light is the value to the power of `gamma`.
    pub fn gamma(gamma: f32) -> Self {
        /// Files round their gamma.
        const MAX_LINEAR_DEVIATION: f32 = 0.02;
        const MIN_GAMMA: f32 = 0.25;
        const MAX_GAMMA: f32 = 4.0;
        if (gamma - 1.0).abs() < MAX_LINEAR_DEVIATION {
            Self::Curve(Curve::Linear)
        } else if (MIN_GAMMA..=MAX_GAMMA).contains(&gamma) {
            Self::Curve(Curve::Power(gamma))
        } else {
            Self::Unusable
        }
    }

    /// `light` takes a value from 0 to 1.
    pub fn by_formula(light: impl Fn(f32) -> f32) -> Self {
        const STEPS: u16 = 1024;
        let values = (0..=STEPS).map(|step| f32::from(step) / f32::from(STEPS));
        Self::sampled(values.map(|value| light(value).clamp(0.0, 1.0)).collect())
    }

    /// The light at evenly spaced values from black to white.
    pub fn sampled(light: Vec<f32>) -> Self {
        /// Profiles round their curves; one that lies this near to a named curve is that curve.
        const MAX_DEVIATION: f32 = 0.002;
        /// A curve that spans less of the range from black to white describes no picture.
        const MIN_SPAN: f32 = 0.5;
        let [black, .., white] = light[..] else { return Self::Unusable };
        let rises = light.windows(2).all(|pair| pair[0] <= pair[1] + MAX_DEVIATION);
        if !rises || white - black < MIN_SPAN {
            return Self::Unusable;
        }
        let table = Curve::Table(light.into());
        let values = || (0..=u8::MAX).map(|value| f32::from(value) / f32::from(u8::MAX));
        let is_like = |named: &Curve| values().all(|at| (table.light(at) - named.light(at)).abs() < MAX_DEVIATION);
        let named = [Curve::Linear, Curve::Srgb].into_iter().find(is_like);
        Self::Curve(named.unwrap_or(table))
    }
}

/// From a pixel's value to its light, both from 0 to 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Curve {
    Linear,
    /// IEC 61966-2-1.
    Srgb,
    Power(f32),
    /// At least two lights, at evenly spaced values.
    Table(Box<[f32]>),
}

impl Curve {
    pub fn light(&self, value: f32) -> f32 {
        match self {
            Self::Linear => value,
            Self::Srgb if value <= 0.04045 => value / 12.92,
            Self::Srgb => ((value + 0.055) / 1.055).powf(2.4),
            Self::Power(gamma) => value.powf(*gamma),
            Self::Table(lights) => {
                let position = value * (lights.len() - 1) as f32;
                let below = (position as usize).min(lights.len() - 2);
                lights[below] + (lights[below + 1] - lights[below]) * (position - below as f32)
            }
        }
    }

    /// The light in 16 bits, for each value up to `white`.
    pub fn table(&self, white: u16) -> Vec<u16> {
        let light = |value| self.light(f32::from(value) / f32::from(white));
        (0..=white).map(|value| (light(value) * f32::from(u16::MAX)).round() as u16).collect()
    }

    /// The setting that gives this curve again. Only a file can bring one that has no name.
    pub fn tone(&self) -> Tone {
        match self {
            Self::Linear => Tone::Linear,
            Self::Srgb => Tone::Srgb,
            Self::Power(_) | Self::Table(_) => Tone::Auto,
        }
    }
}

impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear | Self::Srgb => self.tone().fmt(f),
            Self::Power(gamma) => write!(f, "gamma {gamma:.1}"),
            Self::Table(_) => f.write_str("profile"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn srgb_118_is_the_eighteen_per_cent_grey_card() {
        assert!((f32::from(Curve::Srgb.table(255)[118]) / 65535.0 - 0.18).abs() < 0.002);
    }

    #[test]
    fn twelve_bits_reach_white() {
        assert_eq!(Curve::Linear.table(4095).last(), Some(&u16::MAX));
    }

    #[test]
    fn a_named_tone_overrules_the_file() {
        let stated = StatedTone::gamma(1.8);
        let curves = [Tone::Linear, Tone::Srgb, Tone::Auto].map(|tone| tone.curve(&stated));
        assert_eq!(curves, [Curve::Linear, Curve::Srgb, Curve::Power(1.8)]);
    }

    #[test]
    fn a_curve_that_describes_no_picture_is_not_followed() {
        for light in [vec![], vec![0.5], vec![1.0, 0.0], vec![0.4, 0.5], vec![0.0, 0.9, 0.1, 1.0], vec![0.0, f32::NAN]]
        {
            assert_eq!(StatedTone::sampled(light), StatedTone::Unusable);
        }
        assert_eq!([0.0, 100.0, f32::NAN].map(StatedTone::gamma), [const { StatedTone::Unusable }; 3]);
    }
}
