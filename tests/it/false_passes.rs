//! Well printed symbols that a reader would misread, or that lack what keeps it from doing so.

use symgrade::Grade;

use crate::grader::{finding, graded, has, only, report, report_with};
use crate::render::{Label, Role, Row};

#[test]
fn a_stack_whose_scans_read_two_gtins_has_grade_0() {
    let (mut label, other) = (Label::named("databar-stacked-omni"), Label::named("databar-stacked-omni-finder-3-left"));
    let rows = |label: &Label| [&label.pattern.rows[0], label.pattern.rows.last().unwrap()].map(Row::clone);
    let ([top, bottom], [other_top, other_bottom]) = (rows(&label), rows(&other));
    let part = |row: Row, height: f64| Row { height, ..row };
    let separator = label.pattern.rows.iter().filter(|row| row.role != Role::Bars).cloned().collect();
    label.pattern.rows =
        [vec![part(other_top, 9.0), part(top, 24.0)], separator, vec![part(bottom, 24.0), part(other_bottom, 9.0)]]
            .concat();
    let report = report(&label.render());
    assert!(!report.passes());
    assert!(
        report.symbols.iter().any(|symbol| symbol.grade == Grade::WORST && has(&symbol.findings, "differing-scans"))
    );
}

#[test]
fn an_itf_14_without_bearer_bars_gets_a_note() {
    let mut bare = Label::named("itf-14");
    bare.pattern.bearer_bars = false;
    let (width, height) = (bare.bars().right(), bare.bars().height);
    let with_one = bare.patch(0.0, -3.0, width, 3.0, 0.05);
    let with_both = with_one.clone().patch(0.0, height, width, 3.0, 0.05);
    assert_eq!([with_one, with_both].map(|label| has(&graded(&label).findings, "bearer-bars")), [true, false]);
}

#[test]
fn a_squashed_separator_over_ean_is_too_low() {
    let symbol = graded(&Label::named("ean-13-cc-a").separator_height(3.0));
    assert_eq!(finding(&symbol.findings, "separator-height").measured.as_deref(), Some("3X"));
}

#[test]
fn the_table_gives_the_aperture_whether_or_not_the_symbol_decodes() {
    let under = |table: &str, label: Label| report_with(&label.render(), |it| it.application = table.parse().ok());
    let torn = only(under("gs1-5", Label::named("gs1-128-sscc").x_mm(0.5).dead_dot(60.0, 4.0)));
    assert_eq!((torn.data, torn.formal_grade.as_str()), (None, "0.0/10/660"));

    let wiped = (6..14).flat_map(|row| (6..14).map(move |column| (row, column)));
    let ruined = under("gs1-6", Label::matrix("data-matrix-20x20").invert_modules(wiped)).symbols_2d.remove(0);
    assert_eq!((ruined.data, ruined.formal_grade.as_str()), (None, "0.0/08/660"));
}

#[test]
fn an_extended_rectangle_has_its_own_symbology_identifier() {
    let identifier = |name: &str| report(&Label::matrix(name).render()).symbols_2d[0].transmitted[0][..3].to_owned();
    assert_eq!(["data-matrix-8x32", "data-matrix-8x48"].map(identifier), ["]d1", "]d7"]);
}
