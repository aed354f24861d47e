//! The convex hull of a figure, and the smallest rectangle round it.

use crate::geometry::Point;

/// Its corners run clockwise.
pub(super) struct Hull(Vec<Point>);

impl Hull {
    /// From the left and the right end of each of a figure's rows, from the top down.
    pub fn of_rows(ends: &[[Point; 2]]) -> Self {
        let down_the_right = convex_chain(ends.iter().map(|[_, right]| *right));
        let up_the_left = convex_chain(ends.iter().rev().map(|[left, _]| *left));
        Self([down_the_right, up_the_left].concat())
    }

    pub fn area(&self) -> f32 {
        area(&self.0)
    }

    /// The rectangle of least area, clockwise. One of its sides lies along a side of the hull.
    pub fn least_rectangle(&self) -> Option<[Point; 4]> {
        let span = |axis: Point| {
            let places = self.0.iter().map(|point| point.dot(axis));
            places.fold((f32::MAX, f32::MIN), |(least, most), place| (least.min(place), most.max(place)))
        };
        let around = |across: Point| {
            let down = -across.turned();
            let ((left, right), (top, bottom)) = (span(across), span(down));
            let corners =
                [(left, top), (right, top), (right, bottom), (left, bottom)].map(|(x, y)| across * x + down * y);
            ((right - left) * (bottom - top), corners)
        };
        let rectangles = sides(&self.0).filter(|(from, to)| from != to).map(|(from, to)| around((to - from).unit()));
        rectangles.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(area, _)| *area > 0.0).map(|(_, corners)| corners)
    }
}

/// One half of a hull, by Andrew's monotone chain.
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

pub(super) fn area(polygon: &[Point]) -> f32 {
    let triangles = sides(polygon).map(|(from, to)| (from - polygon[0]).turned().dot(to - polygon[0]));
    triangles.sum::<f32>().abs() / 2.0
}

pub(super) fn sides(polygon: &[Point]) -> impl Iterator<Item = (Point, Point)> {
    polygon.iter().copied().zip(polygon.iter().copied().cycle().skip(1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notched_diamond_gets_its_own_square_and_not_its_bounding_box() {
        let ends = |y: i8| {
            let reach = if y == 1 { 2.0 } else { f32::from(10 - y.abs()) };
            [-reach, reach].map(|x| Point::new(x, y.into()))
        };
        let hull = Hull::of_rows(&(-10..=10).map(ends).collect::<Vec<_>>());
        assert_eq!(hull.area(), 200.0);
        assert!((area(&hull.least_rectangle().unwrap()) - 200.0).abs() < 0.01);
    }
}
