//! Good files give their pixels and their metadata.

use super::*;
use crate::capture::{Pages, open};

const WIDTH: usize = 21;
const HEIGHT: usize = 10;

fn pattern(formula: fn(usize, usize) -> usize) -> Vec<usize> {
    (0..WIDTH * HEIGHT).map(|index| formula(index % WIDTH, index / WIDTH)).collect()
}

/// The red plane that a fixture's name promises, and how far from it a sample may be.
fn expected(name: &str) -> Option<(Vec<usize>, usize)> {
    Some(match name.split_once('-')?.0 {
        "grey" | "colour" => (pattern(|x, y| 8 * x + 9 * y), 0),
        "lossy" => (pattern(|x, y| 8 * x + 9 * y), 5),
        "deep" => (pattern(|x, y| 2999 * x + 601 * y), 0),
        // ImageMagick packs some samples two 12-bit steps too low.
        "twelve" => (pattern(|x, y| (190 * x + 31 * y) * 65535 / 4095), if name.ends_with(".tif") { 33 } else { 1 }),
        "steps" => (pattern(|x, y| 17 * ((x + y) % 16)), 0),
        "bars" => (pattern(|x, y| 255 * ((x / 2 + y / 3) % 2)), 0),
        other => panic!("no pattern is called {other}"),
    })
}

#[test]
fn every_variant_gives_its_pattern_upright_with_its_resolution() {
    for name in fixture_names() {
        let Some((wanted, tolerance)) = expected(&name) else { continue };
        let picture = only_page(fixture(&name));
        assert_eq!(picture.size(), (WIDTH, HEIGHT), "{name}");
        let worst = values(&picture.red).iter().zip(wanted).map(|(got, wanted)| got.abs_diff(wanted)).max().unwrap();
        assert!(worst <= tolerance, "{name} is off by {worst}");
        let states_resolution = ![".pgm", ".pbm", ".pam", ".webp"].iter().any(|ending| name.ends_with(ending));
        assert_eq!(dpi(&picture), states_resolution.then_some((600.0, 300.0)), "{name}");
        assert!(!picture.metadata.proof, "{name}");
    }
}

#[test]
fn green_and_blue_are_kept_only_where_they_differ() {
    for name in fixture_names().iter().filter(|name| name.starts_with("colour") || name.starts_with("grey")) {
        let others: Vec<_> = only_page(fixture(name)).other_channels.iter().map(values).collect();
        let wanted = [pattern(|x, _| 250 - 12 * x), pattern(|_, y| 25 * y)];
        assert_eq!(others, if name.starts_with("colour") { &wanted[..] } else { &[] }, "{name}");
    }
    let grey_then_red = only_page(b"P3 1 2 255  9 9 9  255 0 0 ".to_vec());
    assert_eq!(values(&grey_then_red.red), [9, 255]);
    assert_eq!(grey_then_red.other_channels.iter().map(values).collect::<Vec<_>>(), [[9, 0]]);
}

#[test]
fn lossy_files_give_the_quality_that_they_were_saved_at() {
    for name in fixture_names().iter().filter(|name| name.contains('-')) {
        let quality = only_page(fixture(name)).metadata.lossy_quality;
        assert_eq!(quality.is_some(), name.starts_with("lossy"), "{name}");
        let tolerance = if name.ends_with(".webp") { 5 } else { 0 };
        assert!(quality.is_none_or(|quality| quality.abs_diff(90) <= tolerance), "{name}: {quality:?}");
    }
}

#[test]
fn a_top_down_bmp_is_not_flipped() {
    let flipped = only_page(patched(fixture("grey-plain.bmp"), (b"BM", 0), 22, &(-10i32).to_le_bytes()));
    assert_eq!(values(&flipped.red), pattern(|x, y| 8 * x + 9 * (HEIGHT - 1 - y)));
}

#[test]
fn bmp_runs_have_literals_and_jumps() {
    let mut bytes = fixture("grey-plain.bmp");
    bytes.truncate(1078);
    bytes[30] = 1;
    // Two sevens, three literal pixels and their padding, a jump of one right and one up, a nine, the end.
    bytes.extend([2, 7, 0, 3, 1, 2, 3, 0, 0, 2, 1, 1, 1, 9, 0, 1]);
    let mut wanted = vec![0; WIDTH * HEIGHT];
    wanted[9 * WIDTH..][..5].copy_from_slice(&[7, 7, 1, 2, 3]);
    wanted[8 * WIDTH + 6] = 9;
    assert_eq!(values(&only_page(bytes).red), wanted);
}

#[test]
fn pages_are_numbered_without_their_thumbnails() {
    let pages = open(folder().join("pages.tif")).unwrap().map(|page| page.map(|page| (page.page, page.size())));
    assert_eq!(pages.collect::<Vec<_>>(), [Ok((1, (21, 10))), Ok((2, (7, 5))), Ok((3, (3, 2)))]);
}

#[test]
fn a_stream_of_frames_is_pages_that_share_the_hash_of_the_file() {
    let pages = load(b"P5 1 1 255 aP5 2 1 255 bc".to_vec()).unwrap();
    assert_eq!(pages.iter().map(|page| values(&page.red)).collect::<Vec<_>>(), [vec![97], vec![98, 99]]);
    // From sha256sum.
    let hash = "3a4ee2518b2a26006c7a54a5aa2656ec009f7434a044133357e8b988f90a775b";
    assert!(pages.iter().all(|page| page.metadata.sha256.as_deref() == Some(hash)));
}

#[test]
fn pages_can_move_to_another_thread() {
    let pages: Pages = decode("scan", fixture("bars-scan.pdf")).unwrap();
    assert_eq!(std::thread::spawn(|| pages.flatten().count()).join().unwrap(), 1);
}

#[test]
fn a_motion_jpeg_frame_gets_the_usual_huffman_tables() {
    let whole = fixture("lossy-baseline.jpg");
    let start_of = |marker: &[u8]| memchr::memmem::find(&whole, marker).unwrap();
    let frame = [&whole[..start_of(b"\xff\xc4")], &whole[start_of(b"\xff\xda")..]].concat();
    assert_eq!(values(&only_page(frame).red), values(&only_page(whole).red));
}
