//! A camera that looks at the label from one side, and so sees no rectangle.

use crate::diagnose::weights::WeightedCause;
use crate::geometry::Point;
use crate::model::CauseCode;
use crate::units::Degrees;
use crate::wording::percent;

/// No printer makes one side this much longer than the opposite one, or the corners this far from square.
const MIN_TAPER: f32 = 0.04;
const MIN_SKEW: Degrees = Degrees(4.0);

/// `corners` run round the symbol.
pub(in crate::diagnose) fn cause(corners: [Point; 4], weight: f32) -> Option<WeightedCause> {
    let [bottom, right, top, left] = [0, 1, 2, 3].map(|side| corners[(side + 1) % 4] - corners[side]);
    let excess = |a: Point, b: Point| (a.length() / b.length()).max(b.length() / a.length()) - 1.0;
    let taper = excess(top, bottom).max(excess(left, right));
    let skew = Degrees((bottom - top).unit().dot((right - left).unit()).abs().asin().to_degrees());
    let evidence = if skew >= MIN_SKEW {
        format!("In the picture, the symbol's corners are {skew:.0} from square.")
    } else if taper >= MIN_TAPER {
        format!("One side of the symbol is {} longer in the picture than the opposite side.", percent(taper))
    } else {
        return None;
    };
    let remedy = "Lay the label flat and square to the camera, and take the picture again. If the symbol is out of \
                  square on the label too, set the print head square to the line.";
    Some(WeightedCause::new(CauseCode::SlantedCamera, weight, evidence, remedy))
}
