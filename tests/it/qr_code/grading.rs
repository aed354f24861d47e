//! Each value follows from the geometry of the label and the tables of ISO/IEC 18004 Annex G.

use symgrade::Parameter::{self, *};
use symgrade::Symbol2d;

use super::{grade_of, graded, version_3};
use crate::grader::{assert_near, value};
use crate::render::Label;

/// One module of each of version 3's first eleven codewords, which run up and down the right side in blocks of 2 × 4.
const CODEWORDS: [(i32, i32); 11] =
    [(28, 28), (24, 28), (20, 28), (16, 28), (12, 28), (9, 26), (13, 26), (17, 26), (21, 26), (25, 26), (28, 24)];

fn damaged_segments(symbol: &Symbol2d) -> Vec<(&str, f32)> {
    let all = symbol.segments.iter().map(|segment| (segment.name.as_str(), segment.grade.value()));
    all.filter(|&(_, grade)| grade < 4.0).collect()
}

#[track_caller]
fn assert_segments(name: &str, inverted: &[(i32, i32)], damaged: &[(&str, f32)], (parameter, grade): (Parameter, f32)) {
    let symbol = graded(&Label::matrix(name).invert_modules(inverted.iter().copied()));
    assert_eq!(damaged_segments(&symbol), damaged, "{inverted:?}");
    assert_eq!((grade_of(&symbol, parameter), symbol.grade.value()), (grade, grade), "{inverted:?}");
}

#[test]
fn each_wrong_codeword_spends_two_of_the_26_check_codewords() {
    for (wrong, grade) in [(4, 4.0), (5, 3.0), (7, 2.0), (9, 1.0), (11, 0.0)] {
        let symbol = graded(&version_3().invert_modules(CODEWORDS.into_iter().take(wrong)));
        assert_near(value(&symbol.parameters, UnusedErrorCorrection), 1.0 - 2.0 * wrong as f64 / 26.0, 1e-4);
        assert_eq!([grade_of(&symbol, ReflectanceMargin), grade_of(&symbol, Modulation)], [grade, 4.0]);
    }
}

#[test]
fn version_1_keeps_check_codewords_in_reserve() {
    // Level L has k = 7 and p = 3, so it may correct two errors although it could correct three.
    let with_errors = |count| {
        graded(&Label::matrix("qr-code-1-l").invert_modules([(20, 20), (16, 20), (12, 20)].into_iter().take(count)))
    };
    assert_near(value(&with_errors(1).parameters, UnusedErrorCorrection), 0.5, 1e-4);
    assert_eq!([with_errors(2).data.is_some(), with_errors(3).data.is_some()], [true, false]);
}

#[test]
fn grey_modules_lower_modulation_as_far_as_they_could_not_be_spared() {
    let faded =
        CODEWORDS.into_iter().take(7).fold(version_3(), |label, (row, column)| label.fade_module(row, column, 0.375));
    let symbol = graded(&faded);
    assert_near(value(&symbol.parameters, ContrastUniformity), 0.25, 0.02);
    assert_eq!([grade_of(&symbol, Modulation), grade_of(&symbol, UnusedErrorCorrection)], [2.0, 4.0]);
}

#[test]
fn a_finder_loses_a_grade_for_each_wrong_module() {
    let (in_finder, in_separator, in_quiet_zone) = ((0, 0), (7, 3), (-4, 10));
    for count in 1..=4 {
        let wrong = &[in_finder, in_separator, in_quiet_zone, (3, 3)][..count];
        let grade = 4.0 - count as f32;
        assert_segments("qr-code", wrong, &[("A1", grade)], (FixedPatternDamage, grade));
    }
    assert_segments("qr-code", &[(2, 32), (32, 0), (30, 5)], &[("A2", 3.0), ("A3", 2.0)], (FixedPatternDamage, 2.0));
    // The quiet zone between the finders and at the fourth corner belongs to no segment.
    assert_segments("qr-code", &[(-2, 11), (-2, 17), (30, 30)], &[], (FixedPatternDamage, 4.0));
}

#[test]
fn a_weak_module_in_a_finder_costs_no_more_than_a_wrong_one() {
    let weak = [(0, 0), (0, 6), (6, 0)];
    // MOD 0.35 is level 2, where three wrong modules would grade 1; one alone grades 3 even if it is wrong.
    for (count, grade) in [(1, 3.0), (3, 2.0)] {
        let label =
            weak[..count].iter().fold(version_3(), |label, &(row, column)| label.fade_module(row, column, 0.325));
        assert_eq!(damaged_segments(&graded(&label)), [("A1", grade)]);
    }
}

#[test]
fn timing_and_alignment_patterns_go_by_their_share() {
    // Version 7 has 29 modules in a timing pattern, and six alignment patterns.
    assert_segments("qr-code-7-m", &[(6, 9), (6, 30)], &[("B1", 3.0)], (FixedPatternDamage, 3.0));
    assert_segments("qr-code-7-m", &[(9, 6), (14, 6), (30, 6)], &[("B2", 2.0)], (FixedPatternDamage, 2.0));
    assert_segments("qr-code-7-m", &[(9, 6), (10, 6), (13, 6)], &[("B2", 0.0)], (FixedPatternDamage, 0.0));
    assert_segments("qr-code-7-m", &[(6, 22)], &[("B1", 3.0), ("C", 2.0)], (FixedPatternDamage, 2.0));
    assert_segments("qr-code", &[(22, 22)], &[("C", 0.0)], (FixedPatternDamage, 0.0));
}

#[test]
fn format_and_version_information_take_the_mean_of_their_copies_rounded_up() {
    assert_segments("qr-code", &[(0, 8), (1, 8), (8, 0)], &[("F1", 1.0)], (FormatInformation, 3.0));
    assert_segments(
        "qr-code",
        &[(0, 8), (8, 1), (8, 28), (28, 8)],
        &[("F1", 2.0), ("F2", 2.0)],
        (FormatInformation, 2.0),
    );
    // With these four bits wrong, the first copy is too far from every format to be corrected.
    assert_segments("qr-code", &[(0, 8), (1, 8), (2, 8), (3, 8)], &[("F1", 0.0)], (FormatInformation, 2.0));
    assert_segments(
        "qr-code-7-m",
        &[(0, 34), (5, 36), (34, 2)],
        &[("V1", 2.0), ("V2", 3.0)],
        (VersionInformation, 3.0),
    );
    assert!(!graded(&version_3()).parameters.contains_key(&VersionInformation));
}

#[test]
fn a_wrong_line_speed_is_axial_nonuniformity() {
    for name in ["qr-code-1-m", "qr-code", "qr-code-7-m"] {
        for stretch in [0.85, 1.07] {
            let symbol = graded(&Label::matrix(name).feed(|_| stretch));
            assert_near(
                value(&symbol.parameters, AxialNonuniformity),
                2.0 * (stretch - 1.0).abs() / (stretch + 1.0),
                0.004,
            );
            assert_near(value(&symbol.parameters, GridNonuniformity), 0.0, 0.05);
            assert_eq!(grade_of(&symbol, Decode), 4.0);
        }
    }
}

#[test]
fn an_uneven_feed_is_grid_nonuniformity() {
    // The 15 rows above the middle alignment patterns are taller, and the 15 below lower, so those lie 0.56X too low.
    let feed = |row| match row {
        7..=21 => 1.0 + 0.56 / 15.0,
        23..=37 => 1.0 - 0.56 / 15.0,
        _ => 1.0,
    };
    let symbol = graded(&Label::matrix("qr-code-7-m").feed(feed));
    assert_near(value(&symbol.parameters, GridNonuniformity), 0.56, 0.04);
    assert_eq!([grade_of(&symbol, GridNonuniformity), grade_of(&symbol, Modulation)], [2.0, 4.0]);
}

#[test]
fn print_growth_is_measured_on_the_timing_patterns() {
    let symbol = graded(&version_3().print_growth(0.2, -0.1));
    assert_near(value(&symbol.parameters, PrintGrowthX), 0.2, 0.03);
    assert_near(value(&symbol.parameters, PrintGrowthY), -0.1, 0.03);
}

#[test]
fn a_finder_that_is_out_of_ratio_fails_the_decode_but_keeps_its_data() {
    // Ink fills the ring of the lower left finder to 0.4X of its width, on the left side.
    let symbol = graded(&version_3().patch(1.0, 23.0, 0.6, 5.0, 0.05));
    assert_eq!((grade_of(&symbol, Decode), symbol.data), (0.0, version_3().pattern.data));
}

#[test]
fn a_first_copy_that_corrects_to_another_format_fails_the_decode() {
    // The generator of the BCH code, 101 0011 0111, is itself a codeword. These are the places of its set bits.
    let symbol = graded(&version_3().invert_modules([(0, 8), (1, 8), (2, 8), (4, 8), (5, 8), (8, 7), (8, 4)]));
    assert_eq!((grade_of(&symbol, Decode), symbol.data), (0.0, version_3().pattern.data));
}
