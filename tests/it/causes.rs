//! Each rendered fault is named first, with the size and the place that it was drawn with.

mod faults;
mod trial;

use symgrade::{Cause, Picture, Settings, Symbol};

use self::trial::{Answer, Trial};
use crate::render::{Camera, Label};

fn graded_with(label: &Label, camera: &Camera, settings: &Settings) -> Symbol {
    let picture = symgrade::decode("label", label.photograph(camera).png()).unwrap().next().unwrap().unwrap();
    let mut symbols = symgrade::verify(&picture, settings).unwrap().symbols;
    assert_eq!(symbols.len(), 1, "{}", label.pattern.name);
    symbols.remove(0)
}

fn graded(label: &Label) -> Symbol {
    graded_with(label, &Camera::new().turn(17.0).blur(0.5).noise(0.005, 1), &Settings::default())
}

#[track_caller]
fn first(symbol: Symbol, code: &str) -> Cause {
    assert_eq!(symbol.causes.first().map(|cause| cause.code.as_str()), Some(code), "{:#?}", symbol.causes);
    symbol.causes[0].clone()
}

#[track_caller]
fn cause(label: Label, code: &str) -> Cause {
    first(graded(&label), code)
}

/// Some number that stands before `unit` must be near to `expected`.
#[track_caller]
fn assert_states(text: &str, expected: f64, tolerance: f64, unit: &str) {
    let before = text.match_indices(unit).filter_map(|(at, _)| text[..at].rsplit([' ', '(']).next());
    let mut numbers = before.filter_map(|word| word.parse::<f64>().ok());
    assert!(numbers.any(|number| (number - expected).abs() <= tolerance), "no {expected}{unit} in: {text}");
}

/// The middle of the first bar that is `width` modules wide.
fn in_bar(label: &Label, width: f64) -> f64 {
    label.bars().edges().chunks(2).find(|bar| bar[1] - bar[0] == width).map(|bar| bar[0].midpoint(bar[1])).unwrap()
}

#[test]
fn a_good_label_has_no_causes() {
    for name in ["ean-13-cc-a", "gs1-128-cc-c", "databar-expanded-stacked", "itf-14"] {
        assert_eq!(graded(&Label::named(name).bar_gain(0.05)).causes, [], "{name}");
    }
}

#[test]
fn among_artwork_each_kind_of_fault_is_named_first_more_often_than_not() {
    for fault in faults::FAULTS {
        let trials = [1, 2, 3].map(|seed| Trial::harmful(fault, fastrand::Rng::with_seed(seed)));
        let misses = trials.iter().filter(|trial| trial.answer != Answer::Right);
        let misses: Vec<_> = misses.map(|trial| (&trial.name, trial.image.dpi, &trial.cause)).collect();
        assert!(misses.len() < 2, "{}: {misses:#?}", fault.name);
    }
}

#[test]
fn a_line_along_a_ladder_is_a_dead_dot_and_lowers_no_row() {
    for name in ["gs1-128-cc-a", "databar-omni-cc-b"] {
        let label = Label::named(name);
        let y = 2.5 - label.height_above_bars();
        let symbol = graded(&label.ladder_line(y, 1.0));
        assert_eq!(crate::grader::failed_checks(&symbol), [], "{name}");
        assert!(symbol.causes.iter().all(|cause| cause.code == "dead-dot"), "{name}: {:#?}", symbol.causes);
    }
}

#[test]
fn a_label_on_a_vial_is_read_and_only_its_curve_is_named() {
    for name in ["databar-limited-cc-a", "databar-stacked-cc-a", "databar-omni-cc-a", "ean-13-cc-a"] {
        for wrap in [80.0, 110.0] {
            let label = Label::named(name).pixels_per_module(9.0).margins(12.0, 10.0, 12.0, 10.0);
            // The camera wraps the margins too.
            let camera = Camera::new().curve(wrap * (1.0 + 24.0 / label.bars().right())).blur(0.5);
            let symbol = graded_with(&label, &camera, &Settings::default());
            let codes: Vec<&str> = symbol.causes.iter().map(|cause| cause.code.as_str()).collect();
            assert!(symbol.data.is_some_and(|data| data.ends_with("3213(17)281231(10)AB123")), "{name} at {wrap}°");
            assert!(codes == ["curved-label"] || symbol.grade.value() >= 3.5, "{name} at {wrap}°: {codes:?}");
        }
    }
}

#[test]
fn gain_and_loss_come_first_with_their_size() {
    for name in ["ean-13", "ean-8", "gs1-128-cc-c", "code-128", "databar-omni", "databar-expanded-stacked"] {
        // Even gain costs DataBar no decodability, so its grade holds until the narrow elements lose their contrast.
        let size = if name.starts_with("databar") { 0.78 } else { 0.42 };
        for (gain, code) in [(size, "bar-gain"), (-size, "bar-loss")] {
            assert_states(&cause(Label::named(name).bar_gain(gain), code).remedy, size * 330.0, size * 23.0, " µm");
        }
    }
}

#[test]
fn a_dead_dot_that_misses_the_bars_is_found_in_the_2d_component() {
    // The 2D component starts 5X left of the bars, with a bar that is 2X wide in most rows.
    let found = cause(Label::named("databar-omni-cc-b").dead_dot(-4.0, 0.3), "dead-dot");
    assert_states(&found.remedy, 4.0, 0.2, "X) left");
}

#[test]
fn gain_that_closes_spaces_is_named_without_a_decode() {
    let symbol = graded(&Label::named("gs1-128").bar_gain(0.95));
    assert_eq!(symbol.data, None);
    first(symbol, "bar-gain");
}

#[test]
fn a_dead_dot_is_placed_in_millimetres() {
    let label = Label::named("databar-omni-cc-a");
    let x = in_bar(&label, 3.0);
    for width in [0.15, 0.5] {
        assert_states(&cause(label.clone().dead_dot(x, width), "dead-dot").remedy, x * 0.33, 0.1, " mm");
    }
}

#[test]
fn a_dead_dot_across_ladder_bars_is_placed_from_their_top() {
    let label = Label::named("gs1-128").bar_height(30.0).patch(-2.0, 2.6, 400.0, 0.8, 0.85);
    let symbol = graded(&label.patch(-2.0, 26.6, 400.0, 0.8, 0.85));
    assert!(first(symbol, "dead-dot").remedy.contains("below the top"));
}

#[test]
fn a_wrinkle_has_its_angle() {
    let found = cause(Label::named("gs1-128").ribbon_wrinkle(40.0, 0.5, 20.0), "ribbon-wrinkle");
    assert_states(&found.evidence, 20.0, 2.0, "°");
}

#[test]
fn spots_and_voids_are_told_apart() {
    assert!(cause(Label::named("upc-a").scattered_spots(200, 0.5, 3), "spots").evidence.contains(" spots"));
    assert!(cause(Label::named("upc-a").scattered_voids(200, 0.5, 3), "spots").evidence.contains(" voids"));
}

#[test]
fn the_dot_grid_gives_the_printer_and_a_whole_x() {
    // 0.33 mm is 2.64 dots of 0.125 mm.
    let found = cause(Label::named("ean-13").dot_pitch(2.64), "dot-pitch");
    assert!(found.remedy.contains("3 whole dots: 0.375 mm at 203 dpi"), "{found:?}");
}

#[test]
fn a_drifting_x_is_uneven_speed() {
    assert_states(&cause(Label::named("databar-limited").uneven_speed(0.6), "uneven-speed").evidence, 50.0, 12.0, " %");
}

#[test]
fn a_drifting_x_that_costs_no_grade_is_named_before_a_failed_alignment() {
    let symbol = graded(&Label::named("databar-expanded-cc-a").uneven_speed(0.3).shift_2d(4.5, 0.0));
    let is_blamed = |cause: &Cause| cause.code == "misregistration";
    assert!(symbol.causes.iter().any(is_blamed), "{:#?}", symbol.causes);
    first(symbol, "uneven-speed");
}

#[test]
fn contrast_is_blamed_on_stock_ink_or_colour() {
    let label = || Label::named("ean-13-cc-a");
    assert!(cause(label().paper(0.35), "low-contrast").remedy.contains("lighter stock"));
    assert!(cause(label().ink(0.4), "low-contrast").remedy.contains("Print darker"));
    assert!(cause(label().ink_2d(0.35), "low-contrast").remedy.contains("2D component"));
    let in_colour = |label: Label| graded_with(&label, &Camera::new().colour(), &Settings::default());
    first(in_colour(label().ink_colour([0.8, 0.1, 0.1])), "bar-colour");
    assert!(first(in_colour(label().paper_colour([0.3, 0.6, 0.8])), "low-contrast").remedy.contains("Blue"));
}

#[test]
fn a_quiet_zone_has_its_side_and_shortfall() {
    for (label, side, lacking) in [
        (Label::named("gs1-128").block_left(6.0, 3.0), "left", 4.0),
        (Label::named("gs1-128").block_right(7.0, 3.0), "right", 3.0),
        (Label::named("itf").block_left(2.5, 3.0), "left", 7.5),
    ] {
        let remedy = cause(label, "quiet-zone").remedy;
        assert!(remedy.contains(side), "{remedy}");
        assert_states(&remedy, lacking, 0.15, "X");
    }
}

#[test]
fn a_misplaced_2d_component_is_sent_back() {
    let label = || Label::named("databar-omni-cc-a");
    let remedy = cause(label().shift_2d(-5.0, 0.0), "misregistration").remedy;
    assert!(remedy.contains("to the right"), "{remedy}");
    assert_states(&remedy, 5.0 * 0.33, 0.05, " mm");
    assert!(cause(label().shift_2d(0.0, 4.5), "misregistration").remedy.contains("down"));
    let remedy = cause(label().turn_2d(1.5), "misregistration").remedy;
    assert_states(&remedy, 1.5, 0.15, "° clockwise");
}

#[test]
fn encoding_faults_name_the_setting() {
    let label = || Label::named("databar-omni-cc-a");
    assert!(cause(label().without_2d(), "encoding").remedy.contains("--linear-only"));
    assert!(cause(label().without_separator(), "encoding").remedy.contains("separator"));
    assert!(cause(label().with_2d_of(&Label::named("cc-a-2x6")), "encoding").remedy.contains("4-column"));
    assert!(cause(Label::named("bad-check-digit"), "encoding").remedy.contains("check digit"));
}

#[test]
fn local_faults_have_codes_of_their_own() {
    let label = || Label::named("gs1-128");
    cause(label().grey_space(9, 0.5), "low-modulation");
    cause(label().move_edge(21, 0.35), "edge-error");
    let edges = label().bars().edges();
    let space = edges[1..].chunks_exact(2).find(|space| space[1] - space[0] >= 3.0).unwrap();
    cause(label().spot_line(space[0].midpoint(space[1]), 0.2), "ink-line");
    cause(Label::named("databar-stacked-cc-b").wipe_codewords(10..18), "damaged-codewords");
    cause(Label::named("ean-13-cc-b").row_height(1.6), "row-height");
}

#[test]
fn the_job_and_the_application_have_causes() {
    let mut settings = Settings::default();
    settings.expect = Some("(01)00000000000000".parse().unwrap());
    first(graded_with(&Label::named("databar-omni"), &Camera::new(), &settings), "wrong-data");
    let mut settings = Settings::default();
    settings.application = Some("gs1-1".parse().unwrap());
    let symbol = graded_with(&Label::named("ean-13").x_mm(0.22).bar_height(110.0), &Camera::new(), &settings);
    assert!(first(symbol, "size").remedy.contains("0.264"));
}

#[test]
fn a_poor_picture_is_not_blamed_on_the_printer() {
    let label = Label::named("ean-13");
    first(graded_with(&label, &Camera::new().blur(3.3), &Settings::default()), "blurred-picture");
    let coarse = label.pixels_per_module(2.2);
    first(graded_with(&coarse, &Camera::new().turn(5.0).blur(0.6), &Settings::default()), "coarse-picture");
}

#[test]
fn without_a_scale_lengths_are_in_x() {
    let image = Label::named("gs1-128").bar_gain(0.42).render();
    let picture = Picture::from_grey("label", image.width, image.height, image.pixels).unwrap();
    let remedy = first(symgrade::verify(&picture, &Settings::default()).unwrap().symbols.remove(0), "bar-gain").remedy;
    assert!(!remedy.contains("µm"), "{remedy}");
    assert_states(&remedy, 0.42, 0.03, "X");
}
