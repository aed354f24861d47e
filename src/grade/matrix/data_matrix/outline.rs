//! The symbol's four sides, as the reference algorithm finds them on the reference image (ISO/IEC 16022 clause 9).

use crate::fit::trimmed_least_squares;
use crate::geometry::{Point, intersection};
use crate::grade::matrix::ReferenceImage;
use crate::locate::{FoundMatrix, Perspective};

/// In apertures: the least length of a side of the L, and the longest gap in it.
const MIN_SOLID_LENGTH: f32 = 7.5;
const MAX_GAP: f32 = 7.5;
/// A side's outer edge is sought from the middle of the quiet zone to the middle of the outermost modules.
const SEARCH_REACH: f32 = 0.5;
/// A side is found if at least this share of its ink modules show an outer edge.
const MIN_EDGE_SHARE: f32 = 0.4;

/// One side, in the module coordinates of the found symbol.
struct Side {
    /// Where the side is expected to start, and the steps of one module along it and inwards.
    start: Point,
    along: Point,
    inward: Point,
    /// How far along it the centre of each ink module lies.
    ink_modules: Vec<f32>,
}

/// The mapping whose corners are those of the measured sides. `None` if a side or the L cannot be found.
///
/// `columns` and `rows` are where the finder expects each module's centre.
pub(super) fn measure(
    image: &ReferenceImage,
    found: &FoundMatrix,
    columns: &[f32],
    rows: &[f32],
) -> Option<Perspective> {
    let (width, height) = (found.columns as f32, found.rows as f32);
    let (across, down) = (Point::new(1.0, 0.0), Point::new(0.0, 1.0));
    let side = |start, along, inward, ink_modules: Vec<f32>| Side { start, along, inward, ink_modules };
    let left = side(Point::default(), down, across, rows.to_vec());
    let bottom = side(down * height, across, -down, columns.to_vec());
    let top = side(Point::default(), across, down, columns.iter().copied().step_by(2).collect());
    let right = side(across * width, down, -across, rows.iter().copied().skip(1).step_by(2).collect());
    if !left.is_solid(image, found, height) || !bottom.is_solid(image, found, width) {
        return None;
    }

    let [left, bottom, top, right] = [left, bottom, top, right].map(|side| side.outer_edge(image, &found.perspective));
    let corner = |x: f32, y: f32, first: Line, second: Line| {
        let measured = intersection((first.point, first.direction), (second.point, second.direction));
        (Point::new(x, y), found.perspective.point(measured.x, measured.y))
    };
    Perspective::fit(&[
        corner(0.0, 0.0, left?, top?),
        corner(width, 0.0, right?, top?),
        corner(width, height, right?, bottom?),
        corner(0.0, height, left?, bottom?),
    ])
}

impl Side {
    fn point(&self, perspective: &Perspective, along: f32, inward: f32) -> Point {
        let Point { x, y } = self.start + self.along * along + self.inward * inward;
        perspective.point(x, y)
    }

    /// Whether it is long enough for a side of the L, and has no gap that is too long.
    fn is_solid(&self, image: &ReferenceImage, found: &FoundMatrix, modules: f32) -> bool {
        let [from, to] = [0.0, modules].map(|along| self.point(&found.perspective, along, 0.5));
        let apertures = (to - from).length() / image.aperture.0;
        let mut is_ink = image.ink_depth(from) > 0.0;
        let mut start = 0.0;
        for end in image.edges_along(from, to).into_iter().chain([1.0]) {
            if !is_ink && (end - start) * apertures > MAX_GAP {
                return false;
            }
            (start, is_ink) = (end, !is_ink);
        }
        apertures >= MIN_SOLID_LENGTH
    }

    /// The straight line through the outer edges of its ink modules.
    fn outer_edge(&self, image: &ReferenceImage, perspective: &Perspective) -> Option<Line> {
        let mut edges = Vec::new();
        for &along in &self.ink_modules {
            let [outside, inside] = [-SEARCH_REACH, SEARCH_REACH].map(|inward| self.point(perspective, along, inward));
            if let [share] = image.edges_along(outside, inside)[..]
                && image.ink_depth(inside) > 0.0
            {
                edges.push(([1.0, along], (2.0 * share - 1.0) * SEARCH_REACH));
            }
        }
        if (edges.len() as f32) < MIN_EDGE_SHARE * self.ink_modules.len() as f32 {
            return None;
        }
        let [offset, slope] = trimmed_least_squares(&edges);
        Some(Line { point: self.start + self.inward * offset, direction: self.along + self.inward * slope })
    }
}

#[derive(Clone, Copy)]
struct Line {
    point: Point,
    direction: Point,
}
