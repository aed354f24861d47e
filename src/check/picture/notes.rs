//! What the reader of a report should know about the picture as a whole. None of it changes a verdict.

use super::CLAUSE;
use crate::capture::{Calibration, Curve, Exposure, PictureView, StatedTone};
use crate::model::{Check, Finding, Report, Rule};

const COMPRESSED: Rule = Rule::new("compressed", Check::Picture, CLAUSE);
const GAMMA: Rule = Rule::new("gamma", Check::Picture, CLAUSE);
/// Outputs show these two beside the verdict.
pub(crate) const EXPOSURE: Rule = Rule::new("untrusted-exposure", Check::Picture, CLAUSE);
pub(crate) const OTHER_TONE: Rule = Rule::new("other-tone", Check::Picture, CLAUSE);
const BIT_DEPTH: Rule = Rule::new("bit-depth", Check::Picture, CLAUSE);
const OLD_CALIBRATION: Rule = Rule::new("old-calibration", Check::Picture, "symgrade manual, Calibration");

/// Under this JPEG quality the ringing at edges is large enough to grade as defects.
const MIN_QUALITY: u8 = 80;
/// What sensors give that are stored in 16 bits.
const MIN_SENSOR_BITS: u8 = 10;
const MAX_SENSOR_BITS: u8 = 14;

/// Remarks on a page that was graded with this curve, bit depth and calibration.
pub(crate) fn of_page(
    picture: PictureView,
    curve: &Curve,
    bit_depth: Option<u8>,
    calibration: Option<&Calibration>,
) -> Vec<Finding> {
    let notes = [
        overruled_gamma(picture, curve, calibration.is_some()),
        heavy_compression(picture),
        wrong_bit_depth(picture, bit_depth),
        calibration.and_then(old_calibration),
    ];
    notes.into_iter().flatten().collect()
}

fn overruled_gamma(picture: PictureView, curve: &Curve, is_calibrated: bool) -> Option<Finding> {
    let StatedTone::Curve(stated) = &picture.metadata.tone else { return None };
    if *stated == Curve::Linear || *curve != Curve::Linear {
        return None;
    }
    let remedy = if is_calibrated { "calibrate again with --tone srgb" } else { "grade without --tone linear" };
    Some(
        GAMMA
            .note(format!("The file declares a gamma, but its values were taken as linear; if it is right, {remedy}.")),
    )
}

fn heavy_compression(picture: PictureView) -> Option<Finding> {
    let quality = picture.metadata.lossy_quality.filter(|&quality| quality < MIN_QUALITY)?;
    let note = COMPRESSED.note("The picture is heavily compressed, which adds false defects; save it as PNG or TIFF.");
    Some(note.measured(format!("quality {quality}")).limit(format!("at least {MIN_QUALITY}")))
}

fn wrong_bit_depth(picture: PictureView, given: Option<u8>) -> Option<Finding> {
    let in_use = picture.red.bits_in_use()?;
    let likely = in_use.next_multiple_of(2).max(MIN_SENSOR_BITS);
    let message = match given {
        None if likely <= MAX_SENSOR_BITS => format!(
            "This 16-bit file seems to hold {likely}-bit data, which reads as almost black; \
             grade with --bit-depth {likely}."
        ),
        Some(given) if in_use > given => {
            format!("The file holds values beyond --bit-depth {given}, which were taken as white.")
        }
        _ => return None,
    };
    Some(BIT_DEPTH.note(message))
}

fn old_calibration(calibration: &Calibration) -> Option<Finding> {
    calibration.is_old().then(|| {
        OLD_CALIBRATION
            .note("The calibration is old; check the station against its card.")
            .measured(format!("{} days", calibration.age_in_days()))
            .limit(format!("at most {} days", Calibration::MAX_AGE_DAYS))
    })
}

pub(crate) fn untrusted_exposure(picture: PictureView, calibration: Option<&Calibration>) -> Option<Finding> {
    let cause = match picture.metadata.exposure? {
        Exposure::Automatic => "The camera set its own exposure",
        locked if locked.is_locked_at(calibration?.camera.exposure) => return None,
        Exposure::Locked(_) => "The exposure is not the one that was calibrated",
    };
    Some(EXPOSURE.note(format!("{cause}, so contrast cannot be trusted, and no calibration was applied.")))
}

/// Whether a file leaves its tone unsaid, and is of a kind that phones and flatbeds write, which encode with a gamma.
pub(crate) fn may_be_srgb(picture: PictureView) -> bool {
    let metadata = picture.metadata;
    match metadata.tone {
        StatedTone::Curve(_) => false,
        StatedTone::Unusable => true,
        StatedTone::Nothing => !metadata.proof && (metadata.lossy_quality.is_some() || picture.has_colour()),
    }
}

/// Warns if a page that was taken as linear would be judged otherwise as sRGB.
pub(crate) fn other_tone(as_linear: &Report, as_srgb: &Report) -> Option<Finding> {
    // The two tones may not find the same symbols, and then only the pages can be compared.
    let same_symbols = as_linear.symbol_count() == as_srgb.symbol_count();
    let mut pairs = as_linear.all_symbols().zip(as_srgb.all_symbols());
    let changed = pairs.find(|(linear, srgb)| same_symbols && linear.verdict != srgb.verdict);
    let difference = match changed {
        Some((_, srgb)) if as_srgb.symbol_count() == 1 => format!("would be {} at {}", srgb.verdict.code(), srgb.grade),
        Some((_, srgb)) => format!("of symbol {} would be {} at {}", srgb.number, srgb.verdict.code(), srgb.grade),
        None if as_linear.verdict() != as_srgb.verdict() => format!("would be {}", as_srgb.verdict().code()),
        None => return None,
    };
    Some(OTHER_TONE.note(format!(
        "The file does not state its tone, and was graded as linear. As sRGB, which phones and flatbeds write, the \
         verdict {difference}; give --tone srgb or --tone linear."
    )))
}
