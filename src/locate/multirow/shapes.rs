//! The sizes of PDF417 that its row indicators vote for.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::symbology::pdf417::{Fact, Indicator, MIN_ROWS, Shape};

/// So many values of each fact are tried, since a damaged indicator may outvote a good one.
const MAX_VALUES: usize = 2;
/// What is assumed where no indicator tells: the lowest recommended level, and one column.
const ASSUMED_LEVEL: u8 = 2;
const ASSUMED_COLUMNS: usize = 1;

/// The best supported first.
pub(super) fn voted_by(indicators: &[Indicator]) -> Vec<Shape> {
    let rows_seen = indicators.iter().map(|indicator| indicator.row + 1).fold(MIN_ROWS, usize::max);
    let assumed = Shape { rows: rows_seen, columns: ASSUMED_COLUMNS, level: ASSUMED_LEVEL };
    let [row_groups, levels, columns] = Fact::ALL.map(|fact| leading_values(indicators, fact, assumed.stated(fact)));

    let mut shapes = Vec::new();
    for &row_groups in &row_groups {
        for &level_and_rows in &levels {
            for &columns in &columns {
                shapes.extend(Shape::from_facts(row_groups, level_and_rows, columns));
            }
        }
    }
    shapes
}

/// The values of one fact with the most votes, or else `assumed`.
fn leading_values(indicators: &[Indicator], fact: Fact, assumed: usize) -> Vec<usize> {
    let mut votes: BTreeMap<usize, usize> = BTreeMap::new();
    for indicator in indicators.iter().filter(|indicator| indicator.fact == fact) {
        *votes.entry(indicator.value).or_default() += 1;
    }
    let mut values: Vec<usize> = votes.keys().copied().collect();
    values.sort_by_key(|value| Reverse(votes[value]));
    values.truncate(MAX_VALUES);
    if values.is_empty() { vec![assumed] } else { values }
}
