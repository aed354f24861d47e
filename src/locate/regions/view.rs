//! A part of the picture as the classifier sees it: in 256 greys, at some scale and angle, and in whole cells.

use multiversion::multiversion;

use super::patch::Patch;
use crate::geometry::Point;
use crate::profile::{Pixel, Rows, Samples, Surface};
use crate::units::Pixels;

/// A cell's side, in the view's pixels.
pub(super) const CELL: usize = 8;

pub(super) struct View {
    /// In cells.
    pub columns: usize,
    pub rows: usize,
    /// Row by row, with a rim of one pixel.
    greys: Vec<u8>,
    /// On the surface: the first cell's corner, and the steps of one of the view's pixels.
    origin: Point,
    right: Point,
    down: Point,
}

impl View {
    /// The whole surface at half its size, which makes a cell of each tile.
    pub fn of_whole(surface: &Surface) -> Self {
        let [right, down] = [Point::new(2.0, 0.0), Point::new(0.0, 2.0)].map(|step| surface.on_surface(step));
        let size = [surface.columns, surface.rows];
        match surface.samples {
            Samples::Eight(pixels) => halved(&pixels, size, right, down),
            Samples::Sixteen(pixels) => halved(&pixels, size, right, down),
        }
    }

    /// A view of the whole surface at half this one's size.
    pub fn halved(&self) -> Self {
        let pixels = Rows::Direct { pixels: &self.greys[self.stride() + 1..], stride: self.stride() };
        halved(&pixels, [self.columns * CELL, self.rows * CELL], self.right * 2.0, self.down * 2.0)
    }

    /// A patch with its sides level, in pixels of this size.
    pub fn upright(surface: &Surface, patch: &Patch, pixel: Pixels) -> Self {
        /// Each pixel is the mean of four samples, at these shares of it from its centre.
        const OFFSETS: [(f32, f32); 4] = [(-0.25, -0.25), (0.25, -0.25), (-0.25, 0.25), (0.25, 0.25)];
        let [columns, rows] = [patch.width, patch.height].map(|side| (side / pixel.0 / CELL as f32) as usize + 1);
        let (right, down) = (patch.across * pixel.0, -patch.across.turned() * pixel.0);
        let origin = patch.centre - (right * columns as f32 + down * rows as f32) * (CELL as f32 / 2.0);
        let mut view = Self { columns, rows, greys: Vec::new(), origin, right, down };
        let mut line = vec![0.0; view.stride()];
        for row in 0..rows * CELL + 2 {
            line.fill(0.5);
            for (x, y) in OFFSETS {
                let start = origin + right * (x - 0.5) + down * (y + row as f32 - 0.5);
                surface.add_line(start, right, u8::WHITE / OFFSETS.len() as f32, &mut line);
            }
            view.greys.extend(line.iter().map(|&grey| grey as u8));
        }
        view
    }

    fn stride(&self) -> usize {
        self.columns * CELL + 2
    }

    /// The rows of pixels in a row of cells, with the rim all round it.
    pub fn band(&self, row: usize) -> [&[u8]; CELL + 2] {
        std::array::from_fn(|line| &self.greys[(row * CELL + line) * self.stride()..][..self.stride()])
    }

    /// The size of one of its pixels on the surface.
    pub fn pixel(&self) -> Pixels {
        Pixels(self.right.length())
    }

    pub fn centre(&self, column: usize, row: usize) -> Point {
        self.origin + (self.right * (column as f32 + 0.5) + self.down * (row as f32 + 0.5)) * CELL as f32
    }
}

/// Averages squares of four pixels. The last row and column are repeated to fill the cells.
#[multiversion(targets("x86_64+avx2"))]
fn halved<P: Pixel>(pixels: &Rows<P>, [width, height]: [usize; 2], right: Point, down: Point) -> View {
    let [columns, rows] = [width / 2, height / 2].map(|side| side.div_ceil(CELL));
    let stride = columns * CELL + 2;
    let (mut greys, mut scratch) = (vec![0; stride * (rows * CELL + 2)], Vec::new());
    for (line, greys) in greys.chunks_exact_mut(stride).enumerate().filter(|_| columns * rows > 0) {
        let top = 2 * line.saturating_sub(1).min(height / 2 - 1);
        let (block, block_stride) = pixels.block(0..width, top..top + 2, &mut scratch);
        let (upper, lower) = (block[..width].as_chunks::<2>().0, block[block_stride..].as_chunks::<2>().0);
        for (grey, ([a, b], [c, d])) in greys[1..].iter_mut().zip(upper.iter().zip(lower)) {
            *grey = ((a.coarse() + b.coarse() + c.coarse() + d.coarse() + 2) >> 2) as u8;
        }
        let (first, last) = (greys[1], greys[width / 2]);
        greys[0] = first;
        greys[width / 2..].fill(last);
    }
    View { columns, rows, greys, origin: Point::default(), right, down }
}
