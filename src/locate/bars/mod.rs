//! Finds linear symbols, and the add-ons and 2D components that belong to them.
//!
//! Tiles with parallel edges suggest lines to probe. A probe that decodes is followed up and down its bars to their
//! ends. One that does not is followed all the same, and if it proves to cross bars, they are read with every tolerance
//! there is, or else left as a hint.

mod add_on;
mod attach;
mod consensus;
mod credibility;
mod curved;
mod damaged;
#[cfg(test)]
mod drawing;
mod lengthen;
mod reading;
mod search;
mod stack;
mod streaks;
#[cfg(test)]
mod tests;
mod tracker;
mod twins;
mod unread;
mod vote;

pub(super) use search::BarReader;

use super::Found;
use crate::geometry::Frame;
use crate::model::Symbology;
use crate::profile::Surface;

/// In modules. Omnidirectional is at least 33X high, less measuring error here. Anything lower is Truncated.
const MIN_OMNIDIRECTIONAL_HEIGHT: f32 = 32.5;
/// Stacked has a 5X top row over a 1X separator, and Stacked Omnidirectional a 33X row over 3X.
const MAX_STACKED_ROW_HEIGHT: f32 = 25.0;
const MAX_STACKED_GAP: f32 = 2.5;

/// The symbols that some rows of ruined bars in one channel make.
pub(super) fn unread_symbols(channels: &[Surface], channel: usize, rows: Vec<Frame>) -> impl Iterator<Item = Found> {
    unread::stacks(rows).into_iter().map(move |rows| attach::to_unread(channels, channel, rows))
}

/// Settles what can be told only when all bars on the page are known.
pub(super) fn finish(channels: &[Surface], found: &mut Vec<Found>) {
    attach::disown_distant_two_d(found);
    twins::join_or_mark(channels, found);
    found.iter_mut().for_each(name_by_height);
}

/// Tells apart the forms of DataBar that differ in height alone.
fn name_by_height(found: &mut Found) {
    let height = found.frame().height;
    let is_spacious = found.rows.len() > 1 && (height > MAX_STACKED_ROW_HEIGHT || found.gap_below(0) > MAX_STACKED_GAP);
    let Some(symbol) = &mut found.decoded else { return };
    match symbol.symbology {
        Symbology::DataBarOmni if height < MIN_OMNIDIRECTIONAL_HEIGHT => symbol.symbology = Symbology::DataBarTruncated,
        Symbology::DataBarStacked if is_spacious => symbol.symbology = Symbology::DataBarStackedOmni,
        _ => {}
    }
}
