//! Connected components of either colour: characters, parts of them, and characters that have run together.

use super::TooMuchPrint;
use super::runs::Runs;
use super::sets::Sets;
use crate::geometry::Point;
use crate::profile::Surface;

/// An A4 page of the smallest type has about a quarter of this.
const MAX_GLYPHS: usize = 200_000;
/// A dot fills this share of its box, and is at most so many times as long as it is wide.
const MIN_FILL_OF_A_DOT: f32 = 0.6;
const MAX_ASPECT_OF_A_DOT: f32 = 1.7;
/// In pixels. An ink-jet's dot has 16 at 1200 dpi.
const MAX_DOT: u32 = 20;
/// In a dot's diameters: how far it reaches for another dot, and for a stroke. The pieces of an ink-jet character lie
/// nearer than this, and those of two lines do not.
const REACH_FOR_A_DOT: f32 = 1.8;
const REACH_FOR_A_STROKE: f32 = 1.1;
/// In a piece's thickness.
const REACH_OF_A_LOOSE_PIECE: f32 = 1.0;
/// Fewer dots than this are a colon or small bold letters, and joining them would tie two lines together.
const MIN_DOTS_OF_A_CHARACTER: usize = 5;
/// A dot joins nothing that is larger than so many of its diameters, such as a rule.
const MAX_SIZE_OF_DOTTED_PIECE: u32 = 9;
/// In pixels. Anything smaller is noise, and no part of a line's outline.
const MIN_AREA: u32 = 4;

/// Which components are joined into one glyph.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Joining {
    /// Those of characters that are plainly made of dots.
    Dots,
    /// Any whose gap is about a stroke's width. That mends broken characters, and makes whole words of sound ones.
    Loose,
}

pub(super) struct Glyph {
    /// The middles of the first and the last pixel of each of its runs, on the surface.
    pub outline: Vec<Point>,
    pub is_light: bool,
    /// In pixels.
    pub area: u32,
    /// The glyph that it lies in, unless it lies on open ground.
    pub ground: Option<usize>,
}

/// The box round a component, in pixels.
#[derive(Clone, Copy)]
struct Extent {
    left: u32,
    right: u32,
    top: u32,
    bottom: u32,
    area: u32,
    runs: u32,
    /// The length of its last run, and how much its runs have grown from row to row in all.
    last_length: u32,
    growth: u32,
    is_light: bool,
    is_open: bool,
}

impl Extent {
    const EMPTY: Self = Self {
        left: u32::MAX,
        right: 0,
        top: u32::MAX,
        bottom: 0,
        area: 0,
        runs: 0,
        last_length: 0,
        growth: 0,
        is_light: false,
        is_open: false,
    };

    fn sides(&self) -> (u32, u32) {
        let (width, height) = (self.right - self.left, self.bottom - self.top);
        (width.min(height), width.max(height))
    }

    fn is_dot(&self) -> bool {
        let (short, long) = self.sides();
        // A bold E has one run in each row too, but it widens three times.
        let is_convex = self.runs == self.bottom - self.top && self.growth <= self.right - self.left;
        let is_solid = is_convex && self.area as f32 >= MIN_FILL_OF_A_DOT * (short * long) as f32;
        !self.is_open && is_solid && long <= MAX_DOT && long as f32 <= MAX_ASPECT_OF_A_DOT * short as f32
    }
}

pub(super) fn connect(surface: &Surface, runs: &Runs, joining: Joining) -> Result<Vec<Glyph>, TooMuchPrint> {
    let (component_of, count) = components(runs).numbered();
    if count > MAX_GLYPHS {
        return Err(TooMuchPrint);
    }
    let extents = extents(runs, &component_of, count);
    let (glyph_of, count) = match joining {
        Joining::Dots => with_dots_joined(runs, &component_of, &extents),
        Joining::Loose => loosely_joined(runs, &component_of, &extents),
    }
    .numbered();
    let mut areas = vec![0; count];
    for (extent, &glyph) in extents.iter().zip(&glyph_of).filter(|(extent, _)| !extent.is_open) {
        areas[glyph as usize] += extent.area;
    }

    let (mut glyphs, mut numbers): (Vec<Glyph>, Vec<Option<usize>>) = (Vec::new(), vec![None; count]);
    let set_of = |run: usize| glyph_of[component_of[run] as usize] as usize;
    for row in 0..runs.row_count() {
        for index in runs.of_row(row).filter(|&index| areas[set_of(index)] >= MIN_AREA) {
            let (run, area) = (runs.all[index], areas[set_of(index)]);
            let left = index.checked_sub(1).filter(|&left| runs.all[left].end == run.start);
            let ground = left.and_then(|left| numbers[set_of(left)]);
            let number = *numbers[set_of(index)].get_or_insert(glyphs.len());
            if number == glyphs.len() {
                glyphs.push(Glyph { outline: Vec::new(), is_light: run.is_light, area, ground });
            }
            let ends = [run.start, run.end - 1].map(|column| Point::new(column as f32 + 0.5, row as f32 + 0.5));
            glyphs[number].outline.extend(ends.map(|end| surface.on_surface(end)));
        }
    }
    Ok(glyphs)
}

/// Runs of one colour are joined where they touch, at a corner too.
fn components(runs: &Runs) -> Sets {
    let mut sets = Sets::of(runs.all.len());
    for row in 1..runs.row_count() {
        let mut above = runs.of_row(row - 1);
        for index in runs.of_row(row) {
            let run = runs.all[index];
            while !above.is_empty() && runs.all[above.start].end < run.start {
                above.start += 1;
            }
            let touching = above.clone().take_while(|&other| runs.all[other].start <= run.end);
            touching
                .filter(|&other| runs.all[other].is_light == run.is_light)
                .for_each(|other| sets.join(index, other));
        }
    }
    sets
}

fn extents(runs: &Runs, component_of: &[u32], count: usize) -> Vec<Extent> {
    let mut extents = vec![Extent::EMPTY; count];
    for row in 0..runs.row_count() {
        for index in runs.of_row(row) {
            let (run, extent) = (runs.all[index], &mut extents[component_of[index] as usize]);
            *extent = Extent {
                left: extent.left.min(run.start),
                right: extent.right.max(run.end),
                top: extent.top.min(row as u32),
                bottom: row as u32 + 1,
                area: extent.area + (run.end - run.start),
                runs: extent.runs + 1,
                last_length: run.end - run.start,
                growth: extent.growth + (run.end - run.start).saturating_sub(extent.last_length),
                is_light: run.is_light,
                is_open: extent.is_open || run.is_open,
            };
        }
    }
    extents
}

/// Sets of components: each dot is joined with the small pieces of its colour that lie within its reach.
fn with_dots_joined(runs: &Runs, component_of: &[u32], extents: &[Extent]) -> Sets {
    let mut sets = Sets::of(extents.len());
    for (dot, extent) in extents.iter().enumerate().filter(|(_, extent)| extent.is_dot()) {
        let diameter = extent.sides().1;
        let [for_a_dot, for_a_stroke] =
            [REACH_FOR_A_DOT, REACH_FOR_A_STROKE].map(|reach| (reach * diameter as f32) as u32 + 1);
        let is_piece = |&other: &usize| {
            let is_small = extents[other].sides().1 <= MAX_SIZE_OF_DOTTED_PIECE * diameter;
            extents[other].is_light == extent.is_light && is_small && !extents[other].is_open
        };
        let near = |reach| runs_near(runs, extent, reach).map(|run| component_of[run] as usize).filter(is_piece);
        let dots = near(for_a_dot).filter(|&other| extents[other].is_dot());
        dots.chain(near(for_a_stroke)).for_each(|other| sets.join(dot, other));
    }
    let roots: Vec<usize> = (0..extents.len()).map(|component| sets.root(component)).collect();
    let mut dots = vec![0; extents.len()];
    roots.iter().zip(extents).for_each(|(&root, extent)| dots[root] += usize::from(extent.is_dot()));
    let mut characters = Sets::of(extents.len());
    let members = roots.into_iter().enumerate().filter(|&(_, root)| dots[root] >= MIN_DOTS_OF_A_CHARACTER);
    members.for_each(|(component, root)| characters.join(component, root));
    characters
}

fn loosely_joined(runs: &Runs, component_of: &[u32], extents: &[Extent]) -> Sets {
    let is_piece = |extent: &Extent| !extent.is_open && extent.sides().1 <= MAX_SIZE_OF_DOTTED_PIECE * MAX_DOT;
    let mut sets = Sets::of(extents.len());
    for (piece, extent) in extents.iter().enumerate().filter(|(_, extent)| is_piece(extent) && extent.area >= MIN_AREA)
    {
        // A piece is about as thick as its runs are long, or as its box is narrow.
        let thickness = (extent.area / extent.runs).min(extent.sides().0).min(MAX_DOT);
        let near = runs_near(runs, extent, (REACH_OF_A_LOOSE_PIECE * thickness as f32) as u32 + 1);
        let others = near.map(|run| component_of[run] as usize).filter(|&other| is_piece(&extents[other]));
        others.filter(|&other| extents[other].is_light == extent.is_light).for_each(|other| sets.join(piece, other));
    }
    sets
}

/// Those that reach to within so many pixels of a box.
fn runs_near(runs: &Runs, extent: &Extent, reach: u32) -> impl Iterator<Item = usize> {
    let rows = extent.top.saturating_sub(reach) as usize..((extent.bottom + reach) as usize).min(runs.row_count());
    rows.map(|row| runs.of_row(row)).flat_map(move |row| {
        let first = row.start + runs.all[row.clone()].partition_point(|run| run.end + reach <= extent.left);
        (first..row.end).take_while(move |&index| runs.all[index].start < extent.right + reach)
    })
}
