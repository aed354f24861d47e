//! Follows bars from a line across them to their ends, which gives their frame.
//!
//! 1. [`EdgeTracker::follow`] tracks the line's edges up and down for as long as most of them carry on.
//! 2. [`EdgeTracker::find_ends`] finds where each edge fades, and the straight lines that those places agree on.
//! 3. [`TrackedBars::frame`] joins those lines with the two sides.
//! 4. `lengthen` takes in the parts that damage keeps from being tracked.

use super::consensus::{EdgeEnd, EndLine};
use super::lengthen::{with_damaged_parts, with_slivers};
use super::reading::RowReading;
use crate::fit::{crossing, least_squares, median, step_in};
use crate::geometry::{Frame, Point};
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;
use crate::units::Pixels;

/// A scratch up to so many modules high is part of the bars. If it were higher, the next label on a roll would be too.
pub(super) const MAX_SCRATCH: f32 = 6.0;
/// In modules. What is lower than this is a row of a 2D component or a separator.
const MIN_HEIGHT: f32 = 2.5;
/// In modules. No bars are so high, and the limit bounds the work on a page of stripes.
const MAX_CLIMB: f32 = 400.0;
/// More edges take longer, and place the ends no better.
const MAX_EDGES: usize = 48;
/// The bars carry on as long as this share of their edges does. A separator continues fewer.
const MIN_SHARE_TO_CARRY_ON: f32 = 0.65;
/// After a gap they need this share, which the next row of a stacked symbol does not reach.
const MIN_SHARE_TO_RESUME: f32 = 0.8;
/// An edge carries on if it keeps this share of its contrast, and lies within so many modules of where it is due.
const MIN_CONTRAST_SHARE: f32 = 0.3;
const MAX_STRAY: f32 = 0.33;
/// Strides grow by this factor up to so many modules. Longer ones would step over a whole row of DataBar Stacked.
const STRIDE_GROWTH: f32 = 1.5;
const MAX_STRIDE: f32 = 5.0;
/// Shorter steps would sample the same pixels again.
const MIN_STRIDE: Pixels = Pixels(1.5);
/// Ends agree if they lie within so many modules of each other.
const END_TOLERANCE: f32 = 0.5;
/// If more than so many edges run on for so many modules, theirs is the true end and damage hides the others.
const MIN_SURVIVING_EDGES: f32 = 5.5;
const MIN_SURVIVING_LENGTH: f32 = 10.0;

impl RowReading {
    /// The frame of the row that was read. It runs through damage, but not on into a like symbol with other data.
    pub fn frame(&self, surface: &Surface) -> Option<Frame> {
        self.frame_from(surface, MIN_HEIGHT)
    }

    /// The same for a row that was tracked over at least `min_height` modules.
    pub fn frame_from(&self, surface: &Surface, min_height: f32) -> Option<Frame> {
        let holds_data = |x: f32| !self.has_long_bars_at(x);
        let tracked = with_slivers(surface, &self.tracked_frame(surface, MAX_SCRATCH, min_height)?, holds_data);
        if self.is_row_of_a_stack() {
            // The rows above and below would pass for damaged parts of this one.
            return Some(tracked);
        }
        let whole = with_damaged_parts(surface, &tracked, holds_data);
        if self.has_other_data_at_an_end(surface, &whole) {
            self.tracked_frame(surface, 0.0, min_height)
        } else {
            Some(whole)
        }
    }

    fn tracked_frame(&self, surface: &Surface, max_gap: f32, min_height: f32) -> Option<Frame> {
        let mut tracker = EdgeTracker::new(surface, self.line, &self.edges, self.row.starts_dark, self.module())?;
        tracker.follow_over(max_gap, min_height).ok()?;
        let nominal = self.row.nominal_edges();
        for edge in &mut tracker.edges {
            edge.is_of_a_guard = self.has_long_bars_at(nominal[edge.index]);
        }
        let sides = self.sides();
        let mut frame = tracker.find_ends()?.frame(sides.left, sides.right, self.row.width().0)?;
        frame.bend = sides.bend;
        Some(frame)
    }

    fn has_other_data_at_an_end(&self, surface: &Surface, frame: &Frame) -> bool {
        [0.1, 0.9].into_iter().any(|depth| {
            let probe = Probe::take(surface, Line::around(frame, -depth * frame.height), frame.module(), Style::PLAIN);
            let readings = Self::forwards(&probe, &[self.row.family]);
            let mut others = readings.iter().filter(|other| !other.row.agrees_with(&self.row));
            others.any(|other| frame.contains(other.centre(), 0.0) && other.decoded().is_some())
        })
    }
}

#[derive(Clone, Copy)]
struct TrackedEdge {
    /// Among the edges on the line.
    index: usize,
    /// Along the line.
    place: f32,
    /// 1 if the light side comes first, else -1.
    sign: f32,
    /// What [`EdgeTracker::measure`] gives on the line itself.
    contrast: f32,
    offset: f32,
    levels_seen: u32,
    /// A guard bar may run on between the digits, however far, and says nothing of where the data bars end.
    is_of_a_guard: bool,
}

/// How the edges have moved at one height above the line: all together, and apart from each other.
#[derive(Clone, Copy, Default)]
struct Level {
    height: f32,
    shift: f32,
    spread: f32,
}

/// Shift and spread for each pixel of height.
#[derive(Clone, Copy)]
struct Lean {
    shift: f32,
    spread: f32,
}

impl Level {
    fn raised(self, rise: f32, lean: Lean) -> Self {
        Self {
            height: self.height + rise,
            shift: self.shift + lean.shift * rise,
            spread: self.spread + lean.spread * rise,
        }
    }
}

/// The edges end too soon to be those of bars.
pub(super) struct TooLow;

const UP: f32 = 1.0;
const DOWN: f32 = -1.0;

pub(super) struct EdgeTracker<'a> {
    surface: &'a Surface<'a>,
    line: Line,
    /// The place that the edges spread from.
    middle: f32,
    module: f32,
    edges: Vec<TrackedEdge>,
    levels: Vec<Level>,
    highest: Level,
    lowest: Level,
}

impl<'a> EdgeTracker<'a> {
    /// For the edges at `places` along `line`.
    pub fn new(
        surface: &'a Surface,
        line: Line,
        places: &[f32],
        first_opens_bar: bool,
        module: Pixels,
    ) -> Option<Self> {
        let start = Level::default();
        let mut tracker = Self {
            surface,
            line,
            middle: (places.first()? + places.last()?) / 2.0,
            module: module.0.max(1.0),
            edges: Vec::new(),
            levels: vec![start],
            highest: start,
            lowest: start,
        };
        let count = places.len().min(MAX_EDGES);
        for chosen in 0..count {
            let index = chosen * (places.len() - 1) / (count - 1).max(1);
            let sign = if index.is_multiple_of(2) == first_opens_bar { 1.0 } else { -1.0 };
            let (contrast, offset) = tracker.measure(line.point(places[index]), sign);
            tracker.edges.push(TrackedEdge {
                index,
                place: places[index],
                sign,
                contrast,
                offset,
                levels_seen: 1,
                is_of_a_guard: false,
            });
        }
        // An edge that blur has all but wiped out says nothing about the bars.
        let typical = median(tracker.edges.iter().map(|edge| edge.contrast)).filter(|&contrast| contrast > 0.0)?;
        tracker.edges.retain(|edge| edge.contrast > MIN_CONTRAST_SHARE * typical);
        Some(tracker)
    }

    /// Tracks the edges both ways, over gaps of up to `max_gap` modules.
    pub fn follow(&mut self, max_gap: f32) -> Result<(), TooLow> {
        self.follow_over(max_gap, MIN_HEIGHT)
    }

    fn follow_over(&mut self, max_gap: f32, min_height: f32) -> Result<(), TooLow> {
        self.highest = self.climb(UP, max_gap);
        self.lowest = self.climb(DOWN, max_gap);
        if self.height() >= min_height { Ok(()) } else { Err(TooLow) }
    }

    /// In modules; up to two short of the bars' own.
    pub fn height(&self) -> f32 {
        (self.highest.height - self.lowest.height) / self.module
    }

    /// For each edge that was followed: its place, and the share of the height over which it is there.
    pub fn presence(&self) -> impl Iterator<Item = (f32, f32)> {
        self.edges.iter().map(|edge| (edge.place, edge.levels_seen as f32 / self.levels.len() as f32))
    }

    pub fn find_ends(&self) -> Option<TrackedBars> {
        let lean = self.lean();
        let top = self.end_line(self.highest, lean, UP)?;
        let bottom = self.end_line(self.lowest, lean, DOWN)?;
        Some(TrackedBars { line: self.line, middle: self.middle, lean, top, bottom })
    }

    /// Moves to one `side` in strides that grow while all is well and shrink near the end. Gives the last level.
    fn climb(&mut self, side: f32, max_gap: f32) -> Level {
        let shortest = self.module.max(MIN_STRIDE.0);
        let mut longest = MAX_STRIDE * shortest;
        let mut stride = shortest;
        let mut gap = 0.0;
        let mut last = Level::default();
        while gap <= max_gap * self.module && last.height.abs() < MAX_CLIMB * self.module {
            let due = last.raised(side * (gap + stride), self.lean());
            let min_share = if gap > 0.0 { MIN_SHARE_TO_RESUME } else { MIN_SHARE_TO_CARRY_ON };
            if let Some(level) = self.look_at(due, min_share) {
                if gap > 0.0 {
                    longest = MAX_STRIDE * shortest;
                }
                self.levels.push(level);
                last = level;
                stride = (STRIDE_GROWTH * stride).min(longest);
                gap = 0.0;
            } else if stride > shortest {
                stride = (stride / 2.0).max(shortest);
                longest = stride;
            } else {
                gap += stride;
            }
        }
        last
    }

    /// The level as it is, if at least `min_share` of the edges are near where `due` has them.
    fn look_at(&mut self, due: Level, min_share: f32) -> Option<Level> {
        let mut may_miss = (self.edges.len() as f32 * (1.0 - min_share)) as usize;
        let mut seen = Vec::with_capacity(self.edges.len());
        for (index, edge) in self.edges.iter().enumerate() {
            let (contrast, offset) = self.measure(self.point(edge.place, due), edge.sign);
            let stray = offset - edge.offset;
            if contrast > MIN_CONTRAST_SHARE * edge.contrast && stray.abs() < MAX_STRAY * self.module {
                seen.push((index, stray));
            } else {
                may_miss = may_miss.checked_sub(1)?;
            }
        }
        for &(index, _) in &seen {
            self.edges[index].levels_seen += 1;
        }
        let strays = seen.iter().map(|&(index, stray)| ([1.0, self.edges[index].place - self.middle], stray));
        let [shift, spread] = least_squares(strays);
        Some(Level { shift: due.shift + shift, spread: due.spread + spread, ..due })
    }

    fn point(&self, place: f32, level: Level) -> Point {
        let along = place + level.shift + level.spread * (place - self.middle);
        self.line.point(along) + self.line.direction.turned() * level.height
    }

    /// The contrast of an edge that is due at `point`, and how far along the line it lies from there.
    fn measure(&self, point: Point, sign: f32) -> (f32, f32) {
        let step = self.line.direction * (self.module / 4.0);
        let (contrast, offset) = crossing(&self.surface.along::<5>(point - step * 2.0, step));
        (if self.surface.contains(point) { sign * contrast } else { 0.0 }, offset * self.module)
    }

    fn lean(&self) -> Lean {
        let [_, shift] = least_squares(self.levels.iter().map(|level| ([1.0, level.height], level.shift)));
        let [_, spread] = least_squares(self.levels.iter().map(|level| ([1.0, level.height], level.spread)));
        Lean { shift, spread }
    }

    /// The line that the bars end on, beyond the `last` level on one `side`.
    fn end_line(&self, last: Level, lean: Lean, side: f32) -> Option<EndLine> {
        let of_data_bars = self.edges.iter().filter(|edge| !edge.is_of_a_guard);
        let ends: Vec<EdgeEnd> = of_data_bars.filter_map(|edge| self.end_of(edge, last, lean, side)).collect();
        let square = -side * lean.shift;
        let tolerance = (END_TOLERANCE * self.module).max(1.0);
        let majority = EndLine::fit(&ends, square, tolerance)?;

        let runs_on = |end: &EdgeEnd| majority.overshoot(end) > MIN_SURVIVING_LENGTH * self.module;
        let survivors: Vec<EdgeEnd> = ends.iter().copied().filter(runs_on).collect();
        let Some(mut further) = EndLine::fit(&survivors, square, tolerance) else { return Some(majority) };
        let votes = further.agreement * survivors.len() as f32;
        further.agreement = votes / ends.len() as f32;
        Some(if votes >= MIN_SURVIVING_EDGES { further } else { majority })
    }

    fn end_of(&self, edge: &TrackedEdge, last: Level, lean: Lean, side: f32) -> Option<EdgeEnd> {
        let start = self.point(edge.place, last);
        let outwards = self.point(edge.place, last.raised(side, lean)) - start;
        let half_module = self.line.direction * (self.module / 2.0);
        let contrast_at = |rise: f32| {
            let point = start + outwards * rise;
            let [before, after] = self.surface.along(point - half_module, half_module * 2.0);
            if self.surface.contains(point) { edge.sign * (before - after) } else { 0.0 }
        };
        let climbed = side * last.height;
        let rise = fading_point(contrast_at, edge.contrast, climbed, self.module)?;
        Some(EdgeEnd { place: edge.place - self.middle, distance: climbed + rise })
    }
}

/// How far outwards, from a place `climbed` pixels out, an edge falls to half its contrast.
fn fading_point(contrast_at: impl Fn(f32) -> f32, usual: f32, climbed: f32, module: f32) -> Option<f32> {
    let step = module.max(MIN_STRIDE.0) / 2.0;
    let mut rise = -module.min(climbed);
    let mut inside = contrast_at(rise);
    let mut outside = contrast_at(rise + step);
    let half = inside.clamp(usual / 2.0, usual) / 2.0;
    while inside > half && outside > half {
        rise += step;
        (inside, outside) = (outside, contrast_at(rise + step));
    }
    // An edge that is gone already ends further in.
    while inside <= half {
        rise -= step;
        if rise < -climbed - step {
            return None;
        }
        (inside, outside) = (contrast_at(rise), inside);
    }
    let rough = rise + step * ((inside - half) / (inside - outside).max(f32::EPSILON)).clamp(0.0, 1.0);
    let span = 3.0 * step;
    let (contrast, offset) = step_in(span, |share| contrast_at(rough + span * share));
    Some(if contrast > 0.0 { rough + offset * span } else { rough })
}

/// Parallel bars with both their ends, described from a line across them.
pub(super) struct TrackedBars {
    line: Line,
    middle: f32,
    lean: Lean,
    top: EndLine,
    bottom: EndLine,
}

impl TrackedBars {
    /// The first two steps at once.
    pub fn follow(surface: &Surface, line: Line, edges: &[f32], first_opens_bar: bool, module: Pixels) -> Option<Self> {
        let mut tracker = EdgeTracker::new(surface, line, edges, first_opens_bar, module)?;
        tracker.follow(MAX_SCRATCH).ok()?;
        tracker.find_ends()
    }

    /// The share of the edges that end on the top line or on the bottom line, whichever is less.
    pub fn evenness(&self) -> f32 {
        self.top.agreement.min(self.bottom.agreement)
    }

    /// The frame whose sides cross the line at `left` and `right`, `width` modules apart.
    pub fn frame(&self, left: f32, right: f32, width: f32) -> Option<Frame> {
        let module = (right - left) / width;
        let side = |place: f32| {
            let (bottom, top) = (-self.bottom.at(place - self.middle), self.top.at(place - self.middle));
            (module > 0.0 && top - bottom > module).then(|| [self.point(place, bottom), self.point(place, top)])
        };
        let ([lower_left, upper_left], [lower_right, upper_right]) = (side(left)?, side(right)?);
        Some(Frame::new([lower_left, lower_right, upper_right, upper_left], width))
    }

    fn point(&self, place: f32, height: f32) -> Point {
        let along = place + height * (self.lean.shift + self.lean.spread * (place - self.middle));
        self.line.point(along) + self.line.direction.turned() * height
    }
}
