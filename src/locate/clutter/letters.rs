//! Finds the tiles that hold nothing but letters.
//!
//! A letter is a few strokes that enclose some paper, in line with two others of its size. A bar or a lone module is
//! solid, and modules that touch have a longer rim. Bold, light-on-dark and very small text is not told from those.

use crate::geometry::Point;
use crate::locate::marks::{self, Mark};
use crate::locate::tiles::{TILE, TileMap};

/// The share of its rectangle that a letter fills.
const MAX_FILL: f32 = 0.6;
/// The strokes of a letter or a word add up to so many times its length. The smallest Data Matrix has 5.
const MAX_STROKES: f32 = 3.7;
/// A letter is so many times as long as wide. The ring of a QR Code's finder is square, and so are most symbols.
const MIN_ASPECT: f32 = 1.08;
/// The columns of a PDF417 symbol stand in line too, but are more slender.
const MAX_ASPECT: f32 = 3.0;
/// In pixels. A smaller figure is too coarse to judge.
const MIN_LENGTH: f32 = 10.0;
/// Letters of one line are so many of their lengths apart at most, and their strokes and lengths are this much alike.
const MAX_DISTANCE: f32 = 3.0;
const MAX_STROKE_RATIO: f32 = 1.5;
const MAX_LENGTH_RATIO: f32 = 1.3;
/// In their length: how far one of three may stand out of line.
const MAX_STRAY: f32 = 0.2;
/// In its length. A mark this near to a letter, and no longer than that, is a letter too, though of another size or
/// shape.
const MAX_DISTANCE_OF_AN_ODD_ONE: f32 = 1.5;
/// A single stroke beside a letter is an I or a 1 if it is so many times as long as wide.
const MIN_STEM_ASPECT: f32 = 3.0;
/// The share of the edge energy that may run one way, within so many tiles. Text has about a quarter.
const MAX_COHERENCE: f32 = 0.45;
const COHERENCE_REACH: usize = 2;
/// In square pixels. A speck says nothing either way.
const MAX_SPECK_AREA: f32 = 4.0;
/// In pixels: a mark's blurred rim makes edges in tiles this far away.
const RIM: u32 = 3;

/// The tiles that hold letters and no other print. Only those flagged in `is_print` are looked at.
pub(super) fn tiles_among<'a>(map: &'a TileMap<'a>, is_print: &[bool]) -> impl Iterator<Item = usize> + use<'a> {
    let (runs, marks) = marks::find(map, is_print);
    let is_letter = letters_among(&marks);

    // A row more takes the rims that pass the picture's border.
    let [mut has_letters, mut has_other_print] = [(); 2].map(|()| vec![false; map.tiles.len() + map.columns]);
    for run in runs.iter().filter(|run| marks[run.mark as usize].area > MAX_SPECK_AREA) {
        let (tiles, rim) =
            if is_letter[run.mark as usize] { (&mut has_letters, RIM) } else { (&mut has_other_print, 0) };
        let [first, last] =
            [run.start.saturating_sub(rim), run.end - 1 + rim].map(|x| (x as usize / TILE).min(map.columns - 1));
        let [above, below] = [run.row.saturating_sub(rim), run.row + rim].map(|y| y as usize / TILE * map.columns);
        for column in first..last + 1 {
            (tiles[above + column], tiles[below + column]) = (true, true);
        }
    }
    (0..map.tiles.len())
        .filter(move |&index| has_letters[index] && !has_other_print[index] && !is_amid_bars(map, index))
}

/// Whether the edges around a tile run mostly one way. Ruined bars and low rows of codewords can be shaped like
/// letters.
fn is_amid_bars(map: &TileMap, index: usize) -> bool {
    let (mut one_way, mut energy) = (Point::default(), 0.0);
    for tile in map.rows_around(index, COHERENCE_REACH).flat_map(|row| &map.tiles[row]) {
        (one_way, energy) = (one_way + tile.direction, energy + tile.energy);
    }
    one_way.length() > MAX_COHERENCE * energy
}

fn letters_among(marks: &[Mark]) -> Vec<bool> {
    let mut figures: Vec<usize> = (0..marks.len()).filter(|&index| marks[index].may_set_a_line()).collect();
    figures.sort_by(|&a, &b| marks[a].centre.y.total_cmp(&marks[b].centre.y));
    let figures_near = |mark: &Mark| {
        let first_from =
            |down: f32| figures.partition_point(|&at| marks[at].centre.y < mark.centre.y + down * mark.length);
        figures[first_from(-MAX_DISTANCE)..first_from(MAX_DISTANCE)].iter().copied()
    };

    let mut is_in_a_line = vec![false; marks.len()];
    for &index in &figures {
        if is_in_a_line[index] {
            continue;
        }
        let mark = &marks[index];
        let alike: Vec<usize> = figures_near(mark).filter(|&other| mark.is_like_its_neighbour(&marks[other])).collect();
        let mut pairs = (0..alike.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        if let Some(pair) = pairs.find(|pair| mark.is_in_line_with(pair.map(|at| &marks[alike[at]]))) {
            [index, alike[pair[0]], alike[pair[1]]].into_iter().for_each(|letter| is_in_a_line[letter] = true);
        }
    }
    let is_an_odd_one = |mark: &Mark| {
        (mark.is_stem() || mark.is_stroke_figure())
            && figures_near(mark).any(|letter| is_in_a_line[letter] && mark.belongs_with(&marks[letter]))
    };
    marks.iter().zip(&is_in_a_line).map(|(mark, &is_in_a_line)| is_in_a_line || is_an_odd_one(mark)).collect()
}

impl Mark {
    fn stroke_width(&self) -> f32 {
        2.0 * self.area / self.perimeter
    }

    fn is_stroke_figure(&self) -> bool {
        self.length >= MIN_LENGTH.max(MIN_ASPECT * self.width)
            && self.area <= MAX_FILL * self.length * self.width
            && self.perimeter / 2.0 <= MAX_STROKES * self.length
    }

    fn may_set_a_line(&self) -> bool {
        self.is_stroke_figure() && self.length <= MAX_ASPECT * self.width
    }

    fn is_stem(&self) -> bool {
        self.length >= MIN_LENGTH.max(MIN_STEM_ASPECT * self.width)
    }

    /// Within so many of the other's lengths, but not inside it, and drawn with the same pen.
    fn stands_beside(&self, other: &Self, max_distance: f32) -> bool {
        let distances = self.width.max(other.width) / 2.0..=max_distance * other.length;
        distances.contains(&(self.centre - other.centre).length())
            && is_within(self.stroke_width(), other.stroke_width(), MAX_STROKE_RATIO)
    }

    fn is_like_its_neighbour(&self, other: &Self) -> bool {
        is_within(self.length, other.length, MAX_LENGTH_RATIO) && self.stands_beside(other, MAX_DISTANCE)
    }

    fn belongs_with(&self, letter: &Self) -> bool {
        self.length <= MAX_LENGTH_RATIO * letter.length && self.stands_beside(letter, MAX_DISTANCE_OF_AN_ODD_ONE)
    }

    fn is_in_line_with(&self, [first, second]: [&Self; 2]) -> bool {
        let line = second.centre - first.centre;
        line.unit().turned().dot(self.centre - first.centre).abs() <= MAX_STRAY * self.length
    }
}

fn is_within(a: f32, b: f32, ratio: f32) -> bool {
    a.max(b) <= ratio * a.min(b)
}
