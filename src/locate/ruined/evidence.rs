//! How sure it is that unread print is a symbol: from two looks at it, and from what supports them.

use std::ops::Range;

use super::attachment;
use super::support::{MIN_FOR_A_SYMBOL, MIN_FOR_DOUBT, Support};
use super::suspect::Suspect;
use crate::fit::mean;
use crate::geometry::{Frame, Point};
use crate::locate::Found;
use crate::locate::multirow::composite;
use crate::locate::regions::{NO_OPINION, Name, Patch, Region};
use crate::locate::tiles::TileMap;

/// No look is trusted beyond these confidences.
const LEAST_CONFIDENCE: f32 = 0.05;
const MOST_CONFIDENCE: f32 = 0.999;
/// Evidence in this range is near enough to the limits to be worth two more close looks, at these scales. A symbol looks
/// like one at every scale, and a chance likeness seldom does.
const UNSETTLED: Range<f32> = 1.0..11.0;
const OTHER_SCALES: [f32; 2] = [0.68, 1.45];
/// The place of a 2D component or an add-on is seen as if X were so many times as large.
const SCALES_OF_A_PLACE: [f32; 2] = [1.15, 0.87];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Answer {
    NoSymbol,
    Doubtful,
    Symbol,
}

#[derive(Debug)]
pub(super) struct Evidence {
    first_look: f32,
    close_looks: Vec<f32>,
    supports: Vec<Support>,
}

impl Evidence {
    /// With its region as the surest close look names it.
    pub fn of(map: &TileMap, suspect: &Suspect, is_unread: impl Fn(Point) -> bool) -> (Self, Region) {
        let Suspect { region, ref patch, module, .. } = *suspect;
        let look = |scale: f32| Region::seen_closely((map.surface, region.channel), patch, module * scale, &is_unread);
        let confidence = |seen: &Region| seen.confidence(Name::SYMBOLS, module);
        let (mut surest, supports) = (look(1.0), suspect.supports(map.surface));
        // The survey sees too little to speak against a close look.
        let first_look = region.first_look().max(NO_OPINION);
        let mut evidence = Self { first_look, close_looks: vec![confidence(&surest)], supports };
        if UNSETTLED.contains(&evidence.sum()) {
            for seen in OTHER_SCALES.map(look) {
                evidence.close_looks.push(confidence(&seen));
                surest = std::cmp::max_by(seen, surest, |a, b| confidence(a).total_cmp(&confidence(b)));
            }
        }
        (evidence, surest)
    }

    /// For the print in a `frame` that the reader of some `bars` took for their add-on, and could not read.
    pub fn of_add_on(map: &TileMap, bars: &Found, frame: &Frame) -> Self {
        let (place, module) = (Patch::of(frame), bars.frame().module());
        let look = |scale: f32| Region::seen_closely((map.surface, bars.channel), &place, module * scale, |_| true);
        let [first_look, close_look] = SCALES_OF_A_PLACE.map(|scale| look(scale).confidence(Name::SYMBOLS, module));
        Self { first_look, close_looks: vec![close_look], supports: vec![Support::ShapeOfAnAddOn] }
    }

    /// For the print, and its patch, where a 2D component would stand on `bars`. `None` if that is plainly something else.
    pub fn of_component(map: &TileMap, bars: &Found, is_own: impl Fn(Point) -> bool) -> Option<(Self, Patch)> {
        const NAMES: &[Name] = &[Name::MultiRow];
        let (place, module) = (attachment::place_of_component(bars.frame()), bars.frame().module());
        let look = |scale: f32| Region::seen_closely((map.surface, bars.channel), &place, module * scale, &is_own);
        let seen = look(SCALES_OF_A_PLACE[0]);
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
            [&region, &look(SCALES_OF_A_PLACE[1])].map(|seen| seen.confidence(NAMES, module));
        let patch = if region.cells.is_empty() { place } else { region.patch_along(place.across) };
        Some((Self { first_look, close_looks: vec![close_look], supports }, patch))
    }

    fn sum(&self) -> f32 {
        let close_look = mean(self.close_looks.iter().copied().map(log_odds)).unwrap_or(0.0);
        log_odds(self.first_look) + close_look + self.supports.iter().copied().map(Support::worth).sum::<f32>()
    }

    pub fn answer(&self) -> Answer {
        match self.sum() {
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
