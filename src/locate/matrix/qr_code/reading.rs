//! The tolerant reading of a symbol whose three corners are known or guessed: fits its grid, samples it and decodes.

use super::finder::Finder;
use super::grid::{AlignmentGrid, Landmark, module_centre};
use super::template::{ALIGNMENT, Expected, FINDER};
use crate::geometry::Point;
use crate::locate::matrix::{FoundMatrix, Perspective};
use crate::locate::samples::Samples;
use crate::model::Symbology2d;
use crate::profile::Surface;
use crate::symbology::matrix::BitMatrix;
use crate::symbology::message::Message;
use crate::symbology::qr_code::{self, FINDER_CORNER, FINDER_RADIUS, Format, TIMING_LINE, Version, is_finder_ink};

/// In modules: how far from its expected place a pattern is sought. A lone alignment pattern has no neighbour to go by.
const SEARCH_REACH: i32 = 2;
const LONE_SEARCH_REACH: i32 = 4;
/// A fit that moves a corner by more than this share of the side rests on too few patterns, or on a false one.
const MAX_CORNER_SHIFT: f32 = 0.25;

/// A place where a finder should be.
#[derive(Clone, Copy, Debug)]
pub(super) enum Corner {
    Found(Finder),
    Guessed(Point),
}

impl Corner {
    pub fn centre(&self) -> Point {
        match self {
            Self::Found(finder) => finder.centre,
            Self::Guessed(centre) => *centre,
        }
    }
}

/// Puts the corners in the order of a symbol that is not mirrored, which is the better guess for one that does not read.
pub(super) fn unmirrored([upper_left, first, second]: [Corner; 3]) -> [Corner; 3] {
    let [across, down] = [first, second].map(|corner| corner.centre() - upper_left.centre());
    if across.turned().dot(down) < 0.0 { [upper_left, first, second] } else { [upper_left, second, first] }
}

/// One way to see a symbol. The reading may still find it mirrored.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hypothesis {
    /// Upper left, upper right and lower left.
    pub corners: [Corner; 3],
    pub version: Version,
    pub is_light_on_dark: bool,
}

/// A hypothesis with its grid fitted, read or not.
struct Attempt {
    symbol: FoundMatrix,
    /// The share of the finders' and timing patterns' modules that have their right colour.
    agreement: f32,
}

/// The first hypothesis that reads, or else the one whose fixed patterns agree best with the picture.
pub(super) fn best_attempt(
    surface: &Surface,
    hypotheses: impl IntoIterator<Item = Hypothesis>,
    channel: usize,
) -> Option<FoundMatrix> {
    let mut best: Option<Attempt> = None;
    for hypothesis in hypotheses {
        for (perspective, landmarks) in hypothesis.fits(surface) {
            let attempt = hypothesis.read(surface, perspective, landmarks, channel);
            if attempt.symbol.message.is_some() {
                return Some(attempt.symbol);
            }
            if best.as_ref().is_none_or(|best| attempt.agreement > best.agreement) {
                best = Some(attempt);
            }
        }
    }
    best.map(|attempt| attempt.symbol)
}

impl Hypothesis {
    fn corner_landmarks(&self) -> [Landmark; 3] {
        let modules = self.version.finder_centres().map(module_centre);
        std::array::from_fn(|index| (modules[index], self.corners[index].centre()))
    }

    /// Grids to try, the likeliest first: through all patterns; then through the finders alone, in case an alignment
    /// pattern was mistaken.
    fn fits(&self, surface: &Surface) -> Vec<(Perspective, Vec<Landmark>)> {
        let mut corners = self.corner_landmarks();
        let Some(guessed) = Perspective::fit(&corners) else { return Vec::new() };

        let mut finders = Vec::new();
        for (corner, landmark) in self.corners.iter().zip(&mut corners) {
            let centre = match corner {
                Corner::Found(finder) => Some(finder.centre),
                Corner::Guessed(_) => {
                    FINDER.find(surface, self.expected(&guessed, landmark.0, landmark.1), SEARCH_REACH)
                }
            };
            if let Some(centre) = centre {
                landmark.1 = centre;
                finders.push(*landmark);
            }
        }
        let flat = Perspective::fit(&corners).unwrap_or(guessed);
        let tilted = self.by_finder_sizes(&flat);

        let landmarks = self.with_alignment_patterns(surface, tilted.unwrap_or(flat), &finders);
        let mut fits = Vec::new();
        if landmarks.len() > finders.len() {
            let through_all = Perspective::fit(&landmarks).filter(|fit| self.is_near(fit, &tilted.unwrap_or(flat)));
            fits.push((through_all.unwrap_or(flat), landmarks));
        }
        fits.push((flat, finders.clone()));
        fits.extend(tilted.map(|tilted| (tilted, finders)));
        fits
    }

    /// The perspective that the sizes and directions of three finders show.
    fn by_finder_sizes(&self, flat: &Perspective) -> Option<Perspective> {
        let [across, down] = flat.steps_at(0.0, 0.0);
        let mut pairs = Vec::new();
        for (corner, centre) in self.corners.iter().zip(self.version.finder_centres()) {
            let Corner::Found(finder) = corner else { return None };
            let finder = finder.facing(across, down);
            for (x, y) in [(-3.0, -3.0), (3.0, -3.0), (3.0, 3.0), (-3.0, 3.0)] {
                pairs.push((module_centre(centre) + Point::new(x, y), finder.point(x, y)));
            }
        }
        Perspective::fit(&pairs)
    }

    /// The finders, and the alignment patterns that are found. Each one found helps to predict the next.
    fn with_alignment_patterns(
        &self,
        surface: &Surface,
        perspective: Perspective,
        finders: &[Landmark],
    ) -> Vec<Landmark> {
        let mut grid = AlignmentGrid::new(self.version, perspective, finders);
        let mut landmarks = finders.to_vec();
        let centres = self.version.alignment_centres();
        let reach = if centres.len() == 1 { LONE_SEARCH_REACH } else { SEARCH_REACH };
        for module in centres.into_iter().map(module_centre) {
            let expected = self.expected(&perspective, module, grid.point(module.x, module.y));
            if let Some(centre) = ALIGNMENT.find(surface, expected, reach) {
                grid.add((module, centre));
                landmarks.push((module, centre));
            }
        }
        landmarks
    }

    fn expected(&self, perspective: &Perspective, module: Point, centre: Point) -> Expected {
        Expected { centre, axes: perspective.steps_at(module.x, module.y), is_light_on_dark: self.is_light_on_dark }
    }

    fn is_near(&self, fit: &Perspective, first_guess: &Perspective) -> bool {
        let side = self.version.side() as f32;
        let corners = [(0.0, 0.0), (side, 0.0), (0.0, side), (side, side)];
        let shift = |(x, y)| (first_guess.coordinates(fit.point(x, y)) - Point::new(x, y)).length();
        corners.into_iter().all(|corner| shift(corner) <= MAX_CORNER_SHIFT * side)
    }

    /// The fixed patterns are the same in a mirror, so one sampling serves both ways round.
    fn read(&self, surface: &Surface, perspective: Perspective, landmarks: Vec<Landmark>, channel: usize) -> Attempt {
        let side = self.version.side();
        let grid = AlignmentGrid::new(self.version, perspective, &landmarks);
        let samples = Samples::take(surface, side, side, |x, y| grid.point(x, y));
        let bits = samples.bits(self.is_light_on_dark);
        let decoded = self.decode(&bits).or_else(|| self.decode(&samples.sharpened().bits(self.is_light_on_dark)));
        let is_mirrored = match decoded {
            Some((_, is_mirrored)) => is_mirrored,
            None => self.format_errors(&transposed(&bits)) < self.format_errors(&bits),
        };
        let is_a_landmark = |(module, _): Landmark| landmarks.iter().any(|(other, _)| *other == module);
        let has_three_finders = self.corners.iter().any(|corner| matches!(corner, Corner::Found(_)))
            && self.corner_landmarks().into_iter().all(is_a_landmark);
        let mut symbol = FoundMatrix {
            symbology: Symbology2d::QrCode,
            rows: side,
            columns: side,
            perspective,
            landmarks,
            has_three_finders,
            is_light_on_dark: self.is_light_on_dark,
            channel,
            message: decoded.map(|(message, _)| message),
        };
        if is_mirrored {
            mirror(&mut symbol);
        }
        Attempt { symbol, agreement: agreement(self.version, &bits) }
    }

    /// The message, and whether the symbol is mirrored.
    fn decode(&self, bits: &BitMatrix) -> Option<(Message, bool)> {
        let message_in = |bits: &BitMatrix| qr_code::read(bits, self.version).1.message;
        let as_it_lies = message_in(bits).map(|message| (message, false));
        as_it_lies.or_else(|| Some((message_in(&transposed(bits))?, true)))
    }

    /// The wrong modules in both copies of the format information. A copy that does not decode has at least four.
    fn format_errors(&self, bits: &BitMatrix) -> u32 {
        let errors = |copy| Format::read(bits, copy).map_or(4, |(_, wrong_modules)| wrong_modules);
        self.version.format_places().iter().map(errors).sum()
    }
}

/// The row, column and colour of each module of the finders and timing patterns.
fn fixed_modules(version: Version) -> Vec<(usize, usize, bool)> {
    let mut modules = Vec::new();
    for line in FINDER_CORNER..version.side() - FINDER_CORNER {
        modules.extend([(TIMING_LINE, line, line % 2 == 0), (line, TIMING_LINE, line % 2 == 0)]);
    }
    for (row, column) in version.finder_centres() {
        for down in -FINDER_RADIUS..=FINDER_RADIUS {
            for right in -FINDER_RADIUS..=FINDER_RADIUS {
                modules.push((
                    (row as i32 + down) as usize,
                    (column as i32 + right) as usize,
                    is_finder_ink(down, right),
                ));
            }
        }
    }
    modules
}

/// The share of those modules that have their right colour.
fn agreement(version: Version, bits: &BitMatrix) -> f32 {
    let modules = fixed_modules(version);
    let right = modules.iter().filter(|&&(row, column, should_be_ink)| bits.get(row, column) == should_be_ink);
    right.count() as f32 / modules.len() as f32
}

fn transposed(bits: &BitMatrix) -> BitMatrix {
    BitMatrix::from_fn(bits.columns, bits.rows, |row, column| bits.get(column, row))
}

/// Swaps the symbol's rows with its columns.
fn mirror(symbol: &mut FoundMatrix) {
    let swapped = |(module, place): Landmark| (Point::new(module.y, module.x), place);
    symbol.landmarks = symbol.landmarks.iter().copied().map(swapped).collect();
    let side = symbol.columns as f32;
    let corners = [(0.0, 0.0), (side, 0.0), (0.0, side), (side, side)];
    let corners = corners.map(|(x, y)| swapped((Point::new(x, y), symbol.perspective.point(x, y))));
    symbol.perspective = Perspective::fit(&corners).unwrap_or(symbol.perspective);
}
