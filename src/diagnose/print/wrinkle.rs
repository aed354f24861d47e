//! Tells a slanted line without ink from voids that only happen to line up, by following it between the scans.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::{Flaw, RowElements, RowFlaws};
use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::least_squares;
use crate::model::CauseCode;

/// A line without ink makes at least this share of a row's flaws voids.
const MIN_VOID_SHARE: f32 = 0.75;
/// Lines are tried through pairs of so many of the deepest voids, and the best so many are followed in the picture.
const MAX_VOIDS: usize = 14;
const MAX_FOLLOWED: usize = 6;
/// In modules: how far off a line a void may lie, and how far the line must move sideways to be slanted.
const MAX_DISTANCE_FROM_LINE: f32 = 0.4;
const MIN_MOVE: f32 = 0.4;
/// Sideways, for each module of height.
const MAX_SLOPE: f32 = 4.0;
/// A line is looked at in so many places. Of those that are in a bar, so many must lack ink, and all but this share.
const PLACES: usize = 64;
const MIN_HITS: usize = 6;
const MAX_MISSES: f32 = 0.3;
/// In modules: the least height over which it must do so, and how far to each side of it the void is looked for.
const MIN_LENGTH: f32 = 2.5;
const ASIDE: [f32; 5] = [0.0, -0.12, 0.12, -0.25, 0.25];
/// Lines so far to each side of it must have ink.
const BESIDE: [f32; 2] = [-2.0, 2.0];
/// A row may have so many wrinkles, so each must account for its share of the voids.
const MAX_WRINKLES: usize = 3;
/// It is not followed into this share of the height at either end of the bars.
const CLEARANCE: f32 = 0.03;
/// With so few voids, lines are tried through single ones: so many each way, over so many modules up and down.
const MAX_VOIDS_FOR_FAN: usize = 6;
const FAN: i16 = 20;
const FAN_STEP: f32 = 0.06;
const FAN_REACH: f32 = 8.0;
/// Lightness: under this is a bar, and so much more than the bar's is a void.
const MAX_BAR_LIGHTNESS: f32 = 0.25;
const MIN_VOID_LIGHTNESS: f32 = 0.2;

/// A straight line through a place in a row's frame, which is followed for `reach` up and down.
struct SlantedLine {
    x: f32,
    y: f32,
    slope: f32,
    reach: f32,
}

pub(crate) fn cause(graded: &GradedSymbol, row: &RowFlaws) -> Option<WeightedCause> {
    if (row.voids().count() as f32) < MIN_VOID_SHARE * row.flaws.len() as f32 {
        return None;
    }
    let mut voids: Vec<&Flaw> = row.voids().collect();
    voids.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    voids.truncate(MAX_VOIDS);

    let is_wrinkle = |line: &SlantedLine| line.hits(graded, row.row).is_some() && line.is_thin(graded, row.row);
    let long_line = lines_through_pairs(&voids, row.row.frame.height).into_iter().find(is_wrinkle);
    let line = long_line.or_else(|| best_line_through_one(graded, row.row, &voids))?;
    Some(WeightedCause::new(
        CauseCode::RibbonWrinkle,
        weights::RIBBON_WRINKLE * graded.loss(),
        format!(
            "A line without ink runs at {:.0}° to the bars, so it moves from scan to scan. One scan meets it {}.",
            line.slope.abs().atan().to_degrees(),
            graded.place(graded.along(row.row.frame.point(line.x, line.y)))
        ),
        "Smooth the ribbon and set its tension. Even out the print head's pressure from side to side, and check the \
         platen roller for wear.",
    ))
}

/// As RANSAC does, but over all pairs: each pair of voids proposes a line, which is fitted again to its inliers. The
/// lines with most inliers come first.
fn lines_through_pairs(voids: &[&Flaw], bar_height: f32) -> Vec<SlantedLine> {
    let mut lines: Vec<(usize, SlantedLine)> = Vec::new();
    for (index, a) in voids.iter().enumerate() {
        for b in &voids[..index] {
            let slope = (a.x - b.x) / (a.y - b.y);
            if (a.x - b.x).abs() <= MIN_MOVE || slope.abs() >= MAX_SLOPE {
                continue;
            }
            let is_inlier = |void: &&&Flaw| (a.x + slope * (void.y - a.y) - void.x).abs() < MAX_DISTANCE_FROM_LINE;
            let inliers = || voids.iter().filter(is_inlier);
            let [x, slope] = least_squares(inliers().map(|void| ([1.0, void.y - a.y], void.x)));
            lines.push((inliers().count(), SlantedLine { x, y: a.y, slope, reach: bar_height }));
        }
    }
    lines.retain(|(inliers, _)| MAX_WRINKLES * inliers >= voids.len());
    lines.sort_by_key(|(inliers, _)| std::cmp::Reverse(*inliers));
    lines.dedup_by(|(_, a), (_, b)| (a.slope - b.slope).abs() < 1e-3);
    lines.into_iter().take(MAX_FOLLOWED).map(|(_, line)| line).collect()
}

/// A wrinkle may meet a bar on only one scan, so a fan of slopes is tried through each of the two deepest voids.
fn best_line_through_one(graded: &GradedSymbol, row: &RowElements, voids: &[&Flaw]) -> Option<SlantedLine> {
    if voids.len() > MAX_VOIDS_FOR_FAN {
        return None;
    }
    let mut scored = Vec::new();
    for void in voids.iter().take(2) {
        for step in (-FAN..=FAN).filter(|&step| step != 0) {
            let line = SlantedLine { x: void.x, y: void.y, slope: f32::from(step) * FAN_STEP, reach: FAN_REACH };
            scored.extend(line.hits(graded, row).map(|hits| (hits, line)));
        }
    }
    let (_, best) = scored.into_iter().max_by_key(|(hits, _)| *hits)?;
    best.is_thin(graded, row).then_some(best)
}

impl SlantedLine {
    fn x_at(&self, y: f32) -> f32 {
        self.x + self.slope * (y - self.y)
    }

    /// In how many places it lacks ink, if it does so nearly wherever it is in a bar, between the scans too.
    fn hits(&self, graded: &GradedSymbol, RowElements { frame, section, .. }: &RowElements) -> Option<usize> {
        let bottom = (self.y - self.reach).max(-(1.0 - CLEARANCE) * frame.height);
        let top = (self.y + self.reach).min(-CLEARANCE * frame.height);
        let heights = (0..PLACES).map(|place| bottom + (top - bottom) * place as f32 / PLACES as f32);
        let in_bars: Vec<f32> = heights.filter(|&y| section.lightness(self.x_at(y)) < MAX_BAR_LIGHTNESS).collect();
        let is_void = |x: f32, y: f32| {
            let lightness = section.lightness_of(graded.surface().at(frame.point(x, y)), x);
            lightness > section.lightness(x) + MIN_VOID_LIGHTNESS
        };

        let mut hits = Vec::new();
        let mut misses_left = (MAX_MISSES * in_bars.len() as f32) as usize;
        for y in in_bars {
            if ASIDE.into_iter().any(|aside| is_void(self.x_at(y) + aside, y)) {
                hits.push(y);
            } else {
                misses_left = misses_left.checked_sub(1)?;
            }
        }
        let length = hits.last()? - hits.first()?;
        (hits.len() >= MIN_HITS && length >= MIN_LENGTH).then_some(hits.len())
    }

    /// Bars that bend, and glare, make broad light areas, in which any line seems to lack ink.
    fn is_thin(&self, graded: &GradedSymbol, row: &RowElements) -> bool {
        BESIDE.into_iter().all(|aside| Self { x: self.x + aside, ..*self }.hits(graded, row).is_none())
    }
}
