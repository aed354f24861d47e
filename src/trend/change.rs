//! Finds where a run left its level, and whether it slid or stepped.
//!
//! Two shapes are fitted at every possible start: level and then sloping, and level and then level again. The better
//! fit counts if it is both certain and large enough to matter.

use super::CONFIDENCE;
use super::statistics::{Line, critical_t, mean};

/// With fewer labels, the spread is too uncertain to judge anything by.
pub(super) const MIN_LABELS: usize = 20;
/// A level or a slope must last this many labels.
const MIN_STRETCH: usize = 8;
/// The risk of each test. It is small because the best of many starts is taken, on each of many charts.
const RISK: f64 = 2e-5;
/// A fit absorbs some of the residuals' autocorrelation, so its estimate is raised by this many standard errors.
const CAUTION: f64 = 2.0;
/// A point this many standard deviations from its neighbours' median is a flaw of one label, not of the run.
const SPIKE: f64 = 3.0;
/// A change that was put right may hide a later one, so these many of the latest labels are searched alone as well.
const RECENT: [usize; 4] = [1600, 400, 100, 40];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Drift,
    Shift,
}

/// A significant change of level. Places are label numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub shape: Shape,
    pub start: usize,
    /// The level before the start.
    pub from: f64,
    /// The level at the last label.
    pub to: f64,
    /// The confidence interval of a drift's slope, around its estimate: the gentlest, the likeliest, the steepest.
    pub slopes: [f64; 3],
    /// The residuals' standard deviation.
    scatter: f64,
}

impl Change {
    pub fn find(labels: &[usize], values: &[f64], sigma: f64, min_change: f64) -> Option<Self> {
        let values = without_spikes(values, sigma);
        let places: Vec<_> = labels.iter().map(|&label| label as f64).collect();
        let stretches = RECENT.into_iter().filter(|&count| 2 * count <= values.len()).map(|count| values.len() - count);
        let found =
            [0].into_iter().chain(stretches).filter_map(|first| Self::within(&places[first..], &values[first..]));
        found
            .filter(|change| (change.to - change.from).abs() >= min_change.max(change.scatter))
            .reduce(|longer, shorter| if shorter.supersedes(&longer) { shorter } else { longer })
    }

    pub fn with_levels(self, adjusted: impl Fn(f64) -> f64) -> Self {
        Self { from: adjusted(self.from), to: adjusted(self.to), ..self }
    }

    /// A longer stretch gives the better estimate, unless the run has turned since, or changed more than once.
    fn supersedes(&self, longer: &Self) -> bool {
        const CLEARLY_BETTER: f64 = 0.7;
        (self.to > self.from) != (longer.to > longer.from) || self.scatter < CLEARLY_BETTER * longer.scatter
    }

    fn within(places: &[f64], values: &[f64]) -> Option<Self> {
        if values.len() < MIN_LABELS {
            return None;
        }
        let fits = [Shape::Drift, Shape::Shift].map(|shape| {
            let start = places[best_start(shape, places, values)];
            let xs: Vec<_> = places.iter().map(|&place| shape.term(start, place)).collect();
            (shape, start, Line::through(&xs, values))
        });
        let (shape, start, line) = fits.into_iter().min_by(|a, b| a.2.unexplained.total_cmp(&b.2.unexplained))?;
        // Labels that resemble their neighbours are worth fewer independent ones.
        let count = values.len() as f64;
        let likeness = (line.autocorrelation.clamp(-0.99, 0.99).atanh() + CAUTION / count.sqrt()).tanh().max(0.0);
        let inflation = (1.0 + likeness) / (1.0 - likeness);
        let (error, freedom) = (line.slope_error * inflation.sqrt(), (count / inflation - 3.0).max(1.0));
        let margin = (critical_t(1.0 - CONFIDENCE, freedom) * error).copysign(line.slope);
        (line.slope.abs() > critical_t(RISK, freedom) * error).then(|| Self {
            shape,
            start: start as usize,
            from: line.intercept,
            to: line.at(shape.term(start, places[places.len() - 1])),
            slopes: [line.slope - margin, line.slope, line.slope + margin],
            scatter: (line.unexplained / count).sqrt(),
        })
    }
}

impl Shape {
    /// What the fitted slope is multiplied by at `place`.
    fn term(self, start: f64, place: f64) -> f64 {
        match self {
            _ if place < start => 0.0,
            Self::Drift => place - start,
            Self::Shift => 1.0,
        }
    }
}

/// The index of the start that explains most. Sums carried from the end make it one pass.
fn best_start(shape: Shape, places: &[f64], values: &[f64]) -> usize {
    let (count, level) = (values.len(), mean(values));
    let earliest = if shape == Shape::Drift { 0 } else { MIN_STRETCH };
    // The sums, over the points from the start on, of the term, its square, and its product with the deviation.
    let (mut terms, mut squares, mut products, mut deviations) = (0.0, 0.0, 0.0, 0.0);
    let mut best = (earliest, 0.0);
    for start in (earliest..count).rev() {
        let later = (count - 1 - start) as f64;
        if shape == Shape::Shift {
            (terms, squares, products) = (later + 1.0, later + 1.0, deviations + values[start] - level);
        } else if let Some(next) = places.get(start + 1) {
            let step = next - places[start];
            squares += 2.0 * step * terms + later * step * step;
            terms += later * step;
            products += step * deviations;
        }
        deviations += values[start] - level;
        let explained = products * products / (squares - terms * terms / count as f64);
        if count - start >= MIN_STRETCH && explained > best.1 {
            best = (start, explained);
        }
    }
    best.0
}

/// A median filter that touches only the outliers (a Hampel filter).
pub(super) fn without_spikes(values: &[f64], sigma: f64) -> Vec<f64> {
    const NEIGHBOURHOOD: usize = 7;
    let tamed = |(index, &value): (usize, &f64)| {
        let first = index.saturating_sub(NEIGHBOURHOOD / 2).min(values.len().saturating_sub(NEIGHBOURHOOD));
        let mut near: Vec<_> = values[first..].iter().copied().take(NEIGHBOURHOOD).collect();
        near.sort_by(f64::total_cmp);
        let median = near[near.len() / 2];
        if (value - median).abs() > SPIKE * sigma { median } else { value }
    };
    values.iter().enumerate().map(tamed).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every other label has a value, with a ripple of ±0.002.
    fn change_in(level: impl Fn(f64) -> f64) -> Option<Change> {
        let labels: Vec<_> = (1..=100).map(|index| 2 * index).collect();
        let ripple = |label: usize| [0.002, -0.002][label / 2 % 2];
        let values: Vec<_> = labels.iter().map(|&label| level(label as f64) + ripple(label)).collect();
        Change::find(&labels, &values, 0.005, 0.02)
    }

    #[test]
    fn a_slide_and_a_step_are_told_apart_and_placed() {
        let drift = change_in(|label| 0.8 - 0.001 * (label - 120.0).max(0.0)).unwrap();
        assert_eq!((drift.shape, drift.start), (Shape::Drift, 120));
        assert!((drift.to - 0.72).abs() < 1e-3 && (drift.slopes[1] + 0.001).abs() < 2e-5, "{drift:?}");
        let shift = change_in(|label| if label < 150.0 { 0.8 } else { 0.7 }).unwrap();
        assert_eq!((shift.shape, shift.start), (Shape::Shift, 150));
    }

    #[test]
    fn a_trifling_drift_and_a_bad_last_label_are_no_change() {
        assert!(change_in(|label| 0.8 - 0.000_05 * label).is_none());
        assert!(change_in(|label| if label == 200.0 { 0.1 } else { 0.8 }).is_none());
    }
}
