//! A coarse map of where the picture has edges, and which way they run: the structure tensor of each tile.

use std::ops::Range;

use multiversion::multiversion;

use crate::fit::{extremes, quantile};
use crate::geometry::{Frame, Point, span_between};
use crate::profile::{Pixel, Rows, Samples, Surface};
use crate::units::Pixels;

/// A tile's side in pixels.
pub(crate) const TILE: usize = 16;
/// Print that darkens the paper by less than one part in so many is not looked at. With more parts, the noise
/// of blank paper would cost as much time as print.
const MAX_PAPER_TO_CONTRAST: i16 = 14;

/// A tile holds print if it has so many times the energy of the grain, which is taken from the calmest quarter of the
/// tiles. On a page that is full of print that would be too much, so the grain has a limit.
const MIN_ENERGY_OVER_GRAIN: f32 = 4.0;
const MAX_GRAIN_ENERGY: f32 = 40_000.0;
const MIN_PRINT_ENERGY: f32 = 15_000.0;
const GRAIN_SAMPLE_STEP: usize = 7;
/// In green or blue, a tile is new only if it has so many times the energy that it has in the channels before.
const MIN_GAIN_OVER_EARLIER: f32 = 4.0;

/// The structure tensor of one tile. A blank tile has zeros.
#[derive(Clone, Copy, Default)]
pub(super) struct Tile {
    /// Points at twice the angle of the gradient, so that both sides of a bar agree. Its length is the one-way energy.
    pub direction: Point,
    /// The sum of the squared gradients. One edge of six grey levels makes about 6,000.
    pub energy: f32,
}

/// A tile's extremes, out of 255.
#[derive(Clone, Copy)]
pub(crate) struct Greys {
    pub darkest: u8,
    pub lightest: u8,
}

#[derive(Clone)]
pub(super) struct TileMap<'a> {
    pub surface: &'a Surface<'a>,
    pub columns: usize,
    /// Row by row from the top.
    pub tiles: Vec<Tile>,
    pub greys: Vec<Greys>,
    /// The energy that the calmest quarter of the tiles stay under.
    pub grain: f32,
}

impl<'a> TileMap<'a> {
    pub fn measure(surface: &'a Surface<'a>) -> Self {
        let columns = surface.columns.saturating_sub(2) / TILE;
        let (tiles, greys) = match surface.samples {
            Samples::Eight(pixels) => measure(surface, &pixels, columns),
            Samples::Sixteen(pixels) => measure(surface, &pixels, columns),
        };
        let grain = quantile(tiles.iter().step_by(GRAIN_SAMPLE_STEP).map(|tile| tile.energy), 0.25).unwrap_or(0.0);
        Self { surface, columns, tiles, greys, grain }
    }

    /// The same map, blank but for the tiles that are open.
    pub fn only(&self, is_open: &[bool]) -> Self {
        let tiles =
            self.tiles.iter().zip(is_open).map(|(&tile, &is_open)| if is_open { tile } else { Tile::default() });
        Self { tiles: tiles.collect(), greys: self.greys.clone(), ..*self }
    }

    /// The indices of the tiles that are not blank, in order.
    pub fn printed(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.tiles.len()).filter(|&index| self.tiles[index].energy > 0.0)
    }

    pub fn is_printed_at(&self, point: Point) -> bool {
        self.index(point).is_some_and(|index| self.tiles[index].energy > 0.0)
    }

    /// Whether there is print at a point that [`TileMap::only`] has made blank.
    pub fn is_closed_at(&self, point: Point) -> bool {
        self.index(point).is_some_and(|index| self.tiles[index].energy == 0.0 && !self.greys[index].is_blank())
    }

    /// How many whole tiles fit into a length.
    pub fn tiles_in(&self, length: Pixels) -> usize {
        length.0 as usize / TILE
    }

    /// Whether a tile holds print that the maps of `earlier` channels hardly show.
    pub fn shows_more_than(&self, earlier: &[Self], index: usize) -> bool {
        earlier.iter().all(|other| self.tiles[index].energy > MIN_GAIN_OVER_EARLIER * other.tiles[index].energy)
    }

    pub fn rows(&self) -> usize {
        self.tiles.len() / self.columns.max(1)
    }

    /// Whether the picture may be a generator's file, with one pixel to a module and no margin.
    pub fn may_be_generated(&self) -> bool {
        /// The largest PDF417 then fills about so many tiles.
        const MAX_TILES: usize = 400;
        self.tiles.len() <= MAX_TILES
    }

    /// The energy from which a tile counts as printed.
    pub fn min_print_energy(&self) -> f32 {
        (MIN_ENERGY_OVER_GRAIN * self.grain.min(MAX_GRAIN_ENERGY)).max(MIN_PRINT_ENERGY)
    }

    /// The indices of a tile and of those up to `reach` rows and columns away, row by row.
    pub fn rows_around(&self, index: usize, reach: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        // Narrow numbers divide faster.
        let (columns, count) = (self.columns, self.tiles.len());
        let column = (index as u32 % columns as u32) as usize;
        let (left, right) = (column.min(reach), (columns - 1 - column).min(reach));
        let middles = (0..=2 * reach).filter_map(move |row| (index + row * columns).checked_sub(reach * columns));
        middles.take_while(move |&middle| middle < count).map(move |middle| middle - left..middle + right + 1)
    }

    /// Sets the flag of each tile that `frame` reaches into.
    pub fn flag_under(&self, frame: &Frame, flags: &mut [bool]) {
        /// In tiles: a frame's blurred rim makes edges so far beyond it.
        const RIM: f32 = 0.25;
        let margin = RIM * TILE as f32 / self.surface.rows_per_unit.max(1.0) / frame.module().0;
        for row in self.rows_under(frame.corners_beyond(margin)) {
            flags[row].fill(true);
        }
    }

    /// The indices of the tiles that a convex patch reaches into, row by row.
    fn rows_under(&self, corners: [Point; 4]) -> impl Iterator<Item = Range<usize>> + use<> {
        let corners = corners.map(|corner| self.surface.in_plane(corner) * (TILE as f32).recip());
        let (top, bottom) = extremes(&corners.map(|corner| corner.y));
        let columns = self.columns;
        (top as usize..(bottom.ceil() as usize).min(self.rows())).map(move |row| {
            let (left, right) = span_between(&corners, row as f32, row as f32 + 1.0);
            let end = (right.ceil() as usize).min(columns);
            row * columns + (left as usize).min(end)..row * columns + end
        })
    }

    pub fn centre(&self, index: usize) -> Point {
        let middle = |tile: usize| (tile * TILE + TILE / 2) as f32 + 0.5;
        self.surface.on_surface(Point::new(middle(index % self.columns), middle(index / self.columns)))
    }

    pub fn index(&self, point: Point) -> Option<usize> {
        let point = self.surface.in_plane(point);
        let (column, row) = (point.x as usize / TILE, point.y as usize / TILE);
        let index = row.checked_mul(self.columns)?.checked_add(column)?;
        (point.x >= 0.0 && point.y >= 0.0 && column < self.columns && index < self.tiles.len()).then_some(index)
    }
}

/// The unit vector at twice the angle.
pub(super) fn doubled(Point { x, y }: Point) -> Point {
    Point::new(x * x - y * y, 2.0 * x * y)
}

/// The unit vector at half the angle.
pub(super) fn halved(doubled: Point) -> Point {
    let half = |cosine: f32| ((1.0 + cosine).max(0.0) / 2.0).sqrt();
    Point::new(half(doubled.x), half(-doubled.x).copysign(doubled.y))
}

#[multiversion(targets("x86_64+avx2"))]
fn measure<P: Pixel>(surface: &Surface, rows: &Rows<P>, columns: usize) -> (Vec<Tile>, Vec<Greys>) {
    let (width, count) = (surface.columns, columns * surface.rows.div_ceil(TILE));
    let (mut tiles, mut all_greys) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let (mut darkest, mut lightest) = (vec![rows.get(0, 0); width], vec![rows.get(0, 0); width]);
    let mut scratch = Vec::new();
    for top in (0..surface.rows.saturating_sub(2)).step_by(TILE) {
        let count = (surface.rows - 2 - top).min(TILE).div_ceil(2);
        let (pixels, stride) = rows.block(0..width, top..top + 2 * count + 1, &mut scratch);
        // Most of a picture is blank, and the range of its values says so at a tenth of the cost.
        darkest.copy_from_slice(&pixels[..width]);
        lightest.copy_from_slice(&darkest);
        for row in 1..=count {
            let values = &pixels[2 * row * stride..][..width];
            for ((darkest, lightest), &value) in darkest.iter_mut().zip(&mut lightest).zip(values) {
                (*darkest, *lightest) = (value.min(*darkest), value.max(*lightest));
            }
        }
        for left in (0..columns).map(|column| column * TILE) {
            let greys = Greys::of(&darkest[left..][..TILE + 1], &lightest[left..][..TILE + 1]);
            let tile = match greys.is_blank() {
                true => Tile::default(),
                false => Tile::measure(&pixels[left..], stride, count, surface.rows_per_unit),
            };
            tiles.push(tile);
            all_greys.push(greys);
        }
    }
    (tiles, all_greys)
}

impl Greys {
    /// From the extremes of a tile's columns, and of one more.
    #[inline(always)]
    fn of<P: Pixel>(darkest: &[P], lightest: &[P]) -> Self {
        let least = darkest[..TILE].iter().copied().fold(darkest[TILE], P::min);
        let most = lightest[..TILE].iter().copied().fold(lightest[TILE], P::max);
        Self { darkest: least.coarse() as u8, lightest: most.coarse() as u8 }
    }

    #[inline(always)]
    pub fn is_blank(self) -> bool {
        i16::from(self.lightest - self.darkest) * MAX_PAPER_TO_CONTRAST < i16::from(self.lightest)
    }
}

impl Tile {
    /// Twice the smaller eigenvalue of the structure tensor, as Shi and Tomasi's corner detector uses it.
    pub fn crosswise_energy(&self) -> f32 {
        self.energy - self.direction.length()
    }

    /// Sums Scharr's gradient, which favours no angle, over so many second rows. That still meets every edge.
    #[inline(always)]
    fn measure<P: Pixel>(pixels: &[P], stride: usize, rows: usize, stretch: f32) -> Self {
        let row = |index: usize| -> &[P; TILE + 2] { pixels[index * stride..].first_chunk().expect("it lies inside") };
        let [mut across, mut down] = [[[0i16; TILE]; TILE / 2]; 2];
        let mut above = row(0);
        for index in 0..rows.min(TILE / 2) {
            let (level, below) = (row(2 * index + 1), row(2 * index + 2));
            (across[index], down[index]) = scharr(above, level, below);
            above = below;
        }
        let (across, down) = (across.as_flattened(), down.as_flattened());
        let (xx, yy, xy) = (product(across, across), product(down, down), product(across, down));
        let (xx, yy, xy) = (xx as f32, yy as f32 * stretch * stretch, xy as f32 * stretch);
        Self { direction: Point::new(xx - yy, 2.0 * xy), energy: xx + yy }
    }
}

/// The gradients to the right and downwards, along the middle one of three rows.
#[inline(always)]
fn scharr<P: Pixel>(above: &[P; TILE + 2], level: &[P; TILE + 2], below: &[P; TILE + 2]) -> ([i16; TILE], [i16; TILE]) {
    let (mut across, mut down) = ([0; TILE], [0; TILE]);
    for x in 0..TILE {
        let falling = below[x + 2].coarse() - above[x].coarse();
        let rising = above[x + 2].coarse() - below[x].coarse();
        across[x] = (3 * (falling + rising) + 10 * (level[x + 2].coarse() - level[x].coarse())) >> 2;
        down[x] = (3 * (falling - rising) + 10 * (below[x + 1].coarse() - above[x + 1].coarse())) >> 2;
    }
    (across, down)
}

#[inline(always)]
fn product(a: &[i16], b: &[i16]) -> i32 {
    a.iter().zip(b).map(|(&a, &b)| i32::from(a) * i32::from(b)).sum()
}
