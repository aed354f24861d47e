//! The print in a box as a coarse figure on its ground, and the rectangles that it forms.

use super::hull::{self, Hull};
use crate::fit::{extremes, median};
use crate::geometry::Point;
use crate::profile::Surface;

/// Along a box's shorter side. With fewer samples it holds a line.
const MIN_SAMPLES: usize = 8;
/// The ground is the median of so many samples on each side of the box.
const RIM_SAMPLES: usize = 15;
/// In pixels. Other print is known by its tiles, so it is left out in stretches of about this length.
const LEFT_OUT_STRETCH: f32 = 6.0;
/// A smoothed sample is part of the figure if it has this share of the figure's greatest contrast.
const MIN_CONTRAST_SHARE: f32 = 0.3;
/// A figure must fill this share of its rectangle, and its convex hull this share. A circle's hull fills 0.79.
const MIN_FILL: f32 = 0.3;
const MIN_HULL_FILL: f32 = 0.8;
/// A connected piece with fewer samples is a letter or a speck. So is one that fills less of its rectangle.
const MIN_PIECE: usize = 100;
const MIN_FILL_OF_A_PIECE: f32 = 0.45;

/// A box in the picture, and the colour of its ground.
pub(super) struct Scene<'a> {
    surface: &'a Surface<'a>,
    /// Upper left and lower right.
    bounds: [Point; 2],
    /// Whether the print at a point is known to be something else.
    is_left_out: &'a dyn Fn(Point) -> bool,
    ground: f32,
}

/// Which of some evenly spaced samples differ from the ground.
pub(super) struct Silhouette {
    origin: Point,
    /// In pixels. The sides of a rectangle are known to about as much.
    pub step: f32,
    columns: usize,
    is_figure: Vec<bool>,
    pub ground: f32,
    /// 1 if the figure is lighter than its ground, else -1.
    pub sign: f32,
}

impl<'a> Scene<'a> {
    pub fn new(surface: &'a Surface, bounds: [Point; 2], is_left_out: &'a dyn Fn(Point) -> bool) -> Self {
        let [min, max] = bounds;
        let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
        let along =
            |(from, to): (Point, Point)| surface.along::<RIM_SAMPLES>(from, (to - from) * (RIM_SAMPLES as f32).recip());
        Self { surface, bounds, is_left_out, ground: median(hull::sides(&corners).flat_map(along)).unwrap_or(1.0) }
    }

    /// From about so many samples, unless those would lie under `min_step` pixels apart.
    pub fn silhouette(&self, samples: f32, min_step: f32) -> Option<Silhouette> {
        let ([corner, _], size) = (self.bounds, self.bounds[1] - self.bounds[0]);
        let step = (size.x * size.y / samples).sqrt().max(min_step);
        let (columns, rows) = ((size.x / step) as usize + 1, (size.y / step) as usize + 1);
        if columns.min(rows) < MIN_SAMPLES {
            return None;
        }
        let per_stretch = (LEFT_OUT_STRETCH / step).ceil() as usize;
        let mut inks = vec![-self.ground; columns * rows];
        for (row, line) in inks.chunks_exact_mut(columns).enumerate() {
            let start = corner + Point::new(0.0, step * row as f32);
            self.surface.add_line(start, Point::new(step, 0.0), 1.0, line);
            for (index, stretch) in line.chunks_mut(per_stretch).enumerate() {
                let middle = (index * per_stretch) as f32 + (per_stretch - 1) as f32 / 2.0;
                if (self.is_left_out)(start + Point::new(step * middle, 0.0)) {
                    stretch.fill(0.0);
                }
            }
        }
        let inks = smoothed(&inks, columns);
        let (darkest, lightest) = extremes(&inks);
        let contrast = if lightest > -darkest { lightest } else { darkest };
        Some(Silhouette {
            origin: corner + Point::new(step, step),
            step,
            columns: columns - 2,
            is_figure: inks.iter().map(|ink| ink * contrast > MIN_CONTRAST_SHARE * contrast * contrast).collect(),
            ground: self.ground,
            sign: contrast.signum(),
        })
    }
}

impl Silhouette {
    /// The rectangle that the whole figure forms, if it does.
    pub fn rectangle(&self) -> Option<[Point; 4]> {
        let rows = self.is_figure.chunks_exact(self.columns).enumerate();
        let ends = rows
            .filter_map(|(row, line)| Some((row, [line.iter().position(|&it| it)?, line.iter().rposition(|&it| it)?])));
        self.rectangle_around(ends, self.is_figure.iter().filter(|&&it| it).count(), MIN_FILL)
    }

    /// Those that its connected pieces form.
    pub fn rectangles_of_pieces(&self) -> Vec<[Point; 4]> {
        let mut is_waiting = self.is_figure.clone();
        let mut rectangles = Vec::new();
        for start in 0..is_waiting.len() {
            if is_waiting[start] {
                let (ends, samples) = self.take_piece(start, &mut is_waiting);
                let rows = (start / self.columns..).zip(ends).filter(|_| samples >= MIN_PIECE);
                rectangles.extend(self.rectangle_around(rows, samples, MIN_FILL_OF_A_PIECE));
            }
        }
        rectangles
    }

    /// A flood fill from a piece's first sample. Gives the first and last column of each of its rows, and its samples.
    fn take_piece(&self, start: usize, is_waiting: &mut [bool]) -> (Vec<[usize; 2]>, usize) {
        let (first_row, rows) = (start / self.columns, is_waiting.len() / self.columns);
        let (mut ends, mut samples) = (Vec::<[usize; 2]>::new(), 0);
        let mut stack = vec![(first_row, start % self.columns)];
        is_waiting[start] = false;
        while let Some((row, column)) = stack.pop() {
            samples += 1;
            match ends.get_mut(row - first_row) {
                Some([left, right]) => (*left, *right) = (column.min(*left), column.max(*right)),
                None => ends.push([column; 2]),
            }
            for row in row.saturating_sub(1)..rows.min(row + 2) {
                for column in column.saturating_sub(1)..self.columns.min(column + 2) {
                    if std::mem::take(&mut is_waiting[row * self.columns + column]) {
                        stack.push((row, column));
                    }
                }
            }
        }
        (ends, samples)
    }

    /// `rows` are the number, and the first and last column, of each row of a figure of so many `samples`.
    fn rectangle_around(
        &self,
        rows: impl Iterator<Item = (usize, [usize; 2])>,
        samples: usize,
        min_fill: f32,
    ) -> Option<[Point; 4]> {
        let points = |(row, ends): (usize, [usize; 2])| {
            ends.map(|column| self.origin + Point::new(column as f32, row as f32) * self.step)
        };
        let hull = Hull::of_rows(&rows.map(points).collect::<Vec<_>>());
        let corners = hull.least_rectangle()?;
        let area = hull::area(&corners);
        (hull.area() >= MIN_HULL_FILL * area && samples as f32 * self.step.powi(2) >= min_fill * area)
            .then_some(corners)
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
