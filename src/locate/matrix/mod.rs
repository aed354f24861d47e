//! Finds matrix symbols.
//!
//! Tiles with edges in two directions are the seeds. A seed passes three ever dearer tests (`axes`, then the two in
//! `pitch`), and then grows into a `lattice`. Only there are finder patterns looked for, so a ruined symbol is found as
//! a good one is. Where no lattice grows, `leftovers` goes by the symbol's outline.

mod axes;
mod data_matrix;
mod dotcode;
mod finder_patterns;
mod found;
mod lattice;
pub(super) mod leftovers;
mod maxicode;
mod patch;
mod perspective;
mod pitch;
mod qr_code;
mod search;
mod seeds;
mod texture;

pub(crate) use found::{FoundMatrix, UngradedSymbol};
pub(crate) use perspective::Perspective;
pub(crate) use qr_code::{AlignmentGrid, Landmark, module_centre};
pub(super) use search::find;
