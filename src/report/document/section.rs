//! The part of a report that deals with one page of one file.

use serde::{Deserialize, Serialize};

use super::{Block, Cell, Heading, conditions, details, form, page};
use crate::capture::Picture;
use crate::error::Error;
use crate::model::{Report, Verdict};
use crate::report::reasons::page_reasons;
use crate::report::style::page_name;

/// A label with up to so many symbols gives each its form. On a sheet of more, those that pass get a line each.
const MAX_PASSING_FORMS: usize = 6;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Section {
    pub name: String,
    /// Each part starts a page, where there are pages.
    pub parts: Vec<Vec<Block>>,
}

impl Section {
    pub fn describe(report: &Report, picture: Option<&Picture>, heading: &Heading) -> Result<Self, Error> {
        let (name, count) = (page_name(report), report.symbol_count());
        if count == 0 && report.doubtful.is_empty() {
            return Ok(Self { name, parts: vec![without_symbols(report, heading)] });
        }
        let is_lone_symbol = count == 1 && report.verdict_of_findings() == Verdict::Pass;
        let mut parts = if is_lone_symbol { Vec::new() } else { page::parts(report, picture, heading)? };
        for symbol in report.all_symbols() {
            let needs_details = is_lone_symbol || symbol.verdict != Verdict::Pass;
            if needs_details || count <= MAX_PASSING_FORMS {
                parts.push(form::blocks(report, &symbol, picture, heading)?);
            }
            if needs_details {
                parts.push(details::blocks(report, &symbol, picture)?);
            }
        }
        Ok(Self { name, parts })
    }

    /// With the number that the summary gives it.
    pub(super) fn numbered(mut self, number: usize) -> Self {
        self.name = format!("No. {number}: {}", self.name);
        if let Some(Block::Banner { name, .. }) = self.parts.iter_mut().flatten().next() {
            name.clone_from(&self.name);
        }
        self
    }
}

fn without_symbols(report: &Report, heading: &Heading) -> Vec<Block> {
    let banner =
        Block::Banner { verdict: Cell::verdict(report.verdict()), grade: String::new(), name: page_name(report) };
    let comments = ("Comments", Cell::plain(page_reasons(report)));
    let mut blocks =
        vec![banner, Block::facts(heading.facts().into_iter().chain(heading.job_fact()).chain([comments]))];
    blocks.extend(conditions::record(report, None));
    blocks
}
