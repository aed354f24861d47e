//! From a report's blocks to strips. Lengths are in points.
//!
//! This is written by hand because pdf-writer only writes. The one well-kept typesetter in Rust, Typst, would take
//! longer to build than all of symgrade, for a report that has only tables, captions and figures.

use std::rc::Rc;

use super::strip::{Item, Strip};
use super::text::Style;
use crate::report::canvas::{GRID, MUTED, rgb};
use crate::report::document::{Block, Cell, Figure, Table};

const COLUMN_GAP: f32 = 20.0;
const CELL_GAP: f32 = 8.0;
const PADDING: f32 = 1.3;
const NAME_WIDTH: f32 = 72.0;
const RULE: f32 = 0.4;
/// A table of up to this many rows stays on one page.
const SHORT_TABLE: usize = 12;
/// Columns that are taller than this go one under the other, where a page can end inside them.
const TALLEST_COLUMNS: f32 = 400.0;

/// What a part has to fit into.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub width: f32,
    pub tallest_figure: f32,
}

pub(super) fn strips(blocks: &[Block], room: Room) -> Vec<Strip<'_>> {
    blocks.iter().flat_map(|one| block(one, room)).collect()
}

fn block(block: &Block, room: Room) -> Vec<Strip<'_>> {
    match block {
        Block::Banner { verdict, grade, name } => banner(verdict, grade, name, room.width),
        Block::Heading(text) => {
            let lines = Strip::paragraph(text, Style::STRONG.sized(9.5), room.width);
            vec![Strip::stack([Strip::gap(9.0)].into_iter().chain(lines).chain([Strip::gap(2.0)])).kept()]
        }
        Block::Remark(text) => {
            vec![Strip::stack([Strip::gap(4.0)].into_iter().chain(Strip::paragraph(text, Style::SMALL, room.width)))]
        }
        Block::Facts(content) => facts(content, room.width),
        Block::Table(content) => table(content, room.width),
        Block::Figure(content) => vec![figure(content, room)],
        Block::Beside(columns) => beside(columns, room),
    }
}

fn banner<'a>(verdict: &Cell, grade: &str, name: &str, width: f32) -> Vec<Strip<'a>> {
    const HEIGHT: f32 = 27.0;
    let large = Style::STRONG.sized(14.0);
    let top = (HEIGHT - large.leading()) / 2.0;
    let mut x = large.width(&verdict.text) + 24.0;
    let mut head = Strip::fill([x, HEIGHT], Style::of(verdict).rgb);
    head.place([12.0, top], Strip::line(verdict.text.clone(), Style { rgb: [u8::MAX; 3], ..large }));
    if !grade.is_empty() {
        head.place([x + 12.0, top], Strip::line(grade.to_owned(), large));
        x += 12.0 + large.width(grade);
    }
    let beside = Strip::stack(Strip::paragraph(name, Style::BODY.sized(9.0), width - x - 14.0));
    let under = if beside.height <= HEIGHT {
        head.place([x + 14.0, (HEIGHT - beside.height) / 2.0], beside);
        Vec::new()
    } else {
        head.height += 4.0;
        Strip::paragraph(name, Style::BODY, width)
    };
    [head].into_iter().chain(under).chain([Strip::gap(8.0)]).collect()
}

fn beside(columns: &[Vec<Block>; 2], room: Room) -> Vec<Strip<'_>> {
    let half = Room { width: (room.width - COLUMN_GAP) / 2.0, ..room };
    let [mut left, right] = columns.each_ref().map(|blocks| Strip::stack(strips(blocks, half)));
    left.place([half.width + COLUMN_GAP, 0.0], right);
    if left.height > TALLEST_COLUMNS {
        return columns.iter().flat_map(|blocks| strips(blocks, room)).collect();
    }
    vec![left]
}

fn figure(figure: &Figure, room: Room) -> Strip<'_> {
    let (width, height) = (figure.sketch.size.0 as f32, figure.sketch.size.1 as f32);
    let scale = (room.width / width).min(room.tallest_figure / height);
    let item = ([(room.width - scale * width) / 2.0, 0.0], Item::Figure { figure, scale });
    let drawing = Strip { items: vec![item], ..Strip::gap(scale * height) };
    let caption = Strip::paragraph(&figure.caption, Style::SMALL, room.width);
    Strip::stack([drawing].into_iter().chain(caption).chain([Strip::gap(4.0)]))
}

fn facts<'a>(facts: &[(String, Cell)], width: f32) -> Vec<Strip<'a>> {
    let mut strips = Vec::new();
    for (name, value) in facts {
        let widths = [NAME_WIDTH, width - NAME_WIDTH];
        let mut lines = row(&[Cell::faint(name), value.clone()], &widths, 1.0);
        if value.text.is_empty() {
            lines[0].place([NAME_WIDTH, Style::BODY.leading() + PADDING], Strip::fill([widths[1], RULE], rgb(MUTED)));
        }
        strips.extend(lines);
    }
    strips
}

fn table<'a>(Table { titles, rows }: &Table, width: f32) -> Vec<Strip<'a>> {
    /// A table that is only a little too wide is set smaller instead of being wrapped.
    const SMALLEST: f32 = 0.8;
    let titles: Vec<Cell> = titles.iter().map(Cell::faint).collect();
    let columns: Vec<Column> =
        (0..titles.len()).map(|column| Column::of(rows.iter().chain([&titles]).map(|row| &row[column]))).collect();
    let wanted: f32 = columns.iter().map(|column| column.wanted).sum();
    let scale = Some(width / wanted).filter(|scale| (SMALLEST..1.0).contains(scale)).unwrap_or(1.0);
    let widths: Vec<f32> = share_out(&columns, width / scale).iter().map(|width| width * scale).collect();
    let ruled = |cells: &[Cell], colour| {
        let mut lines = row(cells, &widths, scale);
        lines.iter_mut().for_each(|line| line.keeps_next = true);
        lines.push(Strip::fill([width, RULE], rgb(colour)));
        lines
    };
    let head = Rc::new(Strip::stack(ruled(&titles, MUTED)).kept());
    let mut strips = vec![Strip::clone(&head)];
    for (index, cells) in rows.iter().enumerate() {
        let is_kept = index + 1 < rows.len() && (rows.len() <= SHORT_TABLE || index == 0 || index + 2 == rows.len());
        let lines = ruled(cells, GRID).into_iter();
        strips.extend(lines.map(|line| Strip {
            lead_in: Some(head.clone()),
            keeps_next: line.keeps_next || is_kept,
            ..line
        }));
    }
    strips
}

struct Column {
    /// The width at which nothing wraps.
    wanted: f32,
    /// Its claim on a width that is too small. The root of the amount of text gives about the lowest table.
    weight: f32,
}

impl Column {
    fn of<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let natural = |cell: &Cell| {
            Style::of(cell).width(&cell.text).max(cell.note.as_ref().map_or(0.0, |note| Style::SMALL.width(note)))
        };
        let (widest, sum) =
            cells.map(natural).fold((0f32, 0.0), |(widest, sum), width| (widest.max(width), sum + width));
        Self { wanted: widest + CELL_GAP, weight: sum.sqrt().max(1.0) }
    }
}

/// Narrow columns get what they want and wide ones share the rest. What is left over goes to all alike.
fn share_out(columns: &[Column], width: f32) -> Vec<f32> {
    // However much text the others have, a column may take this share of an even width.
    const MIN_SHARE: f32 = 0.85;
    let least = |column: &Column| column.wanted.min(MIN_SHARE * width / columns.len() as f32);
    let mut widths: Vec<f32> = columns.iter().map(least).collect();
    let need = |index: usize| (columns[index].wanted - least(&columns[index])) / columns[index].weight;
    let mut order: Vec<usize> = (0..columns.len()).collect();
    order.sort_by(|&a, &b| need(a).total_cmp(&need(b)));
    let mut left = width - widths.iter().sum::<f32>();
    for (done, &index) in order.iter().enumerate() {
        let weights: f32 = order[done..].iter().map(|&other| columns[other].weight).sum();
        let more = columns[index].weight * need(index).min(left / weights);
        widths[index] += more;
        left -= more;
    }
    widths.iter().map(|own| own + left / columns.len() as f32).collect()
}

/// Cells side by side, as one strip for each line so that a very long cell can run over a page's end.
fn row<'a>(cells: &[Cell], widths: &[f32], scale: f32) -> Vec<Strip<'a>> {
    let mut strips: Vec<Strip> = Vec::new();
    let mut x = 0.0;
    for (cell, width) in cells.iter().zip(widths) {
        let paragraph =
            |text: &str, style: Style| Strip::paragraph(text, style.sized(style.em * scale), width - CELL_GAP * scale);
        let note = cell.note.iter().flat_map(|note| paragraph(note, Style::SMALL));
        for (index, mut line) in paragraph(&cell.text, Style::of(cell)).into_iter().chain(note).enumerate() {
            line.items.extend(cell.link.map(|section| ([0.0; 2], Item::Link { size: [*width, line.height], section })));
            if index == strips.len() {
                strips.push(Strip::default().kept());
            }
            strips[index].place([x, if index == 0 { PADDING } else { 0.0 }], line);
        }
        x += width;
    }
    if let Some(last) = strips.last_mut() {
        (last.height, last.keeps_next) = (last.height + PADDING, false);
    }
    strips
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_columns_give_way_to_narrow_ones() {
        let shares = |columns: [(f32, f32); 3]| {
            let widths = share_out(&columns.map(|(wanted, weight)| Column { wanted, weight }), 300.0);
            widths.iter().map(|width| width.round()).collect::<Vec<_>>()
        };
        assert_eq!(shares([(900.0, 9.0), (20.0, 1.0), (200.0, 1.0)]), [184.0, 20.0, 96.0]);
        assert_eq!(shares([(10.0, 1.0), (30.0, 1.0), (200.0, 1.0)]), [30.0, 50.0, 220.0]);
    }
}
