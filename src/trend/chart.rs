//! One quantity over the run: its points, control limits, signals and capability.

use serde::Serialize;

use super::change::{Change, MIN_LABELS};
use super::control::{CAPABLE, Capability, ControlLimits, RunRule};
use super::metric::{Metric, Specification, Unit};
use crate::log::LabelRecord;
use crate::units::{Grade, rounded};

/// An individuals and moving-range chart.
#[derive(Debug, Serialize)]
pub(crate) struct Chart {
    pub metric: &'static Metric,
    pub mean: f64,
    pub control: ControlLimits,
    /// How many values, from the first, gave the control limits.
    pub baseline: usize,
    pub limits: Specification,
    pub capability: Option<Capability>,
    pub signals: Vec<Signal>,
    /// The labels, counted from 1, on which the quantity was measured.
    pub labels: Vec<usize>,
    /// One for each of `labels`.
    pub values: Vec<f64>,
    #[serde(skip)]
    pub(super) change: Option<Change>,
}

/// A point that meets a run rule. Chance alone gives some, so a signal is not yet a warning.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Signal {
    pub label: usize,
    /// The first that it meets.
    pub rule: RunRule,
    #[serde(skip)]
    pub(super) index: usize,
}

impl Chart {
    /// Whether the quantity has changed for the worse, until labels broke its limit.
    pub(super) fn has_slid_into_failure(&self) -> bool {
        self.change.is_some_and(|change| self.metric.worsens(change.from, change.to))
            && self.values.iter().any(|&value| self.limits.is_broken_by(value))
    }

    /// `None` unless at least two labels have the quantity.
    pub(super) fn of(metric: &'static Metric, labels: &[LabelRecord], min_grade: Grade) -> Option<Self> {
        // ISO/IEC 15415 gives whole grades, so a minimum of 1.5 takes the value that earns a 2.
        let has_whole_grades = labels
            .iter()
            .flat_map(|label| &label.symbols)
            .any(|symbol| symbol.is_2d && (metric.value)(symbol).is_some());
        let rounds_up = has_whole_grades && metric.unit != Unit::Grade;
        let min_grade = if rounds_up { Grade::nearest(min_grade.value().ceil()) } else { min_grade };
        let points = (1..).zip(labels).filter_map(|(number, label)| Some((number, rounded(metric.value_on(label)?))));
        let (labels, values): (Vec<usize>, Vec<f64>) = points.filter(|(_, value)| value.is_finite()).unzip();
        if values.len() < 2 {
            return None;
        }
        let whole_run = ControlLimits::of(&values, metric.min_sigma());
        let change = Change::find(&labels, &values, whole_run.sigma, metric.min_change);
        let change = change.map(|change| change.with_levels(|level| metric.possible(level)));
        // Limits that took in a change would flag the sound labels before it too.
        let before = change.map(|change| labels.partition_point(|&label| label < change.start));
        let baseline = before.filter(|&count| count >= MIN_LABELS).unwrap_or(values.len());
        let mut control = ControlLimits::of(&values[..baseline], metric.min_sigma());
        (control.lower, control.upper) = (metric.possible(control.lower), metric.possible(control.upper));
        let limits = (metric.limits)(min_grade);
        // A row of perfect labels lies on one side of the mean, and is no signal for all that.
        let signals = (0..values.len()).filter(|&index| Some(values[index]) != metric.ceiling()).filter_map(|index| {
            let rule = RunRule::ALL.into_iter().find(|rule| rule.is_met(&values[..=index], &control))?;
            Some(Signal { label: labels[index], rule, index })
        });
        // The formula assumes a normal spread, and labels beyond the limit prove it wrong where it calls the run capable.
        let capability = Capability::of(&values, metric.min_sigma(), limits);
        Some(Self {
            metric,
            mean: whole_run.centre,
            control,
            baseline,
            limits,
            capability: capability
                .filter(|it| it.cpk < CAPABLE || !values.iter().any(|&value| limits.is_broken_by(value))),
            signals: signals.collect(),
            change,
            labels,
            values,
        })
    }
}
