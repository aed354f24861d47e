//! How sure it is that unread print is a symbol: from two looks at it, and from what supports them.
//!
//! Evidence is counted in natural logarithms of odds, so that its parts add up. A look of 0.99 gives 4.6.

use super::attachment;
use super::suspect::Suspect;
use crate::geometry::Point;
use crate::locate::Found;
use crate::locate::multirow::composite;
use crate::locate::regions::{Name, Patch, Region};
use crate::locate::tiles::TileMap;

/// From the first of these, print is a symbol, and from the second it is in doubt. `docs/accuracy.md` has the errors.
const MIN_FOR_A_SYMBOL: f32 = 7.0;
const MIN_FOR_DOUBT: f32 = 5.7;
/// No look is trusted beyond these confidences.
const LEAST_CONFIDENCE: f32 = 0.05;
const MOST_CONFIDENCE: f32 = 0.99;
/// If the survey is so sure and the close look is not, the module may have been misjudged by one of these factors.
const MIN_CONFIDENCE_TO_LOOK_AGAIN: f32 = 0.8;
const OTHER_SCALES: [f32; 2] = [0.68, 1.45];
/// The place of a 2D component is seen as if X were so many times as large.
const SCALES_ABOVE_BARS: [f32; 2] = [1.15, 0.87];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    NoSymbol,
    Doubtful,
    Symbol,
}

/// What speaks for a symbol besides its looks, or against one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Support {
    TellingHint,
    RowThatReads,
    RowPatterns,
    /// Every symbology has wide bars among its narrow ones.
    BarsOfSeveralWidths,

    /// A symbol of its kind on the page decodes, and has the same X.
    NeighbourWithItsModule,
    NeighbourOfItsSize,
    PlaceOfAnAddOn,
    PlaceOfAComponent,
    /// So many row patterns stand right above the next one. Text shows two now and then.
    RowPatternSteps(usize),
    RemainsOfASeparator,
    /// The strokes of a typeface are alike.
    StrokesOfOneWidth,
    /// A clip, a rail or a cable looks like a few tall bars.
    SlenderStripes,
    /// A logo may look just like one finder pattern of QR Code.
    NoMoreThanAFinder,
    /// It lies in a screen of square dots that is larger than any symbol, and has no quiet zone.
    PartOfAScreen,
}

impl Support {
    fn worth(self) -> f32 {
        match self {
            Self::PartOfAScreen | Self::NoMoreThanAFinder => f32::NEG_INFINITY,
            Self::StrokesOfOneWidth => -5.5,
            Self::SlenderStripes => -3.0,
            Self::RowPatternSteps(..2) => 0.0,
            Self::TellingHint | Self::RowThatReads | Self::BarsOfSeveralWidths => 1.0,
            Self::NeighbourWithItsModule => 1.5,
            Self::RowPatternSteps(2) => 2.5,
            Self::NeighbourOfItsSize | Self::PlaceOfAnAddOn => 3.0,
            Self::PlaceOfAComponent | Self::RowPatternSteps(3..) => 5.7,
            Self::RemainsOfASeparator => 6.0,
            // They are enough wherever the looks do not speak against them.
            Self::RowPatterns => MIN_FOR_A_SYMBOL,
        }
    }
}

#[derive(Debug)]
pub(super) struct Evidence {
    first_look: f32,
    close_look: f32,
    supports: Vec<Support>,
}

impl Evidence {
    /// With the region as the close look names it.
    pub fn of(
        map: &TileMap,
        Suspect { region, patch, module, .. }: &Suspect,
        supports: &[Support],
        is_unread: impl Fn(Point) -> bool,
    ) -> (Self, Region) {
        let (first_look, module) = (region.first_look(), *module);
        let look = |scale: f32| {
            let seen = Region::seen_closely((map.surface, region.channel), patch, module * scale, &is_unread);
            (Self { first_look, close_look: seen.confidence(Name::SYMBOLS, module), supports: supports.to_vec() }, seen)
        };
        let mut best = look(1.0);
        for scale in OTHER_SCALES {
            if first_look >= MIN_CONFIDENCE_TO_LOOK_AGAIN && best.0.answer() != Answer::Symbol {
                best = std::cmp::max_by(best, look(scale), |a, b| a.0.close_look.total_cmp(&b.0.close_look));
            }
        }
        best
    }

    /// For the print, and its patch, where a 2D component would stand on `bars`. `None` if that is plainly something else.
    pub fn of_component(map: &TileMap, bars: &Found, is_own: impl Fn(Point) -> bool) -> Option<(Self, Patch)> {
        const NAMES: &[Name] = &[Name::MultiRow];
        let (place, module) = (attachment::place_of_component(bars.frame()), bars.frame().module());
        let look = |scale: f32| Region::seen_closely((map.surface, bars.channel), &place, module * scale, &is_own);
        let seen = look(SCALES_ABOVE_BARS[0]);
        let region = seen.only(|cell| cell.likelihood(NAMES) >= super::MIN_LIKELIHOOD);
        let has_separator = attachment::rises_above_a_separator(&seen, bars.frame())
            && attachment::shows_remains_of_a_separator(map.surface, bars.frame());
        if region.cells.is_empty() && !has_separator {
            return None;
        }
        let steps = Support::RowPatternSteps(composite::steps_above(map.surface, bars.frame()));
        let mut supports = vec![Support::PlaceOfAComponent, steps];
        supports.extend(has_separator.then_some(Support::RemainsOfASeparator));
        let [first_look, close_look] =
            [&region, &look(SCALES_ABOVE_BARS[1])].map(|seen| seen.confidence(NAMES, module));
        let patch = if region.cells.is_empty() { place } else { region.patch_along(place.across) };
        Some((Self { first_look, close_look, supports }, patch))
    }

    pub fn answer(&self) -> Answer {
        let of_the_looks = log_odds(self.first_look) + log_odds(self.close_look);
        match of_the_looks + self.supports.iter().copied().map(Support::worth).sum::<f32>() {
            MIN_FOR_A_SYMBOL.. => Answer::Symbol,
            MIN_FOR_DOUBT.. => Answer::Doubtful,
            _ => Answer::NoSymbol,
        }
    }
}

fn log_odds(confidence: f32) -> f32 {
    let confidence = confidence.clamp(LEAST_CONFIDENCE, MOST_CONFIDENCE);
    (confidence / (1.0 - confidence)).ln()
}
