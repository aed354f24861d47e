//! The grades that another calibrated verifier may fairly give the same print.
//!
//! The symbol is graded again with its scans moved, and with a smaller and a larger aperture. Then the values of each
//! of those trials are moved by the `errors` that the calibration and the picture leave in them. The range runs from
//! the lowest grade that comes of this to the highest. `notes` puts it into words.

mod errors;
mod notes;
mod trial;

use super::{Page, Settings, judge};
use crate::check::picture::falsifies_the_grade;
use crate::locate::Located;
use crate::model::{Aperture, Finding, Limit, Report, SymbolView};
use crate::units::{Grade, Millimetres, Modules};
use errors::{Errors, Flaws};
use trial::{Subject, Trial};

/// So many sets of scans fill the room between two scans. On bars 70X high, they lie under 0.4X apart.
const SCAN_SETS: i8 = 16;
/// Our own figure: no standard gives an aperture's tolerance.
const APERTURE_TOLERANCE: f32 = 0.05;
/// The apertures of ISO/IEC 15416 Table 1 and of GS1's tables.
const STANDARD_APERTURES: [Millimetres; 7] = [
    Millimetres(0.075),
    Millimetres(0.125),
    Millimetres(0.150),
    Millimetres(0.200),
    Millimetres(0.250),
    Millimetres(0.300),
    Millimetres(0.500),
];
/// An aperture in whole mil lies this near to the one in millimetres that it stands for.
const MAX_ROUNDING: f32 = 0.03;

/// The least grade and the greatest.
type Range = [Grade; 2];

/// How far each thing that differs between verifiers moves the grade by itself, and all of them together.
struct Spread {
    by_scans: Range,
    by_aperture: Range,
    by_calibration: Range,
    by_picture: Range,
    in_all: Range,
}

/// Gives each symbol its range and the notes on it, and applies the guard band.
pub(super) fn add(page: &Page, located: &Located, settings: &Settings, report: &mut Report) {
    for (index, subject) in Subject::all(located).enumerate() {
        let symbol = report.all_symbols().nth(index).expect("each symbol that was found has a result");
        let (range, mut findings) = assess(page, &subject, &symbol, settings);
        findings.extend(notes::guard_band(range, symbol.min_grade).filter(|_| settings.guard_band));
        match index.checked_sub(report.symbols.len()) {
            None => report.symbols[index].grade_range = Some(range),
            Some(index) => report.symbols_2d[index].grade_range = Some(range),
        }
        judge::again(report, index, findings, None);
    }
}

fn assess(page: &Page, subject: &Subject, symbol: &SymbolView, settings: &Settings) -> (Range, Vec<Finding>) {
    // Every verifier gives 0 to wrong linkage and to a forbidden pair.
    if matches!(symbol.limited_by, Some(Limit::Check { .. })) {
        return ([symbol.grade; 2], Vec::new());
    }
    if symbol.findings.iter().any(falsifies_the_grade) {
        return ([Grade::WORST, Grade::BEST], Vec::new());
    }
    let trial = |factor: f32, shift: f32| {
        let aperture = Aperture { mm: None, modules: Modules(symbol.aperture.modules.0 * factor) };
        subject.grade(page, aperture, shift, settings)
    };
    let flaws = Flaws::measure(&page.surface(0), &subject.frame(), symbol.aperture, settings.calibration.as_ref());
    let spread = Spread::of(trial, subject.has_scans(), &flaws);

    let own = symbol.aperture.mm;
    let grade_at = |mm: Millimetres| Some((mm, trial(mm / own?, 0.0).grade()));
    let neighbours: Vec<_> = own.into_iter().flat_map(neighbouring_apertures).filter_map(grade_at).collect();
    let mut findings = vec![notes::range(&spread, &flaws)];
    findings.extend(notes::other_apertures(symbol, &neighbours));
    (spread.in_all, findings)
}

impl Spread {
    /// `trial` takes a factor on the aperture, and a shift of the scans.
    fn of(trial: impl Fn(f32, f32) -> Trial, has_scans: bool, flaws: &Flaws) -> Self {
        let own = [trial(1.0, 0.0)];
        let shifts = (-SCAN_SETS / 2..SCAN_SETS / 2).filter(|&set| has_scans && set != 0);
        let moved: Vec<Trial> = shifts.map(|set| trial(1.0, f32::from(set) / f32::from(SCAN_SETS))).collect();
        let resized = [-1.0, 1.0].map(|sign| trial(1.0 + sign * APERTURE_TOLERANCE, 0.0));
        let (of_calibration, of_picture) = (Errors::of_calibration(flaws), Errors::of_picture(flaws));
        Self {
            by_scans: range_of(&[&own, &moved], Errors::NONE),
            by_aperture: range_of(&[&own, &resized], Errors::NONE),
            by_calibration: range_of(&[&own], of_calibration),
            by_picture: range_of(&[&own], of_picture),
            in_all: range_of(&[&own, &moved, &resized], of_calibration.and(of_picture)),
        }
    }
}

fn range_of(trials: &[&[Trial]], errors: Errors) -> Range {
    let ends = || trials.iter().copied().flatten().map(|trial| trial.range(errors));
    [ends().map(|[least, _]| least).min(), ends().map(|[_, greatest]| greatest).max()].map(Option::unwrap_or_default)
}

/// The next smaller standard aperture, and the next larger.
fn neighbouring_apertures(own: Millimetres) -> impl Iterator<Item = Millimetres> {
    let smaller = STANDARD_APERTURES.into_iter().rfind(|&other| other / own < 1.0 - MAX_ROUNDING);
    smaller.into_iter().chain(STANDARD_APERTURES.into_iter().find(|&other| other / own > 1.0 + MAX_ROUNDING))
}
