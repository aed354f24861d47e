//! Lays a layout over a page, and pairs its slots with the page's symbols.
//!
//! Any slot and any symbol of the same symbology give a hypothesis: the turn and shift that lay the one on the other.
//! As in RANSAC, the hypothesis that puts the most symbols in their places wins, and is then fitted to all of those.
//! So a symbol that is missing, extra or moved does not pull the layout away from the others.

use std::cmp::Reverse;

use super::place::{PagePlane, Place, Transform, turn_between, turned};
use super::{Layout, Slot};
use crate::fit::median;
use crate::geometry::Point;
use crate::model::{Report, SymbolView};

/// Hypotheses start from at most so many slots, spread over the layout. One of them has to be on the page.
const MAX_ANCHORS: usize = 16;
/// Only so many hypotheses are tried: those that bring the middle of the layout nearest to that of the symbols.
const MAX_HYPOTHESES: usize = 128;
/// The median of fewer offsets than this would favour one of them, or halve a true move.
const MIN_PAIRS_FOR_A_FIT: usize = 3;

pub(super) struct Registration<'a> {
    pub plane: PagePlane,
    /// From the layout to the page.
    pub transform: Transform,
    pub symbols: Vec<SymbolView<'a>>,
    pub places: Vec<Place>,
    /// For each slot, the index of the symbol that fills it.
    pub partners: Vec<Option<usize>>,
}

/// Higher is better, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Score {
    in_place: usize,
    with_right_data: usize,
    /// On a regular sheet that lacks its outer row, only the picture's edge tells which side that was.
    slots_in_picture: usize,
    /// Of two symbols that have moved apart, the larger is taken to be in its place. In square millimetres.
    area_in_place: u32,
    first_tried: Reverse<usize>,
}

impl<'a> Registration<'a> {
    /// `None` if the page holds none of the layout's symbologies.
    pub fn of(layout: &Layout, report: &'a Report) -> Option<Self> {
        let plane = PagePlane::of(report)?;
        let symbols: Vec<SymbolView> = report.all_symbols().collect();
        let places = symbols.iter().map(|symbol| plane.place_of(symbol)).collect();
        let transform = Transform { turn: 0.0, scale: 1.0, shift: Point::default() };
        let mut registration = Self { plane, transform, symbols, places, partners: Vec::new() };
        let best = registration.best_hypothesis(layout)?;
        registration.adopt(layout, best);
        registration.fit_to_all_pairs(layout);
        registration.pair_the_rest(layout);
        Some(registration)
    }

    /// Where a slot lies on the page.
    pub fn due_place(&self, slot: &Slot) -> Place {
        self.transform.place(&slot.place)
    }

    /// How far a symbol lies from a slot, in the layout's millimetres.
    pub fn distance(&self, slot: &Slot, symbol: usize) -> f32 {
        self.due_place(slot).distance_to(&self.places[symbol]) / self.transform.scale
    }

    /// The indices of the symbols that fill no slot.
    pub fn unpaired(&self) -> Vec<usize> {
        (0..self.symbols.len()).filter(|symbol| !self.partners.contains(&Some(*symbol))).collect()
    }

    /// If either side lacks a scale, the symbol's X has to give it.
    fn scale_from(&self, layout: &Layout, slot: &Slot, symbol: usize) -> f32 {
        if layout.is_to_scale && self.plane.is_to_scale { 1.0 } else { self.places[symbol].x / slot.place.x }
    }

    fn has_symbology_of(&self, slot: &Slot, symbol: usize) -> bool {
        self.symbols[symbol].symbology == Some(slot.symbology)
    }

    fn hypotheses(&self, layout: &Layout) -> Vec<Transform> {
        let mut hypotheses = Vec::new();
        for slot in self.anchors(layout) {
            for symbol in (0..self.symbols.len()).filter(|&symbol| self.has_symbology_of(slot, symbol)) {
                let scale = self.scale_from(layout, slot, symbol);
                hypotheses.push(Transform::between(&slot.place, &self.places[symbol], scale));
            }
        }
        let layout_middle = centroid(layout.slots.iter().map(|slot| slot.place.centre));
        let page_middle = centroid(self.places.iter().map(|place| place.centre));
        let miss = |transform: &Transform| (transform.point(layout_middle) - page_middle).length();
        hypotheses.sort_by_key(|transform| miss(transform).to_bits());
        hypotheses.truncate(MAX_HYPOTHESES);
        hypotheses
    }

    fn anchors<'l>(&self, layout: &'l Layout) -> Vec<&'l Slot> {
        let is_on_page = |slot: &&Slot| (0..self.symbols.len()).any(|symbol| self.has_symbology_of(slot, symbol));
        let candidates: Vec<&Slot> = layout.slots.iter().filter(is_on_page).collect();
        let step = candidates.len().div_ceil(MAX_ANCHORS).max(1);
        candidates.into_iter().step_by(step).collect()
    }

    fn best_hypothesis(&mut self, layout: &Layout) -> Option<Transform> {
        let mut best: Option<(Score, Transform)> = None;
        for (index, hypothesis) in self.hypotheses(layout).into_iter().enumerate() {
            self.adopt(layout, hypothesis);
            let score = self.score(layout, index);
            if best.is_none_or(|(best, _)| score > best) {
                best = Some((score, hypothesis));
            }
            if score.with_right_data == layout.slots.len() {
                break;
            }
        }
        best.map(|(_, transform)| transform)
    }

    /// Pairs each slot with the nearest symbol of its symbology that lies within the tolerance.
    fn adopt(&mut self, layout: &Layout, transform: Transform) {
        self.transform = transform;
        self.partners.clear();
        let mut is_taken = vec![false; self.symbols.len()];
        let tolerance = layout.tolerance.0 * transform.scale;
        for slot in &layout.slots {
            let due = self.due_place(slot);
            let gap = |symbol: &usize| (self.places[*symbol].centre - due.centre).length();
            let candidates = (0..self.symbols.len()).filter(|&at| !is_taken[at] && self.has_symbology_of(slot, at));
            let nearest = candidates.min_by(|a, b| gap(a).total_cmp(&gap(b)));
            let partner = nearest.filter(|&symbol| due.distance_to(&self.places[symbol]) <= tolerance);
            if let Some(symbol) = partner {
                is_taken[symbol] = true;
            }
            self.partners.push(partner);
        }
    }

    fn pairs<'l>(&self, layout: &'l Layout) -> Vec<(&'l Slot, usize)> {
        layout.slots.iter().zip(&self.partners).filter_map(|(slot, partner)| Some((slot, (*partner)?))).collect()
    }

    fn score(&self, layout: &Layout, index: usize) -> Score {
        let pairs = self.pairs(layout);
        let has_right_data =
            |(slot, symbol): &&(&Slot, usize)| slot.data.differences(&self.symbols[*symbol]).is_empty();
        let is_in_picture = |slot: &&Slot| self.plane.shows(self.transform.point(slot.place.centre));
        Score {
            in_place: pairs.len(),
            with_right_data: pairs.iter().filter(has_right_data).count(),
            slots_in_picture: layout.slots.iter().filter(is_in_picture).count(),
            area_in_place: pairs.iter().map(|(slot, _)| slot.place.width * slot.place.height).sum::<f32>() as u32,
            first_tried: Reverse(index),
        }
    }

    /// One symbol's angle is too rough for a whole sheet, so the medians over all pairs take its place.
    fn fit_to_all_pairs(&mut self, layout: &Layout) {
        let pairs = self.pairs(layout);
        if pairs.len() < MIN_PAIRS_FOR_A_FIT {
            return;
        }
        let middle = |value: &dyn Fn(&Slot, usize) -> f32| {
            median(pairs.iter().map(|&(slot, symbol)| value(slot, symbol))).unwrap_or_default()
        };
        let further_turn = |slot: &Slot, at: usize| turn_between(self.due_place(slot).angle, self.places[at].angle);
        let turn = self.transform.turn + middle(&further_turn);
        let scale = middle(&|slot, symbol| self.scale_from(layout, slot, symbol));
        let offset = |slot: &Slot, symbol: usize| self.places[symbol].centre - turned(slot.place.centre, turn) * scale;
        let shift = Point::new(middle(&|slot, at| offset(slot, at).x), middle(&|slot, at| offset(slot, at).y));
        self.adopt(layout, Transform { turn, scale, shift });
    }

    /// Gives each empty slot the symbol that best explains it, so that one fault is not told as two.
    fn pair_the_rest(&mut self, layout: &Layout) {
        let stands_on = |me: &Self, slot: &Slot, at: usize| me.due_place(slot).contains(me.places[at].centre);
        let has_moved = |me: &Self, slot: &Slot, at: usize| {
            me.has_symbology_of(slot, at) && slot.data.differences(&me.symbols[at]).is_empty()
        };
        self.pair_where(layout, |me, slot, at| stands_on(me, slot, at) && me.has_symbology_of(slot, at));
        self.pair_where(layout, has_moved);
        self.pair_where(layout, stands_on);
        self.pair_where(layout, Self::has_symbology_of);
    }

    /// The nearest pairs first.
    fn pair_where(&mut self, layout: &Layout, fits: impl Fn(&Self, &Slot, usize) -> bool) {
        let mut candidates = Vec::new();
        for symbol in self.unpaired() {
            for (index, slot) in layout.slots.iter().enumerate() {
                if self.partners[index].is_none() && fits(self, slot, symbol) {
                    candidates.push((self.distance(slot, symbol), index, symbol));
                }
            }
        }
        candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, index, symbol) in candidates {
            if self.partners[index].is_none() && !self.partners.contains(&Some(symbol)) {
                self.partners[index] = Some(symbol);
            }
        }
    }
}

fn centroid(points: impl ExactSizeIterator<Item = Point>) -> Point {
    let count = points.len() as f32;
    points.fold(Point::default(), |sum, point| sum + point) * count.recip()
}
