//! A [`Report`](crate::Report) becomes something to read or to keep.
//!
//! ```no_run
//! # fn keep(report: &symgrade::Report) -> Result<(), Box<dyn std::error::Error>> {
//! use symgrade::report::{Log, write_text};
//!
//! Log::open("grades.csv")?.append(report)?;
//! write_text(std::io::stdout(), report)?;
//! # Ok(()) }
//! ```

#[cfg(feature = "plots")]
pub(crate) mod canvas;
pub(crate) mod csv;
#[cfg(feature = "plots")]
pub(crate) mod document;
pub(crate) mod escape;
#[cfg(test)]
pub(crate) mod fixture;
#[cfg(feature = "plots")]
mod html;
pub(crate) mod json;
mod log;

#[cfg(feature = "pdf")]
pub(crate) mod pdf;
#[cfg(feature = "plots")]
pub(crate) mod plot;
mod reasons;
pub(crate) mod style;
pub(crate) mod text;

pub use self::csv::CsvWriter;
#[cfg(feature = "plots")]
pub use document::{Document, Heading};
pub use json::write_json;
pub use log::Log;
pub(crate) use log::is_grade_log;
#[cfg(feature = "pdf")]
pub(crate) use pdf::pdf_of;
#[cfg(feature = "plots")]
pub use plot::{Plot, PlotFolder, plots};
pub use text::write_text;
