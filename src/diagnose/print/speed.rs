//! An X that changes along the row, by an uneven feed or a curved label.

use crate::diagnose::graded_symbol::GradedSymbol;
use crate::diagnose::measure::{Element, RowElements};

use crate::diagnose::weights::{self, WeightedCause};
use crate::fit::quantile;
use crate::model::CauseCode;

use crate::wording::percent;

/// The change of X along a row: the least that is worth naming, and what alone explains a low grade.
const MIN_DRIFT: f32 = 0.1;
const AMPLE_DRIFT: f32 = 0.14;
/// Guessed widths that scatter by more than this many modules fit badly, which makes X seem to wander.
const MAX_GUESSED_SCATTER: f32 = 0.1;

/// X at one place of a row, in the frame's modules.
#[derive(Clone, Copy)]
struct LocalX {
    place: f32,
    size: f32,
}

/// Where X is least and where it is greatest.
struct Drift {
    least: LocalX,
    most: LocalX,
}

impl Drift {
    /// What is left of it once perspective has explained what it can.
    fn worth_naming(row: &RowElements) -> Option<Self> {
        // In a tilted picture the bars' height shrinks with the distance. It also does where their ends are torn off.
        let by_height = |x: f32| row.frame.up_at(x).length() / row.frame.up_at(row.frame.width / 2.0).length();
        let (as_seen, without_perspective) = (drift(row, |_| 1.0)?, drift(row, by_height)?);
        let least = if as_seen.change() < without_perspective.change() { as_seen } else { without_perspective };
        (least.change() >= MIN_DRIFT && (row.is_read || row.scatter() <= MAX_GUESSED_SCATTER)).then_some(least)
    }

    fn change(&self) -> f32 {
        (self.most.size - self.least.size) / self.most.size.midpoint(self.least.size)
    }
}

/// X in the picture grows with the square of the `nearness` at each place.
fn drift(row: &RowElements, nearness: impl Fn(f32) -> f32) -> Option<Drift> {
    let local_x = |element: &Element| {
        let place = element.stripe.middle();
        LocalX { place, size: element.scale / nearness(place).powi(2) }
    };
    let all: Vec<LocalX> = row.elements.iter().map(local_x).collect();
    // Percentiles, so that one damaged element does not decide.
    let at = |share: f32| {
        let size = quantile(all.iter().map(|local| local.size), share)?;
        all.iter().copied().find(|local| local.size == size)
    };
    Some(Drift { least: at(0.05)?, most: at(0.95)? })
}

/// Whether X is under `scale` at both ends and over it all through the middle third.
fn is_curved(row: &RowElements, scale: f32) -> bool {
    let (elements, third) = (&row.elements, row.elements.len() / 3);
    [elements[0], elements[elements.len() - 1]].iter().all(|end| end.scale < scale)
        && elements[third..2 * third].iter().all(|element| element.scale > scale)
}

/// The share by which X shrinks towards both ends of the top row, read or not.
pub(super) fn shrinkage_by_curve(rows: &[RowElements]) -> Option<f32> {
    let row = rows.first()?;
    let Drift { least, most } = Drift::worth_naming(row)?;
    is_curved(row, least.size.midpoint(most.size)).then(|| 1.0 - least.size / most.size)
}

pub(crate) fn cause(graded: &GradedSymbol, rows: &[RowElements]) -> Option<WeightedCause> {
    let row = rows.first()?;
    let drift = Drift::worth_naming(row)?;
    let (change, Drift { least, most }) = (drift.change(), drift);
    let weight = graded.loss() * (change / AMPLE_DRIFT).min(weights::UNEVEN_SPEED);
    let place = |x: f32| graded.length(graded.along(row.frame.point(x, 0.0)));
    Some(WeightedCause::new(
        CauseCode::UnevenSpeed,
        weight,
        format!(
            "X changes by {} along the symbol: it is least at {} from the start of the bars, and greatest at {}.",
            percent(change),
            place(least.place),
            place(most.place)
        ),
        "Check the feed for slip, and the line's speed encoder; or turn the symbol so that its bars run along the \
         feed. If the label did not lie flat in the picture, grade it again.",
    ))
}
