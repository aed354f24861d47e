//! Finds the Data Matrix in an outline: the grid whose outermost modules are most like an L and two clock tracks.

mod division;

use std::ops::RangeInclusive;

use log::debug;

use crate::locate::matrix::FoundMatrix;
use crate::locate::outline::Outline;
use crate::locate::samples::{Order, Samples};
use crate::profile::Surface;
use crate::symbology::data_matrix::{self, Size};
use crate::units::Pixels;
use division::{Divider, Division};

const MIN_MODULE: Pixels = Pixels(1.6);
/// How many modules there are to each change of colour. Each round dot makes two changes, and blur hides most.
const MODULES_PER_CHANGE: RangeInclusive<f32> = 0.8..=6.0;
/// A whole symbol's modules may be so many times as long one way as the other.
const MAX_ASPECT: f32 = 1.25;
/// What is left of a torn symbol has at least so many lines, or so many beside a whole one.
const MIN_REMNANT: usize = 6;
const MIN_REMNANT_OF_A_NEIGHBOUR: usize = 4;
/// It shows so many of its sides, or it may be underlined text.
const MIN_SIDES_OF_A_REMNANT: usize = 3;
/// So many of the best divisions are measured closely. They are decoded if their L and their tracks each show so many
/// bits.
const MAX_READINGS: usize = 3;
const MIN_EVIDENCE_TO_READ: f32 = 2.0;

/// What a symbol that does not decode must show. The more its inside is like text, the better its sides must be.
struct Demand {
    max_order: Order,
    /// In bits over chance: the L, both clock tracks, the poorer of those, and all four sides.
    min_solid: f32,
    min_tracks: f32,
    min_poorer_track: f32,
    min_total: f32,
    /// By what share of the contrast the L must have more ink than the tracks. A frame's sides are all alike.
    min_excess_of_the_l: f32,
    /// Random squares change colour at every second module. Dither and type do so more often, and so do round dots.
    max_changes_per_module: f32,
}

const ANY: Demand = Demand {
    max_order: Order { in_lines: 0.2, over_two_modules: 0.35 },
    min_solid: 0.0,
    min_tracks: 0.0,
    min_poorer_track: 0.0,
    min_total: 4.0,
    min_excess_of_the_l: -1.0,
    max_changes_per_module: f32::INFINITY,
};
const OF_SQUARES: Demand = Demand { max_changes_per_module: 0.6, ..ANY };
const ON_ITS_OWN: [Demand; 3] = [
    Demand {
        max_order: Order::RANDOM,
        min_solid: 4.0,
        min_tracks: 5.0,
        min_total: 17.0,
        min_excess_of_the_l: 0.1,
        ..OF_SQUARES
    },
    Demand { min_solid: 8.0, min_tracks: 11.0, min_total: 26.0, min_excess_of_the_l: 0.15, ..OF_SQUARES },
    // A wipe or a blot orders the inside as much as lines of text do.
    Demand {
        max_order: Order { in_lines: 0.5, over_two_modules: 0.7 },
        min_solid: 12.0,
        min_poorer_track: 8.0,
        min_excess_of_the_l: 0.05,
        ..ANY
    },
];
/// Less will do beside a symbol of the same size that decodes, but text is often set as high as the symbol beside it.
const LIKE_A_NEIGHBOUR: Demand = ANY;
const LIKE_PART_OF_A_NEIGHBOUR: Demand = Demand { max_order: Order::RANDOM, min_tracks: 1.0, min_total: 10.0, ..ANY };

/// A symbol that decodes, or whose sides leave no doubt.
pub(in crate::locate::matrix) fn find(surface: &Surface, outline: &Outline, channel: usize) -> Option<FoundMatrix> {
    let divider = Divider::new(surface, outline)?;
    let mut divisions: Vec<Division> = module_counts(outline).into_iter().map(|it| divider.roughly(it)).collect();
    divisions.sort_by(|a, b| b.merit().total_cmp(&a.merit()));
    divisions.truncate(MAX_READINGS);
    divisions.iter_mut().for_each(|division| *division = divider.closely(division.modules));
    divisions.sort_by(|a, b| b.merit().total_cmp(&a.merit()));

    let symbols_of = |division: &Division| {
        let whole = least_size_for(division.modules);
        whole.map(|whole| division.symbols(outline, whole, channel)).unwrap_or_default()
    };
    let promising = divisions.iter().filter(|division| division.solid().min(division.tracks()) >= MIN_EVIDENCE_TO_READ);
    if let Some(read) = promising.flat_map(symbols_of).find_map(|symbol| with_message(surface, symbol)) {
        return Some(read);
    }
    let best = divisions.first()?;
    let order = outline.samples(surface, best.modules).order();
    let is_torn = least_size_for(best.modules) != Some(best.modules);
    if is_torn && best.sides_shown() < MIN_SIDES_OF_A_REMNANT
        || !ON_ITS_OWN.iter().any(|demand| demand.is_met_by(outline, best, order))
    {
        debug!("no Data Matrix in the outline at {}: {best:.1?}, {order:.2?}", outline.centre());
        return None;
    }
    debug!("a ruined Data Matrix fills the outline at {}: {best:.1?}, {order:.2?}", outline.centre());
    symbols_of(best).into_iter().next()
}

/// What is left of a symbol of the same size as a `neighbour` that decodes.
pub(in crate::locate::matrix) fn find_like(
    surface: &Surface,
    outline: &Outline,
    neighbour: &FoundMatrix,
    channel: usize,
) -> Option<FoundMatrix> {
    [[neighbour.columns, neighbour.rows], [neighbour.rows, neighbour.columns]].into_iter().find_map(|whole| {
        let modules = outline.as_part_of(whole, neighbour.module(), MIN_REMNANT_OF_A_NEIGHBOUR)?;
        let demand = if modules == whole { &LIKE_A_NEIGHBOUR } else { &LIKE_PART_OF_A_NEIGHBOUR };
        let division = Divider::new(surface, outline)?.closely(modules);
        let is_credible = demand.is_met_by(outline, &division, outline.samples(surface, modules).order());
        division.symbols(outline, whole, channel).into_iter().next().filter(|_| is_credible)
    })
}

impl Demand {
    fn is_met_by(&self, outline: &Outline, division: &Division, order: Order) -> bool {
        order.is_within(self.max_order)
            && (0..2).all(|axis| outline.changes[axis] <= self.max_changes_per_module * division.modules[axis] as f32)
            && division.solid() >= self.min_solid
            && division.tracks() >= self.min_tracks
            && division.poorer_track() >= self.min_poorer_track
            && division.solid() + division.tracks() >= self.min_total
            && division.excess_of_the_l >= self.min_excess_of_the_l
    }
}

/// The columns and rows of every size, either way round.
fn all_sizes() -> impl Iterator<Item = [usize; 2]> {
    Size::ALL.into_iter().flat_map(|size| [[size.columns, size.rows], [size.rows, size.columns]])
}

/// The smallest symbol that has so many modules along one axis, and at least so many along the other.
fn least_size_for(modules: [usize; 2]) -> Option<[usize; 2]> {
    let holds =
        |whole: &[usize; 2]| (0..2).any(|axis| whole[axis] == modules[axis] && whole[1 - axis] >= modules[1 - axis]);
    all_sizes().filter(holds).min_by_key(|[first, second]| first * second)
}

/// The numbers of modules that the outline may have along its axes, as a whole symbol or a torn one.
fn module_counts(outline: &Outline) -> Vec<[usize; 2]> {
    let lengths = [0, 1].map(|axis| outline.length(axis).0);
    let pixels_per_change = (lengths[0] / outline.changes[0]).min(lengths[1] / outline.changes[1]);
    let mut counts = Vec::new();
    for whole in all_sizes() {
        let pitches = [0, 1].map(|axis| lengths[axis] / whole[axis] as f32);
        // If a part is missing, it is along the axis whose modules come out smaller.
        let (pitch, torn) = (pitches[0].max(pitches[1]), usize::from(pitches[1] < pitches[0]));
        if pitch < MIN_MODULE.0 || !MODULES_PER_CHANGE.contains(&(pixels_per_change / pitch)) {
            continue;
        }
        let mut remnant = whole;
        remnant[torn] = (lengths[torn] / pitch).round() as usize;
        counts.extend((pitch <= MAX_ASPECT * pitches[torn]).then_some(whole));
        counts.extend((remnant[torn] >= MIN_REMNANT).then_some(remnant));
    }
    counts.sort_unstable();
    counts.dedup();
    counts
}

/// The symbol with what it says, if it decodes.
fn with_message(surface: &Surface, symbol: FoundMatrix) -> Option<FoundMatrix> {
    let size = Size::of(symbol.rows, symbol.columns)?;
    let samples = Samples::take(surface, symbol.rows, symbol.columns, |x, y| symbol.perspective.point(x, y));
    let read = |samples: &Samples| data_matrix::read(size, &samples.bits(symbol.is_light_on_dark)).message;
    let message = read(&samples).or_else(|| read(&samples.sharpened()))?;
    Some(FoundMatrix { message: Some(message), ..symbol })
}
