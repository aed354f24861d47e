//! How a 2D component is built (ISO/IEC 24723 clauses 8 to 11).

use super::inspection::Inspection;
use super::rows;
use crate::geometry::Frame;
use crate::locate::{Damage, FoundTwoD};
use crate::model::{Check, Finding, Rule};
use crate::symbology::pdf417::{self, MAX_CODEWORDS, MIN_ROWS, Shape};
use crate::units::Modules;

pub(crate) const DAMAGED: Rule = Rule::new("damaged-2d-component", Check::Structure, "ISO/IEC 24723 8.3, 12.2");
const CC_A_WIDTH: Rule = Rule::new("cc-a-width", Check::Structure, "ISO/IEC 24723 8.3.2");
pub(crate) const CC_C_LEVEL: Rule = Rule::new("cc-c-error-correction", Check::Structure, "ISO/IEC 24723 6, 10 g");
const CC_C_SHAPE: Rule = Rule::new("cc-c-shape", Check::Structure, "ISO/IEC 24723 10");
const UNEVEN_X: Rule = Rule::new("uneven-x", Check::Structure, "ISO/IEC 24723 11.1");

const SHEAR: Rule = Rule::new("sheared-2d-component", Check::Structure, "ISO/IEC 24723 12.2");

/// Clause 10: all columns, the four outer ones included, are fewer than so many times the rows.
const MAX_COLUMNS_PER_ROW: usize = 4;
const OUTER_COLUMNS: usize = 4;
/// The length descriptor, codeword 920 and the byte latch, which encoders may leave out when they choose the level.
const OVERHEAD_CODEWORDS: usize = 3;
/// From one end of the component to the other, X may change by this share more than it does along the bars.
const MAX_X_CHANGE: f32 = 0.15;

/// The top of the component may lie so far to the side of its bottom, measured along the bars.
const MAX_SHEAR: Modules = Modules(1.5);

pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    let (Some(graded), Some(found)) = (&symbol.graded.two_d, &symbol.found.two_d) else { return Vec::new() };
    if let Some(damage) = found.damage {
        return vec![damaged(damage)];
    }
    let mut findings = vec![rows::height(found).at("2D component")];
    findings.extend(rows::order(found));
    findings.extend(cc_a_width(found));
    if let Some(shape) = found.format.shape() {
        findings.push(rows::indicators(shape, &graded.contradicting_indicators));
        // The level and the size of a component that does not decode may have been assumed.
        if found.corrected.is_some() {
            findings.extend(cc_c_level(shape));
            findings.extend(cc_c_shape(shape));
        }
    }
    findings.extend(uneven_x(found, symbol.found.frame()));
    findings.extend(shear(found, symbol.found.frame()));
    findings
}

fn damaged(damage: Damage) -> Finding {
    let message = match damage {
        Damage::UpsideDown => "The 2D component is printed upside down.",
        Damage::Mirrored => "The 2D component is printed as its mirror image.",
        Damage::LightOnDark => "The 2D component is printed light on dark.",
        Damage::Illegible => {
            "A 2D component stands on the separator, but too little is left of its rows to read it or to tell its format."
        }
    };
    DAMAGED.fail(message).at("2D component")
}

fn cc_a_width(found: &FoundTwoD) -> Option<Finding> {
    let width = found.format.width();
    found.has_surplus_left_patterns.then(|| {
        CC_A_WIDTH
            .fail("The 3-column CC-A has left row address patterns, which it must leave out.")
            .measured(format!("{}X wide", width + 10.0))
            .limit(format!("{width}X"))
            .at("2D component")
    })
}

/// The level fails if it is too low for the least data that would need a symbol of this size. If it is too low only
/// with the padding counted as data, that is a note: encoders choose the level before they pad.
fn cc_c_level(shape: Shape) -> Option<Finding> {
    let padded = (shape.rows * shape.columns).saturating_sub(shape.error_correction() + OVERHEAD_CODEWORDS);
    // Padding fills up the last row, or any number of rows up to the fewest that a symbol may have.
    let unpadded = if shape.rows > MIN_ROWS { padded.saturating_sub(shape.columns - 1) } else { 0 };
    let (required, advised) = (highest_that_fits(shape, unpadded), pdf417::recommended_level(padded));
    let (finding, level) = if shape.level < required {
        (CC_C_LEVEL.fail("The CC-C has less error correction than the standard requires for its size."), required)
    } else if shape.level < advised {
        (CC_C_LEVEL.note("With its padding, the CC-C has less error correction than is recommended."), advised)
    } else {
        return None;
    };
    Some(finding.measured(format!("level {}", shape.level)).limit(format!("at least level {level}")))
}

/// The standard's greatest capacity leaves no room for the recommended level, and so takes the one under it.
fn highest_that_fits(shape: Shape, data_codewords: usize) -> u8 {
    let level = pdf417::recommended_level(data_codewords);
    let with_level =
        shape.rows * shape.columns - shape.error_correction() + Shape { level, ..shape }.error_correction();
    if with_level > MAX_CODEWORDS - shape.columns { level - 1 } else { level }
}

fn cc_c_shape(shape: Shape) -> Option<Finding> {
    let (columns, limit) = (shape.columns + OUTER_COLUMNS, MAX_COLUMNS_PER_ROW * shape.rows);
    (columns >= limit).then(|| {
        CC_C_SHAPE
            .note("The CC-C is so wide for its rows that a slanted scan may miss it.")
            .measured(format!("{columns} columns in all"))
            .limit(format!("fewer than {limit}"))
    })
}

/// Perspective changes X along both components alike, so only the 2D component's excess counts.
fn uneven_x(found: &FoundTwoD, bars: &Frame) -> Option<Finding> {
    let change_per_module = |frame: &Frame| 2.0 * frame.bend[0] / frame.width.powi(2);
    let change = ((change_per_module(&found.frame) - change_per_module(bars)) * found.frame.width).abs();
    (found.corrected.is_some() && change > MAX_X_CHANGE).then(|| {
        UNEVEN_X
            .note("X is not constant across the 2D component.")
            .measured(format!("{} from end to end", crate::wording::percent(change)))
            .at("2D component")
    })
}

/// 12.2 places only the lower corners. A component that is turned as a whole is the orientation's matter.
fn shear(found: &FoundTwoD, bars: &Frame) -> Option<Finding> {
    let [lower_left, lower_right, upper_right, upper_left] =
        found.frame.corners().map(|corner| bars.coordinates(corner));
    let lean = (upper_left.0 - lower_left.0).midpoint(upper_right.0 - lower_right.0);
    let by_turn = (lower_left.1 - lower_right.1) / found.frame.width * found.frame.height;
    let shear = Modules((lean - by_turn).abs());
    (found.corrected.is_some() && shear > MAX_SHEAR).then(|| {
        SHEAR
            .note("The 2D component leans against its bars, as when the label slips sideways under the printer.")
            .measured(format!("{shear:.1} from bottom to top"))
            .limit(format!("at most {MAX_SHEAR:.1}"))
            .at("2D component")
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Outcome::{Fail, Note};

    #[test]
    fn the_level_fails_only_if_no_padding_explains_it() {
        // Level 2 has 8 codewords and is recommended up to 40 of data; level 3 has 16, up to 160.
        let cases = [
            ((9, 5, 0), Some(Fail)),
            ((3, 5, 1), Some(Fail)),
            ((10, 5, 2), None),
            ((11, 5, 2), Some(Note)),
            ((12, 5, 2), Some(Fail)),
            ((12, 5, 3), None),
            ((20, 10, 3), Some(Fail)),
            // The greatest capacity, 2,361 digits, leaves no room for level 5.
            ((30, 30, 4), Some(Note)),
            ((20, 30, 4), Some(Fail)),
        ];
        for ((rows, columns, level), outcome) in cases {
            let shape = Shape { rows, columns, level };
            assert_eq!(cc_c_level(shape).map(|finding| finding.outcome), outcome, "{shape:?}");
        }
    }

    #[test]
    fn all_columns_are_fewer_than_four_times_the_rows() {
        assert_eq!([7, 8].map(|columns| cc_c_shape(Shape { rows: 3, columns, level: 2 }).is_some()), [false, true]);
    }
}
