//! A bar of room for each setting, from the thinnest print to the fattest.

use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::{Comparison, Setting};
use crate::error::Error;
use crate::files::write_whole;
use crate::report::canvas::{self, Area, BAD, Drawing, Drawn, GRID, INK, MUTED, SKY, bold, font};
use crate::wording::{printable, shortened};

const WIDTH: u32 = 1100;
const MARGIN: i32 = 28;
const TOP: i32 = 140;
const ROW_HEIGHT: i32 = 28;
/// The right end of the bar gains, and where the bars of room start.
const GAINS_END: i32 = 350;
const BARS_START: i32 = 375;
const PIXELS_PER_PERCENT: i32 = 4;
const MAX_NAME_CHARACTERS: usize = 28;

impl Comparison {
    pub fn write_plot(&self, folder: &Path) -> Result<(), Error> {
        write_whole(&folder.join("compare.png"), &self.png()?)
    }

    fn draw_row<B: DrawingBackend>(&self, area: &Area<B>, setting: &Setting, middle: i32) -> Drawn<B> {
        let is_recommended = self.recommended.as_ref() == Some(&setting.name);
        let type_of = |colour, side| {
            if is_recommended { bold(16, INK) } else { font(16, colour) }.pos(Pos::new(side, VPos::Center))
        };
        let name = shortened(&printable(&setting.name), MAX_NAME_CHARACTERS);
        area.draw_text(&name, &type_of(INK, HPos::Left), (MARGIN, middle))?;
        area.draw_text(&setting.gain_in_words(), &type_of(MUTED, HPos::Right), (GAINS_END, middle))?;

        let end = BARS_START + PIXELS_PER_PERCENT * setting.room.filter(|_| setting.all_pass()).unwrap_or(0).max(0);
        let fill = if is_recommended {
            canvas::BLUE
        } else if setting.good {
            SKY
        } else {
            MUTED
        };
        area.draw(&Rectangle::new([(BARS_START, middle - 9), (end, middle + 9)], fill.filled()))?;
        let (words, colour) = match setting.room.zip(setting.nearest_limit).filter(|_| setting.all_pass()) {
            Some((room, limit)) => (format!("{room} %  {limit}"), MUTED),
            None => (format!("{} of {} do not pass", setting.labels - setting.passed, setting.labels), BAD),
        };
        area.draw_text(&words, &type_of(colour, HPos::Left), (end + 10, middle))
    }
}

impl Drawing for Comparison {
    fn size(&self) -> (u32, u32) {
        (WIDTH, (TOP + ROW_HEIGHT * self.settings.len() as i32 + MARGIN) as u32)
    }

    fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
        area.draw_text(&self.advice(), &bold(24, INK), (MARGIN, 22))?;
        area.draw_text(&self.reason(), &font(16, MUTED), (MARGIN, 54))?;
        let titles = [
            ("Setting", HPos::Left, MARGIN),
            ("Bar gain", HPos::Right, GAINS_END),
            ("Room left to the nearest limit; the good settings are blue", HPos::Left, BARS_START),
        ];
        for (title, side, x) in titles {
            area.draw_text(title, &font(15, MUTED).pos(Pos::new(side, VPos::Center)), (x, TOP - 32))?;
        }
        area.draw(&PathElement::new([(MARGIN, TOP - 16), (WIDTH as i32 - MARGIN, TOP - 16)], GRID))?;
        let mut in_a_row: Vec<&Setting> = self.settings.iter().collect();
        in_a_row.sort_by(|a, b| a.gain().total_cmp(&b.gain()));
        (0..).zip(in_a_row).try_for_each(|(row, setting)| self.draw_row(area, setting, TOP + 6 + row * ROW_HEIGHT))
    }
}
