//! Everything besides print quality that gets a label rejected. These checks fail the verdict and leave the grade alone.

pub(crate) mod add_on;
pub(crate) mod alignment;
mod aperture;
mod bar_height;
mod bearer_bars;
mod data;
pub(crate) mod deviation;
pub(crate) mod dimensions;
pub(crate) mod framing;
mod inspection;
mod linkage;
pub(crate) mod multirow_symbol;
mod neighbours;
pub(crate) mod picture;
mod pieces;
pub(crate) mod plain_text;
mod proportions;
pub(crate) mod quiet_zones;
pub(crate) mod range;
pub(crate) mod rows;
pub(crate) mod separator;
pub(crate) mod structure;
pub(crate) mod symbol_2d;
#[cfg(feature = "text")]
pub(crate) mod text;
mod tolerance;
pub(crate) mod two_d_component;
pub(crate) mod ungraded;
mod verdict;

pub(crate) use data::fields;
pub(crate) use inspection::Inspection;
pub(crate) use neighbours::{Exemption, JobMet, Shape, distance_from_bars};
pub(crate) use symbol_2d::Inspection2d;
pub(crate) use verdict::{Legibility, add_missing_reasons, verdict};

use crate::model::Finding;

/// Applies every rule to a symbol with bars, in the order that reports list the findings.
pub(crate) fn symbol(symbol: &Inspection) -> Vec<Finding> {
    let checks = [
        linkage::check,
        alignment::check,
        quiet_zones::check,
        structure::differing_scans,
        two_d_component::check,
        separator::check,
        structure::check,
        add_on::check,
        proportions::check,
        bearer_bars::check,
        pieces::check,
        data::check,
        dimensions::check,
        bar_height::check,
        picture::check,
        framing::check,
        aperture::check,
    ];
    checks.into_iter().flat_map(|check| check(symbol)).collect()
}
