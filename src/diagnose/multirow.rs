//! The likely causes of a low grade or a failed check of a PDF417 or MicroPDF417 symbol on its own.

use super::graded_symbol::loss;
use super::picture::light::Shade;
use super::rules;
use crate::fit::mean;
use crate::geometry::Frame;
use crate::model::{Cause, CauseCode, Check, CodewordState, Finding, Outcome, Parameter, Symbol2d};
use crate::profile::Surface;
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
pub(crate) fn causes(symbol: &Symbol2d, frame: &Frame, red: &Surface) -> Vec<Cause> {
    let failures = symbol.findings.iter().filter(|finding| finding.outcome == Outcome::Fail);
    let mut causes: Vec<Cause> = rules::of_2d_symbol(symbol).into_iter().map(|weighted| weighted.cause).collect();
    if symbol.grade < MIN_GOOD_GRADE
        && let Some(shade) = Shade::over(red, [frame]).filter(Shade::explains_all)
    {
        causes.insert(0, shade.cause(loss(symbol.grade)).cause);
        return causes;
    }
    causes.extend(failures.filter(|failure| failure.check == Check::QuietZones).filter_map(blocked_quiet_zone));
    let mut print_faults: Vec<(Grade, Cause)> =
        SCAN_FAULTS.iter().filter_map(|fault| of_scans(symbol, fault)).collect();
    print_faults.extend(of_codewords(symbol));
    print_faults.sort_by_key(|(grade, _)| *grade);
    causes.extend(print_faults.into_iter().map(|(_, cause)| cause));
    if causes.is_empty() && symbol.grade < MIN_GOOD_GRADE {
        causes.push(Cause::new(
            CauseCode::Unexplained,
            format!("The symbol grades {}. The picture shows no one fault, so the cause is unknown.", symbol.grade),
            "Look at the worst scan's profile (--plots). Lay the label flat and take the picture again.",
        ));
    }
    causes
}

fn blocked_quiet_zone(failure: &Finding) -> Option<Cause> {
    let (side, measured, limit) = (failure.place.as_ref()?, failure.measured.as_ref()?, failure.limit.as_ref()?);
    Some(Cause::new(
        CauseCode::QuietZone,
        format!("The quiet zone ({side}) is {measured} wide, and must be {limit}."),
        "Move the symbol, or the print or label edge beside it.",
    ))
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
