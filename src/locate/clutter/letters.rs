//! Finds the tiles that hold nothing but letters.
//!
//! A letter is a few strokes that enclose some paper, with another letter beside it. A bar or a lone module is solid,
//! and modules that touch have a longer rim. Bold, light-on-dark and very small text is not told from those.

use super::marks::{self, Mark};
use crate::locate::tiles::{TILE, TileMap};

/// The share of its rectangle that a letter fills.
const MAX_FILL: f32 = 0.6;
/// The strokes of a letter or a word add up to so many times its length. The smallest Data Matrix has 5.
const MAX_STROKES: f32 = 3.7;
/// A letter is so many times as long as wide. The ring of a QR Code's finder is square, and so are most symbols.
const MIN_ASPECT: f32 = 1.08;
/// In pixels. A smaller figure is too coarse to judge.
const MIN_LENGTH: f32 = 10.0;
/// Neighbours in a text are this near for their mean length, or this near if their lengths are alike.
const MAX_DISTANCE: f32 = 1.6;
const MAX_DISTANCE_IF_ALIKE: f32 = 3.0;
const MAX_STROKE_RATIO: f32 = 1.6;
const MAX_LENGTH_RATIO: f32 = 1.35;
/// A single stroke beside a letter is an I or a 1 if it is so many times as long as wide.
const MIN_STEM_ASPECT: f32 = 3.0;
/// In square pixels. A speck says nothing either way.
const MAX_SPECK_AREA: f32 = 4.0;
/// In pixels: a mark's blurred rim makes edges in tiles this far away.
const RIM: u32 = 3;

/// The tiles that hold letters and no other print. Only those flagged in `is_print` are looked at.
pub(super) fn tiles_among(map: &TileMap, is_print: &[bool]) -> impl Iterator<Item = usize> + use<> {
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
    (0..map.tiles.len()).filter(move |&index| has_letters[index] && !has_other_print[index])
}

fn letters_among(marks: &[Mark]) -> Vec<bool> {
    let indices = |holds: fn(&Mark) -> bool| -> Vec<usize> {
        let mut indices: Vec<usize> = (0..marks.len()).filter(|&index| holds(&marks[index])).collect();
        indices.sort_by(|&a, &b| marks[a].centre.y.total_cmp(&marks[b].centre.y));
        indices
    };
    let (figures, stems) = (indices(Mark::is_stroke_figure), indices(Mark::is_stem));
    let figures_near = |mark: &Mark| {
        let reach = MAX_DISTANCE_IF_ALIKE * mark.length;
        let [first, last] =
            [-reach, reach].map(|down| figures.partition_point(|&at| marks[at].centre.y < mark.centre.y + down));
        figures[first..last].iter().copied()
    };

    let mut is_letter = vec![false; marks.len()];
    for &index in &figures {
        let neighbour =
            figures_near(&marks[index]).find(|&other| other != index && marks[index].stands_beside(&marks[other]));
        if let Some(neighbour) = neighbour {
            (is_letter[index], is_letter[neighbour]) = (true, true);
        }
    }
    for &index in &stems {
        let stem = &marks[index];
        let is_next_to = |letter: &Mark| {
            let is_close = (stem.centre - letter.centre).length() <= MAX_DISTANCE * stem.length;
            is_close && stem.stands_beside(letter) && is_within(stem.length, letter.length, MAX_LENGTH_RATIO)
        };
        is_letter[index] = figures_near(stem).any(|at| is_letter[at] && is_next_to(&marks[at]));
    }
    is_letter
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

    fn is_stem(&self) -> bool {
        self.length >= MIN_LENGTH.max(MIN_STEM_ASPECT * self.width) && !self.is_stroke_figure()
    }

    /// Near it, but not inside it, and drawn with the same pen.
    fn stands_beside(&self, other: &Self) -> bool {
        let distance = (self.centre - other.centre).length();
        let is_alike = is_within(self.length, other.length, MAX_LENGTH_RATIO);
        distance <= if is_alike { MAX_DISTANCE_IF_ALIKE } else { MAX_DISTANCE } * self.length.midpoint(other.length)
            && distance >= self.width.max(other.width) / 2.0
            && is_within(self.stroke_width(), other.stroke_width(), MAX_STROKE_RATIO)
    }
}

fn is_within(a: f32, b: f32, ratio: f32) -> bool {
    a.max(b) <= ratio * a.min(b)
}
