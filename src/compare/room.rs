//! The room that a label has left: 1 for a flawless print, 0 at a limit, and less beyond it.

use crate::grade::scales::{
    AXIAL_NONUNIFORMITY, DECODABILITY, DEFECTS, GRID_NONUNIFORMITY, MODULATION, SYMBOL_CONTRAST, Scale,
    UNUSED_ERROR_CORRECTION,
};
use crate::model::{Measure, Parameter, Report, SymbolView};
use crate::units::Grade;

/// Good ink on good paper.
const FLAWLESS_CONTRAST: f32 = 0.8;
/// Our own limit, in X, since no standard grades it: half of a narrow bar or space is then gone.
const MAX_GAIN: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub share: f32,
    /// What comes nearest to its limit.
    pub parameter: Parameter,
}

/// The least over the page's symbols.
pub(super) fn of_page(report: &Report) -> Option<Room> {
    least(report.all_symbols().flat_map(|symbol| of_symbol(&symbol)))
}

pub(super) fn least(rooms: impl Iterator<Item = Room>) -> Option<Room> {
    rooms.min_by(|a, b| a.share.total_cmp(&b.share))
}

pub(super) fn is_gain(parameter: Parameter) -> bool {
    matches!(parameter, Parameter::BarGain | Parameter::PrintGrowthX | Parameter::PrintGrowthY)
}

fn of_symbol(symbol: &SymbolView) -> Vec<Room> {
    let mut rooms = Vec::new();
    for component in symbol.components() {
        let is_matrix = component.module_map.is_some();
        // A matrix symbol has whole grades only, so it must reach the next one up.
        let minimum = if is_matrix { Grade::nearest(symbol.min_grade.value().ceil()) } else { symbol.min_grade };
        // The row patterns' values stand in their scans alone.
        let of_scans =
            component.scans.iter().filter(|_| component.codewords.is_some()).flat_map(|scan| &scan.parameters);
        for (&parameter, measure) in component.parameters.iter().chain(of_scans) {
            rooms.extend(
                share(parameter, measure, minimum, is_matrix).map(|share| Room { share: share.min(1.0), parameter }),
            );
        }
    }
    rooms
}

fn share(parameter: Parameter, measure: &Measure, minimum: Grade, is_matrix: bool) -> Option<f32> {
    let value = measure.value?;
    let between = |limit: f32, flawless: f32, value: f32| (value - limit) / (flawless - limit);
    let on = |scale: Scale, flawless: f32| Some(between(scale.value(minimum), flawless, value));
    match parameter {
        _ if is_gain(parameter) => Some(between(MAX_GAIN, 0.0, value.abs())),
        Parameter::SymbolContrast => on(SYMBOL_CONTRAST, FLAWLESS_CONTRAST),
        Parameter::Modulation if !is_matrix => on(MODULATION, 1.0),
        Parameter::Defects => on(DEFECTS, 0.0),
        Parameter::Decodability => on(DECODABILITY, 1.0),
        Parameter::UnusedErrorCorrection => on(UNUSED_ERROR_CORRECTION, 1.0),
        Parameter::AxialNonuniformity => on(AXIAL_NONUNIFORMITY, 0.0),
        Parameter::GridNonuniformity => on(GRID_NONUNIFORMITY, 0.0),
        // The others have only a grade, and say nothing until that falls.
        _ => {
            let grade = measure.grade.filter(|&grade| grade < Grade::BEST)?;
            Some(between(minimum.value(), Grade::BEST.value(), grade.value()).max(-1.0))
        }
    }
}
