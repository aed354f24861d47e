//! Faults of stock and ink: too little contrast, and a colour that red light does not see.

use std::slice::from_ref;

use crate::diagnose::graded_symbol::{GradedSymbol, loss_by, mean_value};
use crate::diagnose::measure::cross_section::CrossSection;
use crate::diagnose::weights::{self, WeightedCause};
use crate::geometry::Frame;
use crate::grade::scales::SYMBOL_CONTRAST;
use crate::model::{CauseCode, Component, Parameter, Scan};
use crate::units::Grade;
use crate::wording::percent;

/// Reflectances of ordinary white stock and black ink, against which the blame is shared out.
const WHITE_STOCK: f32 = 0.85;
const BLACK_INK: f32 = 0.05;
/// Ink or stock is coloured if red light sees it this much lighter or darker than green or blue light does.
const MIN_TINT: f32 = 0.15;
/// A fault that costs fewer grade points than this is not named.
pub(super) const MIN_LOSS: f32 = 0.3;

const REDDISH_INK_REMEDY: &str =
    "Print the bars in black, dark blue or dark green. Scanners see red, orange and yellow as white.";

/// The values of ink and paper within `frame`, in each channel; red first.
fn levels(graded: &GradedSymbol, frame: &Frame) -> Vec<(f32, f32)> {
    graded.channels.iter().map(|surface| CrossSection::new(surface, frame, [0.3, 0.5, 0.7]).ink_and_paper()).collect()
}

/// Whether the ink is much lighter in red light than in green or blue, and whether the paper is much darker.
fn is_red_ink_and_is_blue_paper(levels: &[(f32, f32)]) -> (bool, bool) {
    let [(red_ink, red_paper), others @ ..] = levels else { return (false, false) };
    let is_red_ink = others.iter().any(|(ink, _)| red_ink - ink > MIN_TINT);
    let is_blue_paper = others.iter().any(|(_, paper)| paper - red_paper > MIN_TINT);
    (is_red_ink, is_blue_paper)
}

/// Stock and ink are the same on every scan, so the one with the median contrast speaks for them.
fn median_scan(scans: &[Scan]) -> &[Scan] {
    let contrast = |scan: &Scan| mean_value(from_ref(scan), Parameter::SymbolContrast).unwrap_or(0.0);
    let mut sorted: Vec<&Scan> = scans.iter().collect();
    sorted.sort_by(|a, b| contrast(a).total_cmp(&contrast(b)));
    sorted.get(sorted.len() / 2).map_or(&[], |scan| from_ref(*scan))
}

/// An add-on that is printed in another ink than its main symbol, and so falls on the light side of their threshold.
pub(crate) fn of_add_on(graded: &GradedSymbol) -> Option<WeightedCause> {
    let levels_of_add_on = levels(graded, &graded.found.add_on.as_ref()?.frame);
    let (add_on_ink, _) = levels_of_add_on[0];
    let (main_ink, paper) = levels(graded, graded.found.frame())[0];
    if add_on_ink < main_ink.midpoint(paper) - MIN_TINT {
        return None;
    }
    let measured = format!(
        "In red light the add-on's bars reflect {}, and the main symbol's {}.",
        percent(add_on_ink),
        percent(main_ink)
    );
    let (is_red_ink, _) = is_red_ink_and_is_blue_paper(&levels_of_add_on);
    Some(if is_red_ink {
        let evidence = format!("{measured} They are darker in green or blue light, so their ink is reddish.");
        WeightedCause::new(CauseCode::BarColour, weights::CERTAIN, evidence, REDDISH_INK_REMEDY)
    } else {
        let remedy = "Print the add-on as dark as the main symbol, and in the same ink.";
        WeightedCause::new(CauseCode::LowContrast, weights::CERTAIN, measured, remedy)
    })
}

pub(crate) fn cause(graded: &GradedSymbol) -> Option<WeightedCause> {
    let lost = |component| loss_by(median_scan(graded.scans(component)), &[Parameter::SymbolContrast, Parameter::RMin]);
    let is_two_d = lost(Component::TwoD) > lost(Component::Linear) + 2.0 * MIN_LOSS;
    let component = if is_two_d { Component::TwoD } else { Component::Linear };
    if lost(component) < MIN_LOSS {
        return None;
    }
    let scans = median_scan(graded.scans(component));
    let (ink, paper) = (mean_value(scans, Parameter::RMin)?, mean_value(scans, Parameter::RMax)?);
    let needed = SYMBOL_CONTRAST.value(Grade::BEST);
    let measured = format!(
        "In red light the stock reflects {} and the {} {}: a contrast of {}, where grade 4 needs {}.",
        percent(paper),
        if is_two_d { "2D component's ink" } else { "bars" },
        percent(ink),
        percent(paper - ink),
        percent(needed)
    );
    // Low contrast takes edge contrast with it, and that falls straight to 0.
    let is_faint = paper - ink < SYMBOL_CONTRAST.value(Grade::from_tenths(15));
    let weight = weights::LOW_CONTRAST * if is_faint { graded.loss() } else { lost(component) };

    let frame = graded.found.two_d.as_ref().filter(|_| is_two_d).map_or(graded.found.frame(), |two_d| &two_d.frame);
    let (is_red_ink, is_blue_paper) = is_red_ink_and_is_blue_paper(&levels(graded, frame));
    let is_ink = ink - BLACK_INK > WHITE_STOCK - paper;
    if is_ink && is_red_ink {
        let evidence = format!("{measured} The bars are darker in green or blue light, so their ink is reddish.");
        return Some(WeightedCause::new(CauseCode::BarColour, weight, evidence, REDDISH_INK_REMEDY));
    }
    let remedy = if is_two_d {
        "Print the 2D component as dark as the bars: raise its printer's heat or ink flow, or change its ribbon or ink."
    } else if is_ink {
        "Print darker: raise the heat or the ink density, or change the ribbon. The ink must be black, blue or green; \
         red light does not see red or brown."
    } else if is_blue_paper {
        "Blue and green stock is dark in red light. Use white, yellow or red stock, or print a white panel under the \
         symbol and its quiet zones."
    } else {
        "Use a lighter stock, or print a white panel under the symbol and its quiet zones. If the stock is white, the \
         picture is too dark: calibrate the station."
    };
    Some(WeightedCause::new(CauseCode::LowContrast, weight, measured, remedy))
}
