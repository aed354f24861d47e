//! From one found matrix symbol to its grades.

use super::symbol_2d::{self, Graded2d};
use super::{Page, Settings};
use crate::check;
use crate::grade::{self, matrix::GradedMatrix};
use crate::locate::FoundMatrix;
use crate::model::Aperture;

/// The aperture that the settings call for, and the grades through it.
pub(crate) fn measure(page: &Page, found: &FoundMatrix, settings: &Settings) -> (Aperture, GradedMatrix) {
    let aperture = symbol_2d::aperture(page, found.symbology, found.module(), found.message.as_ref(), settings);
    let diameter = Page::aperture_in_pixels(aperture, found.module());
    (aperture, grade::matrix::grade(page.surface(0), diameter, settings.calibration.as_ref(), found))
}

pub(super) fn grade(page: &Page, found: &FoundMatrix, settings: &Settings) -> Graded2d {
    let (aperture, graded) = measure(page, found, settings);
    let message = graded.message.or_else(|| found.message.clone());
    Graded2d {
        symbology: found.symbology,
        rows: found.rows,
        columns: found.columns,
        frame: graded.frame,
        aperture,
        findings: (graded.is_corrected && message.is_none()).then(check::symbol_2d::no_message).into_iter().collect(),
        message,
        error_correction_level: graded.error_correction_level,
        error_correction_codewords: graded.error_correction_codewords,
        parameters: graded.parameters,

        segments: graded.segments,
        module_map: Some(graded.module_map),
        scans: Vec::new(),
        codewords: Vec::new(),
        corners: graded.corners,
        placement: graded.placement,
    }
}
