//! A made-up report with something in every part, for the writers' tests.

use serde_json::json;

use crate::model::{Check, Finding, Report, Rule, Symbol};

pub(crate) fn report() -> Report {
    let mut report = Report { symbols: vec![symbol()], ..Report::empty("label.png", 1) };
    crate::check::add_missing_reasons(&mut report);
    report
}

fn symbol() -> Symbol {
    let corner = json!({ "x": 0, "y": 0 });
    let findings = findings();
    let linear = json!({
        "symbology": "databar-limited", "data": "(01)09501101530003", "grade": 2.4,
        "x_mm": 0.33, "x_pixels": 7.8, "width": 74, "height": 10, "scans": [],
        "parameters": {
            "decode": { "value": 1, "grade": 4 },
            "symbol_contrast": { "value": 0.46, "grade": 2.4 },
            "defects": { "value": 0.18, "grade": 3.4 },
            "bar_gain": { "value": 0.05 },
        },
    });
    let cc = json!({
        "type": "cc-a", "columns": 3, "rows": 4, "data": "(17)261301(10)0042", "grade": 3, "row_height": 2,
        "error_correction_codewords": 4, "corners": [corner, corner, corner, corner], "scans": [], "codewords": [],
        "parameters": { "codeword_yield": { "value": 0.64, "grade": 3 } },
    });
    serde_json::from_value(json!({
        "verdict": "fail", "grade": 2.4, "formal_grade": "2.4/10/660",
        "limited_by": { "component": "linear", "parameter": "symbol_contrast" },
        "data": "(01)09501101530003(17)261301(10)0042",
        "fields": [
            { "ai": "01", "title": "GTIN", "value": "09501101530003", "component": "linear" },
            { "ai": "17", "title": "USE BY or EXPIRY", "value": "261301", "component": "cc" },
            { "ai": "10", "title": "BATCH/LOT", "value": "0042", "component": "cc" },
        ],
        "transmitted": [], "aperture": { "mm": 0.264, "modules": 0.8 }, "linear": linear, "cc": cc,
        "alignment": {
            "dx_left": -3.5, "dx_right": -3.3, "dy_left": 0.1, "dy_right": 0.1, "angle_deg": 0,
            "nominal": [corner, corner],
        },
        "checks": Finding::sum_up(&findings), "findings": findings,
        "causes": [{ "code": "low-contrast", "evidence": "The stock is dark.", "remedy": "Use a whiter stock." }],
        "placement": { "origin": [0, 0], "right": [1, 0], "up": [0, -1] },
    }))
    .unwrap()
}

fn findings() -> Vec<Finding> {
    let sideways = Rule::new("sideways", Check::HorizontalAlignment, "ISO/IEC 24723 12.3");
    vec![
        Rule::new("linkage", Check::Linkage, "ISO/IEC 24723 13.4").pass("The linkage flag is set."),
        sideways.fail("The 2D component lies too far left.").measured("-3.50X").limit("±3X").at("left corner"),
        Rule::new("date", Check::Gs1Data, "GS1 General Specifications").fail("There is no month 13.").spanning(24..26),
    ]
}
