//! A symbol that has lost one or two of its finders. The modules beside a finder that is left show where it lies.

use super::finder::Finder;
use super::reading::{Corner, Hypothesis, unmirrored};
use super::triple::{mates, side_for, versions_near};
use crate::geometry::Point;
use crate::profile::Surface;
use crate::symbology::qr_code::{FINDER_RADIUS, Version};

/// In modules from a finder's centre: the first one past its separator.
const FIRST_DATA: i32 = FINDER_RADIUS + 2;
/// So many modules along an axis are tested for data. Version 1 has them all.
const SAMPLE_LENGTH: i32 = 8;
/// Masked data changes colour between half of all neighbours, both ways. Bars do so one way only, and paper not at all.
const MIN_CHANGE_SHARE: f32 = 0.22;
/// Data is printed on the finder's grid, so a module has one colour out to this far from its centre. Text has not.
const EVEN_REACH: f32 = 0.2;
const MIN_EVEN_SHARE: f32 = 0.75;
/// The symbol ends where so many lines in a row are blank, over this many modules from its outer side.
const MIN_BLANK_LINES: i32 = 3;
const LINE_LENGTH: i32 = 15;
/// In modules. A finder that lies further than this beyond the symbol's end belongs to another symbol.
const MAX_MATE_EXCESS: f32 = 10.0;

/// A finder with data beside it, facing into its symbol along both axes.
pub(super) struct Fragment {
    finder: Finder,
    /// How far the modules reach along each axis, from the finder's outer corner.
    extents: [i32; 2],
}

impl Fragment {
    pub fn around(surface: &Surface, finder: &Finder) -> Option<Self> {
        let [first, second] = finder.axes;
        let directions = [(first, second), (-first, second), (second, first), (-second, first)];
        let mut arms = directions.into_iter().map(|(along, across)| finder.facing(along, across));
        let arm = arms.find(|arm| has_data_ahead(surface, arm))?;
        let turned_over = arm.facing(arm.axes[0], -arm.axes[1]);
        let finder = if inwardness(surface, &turned_over) > inwardness(surface, &arm) { turned_over } else { arm };
        Some(Self { finder, extents: [finder, finder.transposed()].map(|arm| extent(surface, &arm)) })
    }

    /// Each corner that the finder may stand in, for each version that the symbol may have.
    pub fn hypotheses(&self, others: &[Finder]) -> Vec<Hypothesis> {
        let measured_side = self.extents[0].max(self.extents[1]) as f32;
        let is_own = |mate: &Finder| side_for(self.finder.modules_to(mate)) <= measured_side + MAX_MATE_EXCESS;
        let mate =
            [self.finder, self.finder.transposed()].iter().find_map(|arm| mates(arm, others).into_iter().find(is_own));
        let side = mate.map_or(measured_side, |mate| side_for(self.finder.modules_to(&mate)));

        let mut hypotheses = Vec::new();
        for version in versions_near(side) {
            let [own, across, down, opposite] = self.corners(version, mate, others);
            let is_light_on_dark = self.finder.threshold.is_light_on_dark;
            for corners in [[own, across, down], [across, opposite, own], [down, own, opposite]] {
                hypotheses.push(Hypothesis { corners: unmirrored(corners), version, is_light_on_dark });
            }
        }
        hypotheses
    }

    /// The four corners of a symbol of this version: the finder's own, those along its axes, and the opposite one.
    fn corners(&self, version: Version, mate: Option<Finder>, others: &[Finder]) -> [Corner; 4] {
        let distance = version.side() as f32 - side_for(0.0);
        let mut steps = self.finder.axes.map(|axis| axis * distance);
        if let Some(mate) = mate {
            // Two finders give the symbol's direction far better than one, so both steps turn and grow to suit.
            let to_mate = mate.centre - self.finder.centre;
            let step = if steps[0].dot(to_mate) > steps[1].dot(to_mate) { steps[0] } else { steps[1] };
            let (along, aside) = to_mate.in_terms_of(step, step.turned());
            steps = steps.map(|step| step * along + step.turned() * aside);
        }
        [Point::default(), steps[0], steps[1], steps[0] + steps[1]].map(|step| {
            let centre = self.finder.centre + step;
            others
                .iter()
                .find(|other| other.contains(centre))
                .map_or(Corner::Guessed(centre), |&other| Corner::Found(other))
        })
    }
}

fn is_ink(surface: &Surface, finder: &Finder, along: i32, across: i32) -> bool {
    finder.is_ink_at(surface, along as f32, across as f32)
}

/// Whether masked data on the finder's own grid follows it along its first axis.
fn has_data_ahead(surface: &Surface, finder: &Finder) -> bool {
    let (mut modules, mut even, mut changes_along, mut changes_across) = (0.0, 0.0, 0.0, 0.0);
    for along in FIRST_DATA..FIRST_DATA + SAMPLE_LENGTH {
        for across in -FINDER_RADIUS..FINDER_RADIUS {
            let colour = is_ink(surface, finder, along, across);
            let is_same = |(x, y): (f32, f32)| {
                finder.is_ink_at(surface, along as f32 + x * EVEN_REACH, across as f32 + y * EVEN_REACH) == colour
            };
            modules += 1.0;
            even += f32::from([(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].into_iter().all(is_same));
            changes_along += f32::from(is_ink(surface, finder, along - 1, across) != colour);
            changes_across += f32::from(is_ink(surface, finder, along, across + 1) != colour);
        }
    }
    // A neighbouring symbol would start only after a quiet zone.
    let starts_at_once =
        (FIRST_DATA..FIRST_DATA + 2).any(|along| !is_blank(surface, finder, along, 2 * FINDER_RADIUS + 1));
    starts_at_once
        && even >= MIN_EVEN_SHARE * modules
        && f32::min(changes_along, changes_across) >= MIN_CHANGE_SHARE * modules
}

/// How much speaks for the symbol lying on the side of the second axis: ink where the quiet zone would else be, and a
/// timing pattern on that side.
fn inwardness(surface: &Surface, finder: &Finder) -> usize {
    let mut evidence = 0;
    for along in -FINDER_RADIUS..FIRST_DATA + SAMPLE_LENGTH {
        let changes =
            |&across: &i32| is_ink(surface, finder, along, across) != is_ink(surface, finder, along - 1, across);
        evidence += (FINDER_RADIUS..FINDER_RADIUS + 5).filter(changes).count();
    }
    evidence
}

/// Whether a line across the first axis has no ink in its first `length` modules from the symbol's outer side.
fn is_blank(surface: &Surface, finder: &Finder, along: i32, length: i32) -> bool {
    (0..length).all(|module| !is_ink(surface, finder, along, module - FINDER_RADIUS))
}

/// In modules from the finder's outer side, along its first axis.
fn extent(surface: &Surface, finder: &Finder) -> i32 {
    let mut last_inked = FINDER_RADIUS;
    for along in FIRST_DATA..Version::LARGEST.side() as i32 {
        if along - last_inked > MIN_BLANK_LINES || !surface.contains(finder.point(along as f32, 0.0)) {
            break;
        }
        if !is_blank(surface, finder, along, LINE_LENGTH) {
            last_inked = along;
        }
    }
    last_inked + FINDER_RADIUS + 1
}
