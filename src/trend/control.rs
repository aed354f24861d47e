//! Shewhart's individuals and moving-range chart, the run rules, and capability.

use serde::Serialize;

use super::metric::Specification;
use super::statistics::{mean, standard_deviation};

/// d2 for samples of two: the mean moving range of a normal process, in standard deviations.
const D2: f64 = 1.128;
/// D4 for samples of two: the moving range's upper limit, in mean moving ranges.
const D4: f64 = 3.267;

/// The customary least Cpk of a capable process.
pub(super) const CAPABLE: f64 = 1.33;

/// What the process does when it is left alone.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct ControlLimits {
    pub centre: f64,
    /// The standard deviation from one label to the next.
    pub sigma: f64,
    pub lower: f64,
    pub upper: f64,
    pub mean_range: f64,
    pub upper_range: f64,
}

impl ControlLimits {
    /// Needs two values.
    pub(super) fn of(values: &[f64], min_sigma: f64) -> Self {
        let (centre, mean_range) = (mean(values), mean(&moving_ranges(values)));
        let sigma = (mean_range / D2).max(min_sigma);
        let (lower, upper) = (centre - 3.0 * sigma, centre + 3.0 * sigma);
        Self { centre, sigma, lower, upper, mean_range, upper_range: D4 * D2 * sigma }
    }
}

pub(super) fn moving_ranges(values: &[f64]) -> Vec<f64> {
    values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect()
}

/// The four Western Electric rules, Nelson's rule for a trend, and the moving range's limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum RunRule {
    BeyondLimits,
    TwoOfThree,
    FourOfFive,
    EightOnOneSide,
    SixInOneDirection,
    MovingRange,
}

impl RunRule {
    pub(super) const ALL: [Self; 6] = [
        Self::BeyondLimits,
        Self::TwoOfThree,
        Self::FourOfFive,
        Self::EightOnOneSide,
        Self::SixInOneDirection,
        Self::MovingRange,
    ];

    /// Whether the last of `values` completes the rule's pattern.
    pub(super) fn is_met(self, values: &[f64], limits: &ControlLimits) -> bool {
        let last = |count: usize| &values[values.len().saturating_sub(count)..];
        let in_zone = |least: usize, of: usize, sigmas: f64| {
            [1.0, -1.0].into_iter().any(|side| {
                // The allowance keeps the rounding of a mean from putting equal values on one side of it.
                let is_beyond = |value: &&f64| side * (*value - limits.centre) / limits.sigma > sigmas + 1e-9;
                values.last().as_ref().is_some_and(is_beyond) && last(of).iter().filter(is_beyond).count() >= least
            })
        };
        match self {
            Self::BeyondLimits => in_zone(1, 1, 3.0),
            Self::TwoOfThree => in_zone(2, 3, 2.0),
            Self::FourOfFive => in_zone(4, 5, 1.0),
            Self::EightOnOneSide => in_zone(8, 8, 0.0),
            Self::SixInOneDirection => {
                values.len() >= 6 && (last(6).is_sorted_by(|a, b| a < b) || last(6).is_sorted_by(|a, b| a > b))
            }
            Self::MovingRange => matches!(last(2), [a, b] if (a - b).abs() > limits.upper_range),
        }
    }
}

/// The room between the mean and the nearer limit, in units of three standard deviations.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Capability {
    /// By the spread from one label to the next: what the process could do.
    pub cpk: f64,
    /// By the spread of the whole run: what it did.
    pub ppk: f64,
}

impl Capability {
    /// `None` where there is no limit.
    pub(super) fn of(values: &[f64], min_sigma: f64, specification: Specification) -> Option<Self> {
        let ControlLimits { centre, sigma, .. } = ControlLimits::of(values, min_sigma);
        let rooms = [specification.lower.map(|lower| centre - lower), specification.upper.map(|upper| upper - centre)];
        let room = rooms.into_iter().flatten().reduce(f64::min)?;
        Some(Self { cpk: room / (3.0 * sigma), ppk: room / (3.0 * standard_deviation(values).max(min_sigma)) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// NIST/SEMATECH e-Handbook of Statistical Methods, 6.3.2.2.
    #[test]
    fn the_limits_match_the_nist_flow_rates() {
        let limits = ControlLimits::of(&[49.6, 47.6, 49.9, 51.3, 47.8, 51.2, 52.6, 52.4, 53.6, 52.1], 0.0);
        let found = [limits.centre, limits.mean_range, limits.lower, limits.upper];
        for (found, published) in found.into_iter().zip([50.81, 1.8778, 45.8159, 55.8041]) {
            assert!((found - published).abs() < 1e-4, "{found} is not {published}");
        }
    }

    #[test]
    fn capability_is_judged_at_the_nearer_limit() {
        // Mean 16, standard deviation 2 and mean moving range 2, with 4 to spare.
        let specification = Specification { lower: Some(8.0), upper: Some(20.0) };
        let capability = Capability::of(&[14.0, 16.0, 18.0], 0.0, specification).unwrap();
        assert!((capability.ppk - 4.0 / 6.0).abs() < 1e-9);
        assert!((capability.cpk - 0.752).abs() < 1e-9);
    }

    #[test]
    fn each_rule_fires_on_its_last_point_and_no_sooner() {
        let limits =
            ControlLimits { centre: 0.0, sigma: 1.0, lower: -3.0, upper: 3.0, mean_range: D2, upper_range: 3.7 };
        let patterns: [&[f64]; 6] = [
            &[2.9, -3.1],
            &[-2.5, 2.5, 0.0, 2.1],
            &[-1.1, -1.5, 0.5, -1.2, -1.3],
            &[-0.1, 0.1, 0.2, 0.1, 0.3, 0.1, 0.2, 0.1, 0.4],
            &[0.5, 0.5, 0.4, 0.2, 0.0, -0.1, -0.3],
            &[1.8, -1.8, 2.0],
        ];
        for (rule, values) in RunRule::ALL.into_iter().zip(patterns) {
            let first = (1..=values.len()).find(|&count| rule.is_met(&values[..count], &limits));
            assert_eq!(first, Some(values.len()), "{rule:?}");
        }
    }
}
