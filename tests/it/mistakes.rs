//! Well printed bars that do not decode are explained, with their data, and the data never counts as a decode.

use symgrade::{Cause, Grade, Symbol, Verdict};

use crate::grader::{has, only, report};
use crate::render::{Camera, Image, Label, Role, Row};

fn graded(label: &Label, degrees: f64) -> Symbol {
    only(report(&label.photograph(&Camera::new().turn(degrees).blur(0.6).noise(0.005, 3))))
}

/// The only cause of a symbol that must not decode, seen upright and turned over.
#[track_caller]
fn assert_explained(label: &Label, code: &str, phrases: &[&str]) {
    for degrees in [4.0, 197.0] {
        let symbol = graded(label, degrees);
        assert_eq!((symbol.verdict, symbol.grade, &symbol.data), (Verdict::Fail, Grade::WORST, &None));
        assert_eq!(symbol.causes.len(), 1, "{:#?}", symbol.causes);
        assert_says(&symbol.causes[0], code, phrases);
    }
}

#[track_caller]
fn assert_says(cause: &Cause, code: &str, phrases: &[&str]) {
    assert!(cause.code == code && phrases.iter().all(|phrase| cause.evidence.contains(phrase)), "{cause:#?}");
}

/// The label with these modules of its bars, where 1 is dark, from `start` on.
fn overprinted(name: &str, start: usize, modules: &str) -> Label {
    let mut label = Label::named(name);
    for (module, digit) in label.pattern.rows[0].modules[start..].iter_mut().zip(modules.chars()) {
        *module = digit == '1';
    }
    label
}

#[test]
fn a_wrong_check_digit_is_named_with_the_right_one() {
    // The last digit, 3, becomes a 5 of number set C.
    assert_explained(&overprinted("ean-13", 85, "1001110"), "encoding", &["9521234543215", "is 5 and should be 3"]);
}

#[test]
fn a_upc_e_of_number_system_1_is_named() {
    // 1 123456 has the check digit 2, and so the number sets AABBAB.
    let digits = ["0011001", "0010011", "0100001", "0011101", "0110001", "0000101"].concat();
    assert_explained(&overprinted("upc-e", 3, &digits), "encoding", &["number system 1"]);
}

#[test]
fn a_wrong_check_character_is_named_with_the_right_one() {
    // Start B and 'Code 128 B' sum to 104 + 35 + 2·79 + 3·68 + 4·69 + 6·17 + 7·18 + 8·24 + 10·34 = 1537 = 95 mod 103.
    let label = overprinted("code-128", 11 * 11, "11011001100");
    assert_explained(&label, "encoding", &["Code 128 'Code 128 B'", "is 0 and should be 95"]);
}

#[test]
fn an_add_on_with_the_wrong_number_sets_is_named() {
    // 12 takes number sets AA; the 2 is printed in set B, as for a value of 1 modulo 4.
    let symbol = graded(&overprinted("ean-13-add-on-2", 104 + 13, "0011011"), 4.0);
    assert_eq!((symbol.grade, &symbol.linear.add_on), (Grade::WORST, &None));
    assert_says(&symbol.causes[0], "encoding", &["'12'", "value 1, which should be 0"]);
}

#[test]
fn gain_that_turns_digits_into_others_is_not_blamed_on_the_check_digit() {
    let symbol = graded(&Label::named("ean-13").bar_gain(0.6), 4.0);
    assert_eq!(symbol.causes[0].code, "bar-gain");
}

#[test]
fn light_bars_on_dark_are_named() {
    for name in ["ean-13", "gs1-128", "code-39", "databar-limited", "databar-expanded"] {
        let label = Label::named(name).bar_height(40.0).paper(0.05).ink(0.85);
        assert_explained(&label, "light-on-dark", &[label.pattern.data.as_ref().unwrap()]);
    }
}

#[test]
fn a_dark_ground_against_the_bars_is_a_missing_quiet_zone() {
    for name in ["ean-13", "gs1-128", "code-39"] {
        let label = Label::named(name).margins(30.0, 10.0, 30.0, 10.0).block_left(0.0, 30.0).block_right(0.0, 30.0);
        let symbol = only(report(&label.render()));
        assert_eq!(symbol.verdict, Verdict::Fail);
        assert_says(&symbol.causes[0], "quiet-zone", &["dark ground", label.pattern.data.as_ref().unwrap()]);
    }
}

#[test]
fn bars_that_run_off_the_picture_give_their_beginning() {
    for (name, cut, beginning) in [("code-128", -41.5, "'Code 128"), ("ean-13", -20.5, "'9521234543")] {
        let symbol = only(report(&Label::named(name).margins(16.0, 10.0, cut, 10.0).render()));
        assert!(symbol.data.is_none() && has(&symbol.findings, "picture-framing"));
        assert_eq!(symbol.causes.len(), 1, "{:#?}", symbol.causes);
        assert_says(&symbol.causes[0], "cut-off", &[beginning]);
    }
}

#[test]
fn a_last_row_of_one_character_is_named() {
    // Five characters in one row, broken after the fourth; each new end gets its guard.
    let mut label = Label::named("databar-expanded-method-1-gtin-only");
    let whole = label.pattern.rows.remove(0);
    let (first_four, fifth) = whole.modules.split_at(1 + 2 * 49);
    let row = |role, height, modules: &[&[bool]]| Row { role, height, left: 0, modules: modules.concat() };
    label.pattern.rows = vec![
        row(Role::Bars, 34.0, &[first_four, &[false, true]]),
        row(Role::Separator, 3.0, &[]),
        row(Role::Bars, 34.0, &[&[true], fifth]),
    ];
    assert_explained(&label, "encoding", &["last row", "(01)09521234543213"]);
}

#[test]
fn a_missing_row_is_named() {
    let mut label = Label::named("databar-stacked-omni");
    label.pattern.rows.truncate(1);
    assert_explained(&label, "encoding", &["1 row", "missing"]);
}

#[test]
fn grey_print_in_a_quiet_zone_is_named() {
    let symbol = graded(&Label::named("gs1-128").patch(-8.0, -1.0, 3.0, 42.0, 0.55), 4.0);
    assert_says(&symbol.causes[0], "quiet-zone", &["grey", "left"]);
}

#[test]
fn brackets_in_the_data_are_named() {
    // Zint's Code 128 for FNC1 and "(01)09501101530003".
    let mut label = Label::named("gs1-128");
    label.pattern.rows[0] = (Role::Bars, 40.0, 0, "d21eba324ec9cd922ef648c5d893366eed992623263ac".to_owned()).into();
    assert_says(&graded(&label, 4.0).causes[0], "encoding", &["brackets of (01)"]);
}

/// As a printer of `dpi` prints `label` with an ordered dither, scanned with four pixels to each of its dots.
fn dithered(label: Label, dots_per_module: f64, dpi: f64) -> Image {
    const BAYER: [[u32; 4]; 4] = [[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]];
    let artwork = label.paper(1.0).pixels_per_module(dots_per_module).render();
    let (width, height) = (4 * artwork.width, 4 * artwork.height);
    let pixel = |index: usize| {
        let (x, y) = (index % width / 4, index / width / 4);
        if u32::from(artwork.pixels[y * artwork.width + x]) > 16 * BAYER[y % 4][x % 4] + 8 { 217 } else { 13 }
    };
    Image { width, height, pixels: (0..width * height).map(pixel).collect(), dpi: 4.0 * dpi }
}

#[test]
fn dithered_edges_give_the_printer_and_not_one_twice_as_fine() {
    for (name, dots, dpi) in [("code-128", 2.4, 203.2), ("ean-13", 2.7, 203.2), ("gs1-128", 2.55, 300.0)] {
        let symbol = only(report(&dithered(Label::named(name).ink(0.0), dots, dpi)));
        assert_says(&symbol.causes[0], "dot-pitch", &["dithered", &format!("{dpi:.0} dpi")]);
    }
}

#[test]
fn halftoned_bars_are_named_with_the_printer() {
    let symbol = only(report(&dithered(Label::named("code-128").ink(0.2), 2.0, 203.2)));
    assert_says(&symbol.causes[0], "halftone", &["203 dpi"]);
}

#[test]
fn lost_row_patterns_are_named() {
    let label = Label::named("databar-omni-cc-b");
    let end = label.pattern.rows[0].right();
    let symbol = graded(&label.patch(end - 1.0, -60.0, 1.2, 59.0, 0.85), 4.0);
    assert_says(&symbol.causes[0], "damaged-codewords", &["10 of 10 scans"]);
}

#[test]
fn a_separator_that_copies_the_bars_is_the_encoder_and_not_the_register() {
    let mut label = Label::named("gs1-128-cc-a");
    let bars = label.bars().clone();
    let separator = label.pattern.rows.iter_mut().find(|row| row.role == Role::Separator).unwrap();
    (separator.left, separator.modules) = (bars.left, bars.modules);
    assert_says(&graded(&label, 4.0).causes[0], "encoding", &["copies the bars"]);
}

#[test]
fn a_2d_component_that_lost_rows_is_not_blamed_on_the_label_software() {
    for name in ["databar-omni-cc-a", "ean-13-cc-b", "gs1-128-cc-c"] {
        let mut label = Label::named(name);
        let rows = label.pattern.cc.as_ref().unwrap().rows;
        label.pattern.rows.drain(..rows - 1);
        assert_eq!(graded(&label, 4.0).causes[0].code, "damaged-codewords", "{name}");
    }
}
