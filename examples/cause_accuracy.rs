//! Measures how often the first cause is right, unknown and wrong, on rendered labels with one random fault each.
//!
//! `cargo run --release --example cause_accuracy -- [LABELS_A_FAULT [SEED [FOLDER]]]`. The pictures whose first cause is
//! not right are listed, and saved in the folder if one is named.

#[path = "../tests/it/causes/faults.rs"]
mod faults;
#[path = "../tests/render/mod.rs"]
pub mod render;
#[path = "../tests/it/causes/trial.rs"]
mod trial;

use std::error::Error;

use fastrand::Rng;
use faults::FAULTS;
use rayon::prelude::*;
use trial::{Answer, Trial};

/// Each picture takes and frees some megabytes, which the system's allocator is slow at.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn counts(answers: &[Answer]) -> String {
    let count = |kind: Answer| answers.iter().filter(|&&answer| answer == kind).count().to_string();
    [Answer::Right, Answer::Unknown, Answer::Wrong].map(count).join(" | ")
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let count: usize = arguments.next().map_or(Ok(100), |text| text.parse())?;
    let mut seeds = Rng::with_seed(arguments.next().map_or(Ok(1), |text| text.parse())?);
    let folder = arguments.next();
    let mut all = Vec::new();
    println!("| Fault | Right code | Right | Unknown | Wrong |\n|---|---|---|---|---|");
    for (number, fault) in FAULTS.iter().enumerate() {
        let seeds: Vec<Rng> = (0..count).map(|_| seeds.fork()).collect();
        let trials: Vec<Trial> = seeds.into_par_iter().map(|random| Trial::harmful(fault, random)).collect();
        for (index, trial) in trials.iter().enumerate().filter(|(_, trial)| trial.answer != Answer::Right) {
            eprintln!("{number}-{index} ({}, {}): {:?}", fault.name, trial.name, trial.cause);
            if let Some(folder) = &folder {
                std::fs::write(format!("{folder}/{number}-{index}.png"), trial.image.png())?;
            }
        }
        let answers: Vec<Answer> = trials.iter().map(|trial| trial.answer).collect();
        println!("| {} | `{}` | {} |", fault.name, fault.code, counts(&answers));
        all.extend(answers);
    }
    println!("| All | | {} |", counts(&all));
    Ok(())
}
