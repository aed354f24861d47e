//! The symbol that stands in for ruined print in which no reader found any structure. All of it is a guess but its place.

use crate::geometry::Frame;
use crate::locate::Located;
use crate::locate::hint::{Hint, UnreadRow};
use crate::locate::matrix::{FoundMatrix, UngradedSymbol};
use crate::locate::multirow::{FoundTwoD, Polarity};
use crate::locate::regions::{Name, Patch, Region};
use crate::model::Symbology2d;
use crate::profile::Surface;
use crate::symbology::multirow::{Format, MAX_MICRO_WIDTH};

/// A region is as large as a symbol if their sides agree within this share, and so many cells.
const SIZE_TOLERANCE: f32 = 0.1;
const SIZE_TOLERANCE_IN_CELLS: f32 = 1.2;
/// A neighbour is a model for print that gives its kind of symbol this share.
const MIN_SHARE_FOR_A_MODEL: f32 = 0.25;
/// A symbol that is not graded lets its page pass, so that name needs this share.
const MIN_SHARE_IF_UNGRADED: f32 = 0.7;

/// In modules: wider than any MicroPDF417, with room for a poor guess at X.
const MIN_WIDTH_OF_PDF417: f32 = 1.2 * MAX_MICRO_WIDTH;

/// The name and the frame of each symbol on the page that decodes, and is of a kind that the region may be.
pub(super) fn neighbours(located: &Located, region: &Region) -> Vec<(Name, Frame)> {
    let rows =
        located.bars.iter().filter(|symbol| symbol.decoded.is_some()).map(|symbol| (Name::Bars, *symbol.frame()));
    let multirow = located.multirow.iter().filter(|symbol| symbol.corrected.is_some());
    let matrices = located.matrices.iter().filter(|symbol| symbol.message.is_some()).map(|symbol| {
        (if symbol.symbology == Symbology2d::QrCode { Name::QrCode } else { Name::DataMatrix }, symbol.frame())
    });
    let [may_be_bars, may_be_multirow, may_be_a_matrix] =
        [&[Name::Bars], &[Name::MultiRow], Name::MATRICES].map(|names| region.share(names) >= MIN_SHARE_FOR_A_MODEL);
    let multirow = multirow.filter(|_| may_be_multirow).map(|symbol| (Name::MultiRow, symbol.frame));
    rows.filter(|_| may_be_bars).chain(multirow).chain(matrices.filter(|_| may_be_a_matrix)).collect()
}

pub(super) fn is_as_large(symbol: &Frame, region: &Region, patch: &Patch) -> bool {
    let sorted = |a: f32, b: f32| [a.min(b), a.max(b)];
    let sides = sorted(symbol.width, symbol.height).map(|modules| modules * symbol.module().0);
    sides
        .into_iter()
        .zip(sorted(patch.width, patch.height))
        .all(|(side, own)| (own - side).abs() <= SIZE_TOLERANCE * side + SIZE_TOLERANCE_IN_CELLS * region.cell_side.0)
}

/// `None` if it cannot be told whether the symbol is of a kind that is graded.
pub(super) fn for_region(
    surface: &Surface,
    region: &Region,
    patch: &Patch,
    model: Option<(Name, Frame)>,
) -> Option<Hint> {
    let (name, module) = match model {
        Some((name, frame)) => (name, frame.module()),
        None => (region.name(), patch.stroke_width(surface).unwrap_or_else(|| region.module())),
    };
    let (frame, channel) = (patch.frame(module), region.channel);
    match name {
        Name::Bars => Some(Hint::Bars(UnreadRow { frame, channel, reads_as_a_row: false })),
        Name::MultiRow => {
            let format = Format::nearest_in_size(frame.width, frame.height, frame.width > MIN_WIDTH_OF_PDF417);
            Some(Hint::MultiRow(FoundTwoD::illegible(format, frame.corners(), channel, Polarity::DarkOnLight)))
        }
        Name::DataMatrix => FoundMatrix::filling(&frame, Symbology2d::DataMatrix, channel).map(Hint::Matrix),
        Name::QrCode => FoundMatrix::filling(&frame, Symbology2d::QrCode, channel).map(Hint::Matrix),
        _ => (region.share(&[name]) >= MIN_SHARE_IF_UNGRADED)
            .then_some(Hint::Ungraded(UngradedSymbol { name: None, frame })),
    }
}
