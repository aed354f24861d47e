//! What the search for matrix symbols hands on.

use super::Perspective;
use crate::geometry::{Frame, Point};
use crate::locate::claims::Claims;
use crate::model::Symbology2d;
use crate::symbology::data_matrix::Size;
use crate::symbology::message::Message;
use crate::symbology::qr_code::Version;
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
    /// Whether the scan for finder patterns came upon it, and all three are there.
    pub has_three_finders: bool,
    pub is_light_on_dark: bool,
    /// The surface that it was found in.
    pub channel: usize,
    /// What the tolerant reading made of it.
    pub message: Option<Message>,
}

impl FoundMatrix {
    /// An unread symbol of the size that comes nearest to a frame's modules. Nothing tells which way it is turned.
    pub(in crate::locate) fn filling(frame: &Frame, symbology: Symbology2d, channel: usize) -> Option<Self> {
        let (rows, columns) = if symbology == Symbology2d::QrCode {
            let side = Version::nearest(frame.width.max(frame.height)).side();
            (side, side)
        } else {
            let misfit =
                |size: &Size| (size.columns as f32 - frame.width).abs() + (size.rows as f32 - frame.height).abs();
            Size::ALL.iter().min_by(|a, b| misfit(a).total_cmp(&misfit(b))).map(|size| (size.rows, size.columns))?
        };
        let modules = [(0, rows), (columns, rows), (columns, 0), (0, 0)].map(|(x, y)| Point::new(x as f32, y as f32));
        let perspective = Perspective::fit(&[0, 1, 2, 3].map(|corner| (modules[corner], frame.corners()[corner])))?;
        let landmarks = match symbology {
            Symbology2d::QrCode => Vec::new(),
            _ => top_and_left((rows, columns), |module| perspective.point(module.x, module.y)),
        };
        Some(Self {
            symbology,
            rows,
            columns,
            perspective,
            landmarks,
            has_three_finders: false,
            is_light_on_dark: false,
            channel,
            message: None,
        })
    }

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

/// A Data Matrix's landmarks: where the grid lines meet its top and its left side. `place_of` takes module coordinates.
pub(super) fn top_and_left((rows, columns): (usize, usize), place_of: impl Fn(Point) -> Point) -> Vec<(Point, Point)> {
    let top = (0..=columns).map(|column| Point::new(column as f32, 0.0));
    let left = (1..=rows).map(|row| Point::new(0.0, row as f32));
    top.chain(left).map(|module| (module, place_of(module))).collect()
}

/// What the readers have come upon. Only the symbols that were read are certain.
#[derive(Default)]
pub(in crate::locate) struct Matrices {
    pub read: Vec<FoundMatrix>,
    /// The surest first.
    pub unread: Vec<FoundMatrix>,
    pub ungraded: Vec<UngradedSymbol>,
}

impl Matrices {
    /// Of two symbols that decode in one place, the earlier stays.
    pub(super) fn add(&mut self, found: FoundMatrix, claims: &mut Claims) {
        if found.message.is_none() {
            self.unread.push(found);
        } else if !self.read.iter().any(|other| other.overlaps(&found)) {
            claims.add(&found.frame());
            self.read.push(found);
        }
    }
}
