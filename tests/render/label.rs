//! A label: a pattern, and how it is printed. Faults are in `flaws` and `codewords`.

use std::path::Path;

use super::camera::{Camera, Scene};
use super::flaws::Flaw;
use super::geometry::{Colour, Point};
use super::image::Image;
use super::pattern::{self, BUILT_IN, Pattern, Role, Row};
use super::press::Press;

const MM_PER_INCH: f64 = 25.4;
const X_MM: f64 = 0.33;
const DPI: f64 = 600.0;
pub(super) const PAPER: f64 = 0.85;
const INK: f64 = 0.05;
/// Left, top, right and bottom: wider than every quiet zone.
const MARGINS: [f64; 4] = [16.0, 10.0, 16.0, 10.0];

/// A flawless print at X = 0.33 mm and 600 dpi, with paper of 0.85 and ink of 0.05, until told otherwise.
#[derive(Clone, Debug)]
pub struct Label {
    /// The modules as they will be printed, and what they should read as.
    pub pattern: Pattern,
    pub(super) pixels_per_module: f64,
    pub(super) x_mm: f64,
    pub(super) paper: Colour,
    pub(super) ink: Colour,
    pub(super) ink_2d: Option<Colour>,
    pub(super) margins: [f64; 4],
    pub(super) press: Press,
    pub(super) flaws: Vec<Flaw>,
}

impl From<Pattern> for Label {
    fn from(pattern: Pattern) -> Self {
        Self {
            pattern,
            pixels_per_module: X_MM / MM_PER_INCH * DPI,
            x_mm: X_MM,
            paper: [PAPER; 3],
            ink: [INK; 3],
            ink_2d: None,
            margins: MARGINS,
            press: Press::default(),
            flaws: Vec::new(),
        }
    }
}

impl Label {
    /// The pattern of this name in `tests/patterns`.
    pub fn named(name: &str) -> Self {
        let pattern = BUILT_IN.iter().find(|pattern| pattern.name == name);
        pattern.unwrap_or_else(|| panic!("tests/patterns has no {name}")).clone().into()
    }

    /// Every pattern in `tests/patterns`.
    pub fn all() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().cloned().map(Self::from)
    }

    /// Every pattern in another file of the same format.
    pub fn load(path: impl AsRef<Path>) -> std::io::Result<Vec<Self>> {
        Ok(pattern::parse(&std::fs::read_to_string(path)?).into_iter().map(Self::from).collect())
    }

    /// Changes the resolution and keeps X.
    pub fn pixels_per_module(self, pixels_per_module: f64) -> Self {
        Self { pixels_per_module, ..self }
    }

    /// Changes X and keeps the resolution.
    pub fn x_mm(self, x_mm: f64) -> Self {
        Self { pixels_per_module: self.pixels_per_module * x_mm / self.x_mm, x_mm, ..self }
    }

    /// The paper's reflectance.
    pub fn paper(self, reflectance: f64) -> Self {
        self.paper_colour([reflectance; 3])
    }

    /// The ink's reflectance.
    pub fn ink(self, reflectance: f64) -> Self {
        self.ink_colour([reflectance; 3])
    }

    /// Another ink for the 2D component.
    pub fn ink_2d(self, reflectance: f64) -> Self {
        self.ink_2d_colour([reflectance; 3])
    }

    /// The 2D component's reflectance in red, green and blue.
    pub fn ink_2d_colour(self, ink: [f64; 3]) -> Self {
        Self { ink_2d: Some(ink), ..self }
    }

    /// The paper's reflectance in red, green and blue.
    pub fn paper_colour(self, paper: [f64; 3]) -> Self {
        Self { paper, ..self }
    }

    /// The ink's reflectance in red, green and blue.
    pub fn ink_colour(self, ink: [f64; 3]) -> Self {
        Self { ink, ..self }
    }

    /// The paper beyond the outermost modules of both components. A negative margin crops the symbol.
    pub fn margins(self, left: f64, top: f64, right: f64, bottom: f64) -> Self {
        Self { margins: [left, top, right, bottom], ..self }
    }

    /// The height of every row of bars.
    pub fn bar_height(self, height: f64) -> Self {
        self.with_height(Role::Bars, height)
    }

    /// The height of every row of the 2D component.
    pub fn row_height(self, height: f64) -> Self {
        self.with_height(Role::TwoD, height)
    }

    fn with_height(mut self, role: Role, height: f64) -> Self {
        for row in self.pattern.rows.iter_mut().filter(|row| row.role == role) {
            row.height = height;
        }
        self
    }

    /// The whole height of the separator under the 2D component. At 0 the components touch.
    pub fn separator_height(mut self, height: f64) -> Self {
        let rows = self.separator();
        let each = height / rows.len() as f64;
        rows.iter_mut().for_each(|row| row.height = each);
        self
    }

    /// Leaves the separator's place blank.
    pub fn without_separator(mut self) -> Self {
        self.separator().iter_mut().for_each(|row| row.modules.fill(false));
        self
    }

    /// Inverts the module that starts at `x` in the separator's lowest row.
    pub fn flip_separator_module(self, x: i32) -> Self {
        let row = self.top_bar_row().checked_sub(1).expect("the label has a separator");
        self.flip_module(row, x)
    }

    /// Inverts the module that starts at `x` in `pattern.rows[row]`.
    pub fn flip_module(mut self, row: usize, x: i32) -> Self {
        let row = &mut self.pattern.rows[row];
        let left = row.left.min(x);
        row.modules.splice(..0, (left..row.left).map(|_| false));
        row.left = left;
        let index = (x - left) as usize;
        row.modules.resize(row.modules.len().max(index + 1), false);
        row.modules[index] ^= true;
        self
    }

    /// Leaves out the 2D component. The linkage flag and the separator stay.
    pub fn without_2d(mut self) -> Self {
        self.pattern.rows.retain(|row| row.role != Role::TwoD);
        self.pattern.cc = None;
        self
    }

    /// Prints the 2D component of `other`, starting where this label's own does. A label that has none takes its
    /// place from `other`, over a blank gap as high as that one's separator.
    pub fn with_2d_of(mut self, other: &Self) -> Self {
        let mut rows: Vec<Row> = other.pattern.rows[..other.count_2d_rows()].to_vec();
        if self.count_2d_rows() > 0 {
            rows.iter_mut().for_each(|row| row.left = self.pattern.rows[0].left);
        } else if self.top_bar_row() == 0 {
            let height: f64 = other.pattern.rows[rows.len()..other.top_bar_row()].iter().map(|row| row.height).sum();
            rows.push(Row { role: Role::Separator, height: height.max(1.0), left: 0, modules: Vec::new() });
        }
        self.pattern.rows.splice(..self.count_2d_rows(), rows);
        self.pattern.cc.clone_from(&other.pattern.cc);
        self
    }

    /// The top row of bars, whose `edges` and `right` help to place a flaw.
    pub fn bars(&self) -> &Row {
        &self.pattern.rows[self.top_bar_row()]
    }

    /// The height of the 2D component and its separator.
    pub fn height_above_bars(&self) -> f64 {
        self.pattern.rows[..self.top_bar_row()].iter().map(|row| row.height).sum()
    }

    /// The picture that a perfect camera takes.
    pub fn render(&self) -> Image {
        self.photograph(&Camera::new())
    }

    /// The picture that `camera` takes.
    pub fn photograph(&self, camera: &Camera) -> Image {
        camera.capture(&self.scene())
    }

    /// Where a place on the label lands in `camera`'s picture. The first pixel reaches from 0 to 1.
    pub fn pixel_at(&self, camera: &Camera, x: f64, y: f64) -> [f64; 2] {
        let (size, to_scene) = self.frame();
        camera.view(size).1(to_scene([x, y]))
    }

    /// The label's size in pixels, and where its places are in pixels from its centre.
    fn frame(&self) -> (Point, impl Fn(Point) -> Point) {
        let (stock, scale) = (self.stock(), self.pixels_per_module);
        let centre = stock.centre();
        (stock.size().map(|length| length * scale), move |[x, y]| [(x - centre[0]) * scale, (y - centre[1]) * scale])
    }

    pub(super) fn scene(&self) -> Scene {
        let (size, to_scene) = self.frame();
        let stock = self.stock();
        let shapes = self.artwork().shapes.into_iter().filter_map(|(shape, colour)| {
            Some((shape.within(stock)?.map(&to_scene), [0, 1, 2].map(|channel| colour[channel] - self.paper[channel])))
        });
        let dpi = self.pixels_per_module / self.x_mm * MM_PER_INCH;
        Scene { size, background: self.paper, shapes: shapes.collect(), dpi }
    }

    pub(super) fn count_2d_rows(&self) -> usize {
        self.pattern.rows.iter().take_while(|row| row.role == Role::TwoD).count()
    }

    pub(super) fn top_bar_row(&self) -> usize {
        self.pattern.rows.iter().take_while(|row| row.role != Role::Bars).count()
    }

    fn separator(&mut self) -> &mut [Row] {
        let rows = self.count_2d_rows()..self.top_bar_row();
        assert!(!rows.is_empty(), "{} has no separator", self.pattern.name);
        &mut self.pattern.rows[rows]
    }
}
