//! Each way in which a file can state its tone, or the shape of its pixels.

use super::*;
use crate::capture::{Curve, StatedTone};

/// The least of an ICC profile: a header, and one tag with a curve.
fn profile(curve: &[u8]) -> Vec<u8> {
    [&[0; 128][..], b"\0\0\0\x01rTRC\0\0\0\x90", &(curve.len() as u32).to_be_bytes(), curve].concat()
}

fn listed(entries: &[u16]) -> Vec<u8> {
    let mut curve = [&b"curv\0\0\0\0"[..], &(entries.len() as u32).to_be_bytes()].concat();
    curve.extend(entries.iter().flat_map(|entry| entry.to_be_bytes()));
    curve
}

fn parametric(kind: u8, parameters: &[f32]) -> Vec<u8> {
    let mut curve = [&b"para\0\0\0\0"[..], &[0, kind, 0, 0]].concat();
    curve.extend(parameters.iter().flat_map(|parameter| ((parameter * 65536.0).round() as i32).to_be_bytes()));
    curve
}

/// IEC 61966-2-1 as ICC.1 writes it.
pub(super) fn srgb_profile() -> Vec<u8> {
    profile(&parametric(3, &[2.4, 1.0 / 1.055, 0.055 / 1.055, 1.0 / 12.92, 0.04045]))
}

fn tone_of(bytes: Vec<u8>) -> StatedTone {
    only_page(bytes).metadata.tone
}

fn png(describe: impl Fn(&mut png::Info)) -> Vec<u8> {
    let (mut bytes, mut info) = (Vec::new(), png::Info::with_size(1, 1));
    describe(&mut info);
    png::Encoder::with_info(&mut bytes, info).unwrap().write_header().unwrap().write_image_data(&[0]).unwrap();
    bytes
}

pub(super) fn with_segments(segments: &[(u8, Vec<u8>)]) -> Vec<u8> {
    let mut bytes = b"\xff\xd8".to_vec();
    for (marker, data) in segments {
        bytes.extend([&[0xff, *marker][..], &(data.len() as u16 + 2).to_be_bytes(), data].concat());
    }
    [&bytes, &fixture("lossy-baseline.jpg")[2..]].concat()
}

/// A TIFF of one pixel with more tags, each as its number, type, count and value. `data` lies at offset 8.
fn tiff(tags: &[[u32; 4]], data: &[u8]) -> Vec<u8> {
    let pixel = [[256, 4, 1, 1], [257, 4, 1, 1], [258, 4, 1, 8], [262, 4, 1, 1], [273, 4, 1, 1], [279, 4, 1, 1]];
    let mut bytes = [b"II*\0", &(8 + data.len() as u32).to_le_bytes()[..], data].concat();
    bytes.extend(((pixel.len() + tags.len()) as u16).to_le_bytes());
    for &[tag, kind, count, value] in pixel.iter().chain(tags) {
        bytes.extend([tag | kind << 16, count, value].map(u32::to_le_bytes).concat());
    }
    [bytes, vec![0; 4]].concat()
}

#[test]
fn every_kind_of_profile_curve_gives_its_light_at_mid_grey() {
    let mut lightness = profile(&listed(&[]));
    lightness[20..24].copy_from_slice(b"Lab ");
    let cases = [
        (profile(&listed(&[])), 0.5),
        (profile(&listed(&[512])), 0.25),
        (profile(&listed(&[0, 6554, 65535])), 0.1),
        (profile(&parametric(0, &[3.0])), 0.125),
        (profile(&parametric(1, &[2.0, 1.25, -0.25])), 0.375 * 0.375),
        (profile(&parametric(2, &[2.0, 0.9, 0.0, 0.1])), 0.45 * 0.45 + 0.1),
        (srgb_profile(), 0.214),
        (profile(&parametric(4, &[1.0, 1.0, 0.0, 0.5, 0.6, 0.0, 0.05])), 0.3),
        (lightness, 0.184),
    ];
    for (profile, wanted) in cases {
        let tone = tone_of(png(|info| info.icc_profile = Some(profile.clone().into())));
        assert!(matches!(&tone, StatedTone::Curve(curve) if (curve.light(0.5) - wanted).abs() < 0.001), "{wanted}");
    }
}

#[test]
fn png_chunks_count_in_their_order() {
    let gamma = |value| Some(png::ScaledFloat::new(value));
    assert_eq!(tone_of(png(|_| ())), StatedTone::Nothing);
    assert_eq!(tone_of(png(|info| info.source_gamma = gamma(1.0))), StatedTone::Curve(Curve::Linear));
    assert_eq!(tone_of(png(|info| info.source_gamma = gamma(0.5))), StatedTone::Curve(Curve::Power(2.0)));
    assert_eq!(tone_of(png(|info| info.srgb = Some(png::SrgbRenderingIntent::Perceptual))), StatedTone::SRGB);
    let both = png(|info| (info.source_gamma, info.icc_profile) = (gamma(0.5), Some(srgb_profile().into())));
    assert_eq!(tone_of(both), StatedTone::SRGB);
    assert_eq!(tone_of(png(|info| info.icc_profile = Some(profile(b"mft2").into()))), StatedTone::Unusable);
}

#[test]
fn a_jpeg_states_its_tone_in_a_profile_of_several_segments_or_in_exif() {
    let profile = srgb_profile();
    let part = |number: u8, bytes: &[u8]| (0xe2, [b"ICC_PROFILE\0", &[number, 2][..], bytes].concat());
    assert_eq!(tone_of(with_segments(&[part(1, &profile[..140]), part(2, &profile[140..])])), StatedTone::SRGB);
    let colour_space = b"\x01\0\x01\xa0\x03\0\x01\0\0\0\x01\0\0\0\0\0\0\0";
    let exif = [b"Exif\0\0".to_vec(), tiff(&[[34665, 4, 1, 8]], colour_space)].concat();
    assert_eq!(tone_of(with_segments(&[(0xe1, exif)])), StatedTone::SRGB);
    assert_eq!(tone_of(with_segments(&[])), StatedTone::Nothing);
}

#[test]
fn a_tiff_states_its_tone_in_a_profile_or_a_table() {
    let profile = srgb_profile();
    assert_eq!(tone_of(tiff(&[[34675, 7, profile.len() as u32, 8]], &profile)), StatedTone::SRGB);
    let squares: Vec<u8> = (0..=255u32).flat_map(|value| ((value * value * 257 / 255) as u16).to_le_bytes()).collect();
    let StatedTone::Curve(curve) = tone_of(tiff(&[[301, 3, 256, 8]], &squares)) else { panic!() };
    assert!((curve.light(0.5) - 0.25).abs() < 0.001);
}

#[test]
fn a_bmp_states_its_tone_by_name_or_by_gamma() {
    let with_space = |space: &[u8]| patched(fixture("grey-alpha.bmp"), (b"BM", 0), 70, space);
    assert_eq!(tone_of(with_space(b"BGRs")), StatedTone::SRGB);
    let calibrated = patched(with_space(&[0; 4]), (b"BM", 0), 110, &[0, 0, 2, 0]);
    assert_eq!(tone_of(calibrated), StatedTone::Curve(Curve::Power(2.0)));
    assert_eq!(tone_of(fixture("grey-plain.bmp")), StatedTone::Nothing);
}

#[test]
fn a_webp_states_its_tone_in_a_profile() {
    let profile = srgb_profile();
    let mut bytes =
        [&fixture("grey-lossless.webp"), &b"ICCP"[..], &(profile.len() as u32).to_le_bytes(), &profile].concat();
    let length = bytes.len() as u32 - 8;
    bytes[4..8].copy_from_slice(&length.to_le_bytes());
    assert_eq!(tone_of(bytes), StatedTone::SRGB);
}

#[test]
fn a_ratio_without_a_unit_gives_the_shape_of_the_pixels() {
    let files = [
        png(|info| info.pixel_dims = Some(png::PixelDimensions { xppu: 2, yppu: 1, unit: png::Unit::Unspecified })),
        patched(fixture("lossy-baseline.jpg"), (b"JFIF", 0), 7, &[0, 0, 2, 0, 1]),
        tiff(&[[282, 4, 1, 2], [283, 4, 1, 1], [296, 4, 1, 1]], &[]),
    ];
    for bytes in files {
        let stated = only_page(bytes).metadata.resolution.unwrap();
        assert_eq!((stated.x, stated.y, stated.is_ratio), (2.0, 1.0, true));
    }
}

/// A chunk of a PNG file, with its checksum.
fn chunk(kind_and_data: &[u8]) -> Vec<u8> {
    let mut checksum = flate2::Crc::new();
    checksum.update(kind_and_data);
    [&(kind_and_data.len() as u32 - 4).to_be_bytes(), kind_and_data, &checksum.sum().to_be_bytes()].concat()
}

fn png_with_chunk(chunk: &[u8]) -> Vec<u8> {
    const END_OF_HEADER: usize = 33;
    let plain = png(|_| ());
    [&plain[..END_OF_HEADER], chunk, &plain[END_OF_HEADER..]].concat()
}

#[test]
fn a_png_states_its_tone_by_a_number_of_h_273() {
    let with = |transfer: u8, is_full_range: u8| {
        png_with_chunk(&chunk(&[&b"cICP"[..], &[1, transfer, 0, is_full_range]].concat()))
    };
    // BT.709 at a half is (0.599 / 1.099) ^ (1 / 0.45). In the narrow range, a half is (127.5 − 16) / 219.
    for (file, wanted) in [(with(1, 1), 0.2596), (with(13, 1), 0.214), (with(8, 0), 0.509)] {
        assert!(matches!(tone_of(file), StatedTone::Curve(curve) if (curve.light(0.5) - wanted).abs() < 0.001));
    }
    assert_refused(with(16, 1), "high dynamic range");
}

#[test]
fn a_png_chunk_with_a_bad_checksum_is_not_skipped() {
    let mut srgb = chunk(b"sRGB\0");
    assert_eq!(tone_of(png_with_chunk(&srgb)), StatedTone::SRGB);
    srgb[10] ^= 1;
    assert_refused(png_with_chunk(&srgb), "damaged");
}

#[test]
fn a_resolution_counts_from_a_scanner_and_not_from_a_camera() {
    const EXPOSURE_TIME: u32 = 33434;
    const FILE_SOURCE: u32 = 41728;
    let dpi_with = |tag: u32, value: u32| {
        let exif = [&1u16.to_le_bytes()[..], &[tag | 4 << 16, 1, value, 0].map(u32::to_le_bytes).concat()].concat();
        let tags = tiff(&[[282, 4, 1, 300], [283, 4, 1, 300], [34665, 4, 1, 8]], &exif);
        let jpeg = with_segments(&[(0xe1, [b"Exif\0\0", &tags[..]].concat())]);
        [tags, jpeg].map(|file| dpi(&only_page(file)).is_some())
    };
    assert_eq!([dpi_with(EXPOSURE_TIME, 1), dpi_with(FILE_SOURCE, 3)], [[false; 2]; 2]);
    assert_eq!(dpi_with(FILE_SOURCE, 2), [true; 2]);
}
