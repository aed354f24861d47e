//! Grades sheets of damaged labels among good ones, and counts what became of each.

use std::collections::BTreeMap;

use fastrand::Rng;
use symgrade::{Outline, Picture, Position, Settings, SymbolView, Verdict};

use super::flaws::{between, damaged};
use super::truth::Print;
use crate::render::{Camera, Image, Label, MatrixPattern, Pattern};

const COLUMNS: usize = 4;
const ROWS: usize = 3;
/// The two cells in the middle, so that every damaged label has a good neighbour.
const GOOD_CELLS: [usize; 2] = [5, 6];
/// How many labels of a sheet are damaged.
pub const DAMAGED_PER_SHEET: usize = COLUMNS * ROWS - GOOD_CELLS.len();
const PAPER: u8 = 217;

/// What became of one label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    /// All its data is reported, and right.
    Whole,
    /// It is reported, but without its data, or without that of one component.
    Unread,
    /// It is not reported as a symbol, but outlined as doubtful, so its page does not pass.
    InDoubt,
    /// It is not reported, and under a third of its bars is left.
    Lost,
    /// It is not reported, though a third of its bars is left.
    Overlooked,
    /// The damage has changed modules, and other data is reported. The label does not pass.
    WrongAndFails,
    /// The same, but the label passes.
    WrongAndPasses,
    /// Other data is reported although every module of the bars is as it should be.
    Misread,
    /// A good label is reported as more than one symbol, or with doubtful print.
    FalseAlarm,
}

/// The labels of each symbology of a `kind`, without those that take long to draw. The kind is `bars`, or the name of
/// one 2D symbology.
pub fn symbologies(kind: &str) -> Vec<Vec<Label>> {
    if kind == "bars" {
        return bar_symbologies();
    }
    let small = MatrixPattern::all(kind).filter(|pattern| pattern.rows <= 40 && pattern.columns <= 48);
    let labels: Vec<Label> = small.map(MatrixPattern::label).collect();
    assert!(!labels.is_empty(), "tests/patterns has no {kind}");
    vec![labels]
}

fn bar_symbologies() -> Vec<Vec<Label>> {
    let mut by_symbology: BTreeMap<String, Vec<Label>> = BTreeMap::new();
    for label in Label::all().filter(|label| !label.pattern.bad_data && label.pattern.rows.len() < 16) {
        if let Some(symbology) = label.pattern.symbology.clone() {
            by_symbology.entry(symbology).or_default().push(label);
        }
    }
    by_symbology.into_values().collect()
}

/// One sheet: twelve labels of one pattern, taken by one camera.
pub struct Trial {
    labels: Vec<Label>,
    cell: (usize, usize),
    /// The whole sheet.
    pub image: Image,
}

impl Trial {
    /// The symbologies take turns from seed to seed. Any label that the renderer draws may be among them.
    pub fn new(symbologies: &[Vec<Label>], seed: u64) -> Self {
        let random = &mut Rng::with_seed(seed.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let patterns = &symbologies[seed as usize % symbologies.len()];
        let pixels_per_module = between(random, 2.0, 5.0);
        let good = patterns[random.usize(..patterns.len())]
            .clone()
            .pixels_per_module(pixels_per_module)
            .margins(12.0, 5.0, 12.0, 5.0);
        let camera =
            Camera::new().turn(between(random, 0.0, 360.0)).blur(between(random, 0.0, 0.4 * pixels_per_module));
        let noise = between(random, 0.0, 0.04);

        let neighbour = good.photograph(&camera.clone().noise(noise, seed));
        let (width, height) = (COLUMNS * neighbour.width, ROWS * neighbour.height);
        let image = Image { width, height, pixels: vec![PAPER; width * height], dpi: neighbour.dpi };
        let mut trial = Self { labels: Vec::new(), cell: (neighbour.width, neighbour.height), image };
        for cell in 0..COLUMNS * ROWS {
            if GOOD_CELLS.contains(&cell) {
                trial.add(good.clone(), &neighbour);
            } else {
                let label = damaged(good.clone(), random);
                let image = label.photograph(&camera.clone().noise(noise, random.u64(..)));
                trial.add(label, &image);
            }
        }
        trial
    }

    fn add(&mut self, label: Label, image: &Image) {
        let cell = self.labels.len();
        let (left, top) = (cell % COLUMNS * self.cell.0, cell / COLUMNS * self.cell.1);
        for (row, pixels) in image.pixels.chunks_exact(image.width).enumerate() {
            self.image.pixels[(top + row) * self.image.width + left..][..image.width].copy_from_slice(pixels);
        }
        self.labels.push(label);
    }

    /// The outcome of each damaged label, and any false alarm, with the number of its cell.
    pub fn outcomes(&self) -> Vec<(usize, Outcome)> {
        let Image { width, height, pixels, dpi } = self.image.clone();
        let mut settings = Settings::default();
        settings.dpi = Some(dpi as f32);
        let picture = Picture::from_grey("sheet", width, height, pixels).expect("the pixels fill the sheet");
        let report = symgrade::verify(&picture, &settings).expect("the settings suit the sheet");
        let mut outcomes = Vec::new();
        for (cell, label) in self.labels.iter().enumerate() {
            let symbols: Vec<SymbolView> = report.all_symbols().filter(|symbol| self.cell_of(symbol) == cell).collect();
            let middle = |outline: &Outline| [0, 1].map(|axis| outline[0][axis].0.midpoint(outline[2][axis].0));
            let is_in_doubt = report.doubtful.iter().any(|print| self.cell_at(middle(&print.outline)) == cell);
            if !GOOD_CELLS.contains(&cell) {
                outcomes.push((cell, outcome(label, &symbols, is_in_doubt)));
            } else if symbols.len() > 1 || is_in_doubt {
                outcomes.push((cell, Outcome::FalseAlarm));
            }
        }
        outcomes
    }

    fn cell_of(&self, symbol: &SymbolView) -> usize {
        // Between its first corner and its middle: either alone may stray into the next cell if the frame is poor.
        let (corner, outline) = (symbol.in_picture(Position::default()), symbol.outline());
        let middle = |axis: usize| outline[0][axis].0.midpoint(outline[2][axis].0);
        self.cell_at([0, 1].map(|axis| corner[axis].0.midpoint(middle(axis))))
    }

    fn cell_at(&self, [x, y]: [f32; 2]) -> usize {
        (y as usize / self.cell.1).min(ROWS - 1) * COLUMNS + (x as usize / self.cell.0).min(COLUMNS - 1)
    }
}

fn outcome(label: &Label, symbols: &[SymbolView], is_in_doubt: bool) -> Outcome {
    let enlarged = || label.clone().pixels_per_module(8.0);
    // A 2D component that passes for a symbol of its own does not make up for its bars.
    let is_only_its_component =
        |symbol: &SymbolView| label.pattern.cc.is_some() && symbol.bars().is_none() && symbol.verdict == Verdict::Pass;
    if symbols.iter().all(is_only_its_component) {
        if is_in_doubt {
            return Outcome::InDoubt;
        }
        let keeps_a_third = Print::of(&enlarged()).share_of_bars_kept() >= 1.0 / 3.0;
        return if keeps_a_third { Outcome::Overlooked } else { Outcome::Lost };
    }
    let encoded = encoded_parts(&label.pattern);
    let is_wrong = |symbol: &SymbolView| {
        read_parts(symbol, &label.pattern)
            .into_iter()
            .zip(encoded)
            .any(|(read, encoded)| read.is_some() && read != encoded)
    };
    if !symbols.iter().any(is_wrong) {
        let is_whole = symbols.iter().any(|symbol| read_parts(symbol, &label.pattern) == encoded);
        if is_whole { Outcome::Whole } else { Outcome::Unread }
    } else if Print::of(&enlarged()).has_every_module() {
        Outcome::Misread
    } else if symbols.iter().all(|symbol| symbol.verdict == Verdict::Pass) {
        Outcome::WrongAndPasses
    } else {
        Outcome::WrongAndFails
    }
}

/// The main symbol's data, the add-on's and the 2D component's.
fn encoded_parts(pattern: &Pattern) -> [Option<&str>; 3] {
    [pattern.data.as_deref(), pattern.add_on.as_deref(), pattern.cc.as_ref().map(|cc| cc.data.as_str())]
}

fn read_parts<'a>(symbol: &SymbolView<'a>, pattern: &Pattern) -> [Option<&'a str>; 3] {
    let Some(bars) = symbol.bars() else {
        return if pattern.cc.is_some() { [None, None, symbol.data] } else { [symbol.data, None, None] };
    };
    [bars.linear.data.as_deref(), bars.linear.add_on.as_deref(), bars.cc.as_ref().and_then(|cc| cc.data.as_deref())]
}
