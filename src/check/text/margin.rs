//! Reads the margin of EAN/UPC's bars in which the digits belong. They touch the bars and stand between the guards, so
//! they are found from the symbol's own geometry and not as a line of glyphs.

use std::ops::Range;

use super::ownership::Holder;
use super::wanted::{Shown, Wanted};
use crate::fit::{dot, extremes, least_squares, mean};
use crate::geometry::{Frame, Point};
use crate::model::Symbology;
use crate::profile::Surface;
use crate::text::{Band, Course, Line, read_band};
use crate::units::Pixels;

/// In modules: the step between samples, and how far before and beyond the bars' ends the digits are looked for.
const STEP: f32 = 0.5;
const INSIDE: f32 = 8.0;
const BEYOND: f32 = 24.0;
/// The bars end where a row has less than this correlation with them.
const MIN_LIKENESS: f32 = 0.7;
/// Their look follows each new row by this share.
const TRACKING: f32 = 0.15;
/// A row holds print if it has this share of the variation of the busiest row of the digits.
const MIN_ACTIVITY: f32 = 0.45;
/// Paler print than this share of the bars' contrast is no text.
const MIN_CONTRAST: f32 = 0.15;
/// In modules: the digits' usual height, the least, the largest gap to the bars, and a character's width.
const USUAL_HEIGHT: f32 = 8.0;
const MIN_HEIGHT: f32 = 3.0;
const MAX_GAP: f32 = 8.0;
const CHARACTER: f32 = 7.0;
/// In heights: the step between digits that are set close.
const PITCH: f32 = 0.9;
/// In modules: how far the outer digits may reach beyond the bars, and an add-on's.
const OVERHANG: f32 = 5.0;
const OVERHANG_OF_AN_ADD_ON: f32 = -3.0;
/// A guard is long if it stays this dark, as a share of the contrast, over so many modules of the digits' height.
const MIN_DARKNESS_OF_A_GUARD: f32 = 0.3;
const MIN_REACH_OF_A_GUARD: f32 = 2.0;
/// In modules: a guard's mask is so much wider on either side.
const MASK_MARGIN: f32 = 0.6;

/// What stands where a field's digits belong.
pub(super) struct InPlace {
    /// `None` if nothing is printed there.
    pub line: Option<Line>,
    /// The place lies outside the picture.
    pub is_cut_off: bool,
}

/// `None` for a field of another kind.
pub(super) fn read(wanted: &Wanted, holder: &Holder, channels: &[Surface]) -> Option<InPlace> {
    let margin = Margin::of(wanted, holder, channels)?;
    Some(InPlace { line: margin.read(), is_cut_off: margin.is_cut_off() })
}

/// The ends of the bars at which the digits stand, and what lies beyond.
struct Margin<'a> {
    surface: &'a Surface<'a>,
    frame: &'a Frame,
    is_above: bool,
    /// In modules: the bars that may reach down between the digits, and the stretches that do not.
    guards: Vec<Range<f32>>,
    groups: Vec<Range<f32>>,
}

impl<'a> Margin<'a> {
    fn of(wanted: &Wanted, holder: &Holder<'a>, channels: &'a [Surface<'a>]) -> Option<Self> {
        let (Shown::Retail { is_add_on }, Some(found)) = (wanted.shown, holder.bars) else { return None };
        let surface = &channels[found.channel];
        if is_add_on {
            let frame = &found.add_on.as_ref()?.frame;
            return Some(Self {
                surface,
                frame,
                is_above: true,
                guards: Vec::new(),
                groups: Vec::from_iter(Some(4.0..frame.width)),
            });
        }
        let (guards, groups) = match found.decoded.as_ref()?.symbology {
            Symbology::Ean8 => (vec![0.0..3.0, 32.0..35.0, 64.0..67.0], vec![4.0..31.0, 36.0..63.0]),
            Symbology::UpcE => (vec![0.0..3.0, 46.0..51.0], vec![4.0..24.0, 24.0..45.0]),
            symbology => {
                let mut guards = vec![0.0..3.0, 46.0..49.0, 92.0..95.0];
                guards.extend([3.0..10.0, 85.0..92.0].into_iter().filter(|_| symbology == Symbology::UpcA));
                (guards, vec![11.0..28.0, 28.0..45.0, 50.0..67.0, 67.0..84.0])
            }
        };
        Some(Self { surface, frame: found.frame(), is_above: false, guards, groups })
    }

    /// So many modules along the bars, and beyond their ends.
    fn point(&self, module: f32, depth: f32) -> Point {
        self.frame.point(self.frame.x_of_module(module), if self.is_above { depth } else { -self.frame.height - depth })
    }

    fn row(&self, modules: &Range<f32>, depth: f32) -> Vec<f32> {
        let mut greys = vec![0.0; ((modules.end - modules.start) / STEP) as usize];
        let (start, end) = (self.point(modules.start, depth), self.point(modules.end, depth));
        let step = (end - start) * (greys.len() as f32).recip();
        self.surface.add_line(start + step * 0.5, step, 1.0, &mut greys);
        greys
    }

    fn inside(&self) -> f32 {
        -INSIDE.min(self.frame.height / 2.0)
    }

    /// The depth at which a group's bars end. Each row is held against those just before it, so the bars may lean.
    fn end_of_bars(&self, group: &Range<f32>) -> Option<f32> {
        let depths = (0..((BEYOND - self.inside()) / STEP) as usize).map(|row| self.inside() + row as f32 * STEP);
        let mut before = self.row(group, self.inside());
        depths.into_iter().find(|&depth| {
            let row = self.row(group, depth);
            let likeness = covariance(&row, &before) / covariance(&before, &before).max(covariance(&row, &row));
            before.iter_mut().zip(&row).for_each(|(before, grey)| *before += TRACKING * (grey - *before));
            likeness < MIN_LIKENESS
        })
    }

    fn is_cut_off(&self) -> bool {
        !self.surface.contains(self.point(self.frame.width / 2.0, USUAL_HEIGHT))
    }

    fn read(&self) -> Option<Line> {
        let middle = |group: &Range<f32>| group.start.midpoint(group.end);
        let ends: Vec<(f32, f32)> =
            self.groups.iter().filter_map(|group| Some((middle(group), self.end_of_bars(group)?))).collect();
        let width = self.frame.width;
        let terms = |module: f32| {
            let share = module / width - 0.5;
            [1.0, share, share * share]
        };
        let fit = least_squares(ends.iter().map(|&(module, depth)| (terms(module), depth)));
        let end_at = |module: f32| dot(fit, terms(module));
        let (near, far) = self.depths_of_digits(&end_at)?;

        let masks: Vec<Range<f32>> =
            self.guards.iter().filter(|guard| self.is_long(guard, end_at(middle(guard)), near)).cloned().collect();
        let is_masked = |point: Point| {
            let module = self.frame.module_of_x(self.frame.coordinates(point).0);
            masks.iter().any(|guard| (guard.start - MASK_MARGIN..guard.end + MASK_MARGIN).contains(&module))
        };
        let band = self.band(|module| end_at(module) + near.midpoint(far), far - near);
        Some(read_band(self.surface, &band, is_masked))
    }

    /// Where the digits start and end, from the ends of the bars. `None` if nothing is printed there.
    fn depths_of_digits(&self, end_at: &impl Fn(f32) -> f32) -> Option<(f32, f32)> {
        let activity_at = |depth: f32| {
            let rows = self.groups.iter().map(|group| self.row(group, end_at(group.start.midpoint(group.end)) + depth));
            mean(rows.map(|row| covariance(&row, &row).sqrt())).unwrap_or(0.0)
        };
        let rows = |modules: f32| (modules / STEP) as usize;
        let activity: Vec<f32> = (0..rows(BEYOND)).map(|row| activity_at(row as f32 * STEP)).collect();
        // The gap under the bars is the calmest row near them.
        let gap = (0..rows(MIN_HEIGHT)).min_by(|&a, &b| activity[a].total_cmp(&activity[b]))?;
        let (calmest, _) = extremes(&activity);
        let busiest = extremes(&activity[gap..gap + rows(MAX_GAP + MIN_HEIGHT)]).1;
        if busiest < MIN_CONTRAST * activity_at(self.inside() / 2.0) {
            return None;
        }
        let is_print = |row: &usize| activity[*row] >= calmest + MIN_ACTIVITY * (busiest - calmest);
        let first = if is_print(&gap) { gap.min(1) } else { (gap..activity.len()).find(is_print)? };
        let last = (first + rows(MIN_HEIGHT)..activity.len()).find(|row| !is_print(row));
        let near = (first as f32 - 0.5) * STEP;
        Some((near, last.map_or(near + USUAL_HEIGHT, |last| (last as f32 - 0.5) * STEP)))
    }

    /// Whether its bars run on unbroken from their `end` to the digits' height, which starts so much beyond that.
    fn is_long(&self, guard: &Range<f32>, end: f32, near: f32) -> bool {
        let paper = |depth: f32| extremes(&self.row(&(guard.start - CHARACTER..guard.end + CHARACTER), depth)).1;
        let darkness = |depth: f32| paper(depth) - extremes(&self.row(guard, depth)).0;
        let depths = (0..((near + MIN_REACH_OF_A_GUARD) / STEP) as usize + 1).map(|row| end + row as f32 * STEP);
        depths.into_iter().all(|depth| darkness(depth) >= MIN_DARKNESS_OF_A_GUARD * darkness(self.inside()))
    }

    /// Its middle lies at a depth that may change along the bars. Its `height` is in modules.
    fn band(&self, depth_at: impl Fn(f32) -> f32, height: f32) -> Band {
        let width = self.frame.width;
        let places = [0.0, 0.5, 1.0].map(|share| self.point(share * width, depth_at(share * width)));
        let (origin, right) = (places[1], (places[2] - places[0]).unit());
        let offsets = places.map(|place| ((place - origin).dot(right), (place - origin).dot(right.turned())));
        let rise = least_squares(offsets.map(|(along, above)| ([1.0, along, along * along], above)));
        let module = (offsets[2].0 - offsets[0].0) / width;
        let overhang = module * if self.is_above { OVERHANG_OF_AN_ADD_ON } else { OVERHANG };
        let depth = depth_at(width / 2.0);
        let outwards = self.point(width / 2.0, depth + height / 2.0) - self.point(width / 2.0, depth - height / 2.0);
        Band {
            course: Course { origin, right, rise },
            ends: [offsets[0].0 - overhang, offsets[2].0 + overhang.max(0.0)],
            up: if self.is_above { outwards } else { -outwards },
            pitch: Pixels(module * CHARACTER.min(PITCH * height)),
            is_light: false,
        }
    }
}

fn covariance(a: &[f32], b: &[f32]) -> f32 {
    let [mean_a, mean_b] = [a, b].map(|values| mean(values.iter().copied()).unwrap_or(0.0));
    mean(a.iter().zip(b).map(|(a, b)| (a - mean_a) * (b - mean_b))).unwrap_or(0.0)
}
