//! Micro QR Code and rMQR. They have one of QR Code's finders, but their timing patterns run along the outer sides.

use std::ops::RangeInclusive;

use super::finder::Finder;
use crate::geometry::Frame;
use crate::locate::matrix::UngradedSymbol;
use crate::profile::Surface;
use crate::symbology::qr_code::FINDER_RADIUS;

/// In modules.
const MICRO_SIDES: RangeInclusive<i32> = 11..=17;
const MIN_RMQR_WIDTH: i32 = 27;
const QUIET_ZONE: i32 = 2;
/// rMQR's alignment patterns each fill one light module of a timing pattern, at least so many modules apart.
const MIN_ALIGNMENT_SPACING: i32 = 18;
/// In modules. The finder's axes are too rough for a long side, so each dark module moves the grid this far its way.
const PULL: f32 = 0.12;

/// The symbol that the finder belongs to, if it is one of these.
pub(super) fn around(surface: &Surface, finder: &Finder) -> Option<UngradedSymbol> {
    let [first, second] = finder.axes;
    let corners = [(first, second), (first, -second), (-first, second), (-first, -second)];
    let facings = corners.map(|(along, across)| finder.facing(along, across));
    let measure = |facing: Finder| {
        let (columns, grid) = follow_timing(surface, facing);
        (columns, follow_timing(surface, grid.transposed()).0, grid)
    };
    let ways_round = facings.into_iter().flat_map(|facing| [facing, facing.transposed()]);
    let (columns, rows, grid) = ways_round.map(measure).max_by_key(|&(columns, rows, _)| (columns + rows, columns))?;

    let place = |column: f32, row: f32| grid.point(column - FINDER_RADIUS as f32, row - FINDER_RADIUS as f32);
    let is_blank = |column: i32, row: i32| !grid.threshold.is_ink(surface.at(place(column as f32, row as f32)));
    let is_clear = |line: i32| (0..columns).all(|along| is_blank(line, along) && is_blank(along, line));
    let name = if columns >= MIN_RMQR_WIDTH {
        "rMQR"
    } else if rows == columns && MICRO_SIDES.contains(&columns) && (columns..columns + QUIET_ZONE).all(is_clear) {
        "Micro QR Code"
    } else {
        return None;
    };
    let (right, bottom) = (columns as f32 - 0.5, rows as f32 - 0.5);
    let corners = [place(-0.5, bottom), place(right, bottom), place(right, -0.5), place(-0.5, -0.5)];
    Some(UngradedSymbol { name: Some(name), frame: Frame::new(corners, columns as f32) })
}

/// How many modules the outer side along the first axis has, the finder's included, and the grid that fits them.
fn follow_timing(surface: &Surface, mut grid: Finder) -> (i32, Finder) {
    let (mut modules, mut last_filled) = (2 * FINDER_RADIUS + 1, 0);
    loop {
        let along = (modules + 1 - FINDER_RADIUS) as f32;
        let is_ink = |ahead: f32, inwards: f32| grid.is_ink_at(surface, along + ahead, inwards - FINDER_RADIUS as f32);
        // QR Code's own timing patterns have data on both sides.
        let is_outermost = !is_ink(0.0, -1.0) && !is_ink(-1.0, -1.0);
        if !is_ink(0.0, 0.0) || !is_outermost || !surface.contains(grid.point(along, 0.0)) {
            return (modules, grid);
        }
        if is_ink(-1.0, 0.0) {
            if modules - last_filled < MIN_ALIGNMENT_SPACING {
                return (modules + 2, grid);
            }
            last_filled = modules;
        }
        let ahead = f32::from(is_ink(0.5, 0.0)) - f32::from(is_ink(-0.5, 0.0));
        let inwards = if is_ink(0.0, -0.5) { -1.0 } else { 1.0 };
        grid.axes[0] = grid.axes[0] + (grid.axes[0] * ahead + grid.axes[1] * inwards) * (PULL / along);
        modules += 2;
    }
}
