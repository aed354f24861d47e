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

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::capture::Plane;
    use crate::geometry::Point;

    #[test]
    fn sampling_the_picture_uses_up_the_allowance() {
        let (plane, work) = (Plane::Eight(ndarray::Array2::zeros((10, 10))), Cell::new(BASIC_WORK));
        let surface = Surface::new(&plane, 1.0).counting_work(&work);
        let sample_a_line = || surface.along::<400>(Point::new(1.0, 1.0), Point::new(0.01, 0.01));
        sample_a_line();
        assert_eq!(Limit::check_work(&surface), Ok(()));
        sample_a_line();
        assert_eq!(Limit::check_work(&surface), Err(Limit::Work));
    }
}
