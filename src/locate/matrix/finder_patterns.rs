//! The square finder patterns of other matrix symbologies, so that none of those is taken for a ruined Data Matrix.

use super::patch::{DARK, LIGHT, Patch, Shade};

/// A pattern is there if no more than so many of its modules are wrong.
const MAX_WRONG: usize = 2;
/// A finder's broad rings may stop the lattice, so its centre may lie so many lines beyond.
const MAX_BEYOND: i32 = 3;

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
    let centres_of = |rings: &[bool]| places(patch, rings, [-1, 1], [-1, 1]);
    let han_xin_corners = || [[0, 1], [-1, 0]].map(|x| [[0, 1], [-1, 0]].map(|y| places(patch, HAN_XIN_CORNERS, x, y)));
    if centres_of(AZTEC_RINGS).into_iter().any(|centre| goes_on_all_round(patch, centre)) {
        Some(FinderPattern::Other("Aztec Code"))
    } else if !centres_of(QR_CODE_RINGS).is_empty() {
        Some(FinderPattern::QrCode)
    } else if han_xin_corners().as_flattened().concat().len() > 1 {
        Some(FinderPattern::Other("Han Xin Code"))
    } else {
        None
    }
}

/// Whether the other colour follows Aztec's last ring on every side. A QR Code's finder with a hollow centre has the
/// same rings in the opposite colours, but its quiet zone follows them.
fn goes_on_all_round(patch: &Patch, centre: [i32; 2]) -> bool {
    let (radius, ground) = (AZTEC_RINGS.len() as i32, -patch.shade(centre));
    let has_ground = |axis: usize, side: i32| {
        (-radius..=radius).any(|along| patch.shade_along(axis, centre[axis] + side, centre[1 - axis] + along) == ground)
    };
    (0..2).all(|axis| has_ground(axis, -radius) && has_ground(axis, radius))
}

/// Where the pattern's innermost module occurs, in either colour. Along each axis it reaches from there backwards
/// (`[-1, 0]`), forwards (`[0, 1]`) or both ways.
fn places(patch: &Patch, rings: &[bool], across: [i32; 2], down: [i32; 2]) -> Vec<[i32; 2]> {
    let reach = rings.len() as i32 - 1;
    let mut template: Vec<([i32; 2], Shade)> = Vec::new();
    for y in down[0] * reach..=down[1] * reach {
        for x in across[0] * reach..=across[1] * reach {
            template.push(([x, y], if rings[x.abs().max(y.abs()) as usize] { DARK } else { LIGHT }));
        }
    }
    // The innermost modules come first: they lie in the patch, and most places fail on them.
    template.sort_by_key(|([x, y], _)| x.abs().max(y.abs()));
    let matches_at = |&[x, y]: &[i32; 2]| {
        let ink = patch.shade([x, y]);
        let mut wrong =
            template.iter().filter(|([right, down], shade)| patch.shade([x + right, y + down]) * ink != *shade);
        wrong.nth(MAX_WRONG).is_none()
    };
    let [columns, rows] = patch.lattice.extent.clone().map(|range| range.start - MAX_BEYOND..range.end + MAX_BEYOND);
    rows.flat_map(|y| columns.clone().map(move |x| [x, y])).filter(matches_at).collect()
}
