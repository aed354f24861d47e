//! The grading options, for every subcommand that grades. Flags and `symgrade.toml` become one [`Settings`].

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::choices::Choices;
use super::config;
use crate::error::Error;
use crate::verify::Settings;

/// Read from the current folder, unless `--config` names another file.
pub(super) const DEFAULT_CONFIG: &str = "symgrade.toml";

/// To be flattened into a subcommand's arguments.
#[derive(Clone, Debug, Default, Args)]
#[command(next_help_heading = "Grading options")]
pub(super) struct GradingOptions {
    #[command(flatten)]
    flags: Choices,

    /// A TOML file of grading options, over which flags win [default: symgrade.toml, if it is there]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    config: Option<PathBuf>,
}

impl GradingOptions {
    /// Reads the file of options, the calibration and the layout.
    pub fn settings(&self) -> Result<Settings, Error> {
        self.choices()?.into_settings()
    }

    /// The job's own layout may be the one that is about to be learned, and samples may share a serial number.
    pub fn settings_for_learning(&self) -> Result<Settings, Error> {
        let choices = self.choices()?;
        // Data that a layout would spread over its symbols is not asked of each.
        let expect = choices.expect.clone().filter(|_| choices.layout.is_none() || choices.one_label == Some(true));
        Choices { layout: None, unique: None, range: None, guard_band: None, expect, ..choices }.into_settings()
    }

    fn choices(&self) -> Result<Choices, Error> {
        // A link that leads nowhere counts as there: the job must not run without its options.
        let default = Some(Path::new(DEFAULT_CONFIG)).filter(|path| path.symlink_metadata().is_ok());
        let from_file = self.config.as_deref().or(default).map(config::read).transpose()?;
        Ok(self.flags.clone().over(from_file.unwrap_or_default()))
    }
}
