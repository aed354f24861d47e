//! The range beside a grade, and the guard band.

mod trial;

use fastrand::Rng;
use symgrade::{Grade, Symbol, Verdict};

use crate::grader::{finding, has, only, report, report_with, widest};
use crate::program::{Desk, csv_rows};
use crate::render::Label;
use trial::{Station, Tally, flawed_print};

fn with_range(label: &Label) -> Symbol {
    only(report_with(&label.render(), |settings| settings.range = true))
}

fn range_of(label: &Label) -> [f32; 2] {
    with_range(label).grade_range.unwrap().map(Grade::value)
}

#[test]
fn most_grades_of_other_stations_lie_in_a_range_that_is_not_wide() {
    let mut random = Rng::with_seed(1);
    let stations = [4.0, 6.0, 8.0].map(|pixels| Station::calibrated(pixels, &mut random));
    let one_print = |_| Tally::of(&flawed_print(&mut random).1, &stations, &mut random);
    let tally = (0..30).map(one_print).fold(Tally::default(), Tally::and);
    assert!(tally.share_within() >= 0.9 && tally.mean_width() <= 0.8 && tally.lost == 0, "{tally:?}");
}

#[test]
fn a_clean_symbol_of_any_kind_has_no_room_for_doubt_and_wrong_linkage_has_none_either() {
    for label in [Label::named("gs1-128-cc-c"), Label::matrix("data-matrix-24x24"), Label::matrix("pdf417-level-2")] {
        let report = report_with(&label.render(), |settings| settings.range = true);
        assert_eq!(report.all_symbols().map(|symbol| symbol.grade_range).collect::<Vec<_>>(), [Some([Grade::BEST; 2])]);
    }
    assert_eq!(range_of(&Label::named("databar-omni-cc-a").without_2d()), [0.0, 0.0]);
}

#[test]
fn voids_that_the_scans_miss_widen_the_range_by_what_they_would_cost() {
    // The scans lie at 4.5X and then every 4X. Each of five voids between them would take one scan from 4 to 0.
    let label = Label::named("gs1-128").bar_height(45.0);
    let bar = widest(&label, 0).0;
    let symbol = with_range(&(0..5).fold(label, |label, nth| label.void(bar, 6.5 + 4.0 * f64::from(nth), 0.8)));
    assert_eq!((symbol.grade, symbol.grade_range), (Grade::BEST, Some([Grade::nearest(2.0), Grade::BEST])));
    assert!(finding(&symbol.findings, "grade-range").message.contains("from where the scans fall (2.0 to 4.0)"));
}

#[test]
fn a_dead_dot_that_a_smaller_aperture_would_fail_gets_a_warning() {
    // The line fills 0.27 of the 6 mil aperture, 0.32 of the 5 mil one and 0.20 of the 8 mil one.
    let label = Label::named("ean-13").pixels_per_module(16.0).bar_height(20.0);
    let symbol = with_range(&label.clone().void_line(widest(&label, 0).0, 0.096));
    assert!(finding(&symbol.findings, "fails-at-other-aperture").message.contains("0.0 at 5 mil and 3."));
    assert!(has(&with_range(&label).findings, "other-apertures"));
}

#[test]
fn the_guard_band_leaves_only_what_is_clear_to_pass_or_fail() {
    use Verdict::{Fail, Inconclusive, Pass};
    // A contrast of 0.30 is the minimum grade of 1.5.
    for (contrast, plain, guarded) in
        [(0.45, Pass, Pass), (0.31, Pass, Inconclusive), (0.28, Fail, Inconclusive), (0.2, Fail, Fail)]
    {
        let image = Label::named("ean-13").paper(0.05 + contrast).render();
        let verdict =
            |guard_band| only(report_with(&image, |it| (it.range, it.guard_band) = (true, guard_band))).verdict;
        assert_eq!([false, true].map(verdict), [plain, guarded], "{contrast}");
    }
    let wrong_date = Label::named("bad-date").paper(0.36).render();
    assert_eq!(only(report_with(&wrong_date, |settings| settings.guard_band = true)).verdict, Fail);
}

#[test]
fn it_is_there_only_when_it_is_asked_for() {
    assert!(!serde_json::to_string(&report(&Label::named("ean-13").render())).unwrap().contains("range"));
    let desk = Desk::with_labels();
    desk.write("symgrade.toml", "guard-band = true");
    let run = desk.run(&["grade", "good.png", "--format", "json", "--csv", "log.csv"]);
    assert_eq!(run.json()[0]["symbols"][0]["grade_range"][1], 4.0);
    assert_eq!(csv_rows(&desk.read("log.csv"))[0]["greatest_grade"], "4.0");
}
