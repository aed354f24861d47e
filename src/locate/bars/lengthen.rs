//! Lengthens the frame of some bars over hairlines, scuffs, smears and fades, where only their pattern still shows.
//!
//! Damage must not shorten the frame. If it did, the worse a label, the smaller and cleaner the part that is graded.

use crate::fit::{dot, extremes, mean};
use crate::geometry::{Frame, intersection};
use crate::profile::Surface;

/// Damaged parts are looked for in strips of so many lines, a module apart, from so many modules beyond the bars.
const STRIP_LINES: usize = 3;
const STRIP_CLEARANCE: f32 = 1.5;
/// A lens's halo shows the pattern for a few modules too, so one strip is not enough.
const MIN_STRIPS: usize = 2;
/// For a strip as it is, and for one smoothed as a smear leaves it. Other print reaches about a third of these.
const SHARP: Likeness = Likeness { min_correlation: 0.5, min_contrast_share: 0.03 };
const SMEARED: Likeness = Likeness { min_correlation: 0.8, min_contrast_share: 0.15 };
const SMEAR_KERNEL: [f32; 7] = [1.0, 2.0, 3.0, 4.0, 3.0, 2.0, 1.0];

/// How like the bars a strip must be, by normalised cross-correlation.
struct Likeness {
    min_correlation: f32,
    min_contrast_share: f32,
}

impl Likeness {
    fn holds(&self, strip: &[f32], bars: &[f32]) -> bool {
        let (shared, own) = (product(strip, bars), product(bars, bars));
        let correlates = shared > self.min_correlation * (product(strip, strip) * own).sqrt();
        correlates && shared > self.min_contrast_share * own
    }
}

fn product(a: &[f32], b: &[f32]) -> f32 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `frame`, with each end measured afresh if a hairline runs near it. What that cuts off is too low to be tracked.
pub(super) fn with_slivers(surface: &Surface, frame: &Frame, holds_data: impl Fn(f32) -> bool) -> Frame {
    let frame = with_sliver_on_top(surface, frame, &holds_data).unwrap_or(*frame);
    let turned = with_sliver_on_top(surface, &frame.upside_down(), &|x| holds_data(frame.width - x));
    turned.map_or(frame, |turned| turned.upside_down())
}

fn with_sliver_on_top(surface: &Surface, frame: &Frame, holds_data: &dyn Fn(f32) -> bool) -> Option<Frame> {
    let half_width = (frame.width / 2.0).floor();
    let top_of_half = |left: f32| {
        // The hairline may have tilted the tracked top, so the half's own is parallel to its bottom.
        let height = frame.up_at(left + half_width / 2.0).length() * frame.height;
        let side = |x: f32| [0.0, height].map(|rise| frame.point(x, -frame.height) + frame.up_at(x).unit() * rise);
        let ([lower_left, upper_left], [lower_right, upper_right]) = (side(left), side(left + half_width));
        let half = Frame::new([lower_left, lower_right, upper_right, upper_left], half_width);
        Some(half.point(half_width / 2.0, top_of_sliver(surface, &half, |x| holds_data(left + x))?))
    };
    let (left, right) = (top_of_half(0.0)?, top_of_half(frame.width - half_width)?);
    let corner = |x: f32| intersection((frame.point(x, 0.0), frame.up_at(x)), (left, right - left));
    let [lower_left, lower_right, ..] = frame.corners();
    let mut whole = Frame::new([lower_left, lower_right, corner(frame.width), corner(0.0)], frame.width);
    whole.bend = frame.bend;
    Some(whole)
}

/// The `y` at which the bars end. `None` unless their pattern fades just under it, and comes back.
fn top_of_sliver(surface: &Surface, frame: &Frame, holds_data: impl Fn(f32) -> bool) -> Option<f32> {
    /// In modules: from line to line, and to each side of the tracked top.
    const SPACING: f32 = 0.25;
    const REACH: f32 = 5.0;
    /// So many lines past the last that shows the bars, blur has ended.
    const BLURRED_LINES: usize = 3;
    /// No separator and no other row is as like the bars.
    const SLIVER: Likeness = Likeness { min_correlation: 0.8, min_contrast_share: 0.35 };
    /// A hairline takes at least this share of the bars' contrast.
    const MIN_FADE: f32 = 0.25;
    let counts: Vec<bool> = (0..frame.width as usize).map(|module| holds_data(module as f32 + 0.5)).collect();
    let bars = strip(surface, frame, &counts, [0.3, 0.5, 0.7].map(|depth| -depth * frame.height));
    let depth = REACH.min(frame.height / 2.0);
    let height_of = |line: f32| SPACING * line - depth;
    let line_at = |line: usize| strip(surface, frame, &counts, [height_of(line as f32)]);
    let lines: Vec<Vec<f32>> = (0..((depth + REACH) / SPACING) as usize).map(line_at).collect();
    let own = product(&bars, &bars);
    let shares: Vec<f32> = lines.iter().map(|line| product(line, &bars) / own).collect();

    let last = lines.iter().rposition(|line| SLIVER.holds(line, &bars))?;
    (0..last).find(|&line| extremes(&shares[line..=last]).1 - shares[line] > MIN_FADE)?;
    let level = shares.get(last + BLURRED_LINES)?.midpoint(1.0).min(shares[last - 1].max(shares[last]));
    let outside = (last..shares.len()).find(|&line| shares[line] < level)?;
    let back = (level - shares[outside]) / (shares[outside - 1] - shares[outside]);
    Some(height_of(outside as f32 - back))
}

/// `frame`, lengthened for as far as the pattern of its bars shows beyond either end.
pub(super) fn with_damaged_parts(surface: &Surface, frame: &Frame, holds_data: impl Fn(f32) -> bool) -> Frame {
    let counts: Vec<bool> = (0..frame.width as usize).map(|module| holds_data(module as f32 + 0.5)).collect();
    let bars = strip(surface, frame, &counts, [0.3, 0.5, 0.7].map(|depth| -depth * frame.height));
    let shows_bars = |heights: [f32; STRIP_LINES]| {
        let is_in_picture = heights.iter().all(|&y| surface.contains(frame.point(frame.width / 2.0, y)));
        let strip = strip(surface, frame, &counts, heights);
        is_in_picture && (SHARP.holds(&strip, &bars) || SMEARED.holds(&smeared(&strip), &smeared(&bars)))
    };
    let true_end = |end: f32, side: f32| {
        let height_of = |line: usize| end + side * (STRIP_CLEARANCE + line as f32);
        let heights_of = |strip: usize| std::array::from_fn(|line| height_of(strip * STRIP_LINES + line));
        let strips = (0..).take_while(|&strip| shows_bars(heights_of(strip))).count();
        if strips < MIN_STRIPS { end } else { end + side * (strips * STRIP_LINES) as f32 }
    };
    let (top, bottom) = (true_end(0.0, 1.0), true_end(-frame.height, -1.0));
    if top > 0.0 || bottom < -frame.height { frame.between(bottom, top) } else { *frame }
}

/// The mean of a strip's lines at each module that `counts`, less the mean of the whole strip.
fn strip<const N: usize>(surface: &Surface, frame: &Frame, counts: &[bool], heights: [f32; N]) -> Vec<f32> {
    let mut values = vec![0.0; frame.width as usize];
    for y in heights {
        surface.add_line(frame.point(0.5, y), frame.right_at(y), 1.0 / N as f32, &mut values);
    }
    let mut counts = counts.iter();
    values.retain(|_| counts.next() == Some(&true));
    let level = mean(values.iter().copied()).unwrap_or(0.0);
    values.into_iter().map(|value| value - level).collect()
}

fn smeared(values: &[f32]) -> Vec<f32> {
    values.array_windows().map(|&near| dot(near, SMEAR_KERNEL)).collect()
}
