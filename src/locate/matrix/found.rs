//! What the search for matrix symbols hands on.

use super::Perspective;
use crate::geometry::{Frame, Point};
use crate::model::Symbology2d;
use crate::symbology::message::Message;
use crate::units::Pixels;

/// A Data Matrix or QR Code symbol, whether it reads or not.
#[derive(Clone, Debug)]
pub(crate) struct FoundMatrix {
    pub symbology: Symbology2d,
    pub rows: usize,
    pub columns: usize,
    pub perspective: Perspective,
    /// Module coordinates with their measured places in the picture, for a symbol that one perspective does not fit.
    /// Of a Data Matrix, they are where the grid lines meet its top and its left side.
    pub landmarks: Vec<(Point, Point)>,
    pub is_light_on_dark: bool,
    /// The surface that it was found in.
    pub channel: usize,
    /// What the tolerant reading made of it.
    pub message: Option<Message>,
}

impl FoundMatrix {
    /// In modules, on every side.
    pub fn quiet_zone(&self) -> usize {
        if self.symbology == Symbology2d::QrCode { 4 } else { 1 }
    }

    /// X.
    pub fn module(&self) -> Pixels {
        self.perspective.module_at(self.columns as f32 / 2.0, self.rows as f32 / 2.0)
    }

    pub fn centre(&self) -> Point {
        self.perspective.point(self.columns as f32 / 2.0, self.rows as f32 / 2.0)
    }

    /// Lower left, lower right, upper right and upper left, moved outwards by `margin` modules each way.
    pub fn corners_beyond(&self, margin: f32) -> [Point; 4] {
        let (right, bottom) = (self.columns as f32 + margin, self.rows as f32 + margin);
        let corners = [(-margin, bottom), (right, bottom), (right, -margin), (-margin, -margin)];
        corners.map(|(x, y)| self.perspective.point(x, y))
    }

    /// The patch that it covers, without its quiet zone.
    pub fn frame(&self) -> Frame {
        Frame::new(self.corners_beyond(0.0), self.columns as f32)
    }

    pub fn contains(&self, point: Point) -> bool {
        let Point { x, y } = self.perspective.coordinates(point);
        (0.0..=self.columns as f32).contains(&x) && (0.0..=self.rows as f32).contains(&y)
    }

    /// Whether the two share more than a rim of modules, and so are one symbol.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        const RIM: f32 = 2.0;
        let reaches_into = |first: &Self, second: &Self| {
            let mut inner_points = first.corners_beyond(-RIM).into_iter().chain([first.centre()]);
            inner_points.any(|point| second.contains(point))
        };
        reaches_into(self, other) || reaches_into(other, self)
    }
}

/// Something that looks like a 2D symbol of a symbology that is not graded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UngradedSymbol {
    /// The symbology's name, if its finder pattern tells it.
    pub name: Option<&'static str>,
    pub frame: Frame,
}
