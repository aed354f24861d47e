//! The printed text against the symbols' data. The data is the outside encoders', and the text is typed here.

mod bars;
mod job;
mod lines;

use symgrade::{Agreement, Report, Settings};

use crate::grader::report_with;
use crate::render::{Camera, Image, Label, Sheet};

/// What `data-matrix-gs1` holds.
const IN_BRACKETS: [&str; 4] = ["(01)09501101530003", "(17)271231", "(10)AB12", "(21)SN345678"];
const UNDER_TITLES: [&str; 4] = ["GTIN 09501101530003", "EXP 2027-12", "LOT AB12", "SN SN345678"];
/// In pixels: where the text starts, and the height of a line.
const CORNER: [f32; 2] = [230.0, 40.0];
const LINE: f32 = 36.0;

fn matrix(name: &str) -> Label {
    Label::matrix(name).pixels_per_module(6.0)
}

/// A Data Matrix on the left, and room for text.
fn carton() -> Image {
    Sheet::new(900, 330).place(matrix("data-matrix-gs1"), 120.0, 120.0, 0.0).photograph(&Camera::new().blur(0.6))
}

fn carton_with(lines: &[&str]) -> Image {
    let mut image = carton();
    image.print(dejavu::sans::regular(), lines, CORNER, LINE);
    image
}

/// With one line in place of another.
fn changed<'a>(mut lines: [&'a str; 4], index: usize, line: &'a str) -> [&'a str; 4] {
    lines[index] = line;
    lines
}

fn checked_with(image: &Image, adjust: impl FnOnce(&mut Settings)) -> Report {
    report_with(image, |settings| {
        settings.text = true;
        adjust(settings);
    })
}

fn checked(image: &Image) -> Report {
    checked_with(image, |_| ())
}

/// The places that do not agree, such as `17 differs`.
#[track_caller]
fn faults(report: &Report) -> Vec<String> {
    assert!(!report.text.is_empty(), "no text was checked");
    let faults = report.text.iter().filter(|place| place.agreement != Agreement::Agrees);
    faults.map(|place| format!("{} {}", place.field, place.agreement.code())).collect()
}

#[track_caller]
fn assert_agrees(report: &Report) {
    let reasons: Vec<_> = report.all_symbols().flat_map(|symbol| symbol.reasons).collect();
    assert!(faults(report).is_empty(), "{reasons:?}");
}
