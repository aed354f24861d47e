//! Ink where none should be, and none where it should. Flaws are applied in the order in which they were asked for.

use super::geometry::{Artwork, Point, Polygon, Rect};
use super::label::Label;
use super::pattern::Role;

#[derive(Clone, Copy, Debug)]
enum Shade {
    Ink,
    Paper,
    Grey(f64),
}

/// Shapes that follow the label's size are worked out when it is drawn, so that the order of settings is free.
#[derive(Clone, Copy, Debug)]
enum Shape {
    Patch(Rect),
    Disc { centre: Point, diameter: f64 },
    DownTheBars { x: f64, width: f64 },
    DownTheLabel { x: f64, width: f64, slope: f64 },
    Scattered { count: usize, diameter: f64, seed: u64 },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Flaw(Shape, Shade);

impl Label {
    fn with_flaw(mut self, shape: Shape, shade: Shade) -> Self {
        self.flaws.push(Flaw(shape, shade));
        self
    }

    /// A line without ink down the rows of bars, centred on `x`.
    pub fn void_line(self, x: f64, width: f64) -> Self {
        self.with_flaw(Shape::DownTheBars { x, width }, Shade::Paper)
    }

    /// A line of ink down the rows of bars, centred on `x`.
    pub fn spot_line(self, x: f64, width: f64) -> Self {
        self.with_flaw(Shape::DownTheBars { x, width }, Shade::Ink)
    }

    /// Gives one space of the top row of bars another reflectance. Space 0 follows the first bar.
    pub fn grey_space(self, space: usize, reflectance: f64) -> Self {
        let edges = self.bars().edges();
        let (left, right) = (edges[2 * space + 1], edges[2 * space + 2]);
        self.with_flaw(Shape::DownTheBars { x: left.midpoint(right), width: right - left }, Shade::Grey(reflectance))
    }

    /// A block of ink that leaves only `gap` of the left quiet zone.
    pub fn block_left(self, gap: f64, width: f64) -> Self {
        self.spot_line(-gap - width / 2.0, width)
    }

    /// A block of ink that leaves only `gap` of the right quiet zone.
    pub fn block_right(self, gap: f64, width: f64) -> Self {
        let end = self.bars().right();
        self.spot_line(end + gap + width / 2.0, width)
    }

    /// A line without ink through both components, centred on `x`.
    pub fn dead_dot(self, x: f64, width: f64) -> Self {
        self.ribbon_wrinkle(x, width, 0.0)
    }

    /// A slanted line without ink through both components. It crosses the top of the bars at `x`, is `width` wide
    /// along a scan, and runs down to the right at `degrees` from the bars.
    pub fn ribbon_wrinkle(self, x: f64, width: f64, degrees: f64) -> Self {
        self.with_flaw(Shape::DownTheLabel { x, width, slope: degrees.to_radians().tan() }, Shade::Paper)
    }

    /// A line without ink along the rows, through all of the label, centred on `y`.
    pub fn ladder_line(self, y: f64, width: f64) -> Self {
        let Rect { left, right, .. } = self.stock();
        self.with_flaw(Shape::Patch(Rect::new(left, y - width / 2.0, right - left, width)), Shade::Paper)
    }

    /// A hairline between every two modules.
    pub fn seams(self, width: f64) -> Self {
        let Rect { left, right, .. } = self.extent();
        (left as i32..=right as i32).fold(self, |label, x| label.dead_dot(x.into(), width))
    }

    /// A round spot of ink.
    pub fn spot(self, x: f64, y: f64, diameter: f64) -> Self {
        self.with_flaw(Shape::Disc { centre: [x, y], diameter }, Shade::Ink)
    }

    /// A round void.
    pub fn void(self, x: f64, y: f64, diameter: f64) -> Self {
        self.with_flaw(Shape::Disc { centre: [x, y], diameter }, Shade::Paper)
    }

    /// Round spots at random places on the symbol, from 0.5 to 1.5 times `diameter` across.
    pub fn scattered_spots(self, count: usize, diameter: f64, seed: u64) -> Self {
        self.with_flaw(Shape::Scattered { count, diameter, seed }, Shade::Ink)
    }

    /// Like `scattered_spots`, but voids.
    pub fn scattered_voids(self, count: usize, diameter: f64, seed: u64) -> Self {
        self.with_flaw(Shape::Scattered { count, diameter, seed }, Shade::Paper)
    }

    /// A rectangle of any reflectance, from its upper left corner.
    pub fn patch(self, x: f64, y: f64, width: f64, height: f64, reflectance: f64) -> Self {
        self.with_flaw(Shape::Patch(Rect::new(x, y, width, height)), Shade::Grey(reflectance))
    }
}

impl Flaw {
    pub(super) fn apply(self, label: &Label, artwork: &mut Artwork) {
        for polygon in self.0.polygons(label) {
            match self.1 {
                Shade::Paper => artwork.erase(&polygon),
                Shade::Ink => artwork.paint(polygon, label.ink),
                Shade::Grey(reflectance) => artwork.paint(polygon, [reflectance; 3]),
            }
        }
    }
}

impl Shape {
    fn polygons(self, label: &Label) -> Vec<Polygon> {
        match self {
            Self::Patch(rect) => vec![rect.polygon()],
            Self::Disc { centre, diameter } => vec![Polygon::disc(centre, diameter)],
            Self::DownTheBars { x, width } => {
                let rows = label.pattern.rows.iter().skip_while(|row| row.role != Role::Bars);
                vec![Rect::new(x - width / 2.0, 0.0, width, rows.map(|row| row.height).sum()).polygon()]
            }
            Self::DownTheLabel { x, width, slope } => {
                let upright = Rect { left: x - width / 2.0, right: x + width / 2.0, ..label.stock() };
                vec![upright.polygon().map(|[x, y]| [x + slope * y, y])]
            }
            Self::Scattered { count, diameter, seed } => {
                let (extent, mut random) = (label.extent(), fastrand::Rng::with_seed(seed));
                let [width, height] = extent.size();
                let disc = |_| {
                    let centre = [extent.left + width * random.f64(), extent.top + height * random.f64()];
                    Polygon::disc(centre, diameter * (0.5 + random.f64()))
                };
                (0..count).map(disc).collect()
            }
        }
    }
}
