//! The report as plain data. The field names are the names in the JSON report.

/// Declares an enum whose variants each have a stable code, as in JSON and CSV, and a title for people.
macro_rules! named {
    ($(#[$doc:meta])* $visibility:vis enum $name:ident { $($variant:ident = $code:literal, $title:literal;)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[non_exhaustive]
        $visibility enum $name {
            $(#[doc = $title] #[serde(rename = $code)] $variant,)+
        }

        impl $name {
            /// Every variant, in the order that reports list them.
            pub const ALL: &'static [Self] = &[$(Self::$variant),+];

            /// The stable name in JSON and CSV.
            pub fn code(self) -> &'static str {
                match self {
                    $(Self::$variant => $code,)+
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(match self {
                    $(Self::$variant => $title,)+
                })
            }
        }
    };
}

mod any_symbology;
mod cause_code;
mod finding;
mod label;
mod linear;
mod matrix;
mod multirow;
mod page;
mod parameter;
mod place;
mod product;
mod scan;
mod symbol;
mod symbol_2d;
mod text;
mod view;

pub use any_symbology::AnySymbology;
pub(crate) use cause_code::CauseCode;
pub(crate) use finding::Rule;
pub use finding::{Check, CheckStatus, Finding, Outcome};
pub use label::{DoubtfulPrint, MissingSymbol};
pub use linear::{Linear, Symbology};
pub use matrix::Segment;
pub(crate) use matrix::{MatrixModule, ModuleMap, ModuleRole};
pub use multirow::{CcType, Codeword, CodewordState, TwoD};
pub use page::{CalibrationInfo, PageVerdict, PictureInfo, Report};
pub use parameter::{Measure, Parameter, Parameters};
pub(crate) use place::Placement;
pub use place::{Alignment, Outline, Position};
pub(crate) use product::{lot_key, product_key};
pub use scan::{Profile, Scan};
pub use symbol::{Aperture, Cause, Component, Field, Limit, Reason, Symbol, Verdict};
pub use symbol_2d::{Symbol2d, Symbology2d};
pub use text::{Agreement, PrintedText};
pub(crate) use view::CodewordGrid;
pub use view::{ComponentView, SymbolView};
