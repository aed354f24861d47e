//! How counts, shares and text from outside are put into messages.

use std::borrow::Cow;

/// With an ellipsis in place of what lies beyond so many characters.
pub(crate) fn shortened(text: &str, characters: usize) -> String {
    text.char_indices().nth(characters).map_or(text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

/// `1 symbol`, `2 symbols`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `46 %` for 0.46.
pub(crate) fn percent(share: f32) -> String {
    // Adding zero turns -0 into 0.
    format!("{:.0} %", share * 100.0 + 0.0)
}

/// Spells out control characters, as in `\n` and `\u{1b}`, so that the text shows as one line.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(steers) {
        return Cow::Borrowed(text);
    }
    text.chars().map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}

/// Controls, Unicode's line separators, and the marks that reorder what follows them.
fn steers(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn controls_are_spelled_out_and_other_scripts_are_not() {
        assert_eq!(printable("a\x1b[2J\n\u{9b}\u{202e}é標"), r"a\u{1b}[2J\n\u{9b}\u{202e}é標");
    }
}
