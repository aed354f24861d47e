//! The square finder patterns of other matrix symbologies, so that none of those is taken for a ruined Data Matrix.

use super::patch::{DARK, LIGHT, Patch, Shade};

/// A pattern is there if no more than so many of its modules are wrong.
const MAX_WRONG: usize = 2;
/// A finder's broad rings may stop the lattice, so its centre may lie so many lines beyond.
const MAX_BEYOND: i32 = 3;
/// The smallest QR Code has 21 modules a side. Micro QR Code and rMQR have at most so many on one side.
const MAX_MICRO_QR_SIDE: usize = 17;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FinderPattern {
    QrCode,
    /// A symbology that is not graded, by its name.
    Other(&'static str),
}

/// Nested squares or corners: whether each is ink, from the innermost out.
const AZTEC_RINGS: &[bool] = &[true, false, true, false, true];
const QR_CODE_RINGS: &[bool] = &[true, true, false, true];
const HAN_XIN_CORNERS: &[bool] = &[true, true, true, false, true, false, true];

pub(super) fn find(patch: &Patch) -> Option<FinderPattern> {
    let has_rings = |rings: &[bool]| count(patch, rings, [-1, 1], [-1, 1]) > 0;
    let han_xin_corners = || [[0, 1], [-1, 0]].map(|x| [[0, 1], [-1, 0]].map(|y| count(patch, HAN_XIN_CORNERS, x, y)));
    let shorter_side = patch.lattice.extent.iter().map(|range| range.len()).min().unwrap_or(0);
    if has_rings(AZTEC_RINGS) {
        Some(FinderPattern::Other("Aztec Code"))
    } else if has_rings(QR_CODE_RINGS) {
        Some(if shorter_side > MAX_MICRO_QR_SIDE {
            FinderPattern::QrCode
        } else {
            FinderPattern::Other("Micro QR Code")
        })
    } else if han_xin_corners().as_flattened().iter().sum::<usize>() > 1 {
        Some(FinderPattern::Other("Han Xin Code"))
    } else {
        None
    }
}

/// How often the pattern occurs, in either colour. Along each axis it reaches from its innermost module backwards
/// (`[-1, 0]`), forwards (`[0, 1]`) or both ways.
fn count(patch: &Patch, rings: &[bool], across: [i32; 2], down: [i32; 2]) -> usize {
    let reach = rings.len() as i32 - 1;
    let mut template: Vec<([i32; 2], Shade)> = Vec::new();
    for y in down[0] * reach..=down[1] * reach {
        for x in across[0] * reach..=across[1] * reach {
            template.push(([x, y], if rings[x.abs().max(y.abs()) as usize] { DARK } else { LIGHT }));
        }
    }
    // The innermost modules come first: they lie in the patch, and most places fail on them.
    template.sort_by_key(|([x, y], _)| x.abs().max(y.abs()));
    let matches_at = |x: i32, y: i32| {
        let ink = patch.shade([x, y]);
        let mut wrong =
            template.iter().filter(|([right, down], shade)| patch.shade([x + right, y + down]) * ink != *shade);
        wrong.nth(MAX_WRONG).is_none()
    };
    let [columns, rows] = patch.lattice.extent.clone().map(|range| range.start - MAX_BEYOND..range.end + MAX_BEYOND);
    rows.map(|y| columns.clone().filter(|&x| matches_at(x, y)).count()).sum()
}
