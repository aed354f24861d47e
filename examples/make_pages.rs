//! Draws the large pages that the manual's figures on time and memory are measured with.
//!
//!     cargo run --release --example make_pages -- FOLDER

#[path = "../tests/render/mod.rs"]
pub mod render;

use std::error::Error;
use std::path::PathBuf;

use render::{Camera, Image, Label, MatrixPattern, Sheet, vial_label};

/// A4 in inches.
const A4: (f64, f64) = (8.27, 11.69);
const COMPOSITES: [&str; 5] =
    ["ean-13-cc-a", "databar-omni-cc-a", "databar-limited-cc-b", "upc-e-cc-a", "databar-stacked-cc-a"];

/// Labels in a grid of cells of `cell` pixels.
fn sheet((columns, rows): (usize, usize), cell: (f64, f64), pixels_per_module: f64) -> Image {
    let sheet = Sheet::new((columns as f64 * cell.0) as usize, (rows as f64 * cell.1) as usize);
    let place = |sheet: Sheet, index: usize| {
        let label = Label::named(COMPOSITES[index % COMPOSITES.len()]).pixels_per_module(pixels_per_module);
        sheet.place(label, ((index % columns) as f64 + 0.5) * cell.0, ((index / columns) as f64 + 0.5) * cell.1, 0.0)
    };
    (0..columns * rows).fold(sheet, place).render()
}

fn a4(dpi: f64) -> Image {
    sheet((3, 5), (A4.0 * dpi / 3.0, A4.1 * dpi / 5.0), 0.33 / 25.4 * dpi)
}

/// A camera's picture of 1.3 megapixels, with one symbol of about 24 × 24 modules.
fn with_matrix_symbol(symbology: &str) -> Result<Image, &'static str> {
    let pattern = MatrixPattern::all(symbology).min_by_key(|it| it.rows.abs_diff(24) + it.columns.abs_diff(24));
    let label = pattern.ok_or("tests/patterns has no such symbol")?.label().pixels_per_module(12.0);
    Ok(Sheet::new(1280, 1024).place(label, 600.0, 480.0, 12.0).photograph(&Camera::new().blur(1.0).noise(0.005, 1)))
}

/// A4 at 600 dpi, with one composite above whatever `fill` draws in the rest.
fn a4_of_artwork(fill: impl Fn(&mut Image, [usize; 4])) -> Image {
    let (width, height) = ((A4.0 * 600.0) as usize, (A4.1 * 600.0) as usize);
    let mut page = Sheet::new(width, height).place(Label::named(COMPOSITES[1]), 800.0, 300.0, 0.0).render();
    fill(&mut page, [100, 700, width - 200, height - 800]);
    page
}

fn prose(page: &mut Image, [left, top, _, height]: [usize; 4]) {
    /// Five points at 600 dpi, with the space between the lines.
    const LINE: usize = 48;
    const WORDS: &str =
        "store in a dry place until the minimum filling limit of 110 mL and discard immediately after use";
    let (words, mut random) = (WORDS.split(' ').collect::<Vec<_>>(), fastrand::Rng::with_seed(1));
    for row in 0..height / LINE {
        let line: String = (0..60).flat_map(|_| [words[random.usize(..words.len())], " "]).collect();
        let corner = [left as f32, (top + row * LINE) as f32];
        page.print(dejavu::sans_condensed::bold(), &[&line[..190]], corner, LINE as f32);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("name a folder")?);
    std::fs::create_dir_all(&folder)?;
    let save = |name: &str, image: &Image| std::fs::write(folder.join(name), image.png());
    save("data-matrix.png", &with_matrix_symbol("data-matrix")?)?;
    save("qr-code.png", &with_matrix_symbol("qr-code")?)?;
    save("labels-10.png", &sheet((5, 2), (1100.0, 900.0), 7.8))?;
    save("labels-100.png", &sheet((10, 10), (1100.0, 900.0), 7.8))?;
    save("a4-1200-dpi.png", &a4(1200.0))?;
    save("vial.png", &vial_label(Label::named("databar-limited-cc-a"), ["(17)281231", "(01)09521234543213"]))?;
    let is_on_a_line = |across: f64, along: f64| (across + 40.0 * (along / 70.0).sin()).rem_euclid(14.0) < 3.0;
    let guilloche = |x: f64, y: f64| is_on_a_line(y, x) || is_on_a_line(y + 0.3 * x, x + 200.0);
    let weave = |x: f64, y: f64| if ((x / 24.0).floor() + (y / 24.0).floor()) % 2.0 == 0.0 { x } else { y } % 8.0 < 4.0;
    save("a4-600-dpi-guilloche.png", &a4_of_artwork(|page, area| page.paint(area, guilloche)))?;
    save("a4-600-dpi-weave.png", &a4_of_artwork(|page, area| page.paint(area, weave)))?;
    save("a4-600-dpi-halftone.png", &a4_of_artwork(|page, area| page.halftone(area, 7.0)))?;
    save("a4-600-dpi-prose.png", &a4_of_artwork(prose))?;
    let mut page = a4(600.0);
    save("a4-600-dpi.png", &page)?;

    let (width, mut random) = (page.width, fastrand::Rng::with_seed(1));
    page.pixels.fill_with(|| random.u8(..));
    save("a4-600-dpi-noise.png", &page)?;
    let modules: Vec<u8> = (0..width).map(|_| if random.bool() { 15 } else { 215 }).collect();
    page.pixels.iter_mut().enumerate().for_each(|(at, pixel)| *pixel = modules[at % width / 6]);
    save("a4-600-dpi-uneven-stripes.png", &page)?;
    let (sine, cosine) = 30f64.to_radians().sin_cos();
    let across = |at: usize| (at % width) as f64 * cosine + (at / width) as f64 * sine;
    page.pixels.iter_mut().enumerate().for_each(|(at, pixel)| *pixel = modules[across(at) as usize / 6]);
    save("a4-600-dpi-slanted-stripes.png", &page)?;
    page.pixels.iter_mut().enumerate().for_each(|(at, pixel)| *pixel = [15, 215][at % width / 4 % 2]);
    Ok(save("a4-600-dpi-stripes.png", &page)?)
}
