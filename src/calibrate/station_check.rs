//! Checks a station against a card without changing it.

use serde::Serialize;

use super::card::{Card, refusal};
use crate::capture::{CardValues, Picture};
use crate::error::Error;
use crate::model::Parameter;
use crate::verify::{Page, Settings};

/// ISO/IEC 15426-1 Table 1. It sets none for modulation.
const R_MAX_TOLERANCE: f32 = 0.05;
const R_MIN_TOLERANCE: f32 = 0.03;
const DECODABILITY_TOLERANCE: f32 = 0.08;
const DEFECTS_TOLERANCE: f32 = 0.08;

/// What a station measures on a card, beside what the card states.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct StationCheck {
    /// One for each stated value.
    pub comparisons: Vec<Comparison>,
}

/// One value of a card.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Which.
    pub parameter: Parameter,
    /// By the card.
    pub stated: f32,
    /// By the station, if it could.
    pub measured: Option<f32>,
    /// Either way, by ISO/IEC 15426. A value that has none is shown and not judged.
    pub tolerance: Option<f32>,
}

impl Comparison {
    /// Whether the measured value is within the tolerance, or there is none.
    pub fn holds(&self) -> bool {
        self.tolerance.is_none_or(|limit| self.measured.is_some_and(|measured| (measured - self.stated).abs() <= limit))
    }
}

impl StationCheck {
    /// Whether every value is within its tolerance.
    pub fn passes(&self) -> bool {
        self.comparisons.iter().all(Comparison::holds)
    }
}

/// Measures a card with `settings`, their calibration included, and compares it with its stated values.
///
/// # Errors
/// If the stated values are impossible, or the picture is clipped, too coarse, empty or of another card.
pub fn check_station(card: &Picture, stated: &CardValues, settings: &Settings) -> Result<StationCheck, Error> {
    super::validate(stated)?;
    super::refuse_other_exposure(card, settings.calibration.as_ref().and_then(|station| station.camera.exposure))?;
    let page = Page::new(card, settings)?;
    let card = Card::find(&page, stated)?;
    refuse_another_card(&card, stated, settings)?;
    let measured = card.measure(settings);
    let values = [
        (Parameter::RMax, Some(stated.r_max.0), Some(R_MAX_TOLERANCE)),
        (Parameter::RMin, Some(stated.r_min.0), Some(R_MIN_TOLERANCE)),
        (Parameter::Modulation, stated.modulation, None),
        (Parameter::Decodability, stated.decodability, Some(DECODABILITY_TOLERANCE)),
        (Parameter::Defects, stated.defects, Some(DEFECTS_TOLERANCE)),
    ];
    let compare = |(parameter, stated, tolerance): (_, Option<f32>, _)| {
        Some(Comparison { parameter, stated: stated?, measured: measured(parameter), tolerance })
    };
    Ok(StationCheck { comparisons: values.into_iter().filter_map(compare).collect() })
}

/// A label may happen to have the card's reflectances, and would then vouch for the station.
fn refuse_another_card(card: &Card, stated: &CardValues, settings: &Settings) -> Result<(), Error> {
    /// Stated reflectances are typed with three decimals at most.
    const SAME: f32 = 0.0005;
    let Some(calibration) = &settings.calibration else { return Ok(()) };
    let differences = [stated.r_max - calibration.card.r_max, stated.r_min - calibration.card.r_min];
    let is_its_card_meant = differences.iter().all(|difference| difference.0.abs() < SAME);
    match &calibration.card_print {
        Some(own) if is_its_card_meant && own.data != card.symbol.data() => {
            let cause =
                format!("the picture shows '{}', and the calibration's card '{}'", card.symbol.data(), own.data);
            Err(refusal(card.page, cause, "take a picture of that card, or give this one's own reflectances"))
        }
        _ => Ok(()),
    }
}
