//! What people do to a station, and who does it. The record keeps these names.

use serde::{Deserialize, Serialize};

/// The first three begin a new setup.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum ChangeKind {
    /// The station was started for the first time, or with other options.
    Start,
    Job,
    Calibration,
    Check,
    JobSaved,
    JobDeleted,
    PasswordSet,
    PasswordRemoved,
    SignIn,
    WrongPassword,
    PrinterPaused,
    /// It did not confirm a pause.
    PrinterNotPaused,
    PrinterResumed,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Actor {
    Supervisor,
    /// Whoever has not signed in, at a station that has a password.
    Operator,
    /// The station has no password.
    Anyone,
    CommandLine,
    /// The station by itself.
    Station,
    /// Somebody at the printer's own panel.
    Printer,
}

/// Who makes a change, and why.
#[derive(Clone, Debug)]
pub(super) struct Author {
    pub actor: Actor,
    pub reason: Option<String>,
}

impl From<Actor> for Author {
    fn from(actor: Actor) -> Self {
        Self { actor, reason: None }
    }
}
