//! What is kept of one symbol: what its row of a grade log says.

use crate::gs1::fields_of_text;
use crate::model::{CheckStatus, PageVerdict, Parameter, SymbolView, lot_key, product_key};
use crate::units::Grade;
use crate::wording::printable;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SymbolRecord {
    pub verdict: PageVerdict,
    pub grade: Option<Grade>,
    pub formal_grade: Option<String>,
    pub data: Option<String>,
    /// A GTIN of 14 digits.
    pub product: Option<String>,
    pub lot: Option<String>,
    /// A parameter's or a check's code.
    pub limited_by: Option<String>,
    /// The code of its first cause.
    pub cause: Option<String>,
    pub failed_checks: Vec<String>,
    /// It has no bars, and is graded by ISO/IEC 15415.
    pub is_2d: bool,
    pub is_composite: bool,
    pub values: Values,
}

/// The measurements that the trend follows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Values {
    pub symbol_contrast: Option<f32>,
    pub r_min: Option<f32>,
    pub r_max: Option<f32>,
    pub bar_gain: Option<f32>,
    pub decodability: Option<f32>,
    pub defects: Option<f32>,
    /// The 2D component's left and right corners, to the right, in X.
    pub dx: Option<[f32; 2]>,
    /// The same, upwards.
    pub dy: Option<[f32; 2]>,
    pub angle_deg: Option<f32>,
    pub unused_error_correction: Option<f32>,
    pub axial_nonuniformity: Option<f32>,
    pub grid_nonuniformity: Option<f32>,
    pub contrast_uniformity: Option<f32>,
    /// Across and down, in X.
    pub print_growth: Option<[f32; 2]>,
}

impl SymbolRecord {
    pub(super) fn of(symbol: SymbolView) -> Self {
        let failed = symbol.checks.iter().filter(|(_, status)| **status == CheckStatus::Fail);
        Self {
            verdict: symbol.verdict.into(),
            grade: Some(symbol.grade),
            formal_grade: Some(symbol.formal_grade.to_owned()),
            data: symbol.data.map(|data| printable(data).into_owned()),
            product: symbol.product().as_deref().map(product_key),
            lot: symbol.lot().as_deref().map(lot_key),
            limited_by: symbol.limited_by.map(|limit| limit.code().to_owned()),
            cause: symbol.causes.first().map(|cause| cause.code.clone()),
            failed_checks: failed.map(|(check, _)| check.code().to_owned()).collect(),
            is_2d: symbol.symbol_2d().is_some(),
            is_composite: symbol.cc().is_some(),
            values: Values::of(&symbol),
        }
    }

    /// The code that best says why it does not pass.
    pub(super) fn best_reason(&self) -> Option<&str> {
        self.cause.as_ref().or(self.failed_checks.first()).or(self.limited_by.as_ref()).map(String::as_str)
    }

    pub(super) fn serial_number(&self) -> Option<String> {
        fields_of_text(self.data.as_ref()?).into_iter().find(|field| field.ai == "21").map(|field| field.value)
    }
}

impl Values {
    fn of(symbol: &SymbolView) -> Self {
        let (value, alignment) = (|parameter| symbol.measure(parameter)?.value, symbol.alignment());
        Self {
            symbol_contrast: value(Parameter::SymbolContrast),
            r_min: value(Parameter::RMin),
            r_max: value(Parameter::RMax),
            bar_gain: value(Parameter::BarGain),
            decodability: value(Parameter::Decodability),
            defects: value(Parameter::Defects),
            dx: alignment.map(|at| [at.dx_left.0, at.dx_right.0]),
            dy: alignment.map(|at| [at.dy_left.0, at.dy_right.0]),
            angle_deg: alignment.map(|at| at.angle_deg.0),
            unused_error_correction: value(Parameter::UnusedErrorCorrection),
            axial_nonuniformity: value(Parameter::AxialNonuniformity),
            grid_nonuniformity: value(Parameter::GridNonuniformity),
            contrast_uniformity: value(Parameter::ContrastUniformity),
            print_growth: value(Parameter::PrintGrowthX).zip(value(Parameter::PrintGrowthY)).map(Into::into),
        }
    }
}

#[cfg(test)]
impl SymbolRecord {
    /// Bars that were held to a minimum of 1.5.
    pub fn graded(grade: Grade) -> Self {
        Self {
            verdict: if grade.value() < 1.5 { PageVerdict::Fail } else { PageVerdict::Pass },
            grade: Some(grade),
            formal_grade: None,
            data: None,
            product: None,
            lot: None,
            limited_by: None,
            cause: None,
            failed_checks: Vec::new(),
            is_2d: false,
            is_composite: false,
            values: Values::default(),
        }
    }
}
