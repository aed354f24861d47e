//! Why bars that are well printed may still not decode.
//!
//! The bars are read again with one rule lifted at a time. The data that this gives is shown in the explanation only,
//! and never counts as a decode.

mod add_on;
mod mistakes;
mod neighbour;
mod reread;

pub(crate) use add_on::damage as add_on_damage;

use super::graded_symbol::GradedSymbol;
use super::measure::RowElements;
use super::weights::{self, WeightedCause};
use crate::model::CauseCode;

/// A row whose elements all lie this near to their nominal widths is well printed. In modules.
const MAX_CLEAN_ERROR: f32 = 0.25;

/// The mistake that keeps the symbol or its add-on from decoding, if it is a common one.
pub(crate) fn mistake(graded: &GradedSymbol) -> Option<WeightedCause> {
    if graded.found.decoded.is_some() { add_on::mistake(graded) } else { mistakes::of_symbol(graded) }
}

/// For bars in which [`mistake`] found none.
pub(crate) fn cause(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    if graded.symbol.linear.symbology.is_none() {
        let crowded = neighbour::in_quiet_zone(graded, rows.first()?);
        return crowded.or_else(|| invalid_pattern(graded, rows, "the bars spell no valid symbol"));
    }
    let add_on = graded.found.add_on.as_ref().filter(|add_on| add_on.row.is_none())?;
    let row = rows.last().filter(|row| std::ptr::eq(row.frame, &add_on.frame))?;
    invalid_pattern(graded, std::slice::from_ref(row), "the add-on's bars spell no valid digits")
}

fn invalid_pattern(graded: &GradedSymbol, rows: &[RowElements], complaint: &str) -> Option<WeightedCause> {
    let worst = rows.iter().flat_map(|row| &row.elements).map(|element| element.excess.abs()).reduce(f32::max)?;
    let is_well_printed = worst < MAX_CLEAN_ERROR && rows.iter().all(|row| row.stray_lines.is_empty());
    is_well_printed.then(|| {
        WeightedCause::new(
            CauseCode::Unexplained,
            weights::INVALID_PATTERN * graded.loss(),
            format!(
                "Every width is regular to within {}, yet {complaint}. The cause is unknown.",
                graded.fine_length(worst)
            ),
            "Compare it with the artwork: dead dots or the label's edge may have taken whole modules. Then check that \
             symgrade reads this symbology.",
        )
    })
}
