//! Draws the labels in `samples/` again: `cargo run --example make_samples`.

#[path = "../tests/render/mod.rs"]
pub mod render;

use std::path::Path;

use render::{Camera, Label, Sheet, vial_label};

/// In pixels at 600 dpi: about what a good flatbed scanner adds.
const BLUR: f64 = 0.7;
/// One dot of a 600 dpi print head at X = 0.33 mm, in modules.
const DOT: f64 = 0.13;

/// The middle of the widest bar, where a void is a defect and moves no edge.
fn in_widest_bar(label: &Label) -> f64 {
    let edges = label.bars().edges();
    let widest = edges.chunks(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).expect("the label has bars");
    widest[0].midpoint(widest[1])
}

fn samples() -> [(&'static str, Label); 16] {
    let omni = Label::named("databar-omni-cc-a");
    let dead_dot = in_widest_bar(&omni);
    [
        ("good-ean-13-cc-a", Label::named("ean-13-cc-a")),
        ("good-gs1-128-cc-c", Label::named("gs1-128-cc-c").bar_gain(0.05)),
        ("good-databar-expanded-stacked-cc-b", Label::named("databar-expanded-stacked-cc-b").paper(0.8).ink(0.07)),
        ("good-itf-14", Label::named("itf-14").x_mm(0.508).bar_height(63.0).margins(4.0, 4.0, 4.0, 4.0)),
        ("bar-gain-gs1-128", Label::named("gs1-128-date-and-lot").bar_gain(0.35)),
        ("dead-dot-databar-omni-cc-a", omni.dead_dot(dead_dot, DOT)),
        ("spots-upc-a", Label::named("upc-a").scattered_spots(220, 0.3, 1)),
        ("low-contrast-ean-8-cc-a", Label::named("ean-8-cc-a").paper(0.56).ink(0.12)),
        ("quiet-zone-upc-e", Label::named("upc-e").block_left(5.0, 6.0)),
        ("2d-misplaced-databar-expanded-cc-a", Label::named("databar-expanded-cc-a").shift_2d(4.5, 1.0)),
        ("2d-missing-databar-stacked-omni", Label::named("databar-stacked-omni-cc-a").without_2d()),
        (
            "damaged-codewords-databar-stacked-cc-b",
            Label::named("databar-stacked-cc-b").wipe_codewords([10, 12, 14, 25]).replace_codewords([21]),
        ),
        ("bad-date-databar-limited-cc-a", Label::named("bad-date")),
        ("good-data-matrix", Label::matrix("data-matrix-gs1")),
        ("good-qr-code", Label::matrix("qr-code-link")),
        ("damaged-data-matrix", damaged_data_matrix()),
    ]
}

/// Three wrong codewords, two gaps in the finder, and a faded patch.
fn damaged_data_matrix() -> Label {
    let label = Label::matrix("data-matrix-gs1").invert_modules([(4, 5), (9, 14), (15, 8), (6, 0), (13, 0)]);
    let patch = [(16, 15, 0.28), (16, 16, 0.33), (17, 15, 0.38), (17, 16, 0.27), (18, 16, 0.42)];
    patch.into_iter().fold(label, |label, (row, column, share)| label.fade_module(row, column, share))
}

/// Pictures with several symbols. Places are in pixels.
fn pages() -> [(&'static str, Sheet); 3] {
    let at_600_dpi = |name| Label::matrix(name).pixels_per_module(0.5 / 25.4 * 600.0);
    let carton = Sheet::new(1700, 1150).place(Label::named("gs1-128-sscc").bar_height(45.0), 850.0, 850.0, 0.0).place(
        at_600_dpi("data-matrix-gs1"),
        400.0,
        320.0,
        0.0,
    );
    // Six places: one is blank, and one is printed too pale.
    let mut sheet = Sheet::new(2100, 1250);
    for place in [0, 1, 2, 3, 5] {
        let label = Label::named("ean-8").margins(8.0, 4.0, 8.0, 4.0).ink(if place == 2 { 0.6 } else { 0.05 });
        sheet = sheet.place(label, 370.0 + 680.0 * f64::from(place % 3), 330.0 + 590.0 * f64::from(place / 3), 0.0);
    }
    [
        ("good-carton", carton.clone().place(at_600_dpi("qr-code-gs1"), 1250.0, 320.0, 0.0)),
        ("carton-missing", carton),
        ("sheet", sheet),
    ]
}

fn main() -> std::io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples");
    std::fs::create_dir_all(&folder)?;
    let camera = Camera::new().blur(BLUR);
    let of_one_symbol = samples().map(|(name, label)| (name, label.photograph(&camera)));
    let of_several = pages().map(|(name, sheet)| (name, sheet.photograph(&camera)));
    let vials = [("good-vial", "(17)281231(10)AB123"), ("wrong-expiry-vial", "(17)281130(10)AB123")]
        .map(|(name, text)| (name, vial_label(Label::named("databar-limited-cc-a"), [text, "(01)09521234543213"])));
    for (name, image) in of_one_symbol.into_iter().chain(of_several).chain(vials) {
        let path = folder.join(format!("{name}.png"));
        std::fs::write(&path, image.png())?;
        println!("{}", path.display());
    }
    Ok(())
}
