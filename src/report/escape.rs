//! Text from labels and file names stays text: it cannot run in a page or in a spreadsheet.

use crate::wording::printable;

/// Printable text for an element or a quoted attribute of HTML or SVG.
pub(crate) fn markup(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(printable(text).into_owned(), |text, (sign, entity)| text.replace(sign, entity))
}

/// Puts an apostrophe before text that a spreadsheet would take for a formula, a number or a date.
/// Text that starts with an apostrophe gets another, so that dropping the first always gives the original.
pub(crate) fn spreadsheet_text(text: &str) -> String {
    let text = printable(text);
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    let is_numeric = text.contains(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || " .,:/+-%$eE".contains(c));
    if is_formula || is_numeric || text.starts_with('\'') { format!("'{text}") } else { text.into_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_and_numbers_get_an_apostrophe() {
        for text in ["=1+1", " =A1", "+x", "-x.png", "@SUM(1)", "00123", "12E3", "1/2", "'x"] {
            assert_eq!(spreadsheet_text(text), format!("'{text}"));
        }
        for text in ["", "(01)09501101530003", "001.png", "étiquette.png", "e"] {
            assert_eq!(spreadsheet_text(text), text);
        }
    }
}
