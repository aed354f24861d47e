//! Measures how often a grade's range holds the grades of other calibrated stations, and how wide it is.
//!
//! `cargo run --release --example range_accuracy -- [PRINTS [SEED]]`

#[path = "../tests/render/mod.rs"]
pub mod render;
#[path = "../tests/it/range/trial.rs"]
mod trial;

use std::collections::BTreeMap;
use std::error::Error;

use fastrand::Rng;
use rayon::prelude::*;
use trial::{Station, Tally, flawed_print};

/// Each picture takes and frees some megabytes, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const PIXELS_PER_MODULE: [f64; 5] = [4.0, 5.5, 7.0, 9.0, 12.0];
/// New stations are set up after so many.
const PRINTS_A_ROUND: usize = 20;

fn round(mut random: Rng) -> Vec<(&'static str, Tally)> {
    let stations = PIXELS_PER_MODULE.map(|pixels| Station::calibrated(pixels, &mut random));
    let one_print = |_| {
        let (flaw, label) = flawed_print(&mut random);
        (flaw, Tally::of(&label, &stations, &mut random))
    };
    (0..PRINTS_A_ROUND).map(one_print).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let prints: usize = arguments.next().map_or(Ok(1000), |text| text.parse())?;
    let mut seeds = Rng::with_seed(arguments.next().map_or(Ok(1), |text| text.parse())?);
    let seeds: Vec<Rng> = (0..prints.div_ceil(PRINTS_A_ROUND)).map(|_| seeds.fork()).collect();
    let mut by_flaw = BTreeMap::<&str, Tally>::new();
    for (flaw, tally) in seeds.into_par_iter().flat_map(round).collect::<Vec<_>>() {
        by_flaw.entry(flaw).and_modify(|sum| *sum = sum.and(tally)).or_insert(tally);
    }
    let all = by_flaw.values().fold(Tally::default(), |sum, &tally| sum.and(tally));
    println!("| Flaw | Others' grades in the range | Mean width | Pictures without one symbol |\n|---|---|---|---|");
    for (flaw, tally) in by_flaw.into_iter().chain([("all", all)]) {
        println!("| {flaw} | {:.1} % | {:.2} | {} |", 100.0 * tally.share_within(), tally.mean_width(), tally.lost);
    }
    Ok(())
}
