//! Simulated runs, which measure how often a steady one raises a warning and how soon a drifting one does.

use fastrand::Rng;

use super::Trend;
use super::warning::Kind;
use crate::log::{LabelRecord, Origin, SymbolRecord};
use crate::model::PageVerdict;
use crate::units::Grade;

/// A steady press.
#[derive(Clone, Copy, Debug)]
struct Press {
    contrast: f32,
    /// The median. Defects are skewed: their logarithm is normal.
    defects: f32,
    /// The correlation of each label's deviations with those of the one before.
    memory: f32,
}

/// Nearly every grade is 4.0.
const EXCELLENT: Press = Press { contrast: 0.74, defects: 0.06, memory: 0.0 };
/// About half of the grades are 4.0.
const GOOD: Press = Press { contrast: 0.70, defects: 0.09, memory: 0.0 };
const FAIR: Press = Press { contrast: 0.55, defects: 0.14, memory: 0.0 };
const SLUGGISH: Press = Press { memory: 0.5, ..FAIR };
const CONTRAST_SIGMA: f32 = 0.015;

fn normal(rng: &mut Rng) -> f32 {
    (-2.0 * (1.0 - rng.f32()).ln()).sqrt() * (std::f32::consts::TAU * rng.f32()).cos()
}

fn label_with(symbol: SymbolRecord) -> LabelRecord {
    LabelRecord::new(symbol.verdict, Origin::default(), vec![symbol], None)
}

/// `fading` gives the contrast lost at each label.
fn run(press: Press, count: usize, seed: u64, fading: impl Fn(usize) -> f32) -> Vec<LabelRecord> {
    let mut rng = Rng::with_seed(seed);
    let mut noise = [(); 8].map(|()| normal(&mut rng));
    let label = |index| {
        noise = noise.map(|last| press.memory * last + (1.0 - press.memory.powi(2)).sqrt() * normal(&mut rng));
        let contrast = press.contrast - fading(index) + CONTRAST_SIGMA * noise[0];
        let defects = press.defects * (0.2 * noise[1]).exp();
        let r_min = 0.08 + fading(index) + 0.005 * noise[7];
        // The upper rows of ISO/IEC 15416's tables.
        let grade = Grade::nearest((4.0 - (0.70 - contrast) / 0.15).min(4.0 - (defects - 0.15) / 0.05));
        let mut symbol = SymbolRecord::graded(grade);
        let values = &mut symbol.values;
        (values.symbol_contrast, values.defects) = (Some(contrast), Some(defects));
        (values.r_min, values.r_max) = (Some(r_min), Some(r_min + contrast));
        (values.bar_gain, values.decodability) = (Some(0.05 + 0.02 * noise[2]), Some(0.8 + 0.03 * noise[3]));
        (values.dx, values.dy) = (Some([0.3 * noise[4]; 2]), Some([0.6 + 0.2 * noise[5]; 2]));
        values.angle_deg = Some(0.1 * noise[6]);
        label_with(symbol)
    };
    (0..count).map(label).collect()
}

/// A warning that names a label which did fail is not false.
fn false_alarms(press: Press, count: usize, runs: u64) -> usize {
    let has_one = |&seed: &u64| {
        let labels = run(press, count, seed, |_| 0.0);
        let has_failed = |number: usize| labels[number - 1].verdict == PageVerdict::Fail;
        Trend::of(&labels).warnings.iter().any(|warning| warning.kind != Kind::Stray || !has_failed(warning.label))
    };
    (0..runs).filter(has_one).count()
}

/// Contrast falls by a fiftieth of its standard deviation a label, from label 200 on.
fn fading_run(count: usize, seed: u64) -> Trend {
    Trend::of(&run(GOOD, count, seed, |index| index.saturating_sub(200) as f32 * CONTRAST_SIGMA / 50.0))
}

#[test]
fn steady_runs_seldom_raise_a_warning() {
    for press in [EXCELLENT, GOOD, FAIR, SLUGGISH] {
        let alarms = false_alarms(press, 200, 100);
        assert!(alarms <= 4, "{press:?}: {alarms} in 100");
    }
}

#[test]
fn a_drift_s_forecast_is_near_the_truth() {
    // Grade 1.5 is a contrast of 0.30. At label 600 it is 0.58, and it falls by 0.0003 a label.
    let truth = 0.28 / 0.0003;
    for seed in 0..20 {
        let trend = fading_run(600, seed);
        let warning = trend.warnings.iter().find(|warning| warning.metric.code == "symbol_contrast").unwrap();
        assert_eq!(warning.kind, Kind::Drift);
        assert!((warning.labels_left.unwrap() as f64 / truth - 1.0).abs() < 0.15, "{}", warning.message);
    }
}

#[test]
fn each_kind_of_trouble_gets_its_own_warning() {
    let kind = |fading: fn(usize) -> f32| {
        let trend = Trend::of(&run(FAIR, 300, 1, fading));
        trend.warnings.iter().find(|warning| warning.metric.code == "symbol_contrast").map(|warning| warning.kind)
    };
    assert_eq!(kind(|index| if index >= 250 { 0.05 } else { 0.0 }), Some(Kind::Shift));
    assert_eq!(kind(|index| if index == 100 { 0.3 } else { 0.0 }), Some(Kind::Stray));
    assert_eq!(kind(|index| 0.08 * (index as f32 / 8.0).sin()), Some(Kind::Wander));
    assert_eq!(kind(|index| if index >= 150 { -0.15 } else { 0.0 }), None, "an improvement");
}

#[test]
fn one_stray_label_in_a_very_even_run_is_a_note_and_no_trend() {
    let [even, stray] = [(4.0, 0.0), (2.6, 0.22)].map(|(grade, defects)| {
        let mut symbol = SymbolRecord::graded(Grade::nearest(grade));
        symbol.values.defects = Some(defects);
        label_with(symbol)
    });
    for place in [0, 22, 39] {
        let mut samples = vec![even.clone(); 40];
        samples[place] = stray.clone();
        let trend = Trend::of(&samples);
        assert!(trend.warnings.is_empty(), "{:?}", trend.warnings);
        assert!(trend.notes[0].ends_with(&format!("1 label: number {}.", place + 1)), "{:?}", trend.notes);
    }
}

#[test]
fn a_sinking_2d_component_is_warned_of_before_it_fails() {
    let warning = |from: f32, to: f32| {
        let mut labels = run(GOOD, 300, 1, |_| 0.0);
        for (index, label) in labels.iter_mut().enumerate() {
            let values = &mut label.symbols[0].values;
            values.dy = values.dy.map(|corners| corners.map(|dy| dy - 0.6 + from + (to - from) * index as f32 / 300.0));
        }
        Trend::of(&labels).warnings.into_iter().find(|warning| warning.metric.code == "dy")
    };
    // From 0.15X it has 0.4X to fall, at 0.005X a label.
    assert!((60..100).contains(&warning(1.65, 0.15).unwrap().labels_left.unwrap()));
    assert!(warning(0.0, 0.4).is_none(), "a correction");
}

#[test]
fn a_wearing_dot_is_warned_of_while_the_grade_is_still_4() {
    let mut rng = Rng::with_seed(1);
    let label = |index: usize| {
        let mut symbol = SymbolRecord { is_2d: true, ..SymbolRecord::graded(Grade::BEST) };
        symbol.values.contrast_uniformity =
            Some(0.9 - 0.008 * index.saturating_sub(90) as f32 + 0.02 * normal(&mut rng));
        (symbol.values.symbol_contrast, symbol.values.unused_error_correction) = (Some(0.8), Some(1.0));
        label_with(symbol)
    };
    let trend = Trend::of(&(0..130).map(label).collect::<Vec<_>>());
    assert_eq!(trend.warnings[0].metric.code, "contrast_uniformity");
    // ISO/IEC 15415 gives whole grades, and a 2 from a contrast of 0.40 and from 0.37 of unused error correction.
    let limits: Vec<_> = trend.charts.iter().map(|chart| chart.limits.lower).collect();
    assert_eq!(limits, [Some(1.5), Some(0.4), Some(0.37), None]);
}

#[test]
fn a_run_that_ends_in_failures_has_no_grade_under_0_and_no_cpk() {
    let grades = [4.0; 40].into_iter().chain([3.0, 4.0, 3.0, 3.0, 1.0, 2.0, 0.0, 0.0, 0.0, 0.0]);
    let trend =
        Trend::of(&grades.map(|grade| label_with(SymbolRecord::graded(Grade::nearest(grade)))).collect::<Vec<_>>());
    assert!(trend.warnings[0].message.contains("to 0.00"), "{}", trend.warnings[0].message);
    assert!(trend.charts[0].capability.is_none());
}

#[test]
fn a_second_drift_is_found_after_the_first_was_put_right() {
    let trend = Trend::of(&run(GOOD, 1000, 1, |index| (index % 500) as f32 * 0.0004));
    let warning = trend.warnings.iter().find(|warning| warning.metric.code == "symbol_contrast").unwrap();
    // The contrast has come down to 0.50.
    assert!((400..600).contains(&warning.labels_left.unwrap()), "{}", warning.message);
}

#[test]
#[ignore = "prints the figures in docs/trend.md"]
fn measure_alarm_rates() {
    for press in [EXCELLENT, GOOD, FAIR, SLUGGISH] {
        let alarms = [30, 200, 1000].map(|count| false_alarms(press, count, 1000));
        println!("{press:?}: {alarms:?} of 1000 steady runs of 30, 200 and 1000 labels");
        assert!(alarms.iter().all(|&count| count <= 50));
    }
    let charts = Trend::of(&run(FAIR, 100_000, 0, |_| 0.0)).charts;
    println!(
        "signals in 100,000 steady labels: {:?}",
        charts.iter().map(|chart| chart.signals.len()).collect::<Vec<_>>()
    );
    let delay = |seed| (0..).step_by(10).find(|delay| !fading_run(200 + delay, seed).warnings.is_empty());
    let mut delays: Vec<_> = (0..200).filter_map(delay).collect();
    delays.sort_unstable();
    println!("a drift is reported after {} labels (median), at most {}", delays[100], delays[199]);
}
