//! Which row of a stacked symbol gives it its grade and its reported values.

use crate::grade::scales::{DECODABILITY, DEFECTS, MODULATION, SYMBOL_CONTRAST};
use crate::grade::scan::{mean_grade, mean_parameters};
use crate::model::{Parameter, Parameters, Scan};
use crate::units::Grade;

/// Rows compare by these fields in turn; the lowest is the worst.
#[derive(PartialEq, PartialOrd)]
struct Rank {
    grade: Grade,
    /// Lowest first.
    parameter_grades: Vec<Grade>,
    /// It parts rows whose grades are all equal, such as two that grade 4.0 throughout.
    headroom: f32,
}

/// The scans of the worst row.
pub(super) fn among(rows: &[Vec<Scan>]) -> &[Scan] {
    let mut worst = &rows[0];
    for row in &rows[1..] {
        if rank(row) < rank(worst) {
            worst = row;
        }
    }
    worst
}

fn rank(scans: &[Scan]) -> Rank {
    let parameters = mean_parameters(scans);
    let mut parameter_grades: Vec<Grade> = parameters.values().filter_map(|measure| measure.grade).collect();
    parameter_grades.sort_unstable();
    Rank { grade: mean_grade(scans), parameter_grades, headroom: headroom(&parameters) }
}

/// How far the values lie above the thresholds of grade 4 in all, each in steps as large as that from grade 3 to 4.
fn headroom(parameters: &Parameters) -> f32 {
    let scales = [
        (Parameter::SymbolContrast, SYMBOL_CONTRAST),
        (Parameter::Modulation, MODULATION),
        (Parameter::Defects, DEFECTS),
        (Parameter::Decodability, DECODABILITY),
    ];
    let mut sum = 0.0;
    for (name, scale) in scales {
        let Some(value) = parameters.get(&name).and_then(|measure| measure.value) else { continue };
        let (three, four) = (scale.value(Grade::from_tenths(30)), scale.value(Grade::BEST));
        sum += (value - four) / (four - three);
    }
    sum
}
