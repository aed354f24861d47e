//! The separator between the linear and the 2D component (ISO/IEC 24723 11.4).

use super::tally::{Tally, Visibility};
use crate::check::inspection::Inspection;

use crate::geometry::Frame;
use crate::locate::FoundTwoD;
use crate::locate::separator::{self as printed, ModuleSampler};
use crate::model::{Check, Finding, Rule};
use crate::profile::Surface;
use crate::symbology::separator::{self, EAN_UPC_HEIGHT, EAN_UPC_SEGMENT_HEIGHT, MIN_HEIGHT, Module};
use crate::symbology::{Family, Row};
use crate::units::{Modules, Pixels};

const CLAUSE: &str = "ISO/IEC 24723 11.4";
const PATTERN: Rule = Rule::new("separator", Check::Separator, CLAUSE);
pub(crate) const HEIGHT: Rule = Rule::new("separator-height", Check::Separator, CLAUSE);
const VARIANT: Rule = Rule::new("separator-variant", Check::Separator, CLAUSE);
pub(crate) const WITHOUT_TWO_D: Rule = Rule::new("separator-without-2d", Check::Separator, "ISO/IEC 24723 7.2, 11.4");

/// Separators are printed exactly on the limit, so this much is put down to measuring error: twice as much on a
/// blemished print, and a part of a pixel besides.
const HEIGHT_ALLOWANCE: Modules = Modules(0.15);
const PIXEL_ALLOWANCE: Pixels = Pixels(0.7);
/// In modules. A height this near to the limit is shown as the limit itself.
const ROUNDING: f32 = 0.05;
/// In modules. A 2D component this near to the bars has no separator under it.
const MAX_GAP_IF_TOUCHING: f32 = 0.2;
/// In modules: where EAN/UPC's separator space is looked at, clear of the bars' ends and of a fallen 2D component.
const SPACE_HEIGHTS: [f32; 2] = [1.5, 4.0];
/// An EAN/UPC separator whose first segment is lower than this share of its 2X was made so, and is not just covered.
const MAX_SQUASHED_SHARE: f32 = 0.88;

/// In modules: GS1-128's quiet zone, and a height within its bars.
const GS1_128_QUIET_ZONE: usize = 10;
const BESIDE_THE_BARS: f32 = -1.5;

/// The height at which the 2D component nominally starts: the top of the separator, as it would be without ink spread.
pub(in crate::check) fn top(surface: &Surface, bars: &Frame, row: &Row, vertical_gain: f32) -> f32 {
    if separator::is_of_bars(row) {
        return EAN_UPC_HEIGHT - vertical_gain / 2.0;
    }
    let ink = printed::is_printed(surface, bars, row).then(|| printed::ink_extent(surface, bars, row)).flatten();
    ink.map_or(MIN_HEIGHT, |ink| (ink.end - vertical_gain / 2.0).max(MIN_HEIGHT))
}

/// Whether the 2D component stands right on the bars. A separator that copies the bars only makes them higher, and
/// so looks the same as none.
pub(in crate::check) fn touches_the_bars(bars: &Frame, two_d: &FoundTwoD) -> bool {
    let [lower_left, lower_right, ..] = two_d.frame.corners();
    let touches = |corner| bars.coordinates(corner).1.abs() < MAX_GAP_IF_TOUCHING + two_d.vertical_gain.abs() / 2.0;
    two_d.damage.is_none() && touches(lower_left) && touches(lower_right)
}

pub(super) fn of_composite(symbol: &Inspection, row: &Row, visibility: Visibility) -> Vec<Finding> {
    let (bars, two_d) = (symbol.found.frame(), symbol.found.two_d.as_ref());
    if two_d.is_some_and(|two_d| touches_the_bars(bars, two_d)) {
        let message = "The 2D component stands right on the bars: the separator copies the bars, or is left out.";
        return vec![PATTERN.fail(message).limit("a separator that is dark over the spaces").at("above the bars")];
    }
    let has_fallen = symbol.alignment.is_some_and(|alignment| alignment.has_fallen());
    let visibility = if has_fallen { Visibility::Obscured } else { visibility };
    let surface = symbol.two_d_surface();

    let sampler = ModuleSampler::above(surface, bars);
    if let Some(squashed) = squashed(&sampler, bars).filter(|_| has_fallen && separator::is_of_bars(row)) {
        return vec![squashed];
    }
    let tally = if separator::is_of_bars(row) { bars_and_space(&sampler, bars) } else { pattern(&sampler, bars, row) };
    let mut findings = vec![tally.finding(PATTERN, "the separator above the bars", visibility)];
    findings.extend(tally.variant_note(VARIANT));
    if let Some(two_d) = two_d.filter(|two_d| two_d.corrected.is_some() && !separator::is_of_bars(row)) {
        findings.extend(height(surface, bars, row, two_d.vertical_gain, visibility));
    }
    findings
}

/// EAN/UPC: above each outer guard bar stands a bar of three segments, of which the second lies 1X further out.
/// The space between the two is light.
fn bars_and_space(sampler: &ModuleSampler, bars: &Frame) -> Tally {
    let mut tally = Tally::default();
    for (segment, is_stepped_out) in [(0.0, false), (1.0, true), (2.0, false)] {
        let outside = [-0.5, bars.width + 0.5].map(|middle| Module::new(middle, is_stepped_out));
        let above_guards = [0.5, bars.width - 0.5].map(|middle| Module::new(middle, !is_stepped_out));
        tally.add(sampler, outside.into_iter().chain(above_guards), (segment + 0.5) * EAN_UPC_SEGMENT_HEIGHT);
    }
    for y in SPACE_HEIGHTS {
        tally.add(sampler, (2..bars.width as usize - 2).map(|module| Module::new(module as f32 + 0.5, false)), y);
    }
    tally
}

/// EAN/UPC: a 2D component that has slipped down covers the separator's top, and leaves its first step in place.
fn squashed(sampler: &ModuleSampler, bars: &Frame) -> Option<Finding> {
    const STEP: f32 = 0.1;
    let outwards = |y: f32| {
        let at = |middles: [f32; 2]| middles.map(|middle| sampler.darkness(middle, y)).iter().sum::<f32>() / 2.0;
        at([-0.5, bars.width + 0.5]) - at([0.5, bars.width - 0.5])
    };
    let heights = (1..(EAN_UPC_SEGMENT_HEIGHT / STEP) as usize).map(|step| step as f32 * STEP);
    let first_step = heights.into_iter().find(|&y| outwards(y) > 0.0).filter(|_| outwards(STEP) < -0.5)?;
    let share = (first_step - STEP / 2.0) / EAN_UPC_SEGMENT_HEIGHT;
    (share < MAX_SQUASHED_SHARE).then(|| {
        let finding =
            HEIGHT.fail("The separator is too low.").measured(format!("{:.0}", Modules(share * EAN_UPC_HEIGHT)));
        finding.limit(format!("{:.0}", Modules(EAN_UPC_HEIGHT))).at("above the bars")
    })
}

/// GS1-128 and DataBar: about the complement of the bars.
fn pattern(sampler: &ModuleSampler, bars: &Frame, row: &Row) -> Tally {
    let mut tally = Tally::default();
    tally.add(sampler, separator::beside(row).modules(), MIN_HEIGHT / 2.0);
    if row.family == Family::Code128 {
        // It is light above the quiet zones. What reaches down beside the bars is for the quiet zone's own check.
        let distances = (0..GS1_128_QUIET_ZONE - 1).map(|module| module as f32 + 0.5);
        let places = distances.flat_map(|distance| [-distance, bars.width + distance]);
        let clear = places.filter(|&middle| sampler.darkness(middle, BESIDE_THE_BARS) < 0.5);
        tally.add(sampler, clear.map(|middle| Module::new(middle, false)), MIN_HEIGHT / 2.0);
    }
    tally
}

/// `None` if the separator is missing or obscured, which its pattern's finding says.
fn height(surface: &Surface, bars: &Frame, row: &Row, vertical_gain: f32, visibility: Visibility) -> Option<Finding> {
    let allowance = match visibility {
        Visibility::Clear => HEIGHT_ALLOWANCE,
        Visibility::Blemished => HEIGHT_ALLOWANCE * 2.0,
        Visibility::Obscured => return None,
    };
    let allowance = allowance + Modules(PIXEL_ALLOWANCE / bars.module());
    let ink = printed::ink_extent(surface, bars, row)?;
    // Thin print is excused, but ink spread is not held against a separator that reaches its height with it.
    let height = Modules(ink.end - ink.start - vertical_gain.min(0.0));
    let min_height = Modules(MIN_HEIGHT);
    let finding =
        HEIGHT.judge(height + allowance >= min_height, "The separator is high enough.", "The separator is too low.");
    let finding = finding.measured(format!("{height:.1}")).limit(format!("at least {min_height:.0}"));
    Some(finding.allowing(format!("{allowance:.1}"), height.0 < MIN_HEIGHT - ROUNDING).at("above the bars"))
}

/// Where no linkage flag is set, a separator is the only sign that a 2D component was meant.
pub(super) fn without_two_d(channels: &[Surface], bars: &Frame, row: &Row) -> Option<Finding> {
    let is_printed = |surface: &Surface| {
        // In a mirrored picture, EAN/UPC's separator bars stand at the other end.
        let is_at_other_end = || separator::is_of_bars(row) && printed::is_printed(surface, &bars.upside_down(), row);
        printed::is_printed(surface, bars, row) || is_at_other_end()
    };
    channels.iter().any(is_printed).then(|| {
        let message = "The separator of a composite symbol is printed, but no 2D component was found above it.";
        WITHOUT_TWO_D.fail(message).measured("no 2D component").limit("a 2D component").at("above the bars")
    })
}
