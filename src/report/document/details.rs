//! The evidence behind a symbol's first page.

use super::conditions::record;
use super::findings::findings_table;
use super::form::emphasis_of;
use super::{Block, Cell, Emphasis, Table};
use crate::capture::Picture;
use crate::error::Error;
use crate::model::{ComponentView, Parameter, Report, Scan, Segment, SymbolView};
use crate::report::plot::{AlignmentPlot, CodewordMap, ReflectancePlot, TextPlot, worst_profile};
use crate::report::style::{lettered, short_name, value};
use crate::units::Grade;

pub(super) fn blocks(report: &Report, symbol: &SymbolView, picture: Option<&Picture>) -> Result<Vec<Block>, Error> {
    let on_page =
        report.findings.iter().filter(|finding| report.symbol_count() == 1 || finding.symbols.contains(&symbol.number));
    let notes = report.notes.iter().filter(|note| !symbol.findings.contains(note));
    let mut blocks = causes(symbol).titled("Likely causes, the most likely first");
    if let Some(plot) = picture.and_then(|picture| TextPlot::new(picture, report, symbol.number)) {
        blocks.extend([Block::heading("Printed text"), Block::over_photo(TextPlot::CAPTION, &plot)?]);
    }
    blocks.extend(findings_table(symbol.findings.iter().chain(on_page).chain(notes), symbol.data).titled("Findings"));
    blocks.extend(fields(symbol).titled("Decoded fields"));
    for component in symbol.components() {
        blocks.extend(scans(&component, symbol.min_grade)?);
        blocks.extend(segments(component.segments, symbol.min_grade).titled("Fixed patterns"));
        if let Some(modules) = component.module_map {
            blocks.extend([
                Block::heading("Modules"),
                Block::figure(ReflectancePlot::CAPTION, &ReflectancePlot(modules))?,
            ]);
        }
        if let Some(grid) = component.codewords.filter(|grid| !grid.codewords.is_empty()) {
            let caption = format!("{}, from the top left.", component.name);
            blocks.extend([Block::heading("Codeword map"), Block::figure(caption, &CodewordMap(grid))?]);
        }
    }
    if let Some(alignment) = symbol.alignment() {
        let caption = "The 2D component's lower corners against their nominal positions, in X.";
        blocks.extend([Block::heading("Alignment"), Block::figure(caption, &AlignmentPlot(alignment))?]);
    }
    blocks.extend(record(report, Some(symbol)));
    Ok(blocks)
}

fn scans(component: &ComponentView, least: Grade) -> Result<Vec<Block>, Error> {
    if component.scans.is_empty() {
        return Ok(Vec::new());
    }
    let mut blocks = vec![Block::heading(format!("Scans of the {}", component.component))];
    if let Some((caption, plot)) = worst_profile(component) {
        blocks.push(Block::figure(caption, &plot)?);
    }
    blocks.push(scan_table(component.scans, least));
    Ok(blocks)
}

fn segments(segments: &[Segment], least: Grade) -> Block {
    let rows = segments.iter().map(|segment| {
        let emphasis = emphasis_of(Some(segment.grade), least);
        let measured = Cell::new(segment.measured.as_deref().unwrap_or_default(), emphasis);
        [
            Cell::plain(&segment.name),
            Cell::plain(&segment.title),
            measured,
            Cell::new(lettered(segment.grade), emphasis),
        ]
    });
    Block::table(["Segment", "What it is", "Measured", "Grade"], rows)
}

fn causes(symbol: &SymbolView) -> Block {
    let rows = symbol.causes.iter().map(|cause| {
        [Cell::new(&cause.code, Emphasis::Strong), Cell::plain(&cause.evidence), Cell::plain(&cause.remedy)]
    });
    Block::table(["Cause", "Evidence", "Remedy"], rows)
}

fn fields(symbol: &SymbolView) -> Block {
    let rows = symbol.fields.iter().map(|field| {
        let title = Cell::plain(field.title.as_deref().unwrap_or("unknown"));
        let value = Cell::new(&field.value, Emphasis::Strong);
        [Cell::plain(field.bracketed_ai()), title, value, Cell::faint(field.component)]
    });
    Block::table(["AI", "Field", "Value", "Carried by"], rows)
}

/// Each value has its grade beside it, unless that is 4.0.
fn scan_table(scans: &[Scan], least: Grade) -> Block {
    let is_measured = |name: &Parameter| {
        scans.iter().any(|scan| scan.parameters.get(name).is_some_and(|measure| measure.value.is_some()))
    };
    let parameters: Vec<Parameter> = Parameter::ALL.iter().copied().filter(is_measured).collect();
    let titles =
        ["Scan", "Row", "Grade"].map(str::to_owned).into_iter().chain(parameters.iter().copied().map(short_name));
    let rows = scans.iter().zip(1..).map(|(scan, number)| {
        let cells = parameters.iter().map(|&parameter| {
            let measure = scan.parameters.get(&parameter).copied().unwrap_or_default();
            let text = match measure.grade {
                Some(grade) if parameter == Parameter::Decode => {
                    (if grade == Grade::BEST { "yes" } else { "no" }).to_owned()
                }
                Some(grade) if grade < Grade::BEST => format!("{} ({grade})", value(parameter, &measure)),
                _ => value(parameter, &measure),
            };
            Cell::new(text, emphasis_of(measure.grade, least))
        });
        let grade = Cell::new(lettered(scan.grade), emphasis_of(Some(scan.grade), least));
        [Cell::faint(number), Cell::faint(scan.row), grade].into_iter().chain(cells).collect()
    });
    Block::Table(Table { titles: titles.collect(), rows: rows.collect() })
}
