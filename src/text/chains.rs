//! Strings glyphs together into lines. Every direction of a fan is tried, and the closest and evenest chains win.

use std::f32::consts::PI;

use multiversion::multiversion;

use super::band::{Band, Bounds};
use super::extension::{extend, follow_ink};
use super::glyphs::Glyph;
use crate::geometry::Point;
use crate::profile::Surface;

/// Over half a turn.
const DIRECTIONS: usize = 16;
/// In pixels. Lower print is not even found.
const MIN_HEIGHT: f32 = 5.0;
/// Letters of one line differ in height by at most this factor, as an x and a bracket do.
const MAX_HEIGHT_RATIO: f32 = 1.9;
/// They share this much of the lower one's height.
const MIN_OVERLAP: f32 = 0.65;
/// In heights: two spaces of a typewriter's face, between letters whose tops and bottoms differ by less than the
/// second in all. Other glyphs, such as a bracket or a hyphen, follow within the third.
const MAX_GAP: f32 = 2.2;
const MAX_STEP_OVER_A_GAP: f32 = 0.2;
const MAX_GAP_BEFORE_A_STEP: f32 = 0.6;
/// A line's top and bottom move this share of the way to those of each new glyph.
const TRACKING: f32 = 0.4;
/// What a link is worth at least, so that a line with its spaces wins over a part of it.
const MIN_LINK_SCORE: f32 = 0.05;
/// A chain is dropped if better ones have taken more than this share of its glyphs.
const MAX_SHARE_TAKEN: f32 = 0.25;
/// Characters that have run together make a line by themselves from so many heights of length, if they fill less than
/// this share of their box, as a rule does not.
const MIN_LENGTH_OF_A_WORD: f32 = 2.5;
const MAX_FILL_OF_A_WORD: f32 = 0.7;
/// Fewer glyphs than this, in a letter of a line, are its holes. More may be a title on a dark panel.
const MIN_LETTERS_ON_A_PANEL: usize = 3;
/// The course of a shorter line is too unsure to be followed beyond its glyphs.
const MIN_LETTERS_TO_FOLLOW: usize = 4;

struct Chain {
    direction: Point,
    is_light: bool,
    /// Those of about the line's height, and the smaller ones.
    letters: Vec<usize>,
    marks: Vec<usize>,
    /// The whole length, and the heights at its end.
    bounds: Bounds,
    score: f32,
}

enum Link {
    Letter { score: f32 },
    Mark,
}

impl Chain {
    fn link_to(&self, next: &Bounds) -> Option<Link> {
        let own = &self.bounds;
        let (lower, higher) = (own.height().min(next.height()), own.height().max(next.height()));
        let overlap = own.high.min(next.high) - own.low.max(next.low);
        if overlap < MIN_OVERLAP * lower {
            return None;
        }
        let gap = (next.start - own.end).max(0.0) / higher;
        if higher > MAX_HEIGHT_RATIO * lower {
            return (next.height() < own.height() && gap <= MAX_GAP_BEFORE_A_STEP).then_some(Link::Mark);
        }
        let step = ((own.high - next.high).abs() + (own.low - next.low).abs()) / higher;
        let max_gap = if step <= MAX_STEP_OVER_A_GAP { MAX_GAP } else { MAX_GAP_BEFORE_A_STEP };
        (gap <= max_gap).then_some(Link::Letter { score: (1.0 - gap - step).max(MIN_LINK_SCORE) })
    }

    fn add(&mut self, glyph: usize, bounds: &Bounds, link: Link) {
        self.bounds.end = self.bounds.end.max(bounds.end);
        let Link::Letter { score } = link else { return self.marks.push(glyph) };
        self.letters.push(glyph);
        self.score += score;
        self.bounds.low += TRACKING * (bounds.low - self.bounds.low);
        self.bounds.high += TRACKING * (bounds.high - self.bounds.high);
    }

    fn is_line(&self, glyphs: &[Glyph]) -> bool {
        let (first, length) = (&glyphs[self.letters[0]], self.bounds.end - self.bounds.start);
        let is_word = length >= MIN_LENGTH_OF_A_WORD * self.bounds.height()
            && (first.area as f32) < MAX_FILL_OF_A_WORD * length * self.bounds.height();
        // The holes in letters each lie in another.
        let shares_ground = |pair: &&[usize]| glyphs[pair[0]].ground == glyphs[pair[1]].ground;
        let on_one_ground = self.letters.windows(2).filter(shares_ground).count();
        if self.letters.len() == 1 { is_word } else { 2 * on_one_ground >= self.letters.len() }
    }
}

/// The lines, the best first. The fan starts at `right`.
pub(super) fn bands(surface: &Surface, glyphs: &[Glyph], right: Point) -> Vec<Band> {
    let fan: [Point; DIRECTIONS] = std::array::from_fn(|index| {
        let (sine, cosine) = (index as f32 * PI / DIRECTIONS as f32).sin_cos();
        right * cosine + right.turned() * sine
    });
    let reaches = reaches(glyphs, &fan);
    let mut chains: Vec<Chain> =
        (0..DIRECTIONS).flat_map(|index| chains_along(glyphs, &reaches, &fan, index)).collect();
    chains.sort_by(|a, b| b.score.total_cmp(&a.score));

    let (mut bands, mut is_taken) = (Vec::new(), vec![false; glyphs.len()]);
    for chain in chains {
        let is_hole = |glyph: usize| {
            chain.letters.len() < MIN_LETTERS_ON_A_PANEL && glyphs[glyph].ground.is_some_and(|ground| is_taken[ground])
        };
        let taken = chain.letters.iter().filter(|&&glyph| is_taken[glyph] || is_hole(glyph)).count();
        if taken as f32 <= MAX_SHARE_TAKEN * chain.letters.len() as f32 {
            chain.letters.iter().chain(&chain.marks).for_each(|&glyph| is_taken[glyph] = true);
            let [letters, marks]: [Vec<&Glyph>; 2] =
                [&chain.letters, &chain.marks].map(|members| members.iter().map(|&glyph| &glyphs[glyph]).collect());
            let mut band = Band::fit(&letters, &marks, chain.direction);
            let mut take_in = |band: &mut Band| {
                let free = glyphs.iter().enumerate().filter(|&(glyph, _)| !is_taken[glyph]);
                extend(band, free).into_iter().for_each(|glyph| is_taken[glyph] = true);
            };
            take_in(&mut band);
            if chain.letters.len() >= MIN_LETTERS_TO_FOLLOW {
                follow_ink(&mut band, surface);
                take_in(&mut band);
            }
            bands.push(band);
        }
    }
    bands
}

/// For each glyph, the least and the greatest of its projections on each direction.
#[multiversion(targets("x86_64+avx2"))]
fn reaches(glyphs: &[Glyph], fan: &[Point; DIRECTIONS]) -> Vec<[[f32; DIRECTIONS]; 2]> {
    let (xs, ys) = (fan.map(|direction| direction.x), fan.map(|direction| direction.y));
    let mut reaches = Vec::with_capacity(glyphs.len());
    for glyph in glyphs {
        let (mut least, mut most) = ([f32::INFINITY; DIRECTIONS], [f32::NEG_INFINITY; DIRECTIONS]);
        for point in &glyph.outline {
            for index in 0..DIRECTIONS {
                let projection = point.x * xs[index] + point.y * ys[index];
                least[index] = if projection < least[index] { projection } else { least[index] };
                most[index] = if projection > most[index] { projection } else { most[index] };
            }
        }
        reaches.push([least, most]);
    }
    reaches
}

/// One sweep along a direction, in which each glyph joins the open chain that it suits best.
fn chains_along(glyphs: &[Glyph], reaches: &[[[f32; DIRECTIONS]; 2]], fan: &[Point], along: usize) -> Vec<Chain> {
    let across = (along + DIRECTIONS / 2) % DIRECTIONS;
    let bounds_of = |[least, most]: &[[f32; DIRECTIONS]; 2]| Bounds {
        start: least[along] - 0.5,
        end: most[along] + 0.5,
        low: least[across] - 0.5,
        high: most[across] + 0.5,
    };
    let mut in_order: Vec<(usize, Bounds)> = reaches.iter().map(bounds_of).enumerate().collect();
    in_order.sort_unstable_by(|(_, a), (_, b)| a.start.total_cmp(&b.start));

    let (mut open, mut closed): (Vec<Chain>, Vec<Chain>) = Default::default();
    for (glyph, bounds) in in_order {
        let is_light = glyphs[glyph].is_light;
        let is_behind =
            |chain: &mut Chain| bounds.start - chain.bounds.end > MAX_GAP * MAX_HEIGHT_RATIO * chain.bounds.height();
        closed.extend(open.extract_if(.., is_behind).filter(|chain| chain.is_line(glyphs)));
        let worth = |link: &Link| if let Link::Letter { score } = link { *score } else { 0.0 };
        let of_its_colour = open.iter_mut().filter(|chain| chain.is_light == is_light);
        let links = of_its_colour.filter_map(|chain| Some((chain.link_to(&bounds)?, chain)));
        let best = links.max_by(|(a, _), (b, _)| worth(a).total_cmp(&worth(b)));
        // What is a mark beside a logo may be the first letter of a line.
        let may_start = bounds.height() >= MIN_HEIGHT && !matches!(best, Some((Link::Letter { .. }, _)));
        if let Some((link, chain)) = best {
            chain.add(glyph, &bounds, link);
        }
        if may_start {
            let score = if along == 0 { MIN_LINK_SCORE } else { 0.0 };
            open.push(Chain {
                direction: fan[along],
                is_light,
                letters: vec![glyph],
                marks: Vec::new(),
                bounds,
                score,
            });
        }
    }
    closed.extend(open.into_iter().filter(|chain| chain.is_line(glyphs)));
    closed
}
