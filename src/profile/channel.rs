//! One colour channel, with its values made proportional to the light.

use ndarray::Array2;

use super::Surface;
use crate::capture::{Curve, Memory, Mosaic, Plane, PlaneView};
use crate::geometry::Point;

pub(crate) enum Channel<'a> {
    /// The pixels serve as they are.
    Ready(PlaneView<'a>),
    /// Converted once, which is quickest.
    Converted(Plane),
    /// Picked from among the other channels' samples as they are read. The table changes no value.
    Interleaved(PlaneView<'a>, Vec<u8>),
    /// Converted as they are read.
    Encoded(PlaneView<'a>, Vec<u16>),
}

impl<'a> Channel<'a> {
    /// A 16-bit plane may use only its lower `bit_depth` bits. A plane that `is_lent` is never copied.
    pub fn new(plane: PlaneView<'a>, curve: &Curve, bit_depth: Option<u8>, is_lent: bool) -> Self {
        let (white, full_scale) = match plane.memory {
            Memory::Eight(_) => (u8::MAX.into(), u8::MAX.into()),
            Memory::Sixteen(_) => (u16::MAX >> (16 - bit_depth.unwrap_or(16).clamp(1, 16)), u16::MAX),
        };
        let is_linear = *curve == Curve::Linear && white == full_scale;
        match plane.memory {
            _ if is_linear && plane.pixel_step == 1 => Self::Ready(plane),
            Memory::Eight(_) if is_linear => Self::Interleaved(plane, (0..=u8::MAX).collect()),
            _ if is_lent => Self::Encoded(plane, curve.table(white)),
            _ => Self::Converted(converted(plane, &curve.table(white))),
        }
    }

    /// The same channel without a raw frame's mosaic, which would pass for edges and spots. It is a copy, and blurred.
    pub fn without(&self, mosaic: Mosaic) -> Self {
        /// The mean of the four squares of pixels that meet in a pixel weighs every colour alike, wherever it lies.
        const TO_SQUARES: [f32; 2] = [0.0, 1.0];
        let surface = self.surface(1.0);
        let weight = f32::from(u16::MAX) / mosaic.mean_share / 4.0;
        let mut pixels = Vec::with_capacity(surface.columns * surface.rows);
        let mut sums = vec![0.0; surface.columns];
        // The outermost pixels lack some of their squares, and so repeat their neighbours.
        for row in (0..surface.rows).map(|row| row.clamp(1, surface.rows - 2)) {
            sums.fill(0.0);
            for down in TO_SQUARES {
                for right in TO_SQUARES {
                    surface.add_line(Point::new(right, row as f32 + down), Point::new(1.0, 0.0), weight, &mut sums);
                }
            }
            sums[0] = sums[1];
            sums[surface.columns - 1] = sums[surface.columns - 2];
            pixels.extend(sums.iter().map(|&sum| sum as u16));
        }
        let pixels = Array2::from_shape_vec((surface.rows, surface.columns), pixels);
        Self::Converted(Plane::Sixteen(pixels.expect("each pixel gave one value")))
    }

    pub fn surface(&self, rows_per_unit: f32) -> Surface<'_> {
        match self {
            Self::Ready(plane) => Surface::new(*plane, rows_per_unit),
            Self::Converted(plane) => Surface::new(plane, rows_per_unit),
            Self::Interleaved(plane, table) => Surface::looked_up(*plane, Memory::Eight(table), rows_per_unit),
            Self::Encoded(plane, table) => Surface::looked_up(*plane, Memory::Sixteen(table), rows_per_unit),
        }
    }
}

fn converted(plane: PlaneView, table: &[u16]) -> Plane {
    let mut pixels = Vec::with_capacity(plane.width * plane.height);
    plane.look_up(0..plane.width, 0..plane.height, table, &mut pixels);
    Plane::Sixteen(Array2::from_shape_vec((plane.height, plane.width), pixels).expect("each pixel gave one value"))
}
