//! What is known about a station's camera and light: how its pixel values become reflectances.

mod card;
pub(crate) mod failed_check;
mod file;
mod light;

use std::f32::consts::PI;

use serde::{Deserialize, Serialize};

pub(crate) use card::{CardIdentity, CardPrint, parse_card_expiry, parse_card_serial};
pub(crate) use light::{Light, Source};

use super::Tone;
use crate::geometry::Point;
use crate::model::CalibrationInfo;
use crate::units::{Pixels, Reflectance};

/// A station's calibration. It is whole by itself: it needs neither the card nor its picture.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    /// The identity that its file states, with a mark if its values are no longer those.
    id: String,
    date: jiff::civil::Date,
    pub(crate) card: CardValues,
    pub(crate) card_identity: CardIdentity,
    /// Older files do not have it.
    pub(crate) card_print: Option<CardPrint>,
    pub(crate) camera: Camera,
    pub(crate) response: Response,
    pub(crate) optics: Optics,
    pub(crate) light: Option<Light>,
}

/// The values that a calibration card states.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CardValues {
    /// The reflectance of its spaces.
    pub r_max: Reflectance,
    /// The reflectance of its bars.
    pub r_min: Reflectance,
    /// Without it, the card's edges are taken as sharp.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "crate::units::four_decimals")]
    pub modulation: Option<f32>,
    /// Only compared, never fitted.
    #[serde(skip)]
    pub decodability: Option<f32>,
    /// Only compared, never fitted.
    #[serde(skip)]
    pub defects: Option<f32>,
}

impl CardValues {
    /// The two values that every card states.
    pub fn new(r_max: Reflectance, r_min: Reflectance) -> Self {
        Self { r_max, r_min, modulation: None, decodability: None, defects: None }
    }
}

/// The pictures that a calibration is for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Camera {
    pub width: usize,
    pub height: usize,
    pub tone: Tone,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub bit_depth: Option<u8>,
    /// Along the rows.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "crate::units::four_decimals")]
    pub dpi: Option<f32>,
    /// The time that a camera in the browser was locked at.
    #[serde(default, skip_serializing_if = "Option::is_none", with = "crate::units::four_decimals")]
    pub exposure: Option<f32>,
}

/// Reflectance is `gain × (value − black)`, over the share of the light that falls there.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Response {
    pub gain: f64,
    pub black: f64,
}

/// The lens spreads a point into two Gaussians: a narrow blur, and a wide halo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Optics {
    /// The blur's standard deviation.
    pub blur: Pixels,
    /// The halo's share of the light.
    pub halo: f64,
    /// The halo's standard deviation.
    pub halo_width: Pixels,
}

impl Optics {
    /// How much of a pattern of bars the lens passes, at `frequency` cycles a pixel.
    pub fn transfer(&self, frequency: f32) -> f32 {
        let gaussian = |width: Pixels| (-2.0 * (PI * width.0 * frequency).powi(2)).exp();
        let halo = self.halo as f32;
        (1.0 - halo) * gaussian(self.blur) + halo * gaussian(self.halo_width)
    }
}

fn today() -> jiff::civil::Date {
    jiff::tz::TimeZone::system().to_datetime(jiff::Timestamp::now()).date()
}

impl Calibration {
    /// Unconfirmed: verifier makers commonly advise calibrating monthly.
    pub(crate) const MAX_AGE_DAYS: i32 = 30;

    /// A calibration of today that changes nothing yet, and has no identity until it is sealed.
    pub(crate) fn neutral(card: CardValues, camera: Camera) -> Self {
        Self {
            id: String::new(),
            date: today(),
            card,
            card_identity: CardIdentity::default(),
            card_print: None,
            camera,
            response: Response { gain: 1.0, black: 0.0 },
            optics: Optics::default(),
            light: None,
        }
    }

    /// Its identity, its date and its card.
    pub fn info(&self) -> CalibrationInfo {
        let CardIdentity { serial, expiry } = self.card_identity.clone();
        CalibrationInfo { id: self.id.clone(), date: self.date, card_serial: serial, card_expiry: expiry }
    }

    /// Whether its card was past its expiry date when it was made.
    pub(crate) fn is_from_expired_card(&self) -> bool {
        self.card_identity.has_expired_by(self.date)
    }

    /// Whole days since it was made.
    pub(crate) fn age_in_days(&self) -> i32 {
        (today() - self.date).get_days()
    }

    /// Whether it is due to be made again.
    pub(crate) fn is_old(&self) -> bool {
        self.age_in_days() > Self::MAX_AGE_DAYS
    }

    /// Converts the values of a line of samples, whose places are given in columns and rows.
    pub(crate) fn to_reflectance(&self, start: Point, step: Point, samples: &mut [f32]) {
        /// The light changes slowly, so it is looked up once for so many samples.
        const RUN: usize = 16;
        let (gain, black) = (self.response.gain as f32, self.response.black as f32);
        let gain_at = |index: usize| {
            let point = start + step * index as f32;
            let place = (point.x / self.camera.width as f32, point.y / self.camera.height as f32);
            self.light.as_ref().map_or(gain, |light| gain / light.share(place, black))
        };
        let mut first = gain_at(0);
        for (index, run) in samples.chunks_mut(RUN).enumerate() {
            let next = gain_at((index + 1) * RUN);
            for (offset, sample) in (0u8..).zip(run) {
                let gain = first + (next - first) * f32::from(offset) / RUN as f32;
                *sample = (gain * (*sample - black)).clamp(0.0, 1.0);
            }
            first = next;
        }
    }
}
