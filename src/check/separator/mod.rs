//! Which separators a symbol must have, and how far its print lets their modules be believed.

mod above;
mod between_rows;
mod tally;

pub(crate) use above::{HEIGHT, WITHOUT_TWO_D};
pub(super) use above::{top, touches_the_bars};

use super::inspection::Inspection;
use super::picture;
use crate::model::{Finding, Linear, Parameter};
use crate::symbology::Link;
use crate::units::Grade;
use tally::Visibility;

/// Print whose bars and spaces grade under this, or are this much too wide or thin (in X), counts as blemished.
const MIN_UNBLEMISHED_GRADE: Grade = Grade::from_tenths(35);
const MAX_UNBLEMISHED_GAIN: f32 = 0.35;

pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    let (Some(decoded), Some(top_row)) = (symbol.graded.decoded, &symbol.found.rows[0].row) else { return Vec::new() };
    let visibility = visibility(symbol);
    let may_be_composite = decoded.link != Link::NoFlag || decoded.symbology.is_ean_upc();
    let is_composite = symbol.graded.two_d.is_some() || decoded.link.is_set();

    let mut findings = Vec::new();
    if may_be_composite && !symbol.linear_only {
        if is_composite {
            findings.extend(above::of_composite(symbol, top_row, visibility));
        } else {
            findings.extend(above::without_two_d(symbol.channels, symbol.found.frame(), top_row));
        }
    }
    findings.extend(between_rows::check(symbol.surface(), symbol.found, decoded.symbology, visibility));
    findings
}

fn visibility(symbol: &Inspection) -> Visibility {
    if picture::is_too_coarse(picture::pixels_per_module(symbol.surface(), symbol.found.frame())) {
        Visibility::Obscured
    } else if is_blemished(&symbol.graded.linear) {
        Visibility::Blemished
    } else {
        Visibility::Clear
    }
}

fn is_blemished(linear: &Linear) -> bool {
    linear.parameters.iter().any(|(name, measure)| match name {
        Parameter::Decode | Parameter::Modulation | Parameter::Defects | Parameter::Decodability => {
            measure.grade.is_some_and(|grade| grade < MIN_UNBLEMISHED_GRADE)
        }
        Parameter::BarGain => measure.value.is_some_and(|gain| gain.abs() > MAX_UNBLEMISHED_GAIN),
        _ => false,
    })
}
