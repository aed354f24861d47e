//! Findings as a table.

use std::cmp::Reverse;

use super::{Block, Cell, Emphasis};
use crate::model::{Finding, Outcome};

/// The weightiest first. Their spans point into `data`.
pub(super) fn findings_table<'a>(findings: impl Iterator<Item = &'a Finding>, data: Option<&str>) -> Block {
    let mut findings: Vec<&Finding> = findings.collect();
    findings.sort_by_key(|finding| Reverse(finding.outcome));
    let rows = findings.into_iter().map(|finding| {
        let quote = finding.span.as_ref().zip(data).filter(|(span, _)| !span.is_empty());
        let quote = quote.map(|(span, data)| {
            let text: String = data.chars().take(span.end).skip(span.start).collect();
            format!("“{text}” at character {}", span.start + 1)
        });
        let sources: Vec<&str> = [quote.as_ref(), finding.place.as_ref(), Some(&finding.clause)]
            .into_iter()
            .filter_map(|part| Some(part?.as_str()).filter(|part| !part.is_empty()))
            .collect();
        let emphasis = if finding.outcome == Outcome::Fail { Emphasis::Strong } else { Emphasis::Plain };
        let [measured, limit] = [&finding.measured, &finding.limit].map(|text| text.as_deref().unwrap_or_default());
        [
            Cell::outcome(finding.outcome),
            Cell::new(finding.check, emphasis),
            Cell::plain(&finding.message).noting(sources.join("; ")),
            Cell::new(measured, emphasis),
            Cell::plain(limit),
        ]
    });
    Block::table(["Result", "Check", "Finding", "Measured", "Limit"], rows)
}
