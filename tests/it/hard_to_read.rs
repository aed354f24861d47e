//! Labels and pictures that mislead a reader: raw frames, hairlines, low rows, stretched and related symbologies.

use symgrade::{Report, Symbol, Verdict};

use crate::grader::{assert_near, has, only, report};
use crate::render::{Camera, Image, Label, Role, Row};

const PAPER: f64 = 0.85;
const INK: f64 = 0.05;
const STACKED: [&str; 6] = [
    "databar-stacked",
    "databar-stacked-cc-a",
    "databar-stacked-omni",
    "databar-stacked-omni-cc-a",
    "databar-expanded-stacked",
    "databar-expanded-stacked-cc-a",
];

fn photograph(label: &Label, degrees: f64) -> Image {
    label.clone().pixels_per_module(6.0).photograph(&Camera::new().turn(degrees).blur(0.7).noise(0.005, 1))
}

/// A 2D symbol of these rows of hexadecimal modules.
fn of_rows(rows: &str, height: f64) -> Label {
    let mut label = Label::matrix("qr-code");
    label.pattern.rows = rows.split(' ').map(|hex| Row::from((Role::Bars, height, 0, hex.to_owned()))).collect();
    label
}

/// `gains` are those of a square of four pixels, in reading order.
fn through_filter(mut image: Image, gains: [f64; 4]) -> Image {
    for (index, pixel) in image.pixels.iter_mut().enumerate() {
        let (column, row) = (index % image.width, index / image.width);
        *pixel = (f64::from(*pixel) * gains[2 * (row % 2) + column % 2]) as u8;
    }
    image
}

#[track_caller]
fn read_in_full(label: &Label, image: &Image, about: &str) -> Symbol {
    let (pattern, mut report) = (&label.pattern, report(image));
    let about = format!("{}, {about}", pattern.name);
    assert_eq!((report.symbols.len(), report.symbols_2d.len()), (1, 0), "{about}");
    let symbol = report.symbols.remove(0);
    assert_eq!(symbol.linear.symbology.map(|found| found.code()), pattern.symbology.as_deref(), "{about}");
    assert_eq!(symbol.linear.data, pattern.data, "{about}");
    let data_2d = symbol.cc.as_ref().and_then(|cc| cc.data.as_ref());
    assert_eq!(data_2d, pattern.cc.as_ref().map(|cc| &cc.data), "{about}");
    symbol
}

fn ungraded(report: &Report) -> Vec<&str> {
    let notes = report.notes.iter().filter(|note| note.code == "ungraded-symbol");
    notes.map(|note| note.message.as_str()).collect()
}

/// The index, the top and the modules of each row of bars.
fn rows_of_bars(label: &Label) -> Vec<(usize, f64, &Row)> {
    let (mut rows, mut top) = (Vec::new(), 0.0);
    for (index, row) in label.pattern.rows.iter().enumerate().skip_while(|(_, row)| row.role != Role::Bars) {
        rows.extend((row.role == Role::Bars).then_some((index, top, row)));
        top += row.height;
    }
    rows
}

#[test]
fn a_raw_bayer_frame_is_read_and_is_inconclusive() {
    let filters = [[0.6, 1.0, 1.0, 0.5], [1.0, 0.55, 0.55, 1.0], [0.15, 0.05, 1.0, 0.15]];
    for (gains, degrees) in filters.into_iter().zip([0.0, 90.0, 33.0]) {
        let label = Label::named("databar-omni-cc-a");
        let symbol = read_in_full(&label, &through_filter(photograph(&label, degrees), gains), "raw");
        assert_eq!(symbol.verdict, Verdict::Inconclusive, "{gains:?}");
        assert!(has(&symbol.findings, "raw-mosaic"), "{gains:?}");
    }
}

#[test]
fn a_low_grade_in_a_raw_bayer_frame_is_laid_to_the_picture() {
    let label = Label::named("ean-13").paper(0.25).ink(0.1);
    let symbol = only(report(&through_filter(label.render(), [0.6, 1.0, 1.0, 0.5])));
    let causes: Vec<&str> = symbol.causes.iter().map(|cause| cause.code.as_str()).collect();
    assert!(symbol.grade.value() < 1.5);
    assert_eq!((symbol.verdict, causes), (Verdict::Inconclusive, vec!["raw-mosaic"]));
}

#[test]
fn dithered_paper_is_no_raw_bayer_frame() {
    let mut two_levels = Label::named("ean-13").pixels_per_module(8.0).paper(1.0).ink(0.0).render();
    two_levels = through_filter(two_levels, [0.0, 1.0, 1.0, 1.0]);
    let mut half_screened = Label::named("ean-13").render();
    let screened = through_filter(half_screened.clone(), [0.7, 1.0, 1.0, 0.7]);
    let half = screened.pixels.len() / 2;
    half_screened.pixels[..half].copy_from_slice(&screened.pixels[..half]);
    for image in [two_levels, half_screened] {
        assert!(!has(&only(report(&image)).findings, "raw-mosaic"));
    }
}

#[test]
fn a_dead_dot_near_the_top_of_ladder_bars_does_not_shorten_them() {
    for name in ["databar-limited-cc-a", "databar-omni-cc-a", "gs1-128-cc-c", "ean-13-cc-a", "databar-stacked-cc-a"] {
        for (depth, width) in [(0.5, 0.5), (0.8, 0.5), (1.0, 0.7), (1.5, 1.0), (2.1, 0.8)] {
            let label = Label::named(name).patch(-12.0, depth, 400.0, width, PAPER);
            let about = format!("{width}X at {depth}X");
            let symbol = read_in_full(&label, &photograph(&label, 91.0), &about);
            assert_eq!(symbol.verdict, Verdict::Pass, "{name}, {about}");
            assert_near(symbol.alignment.unwrap().dy_left.0, 0.0, 0.2);
        }
    }
}

#[test]
fn compact_pdf417_that_fills_its_picture_is_read_and_is_inconclusive() {
    // As both Zint 2.15 and bwip-js 4.11.4 encode it.
    let rows = "ff547d5f350c1a2608 ff547ea3b6789ea408 ff54757e3385d79108 ff546bcfa2881138e8 \
                ff5475c33cb9decd08 ff547af421e15cbe28 ff5474efb1671ec5c8 ff547d2c2fb79e8148";
    for (pixels, degrees) in [(3.0, 0.0), (6.0, 0.0), (8.0, 90.0), (12.0, 180.0)] {
        let label = of_rows(rows, 3.0).margins(0.0, 0.0, 0.0, 0.0).pixels_per_module(pixels);
        let report = report(&label.photograph(&Camera::new().turn(degrees)));
        let results: Vec<_> = report.all_symbols().map(|symbol| (symbol.data, symbol.verdict)).collect();
        assert_eq!(results, [(Some("COMPACT SYMBOL"), Verdict::Inconclusive)], "{pixels} pixels a module");
    }
}

#[test]
fn a_stretched_qr_code_is_read_and_fails_by_the_line_speed() {
    for row_height in [1.7, 1.0 / 1.7] {
        for degrees in [0.0, 25.0, 45.0, 90.0, 200.0] {
            let label = Label::matrix("qr-code").feed(|_| row_height).pixels_per_module(10.0);
            let report = report(&label.photograph(&Camera::new().turn(degrees).blur(0.7)));
            assert_eq!((report.symbols.len(), report.symbols_2d.len()), (0, 1), "{row_height} at {degrees}°");
            let symbol = &report.symbols_2d[0];
            assert_eq!((&symbol.data, symbol.verdict), (&label.pattern.data, Verdict::Fail));
            assert_eq!(symbol.causes[0].code, "line-speed", "{row_height} at {degrees}°");
        }
    }
}

#[test]
fn rmqr_and_micro_qr_code_are_named_and_not_graded() {
    // As Zint encodes them: R7x43, R11x27, R9x99, M1 and M4.
    let symbols = [
        ("rMQR", "feaaaeaaaae0 82587accd8a0 bab90f06bfe0 ba63115ec220 ba27efa292a0 82ff1bf23a20 feaaaeaaabe0"),
        ("rMQR", "feaaaae0 8260f0a0 ba1508a0 bafb8080 ba463e60 82f05e40 fe882be0 00ccf220 f79dbea0 a0c75a20 eaaaabe0"),
        (
            "rMQR",
            "feaaabaaaaaaeaaaaabaaaaae0 82ad2ac6ce53a3c98ba96bb0a0 bad46ba9772aff981bfd8865a0 \
             ba7742cca81f0b15b32a5c8600 baabd14b8189dfc6b630d693e0 82fdacb7244111e170a58fe220 \
             fe59efd46c7ce07365fd3102a0 006fe283a01bbf6c4fac6a1a20 eaaaabaaaaaaeaaaaabaaaabe0",
        ),
        ("Micro QR Code", "fea0 8280 bae0 ba00 bae0 8260 fe80 0060 ce60 4120 f960"),
        (
            "Micro QR Code",
            "feaa80 82c000 babf80 ba0800 ba2e80 825780 fee500 00e680 b48680 07c180 81a200 2d2800 f46300 6b9680 \
             d6dd80 457600 beff80",
        ),
    ];
    for (name, rows) in symbols {
        for degrees in [0.0, 3.0, 130.0] {
            let report = report(&photograph(&of_rows(rows, 1.0), degrees));
            let notes = ungraded(&report);
            assert_eq!((report.all_symbols().count(), notes.len()), (0, 1), "{rows} at {degrees}°");
            assert!(notes[0].contains(name), "{rows} at {degrees}°: {notes:?}");
        }
    }
}

#[test]
fn a_qr_code_with_hollow_finders_is_no_aztec_code() {
    let label = Label::matrix("qr-code").invert_modules([(3, 3), (3, 25), (25, 3)]);
    for degrees in [0.0, 10.0] {
        let report = report(&photograph(&label, degrees));
        assert!(ungraded(&report).iter().all(|note| !note.contains("Aztec")), "{degrees}°");
    }
}

#[test]
fn a_stacked_symbol_is_read_with_a_hairline_along_one_row() {
    for label in STACKED.map(Label::named) {
        for (_, top, row) in rows_of_bars(&label) {
            for (depth, shade) in [(0.7, PAPER), (row.height / 2.0, INK), (row.height - 1.2, INK)] {
                let crossed = label.clone().patch(-2.0, top + depth, row.right() + 4.0, 0.5, shade);
                read_in_full(&label, &photograph(&crossed, 7.0), &format!("{shade} at {}X", top + depth));
            }
        }
    }
}

#[test]
fn a_stacked_symbol_is_read_with_a_hairline_across_one_row() {
    for label in STACKED.map(Label::named) {
        for (_, top, row) in rows_of_bars(&label) {
            // At the start of a bar and of a space, and within each.
            let edges = row.edges();
            for (x, shade) in [(edges[8], PAPER), (edges[11], INK), (edges[14] + 0.3, PAPER), (edges[17] + 0.3, INK)] {
                let crossed = label.clone().patch(x, top, 0.4, row.height, shade);
                read_in_full(&label, &photograph(&crossed, 0.0), &format!("{shade} at {x}X, {top}X"));
            }
        }
    }
}

#[test]
fn a_stacked_symbol_is_read_with_one_row_cut_low() {
    for label in STACKED.map(Label::named) {
        for (index, ..) in rows_of_bars(&label) {
            for (height, degrees) in [(1.5, 0.0), (3.0, 125.0)] {
                let mut low = label.clone();
                low.pattern.rows[index].height = height;
                let symbol = read_in_full(&label, &photograph(&low, degrees), &format!("row {index} of {height}X"));
                assert!(has(&symbol.findings, "bar-height"), "{}, row {index} of {height}X", label.pattern.name);
            }
        }
    }
}
