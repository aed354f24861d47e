//! What the report says of a range.

use super::errors::Flaws;
use super::{Range, Spread};
use crate::check::range::{FAILS_AT_OTHER_APERTURE, GUARD_BAND, OTHER_APERTURES, RANGE};
use crate::model::{Finding, SymbolView};
use crate::units::{Grade, Millimetres};

const MIL: Millimetres = Millimetres(0.0254);

pub(super) fn range(spread: &Spread, flaws: &Flaws) -> Finding {
    let [least, greatest] = spread.in_all;
    if least == greatest {
        return RANGE.note(format!("Another calibrated verifier should give {least} too."));
    }
    let picture = format!(
        "this picture, with {} a module, a blur of {} and {:.1} % of noise",
        flaws.pixels_per_module,
        flaws.blur,
        100.0 * flaws.noise
    );
    let calibration = if flaws.is_calibrated { "the calibration's error" } else { "the lack of a calibration" };
    let mut sources = vec![
        ("where the scans fall", spread.by_scans),
        ("the aperture's tolerance", spread.by_aperture),
        (calibration, spread.by_calibration),
        (picture.as_str(), spread.by_picture),
    ];
    sources.retain(|(_, [least, greatest])| least < greatest);
    sources.sort_by(|(_, a), (_, b)| width(*b).total_cmp(&width(*a)));
    let sources: Vec<String> = sources.iter().map(|(what, [from, to])| format!("{what} ({from} to {to})")).collect();
    let why = if sources.is_empty() { "several small differences together".to_owned() } else { sources.join("; ") };
    RANGE.note(format!("Another calibrated verifier may give {least} to {greatest}. That comes from {why}."))
}

fn width([least, greatest]: Range) -> f32 {
    greatest.value() - least.value()
}

pub(super) fn other_apertures(symbol: &SymbolView, neighbours: &[(Millimetres, Grade)]) -> Option<Finding> {
    let in_words = |&(aperture, grade): &(Millimetres, Grade)| format!("{grade} at {:.0} mil", aperture / MIL);
    let grades = neighbours.iter().map(in_words).reduce(|one, other| format!("{one} and {other}"))?;
    let would_fail = symbol.grade >= symbol.min_grade && neighbours.iter().any(|&(_, grade)| grade < symbol.min_grade);
    Some(match would_fail {
        true => FAILS_AT_OTHER_APERTURE
            .note(format!("A verifier with another aperture would fail this symbol: it grades {grades}.")),
        false => OTHER_APERTURES.note(format!("At the neighbouring standard apertures it grades {grades}.")),
    })
}

pub(super) fn guard_band([least, greatest]: Range, minimum: Grade) -> Option<Finding> {
    (least < minimum && minimum <= greatest).then(|| {
        GUARD_BAND
            .not_measurable("The guard band holds it back: one verifier would pass this grade, and another fail it.")
            .measured(format!("{least} to {greatest}"))
            .limit(format!("at least {minimum}"))
    })
}
