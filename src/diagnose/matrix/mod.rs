//! The likely causes of a low grade or a failed check of a Data Matrix or QR Code.
//!
//! The detectors read the map of modules. Rows and columns are named from 1, as the symbol reads.

mod artwork;
mod cluster;
mod contrast;
mod geometry;
mod lines;
mod marks;

use super::graded_symbol::{GOOD, loss};
use super::picture::light::Shade;
use super::picture::slant;
use super::rules;
use super::weights::{self, WeightedCause};
use crate::check::symbol_2d::NO_MESSAGE;
use crate::geometry::Frame;
use crate::model::{Cause, CauseCode, MatrixModule, ModuleMap, Parameter, Symbol2d};
use crate::profile::Surface;

/// The parameters that weak and wrong modules lower.
const MODULE_PARAMETERS: [Parameter; 7] = [
    Parameter::Decode,
    Parameter::Modulation,
    Parameter::ReflectanceMargin,
    Parameter::FixedPatternDamage,
    Parameter::UnusedErrorCorrection,
    Parameter::FormatInformation,
    Parameter::VersionInformation,
];

/// A symbol with its modules, and the picture's surfaces, red first.
struct GradedMatrix<'a> {
    symbol: &'a Symbol2d,
    map: &'a ModuleMap,
    frame: &'a Frame,
    channels: &'a [Surface<'a>],
}

/// Most likely first.
pub(crate) fn causes(symbol: &Symbol2d, frame: &Frame, channels: &[Surface]) -> Vec<Cause> {
    let mut causes = rules::of_2d_symbol(symbol);
    if let Some(map) = symbol.module_map.as_ref().filter(|_| symbol.grade < GOOD) {
        causes.extend(print_faults(&GradedMatrix { symbol, map, frame, channels }));
    }
    causes.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    causes.into_iter().map(|weighted| weighted.cause).collect()
}

fn print_faults(graded: &GradedMatrix) -> Vec<WeightedCause> {
    let shade = Shade::over(&graded.channels[0], [graded.frame]);
    let mut faults: Vec<WeightedCause> =
        shade.iter().map(|shade| shade.cause(graded.loss_by(&MODULE_PARAMETERS))).collect();
    if shade.is_some_and(|shade| shade.explains_all()) {
        return faults;
    }
    faults.extend(contrast::cause(graded));
    if contrast::is_invisible(graded) {
        return faults;
    }
    faults.extend(geometry::coarse_picture(graded));
    // A QR Code without alignment patterns is sampled on an even grid, so a slant spoils its modules instead.
    let harm = loss(graded.symbol.grade);
    match slant::cause(graded.frame.corners(), weights::SLANT * harm).filter(|_| harm > 0.0) {
        Some(slant) => faults.push(slant),
        None => faults.extend(geometry::line_speed(graded).into_iter().chain(geometry::uneven_feed(graded))),
    }
    if graded.loss_by(&MODULE_PARAMETERS) > 0.0 {
        faults.extend(marks::blocked_quiet_zone(graded));
        faults.extend(of_weak_modules(graded));
    }
    faults.retain(|fault| fault.weight > 0.0);
    // An encoder's fault has its cause already.
    if faults.is_empty() && !graded.has_no_message() {
        faults.push(WeightedCause::new(
            CauseCode::Unexplained,
            loss(graded.symbol.grade),
            format!("The symbol grades {}. The picture shows no one fault, so the cause is unknown.", graded.symbol.grade),
            "Look at the map of its modules (--plots), and check that the aperture suits X. Lay the label flat and take \
             the picture again.",
        ));
    }
    faults
}

/// The first that fits explains the weak modules: the artwork, and then the printer.
fn of_weak_modules(graded: &GradedMatrix) -> Vec<WeightedCause> {
    if let Some(of_artwork) = artwork::cause(graded) {
        return vec![of_artwork];
    }
    let lines = if marks::has_grown_both_ways(graded) { Vec::new() } else { lines::causes(graded) };
    if !lines.is_empty() {
        return lines;
    }
    let of_marks = marks::growth(graded).or_else(|| marks::patch(graded)).or_else(|| marks::spots(graded));
    of_marks.or_else(|| marks::unreadable(graded)).into_iter().collect()
}

impl GradedMatrix<'_> {
    fn has_no_message(&self) -> bool {
        self.symbol.findings.iter().any(|finding| finding.is(NO_MESSAGE))
    }

    /// The weak modules within the symbol.
    fn weak(&self) -> impl Iterator<Item = &MatrixModule> + Clone {
        self.modules().filter(|module| is_weak(module))
    }

    fn value(&self, parameter: Parameter) -> Option<f32> {
        self.symbol.parameters.get(&parameter)?.value
    }

    /// The grade points that the lowest of these parameters costs.
    fn loss_by(&self, parameters: &[Parameter]) -> f32 {
        let grades = parameters.iter().filter_map(|parameter| self.symbol.parameters.get(parameter)?.grade);
        grades.min().map_or(0.0, loss)
    }

    /// Without those of the quiet zone.
    fn modules(&self) -> impl Iterator<Item = &MatrixModule> + Clone {
        let (rows, columns) = (0..self.symbol.rows as i16, 0..self.symbol.columns as i16);
        self.map.modules.iter().filter(move |module| rows.contains(&module.row) && columns.contains(&module.column))
    }

    fn is_dark(&self, module: &MatrixModule) -> bool {
        module.reflectance < self.map.global_threshold
    }

    /// The colour that it should have, or else the one that it has.
    fn is_meant_dark(&self, module: &MatrixModule) -> bool {
        module.should_be_dark.unwrap_or_else(|| self.is_dark(module))
    }

    /// A length in X, and on the label too where the scale is known.
    fn length(&self, modules: f32) -> String {
        match self.symbol.x_mm {
            Some(x) => format!("{:.2} ({modules:.2}X)", x * modules),
            None => format!("{modules:.2}X"),
        }
    }
}

/// Whether it is too near the threshold, or on the wrong side of it.
fn is_weak(module: &MatrixModule) -> bool {
    module.level < 4
}
