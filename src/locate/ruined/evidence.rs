//! How sure it is that unread print is a symbol: from two looks at it, and from what supports them.

use super::attachment;
use crate::geometry::Point;
use crate::locate::Found;
use crate::locate::regions::{Name, Patch, Region};
use crate::locate::tiles::TileMap;

/// From the first confidence print is a symbol, and from the second it is in doubt. `docs/accuracy.md` has the errors.
const MIN_CONFIDENCE: f32 = 0.85;
const MIN_DOUBT: f32 = 0.7;
/// The survey's part in the confidence. The close look has the rest.
const WEIGHT_OF_THE_SURVEY: f32 = 0.3;
/// What each of these adds to the confidence: a telling hint or a neighbour of the same size; a place beside EAN/UPC;
/// the remains of a separator, which count twice.
const WORTH_OF_SUPPORT: f32 = 0.2;
/// If the survey is so sure and the close look is not, the module may have been misjudged by one of these factors.
const MIN_CONFIDENCE_TO_LOOK_AGAIN: f32 = 0.9;
const OTHER_SCALES: [f32; 2] = [0.68, 1.45];
/// The place of a 2D component is seen as if X were so many times as large.
const SCALES_ABOVE_BARS: [f32; 2] = [1.15, 0.87];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    NoSymbol,
    Doubtful,
    Symbol,
}

#[derive(Debug)]
pub(super) struct Evidence {
    first_look: f32,
    close_look: f32,
    supports: u8,
}

impl Evidence {
    /// With the region as the close look names it.
    pub fn of(
        map: &TileMap,
        (region, patch): (&Region, &Patch),
        supports: u8,
        is_unread: impl Fn(Point) -> bool,
    ) -> (Self, Region) {
        let module = region.module();
        let first_look = region.confidence(Name::SYMBOLS, module);
        let look = |scale: f32| {
            let seen = Region::seen_closely((map.surface, region.channel), patch, module * scale, &is_unread);
            (Self { first_look, close_look: seen.confidence(Name::SYMBOLS, module), supports }, seen)
        };
        let mut best = look(1.0);
        for scale in OTHER_SCALES {
            if first_look >= MIN_CONFIDENCE_TO_LOOK_AGAIN && best.0.answer() != Answer::Symbol {
                best = std::cmp::max_by(best, look(scale), |a, b| a.0.close_look.total_cmp(&b.0.close_look));
            }
        }
        best
    }

    /// For the print where a 2D component would stand on `bars`. `None` if that is plainly something else.
    pub fn of_component(map: &TileMap, bars: &Found, is_own: impl Fn(Point) -> bool) -> Option<(Self, Region)> {
        const NAMES: &[Name] = &[Name::MultiRow];
        let (place, module) = (attachment::place_of_component(bars.frame()), bars.frame().module());
        let look = |scale: f32| Region::seen_closely((map.surface, bars.channel), &place, module * scale, &is_own);
        let region = look(SCALES_ABOVE_BARS[0]).only(|cell| cell.likelihood(NAMES) >= super::MIN_LIKELIHOOD);
        if region.cells.is_empty() {
            return None;
        }
        let close_look = look(SCALES_ABOVE_BARS[1]).confidence(NAMES, module);
        let supports = 1 + 2 * u8::from(attachment::shows_remains_of_a_separator(map.surface, bars.frame()));
        Some((Self { first_look: region.confidence(NAMES, module), close_look, supports }, region))
    }

    pub fn answer(&self) -> Answer {
        let of_the_looks = WEIGHT_OF_THE_SURVEY * self.first_look + (1.0 - WEIGHT_OF_THE_SURVEY) * self.close_look;
        match of_the_looks + WORTH_OF_SUPPORT * f32::from(self.supports) {
            MIN_CONFIDENCE.. => Answer::Symbol,
            MIN_DOUBT.. => Answer::Doubtful,
            _ => Answer::NoSymbol,
        }
    }
}
