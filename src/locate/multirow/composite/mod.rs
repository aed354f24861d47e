//! Finds the 2D component that belongs to a row of bars, wherever it lies, whatever its format, colour or state.
//!
//! A verifier must find what a reader would discard (ISO/IEC 24723 8.6.1), so the linear component gives only the
//! direction and the size of a module.

mod on_separator;
pub(crate) mod separator;
mod upright;

use super::print::Print;
use super::two_d::FoundTwoD;
use crate::geometry::Frame;
use crate::locate::probe::{Line, Probe, Style};
use crate::profile::Surface;
use crate::symbology::{Link, Row};

/// In modules above the bars: at least one of these lines crosses a 2D component that is within its tolerances.
const COLOUR_TEST_HEIGHTS: [f32; 3] = [5.0, 10.0, 15.0];
/// Another channel is searched if such a line has so many edges in it, and so many times the contrast.
const MIN_COLOURED_EDGES: usize = 16;
const MIN_CONTRAST_RATIO: f32 = 2.0;

/// The upright 2D component above bars that were found in `channel`. It may have another colour than they.
pub(in crate::locate) fn above(channels: &[Surface], channel: usize, bars: &Frame) -> Option<FoundTwoD> {
    let in_channel = |channel: usize| upright::find(Print::dark_on_light(channels, channel), bars);
    let shows_more = |other: &usize| *other != channel && shows_more_print(&channels[*other], &channels[channel], bars);
    in_channel(channel).or_else(|| (0..channels.len()).filter(shows_more).find_map(in_channel))
}

/// As [`above`], for bars that were read: whatever stands on their separator counts too.
pub(in crate::locate) fn of_decoded(
    channels: &[Surface],
    channel: usize,
    (bars, row): (&Frame, &Row),
    link: Link,
) -> Option<FoundTwoD> {
    above(channels, channel, bars).or_else(|| {
        let mut with_separator =
            (0..channels.len()).filter(|&at| separator::is_printed_for_any_bars(&channels[at], bars, row));
        with_separator.find_map(|at| on_separator::find(Print::dark_on_light(channels, at), bars, row, link))
    })
}

/// How many row patterns above the bars stand right over the next one, as those of a 2D component do.
pub(in crate::locate) fn steps_above(surface: &Surface, bars: &Frame) -> usize {
    upright::most_steps(Print::dark_on_light(std::slice::from_ref(surface), 0), bars)
}

fn shows_more_print(other: &Surface, own: &Surface, bars: &Frame) -> bool {
    COLOUR_TEST_HEIGHTS.into_iter().any(|y| {
        let probe = |surface| Probe::take(surface, Line::across(bars, y, 0.0, bars.width), bars.module(), Style::PLAIN);
        let seen = probe(other);
        seen.edges.len() >= MIN_COLOURED_EDGES && seen.contrast > MIN_CONTRAST_RATIO * probe(own).contrast
    })
}
