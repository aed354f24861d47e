//! Learning a layout, and grading against it. Every place here follows from where the renderer puts the symbols.

use symgrade::{Layout, Report};

use super::{PIXELS_PER_MM, column, failures, label};
use crate::grader::{assert_near, report, report_with};
use crate::program::Desk;
use crate::render::{Image, Label, Sheet};

/// A symbol, its middle in millimetres from the label's, and its own turn.
type Part = (Label, [f64; 2], f64);

const SIDE: usize = 1300;

/// A product label: a composite, a serial number and a carton code.
fn parts(serial: &str) -> Vec<Part> {
    vec![
        (label("ean-13-cc-a"), [-22.0, -15.0], 0.0),
        (label(serial), [22.0, -15.0], 0.0),
        (label("ean-8"), [0.0, 22.0], 90.0),
    ]
}

fn usual_parts() -> Vec<Part> {
    parts("cc-method-0-numeric")
}

/// The label, turned counter-clockwise about the picture's middle.
fn picture(parts: Vec<Part>, degrees: f64) -> Image {
    let (sin, cos) = degrees.to_radians().sin_cos();
    let mut sheet = Sheet::new(SIDE, SIDE);
    for (label, [x, y], turn) in parts {
        let [right, down] = [x * cos + y * sin, y * cos - x * sin].map(|mm| SIDE as f64 / 2.0 + mm * PIXELS_PER_MM);
        sheet = sheet.place(label, right, down, degrees + turn);
    }
    sheet.render()
}

/// Through its file, as the command does.
fn learned(samples: &[Image]) -> Layout {
    let reports: Vec<Report> = samples.iter().map(report).collect();
    Layout::from_toml("label.toml", &Layout::learn(&reports).unwrap().to_toml()).unwrap()
}

fn usual_layout() -> Layout {
    learned(&[picture(usual_parts(), 0.0)])
}

fn against(layout: &Layout, image: &Image) -> Report {
    report_with(image, |settings| settings.layout = Some(layout.clone()))
}

/// The usual label with one change, lying at an angle.
fn changed(change: impl FnOnce(&mut Vec<Part>)) -> Report {
    let mut parts = usual_parts();
    change(&mut parts);
    against(&usual_layout(), &picture(parts, 200.0))
}

#[test]
fn the_next_serial_number_passes_at_any_angle() {
    let layout = usual_layout();
    for degrees in [3.0, 90.0, 147.0, 180.0] {
        let report = against(&layout, &picture(parts("cc-method-0-odd-digit"), degrees));
        assert!(report.passes(), "{degrees}: {:?}", report.findings);
    }
}

#[test]
fn a_missing_symbol_is_named_and_drawn_where_it_should_be() {
    let mut parts = usual_parts();
    parts.pop();
    let report = against(&usual_layout(), &picture(parts, 90.0));
    assert_eq!(failures(&report), ["missing-symbol"]);
    assert_eq!(report.missing[0].name, "EAN-8");
    // A quarter turn takes 22 mm down to 22 mm right.
    let middle = |axis: usize| report.missing[0].outline.iter().map(|corner| corner[axis].0).sum::<f32>() / 4.0;
    assert_near(middle(0), SIDE as f64 / 2.0 + 22.0 * PIXELS_PER_MM, PIXELS_PER_MM);
    assert_near(middle(1), SIDE as f64 / 2.0, PIXELS_PER_MM);
}

#[test]
fn a_symbol_may_move_by_three_millimetres() {
    assert!(changed(|parts| parts[2].1[0] += 2.6).passes());
    let report = changed(|parts| parts[2].1[0] += 3.4);
    assert_eq!(failures(&report), ["moved-symbol"]);
    let moved = report.all_symbols().find(|symbol| Some(symbol.number) == report.missing[0].moved_symbol).unwrap();
    assert_eq!(moved.symbology.unwrap().code(), "ean-8");
    assert_eq!(failures(&changed(|parts| parts[2].1[0] += 25.0)), ["moved-symbol"]);
    assert_eq!(failures(&changed(|parts| parts[2].2 = 270.0)), ["moved-symbol"]);
}

#[test]
fn an_extra_or_a_wrong_symbol_fails() {
    assert_eq!(failures(&changed(|parts| parts.push((label("upc-e"), [28.0, 22.0], 0.0)))), ["extra-symbol"]);
    assert_eq!(failures(&changed(|parts| parts[2].0 = label("upc-e"))), ["wrong-symbol"]);
    assert_eq!(failures(&changed(|parts| parts[0] = (label("ean-13"), [-22.0, -13.0], 0.0))), ["wrong-symbol"]);
    assert_eq!(failures(&changed(|parts| parts[2].0 = label("ean-8").bar_height(40.0))), ["wrong-size"]);
    assert_eq!(failures(&changed(|parts| parts[2].0 = label("ean-8").x_mm(0.4))), ["wrong-size"; 2]);
}

#[test]
fn fixed_fields_must_match_unless_the_expected_data_overrides_them() {
    let text = usual_layout().to_toml();
    assert!(text.contains("(10)AB123") && text.contains("(21)\""), "{text}");
    let other_lot = Layout::from_toml("label.toml", &text.replace("(10)AB123", "(10)OLD")).unwrap();
    let image = picture(usual_parts(), 0.0);
    assert_eq!(failures(&against(&other_lot, &image)), ["wrong-data"]);
    let expecting = |expected: &str| {
        report_with(&image, |settings| {
            settings.layout = Some(other_lot.clone());
            settings.expect = Some(expected.parse().unwrap());
        })
    };
    assert!(expecting("(10)AB123").passes());
    assert!(!expecting("(10)OLD").passes());
    assert!(!expecting("(17)281231").passes(), "the lot is not overridden");
}

#[test]
fn a_picture_without_a_scale_may_be_taken_from_nearer() {
    let unscaled = |pixels_per_module: f64, gap: f64| {
        let at = |mm: f64| 650.0 + mm * pixels_per_module / 0.33;
        let symbol = |name| label(name).pixels_per_module(pixels_per_module);
        let sheet = Sheet::new(SIDE, SIDE).place(symbol("ean-13"), 650.0, at(-15.0), 0.0);
        Image { dpi: 0.0, ..sheet.place(symbol("ean-8"), 650.0, at(gap), 0.0).render() }
    };
    let layout = learned(&[unscaled(4.0, 18.0)]);
    assert!(against(&layout, &unscaled(5.5, 18.0)).passes());
    assert_eq!(failures(&against(&layout, &unscaled(5.5, 23.0))), ["moved-symbol"]);
}

#[test]
fn a_blank_on_a_sheet_is_found_wherever_it_is() {
    let centre = |place: usize| [250.0 + 420.0 * (place % 4) as f64, 200.0 + 330.0 * (place / 4) as f64];
    let sheet = |blanks: &[usize]| {
        let printed = (0..12).filter(|place| !blanks.contains(place)).map(centre);
        printed.fold(Sheet::new(1760, 1060), |sheet, [x, y]| sheet.place(label("ean-8"), x, y, 0.0)).render()
    };
    let layout = learned(&[sheet(&[])]);
    assert_eq!(layout.to_toml().matches("[[symbol]]").count(), 1);
    for blanks in [&[0][..], &[6], &[0, 4, 8], &[8, 9, 10, 11]] {
        let report = against(&layout, &sheet(blanks));
        assert_eq!(failures(&report), vec!["missing-symbol"; blanks.len()]);
        for (missing, &place) in report.missing.iter().zip(blanks) {
            let [lower_left, _, upper_right, _] = missing.outline;
            assert_near(lower_left[0].0.midpoint(upper_right[0].0), centre(place)[0], PIXELS_PER_MM);
            assert_near(lower_left[1].0.midpoint(upper_right[1].0), centre(place)[1], PIXELS_PER_MM);
        }
    }
}

#[test]
fn samples_that_fail_or_disagree_are_refused_with_the_reason() {
    let desk = Desk::with_labels();
    desk.write("one.png", column([label("ean-13"), label("ean-8")]).png());
    desk.write("two.png", column([label("ean-13")]).png());
    for (samples, reason) in [
        (["good.png", "bad.png"], "bad.png: symbol 1 (GS1 DataBar Limited with CC-A) does not pass"),
        (["one.png", "two.png"], "two.png: it disagrees with one.png: a symbol is missing: EAN-8"),
        (["one.png", "absent.png"], "absent.png: no such file"),
    ] {
        let run = desk.run(&["learn", samples[0], samples[1], "--output", "label.toml"]);
        assert!(run.status == 2 && run.err.contains(reason), "{run:?}");
        assert!(!desk.path("label.toml").exists());
    }
    assert_eq!(desk.run(&["learn", "good.png", "--output", "bad.png"]).status, 2);
}

#[test]
fn a_job_s_options_may_name_the_layout_before_it_is_learned() {
    let desk = Desk::with_labels();
    desk.write("other.png", column([label("ean-8")]).png());
    desk.write("symgrade.toml", "layout = 'label.toml'\nunique = true");
    assert_eq!(desk.run(&["learn", "good.png", "good.png", "--output", "label.toml"]).status, 0);
    assert_eq!(["good.png", "other.png"].map(|file| desk.run(&["grade", file]).status), [0, 1]);
}

#[test]
fn a_layout_of_version_1_opens_and_a_mistake_is_named_with_its_line() {
    let text = include_str!("../../stored/layout-1.toml");
    let layout = Layout::from_toml("label.toml", text).unwrap();
    assert!(against(&layout, &label("ean-13-cc-a").render()).passes());
    assert!(!against(&layout, &label("ean-13").render()).passes());
    for (right, wrong, named) in [
        ("schema = 1", "schema = 4", "later symgrade"),
        ("\"ean-13\"", "\"ean13\"", "'ean13' is not a symbology"),
        ("tolerance", "tolerence", "label.toml, line 6: unknown field `tolerence`"),
        ("size = [", "size = [-", "[[symbol]] 1: `size`"),
    ] {
        let message = Layout::from_toml("label.toml", &text.replace(right, wrong)).unwrap_err().to_string();
        assert!(message.contains(named), "{message}");
    }
}
