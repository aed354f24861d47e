//! Bars that are all too wide, or all too thin.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::RowElements;
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::mean;
use crate::model::CauseCode;

/// In modules: the least gain that is worth naming, and the gain that alone explains a low grade.
const MIN_GAIN: f32 = 0.1;
const AMPLE_GAIN: f32 = 0.3;

fn mean_gain(rows: &[RowElements]) -> Option<f32> {
    mean(rows.iter().flat_map(|row| row.elements.iter().map(|_| row.gain)))
}

/// Whether the gain is large enough to bring other faults with it.
pub(super) fn is_gross(rows: &[RowElements]) -> bool {
    mean_gain(rows).is_some_and(|gain| gain.abs() >= AMPLE_GAIN)
}

pub(crate) fn cause(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let gain = mean_gain(rows)?;
    let scatter = mean(rows.iter().map(RowElements::scatter))?;
    // Widths that scatter by more than the gain have another fault.
    if gain.abs() < MIN_GAIN.max(scatter) {
        return None;
    }
    let weight = graded.loss() * (gain.abs() / AMPLE_GAIN).min(weights::BAR_GAIN);
    let amount = graded.fine_length(gain.abs());
    let about = if rows.iter().all(|row| row.is_read) { "" } else { "about " };
    Some(if gain > 0.0 {
        WeightedCause::new(
            CauseCode::BarGain,
            weight,
            format!("The bars are {about}{amount} too wide on average, and the spaces as much too narrow."),
            format!(
                "Lower the print head's heat (darkness) or the pressure, or print faster. On a press, add {amount} \
                 to the artwork's bar-width reduction."
            ),
        )
    } else {
        WeightedCause::new(
            CauseCode::BarLoss,
            weight,
            format!("The bars are {about}{amount} too thin on average, and the spaces as much too wide."),
            format!(
                "Raise the print head's heat (darkness) or the pressure, or print slower. On a press, take {amount} \
                 off the artwork's bar-width reduction."
            ),
        )
    })
}
