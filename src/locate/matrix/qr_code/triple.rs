//! Groups finders in threes that could be the corners of one symbol.

use super::finder::Finder;
use super::reading::{Corner, Hypothesis};
use crate::profile::Surface;
use crate::symbology::qr_code::{FINDER_RADIUS, Version};

/// From centre to centre, in modules: those of versions 1 and 40, with some to spare.
const MIN_DISTANCE: f32 = 12.0;
const MAX_DISTANCE: f32 = 190.0;
/// How far a finder may lie off another's axis, as a share of their distance. Cloth and foil bend the axes.
const MAX_SKEW: f32 = 0.25;
/// The ratio of two finders' sizes in a slanted view, and of a symbol's two sides when counted in modules.
const MAX_SIZE_RATIO: f32 = 1.8;
const MAX_SIDE_RATIO: f32 = 1.25;
/// Along each axis only the nearest finders are tried: data may hold a false one, but hardly two.
const MAX_MATES: usize = 2;
/// The share of the modules at the timing patterns' four ends that must be right for the patterns to count as there.
const MIN_TIMING_AGREEMENT: f32 = 0.75;

#[derive(Clone, Copy, Debug)]
pub(super) struct Triple {
    /// Upper left, upper right and lower left, all facing to the right and down.
    pub finders: [Finder; 3],
    /// The symbol's side in modules, by the finders' size.
    pub side: f32,
    pub has_timing_patterns: bool,
}

/// All triples: those with timing patterns first, and then the smallest first.
pub(super) fn triples(surface: &Surface, finders: &[Finder]) -> Vec<Triple> {
    let mut triples = Vec::new();
    for finder in finders {
        let [first, second] = finder.axes;
        let clockwise = if first.turned().dot(second) < 0.0 { [first, second] } else { [second, first] };
        let directions = [clockwise[0], clockwise[1], -clockwise[0], -clockwise[1]];
        for turn in 0..4 {
            let corner = finder.facing(directions[turn], directions[(turn + 1) % 4]);
            for right in mates(&corner, finders) {
                for below in mates(&corner.transposed(), finders) {
                    triples.extend(Triple::new(surface, corner, right, below.transposed()));
                }
            }
        }
    }
    triples.sort_by(|a, b| a.side.total_cmp(&b.side));
    triples.sort_by_key(|triple| !triple.has_timing_patterns);
    triples
}

/// The nearest finders that lie along this one's first axis, facing as it does.
pub(super) fn mates(finder: &Finder, others: &[Finder]) -> Vec<Finder> {
    let is_in_line = |other: &&Finder| {
        let offset = finder.coordinates(other.centre);
        offset.y.abs() <= MAX_SKEW * offset.x && could_share_a_symbol(finder, other)
    };
    let facing = |other: &Finder| other.facing(finder.axes[0], finder.axes[1]);
    let mut mates: Vec<Finder> = others.iter().filter(is_in_line).map(facing).collect();
    mates.sort_by(|a, b| finder.modules_to(a).total_cmp(&finder.modules_to(b)));
    mates.truncate(MAX_MATES);
    mates
}

fn could_share_a_symbol(first: &Finder, second: &Finder) -> bool {
    let size = |finder: &Finder| finder.axes[0].length() + finder.axes[1].length();
    first.threshold.is_light_on_dark == second.threshold.is_light_on_dark
        && ratio(size(first), size(second)) <= MAX_SIZE_RATIO
        && (MIN_DISTANCE..=MAX_DISTANCE).contains(&first.modules_to(second))
}

fn ratio(first: f32, second: f32) -> f32 {
    first.max(second) / first.min(second)
}

/// The side of a symbol whose finders' centres are so many modules apart.
pub(super) fn side_for(distance: f32) -> f32 {
    distance + (2 * FINDER_RADIUS + 1) as f32
}

/// The version nearest to a measured side, and then its two neighbours.
pub(super) fn versions_near(side: f32) -> Vec<Version> {
    let nearest = Version::nearest(side);
    let step = if side > nearest.side() as f32 { 1 } else { -1 };
    [0, step, -step].into_iter().filter_map(|step| Version::new(nearest.number() + step)).collect()
}

impl Triple {
    fn new(surface: &Surface, corner: Finder, right: Finder, below: Finder) -> Option<Self> {
        let (width, height) = (corner.modules_to(&right), corner.modules_to(&below));
        if ratio(width, height) > MAX_SIDE_RATIO {
            return None;
        }
        let ends = [(corner, 1.0), (right, -1.0), (corner.transposed(), 1.0), (below.transposed(), -1.0)];
        let agreement =
            ends.iter().map(|(finder, direction)| timing_agreement(surface, finder, *direction)).sum::<f32>() / 4.0;
        Some(Self {
            finders: [corner, right, below],
            side: side_for(width.midpoint(height)),
            has_timing_patterns: agreement >= MIN_TIMING_AGREEMENT,
        })
    }

    /// One for each version that the symbol may have, the likeliest first.
    pub fn hypotheses(&self, surface: &Surface) -> impl Iterator<Item = Hypothesis> {
        let mut versions = versions_near(self.side);
        let [_, right, below] = self.finders;
        let stated = stated_version(surface, &right).or_else(|| stated_version(surface, &below.transposed()));
        if let Some(stated) = stated.filter(|stated| ratio(stated.side() as f32, self.side) <= MAX_SIDE_RATIO) {
            versions.retain(|&version| version != stated);
            // A small symbol has data in that place, which may decode by chance.
            let place = if Version::nearest(self.side).has_version_information() { 0 } else { 1 };
            versions.insert(place, stated);
        }
        let (corners, is_light_on_dark) = (self.finders.map(Corner::Found), right.threshold.is_light_on_dark);
        versions.into_iter().map(move |version| Hypothesis { corners, version, is_light_on_dark })
    }
}

/// Of the five modules that every timing pattern has next to a finder, along its first axis or against it.
fn timing_agreement(surface: &Surface, finder: &Finder, direction: f32) -> f32 {
    let is_right =
        |&offset: &i32| finder.is_ink_at(surface, direction * offset as f32, FINDER_RADIUS as f32) == (offset % 2 == 1);
    (5..10).filter(is_right).count() as f32 / 5.0
}

/// The version information to the left of the upper right finder.
fn stated_version(surface: &Surface, upper_right: &Finder) -> Option<Version> {
    let is_set = |bit: i32| upper_right.is_ink_at(surface, (bit % 3 - 7) as f32, (bit / 3 - FINDER_RADIUS) as f32);
    let word = (0..18).rev().fold(0, |word, bit| word << 1 | u32::from(is_set(bit)));
    Version::from_word(word).map(|(version, _)| version)
}
