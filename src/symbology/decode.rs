//! Hands widths and rows to the decoder of their family. This is the one file that knows every family.
//!
//! The functions that skip the check character serve to explain why a symbol does not decode. Nothing that they give
//! may be graded, or reported as the symbol's data.

use super::decoded::{Decoded, Link};
use super::row::{CheckValue, Family, Row};
use super::{code128, databar, ean_upc, two_width};
use crate::gs1::Content;
use crate::model::Symbology;

/// ISO/IEC 24724 7.2.8: the symbol characters in a row of Expanded Stacked.
pub(crate) const MIN_EXPANDED_ROW_CHARACTERS: usize = 2;

impl Family {
    /// Runs the reference decode algorithm from the first of `widths` for as far as the row goes.
    ///
    /// DataBar rows run from inner guard element to inner guard element, since the outer ones may merge with the
    /// background. All others start and end with a bar.
    pub fn read(self, widths: &[f32], starts_dark: bool) -> Option<Row> {
        let row = self.read_unchecked(widths, starts_dark)?;
        let is_valid = match self {
            Self::Omni => Decoded::assemble(&[&row]).is_some(),
            Self::Expanded => row.character_count() >= MIN_EXPANDED_ROW_CHARACTERS,
            _ => row.check.is_none_or(CheckValue::holds),
        };
        is_valid.then_some(row)
    }

    /// As [`Family::read`], but whatever the check character says, and however short a row of Expanded is.
    pub fn read_unchecked(self, widths: &[f32], starts_dark: bool) -> Option<Row> {
        match (self, starts_dark) {
            (Self::OmniHalf, _) => databar::omni::read_half(widths, starts_dark),
            (Self::Expanded, _) => databar::expanded::read(widths, starts_dark),
            (_, false) => None,
            (Self::Ean13 | Self::Ean8, _) => ean_upc::read_two_halves(self, widths),
            (Self::UpcE, _) => ean_upc::read_upc_e(widths),
            (Self::AddOn, _) => ean_upc::read_add_on(widths),
            (Self::Code128, _) => code128::read(widths),
            (Self::Omni, _) => databar::omni::read(widths),
            (Self::Limited, _) => databar::limited::read(widths),
            (Self::Itf, _) => two_width::itf::read(widths),
            (Self::Code39, _) => two_width::code39::read(widths),
        }
    }
}

impl Row {
    /// A UPC-E of number system 1, which no standard permits, from its first bar.
    pub fn upc_e_of_system_1(widths: &[f32]) -> Option<Self> {
        ean_upc::read_upc_e_of_system(b'1', widths).filter(|row| row.check.is_some_and(CheckValue::holds))
    }

    /// Whether it can be the top row of its stacked symbol.
    pub fn is_top(&self) -> bool {
        match self.family {
            Family::Expanded => databar::expanded::announced_count(self).is_some(),
            _ => self.starts_dark,
        }
    }

    /// How many symbol characters a row of Expanded or a Code 128 symbol holds, its start and stop included.
    pub fn character_count(&self) -> usize {
        match self.family {
            Family::Expanded => databar::expanded::character_count(self),
            _ => self.characters.len() + 1,
        }
    }
}

impl CheckValue {
    /// Of the symbol that these rows make, top first. `None` if it has no check character, or they make no symbol.
    pub fn of(rows: &[&Row]) -> Option<Self> {
        let top = rows.first()?;
        match top.family {
            Family::Omni | Family::OmniHalf => databar::omni::check_value(rows),
            Family::Expanded => databar::expanded::check_value(rows),
            _ => top.check,
        }
    }
}

impl Decoded {
    /// Puts together exactly these rows, top first, if their check characters hold.
    pub fn assemble(rows: &[&Row]) -> Option<Self> {
        if CheckValue::of(rows).is_none_or(CheckValue::holds) { Self::assemble_unchecked(rows) } else { None }
    }

    /// As [`Decoded::assemble`], whatever the check character says.
    pub fn assemble_unchecked(rows: &[&Row]) -> Option<Self> {
        match (rows.first()?.family, rows) {
            (Family::Ean13 | Family::Ean8 | Family::UpcE, [row]) => Some(ean_upc::interpret(row)),
            (Family::Code128, [row]) => code128::interpret(row.characters.split_last()?.1),
            (Family::Omni, [_]) | (Family::OmniHalf, [_, _]) => databar::omni::interpret(rows),
            (Family::Limited, [row]) => databar::limited::interpret(row),
            (Family::Expanded, _) => databar::expanded::interpret(rows),
            (Family::Itf, [row]) => Some(Self::plain(Symbology::Itf, row)),
            (Family::Code39, [row]) => Some(Self::plain(Symbology::Code39, row)),
            _ => None,
        }
    }

    /// The start of a Code 128, EAN-13 or UPC-A symbol whose end is missing, as far as it reads from its first bar.
    pub fn beginning(widths: &[f32]) -> Option<Self> {
        code128::read_beginning(widths).or_else(|| Some(ean_upc::interpret(&ean_upc::read_beginning(widths)?)))
    }

    fn plain(symbology: Symbology, row: &Row) -> Self {
        Self::new(symbology, Content::Text(row.text().into_bytes()), Link::NoFlag)
    }
}
