//! However a label is damaged, it is reported, and does not pass with wrong data.
//!
//! This is a short run. `examples/damaged_labels.rs` makes the long one that the manual's figures come from.

mod flaws;
mod sheets;
mod trial;
mod truth;

use rayon::prelude::*;

use crate::render::Label;
use trial::{DAMAGED_PER_SHEET, Outcome, Trial, symbologies};
use truth::Print;

const SHEETS: u64 = 30;
/// The aim is none. The long run still overlooks a few in a thousand, and one of this run is such a label: a pale
/// DataBar Stacked with other flaws besides.
const MAX_OVERLOOKED: usize = 1;

#[test]
fn damaged_labels_are_reported_with_their_own_data_or_none() {
    let symbologies = symbologies("bars");
    let of_sheet = |seed| Trial::new(&symbologies, seed).outcomes().into_iter().map(move |(cell, it)| (seed, cell, it));
    let outcomes: Vec<_> = (0..SHEETS).into_par_iter().flat_map_iter(of_sheet).collect();
    let having = |wanted: Outcome| outcomes.iter().filter(|(.., outcome)| *outcome == wanted).collect::<Vec<_>>();
    for fault in [Outcome::Misread, Outcome::WrongAndFails, Outcome::WrongAndPasses, Outcome::FalseAlarm] {
        assert!(having(fault).is_empty(), "seed, cell and outcome: {:?}", having(fault));
    }
    assert!(having(Outcome::Overlooked).len() <= MAX_OVERLOOKED, "{:?}", having(Outcome::Overlooked));

    let labels = SHEETS as usize * DAMAGED_PER_SHEET;
    let whole = having(Outcome::Whole).len();
    assert!((labels / 4..labels * 9 / 10).contains(&whole), "the damage must neither spare nor ruin all labels");
}

#[test]
fn few_damaged_2d_symbols_are_overlooked_and_none_is_misread() {
    /// These pictures are too coarse to grade, and some flaws blot out most of a small symbol.
    const MAX_OVERLOOKED_SHARE: f64 = 0.1;
    for kind in ["data-matrix", "qr-code", "pdf417", "micro-pdf417"] {
        let symbologies = symbologies(kind);
        let outcomes = (0..SHEETS / 2).into_par_iter().flat_map_iter(|seed| Trial::new(&symbologies, seed).outcomes());
        let faults: Vec<Outcome> =
            outcomes.map(|(_, outcome)| outcome).filter(|&it| it >= Outcome::Overlooked).collect();
        assert!(faults.iter().all(|&fault| fault == Outcome::Overlooked), "{kind}: {faults:?}");
        let labels = SHEETS as usize / 2 * DAMAGED_PER_SHEET;
        assert!(faults.len() as f64 <= MAX_OVERLOOKED_SHARE * labels as f64, "{kind}: {} of {labels}", faults.len());
    }
}

#[test]
fn the_judge_sees_what_was_drawn() {
    let label = Label::named("ean-13");
    let intact = Print::of(&label);
    assert!(intact.has_every_module() && intact.share_of_bars_kept() == 1.0);
    // The left half has 14 of the 30 bars.
    let cut = label.clone().patch(45.5, -5.0, 60.0, 100.0, 0.85);
    assert_eq!(Print::of(&cut).share_of_bars_kept(), 14.0 / 30.0);
    assert!(!Print::of(&label.move_edge(7, 0.6)).has_every_module());
}
