//! The titles under which a field's value is printed, where it stands without its bracketed identifier.

use std::fmt;
use std::str::FromStr;

use super::table::identifier_named;
use crate::error::ParseError;

/// Those of medicines and of logistic labels.
const USUAL: [(&str, &[&str]); 7] = [
    ("00", &["SSCC"]),
    ("01", &["GTIN", "PC", "NTIN"]),
    ("10", &["LOT", "Batch", "Ch.-B", "BN"]),
    ("11", &["MFG", "MFD"]),
    ("15", &["BBE", "Best before"]),
    ("17", &["EXP", "Expiry", "Use by"]),
    ("21", &["SN", "S/N", "Serial"]),
];

/// A title under which a label prints a field, written like `(10)Lote`. Letter case and a closing colon or full stop
/// make no difference.
#[derive(Clone, Debug, PartialEq)]
pub struct Title {
    pub(crate) ai: String,
    pub(crate) words: String,
}

impl Title {
    pub(crate) fn usual() -> impl Iterator<Item = Self> {
        let title = |ai: &str, words: &str| Self { ai: ai.to_owned(), words: words.to_owned() };
        USUAL.into_iter().flat_map(move |(ai, all)| all.iter().map(move |words| title(ai, words)))
    }
}

impl FromStr for Title {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let refusal = |why: &str| ParseError::new(format!("the title '{text}' {why}"), "write it like (10)Lote");
        let parts = text.trim().strip_prefix('(').and_then(|rest| rest.split_once(')'));
        let (ai, words) = parts.ok_or_else(|| refusal("names no identifier in brackets"))?;
        let words = words.trim().trim_end_matches([':', '.']);
        identifier_named(ai).ok_or_else(|| refusal("has an unknown identifier"))?;
        if !words.chars().any(char::is_alphabetic) {
            return Err(refusal("has no word"));
        }
        if !words.chars().all(|character| character.is_ascii_graphic() || character == ' ') {
            let cause = format!("the title '{text}' has letters that are not read");
            return Err(ParseError::new(cause, "only Latin letters without accents are; give a part that has none"));
        }
        Ok(Self { ai: ai.to_owned(), words: words.to_owned() })
    }
}

impl fmt::Display for Title {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}){}", self.ai, self.words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_title_needs_a_known_identifier_and_a_word_that_can_be_read() {
        assert_eq!(" (17) Verw. bis: ".parse::<Title>().unwrap().to_string(), "(17)Verw. bis");
        for (text, why) in
            [("Lote", "brackets"), ("(5)Lote", "unknown"), ("(10):", "no word"), ("(10)Серия", "not read")]
        {
            assert!(text.parse::<Title>().unwrap_err().to_string().contains(why), "{text}");
        }
    }
}
