//! Light hairlines between the modules of wide bars, from artwork that draws each module as a shape of its own.

use crate::diagnose::measure::RowElements;
use crate::diagnose::measure::cross_section::Stripe;
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::median;
use crate::model::CauseCode;

/// Fewer lines are dead dots.
const MIN_SEAMS: usize = 5;
/// In modules: how far from a module's boundary a seam may seem to lie. This share of the lines must lie so.
const MAX_OFF_BOUNDARY: f32 = 0.2;
const MIN_SHARE: f32 = 0.8;
/// In an unread row, the seams leave pieces of bars whose widths lie within this share of each other. A seam's area is
/// under the second share of such a piece's width.
const MAX_WIDTH_SPREAD: f32 = 0.35;
const MAX_SEAM_AREA: f32 = 0.55;

pub(super) fn cause(rows: &[RowElements]) -> Option<WeightedCause> {
    let count = |row: &RowElements| if row.is_read { on_module_boundaries(row) } else { between_like_pieces(row) };
    let seams = rows.iter().map(count).max().filter(|&seams| seams >= MIN_SEAMS)?;
    Some(WeightedCause::new(
        CauseCode::Artwork,
        weights::OVERRIDING,
        format!(
            "{seams} light hairlines run down the wide bars, each between two modules, so they are in the artwork."
        ),
        "Make each bar one shape: export the symbol again, join its modules, and apply bar-width reduction only to \
         whole bars. Do not let the driver scale or smooth it.",
    ))
}

fn on_module_boundaries(row: &RowElements) -> usize {
    let lines: Vec<f32> = row.stray_lines.iter().filter(|line| !line.dark).map(Stripe::middle).collect();
    let modules = lines.iter().map(|&x| row.frame.module_of_x(x));
    let seams = modules.filter(|module| (module - module.round()).abs() <= MAX_OFF_BOUNDARY).count();
    if seams as f32 >= MIN_SHARE * lines.len() as f32 { seams } else { 0 }
}

fn between_like_pieces(row: &RowElements) -> usize {
    let (pieces, gaps): (Vec<Stripe>, Vec<Stripe>) = row.section.stripes().into_iter().partition(|stripe| stripe.dark);
    let usual = median(pieces.iter().map(Stripe::width)).unwrap_or(0.0);
    let alike = pieces.iter().filter(|piece| (piece.width() / usual - 1.0).abs() <= MAX_WIDTH_SPREAD).count();
    let seams = gaps.iter().filter(|gap| gap.area() < MAX_SEAM_AREA * usual).count();
    if alike as f32 >= MIN_SHARE * pieces.len() as f32 { seams } else { 0 }
}
