//! A plane seen as a continuous surface with square pixels.

use std::cell::Cell;

use super::Rows;
use super::bilinear::{self, BATCH, Interior};
use super::pixel::{Fixed, Pixel};
use crate::capture::{Memory, PlaneView};
use crate::geometry::{Frame, Point};
use crate::units::Pixels;

#[derive(Clone, Copy)]
pub(crate) enum Samples<'a> {
    Eight(Rows<'a, u8>),
    Sixteen(Rows<'a, u16>),
}

/// Lengths on a surface are in pixel widths, whatever the pixels' height. Values run from 0 to 1.
#[derive(Clone, Copy)]
pub(crate) struct Surface<'a> {
    pub samples: Samples<'a>,
    pub columns: usize,
    pub rows: usize,
    /// How many rows make a pixel's width: 1, unless the pixels are oblong.
    pub rows_per_unit: f32,
    /// How many samples have been taken, if that is being counted.
    work: Option<&'a Cell<u64>>,
}

impl<'a> Surface<'a> {
    /// For a plane whose pixels lie side by side, and are used as they are.
    pub fn new(plane: impl Into<PlaneView<'a>>, rows_per_unit: f32) -> Self {
        let PlaneView { memory, width, height, stride, pixel_step } = plane.into();
        debug_assert_eq!(pixel_step, 1);
        let samples = match memory {
            Memory::Eight(pixels) => Samples::Eight(Rows::Direct { pixels, stride }),
            Memory::Sixteen(pixels) => Samples::Sixteen(Rows::Direct { pixels, stride }),
        };
        Self { samples, columns: width, rows: height, rows_per_unit, work: None }
    }

    /// For a plane whose values go through a table as they are read.
    pub fn looked_up(plane: PlaneView<'a>, table: Memory<'a>, rows_per_unit: f32) -> Self {
        let samples = match table {
            Memory::Eight(table) => Samples::Eight(Rows::LookedUp { plane, table }),
            Memory::Sixteen(table) => Samples::Sixteen(Rows::LookedUp { plane, table }),
        };
        Self { samples, columns: plane.width, rows: plane.height, rows_per_unit, work: None }
    }

    /// The same surface, which adds each sample that is taken of it to `work`.
    pub fn counting_work(&self, work: &'a Cell<u64>) -> Self {
        Self { work: Some(work), ..*self }
    }

    /// Counts something that takes as long as so many samples on a line.
    #[inline]
    pub fn count_work(&self, samples: usize) {
        /// Starting a line, or taking a single sample, costs so many more.
        const OVERHEAD: u64 = 4;
        if let Some(work) = self.work {
            work.set(work.get() + samples as u64 + OVERHEAD);
        }
    }

    pub fn work_done(&self) -> u64 {
        self.work.map_or(0, Cell::get)
    }

    /// A point or a step in columns and rows.
    pub fn in_plane(&self, point: Point) -> Point {
        Point::new(point.x, point.y * self.rows_per_unit)
    }

    /// The inverse of [`Surface::in_plane`].
    pub fn on_surface(&self, point: Point) -> Point {
        Point::new(point.x, point.y / self.rows_per_unit)
    }

    /// A point or a step as the report gives it.
    pub fn in_picture(&self, point: Point) -> [Pixels; 2] {
        let Point { x, y } = self.in_plane(point);
        [Pixels(x), Pixels(y)]
    }

    /// The inverse of [`Surface::in_picture`].
    pub fn point_of(&self, [x, y]: [Pixels; 2]) -> Point {
        self.on_surface(Point::new(x.0, y.0))
    }

    /// The longer side of a pixel, which limits the detail.
    pub fn coarsest_pixel(&self) -> f32 {
        self.rows_per_unit.recip().max(1.0)
    }

    pub fn contains(&self, point: Point) -> bool {
        let point = self.in_plane(point);
        (0.0..=self.columns as f32).contains(&point.x) && (0.0..=self.rows as f32).contains(&point.y)
    }

    /// Whether the picture shows both ends of all the bars.
    pub fn shows_whole(&self, frame: &Frame) -> bool {
        /// In modules beyond the bars' ends.
        const ROOM: f32 = 0.5;
        let mut ends =
            [ROOM, -frame.height - ROOM].into_iter().flat_map(|y| [0.0, frame.width].map(|x| frame.point(x, y)));
        ends.all(|corner| self.contains(corner))
    }

    /// The part of `from..=to` for which `origin + step * t` lies in the picture.
    pub fn clip(&self, origin: Point, step: Point, mut from: f32, mut to: f32) -> Option<(f32, f32)> {
        let (origin, step) = (self.in_plane(origin), self.in_plane(step));
        for (start, step, size) in [(origin.x, step.x, self.columns), (origin.y, step.y, self.rows)] {
            let step = if step == 0.0 { f32::EPSILON } else { step };
            let (a, b) = (-start / step, (size as f32 - start) / step);
            (from, to) = (from.max(a.min(b)), to.min(a.max(b)));
        }
        (from < to && (origin.x + origin.y + step.x + step.y).is_finite()).then_some((from, to))
    }

    /// The value at a point, interpolated. The border continues outwards.
    pub fn at(&self, point: Point) -> f32 {
        self.count_work(1);
        match self.samples {
            Samples::Eight(pixels) => self.blend_at(&pixels, self.place_of(point)) * Self::scale::<u8>(1.0),
            Samples::Sixteen(pixels) => self.blend_at(&pixels, self.place_of(point)) * Self::scale::<u16>(1.0),
        }
    }

    /// The values at `N` evenly spaced points.
    #[inline]
    pub fn along<const N: usize>(&self, start: Point, step: Point) -> [f32; N] {
        let mut values = [0.0; N];
        self.add_line(start, step, 1.0, &mut values);
        values
    }

    /// Adds the values at evenly spaced points, times `weight`, to `sums`.
    pub fn add_line(&self, start: Point, step: Point, weight: f32, sums: &mut [f32]) {
        self.count_work(sums.len());
        let (start, step) = (self.place_of(start), Fixed::new(self.in_plane(step)));
        match self.samples {
            Samples::Eight(pixels) => self.interpolate(&pixels, start, step, Self::scale::<u8>(weight), sums),
            Samples::Sixteen(pixels) => self.interpolate(&pixels, start, step, Self::scale::<u16>(weight), sums),
        }
    }

    /// Counted from the first pixel's centre.
    fn place_of(&self, point: Point) -> Fixed {
        Fixed::new(self.in_plane(point) - Point::new(0.5, 0.5))
    }

    fn scale<P: Pixel>(weight: f32) -> f32 {
        weight / (P::WHITE * bilinear::SCALE)
    }

    #[inline(always)]
    fn interpolate<P: Pixel>(&self, pixels: &Rows<P>, start: Fixed, step: Fixed, weight: f32, sums: &mut [f32]) {
        match *pixels {
            // Nearly every line stays inside, and then needs no test at each sample.
            Rows::Direct { pixels, stride } if self.holds_line(start, step, sums.len()) => {
                let interior = Interior::new(pixels, stride);
                if sums.len() >= BATCH / 2 {
                    return bilinear::add_batches(&interior, start, step, weight, sums);
                }
                for (index, sum) in sums.iter_mut().enumerate() {
                    let at = start.advanced(step, index);
                    *sum += bilinear::blend(interior.corners(at), at.x as i32, at.y as i32) * weight;
                }
            }
            _ => self.interpolate_with_care(pixels, start, step, weight, sums),
        }
    }

    /// For a line that leaves the picture, or pixels that must be looked up.
    #[inline(never)]
    fn interpolate_with_care<P: Pixel>(
        &self,
        pixels: &Rows<P>,
        start: Fixed,
        step: Fixed,
        weight: f32,
        sums: &mut [f32],
    ) {
        if sums.len() > BATCH && matches!(pixels, Rows::Direct { .. }) {
            // Most of a long line still lies inside.
            let middle = (sums.len() / 2).next_multiple_of(BATCH);
            let (near, far) = sums.split_at_mut(middle);
            for (start, half) in [(start, near), (start.advanced(step, middle), far)] {
                self.interpolate(pixels, start, step, weight, half);
            }
            return;
        }
        for (index, sum) in sums.iter_mut().enumerate() {
            *sum += self.blend_at(pixels, start.advanced(step, index)) * weight;
        }
    }

    #[inline(always)]
    fn blend_at<P: Pixel>(&self, pixels: &Rows<P>, at: Fixed) -> f32 {
        let corners = match *pixels {
            Rows::Direct { pixels, stride } if self.is_interior(at) => Interior::new(pixels, stride).corners(at),
            _ => self.corners(pixels, at.x >> Fixed::BITS, at.y >> Fixed::BITS),
        };
        bilinear::blend(corners, at.x as i32, at.y as i32)
    }

    /// Whether the four pixels round a place lie in the picture.
    #[inline(always)]
    fn is_interior(&self, at: Fixed) -> bool {
        (0..self.columns as i64 - 1).contains(&(at.x >> Fixed::BITS))
            && (0..self.rows as i64 - 1).contains(&(at.y >> Fixed::BITS))
    }

    #[inline(always)]
    fn holds_line(&self, start: Fixed, step: Fixed, count: usize) -> bool {
        let cannot_wrap = step.x.unsigned_abs().max(step.y.unsigned_abs()).saturating_mul(count as u64) < 1 << 62;
        cannot_wrap && self.is_interior(start) && self.is_interior(start.advanced(step, count))
    }

    /// The slow way, which also serves at the border.
    #[cold]
    fn corners<P: Pixel>(&self, pixels: &Rows<P>, column: i64, row: i64) -> [i32; 4] {
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, down)| self.pixel(pixels, column + right, row + down))
    }

    /// One stored value; outside the plane, the nearest one.
    #[inline]
    fn pixel<P: Pixel>(&self, pixels: &Rows<P>, column: i64, row: i64) -> i32 {
        let (column, row) = (column.min(self.columns as i64 - 1).max(0), row.min(self.rows as i64 - 1).max(0));
        pixels.get(column as usize, row as usize).into()
    }

    /// The value of the pixel that a point lies in.
    pub fn nearest(&self, point: Point) -> f32 {
        let at = self.in_plane(point);
        match self.samples {
            Samples::Eight(pixels) => self.pixel(&pixels, at.x as i64, at.y as i64) as f32 / u8::WHITE,
            Samples::Sixteen(pixels) => self.pixel(&pixels, at.x as i64, at.y as i64) as f32 / u16::WHITE,
        }
    }
}
