//! A symbol with no finder left to speak of, which is known by its size: that of a QR Code beside it.

use super::reading::{Corner, Hypothesis, unmirrored};
use crate::locate::matrix::FoundMatrix;
use crate::locate::outline::Outline;
use crate::locate::samples::Order;
use crate::profile::Surface;
use crate::symbology::qr_code::{FINDER_RADIUS, Version};

/// The finders of a small symbol give it some order. Text is often set as high as the symbol beside it, so a mere part
/// must have less, and be as wide as a finder and its separator.
const MAX_ORDER: Order = Order { in_lines: 0.2, over_two_modules: 0.35 };
const MAX_ORDER_OF_A_PART: Order = Order::RANDOM;
const MIN_PART: usize = 8;

/// Each way in which a symbol like `neighbour` may lie over the outline. None, unless the outline holds random modules.
pub(super) fn hypotheses(surface: &Surface, outline: &Outline, neighbour: &FoundMatrix) -> Vec<Hypothesis> {
    let whole = [neighbour.columns; 2];
    let Some(modules) = outline.as_part_of(whole, neighbour.module(), MIN_PART) else { return Vec::new() };
    let max_order = if modules == whole { MAX_ORDER } else { MAX_ORDER_OF_A_PART };
    if !outline.samples(surface, modules).order().is_within(max_order) {
        return Vec::new();
    }
    let side = neighbour.columns as f32;
    let (near, far) = (FINDER_RADIUS as f32 + 0.5, side - FINDER_RADIUS as f32 - 0.5);
    let mut missing_before = vec![[0, 0], [0, 1].map(|axis| whole[axis] - modules[axis])];
    missing_before.dedup();

    let mut hypotheses = Vec::new();
    for missing in missing_before {
        let point = |module: [f32; 2]| {
            outline.point([0, 1].map(|axis| (module[axis] - missing[axis] as f32) / modules[axis] as f32))
        };
        let centres = [[near, near], [far, near], [far, far], [near, far]].map(point);
        hypotheses.extend((0..4).map(|upper_left| Hypothesis {
            corners: unmirrored([0, 1, 3].map(|step| Corner::Guessed(centres[(upper_left + step) % 4]))),
            version: Version::nearest(side),
            is_light_on_dark: outline.is_light_on_dark(),
        }));
    }
    hypotheses
}
