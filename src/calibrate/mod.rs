//! Fits a station's calibration to a picture of a calibration card, and checks a station against a card.

mod card;
mod flat_field;
mod matrix_optics;
mod modulation;
mod optics;
mod station_check;
mod tone;

use card::{Card, CardSymbol};
pub use station_check::{Comparison, StationCheck, check_station};

use crate::capture::calibration::{Calibration, Camera, CardPrint, CardValues, Light};
use crate::capture::{Exposure, Picture};
use crate::error::{Error, ErrorKind};
use crate::model::Parameter;
use crate::units::Millimetres;
use crate::verify::{Page, Settings};

/// Fits reflectance, scale and optics to a picture of a calibration card, and the light's fall-off to a picture of a
/// plain white sheet if there is one.
///
/// Of `settings`, the scale, aperture, tone and bit depth count; a calibration in them is ignored.
///
/// # Errors
/// If the stated values are impossible, or a picture is clipped, blurred, too coarse or empty.
pub fn calibrate(
    card: &Picture,
    flat: Option<&Picture>,
    stated: &CardValues,
    settings: &Settings,
) -> Result<Calibration, Error> {
    validate(stated)?;
    let exposure = card.metadata.exposure.and_then(Exposure::time);
    for picture in [card].into_iter().chain(flat) {
        refuse_other_exposure(picture, exposure)?;
    }
    let settings = Settings { calibration: None, ..settings.clone() };
    let settings = Settings { tone: tone::shown_by(card, stated, &settings)?, ..settings };
    let page = Page::new(card, &settings)?;
    let (tone, bit_depth) = (page.curve.tone(), page.bit_depth);
    // The white sheet is taken as the card is, whatever its own file says.
    let settings = Settings { tone, ..settings };
    let card = Card::find(&page, stated)?;
    let (width, height) = page.picture.size();
    let module = card.symbol.frame().module();
    let dpi = page.x_in_millimetres(module, &settings).map(|x| module.0 * (Millimetres::INCH / x));

    let mut calibration = Calibration::neutral(*stated, Camera { width, height, tone, bit_depth, dpi, exposure });
    calibration.card_print = Some(CardPrint { data: card.symbol.data(), x_dim: settings.typed_x().map(|x| x.0) });
    calibration.light = match flat {
        Some(sheet) => Some(flat_field::from_white_sheet(&Page::new(sheet, &settings)?, &page)?),
        None => light_from_card(&card),
    };
    calibration.optics = match &card.symbol {
        CardSymbol::Bars(found) => optics::fit(&page, found, &calibration)?,
        CardSymbol::DataMatrix(found) => matrix_optics::fit(&page, found, &calibration)?,
    };
    fit_response(&card, &mut calibration, &settings);
    if let Some(modulation) = stated.modulation {
        calibration.optics = modulation::matched(&card, &calibration, &settings, modulation)?;
        fit_response(&card, &mut calibration, &settings);
    }
    calibration.sealed(page.picture.file)
}

/// `calibrated` is the exposure time that the calibration is for.
fn refuse_other_exposure(picture: &Picture, calibrated: Option<f32>) -> Result<(), Error> {
    let (cause, advice) = match picture.metadata.exposure {
        Some(Exposure::Automatic) => {
            ("the camera set its own exposure, so no calibration can hold for it", "use a camera that can lock it")
        }
        Some(exposure) if !exposure.is_locked_at(calibrated) => {
            ("its exposure is not that of the calibration's card", "set the exposure back, or calibrate again")
        }
        _ => return Ok(()),
    };
    Err(Error::new(&picture.file, cause, advice).of_kind(ErrorKind::Calibration))
}

/// DataBar has no quiet zones to look at, and those of a Data Matrix are too narrow.
fn light_from_card(card: &Card) -> Option<Light> {
    let CardSymbol::Bars(found) = &card.symbol else { return None };
    let has_quiet_zones = !found.decoded.as_ref()?.symbology.is_databar();
    has_quiet_zones.then(|| flat_field::from_bars(card.page, found.frame()))
}

fn validate(stated: &CardValues) -> Result<(), Error> {
    /// A card with less contrast would magnify every error.
    const MIN_CONTRAST: f32 = 0.2;
    const SHARE: &str = "give the card's value as a number from 0 to 1, such as 0.85 for 85 %";
    let shares = [
        ("r_max", Some(stated.r_max.0)),
        ("r_min", Some(stated.r_min.0)),
        ("modulation", stated.modulation),
        ("decodability", stated.decodability),
        ("defects", stated.defects),
    ];
    if let Some((name, _)) =
        shares.into_iter().find(|(_, value)| value.is_some_and(|value| !(0.0..=1.0).contains(&value)))
    {
        return Err(Error::setting(name, "the value is out of range", SHARE));
    }
    if (stated.r_max - stated.r_min).0 < MIN_CONTRAST {
        let cause = format!("it must exceed `r_min` by {MIN_CONTRAST} or more");
        return Err(Error::setting(
            "r_max",
            cause,
            "use a card of high contrast, and check that the two are not exchanged",
        ));
    }
    Ok(())
}

/// Sets gain and black level so that the card grades with its stated Rmax and Rmin. Each round measures with the last.
fn fit_response(card: &Card, calibration: &mut Calibration, settings: &Settings) {
    const ROUNDS: usize = 5;
    let CardValues { r_max, r_min, .. } = calibration.card;
    for _ in 0..ROUNDS {
        let measured = card.measure(&Settings { calibration: Some(calibration.clone()), ..settings.clone() });
        let (Some(most), Some(least)) = (measured(Parameter::RMax), measured(Parameter::RMin)) else { return };
        let factor = (r_max - r_min).0 / (most - least).max(0.01);
        let response = &mut calibration.response;
        response.gain *= f64::from(factor);
        response.black -= f64::from(r_min.0 - factor * least) / response.gain;
    }
}
