//! The first page on a symbol, with the fields of GS1's verification report.

use super::conditions::{banner, checksum, head};
use super::findings::findings_table;
use super::gs1_parameters::{NONE, gs1_parameters};
use super::{Block, Cell, Emphasis, Heading};
use crate::capture::Picture;
use crate::check::range::explains_the_range;
use crate::error::Error;
use crate::model::{Component, ComponentView, Finding, Outcome, Report, SymbolView};
use crate::report::plot::SymbolPlot;
use crate::report::reasons::{limit, reasons};
use crate::report::style::{formal, lettered, symbol_name, value_in};
use crate::units::Grade;
use crate::wording::shortened;

/// A taller photograph would have to shrink on the page, and the plot's text with it. In pixels.
const TALLEST_PHOTO: f32 = 360.0;
/// So many failed findings fit beside the rest. The next page has them all.
const MAX_FAULTS: usize = 3;
/// A 2D symbol can hold pages of text. So many characters fit here; the record of the test has them all.
const MAX_DECODED_CHARACTERS: usize = 400;

pub(super) fn blocks(
    report: &Report,
    symbol: &SymbolView,
    picture: Option<&Picture>,
    heading: &Heading,
) -> Result<Vec<Block>, Error> {
    let mut blocks = banner(report, formal(symbol), symbol_name(report, symbol));
    blocks.extend([
        head(report, Some(symbol), heading),
        Block::facts([("Decoded text", decoded(symbol)), ("Comments", comments(report, symbol))]),
    ]);
    if let Some(picture) = picture {
        let plot = SymbolPlot::new(picture, *symbol, TALLEST_PHOTO);
        let colour = if picture.other_channels.is_empty() { "" } else { " Only its red channel was graded." };
        blocks.push(Block::over_photo(format!("{}{colour}", plot.caption()), &plot)?);
    }
    blocks.extend(findings_table(faults(symbol).into_iter(), symbol.data).titled("What does not pass"));
    blocks.extend([Block::heading("GS1 parameters"), gs1_parameters(report, symbol)]);
    let components = symbol.components();
    let mut tables = components.iter().map(|component| iso_parameters(component, symbol.min_grade));
    let left = tables.next().into_iter().flatten().collect();
    let overall = [Block::heading("Overall"), Block::facts(overall(symbol, symbol.min_grade))];
    blocks.push(Block::Beside([left, tables.flatten().chain(overall).collect()]));
    blocks.extend(checksum(report));
    Ok(blocks)
}

fn faults<'a>(symbol: &SymbolView<'a>) -> Vec<&'a Finding> {
    let with = |outcome: Outcome| symbol.findings.iter().filter(move |finding| finding.outcome == outcome);
    with(Outcome::Fail).chain(with(Outcome::NotMeasurable)).take(MAX_FAULTS).collect()
}

fn decoded(symbol: &SymbolView) -> Cell {
    let add_on = symbol.add_on().map(|digits| format!("Add-on: {digits}")).unwrap_or_default();
    match symbol.data {
        Some(data) => Cell::new(shortened(data, MAX_DECODED_CHARACTERS), Emphasis::Strong).noting(add_on),
        None => Cell::new("nothing decodes", Emphasis::Bad),
    }
}

fn comments(report: &Report, symbol: &SymbolView) -> Cell {
    let cause = symbol.causes.first().map(|cause| format!("Most likely cause: {} {}", cause.evidence, cause.remedy));
    let on_range = symbol.findings.iter().filter(|note| explains_the_range(note)).map(|note| note.message.clone());
    let sentences: Vec<String> = [reasons(report, symbol)].into_iter().chain(on_range).collect();
    Cell::plain(sentences.join(" ")).noting(cause.unwrap_or_default())
}

fn overall(symbol: &SymbolView, least: Grade) -> [(&'static str, Cell); 3] {
    let range = symbol.grade_range.map(|[least, greatest]| format!("other verifiers: {least} to {greatest}"));
    let emphasis = if symbol.grade < least { Emphasis::Bad } else { Emphasis::Strong };
    [
        ("Overall grade", Cell::new(formal(symbol), emphasis).noting(range.unwrap_or_default())),
        ("Required", Cell::plain(format!("at least {}", lettered(least)))),
        ("Limited by", Cell::plain(limit(symbol).unwrap_or_else(|| "nothing".to_owned()))),
    ]
}

/// Grades that cost nothing stay in the background.
pub(super) fn emphasis_of(grade: Option<Grade>, least: Grade) -> Emphasis {
    match grade {
        Some(grade) if grade < least => Emphasis::Bad,
        Some(Grade::BEST) | None => Emphasis::Plain,
        Some(_) => Emphasis::Strong,
    }
}

fn iso_parameters(component: &ComponentView, least: Grade) -> [Block; 2] {
    let (title, total) = match component.component {
        Component::Linear => ("Linear component, ISO/IEC 15416", "Component grade"),
        Component::TwoD => ("2D component, ISO/IEC 15415", "Component grade"),
        Component::Symbol2d => ("2D symbol, ISO/IEC 15415", "Symbol grade"),
    };
    let grade = component.grade;
    let rows = component.parameters.iter().map(|(&parameter, measure)| {
        let emphasis = emphasis_of(measure.grade, least);
        let grade = measure.grade.map_or(Cell::faint(NONE), |grade| Cell::new(lettered(grade), emphasis));
        [Cell::plain(parameter), Cell::new(value_in(component, parameter, measure), emphasis), grade]
    });
    let emphasis = if grade < least { Emphasis::Bad } else { Emphasis::Strong };
    let total = [Cell::new(total, Emphasis::Strong), Cell::default(), Cell::new(lettered(grade), emphasis)];
    [Block::heading(title), Block::table(["Parameter", "Measured", "Grade"], rows.chain([total]))]
}
