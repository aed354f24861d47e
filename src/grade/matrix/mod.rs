//! The print quality of a matrix symbol (ISO/IEC 15415:2011 clause 7).
//!
//! Each symbology's folder measures the grid, decodes, and grades the fixed patterns. All the rest is common.

mod assessment;
mod codewords;
mod data_matrix;
mod module_map;
mod modules;
mod overlay;
mod qr_code;
mod raster;
mod reference_image;
mod uniformity;

use assessment::{Assessment, FixedModule, Segment};
use codewords::Codewords;
use modules::{Grid, SampledModules};
use overlay::{overlay, whole_grade};
use reference_image::ReferenceImage;
use uniformity::Pitches;

use super::View;
use super::scales::{AXIAL_NONUNIFORMITY, GRID_NONUNIFORMITY, SYMBOL_CONTRAST, Scale, UNUSED_ERROR_CORRECTION};
use crate::capture::Calibration;
use crate::geometry::Frame;
use crate::locate::FoundMatrix;
use crate::model::{self, Measure, ModuleMap, Parameter, Parameters, Placement, Position, Symbology2d};
use crate::profile::Surface;
use crate::symbology::message::Message;
use crate::units::{Grade, Pixels};

pub(crate) struct GradedMatrix {
    pub parameters: Parameters,
    /// What the modules of the reference image say. It may be there although the decode grade is 0.
    pub message: Option<Message>,
    /// Error correction vouches for every codeword.
    pub is_corrected: bool,
    pub segments: Vec<model::Segment>,
    pub module_map: ModuleMap,
    pub error_correction_level: Option<char>,
    pub error_correction_codewords: usize,
    /// Its outline, in modules of the measured X.
    pub frame: Frame,
    /// Lower left, lower right, upper right and upper left.
    pub corners: [Position; 4],
    pub placement: Placement,
}

/// Grades a symbol on the red surface, through an aperture of this diameter.
pub(crate) fn grade(
    surface: Surface,
    aperture: Pixels,
    calibration: Option<&Calibration>,
    found: &FoundMatrix,
) -> GradedMatrix {
    let image = ReferenceImage::new(surface, aperture, calibration, found);
    let assess = if found.symbology == Symbology2d::QrCode { qr_code::assess } else { data_matrix::assess };
    let assessment = assess(&image, found);
    let pitches = Pitches::of(&assessment.modules.grid);
    let view = view_of(found);
    let blocks = &assessment.reading.blocks;
    GradedMatrix {
        parameters: parameters(&image, &assessment, pitches),
        module_map: module_map::module_map(&image, &assessment, &view),
        error_correction_level: assessment.error_correction_level,
        error_correction_codewords: blocks.iter().map(|block| block.check_codewords).sum(),
        is_corrected: !blocks.is_empty() && blocks.iter().all(|block| block.is_corrected),
        message: assessment.reading.message,
        segments: assessment.segments.into_iter().map(|segment| segment.summary).collect(),
        frame: frame_of(found, pitches.mean()),
        corners: found.corners_beyond(0.0).map(|corner| view.position(corner)),
        placement: view.placement(&surface),
    }
}

fn parameters(image: &ReferenceImage, assessment: &Assessment, pitches: Pitches) -> Parameters {
    let on_scale = |scale: Scale, value: f32| Measure::graded(value, scale.whole_grade(value));
    let by_grade = |grade: Grade| Measure::graded(grade.value(), grade);
    let by_level = |level: Option<u8>| level.map(whole_grade).map(by_grade).unwrap_or_default();

    let decode = Measure::graded(assessment.is_decoded.into(), Grade::pass_or_fail(assessment.is_decoded));
    let codewords = Codewords::measure(&assessment.reading.blocks, &assessment.modules);
    let grid_nonuniformity = uniformity::grid_nonuniformity(&assessment.grid_deviations, pitches.mean());
    let [growth_x, growth_y] = assessment.clock_tracks.each_ref().map(|tracks| uniformity::print_growth(image, tracks));

    let mut parameters = assessment.own_parameters.clone();
    parameters.extend([
        (Parameter::Decode, decode),
        (Parameter::RMax, Measure::ungraded(Some(image.r_max))),
        (Parameter::RMin, Measure::ungraded(Some(image.r_min))),
        (Parameter::SymbolContrast, on_scale(SYMBOL_CONTRAST, image.contrast())),
        (Parameter::Modulation, by_level(codewords.modulation())),
        (Parameter::ReflectanceMargin, by_level(codewords.reflectance_margin())),
        (Parameter::FixedPatternDamage, by_grade(assessment.fixed_pattern_damage)),
        (Parameter::AxialNonuniformity, on_scale(AXIAL_NONUNIFORMITY, pitches.axial_nonuniformity())),
        (Parameter::GridNonuniformity, on_scale(GRID_NONUNIFORMITY, grid_nonuniformity)),
        (Parameter::UnusedErrorCorrection, on_scale(UNUSED_ERROR_CORRECTION, codewords.unused_error_correction())),
        (Parameter::ContrastUniformity, Measure::ungraded(codewords.contrast_uniformity())),
        (Parameter::PrintGrowthX, Measure::ungraded(growth_x)),
        (Parameter::PrintGrowthY, Measure::ungraded(growth_y)),
    ]);
    parameters
}

fn frame_of(found: &FoundMatrix, module: Pixels) -> Frame {
    let as_found = found.frame();
    Frame::new(found.corners_beyond(0.0), as_found.width * (as_found.module() / module))
}

/// The report's coordinates start at the top left corner, with the symbol's mean steps.
fn view_of(found: &FoundMatrix) -> View {
    let [right, down] = found.perspective.steps_at(found.columns as f32 / 2.0, found.rows as f32 / 2.0);
    View::new(found.perspective.point(0.0, 0.0), right, -down)
}
