//! The pictures that a page of a PDF was put together from. A symbol is only as well shown as the one that holds it.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// One picture of such a page.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Layer {
    /// Where it lies, in shares of the upright page's width and height.
    pub across: Range<f32>,
    pub down: Range<f32>,
    /// How many of the page's pixels each of its own has become.
    pub enlargement: f32,
    /// It is not blended with another picture or cut out by a mask, and it has the page's tone.
    pub has_true_greys: bool,
}

impl Layer {
    /// The uppermost of `layers` at a place, which is given in shares of the page.
    pub fn on_top(layers: &[Self], (across, down): (f32, f32)) -> Option<&Self> {
        layers.iter().rfind(|layer| layer.across.contains(&across) && layer.down.contains(&down))
    }
}
