//! A whole composite in mirror image. Its bars read as if they were upside down, so the two components are found apart.

use crate::geometry::Frame;
use crate::locate::{FoundTwoD, Located};
use crate::model::{Cause, CauseCode, Symbol, Symbol2d};

/// In modules. The 2D component stands at most 9X from its bars, and their frame may be short of their ends.
const MAX_GAP: f32 = 12.0;

/// Gives both components the one cause. `bars` and `multirow` are the results for those of `located`, in their order.
pub(crate) fn name_mirrored_composites(located: &Located, bars: &mut [Symbol], multirow: &mut [Symbol2d]) {
    let is_mirrored_component = |found: &FoundTwoD| found.is_mirrored() && found.claims_a_link() == Some(true);
    for (component, result) in located.multirow.iter().zip(multirow).filter(|(found, _)| is_mirrored_component(found)) {
        let stands_on = |row: &Frame| {
            let below = component.frame.point(component.frame.width / 2.0, -component.frame.height);
            row.contains(below, MAX_GAP)
        };
        let own_bars = located.bars.iter().position(|found| found.two_d.is_none() && found.frames().any(stands_on));
        if let Some(index) = own_bars {
            bars[index].causes = vec![cause()];
            result.causes = vec![cause()];
        }
    }
}

fn cause() -> Cause {
    Cause::new(
        CauseCode::Mirrored,
        "The whole composite is a mirror image, so a reader does not join its two components.",
        "Look at the label itself. If its text reads rightly, turn off mirroring in the camera, or take the picture \
         from the label's front. If not, turn it off in the printer's driver.",
    )
}
