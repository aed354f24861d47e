//! The command line. Each subcommand has a file, with its arguments and a `run`.

mod audit;
mod batch;
mod calibrate;
mod certificate;
mod choices;
mod compare;
mod completions;
mod config;
mod flag_names;
mod grade;
mod learn;
mod man_pages;
mod options;
mod output_file;
mod parallel;
mod qualify;
mod reports;
mod scrap;
#[cfg(feature = "station")]
mod station;
mod terminal;
mod trace;
mod trend;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  symgrade grade label.png
  symgrade grade scans --csv grades.csv
  symgrade calibrate card.png --r-max 0.85 --r-min 0.05 --x-dim 0.33mm --output station.toml
  symgrade trend grades.csv
  symgrade help grade";

/// Grades the print quality of GS1 Composite, linear and 2D bar codes from a picture (ISO/IEC 15416, 15415, 24723)
#[derive(Debug, Parser)]
#[command(name = "symgrade", version, max_term_width = 120, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    Grade(grade::Arguments),
    Learn(learn::Arguments),
    Calibrate(calibrate::Arguments),
    Trend(trend::Arguments),
    Compare(compare::Arguments),
    Scrap(scrap::Arguments),
    Certificate(certificate::Arguments),
    Audit(audit::Arguments),
    Qualify(qualify::Arguments),
    #[cfg(feature = "station")]
    Station(station::Arguments),
    Completions(completions::Arguments),
    ManPages(man_pages::Arguments),
}

/// The exit status. Later variants outweigh earlier ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    /// Every page passes.
    Success = 0,
    /// A page fails, is inconclusive or holds no symbol.
    NotPassed = 1,
    /// A file or a setting could not be used. clap gives a wrong flag the same status.
    Unusable = 2,
}

/// Runs the `symgrade` command on this process's arguments. It is no part of the library's interface.
#[doc(hidden)]
pub fn run_command() -> ExitCode {
    crate::isolate_pdf_reading();
    trace::start_if_asked();
    // The shells of Windows leave wildcards to the program.
    let outcome = match Cli::parse_from(wild::args_os()).command {
        Command::Grade(arguments) => arguments.run(),
        Command::Learn(arguments) => arguments.run(),
        Command::Calibrate(arguments) => arguments.run(),
        Command::Trend(arguments) => arguments.run(),
        Command::Scrap(arguments) => arguments.run(),
        Command::Certificate(arguments) => arguments.run(),
        Command::Compare(arguments) => arguments.run(),
        Command::Audit(arguments) => arguments.run(),
        Command::Qualify(arguments) => arguments.run(),
        #[cfg(feature = "station")]
        Command::Station(arguments) => arguments.run(),
        Command::Completions(arguments) => arguments.run(),
        Command::ManPages(arguments) => arguments.run(),
    };
    let outcome = outcome.map_err(flag_names::with_flags);
    ExitCode::from(outcome.inspect_err(terminal::complain).unwrap_or(Status::Unusable) as u8)
}
