//! Chooses the parts of the picture whose rows are scanned, so that paper, grain and bars cost next to nothing.

use std::ops::Range;

use crate::locate::tiles::{TILE, TileMap};

/// A finder's centre is three modules high, so every third row finds it at one pixel a module and upright, or at two
/// pixels a module and any angle.
const FINE_ROW_STEP: usize = 3;
/// Modules of about a tile or more leave blank tiles inside a finder. One sparse pass over the picture finds those.
const COARSE_COLUMN_STEP: usize = 4;
const MIN_COARSE_MODULE: f32 = 12.0;
/// So many corners has a single finder.
const MIN_COARSE_CORNERS: usize = 12;
/// A row through it has straight edges in so many tiles: those with under this share of their energy crosswise.
const MIN_STRAIGHT_EDGES: usize = 3;
const MAX_CROSSWISE_SHARE: f32 = 0.25;
/// In tiles. A stretch runs on from a corner through printed tiles as far as a finder is wide, over gaps of one tile.
const MAX_REACH: usize = 8;
const MAX_GAP: usize = 1;

/// A rectangle of pixels, and how densely it is scanned.
pub(super) struct Stretch {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
    pub column_step: usize,
    pub row_step: usize,
    /// In pixels. Smaller finders are left to the other pass.
    pub min_module: f32,
}

/// From the top down: the runs of tiles round those that hold `corners` of print, and last the sparse pass.
pub(super) fn stretches(map: &TileMap, corners: &[usize]) -> Vec<Stretch> {
    let min_energy = map.min_print_energy();
    let (width, height) = (map.surface.columns, map.surface.rows);
    let mut stretches = Vec::new();
    for in_one_row in corners.chunk_by(|a, b| a / map.columns == b / map.columns) {
        let row = in_one_row[0] / map.columns;
        let is_printed = |column: usize| map.tiles[row * map.columns + column].energy >= min_energy;
        let is_last_row = (row + 1) * map.columns == map.tiles.len();
        let rows = row * TILE..if is_last_row { height } else { (row + 1) * TILE };
        for run in runs(in_one_row.iter().map(|index| index % map.columns), map.columns, is_printed) {
            let columns = (run.start * TILE).saturating_sub(TILE / 2)..width.min((run.end + 1) * TILE + 2);
            stretches.push(Stretch {
                columns,
                rows: rows.clone(),
                column_step: 1,
                row_step: FINE_ROW_STEP,
                min_module: 0.0,
            });
        }
    }
    if corners.len() >= MIN_COARSE_CORNERS {
        stretches.extend((0..map.rows()).filter_map(|row| coarse_stretch(map, row)));
    }
    stretches
}

/// The printed part of a row of tiles, if it has a large finder's edges.
fn coarse_stretch(map: &TileMap, row: usize) -> Option<Stretch> {
    let (tiles, min_energy) = (&map.tiles[row * map.columns..][..map.columns], map.min_print_energy());
    let printed = (0..map.columns).filter(|&column| tiles[column].energy >= min_energy);
    let is_straight = |&column: &usize| tiles[column].crosswise_energy() < MAX_CROSSWISE_SHARE * tiles[column].energy;
    printed.clone().filter(is_straight).nth(MIN_STRAIGHT_EDGES - 1)?;
    let (left, right) = (printed.clone().next()?, printed.clone().next_back()?);
    Some(Stretch {
        columns: (left * TILE).saturating_sub(TILE)..map.surface.columns.min((right + 2) * TILE),
        rows: row * TILE..(row + 1) * TILE,
        column_step: COARSE_COLUMN_STEP,
        row_step: TILE,
        min_module: MIN_COARSE_MODULE,
    })
}

/// The printed tiles round the corners of one row of tiles, joined where they meet. `corners` rise.
fn runs(corners: impl Iterator<Item = usize>, columns: usize, is_printed: impl Fn(usize) -> bool) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for corner in corners {
        let start = last_printed(corner, (0..corner).rev(), &is_printed);
        let end = last_printed(corner, corner + 1..columns, &is_printed) + 1;
        match runs.last_mut() {
            Some(run) if start <= run.end + MAX_GAP => run.end = end,
            _ => runs.push(start..end),
        }
    }
    runs
}

fn last_printed(corner: usize, outwards: impl Iterator<Item = usize>, is_printed: impl Fn(usize) -> bool) -> usize {
    let mut last = corner;
    for column in outwards.take(MAX_REACH) {
        if column.abs_diff(last) > MAX_GAP + 1 {
            break;
        }
        if is_printed(column) {
            last = column;
        }
    }
    last
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_crosses_one_blank_tile_but_not_two() {
        let tiles = b"#..#.##...##############";
        assert_eq!(runs([5, 11].into_iter(), tiles.len(), |column| tiles[column] == b'#'), [3..7, 10..20]);
    }
}
