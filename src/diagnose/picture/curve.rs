//! A label on a round pack, on which X shrinks towards both ends as a cosine does.

use crate::diagnose::weights::WeightedCause;
use crate::geometry::Frame;
use crate::model::CauseCode;
use crate::wording::percent;

/// X shrinks by this share where the bars cover 55° of the pack. From there on the curve explains a low grade.
const MIN_SHRINKAGE: f32 = 0.11;
/// The widest X lies at most this share of the width from the middle.
const MAX_OFF_CENTRE: f32 = 0.3;

/// The share by which X at the ends of a row that was read is less than at its widest, if the row is curved.
pub(in crate::diagnose) fn shrinkage(frame: &Frame) -> Option<f32> {
    let [arch, wave] = frame.bend.map(|bend| bend / frame.width);
    // These are the slopes of the two shapes of `Frame::bends`.
    let x_at = |share: f32| 1.0 + arch * (1.0 - 2.0 * share) + wave * (1.0 - 6.0 * share * (1.0 - share));
    let off_centre = arch / (6.0 * wave);
    let shrinkage = 1.0 - x_at(0.0).midpoint(x_at(1.0)) / x_at(0.5 + off_centre);
    (wave < 0.0 && off_centre.abs() <= MAX_OFF_CENTRE && shrinkage >= MIN_SHRINKAGE).then_some(shrinkage)
}

pub(in crate::diagnose) fn cause(shrinkage: f32, weight: f32) -> WeightedCause {
    let arc = 2.0 * (1.0 - shrinkage).acos().to_degrees();
    WeightedCause::new(
        CauseCode::CurvedLabel,
        weight,
        format!(
            "X shrinks by {} from the middle towards both ends, as when the bars cover about {:.0}° of a round pack.",
            percent(shrinkage),
            (arc / 5.0).round() * 5.0
        ),
        "To judge the print, lay a label flat and grade it again. On a narrow round pack, turn the symbol so that its \
         bars run round it.",
    )
}
