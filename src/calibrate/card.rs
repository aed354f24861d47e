//! The symbol on a calibration card, if its picture is fit to calibrate with.

use std::fmt::Display;

use crate::capture::CardValues;
use crate::check::picture::{MIN_PIXELS_PER_MODULE, clipped_shares, is_too_coarse, pixels_per_module};
use crate::error::{Error, ErrorKind};
use crate::geometry::Frame;
use crate::grade::{self, View};
use crate::locate::{Found, FoundMatrix};
use crate::model::{Parameter, Symbology2d};
use crate::verify::{self, Page, Settings};
use crate::wording::printable;

pub(super) struct Card<'a> {
    pub page: &'a Page<'a>,
    pub symbol: CardSymbol,
}

pub(super) enum CardSymbol {
    Bars(Box<Found>),
    DataMatrix(FoundMatrix),
}

impl CardSymbol {
    pub fn frame(&self) -> Frame {
        match self {
            Self::Bars(found) => *found.frame(),
            Self::DataMatrix(found) => found.frame(),
        }
    }

    pub fn data(&self) -> String {
        let data = match self {
            Self::Bars(found) => found.decoded.as_ref().map(|decoded| decoded.content.display()),
            Self::DataMatrix(found) => found.message.as_ref().map(|message| message.text()),
        };
        printable(&data.unwrap_or_default()).into_owned()
    }

    fn decodes_in_red_light(&self) -> bool {
        match self {
            Self::Bars(found) => found.decoded.is_some() && found.channel == 0,
            Self::DataMatrix(found) => found.message.is_some() && found.channel == 0,
        }
    }
}

impl<'a> Card<'a> {
    /// The largest symbol that decodes in red light.
    pub fn find(page: &'a Page, stated: &CardValues) -> Result<Self, Error> {
        let located = page.find()?;
        let bars = located.bars.into_iter().map(|found| CardSymbol::Bars(Box::new(found)));
        let data_matrices = located.matrices.into_iter().filter(|found| found.symbology == Symbology2d::DataMatrix);
        let symbols: Vec<CardSymbol> = bars.chain(data_matrices.map(CardSymbol::DataMatrix)).collect();
        if symbols.is_empty() {
            let advice = "take a sharp picture of the whole card, with its bars or its Data Matrix";
            return Err(refusal(page, "there is no symbol in the picture", advice));
        }
        let readable = symbols.into_iter().filter(CardSymbol::decodes_in_red_light);
        let Some(symbol) = readable.max_by(|a, b| area(&a.frame()).total_cmp(&area(&b.frame()))) else {
            let cause = "the card's symbol is too blurred or damaged to decode";
            return Err(refusal(page, cause, "focus the camera, or clean the card"));
        };
        check_picture(page, &symbol.frame())?;
        if matches!(symbol, CardSymbol::DataMatrix(_)) {
            refuse_values_of_bars(stated)?;
        }
        Ok(Self { page, symbol })
    }

    /// Grades the card, and gives a look-up of its values.
    pub fn measure(&self, settings: &Settings) -> impl Fn(Parameter) -> Option<f32> + use<> {
        let parameters = match &self.symbol {
            CardSymbol::Bars(found) => {
                grade::linear::grade(&self.page.scanner(found, settings), found, &View::of(found.frame())).parameters
            }
            CardSymbol::DataMatrix(found) => verify::matrix::measure(self.page, found, settings).1.parameters,
        };
        move |name| parameters.get(&name)?.value
    }
}

fn refuse_values_of_bars(stated: &CardValues) -> Result<(), Error> {
    let values =
        [("modulation", stated.modulation), ("decodability", stated.decodability), ("defects", stated.defects)];
    match values.into_iter().find(|(_, value)| value.is_some()) {
        Some((name, _)) => Err(Error::setting(name, "a Data Matrix card has no such value", "leave it out")),
        None => Ok(()),
    }
}

pub(super) fn too_blurred(page: &Page) -> Error {
    refusal(page, "the picture is too blurred to calibrate with", "focus the camera, or close its aperture")
}

/// Why a picture cannot be calibrated with.
pub(super) fn refusal(page: &Page, cause: impl Display, advice: &str) -> Error {
    Error::new(page.picture.file, cause, advice).of_kind(ErrorKind::Calibration)
}

/// In square pixels.
fn area(frame: &Frame) -> f32 {
    frame.width * frame.height * frame.module().0.powi(2)
}

fn check_picture(page: &Page, frame: &Frame) -> Result<(), Error> {
    let surface = page.surface(0);
    let [at_black, at_white] = clipped_shares(&surface, frame);
    if at_white.is_some() {
        return Err(refusal(page, "the card's spaces are clipped at white", "lower the exposure or the light"));
    }
    if at_black.is_some() {
        let advice = "raise the camera's black level or the exposure";
        return Err(refusal(page, "the card's bars are clipped at black", advice));
    }
    if is_too_coarse(pixels_per_module(&surface, frame)) {
        let cause = format!("the picture has under {MIN_PIXELS_PER_MODULE:.0} a module");
        return Err(refusal(page, cause, "move the camera closer"));
    }
    Ok(())
}
