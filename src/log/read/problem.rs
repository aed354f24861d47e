//! Why a log cannot be used.

use std::fmt::Display;

use crate::error::Error;

/// An error that does not know its file yet.
pub(super) struct Problem {
    pub cause: String,
    pub advice: &'static str,
}

impl Problem {
    pub fn new(cause: impl Display, advice: &'static str) -> Self {
        Self { cause: cause.to_string(), advice }
    }

    pub fn in_file(self, name: impl Display) -> Error {
        Error::new(name, self.cause, self.advice)
    }
}
