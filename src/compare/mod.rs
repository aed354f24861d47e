//! Ranks a printer's settings. Many of them grade 4.0, so it goes by the `room` that each leaves to the nearest limit.

mod plot;
mod room;
mod text;

use std::cmp::Reverse;

use serde::Serialize;

use crate::fit::mean;
use crate::model::{Parameter, Report};
use crate::units::{Grade, four_decimals};
use room::Room;

/// Two pictures of one label differ by about this much room, in per cent, so finer steps would rank noise.
const ROOM_STEP: f32 = 5.0;
/// A setting is good if all its labels pass, and it has this share of the best one's room.
const MIN_SHARE_OF_BEST: f32 = 2.0 / 3.0;

/// What counts of one picture.
pub(crate) struct Sample {
    passes: bool,
    grade: Option<Grade>,
    room: Option<Room>,
    gains: Vec<f32>,
}

impl Sample {
    pub fn of(report: &Report) -> Self {
        let components = report.all_symbols().flat_map(|symbol| symbol.components());
        let measures = components.flat_map(|component| component.parameters);
        Self {
            passes: report.passes(),
            grade: report.all_symbols().map(|symbol| symbol.grade).min(),
            room: room::of_page(report),
            gains: measures
                .filter(|(name, _)| room::is_gain(**name))
                .filter_map(|(_, measure)| measure.value)
                .collect(),
        }
    }
}

/// The field names are those in JSON. Each figure but the bar gain is that of its worst label.
#[derive(Debug, Serialize)]
pub(crate) struct Setting {
    name: String,
    labels: usize,
    passed: usize,
    grade: Option<Grade>,
    /// The mean, in X.
    #[serde(with = "four_decimals")]
    bar_gain: Option<f32>,
    /// In per cent.
    room: Option<i32>,
    nearest_limit: Option<Parameter>,
    good: bool,
}

impl Setting {
    pub fn new(name: String, samples: &[Sample]) -> Self {
        let room = room::least(samples.iter().filter_map(|sample| sample.room));
        Self {
            name,
            labels: samples.len(),
            passed: samples.iter().filter(|sample| sample.passes).count(),
            grade: samples.iter().filter_map(|sample| sample.grade).min(),
            bar_gain: mean(samples.iter().flat_map(|sample| sample.gains.iter().copied())),
            room: room.map(|room| ((100.0 * room.share / ROOM_STEP).round() * ROOM_STEP) as i32),
            nearest_limit: room.map(|room| room.parameter),
            good: false,
        }
    }

    fn all_pass(&self) -> bool {
        self.passed == self.labels
    }

    /// Those that read nothing have printed too much or too little to tell, and come last.
    fn gain(&self) -> f32 {
        self.bar_gain.unwrap_or(f32::INFINITY)
    }
}

/// The field names are those in JSON.
#[derive(Debug, Serialize)]
pub(crate) struct Comparison {
    /// The best first.
    settings: Vec<Setting>,
    /// The name of the one in the middle of the good ones.
    pub recommended: Option<String>,
}

impl Comparison {
    pub fn of(mut settings: Vec<Setting>) -> Self {
        // The sort is stable, so among equals the truest bars come first.
        settings.sort_by(|a, b| a.gain().abs().total_cmp(&b.gain().abs()));
        settings.sort_by_key(|setting| Reverse((setting.all_pass(), setting.room)));
        let best = settings.first().and_then(|best| best.room).unwrap_or(0) as f32;
        for setting in &mut settings {
            let has_room = |room| room as f32 >= best.min(MIN_SHARE_OF_BEST * best);
            setting.good = setting.all_pass() && setting.room.is_some_and(has_room);
        }
        Self { recommended: middle(&settings).map(|setting| setting.name.clone()), settings }
    }
}

/// Darkness and speed both act through bar gain, so that puts the settings of any sweep in a row.
fn middle(ranked: &[Setting]) -> Option<&Setting> {
    let mut good: Vec<(usize, &Setting)> = ranked.iter().enumerate().filter(|(_, setting)| setting.good).collect();
    good.sort_by(|(_, a), (_, b)| a.gain().total_cmp(&b.gain()));
    let one_or_two = good.get(good.len().checked_sub(1)? / 2..=good.len() / 2)?;
    one_or_two.iter().min_by_key(|(rank, _)| rank).map(|&(_, setting)| setting)
}
