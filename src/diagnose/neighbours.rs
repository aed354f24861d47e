//! Faults that make two symbols of one, and so give both the same cause.

use crate::geometry::Frame;
use crate::locate::{Found, FoundTwoD, Located};
use crate::model::{Cause, CauseCode, Symbol, Symbol2d};

/// In modules. The 2D component stands at most 9X from its bars, and their frame may be short of their ends.
const MAX_GAP: f32 = 12.0;

/// `bars` and `multirow` are the results for those of `located`, in their order.
pub(crate) fn share_causes(located: &Located, bars: &mut [Symbol], multirow: &mut [Symbol2d]) {
    name_mirrored_composites(located, bars, multirow);
    name_bars_that_show_through(located, bars);
}

/// Where the pack's own bars reach out beside the symbol, they are found as a pale one.
fn name_bars_that_show_through(located: &Located, bars: &mut [Symbol]) {
    for (index, found) in located.bars.iter().enumerate() {
        let Some(cause) = bars[index].causes.iter().find(|cause| cause.is(CauseCode::ShowThrough)).cloned() else {
            continue;
        };
        let reaches = |one: &Frame, other: &Frame| {
            one.corners().into_iter().chain([one.centre()]).any(|point| other.contains(point, MAX_GAP))
        };
        let is_beside = |other: &Found| reaches(found.frame(), other.frame()) || reaches(other.frame(), found.frame());
        for (other, result) in located.bars.iter().zip(bars.iter_mut()) {
            if is_beside(other) && result.causes.first().is_some_and(|first| !first.is(CauseCode::ShowThrough)) {
                result.causes.insert(0, cause.clone());
            }
        }
    }
}

/// The bars of a whole composite in mirror image read as if they were upside down, away from their 2D component.
fn name_mirrored_composites(located: &Located, bars: &mut [Symbol], multirow: &mut [Symbol2d]) {
    let is_mirrored_component = |found: &FoundTwoD| found.is_mirrored() && found.claims_a_link() == Some(true);
    for (component, result) in located.multirow.iter().zip(multirow).filter(|(found, _)| is_mirrored_component(found)) {
        let stands_on = |row: &Frame| {
            let below = component.frame.point(component.frame.width / 2.0, -component.frame.height);
            row.contains(below, MAX_GAP)
        };
        let own_bars = located.bars.iter().position(|found| found.two_d.is_none() && found.frames().any(stands_on));
        if let Some(index) = own_bars {
            bars[index].causes = vec![mirror_image()];
            result.causes = vec![mirror_image()];
        }
    }
}

fn mirror_image() -> Cause {
    Cause::new(
        CauseCode::Mirrored,
        "The whole composite is a mirror image, so a reader does not join its two components.",
        "Look at the label itself. If its text reads rightly, turn off mirroring in the camera, or take the picture \
         from the label's front. If not, turn it off in the printer's driver.",
    )
}
