//! Each parameter at each grade. The values and their grades are typed from the standards' tables, on purpose apart
//! from those that grading uses.

use super::case::Case;
use super::label::{INK, Label, PAPER};
use super::pattern::Pattern;
use crate::model::Component::{self, Linear, Symbol2d, TwoD};
use crate::model::Parameter::{self, *};

const VALUE_TOLERANCE: f32 = 0.015;
/// For what is measured by the places of edges, or by a count of scans.
const COARSE_TOLERANCE: f32 = 0.03;
/// Of a grade in tenths. A whole grade must be exact.
const GRADE_TOLERANCE: f32 = 0.15;
const WHOLE_GRADES: [f32; 5] = [4.0, 3.0, 2.0, 1.0, 0.0];

/// ISO/IEC 15416 Table 2: modulations, and their grades.
const MODULATIONS: [(f32, f32); 5] = [(0.75, 4.0), (0.6, 3.0), (0.5, 2.0), (0.4, 1.0), (0.28, 0.0)];

pub(super) fn cases() -> Vec<Case> {
    [of_bars(), of_2d_component(), of_matrix()].into_iter().flatten().collect()
}

fn with_contrast(mut label: Label, contrast: f32) -> Label {
    label.paper = INK + contrast;
    label
}

/// The symbol starts with bars of 2, 1 and 3 modules. Its second character has bars from 11 to 15, 16 to 17 and 18 to 21.
fn of_bars() -> Vec<Case> {
    let bars = || Label::named("gs1-128");
    let stripe = |left: f32, width: f32| [left, 0.0, width, bars().height()];
    let case = |parameter: Parameter, label, expected: [f32; 2], grade: f32| {
        let clause = if parameter == Decodability { "ISO/IEC 15416 Table 3" } else { "ISO/IEC 15416 Table 2" };
        let case =
            Case::new(format!("Bars: {} {:.2}", parameter.to_string().to_lowercase(), expected[0]), clause, label);
        case.value(Linear, parameter, expected).grade(Linear, parameter, [grade, GRADE_TOLERANCE])
    };
    let exact = |value| [value, VALUE_TOLERANCE];
    let mut cases = Vec::new();
    for (contrast, grade) in [(0.72, 4.0), (0.55, 3.0), (0.4, 2.0), (0.22, 1.1), (0.14, 0.0)] {
        cases.push(
            case(SymbolContrast, with_contrast(bars(), contrast), exact(contrast), grade)
                .overall_grade([grade, GRADE_TOLERANCE]),
        );
    }
    for (modulation, grade) in MODULATIONS {
        cases.push(case(Modulation, bars().faded(stripe(11.0, 11.0), modulation), exact(modulation), grade));
    }
    // The stripe is wider than the aperture, so the scan sees all of its depth.
    for (defect, grade) in [(0.13, 4.0), (0.2, 3.0), (0.25, 2.0), (0.29, 1.2), (0.33, 0.0)] {
        cases.push(case(Defects, bars().veiled(stripe(12.5, 1.0), PAPER, defect), exact(defect), grade));
    }
    // An edge that is out by half a module would read as the next width.
    for (shift, grade) in [(0.15, 4.0), (0.25, 3.0), (0.3, 2.2), (0.35, 1.4), (0.425, 0.0)] {
        let label = bars().veiled(stripe(18.0, shift), PAPER, 1.0);
        cases.push(case(Decodability, label, [1.0 - 2.0 * shift, COARSE_TOLERANCE], grade));
    }
    for (ink, grade) in [(0.4, 4.0), (0.45, 0.0)] {
        let mut label = bars();
        label.ink = ink;
        cases.push(case(RMin, label, exact(ink), grade));
    }
    for (contrast, grade) in [(0.17, 4.0), (0.13, 0.0)] {
        cases.push(case(EdgeContrast, with_contrast(bars(), contrast), exact(contrast), grade));
    }
    for (quiet_zone, decodes) in [(10.5, 1.0), (9.0, 0.0)] {
        let label = bars().veiled(stripe(-quiet_zone - 3.0, 3.0), INK, 1.0);
        let case = Case::new(format!("Bars: a quiet zone of {quiet_zone}X"), "ISO/IEC 15416 Table 2", label);
        cases.push(case.grade(Linear, Decode, [4.0 * decodes, 0.0]));
    }
    cases
}

/// The CC-B has 12 rows of 4 codewords, of which 18 correct errors. Its rows are drawn 6X high.
fn of_2d_component() -> Vec<Case> {
    const ROW_HEIGHT: f32 = 6.0;
    const CODEWORDS: u8 = 48;
    const HEIGHT: f32 = 12.0 * ROW_HEIGHT;
    /// Where each column of codewords starts, and where the centre row address pattern does.
    const COLUMNS: [f32; 4] = [5.0, 22.0, 49.0, 66.0];
    const CENTRE: f32 = 39.0;
    let mut composite = Label::named("databar-omni-cc-b");
    composite.rows.iter_mut().filter(|row| row.is_two_d).for_each(|row| row.height = ROW_HEIGHT);
    // Steps of 5 reach all 48 codewords, and spread the first of them over the rows and columns.
    let wiped = |label: Label, nth: u8, [from, share]: [f32; 2]| {
        let index = 5 * nth % CODEWORDS;
        let top = (f32::from(index / 4) + from) * ROW_HEIGHT;
        label.veiled([COLUMNS[usize::from(index % 4)], top, 17.0, share * ROW_HEIGHT], PAPER, 1.0)
    };
    let mut cases = Vec::new();
    for (modulation, grade) in MODULATIONS {
        let label = composite.clone().faded([CENTRE, 0.0, 10.0, HEIGHT], modulation);
        let case = Case::new(
            format!("2D: row patterns with modulation {modulation:.2}"),
            "ISO/IEC 15415 6.2.2, 24723 13.3",
            label,
        );
        cases.push(case.grade(TwoD, RowPatterns, [grade, GRADE_TOLERANCE]).overall_grade([grade, GRADE_TOLERANCE]));
    }
    for ((halved, lost), grade) in [(20, 0), (31, 0), (38, 0), (45, 0), (48, 6)].into_iter().zip(WHOLE_GRADES) {
        let label =
            (0..halved).fold(composite.clone(), |label, nth| wiped(label, nth, [f32::from(nth % 2) / 2.0, 0.5]));
        let label = (0..lost).fold(label, |label, nth| wiped(label, nth, [0.0, 1.0]));
        let share = 1.0 - f32::from(halved + lost) / 2.0 / f32::from(CODEWORDS);
        let case = Case::new(format!("2D: codeword yield {share:.2}"), "ISO/IEC 15415 6.2.3", label);
        cases.push(at_whole_grade(case, TwoD, CodewordYield, [share, COARSE_TOLERANCE], grade));
    }
    // Three of the 18 are held back against wrong corrections.
    for (erased, grade) in [3, 7, 9, 11, 13].into_iter().zip(WHOLE_GRADES) {
        let label = (0..erased).fold(composite.clone(), |label, nth| wiped(label, nth, [0.0, 1.0]));
        let case = Case::new(format!("2D: {erased} codewords erased"), "ISO/IEC 15415 6.2.4", label);
        cases.push(at_whole_grade(case, TwoD, UnusedErrorCorrection, [1.0 - f32::from(erased) / 15.0, 0.001], grade));
    }
    // Half of the codewords are more than error correction could spare.
    for (modulation, grade) in [0.75, 0.65, 0.55, 0.45, 0.35].into_iter().zip(WHOLE_GRADES) {
        let label = composite.clone().faded([COLUMNS[0], 0.0, 34.0, HEIGHT], modulation);
        let case = Case::new(format!("2D: codewords with modulation {modulation}"), "ISO/IEC 15415 6.2.5", label);
        cases.push(case.grade(TwoD, CodewordPrintQuality, [grade, 0.0]));
    }
    cases
}

fn of_matrix() -> Vec<Case> {
    const CLAUSE: &str = "ISO/IEC 15415 7.8";
    let matrix = || Label::new(Pattern::rows_of_matrix());
    let inverted = |modules: Vec<(usize, usize)>| {
        let mut label = matrix();
        modules.into_iter().for_each(|(row, column)| label.rows[row].modules[column] ^= true);
        label
    };
    let fed = |height_of: &dyn Fn(usize) -> f32| {
        let mut label = matrix();
        label.rows.iter_mut().enumerate().for_each(|(number, row)| row.height = height_of(number));
        label
    };
    let case = |parameter: Parameter, label, expected: [f32; 2], grade| {
        let name = format!("Data Matrix: {} {:.2}", parameter.to_string().to_lowercase(), expected[0]);
        at_whole_grade(Case::new(name, CLAUSE, label), Symbol2d, parameter, expected, grade)
    };
    let mut cases = Vec::new();
    for (contrast, grade) in [0.75, 0.6, 0.45, 0.25, 0.17].into_iter().zip(WHOLE_GRADES) {
        cases.push(case(SymbolContrast, with_contrast(matrix(), contrast), [contrast, VALUE_TOLERANCE], grade));
    }
    for (modulation, grade) in [0.55, 0.45, 0.35, 0.25, 0.15].into_iter().zip(WHOLE_GRADES) {
        let label = matrix().faded([4.0, 4.0, 16.0, 16.0], modulation);
        let case = Case::new(format!("Data Matrix: modules with modulation {modulation}"), CLAUSE, label);
        cases.push(case.grade(Symbol2d, Modulation, [grade, 0.0]).grade(Symbol2d, ReflectanceMargin, [grade, 0.0]));
    }
    for (stretch, grade) in [0.04, 0.073, 0.094, 0.116, 0.15].into_iter().zip(WHOLE_GRADES) {
        cases.push(case(AxialNonuniformity, fed(&|_| 1.0 + stretch), [stretch / (1.0 + stretch / 2.0), 0.005], grade));
    }
    // Four rows are too high and four further down too low, so those between them lie out of place.
    for (offset, grade) in [0.3, 0.44, 0.565, 0.69, 0.85].into_iter().zip(WHOLE_GRADES) {
        let height_of = |row| match row {
            5..9 => 1.0 + offset / 4.0,
            15..19 => 1.0 - offset / 4.0,
            _ => 1.0,
        };
        cases.push(case(GridNonuniformity, fed(&height_of), [offset, 0.05], grade));
    }
    // Modules that lie four apart are in different codewords.
    for (wrong, grade) in [4, 6, 7, 9, 11].into_iter().zip(WHOLE_GRADES) {
        let label = inverted((0..wrong).map(|nth| (4 + 4 * (nth / 5), 4 + 4 * (nth % 5))).collect());
        cases.push(case(UnusedErrorCorrection, label, [1.0 - 2.0 * wrong as f32 / 24.0, 0.001], grade));
    }
    for (wrong, grade) in [0, 1, 3, 4, 5].into_iter().zip(WHOLE_GRADES) {
        let label = inverted((0..wrong).map(|nth| (1 + 5 * nth, 0)).collect());
        let case =
            Case::new(format!("Data Matrix: {wrong} of the L's 25 left modules wrong"), "ISO/IEC 16022 Annex M", label);
        cases.push(case.grade(Symbol2d, FixedPatternDamage, [grade, 0.0]));
    }
    cases
}

fn at_whole_grade(case: Case, component: Component, parameter: Parameter, expected: [f32; 2], grade: f32) -> Case {
    case.value(component, parameter, expected).grade(component, parameter, [grade, 0.0])
}
