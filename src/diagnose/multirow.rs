//! The likely causes of a low grade or a failed check of a PDF417 or MicroPDF417 symbol on its own.

use crate::check::multirow_symbol::{NO_MESSAGE, WITHOUT_BARS};
use crate::check::rows::{ROW_INDICATORS, ROW_ORDER};
use crate::fit::mean;
use crate::model::{Cause, CauseCode, Check, CodewordState, Finding, Outcome, Parameter, Symbol2d};
use crate::units::Grade;

/// What grades this or better needs no explanation.
const MIN_GOOD_GRADE: Grade = Grade::from_tenths(35);

/// What a low parameter of the scans across the row patterns points to, and what to do about it.
const SCAN_FAULTS: [(Parameter, CauseCode, &str); 4] = [
    (
        Parameter::SymbolContrast,
        CauseCode::LowContrast,
        "Print darker, on lighter stock, and in a colour that is dark in red light: black, blue or green.",
    ),
    (
        Parameter::Modulation,
        CauseCode::LowModulation,
        "Check the print darkness and speed, so that narrow bars and spaces come out in full, or use a larger X.",
    ),
    (Parameter::Defects, CauseCode::Spots, "Clean the print head, and check the ribbon and the stock for dirt."),
    (
        Parameter::Decodability,
        CauseCode::EdgeError,
        "Make X a whole number of printer dots, and do not scale the symbol's artwork.",
    ),
];

/// Failed checks first, then the print faults from the one with the lowest grade.
pub(crate) fn causes(symbol: &Symbol2d) -> Vec<Cause> {
    let failures = symbol.findings.iter().filter(|finding| finding.outcome == Outcome::Fail);
    let mut causes: Vec<Cause> = failures.filter_map(of_failure).collect();
    let mut print_faults: Vec<(Grade, Cause)> =
        SCAN_FAULTS.iter().filter_map(|fault| of_scans(symbol, fault)).collect();
    print_faults.extend(of_codewords(symbol));
    print_faults.sort_by_key(|(grade, _)| *grade);
    causes.extend(print_faults.into_iter().map(|(_, cause)| cause));
    if causes.is_empty() && symbol.grade < MIN_GOOD_GRADE {
        causes.push(Cause::new(
            CauseCode::Unexplained,
            format!("The symbol grades {}, in a way that fits no one fault.", symbol.grade),
            "Look at the worst scan's profile (--plots). Lay the label flat and take the picture again.",
        ));
    }
    causes
}

fn of_failure(finding: &Finding) -> Option<Cause> {
    if finding.check == Check::QuietZones {
        let (side, measured, limit) = (finding.place.as_ref()?, finding.measured.as_ref()?, finding.limit.as_ref()?);
        return Some(Cause::new(
            CauseCode::QuietZone,
            format!("The quiet zone ({side}) is {measured} wide, and must be {limit}."),
            "Move the symbol, or the print or label edge beside it.",
        ));
    }
    let remedy = if finding.is(WITHOUT_BARS) {
        "Print the linear component under it, or choose an ordinary PDF417 or MicroPDF417 in the label software."
    } else if finding.is(NO_MESSAGE) || finding.is(ROW_INDICATORS) || finding.is(ROW_ORDER) {
        "Make the symbol again; if the fault stays, update the label software."
    } else {
        return None;
    };
    Some(Cause::new(CauseCode::Encoding, finding.message.as_str(), remedy))
}

fn of_scans(symbol: &Symbol2d, &(parameter, code, remedy): &(Parameter, CauseCode, &str)) -> Option<(Grade, Cause)> {
    let measures = || symbol.scans.iter().filter_map(|scan| scan.parameters.get(&parameter));
    let value = mean(measures().filter_map(|measure| measure.value))?;
    let grade = Grade::mean(measures().filter_map(|measure| measure.grade));
    let evidence = format!("{parameter} is {value:.2} across the row patterns, which grades {grade}.");
    (grade < MIN_GOOD_GRADE && symbol.grade < MIN_GOOD_GRADE).then(|| (grade, Cause::new(code, evidence, remedy)))
}

fn of_codewords(symbol: &Symbol2d) -> Option<(Grade, Cause)> {
    let names = [Parameter::UnusedErrorCorrection, Parameter::CodewordPrintQuality];
    let grade = names.iter().filter_map(|name| symbol.parameters.get(name)?.grade).min()?;
    let count = |state: CodewordState| symbol.codewords.iter().filter(|codeword| codeword.state == state).count();
    let (erased, wrong) = (count(CodewordState::Erased), count(CodewordState::Wrong));
    let evidence = format!("Of its {} codewords, {erased} are unreadable and {wrong} wrong.", symbol.codewords.len());
    let remedy = "Look for a scratch, a smear or a dead print head dot across the codewords that the plot marks.";
    (grade < MIN_GOOD_GRADE && erased + wrong > 0)
        .then(|| (grade, Cause::new(CauseCode::DamagedCodewords, evidence, remedy)))
}
