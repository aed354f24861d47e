//! Type styles, and breaking text into lines. Lengths are in points.

use crate::report::canvas::typeface::Typeface;
use crate::report::canvas::{BAD, BLUE, DOUBTFUL, GOOD, INK, MUTED, rgb};
use crate::report::document::{Cell, Emphasis};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub em: f32,
    pub is_bold: bool,
    pub rgb: [u8; 3],
}

impl Style {
    pub const BODY: Self = Self { em: 8.0, is_bold: false, rgb: rgb(INK) };
    pub const FAINT: Self = Self { rgb: rgb(MUTED), ..Self::BODY };
    pub const SMALL: Self = Self { em: 6.8, ..Self::FAINT };
    pub const STRONG: Self = Self { is_bold: true, ..Self::BODY };

    pub fn of(cell: &Cell) -> Self {
        match cell.emphasis {
            _ if cell.link.is_some() => Self { rgb: rgb(BLUE), ..Self::BODY },
            Emphasis::Plain => Self::BODY,
            Emphasis::Faint => Self::FAINT,
            Emphasis::Strong => Self::STRONG,
            Emphasis::Good => Self { rgb: rgb(GOOD), ..Self::BODY },
            Emphasis::Doubtful => Self { rgb: rgb(DOUBTFUL), ..Self::STRONG },
            Emphasis::Bad => Self { rgb: rgb(BAD), ..Self::STRONG },
        }
    }

    pub const fn sized(self, em: f32) -> Self {
        Self { em, ..self }
    }

    /// From one line to the next.
    pub fn leading(self) -> f32 {
        1.28 * self.em
    }

    pub fn width(self, text: &str) -> f32 {
        let typeface = Typeface::sans(self.is_bold);
        self.em * typeface.width(&typeface.legible(text))
    }

    /// At least one line. It breaks after a space, or failing that before a bracket or after a slash, or anywhere.
    pub fn lines(self, text: &str, width: f32) -> Vec<String> {
        let typeface = Typeface::sans(self.is_bold);
        let text = typeface.legible(text);
        let mut glyphs = typeface.shape(&text);
        glyphs.sort_by_key(|glyph| glyph.text.start);
        // Where each glyph's text starts, and how wide all before it is.
        let mut stops = vec![(0, 0.0)];
        for glyph in glyphs {
            stops.push((glyph.text.end, stops[stops.len() - 1].1 + self.em * glyph.advance));
        }
        let (mut lines, mut rest) = (Vec::new(), stops.as_slice());
        loop {
            let (start, before) = rest[0];
            let fitting = rest.partition_point(|(_, after)| after - before <= width + 0.01).max(2);
            if fitting >= rest.len() {
                lines.push(text[start..].to_owned());
                return lines;
            }
            let last =
                |is_break: &dyn Fn(usize) -> bool| (fitting / 3 + 1..fitting).rev().find(|&at| is_break(rest[at].0));
            let end = last(&|at| text[..at].ends_with(' '))
                .or_else(|| last(&|at| text[at..].starts_with(['(', '\\']) || text[..at].ends_with(['/', '-', '_'])))
                .unwrap_or(fitting - 1);
            lines.push(text[start..rest[end].0].to_owned());
            rest = &rest[end..];
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_fit_and_lose_nothing() {
        for text in
            ["", "two words ".repeat(30).as_str(), &"(10)W".repeat(90), &"W".repeat(300), &"e\u{301}אב ".repeat(40)]
        {
            let lines = Style::BODY.lines(text, 100.0);
            assert_eq!(lines.concat(), text);
            assert!(lines.iter().all(|line| Style::BODY.width(line) < 101.0), "{lines:?}");
        }
    }
}
