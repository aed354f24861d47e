//! Draws labels from the module patterns in `tests/patterns`, with chosen faults, through a model camera.
//!
//! A pixel is the exact area mean of the reflectance under it, so a test's expected values follow from geometry.
//! Nothing here uses the verifier.
//!
//! ```ignore
//! let image = Label::named("ean-13-cc-a").bar_gain(0.2).photograph(&Camera::new().turn(30.0).blur(0.8));
//! let picture = Picture::from_grey("label", image.width, image.height, image.pixels)?;
//! ```
//!
//! Places and lengths on a label are in modules (X). `x` runs right from the left edge of the first bar of the top row
//! of bars, and `y` down from that row's top, so the 2D component has a negative `y`. Angles are in degrees,
//! counter-clockwise. Wrong use panics, which fails the test.
//!
//! Include it as `#[path = "…/tests/render/mod.rs"] pub mod render;`. Being `pub`, its unused parts raise no warning.

mod artwork;
mod camera;
mod codewords;
mod flaws;
mod geometry;
mod image;
mod label;
mod matrix;
mod pattern;
mod press;
mod raster;
mod sheet;

pub use artwork::vial_label;
pub use camera::Camera;
pub use image::Image;
pub use label::Label;
pub use matrix::MatrixPattern;
pub use pattern::{Pattern, Role, Row, TwoD};
pub use sheet::Sheet;
