//! Finds lines of text, and says how likely each character is at each place. It knows no symbols and no data.
//!
//! 1. `runs` parts ink from paper where the finder has named text, and `glyphs` joins the runs into connected pieces.
//! 2. `chains` strings those together at any angle. `band` fits each line's course and size, and `extension` its ends.
//! 3. `strip` cuts a band out upright, and the `recogniser` reads it into a `line`. `reading` chooses among such looks.
//! 4. `likelihood` weighs a given spelling against all others.

mod alphabet;
mod band;
mod chains;
mod extension;
mod glyphs;
mod likelihood;
mod line;
mod reading;
mod recogniser;
mod rows;
mod runs;
mod sets;
mod strip;

pub(crate) use alphabet::{ILLEGIBLE, folded};
pub(crate) use band::{Band, Course};
pub(crate) use likelihood::{Spelling, certainty};
pub(crate) use line::{Character, Gap, Line};
pub(crate) use reading::{SURE, read_band};

use crate::geometry::Point;
use crate::locate::TextMap;
use crate::profile::Surface;
use glyphs::Joining;
use reading::Reading;
use runs::Runs;

/// The picture holds more small print than can be gone through.
struct TooMuchPrint;

/// The text of one picture.
pub(crate) struct Print<'a> {
    /// Each channel that has text, with its ink.
    inks: Vec<(&'a Surface<'a>, Runs)>,
    /// The way that the last legible line ran.
    right: Point,
    readings: Vec<Reading<'a>>,
    /// False if there was too much small print to go through.
    pub is_complete: bool,
}

impl<'a> Print<'a> {
    /// What lies outside the `closed` patches. Text is tried first as running to the `right`, and is found at any angle.
    pub fn read(channels: &'a [Surface<'a>], maps: &[TextMap], closed: &[[Point; 4]], right: Point) -> Self {
        let with_text = channels.iter().zip(maps).filter(|(_, map)| map.may_be_text.contains(&true));
        let inks = with_text.map(|(surface, map)| (surface, runs::threshold(surface, map, closed))).collect();
        let mut print = Self { inks, right, readings: Vec::new(), is_complete: true };
        print.readings = print.first_readings(Joining::Dots, |_| true);
        print
    }

    fn first_readings(&mut self, joining: Joining, is_wanted: impl Fn(&Band) -> bool) -> Vec<Reading<'a>> {
        let mut readings = Vec::new();
        for (surface, runs) in &self.inks {
            let glyphs = glyphs::connect(surface, runs, joining);
            self.is_complete &= glyphs.is_ok();
            for band in chains::bands(surface, &glyphs.unwrap_or_default(), self.right).into_iter().filter(&is_wanted) {
                let reading = Reading::first(surface, band, self.right);
                if reading.line.is_legible() && reading.line.right().dot(self.right) < 0.0 {
                    self.right = -self.right;
                }
                readings.push(reading);
            }
        }
        readings
    }

    /// Reads the unsure lines again in several ways, and looks for lines of broken characters. That takes several times
    /// as long, so it is done only where the outline of a line `matters`.
    pub fn look_again(&mut self, matters: impl Fn([Point; 4]) -> bool) {
        self.readings.iter_mut().filter(|reading| matters(reading.band.outline())).for_each(Reading::look_again);
        for mut mended in self.first_readings(Joining::Loose, |band| matters(band.outline())) {
            let overlaps = |other: &Reading, mended: &Reading| {
                other.band.is_light == mended.band.is_light && (mended.covers(other) || other.covers(mended))
            };
            let rivals = || self.readings.iter().filter(|other| overlaps(other, &mended));
            let legible = rivals().filter(|rival| rival.line.is_legible());
            let to_beat: usize = legible.map(|rival| rival.line.sure_count()).sum();
            mended.look_again();
            if mended.line.is_legible() && mended.line.sure_count() > to_beat {
                self.readings.retain(|other| !overlaps(other, &mended));
                self.readings.push(mended);
            }
        }
    }

    /// Those that stand side by side are joined.
    pub fn lines(&self) -> Vec<Line> {
        let lines = rows::joined(self.readings.iter().map(|reading| &reading.line));
        lines.iter().for_each(|line| log::trace!("the text at {} reads '{}'", line.middle(), line.text()));
        lines
    }
}
