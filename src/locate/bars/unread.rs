//! Bars that a probe crossed and did not read: their frame from geometry alone, and whether they are worth a vote.
//!
//! Heights are in modules.

use std::ops::Range;

use super::tracker::{EdgeTracker, MAX_SCRATCH};
use crate::fit::{mean, quantile};
use crate::geometry::Frame;
use crate::locate::probe::{Line, Probe, narrow_width, pair_widths};
use crate::profile::Surface;
use crate::units::Pixels;

/// A row of DataBar Stacked has 24 edges, and damage takes some.
pub(super) const MIN_EDGES: usize = 18;
/// No symbol has more. What has is a pattern of stripes.
pub(super) const MAX_EDGES: usize = 640;
/// The ratio of wide pairs of elements to narrow ones. Every symbology has both, which fences and fabrics have not.
const MIN_VARIETY: f32 = 1.3;
/// An edge at either end that is there for a smaller share of the height is clutter beside the symbol.
const MIN_PRESENCE_OF_AN_OUTER_EDGE: f32 = 0.7;
/// Bars of any height reach these, and ordinary text does not. See [`UnreadBars`] for the measures.
const MIN_PRESENCE: f32 = 0.85;
const MIN_EVENNESS: f32 = 0.42;
const MIN_STRAIGHTNESS: f32 = 0.87;
/// Bars under this height are a row of a 2D component.
const MIN_HEIGHT_TO_READ: f32 = 3.5;
/// So many edges, so high, are worth reading though they are as crumpled or speckled as this.
const MIN_EDGES_IF_TALL: usize = 32;
const MIN_HEIGHT_IF_TALL: f32 = 9.0;
const MIN_STRAIGHTNESS_IF_TALL: f32 = 0.66;
/// Only DataBar Stacked is lower.
const MIN_HEIGHT: f32 = 7.0;

pub(super) struct UnreadBars {
    pub frame: Frame,
    edges: usize,
    /// The share of the edges that end in line.
    evenness: f32,
    /// The share of the variance that lies across the bars rather than along them.
    straightness: f32,
}

impl UnreadBars {
    /// The bars that a cluster of a probe's edges crosses.
    pub fn around(surface: &Surface, probe: &Probe, cluster: Range<usize>) -> Option<Self> {
        const MAX_WIDENINGS: usize = 2;
        let mut bars = Self::follow(surface, probe, cluster)?;
        for _ in 0..MAX_WIDENINGS {
            let Some(wider) = bars.widened(surface) else { break };
            bars = wider;
        }
        Some(bars)
    }

    /// The probe may have crossed the bars aslant, or near an end. Their own middle line sees them all.
    fn widened(&self, surface: &Surface) -> Option<Self> {
        let line = Line::around(&self.frame, -self.frame.height / 2.0);
        let probe = Probe::explore(surface, line, self.frame.module());
        let middle = (line.from + line.to) / 2.0;
        let holds_middle = |run: &Range<usize>| (probe.edges[run.start]..probe.edges[run.end - 1]).contains(&middle);
        let cluster = probe.clusters().into_iter().find(holds_middle).filter(|run| run.len() > self.edges + 1)?;
        Self::follow(surface, &probe, cluster).filter(|wider| wider.edges > self.edges)
    }

    fn follow(surface: &Surface, probe: &Probe, cluster: Range<usize>) -> Option<Self> {
        let edges = probe.edges.get(cluster.clone()).filter(|edges| edges.len() >= MIN_EDGES)?;
        let dropped = |reason: &str| {
            log::trace!("{} edges from {} are dropped: {reason}", edges.len(), probe.line.point(edges[0]));
            None
        };
        let narrow = narrow_width(edges)?;
        if quantile(pair_widths(edges), 0.9)? < MIN_VARIETY * 2.0 * narrow.0 {
            return dropped("they are evenly spaced");
        }
        let mut tracker = EdgeTracker::new(surface, probe.line, edges, probe.opens_bar(cluster.start), narrow)?;
        if tracker.follow(MAX_SCRATCH).is_err() {
            return dropped("they are too short");
        }
        // Most clusters are text, and are given up here, before the dear search for the ends.
        let presence: Vec<(f32, f32)> = tracker.presence().collect();
        if tracker.height() < MIN_HEIGHT && mean(presence.iter().map(|&(_, share)| share))? < MIN_PRESENCE {
            return dropped("they come and go");
        }
        let tracked = tracker.find_ends()?;

        let mut lasting = presence.iter().filter(|&&(_, share)| share >= MIN_PRESENCE_OF_AN_OUTER_EDGE);
        let span = lasting.clone().next()?.0..=lasting.next_back()?.0;
        let mut inside = cluster.filter(|&edge| span.contains(&probe.edges[edge]));
        let first = inside.find(|&edge| probe.opens_bar(edge))?;
        let last = inside.rfind(|&edge| !probe.opens_bar(edge))?;
        let (left, right) = (probe.edges[first], probe.edges[last]);
        let frame_for = |module: Pixels| tracked.frame(left, right, (right - left) / module.0);

        let straightness = straightness(surface, &frame_for(narrow)?);
        if straightness.is_nan() || straightness < MIN_STRAIGHTNESS_IF_TALL {
            return dropped("they are not straight");
        }
        Some(Self {
            frame: frame_for(best_module(&probe.edges[first..=last])?)?,
            edges: last + 1 - first,
            evenness: tracked.evenness(),
            straightness,
        })
    }

    pub fn are_worth_reading(&self) -> bool {
        let is_tall = self.edges >= MIN_EDGES_IF_TALL && self.frame.height >= MIN_HEIGHT_IF_TALL;
        let is_neat = self.straightness >= MIN_STRAIGHTNESS && self.evenness >= MIN_EVENNESS;
        is_tall || (is_neat && self.frame.height >= MIN_HEIGHT_TO_READ)
    }
}

/// The share of the frame's variance that lies across the bars rather than along them.
fn straightness(surface: &Surface, frame: &Frame) -> f32 {
    const LINES: u8 = 8;
    /// Far from any simple fraction, so that the samples fall on every part of a module.
    const SAMPLES_PER_MODULE: f32 = 1.618;
    let count = ((SAMPLES_PER_MODULE * frame.width) as usize).max(1);
    let (mut means, mut squares) = (vec![0.0; count], 0.0);
    for line in 0..LINES {
        let y = -frame.height * (f32::from(line) + 0.5) / f32::from(LINES);
        let mut values = vec![0.0; count];
        surface.add_line(frame.point(0.0, y), frame.right_at(y) * (frame.width / count as f32), 1.0, &mut values);
        let level = mean(values.iter().copied()).unwrap_or(0.0);
        for (mean, value) in means.iter_mut().zip(values) {
            *mean += (value - level) / f32::from(LINES);
            squares += (value - level).powi(2) / f32::from(LINES);
        }
    }
    means.iter().map(|mean| mean * mean).sum::<f32>() / squares
}

/// X, as the width near the narrowest pairs' that makes the most distances whole.
pub(super) fn best_module(edges: &[f32]) -> Option<Pixels> {
    /// Of the first guess, which errs upwards.
    const PERCENTAGES: std::ops::RangeInclusive<u8> = 60..=115;
    let narrow = narrow_width(edges)?.0;
    let mut best = (f32::INFINITY, narrow);
    for percent in PERCENTAGES {
        let module = narrow * f32::from(percent) / 100.0;
        let misfit: f32 = pair_widths(edges).map(|pair| (pair / module - (pair / module).round()).abs()).sum();
        if misfit < best.0 {
            best = (misfit, module);
        }
    }
    Some(Pixels(best.1))
}

/// Sorts unread rows into symbols: rows that lie one on another are one stacked symbol, top first.
pub(super) fn stacks(rows: Vec<Frame>) -> Vec<Vec<Frame>> {
    let mut stacks: Vec<Vec<Frame>> = Vec::new();
    for row in rows {
        let touches = |stack: &mut Vec<Frame>| stack.iter().any(|other| adjoin(other, &row) || adjoin(&row, other));
        let mut stack: Vec<Frame> = stacks.extract_if(.., touches).flatten().collect();
        stack.push(row);
        let up = stack[0].up_at(0.0);
        for row in stack.iter_mut().filter(|row| row.up_at(0.0).dot(up) < 0.0) {
            *row = row.upside_down();
        }
        stack.sort_by(|a, b| b.centre().dot(up).total_cmp(&a.centre().dot(up)));
        stacks.push(stack);
    }
    stacks
}

fn adjoin(row: &Frame, other: &Frame) -> bool {
    /// Past a 3X separator, in modules.
    const REACH: f32 = 5.0;
    [REACH, -row.height - REACH].into_iter().any(|y| other.contains(row.point(row.width / 2.0, y), 0.0))
}
