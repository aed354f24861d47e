//! A band cut out upright, at the size and the contrast that the recogniser knows.
//! `tools/learning/strips.py` draws the same.

use std::ops::Range;

use super::band::Band;
use super::line::{End, Line};
use super::recogniser::{self, FRAME, HEIGHT};
use crate::fit::{extremes, median};
use crate::geometry::Point;
use crate::profile::Surface;

/// In the strip's pixels. The weights were trained with these five, so none can move alone.
const CAPITAL: f32 = 14.0;
const PITCH: f32 = 12.0;
/// The contrast is levelled over so many columns on either side, from these rows. It is raised to at most twice the
/// strip's usual one.
const LEVELLING_REACH: usize = 12;
const LEVELLING_ROWS: Range<usize> = 5..19;
const MIN_SHARE_OF_CONTRAST: f32 = 0.5;
const LEVELS: (f32, f32) = (-0.25, 1.25);
/// The recogniser looks so many columns beyond either end, and so sees a character that the line has missed.
const MARGIN: usize = 16;
/// So many columns of a bent line count as straight.
const STRAIGHT_COLUMNS: usize = 64;
/// One sample stands for up to so many of the picture's pixels each way, and a strip's pixel takes at most so many.
const SAMPLE_REACH: f32 = 1.6;
const MAX_SAMPLES: usize = 4;

/// A column holds ink from this level, in these rows.
const MIN_INK: f32 = 0.4;
const MIDDLE_ROWS: Range<usize> = 7..17;
/// Print in a margin is not the line's if so many columns of paper lie before it.
const MIN_GAP_IN_A_MARGIN: usize = 7;
/// So many columns that are all of this level are a blot. No stroke is so wide.
const MIN_WIDTH_OF_A_BLOT: usize = 10;
const MIN_LEVEL_OF_A_BLOT: f32 = 0.75;

pub(super) struct Strip {
    /// From the left, each from the top. Ink is about 1, and paper about 0.
    columns: Vec<[f32; HEIGHT]>,
    /// The middle of each column on the surface.
    places: Vec<Point>,
    up: Point,
    /// So many columns at its start, and at its end, lie outside the picture.
    outside: [usize; 2],
}

impl Strip {
    pub fn cut(surface: &Surface, band: &Band) -> Self {
        let step = band.pitch.0 / PITCH;
        let width = (((band.ends[1] - band.ends[0]) / step) as usize + 2 * MARGIN).next_multiple_of(FRAME);
        let place = |column: f32| band.course.point(band.ends[0] + (column - MARGIN as f32) * step);
        let down = -band.up * CAPITAL.recip();
        let [wide, high] =
            [step, down.length()].map(|size| ((size / SAMPLE_REACH).ceil() as usize).clamp(1, MAX_SAMPLES));
        let weight = if band.is_light { -1.0 } else { 1.0 } / (wide * high) as f32;

        let mut greys = vec![[0.0; HEIGHT]; width];
        for (part, columns) in greys.chunks_mut(STRAIGHT_COLUMNS).enumerate() {
            let first = part * STRAIGHT_COLUMNS;
            let (left, right) = (place(first as f32), place((first + columns.len()) as f32));
            let right = (right - left) * (columns.len() as f32).recip();
            for row in 0..HEIGHT {
                let mut sums = [0.0; STRAIGHT_COLUMNS];
                for sample in 0..wide * high {
                    let x = ((sample % wide) as f32 + 0.5) / wide as f32;
                    let y = ((sample / wide) as f32 + 0.5) / high as f32 + row as f32 - HEIGHT as f32 / 2.0;
                    surface.add_line(left + right * x + down * y, right, weight, &mut sums[..columns.len()]);
                }
                columns.iter_mut().zip(sums).for_each(|(column, sum)| column[row] = sum);
            }
        }
        let places: Vec<Point> = (0..width).map(|column| place(column as f32 + 0.5)).collect();
        let is_outside = |place: &&Point| !surface.contains(**place);
        let outside =
            [places.iter().take_while(is_outside).count(), places.iter().rev().take_while(is_outside).count()];
        Self { columns: levelled(&greys), places, up: band.up, outside }
    }

    /// Makes paper of the columns whose places are `hidden`.
    pub fn masked(mut self, is_hidden: impl Fn(Point) -> bool) -> Self {
        let columns = self.columns.iter_mut().zip(&self.places);
        columns.filter(|(_, place)| is_hidden(**place)).for_each(|(column, _)| column.fill(0.0));
        self
    }

    /// Their frames. The recogniser takes a blot that fills the strip's height for the label's edge, and reads nothing.
    fn blots(&self) -> impl Iterator<Item = Range<usize>> {
        let is_solid = |column: &[f32; HEIGHT]| column[MIDDLE_ROWS].iter().all(|&level| level >= MIN_LEVEL_OF_A_BLOT);
        let windows = self.columns.windows(MIN_WIDTH_OF_A_BLOT).enumerate();
        let blots = windows.filter(move |(_, columns)| columns.iter().all(is_solid));
        blots.map(|(start, _)| start / FRAME..(start + MIN_WIDTH_OF_A_BLOT).div_ceil(FRAME))
    }

    /// What lies in the margins at its start and at its end.
    fn ends(&self) -> [End; 2] {
        let has_ink = |column: &[f32; HEIGHT]| column[MIDDLE_ROWS].iter().any(|&level| level >= MIN_INK);
        let end = |outwards: Vec<bool>, outside: usize| {
            let gap = outwards.windows(MIN_GAP_IN_A_MARGIN).position(|columns| !columns.contains(&true));
            let foreign_frames = gap.map_or(0, |gap| (outwards.len() - gap - MIN_GAP_IN_A_MARGIN / 2) / FRAME);
            End { foreign_frames, unseen_frames: outside.div_ceil(FRAME), runs_on: gap.is_none() }
        };
        let (first, last) =
            (self.columns[..MARGIN].iter().rev(), &self.columns[self.columns.len() - MARGIN - FRAME / 2..]);
        [end(first.map(has_ink).collect(), self.outside[0]), end(last.iter().map(has_ink).collect(), self.outside[1])]
    }

    pub fn read(&self) -> Line {
        let (frames, upside_down_odds) = recogniser::read(&self.columns);
        let middles = self.places.chunks_exact(FRAME).map(|places| places[0].towards(places[FRAME - 1], 0.5));
        let mut line = Line::new(frames, middles.collect(), self.up, self.ends(), upside_down_odds);
        self.blots().for_each(|frames| line.mark_blot(frames));
        line
    }
}

fn levelled(greys: &[[f32; HEIGHT]]) -> Vec<[f32; HEIGHT]> {
    let (darkest, lightest): (Vec<f32>, Vec<f32>) =
        greys.iter().map(|column| extremes(&column[LEVELLING_ROWS])).unzip();
    let (papers, inks) = (spread(&lightest, f32::max), spread(&darkest, f32::min));
    let contrasts: Vec<f32> = papers.iter().zip(inks).map(|(paper, ink)| paper - ink).collect();
    let highest = extremes(&contrasts).1;
    let usual = median(contrasts.iter().copied().filter(|&contrast| contrast >= highest / 4.0)).unwrap_or(0.0);
    let level = |(column, greys): (usize, &[f32; HEIGHT])| {
        let gain = contrasts[column].max(MIN_SHARE_OF_CONTRAST * usual + f32::EPSILON).recip();
        greys.map(|grey| ((papers[column] - grey) * gain).clamp(LEVELS.0, LEVELS.1))
    };
    greys.iter().enumerate().map(level).collect()
}

/// The extreme of the values within the levelling's reach of each.
fn spread(values: &[f32], extreme: impl Fn(f32, f32) -> f32) -> Vec<f32> {
    let mut spread = values.to_vec();
    for shift in 1..=LEVELLING_REACH.min(values.len()) {
        spread.iter_mut().zip(&values[shift..]).for_each(|(own, &other)| *own = extreme(*own, other));
        spread[shift..].iter_mut().zip(values).for_each(|(own, &other)| *own = extreme(*own, other));
    }
    spread
}
