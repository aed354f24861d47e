//! Joins each line with the one that stands next to it in its row, as a title and its value in a table do.

use super::alphabet::ILLEGIBLE;
use super::line::Line;

/// In the taller one's heights: lines make a row if their middles differ by less than the first, and the gap between
/// them is under the second.
const MAX_STEP_IN_A_ROW: f32 = 0.5;
const MAX_GAP_IN_A_ROW: f32 = 10.0;
/// In heights: characters that are nearer than this are one, which both lines have read.
const MIN_STEP_OF_A_CHARACTER: f32 = 0.3;
/// A blot this near to a title is the dark panel that it stands on.
const MAX_RIM_OF_A_PANEL: f32 = 1.2;
/// A line may start with so many of either.
const MAX_SHARED_CHARACTERS: usize = 3;
/// A title may be so many times smaller or larger than its value.
const MAX_HEIGHT_RATIO: f32 = 2.6;

/// Lines in which nothing was read are left out.
pub(super) fn joined<'a>(lines: impl Iterator<Item = &'a Line>) -> Vec<Line> {
    let lines: Vec<&Line> = lines.filter(|line| !line.characters.is_empty()).collect();
    let mut links: Vec<(f32, usize, usize)> = Vec::new();
    for (left, line) in lines.iter().enumerate() {
        let others = lines.iter().enumerate().filter(|&(right, _)| right != left);
        let gaps = others.filter_map(|(right, next)| Some((gap_between(line, next)?, left, right)));
        links.extend(gaps.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut next_of, mut follows) = (vec![None; lines.len()], vec![false; lines.len()]);
    for (_, left, right) in links {
        if !std::mem::replace(&mut follows[right], true) {
            next_of[left] = Some(right);
        }
    }

    let mut unused: Vec<Option<&Line>> = lines.into_iter().map(Some).collect();
    // Lines that follow each other in a ring have no first, and come last.
    let firsts = (0..unused.len()).filter(|&line| !follows[line]).chain(0..unused.len());
    let row_from = |first: usize| {
        let (mut row, mut next) = (unused[first].take()?.clone(), next_of[first]);
        while let Some((line, index)) = next.and_then(|index| Some((unused[index].take()?, index))) {
            row.append(line.starting_at(first_beyond(&row, line).unwrap_or(0)));
            next = next_of[index];
        }
        Some(row)
    };
    firsts.filter_map(row_from).collect()
}

/// In heights, if `next` goes on from its end.
fn gap_between(line: &Line, next: &Line) -> Option<f32> {
    let (lower, taller) = (line.height().0.min(next.height().0), line.height().0.max(next.height().0));
    let step = (next.place_of(first_beyond(line, next)?) - line.place_of(line.characters.len() - 1)) * taller.recip();
    let (gap, rise) = (step.dot(line.right()), step.dot(line.right().turned()));
    let is_level = rise.abs() <= MAX_STEP_IN_A_ROW && taller <= MAX_HEIGHT_RATIO * lower && line.is_parallel_to(next);
    (is_level && gap <= MAX_GAP_IN_A_ROW).then_some(gap)
}

/// The first character of `next` that lies beyond the line's last.
fn first_beyond(line: &Line, next: &Line) -> Option<usize> {
    let last = line.place_of(line.characters.len() - 1);
    let is_beyond = |&at: &usize| {
        let min_step =
            if next.characters[at].value == ILLEGIBLE { MAX_RIM_OF_A_PANEL } else { MIN_STEP_OF_A_CHARACTER };
        (next.place_of(at) - last).dot(line.right()) >= min_step * line.height().0
    };
    (0..next.characters.len().min(MAX_SHARED_CHARACTERS + 1)).find(is_beyond)
}
