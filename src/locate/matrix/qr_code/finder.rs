//! Confirms a finder pattern and measures its centre and its two axes, from rays that cross its inner ring.

use std::f32::consts::TAU;

use super::scan::Crossing;
use crate::fit::{extremes, median, trimmed_least_squares};
use crate::geometry::Point;
use crate::profile::Surface;
use crate::symbology::qr_code::{FINDER_RADIUS, is_finder_ink};
use crate::units::Pixels;

/// From the centre to the middle of the ring of ground inside a finder, in modules. Print growth does not move it.
const RING_RADIUS: f32 = 2.0;
const RAYS: usize = 24;
/// So many rays may miss the ring, where the finder is damaged.
const MAX_MISSING_RAYS: usize = 7;
const RAY_SAMPLES: usize = 32;
/// In modules of the row or the column, whichever are longer: past the ring's corners, also in a slanted view.
const RAY_LENGTH: f32 = 4.6;
/// The ring's outer edge lies 5/3 as far out as its inner one. This range allows for half a module of growth.
const MIN_EDGE_RATIO: f32 = 1.15;
const MAX_EDGE_RATIO: f32 = 2.7;
/// In modules along a side of the ring. Further out, blur rounds the corners.
const MAX_SIDE_REACH: f32 = 1.6;
/// Of its 49 modules and the 14 of its separator. With more it is no finder; with up to the second number it is sound.
/// The separator is what tells a finder from the letter O, whose counter, stroke and paper make the same three rings.
const MAX_WRONG_MODULES: usize = 9;
const MAX_WRONG_SEPARATOR_MODULES: usize = 4;
const MAX_SOUND_WRONG_MODULES: usize = 3;
/// One axis may be so many times as long as the other, in a slanted view or at a wrong line speed.
const MAX_ASPECT: f32 = 2.2;
/// A finder can vouch for a symbol that does not read only if it is this large and this square. Noise makes smaller
/// ones, and scenery crooked ones.
const MIN_CREDIBLE_MODULE: Pixels = Pixels(2.0);
const MAX_CREDIBLE_ASPECT: f32 = 1.4;
const MAX_CREDIBLE_COSINE: f32 = 0.3;

/// The corners of a square ring lie 1.4 times as far out as its sides. Under this ratio, the ring is round.
const MAX_ROUND_RATIO: f32 = 1.25;

/// Tells a pattern's ink from its ground, near that pattern.
#[derive(Clone, Copy, Debug)]
pub(super) struct Threshold {
    pub level: f32,
    pub is_light_on_dark: bool,
}

impl Threshold {
    pub fn between(ink: f32, ground: f32) -> Self {
        Self { level: ink.midpoint(ground), is_light_on_dark: ink > ground }
    }

    pub fn is_ink(self, value: f32) -> bool {
        (value > self.level) == self.is_light_on_dark
    }

    /// Where a ray from ink leaves it and meets it again, as shares of `reach`.
    pub fn gap_along(self, surface: &Surface, start: Point, reach: Point) -> Option<[f32; 2]> {
        let share = ((RAY_SAMPLES - 1) as f32).recip();
        let values: [f32; RAY_SAMPLES] = surface.along(start, reach * share);
        let leaves = values.iter().position(|&value| !self.is_ink(value)).filter(|&index| index > 0)?;
        let returns = leaves + values[leaves..].iter().position(|&value| self.is_ink(value))?;
        let edge = |after: usize| after as f32 - (values[after] - self.level) / (values[after] - values[after - 1]);
        Some([edge(leaves) * share, edge(returns) * share])
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Finder {
    pub centre: Point,
    /// One module along each pair of its sides. Which is which, and their signs, mean nothing until it is `facing`.
    pub axes: [Point; 2],
    pub threshold: Threshold,
    wrong_modules: usize,
    /// The ring's radius, if it is a circle, as designers draw it. Its axes then point any way.
    radius: Option<f32>,
}

impl Finder {
    /// `None` unless a finder is there.
    pub fn measure(surface: &Surface, crossing: Crossing) -> Option<Self> {
        let to_ring = Point::new(RING_RADIUS * crossing.module, 0.0);
        let ground = surface.nearest(crossing.centre - to_ring).midpoint(surface.nearest(crossing.centre + to_ring));
        let threshold = Threshold::between(surface.nearest(crossing.centre), ground);
        let module = module_in_column(surface, crossing, threshold)?.max(crossing.module);
        let rays = Rays { surface, threshold, length: RAY_LENGTH * module };
        let centre = rays.centred(crossing.centre, Point::new(0.0, 1.0))?;
        let centre = rays.centred(centre, Point::new(1.0, 0.0)).unwrap_or(centre);
        let ring = rays.ring_around(centre)?;
        let (nearest, farthest) = extremes(&ring.iter().map(|&point| (point - centre).length()).collect::<Vec<_>>());
        let radius = (farthest < MAX_ROUND_RATIO * nearest).then(|| nearest.midpoint(farthest));

        let mut finder = Self { centre, axes: square_through(&ring, centre)?, threshold, wrong_modules: 0, radius };
        for _ in 0..2 {
            finder = finder.fitted_to(&ring)?;
        }
        let wrong_in_separator = finder.count_wrong_in_separator(surface);
        if finder.aspect() > MAX_ASPECT || wrong_in_separator > MAX_WRONG_SEPARATOR_MODULES {
            return None;
        }
        finder.wrong_modules = wrong_in_separator + finder.count_wrong_modules(surface);
        (finder.wrong_modules <= MAX_WRONG_MODULES).then_some(finder)
    }

    /// Whether it can vouch for a symbol that does not read, together with two others and the timing patterns.
    pub fn is_credible(&self) -> bool {
        let [first, second] = self.axes;
        first.length().min(second.length()) >= MIN_CREDIBLE_MODULE.0
            && self.aspect() <= MAX_CREDIBLE_ASPECT
            && first.unit().dot(second.unit()).abs() <= MAX_CREDIBLE_COSINE
    }

    /// A round finder, with its axes turned to the nearest other round one. `None` if either is lacking.
    pub fn squared_up(&self, finders: &[Self]) -> Option<Self> {
        let module = self.radius? / RING_RADIUS;
        let others = finders.iter().filter(|other| other.radius.is_some() && other.centre != self.centre);
        let offset = others.map(|other| other.centre - self.centre).min_by(|a, b| a.length().total_cmp(&b.length()))?;
        let across = offset.unit() * module;
        Some(Self { axes: [across, -across.turned()], ..*self })
    }

    /// Whether it can do so with less help.
    pub fn is_sound(&self) -> bool {
        self.is_credible() && self.wrong_modules <= MAX_SOUND_WRONG_MODULES
    }

    fn aspect(&self) -> f32 {
        let [first, second] = self.axes.map(Point::length);
        first.max(second) / first.min(second)
    }

    /// The place so many modules from its centre along each axis.
    pub fn point(&self, first: f32, second: f32) -> Point {
        self.centre + self.axes[0] * first + self.axes[1] * second
    }

    /// The inverse of [`Finder::point`].
    pub fn coordinates(&self, point: Point) -> Point {
        let (first, second) = (point - self.centre).in_terms_of(self.axes[0], self.axes[1]);
        Point::new(first, second)
    }

    /// How far it reaches above and below its centre, in pixels.
    pub fn half_height(&self) -> f32 {
        (FINDER_RADIUS as f32 + 0.5) * (self.axes[0].y.abs() + self.axes[1].y.abs())
    }

    pub fn contains(&self, point: Point) -> bool {
        let Point { x, y } = self.coordinates(point);
        x.abs().max(y.abs()) <= FINDER_RADIUS as f32 + 0.5
    }

    pub fn is_ink_at(&self, surface: &Surface, first: f32, second: f32) -> bool {
        self.threshold.is_ink(surface.at(self.point(first, second)))
    }

    /// The same finder, with its axes pointing as nearly as they can in these two directions.
    pub fn facing(mut self, first: Point, second: Point) -> Self {
        let along_first = self.coordinates(self.centre + first);
        if along_first.y.abs() > along_first.x.abs() {
            self.axes.swap(0, 1);
        }
        let signs =
            [self.coordinates(self.centre + first).x.signum(), self.coordinates(self.centre + second).y.signum()];
        Self { axes: [self.axes[0] * signs[0], self.axes[1] * signs[1]], ..self }
    }

    /// The same finder, with its axes swapped.
    pub fn transposed(self) -> Self {
        Self { axes: [self.axes[1], self.axes[0]], ..self }
    }

    /// The distance to another finder in modules. The geometric mean of both views is exact under perspective.
    pub fn modules_to(&self, other: &Self) -> f32 {
        (self.coordinates(other.centre).length() * other.coordinates(self.centre).length()).sqrt()
    }

    /// Fits each pair of opposite sides to the points of the ring that lie on it.
    fn fitted_to(self, ring: &[Point]) -> Option<Self> {
        let mut on_sides = [Vec::new(), Vec::new()];
        for &point in ring {
            let (offset, Point { x, y }) = (point - self.centre, self.coordinates(point));
            let (axis, outwards, sideways) = if x.abs() > y.abs() { (0, x, y) } else { (1, y, x) };
            if sideways.abs() <= MAX_SIDE_REACH {
                on_sides[axis].push(([1.0, offset.x, offset.y], RING_RADIUS.copysign(outwards)));
            }
        }
        // Each fit gives one coordinate as a linear function of the place. Their inverse gives the axes.
        let [[first_at_centre, a, b], [second_at_centre, c, d]] = on_sides.map(|points| trimmed_least_squares(&points));
        let scale = (a * d - b * c).recip();
        let axes = [Point::new(d, -c) * scale, Point::new(-b, a) * scale];
        let centre = self.centre - axes[0] * first_at_centre - axes[1] * second_at_centre;
        (centre.x + centre.y).is_finite().then_some(Self { centre, axes, ..self })
    }

    /// The separator lines two sides that meet. Which they are is not known yet, so the cleanest two are taken.
    fn count_wrong_in_separator(&self, surface: &Surface) -> usize {
        let outside = (FINDER_RADIUS + 1) as f32;
        let [first_sides, second_sides] = [*self, self.transposed()].map(|finder| {
            let inked = |side: f32| {
                (-FINDER_RADIUS..=FINDER_RADIUS).filter(|&along| finder.is_ink_at(surface, along as f32, side)).count()
            };
            inked(outside).min(inked(-outside))
        });
        first_sides + second_sides
    }

    fn count_wrong_modules(&self, surface: &Surface) -> usize {
        let offsets = -FINDER_RADIUS..=FINDER_RADIUS;
        let modules = offsets.clone().flat_map(|down| offsets.clone().map(move |right| (down, right)));
        let is_wrong = |&(down, right): &(i32, i32)| {
            self.is_ink_at(surface, right as f32, down as f32) != is_finder_ink(down, right)
        };
        modules.filter(is_wrong).count()
    }
}

/// In pixels. It is a rough test on single pixels too, which ends the matter for bars and for most letters and data.
fn module_in_column(surface: &Surface, crossing: Crossing, threshold: Threshold) -> Option<f32> {
    /// In steps of half the row's module: from one side of a square ring to the other.
    const RING_SPAN: f32 = 10.0;
    let steps_past_ring = |direction: f32| {
        let step = Point::new(0.0, direction * crossing.module / 2.0);
        let is_ink = |steps: &f32| threshold.is_ink(surface.nearest(crossing.centre + step * *steps));
        let steps = (1..(RING_SPAN * MAX_ASPECT) as u8).map(f32::from);
        steps.skip_while(is_ink).find(is_ink)
    };
    let aspect = (steps_past_ring(1.0)? + steps_past_ring(-1.0)?) / RING_SPAN;
    (aspect.max(aspect.recip()) <= MAX_ASPECT).then_some(aspect * crossing.module)
}

struct Rays<'a> {
    surface: &'a Surface<'a>,
    threshold: Threshold,
    /// In pixels.
    length: f32,
}

impl Rays<'_> {
    fn gap(&self, start: Point, direction: Point) -> Option<[f32; 2]> {
        let shares = self.threshold.gap_along(self.surface, start, direction * self.length)?;
        Some(shares.map(|share| share * self.length))
    }

    /// The middle between the places where a line through `start` crosses the ring.
    fn centred(&self, start: Point, direction: Point) -> Option<Point> {
        let (ahead, behind) = (self.gap(start, direction)?, self.gap(start, -direction)?);
        let shift = (ahead[0] + ahead[1] - behind[0] - behind[1]) / 4.0;
        is_ring([ahead[0] + behind[0], ahead[1] + behind[1]]).then_some(start + direction * shift)
    }

    /// Points in the middle of the ring, in order round it.
    fn ring_around(&self, centre: Point) -> Option<Vec<Point>> {
        let mut ring = [None; RAYS];
        let mut missing = 0;
        // The row and the column are known to cross it, so the rays between them go first.
        const IN_A_QUARTER: [usize; RAYS / 4] = [3, 2, 4, 1, 5, 0];
        for ray in IN_A_QUARTER.into_iter().flat_map(|first| (first..RAYS).step_by(RAYS / 4)) {
            let (sin, cos) = (TAU * ray as f32 / RAYS as f32).sin_cos();
            let direction = Point::new(cos, sin);
            let gap = self.gap(centre, direction).filter(|&gap| is_ring(gap));
            ring[ray] = gap.map(|[inner, outer]| centre + direction * inner.midpoint(outer));
            missing += usize::from(gap.is_none());
            if missing > MAX_MISSING_RAYS {
                return None;
            }
        }
        Some(ring.into_iter().flatten().collect())
    }
}

fn is_ring([inner, outer]: [f32; 2]) -> bool {
    (MIN_EDGE_RATIO * inner..=MAX_EDGE_RATIO * inner).contains(&outer)
}

/// A first guess at the axes. The chords of the ring agree in four times their angle, whichever side they lie on.
fn square_through(ring: &[Point], centre: Point) -> Option<[Point; 2]> {
    let mut sum = Point::default();
    for pair in ring.windows(2) {
        let chord = pair[1] - pair[0];
        let (sin, cos) = (4.0 * chord.y.atan2(chord.x)).sin_cos();
        sum = sum + Point::new(cos, sin);
    }
    let (sin, cos) = (sum.y.atan2(sum.x) / 4.0).sin_cos();
    let directions = [Point::new(cos, sin), Point::new(-sin, cos)];
    let outwards = |&point: &Point| directions.map(|direction| direction.dot(point - centre).abs());
    let radius = median(ring.iter().map(outwards).map(|[first, second]| first.max(second)))?;
    Some(directions.map(|direction| direction * (radius / RING_RADIUS)))
}
