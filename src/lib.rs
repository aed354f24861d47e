//! Grades the print quality of GS1 Composite and linear bar codes from a picture.
//!
//! [`open`] a file, [`verify()`] each of its pages under some [`Settings`], and read the [`Report`], or write it out with
//! [`report`]. A bad label is a result; only unusable files and settings are an [`Error`].
//!
//! ```
//! use symgrade::{Parameter, Settings};
//!
//! let mut settings = Settings::default();
//! settings.min_grade = Some("B".parse()?);
//!
//! for picture in symgrade::open("samples/good-ean-13-cc-a.png")? {
//!     let report = symgrade::verify(&picture?, &settings)?;
//!     for symbol in &report.symbols {
//!         let contrast = symbol.linear.parameters[&Parameter::SymbolContrast];
//!         println!("{} {:?}, contrast {:?}", symbol.formal_grade, symbol.data, contrast.value);
//!     }
//!     assert!(report.passes());
//!     symgrade::report::write_text(std::io::stdout(), &report)?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A camera's frame goes in through [`verify_frame`], and [`calibrate()`] makes a station measure true.
//!
//! The features `plots`, `pdf`, `cli` and `station` are on by default, and each includes the one before. So is `text`,
//! which checks the printed text, and which `cli` includes. Grading needs none of them.

// What only a feature uses stays in its module, and is unused when that feature is off.
#![cfg_attr(not(feature = "station"), allow(dead_code, unused_imports))]

// A module uses only those above it. The blank lines keep rustfmt from sorting them.
mod error;

mod units;

mod wording;

mod files;

mod fit;

mod geometry;

mod network;

mod model;

mod capture;

mod profile;

mod gs1;

mod healthcare;

mod symbology;

mod locate;

#[cfg(feature = "text")]
mod text;

mod grade;

mod check;

mod diagnose;

mod label;

mod verify;

mod calibrate;

mod log;

pub mod report;

#[cfg(feature = "cli")]
mod trend;

#[cfg(feature = "cli")]
mod certificate;

#[cfg(feature = "cli")]
mod compare;

#[cfg(feature = "cli")]
mod qualify;

#[cfg(feature = "station")]
mod station;

#[cfg(feature = "cli")]
mod cli;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;

pub use calibrate::{Comparison, StationCheck, calibrate, check_station};
#[cfg(feature = "pdf")]
pub use capture::isolate_pdf_reading;
pub use capture::{Calibration, CameraFrame, CardValues, Pages, Picture, PixelFormat, Tone, decode, open};
#[cfg(feature = "cli")]
pub use cli::run_command;
pub use error::{Error, ErrorKind, ParseError};
pub use gs1::{Application, DateForm, Expectation, Title, Transmission};
pub use label::{Layout, SerialNumbers};
pub use model::{
    Agreement, Alignment, AnySymbology, Aperture, CalibrationInfo, Cause, CcType, Check, CheckStatus, Codeword,
    CodewordState, Component, ComponentView, DoubtfulPrint, Field, Finding, Limit, Linear, Measure, MissingSymbol,
    Outcome, Outline, PageVerdict, Parameter, Parameters, PictureInfo, Position, PrintedText, Profile, Reason, Report,
    Scan, Segment, Symbol, Symbol2d, SymbolView, Symbology, Symbology2d, TwoD, Verdict,
};
pub use units::{Degrees, Grade, Millimetres, Modules, Pixels, Reflectance};
pub use verify::{Settings, verify, verify_frame};
