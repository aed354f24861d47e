//! Finds the Data Matrix in an outline: the grid whose outermost modules are most like an L and two clock tracks.

mod division;

use std::ops::RangeInclusive;

use log::debug;

use crate::locate::matrix::FoundMatrix;
use crate::locate::outline::Outline;
use crate::locate::samples::Samples;
use crate::profile::Surface;
use crate::symbology::data_matrix::{self, Size};
use crate::units::Pixels;
use division::{Divider, Division};

const MIN_MODULE: Pixels = Pixels(1.6);
/// How many modules there are to each change of colour. Each round dot makes two changes, and blur hides most.
const MODULES_PER_CHANGE: RangeInclusive<f32> = 0.8..=6.0;
/// A whole symbol's modules may be so many times as long one way as the other.
const MAX_ASPECT: f32 = 1.25;
/// What is left of a torn symbol has at least so many lines.
const MIN_REMNANT: usize = 6;
/// So many of the best divisions are measured closely. They are decoded if their L and their tracks each show so many
/// bits.
const MAX_READINGS: usize = 3;
const MIN_EVIDENCE_TO_READ: f32 = 2.0;

/// In bits. A symbol that does not decode leaves a hint if its L and its tracks each show so many.
const MIN_EVIDENCE_FOR_A_HINT: f32 = 6.0;

/// A symbol that decodes, or whose sides tell its size.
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
    debug!("no Data Matrix decodes in the outline at {}: {best:.1?}", outline.centre());
    symbols_of(best).into_iter().next().filter(|_| best.solid().min(best.tracks()) >= MIN_EVIDENCE_FOR_A_HINT)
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
