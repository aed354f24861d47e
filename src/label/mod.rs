//! The rules for a whole picture: how many symbols it holds, where they lie, and what they say together.
//!
//! A symbol that was never printed cannot fail, so these rules belong to the page and not to any of its symbols.

mod count;
mod doubt;
mod ignore;
mod layout;
mod lot;
pub(crate) mod serial;

pub(crate) use ignore::leave_out;
pub use layout::Layout;
pub(crate) use layout::SerialRange;
pub use serial::SerialNumbers;

use crate::gs1::{self, Application, Expectation, SymbolFields};
use crate::model::{Report, SymbolView};

/// What the job asks of each picture.
#[derive(Clone, Copy)]
pub(crate) struct LabelRules<'a> {
    pub count: Option<usize>,
    pub is_one_label: bool,
    pub application: Option<Application>,
    pub layout: Option<&'a Layout>,
    /// Data that the symbols must hold between them.
    pub expected_together: Option<&'a Expectation>,
    pub serial_numbers: Option<&'a SerialNumbers>,
    pub job_lot: Option<&'a str>,
}

impl LabelRules<'_> {
    /// Adds the page's own findings.
    pub fn check(&self, report: &mut Report) {
        if let Some(expected) = self.count {
            report.findings.push(count::check_count(report, expected));
        }
        if let Some(layout) = self.layout {
            layout::check_layout(report, layout, self.expected_together);
        }
        let is_accounted_for = self.count.is_some() || self.layout.is_some();
        report.findings.extend(doubt::check(report, is_accounted_for));
        self.check_data(report);
        if let Some(job_lot) = self.job_lot {
            report.findings.extend(lot::check(report, job_lot));
            report.job_lot = Some(job_lot.to_owned());
        }
        if let Some(register) = self.serial_numbers {
            register.check(report, self.is_one_label);
        }
    }

    fn check_data(&self, report: &mut Report) {
        let symbols: Vec<SymbolFields> = report.all_symbols().map(fields_of).collect();
        let mut findings = Vec::new();
        if self.is_one_label {
            findings.extend(gs1::check_one_label(&symbols, self.application));
        }
        if let Some(expected) = self.expected_together {
            findings.extend(expected.check_together(&symbols));
        }
        report.findings.extend(findings);
    }
}

fn fields_of(symbol: SymbolView) -> SymbolFields {
    let text = symbol.bars().map_or(symbol.data, |bars| bars.linear.data.as_deref());
    SymbolFields { number: symbol.number, fields: symbol.fields, text, add_on: symbol.add_on() }
}
