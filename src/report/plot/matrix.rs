//! A matrix symbol: the photograph, and beside it each module coloured by its margin. Both mark what is wrong.

use std::collections::{BTreeSet, HashMap};

use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::parts::{CHIP_WIDTH, Legend, MARGIN, Spot, chip, faint, line, outline, plain, swatch};
use super::photo::{self, OverPhoto};
use super::viewport::{Viewport, bounds};
use crate::capture::Picture;
use crate::model::{MatrixModule, ModuleMap, ModuleRole, Position, SymbolView};
use crate::report::canvas::{Area, Drawing, Drawn, GRID, Raster, VERMILION, grade_colour};
use crate::units::Grade;

/// In pixels: the plot, each of its two panels, and the bands above and under them.
const WIDTH: i32 = 1100;
const PANEL: i32 = (WIDTH - 3 * MARGIN) / 2;
const TOP: i32 = 44;
const LEGEND_HEIGHT: i32 = 70;
/// Okabe and Ito's reddish purple, darkened. It stands out on ink, on paper and on every level's colour.
const WRONG_CODEWORD: RGBColor = RGBColor(176, 32, 140);
/// The share of its colour that a light module gets, so that the symbol can still be recognised.
const LIGHT_TINT: f64 = 0.5;
const FLAWLESS_DARK: RGBColor = RGBColor(70, 110, 140);

pub(crate) struct MatrixPlot<'a> {
    picture: &'a Picture,
    symbol: SymbolView<'a>,
    /// `None` if no grid could be laid, or the report was read back from JSON.
    map: Option<&'a ModuleMap>,
    photo_panel: Viewport,
    map_panel: Viewport,
}

impl<'a> MatrixPlot<'a> {
    pub fn new(picture: &'a Picture, symbol: SymbolView<'a>, tallest: f32) -> Self {
        let bounds = bounds(&symbol);
        let [wide, high] = bounds.clone().map(|range| range.end - range.start);
        let scale = (PANEL as f32 / wide).min(tallest.min(PANEL as f32) / high);
        let size = (WIDTH as u32, (TOP + (high * scale) as i32 + 1 + LEGEND_HEIGHT) as u32);
        let panel = |left: i32| Viewport::over(&bounds, scale, (left, TOP), size);
        let map = symbol.symbol_2d().and_then(|symbol| symbol.module_map.as_ref());
        Self { picture, symbol, map, photo_panel: panel(MARGIN), map_panel: panel(2 * MARGIN + PANEL) }
    }

    fn modules<B: DrawingBackend>(&self, area: &Area<B>, map: &ModuleMap) -> Drawn<B> {
        let is_dark = |module: &MatrixModule| module.reflectance < map.global_threshold;
        // Modules of one colour follow one another, which keeps the SVG and the PDF small.
        let mut modules: Vec<&MatrixModule> = map.modules.iter().collect();
        modules.sort_by_key(|module| (std::cmp::Reverse(module.level), is_dark(module)));
        for module in modules {
            if let Some(style) = fill(module.level, is_dark(module)) {
                let [lower_left, _, upper_right, _] = square(&self.map_panel, module.centre);
                area.draw(&Rectangle::new([(lower_left.0, upper_right.1), (upper_right.0, lower_left.1)], style))?;
            }
        }
        let Viewport { corner: (left, top), photo_size: (width, height), .. } = self.map_panel;
        area.draw(&Rectangle::new([(left, top), (left + width as i32, top + height as i32)], GRID.stroke_width(1)))
    }

    fn legend<B: DrawingBackend>(&self, area: &Area<B>, map: &ModuleMap) -> Drawn<B> {
        let y = self.size().1 as i32 - LEGEND_HEIGHT + 22;
        let mut legend = Legend { area, at: (MARGIN, y) };
        for level in (0..=4).rev() {
            let count = map.modules.iter().filter(|module| module.level == level).count();
            legend.key(&format!("margin {level}: {count}"), |(x, y)| {
                let half = |left: i32, is_dark: bool| {
                    let style = fill(level, is_dark).unwrap_or(GRID.stroke_width(1));
                    area.draw(&Rectangle::new([(left, y - 8), (left + 11, y + 8)], style))
                };
                half(x - 11, true).and_then(|()| half(x, false))
            })?;
        }
        legend.at = (MARGIN, y + 28);
        let (codewords, fixed) = (wrong_codewords(map).len(), damaged_fixed_modules(map).count());
        let wrong = format!("wrong codeword: {codewords}");
        legend.key(&wrong, |spot| outline(area, swatch(spot), WRONG_CODEWORD.stroke_width(2)))?;
        legend.key(&format!("wrong module in a fixed pattern or the quiet zone: {fixed}"), |spot| cross(area, spot, 6))
    }
}

impl Drawing for MatrixPlot<'_> {
    fn size(&self) -> (u32, u32) {
        self.photo_panel.size
    }

    fn ground(&self) -> Raster {
        self.photo_in_place()
    }

    fn draw<B: DrawingBackend>(&self, area: &Area<B>) -> Drawn<B> {
        let (y, name) = (TOP - 20, &self.symbol.components()[0].name);
        chip(area, (MARGIN, y), self.symbol.grade)?;
        area.draw_text(name, &plain(HPos::Left), (MARGIN + CHIP_WIDTH + 7, y))?;
        let beside = (self.map_panel.corner.0, y);
        let Some(map) = self.map.filter(|map| !map.modules.is_empty()) else {
            return area.draw_text("Its modules were not measured.", &faint(HPos::Left), beside);
        };
        area.draw_text("Each module's margin to the threshold", &plain(HPos::Left), beside)?;
        self.modules(area, map)?;
        for panel in [&self.photo_panel, &self.map_panel] {
            outline_wrong_codewords(area, panel, map)?;
            let reach = (0.3 * panel.scale).clamp(2.0, 7.0) as i32;
            damaged_fixed_modules(map).try_for_each(|module| cross(area, panel.spot(module.centre), reach))?;
        }
        self.legend(area, map)
    }
}

impl OverPhoto for MatrixPlot<'_> {
    fn photo(&self) -> Raster {
        photo::upright(self.picture, self.symbol.placement, &self.photo_panel)
    }

    fn viewport(&self) -> &Viewport {
        &self.photo_panel
    }
}

/// Flawless modules stay in the background: a light one is not drawn at all.
fn fill(level: u8, is_dark: bool) -> Option<ShapeStyle> {
    let colour = grade_colour(Grade::from_tenths(10 * level));
    match (level, is_dark) {
        (4, true) => Some(FLAWLESS_DARK.filled()),
        (4, false) => None,
        (_, true) => Some(colour.filled()),
        (_, false) => Some(colour.mix(LIGHT_TINT).filled()),
    }
}

/// Lower left, lower right, upper right and upper left.
fn square(panel: &Viewport, centre: Position) -> [Spot; 4] {
    let corner = |(right, up): (f32, f32)| panel.spot(Position::new(centre.x.0 + right, centre.y.0 + up));
    [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(corner)
}

fn wrong_codewords(map: &ModuleMap) -> BTreeSet<u16> {
    let codeword =
        |module: &MatrixModule| if let ModuleRole::Codeword(index) = module.role { Some(index) } else { None };
    map.modules.iter().filter(|module| map.is_wrong(module)).filter_map(codeword).collect()
}

fn damaged_fixed_modules(map: &ModuleMap) -> impl Iterator<Item = &MatrixModule> {
    let is_fixed = |module: &&MatrixModule| matches!(module.role, ModuleRole::FixedPattern | ModuleRole::QuietZone);
    map.modules.iter().filter(is_fixed).filter(|module| map.is_wrong(module))
}

/// Draws each side of a wrong codeword's modules that does not border on another of its own.
fn outline_wrong_codewords<B: DrawingBackend>(area: &Area<B>, panel: &Viewport, map: &ModuleMap) -> Drawn<B> {
    /// The step in rows and columns to the neighbour beyond each side of [`square`].
    const NEIGHBOURS: [(i16, i16); 4] = [(1, 0), (0, 1), (-1, 0), (0, -1)];
    let wrong = wrong_codewords(map);
    let is_in_one = |module: &&MatrixModule| matches!(module.role, ModuleRole::Codeword(at) if wrong.contains(&at));
    let modules = || map.modules.iter().filter(is_in_one);
    let roles: HashMap<_, _> = modules().map(|module| ((module.row, module.column), module.role)).collect();
    for module in modules() {
        let corners = square(panel, module.centre);
        for (side, (down, right)) in NEIGHBOURS.into_iter().enumerate() {
            if roles.get(&(module.row + down, module.column + right)) != Some(&module.role) {
                line(area, [corners[side], corners[(side + 1) % 4]], WRONG_CODEWORD.stroke_width(2))?;
            }
        }
    }
    Ok(())
}

fn cross<B: DrawingBackend>(area: &Area<B>, at: Spot, reach: i32) -> Drawn<B> {
    area.draw(&Cross::new(at, reach, WHITE.stroke_width(5)))?;
    area.draw(&Cross::new(at, reach, VERMILION.stroke_width(2)))
}
