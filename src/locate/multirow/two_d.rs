//! A 2D component, or a PDF417 or MicroPDF417 symbol on its own, as it was found.

use std::ops::Range;

use crate::geometry::{Frame, Point};
use crate::model::CcType;
use crate::symbology::multirow::Format;
use crate::symbology::pdf417::{self, Corrected, Payload};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Polarity {
    DarkOnLight,
    LightOnDark,
}

/// Why no reader can use what is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Damage {
    UpsideDown,
    Mirrored,
    LightOnDark,
    /// Too few row patterns are left to tell the format, so it is assumed from the size.
    Illegible,
}

#[derive(Clone, Debug)]
pub(crate) struct FoundTwoD {
    pub format: Format,
    /// In the symbol's own modules.
    pub frame: Frame,
    /// The surface that it was found in.
    pub channel: usize,
    pub polarity: Polarity,
    /// How much higher than they should be the inked modules are, in X.
    pub vertical_gain: f32,
    /// Where each row starts and the last one ends, as shares of the frame's height.
    pub row_boundaries: Vec<f32>,
    /// Each row's height in X, where both of its boundaries could be measured. Empty if it does not decode.
    pub row_heights: Vec<Option<f32>>,
    /// The lines without ink that run along its rows, as ranges of the frame's `y`.
    pub blank_lines: Vec<Range<f32>>,
    /// The tolerant reading.
    pub corrected: Option<Corrected>,
    /// A 3-column CC-A is printed with the left row address patterns that it must leave out.
    pub has_surplus_left_patterns: bool,
    pub has_rows_out_of_order: bool,
    pub damage: Option<Damage>,
}

impl FoundTwoD {
    /// With even rows, and nothing read yet.
    pub(super) fn new(format: Format, frame: Frame, channel: usize, polarity: Polarity) -> Self {
        let row_boundaries = (0..=format.rows).map(|boundary| boundary as f32 / format.rows as f32).collect();
        Self {
            format,
            frame,
            channel,
            polarity,
            vertical_gain: 0.0,
            row_boundaries,
            row_heights: Vec::new(),
            blank_lines: Vec::new(),
            corrected: None,
            has_surplus_left_patterns: false,
            has_rows_out_of_order: false,
            damage: None,
        }
    }

    /// One whose format is only assumed. The corners are in the order of [`Frame::new`].
    pub(in crate::locate) fn illegible(
        format: Format,
        corners: [Point; 4],
        channel: usize,
        polarity: Polarity,
    ) -> Self {
        let frame = Frame::new(corners, format.width());
        Self { damage: Some(Damage::Illegible), ..Self::new(format, frame, channel, polarity) }
    }

    /// The frame's `y` at `depth` of a row's height: 0 is the row's top and 1 its bottom.
    pub fn y_in_row(&self, row: usize, depth: f32) -> f32 {
        let (top, bottom) = (self.row_boundaries[row], self.row_boundaries[row + 1]);
        -self.frame.height * (top + depth * (bottom - top))
    }

    /// The data codewords of the tolerant reading.
    pub fn data_codewords(&self) -> Option<&[u16]> {
        self.corrected.as_ref().map(|corrected| &corrected.codewords[..self.format.data_codewords()])
    }

    /// Whether it says of itself that it is a 2D component. `None` if it cannot be read to tell.
    pub fn claims_a_link(&self) -> Option<bool> {
        if self.format.kind == CcType::A {
            return Some(true);
        }
        self.data_codewords().map(|codewords| pdf417::payload(self.format.kind, codewords) != Payload::Unlinked)
    }

    /// Whether the two lie in one place.
    pub fn is_at(&self, other: &Self) -> bool {
        self.frame.contains(other.frame.centre(), 0.0) || other.frame.contains(self.frame.centre(), 0.0)
    }

    pub fn is_mirrored(&self) -> bool {
        self.frame.right_at(0.0).turned().dot(self.frame.up_at(0.0)) < 0.0
    }
}
