//! Tells a camera's noise and the paper's grain from print: averaging over a few pixels leaves next to nothing of them.

use std::ops::RangeInclusive;

use multiversion::multiversion;

use crate::locate::tiles::{TILE, TileMap};
use crate::profile::{Pixel, Rows, Samples};

/// Pixels are averaged in blocks of this side.
const BLOCK: usize = 4;
const BLOCKS: usize = TILE / BLOCK;
/// The share of its edge energy that may run one way. Very fine bars average out too, but have more.
const MAX_COHERENCE: f32 = 0.4;
/// Of grain, the blocks' standard deviation is under this share of the paper's grey. Print with a contrast of 8 % and
/// modules of two pixels has twice as much.
const MAX_DEVIATION: f32 = 0.011;
/// Of stronger noise, the blocks' variance is under this share of the pixels'. White noise leaves a sixteenth, and
/// modules of two pixels a sixth.
const MAX_VARIANCE_SHARE: f32 = 0.1;
/// A tile's energy, for white noise with a variance of 1.
const ENERGY_OF_NOISE: f32 = 3776.0;
/// In standard deviations: the span of a tile's greys. An edge makes it more, and modules of one pixel make it 2.
const SPAN_OF_NOISE: RangeInclusive<f32> = 2.9..=8.0;

/// Whether a tile holds nothing else.
pub(super) fn fills(map: &TileMap, index: usize) -> bool {
    let (tile, greys) = (&map.tiles[index], map.greys[index]);
    let variance = tile.energy / ENERGY_OF_NOISE;
    let (left, top) = (index % map.columns * TILE, index / map.columns * TILE);
    if tile.direction.dot(tile.direction) > (MAX_COHERENCE * tile.energy).powi(2)
        || !SPAN_OF_NOISE.contains(&(f32::from(greys.lightest - greys.darkest) / variance.sqrt()))
        || top + TILE > map.surface.rows
    {
        return false;
    }
    let of_blocks = match map.surface.samples {
        Samples::Eight(pixels) => variance_of_blocks(&pixels, left, top),
        Samples::Sixteen(pixels) => variance_of_blocks(&pixels, left, top),
    };
    of_blocks < (MAX_DEVIATION * f32::from(greys.lightest)).powi(2).max(MAX_VARIANCE_SHARE * variance)
}

/// From the differences between neighbouring blocks, which uneven light hardly adds to.
#[multiversion(targets("x86_64+avx2"))]
fn variance_of_blocks<P: Pixel>(pixels: &Rows<P>, left: usize, top: usize) -> f32 {
    let mut scratch = Vec::new();
    let (tile, stride) = pixels.block(left..left + TILE, top..top + TILE, &mut scratch);
    let mut sums = [[0i32; BLOCKS]; BLOCKS];
    for (band, sums) in sums.iter_mut().enumerate() {
        let mut columns = [0i16; TILE];
        for row in band * BLOCK..(band + 1) * BLOCK {
            let line = &tile[row * stride..][..TILE];
            for x in 0..TILE {
                columns[x] += line[x].coarse();
            }
        }
        for (sum, block) in sums.iter_mut().zip(columns.as_chunks::<BLOCK>().0) {
            *sum = block.iter().sum::<i16>().into();
        }
    }
    let beside = sums.iter().flat_map(|band| band.array_windows()).map(|[left, right]| right - left);
    let below =
        sums.array_windows().flat_map(|[upper, lower]| upper.iter().zip(lower)).map(|(upper, lower)| lower - upper);
    let squares: i32 = beside.chain(below).map(|difference| difference * difference).sum();
    let pairs = 2 * BLOCKS * (BLOCKS - 1);
    squares as f32 / (2 * pairs * BLOCK.pow(4)) as f32
}
