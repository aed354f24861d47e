//! A symbol's printed text: each place cut out upright, beside what the symbol holds, with the characters that differ.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::parts::{MARGIN, Spot, aligned, faint, outline, plain};
use super::photo::{self, OverPhoto};
use super::viewport::Viewport;
use crate::capture::Picture;
use crate::geometry::Point;
use crate::model::{Agreement, Outline, Placement, Position, PrintedText, Report, Verdict};
use crate::report::canvas::typeface::Typeface;
use crate::report::canvas::{Area, Drawing, Drawn, Raster, bold, verdict_colour};
use crate::units::Pixels;
use crate::wording::shortened;

/// In pixels of the plot.
const WIDTH: i32 = 1100;
const TOP: i32 = 16;
const ROW_HEIGHT: i32 = 92;
const CUT_OUT: (i32, i32) = (600, 80);
/// In a text's heights: so much of its surroundings is shown.
const SURROUND: f32 = 0.3;
/// The worst places come first, and only so many are shown.
const MAX_ROWS: usize = 8;
const MAX_CHARACTERS: usize = 30;

pub(crate) struct TextPlot<'a> {
    picture: &'a Picture,
    places: Vec<&'a PrintedText>,
    viewport: Viewport,
}

/// One place in its row. Its positions are in the text's heights, from its lower left corner.
struct CutOut {
    placement: Placement,
    viewport: Viewport,
}

impl<'a> TextPlot<'a> {
    pub const CAPTION: &'static str =
        "Each place at which a field is printed. Characters that seem to differ are marked.";

    /// `None` if the symbol's text was not checked.
    pub fn new(picture: &'a Picture, report: &'a Report, symbol: usize) -> Option<Self> {
        let mut places: Vec<&PrintedText> = report.text.iter().filter(|text| text.symbol == symbol).collect();
        places.sort_by_key(|place| std::cmp::Reverse(place.agreement));
        places.truncate(MAX_ROWS);
        let height = ROW_HEIGHT * places.len() as i32;
        let size = (WIDTH as u32, (height + 2 * TOP) as u32);
        let viewport = Viewport::over(&[0.0..CUT_OUT.0 as f32, 0.0..height as f32], 1.0, (MARGIN, TOP), size);
        (!places.is_empty()).then_some(Self { picture, places, viewport })
    }

    fn words<B: DrawingBackend>(&self, area: &Area<B>, place: &PrintedText, top: i32) -> Drawn<B> {
        let left = 2 * MARGIN + CUT_OUT.0;
        let heading = format!("{} {}", place.short_name(), place.agreement.code().to_uppercase());
        area.draw_text(&heading, &aligned(bold(18, colour_of(place.agreement)), HPos::Left), (left, top + 16))?;
        let printed = place.printed.as_deref().unwrap_or("not found").replace(char::REPLACEMENT_CHARACTER, "?");
        for (title, value, y) in [("symbol", &place.expected, top + 41), ("text", &printed, top + 64)] {
            let value = shortened(value, MAX_CHARACTERS);
            area.draw_text(title, &faint(HPos::Left), (left, y))?;
            area.draw_text(&Typeface::sans(false).legible(&value), &plain(HPos::Left), (left + 72, y))?;
        }
        Ok(())
    }
}

impl CutOut {
    fn new(place: &PrintedText, row: usize) -> Option<Self> {
        let [lower_left, lower_right, _, upper_left] = place.outline?.map(point);
        let up = upper_left - lower_left;
        let length = (lower_right - lower_left).length() / up.length();
        let pixels = |point: Point| [Pixels(point.x), Pixels(point.y)];
        let right = pixels((lower_right - lower_left) * length.recip());
        let scale = (CUT_OUT.0 as f32 / (length + 2.0 * SURROUND)).min(CUT_OUT.1 as f32 / (1.0 + 2.0 * SURROUND));
        let shown = [-SURROUND..length + SURROUND, -SURROUND..1.0 + SURROUND];
        let top = TOP + ROW_HEIGHT * row as i32 + (CUT_OUT.1 - (scale * (1.0 + 2.0 * SURROUND)) as i32) / 2;
        Some(Self {
            placement: Placement { origin: pixels(lower_left), right, up: pixels(up) },
            viewport: Viewport::over(&shown, scale, (MARGIN, top), (0, 0)),
        })
    }

    fn spots(&self, outline: Outline) -> [Spot; 4] {
        let Placement { origin, right, up } = self.placement;
        let positions = outline.map(|corner| (point(corner) - point(origin)).in_terms_of(point(right), point(up)));
        positions.map(|(x, y)| self.viewport.spot(Position::new(x, y)))
    }
}

fn point([x, y]: [Pixels; 2]) -> Point {
    Point::new(x.0, y.0)
}

pub(super) fn colour_of(agreement: Agreement) -> RGBColor {
    verdict_colour(match agreement {
        Agreement::Agrees => Verdict::Pass,
        Agreement::Unclear => Verdict::Inconclusive,
        Agreement::Missing | Agreement::Differs => Verdict::Fail,
    })
}

/// The outline of a place, and its marks.
pub(super) fn draw_place<B: DrawingBackend>(
    area: &Area<B>,
    place: &PrintedText,
    spots: impl Fn(Outline) -> [Spot; 4],
) -> Drawn<B> {
    let colour = colour_of(place.agreement);
    for mark in place.marks.iter().copied().map(&spots) {
        area.draw(&Polygon::new(mark, colour.mix(0.3).filled()))?;
        outline(area, mark, colour.stroke_width(2))?;
    }
    place.outline.map_or(Ok(()), |corners| outline(area, spots(corners), colour.stroke_width(2)))
}

impl Drawing for TextPlot<'_> {
    fn size(&self) -> (u32, u32) {
        self.viewport.size
    }

    fn ground(&self) -> Raster {
        self.photo_in_place()
    }

    fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
        for (row, place) in self.places.iter().enumerate() {
            if let Some(cut_out) = CutOut::new(place, row) {
                draw_place(area, place, |outline| cut_out.spots(outline))?;
            }
            self.words(area, place, TOP + ROW_HEIGHT * row as i32)?;
        }
        Ok(())
    }
}

impl OverPhoto for TextPlot<'_> {
    fn photo(&self) -> Raster {
        let mut photo = Raster::white(self.viewport.photo_size);
        for CutOut { placement, viewport } in
            self.places.iter().zip(0..).filter_map(|(place, row)| CutOut::new(place, row))
        {
            photo.paste(&photo::upright(self.picture, &placement, &viewport), (0, (viewport.corner.1 - TOP) as u32));
        }
        photo
    }

    fn viewport(&self) -> &Viewport {
        &self.viewport
    }
}
