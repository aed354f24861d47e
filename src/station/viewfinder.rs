//! What someone who sets up a camera needs to see: focus, exposure, glare and pixels a module.

use serde::Serialize;

use crate::capture::{Picture, Tone};
use crate::check::picture::{MIN_ADVISED_PIXELS_PER_MODULE, clipped_shares, pixels_across, pixels_per_module};
use crate::error::Error;
use crate::fit::quantile;
use crate::geometry::{Frame, Point};
use crate::profile::{Surface, sharpness};
use crate::units::Pixels;
use crate::verify::{Page, Settings};
use crate::wording::percent;

/// In modules. With this much blur, a lone bar of one module keeps 85 % of its contrast.
const MAX_BLUR: f32 = 0.35;
/// Darker paper leaves the ink too few grey levels.
const MIN_PAPER_LEVEL: f32 = 0.45;
/// Lighter paper clips where it is a little glossy.
const MAX_PAPER_LEVEL: f32 = 0.92;
/// This share of a symbol's pixels are darker than its paper.
const PAPER_QUANTILE: f32 = 0.9;

/// The field names are those in JSON.
#[derive(Debug, Serialize)]
pub(super) struct Viewfinder {
    focus: Reading,
    exposure: Reading,
    glare: Reading,
    pixels: Reading,
}

#[derive(Debug, Serialize)]
struct Reading {
    value: String,
    /// What to change, unless it is good.
    advice: Option<&'static str>,
}

impl Reading {
    fn new(value: impl ToString, is_bad: bool, advice: &'static str) -> Self {
        Self { value: value.to_string(), advice: is_bad.then_some(advice) }
    }
}

impl Viewfinder {
    /// Measured on the symbol with the smallest X, or else on the middle of the picture.
    pub fn of(picture: &Picture) -> Result<Self, Error> {
        let page = Page::new(picture, &Settings { tone: Tone::Srgb, ..Settings::default() })?;
        let (surface, located) = (page.surface(0), page.find()?);
        let of_bars = located.bars.iter().filter(|found| found.decoded.is_some()).map(|found| *found.frame());
        let of_matrices = located.matrices.iter().map(|found| found.frame());
        let symbols = of_bars.chain(of_matrices).chain(located.multirow.iter().map(|found| found.frame));
        let symbol = symbols.min_by(|a, b| a.module().0.total_cmp(&b.module().0));
        let area = symbol.unwrap_or_else(|| middle_of(&surface));

        let paper = quantile(pixels_across(&surface, &area), PAPER_QUANTILE).unwrap_or_default();
        let too_dark = paper < MIN_PAPER_LEVEL;
        let [_, clipped] = clipped_shares(&surface, &area);
        Ok(Self {
            focus: focus(sharpness::blur(&surface, &area), symbol.map(|frame| frame.module())),
            exposure: Reading::new(
                format!("paper at {}", percent(paper)),
                too_dark || paper > MAX_PAPER_LEVEL,
                if too_dark { "Raise the exposure, or add light." } else { "Lower the exposure." },
            ),
            glare: Reading::new(
                clipped.map_or("none".to_owned(), |share| format!("{} clipped", percent(share))),
                clipped.is_some(),
                "Lower the exposure, or move the light to the side.",
            ),
            pixels: match symbol.map(|frame| pixels_per_module(&surface, &frame)) {
                Some(pixels) => {
                    Reading::new(format!("{:.1}", pixels.0), pixels < MIN_ADVISED_PIXELS_PER_MODULE, "Move closer.")
                }
                None => Reading::new("no symbol", true, "Put a label in view."),
            },
        })
    }
}

fn focus(blur: Option<Pixels>, module: Option<Pixels>) -> Reading {
    let is_sharp = blur.zip(module).is_some_and(|(blur, module)| blur / module <= MAX_BLUR);
    let value = blur.map_or("no edges".to_owned(), |blur| format!("blur of {:.1} pixels", blur.0));
    Reading::new(value, !is_sharp, "Focus until the blur is least.")
}

fn middle_of(surface: &Surface) -> Frame {
    let (width, height) = (surface.columns as f32, surface.rows as f32);
    let corners = [(0.2, 0.8), (0.8, 0.8), (0.8, 0.2), (0.2, 0.2)];
    Frame::new(corners.map(|(x, y)| Point::new(x * width, y * height)), 0.6 * width)
}
