//! How sure it is that unread print is a symbol.
//!
//! The classifier errs on other print in each view, so a region is named a second time: upright, and at the scale that
//! it knows best.

use super::attachment;
use crate::geometry::Point;
use crate::locate::Found;
use crate::locate::regions::{Name, Patch, Region};
use crate::locate::tiles::TileMap;
use crate::units::Pixels;

/// From this confidence print is a symbol, and from the second it is in doubt. `docs/accuracy.md` has both kinds of error.
const MIN_CONFIDENCE: f32 = 0.8;
const MIN_DOUBT: f32 = 0.62;
/// What a hint, a neighbour of the same size or a place beside EAN/UPC adds to the confidence.
const WORTH_OF_SUPPORT: f32 = 0.15;
/// In the second view a module has so many pixels, unless that would enlarge the picture by more than a third.
const PIXELS_PER_MODULE: f32 = 3.0;
const MIN_PIXEL: Pixels = Pixels(0.75);
/// The place of a 2D component is seen at these two scales.
const PIXELS_PER_MODULE_ABOVE_BARS: [f32; 2] = [2.3, 3.4];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    NoSymbol,
    Doubtful,
    Symbol,
}

#[derive(Debug)]
pub(super) struct Evidence {
    /// It is only shown in the trace.
    #[expect(dead_code)]
    name: Name,
    /// In each of the two views.
    confidences: [f32; 2],
    is_supported: bool,
}

impl Evidence {
    pub fn of(
        map: &TileMap,
        region: &Region,
        patch: &Patch,
        is_supported: bool,
        is_unread: impl Fn(Point) -> bool,
    ) -> Self {
        let module = region.module();
        let first = region.confidence(Name::SYMBOLS, module);
        let mut evidence = Self { name: region.name(), confidences: [first, 1.0], is_supported };
        if evidence.answer() != Answer::NoSymbol {
            let pixel = Pixels(MIN_PIXEL.0.max(module.0 / PIXELS_PER_MODULE));
            let again = Region::seen_closely((map.surface, region.channel), patch, pixel, is_unread);
            evidence.confidences[1] = again.confidence(Name::SYMBOLS, module);
        }
        evidence
    }

    /// The print where a 2D component would stand on `bars`. `None` if it is plainly something else.
    pub fn of_component(map: &TileMap, bars: &Found, is_own: impl Fn(Point) -> bool) -> Option<(Region, Self)> {
        const NAMES: &[Name] = &[Name::MultiRow];
        let (place, module) = (attachment::place_of_component(bars.frame()), bars.frame().module());
        let look =
            |pixels: f32| Region::seen_closely((map.surface, bars.channel), &place, module * pixels.recip(), &is_own);
        let region = look(PIXELS_PER_MODULE_ABOVE_BARS[0]);
        let first = region.confidence(NAMES, module);
        let mut evidence = Self { name: Name::MultiRow, confidences: [first, 1.0], is_supported: true };
        if evidence.answer() == Answer::NoSymbol || first < super::MIN_LIKELIHOOD {
            return None;
        }
        evidence.confidences[1] = look(PIXELS_PER_MODULE_ABOVE_BARS[1]).confidence(NAMES, module);
        Some((region.only(|cell| cell.likelihood(NAMES) >= super::MIN_LIKELIHOOD), evidence))
    }

    pub fn answer(&self) -> Answer {
        let [first, second] = self.confidences;
        match first.midpoint(second) + if self.is_supported { WORTH_OF_SUPPORT } else { 0.0 } {
            MIN_CONFIDENCE.. => Answer::Symbol,
            MIN_DOUBT.. => Answer::Doubtful,
            _ => Answer::NoSymbol,
        }
    }
}
