//! An option that can turn a failure into a pass leaves a note, and each symbol keeps what decided its verdict.

use symgrade::{Check, CheckStatus, Millimetres, Report, Settings, Verdict};

use crate::grader::{finding, picture, report_with};
use crate::render::{Label, Sheet};

fn deviations(report: &Report) -> Vec<&str> {
    report.notes.iter().filter(|note| note.code == "deviation").filter_map(|note| note.measured.as_deref()).collect()
}

fn text(report: &Report) -> String {
    let mut bytes = Vec::new();
    symgrade::report::write_text(&mut bytes, report).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn each_departure_from_the_table_is_noted() {
    type Change = fn(&mut Settings);
    let label = symgrade::decode("label", Label::named("ean-13").render().png()).unwrap().next().unwrap().unwrap();
    let cases: [(Change, &[&str]); 8] = [
        (|it| (it.aperture, it.min_grade) = ("6mil".parse().ok(), "1.5".parse().ok()), &[]),
        (|it| it.dpi = Some(600.0), &[]),
        (|it| it.linear_only = true, &["linear only"]),
        (|it| it.ignore = vec!["ean-13".parse().unwrap()], &["EAN-13 ignored"]),
        (|it| it.aperture = Some(Millimetres(0.25)), &["aperture 0.250 mm"]),
        (|it| it.min_grade = "0.5".parse().ok(), &["minimum grade 0.5"]),
        (|it| it.dpi = Some(500.0), &["scale typed as 500 dpi"]),
        (|it| it.x_dimension = Some(Millimetres(0.4)), &["X typed as 0.400 mm"]),
    ];
    for (change, expected) in cases {
        let mut settings = Settings::default();
        settings.application = "gs1-1".parse().ok();
        change(&mut settings);
        let report = symgrade::verify(&label, &settings).unwrap();
        assert_eq!(deviations(&report), expected);
        assert_eq!(text(&report).contains("Deviation"), !expected.is_empty() && !report.symbols.is_empty());
    }
}

#[test]
fn a_typed_x_is_not_shown_as_measured_and_must_agree_with_the_calibration() {
    let image = Label::named("upc-a").render();
    let mut settings = Settings::default();
    settings.x_dimension = Some(Millimetres(0.33));
    let stated = symgrade::CardValues::new(symgrade::Reflectance(0.85), symgrade::Reflectance(0.05));
    let calibration = symgrade::calibrate(&picture(&image), None, &stated, &settings).unwrap();
    let with_x = |x| {
        report_with(&image, |it| {
            (it.dpi, it.x_dimension, it.calibration) = (None, Some(Millimetres(x)), Some(calibration.clone()));
            it.application = "gs1-1".parse().ok();
        })
    };
    let (agreeing, contradicting) = (with_x(0.33), with_x(0.5));
    assert_eq!(finding(&agreeing.symbols[0].findings, "x-dimension").measured.as_deref(), Some("0.330 mm, typed"));
    let sizes = [Check::XDimension, Check::BarHeight].map(|check| contradicting.symbols[0].checks[&check]);
    assert_eq!(sizes, [CheckStatus::NotMeasurable; 2]);
}

#[test]
fn an_advert_keeps_its_own_minimum() {
    let advert = Label::matrix("qr-code-advert").ink(0.4);
    let pallet = Label::named("gs1-128-sscc").x_mm(0.5).pixels_per_module(8.0).bar_height(70.0);
    let sheet = Sheet::new(1700, 1300).place(pallet, 850.0, 400.0, 0.0).place(advert, 850.0, 1050.0, 0.0);
    let report = report_with(&sheet.render(), |it| it.application = "gs1-12".parse().ok());
    let symbols: Vec<_> = report.all_symbols().map(|symbol| (symbol.verdict, symbol.min_grade.value())).collect();
    assert_eq!(symbols, [(Verdict::Pass, 3.5), (Verdict::Pass, 1.5)]);
    assert!(report.symbols_2d[0].grade.value() < 3.5 && !text(&report).contains("Failed"));
}

#[test]
fn nothing_on_a_failed_label_reads_as_a_pass() {
    let (good, pale) = (Label::named("ean-8"), Label::named("ean-13").ink(0.7));
    let sheet = Sheet::new(1900, 800).place(good, 450.0, 400.0, 0.0).place(pale, 1350.0, 400.0, 0.0);
    let report = report_with(&sheet.render(), |_| ());
    assert!(text(&report).starts_with("FAIL") && !text(&report).contains("PASS"));
    assert_eq!(
        report.symbols.iter().flat_map(|symbol| &symbol.reasons).map(|reason| &reason.code).collect::<Vec<_>>(),
        ["grade"]
    );

    let page = tempfile::NamedTempFile::new().unwrap();
    let mut document = symgrade::report::Document::new(symgrade::report::Heading::now()).unwrap();
    document.add(&report, None).unwrap();
    document.write_html(page.path()).unwrap();
    let html = std::fs::read_to_string(page.path()).unwrap();
    let banners: Vec<&str> = html.split("<h2 class=").skip(1).filter_map(|rest| rest.split("</b>").next()).collect();
    assert!(banners.len() == 3 && banners.iter().all(|banner| banner.contains("FAIL")), "{banners:?}");
}
