//! What on the charts is worth stopping for.
//!
//! The run rules flag about one point in forty of a steady run, so over all the charts they never fall silent. A warning
//! needs more than chance gives over the whole run.

use serde::Serialize;

use super::change::{Change, MIN_LABELS, Shape, without_spikes};
use super::chart::Chart;
use super::metric::{Metric, Unit};
use super::statistics::standard_deviation;
use crate::wording::counted;

/// A stray label lies this many standard deviations from the mean, and this many least changes.
const STRAY_SIGMAS: f64 = 7.0;
const STRAY_CHANGES: f64 = 5.0;
/// A run wanders when its whole spread is this many times that from one label to the next; more in a short run.
const WANDERING: f64 = 2.0;
/// How many stray labels a message names.
const NAMED_STRAYS: usize = 5;

/// A sign that the print is getting worse.
#[derive(Debug, Serialize)]
pub(crate) struct Warning {
    pub metric: &'static Metric,
    pub kind: Kind,
    /// The label at which it began, counted from 1.
    pub label: usize,
    /// For a drift towards a limit: after how many more labels the mean crosses it. 0 if it has.
    pub labels_left: Option<u64>,
    /// The confidence interval of `labels_left`.
    pub labels_left_interval: Option<[u64; 2]>,
    /// One or two sentences for people.
    pub message: String,
}

/// The most pressing first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Kind {
    Drift,
    Shift,
    Wander,
    Stray,
}

impl Warning {
    /// The nearest crossing first.
    pub(super) fn on(charts: &[Chart]) -> Vec<Self> {
        let judged = charts.iter().filter(|chart| chart.values.len() >= MIN_LABELS);
        let mut warnings: Vec<_> = judged.filter_map(Self::on_one).collect();
        warnings.sort_by_key(|warning| (warning.kind, warning.labels_left.unwrap_or(u64::MAX)));
        warnings
    }

    fn on_one(chart: &Chart) -> Option<Self> {
        match chart.change {
            Some(change) if !chart.metric.worsens(change.from, change.to) => Self::stray(chart),
            Some(change) if change.shape == Shape::Drift => Some(Self::drift(chart, &change)),
            Some(Change { start, from, to, .. }) => {
                let (from, to) = (chart.metric.show(from), chart.metric.show(to));
                Some(Self::new(chart, Kind::Shift, start, &format!("stepped from {from} to {to} at label {start}.")))
            }
            None => Self::wander(chart).or_else(|| Self::stray(chart)),
        }
    }

    fn new(chart: &Chart, kind: Kind, label: usize, predicate: &str) -> Self {
        let message = format!("{} {predicate}", chart.metric.title);
        Self { metric: chart.metric, kind, label, labels_left: None, labels_left_interval: None, message }
    }

    fn drift(chart: &Chart, change: &Change) -> Self {
        let show = |value| chart.metric.show(value);
        let (verb, limit) =
            if change.to < change.from { ("fell", chart.limits.lower) } else { ("rose", chart.limits.upper) };
        let course = format!("{verb} from {} to {} since label {}.", show(change.from), show(change.to), change.start);
        let Some(limit) = limit else { return Self::new(chart, Kind::Drift, change.start, &course) };
        let [most, left, least] = change.slopes.map(|slope| roughly((limit - change.to) / slope));
        let interval = if least == most { String::new() } else { format!(" ({least} to {most})") };
        let outlook = match left {
            0 => format!("The mean has reached the limit of {}.", show(limit)),
            _ => format!(
                "At this rate the mean crosses the limit of {} in about {}{interval}.",
                show(limit),
                counted(left as usize, "label")
            ),
        };
        Self {
            labels_left: Some(left),
            labels_left_interval: Some([least, most]),
            ..Self::new(chart, Kind::Drift, change.start, &format!("{course} {outlook}"))
        }
    }

    fn wander(chart: &Chart) -> Option<Self> {
        // One stray label widens the spread of a very even run many times over, and is no wandering.
        let usual_values = without_spikes(&chart.values, chart.control.sigma);
        let ratio = standard_deviation(&usual_values) / chart.control.sigma;
        let least = WANDERING * (1.0 + MIN_LABELS as f64 / chart.values.len() as f64);
        let first = chart.signals.first().filter(|_| ratio > least)?;
        let predicate = format!("wandered, varying {ratio:.1} times as much over the run as from label to label.");
        Some(Self::new(chart, Kind::Wander, first.label, &predicate))
    }

    fn stray(chart: &Chart) -> Option<Self> {
        let strays = Strays::on(chart).filter(Strays::deserve_a_warning)?;
        Some(Self::new(chart, Kind::Stray, strays.labels[0], &strays.predicate()))
    }
}

/// Single labels that lie far from the others.
struct Strays {
    /// At least one.
    labels: Vec<usize>,
    break_a_limit: bool,
}

impl Strays {
    fn on(chart: &Chart) -> Option<Self> {
        // After a change for the better, the labels before it are no strays.
        let usual = chart.change.map_or(chart.control.centre, |change| change.from);
        let reach = (STRAY_SIGMAS * chart.control.sigma).max(STRAY_CHANGES * chart.metric.min_change);
        let mut strays = Self { labels: Vec::new(), break_a_limit: false };
        for (&label, &value) in chart.labels.iter().zip(&chart.values) {
            let is_far = (value - usual).abs() > reach && chart.metric.worsens(usual, value);
            let breaks_a_limit = chart.limits.is_broken_by(value);
            // A grade is the lowest of several parameters, which gives it a long tail even in a steady run.
            if is_far && (breaks_a_limit || chart.metric.unit != Unit::Grade) {
                strays.labels.push(label);
                strays.break_a_limit |= breaks_a_limit;
            }
        }
        (!strays.labels.is_empty()).then_some(strays)
    }

    fn deserve_a_warning(&self) -> bool {
        self.break_a_limit || self.labels.len() > 1
    }

    fn predicate(&self) -> String {
        let named: Vec<_> = self.labels.iter().take(NAMED_STRAYS).map(usize::to_string).collect();
        let more = if self.labels.len() > NAMED_STRAYS { ", …" } else { "" };
        let count = counted(self.labels.len(), "label");
        format!("strayed far from the usual on {count}: number {}{more}.", named.join(", "))
    }
}

/// A lone stray that keeps within its limits is worth a look, but is no trend.
pub(super) fn notes_on_strays(charts: &[Chart]) -> Vec<String> {
    let note = |chart: &Chart| {
        let strays = Strays::on(chart).filter(|strays| !strays.deserve_a_warning())?;
        Some(format!("{} {}", chart.metric.title, strays.predicate()))
    };
    charts.iter().filter(|chart| chart.values.len() >= MIN_LABELS && chart.change.is_none()).filter_map(note).collect()
}

/// Rounds to two figures, which is all that a forecast is good for. Below zero is zero.
fn roughly(count: f64) -> u64 {
    let count = count as u64;
    let unit = 10u64.pow(count.checked_ilog10().unwrap_or(0).saturating_sub(1));
    count.saturating_add(unit / 2) / unit * unit
}
