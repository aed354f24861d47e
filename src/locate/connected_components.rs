//! The connected components of a picture's dark print, from the runs of ink in every second row.

use multiversion::multiversion;

use super::tiles::{TILE, TileMap};
use crate::geometry::Point;
use crate::profile::{Pixel, Rows, Samples};

const ROW_STEP: usize = 2;
const ROWS_PER_TILE: usize = TILE / ROW_STEP;
/// A pixel is ink up to this share of the way from the darkest nearby to the lightest. At a half, thin strokes break.
const INK_LEVEL: f32 = 0.6;
/// A tile with more edges on its rows holds noise, or print too fine to trace, and gets no runs.
const MAX_EDGES_PER_TILE: u32 = 7 * ROWS_PER_TILE as u32;

/// A stretch of ink in one row.
struct Run {
    row: u32,
    start: u32,
    /// Past its last pixel.
    end: u32,

    /// The index of its component. Until those are counted, that of an earlier run of the same component, or its own.
    component: u32,
}

/// A connected piece of ink. Lengths are in pixels.
#[derive(Clone, Copy, Debug)]
pub(super) struct Component {
    pub centre: Point,

    /// The sides of the solid rectangle that has the same second moments.
    pub length: f32,
    pub width: f32,
}

/// Those in the tiles that are `wanted`.
pub(super) fn connected_components(map: &TileMap, wanted: &[bool]) -> Vec<Component> {
    let mut runs = Vec::new();
    let mut above = 0;
    for (tile_row, wanted) in wanted.chunks(map.columns.max(1)).enumerate() {
        let levels = wanted.iter().enumerate().filter(|(_, is_wanted)| **is_wanted);
        let levels = levels.map(|(column, _)| (column, ink_level(map, tile_row * map.columns + column)));
        let levels: Vec<(usize, i16)> = levels.collect();
        let rows = (tile_row * TILE..map.surface.rows).step_by(ROW_STEP).take(ROWS_PER_TILE).len();
        let tiles = match map.surface.samples {
            Samples::Eight(pixels) => threshold(&pixels, tile_row * TILE, rows, &levels),
            Samples::Sixteen(pixels) => threshold(&pixels, tile_row * TILE, rows, &levels),
        };
        for row in 0..rows {
            let first = runs.len();
            add_runs(&tiles, row, (tile_row * TILE + row * ROW_STEP) as u32, &mut runs);
            join(&mut runs, above, first);
            above = first;
        }
    }
    measure(&mut runs, map.surface.rows_per_unit)
}

fn ink_level(map: &TileMap, index: usize) -> i16 {
    let (mut darkest, mut lightest) = (u8::MAX, u8::MIN);
    for rows in map.rows_around(index, 1) {
        for greys in &map.greys[rows] {
            (darkest, lightest) = (darkest.min(greys.darkest), lightest.max(greys.lightest));
        }
    }
    i16::from(darkest) + (INK_LEVEL * f32::from(lightest - darkest)) as i16
}

/// A tile's ink: one bit a pixel, the lowest on the left.
struct InkBits {
    column: usize,
    rows: [u16; ROWS_PER_TILE],
}

/// `levels` has the column and the ink level of each wanted tile in the row of tiles at `top`.
#[multiversion(targets("x86_64+avx2"))]
fn threshold<P: Pixel>(pixels: &Rows<P>, top: usize, rows: usize, levels: &[(usize, i16)]) -> Vec<InkBits> {
    let (mut tiles, mut scratch) = (Vec::with_capacity(levels.len()), Vec::new());
    for &(column, level) in levels {
        let lines = top..top + (rows - 1) * ROW_STEP + 1;
        let (block, stride) = pixels.block(column * TILE..(column + 1) * TILE, lines, &mut scratch);
        let (mut tile, mut edges) = (InkBits { column, rows: [0; ROWS_PER_TILE] }, 0);
        for (row, bits) in tile.rows.iter_mut().enumerate().take(rows) {
            let line = &block[row * ROW_STEP * stride..][..TILE];
            let mut ink = 0u16;
            for (x, pixel) in line.iter().enumerate() {
                ink |= u16::from(pixel.coarse() < level) << x;
            }
            *bits = ink;
            edges += ((ink ^ (ink << 1)) >> 1).count_ones();
        }
        if edges <= MAX_EDGES_PER_TILE {
            tiles.push(tile);
        }
    }
    tiles
}

/// Adds the runs in one row of each tile, from the left.
fn add_runs(tiles: &[InkBits], row_in_tile: usize, row: u32, runs: &mut Vec<Run>) {
    /// So many tiles fill a word, which takes fewer branches than each alone.
    const TILES_PER_WORD: usize = u64::BITS as usize / TILE;
    let first = runs.len();
    for tiles in tiles.chunk_by(|a, b| a.column + 1 == b.column).flat_map(|span| span.chunks(TILES_PER_WORD)) {
        let left = (tiles[0].column * TILE) as u32;
        let mut ink = tiles.iter().rev().fold(0u64, |word, tile| word << TILE | u64::from(tile.rows[row_in_tile]));
        while ink != 0 {
            // The carry runs through the lowest run, and stops at its end.
            let carried = ink.wrapping_add(ink & ink.wrapping_neg());
            let (start, end) = (left + ink.trailing_zeros(), left + carried.trailing_zeros());
            ink &= carried;
            match runs[first..].last_mut() {
                Some(last) if last.end == start => last.end = end,
                _ => runs.push(Run { row, start, end, component: runs.len() as u32 }),
            }
        }
    }
}

/// Unites the runs from `first` on with those that they touch in the row that starts at `above`.
fn join(runs: &mut [Run], above: usize, first: usize) {
    let (mut upper, mut lower) = (above, first);
    while upper < first && lower < runs.len() {
        let (start, end) = (runs[upper].start.max(runs[lower].start), runs[upper].end.min(runs[lower].end));
        if start <= end {
            let roots = [root_of(runs, upper), root_of(runs, lower)];
            runs[roots[0].max(roots[1])].component = roots[0].min(roots[1]) as u32;
        }
        let upper_ends_first = runs[upper].end < runs[lower].end;
        upper += usize::from(upper_ends_first);
        lower += usize::from(!upper_ends_first);
    }
}

/// Union-find with path halving. A component's root is its first run.
fn root_of(runs: &mut [Run], mut run: usize) -> usize {
    while runs[run].component as usize != run {
        runs[run].component = runs[runs[run].component as usize].component;
        run = runs[run].component as usize;
    }
    run
}

/// Sums over a component's pixels, counted from its first one.
#[derive(Default)]
struct Moments {
    origin: Point,
    pixels: f32,
    first: Point,
    xx: f32,
    yy: f32,
    xy: f32,
}

/// Numbers the components in the runs, and gives them.
fn measure(runs: &mut [Run], rows_per_unit: f32) -> Vec<Component> {
    let row_height = ROW_STEP as f32 / rows_per_unit;
    let mut all: Vec<Moments> = Vec::new();
    for index in 0..runs.len() {
        let Run { row, start, end, component: parent } = runs[index];
        let (length, middle) =
            ((end - start) as f32, Point::new((start + end) as f32 / 2.0, row as f32 / rows_per_unit));
        runs[index].component = if parent as usize == index {
            all.push(Moments { origin: middle, ..Moments::default() });
            all.len() as u32 - 1
        } else {
            runs[parent as usize].component
        };
        let moments = &mut all[runs[index].component as usize];
        let Point { x, y } = middle - moments.origin;
        moments.pixels += length;
        moments.first = moments.first + Point::new(x, y) * length;
        moments.xx += length * (x * x + length * length / 12.0);
        moments.yy += length * y * y;
        moments.xy += length * x * y;
    }
    all.iter().map(|moments| moments.component(row_height)).collect()
}

impl Moments {
    fn component(&self, row_height: f32) -> Component {
        let mean = self.first * self.pixels.recip();
        let xx = self.xx / self.pixels - mean.x * mean.x;
        let yy = self.yy / self.pixels - mean.y * mean.y + row_height * row_height / 12.0;
        let xy = self.xy / self.pixels - mean.x * mean.y;
        let spread = Point::new((xx - yy) / 2.0, xy).length();
        let side = |variance: f32| (12.0 * variance).max(0.0).sqrt();
        Component {
            centre: self.origin + mean + Point::new(0.0, row_height / (2 * ROW_STEP) as f32),

            length: side(xx.midpoint(yy) + spread),
            width: side(xx.midpoint(yy) - spread),
        }
    }
}
