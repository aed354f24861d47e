//! Whether the picture is fit for grading a symbol.

pub(crate) mod notes;

use super::inspection::Inspection;
use crate::capture::{Layer, PictureView};
use crate::fit::extremes;
use crate::geometry::{Frame, Point};
use crate::model::{Check, Finding, Rule};
use crate::profile::Surface;
use crate::units::Pixels;
use crate::wording::percent;

const CLAUSE: &str = "symgrade manual, Pictures";
const RESOLUTION: Rule = Rule::new("picture-resolution", Check::Picture, CLAUSE);
const PROOF: Rule = Rule::new("proof", Check::Picture, CLAUSE);
pub(crate) const GLARE: Rule = Rule::new("glare", Check::Picture, CLAUSE);
pub(crate) const RAW_MOSAIC: Rule = Rule::new("raw-mosaic", Check::Picture, CLAUSE);
pub(crate) const LAYERED: Rule = Rule::new("layered-scan", Check::Picture, CLAUSE);
const TWO_LEVEL: Rule = Rule::new("two-level", Check::Picture, CLAUSE);
pub(super) const NO_SCALE: Rule = Rule::new("no-scale", Check::Picture, CLAUSE);

/// With fewer a grade means little.
pub(crate) const MIN_PIXELS_PER_MODULE: Pixels = Pixels(3.0);
/// With fewer, modulation and defects read low.
pub(crate) const MIN_ADVISED_PIXELS_PER_MODULE: Pixels = Pixels(5.0);
/// Unconfirmed: the reference image of a matrix symbol needs so many.
const MIN_MATRIX_PIXELS_PER_MODULE: Pixels = Pixels(5.0);
/// X is measured to about this share of itself, so a picture that is exactly at a limit may measure so far under it.
const MAX_X_ERROR: f32 = 0.01;
/// A larger share of a symbol's pixels at full scale is glare or overexposure, not noise.
const MAX_CLIPPED_SHARE: f32 = 0.02;
/// A value this near to black or to full scale is clipped.
const MAX_CLIPPING_DISTANCE: f32 = 1e-3;

/// Whether a symbol with bars can be graded from this picture.
pub(super) fn check(symbol: &Inspection) -> Vec<Finding> {
    let mut findings = of_symbol(symbol.picture, symbol.red(), symbol.found.frame());
    findings.extend(symbol.graded.linear.x_mm.is_none().then(no_scale));
    findings
}

pub(crate) fn no_scale() -> Finding {
    NO_SCALE.note("The picture has no scale, so the aperture is 0.5X; give --dpi, --x-dim or a calibration.")
}

/// The pixels in a module, along the picture's coarser axis.
pub(crate) fn pixels_per_module(surface: &Surface, frame: &Frame) -> Pixels {
    frame.module() * surface.coarsest_pixel().recip()
}

pub(crate) fn is_too_coarse(pixels_per_module: Pixels) -> bool {
    is_under(pixels_per_module, MIN_PIXELS_PER_MODULE)
}

fn is_under(measured: Pixels, limit: Pixels) -> bool {
    measured < limit * (1.0 - MAX_X_ERROR)
}

/// Places on a few lines across the symbol.
fn places_across(frame: &Frame) -> impl Iterator<Item = Point> {
    const PLACES: usize = 200;
    let line = move |depth: f32| {
        (0..PLACES).map(move |place| frame.point(frame.width * place as f32 / PLACES as f32, -depth * frame.height))
    };
    [0.1, 0.5, 0.9].into_iter().flat_map(line)
}

/// The stored values at those places.
pub(crate) fn pixels_across(surface: &Surface, frame: &Frame) -> Vec<f32> {
    places_across(frame).map(|point| surface.nearest(point)).collect()
}

/// The layer that shows at each of those places, if the page has layers.
fn layers_under<'a>(picture: PictureView<'a>, surface: &Surface, frame: &Frame) -> Vec<&'a Layer> {
    let layer_at = |point: Point| {
        let Point { x, y } = surface.in_plane(point);
        Layer::on_top(&picture.metadata.layers, (x / surface.columns as f32, y / surface.rows as f32))
    };
    if picture.metadata.layers.is_empty() { Vec::new() } else { places_across(frame).filter_map(layer_at).collect() }
}

/// Whether a finding says that the picture's greys, and so the symbol's grade, are not those of the print.
pub(crate) fn falsifies_the_grade(finding: &Finding) -> bool {
    finding.is(RAW_MOSAIC) || finding.is(LAYERED)
}

/// The shares of a symbol's pixels that are at black and at full scale, if either is more than noise explains.
pub(crate) fn clipped_shares(surface: &Surface, frame: &Frame) -> [Option<f32>; 2] {
    let values = pixels_across(surface, frame);
    [0.0, 1.0].map(|end: f32| {
        let clipped = values.iter().filter(|&&value| (value - end).abs() < MAX_CLIPPING_DISTANCE).count();
        let share = clipped as f32 / values.len() as f32;
        (share > MAX_CLIPPED_SHARE).then_some(share)
    })
}

/// Whether one symbol that is graded by scans can be graded from this picture.
pub(crate) fn of_symbol(picture: PictureView, surface: &Surface, frame: &Frame) -> Vec<Finding> {
    fitness(picture, surface, frame, MIN_PIXELS_PER_MODULE)
}

/// The same for a Data Matrix or QR Code.
pub(super) fn of_matrix_symbol(picture: PictureView, surface: &Surface, frame: &Frame) -> Vec<Finding> {
    fitness(picture, surface, frame, MIN_MATRIX_PIXELS_PER_MODULE)
}

fn fitness(picture: PictureView, surface: &Surface, frame: &Frame, min_pixels_per_module: Pixels) -> Vec<Finding> {
    let layers = layers_under(picture, surface, frame);
    let enlargement = layers.iter().map(|layer| layer.enlargement).fold(1.0, f32::max);
    let mut findings = vec![resolution(pixels_per_module(surface, frame) * enlargement.recip(), min_pixels_per_module)];
    let of_its_kind = proof(picture).or_else(|| raw_mosaic(picture)).or_else(|| layered(&layers));
    findings.extend(of_its_kind.or_else(|| two_levels(surface, frame)).or_else(|| glare(surface, frame)));
    findings
}

fn resolution(pixels_per_module: Pixels, minimum: Pixels) -> Finding {
    let finding = if is_under(pixels_per_module, minimum) {
        RESOLUTION.not_measurable("The picture is too coarse to grade; move closer or scan at a higher resolution.")
    } else if is_under(pixels_per_module, MIN_ADVISED_PIXELS_PER_MODULE) {
        RESOLUTION
            .note(format!("With under {MIN_ADVISED_PIXELS_PER_MODULE:.0} a module, modulation and defects read low."))
    } else {
        RESOLUTION.pass("The picture is fine enough to grade.")
    };
    finding.measured(format!("{pixels_per_module} a module")).limit(format!("at least {minimum:.0}"))
}

fn proof(picture: PictureView) -> Option<Finding> {
    let message = "This is vector artwork: its geometry and data are checked, but it says nothing of print quality.";
    picture.metadata.proof.then(|| PROOF.not_measurable(message))
}

fn raw_mosaic(picture: PictureView) -> Option<Finding> {
    let message = "The picture is a colour camera's raw Bayer frame, saved as grey, so its grade is not the print's; \
                   save it in colour, or use a monochrome camera.";
    picture.mosaic.map(|_| RAW_MOSAIC.not_measurable(message))
}

fn layered(layers: &[&Layer]) -> Option<Finding> {
    let message = "The PDF puts the symbol together from layers, so its grade is not the print's; turn off the \
                   scanner's compact, high-compression or MRC setting, or scan to TIFF.";
    layers.iter().any(|layer| !layer.has_true_greys).then(|| LAYERED.not_measurable(message))
}

fn two_levels(surface: &Surface, frame: &Frame) -> Option<Finding> {
    let values = pixels_across(surface, frame);
    let (darkest, lightest) = extremes(&values);
    let has_two_levels = darkest < lightest && values.iter().all(|&value| value == darkest || value == lightest);
    let message =
        "The symbol has only two grey levels, so its contrast and modulation may be the file's and not the print's.";
    has_two_levels.then(|| TWO_LEVEL.note(message))
}

fn glare(surface: &Surface, frame: &Frame) -> Option<Finding> {
    let [_, at_white] = clipped_shares(surface, frame);
    let measured = format!("{} of its pixels", percent(at_white?));
    let message =
        "Glare or overexposure clips the symbol, which hides defects and falsifies contrast; lower the exposure.";
    Some(GLARE.note(message).measured(measured).limit(format!("at most {}", percent(MAX_CLIPPED_SHARE))))
}
