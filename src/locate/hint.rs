//! What a reader leaves where it came upon a symbol's structure and could not decode it. A hint claims nothing.

use super::matrix::{FoundMatrix, UngradedSymbol};
use super::multirow::FoundTwoD;
use super::regions::Name;
use crate::geometry::Frame;

/// The symbol that the print would be.
#[derive(Clone)]
pub(super) enum Hint {
    Ungraded(UngradedSymbol),
    Matrix(FoundMatrix),
    MultiRow(FoundTwoD),
    /// One row, and its channel.
    Bars(Frame, usize),
}

impl Hint {
    pub fn frame(&self) -> Frame {
        match self {
            Self::Ungraded(symbol) => symbol.frame,
            Self::Matrix(symbol) => symbol.frame(),
            Self::MultiRow(symbol) => symbol.frame,
            Self::Bars(frame, _) => *frame,
        }
    }

    /// What the print under it must be named. Finder patterns tell matrix symbols apart better than texture does.
    pub fn names(&self) -> &'static [Name] {
        match self {
            Self::Ungraded(_) | Self::Matrix(_) => Name::MATRICES,
            Self::MultiRow(_) => &[Name::MultiRow],
            Self::Bars(..) => &[Name::Bars],
        }
    }
}
