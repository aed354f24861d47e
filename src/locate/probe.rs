//! Finds the edges along a line, as leniently as it likes. Nothing that is graded comes from here.

use crate::fit::{extremes, median, quantile};
use crate::geometry::{Frame, Point};
use crate::profile::Surface;
use crate::units::Pixels;

/// A swing of less than two grey levels is never an edge.
const MIN_SWING: f32 = 2.0 / 255.0;
/// Far from any simple fraction, so that the error of placing a sharp edge between two samples averages out over a row.
const SAMPLES_PER_MODULE: f32 = 3.618;
/// Finer samples hold nothing that the pixels have not.
const MIN_STEP: Pixels = Pixels(0.3);
/// A probe grows until it ends in a space this many modules wide, which is wider than any element.
const CLEAR_END: f32 = 12.0;

/// A straight stretch of the picture. Distances along it are in pixels from `origin`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    pub origin: Point,
    pub direction: Point,
    pub from: f32,
    pub to: f32,
}

impl Line {
    /// Across a frame at height `y`, from `x = left` to `x = right`.
    pub fn across(frame: &Frame, y: f32, left: f32, right: f32) -> Self {
        let module = frame.right_at(y);
        let length = module.length();
        Self { origin: frame.point(0.0, y), direction: module.unit(), from: left * length, to: right * length }
    }

    /// Across a frame and its quiet zones, with some more for a frame that is only a guess.
    pub fn around(frame: &Frame, y: f32) -> Self {
        const MARGIN: f32 = 14.0;
        Self::across(frame, y, -MARGIN, frame.width + MARGIN)
    }

    pub fn point(&self, distance: f32) -> Point {
        self.origin + self.direction * distance
    }
}

/// One way of telling edges.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Style {
    /// How many lines, half a module apart, are averaged.
    lines: u8,
    /// The strength of an unsharp mask about a module wide; -1 leaves only the blur.
    sharpen: f32,
    /// The least swing between a bar and a space, as a share of the line's contrast. At a half or more, the line's
    /// middle value decides instead, as in the reference algorithm.
    swing: f32,
}

impl Style {
    pub const PLAIN: Self = Self { lines: 1, sharpen: 0.0, swing: 0.16 };
    /// Passes over noise, for a first guess at the module.
    pub const COARSE: Self = Self { lines: 3, sharpen: 0.0, swing: 0.3 };
    /// Between them they cope with noise, blur, shade, spots and voids.
    pub const ALL: [Self; 7] = [
        Self::PLAIN,
        Self { lines: 3, sharpen: 1.5, swing: 0.08 },
        Self { lines: 3, sharpen: -0.6, swing: 0.5 },
        Self { lines: 5, sharpen: 0.0, swing: 0.04 },
        Self { lines: 5, sharpen: 4.0, swing: 0.06 },
        Self { lines: 3, sharpen: -1.0, swing: 0.3 },
        Self { lines: 1, sharpen: 0.0, swing: 0.5 },
    ];
}

#[derive(Clone, Debug)]
pub(super) struct Probe {
    /// Cut to the picture.
    pub line: Line,
    pub edges: Vec<f32>,
    pub first_opens_bar: bool,
    /// Whether the picture ends at `line.from` and at `line.to`.
    pub cut: [bool; 2],
    pub contrast: f32,
}

/// Which half of the contrast an averaged probe tells its edges by.
#[derive(Clone, Copy)]
pub(super) enum Contrast {
    Whole,
    /// Voids and halftones make bars uneven, but leave the spaces clean.
    LighterHalf,
    /// Spots make spaces uneven, but leave the bars clean.
    DarkerHalf,
}

impl Probe {
    /// The module to assume at first, which makes a probe take about a sample a pixel.
    pub const UNKNOWN_MODULE: Pixels = Pixels(4.0);

    /// Probes for elements of about `module`.
    pub fn take(surface: &Surface, wanted: Line, module: Pixels, style: Style) -> Self {
        let mut samples = Samples::mean_of_lines(surface, wanted, module, style.lines, module.0 / 2.0);
        if style.sharpen != 0.0 {
            sharpen(&mut samples.values, style.sharpen);
        }
        samples.into_probe(style.swing)
    }

    /// Probes the mean of a band of the bars that is `height` high.
    pub fn averaged(surface: &Surface, wanted: Line, module: Pixels, height: Pixels, contrast: Contrast) -> Self {
        /// A prime, so that they do not keep step with a halftone screen.
        const LINES: u8 = 23;
        const SWING: f32 = 0.45;
        let mut samples = Samples::mean_of_lines(surface, wanted, module, LINES, height.0 / f32::from(LINES));
        sharpen(&mut samples.values, -0.6);
        let (ink, paper) = extremes(&samples.values);
        let middle = ink.midpoint(paper);
        match contrast {
            Contrast::Whole => {}
            Contrast::LighterHalf => samples.values.iter_mut().for_each(|value| *value = value.max(middle)),
            Contrast::DarkerHalf => samples.values.iter_mut().for_each(|value| *value = value.min(middle)),
        }
        samples.into_probe(SWING)
    }

    /// Takes each module of a frame's grid for what most of it is, which no hairline changes. It reaches the frame's
    /// width to each side.
    pub fn on_grid(surface: &Surface, frame: &Frame, y: f32) -> Self {
        const SAMPLES: usize = 6;
        let line = Line::across(frame, y, -frame.width, 2.0 * frame.width);
        let module = frame.right_at(y).length();
        let step = line.direction * (module / SAMPLES as f32);
        let modules = -frame.width as i32..2 * frame.width as i32;
        let starts: Vec<f32> = modules.map(|index| frame.x_of_module(index as f32) * module).collect();
        let lightness = |&start: &f32| surface.along::<SAMPLES>(line.point(start) + step * 0.5, step).iter().sum();
        let values: Vec<f32> = starts.iter().map(lightness).collect();
        let (ink, paper) = extremes(&values[values.len() / 3..2 * values.len() / 3]);
        let is_light = |index: usize| values[index] > ink.midpoint(paper);
        let edges = (1..values.len()).filter(|&index| is_light(index) != is_light(index - 1));
        let edges = edges.map(|index| starts[index]).collect();
        Self { line, edges, first_opens_bar: is_light(0), cut: [false; 2], contrast: (paper - ink) / SAMPLES as f32 }
    }

    /// A bar that touches the picture's border ends there, as in a generator's output with no margin.
    fn close_bars_at_the_border(&mut self) {
        if self.edges.is_empty() {
            return;
        }
        if self.cut[1] && !self.opens_bar(self.edges.len()) {
            self.edges.push(self.line.to);
        }
        if self.cut[0] && !self.first_opens_bar {
            self.edges.insert(0, self.line.from);
            self.first_opens_bar = true;
        }
    }

    /// Probes where the module is not known yet, and goes on for as long as the bars do.
    pub fn explore(surface: &Surface, line: Line, module: Pixels) -> Self {
        Self::take(surface, line, module, Style::PLAIN).extended(surface, line, module)
    }

    /// Goes on from a plain probe that was taken along `line` for `module`.
    pub fn extended(self, surface: &Surface, mut line: Line, mut module: Pixels) -> Self {
        const MAX_ROUNDS: usize = 4;
        /// A module that proves finer than this was sampled too coarsely.
        const MIN_SHARE_OF_GUESS: f32 = 0.6;
        let mut probe = self;
        for _ in 1..MAX_ROUNDS {
            let Some(seen) = narrow_width(&probe.edges) else { break };
            let reach = (line.to - line.from) / 2.0 + CLEAR_END * seen.0;
            let end_spaces = [probe.edges[0] - line.from, line.to - probe.edges[probe.edges.len() - 1]];
            let grow = [0, 1].map(|end| !probe.cut[end] && end_spaces[end] < CLEAR_END * seen.0);
            if grow == [false; 2] && seen.0 > MIN_SHARE_OF_GUESS * module.0 {
                break;
            }
            line.from -= if grow[0] { reach } else { 0.0 };
            line.to += if grow[1] { reach } else { 0.0 };
            module = seen;
            probe = Self::take(surface, line, module, Style::PLAIN);
        }
        probe
    }

    /// Whether it crosses wide elements close to narrow ones, as every symbology has and even stripes have not.
    pub fn has_variety(&self) -> bool {
        const MIN_RATIO: f32 = 1.4;
        /// Of the pairs of neighbouring distances; a stripe's end makes one or two.
        const MIN_PAIRS: usize = 3;
        let differ = |five: &&[f32]| {
            let (first, second) = (five[2] - five[0], five[4] - five[2]);
            first.max(second) > MIN_RATIO * first.min(second)
        };
        self.edges.windows(5).filter(differ).count() >= MIN_PAIRS.min(self.edges.len() / 8)
    }

    /// Whether a run of its edges is there again a little above or below. That is cheap, and rules out most text.
    pub fn may_cross_bars(&self, surface: &Surface) -> bool {
        /// In narrow elements: the lowest row of bars reaches this far to one side of any line through it.
        const ASIDE: f32 = 2.0;
        /// So many edges in a row, of which all but a few must be there again with this share of their contrast.
        const RUN: usize = 16;
        const MAX_MISSING: u32 = 2;
        const MIN_CONTRAST_SHARE: f32 = 0.4;
        /// Two samples that lie closer to an edge see too little of its contrast.
        const MIN_REACH: Pixels = Pixels(0.6);
        let Some(narrow) = narrow_width(&self.edges) else { return false };
        let (half, run) = (self.line.direction * (narrow.0 / 2.0).max(MIN_REACH.0), RUN.min(self.edges.len()));
        let contrast = |point: Point| {
            let [before, after] = surface.along(point - half, half * 2.0);
            before - after
        };
        let own: Vec<f32> = self.edges.iter().map(|&edge| contrast(self.line.point(edge))).collect();
        [ASIDE, -ASIDE].into_iter().any(|side| {
            let aside = self.line.direction.turned() * (side * narrow.0);
            // One bit for each of the latest edges.
            let mut missing = u32::MAX;
            self.edges.iter().zip(&own).any(|(&edge, own)| {
                missing = missing << 1 | u32::from(contrast(self.line.point(edge) + aside) / own < MIN_CONTRAST_SHARE);
                (missing << (32 - run)).count_ones() <= MAX_MISSING
            })
        })
    }

    pub fn opens_bar(&self, edge: usize) -> bool {
        edge.is_multiple_of(2) == self.first_opens_bar
    }

    /// The same probe, run the other way.
    pub fn reversed(&self) -> Self {
        Self {
            line: Line { direction: -self.line.direction, from: -self.line.to, to: -self.line.from, ..self.line },
            edges: self.edges.iter().rev().map(|edge| -edge).collect(),
            first_opens_bar: self.opens_bar(self.edges.len()),
            cut: [self.cut[1], self.cut[0]],
            contrast: self.contrast,
        }
    }

    pub fn widths(&self) -> Vec<f32> {
        self.edges.windows(2).map(|pair| pair[1] - pair[0]).collect()
    }

    /// The width of the element before an edge, up to the probe's end if need be.
    pub fn before(&self, edge: usize) -> f32 {
        self.edges[edge] - edge.checked_sub(1).map_or(self.line.from, |previous| self.edges[previous])
    }

    pub fn after(&self, edge: usize) -> f32 {
        self.edges.get(edge + 1).unwrap_or(&self.line.to) - self.edges[edge]
    }

    /// The runs of edges that no quiet zone parts.
    pub fn clusters(&self) -> Vec<std::ops::Range<usize>> {
        /// In typical bar-and-space pairs, of which the widest element makes under three.
        const QUIET: f32 = 3.4;
        let Some(pair) = median(pair_widths(&self.edges)) else { return Vec::new() };
        let mut end = 0;
        let indices = |run: &[f32]| {
            end += run.len();
            end - run.len()..end
        };
        self.edges.chunk_by(|a, b| b - a < QUIET * pair).map(indices).collect()
    }

    /// The stretch of its line that the longest cluster covers.
    pub fn longest_cluster_line(&self) -> Line {
        let Some(cluster) = self.clusters().into_iter().max_by_key(|cluster| cluster.len()) else { return self.line };
        Line { from: self.edges[cluster.start], to: self.edges[cluster.end - 1], ..self.line }
    }

    /// Whether it crosses edges from one border of the picture to the other, with no quiet zone anywhere.
    pub fn is_busy_throughout(&self) -> bool {
        let Some(narrow) = narrow_width(&self.edges).filter(|_| self.cut == [true; 2]) else { return false };
        let is_element = |width: f32| width < CLEAR_END * narrow.0;
        is_element(self.before(0)) && (0..self.edges.len()).all(|edge| is_element(self.after(edge)))
    }

    /// Its edges in modules of the frame that it was taken across.
    pub fn edges_in_modules(&self, module: Pixels) -> Vec<f32> {
        self.edges.iter().map(|edge| edge / module.0).collect()
    }
}

/// Evenly spaced values along a line.
struct Samples {
    /// Cut to the picture.
    line: Line,
    cut: [bool; 2],
    step: f32,
    values: Vec<f32>,
}

impl Samples {
    /// The mean of so many `lines`, `spacing` pixels apart, with `wanted` in their middle.
    fn mean_of_lines(surface: &Surface, wanted: Line, module: Pixels, lines: u8, spacing: f32) -> Self {
        let (from, to) = surface.clip(wanted.origin, wanted.direction, wanted.from, wanted.to).unwrap_or((0.0, 0.0));
        let line = Line { from, to, ..wanted };
        let step = (module.0 / SAMPLES_PER_MODULE).max(MIN_STEP.0);
        let mut values = vec![0.0; ((to - from) / step) as usize + 1];
        for index in 0..lines {
            let aside = line.direction.turned() * (spacing * (f32::from(index) - f32::from(lines - 1) / 2.0));
            surface.add_line(line.point(from) + aside, line.direction * step, f32::from(lines).recip(), &mut values);
        }
        Self { line, cut: [from > wanted.from, to < wanted.to], step, values }
    }

    /// `swing` is as in [`Style`].
    fn into_probe(self, swing: f32) -> Probe {
        let Self { line, cut, step, values } = self;
        let (least, most) = extremes(&values);
        let turns = if swing < 0.5 {
            turning_points(&values, (swing * (most - least)).max(MIN_SWING))
        } else {
            extremes_between_crossings(&values, (least + most) / 2.0)
        };
        let edges = turns.array_windows().map(|&[from, to]| line.from + step * edge(&values, from, to)).collect();
        let first_opens_bar = turns.len() > 1 && values[turns[0]] > values[turns[1]];
        let mut probe = Probe { line, edges, first_opens_bar, cut, contrast: most - least };
        probe.close_bars_at_the_border();
        probe
    }
}

/// Edge-to-similar-edge distances, which bar gain leaves alone.
pub(super) fn pair_widths(edges: &[f32]) -> impl Iterator<Item = f32> + Clone {
    edges.windows(3).map(|three| three[2] - three[0])
}

/// A first guess at X, from the narrowest pairs; it errs upwards. `None` if there are too few edges to be a symbol's.
pub(super) fn narrow_width(edges: &[f32]) -> Option<Pixels> {
    const MIN_EDGES: usize = 8;
    /// About an eighth of any symbology's pairs are two modules wide. A lower quantile would pick specks.
    const NARROW_QUANTILE: f32 = 0.12;
    quantile(pair_widths(edges), NARROW_QUANTILE).filter(|_| edges.len() >= MIN_EDGES).map(|pair| Pixels(pair / 2.0))
}

/// An unsharp mask. Each pass of the binomial kernel adds half a sample squared to the Gaussian's variance.
fn sharpen(samples: &mut [f32], strength: f32) {
    /// A blur of about a quarter of a module, which leaves narrow elements, and a mask of about two thirds of one.
    const PASSES_TO_BLUR: usize = 2;
    const PASSES_TO_SHARPEN: usize = 10;
    let passes = if strength < 0.0 { PASSES_TO_BLUR } else { PASSES_TO_SHARPEN };
    let mut blurred = samples.to_vec();
    let mut next = blurred.clone();
    for _ in 0..passes {
        for (mean, three) in next.iter_mut().skip(1).zip(blurred.windows(3)) {
            *mean = 0.25 * (three[0] + three[2]) + 0.5 * three[1];
        }
        std::mem::swap(&mut blurred, &mut next);
    }
    samples.iter_mut().zip(blurred).for_each(|(sample, blurred)| *sample += strength * (*sample - blurred));
}

/// The peaks and troughs, in turn, that lie at least `swing` apart.
fn turning_points(samples: &[f32], swing: f32) -> Vec<usize> {
    let mut turns = Vec::with_capacity(samples.len() / 4);
    // A margin that brightens a little, as on a round pack, must not pass for the first swing.
    let mut so_far = (f32::INFINITY, f32::NEG_INFINITY);
    let ends_a_swing = |&&sample: &&f32| {
        so_far = (so_far.0.min(sample), so_far.1.max(sample));
        so_far.1 - so_far.0 > swing
    };
    let Some(moved) = samples.iter().find(ends_a_swing) else { return turns };
    // The sign makes the turn that is being looked for a peak.
    let mut sign = (samples[0] - moved).signum();
    let (mut best, mut best_at) = (sign * samples[0], 0);
    for (index, sample) in samples.iter().enumerate() {
        let value = sign * sample;
        if value < best - swing {
            turns.push(best_at);
            (sign, best, best_at) = (-sign, -value, index);
        } else {
            best_at = if value > best { index } else { best_at };
            best = if value > best { value } else { best };
        }
    }
    turns.push(best_at);
    turns
}

fn extremes_between_crossings(samples: &[f32], threshold: f32) -> Vec<usize> {
    let mut end = 0;
    let depth = |index: usize| (samples[index] - threshold).abs();
    let extreme = |run: &[f32]| {
        end += run.len();
        (end - run.len()..end).max_by(|&a, &b| depth(a).total_cmp(&depth(b)))
    };
    samples.chunk_by(|a, b| (*a < threshold) == (*b < threshold)).filter_map(extreme).collect()
}

/// Where the profile is half-way between two turning points, judged near the slope: the far end of a wide element may
/// lie in other light.
fn edge(samples: &[f32], from: usize, to: usize) -> f32 {
    const NEAR: usize = (2.0 * SAMPLES_PER_MODULE) as usize;
    let sign = (samples[to] - samples[from]).signum();
    let (mut from, mut to) = (from, to);
    if to - from > 2 * NEAR {
        let rise = |index: usize| sign * (samples[index + 2] - samples[index]);
        let steepest = (from..to - 1).fold(from, |best, index| if rise(index) > rise(best) { index } else { best }) + 1;
        (from, to) = (from.max(steepest.saturating_sub(NEAR)), to.min(steepest + NEAR));
    }
    let middle = (samples[from] + samples[to]) / 2.0;
    let after = (from + 1..to).find(|&index| sign * samples[index] >= sign * middle).unwrap_or(to);
    let share = (middle - samples[after]) / (samples[after - 1] - samples[after]);
    after as f32 - if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_margin_that_brightens_hides_no_first_bar() {
        assert_eq!(turning_points(&[0.5, 0.55, 0.62, 0.1, 0.7, 0.1], 0.16), [2, 3, 4, 5]);
    }
}
