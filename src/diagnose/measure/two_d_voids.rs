//! Looks for a line without ink down a 2D component, where the rows hold it at one place.

use super::cross_section::{CrossSection, Stripe};
use crate::diagnose::graded_symbol::GradedSymbol;
use crate::fit::median;
use crate::geometry::{Frame, Point};

/// So many rows are looked at.
const MAX_ROWS: usize = 10;
/// A light stripe with less than this share of a narrow space's area is no module.
const MIN_MODULE_AREA: f32 = 0.65;
/// In modules: a bar that lacks this much at an edge has a gap; one that seems this much too wide lacks the rest.
const MIN_GAP: f32 = 0.12;
const MAX_SURPLUS: f32 = 0.35;
/// Gaps this near to each other, in modules, in so many rows, are a line.
const MAX_GAP_SPACING: f32 = 0.3;
const MIN_ROWS: usize = 2;
/// More lines than this show that the modules are off their grid.
const MAX_LINES: usize = 2;
/// Lightness under this is full ink.
const MAX_INK_LIGHTNESS: f32 = 0.12;

/// A cross-section through each of some rows of a 2D component.
pub(crate) struct TwoDRows<'a> {
    frame: &'a Frame,
    rows: Vec<CrossSection>,
    gain: f32,
}

/// Missing ink in one row, in modules.
#[derive(Clone, Copy)]
struct Gap {
    x: f32,
    width: f32,
}

impl<'a> TwoDRows<'a> {
    /// `None` without a 2D component. `gain` is that of the bars.
    pub fn of(graded: &GradedSymbol<'a>, gain: f32) -> Option<Self> {
        let two_d = graded.found.two_d.as_ref().filter(|two_d| two_d.damage.is_none())?;
        let count = two_d.format.rows;
        let depths = (0..count).step_by(count.div_ceil(MAX_ROWS)).map(|row| (row as f32 + 0.5) / count as f32);
        let rows = depths.map(|depth| CrossSection::new(graded.surface(), &two_d.frame, [depth])).collect();
        Some(Self { frame: &two_d.frame, rows, gain })
    }

    /// Whether any row has ink in line with a point.
    pub fn has_ink(&self, point: Point) -> bool {
        let (x, _) = self.frame.coordinates(point);
        self.rows.iter().any(|row| row.lightness(x) < MAX_INK_LIGHTNESS)
    }

    /// A point of each line, and its width in modules.
    pub fn voids(&self) -> Vec<(Point, f32)> {
        let mut gaps: Vec<Gap> = self.rows.iter().flat_map(|row| self.gaps(&row.stripes())).collect();
        gaps.sort_by(|a, b| a.x.total_cmp(&b.x));
        let line = |gaps: &[Gap]| {
            let point = self.frame.point(gaps[gaps.len() / 2].x, -self.frame.height);
            Some((point, median(gaps.iter().map(|gap| gap.width))?))
        };
        let lines = gaps.chunk_by(|a, b| b.x - a.x < MAX_GAP_SPACING).filter(|gaps| gaps.len() >= MIN_ROWS);
        let lines: Vec<_> = lines.filter_map(line).filter(|(point, _)| !self.has_ink(*point)).collect();
        if lines.len() <= MAX_LINES { lines } else { Vec::new() }
    }

    /// Slivers of light, and edges that stand back from the grid.
    fn gaps(&self, stripes: &[Stripe]) -> Vec<Gap> {
        let slivers = stripes.iter().filter(|stripe| self.is_sliver(stripe));
        let mut gaps: Vec<Gap> = slivers.map(|sliver| Gap { x: sliver.middle(), width: sliver.area() }).collect();

        let (mut left_edges, mut right_edges) = (Vec::new(), Vec::new());
        let has_sliver_at = |index: Option<usize>| {
            index.and_then(|index| stripes.get(index)).is_some_and(|stripe| self.is_sliver(stripe))
        };
        for (index, bar) in stripes.iter().enumerate().filter(|(_, stripe)| stripe.dark) {
            if !has_sliver_at(index.checked_sub(1)) {
                left_edges.push(bar.start);
            }
            if !has_sliver_at(Some(index + 1)) {
                right_edges.push(bar.end);
            }
        }
        gaps.extend(self.gaps_at_edges(&left_edges, 1.0));
        gaps.extend(self.gaps_at_edges(&right_edges, -1.0));
        gaps
    }

    fn is_sliver(&self, stripe: &Stripe) -> bool {
        !stripe.dark && stripe.area() < MIN_MODULE_AREA * (1.0 - self.gain)
    }

    /// The ink that is missing at like edges, from which the bars lie in the direction of `inwards`.
    fn gaps_at_edges(&self, edges: &[f32], inwards: f32) -> Vec<Gap> {
        // From -0.5 to 0.5. The 2 keeps an edge before the first module positive.
        let off_grid = |x: f32| (self.frame.module_of_x(x) + 2.5).fract() - 0.5;
        // Gain moves all like edges alike.
        let usual = median(edges.iter().map(|&edge| off_grid(edge))).unwrap_or(0.0);
        let gap_at = |&edge: &f32| {
            let lack = inwards * (off_grid(edge) - usual);
            let width = if lack < -MAX_SURPLUS { lack + 1.0 } else { lack };
            (width > MIN_GAP).then_some(Gap { x: edge - inwards * width / 2.0, width })
        };
        edges.iter().filter_map(gap_at).collect()
    }
}
