//! Weak and wrong modules that make no line: a blocked quiet zone, print growth, spots and voids.

use super::cluster::Cluster;
use super::{GradedMatrix, MODULE_PARAMETERS, is_weak};
use crate::diagnose::weights::WeightedCause;
use crate::model::{CauseCode, MatrixModule, ModuleRole, Parameter};
use crate::wording::counted;

/// In X. Less growth than this weakens no module through the usual aperture.
const MIN_GROWTH: f32 = 0.2;
/// A damaged clock track reads as growth too. True growth weakens so many data modules, and this share of the weak
/// ones have the colour that has shrunk.
const MIN_WEAKENED: usize = 3;
const MIN_SHRUNK_SHARE: f32 = 0.6;

pub(super) fn blocked_quiet_zone(graded: &GradedMatrix) -> Option<WeightedCause> {
    let is_blocked = |module: &&MatrixModule| {
        module.role == ModuleRole::QuietZone && module.should_be_dark.is_some() && is_weak(module)
    };
    let blocked: Vec<&MatrixModule> = graded.map.modules.iter().filter(is_blocked).collect();
    let weight = graded.loss_by(&[Parameter::FixedPatternDamage]);
    if blocked.is_empty() || weight == 0.0 {
        return None;
    }
    // Spots all over a symbol reach into its quiet zone too, and are then the likelier cause.
    let weak_inside = graded.weak().count();
    let weight = weight * (blocked.len() as f32 / weak_inside.max(1) as f32).min(1.0);
    let side_of = |module: &MatrixModule| match (module.row, module.column) {
        (_, ..0) => "left of",
        (..0, _) => "above",
        (row, _) if row as usize >= graded.symbol.rows => "below",
        _ => "right of",
    };
    let count_on = |side: &&str| blocked.iter().filter(|module| side_of(module) == *side).count();
    let side = ["left of", "above", "right of", "below"].into_iter().max_by_key(count_on)?;
    let width = graded.length(-f32::from(graded.map.modules[0].row));
    Some(WeightedCause::new(
        CauseCode::QuietZone,
        weight,
        format!(
            "The quiet zone is marked in {}, mostly {side} the symbol as it reads.",
            counted(blocked.len(), "module")
        ),
        format!("Keep {width} clear on every side: move the symbol, or the print or label edge beside it."),
    ))
}

/// Such growth can take one colour from a whole line, as a dead dot does. But a dead dot spoils one clock track at most.
pub(super) fn has_grown_both_ways(graded: &GradedMatrix) -> bool {
    let [across, down] =
        [Parameter::PrintGrowthX, Parameter::PrintGrowthY].map(|axis| graded.value(axis).unwrap_or(0.0));
    (across.min(down) >= MIN_GROWTH || across.max(down) <= -MIN_GROWTH) && growth(graded).is_some()
}

pub(super) fn growth(graded: &GradedMatrix) -> Option<WeightedCause> {
    let (across, down) = (graded.value(Parameter::PrintGrowthX)?, graded.value(Parameter::PrintGrowthY)?);
    let growth = if across.abs() > down.abs() { across } else { down };
    // Growth is that of the finder's colour, which the quiet zone does not have.
    let is_ink_dark = graded.map.modules.iter().find_map(|module| module.should_be_dark) == Some(false);
    let dark_has_shrunk = (growth < 0.0) == is_ink_dark;

    let weak = graded.modules().filter(|module| matches!(module.role, ModuleRole::Codeword(_)) && is_weak(module));
    let shrunk = weak.clone().filter(|module| module.should_be_dark.is_none_or(|dark| dark == dark_has_shrunk)).count();
    if growth.abs() < MIN_GROWTH || shrunk < MIN_WEAKENED || (shrunk as f32) < MIN_SHRUNK_SHARE * weak.count() as f32 {
        return None;
    }
    let amount = graded.length(growth.abs());
    let (code, size, heat, artwork) = match dark_has_shrunk {
        true => (CauseCode::BarLoss, "small", "Raise", "larger"),
        false => (CauseCode::BarGain, "large", "Lower", "smaller"),
    };
    Some(WeightedCause::new(
        code,
        graded.loss_by(&MODULE_PARAMETERS),
        format!("The dark modules are {amount} too {size}. The growth is {across:+.2}X across and {down:+.2}X down."),
        format!(
            "{heat} the print head's heat (darkness), the pressure or the drop size. On a press, make the artwork's \
             dark modules {amount} {artwork}."
        ),
    ))
}

pub(super) fn patch(graded: &GradedMatrix) -> Option<WeightedCause> {
    Some(WeightedCause::new(
        CauseCode::TornOrCovered,
        graded.loss_by(&MODULE_PARAMETERS),
        format!("The modules are wrong in one patch, in {}.", Cluster::of(graded)?.in_words()),
        "Look at the label there for a tear, a scrape, a blot or something stuck on it. If other labels have it too, \
         check the applicator, the guides and the layout.",
    ))
}

pub(super) fn spots(graded: &GradedMatrix) -> Option<WeightedCause> {
    let weak: Vec<&MatrixModule> = graded.weak().collect();
    let worst = weak.iter().min_by_key(|module| module.level)?;
    let voids = weak.iter().filter(|module| graded.is_meant_dark(module)).count();
    let in_fixed_patterns = weak.iter().filter(|module| module.role == ModuleRole::FixedPattern).count();
    Some(WeightedCause::new(
        CauseCode::Spots,
        graded.loss_by(&MODULE_PARAMETERS),
        format!(
            "Spots spoil {} and voids {}, with {in_fixed_patterns} of all these in the fixed patterns. One of the worst \
             is in row {}, column {}.",
            counted(weak.len() - voids, "light module"),
            counted(voids, "dark module"),
            worst.row + 1,
            worst.column + 1
        ),
        "Clean the print head, and check the ribbon, the ink and the stock for dirt and scratches. If the same modules \
         are wrong on every label, check the artwork.",
    ))
}

/// Every module is clearly dark or light, and yet too many are wrong.
pub(super) fn unreadable(graded: &GradedMatrix) -> Option<WeightedCause> {
    (graded.symbol.data.is_none() && !graded.has_no_message()).then(|| {
        WeightedCause::new(
            CauseCode::DamagedCodewords,
            graded.loss_by(&MODULE_PARAMETERS),
            "The modules are clearly printed, but they make no valid symbol.",
            "Check that no other print or logo covers the symbol, and make it again in the label software.",
        )
    })
}
