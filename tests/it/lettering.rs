//! Text is passed over, and the symbols among it are not.

use symgrade::{PageVerdict, Symbology2d, Verdict};

use crate::grader::{has, report};
use crate::render::{Camera, Image, Label, MatrixPattern, Sheet};

const PAPER: f64 = 0.85;
const LINES: [&str; 4] = ["PC: 09506000134352", "SN: 8HB3K9 MILL", "Lot: AB-123", "EXP 12/2028"];

fn fonts() -> [&'static [u8]; 4] {
    [dejavu::sans::regular(), dejavu::sans::bold(), dejavu::serif::regular(), dejavu::sans_mono::regular()]
}

/// `label` at 7 pixels a module, with text 3X to its right, as on a medicine's pack.
fn beside_text(label: Label, font: &[u8], camera: &Camera) -> Image {
    let width = 7.0 * label.pattern.rows[0].modules.len() as f64;
    let label = label.pixels_per_module(7.0).margins(0.0, 0.0, 0.0, 0.0);
    let mut image = Sheet::new(700, 320).place(label, 50.0 + width / 2.0, 150.0, 0.0).photograph(camera);
    image.print(font, &LINES, [71.0 + width as f32, 80.0], 30.0);
    image
}

#[test]
fn a_smeared_symbol_beside_text_is_read_and_fails() {
    for (font, name) in fonts().into_iter().zip(["data-matrix-16x16", "data-matrix-22x22"].repeat(2)) {
        let report = report(&beside_text(Label::matrix(name), font, &Camera::new().blur(3.0)));
        let found: Vec<_> = report.all_symbols().map(|symbol| (symbol.data, symbol.verdict)).collect();
        assert_eq!(found, [(Some(MatrixPattern::named(name).data.as_str()), Verdict::Fail)], "{name}");
    }
}

#[test]
fn the_pieces_of_a_torn_symbol_are_not_taken_for_letters() {
    for (font, name) in fonts().into_iter().zip(["data-matrix-16x16", "data-matrix-18x18"].repeat(2)) {
        let torn = Label::matrix(name).patch(0.0, 0.0, 8.0, 18.0, PAPER);
        let report = report(&beside_text(torn, font, &Camera::new().blur(0.6)));
        let found: Vec<_> = report.symbols_2d.iter().map(|symbol| (symbol.symbology, symbol.verdict)).collect();
        assert_eq!(found, [(Symbology2d::DataMatrix, Verdict::Fail)], "{name}");
    }
}

#[test]
fn the_columns_and_rows_of_multi_row_symbols_are_not_taken_for_letters() {
    for pattern in MatrixPattern::all("micro-pdf417").chain(MatrixPattern::all("pdf417")) {
        for (pixels, degrees) in [(3.0, 0.0), (4.0, 90.0), (8.0, 40.0)] {
            let report = report(&pattern.label().pixels_per_module(pixels).photograph(&Camera::new().turn(degrees)));
            let data: Vec<_> = report.all_symbols().map(|symbol| symbol.data).collect();
            assert_eq!(data, [Some(pattern.data.as_str())], "{} at {pixels} pixels", pattern.name);
        }
    }
}

#[test]
fn text_beside_a_good_symbol_leaves_the_page_passing() {
    for font in fonts() {
        let report = report(&beside_text(Label::matrix("data-matrix-18x18"), font, &Camera::new().blur(0.5)));
        assert_eq!((report.all_symbols().count(), report.verdict()), (1, PageVerdict::Pass));
        assert!(!has(&report.notes, "ungraded-symbol"));
    }
}

#[test]
fn a_square_of_text_is_no_symbol_with_or_without_a_frame() {
    let lines = ["BEST BEF", "09506000", "minimum", "B8 MILL", "EXP HHH"];
    for (font, height) in fonts().into_iter().flat_map(|font| [16.0, 24.0, 40.0].map(|height| (font, height))) {
        let mut image = Sheet::new(320, 320).render();
        image.print(font, &lines, [40.0, 40.0], height);
        assert_eq!(report(&image).all_symbols().count(), 0, "{height} pixels high");

        let inside = 36..44 + 5 * height as usize;
        let outside = inside.start - 3..inside.end + 3;
        for (at, pixel) in image.pixels.iter_mut().enumerate() {
            let lies_in = |range: &std::ops::Range<usize>| range.contains(&(at % 320)) && range.contains(&(at / 320));
            *pixel = if lies_in(&outside) && !lies_in(&inside) { 15 } else { *pixel };
        }
        assert_eq!(report(&image).all_symbols().count(), 0, "{height} pixels high, in a frame");
    }
}
