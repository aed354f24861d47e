//! The printed text, as it was compared with the symbols' data.

use serde::{Deserialize, Serialize};

use super::Outline;

named! {
    /// What the print says of a field. Later variants outweigh earlier ones.
    pub enum Agreement {
        Agrees = "agrees", "agrees";
        Unclear = "unclear", "unclear";
        Missing = "missing", "missing";
        Differs = "differs", "differs";
    }
}

/// One place at which a field of a symbol is printed, or a field that is printed nowhere.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PrintedText {
    /// The symbol's number.
    pub symbol: usize,
    /// An application identifier such as `17`, or `data` for plain data, or `add-on`.
    pub field: String,
    /// What the symbol holds.
    pub expected: String,
    /// What seems to be printed. U+FFFD stands for what is illegible.
    pub printed: Option<String>,
    /// The answer.
    pub agreement: Agreement,
    /// Where it is printed, with its bracket or its title.
    pub outline: Option<Outline>,
    /// The characters that seem to differ. Where one is lacking, its neighbour is marked.
    pub marks: Vec<Outline>,
}

impl PrintedText {
    pub(crate) const DATA: &str = "data";
    pub(crate) const ADD_ON: &str = "add-on";
    /// The code of the finding on a field that is printed nowhere.
    pub(crate) const MISSING: &str = "text-missing";

    /// Such as `(17)`.
    pub(crate) fn short_name(&self) -> String {
        match self.field.as_str() {
            Self::DATA | Self::ADD_ON => self.field.clone(),
            ai => format!("({ai})"),
        }
    }
}
