//! Print that is not graded: symbols of other symbologies, and print that may or may not be a symbol.

use crate::geometry::Frame;
use crate::locate::UngradedSymbol;
use crate::model::{Check, DoubtfulPrint, Finding, Rule};
use crate::profile::Surface;

pub(crate) const UNGRADED: Rule =
    Rule::new("ungraded-symbol", Check::Picture, "symgrade manual, Data Matrix and QR Code");

pub(crate) fn note(symbol: &UngradedSymbol, surface: &Surface) -> Finding {
    let what = symbol.name.map_or("a symbol of another kind".to_owned(), |name| format!("a symbol in {name}"));
    let centre = surface.in_plane(symbol.frame.centre());
    UNGRADED
        .note(format!("The page seems to hold {what}. symgrade does not grade it, and the verdict does not cover it."))
        .at(format!("{:.0} pixels from the left and {:.0} from the top", centre.x, centre.y))
}

pub(crate) fn doubtful(frame: &Frame, surface: &Surface) -> DoubtfulPrint {
    DoubtfulPrint { outline: frame.corners().map(|corner| surface.in_picture(corner)) }
}
