//! Draws a sweep of a printer's darkness, a folder for each setting, for `symgrade compare` to rank:
//! `cargo run --example simulate_sweep -- FOLDER`.

#[path = "../tests/render/mod.rs"]
pub mod render;

use std::path::PathBuf;
use std::{fs, io};

use render::{Camera, Label};

const LABELS_A_SETTING: u64 = 3;
/// The bars are true at this darkness, and each step more widens them by so many X.
const TRUE_DARKNESS: i32 = 12;
const GAIN_A_STEP: f64 = 0.04;

fn main() -> io::Result<()> {
    let sweep = PathBuf::from(std::env::args_os().nth(1).ok_or_else(|| io::Error::other("name a folder"))?);
    for darkness in (4..=30).step_by(2) {
        let folder = sweep.join(format!("darkness-{darkness:02}"));
        fs::create_dir_all(&folder)?;
        // A cold head also leaves the ink pale.
        let ink = 0.05 + 0.05 * f64::from((TRUE_DARKNESS - darkness).max(0));
        let label =
            Label::named("databar-omni-cc-a").bar_gain(GAIN_A_STEP * f64::from(darkness - TRUE_DARKNESS)).ink(ink);
        for number in 1..=LABELS_A_SETTING {
            let camera = Camera::new().blur(0.6).noise(0.005, number);
            fs::write(folder.join(format!("{number}.png")), label.photograph(&camera).png())?;
        }
    }
    Ok(())
}
