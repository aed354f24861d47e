//! The projection profile of some rows of a strip: its straight edges, and how far they run on.

use std::ops::Range;

use super::strip::Strip;
use crate::fit::vertex;
use crate::geometry::{Frame, Point};
use crate::units::Pixels;

/// An edge is straight if it is there for this share of a projection's height. The sides of spots are shorter.
const MIN_PRESENCE: f32 = 0.45;
/// An edge also needs two grey levels, and this share of the strongest edge within so many columns. That leaves out noise,
/// but not pale bars that have dark print further along.
const MIN_STRENGTH: f32 = 2.0 / 255.0;
const MIN_SHARE_OF_STRONGEST: f32 = 0.25;
const NEARBY_COLUMNS: f32 = 16.0;
/// A row belongs to the bars if it has this share of their edges' strength. Other print has about none.
const MIN_ROW_SHARE: f32 = 0.35;
/// The bars end at so many rows in a row that do not.
const MAX_ROWS_WITHOUT: usize = 2;

/// An edge that runs through much of a projection.
#[derive(Clone, Copy)]
pub(super) struct StraightEdge {
    /// In columns.
    pub place: f32,
    /// The mean gradient, which is positive where a bar starts.
    pub strength: f32,
}

impl StraightEdge {
    pub fn column(&self) -> usize {
        (self.place + 0.5) as usize
    }
}

/// Some rows of a strip, averaged.
pub(super) struct Projection<'a> {
    strip: &'a Strip,
    rows: Range<usize>,
    /// For each column, the means of the gradient and of its square.
    gradients: Vec<f32>,
    energies: Vec<f32>,
}

impl<'a> Projection<'a> {
    pub fn new(strip: &'a Strip, rows: Range<usize>) -> Self {
        let gradients = strip.gradient_sums.means(&rows, 0..strip.columns).collect();
        let energies = strip.energy_sums.means(&rows, 0..strip.columns).collect();
        Self { strip, rows, gradients, energies }
    }

    /// The point at a column, half-way down.
    pub fn point(&self, place: f32) -> Point {
        self.point_at(place, (self.rows.start + self.rows.end - 1) as f32 / 2.0)
    }

    fn point_at(&self, place: f32, row: f32) -> Point {
        self.strip.origin + self.strip.right * place + self.strip.down * row
    }

    pub fn column_width(&self) -> Pixels {
        Pixels(self.strip.right.length())
    }

    pub fn straight_edges(&self) -> Vec<StraightEdge> {
        let edges: Vec<StraightEdge> = self.peak_columns().into_iter().map(|column| self.edge_at(column)).collect();
        let is_outshone = |index: usize| {
            let edge = edges[index];
            let is_near = |other: &&StraightEdge| (other.place - edge.place).abs() < NEARBY_COLUMNS;
            let is_far_stronger =
                |other: &StraightEdge| edge.strength.abs() < MIN_SHARE_OF_STRONGEST * other.strength.abs();
            let (before, after) = edges.split_at(index);
            before.iter().rev().take_while(is_near).any(is_far_stronger)
                || after.iter().take_while(is_near).any(is_far_stronger)
        };
        (0..edges.len()).filter(|&index| !is_outshone(index)).map(|index| edges[index]).collect()
    }

    /// Where the mean gradient peaks, and is there in enough of the rows.
    fn peak_columns(&self) -> Vec<usize> {
        // Written without branches, which text would make unpredictable.
        let is_peak = |(&[left, here, right], energy): (&[f32; 3], &f32)| {
            // For an edge that is either there or not, this ratio of the two means is the share of rows that have it.
            let is_present = (here * here > MIN_PRESENCE * energy) & (here.abs() > MIN_STRENGTH);
            is_present & (here * (here - left) > 0.0) & (here * (here - right) >= 0.0)
        };
        let peaks: Vec<u8> =
            self.gradients.array_windows().zip(&self.energies[1..]).map(is_peak).map(u8::from).collect();
        memchr::memchr_iter(1, &peaks).map(|window| window + 1).collect()
    }

    fn edge_at(&self, column: usize) -> StraightEdge {
        let strength = self.gradients[column];
        let around = [column - 1, column, column + 1].map(|at| self.gradients[at] * strength.signum());
        StraightEdge { place: column as f32 + vertex(around), strength }
    }

    /// The share of the edge energy in some columns that averaging leaves: 1 for clean bars.
    pub fn straightness(&self, columns: Range<usize>) -> f32 {
        let straight: f32 = self.gradients[columns.clone()].iter().map(|gradient| gradient * gradient).sum();
        straight / self.energies[columns].iter().sum::<f32>()
    }

    /// The share of the projection's rows that show a run of edges. Lines of text leave blank rows between them.
    pub fn continuity(&self, run: &[StraightEdge]) -> f32 {
        self.rows.clone().filter(|&row| self.shows(run, row)).count() as f32 / self.rows.len() as f32
    }

    fn shows(&self, run: &[StraightEdge], row: usize) -> bool {
        let gradients = self.strip.gradients_of(row);
        let seen: f32 = run.iter().map(|edge| gradients[edge.column()] * edge.strength).sum();
        let usual: f32 = run.iter().map(|edge| edge.strength * edge.strength).sum();
        seen > MIN_ROW_SHARE * usual
    }

    /// The frame of a run of edges, up and down for as far as they show.
    pub fn frame(&self, run: &[StraightEdge], module: Pixels) -> Frame {
        let middle = self.rows.start.midpoint(self.rows.end);
        let top = self.last_showing(run, middle, (0..middle).rev()) as f32 - 0.5;
        let bottom = self.last_showing(run, middle, middle..self.strip.rows) as f32 + 0.5;
        let (left, right) = (run[0].place, run[run.len() - 1].place);
        let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
        let width = (right - left) * (self.column_width() / module);
        Frame::new(corners.map(|(place, row)| self.point_at(place, row)), width)
    }

    fn last_showing(&self, run: &[StraightEdge], start: usize, outwards: impl Iterator<Item = usize>) -> usize {
        let mut last = start;
        for row in outwards {
            if self.shows(run, row) {
                last = row;
            } else if row.abs_diff(last) >= MAX_ROWS_WITHOUT && !self.rows.contains(&row) {
                break;
            }
        }
        last
    }
}
