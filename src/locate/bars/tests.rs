//! The steps of the bar finder, one by one, on drawn bars.

use super::damaged;
use super::drawing::{EAN_8, MARGIN, MODULE, bars, probe};
use super::reading::{RowReading, STANDALONE};
use super::streaks::Streaks;

use super::vote::{read_averaged, read_by_vote};
use crate::capture::Plane;
use crate::geometry::{Frame, Point};
use crate::locate::regions::Patch;
use crate::locate::tiles::TileMap;
use crate::profile::Surface;

const HEIGHT: usize = 40;
const DIGITS: &str = "96385074";

fn clean() -> Plane {
    bars(EAN_8, HEIGHT, |_, _| true)
}

/// Every third module of each bar is bare, in a pattern that leaves no line whole.
fn patchy() -> Plane {
    bars(EAN_8, HEIGHT, |x, y| (x + y / 2) % 3 != 0)
}

fn surface(plane: &Plane) -> Surface<'_> {
    Surface::new(plane, 1.0)
}

fn true_frame() -> Frame {
    let corners = [(0, HEIGHT), (67, HEIGHT), (67, 0), (0, 0)];
    Frame::new(corners.map(|(x, y)| Point::new((x + MARGIN) as f32, (y + MARGIN) as f32) * MODULE.0), 67.0)
}

fn tracked_height(plane: &Plane) -> f32 {
    let surface = surface(plane);
    RowReading::all(&probe(&surface, 5.5), &STANDALONE)[0].frame(&surface).unwrap().height
}

#[test]
fn the_first_streak_runs_across_all_the_bars() {
    let plane = clean();
    let surface = surface(&plane);
    let map = TileMap::measure(&surface);
    let mut streaks = Streaks::new(&map);
    let line = streaks.line_through(streaks.seeds()[0]).unwrap();
    let [left, right] = [line.from, line.to].map(|end| line.point(end).x / MODULE.0 - MARGIN as f32);
    assert!(line.direction.y.abs() < 0.01 && left < 0.0 && right > 67.0, "{line:?}");
}

#[test]
fn a_probe_finds_each_edge_in_its_place() {
    let edges = probe(&surface(&clean()), 9.5).edges_in_modules(MODULE);
    assert_eq!(edges.len(), 44);
    for (edge, due) in edges.iter().zip([0.0, 1.0, 2.0, 3.0, 6.0, 7.0, 8.0, 10.0]) {
        assert!((edge - MARGIN as f32 - due).abs() < 0.05, "{edge} for {due}");
    }
}

#[test]
fn a_row_is_read_in_either_direction() {
    let forwards = probe(&surface(&clean()), 9.5);
    for probe in [forwards.reversed(), forwards] {
        let texts: Vec<String> = RowReading::all(&probe, &STANDALONE).iter().map(|it| it.row.text()).collect();
        assert_eq!(texts, [DIGITS]);
    }
}

#[test]
fn a_row_inside_other_bars_is_not_credible() {
    let hemmed_in = bars(&format!("2122 {EAN_8} 2212"), HEIGHT, |_, _| true);
    assert!(RowReading::all(&probe(&surface(&hemmed_in), 9.5), &STANDALONE).is_empty());
}

#[test]
fn the_tracker_crosses_a_scratch_but_not_the_gap_to_the_next_label() {
    let with_gap = |gap: usize| tracked_height(&bars(EAN_8, HEIGHT, |_, y| !(15..15 + gap).contains(&y)));
    for (gap, height) in [(0, 40.0), (4, 40.0), (9, 15.0)] {
        assert!((with_gap(gap) - height).abs() < 0.2, "{} over a gap of {gap}", with_gap(gap));
    }
}

#[test]
fn long_guards_are_left_out_but_surviving_data_bars_are_not() {
    let is_guard = |x: usize| !(3..64).contains(&x) || (31..36).contains(&x);
    assert!((tracked_height(&bars(EAN_8, HEIGHT, |x, y| y < 25 || is_guard(x))) - 25.0).abs() < 0.2);
    assert!((tracked_height(&bars(EAN_8, HEIGHT, |x, y| y < 25 || x < 20)) - 40.0).abs() < 0.2);
}

#[test]
fn averaging_reads_what_no_line_does() {
    let plane = patchy();
    assert!(RowReading::all(&probe(&surface(&plane), 9.5), &STANDALONE).is_empty());
    assert_eq!(read_averaged(&surface(&plane), &true_frame(), &STANDALONE).unwrap().row.text(), DIGITS);
}

#[test]
fn the_vote_passes_over_lines_that_do_not_read() {
    let plane = bars(EAN_8, HEIGHT, |x, y| !(5..12).contains(&x) || !(8..32).contains(&y));
    assert_eq!(read_by_vote(&surface(&plane), &true_frame(), &STANDALONE, None).unwrap().row.text(), DIGITS);
}

#[test]
fn damaged_bars_are_framed_where_the_print_is_open() {
    let plane = patchy();
    let patch = Patch::around(true_frame().corners_beyond(8.0).into_iter(), Point::new(1.0, 0.0));
    let framed = |is_open: bool| damaged::frame(&surface(&plane), &patch, [MODULE].into_iter(), |_| is_open).rows;
    let frames = framed(true);
    assert_eq!(frames.len(), 1);
    for corner in true_frame().corners() {
        let is_near = |found: &Point| (*found - corner).length() < 2.0 * MODULE.0;
        assert!(frames[0].corners().iter().any(is_near), "{corner} is not among {:?}", frames[0].corners());
    }
    assert!(framed(false).is_empty());
}
