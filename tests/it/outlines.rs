//! Symbols that only their outline leads to: blurred, coarse, dotted or spotted ones, and those that are not graded.

use std::f64::consts::TAU;

use symgrade::{PageVerdict, Report, Verdict};

use crate::data_matrix::only_matrix;
use crate::grader::report;
use crate::render::{Camera, Image, Label, MatrixPattern, Sheet};

const PAPER: f64 = 0.85;

#[test]
fn a_blurred_data_matrix_of_three_pixels_a_module_gives_its_data() {
    for (name, degrees) in [("data-matrix-12x12", 10.0), ("data-matrix-24x24", 130.0), ("data-matrix-12x26", 255.0)] {
        let pattern = MatrixPattern::named(name);
        for label in [pattern.label(), pattern.label().mirrored(), pattern.label().light_on_dark()] {
            let camera = Camera::new().turn(degrees).blur(1.0).noise(0.01, 1);
            let symbol = only_matrix(report(&label.pixels_per_module(3.0).photograph(&camera)));
            assert_eq!(symbol.data.as_ref(), Some(&pattern.data), "{name}");
            assert_ne!(symbol.verdict, Verdict::Pass, "it is too coarse to be graded");
        }
    }
}

#[test]
fn a_data_matrix_of_round_dots_gives_its_data() {
    let pattern = MatrixPattern::named("data-matrix-18x18");
    let modules = (0..18).flat_map(|row| (0..18).map(move |column| (row, column)));
    let inked: Vec<(i32, i32)> = modules.filter(|&(row, column)| pattern.label().is_inked(row, column)).collect();
    for diameter in [0.55, 0.7, 0.95] {
        let dot = |label: Label, &(row, column): &(i32, i32)| {
            label.spot(f64::from(column) + 0.5, f64::from(row) + 0.5, diameter)
        };
        let dotted = inked.iter().fold(pattern.label().patch(0.0, 0.0, 18.0, 18.0, PAPER), dot);
        let symbol = only_matrix(report(&dotted.photograph(&Camera::new().turn(17.0).blur(0.6))));
        assert_eq!(symbol.data.as_ref(), Some(&pattern.data), "dots of {diameter}X");
    }
}

#[test]
fn a_symbol_with_nothing_left_but_its_size_fails_beside_a_good_one() {
    for symbology in ["data-matrix", "qr-code", "pdf417", "micro-pdf417"] {
        let pattern = MatrixPattern::all(symbology).min_by_key(|it| it.rows.abs_diff(20) + it.columns / 8).unwrap();
        let good = pattern.label().pixels_per_module(5.0);
        let area = good.pattern.rows.iter().map(|row| row.height * row.modules.len() as f64).sum::<f64>();
        let blots = (area / 7.0) as usize;
        let ruined = good.clone().scattered_spots(blots, 1.5, 1).scattered_voids(blots, 1.5, 2);
        let sheet = Sheet::new(1400, 1200).place(good, 700.0, 300.0, 0.0).place(ruined, 700.0, 900.0, 0.0);
        let report = report(&sheet.photograph(&Camera::new().blur(0.6)));
        assert_eq!(report.verdict(), PageVerdict::Fail, "{symbology}");
        assert_eq!(report.all_symbols().filter(|symbol| symbol.verdict == Verdict::Pass).count(), 1, "{symbology}");
    }
}

/// A picture of 400 × 400 pixels. `is_dark` takes places from its centre, turned by 20°.
fn drawn(is_dark: impl Fn(f64, f64) -> bool) -> Report {
    let (sine, cosine) = (TAU / 18.0).sin_cos();
    let pixel = |at: usize| {
        let [x, y] = [at % 400, at / 400].map(|pixels| pixels as f64 - 199.5);
        if is_dark(x * cosine + y * sine, y * cosine - x * sine) { 20 } else { 215 }
    };
    report(&Image { width: 400, height: 400, pixels: (0..400 * 400).map(pixel).collect(), dpi: 0.0 })
}

/// Whether the site in a row and a column is printed, as `share` of them are.
fn is_printed(row: f64, column: f64, share: f64) -> bool {
    fastrand::Rng::with_seed((1000.0 * (row + 50.0) + column + 50.0) as u64).f64() < share
}

fn names_in_notes(report: &Report) -> Vec<&'static str> {
    assert_eq!(report.all_symbols().count(), 0);
    let notes = report.notes.iter().filter(|note| note.code == "ungraded-symbol");
    notes
        .map(|note| ["MaxiCode", "DotCode"].into_iter().find(|name| note.message.contains(name)).unwrap_or(""))
        .collect()
}

#[test]
fn maxicode_gets_a_note() {
    // ISO/IEC 16023, in millimetres: rows of hexagons round a bullseye.
    const PIXELS_PER_MM: f64 = 9.0;
    const RING_EDGES: [f64; 6] = [0.51, 1.18, 1.86, 2.53, 3.20, 3.87];
    let report = drawn(|x, y| {
        let (x, y) = (x / PIXELS_PER_MM, y / PIXELS_PER_MM);
        if x.hypot(y) < 4.3 {
            return RING_EDGES.iter().filter(|&&edge| edge < x.hypot(y)).count() % 2 == 1;
        }
        let row = (y / 0.76).round();
        let along = x / 0.88 - row.rem_euclid(2.0) / 2.0;
        let is_in_a_module = (0.88 * (along - along.round())).hypot(y - 0.76 * row) < 0.42;
        is_in_a_module && row.abs() <= 16.0 && along.abs() < 14.5 && is_printed(row, along.round(), 0.5)
    });
    assert_eq!(names_in_notes(&report), ["MaxiCode"]);
}

#[test]
fn dotcode_gets_a_note_and_a_halftone_does_not() {
    let dots = |share: f64| {
        drawn(move |x, y| {
            let (column, row) = ((x / 8.0).round(), (y / 8.0).round());
            let is_a_site = (row + column) % 2.0 == 0.0 && column.abs() <= 14.0 && (-9.0..=10.0).contains(&row);
            is_a_site && (x - 8.0 * column).hypot(y - 8.0 * row) < 3.6 && is_printed(row, column, share)
        })
    };
    assert_eq!(names_in_notes(&dots(5.0 / 9.0)), ["DotCode"]);
    assert!(names_in_notes(&dots(1.0)).is_empty());
}
