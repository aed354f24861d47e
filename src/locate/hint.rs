//! What a reader leaves where it came upon a symbol's structure and could not decode it. A hint claims nothing.

use super::matrix::{FoundMatrix, UngradedSymbol};
use super::multirow::FoundTwoD;
use super::regions::Name;
use crate::geometry::Frame;

/// In modules. Thin or narrow type is up to so many of its strokes high.
pub(super) const MAX_HEIGHT_OF_TEXT: f32 = 20.0;

/// The symbol that the print would be.
#[derive(Clone)]
pub(super) enum Hint {
    Ungraded(UngradedSymbol),
    Matrix(FoundMatrix),
    MultiRow(FoundTwoD),
    Bars(UnreadRow),
}

#[derive(Clone, Copy)]
pub(super) struct UnreadRow {
    pub frame: Frame,
    pub channel: usize,
    /// It reads as one row of a stacked symbol, whose other rows do not bear it out.
    pub reads_as_a_row: bool,
}

impl Hint {
    pub fn frame(&self) -> Frame {
        match self {
            Self::Ungraded(symbol) => symbol.frame,
            Self::Matrix(symbol) => symbol.frame(),
            Self::MultiRow(symbol) => symbol.frame,
            Self::Bars(row) => row.frame,
        }
    }

    /// Whether text and artwork seldom have such a structure. Strokes of type do make low bars, and screens make row
    /// address patterns.
    pub fn is_telling(&self) -> bool {
        match self {
            Self::Ungraded(_) | Self::Matrix(_) => true,
            Self::MultiRow(symbol) => symbol.format.shape().is_some(),
            Self::Bars(row) => row.frame.height > MAX_HEIGHT_OF_TEXT,
        }
    }

    /// Whether it has patterns that only its symbology has, such as all its finders. No name can add to that.
    pub fn is_conclusive(&self) -> bool {
        match self {
            Self::Ungraded(symbol) => symbol.name.is_some(),
            // Nothing else has a start or stop pattern with row indicators that count up.
            Self::MultiRow(symbol) => symbol.format.shape().is_some() && symbol.damage.is_none(),
            Self::Matrix(symbol) => symbol.has_three_finders,
            Self::Bars(_) => false,
        }
    }

    /// What the print under it must be named. Finder patterns tell matrix symbols apart better than texture does.
    pub fn names(&self) -> &'static [Name] {
        match self {
            Self::Ungraded(_) | Self::Matrix(_) => Name::MATRICES,
            // A column of row patterns by itself looks like a few bars.
            Self::MultiRow(symbol) if symbol.format.shape().is_some() || symbol.damage.is_none() => {
                &[Name::MultiRow, Name::Bars]
            }
            Self::MultiRow(_) => &[Name::MultiRow],
            Self::Bars(..) => &[Name::Bars],
        }
    }
}
