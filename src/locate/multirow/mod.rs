//! Finds multi-row symbols: the 2D component above a row of bars, and PDF417 and MicroPDF417 on their own.
//!
//! The row patterns are found first, since they outlast damage to the data. `composite` and `standalone` each choose
//! where to look, and then share these steps:
//!
//! 1. `sweep` reads row patterns on parallel lines, and chains those that stand one above another into columns.
//! 2. `candidate` ranks the formats that could have made the columns; `shapes` does so from PDF417's row indicators.
//! 3. `outline` fits a first frame to a candidate's row patterns.
//! 4. `rows` reads the codewords, and `refit` moves the frame onto what was read. Error correction has the last word.
//! 5. `row_boundaries` measures where each row starts and ends.

mod blank_lines;
mod candidate;
pub(super) mod composite;
mod ink;
mod outline;
mod print;
mod refit;
mod row_boundaries;
mod rows;
mod shapes;
pub(super) mod standalone;
mod sweep;
#[cfg(test)]
mod tests;
mod two_d;

pub(crate) use composite::separator;
pub(crate) use two_d::{Damage, FoundTwoD, Polarity};
