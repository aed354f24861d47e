//! Points in the picture, and the frame that maps a component's own coordinates onto them.

use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};

use crate::units::Pixels;

/// A place or a step in pixels: x to the right, y down. A pixel's centre lies at a half.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * self.length().recip()
    }

    /// A quarter turn counter-clockwise: from a symbol's right to its up.
    pub fn turned(self) -> Self {
        Self::new(self.y, -self.x)
    }

    pub fn towards(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }

    /// How many of each of two steps add up to this one.
    pub fn in_terms_of(self, first: Self, second: Self) -> (f32, f32) {
        let area = first.turned().dot(second);
        (self.turned().dot(second) / area, first.turned().dot(self) / area)
    }
}

/// Where two lines meet, each given by a point on it and its direction.
pub(crate) fn intersection((point, direction): (Point, Point), (other, other_direction): (Point, Point)) -> Point {
    let (steps, _) = (other - point).in_terms_of(direction, other_direction);
    point + direction * steps
}

/// The least and the greatest `x` of a convex patch between two heights.
pub(crate) fn span_between(corners: &[Point; 4], top: f32, bottom: f32) -> (f32, f32) {
    let (mut left, mut right) = (f32::INFINITY, f32::NEG_INFINITY);
    for (side, &from) in corners.iter().enumerate() {
        let to = corners[(side + 1) % corners.len()];
        if from.y.min(to.y) > bottom || from.y.max(to.y) < top {
            continue;
        }
        for (end, other) in [(from, to), (to, from)] {
            let beyond = end.y.clamp(top, bottom) - end.y;
            let x = if beyond == 0.0 { end.x } else { end.x + (other.x - end.x) * beyond / (other.y - end.y) };
            (left, right) = (left.min(x), right.max(x));
        }
    }
    (left, right)
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "({:.0}, {:.0})", self.x, self.y)
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Neg for Point {
    type Output = Self;
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

/// The four-sided patch of picture that a row of bars or a 2D component covers.
///
/// Its coordinates are in modules: `x` runs from 0 to `width` as it reads, and `y` from 0 at the top down to `-height`.
/// Equal steps in `x` are equal steps in the picture; [`Frame::x_of_module`] allows for perspective and curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// The top left and top right corners.
    top: [Point; 2],
    /// One module up at the left and at the right end.
    up: [Point; 2],
    /// How much wider the top is than the bottom, for each module of height. What is wider is nearer, and so taller too.
    taper: f32,
    pub width: f32,
    pub height: f32,
    /// How far the modules stray from even spacing, as the weights of [`Frame::bends`].
    pub bend: [f32; 2],
}

impl Frame {
    /// From the lower left, lower right, upper right and upper left corners. Modules are taken to be square.
    pub fn new([lower_left, lower_right, upper_right, upper_left]: [Point; 4], width: f32) -> Self {
        let sides = [upper_left - lower_left, upper_right - lower_right];
        let (lower, upper) = ((lower_right - lower_left).length(), (upper_right - upper_left).length());
        let height = width * (sides[0].length() + sides[1].length()) / (lower + upper);
        let taper = (upper / lower - 1.0) / height;
        Self {
            top: [upper_left, upper_right],
            up: sides.map(|side| side * height.recip()),
            taper,
            width,
            height,
            bend: [0.0; 2],
        }
    }

    pub fn point(&self, x: f32, y: f32) -> Point {
        let share = x / self.width;
        self.top[0].towards(self.top[1], share) + self.up_at(x) * self.foreshortened(y)
    }

    /// The perspective that keeps 0 and `-height` in place. Far outside the frame it is held short of its horizon.
    fn foreshortened(&self, y: f32) -> f32 {
        y * (1.0 + self.taper * self.height) / (1.0 - self.taper * y).max(0.5)
    }

    /// The inverse of [`Frame::point`].
    pub fn coordinates(&self, point: Point) -> (f32, f32) {
        (0..6).fold((self.width / 2.0, 0.0), |(x, y), _| {
            let (dx, dy) = (point - self.point(x, y)).in_terms_of(self.right_at(y), self.up_at(x));
            (x + dx, y + dy)
        })
    }

    /// One module to the right, at height `y`.
    pub fn right_at(&self, y: f32) -> Point {
        (self.top[1] - self.top[0] + (self.up[1] - self.up[0]) * self.foreshortened(y)) * self.width.recip()
    }

    /// One module up, at `x`.
    pub fn up_at(&self, x: f32) -> Point {
        self.up[0].towards(self.up[1], x / self.width)
    }

    /// X.
    pub fn module(&self) -> Pixels {
        Pixels(self.right_at(-self.height / 2.0).length())
    }

    pub fn centre(&self) -> Point {
        self.point(self.width / 2.0, -self.height / 2.0)
    }

    /// In the order that [`Frame::new`] takes them.
    pub fn corners(&self) -> [Point; 4] {
        self.corners_beyond(0.0)
    }

    /// The corners, moved outwards by `margin` modules each way.
    pub fn corners_beyond(&self, margin: f32) -> [Point; 4] {
        let (left, right, bottom) = (-margin, self.width + margin, -self.height - margin);
        [(left, bottom), (right, bottom), (right, margin), (left, margin)].map(|(x, y)| self.point(x, y))
    }

    /// The same bars, from height `bottom` to height `top`.
    pub fn between(&self, bottom: f32, top: f32) -> Self {
        let corners = [(0.0, bottom), (self.width, bottom), (self.width, top), (0.0, top)];
        Self { bend: self.bend, ..Self::new(corners.map(|(x, y)| self.point(x, y)), self.width) }
    }

    /// The same heights, from `x = left` to `x = right`.
    pub fn spanning(&self, left: f32, right: f32) -> Self {
        let corners = [(left, -self.height), (right, -self.height), (right, 0.0), (left, 0.0)];
        Self::new(corners.map(|(x, y)| self.point(x, y)), right - left)
    }

    /// The same patch, read from its other end.
    pub fn upside_down(&self) -> Self {
        let [a, b, c, d] = self.corners();
        Self { bend: [-self.bend[0], self.bend[1]], ..Self::new([c, d, a, b], self.width) }
    }

    /// Whether `point` lies inside, or at most `margin` modules outside.
    pub fn contains(&self, point: Point, margin: f32) -> bool {
        // Far away the sides may cross, and the inverse means nothing.
        let reach = (self.width + self.height + 2.0 * margin) * self.module().0;
        (point - self.centre()).length() < reach && {
            let (x, y) = self.coordinates(point);
            (-margin..=self.width + margin).contains(&x) && (-self.height - margin..=margin).contains(&y)
        }
    }

    /// Two shapes that vanish at both ends of a row: perspective's, and a cylinder's. Beyond the ends they run on straight.
    pub fn bends(share: f32) -> [f32; 2] {
        match share {
            ..0.0 => [share, share],
            ..=1.0 => [share * (1.0 - share), share * (1.0 - share) * (1.0 - 2.0 * share)],
            _ => [1.0 - share, share - 1.0],
        }
    }

    /// The `x` at which so many of the symbol's own modules have passed.
    pub fn x_of_module(&self, module: f32) -> f32 {
        module + crate::fit::dot(self.bend, Self::bends(module / self.width))
    }

    /// The inverse of [`Frame::x_of_module`].
    pub fn module_of_x(&self, x: f32) -> f32 {
        (0..4).fold(x, |module, _| module + x - self.x_of_module(module))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tapered() -> Frame {
        Frame::new([(10.0, 90.0), (210.0, 100.0), (205.0, 20.0), (14.0, 30.0)].map(|(x, y)| Point::new(x, y)), 50.0)
    }

    #[test]
    fn coordinates_undo_point() {
        let (x, y) = tapered().coordinates(tapered().point(-7.0, 5.5));
        assert!((x + 7.0).abs() < 1e-3 && (y - 5.5).abs() < 1e-3, "{x} {y}");
    }

    #[test]
    fn upside_down_starts_at_the_lower_right() {
        assert!((tapered().upside_down().point(0.0, 0.0) - Point::new(210.0, 100.0)).length() < 1e-3);
    }
}
