//! What one page may ask of the search. Work is counted in samples of the picture and not timed, so results repeat.

use std::fmt;

use crate::profile::Surface;

pub(super) const MAX_SYMBOLS: usize = 1000;
/// Any page may take the first number of samples, and the second for each of its pixels, up to the third in all.
const BASIC_WORK: u64 = 300_000_000;
const WORK_PER_PIXEL: u64 = 6;
const MAX_WORK: u64 = 450_000_000;

/// Why a page is refused.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limit {
    Symbols,
    Work,
}

impl Limit {
    pub(super) fn check_count(symbols: usize) -> Result<(), Self> {
        if symbols > MAX_SYMBOLS { Err(Self::Symbols) } else { Ok(()) }
    }

    /// Every loop of the search asks this between its steps.
    pub(super) fn check_work(surface: &Surface) -> Result<(), Self> {
        let allowed = MAX_WORK.min(BASIC_WORK + WORK_PER_PIXEL * (surface.columns * surface.rows) as u64);
        if surface.work_done() > allowed { Err(Self::Work) } else { Ok(()) }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Symbols => write!(formatter, "the page holds more than {MAX_SYMBOLS} symbols or patches of bars"),
            Self::Work => write!(formatter, "the page has so much print like symbols that it passes the search limit"),
        }
    }
}
