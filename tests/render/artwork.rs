//! Text and artwork, drawn over a picture. Lengths are in pixels.

use ab_glyph::{Font, FontRef, ScaleFont, point};

use super::camera::Camera;
use super::image::Image;
use super::label::Label;
use super::sheet::Sheet;

const INK: u8 = 15;
const PAPER: u8 = 217;

/// The left, the top, the width and the height.
pub type Area = [usize; 4];

impl Image {
    /// Prints lines of text from their upper left corner. Each is `height` high.
    pub fn print(&mut self, font: &[u8], lines: &[&str], corner: [f32; 2], height: f32) {
        self.print_in(INK, font, lines, corner, height);
    }

    /// A line of light text on a dark band.
    pub fn print_reversed(&mut self, font: &[u8], line: &str, area @ [left, top, _, height]: Area) {
        self.paint(area, |_, _| true);
        self.print_in(PAPER, font, &[line], [left as f32 + 12.0, top as f32 + 4.0], height as f32 - 8.0);
    }

    fn print_in(&mut self, grey: u8, font: &[u8], lines: &[&str], [left, top]: [f32; 2], height: f32) {
        let font = FontRef::try_from_slice(font).expect("it is a font");
        let font = font.as_scaled(height);
        for (line, number) in lines.iter().zip(0u8..) {
            let mut pen = point(left, top + font.ascent() + height * f32::from(number));
            for glyph in line.chars().map(|letter| font.glyph_id(letter)) {
                if let Some(outline) = font.outline_glyph(glyph.with_scale_and_position(height, pen)) {
                    let corner = outline.px_bounds().min;
                    outline.draw(|x, y, coverage| {
                        let at = (corner.y as usize + y as usize) * self.width + corner.x as usize + x as usize;
                        let under = f32::from(self.pixels[at]);
                        self.pixels[at] = (under + (f32::from(grey) - under) * coverage.min(1.0)) as u8;
                    });
                }
                pen.x += font.h_advance(glyph);
            }
        }
    }

    /// Inks the pixels of an area that `is_inked` asks for, by their place in it.
    pub fn paint(&mut self, [left, top, width, height]: Area, is_inked: impl Fn(f64, f64) -> bool) {
        for (y, row) in self.pixels.chunks_exact_mut(self.width).skip(top).take(height).enumerate() {
            for (x, pixel) in row[left..left + width].iter_mut().enumerate() {
                *pixel = if is_inked(x as f64, y as f64) { INK } else { *pixel };
            }
        }
    }

    /// A picture of soft clouds, in a screen at 45° with this pitch.
    pub fn halftone(&mut self, area: Area, pitch: f64) {
        let wave = |along: f64| (along * std::f64::consts::TAU / pitch / std::f64::consts::SQRT_2).cos();
        self.paint(area, |x, y| wave(x + y) + wave(x - y) < 1.4 * (x / 47.0).sin() * (y / 31.0 + x / 90.0).cos());
    }

    /// The rules of a table whose cells have this size.
    pub fn rules(&mut self, [left, top]: [usize; 2], [columns, rows]: [usize; 2], [width, height]: [usize; 2]) {
        const PEN: usize = 3;
        let area = [left, top, columns * width + PEN, rows * height + PEN];
        self.paint(area, |x, y| x as usize % width < PEN || y as usize % height < PEN);
    }

    /// Lets the print of `under` show through with this share of its contrast, from the top left corner.
    pub fn show_through(&mut self, under: &Self, share: f64) {
        for (row, row_under) in self.pixels.chunks_exact_mut(self.width).zip(under.pixels.chunks_exact(under.width)) {
            for (pixel, &beneath) in row.iter_mut().zip(row_under) {
                let shade = 1.0 - share * (1.0 - f64::from(beneath) / f64::from(PAPER));
                *pixel = (f64::from(*pixel) * shade) as u8;
            }
        }
    }

    /// The same grey picture between a band of text above and one of a table and a halftone below.
    pub fn among_artwork(&self) -> Self {
        const BAND: usize = 110;
        const MIN_WIDTH: usize = 620;
        let width = self.width.max(MIN_WIDTH);
        let mut pixels = vec![PAPER; width * (self.height + 2 * BAND)];
        for (y, row) in self.pixels.chunks_exact(self.width).enumerate() {
            pixels[(BAND + y) * width..][..self.width].copy_from_slice(row);
        }
        let mut page = Self { width, height: self.height + 2 * BAND, pixels, dpi: self.dpi };
        page.print(dejavu::serif::bold(), &["Sodium Chloride 9 mg/mL"], [10.0, 6.0], 44.0);
        page.print(
            dejavu::sans_condensed::bold(),
            &["Store below 25 °C. Discard after initial use."],
            [10.0, 60.0],
            28.0,
        );
        page.rules([10, self.height + BAND + 15], [3, 2], [100, 40]);
        page.halftone([340, self.height + BAND + 15, 260, 83], 9.0);
        page
    }

    /// Turned clockwise by a quarter.
    pub fn turned(&self) -> Self {
        let pixel = |at: usize| self.pixels[(self.height - 1 - at % self.height) * self.width + at / self.height];
        let pixels = (0..self.pixels.len()).map(pixel).collect();
        Self { width: self.height, height: self.width, pixels, dpi: self.dpi }
    }
}

/// A vial's label of 68 × 32 mm at 600 dpi, with room for a symbol of 105 × 50 modules at 6 pixels each.
pub fn vial_label(symbol: Label, captions: [&str; 2]) -> Image {
    use dejavu::{sans, sans_condensed, serif};
    let symbol = symbol.x_mm(0.254).pixels_per_module(6.0).margins(0.0, 0.0, 0.0, 0.0);
    let mut image = Sheet::new(1600, 760).place(symbol, 1190.0, 300.0, 0.0).photograph(&Camera::new().blur(0.7));
    image.print(serif::bold(), &["Sodium Chloride"], [40.0, 30.0], 84.0);
    image.print(sans::regular(), &["Injection 9 mg/mL, 10 mL"], [40.0, 120.0], 52.0);
    image.print_reversed(sans::bold(), "SINGLE-DOSE VIAL", [40, 195, 700, 66]);
    let small_print = [
        "Each millilitre contains sodium chloride 9 mg in water",
        "for injections. Sterile until opened. Filling limit 11 mL.",
        "Store below 25 °C. Keep out of the reach of children.",
        "Discard if cloudy, and immediately after initial use.",
    ];
    image.print(sans_condensed::bold(), &small_print, [40.0, 285.0], 32.0);
    image.rules([40, 450], [3, 3], [230, 52]);
    for (column, lines) in [["Na", "Cl", "pH"], ["154", "154", "4.5 to 7"], ["mmol/L", "mmol/L", ""]].iter().enumerate()
    {
        image.print(sans::regular(), lines, [52.0 + 230.0 * column as f32, 452.0], 51.0);
    }
    image.halftone([40, 635, 700, 95], 9.0);
    image.print(sans::regular(), &captions[..1], [930.0, 78.0], 42.0);
    image.print(sans::regular(), &captions[1..], [930.0, 470.0], 42.0);
    image.paint([860, 570, 160, 160], |x, y| (68.0..78.0).contains(&(x - 80.0).hypot(y - 80.0)));
    image.print(sans::bold(), &["Rx"], [885.0, 600.0], 92.0);
    image.print(serif::italic(), &["An example label,", "and no medicine"], [1060.0, 595.0], 54.0);
    image
}
