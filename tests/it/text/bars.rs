//! The digits of EAN/UPC, and the data of bars that are not GS1's.

use super::*;
use crate::grader::has;

/// In pixels.
const MODULE: f32 = 5.0;
/// In modules.
const HEIGHT: f32 = 40.0;

/// The picture, and the place of so many modules along the bars and under their top.
fn bars(name: &str) -> (Image, impl Fn(f32, f32) -> [f32; 2]) {
    let label =
        Label::named(name).pixels_per_module(MODULE.into()).bar_height(HEIGHT.into()).margins(20.0, 18.0, 20.0, 20.0);
    (label.render(), move |x: f32, y: f32| {
        label.pixel_at(&Camera::new(), x.into(), y.into()).map(|pixels| pixels as f32)
    })
}

/// With long guards, and each group of digits at its module.
fn retail(name: &str, guards: &[f32], groups: &[(&str, f32)]) -> Image {
    let (mut image, at) = bars(name);
    for &guard in guards {
        let [left, top] = at(guard, HEIGHT).map(|pixels| pixels.round() as usize);
        image.paint([left, top, MODULE as usize, 5 * MODULE as usize], |_, _| true);
    }
    for &(digits, module) in groups {
        image.print(dejavu::sans_mono::regular(), &[digits], at(module, HEIGHT - 1.5), 13.0 * MODULE);
    }
    image
}

#[test]
fn retail_digits_are_read_between_their_guards() {
    let guards = [0.0, 2.0, 46.0, 48.0, 92.0, 94.0];
    let ean =
        |first, left, right| checked(&retail("ean-13", &guards, &[(first, -9.0), (left, 4.5), (right, 50.5)]).turned());
    assert_agrees(&ean("9", "521234", "543213"));
    assert_eq!(faults(&ean("9", "521234", "543218")), ["01 differs"]);
    assert_eq!(faults(&ean("8", "521234", "543213")), ["01 differs"]);
    assert_eq!(faults(&ean("", "521234", "543213")), ["01 unclear"]);
    assert_eq!(faults(&ean("", "", "")), ["01 missing"]);

    assert_agrees(&checked(&retail("upc-a", &guards, &[("0", -9.0), ("12345", 11.0), ("67890", 51.0), ("5", 97.0)])));
    assert_agrees(&checked(&retail("ean-8", &[], &[("95212340", 6.0)])));
    assert_agrees(&checked(&retail(
        "upc-e",
        &[0.0, 2.0, 46.0, 48.0, 50.0],
        &[("0", -9.0), ("123456", 4.5), ("5", 52.0)],
    )));
}

#[test]
fn right_digits_further_down_do_not_excuse_wrong_ones_under_the_bars() {
    let mut image = retail("ean-8", &[], &[("95270040", 6.0)]);
    image.print(dejavu::sans::regular(), &["95212340"], bars("ean-8").1(12.0, HEIGHT + 11.0), 8.0 * MODULE);
    assert_eq!(faults(&checked(&image)), ["01 differs"]);
}

#[test]
fn an_add_on_needs_its_digits_above_it() {
    let name = "ean-13-add-on-5";
    let with = |digits: &str| {
        let (mut image, at) = (retail(name, &[], &[("9521234543213", 3.0)]), bars(name).1);
        image.print(dejavu::sans_mono::regular(), &[digits], at(112.0, -12.0), 13.0 * MODULE);
        faults(&checked(&image))
    };
    assert_eq!([with("54321"), with("54821"), with("")], [vec![], vec!["add-on differs"], vec!["add-on missing"]]);
}

#[test]
fn plain_data_is_known_by_its_value() {
    let under = |name, text: &str, y: f32| {
        let (mut image, at) = bars(name);
        image.print(dejavu::sans::regular(), &[text], at(10.0, y), 8.0 * MODULE);
        checked(&image)
    };
    for (name, text) in [
        ("code-39", "*CODE-39*"),
        ("code-128", "Item: Code 128 B"),
        ("code-128-set-c", "(012) 3456789"),
        ("itf-14", "1 95 21234 54321 0"),
    ] {
        let report = under(name, text, HEIGHT + 7.0);
        assert_agrees(&report);
        assert!(!has(&report.symbols[0].findings, "text-not-below"));
    }
    assert_eq!(faults(&under("code-39", "CODE-38", HEIGHT + 2.0)), ["data differs"]);
    assert_eq!(faults(&under("code-39", "7 CODE-39", HEIGHT + 2.0)), ["data unclear"]);
    assert_eq!(faults(&under("code-39", "Keep dry", HEIGHT + 2.0)), ["data missing"]);
    assert_eq!(faults(&under("code-128-fnc4", "cafe", HEIGHT + 2.0)), ["data unclear"]);

    let above = under("gs1-128", "(01)09521234543213", -11.0);
    assert!(above.passes() && has(&above.symbols[0].findings, "text-not-below"));
}
