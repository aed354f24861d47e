//! The pictures of a graded page: its overview, and each symbol with its profiles, codewords, modules and alignment.

mod alignment;
mod chart;
mod codewords;
mod files;
mod folder;
mod label;
mod matrix;
mod overview;
mod parts;
mod photo;
mod profile;
mod reflectances;
mod signs;
mod symbol;
mod tags;
mod text;
mod titled;
mod viewport;

use super::canvas::Drawing;
use crate::capture::Picture;
use crate::error::Error;
use crate::model::{ModuleMap, Position, Report, Scan, SymbolView};
pub(crate) use alignment::AlignmentPlot;
pub(crate) use codewords::CodewordMap;
pub(crate) use files::PlotSet;
pub use files::{Plot, plots};
pub use folder::PlotFolder;
pub(crate) use folder::is_own_plot;
pub(crate) use overview::Overview;
pub(crate) use photo::OverPhoto;
use profile::ProfilePlot;
pub(crate) use profile::worst_profile;
pub(crate) use reflectances::ReflectancePlot;
pub(crate) use symbol::SymbolPlot;
pub(crate) use text::TextPlot;
use viewport::TALLEST;

/// The upright symbol with its scans or modules marked, made for speed rather than size.
pub(crate) fn symbol_png(picture: &Picture, symbol: SymbolView) -> Result<Vec<u8>, Error> {
    SymbolPlot::new(picture, symbol, TALLEST).raster()?.png(png::Compression::Fastest)
}

/// The positions of the top left and the bottom right corner of the whole of [`symbol_png`], for a symbol with scans.
pub(crate) fn symbol_extent(symbol: &SymbolView) -> [Position; 2] {
    viewport::Viewport::around(symbol, TALLEST, tags::size(symbol)).extent()
}

/// The whole picture with each symbol outlined and numbered. [`Overview::outlines`] tells where they are.
pub(crate) fn overview_png(picture: &Picture, report: &Report) -> Result<Vec<u8>, Error> {
    Overview::new(picture, report, Overview::TALLEST).raster()?.png(png::Compression::Fastest)
}

/// A scan's reflectance profile, with its landmarks, values and grades.
pub(crate) fn profile_svg(scan: &Scan) -> Result<String, Error> {
    ProfilePlot(scan).svg()
}

/// A matrix symbol's modules against the threshold.
pub(crate) fn reflectances_svg(modules: &ModuleMap) -> Result<String, Error> {
    ReflectancePlot(modules).svg()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::fixture;

    /// The fixture's first bar starts at the picture's origin, and a module is a pixel.
    #[test]
    fn the_extent_finds_a_place_of_the_label_in_its_plot() {
        let is_dark = |index: usize| (20..24).contains(&(index % 80)) && (4..8).contains(&(index / 80));
        let pixels = (0..80 * 12).map(|index| if is_dark(index) { 0 } else { 200 }).collect();
        let (picture, report) = (Picture::from_grey("dot", 80, 12, pixels).unwrap(), fixture::report());
        let plot = SymbolPlot::new(&picture, report.all_symbols().next().unwrap(), TALLEST).raster().unwrap();
        let [first, last] = symbol_extent(&report.all_symbols().next().unwrap());
        let shown = |x: f32, y: f32| {
            let column = (x - first.x.0) / (last.x - first.x).0 * plot.size.0 as f32;
            let row = (y - first.y.0) / (last.y - first.y).0 * plot.size.1 as f32;
            plot.pixels[row as usize * plot.size.0 as usize + column as usize][0]
        };
        assert_eq!([shown(20.7, -4.7), shown(23.3, -7.3), shown(19.3, -6.0), shown(22.0, -8.7)], [0, 0, 200, 200]);
    }
}
