//! On a label full of text and artwork, good symbols pass and ruined ones do not.

use symgrade::{PageVerdict, Picture, Report, Settings, Verdict};

use crate::grader::{has, report};
use crate::render::{Camera, Image, Label, Sheet, vial_label};

const PAPER: f64 = 0.85;
const CAPTIONS: [&str; 2] = ["(17)281231(10)AB123", "(01)09521234543213"];

fn in_four_rotations(image: Image) -> impl Iterator<Item = Report> {
    std::iter::successors(Some(image), |image| Some(image.turned())).take(4).map(|image| report(&image))
}

fn ean_13(name: &str) -> Label {
    Label::named(name).bar_height(35.0)
}

#[test]
fn nothing_false_is_found_on_good_labels() {
    let bars = ["databar-limited-cc-a", "databar-stacked-cc-a", "databar-stacked"].map(Label::named);
    let matrices = ["data-matrix-gs1", "qr-code-gs1"].map(Label::matrix);
    for (index, symbol) in bars.into_iter().chain(matrices).chain(["ean-13", "ean-13-cc-a"].map(ean_13)).enumerate() {
        for report in in_four_rotations(vial_label(symbol, CAPTIONS)) {
            assert_eq!((report.all_symbols().count(), report.verdict()), (1, PageVerdict::Pass), "label {index}");
            assert!(report.doubtful.is_empty() && !has(&report.notes, "ungraded-symbol"), "label {index}");
        }
    }
}

#[test]
fn a_ruined_symbol_among_artwork_fails_or_is_outlined() {
    let ruined = [
        Label::named("databar-limited").scattered_voids(90, 2.0, 1),
        Label::named("databar-stacked").scattered_spots(40, 2.0, 2),
        Label::matrix("data-matrix-gs1").scattered_voids(70, 2.0, 3),
        Label::matrix("qr-code-gs1").scattered_spots(110, 2.0, 4),
    ];
    for (index, symbol) in ruined.into_iter().enumerate() {
        for report in in_four_rotations(vial_label(symbol, CAPTIONS)) {
            assert!([PageVerdict::Fail, PageVerdict::Inconclusive].contains(&report.verdict()), "label {index}");
            assert_eq!(report.all_symbols().count() + report.doubtful.len(), 1, "label {index}");
        }
    }
}

#[test]
fn ean_13_with_a_ruined_2d_component_is_no_plain_symbol() {
    // The separator is wiped too, so that nothing but the remains tells of the component.
    let bare = || ean_13("ean-13-cc-a").patch(-2.0, -6.0, 99.0, 6.0, PAPER);
    let flaked = (0..33)
        .fold(bare(), |label, at| label.patch(f64::from(3 * at - 3), f64::from(at * 5 % 6 - 12), 2.2, 2.5, PAPER));
    let top_row = bare().patch(-4.0, -10.0, 101.0, 4.0, PAPER);
    for (about, symbol) in [("flaked", flaked), ("top row", top_row)] {
        for report in in_four_rotations(vial_label(symbol, CAPTIONS)) {
            assert!(!report.passes(), "{about}");
            assert!(report.symbols[0].cc.is_some() || !report.doubtful.is_empty(), "{about}");
        }
    }
}

#[test]
fn a_symbol_on_a_fine_screen_passes_alone() {
    let label = Label::matrix("qr-code-gs1").pixels_per_module(8.0);
    let mut image = Sheet::new(700, 700).place(label, 350.0, 350.0, 0.0).photograph(&Camera::new().blur(0.5));
    let is_outside = |x: f64, y: f64| (x - 350.0).abs().max((y - 350.0).abs()) > 190.0;
    image.paint([0, 0, 700, 700], |x, y| is_outside(x, y) && x % 4.0 < 2.0 && y % 4.0 < 2.0);
    let verdicts: Vec<Verdict> = report(&image).all_symbols().map(|symbol| symbol.verdict).collect();
    assert_eq!(verdicts, [Verdict::Pass]);
}

/// Where it is mid-grey, such a picture is just like the inside of a matrix symbol.
#[test]
fn a_picture_in_random_dither_is_no_symbol() {
    let label = Label::named("databar-omni").pixels_per_module(4.0);
    let mut image = Sheet::new(1200, 1300).place(label, 600.0, 1170.0, 0.0).photograph(&Camera::new().blur(0.5));
    let is_inked = |x: f64, y: f64| {
        let [column, row] = [x, y].map(|pixels| pixels as u64 / 4);
        let tone = 0.5 + 0.25 * (column as f64 / 40.0).sin() * (row as f64 / 30.0).cos();
        fastrand::Rng::with_seed(1000 * row + column).f64() < tone
    };
    image.paint([0, 0, 1200, 1000], is_inked);
    let report = report(&image);
    assert_eq!((report.all_symbols().count(), report.verdict()), (1, PageVerdict::Pass));
}

#[test]
fn a_page_with_nothing_but_an_ungraded_symbology_is_inconclusive() {
    // Aztec Code: a bullseye of five rings, amid data.
    let (side, module) = (31, 6);
    let mut random = fastrand::Rng::with_seed(1);
    let modules: Vec<bool> = (0..side * side).map(|_| random.bool()).collect();
    let pixel = |at: usize| {
        let [row, column] = [at / (side * module), at % (side * module)].map(|pixels| pixels / module);
        let ring = row.abs_diff(side / 2).max(column.abs_diff(side / 2));
        let is_dark = if ring <= 4 { ring % 2 == 0 } else { ring <= 11 && modules[row * side + column] };
        if is_dark { 15 } else { 215 }
    };
    let size = side * module;
    let picture = Picture::from_grey("aztec", size, size, (0..size * size).map(pixel).collect()).unwrap();
    let report = symgrade::verify(&picture, &Settings::default()).unwrap();
    assert_eq!(report.verdict(), PageVerdict::Inconclusive);
    assert!(has(&report.findings, "nothing-graded"));
}
