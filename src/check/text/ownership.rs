//! Says whose text a piece is. It may serve one symbol of each kind, as the symbols of one label differ in kind and
//! those of a sheet do not.

use super::compare::Sighting;
use super::mentions::Mention;
use super::wanted::{TextRules, Wanted};
use crate::geometry::Point;
use crate::locate::Found;
use crate::model::{Agreement, AnySymbology, SymbolView};
use crate::profile::Surface;
use crate::text::Line;
use crate::units::Pixels;

/// Text between two symbols may be the further one's, up to so many times the distance to the nearer.
const MAX_DISTANCE_RATIO: f32 = 1.5;

/// A symbol, as its text sees it.
pub(crate) struct Holder<'a> {
    pub(super) number: usize,
    pub(super) wanted: Vec<Wanted>,
    pub(super) bars: Option<&'a Found>,
    /// Its symbology and its fields' names.
    kind: (Option<AnySymbology>, Vec<String>),
    /// On the surface: lower left, lower right, upper right and upper left.
    corners: [Point; 4],
}

impl<'a> Holder<'a> {
    /// `by_layout` names the fields that must be printed. `all_bars` are the page's symbols that have bars.
    pub fn new(
        symbol: &SymbolView,
        bars: Option<&'a Found>,
        by_layout: Option<&[String]>,
        all_bars: &[SymbolView],
        surface: &Surface,
    ) -> Self {
        let wanted = Wanted::all_of(symbol, by_layout, all_bars);
        Self {
            number: symbol.number,
            kind: (symbol.symbology, wanted.iter().map(|wanted| wanted.field.clone()).collect()),
            wanted,
            bars,
            corners: symbol.outline().map(|corner| surface.point_of(corner)),
        }
    }

    pub fn has_text(&self) -> bool {
        !self.wanted.is_empty()
    }

    /// Of length 1.
    pub fn right(&self) -> Point {
        (self.corners[1] - self.corners[0]).unit()
    }

    pub(super) fn has_below(&self, point: Point) -> bool {
        (point - self.corners[0]).dot(self.right().turned()) < 0.0
    }

    /// The gap between its outline and a box.
    pub(super) fn distance_to(&self, other: [Point; 4]) -> Pixels {
        let from = |corners: [Point; 4], sides: [Point; 4]| {
            let pairs = corners.into_iter().flat_map(|corner| (0..4).map(move |side| (corner, side)));
            pairs
                .map(|(corner, side)| distance(corner, sides[side], sides[(side + 1) % 4]))
                .fold(f32::INFINITY, f32::min)
        };
        Pixels(from(self.corners, other).min(from(other, self.corners)))
    }

    /// Whether text in this box, which agrees with a field, counts for this symbol.
    pub(super) fn may_claim(&self, wanted: &Wanted, text: [Point; 4], all: &[Self], rules: &TextRules) -> bool {
        let own = self.distance_to(text);
        let height = Pixels((text[3] - text[0]).length());
        let has_better_claim = |other: &Self| match other
            .wanted
            .iter()
            .any(|its| its.field == wanted.field && its.value == wanted.value)
        {
            true => other.distance_to(text) < own && !rules.is_one_label,
            false => (other.distance_to(text) + height) * MAX_DISTANCE_RATIO < own,
        };
        !all.iter().filter(|other| other.kind == self.kind && other.number != self.number).any(has_better_claim)
    }
}

fn distance(point: Point, start: Point, end: Point) -> f32 {
    let share = (point - start).dot(end - start) / (end - start).dot(end - start).max(f32::EPSILON);
    (point - start.towards(end, share.clamp(0.0, 1.0))).length()
}

/// For each symbol and each of its fields, the places at which that is announced.
pub(super) fn assign(
    mentions: &[Mention],
    lines: &[Line],
    holders: &[Holder],
    rules: &TextRules,
) -> Vec<Vec<Vec<Sighting>>> {
    let mut sightings: Vec<_> = holders.iter().map(|holder| vec![Vec::new(); holder.wanted.len()]).collect();
    for mention in mentions {
        let outline = mention.outline(lines);
        let mut claimants: Vec<(Pixels, usize, usize)> = Vec::new();
        for (index, holder) in holders.iter().enumerate() {
            let field = holder.wanted.iter().position(|wanted| wanted.field == mention.ai);
            let field = field.filter(|&field| holder.may_claim(&holder.wanted[field], outline, holders, rules));
            claimants.extend(field.map(|field| (holder.distance_to(outline), index, field)));
        }
        claimants.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let weighed = |&(_, holder, field): &(Pixels, usize, usize)| {
            Some((holder, field, mention.weigh(&holders[holder].wanted[field], lines, rules)?))
        };
        let weighed: Vec<(usize, usize, Sighting)> = claimants.iter().filter_map(weighed).collect();
        // Text that is right for one symbol says nothing against another. Text that is right for none is the nearest's.
        let value_of = |(holder, field, _): &(usize, usize, Sighting)| holders[*holder].wanted[*field].element();
        let best = weighed.iter().min_by_key(|(_, _, sighting)| sighting.agreement.min(Agreement::Missing));
        for one in weighed.iter().filter(|&one| best.map(value_of) == Some(value_of(one))) {
            sightings[one.0][one.1].push(one.2.clone());
        }
    }
    sightings
}
