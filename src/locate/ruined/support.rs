//! What speaks for a symbol besides its looks, or against one, and how much.
//!
//! Evidence is counted in natural logarithms of odds, so that its parts add up. A look of 0.99 gives 4.6.

/// From the first of these, print is a symbol, and from the second it is in doubt. `docs/accuracy.md` has the errors.
pub(super) const MIN_FOR_A_SYMBOL: f32 = 7.0;
pub(super) const MIN_FOR_DOUBT: f32 = 5.5;

#[derive(Clone, Copy, Debug)]
pub(super) enum Support {
    TellingHint,
    RowThatReads,
    /// They are enough wherever the looks do not speak against them.
    RowPatterns,
    /// Every symbology has wide bars among its narrow ones.
    BarsOfSeveralWidths,
    /// A symbol of its kind on the page decodes, and has the same X.
    NeighbourWithItsModule,
    NeighbourOfItsSize,
    PlaceOfAnAddOn,
    /// In that place, straight bars start with its guard, keep to its modules or have its width.
    ShapeOfAnAddOn,
    PlaceOfAComponent,
    /// So many row patterns stand right above the next one. Text shows two now and then.
    RowPatternSteps(usize),
    RemainsOfASeparator,
    /// Every symbol that is read on the page has a far finer X, or a far coarser one.
    ModuleOfNoNeighbour,
    /// The strokes of a typeface are alike.
    StrokesOfOneWidth,
    /// A clip, a rail or a cable looks like a few tall bars.
    SlenderStripes,
    /// A logo may look just like one finder pattern of QR Code.
    NoMoreThanAFinder,
}

impl Support {
    pub fn worth(self) -> f32 {
        match self {
            Self::NoMoreThanAFinder => f32::NEG_INFINITY,
            Self::StrokesOfOneWidth => -6.0,
            Self::SlenderStripes => -3.0,
            Self::ModuleOfNoNeighbour => -1.0,
            Self::RowPatternSteps(..2) => 0.0,
            Self::TellingHint | Self::RowThatReads | Self::BarsOfSeveralWidths => 1.0,
            Self::NeighbourWithItsModule => 1.5,
            Self::RowPatternSteps(2) | Self::NeighbourOfItsSize => 2.5,
            Self::PlaceOfAnAddOn => 3.0,
            Self::PlaceOfAComponent | Self::RowPatternSteps(3..) => MIN_FOR_DOUBT,
            Self::RemainsOfASeparator => 6.0,
            Self::RowPatterns => MIN_FOR_A_SYMBOL,
            Self::ShapeOfAnAddOn => 10.0,
        }
    }
}
