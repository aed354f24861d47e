//! A shadow or a lamp to one side. Unlike a smudge, it dims the paper beside the symbol as much as that within it.

use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::{extremes, quantile};
use crate::geometry::Frame;
use crate::model::CauseCode;
use crate::profile::Surface;
use crate::wording::percent;

/// The symbol is divided into so many cells each way, and each cell is sampled at so many places each way.
const CELLS: u8 = 4;
const SAMPLES: u8 = 14;
/// So much of a cell, at least, is paper.
const PAPER_QUANTILE: f32 = 0.93;
/// In modules: how far outside the symbol the paper is looked at.
const BESIDE: f32 = 0.7;
/// A cell whose print is darker than this share of its paper shows both. One that does not is blotted or blank.
const MAX_INK_SHARE: f32 = 0.75;
/// The dimmest paper over the lightest: where it starts to cost a grade, and what alone explains a low one.
const MAX_HARMFUL_SHARE: f32 = 0.8;
const MAX_AMPLE_SHARE: f32 = 0.66;

pub(in crate::diagnose) struct Shade {
    /// The light on the dimmest part, as a share of that on the lightest.
    share: f32,
}

impl Shade {
    /// `None` in even light.
    pub fn over<'a>(surface: &Surface, frames: impl IntoIterator<Item = &'a Frame>) -> Option<Self> {
        let cells = || (0..CELLS).flat_map(|row| (0..CELLS).map(move |column| (row, column)));
        let papers_of = |frame| cells().filter_map(move |(row, column)| paper_at(surface, frame, row, column));
        let papers: Vec<f32> = frames.into_iter().flat_map(papers_of).collect();
        let (dimmest, lightest) = extremes(&papers);
        let share = dimmest / lightest;
        (share < MAX_HARMFUL_SHARE).then_some(Self { share })
    }

    pub fn explains_all(&self) -> bool {
        self.share < MAX_AMPLE_SHARE
    }

    /// `harm` is the grade points that uneven light can have cost.
    pub fn cause(&self, harm: f32) -> WeightedCause {
        WeightedCause::new(
            CauseCode::UnevenLight,
            if self.explains_all() { weights::OVERRIDING } else { weights::MILD_SHADE * harm },
            format!(
                "One part of the symbol, and the paper beside it, is only {} as light as the rest.",
                percent(self.share)
            ),
            "Light the label evenly from both sides, keep shadows off it, and grade it again. To correct a lamp's \
             fall-off, calibrate with --flat.",
        )
    }
}

/// The paper in a cell at the rim, or just outside it if that is lighter. `None` for an inner cell,
/// and for one that does not show print on paper.
fn paper_at(surface: &Surface, frame: &Frame, row: u8, column: u8) -> Option<f32> {
    let places = |cell: u8, length: f32| {
        let share =
            move |sample: u8| (f32::from(cell) + (f32::from(sample) + 0.5) / f32::from(SAMPLES)) / f32::from(CELLS);
        (0..SAMPLES).map(move |sample| share(sample) * length)
    };
    let value = |x: f32, depth: f32| surface.at(frame.point(x, -depth));
    let outside = |cell: u8, length: f32| match cell {
        0 => Some(-BESIDE),
        _ if cell == CELLS - 1 => Some(length + BESIDE),
        _ => None,
    };
    let mut beside: Vec<f32> = Vec::new();
    if let Some(x) = outside(column, frame.width) {
        beside.extend(places(row, frame.height).map(|depth| value(x, depth)));
    }
    if let Some(depth) = outside(row, frame.height) {
        beside.extend(places(column, frame.width).map(|x| value(x, depth)));
    }
    // Each line of samples is staggered, so that together they meet every bar and space.
    let stagger = frame.width / f32::from(CELLS) / f32::from(SAMPLES).powi(2);
    let line = |(depth, line): (f32, u8)| {
        places(column, frame.width)
            .map(move |x| value(x + stagger * (f32::from(line) - f32::from(SAMPLES) / 2.0), depth))
    };
    let within: Vec<f32> = places(row, frame.height).zip(0..).flat_map(line).collect();
    let [ink, paper] = [1.0 - PAPER_QUANTILE, PAPER_QUANTILE].map(|share| quantile(within.iter().copied(), share));
    (ink? < MAX_INK_SHARE * paper?).then_some(paper?.max(quantile(beside, PAPER_QUANTILE)?))
}
