//! What a designer or an encoder has done to a QR Code: a logo, styled finders, or patterns left out.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use super::GradedMatrix;
use super::cluster::Cluster;
use crate::diagnose::weights::{self, WeightedCause};
use crate::model::{CauseCode, MatrixModule, ModuleRole, Symbology2d};
use crate::symbology::qr_code::{ALIGNMENT_RADIUS, FINDER_RADIUS, Version};

/// A logo's middle lies within this share of the side from the symbol's.
const MAX_OFF_CENTRE: f32 = 0.06;
/// So many modules are wrong at the same places in all three finders, as their corners are when they are round.
const MIN_STYLED_MODULES: usize = 3;
/// An alignment pattern that was never drawn has at least so many of its 25 modules wrong.
const MIN_MISSING_MODULES: usize = 7;

pub(super) fn cause(graded: &GradedMatrix) -> Option<WeightedCause> {
    if graded.symbol.symbology != Symbology2d::QrCode {
        return None;
    }
    let version = Version::nearest(graded.symbol.columns as f32);
    let wrong: Vec<&MatrixModule> = graded.modules().filter(|module| graded.map.is_wrong(module)).collect();
    styled_finders(graded, version, &wrong).or_else(|| missing_alignment(version, &wrong)).or_else(|| logo(graded))
}

/// The offsets of the `modules` that lie within `radius` of `centre`.
fn around(modules: &[&MatrixModule], (row, column): (usize, usize), radius: i32) -> HashSet<(i32, i32)> {
    let offsets =
        modules.iter().map(|module| (i32::from(module.row) - row as i32, i32::from(module.column) - column as i32));
    offsets.filter(|(down, right)| down.abs().max(right.abs()) <= radius).collect()
}

fn styled_finders(graded: &GradedMatrix, version: Version, wrong: &[&MatrixModule]) -> Option<WeightedCause> {
    let [first, second, third] = version.finder_centres().map(|centre| around(wrong, centre, FINDER_RADIUS));
    let in_all = first.iter().filter(|offset| second.contains(offset) && third.contains(offset)).count();
    // Gain or loss spoils all three alike too, and the data with them.
    let wrong_data = wrong.iter().filter(|module| matches!(module.role, ModuleRole::Codeword(_))).count();
    (in_all >= MIN_STYLED_MODULES && wrong_data < in_all && graded.symbol.data.is_some()).then(|| {
        WeightedCause::new(
            CauseCode::Artwork,
            weights::CERTAIN,
            format!(
                "All three finder patterns have the same {in_all} modules wrong, so the artwork has reshaped them."
            ),
            "Use plain square finder patterns and modules in the artwork.",
        )
    })
}

fn missing_alignment(version: Version, wrong: &[&MatrixModule]) -> Option<WeightedCause> {
    let counts = version.alignment_centres().into_iter().map(|centre| around(wrong, centre, ALIGNMENT_RADIUS).len());
    let missing: Vec<usize> = counts.filter(|&count| count >= MIN_MISSING_MODULES).collect();
    (!wrong.is_empty() && missing.iter().sum::<usize>() == wrong.len()).then(|| {
        WeightedCause::new(
            CauseCode::Encoding,
            weights::WRONGLY_ENCODED,
            format!("Of its alignment patterns, the symbol lacks {}. Every other module is right.", missing.len()),
            "Update the label software or its QR Code library, and make the symbol again.",
        )
    })
}

fn logo(graded: &GradedMatrix) -> Option<WeightedCause> {
    let (cluster, side) = (Cluster::of(graded)?, graded.symbol.columns as f32);
    let is_central = |lines: &RangeInclusive<i16>| {
        (f32::from(lines.start() + lines.end() + 1) / 2.0 / side - 0.5).abs() <= MAX_OFF_CENTRE
    };
    (is_central(&cluster.rows) && is_central(&cluster.columns)).then(|| {
        WeightedCause::new(
            CauseCode::Artwork,
            weights::CERTAIN,
            format!("A logo or other artwork covers the symbol's middle, in {}.", cluster.in_words()),
            "Take the logo out of the symbol. It uses up the error correction that is meant for damage.",
        )
    })
}
