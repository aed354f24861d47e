//! A page of several parts is refused if it has lost one, and each part keeps its tone and its resolution.

use std::io::Write;

use flate2::write::ZlibEncoder;

use super::pdf::{SCAN, pdf_of_streams};
use super::tone::{srgb_profile, with_segments};
use super::*;
use crate::capture::{Layer, Tone};

const SAMPLES: &[u8] = &[128; 6];
/// The scan has 144 dpi on this page.
const SCAN_PAGE: &str = "/MediaBox [0 0 1.5 1]";
const FILL_PAGE: &str = "q 1.5 0 0 1 0 0 cm /Scan Do Q";
const STAMP: &str = "0 0.9 0.1 0.1 re f";

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::none());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn page(contents: &str, pictures: &[(&str, &[u8])]) -> Vec<u8> {
    pdf_of_streams(SCAN_PAGE, "", contents, pictures)
}

fn layer_at(picture: &Picture, place: (f32, f32)) -> (f32, bool) {
    let layer = Layer::on_top(&picture.metadata.layers, place).unwrap();
    (layer.enlargement.round(), layer.has_true_greys)
}

#[test]
fn a_page_that_lost_a_part_is_refused() {
    assert_refused(page(&format!("{FILL_PAGE} /Other Do"), &[(SCAN, SAMPLES)]), "part of the page is missing");
    assert_refused(page(FILL_PAGE, &[(&format!("{SCAN} /SMask 9 0 R"), SAMPLES)]), "part of the page is missing");
    assert_refused(page(FILL_PAGE, &[(&SCAN.replace("/DeviceGray", "9 0 R"), SAMPLES)]), "colour space");
    let two_streams = format!("{SCAN_PAGE} /Contents [4 0 R 9 0 R]");
    assert_refused(pdf_of_streams(&two_streams, "", FILL_PAGE, &[(SCAN, SAMPLES)]), "part of the page is missing");
}

#[test]
fn a_picture_that_lost_its_end_is_refused_whichever_way_its_page_is_read() {
    let (packed, keys) = (deflated(SAMPLES), format!("{SCAN} /Filter /FlateDecode"));
    for contents in [FILL_PAGE.to_owned(), format!("{FILL_PAGE} {STAMP}"), [FILL_PAGE; 2].join(" ")] {
        assert!(!only_page(page(&contents, &[(&keys, &packed)])).metadata.proof, "{contents}");
        assert_refused(page(&contents, &[(SCAN, &SAMPLES[..4])]), "missing");
        assert_refused(page(&contents, &[(&keys, &packed[..packed.len() - 6])]), "cut off");
    }
}

#[test]
fn a_default_or_named_colour_space_states_the_tone_under_a_stamp_too() {
    let gamma_2 = "[/CalGray << /WhitePoint [0.9505 1 1.089] /Gamma 2 >>]";
    for (name, used) in [("/DefaultGray", "/DeviceGray"), ("/Flatbed", "/Flatbed")] {
        for contents in [FILL_PAGE.to_owned(), format!("{FILL_PAGE} {STAMP}")] {
            let scan = (&*SCAN.replace("/DeviceGray", used), SAMPLES);
            let picture = only_page(pdf_of_streams(SCAN_PAGE, &format!("{name} {gamma_2}"), &contents, &[scan]));
            let light = Tone::Auto.curve(&picture.metadata.tone).light(values(&picture.red)[5] as f32 / 255.0);
            assert!((light - 0.25).abs() < 0.01, "{name}, {contents}: {light}");
        }
    }
}

#[test]
fn a_jpeg_keeps_its_tone_when_it_is_deflated_or_stamped() {
    let jpeg = with_segments(&[(0xe2, [&b"ICC_PROFILE\0\x01\x01"[..], &srgb_profile()].concat())]);
    let alone = only_page(jpeg.clone());
    let ((width, height), space) = (alone.size(), if alone.other_channels.is_empty() { "Gray" } else { "RGB" });
    for (filter, data) in [("/DCTDecode", jpeg.clone()), ("[/FlateDecode /DCTDecode]", deflated(&jpeg))] {
        let keys =
            format!("/Width {width} /Height {height} /ColorSpace /Device{space} /BitsPerComponent 8 /Filter {filter}");
        for stamp in ["", "0 0 0.1 0.1 re f"] {
            let file = pdf_of_streams(
                "/MediaBox [0 0 4 3]",
                "",
                &format!("q 4 0 0 3 0 0 cm /Scan Do Q {stamp}"),
                &[(&keys, &data)],
            );
            assert_eq!(only_page(file).metadata.tone, alone.metadata.tone, "{filter}, {stamp}");
        }
    }
}

#[test]
fn a_fine_logo_does_not_make_a_coarse_scan_fine() {
    let contents = format!("{FILL_PAGE} 0.375 0 0 0.25 0 0 cm /Other Do");
    let picture = only_page(page(&contents, &[(SCAN, SAMPLES), (SCAN, SAMPLES)]));
    assert_eq!([layer_at(&picture, (0.5, 0.5)), layer_at(&picture, (0.1, 0.9))], [(4.0, true), (1.0, true)]);
}

#[test]
fn a_layer_that_a_mask_cuts_out_has_no_true_greys() {
    let contents = format!("{FILL_PAGE} {}", FILL_PAGE.replace("Scan", "Other"));
    let mask = ("/Width 3 /Height 2 /ImageMask true", &[0x40; 2][..]);
    let masked = format!("{SCAN} /Mask 7 0 R");
    for pictures in [vec![(SCAN, SAMPLES), mask], vec![(SCAN, SAMPLES), (&masked, SAMPLES), mask]] {
        assert!(!layer_at(&only_page(page(&contents, &pictures)), (0.5, 0.5)).1);
    }
}
