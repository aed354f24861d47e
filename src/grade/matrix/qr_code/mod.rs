//! What ISO/IEC 18004 adds to the grading of a matrix symbol: its reference decode algorithm (clause 12), and fixed
//! pattern damage, format information and version information (Annex G).

mod fixed_pattern;
mod grid;
mod information;

use super::{Assessment, Grid, ReferenceImage, SampledModules};
use crate::locate::FoundMatrix;
use crate::model::{Measure, Parameter, Parameters};
use crate::symbology::matrix::BitMatrix;
use crate::symbology::qr_code::{self, FINDER_CORNER, Format, TIMING_LINE, Version, word_at};
use crate::units::Grade;
use grid::MeasuredGrid;

pub(super) fn assess(image: &ReferenceImage, found: &FoundMatrix) -> Assessment {
    let side = found.columns;
    let version = Version::nearest(side as f32);
    let measured = MeasuredGrid::measure(image, found, version);
    let grid = Grid::from_fn(side, side, found.quiet_zone(), |row, column| measured.module_centre(row, column));
    let modules = SampledModules::take(image, grid);

    let bits = modules.bits();
    let (format, reading) = qr_code::read(&bits, version);
    let has_right_version =
        measured.provisional_version.is_some_and(|provisional| leads_to(provisional, version, &bits));

    // Clause 12, C.3: the second copy is tried only if the first corrects to no format at all.
    let has_right_format =
        Format::read(&bits, &version.format_places()[0]).is_none_or(|(first, _)| Some(first) == format);

    let mut segments = fixed_pattern::segments(&modules, version);
    let fixed_pattern_damage = segments.iter().map(|segment| segment.summary.grade).min().unwrap_or(Grade::WORST);
    let mut own_parameters = Parameters::new();
    let format_copies = Some(information::format_copies(&modules, version, format));
    let version_copies = information::version_copies(&modules, version);
    for (parameter, copies) in
        [(Parameter::FormatInformation, format_copies), (Parameter::VersionInformation, version_copies)]
    {
        let Some(copies) = copies else { continue };
        let grade = information::grade_of_both(&copies);
        own_parameters.insert(parameter, Measure::graded(grade.value(), grade));
        segments.extend(copies);
    }

    let (line, first, last) = (TIMING_LINE as i32, FINDER_CORNER as i32, (side - 1 - FINDER_CORNER) as i32);
    let timing_across = (modules.grid.point(line, first), modules.grid.point(line, last));
    let timing_down = (modules.grid.point(first, line), modules.grid.point(last, line));
    Assessment {
        is_decoded: has_right_version && has_right_format && reading.message.is_some(),
        error_correction_level: format.map(|format| format.level().letter()),
        modules,
        reading,
        segments,
        fixed_pattern_damage,
        own_parameters,
        grid_deviations: measured.deviations,
        clock_tracks: [vec![timing_across], vec![timing_down]],
    }
}

/// Whether the reference algorithm arrives at the symbol's version: a small one from the finders alone, and a large
/// one from either copy of the version information.
fn leads_to(provisional: Version, version: Version, bits: &BitMatrix) -> bool {
    if !provisional.has_version_information() {
        return provisional == version;
    }
    let mut copies = version.version_places().into_iter().flatten();
    copies.any(|copy| Version::from_word(word_at(bits, &copy)).is_some_and(|(stated, _)| stated == version))
}
