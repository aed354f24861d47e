//! The serial numbers that a lot is to have.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

/// Written as its first and its last number, such as `["SN001", "SN100"]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Vec<String>", into = "Vec<String>")]
pub(crate) struct SerialRange {
    prefix: String,
    numbers: RangeInclusive<u128>,
    /// Zeros fill each number up to the length of the first.
    width: usize,
}

fn split(serial: &str) -> Option<(&str, u128)> {
    let prefix = serial.trim_end_matches(|character: char| character.is_ascii_digit());
    Some((prefix, serial[prefix.len()..].parse().ok()?))
}

impl TryFrom<Vec<String>> for SerialRange {
    type Error = &'static str;

    fn try_from(ends: Vec<String>) -> Result<Self, Self::Error> {
        let range = || {
            let [first, last] = ends.as_slice() else { return None };
            let ((prefix, from), (_, to)) = (split(first)?, split(last)?);
            let range = Self { prefix: prefix.to_owned(), numbers: from..=to, width: first.len() - prefix.len() };
            (from <= to && to < u128::MAX && range.spelt(to) == *last).then_some(range)
        };
        range().ok_or(r#"`serial-numbers` needs the first and the last, alike but for their final digits, such as ["A001", "A100"]"#)
    }
}

impl From<SerialRange> for Vec<String> {
    fn from(range: SerialRange) -> Self {
        vec![range.spelt(*range.numbers.start()), range.spelt(*range.numbers.end())]
    }
}

impl SerialRange {
    pub fn contains(&self, serial: &str) -> bool {
        self.number_of(serial).is_some()
    }

    /// How many of its numbers are not among `present`, and each stretch of them in words.
    pub fn missing<'a>(&self, present: impl Iterator<Item = &'a str>) -> (u128, Vec<String>) {
        let present: BTreeSet<u128> = present.filter_map(|serial| self.number_of(serial)).collect();
        let (mut next, mut count, mut stretches) = (*self.numbers.start(), 0, Vec::new());
        for number in present.into_iter().chain([self.numbers.end() + 1]) {
            if number > next {
                count += number - next;
                stretches.push(Self { numbers: next..=number - 1, ..self.clone() }.to_string());
            }
            next = number.saturating_add(1);
        }
        (count, stretches)
    }

    fn number_of(&self, serial: &str) -> Option<u128> {
        split(serial)
            .map(|(_, number)| number)
            .filter(|number| self.numbers.contains(number) && self.spelt(*number) == serial)
    }

    fn spelt(&self, number: u128) -> String {
        format!("{}{number:0width$}", self.prefix, width = self.width)
    }
}

impl fmt::Display for SerialRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, last] = [self.numbers.start(), self.numbers.end()].map(|&number| self.spelt(number));
        if first == last { f.write_str(&first) } else { write!(f, "{first} to {last}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range(first: &str, last: &str) -> Option<SerialRange> {
        vec![first.to_owned(), last.to_owned()].try_into().ok()
    }

    #[test]
    fn a_number_must_be_spelt_as_the_range_is() {
        let lot = range("A008", "A012").unwrap();
        assert_eq!(
            ["A008", "A012", "A013", "A9", "B009"].map(|serial| lot.contains(serial)),
            [true, true, false, false, false]
        );
        assert_eq!(lot.missing(["A009", "A010", "A9"].into_iter()), (3, vec!["A008".into(), "A011 to A012".into()]));
        assert!(range("1", "100").unwrap().contains("17"));
        assert_eq!([range("A1", "B9"), range("9", "1"), range("A", "B")], [None, None, None]);
    }
}
