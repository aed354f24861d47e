//! Chooses among several looks at one band. The surest is kept, whatever it says: the data has no part in the choice.

use super::band::Band;
use super::likelihood::certainty;
use super::line::Line;
use super::strip::Strip;
use crate::geometry::Point;
use crate::profile::Surface;

/// A reading of this likelihood needs no second look.
pub(crate) const SURE: f64 = 0.98;
/// A look that reads otherwise than the surest disputes it from this likelihood. One that reads more characters needs
/// less, since the recogniser's usual mistake is to lose one of two that touch.
const MIN_CERTAINTY_OF_A_DISSENT: f64 = 0.9;
const MIN_CERTAINTY_OF_A_LONGER_DISSENT: f64 = 0.25;
/// Under this likelihood, even its way up is in doubt.
const GARBLED: f64 = 0.3;
/// As [`Band::varied`] takes them. Characters that have run together are narrower than they seemed.
const VARIATIONS: [[f32; 3]; 5] =
    [[0.0, 1.0, 0.85], [0.0, 0.88, 1.1], [0.0, 1.0, 0.65], [0.1, 1.1, 0.95], [-0.1, 1.1, 1.2]];

pub(super) struct Reading<'a> {
    surface: &'a Surface<'a>,
    pub band: Band,
    pub line: Line,
}

impl<'a> Reading<'a> {
    /// It is tried first as running more to the `right` than against it.
    pub fn first(surface: &'a Surface<'a>, band: Band, right: Point) -> Self {
        let of = |band: Band| Self { surface, band, line: Strip::cut(surface, &band).read() };
        let reading = of(if band.course.right.dot(right) < 0.0 { band.upside_down() } else { band });
        let turned = (reading.line.upside_down_odds > 0.0).then(|| of(reading.band.upside_down()));
        turned.filter(|turned| turned.line.upside_down_odds < reading.line.upside_down_odds).unwrap_or(reading)
    }

    /// Whether the middle of another's band lies in this one.
    pub fn covers(&self, other: &Self) -> bool {
        self.band.contains(other.band.middle())
    }

    /// Words, and other scripts, are left as they were read.
    pub fn look_again(&mut self) {
        if self.line.digit_count() == 0 && (self.line.is_legible() || self.line.is_foreign()) {
            return;
        }
        let read = |band: &Band| Strip::cut(self.surface, band).read();
        improve(&mut self.line, &self.band, read);
        if certainty(&self.line) < GARBLED {
            improve(&mut self.line, &self.band.upside_down(), read);
        }
    }
}

/// Reads a band whose way up is known, with paper at the places that are `hidden`.
pub(crate) fn read_band(surface: &Surface, band: &Band, is_hidden: impl Fn(Point) -> bool) -> Line {
    let read = |band: &Band| Strip::cut(surface, band).masked(&is_hidden).read();
    let mut line = read(band);
    improve(&mut line, band, read);
    line
}

/// A band that is a little off makes its reading unsure, so others near it are tried.
fn improve(best: &mut Line, band: &Band, read: impl Fn(&Band) -> Line) {
    let (mut highest, mut others) = (certainty(best), Vec::new());
    for variation in VARIATIONS {
        if highest >= SURE {
            break;
        }
        let line = read(&band.varied(variation));
        // A reading that has lost characters can be surer for it.
        let is_whole = line.characters.len() + 1 >= best.characters.len();
        let is_upright = line.upside_down_odds <= best.upside_down_odds.max(0.0);
        if !is_whole || !is_upright {
            continue;
        }
        let own = certainty(&line);
        if own > highest {
            others.push((highest, std::mem::replace(best, line)));
            highest = own;
        } else {
            others.push((own, line));
        }
    }
    for (certainty, other) in others {
        let is_longer = other.characters.len() > best.characters.len();
        if certainty >= if is_longer { MIN_CERTAINTY_OF_A_LONGER_DISSENT } else { MIN_CERTAINTY_OF_A_DISSENT } {
            best.dispute_by(&other);
        }
    }
}
