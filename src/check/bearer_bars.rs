//! ITF-14's bearer bars, which keep a slanted scan from reading a part of the symbol as a whole one.

use super::inspection::Inspection;
use crate::fit::quantile;
use crate::locate::separator::ModuleSampler;
use crate::model::{Check, Finding, Rule};

const BEARER_BARS: Rule = Rule::new("bearer-bars", Check::Structure, "GS1 General Specifications 5.3.2.4");

/// A bearer bar is at least 2X wide. It is looked for so many modules beyond the ends of the bars.
const DISTANCE: f32 = 1.0;
/// It is at least so dark along all but this share of the symbol.
const MIN_DARKNESS: f32 = 0.5;
const MAX_GAP_SHARE: f32 = 0.2;

pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    if !symbol.graded.decoded.is_some_and(|decoded| decoded.is_itf_14()) {
        return Vec::new();
    }
    let bars = symbol.found.frame();
    let sampler = ModuleSampler::above(symbol.surface(), bars);
    let has_bearer_bar = |y: f32| {
        let darkness = (0..bars.width as usize).map(|module| sampler.darkness(module as f32 + 0.5, y));
        quantile(darkness, MAX_GAP_SHARE).is_some_and(|darkness| darkness >= MIN_DARKNESS)
    };
    if has_bearer_bar(DISTANCE) && has_bearer_bar(-bars.height - DISTANCE) {
        return Vec::new();
    }
    vec![BEARER_BARS.note("The ITF-14 lacks a bearer bar above or below its bars, so a slanted scan may misread it.")]
}
