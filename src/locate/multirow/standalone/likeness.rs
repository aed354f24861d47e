//! A symbol with no row pattern left, which is known by its size: that of a symbol on the page that decodes.

use crate::geometry::Frame;
use crate::locate::claims::Claims;
use crate::locate::multirow::two_d::{Damage, FoundTwoD};
use crate::locate::outline::{Leftovers, ModuleShape, Outline};
use crate::locate::tiles::TileMap;
use crate::profile::Surface;

/// A whole row changes colour at every second module, and a line down the symbol at every second row. Of that, a ruined
/// symbol must have this share left.
const MIN_SHARE_OF_CHANGES: f32 = 0.3;
/// Of the print's variance. Every row has about as much ink as the next, and lines of text have blank ones between
/// them.
const MAX_SHARE_BETWEEN_ROWS: f32 = 0.08;

/// The ruined symbols outside `claims`, which they then join.
pub(super) fn find(maps: &[TileMap], claims: &mut Claims, found: &[FoundTwoD]) -> Vec<FoundTwoD> {
    let mut ruined = Vec::new();
    let models: Vec<&FoundTwoD> = found.iter().filter(|symbol| symbol.corrected.is_some()).collect();
    for channel in (0..maps.len()).filter(|_| !models.is_empty()) {
        for outline in Leftovers::new(maps, channel, claims, ModuleShape::Tall).outlines() {
            let like = |model: &&FoundTwoD| {
                let frame =
                    frame_like(maps[channel].surface, &outline, model).filter(|frame| !claims.overlaps(frame))?;
                Some(FoundTwoD::new(model.format.clone(), frame, channel, model.polarity))
            };
            if let Some(symbol) = models.iter().find_map(like) {
                log::debug!("the print at {} is as large as a {} beside it", outline.centre(), symbol.format);
                claims.add(&symbol.frame);
                ruined.push(FoundTwoD { damage: Some(Damage::Illegible), ..symbol });
            }
        }
    }
    ruined
}

/// The outline as the frame of a symbol like `model`. Nothing tells which end is its start.
fn frame_like(surface: &Surface, outline: &Outline, model: &FoundTwoD) -> Option<Frame> {
    let Frame { width, height, .. } = model.frame;
    let has_even_rows = |axis: usize| {
        let mut modules = [width as usize, height as usize];
        modules.rotate_left(axis);
        outline.samples(surface, modules).order_along(axis).in_lines <= MAX_SHARE_BETWEEN_ROWS
    };
    let has_rows_along = |axis: usize| {
        outline.spans(axis, width, model.frame.module())
            && outline.spans(1 - axis, height, model.frame.module())
            && outline.changes[axis] >= MIN_SHARE_OF_CHANGES * width / 2.0
            && outline.changes[1 - axis] >= MIN_SHARE_OF_CHANGES * model.format.rows as f32 / 2.0
            && has_even_rows(axis)
    };
    let mut corners = outline.corners;
    corners.rotate_left((0..2).find(|&axis| has_rows_along(axis))?);
    corners.reverse();
    Some(Frame::new(corners, width))
}
