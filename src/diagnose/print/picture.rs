//! Faults of the picture, which lower the grade of a good label.

use crate::check::picture::{GLARE, is_too_coarse, pixels_per_module};
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::RowElements;
use crate::diagnose::picture::light::Shade;
use crate::diagnose::picture::slant;
use crate::diagnose::weights::{self, WeightedCause};
use crate::model::{CauseCode, Parameter};
use crate::units::Pixels;

/// Blur, as a standard deviation in modules: where it starts to cost modulation, and what alone explains a low grade.
const MIN_BLUR: f32 = 0.22;
const AMPLE_BLUR: f32 = 0.36;
/// The pixels in a module to aim for.
const AMPLE_PIXELS: Pixels = Pixels(8.0);
/// Edges that are spread over no more than this are as sharp as pixels can show them.
const MAX_SHARP_EDGE: Pixels = Pixels(0.8);

/// From this difference in height between the two ends, perspective costs decodability.
const MIN_PERSPECTIVE: f32 = 0.08;

pub(crate) fn causes(graded: &GradedSymbol, rows: &[RowElements]) -> Vec<WeightedCause> {
    let harm = graded.loss_by(&[Parameter::Modulation, Parameter::Defects, Parameter::Decode]).min(graded.loss());
    let shade = Shade::over(graded.surface(), graded.found.frames()).map(|shade| shade.cause(harm));
    [softness(graded, rows), glare(graded), shade, slant(graded)].into_iter().flatten().collect()
}

fn softness(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let pixels = pixels_per_module(graded.surface(), graded.found.frame());
    let blur = rows.first().and_then(|row| {
        let stripes: Vec<_> = row.elements.iter().map(|element| element.stripe).collect();
        row.section.blur(&stripes)
    });
    let share = blur.map_or(0.0, |blur| ((blur - MIN_BLUR) / (AMPLE_BLUR - MIN_BLUR)).clamp(0.0, 1.0));
    let harm = graded.loss_by(&[Parameter::Modulation, Parameter::Decodability, Parameter::Decode]);
    let weight = share * if harm > 0.0 { graded.loss() } else { 0.0 };
    let blurred = blur.filter(|&blur| !is_too_coarse(pixels) && pixels * blur > MAX_SHARP_EDGE);
    let cause = match blurred {
        Some(blur) => WeightedCause::new(
            CauseCode::BlurredPicture,
            weight,
            format!("Every edge is blurred by {}, so narrow elements lose contrast.", graded.fine_length(blur)),
            "Focus the camera, hold the label flat and still, and grade it again. If the edges are soft under a \
             magnifier too, the ink bleeds: use a coated stock.",
        ),
        None => WeightedCause::new(
            CauseCode::CoarsePicture,
            if is_too_coarse(pixels) { graded.loss() } else { weight },
            format!("A module is only {pixels} wide in the picture, so the grade reads low."),
            format!(
                "Take the picture at {:.1} times the resolution, for {AMPLE_PIXELS:.0} a module, before changing the \
                 printer.",
                AMPLE_PIXELS / pixels
            ),
        ),
    };
    (cause.weight > 0.0).then_some(cause)
}

fn glare(graded: &GradedSymbol) -> Option<WeightedCause> {
    let clipped = graded.symbol.findings.iter().find(|finding| finding.is(GLARE))?.measured.as_ref()?;
    Some(WeightedCause::new(
        CauseCode::Glare,
        weights::GLARE * graded.loss(),
        format!("The symbol is at full white in {clipped}, which thins the bars in the picture."),
        "Lower the exposure, or move the lamps to 45° at the sides so that the label does not mirror them, and grade it \
         again.",
    ))
}

/// Bars read at some slant, so it counts for little unless X changes along them as their height does.
fn slant(graded: &GradedSymbol) -> Option<WeightedCause> {
    let frame = graded.found.decoded.as_ref().map(|_| graded.found.frame())?;
    let harm = graded.loss_by(&[Parameter::Decodability, Parameter::Decode]).min(graded.loss());
    let nearness = frame.up_at(0.0).length() / frame.up_at(frame.width).length() - 1.0;
    let change_of_x = 2.0 * frame.bend[0] / frame.width;
    let is_perspective = nearness.abs() >= MIN_PERSPECTIVE && change_of_x / nearness >= 1.0;
    slant::cause(frame.corners(), weights::SLANT * harm).filter(|_| is_perspective)
}
