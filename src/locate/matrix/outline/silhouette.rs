//! The print in a box as a coarse figure on its ground, and the smallest rectangle round it.

use crate::fit::{extremes, median};
use crate::geometry::Point;
use crate::profile::Surface;

/// A box is sampled at about so many points, and at no more than one a pixel.
const SAMPLES: f32 = 2000.0;
/// Along a box's shorter side. With fewer it holds a line.
const MIN_SAMPLES: usize = 8;
/// On each side of the box. No more than the second share of them may differ from the ground by the first of the contrast.
const RIM_SAMPLES: usize = 15;
const MAX_RIM_CONTRAST: f32 = 0.2;
const MAX_PRINTED_RIM_SHARE: f32 = 0.15;
/// A smoothed sample is part of the figure if it has this share of the figure's greatest contrast.
const MIN_CONTRAST_SHARE: f32 = 0.3;
/// The figure must fill this share of its rectangle, and its convex hull this share. A circle's hull fills 0.79.
const MIN_FILL: f32 = 0.3;
const MIN_HULL_FILL: f32 = 0.8;

/// A figure's rectangle, and its two colours.
pub(super) struct Silhouette {
    /// In order round it.
    pub corners: [Point; 4],
    pub ground: f32,
    /// 1 if the figure is lighter than its ground, else -1.
    pub sign: f32,
    /// Between samples, in pixels: the sides are known to about as much.
    pub step: f32,
}

impl Silhouette {
    /// `None` unless the print in the box between two corners is about rectangular. Its `contrast` is roughly known.
    pub fn within(surface: &Surface, [min, max]: [Point; 2], contrast: f32) -> Option<Self> {
        let ground = ground_around(surface, [min, max], contrast)?;
        let size = max - min;
        let step = (size.x * size.y / SAMPLES).sqrt().max(1.0);
        let (columns, rows) = ((size.x / step) as usize + 1, (size.y / step) as usize + 1);
        if columns.min(rows) < MIN_SAMPLES {
            return None;
        }
        let mut samples = vec![0.0; columns * rows];
        for (row, line) in samples.chunks_exact_mut(columns).enumerate() {
            surface.add_line(min + Point::new(0.0, step * row as f32), Point::new(step, 0.0), 1.0, line);
        }
        let (values, columns) = (smoothed(&samples, columns), columns - 2);

        let (darkest, lightest) = extremes(&values);
        let contrast = if lightest - ground > ground - darkest { lightest - ground } else { darkest - ground };
        let is_figure = |value: &f32| (value - ground) * contrast > MIN_CONTRAST_SHARE * contrast * contrast;
        let (mut left_ends, mut right_ends) = (Vec::new(), Vec::new());
        for (row, line) in values.chunks_exact(columns).enumerate() {
            let point = |column: usize| min + Point::new(column as f32 + 1.0, row as f32 + 1.0) * step;
            left_ends.extend(line.iter().position(is_figure).map(point));
            right_ends.extend(line.iter().rposition(is_figure).map(point));
        }
        let hull = [convex_chain(right_ends.into_iter()), convex_chain(left_ends.into_iter().rev())].concat();
        let corners = least_rectangle(&hull)?;

        let figure = values.iter().filter(|value| is_figure(value)).count() as f32 * step * step;
        let is_rectangular = area(&hull) >= MIN_HULL_FILL * area(&corners) && figure >= MIN_FILL * area(&corners);
        is_rectangular.then_some(Self { corners, ground, sign: contrast.signum(), step })
    }
}

/// A binomial filter of 3 × 3, which takes out noise and specks. The result has a row and a column less on each side.
fn smoothed(samples: &[f32], columns: usize) -> Vec<f32> {
    let (mut values, mut sums) = (Vec::with_capacity(samples.len()), vec![0.0; columns]);
    for three_rows in samples.windows(3 * columns).step_by(columns) {
        let (above, rest) = three_rows.split_at(columns);
        let (level, below) = rest.split_at(columns);
        for (sum, ((above, level), below)) in sums.iter_mut().zip(above.iter().zip(level).zip(below)) {
            *sum = above + 2.0 * level + below;
        }
        values.extend(sums.array_windows().map(|[left, middle, right]| (left + 2.0 * middle + right) / 16.0));
    }
    values
}

/// The median along a box's rim. `None` if much of the rim has print on it.
fn ground_around(surface: &Surface, [min, max]: [Point; 2], contrast: f32) -> Option<f32> {
    let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    let along =
        |(from, to): (Point, Point)| surface.along::<RIM_SAMPLES>(from, (to - from) * (RIM_SAMPLES as f32).recip());
    let rim: Vec<f32> = sides(&corners).flat_map(along).collect();
    let ground = median(rim.iter().copied())?;
    let printed = rim.iter().filter(|&value| (value - ground).abs() > MAX_RIM_CONTRAST * contrast).count();
    (printed as f32 <= MAX_PRINTED_RIM_SHARE * rim.len() as f32).then_some(ground)
}

/// One half of a convex hull, by Andrew's monotone chain.
fn convex_chain(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut chain: Vec<Point> = Vec::new();
    for point in points {
        while let [.., before, last] = chain[..]
            && (last - before).turned().dot(point - last) >= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain
}

/// The rectangle of least area round a convex hull. One of its sides lies along a side of the hull.
fn least_rectangle(hull: &[Point]) -> Option<[Point; 4]> {
    let around = |across: Point| {
        let down = -across.turned();
        let span = |axis: Point| {
            let places = hull.iter().map(|point| point.dot(axis));
            places.fold((f32::MAX, f32::MIN), |(least, most), place| (least.min(place), most.max(place)))
        };
        let ((left, right), (top, bottom)) = (span(across), span(down));
        let corners = [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| across * x + down * y);
        ((right - left) * (bottom - top), corners)
    };
    let rectangles = sides(hull).filter(|(from, to)| from != to).map(|(from, to)| around((to - from).unit()));
    rectangles.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(area, _)| *area > 0.0).map(|(_, corners)| corners)
}

fn area(polygon: &[Point]) -> f32 {
    let triangles = sides(polygon).map(|(from, to)| (from - polygon[0]).turned().dot(to - polygon[0]));
    triangles.sum::<f32>().abs() / 2.0
}

fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}
