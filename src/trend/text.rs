//! The analysis as text: the warnings first, then the figures behind them.

use jiff::tz::TimeZone;

use super::change::MIN_LABELS;
use super::chart::Chart;
use super::control::CAPABLE;
use super::{Spread, Tally, Trend, Yield};
use crate::report::style::{BAD, DOUBTFUL, FAINT, GOOD, STRONG, paint, wrapped};
use crate::wording::{counted, printable};

const TEXT_WIDTH: usize = 96;
/// The length of a bar that stands for every label.
const BAR_WIDTH: usize = 30;

const NO_TURN: &str = "No turn for the worse stands out from chance";

impl Trend {
    /// The text, with ANSI colours.
    pub fn coloured(&self) -> String {
        let mut sections = vec![self.headline(), self.yield_.lines()];
        sections.extend(self.grades.as_ref().map(Spread::lines));
        sections.push(self.tallies("Limited by", &self.limited_by));
        sections.push(self.tallies("Failed checks", &self.failed_checks));
        sections.push(self.chart_table());
        sections.push(
            self.notes.iter().flat_map(|note| wrapped(&format!("Note: {}", printable(note)), TEXT_WIDTH)).collect(),
        );
        let sections: Vec<_> =
            sections.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n")).collect();
        sections.join("\n\n") + "\n"
    }

    /// How many labels, and when.
    pub(super) fn scope(&self) -> String {
        let local = |time| TimeZone::system().to_datetime(time).strftime("%Y-%m-%d %H:%M").to_string();
        let period = self.period.map(|[first, last]| format!(", {} to {}", local(first), local(last)));
        counted(self.labels, "label") + &period.unwrap_or_default()
    }

    fn headline(&self) -> Vec<String> {
        let (word, remark) = if !self.warnings.is_empty() {
            (paint(BAD, "WARNING"), None)
        } else if self.charts.iter().all(|chart| chart.values.len() < MIN_LABELS) {
            (paint(DOUBTFUL, "TOO FEW"), Some(format!("It takes {MIN_LABELS} graded labels to judge a run.")))
        } else if self.yield_.passed < self.labels {
            let count = counted(self.labels - self.yield_.passed, "label");
            (paint(DOUBTFUL, "STEADY"), Some(format!("{NO_TURN}, but {count} did not pass.")))
        } else {
            (paint(GOOD, "STEADY"), Some(format!("{NO_TURN}.")))
        };
        let sentences = self.warnings.iter().map(|warning| &warning.message).chain(&remark);
        let lines = sentences.flat_map(|sentence| wrapped(sentence, TEXT_WIDTH).into_iter().enumerate());
        let lines = lines.map(|(index, line)| format!("  {} {line}", if index == 0 { '-' } else { ' ' }));
        [format!("{word}  {}", self.scope())].into_iter().chain(lines).collect()
    }

    fn tallies(&self, heading: &str, tallies: &[Tally]) -> Vec<String> {
        let lines = tallies.iter().map(|tally| bar(&tally.title(), tally.labels, self.labels));
        tallies.first().map(|_| paint(STRONG, heading)).into_iter().chain(lines).collect()
    }

    fn chart_table(&self) -> Vec<String> {
        if self.charts.is_empty() {
            return Vec::new();
        }
        let heading = format!(
            "{:<19} {:>8} {:>8}  {:<19} {:<15} {:>6} {:>6} {:>7}",
            "Control charts", "mean", "sigma", "control limits", "limit", "Cpk", "Ppk", "signals"
        );
        let key =
            format!("  Capable means a Cpk of {CAPABLE} or more. Chance alone gives a signal on about 1 label in 40.");
        [paint(STRONG, heading)]
            .into_iter()
            .chain(self.charts.iter().map(chart_row))
            .chain([paint(FAINT, key)])
            .collect()
    }
}

impl Yield {
    pub(super) fn sentence(&self) -> String {
        // Rounded outwards, so that a run with a failure never shows 100.0 %.
        let down = |share: f64| (share * 1000.0 + 1e-9).floor() / 10.0;
        let (share, lower, upper) =
            (down(self.share.unwrap_or(0.0)), down(self.interval[0]), (self.interval[1] * 1000.0).ceil() / 10.0);
        format!("{share:.1} % ({:.0} % confidence interval {lower:.1} to {upper:.1} %)", self.confidence * 100.0)
    }

    fn lines(&self) -> Vec<String> {
        let Self { passed, failed, inconclusive, no_symbol, not_graded, scrapped, .. } = self;
        let rest = [(not_graded, ", ", "not graded"), (scrapped, "; ", "scrapped")]
            .map(|(count, joint, words)| if *count > 0 { format!("{joint}{count} {words}") } else { String::new() })
            .concat();
        vec![
            format!("{}  {}", paint(STRONG, "Yield"), self.sentence()),
            format!(
                "  {passed} passed, {failed} failed, {inconclusive} inconclusive, {no_symbol} with no symbol{rest}"
            ),
        ]
    }
}

impl Spread {
    fn lines(&self) -> Vec<String> {
        let Self { lowest, median, highest, mean, .. } = self;
        let heading =
            format!("{}  lowest {lowest}, median {median}, mean {mean:.2}, highest {highest}", paint(STRONG, "Grades"));
        let total = self.letters.values().sum();
        let bars = self.letters.iter().map(|(letter, &count)| bar(&letter.to_string(), count, total));
        [heading].into_iter().chain(bars).collect()
    }
}

fn bar(title: &str, count: usize, total: usize) -> String {
    let bar = "█".repeat((count * BAR_WIDTH).div_ceil(total));
    format!("  {title:<24} {count:>6} {:>4.0} % {bar}", 100.0 * count as f64 / total as f64).trim_end().to_owned()
}

fn chart_row(chart: &Chart) -> String {
    let show = |value| chart.metric.show(value);
    let limit = match (chart.limits.lower, chart.limits.upper) {
        (Some(lower), None) => format!("≥ {}", show(lower)),
        (None, Some(upper)) => format!("≤ {}", show(upper)),
        (Some(lower), Some(upper)) => format!("{} to {}", show(lower), show(upper)),
        (None, None) => "none".to_owned(),
    };
    let index =
        |value: f64| if value < CAPABLE { paint(BAD, format_args!("{value:>6.2}")) } else { format!("{value:>6.2}") };
    let capability = chart.capability.map(|capability| format!("{} {}", index(capability.cpk), index(capability.ppk)));
    format!(
        "  {:<17} {:>8} {:>8}  {:<19} {limit:<15} {:>13} {:>7}",
        chart.metric.title,
        show(chart.mean),
        show(chart.control.sigma),
        format!("{} to {}", show(chart.control.lower), show(chart.control.upper)),
        capability.unwrap_or_default(),
        chart.signals.len()
    )
}
