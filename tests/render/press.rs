//! Turns a label's rows into shapes, with the errors of a printer that misplaces edges or the 2D component.

use super::geometry::{Artwork, Point, Polygon, Rect, turned};
use super::label::Label;
use super::pattern::{Role, Row};

/// About GS1's 4.83 mm at ITF-14's X of 1.016 mm.
const BEARER_WIDTH: f64 = 5.0;
/// The quiet zone inside the bearer bars: the least 10X and some to spare.
const BEARER_GAP: f64 = 12.0;

/// The printer's errors. All are 0 by default.
#[derive(Clone, Debug, Default)]
pub(super) struct Press {
    bar_gain: f64,
    dots_per_module: Option<f64>,
    speed_drift: f64,
    /// The edge's nominal `x`, and how far it moves.
    moved_edges: Vec<(f64, f64)>,
    shift_2d: Point,
    turn_2d: f64,
    growth_2d: f64,
}

impl Label {
    /// Widens every bar of both components by `gain`, half on each side. A negative gain thins them.
    pub fn bar_gain(mut self, gain: f64) -> Self {
        self.press.bar_gain = gain;
        self
    }

    /// Rounds every edge to the dots of a printer that has this many to a module, such as 2.5.
    pub fn dot_pitch(mut self, dots_per_module: f64) -> Self {
        self.press.dots_per_module = Some(dots_per_module);
        self
    }

    /// Lets X grow evenly from `1 - drift / 2` at the left end to `1 + drift / 2` at the right. The ends stay put.
    pub fn uneven_speed(mut self, drift: f64) -> Self {
        self.press.speed_drift = drift;
        self
    }

    /// Moves one edge of the top row of bars to the right. Edge 0 starts the first bar and edge 1 ends it.
    pub fn move_edge(mut self, edge: usize, by: f64) -> Self {
        self.press.moved_edges.push((self.bars().edges()[edge], by));
        self
    }

    /// Moves the 2D component from its nominal position.
    pub fn shift_2d(mut self, right: f64, up: f64) -> Self {
        self.press.shift_2d = [right, -up];
        self
    }

    /// Turns the 2D component counter-clockwise about its lower left corner.
    pub fn turn_2d(mut self, degrees: f64) -> Self {
        self.press.turn_2d = degrees;
        self
    }

    /// Scales the 2D component from its lower left corner.
    pub fn scale_2d(mut self, factor: f64) -> Self {
        self.press.growth_2d = factor - 1.0;
        self
    }

    /// Each row with its nominal outline.
    fn placed_rows(&self) -> impl Iterator<Item = (&Row, Rect)> {
        self.pattern.rows.iter().scan(-self.height_above_bars(), |top, row| {
            let outline = Rect::new(row.left.into(), *top, row.modules.len() as f64, row.height);
            *top = outline.bottom;
            Some((row, outline))
        })
    }

    fn outline_of(&self, wanted: impl Fn(Role) -> bool) -> Rect {
        Rect::around(self.placed_rows().filter(|(row, _)| wanted(row.role)).flat_map(|(_, outline)| outline.corners()))
    }

    /// Where a point of the 2D component is printed.
    fn misplacement(&self) -> impl Fn(Point) -> Point {
        let Rect { left, bottom, .. } = self.outline_of(|role| role == Role::TwoD);
        let Press { shift_2d, turn_2d, growth_2d, .. } = self.press;
        move |[x, y]| {
            let [x, y] = turned([x - left, y - bottom].map(|length| length * (1.0 + growth_2d)), turn_2d);
            [left + x + shift_2d[0], bottom + y + shift_2d[1]]
        }
    }

    /// The rectangle round both components and any bearer bars.
    pub(super) fn extent(&self) -> Rect {
        let misplace = self.misplacement();
        let corners = self.placed_rows().flat_map(|(row, outline)| {
            outline.corners().map(|corner| if row.role == Role::TwoD { misplace(corner) } else { corner })
        });
        Rect::around(corners.chain(self.bearer_bars().into_iter().flat_map(Rect::corners)))
    }

    /// The paper.
    pub(super) fn stock(&self) -> Rect {
        let (extent, [left, top, right, bottom]) = (self.extent(), self.margins);
        Rect {
            left: extent.left - left,
            top: extent.top - top,
            right: extent.right + right,
            bottom: extent.bottom + bottom,
        }
    }

    fn bearer_bars(&self) -> Vec<Rect> {
        if !self.pattern.bearer_bars {
            return Vec::new();
        }
        let bars = self.outline_of(|role| role == Role::Bars);
        let (left, right) = (bars.left - BEARER_GAP - BEARER_WIDTH, bars.right + BEARER_GAP + BEARER_WIDTH);
        vec![
            Rect { left, right, top: bars.top - BEARER_WIDTH, bottom: bars.top },
            Rect { left, right, top: bars.bottom, bottom: bars.bottom + BEARER_WIDTH },
            Rect { left, right: left + BEARER_WIDTH, ..bars },
            Rect { left: right - BEARER_WIDTH, right, ..bars },
        ]
    }

    pub(super) fn artwork(&self) -> Artwork {
        let symbol = self.outline_of(|_| true);
        let (misplace, top_bar_row) = (self.misplacement(), self.top_bar_row());
        let (mut linear, mut two_d) = (Artwork::default(), Artwork::default());
        for (index, (row, outline)) in self.placed_rows().enumerate().filter(|(_, (row, _))| row.height > 0.0) {
            let edges = row.edges().into_iter().map(|x| self.press.printed_edge(x, symbol, index == top_bar_row));
            let bars = self.press.bars(&edges.collect::<Vec<_>>(), outline).into_iter();
            if row.role == Role::TwoD {
                two_d.shapes.extend(bars.map(|bar| (bar.map(&misplace), self.ink_2d.unwrap_or(self.ink))));
            } else {
                linear.shapes.extend(bars.map(|bar| (bar, self.ink)));
            }
        }
        linear.shapes.extend(self.bearer_bars().into_iter().map(|bar| (bar.polygon(), self.ink)));
        // A 2D component that has slipped down is printed over the linear one.
        let linear_top = self.outline_of(|role| role != Role::TwoD).top;
        for (shape, _) in two_d.shapes.iter().filter(|(shape, _)| shape.bounds.bottom > linear_top) {
            linear.erase(shape);
        }
        linear.shapes.append(&mut two_d.shapes);
        for flaw in &self.flaws {
            flaw.apply(self, &mut linear);
        }
        linear
    }
}

impl Press {
    fn printed_edge(&self, nominal: f64, symbol: Rect, in_top_bar_row: bool) -> f64 {
        let moves = self.moved_edges.iter().filter(|(edge, _)| in_top_bar_row && *edge == nominal);
        let moved: f64 = moves.map(|(_, by)| by).sum();
        let drift = self.speed_drift / 2.0 * (nominal - symbol.left) * (nominal - symbol.right) / symbol.size()[0];
        let x = nominal + moved + drift;
        self.dots_per_module.map_or(x, |dots| (x * dots + 0.5).floor() / dots)
    }

    /// The bars between pairs of edges. Gain may close a space or wipe out a bar.
    fn bars(&self, edges: &[f64], row: Rect) -> Vec<Polygon> {
        let mut inked_to = f64::MIN;
        let mut bars = Vec::new();
        for pair in edges.chunks(2) {
            let (left, right) = ((pair[0] - self.bar_gain / 2.0).max(inked_to), pair[1] + self.bar_gain / 2.0);
            if left < right {
                bars.push(Rect { left, right, ..row }.polygon());
                inked_to = right;
            }
        }
        bars
    }
}
