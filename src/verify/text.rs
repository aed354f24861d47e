//! The order of the steps for a page's printed text: read the lines, check each symbol's, judge again, explain.

use super::judge;
use super::{Page, Settings};
use crate::check::text::{self, Holder, TextRules};
use crate::diagnose;
use crate::grade::View;
use crate::locate::{Found, Located, TextMap};
use crate::model::{Report, SymbolView};
use crate::text::Print;

pub(super) fn check(page: &Page, mut located: Located, settings: &Settings, report: &mut Report) {
    located.text.iter_mut().for_each(TextMap::drop_noise);
    let channels = page.channels();
    let symbols: Vec<SymbolView> = report.all_symbols().collect();
    let by_layout = settings.layout.as_ref().map(|layout| layout.text_of_symbols(report)).unwrap_or_default();
    let holder = |symbol: &SymbolView| {
        let is_it = |found: &&Found| View::of(found.frame()).placement(&channels[0]).origin == symbol.placement.origin;
        let bars = symbol.bars().and_then(|_| located.bars.iter().find(is_it));
        let by_layout = by_layout.get(symbol.number - 1).copied().flatten();
        let by_layout = by_layout.or((!settings.text).then_some(&[]));
        Holder::new(symbol, bars, by_layout, &symbols[..report.symbols.len()], &channels[0])
    };
    let holders: Vec<Holder> = symbols.iter().map(holder).collect();
    let Some(first) = holders.iter().find(|holder| holder.has_text()) else { return };

    let print = Print::read(&channels, &located.text, &located.patches(), first.right());
    let rules = TextRules {
        titles: &settings.titles,
        date_form: settings.date_form.as_ref(),
        is_one_label: settings.one_label,
    };
    for (index, text) in text::check(&holders, print, &channels, &rules).into_iter().enumerate() {
        let findings = text::findings(&text);
        let cause = diagnose::of_text(&findings);
        judge::again(report, index, findings, cause);
        report.text.extend(text.places);
    }
}
