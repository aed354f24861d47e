//! Says what each cell of a view holds. `tools/learning/classifier.py` trains the same steps.
//!
//! Each cell's own pixels give it some features. Those are mixed with its neighbours', then with those of blocks of
//! 2 × 2 and 4 × 4 cells, and handed back down, as in a U-Net. Blank cells take no part, and so cost nothing.

use std::sync::LazyLock;

use multiversion::multiversion;

use super::view::{CELL, View};
use crate::geometry::Point;
use crate::network::{ABSENT, Features, Layer, Row};
use crate::units::Pixels;

/// One set of weights knows print at any angle and scale. The other knows only upright print whose modules have about
/// three pixels, and knows that far better.
pub(super) static SURVEY: LazyLock<Vec<Layer>> = LazyLock::new(|| Layer::all_in(include_bytes!("survey.bin")));
pub(super) static CLOSE_LOOK: LazyLock<Vec<Layer>> = LazyLock::new(|| Layer::all_in(include_bytes!("close_look.bin")));

/// The weights were trained with these four, so none can move alone. A cell is blank unless its greys span so many
/// levels, and one part in so many of the lightest.
const MIN_SPAN: u8 = 4;
const MAX_PAPER_TO_SPAN: u16 = 18;
/// Greys are divided by the contrast round their cell, raised by so many levels and one part in so many of the
/// lightest. Faint noise then stays faint.
const CONTRAST_FLOOR: f32 = 2.0;
const PAPER_TO_CONTRAST_FLOOR: f32 = 32.0;
/// A cell is seen with a rim of one pixel, through 16 windows of 4 × 4 pixels.
const PATCH: usize = CELL + 2;
const WINDOWS: usize = 16;
const WINDOW: usize = 4;
const FEATURES_OF_A_CELL: usize = 32;
/// So many cells' windows stay in the processor's cache.
const CELLS_AT_ONCE: usize = 18;

/// What print may be, in the order of the classifier's outputs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::locate) enum Name {
    Artwork,
    Text,
    Bars,
    MultiRow,
    DataMatrix,
    QrCode,
    /// A symbology that is not graded.
    OtherSymbol,
}

impl Name {
    pub const ALL: [Self; 7] =
        [Self::Artwork, Self::Text, Self::Bars, Self::MultiRow, Self::DataMatrix, Self::QrCode, Self::OtherSymbol];
    pub const SYMBOLS: &[Self] = &[Self::Bars, Self::MultiRow, Self::DataMatrix, Self::QrCode, Self::OtherSymbol];
    pub const MATRICES: &[Self] = &[Self::DataMatrix, Self::QrCode, Self::OtherSymbol];
}

/// A cell that holds print.
#[derive(Clone, Copy)]
pub(in crate::locate) struct Cell {
    /// Its column and row in its view.
    pub(super) place: [usize; 2],
    pub centre: Point,
    likelihoods: [f32; Name::ALL.len()],
    /// About how large the modules are, if it is part of a symbol.
    pub(super) module: Pixels,
}

impl Cell {
    /// That it has one of these names.
    pub fn likelihood(&self, names: &[Name]) -> f32 {
        names.iter().map(|&name| self.likelihoods[name as usize]).sum()
    }
}

/// The cells that hold print and whose centres are `wanted`, row by row.
pub(super) fn name_cells(layers: &[Layer], view: &View, is_wanted: impl Fn(Point) -> bool) -> Vec<Cell> {
    let extremes = extremes_of_patches(view);
    let holds_print = |[column, row]: [usize; 2]| {
        let (darkest, lightest) = extremes[row * view.columns + column];
        let span = lightest - darkest;
        span >= MIN_SPAN
            && u16::from(span) * MAX_PAPER_TO_SPAN >= lightest.into()
            && is_wanted(view.centre(column, row))
    };
    let cells = Grid::new([view.columns, view.rows], holds_print);
    if cells.places.is_empty() {
        return Vec::new();
    }
    let mut features = Features::new(FEATURES_OF_A_CELL, cells.places.len());
    for places in cells.places.chunks(CELLS_AT_ONCE) {
        features.push(of_own_pixels(layers, &windows(view, &extremes, places)).values());
    }
    let outputs = in_context(layers, features, &cells);
    let cell = |(&place, row): (&[usize; 2], Row)| {
        let (scores, rest) = outputs.row(row).split_first_chunk().expect("there is an output for each name");
        let module = view.pixel() * rest[0].exp2();
        Cell { place, centre: view.centre(place[0], place[1]), likelihoods: softmax(*scores), module }
    };
    cells.places.iter().zip(1..).map(cell).collect()
}

/// From the strength of each window's edges and lines, to each quarter's features, to the cell's.
fn of_own_pixels(layers: &[Layer], windows: &Features) -> Features {
    let strengths = layers[0].apply(windows, &windows.rows()).absolute();
    let quarters = layers[1].apply(&strengths, &strengths.rows()).rectified();
    layers[2].apply(&quarters, &quarters.rows()).rectified()
}

fn in_context(layers: &[Layer], own: Features, cells: &Grid) -> Features {
    let [mix_fine, to_middle, mix_middle, to_coarse, mix_coarse, mix_wider] = [3, 4, 5, 6, 7, 8].map(|at| &layers[at]);
    let [from_coarse, remix, from_middle, hidden, head] = [9, 10, 11, 12, 13].map(|at| &layers[at]);
    let mixed = |layer: &Layer, features: Features, neighbours: &[Row]| {
        layer.apply(&features, neighbours).rectified().plus(&features, &features.rows())
    };
    let blocks = cells.in_blocks();
    let large_blocks = blocks.in_blocks();
    let (round_blocks, round_large_blocks) = (blocks.neighbours(), large_blocks.neighbours());

    let fine = mixed(mix_fine, own, &cells.neighbours());
    let middle = mixed(mix_middle, to_middle.apply(&fine, &blocks.quarters(cells)).rectified(), &round_blocks);
    let coarse = to_coarse.apply(&middle, &large_blocks.quarters(&blocks)).rectified();
    let coarse = mixed(mix_wider, mixed(mix_coarse, coarse, &round_large_blocks), &round_large_blocks);
    let middle = middle.plus(&from_coarse.apply(&coarse, &coarse.rows()), &blocks.parents(&large_blocks)).rectified();
    let middle = mixed(remix, middle, &round_blocks);
    let fine = fine.plus(&from_middle.apply(&middle, &middle.rows()), &cells.parents(&blocks)).rectified();
    let fine = hidden.apply(&fine, &fine.rows()).rectified();
    head.apply(&fine, &fine.rows())
}

fn softmax<const N: usize>(scores: [f32; N]) -> [f32; N] {
    let highest = scores.into_iter().fold(f32::MIN, f32::max);
    let odds = scores.map(|score| (score - highest).exp());
    let sum: f32 = odds.iter().sum();
    odds.map(|odds| odds / sum)
}

/// The darkest and the lightest grey of each cell with its rim.
#[multiversion(targets("x86_64+avx2"))]
fn extremes_of_patches(view: &View) -> Vec<(u8, u8)> {
    let mut extremes = Vec::with_capacity(view.columns * view.rows);
    for row in 0..view.rows {
        let band = view.band(row);
        let (mut darkest, mut lightest) = (band[0].to_vec(), band[0].to_vec());
        for line in &band[1..] {
            for ((darkest, lightest), &grey) in darkest.iter_mut().zip(&mut lightest).zip(*line) {
                (*darkest, *lightest) = (grey.min(*darkest), grey.max(*lightest));
            }
        }
        for left in (0..view.columns).map(|column| column * CELL) {
            let least = darkest[left..][..PATCH].iter().copied().fold(u8::MAX, u8::min);
            extremes.push((least, lightest[left..][..PATCH].iter().copied().fold(u8::MIN, u8::max)));
        }
    }
    extremes
}

/// The windows of the cells at `places`, quarter by quarter, in greys from about -1 to 1.
#[multiversion(targets("x86_64+avx2"))]
fn windows(view: &View, extremes: &[(u8, u8)], places: &[[usize; 2]]) -> Features {
    let mut features = Features::new(WINDOW * WINDOW, places.len() * WINDOWS);
    for &[column, row] in places {
        let (mut darkest, mut lightest) = (u8::MAX, u8::MIN);
        for row in row.saturating_sub(1)..view.rows.min(row + 2) {
            for &(least, most) in
                &extremes[row * view.columns..][column.saturating_sub(1)..view.columns.min(column + 2)]
            {
                (darkest, lightest) = (darkest.min(least), lightest.max(most));
            }
        }
        let (darkest, lightest) = (f32::from(darkest), f32::from(lightest));
        let gain = 2.0 / (lightest - darkest + lightest / PAPER_TO_CONTRAST_FLOOR + CONTRAST_FLOOR);
        let mut patch = [[0.0; PATCH]; PATCH];
        for (values, line) in patch.iter_mut().zip(view.band(row)) {
            for (value, &grey) in values.iter_mut().zip(&line[column * CELL..][..PATCH]) {
                *value = (f32::from(grey) - (darkest + lightest) / 2.0) * gain;
            }
        }
        let mut windows = [[[0.0; WINDOW]; WINDOW]; WINDOWS];
        for (number, window) in windows.iter_mut().enumerate() {
            let (top, left) = (4 * (number >> 3) + (number & 2), (number & 4) + 2 * (number & 1));
            for (line, values) in window.iter_mut().enumerate() {
                values.copy_from_slice(&patch[top + line][left..left + WINDOW]);
            }
        }
        features.push(windows.as_flattened().as_flattened());
    }
    features
}

/// The places of a grid that have a row of features.
struct Grid {
    size: [usize; 2],
    places: Vec<[usize; 2]>,
    rows: Vec<Row>,
}

impl Grid {
    fn new(size: [usize; 2], has_features: impl Fn([usize; 2]) -> bool) -> Self {
        let mut grid = Self { size, places: Vec::new(), rows: vec![ABSENT; size[0] * size[1]] };
        for row in 0..size[1] {
            for column in (0..size[0]).filter(|&column| has_features([column, row])) {
                grid.places.push([column, row]);
                grid.rows[row * size[0] + column] = grid.places.len() as Row;
            }
        }
        grid
    }

    fn row_at(&self, column: usize, row: usize) -> Row {
        if column < self.size[0] && row < self.size[1] { self.rows[row * self.size[0] + column] } else { ABSENT }
    }

    fn quarters_of(&self, [column, row]: [usize; 2]) -> [Row; 4] {
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(right, down)| self.row_at(2 * column + right, 2 * row + down))
    }

    fn in_blocks(&self) -> Self {
        Self::new(self.size.map(|side| side.div_ceil(2)), |block| self.quarters_of(block) != [ABSENT; 4])
    }

    /// For each place, the four that it covers in the finer grid.
    fn quarters(&self, finer: &Self) -> Vec<Row> {
        self.places.iter().flat_map(|&block| finer.quarters_of(block)).collect()
    }

    /// For each place, the block that it lies in.
    fn parents(&self, blocks: &Self) -> Vec<Row> {
        self.places.iter().map(|[column, row]| blocks.row_at(column / 2, row / 2)).collect()
    }

    /// For each place, the nine round it.
    fn neighbours(&self) -> Vec<Row> {
        let round = |&[column, row]: &[usize; 2]| -> [Row; 9] {
            std::array::from_fn(|tap| self.row_at((column + tap % 3).wrapping_sub(1), (row + tap / 3).wrapping_sub(1)))
        };
        self.places.iter().flat_map(round).collect()
    }
}
