//! Scans keep their pixels, and artwork is drawn to scale.

use super::*;
use crate::capture::Tone;

/// Three pixels by two, at 300 dpi when drawn by `FILL_PAGE`.
pub(super) const SCAN: &str = "/Width 3 /Height 2 /ColorSpace /DeviceGray /BitsPerComponent 8";
const PIXELS: &str = "01 02 03 04 05 06";
const SCAN_PAGE: &str = "/MediaBox [0 0 0.72 0.48]";
const FILL_PAGE: &str = "q 0.72 0 0 0.48 0 0 cm /Scan Do Q";

/// A PDF of one page, whose contents may draw one picture.
fn pdf(page: &str, contents: &str, picture: &str, hex: &str) -> Vec<u8> {
    pdf_of_streams(page, "", contents, &[(&format!("/Filter /ASCIIHexDecode {picture}"), format!("{hex}>").as_bytes())])
}

/// The contents are object 4. The `pictures`, each with its keys, are the objects from 5 on: `Scan`, then `Other`.
pub(super) fn pdf_of_streams(page: &str, colour_spaces: &str, contents: &str, pictures: &[(&str, &[u8])]) -> Vec<u8> {
    let stream = |keys: &str, data: &[u8]| {
        [format!("<< {keys} /Length {} >>\nstream\n", data.len()).as_bytes(), data, b"\nendstream"].concat()
    };
    let resources = format!(
        "/XObject << /Scan 5 0 R /Other 6 0 R >> /ColorSpace << {colour_spaces} >> \
         /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    );
    let mut objects: Vec<Vec<u8>> = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".into(),
        "<< /Type /Pages /Kids [3 0 R] /Count 1 >>".into(),
        format!("<< /Type /Page /Parent 2 0 R /Contents 4 0 R /Resources << {resources} >> {page} >>").into(),
        stream("", contents.as_bytes()),
    ];
    objects.extend(pictures.iter().map(|(keys, data)| stream(&format!("/Subtype /Image {keys}"), data)));
    let size = objects.len() + 1;
    let (mut file, mut table) = (b"%PDF-1.6\n".to_vec(), format!("xref\n0 {size}\n0000000000 65535 f \n"));
    for (number, object) in (1..).zip(objects) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), &object, b"\nendobj\n"].concat());
    }
    file.extend(format!("{table}trailer\n<< /Size {size} /Root 1 0 R >>\nstartxref\n{}\n%%EOF\n", file.len()).bytes());
    file
}

fn scan(page: &str, contents: &str) -> Picture {
    let picture = only_page(pdf(page, contents, SCAN, PIXELS));
    assert!(!picture.metadata.proof);
    picture
}

#[test]
fn a_scan_turns_with_its_page() {
    let turns =
        [(0, [1, 2, 3, 4, 5, 6]), (90, [4, 1, 5, 2, 6, 3]), (180, [6, 5, 4, 3, 2, 1]), (270, [3, 6, 2, 5, 1, 4])];
    for (degrees, wanted) in turns {
        let picture = scan(&format!("/MediaBox [0 0 9 9] /Rotate {degrees}"), "0.36 0 0 0.48 1 1 cm /Scan Do");
        assert_eq!(values(&picture.red), wanted, "{degrees}");
        assert_eq!(dpi(&picture), Some(if degrees % 180 == 0 { (600.0, 300.0) } else { (300.0, 600.0) }));
    }
}

#[test]
fn paper_and_recognised_text_leave_a_scan_as_it_is() {
    let contents = format!("1 g 0 0 1 1 re f {FILL_PAGE} BT 3 Tr /F 1 Tf (text) Tj ET");
    assert_eq!(values(&scan(SCAN_PAGE, &contents).red), [1, 2, 3, 4, 5, 6]);
}

#[test]
fn what_is_cropped_away_is_not_graded() {
    assert_eq!(values(&scan("/MediaBox [0 0 3 2] /CropBox [1 0 3 2]", "3 0 0 2 0 0 cm /Scan Do").red), [2, 3, 5, 6]);
}

#[test]
fn strips_are_joined_and_a_stamp_makes_no_proof() {
    let strips = scan("/MediaBox [0 0 9 9]", "0.72 0 0 0.48 1.1 1.3 cm /Scan Do 1 0 0 1 0 1 cm /Scan Do");
    assert_eq!((values(&strips.red), dpi(&strips)), ([1, 2, 3, 4, 5, 6].repeat(2), Some((300.0, 300.0))));
    let stamped = scan("/MediaBox [0 0 1.5 1]", "q 1.5 0 0 1 0 0 cm /Scan Do Q 0 0 0.5 0.5 re f");
    assert_eq!(values(&stamped.red), [1, 2, 3, 0, 5, 6]);
}

#[test]
fn deep_inverted_and_stencil_scans_keep_their_values() {
    let cases = [
        ("/ColorSpace /DeviceGray /BitsPerComponent 16", "0102 fffe", [0x0102, 0xfffe]),
        ("/ColorSpace /DeviceGray /BitsPerComponent 8 /Decode [1 0]", "01 02", [254, 253]),
        ("/ColorSpace [/Indexed /DeviceRGB 1 <102030 405060>] /BitsPerComponent 4", "10", [0x40, 0x10]),
        ("/ImageMask true", "40", [0, 255]),
    ];
    for (keys, hex, wanted) in cases {
        let file = pdf("/MediaBox [0 0 2 1]", "2 0 0 1 0 0 cm /Scan Do", &format!("/Width 2 /Height 1 {keys}"), hex);
        assert_eq!(values(&only_page(file).red), wanted, "{keys}");
    }
}

#[test]
fn a_scan_keeps_its_light_whether_it_is_taken_out_or_put_together() {
    let white = "/WhitePoint [0.9505 1 1.089]";
    let matrix = "/Matrix [0.4124 0.2126 0.0193 0.3576 0.7152 0.1192 0.1805 0.0722 0.9505]";
    let grey = (format!("/CalGray << {white} /Gamma 2 >>"), "80 cc");
    let colour = (format!("/CalRGB << {white} {matrix} /Gamma [2 2 2] >>"), "808080 cccccc");
    for (space, samples) in [grey, colour] {
        let scan = format!("/Width 2 /Height 1 /BitsPerComponent 8 /ColorSpace [{space}]");
        for contents in ["2 0 0 1 0 0 cm /Scan Do", "2 0 0 1 0 0 cm /Scan Do 1 0 0 1 0 1 cm /Scan Do"] {
            let picture = only_page(pdf("/MediaBox [0 0 2 2]", contents, &scan, samples));
            let curve = Tone::Auto.curve(&picture.metadata.tone);
            let light: Vec<f32> = values(&picture.red).iter().map(|&value| curve.light(value as f32 / 255.0)).collect();
            assert!((light[0] - 0.25).abs() < 0.01 && (light[1] - 0.64).abs() < 0.01, "{space}, {curve}: {light:?}");
        }
    }
}

#[test]
fn artwork_is_a_proof_drawn_to_scale() {
    // A red bar and a black one, each 3 points wide, on a page tall enough for two tiles.
    let picture = only_page(pdf("/MediaBox [0 0 72 288]", "6 0 3 288 re f 1 0 0 rg 12 0 3 288 re f", SCAN, PIXELS));
    assert_eq!((picture.metadata.proof, dpi(&picture), picture.size()), (true, Some((1200.0, 1200.0)), (1200, 4800)));
    let row = |bars: &[usize]| (0..1200).map(|x| if bars.contains(&(x / 50)) { 0 } else { 255 }).collect::<Vec<_>>();
    assert!(values(&picture.red) == row(&[2]).repeat(4800));
    assert!(values(&picture.other_channels[0]) == row(&[2, 4]).repeat(4800));
}

#[test]
fn bars_drawn_over_a_picture_are_artwork() {
    let bars: String = (0..15).map(|bar| format!("{} 0 0.05 1 re f ", f64::from(bar) / 10.0)).collect();
    let file = pdf("/MediaBox [0 0 1.5 1]", &format!("q 1.5 0 0 1 0 0 cm /Scan Do Q {bars}"), SCAN, PIXELS);
    assert!(only_page(file).metadata.proof);
}

#[test]
fn bars_set_in_a_font_over_a_picture_are_artwork() {
    let is_proof = |text: &str| {
        let contents = format!("q 1.5 0 0 1 0 0 cm /Scan Do Q BT /F 0.2 Tf ({text}) Tj ET");
        only_page(pdf("/MediaBox [0 0 1.5 1]", &contents, SCAN, PIXELS)).metadata.proof
    };
    assert_eq!(["|| | ||| | || ||| | |", "Scanned on 2026-03-04 at line 2"].map(is_proof), [true, false]);
}

#[test]
fn what_cannot_be_read_whole_is_refused() {
    assert_refused(pdf(SCAN_PAGE, FILL_PAGE, SCAN, "01 02 03 04"), "missing");
    assert_refused(pdf(SCAN_PAGE, FILL_PAGE, "/Width 20000 /Height 20000", PIXELS), "300 megapixels");
    assert_refused(pdf("/MediaBox [0 0 14400 14400]", "0 0 1 1 re f", SCAN, PIXELS), "300 megapixels");
    let key = "ab".repeat(32);
    let lock =
        format!("/Size 6 /ID [<01> <01>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{key}> /U <{key}> >>");
    let open = String::from_utf8(pdf(SCAN_PAGE, FILL_PAGE, SCAN, PIXELS)).unwrap();
    assert_refused(open.replace("[3 0 R] /Count 1", "[3 0 R 9 0 R] /Count 2").into_bytes(), "pages are missing");
    assert_refused(open.replace("/Size 6", &lock).into_bytes(), "encrypted");
}
