//! One more grading of a symbol, as another verifier might make it.

use super::Range;
use super::errors::{Errors, Side};
use crate::geometry::Frame;
use crate::grade::{self, Components, View};
use crate::locate::{Found, FoundMatrix, FoundTwoD, Located};
use crate::model::{Aperture, Parameter, Parameters, Scan};
use crate::units::Grade;
use crate::verify::{Page, Settings};

/// A symbol of any kind, as it was found.
pub(super) enum Subject<'a> {
    Bars(&'a Found),
    Matrix(&'a FoundMatrix),
    Multirow(&'a FoundTwoD),
}

impl<'a> Subject<'a> {
    /// In the order of the report.
    pub fn all(located: &'a Located) -> impl Iterator<Item = Self> {
        let bars = located.bars.iter().map(Self::Bars);
        bars.chain(located.matrices.iter().map(Self::Matrix)).chain(located.multirow.iter().map(Self::Multirow))
    }

    pub fn frame(&self) -> Frame {
        match self {
            Self::Bars(found) => *found.frame(),
            Self::Matrix(found) => found.frame(),
            Self::Multirow(found) => found.frame,
        }
    }

    pub fn has_scans(&self) -> bool {
        !matches!(self, Self::Matrix(_))
    }

    /// `shift` is in the distance between two scans.
    pub fn grade(&self, page: &Page, aperture: Aperture, shift: f32, settings: &Settings) -> Trial {
        let frame = self.frame();
        let (view, scanner) =
            (View::of(&frame), || page.scanner_with(aperture, frame.module(), settings).shifted(shift));
        let of_rows = |graded: grade::multirow::Graded| Part::Rows(graded.two_d.parameters, graded.two_d.scans);
        Trial(match self {
            Self::Bars(found) => {
                let found = settings.as_graded(found);
                let Components { linear, two_d, .. } = Components::grade(scanner(), &found, None, &view);
                [Part::Bars(linear.grade, linear.scans)].into_iter().chain(two_d.map(of_rows)).collect()
            }
            Self::Matrix(found) => {
                let diameter = Page::aperture_in_pixels(aperture, found.module());
                let graded = grade::matrix::grade(page.surface(0), diameter, settings.calibration.as_ref(), found);
                vec![Part::Matrix(graded.parameters)]
            }
            Self::Multirow(found) => vec![of_rows(grade::multirow::grade(scanner(), found, &view))],
        })
    }
}

/// What was measured of each component.
pub(super) struct Trial(Vec<Part>);

enum Part {
    Bars(Grade, Vec<Scan>),
    /// With the scans of the row patterns.
    Rows(Parameters, Vec<Scan>),
    Matrix(Parameters),
}

impl Trial {
    pub fn grade(&self) -> Grade {
        self.range(Errors::NONE)[0]
    }

    /// Its grade if every value is worse by its error, and if every one is better.
    pub fn range(&self, errors: Errors) -> Range {
        [Side::Worse, Side::Better].map(|side| lowest(self.0.iter().map(|part| part.grade(errors, side))))
    }
}

impl Part {
    fn grade(&self, errors: Errors, side: Side) -> Grade {
        let mean_of =
            |scans: &[Scan], errors: Errors| Grade::mean(scans.iter().map(|scan| errors.grade_scan(scan, side)));
        match self {
            Self::Bars(grade, scans) => {
                let worst_row = |errors| lowest(scans.chunk_by(|a, b| a.row == b.row).map(|row| mean_of(row, errors)));
                // Scans that read different data make the grade 0, whatever their values.
                if *grade < worst_row(Errors::NONE) { *grade } else { worst_row(errors) }
            }
            Self::Rows(parameters, scans) => {
                let of_codewords = parameters.iter().filter(|(name, _)| **name != Parameter::RowPatterns);
                lowest(of_codewords.filter_map(|(_, measure)| measure.grade).chain([mean_of(scans, errors)]))
            }
            Self::Matrix(parameters) => errors.grade_matrix(parameters, side),
        }
    }
}

fn lowest(grades: impl Iterator<Item = Grade>) -> Grade {
    grades.min().unwrap_or_default()
}
