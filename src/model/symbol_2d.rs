//! The result for a symbol that has no linear component.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Reason;
use super::{
    Aperture, Cause, Check, CheckStatus, Codeword, Field, Finding, Limit, ModuleMap, Parameters, Placement, Position,
    Scan, Segment, Verdict,
};
use crate::units::{Grade, Millimetres, Pixels};

named! {
    /// A symbology that has no linear component.
    pub enum Symbology2d {
        DataMatrix = "data-matrix", "Data Matrix";
        QrCode = "qr-code", "QR Code";
        Pdf417 = "pdf417", "PDF417";
        MicroPdf417 = "micro-pdf417", "MicroPDF417";
    }
}

impl Symbology2d {
    /// ISO/IEC 15415 grades matrix symbols by clause 7, and the others, which are multi-row symbols, by clause 6.
    pub(crate) fn is_matrix(self) -> bool {
        matches!(self, Self::DataMatrix | Self::QrCode)
    }
}

/// One 2D symbol, graded by ISO/IEC 15415 and checked.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Symbol2d {
    /// The answer.
    pub verdict: Verdict,
    /// The least grade that passes for this symbol. Reports of older versions give only the page's.
    #[serde(default)]
    pub min_grade: Option<Grade>,
    /// Why it does not pass, the weightiest first.
    #[serde(default)]
    pub reasons: Vec<Reason>,
    /// The lowest of its parameters' grades.
    pub grade: Grade,
    /// The least and the greatest grade that another calibrated verifier may fairly give, if that was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub grade_range: Option<[Grade; 2]>,
    /// Grade, aperture and wavelength, such as `3.0/08/660`.
    pub formal_grade: String,
    /// What holds the grade under 4.0.
    pub limited_by: Option<Limit>,
    /// Bracketed element strings, a Digital Link URI as it is, or text. `None` when nothing decodes.
    pub data: Option<String>,
    /// The element strings, or the identifiers of a Digital Link URI, one by one.
    pub fields: Vec<Field>,
    /// The message that a reader would send.
    pub transmitted: Vec<String>,
    /// The measuring aperture.
    pub aperture: Aperture,
    /// It is known even when nothing decodes.
    pub symbology: Symbology2d,
    /// Rows of modules; of PDF417 and MicroPDF417, rows of codewords.
    pub rows: usize,
    /// Columns of modules; of PDF417 and MicroPDF417, data columns.
    pub columns: usize,
    /// X on the label, if the scale is known.
    pub x_mm: Option<Millimetres>,
    /// X in the picture.
    pub x_pixels: Pixels,
    /// Its values and grades.
    pub parameters: Parameters,
    /// Of a matrix symbol, the parts that make up its fixed pattern damage.
    pub segments: Vec<Segment>,
    /// Of PDF417 and MicroPDF417, the scans that graded the row patterns, from the top down.
    pub scans: Vec<Scan>,
    /// Of PDF417 and MicroPDF417, the data region, row by row from the top left.
    pub codewords: Vec<Codeword>,
    /// Of a QR Code whose format information decodes: `L`, `M`, `Q` or `H`.
    #[serde(default)]
    pub error_correction_level: Option<char>,
    /// How many of its codewords are for error correction.
    pub error_correction_codewords: usize,
    /// The status of every check, summed up from the findings.
    pub checks: BTreeMap<Check, CheckStatus>,
    /// Each rule that was applied, and each remark.
    pub findings: Vec<Finding>,
    /// The likely causes of a low grade or a failed check, most likely first.
    pub causes: Vec<Cause>,
    /// Lower left, lower right, upper right and upper left, without the quiet zone.
    pub(crate) corners: [Position; 4],
    pub(crate) placement: Placement,
    /// Of a matrix symbol. Too long for the JSON report.
    #[serde(skip)]
    pub(crate) module_map: Option<ModuleMap>,
}
