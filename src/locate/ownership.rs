//! Decides which multi-row symbols are the 2D components of bars, and which stand on their own. Each is reported once.

use log::debug;

use super::found::Found;
use super::multirow::{Damage, FoundTwoD, separator};
use crate::profile::Surface;

/// The symbols that stand on their own: those of `standalone` that no bars own, and those that are taken from `bars`
/// because they only happen to stand above them.
pub(super) fn settle(channels: &[Surface], bars: &mut [Found], mut standalone: Vec<FoundTwoD>) -> Vec<FoundTwoD> {
    for symbol in bars.iter_mut() {
        if !is_unrelated(channels, symbol) {
            continue;
        }
        let Some(released) = symbol.two_d.take() else { continue };
        debug!("a {} stands above bars, but nothing links them", released.format);
        if !standalone.iter().any(|known| known.is_at(&released)) {
            standalone.push(released);
        }
    }
    // Bars that cannot be read are found last, when their 2D component is already known.
    let components = || bars.iter().filter_map(|symbol| symbol.two_d.as_ref());
    standalone.retain(|symbol| !components().any(|component| component.is_at(symbol)));
    standalone.sort_by(|a, b| a.frame.centre().y.total_cmp(&b.frame.centre().y));
    standalone
}

/// Whether neither the bars nor the symbol above them claims a link, and no separator joins them.
fn is_unrelated(channels: &[Surface], symbol: &Found) -> bool {
    // An illegible one was found by its place alone, and its format says nothing.
    let Some(two_d) = symbol.two_d.as_ref().filter(|two_d| two_d.damage != Some(Damage::Illegible)) else {
        return false;
    };
    let (Some(decoded), Some(row)) = (&symbol.decoded, &symbol.rows[0].row) else {
        // Bars that cannot be read may have their flag set.
        return two_d.claims_a_link() == Some(false);
    };
    let has_separator =
        || channels.iter().any(|surface| separator::is_printed_for_any_bars(surface, symbol.frame(), row));
    !decoded.link.is_set() && two_d.claims_a_link() != Some(true) && !has_separator()
}
