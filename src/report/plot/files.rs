//! Which plots a page gets, with their headings and their names.

use std::path::Path;

use super::overview::Overview;
use super::profile::worst_profile;
use super::reflectances::ReflectancePlot;
use super::symbol::SymbolPlot;
use super::text::TextPlot;
use super::titled::Titled;
use super::viewport::TALLEST;
use crate::capture::Picture;
use crate::error::Error;
use crate::model::{Component, Report, SymbolView};
use crate::report::canvas::Drawing;
use crate::report::reasons::deviations;
use crate::report::reasons::{page_reasons, reasons};
use crate::report::style::{formal, page_name, symbol_name};

/// Leaves room for the rest of a name within the usual limit of 255, in bytes.
const MAX_STEM: usize = 160;

/// A plot in memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plot {
    /// The name that its file would have, such as `scan.symbol-2.label.png`.
    pub name: String,
    /// The PNG file.
    pub png: Vec<u8>,
}

/// Draws the plots of `report`, which [`verify`](crate::verify) made of `picture`.
///
/// A page with several symbols or a missing one gets an overview. Each symbol is shown upright with its faults marked,
/// and gets the worst profile of each of its components, or the reflectances of its modules, and its printed text if
/// that was checked.
///
/// # Errors
/// If a plot cannot be drawn, which would be a bug.
pub fn plots(report: &Report, picture: &Picture) -> Result<Vec<Plot>, Error> {
    let mut plots = Vec::new();
    for set in PlotSet::draw(report, picture)? {
        let names = set.names(1);
        plots.extend(names.into_iter().zip(set.files).map(|(name, (_, png))| Plot { name, png }));
    }
    Ok(plots)
}

/// The plots of one symbol, or a page's overview. Their names share a stem.
pub(crate) struct PlotSet {
    stem: String,
    /// The end of each name, and the PNG file.
    pub(super) files: Vec<(&'static str, Vec<u8>)>,
}

impl PlotSet {
    pub fn draw(report: &Report, picture: &Picture) -> Result<Vec<Self>, Error> {
        let overview = Overview::is_wanted(report).then(|| Self::of_page(report, picture));
        overview
            .into_iter()
            .chain(report.all_symbols().map(|symbol| Self::of_symbol(report, symbol, picture)))
            .collect()
    }

    /// Copies after the first get a number.
    pub(super) fn names(&self, copy: usize) -> Vec<String> {
        let copy = if copy > 1 { format!("~{copy}") } else { String::new() };
        self.files.iter().map(|(kind, _)| format!("{}{copy}.{kind}.png", self.stem)).collect()
    }

    fn of_page(report: &Report, picture: &Picture) -> Result<Self, Error> {
        let plot = Overview::new(picture, report, Overview::TALLEST);
        let titled = Titled {
            verdict: report.verdict(),
            title: &page_name(report),
            lines: [page_reasons(report)].into_iter().chain(deviations(report)).collect(),
            plot,
        };
        Ok(Self { stem: stem(report), files: vec![("overview", titled.png()?)] })
    }

    fn of_symbol(report: &Report, symbol: SymbolView, picture: &Picture) -> Result<Self, Error> {
        let (verdict, title) = (report.verdict(), &symbol_name(report, &symbol));
        let data = symbol.data.unwrap_or("nothing decodes");
        let lines = vec![format!("{}  ·  {}  ·  {data}", formal(&symbol), symbol.kind()), reasons(report, &symbol)];
        let plot = SymbolPlot::new(picture, symbol, TALLEST);
        let lines = lines.into_iter().chain(deviations(report)).collect();
        let mut files = vec![("label", Titled { verdict, title, lines, plot }.png()?)];
        for component in symbol.components() {
            if let Some((caption, plot)) = worst_profile(&component) {
                let kind = if component.component == Component::Linear { "profile-linear" } else { "profile-2d" };
                files.push((kind, Titled { verdict, title, lines: vec![caption], plot }.png()?));
            }
            if let Some(plot) = component.module_map.map(ReflectancePlot) {
                let lines = vec![ReflectancePlot::CAPTION.to_owned()];
                files.push(("modules", Titled { verdict, title, lines, plot }.png()?));
            }
        }
        if let Some(plot) = TextPlot::new(picture, report, symbol.number) {
            files.push(("text", Titled { verdict, title, lines: vec![TextPlot::CAPTION.to_owned()], plot }.png()?));
        }
        let number = if report.symbol_count() > 1 { format!(".symbol-{}", symbol.number) } else { String::new() };
        Ok(Self { stem: stem(report) + &number, files })
    }
}

/// The picture's name without its folders and extension, in characters that every file system takes.
fn stem(report: &Report) -> String {
    let name = Path::new(&report.file).file_stem().unwrap_or_default().to_string_lossy();
    let name: String =
        name.chars().map(|c| if c.is_alphanumeric() || "-_+#()".contains(c) { c } else { '_' }).collect();
    let name = name[..name.floor_char_boundary(MAX_STEM)].trim_start_matches('-');
    let page = if report.page > 1 { format!(".page-{}", report.page) } else { String::new() };
    format!("{}{page}", if name.is_empty() { "picture" } else { name })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_the_folder() {
        let stem = |file: &str| stem(&Report::empty(file, 1));
        assert_eq!(["../../x.png", "..", "-", "a/.b:é*.png"].map(stem), ["x", "picture", "picture", "_b_é_"]);
        assert_eq!(stem(&"標".repeat(200)).len(), 159);
    }
}
