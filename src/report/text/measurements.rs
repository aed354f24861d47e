//! The lines on the components, their alignment, and what limits the grade.

use anstyle::Style;

use super::Lines;
use crate::model::{Component, ComponentView, Limit, Measure, Parameter, Segment, SymbolView};
use crate::report::style::{BAD, FAINT, STRONG, lettered, paint, value_in};
use crate::units::Grade;

/// Parameters stand side by side, this many to a line.
const COLUMNS: usize = 2;

impl Lines {
    pub(super) fn measurements(&mut self, symbol: &SymbolView, min_grade: Grade) {
        let x =
            symbol.x_in_words().map_or_else(|| symbol.x_pixels.to_string(), |mm| format!("{mm} ({})", symbol.x_pixels));
        for component in symbol.components() {
            let (caption, name) = match component.component {
                Component::Linear => ("Linear", format!("{}, X = {x}", component.name)),
                Component::TwoD => ("2D", component.name.clone()),
                Component::Symbol2d => ("2D", format!("{}, X = {x}", component.name)),
            };
            self.component(caption, &name, &component, min_grade);
            self.damaged_segments(component.segments);
        }
        if let Some(at) = symbol.alignment() {
            let text = format!(
                "corners {:+} and {:+} to the right, {:+} and {:+} up; turned {:+}",
                at.dx_left, at.dx_right, at.dy_left, at.dy_right, at.angle_deg
            );
            self.line("Alignment", Style::new(), &text);
        }
    }

    pub(super) fn limit(&mut self, symbol: &SymbolView) {
        if let Some(limit) = symbol.limited_by {
            self.line("Limited by", Style::new(), &described(limit, symbol));
        }
    }

    fn component(&mut self, caption: &str, name: &str, component: &ComponentView, min_grade: Grade) {
        let style = if component.grade < min_grade { BAD } else { STRONG };
        self.line(caption, Style::new(), &format!("{}  {name}", paint(style, lettered(component.grade))));
        let parameters = component.parameters.iter();
        let cells: Vec<String> = parameters.map(|(&name, measure)| cell(component, name, measure, min_grade)).collect();
        for row in cells.chunks(COLUMNS) {
            self.line("", Style::new(), row.join("     ").trim_end());
        }
    }

    fn damaged_segments(&mut self, segments: &[Segment]) {
        for segment in segments.iter().filter(|segment| segment.grade < Grade::BEST) {
            let measured = segment.measured.as_ref().map(|measured| format!(": {measured}")).unwrap_or_default();
            let text = format!("{}  {}, {}{measured}", segment.grade, segment.name, segment.title);
            self.paragraph("Segment", Style::new(), &text);
        }
    }
}

/// A parameter's name, value and grade. Those that cost nothing fade into the background.
fn cell(component: &ComponentView, parameter: Parameter, measure: &Measure, min_grade: Grade) -> String {
    let text = format!("{parameter:<23} {:>6}", value_in(component, parameter, measure));
    match measure.grade {
        None => paint(FAINT, text) + "     ",
        Some(grade) if grade < min_grade => paint(BAD, format_args!("{text}  {grade}")),
        Some(Grade::BEST) => paint(FAINT, format_args!("{text}  {}", Grade::BEST)),
        Some(grade) => format!("{text}  {grade}"),
    }
}

fn described(limit: Limit, symbol: &SymbolView) -> String {
    match limit {
        Limit::Check { check } => format!("{}: a failure sets the grade to 0", paint(STRONG, check)),
        Limit::Parameter { parameter, .. } if symbol.cc().is_none() => paint(STRONG, parameter),
        Limit::Parameter { component, parameter } => format!("{} of the {component}", paint(STRONG, parameter)),
    }
}
