//! Looks at the modules beside a row of bars, where separators lie (ISO/IEC 24723 11.4).

use std::f32::consts::TAU;
use std::ops::Range;

use crate::fit::{extremes, mean};
use crate::geometry::{Frame, Point};
use crate::locate::multirow::ink::{bisect, common_end, end_of_ink};
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;
use crate::symbology::Row;
use crate::symbology::separator::{self, EAN_UPC_SEGMENT_HEIGHT, MIN_HEIGHT};

/// Ink and paper are taken from so many modules each way, which always hold a bar and a space.
const NEARBY: usize = 10;
/// In modules: how far inside the bars they are taken.
const MAX_DEPTH: f32 = 2.5;
/// A separator's dark modules are at least this dark, and this much darker than its light ones. The ringing of a
/// sharpened picture at the ends of the bars looks like a separator, but is fainter.
const MIN_DARKNESS: f32 = 0.35;
/// This share of a separator's modules of each colour lie on their side of the mean. Other print does so with about half.
const MIN_AGREEMENT: f32 = 0.75;
/// What is left of scuffed or smeared EAN/UPC separator bars has at least this share of the contrast.
const MIN_BAR_DARKNESS: f32 = 0.2;
/// In modules. No separator is followed higher.
pub(super) const MAX_HEIGHT: f32 = 16.0;
/// In modules: a separator's ink is followed both ways from the first of these heights that is nearly the darkest.
/// A low separator draws the measured end of the bars down, so its place is not known better than this.
const INK_STARTS: [f32; 4] = [0.25, 0.45, 0.65, 0.85];
const NEARLY_DARKEST: f32 = 0.9;
/// About half of a separator's dark modules run on into the 2D component, so the lowest ends are its own.
const OWN_END_RANK: f32 = 0.15;
/// A separator of other bars has so many dark modules over these bars' spaces.
const MIN_FOREIGN_MODULES: usize = 6;
/// Such a separator has so many bars, whose edges keep to the grid this well. Text that touches the bars reaches about a third of it.
const MIN_FOREIGN_BARS: usize = 6;
const MIN_GRID_COHERENCE: f32 = 0.75;
/// In modules. Unlike another symbol's bars, it has ended at this height, where this share of the modules differ.
const ABOVE_ANY_SEPARATOR: f32 = 3.5;
const MIN_CHANGED_SHARE: f32 = 0.2;
/// In modules: how far into a row's frame, and in what steps, its own separator is looked for.
const MAX_OVERRUN: f32 = 6.5;
const OVERRUN_STEP: f32 = 0.75;

/// Measures modules against the ink and paper of the row nearby. Places are in the row's own modules, `y` as in its frame.
pub(crate) struct ModuleSampler<'a> {
    surface: &'a Surface<'a>,
    frame: &'a Frame,
    /// The row's value at each module.
    row: Vec<f32>,
}

impl<'a> ModuleSampler<'a> {
    pub fn above(surface: &'a Surface<'a>, frame: &'a Frame) -> Self {
        Self::new(surface, frame, -(frame.height / 2.0).min(MAX_DEPTH))
    }

    pub fn below(surface: &'a Surface<'a>, frame: &'a Frame) -> Self {
        Self::new(surface, frame, (frame.height / 2.0).min(MAX_DEPTH) - frame.height)
    }

    fn new(surface: &'a Surface<'a>, frame: &'a Frame, y: f32) -> Self {
        // The median of three lines passes over a hairline along the row.
        let spacing = (frame.height / 2.0).min(MAX_DEPTH) / 2.0;
        let value = |module: usize| {
            let x = frame.x_of_module(module as f32 + 0.5);
            let [above, middle, below] = [y + spacing, y, y - spacing].map(|y| surface.at(frame.point(x, y)));
            middle.max(above.min(below)).min(above.max(below))
        };
        Self { surface, frame, row: (0..frame.width as usize).map(value).collect() }
    }

    /// 0 for paper and 1 for ink.
    pub fn darkness(&self, module: f32, y: f32) -> f32 {
        self.darkness_near(module)(0.0, y)
    }

    /// Gives the darkness at any offset to the side of `module`, and any height.
    pub fn darkness_near(&self, module: f32) -> impl Fn(f32, f32) -> f32 {
        let first = (module as usize).saturating_sub(NEARBY).min(self.row.len().saturating_sub(2 * NEARBY));
        let (ink, paper) = extremes(&self.row[first..self.row.len().min(first + 2 * NEARBY)]);
        let x = self.frame.x_of_module(module);
        move |aside, y| (paper - self.surface.at(self.frame.point(x + aside, y))) / (paper - ink).max(f32::EPSILON)
    }

    pub fn is_in_picture(&self, module: f32, y: f32) -> bool {
        self.surface.contains(self.frame.point(self.frame.x_of_module(module), y))
    }
}

/// Whether the separator of a composite symbol stands on the bars, flawless or not.
pub(crate) fn is_printed(surface: &Surface, bars: &Frame, row: &Row) -> bool {
    let sampler = ModuleSampler::above(surface, bars);
    if separator::is_of_bars(row) {
        has_stepped_bars(&sampler, bars.width) || has_bar_stubs(&sampler, bars.width)
    } else {
        shows_pattern(&sampler, row, MIN_HEIGHT / 2.0)
    }
}

/// As [`is_printed`], but the separator may also be that of other bars. Software that leaves the linkage flag out of
/// the bars may still draw the separator for bars that have it.
pub(crate) fn is_printed_for_any_bars(surface: &Surface, bars: &Frame, row: &Row) -> bool {
    is_printed(surface, bars, row) || (!separator::is_of_bars(row) && is_of_other_bars(surface, bars, row))
}

/// Whether a low row of modules on the bars' own grid touches them, without continuing them.
fn is_of_other_bars(surface: &Surface, bars: &Frame, row: &Row) -> bool {
    let (sampler, pattern, y) = (ModuleSampler::above(surface, bars), separator::beside(row), MIN_HEIGHT / 2.0);
    let is_inked = |middle: f32, y: f32| sampler.darkness(middle, y) > 0.5;
    let over_spaces = pattern.modules().filter(|module| module.is_dark && is_inked(module.middle, y));
    if over_spaces.count() < MIN_FOREIGN_MODULES {
        return false;
    }
    let changes = |middle: f32| is_inked(middle, y) != is_inked(middle, ABOVE_ANY_SEPARATOR);
    let changed = pattern.modules().filter(|module| changes(module.middle)).count();
    changed as f32 >= MIN_CHANGED_SHARE * bars.width && keeps_to_grid(surface, bars, y)
}

/// Whether the edges on the line at `y` lie whole modules apart. Ink spread shifts all edges of one kind alike.
fn keeps_to_grid(surface: &Surface, bars: &Frame, y: f32) -> bool {
    let probe = Probe::take(surface, Line::across(bars, y, 0.0, bars.width), bars.module(), Style::PLAIN);
    let places = probe.edges_in_modules(bars.module());
    let coherence = |first: usize| {
        let phases = places.iter().skip(first).step_by(2).map(|&x| TAU * bars.module_of_x(x));
        let sum = phases.clone().fold(Point::default(), |sum, phase| sum + Point::new(phase.cos(), phase.sin()));
        sum.length() / phases.count() as f32
    };
    places.len() >= 2 * MIN_FOREIGN_BARS && coherence(0).min(coherence(1)) >= MIN_GRID_COHERENCE
}

/// A stacked row's frame without any separator rows that it has taken in. Where most of a row's edges fall on those of
/// the alternating separator row, its bars seem to resume there.
pub(crate) fn trimmed_to_bars(surface: &Surface, frame: &Frame, row: &Row) -> Frame {
    if frame.height < 2.0 * MAX_OVERRUN {
        return *frame;
    }
    let sampler = ModuleSampler::new(surface, frame, -frame.height / 2.0);
    let end_of_bars = |end: f32, inwards: f32| {
        let depths = (1..=(MAX_OVERRUN / OVERRUN_STEP) as usize).map(|step| step as f32 * OVERRUN_STEP);
        let mut heights = depths.map(|depth| end + inwards * depth);
        let Some(in_separator) = heights.rfind(|&y| shows_pattern(&sampler, row, y)) else { return end };
        bisect(in_separator, in_separator + inwards * 2.0 * OVERRUN_STEP, |y| {
            let (dark, light) = darkness_by_colour(&sampler, row, y);
            mean(dark) > mean(light)
        })
    };
    let (top, bottom) = (end_of_bars(0.0, -1.0), end_of_bars(-frame.height, 1.0));
    if top == 0.0 && bottom == -frame.height { *frame } else { frame.between(bottom, top) }
}

/// On the line at `y`: the darkness of the modules that are dark in the row's separator, and of those that are light.
fn darkness_by_colour(sampler: &ModuleSampler, row: &Row, y: f32) -> (Vec<f32>, Vec<f32>) {
    let (mut dark, mut light) = (Vec::new(), Vec::new());
    for module in separator::beside(row).modules() {
        let values = if module.is_dark { &mut dark } else { &mut light };
        values.push(sampler.darkness(module.middle, y));
    }
    (dark, light)
}

/// Whether the line at `y` has the separator pattern of a GS1-128 or DataBar row.
pub(super) fn shows_pattern(sampler: &ModuleSampler, row: &Row, y: f32) -> bool {
    let (dark, light) = darkness_by_colour(sampler, row, y);
    let (Some(ink), Some(paper)) = (mean(dark.iter().copied()), mean(light.iter().copied())) else { return false };
    let share_darker = |values: &[f32]| {
        values.iter().filter(|&&darkness| darkness > ink.midpoint(paper)).count() as f32 / values.len() as f32
    };
    let has_contrast = ink >= MIN_DARKNESS && ink - paper >= MIN_DARKNESS;
    has_contrast && share_darker(&dark) >= MIN_AGREEMENT && share_darker(&light) <= 1.0 - MIN_AGREEMENT
}

/// At the left and at the right: how much darker the place above the outer guard bar is than one `inwards` of it.
fn lead_over(sampler: &ModuleSampler, width: f32, inwards: f32, y: f32) -> [f32; 2] {
    let (left, right) = (0.5, width - 0.5);
    [
        sampler.darkness(left, y) - sampler.darkness(left + inwards, y),
        sampler.darkness(right, y) - sampler.darkness(right - inwards, y),
    ]
}

/// EAN/UPC's separator bars continue the outer guard bars in their first segment, and step 1X outwards in the second.
fn has_stepped_bars(sampler: &ModuleSampler, width: f32) -> bool {
    let lead_over_outside = |segment: f32| {
        let [left, right] = lead_over(sampler, width, -1.0, (segment + 0.5) * EAN_UPC_SEGMENT_HEIGHT);
        left.midpoint(right)
    };
    lead_over_outside(0.0) > MIN_BAR_DARKNESS && lead_over_outside(1.0) < -MIN_BAR_DARKNESS
}

/// Even with the rest blotted out, the first segment makes each outer guard bar longer than the inner one, 2X further in.
fn has_bar_stubs(sampler: &ModuleSampler, width: f32) -> bool {
    let y = EAN_UPC_SEGMENT_HEIGHT / 2.0;
    let over_inner_bar = lead_over(sampler, width, 2.0, y);
    let over_quiet_zone = lead_over(sampler, width, -1.5, y);
    over_inner_bar.into_iter().chain(over_quiet_zone).all(|lead| lead > 2.0 * MIN_BAR_DARKNESS)
}

/// Where the ink of a GS1-128 or DataBar separator starts and ends, as the frame's `y`.
pub(crate) fn ink_extent(surface: &Surface, bars: &Frame, row: &Row) -> Option<Range<f32>> {
    let sampler = ModuleSampler::above(surface, bars);
    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    for module in separator::beside(row).modules().filter(|module| module.is_dark) {
        let darkness = sampler.darkness_near(module.middle);
        let darkest = INK_STARTS.map(|y| darkness(0.0, y)).into_iter().fold(0.0, f32::max);
        let inside = INK_STARTS.into_iter().find(|&y| darkness(0.0, y) >= NEARLY_DARKEST * darkest);
        if let Some(inside) = inside.filter(|_| darkest > 0.5) {
            ends.extend(end_of_ink(MAX_HEIGHT, |rise| darkness(0.0, inside + rise)).map(|rise| inside + rise));
            starts.extend(end_of_ink(MAX_DEPTH, |fall| darkness(0.0, inside - fall)).map(|fall| inside - fall));
        }
    }
    Some(common_end(&starts, 0.5)?..common_end(&ends, OWN_END_RANK)?)
}
