//! A row of a log becomes the record of a symbol.

use std::ops::RangeInclusive;

use super::problem::Problem;
use super::row::Row;
use crate::log::symbol::{SymbolRecord, Values};
use crate::model::{AnySymbology, CheckStatus, PageVerdict, Report, lot_key, product_key};
use crate::units::Grade;

const RATIOS: RangeInclusive<f32> = -2.0..=2.0;
const OFFSETS: RangeInclusive<f32> = -200.0..=200.0;

pub(super) fn symbol_in(row: &Row, verdict: PageVerdict) -> Result<SymbolRecord, Problem> {
    let symbology = row.code("symbology").and_then(|code| code.parse().ok());
    Ok(SymbolRecord {
        verdict,
        grade: row.grade("grade")?,
        formal_grade: row.string("formal_grade"),
        data: row.string("data"),
        product: row.string("product").as_deref().map(product_key),
        lot: row.string("lot").as_deref().map(lot_key),
        limited_by: row.code("limited_by"),
        cause: row.code("cause"),
        failed_checks: row.checks_with(CheckStatus::Fail),
        is_2d: matches!(symbology, Some(AnySymbology::TwoD(_))),
        is_composite: row.code("cc_type").is_some(),
        values: values_in(row)?,
    })
}

fn values_in(row: &Row) -> Result<Values, Problem> {
    let pair = |first, second| -> Result<Option<[f32; 2]>, Problem> {
        Ok(row.number(first, OFFSETS)?.zip(row.number(second, OFFSETS)?).map(Into::into))
    };
    Ok(Values {
        symbol_contrast: row.number("symbol_contrast", RATIOS)?,
        r_min: row.number("r_min", RATIOS)?,
        r_max: row.number("r_max", RATIOS)?,
        bar_gain: row.number("bar_gain", RATIOS)?,
        decodability: row.number("decodability", RATIOS)?,
        defects: row.number("defects", RATIOS)?,
        dx: pair("dx_left", "dx_right")?,
        dy: pair("dy_left", "dy_right")?,
        angle_deg: row.number("angle_deg", OFFSETS)?,
        unused_error_correction: row.number("unused_error_correction", RATIOS)?,
        axial_nonuniformity: row.number("axial_nonuniformity", RATIOS)?,
        grid_nonuniformity: row.number("grid_nonuniformity", OFFSETS)?,
        contrast_uniformity: row.number("contrast_uniformity", OFFSETS)?,
        print_growth: pair("print_growth_x", "print_growth_y")?,
    })
}

/// What the other cells of a row say against its pass.
pub(super) fn objection_to_pass(row: &Row, symbol: &SymbolRecord, min_grade: Option<Grade>) -> Option<String> {
    // Older rows give an advert the table's minimum, from which it is exempt.
    let may_be_advert = symbol.is_2d && symbol.product.is_none() && row.code("application").is_some();
    let min_grade = min_grade.map(|least| if may_be_advert { least.min(Report::DEFAULT_MIN_GRADE) } else { least });
    let formal: Option<Grade> = symbol.formal_grade.as_ref().and_then(|text| text.split('/').next()?.parse().ok());
    let Some(grade) = symbol.grade else { return Some("it has no grade".to_owned()) };
    let lowest = formal.map_or(grade, |formal| formal.min(grade));
    if let Some(least) = min_grade.filter(|&least| lowest < least) {
        return Some(format!("its grade of {lowest} is under the minimum of {least}"));
    }
    let unmeasured = row.checks_with(CheckStatus::NotMeasurable);
    symbol.failed_checks.iter().chain(&unmeasured).next().map(|check| format!("check_{check} does not pass"))
}
