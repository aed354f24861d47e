//! What the rules for a whole label add to a report.

use serde::{Deserialize, Serialize};

use super::Outline;

/// A place at which the layout has a symbol and the page has none.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissingSymbol {
    /// What belongs there, such as `EAN-13 with CC-A`.
    pub name: String,
    /// Where it belongs. That may lie outside the picture.
    pub outline: Outline,
    /// The number of the symbol that belongs there, if it was printed somewhere else.
    pub moved_symbol: Option<usize>,
}

/// Print that nothing reads, and that may be a ruined symbol or may be text or artwork.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DoubtfulPrint {
    /// Where it lies.
    pub outline: Outline,
}
