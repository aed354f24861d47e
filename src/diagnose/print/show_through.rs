//! Print under the label that shows through it: long grey marks in the spaces, where spots would be small and black.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::cross_section::{line_across, steps_per_module};
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::{median, quantile};
use crate::model::CauseCode;
use crate::wording::percent;

/// Pairs of lines across the bars, each pair so many modules apart.
const PAIRS: u8 = 6;
const PAIR_GAP: f32 = 1.5;
/// In modules beyond both ends of the bars. Print under the label does not stop where they do.
const OVERRUN: f32 = 7.0;
/// Lightness under the first is ink, and over the second is paper.
const MAX_INK: f32 = 0.25;
const MIN_PAPER: f32 = 0.86;
/// In modules. So far from ink, no blur leaves a space grey.
const CLEARANCE: f32 = 0.9;
/// With less contrast than this share of the paper, noise passes for grey.
const MIN_CONTRAST: f32 = 0.5;
/// The shares of the open spaces that are grey. With more, the paper itself is.
const GREY_SHARES: std::ops::RangeInclusive<f32> = 0.15..=0.85;
/// This share of the grey is grey on the pair's other line too.
const MIN_LASTING_SHARE: f32 = 0.6;
/// The lines meet so many separate marks on average. A smear is one.
const MIN_MARKS: usize = 3;

pub(super) fn cause(graded: &GradedSymbol) -> Option<WeightedCause> {
    let frame = graded.found.frame();
    let line = |y: f32| line_across(graded.surface(), frame, y, OVERRUN);
    let pair = |index: u8| {
        let y = -(frame.height - PAIR_GAP) * (f32::from(index) + 1.0) / (f32::from(PAIRS) + 1.0);
        [line(y), line(y - PAIR_GAP)]
    };
    let pairs: Vec<[Vec<f32>; 2]> = (0..PAIRS).map(pair).collect();
    let level = |share: f32| quantile(pairs.iter().flatten().flatten().copied(), share);
    let (ink, paper) = (level(0.08)?, level(0.97)?);
    if paper - ink < MIN_CONTRAST * paper {
        return None;
    }
    let lightness = |value: f32| (value - ink) / (paper - ink);
    let reach = (CLEARANCE * steps_per_module(frame)) as usize;
    let (mut open, mut greys, mut lasting, mut marks) = (0, Vec::new(), 0, 0);
    for [upper, lower] in &pairs {
        let mut was_grey = false;
        for (around, below) in upper.windows(2 * reach + 1).zip(&lower[reach.min(lower.len())..]) {
            if around.iter().all(|&value| lightness(value) > MAX_INK) {
                let is_grey = lightness(around[reach]) < MIN_PAPER;
                open += 1;
                greys.extend(is_grey.then(|| lightness(around[reach])));
                lasting += usize::from(is_grey && lightness(*below) < MIN_PAPER);
                marks += usize::from(is_grey && !was_grey);
                was_grey = is_grey;
            }
        }
    }
    let grey_share = greys.len() as f32 / open as f32;
    let shows_through = GREY_SHARES.contains(&grey_share)
        && lasting as f32 >= MIN_LASTING_SHARE * greys.len() as f32
        && marks >= MIN_MARKS * usize::from(PAIRS);
    let depth = 1.0 - median(greys).filter(|_| shows_through)?;
    Some(WeightedCause::new(
        CauseCode::ShowThrough,
        weights::OVERRIDING,
        format!(
            "Long grey marks, of {} of the contrast, cover {} of the wide spaces, as when other print shows through.",
            percent(depth),
            percent(grey_share)
        ),
        "Use an opaque (block-out) label stock, or put the label on a blank part of the pack. If the label is loose, \
         lay it on a plain ground.",
    ))
}
