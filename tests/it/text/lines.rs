//! Fields in brackets and under titles.

use fastrand::Rng;
use symgrade::{Agreement, Check, CheckStatus, PageVerdict};

use super::*;
use crate::grader::{assert_near, finding, report};

#[test]
fn right_text_is_confirmed_in_any_quarter_turn_and_nothing_is_checked_unless_asked() {
    for lines in [IN_BRACKETS, UNDER_TITLES] {
        let mut image = carton_with(&lines);
        for _ in 0..4 {
            let report = checked(&image);
            assert_agrees(&report);
            assert_eq!(
                (report.verdict(), report.symbols_2d[0].checks[&Check::Text]),
                (PageVerdict::Pass, CheckStatus::Pass)
            );
            image = image.turned();
        }
    }
    let unasked = report(&carton());
    assert!(unasked.passes() && unasked.text.is_empty());
    assert_eq!(unasked.symbols_2d[0].checks[&Check::Text], CheckStatus::NotApplicable);
}

#[test]
fn text_need_not_run_as_its_symbol_does_nor_be_dark() {
    for degrees in [30.0, 90.0, 180.0, 235.0] {
        let mut image = Sheet::new(900, 330).place(matrix("data-matrix-gs1"), 115.0, 150.0, degrees).render();
        image.print(dejavu::serif::regular(), &IN_BRACKETS[..3], CORNER, LINE);
        image.print_reversed(dejavu::sans::bold(), IN_BRACKETS[3], [230, 170, 340, 48]);
        assert_agrees(&checked(&image));
    }
}

#[test]
fn a_wrong_expiry_fails_with_both_values_its_place_and_its_cause() {
    let mut image = carton();
    image.print(dejavu::sans_mono::regular(), &changed(IN_BRACKETS, 1, "(17)271131"), CORNER, LINE);
    let report = checked(&image);
    let symbol = &report.symbols_2d[0];
    assert_eq!((report.verdict(), faults(&report)), (PageVerdict::Fail, vec!["17 differs".to_owned()]));
    let fault = finding(&symbol.findings, "text-differs");
    assert_eq!((fault.measured.as_deref(), fault.limit.as_deref()), (Some("271131"), Some("271231")));
    assert_eq!((symbol.reasons[0].code.as_str(), symbol.causes[0].code.as_str()), ("text-differs", "template"));

    // The eighth character of the second line. DejaVu Sans Mono advances by 1233 in a line of 2384.
    let [mark] = report.text.iter().flat_map(|place| place.marks.clone()).collect::<Vec<_>>()[..] else { panic!() };
    let [x, y] = [0, 1].map(|axis| mark[0][axis].0.midpoint(mark[2][axis].0));
    assert_near(x, f64::from(CORNER[0] + 7.5 * LINE * 1233.0 / 2384.0), 9.0);
    assert_near(y, f64::from(CORNER[1] + 1.5 * LINE), 6.0);
}

#[test]
fn no_line_with_one_mistake_is_accepted() {
    let mut random = Rng::with_seed(24723);
    let fonts = [dejavu::sans::regular(), dejavu::sans_condensed::bold(), dejavu::serif::regular()];
    for round in 0..24 {
        let spoil = |line: &&str| {
            let (mut characters, other): (Vec<char>, _) = (line.chars().collect(), random.char('2'..='9'));
            let at = random.usize(4..characters.len() - 1);
            match round % 4 {
                0 if characters[at] != other => characters[at] = other,
                1 if characters[at] != characters[at + 1] => characters.swap(at, at + 1),
                2 => drop(characters.remove(at + 1)),
                _ => characters.insert(at + random.usize(..3), other),
            }
            characters.into_iter().collect::<String>()
        };
        let lines: Vec<String> = IN_BRACKETS.iter().map(spoil).collect();
        let mut image = carton();
        image.print(fonts[round % 3], &lines.iter().map(String::as_str).collect::<Vec<_>>(), CORNER, LINE);
        assert_eq!(faults(&checked(&image)).len(), 4, "{lines:?}");
    }
}

#[test]
fn every_place_must_agree_and_every_field_must_have_one() {
    let with = |more: &[&str]| faults(&checked(&carton_with(&[&IN_BRACKETS[..], more].concat())));
    assert_eq!(with(&["Batch no.: AB12", "Use by 31.12.2027"]), [""; 0]);
    assert_eq!(with(&["Lot: AB13"]), ["10 differs"]);
    assert_eq!(with(&["Exp. DEC 2028"]), ["17 differs"]);
    assert_eq!(with(&["Exp. JUN 29"]), ["17 differs"]);
    assert_eq!(with(&["EXP: MM/YYYY"]).len(), 1);
    assert_eq!(with(&["Use by the date on the lid", "Takes a lot of 25 minutes", "PC 4711"]), [""; 0]);
    assert_eq!(faults(&checked(&carton_with(&IN_BRACKETS[..3]))), ["21 missing"]);
    let swapped = changed(changed(UNDER_TITLES, 2, "LOT SN345678"), 3, "SN AB12");
    assert_eq!(faults(&checked(&carton_with(&swapped))), ["10 differs", "21 differs"]);
}

#[test]
fn a_title_may_be_smaller_than_its_value_or_stand_on_a_panel() {
    for (lot, expected) in [("AB12", vec![]), ("AB13", vec!["10 differs"])] {
        let [mut small, mut on_panel] = [0, 1].map(|_| carton_with(&IN_BRACKETS));
        small.print(dejavu::sans::regular(), &["LOT:"], [230.0, 250.0], 22.0);
        on_panel.print_reversed(dejavu::sans::regular(), "LOT", [190, 230, 84, 44]);
        for mut image in [small, on_panel] {
            image.print(dejavu::sans::regular(), &[lot], [300.0, 230.0], 44.0);
            let report = checked(&image);
            assert_eq!(faults(&report), expected);
            assert_eq!(report.text.len(), 5);
        }
    }
}

#[test]
fn fields_may_share_a_line_and_a_value_may_stand_apart_from_its_title() {
    assert_agrees(&checked(&carton_with(&["(01) 0 9501101 53000 3 (17) 271231", "(10)AB12(21)SN345678"])));
    assert_agrees(&checked(&carton_with(&["PC 9501101530003", "Lot AB12, Exp 12/2027", "S/N:        SN345678"])));
    let mut table = carton_with(&[UNDER_TITLES[0], UNDER_TITLES[3], "BATCH/LOT", "AB12"]);
    table.print(dejavu::sans::regular(), &["USE BY (DD.MM.YY)", "31.12.27"], [520.0, CORNER[1] + 2.0 * LINE], LINE);
    assert_agrees(&checked(&table));
}

#[test]
fn what_cannot_be_confirmed_makes_the_label_inconclusive() {
    let mut blotted = carton_with(&IN_BRACKETS);
    blotted.paint([313, 112, 40, 36], |x, y| (x - 20.0).hypot(y - 18.0) < 18.0);
    // What is left of the lot is right, and the patch hides a further character.
    let mut covered = carton_with(&[IN_BRACKETS[0], IN_BRACKETS[1], IN_BRACKETS[3]]);
    covered.print(dejavu::sans_mono::regular(), &["(10)AB127"], [CORNER[0], 220.0], LINE);
    covered.paint([380, 205, 30, 66], |_, _| true);
    let mut cut_off = carton_with(&IN_BRACKETS[..3]);
    cut_off.print(dejavu::sans_mono::regular(), &IN_BRACKETS[3..], [675.0, 230.0], LINE);
    let crowded = carton_with(&changed(IN_BRACKETS, 2, "(10)AB12 7"));
    let untitled = carton_with(&changed(UNDER_TITLES, 2, "Partia AB12"));
    for (image, fault) in [(blotted, "10"), (covered, "10"), (cut_off, "21"), (crowded, "10"), (untitled, "10")] {
        let report = checked(&image);
        assert_eq!((faults(&report), report.verdict()), (vec![format!("{fault} unclear")], PageVerdict::Inconclusive));
    }

    let mut tiny = carton();
    tiny.print(dejavu::sans::regular(), &IN_BRACKETS, [200.0, 60.0], 9.0);
    assert!(checked(&tiny).text.iter().all(|place| place.agreement == Agreement::Unclear));
}

#[test]
fn a_line_is_followed_through_characters_that_touch_other_print() {
    let with_frame = |expiry| {
        let mut image = carton();
        image.print(
            dejavu::sans_mono::regular(),
            &[UNDER_TITLES[0], "LOT AB12", UNDER_TITLES[3], expiry],
            CORNER,
            LINE,
        );
        // A rule runs along the feet of the day, without which the rest is a right date too.
        image.paint([435, 176, 300, 3], |_, _| true);
        faults(&checked(&image))
    };
    assert_eq!([with_frame("EXP 2027-12-31"), with_frame("EXP 2027-12-30")], [vec![], vec!["17 differs"]]);
}

#[test]
fn ink_jet_dots_are_joined_into_characters() {
    let mut dots = Sheet::new(1300, 420).place(matrix("data-matrix-gs1"), 120.0, 120.0, 0.0).render();
    let mut solid = dots.clone();
    solid.print(dejavu::sans_mono::regular(), &UNDER_TITLES[1..3], [CORNER[0], 120.0], 80.0);
    dots.print(dejavu::sans::regular(), &[UNDER_TITLES[0], UNDER_TITLES[3]], CORNER, LINE);
    let is_set = |x: f64, y: f64| solid.reflectance(220 + x as usize / 5 * 5 + 2, y as usize / 5 * 5 + 2) < 0.5;
    dots.paint([220, 0, 1000, 400], |x, y| is_set(x, y) && (x % 5.0 - 2.0).hypot(y % 5.0 - 2.0) < 2.0);
    assert_agrees(&checked(&dots));
}

#[test]
fn on_a_sheet_each_label_needs_its_own_text() {
    let sheet = Sheet::new(700, 600).place(matrix("data-matrix-gs1"), 120.0, 120.0, 0.0);
    let mut image = sheet.place(matrix("data-matrix-gs1"), 120.0, 420.0, 0.0).render();
    image.print(dejavu::sans::regular(), &IN_BRACKETS, CORNER, LINE);
    image.print(dejavu::sans::regular(), &changed(IN_BRACKETS, 2, "")[..], [CORNER[0], CORNER[1] + 300.0], LINE);
    let report = checked(&image);
    assert_eq!(faults(&report), ["10 missing"]);
    assert_eq!(report.all_symbols().map(|symbol| symbol.verdict.code()).collect::<Vec<_>>(), ["pass", "fail"]);
}

#[test]
fn one_text_serves_two_kinds_of_symbol_and_a_link_needs_only_its_key() {
    let sheet = Sheet::new(900, 330).place(matrix("data-matrix-gs1"), 120.0, 120.0, 0.0);
    let mut both = sheet.place(matrix("qr-code-gs1"), 760.0, 150.0, 0.0).render();
    both.print(dejavu::sans::regular(), &IN_BRACKETS, CORNER, LINE);
    assert_eq!((faults(&checked(&both)).len(), checked(&both).text.len()), (0, 8));

    let alone = |name| Sheet::new(700, 330).place(matrix(name), 150.0, 150.0, 0.0).render();
    assert_eq!(faults(&checked(&alone("qr-code-link"))), ["01 missing"]);
    assert_eq!(checked(&alone("qr-code-advert")).symbols_2d[0].checks[&Check::Text], CheckStatus::NotApplicable);
}
