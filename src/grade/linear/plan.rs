//! Where the scans of one row run, and what they cross (ISO/IEC 15416 5.2.4).

use std::ops::Range;

use crate::geometry::Frame;
use crate::grade::quiet_zone::QuietZone;
use crate::locate::{Found, FoundRow};
use crate::profile::Scanner;
use crate::symbology::{Row, quiet_zones};

/// Ten scans, clear of each end of the bars by a tenth of their height, or by the aperture if that is more.
const SCANS: usize = 10;
const MIN_CLEARANCE: f32 = 0.1;
/// Where no quiet zone is required, the scan takes in most of the light module beside the outer bar. In modules.
pub(super) const WITHOUT_QUIET_ZONE: f32 = 0.75;

/// A stretch of a scan that one decoder reads: a row, or the add-on beside it.
pub(super) struct Part<'a> {
    /// What the tolerant reading made of it. A scan must decode the same by itself.
    pub identified: Option<&'a Row>,
    /// From its first bar to its last, and from its bottom to its top, in the row's frame.
    pub span: Range<f32>,
    heights: Range<f32>,
    /// Left and right, with nothing measured yet.
    pub quiet_zones: [Option<QuietZone>; 2],
}

pub(super) struct RowPlan<'a> {
    pub found: &'a Found,
    /// From 0 at the top.
    pub row: usize,
    pub main: Part<'a>,
    add_on: Option<Part<'a>>,
    /// The `y` of each scan.
    pub heights: Vec<f32>,
    /// In modules.
    aperture: f32,
}

impl<'a> RowPlan<'a> {
    pub fn new(found: &'a Found, row: usize, scanner: &Scanner) -> Self {
        let frame = &found.rows[row].frame;
        let aperture = scanner.aperture_in(frame);
        // Unconfirmed: a row of a stacked symbol gets at most one scan for each aperture of its height.
        let is_stacked = found.rows.len() > 1;
        let count = if is_stacked { ((frame.height / aperture) as usize).clamp(1, SCANS) } else { SCANS };
        Self {
            found,
            row,
            main: Part::main(found, &found.rows[row]),
            add_on: found.add_on.as_ref().map(|add_on| Part::add_on(frame, add_on)),
            heights: scan_heights(frame.height, aperture, count, scanner.shift),
            aperture,
        }
    }

    pub fn frame(&self) -> &'a Frame {
        &self.found.rows[self.row].frame
    }

    /// The row, and then any add-on.
    pub fn parts(&self) -> impl Iterator<Item = &Part<'a>> {
        std::iter::once(&self.main).chain(&self.add_on)
    }

    /// The add-on, if the scan at `y` crosses it. Like the row's own scans, it must keep an aperture from the bars' ends.
    pub fn add_on_at(&self, y: f32) -> Option<&Part<'a>> {
        let is_crossed = |bars: &Range<f32>| bars.start + self.aperture <= y && y <= bars.end - self.aperture;
        self.add_on.as_ref().filter(|add_on| is_crossed(&add_on.heights))
    }
}

/// Evenly spread over the inspection band, from its top down.
fn scan_heights(bar_height: f32, aperture: f32, count: usize, shift: f32) -> Vec<f32> {
    let clearance = aperture.max(MIN_CLEARANCE * bar_height);
    let band = (bar_height - 2.0 * clearance).max(0.0);
    let height_of = |scan: usize| {
        let share = if count > 1 { ((scan as f32 + shift) / (count - 1) as f32).clamp(0.0, 1.0) } else { 0.5 + shift };
        -bar_height / 2.0 + band * (0.5 - share)
    };
    (0..count).map(height_of).collect()
}

impl<'a> Part<'a> {
    fn main(found: &Found, row: &'a FoundRow) -> Self {
        let [left, right] = found.decoded.as_ref().map_or([None; 2], |symbol| quiet_zones::limits(symbol.symbology));
        let left = left.map(|width| QuietZone::new("left", width));
        let right = right.map(|width| QuietZone::new("right", width));
        Self {
            identified: row.row.as_ref(),
            span: 0.0..row.frame.width,
            heights: -row.frame.height..0.0,
            quiet_zones: [left, right],
        }
    }

    /// The gap before an add-on is the main symbol's right quiet zone.
    fn add_on(main: &Frame, add_on: &'a FoundRow) -> Self {
        let [lower_left, lower_right, upper_right, upper_left] =
            add_on.frame.corners().map(|corner| main.coordinates(corner));
        Self {
            identified: add_on.row.as_ref(),
            span: lower_left.0.midpoint(upper_left.0)..lower_right.0.midpoint(upper_right.0),
            heights: lower_left.1.max(lower_right.1)..upper_left.1.min(upper_right.1),
            quiet_zones: [None, Some(QuietZone::new("after the add-on", quiet_zones::AFTER_ADD_ON))],
        }
    }

    /// How far the graded profile reaches past the part, to the left and to the right.
    pub fn reach(&self) -> [f32; 2] {
        self.quiet_zones.each_ref().map(|zone| zone.as_ref().map_or(WITHOUT_QUIET_ZONE, |zone| zone.limit.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scans_keep_a_tenth_of_the_height_or_the_aperture_from_the_ends() {
        assert_eq!(scan_heights(50.0, 0.5, 5, 0.0), [-5.0, -15.0, -25.0, -35.0, -45.0]);
        assert_eq!(scan_heights(5.0, 1.0, 3, 0.0), [-1.0, -2.5, -4.0]);
    }
}
