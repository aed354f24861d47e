//! Where a line of text runs, and how large its characters are.

use super::glyphs::Glyph;
use crate::fit::{extremes, median, quantile, trimmed_least_squares};
use crate::geometry::Point;
use crate::units::Pixels;

/// Fewer letters say too little of a line's slope, and of its bend.
const MIN_LETTERS_FOR_A_SLOPE: usize = 4;
const MIN_LETTERS_FOR_A_BEND: usize = 12;
/// This share of the letters may reach beyond the capitals on either side, as brackets and descenders do.
const SHARE_OF_OVERHANGS: f32 = 0.35;
/// In heights: the step from one character to the next, where it cannot be measured, and its limits.
const USUAL_PITCH: f32 = 0.8;
const PITCHES: (f32, f32) = (0.4, 1.3);
/// In heights. A wider glyph is several characters.
const MAX_WIDTH_OF_A_CHARACTER: f32 = 1.1;
const MIN_STEPS_FOR_A_PITCH: usize = 3;

/// A glyph's extent along a line and across it.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub start: f32,
    pub end: f32,
    pub low: f32,
    pub high: f32,
}

impl Bounds {
    pub fn height(&self) -> f32 {
        self.high - self.low
    }

    pub fn middle(&self) -> (f32, f32) {
        (self.start.midpoint(self.end), self.low.midpoint(self.high))
    }
}

/// A parabola on the surface.
#[derive(Clone, Copy)]
pub(crate) struct Course {
    pub origin: Point,
    /// Of length 1.
    pub right: Point,
    /// Upwards from the line through the origin: the terms of 1, of the distance along it, and of its square.
    pub rise: [f32; 3],
}

impl Course {
    pub fn point(&self, along: f32) -> Point {
        self.origin + self.right * along + self.right.turned() * self.rise_at(along)
    }

    fn rise_at(&self, along: f32) -> f32 {
        self.rise[0] + along * (self.rise[1] + along * self.rise[2])
    }

    /// How far along it a point lies, and how far above it.
    pub(super) fn coordinates(&self, point: Point) -> (f32, f32) {
        let along = (point - self.origin).dot(self.right);
        (along, (point - self.origin).dot(self.right.turned()) - self.rise_at(along))
    }

    pub(super) fn bounds_of(&self, glyph: &Glyph) -> Bounds {
        let none = Bounds { start: f32::INFINITY, end: f32::NEG_INFINITY, low: f32::INFINITY, high: f32::NEG_INFINITY };
        glyph.outline.iter().map(|&point| self.coordinates(point)).fold(none, |bounds, (along, above)| Bounds {
            start: bounds.start.min(along - 0.5),
            end: bounds.end.max(along + 0.5),
            low: bounds.low.min(above - 0.5),
            high: bounds.high.max(above + 0.5),
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Band {
    /// Through the middle of the capitals.
    pub course: Course,
    /// The ink starts and ends so far along the course.
    pub ends: [f32; 2],
    /// Upwards, over the height of a capital or a digit.
    pub up: Point,
    pub pitch: Pixels,
    /// The type is lighter than its ground.
    pub is_light: bool,
}

impl Band {
    /// The `letters` are in order, and run within a few degrees of `direction`.
    pub(super) fn fit(letters: &[&Glyph], marks: &[&Glyph], direction: Point) -> Self {
        let course = course_through(letters, direction);
        let boxes: Vec<Bounds> = letters.iter().map(|letter| course.bounds_of(letter)).collect();
        let low = quantile(boxes.iter().map(|bounds| bounds.low), SHARE_OF_OVERHANGS).unwrap_or(0.0);
        let high = -quantile(boxes.iter().map(|bounds| -bounds.high), SHARE_OF_OVERHANGS).unwrap_or(0.0);
        let all = boxes.iter().copied().chain(marks.iter().map(|mark| course.bounds_of(mark)));
        let (start, end) = extremes(&all.flat_map(|bounds| [bounds.start, bounds.end]).collect::<Vec<_>>());
        let [offset, slope, bend] = course.rise;
        Self {
            course: Course { rise: [offset + low.midpoint(high), slope, bend], ..course },
            ends: [start, end],
            up: course.right.turned() * (high - low),
            pitch: Pixels(pitch(&boxes, high - low)),
            is_light: letters[0].is_light,
        }
    }

    pub fn height(&self) -> Pixels {
        Pixels(self.up.length())
    }

    pub(super) fn middle(&self) -> Point {
        self.course.point(self.ends[0].midpoint(self.ends[1]))
    }

    /// Lower left, lower right, upper right and upper left.
    pub(super) fn outline(&self) -> [Point; 4] {
        let ([left, right], up) = (self.ends.map(|end| self.course.point(end)), self.up * 0.5);
        [left - up, right - up, right + up, left + up]
    }

    pub(super) fn contains(&self, point: Point) -> bool {
        let (along, above) = self.course.coordinates(point);
        (self.ends[0]..self.ends[1]).contains(&along) && above.abs() <= self.height().0 / 2.0
    }

    /// Moved up by a share of its height, with that height and its pitch scaled.
    pub(super) fn varied(&self, [rise, height, pitch]: [f32; 3]) -> Self {
        let course = Course { origin: self.course.origin + self.up * rise, ..self.course };
        Self { course, up: self.up * height, pitch: self.pitch * pitch, ..*self }
    }

    /// The same band, read from its other end.
    pub(super) fn upside_down(self) -> Self {
        let [offset, slope, bend] = self.course.rise;
        let course = Course { right: -self.course.right, rise: [-offset, slope, -bend], ..self.course };
        Self { course, ends: [-self.ends[1], -self.ends[0]], up: -self.up, ..self }
    }
}

fn course_through(letters: &[&Glyph], direction: Point) -> Course {
    let level = Course { origin: letters[letters.len() / 2].outline[0], right: direction, rise: [0.0; 3] };
    if letters.len() < MIN_LETTERS_FOR_A_SLOPE {
        return level;
    }
    let middles = letters.iter().map(|letter| level.bounds_of(letter).middle());
    let may_bend = f32::from(letters.len() >= MIN_LETTERS_FOR_A_BEND);
    let terms: Vec<_> = middles.map(|(along, above)| ([1.0, along, may_bend * along * along], above)).collect();
    let [offset, slope, bend] = trimmed_least_squares(&terms);
    Course {
        origin: level.origin + direction.turned() * offset,
        right: (direction + direction.turned() * slope).unit(),
        rise: [0.0, 0.0, bend],
    }
}

fn pitch(boxes: &[Bounds], height: f32) -> f32 {
    let is_single = |bounds: &Bounds| bounds.end - bounds.start <= MAX_WIDTH_OF_A_CHARACTER * height;
    let pairs = boxes.windows(2).filter(|pair| pair.iter().all(is_single));
    let steps: Vec<f32> = pairs.map(|pair| (pair[1].start + pair[1].end - pair[0].start - pair[0].end) / 2.0).collect();
    let measured = (steps.len() >= MIN_STEPS_FOR_A_PITCH).then(|| median(steps)).flatten();
    measured.unwrap_or(USUAL_PITCH * height).clamp(PITCHES.0 * height, PITCHES.1 * height)
}
