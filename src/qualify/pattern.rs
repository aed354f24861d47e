//! The modules of the test labels. Two outside encoders agreed on each; `tests/patterns` has the format and the method.

use serde::Deserialize;

const PATTERNS: &str = include_str!("patterns.jsonl");
/// A Data Matrix of 24 × 24 modules, which has 24 check codewords.
const MATRIX_ROWS: &str = "aaaaaa e0c12f c828bc d7bbad ea6220 ed50cd baa504 f8b571 aaaaee d47b5f d4f2d0 82ec1f f35178 \
                           de1acf fa4f4a c12673 dde968 cd20bf cb85de cba141 a115d4 a6d5fd aa95b2 ffffff";

#[derive(Clone, Debug, Deserialize)]
pub(super) struct Pattern {
    pub name: String,
    pub symbology: Option<String>,
    pub data: Option<String>,
    pub cc: Option<TwoD>,
    /// From the top.
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct TwoD {
    #[serde(rename = "type")]
    pub kind: String,
    pub data: String,
}

/// Its lengths are in modules.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "(String, f32, f32, String)")]
pub(super) struct Row {
    pub is_two_d: bool,
    pub height: f32,
    /// From the first bar of the linear component.
    pub left: f32,
    /// True for ink.
    pub modules: Vec<bool>,
}

impl From<(String, f32, f32, String)> for Row {
    fn from((role, height, left, hexadecimal): (String, f32, f32, String)) -> Self {
        let digits = hexadecimal.chars().filter_map(|digit| digit.to_digit(16));
        let modules = digits.flat_map(|digit| [8, 4, 2, 1].map(|bit| digit & bit != 0)).collect();
        Self { is_two_d: role == "2d", height, left, modules }
    }
}

impl Pattern {
    pub fn all() -> impl Iterator<Item = Self> {
        PATTERNS.lines().map(|line| serde_json::from_str(line).expect("the built-in patterns are sound"))
    }

    pub fn rows_of(name: &str) -> Vec<Row> {
        Self::all().find(|pattern| pattern.name == name).expect("it is one of the built-in patterns").rows
    }

    pub fn rows_of_matrix() -> Vec<Row> {
        MATRIX_ROWS.split(' ').map(|row| Row::from((String::new(), 1.0, 0.0, row.to_owned()))).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_pattern_is_one_that_the_outside_encoders_made() {
        let of_bars = include_str!("../../tests/patterns/patterns.jsonl");
        assert!(PATTERNS.lines().all(|own| of_bars.lines().any(|line| line == own)));
        assert!(include_str!("../../tests/patterns/matrix.jsonl").contains(MATRIX_ROWS));
    }
}
