//! Symbols that the job leaves out.

use crate::check::deviation;
use crate::model::{AnySymbology, Check, Report, Rule};
use crate::wording::counted;

const IGNORED: Rule = Rule::new("ignored", Check::Symbology, "the job's ignored symbologies");

/// Takes them off the report, which says so. Bars of unknown symbology stay, since they could be any.
pub(crate) fn leave_out(report: &mut Report, ignored: &[AnySymbology]) {
    for &symbology in ignored {
        let before = report.symbol_count();
        report.symbols.retain(|symbol| symbol.linear.symbology.map(AnySymbology::Linear) != Some(symbology));
        report.symbols_2d.retain(|symbol| AnySymbology::TwoD(symbol.symbology) != symbology);
        let count = before - report.symbol_count();
        if count > 0 {
            let symbols = counted(count, &format!("{symbology} symbol"));
            report.notes.push(IGNORED.note(format!("The job leaves out {symbols}, which the verdict does not cover.")));
            report.notes.push(deviation::ignored(symbology));
        }
    }
}
