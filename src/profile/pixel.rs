//! A stored pixel value, and a place among the pixels in whole numbers.

use crate::geometry::Point;

/// A stored pixel value.
pub(crate) trait Pixel: Copy + Ord + Into<i32> {
    const WHITE: f32;

    /// The upper eight bits.
    fn coarse(self) -> i16;
}

impl Pixel for u8 {
    const WHITE: f32 = u8::MAX as f32;

    #[inline(always)]
    fn coarse(self) -> i16 {
        self.into()
    }
}

impl Pixel for u16 {
    const WHITE: f32 = u16::MAX as f32;

    #[inline(always)]
    fn coarse(self) -> i16 {
        (self >> 8) as i16
    }
}

/// A point in fixed point, which steps along a line without rounding or conversions.
#[derive(Clone, Copy)]
pub(super) struct Fixed {
    pub x: i64,
    pub y: i64,
}

impl Fixed {
    pub const BITS: u32 = 24;
    const ONE: i64 = 1 << Self::BITS;

    #[inline]
    pub fn new(point: Point) -> Self {
        Self { x: (point.x * Self::ONE as f32) as i64, y: (point.y * Self::ONE as f32) as i64 }
    }

    #[inline]
    pub fn advanced(self, step: Self, times: usize) -> Self {
        let advance = |from: i64, step: i64| from.wrapping_add(step.wrapping_mul(times as i64));
        Self { x: advance(self.x, step.x), y: advance(self.y, step.y) }
    }
}
