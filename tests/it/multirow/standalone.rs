//! PDF417 and MicroPDF417 on their own, drawn from the patterns of two outside encoders.

use symgrade::{Check, CheckStatus, Grade, Parameter, Report, Symbol2d, Verdict};

use crate::grader::{assert_near, has, report, value};
use crate::render::{Camera, Image, Label, MatrixPattern, Role, Row, Sheet};

fn patterns() -> impl Iterator<Item = &'static MatrixPattern> {
    MatrixPattern::all("pdf417").chain(MatrixPattern::all("micro-pdf417"))
}

#[track_caller]
fn only_2d(mut report: Report, what: &str) -> Symbol2d {
    assert_eq!((report.symbols.len(), report.symbols_2d.len()), (0, 1), "{what}");
    report.symbols_2d.remove(0)
}

#[track_caller]
fn graded(label: &Label) -> Symbol2d {
    only_2d(report(&label.render()), &label.pattern.name)
}

/// Width and height in modules.
fn size(label: &Label) -> (f64, f64) {
    (label.pattern.rows[0].right(), label.pattern.rows.iter().map(|row| row.height).sum())
}

#[test]
fn every_pattern_is_read_at_any_angle_and_size_mirrored_or_light_on_dark() {
    let mut random = fastrand::Rng::with_seed(1);
    for pattern in patterns() {
        for way in 0..4 {
            let (degrees, pixels) = (360.0 * random.f64(), 3.5 + 6.0 * random.f64());
            let mut label = pattern.label().pixels_per_module(pixels);
            label = if way % 2 == 1 { label.mirrored() } else { label };
            label = if way >= 2 { label.light_on_dark() } else { label };
            let what = format!("{}, way {way}, {degrees:.0}°, {pixels:.1} pixels", pattern.name);
            let symbol = only_2d(report(&label.photograph(&Camera::new().turn(degrees).noise(0.005, 1))), &what);
            let read = (symbol.symbology.code(), symbol.rows, symbol.columns, symbol.data.as_deref());
            assert_eq!(read, (&*pattern.symbology, pattern.rows, pattern.columns, Some(&*pattern.data)), "{what}");
            assert!(symbol.verdict == Verdict::Pass && symbol.grade >= Grade::nearest(3.0), "{what}: {}", symbol.grade);
            assert_eq!(has(&symbol.findings, "pdf417-appearance"), way > 0, "{what}");
        }
    }
}

#[test]
fn perspective_does_not_hinder_reading() {
    // At 0.1, X is half as large again at the near end as at the far one.
    for name in ["pdf417-level-0", "pdf417-level-5", "micro-pdf417-2", "micro-pdf417-4"] {
        for (right, bottom) in [(0.1, 0.0), (0.0, 0.15), (-0.08, -0.08)] {
            let camera = Camera::new().perspective(right, bottom).turn(15.0).blur(0.8);
            let what = format!("{name}, {right}, {bottom}");
            let symbol = only_2d(report(&Label::matrix(name).pixels_per_module(6.0).photograph(&camera)), &what);
            assert_eq!(symbol.data.as_ref(), Some(&MatrixPattern::named(name).data), "{what}");
        }
    }
}

#[test]
fn a_generator_s_file_without_margins_gives_its_data_and_is_inconclusive() {
    for name in ["pdf417-level-5", "micro-pdf417-4"] {
        for pixels in [1.0, 2.0, 4.0] {
            let symbol = graded(&Label::matrix(name).pixels_per_module(pixels).margins(0.0, 0.0, 0.0, 0.0));
            assert_eq!(symbol.data.as_ref(), Some(&MatrixPattern::named(name).data), "{name}, {pixels}");
            assert!(symbol.verdict == Verdict::Inconclusive || pixels == 1.0, "{name}, {pixels}");
            assert_ne!(symbol.verdict, Verdict::Pass);
        }
    }
}

#[test]
fn compact_pdf417_is_read_and_ends_at_its_closing_bar() {
    // As both Zint 2.15 and bwip-js 4.11.4 encode it.
    let rows = "ff547d5f350c1a2608 ff547ea3b6789ea408 ff54757e3385d79108 ff546bcfa2881138e8 \
                ff5475c33cb9decd08 ff547af421e15cbe28 ff5474efb1671ec5c8 ff547d2c2fb79e8148";
    let mut label = Label::matrix("pdf417-level-2");
    label.pattern.rows = rows.split(' ').map(|hex| Row::from((Role::Bars, 3.0, 0, hex.to_owned()))).collect();
    let symbol = graded(&label);
    assert_eq!((symbol.data.as_deref(), symbol.grade), (Some("COMPACT SYMBOL"), Grade::BEST));
    assert_eq!(graded(&label.patch(70.0, 0.0, 2.0, 24.0, 0.05)).checks[&Check::QuietZones], CheckStatus::Fail);
}

#[test]
fn the_quiet_zone_holds_on_all_four_sides() {
    for (name, zone) in [("pdf417-level-2", 2.0), ("micro-pdf417-3", 1.0)] {
        let label = Label::matrix(name);
        let (width, height) = size(&label);
        for (gap, status) in [(zone, CheckStatus::Pass), (zone - 0.4, CheckStatus::Fail)] {
            let blocks = [
                (-gap - 2.0, 0.0, 2.0, height),
                (width + gap, 0.0, 2.0, height),
                (30.0, -gap - 2.0, 5.0, 2.0),
                (30.0, height + gap, 5.0, 2.0),
            ];
            for (x, y, across, down) in blocks {
                let symbol = graded(&label.clone().patch(x, y, across, down, 0.05));
                assert_eq!(symbol.checks[&Check::QuietZones], status, "{name}, a block at {x}, {y}");
            }
        }
    }
}

#[test]
fn wiped_codewords_cost_error_correction_and_level_0_has_none() {
    let wipe_two = |name: &str| graded(&Label::matrix(name).patch(34.0, 3.0, 17.0, 6.0, 0.85));
    // Level 2 has 8 codewords of error correction, of which 3 are held back.
    assert_near(value(&wipe_two("pdf417-level-2").parameters, Parameter::UnusedErrorCorrection), 0.6, 1e-4);
    let at_level_0 = wipe_two("pdf417-level-0");
    assert_eq!((at_level_0.data, at_level_0.grade), (None, Grade::WORST));
}

#[test]
fn a_ruined_symbol_is_reported_once_with_grade_zero() {
    for name in ["pdf417-level-2", "pdf417-level-5", "micro-pdf417-1", "micro-pdf417-2", "micro-pdf417-4"] {
        let label = Label::matrix(name);
        let (width, height) = size(&label);
        let row_pattern = if name.starts_with("micro") { 10.0 } else { 17.0 };
        let between = width - 2.0 * row_pattern - 1.0;
        let ruins = [
            ("all between the outer patterns wiped", (row_pattern, 0.0, between, height, 0.85)),
            ("the lower two thirds blotted", (0.0, height / 3.0, width, 2.0 * height / 3.0, 0.05)),
            ("the left third cut off", (0.0, 0.0, width / 3.0, height, 0.85)),
        ];
        for (how, (x, y, across, down, reflectance)) in ruins {
            let what = format!("{name}, {how}");
            let image = label.clone().patch(x, y, across, down, reflectance).photograph(&Camera::new().turn(33.0));
            let report = report(&image);
            let results: Vec<_> = report.all_symbols().map(|symbol| (symbol.grade, symbol.verdict)).collect();
            assert_eq!(results, [(Grade::WORST, Verdict::Fail)], "{what}");
            // Part of a single column may be too little to name the symbology by, and then counts as ruined bars.
            let may_be_bars = what == "micro-pdf417-1, the left third cut off";
            assert!(may_be_bars || report.symbols_2d.len() == 1, "{what}");
        }
    }
}

#[test]
fn equal_symbols_close_together_are_each_reported() {
    for name in ["pdf417-level-2", "micro-pdf417-2"] {
        let label = Label::matrix(name).pixels_per_module(4.0).margins(2.0, 2.0, 2.0, 2.0);
        let (width, height) = size(&label);
        let (across, down) = (4.0 * (width + 5.0), 4.0 * (height + 5.0));
        let mut sheet = Sheet::new(3 * across as usize, 4 * down as usize);
        for (column, row) in [(1, 1), (2, 1), (1, 2), (2, 2), (1, 3), (2, 3)] {
            sheet = sheet.place(label.clone(), f64::from(column) * across, f64::from(row) * down, 0.0);
        }
        let report = report(&sheet.render());
        assert_eq!((report.symbols.len(), report.symbols_2d.len(), report.passes()), (0, 6, true), "{name}");
    }
}

#[test]
fn dithered_grey_is_no_symbol() {
    // Floyd and Steinberg's error diffusion, in bands with paper between them, as a printer draws grey bars.
    const DOTS: usize = 240;
    for grey in [0.3, 0.4, 0.5] {
        let mut values: Vec<f64> = (0..DOTS * (DOTS + 2)).map(|dot| if dot % 40 < 28 { grey } else { 1.0 }).collect();
        for dot in 0..DOTS * DOTS {
            let error = values[dot] - values[dot].round().clamp(0.0, 1.0);
            values[dot] -= error;
            for (ahead, share) in [(1, 7.0), (DOTS - 1, 3.0), (DOTS, 5.0), (DOTS + 1, 1.0)] {
                values[dot + ahead] += error * share / 16.0;
            }
        }
        let side = 3 * DOTS;
        let pixel = |at: usize| (15.0 + 200.0 * values[at / side / 3 * DOTS + at % side / 3]) as u8;
        let image = Image { width: side, height: side, pixels: (0..side * side).map(pixel).collect(), dpi: 600.0 };
        let found: Vec<_> = report(&image).symbols_2d.iter().map(|symbol| symbol.symbology.code()).collect();
        assert!(!found.iter().any(|code| code.contains("pdf417")), "{grey}: {found:?}");
    }
}
