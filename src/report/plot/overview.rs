//! The whole picture, with each symbol outlined and numbered in its verdict's colour. What is missing or in doubt
//! is marked, and text that was checked is outlined.

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::parts::{Legend, MARGIN, Spot, aligned, dashed, line, outline, swatch};
use super::photo::{self, OverPhoto};
use super::text::{colour_of, draw_place};
use super::viewport::Viewport;
use crate::capture::Picture;
use crate::model::{Agreement, MissingSymbol, Outline, Placement, Position, Report, SymbolView, Verdict};
use crate::report::canvas::{Area, BAD, Drawing, Drawn, Raster, bold, verdict_colour};
use crate::report::style::in_capitals;
use crate::units::Pixels;

/// In pixels of the plot.
const WIDTH: i32 = 1100;
const TOP: i32 = 24;
const LEGEND_HEIGHT: i32 = 48;
const TAG_HEIGHT: i32 = 20;
/// An outline stands this far off its symbol, so that it hides none of it.
const CLEARANCE: f32 = 4.0;
/// A missing symbol that lies beyond the picture's edge is shown up to this share of the picture's size away.
const MAX_OVERHANG: f32 = 0.5;

pub(crate) struct Overview<'a> {
    picture: &'a Picture,
    report: &'a Report,
    frame: OverviewFrame,
}

/// Maps the picture to the plot. Its positions are in pixel widths, with y upwards from the picture's top.
#[derive(Clone, Copy)]
struct OverviewFrame {
    viewport: Viewport,
    rows_per_unit: f32,
}

impl OverviewFrame {
    fn new(report: &Report, tallest: f32) -> Self {
        let info = report.picture.as_ref();
        let rows_per_unit = info.and_then(|info| info.pixel_aspect).unwrap_or(1.0);
        let (width, rows) = info.map_or((1.0, 1.0), |info| (info.width as f32, info.height as f32));
        let height = rows / rows_per_unit;
        let (mut across, mut up) = (0.0..width, -height..0.0);
        for [column, row] in report.missing.iter().flat_map(|missing| missing.outline) {
            let x = column.0.clamp(-MAX_OVERHANG * width, (1.0 + MAX_OVERHANG) * width);
            let y = -(row.0 / rows_per_unit).clamp(-MAX_OVERHANG * height, (1.0 + MAX_OVERHANG) * height);
            across = x.min(across.start)..x.max(across.end);
            up = y.min(up.start)..y.max(up.end);
        }
        let (wide, high, room) = (across.end - across.start, up.end - up.start, (WIDTH - 2 * MARGIN) as f32);
        let scale = (room / wide).min(tallest / high);
        let corner = (MARGIN + ((room - wide * scale) / 2.0) as i32, TOP);
        let size = (WIDTH as u32, (TOP + (high * scale) as i32 + 1 + LEGEND_HEIGHT) as u32);
        Self { viewport: Viewport::over(&[across, up], scale, corner, size), rows_per_unit }
    }

    /// Moved outwards by [`CLEARANCE`].
    fn spots(&self, outline: Outline) -> [Spot; 4] {
        self.spots_within(outline, CLEARANCE)
    }

    fn spots_within(&self, outline: Outline, clearance: f32) -> [Spot; 4] {
        let corners = outline.map(|[column, row]| (column.0, -row.0 / self.rows_per_unit));
        let reach = clearance / self.viewport.scale;
        let away_from = |(x, y): (f32, f32), (other_x, other_y): (f32, f32)| {
            let share = reach / (x - other_x).hypot(y - other_y).max(f32::EPSILON);
            ((x - other_x) * share, (y - other_y) * share)
        };
        std::array::from_fn(|index| {
            let corner = corners[index];
            let [before, after] = [3, 1].map(|step| away_from(corner, corners[(index + step) % 4]));
            self.viewport.spot(Position::new(corner.0 + before.0 + after.0, corner.1 + before.1 + after.1))
        })
    }
}

impl<'a> Overview<'a> {
    /// The height of its photograph as a rule, in pixels.
    pub const TALLEST: f32 = 1100.0;

    pub fn new(picture: &'a Picture, report: &'a Report, tallest: f32) -> Self {
        Self { picture, report, frame: OverviewFrame::new(report, tallest) }
    }

    /// Whether the page has more to show than one symbol.
    pub fn is_wanted(report: &Report) -> bool {
        report.symbol_count() + report.missing.len() > 1 || !report.doubtful.is_empty() || !report.text.is_empty()
    }

    /// The size of the overview at its usual height, and each symbol's outline in its pixels.
    pub fn outlines(report: &Report) -> ((u32, u32), Vec<[Spot; 4]>) {
        let frame = OverviewFrame::new(report, Self::TALLEST);
        (frame.viewport.size, report.all_symbols().map(|symbol| frame.spots(symbol.outline())).collect())
    }

    fn text<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
        let mut places: Vec<_> = self.report.text.iter().collect();
        places.sort_by_key(|place| place.agreement);
        for place in places {
            draw_place(area, place, |corners| self.frame.spots_within(corners, 0.0))?;
            if let Some(corners) = place.outline.filter(|_| place.agreement != Agreement::Agrees) {
                let words = format!("{} {}", place.short_name(), place.agreement.code().to_uppercase());
                let corners = self.frame.spots(corners);
                // The place above it holds the line before, so the tag goes to its right, unless another field stands there.
                let (x, y) = corners.into_iter().max_by_key(|(x, y)| 2 * x + y).unwrap_or_default();
                let others =
                    self.report.text.iter().filter_map(|other| other.outline).map(|other| self.frame.spots(other));
                let is_taken = others
                    .flatten()
                    .any(|(other_x, other_y)| other_x > x + TAG_HEIGHT && (other_y - y).abs() < TAG_HEIGHT / 2);
                let beside = [(x, y - TAG_HEIGHT / 4); 4];
                tag(area, if is_taken { corners } else { beside }, &words, colour_of(place.agreement))?;
            }
        }
        Ok(())
    }

    fn missing<B: DrawingBackend>(&self, area: &Area<B>, missing: &MissingSymbol) -> Drawn<B> {
        let corners = self.frame.spots(missing.outline);
        empty_place(area, corners)?;
        if missing.moved_symbol.is_none() {
            line(area, [corners[0], corners[2]], BAD.stroke_width(2))?;
            line(area, [corners[1], corners[3]], BAD.stroke_width(2))?;
        }
        let text = missing.moved_symbol.map_or("MISSING".to_owned(), |number| format!("place of {number}"));
        tag(area, corners, &text, BAD)
    }
}

impl Drawing for Overview<'_> {
    fn size(&self) -> (u32, u32) {
        self.frame.viewport.size
    }

    fn ground(&self) -> Raster {
        self.photo_in_place()
    }

    fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
        self.report.missing.iter().try_for_each(|missing| self.missing(area, missing))?;
        for print in &self.report.doubtful {
            let corners = self.frame.spots(print.outline);
            in_doubt(area, corners)?;
            tag(area, corners, "SYMBOL?", verdict_colour(Verdict::Inconclusive))?;
        }
        self.text(area)?;
        // What is wrong goes on top.
        let mut symbols: Vec<(Verdict, SymbolView)> =
            self.report.all_symbols().map(|symbol| (self.report.verdict_in_place(&symbol), symbol)).collect();
        symbols.sort_by_key(|(verdict, _)| *verdict);
        for (verdict, symbol) in &symbols {
            let (corners, colour) = (self.frame.spots(symbol.outline()), verdict_colour(*verdict));
            outline(area, corners, WHITE.stroke_width(line_width(*verdict) + 2))?;
            outline(area, corners, colour.stroke_width(line_width(*verdict)))?;
            let word = if *verdict == Verdict::Pass { String::new() } else { format!(" {}", in_capitals(*verdict)) };
            tag(area, corners, &format!("{}{word}", symbol.number), colour)?;
        }
        let mut legend = Legend { area, at: (MARGIN, self.size().1 as i32 - LEGEND_HEIGHT / 2) };
        for &verdict in Verdict::ALL {
            let count = symbols.iter().filter(|(own, _)| *own == verdict).count();
            let style = verdict_colour(verdict).stroke_width(line_width(verdict));
            if count > 0 {
                legend.key(&format!("{}: {count}", verdict.code()), |spot| outline(area, swatch(spot), style))?;
            }
        }
        if !self.report.missing.is_empty() {
            let meaning = format!("where a symbol should be: {}", self.report.missing.len());
            legend.key(&meaning, |spot| empty_place(area, swatch(spot)))?;
        }
        if !self.report.doubtful.is_empty() {
            let meaning = format!("print that may be a symbol: {}", self.report.doubtful.len());
            legend.key(&meaning, |spot| in_doubt(area, swatch(spot)))?;
        }
        Ok(())
    }
}

impl OverPhoto for Overview<'_> {
    fn photo(&self) -> Raster {
        let [zero, one, row] = [0.0, 1.0, self.frame.rows_per_unit].map(Pixels);
        let whole_picture = Placement { origin: [zero, zero], right: [one, zero], up: [zero, -row] };
        photo::upright(self.picture, &whole_picture, &self.frame.viewport)
    }

    fn viewport(&self) -> &Viewport {
        &self.frame.viewport
    }
}

fn line_width(verdict: Verdict) -> u32 {
    if verdict == Verdict::Pass { 2 } else { 4 }
}

fn empty_place<B: DrawingBackend>(area: &Area<B>, corners: [Spot; 4]) -> Drawn<B> {
    area.draw(&Polygon::new(corners, BAD.mix(0.15).filled()))?;
    (0..4).try_for_each(|side| dashed(area, [corners[side], corners[(side + 1) % 4]], 7, BAD.stroke_width(3)))
}

fn in_doubt<B: DrawingBackend>(area: &Area<B>, corners: [Spot; 4]) -> Drawn<B> {
    let style = verdict_colour(Verdict::Inconclusive).stroke_width(3);
    (0..4).try_for_each(|side| dashed(area, [corners[side], corners[(side + 1) % 4]], 7, style))
}

/// A caption on the outline's corner that lies nearest to the top left, kept inside the plot.
fn tag<B: DrawingBackend>(area: &Area<B>, corners: [Spot; 4], text: &str, colour: RGBColor) -> Drawn<B> {
    let style = aligned(bold(17, WHITE), HPos::Center);
    let width = area.estimate_text_size(text, &style)?.0 as i32 + 12;
    let (x, y) = corners.into_iter().min_by_key(|(x, y)| x + 2 * y).unwrap_or_default();
    let (left, bottom) = ((x - 1).min(WIDTH - width).max(0), y.max(TAG_HEIGHT));
    area.draw(&Rectangle::new([(left, bottom - TAG_HEIGHT), (left + width, bottom)], colour.filled()))?;
    area.draw_text(text, &style, (left + width / 2, bottom - TAG_HEIGHT / 2))
}
