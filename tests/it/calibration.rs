//! Through a soft, dim lens with a halo and fall-off, a calibrated station measures the print and not the camera.

use symgrade::{Calibration, CardValues, Millimetres, Parameter, Reflectance, Settings, Symbol};

use crate::grader::{assert_near, filled_share, has, only, picture, report_with, value, widest};
use crate::program::Desk;
use crate::render::{Camera, Image, Label, Sheet};

const CALIBRATE: [&str; 10] =
    ["calibrate", "card.png", "--r-max", "0.85", "--r-min", "0.05", "--x-dim", "0.33mm", "-o", "station.toml"];

fn lens() -> Camera {
    Camera::new().blur(1.1).halo(6.0, 0.15).fall_off(0.25).response(0.8, 0.03).noise(0.003, 5)
}

fn through(camera: &Camera, label: Option<Label>) -> Image {
    label
        .into_iter()
        .fold(Sheet::new(1400, 560), |sheet, label| sheet.place(label, 700.0, 280.0, 2.0))
        .photograph(camera)
}

fn card(camera: &Camera) -> Image {
    through(camera, Some(Label::named("upc-a").bar_height(40.0)))
}

fn calibrate(card: &Image, flat: Option<&Image>) -> Result<Calibration, symgrade::Error> {
    let mut settings = Settings::default();
    settings.x_dimension = Some(Millimetres(0.33));
    let stated = CardValues::new(Reflectance(0.85), Reflectance(0.05));
    symgrade::calibrate(&picture(card), flat.map(picture).as_ref(), &stated, &settings)
}

fn station() -> Calibration {
    calibrate(&card(&lens()), Some(&through(&lens(), None))).unwrap()
}

fn measured(station: &Calibration, label: Label) -> Symbol {
    only(report_with(&through(&lens(), Some(label)), |settings| {
        (settings.dpi, settings.calibration) = (None, Some(station.clone()))
    }))
}

#[test]
fn the_values_are_those_of_the_print() {
    let station = station();
    let flawless = measured(&station, Label::named("gs1-128-cc-a"));
    let parameters = &flawless.linear.parameters;
    assert_near(value(parameters, Parameter::RMax), 0.85, 0.03);
    assert_near(value(parameters, Parameter::RMin), 0.05, 0.02);
    assert_near(value(parameters, Parameter::Modulation), 1.0, 0.08);
    assert_near(flawless.linear.x_mm.unwrap().0, 0.33, 0.002);
    assert!(value(parameters, Parameter::Defects) < 0.04, "ringing");
    assert_eq!(flawless.formal_grade, "4.0/06/660");

    let label = Label::named("databar-omni");
    assert_near(
        value(&measured(&station, label.clone().paper(0.5)).linear.parameters, Parameter::SymbolContrast),
        0.45,
        0.025,
    );
    for width in [0.06, 0.1] {
        let void = measured(&station, label.clone().void_line(widest(&label, 0).0, width));
        assert_near(value(&void.linear.parameters, Parameter::Defects), filled_share(width), 0.025);
    }
}

#[test]
fn the_card_shows_that_a_flatbed_writes_srgb() {
    let through_flatbed = |label: Label| {
        let mut image = through(&Camera::new().blur(0.6), Some(label));
        // IEC 61966-2-1, above its linear toe.
        let encoded = |light: f64| 1.055 * light.powf(1.0 / 2.4) - 0.055;
        image.pixels.iter_mut().for_each(|pixel| *pixel = (255.0 * encoded(f64::from(*pixel) / 255.0)).round() as u8);
        image
    };
    let flatbed = calibrate(&through_flatbed(Label::named("upc-a").bar_height(40.0)), None).unwrap();
    let brown_board = through_flatbed(Label::named("gs1-128").paper(0.3));
    let symbol = only(report_with(&brown_board, |settings| settings.calibration = Some(flatbed)));
    assert_near(value(&symbol.linear.parameters, Parameter::SymbolContrast), 0.25, 0.02);
}

#[test]
fn unfit_pictures_are_refused_with_the_cause() {
    let (good, white) = (card(&lens()), through(&lens(), None));
    let refusals = [
        (calibrate(&white, None), "no symbol"),
        (calibrate(&card(&lens().response(1.4, 0.0)), None), "clipped at white"),
        (calibrate(&card(&lens().response(1.0, -0.2)), None), "clipped at black"),
        (calibrate(&card(&lens().blur(3.8)), None), "blurred"),
        (calibrate(&good, Some(&good)), "not a plain white sheet"),
        (calibrate(&good, Some(&Sheet::new(300, 200).render())), "300 × 200"),
    ];
    for (outcome, cause) in refusals {
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn another_picture_size_is_refused() {
    let mut settings = Settings::default();
    settings.calibration = Some(station());
    let error = symgrade::verify(&picture(&Label::named("ean-8").render()), &settings).unwrap_err();
    assert!(error.to_string().contains("calibration is for 1400 × 560"));
}

#[test]
fn the_command_writes_a_file_that_reports_name_and_checks_leave_alone() {
    let desk = Desk::new();
    desk.write("card.png", card(&lens()).png());
    desk.write("dimmed.png", card(&lens().response(0.7, 0.03)).png());
    assert_eq!(desk.run(&CALIBRATE).status, 0);
    let written = desk.read("station.toml");
    let id = Calibration::load(desk.path("station.toml")).unwrap().info().id;
    assert!(desk.run(&["grade", "card.png", "--calibration", "station.toml"]).out.contains(&id));
    assert!(desk.run(&["grade", "card.png"]).out.to_lowercase().contains("uncalibrated"));
    assert_eq!(desk.run(&["calibrate", "card.png", "--check", "station.toml"]).status, 0);
    let dimmed = desk.run(&["calibrate", "dimmed.png", "--check", "station.toml"]);
    assert!(dimmed.status == 1 && dimmed.out.contains("OUTSIDE"));
    assert_eq!(desk.read("station.toml"), written);
}

#[test]
fn a_check_refuses_a_label_in_place_of_the_card() {
    let desk = Desk::new();
    desk.write("card.png", card(&lens()).png());
    desk.write("label.png", through(&lens(), Some(Label::named("ean-8").bar_height(40.0))).png());
    desk.run(&CALIBRATE);
    let run = desk.run(&["calibrate", "label.png", "--check", "station.toml"]);
    assert!(run.status == 2 && run.err.contains("the calibration's card"), "{run:?}");
    assert_eq!(
        desk.run(&["calibrate", "label.png", "--check", "station.toml", "--r-max", "0.84", "--r-min", "0.05"]).status,
        0
    );
}

#[test]
fn the_command_replaces_no_picture_log_or_options() {
    let desk = Desk::new();
    desk.write("card.png", card(&lens()).png());
    desk.write("symgrade.toml", "min-grade = 2");
    desk.run(&["grade", "card.png", "--csv", "grades.csv"]);
    for name in ["card.png", "grades.csv", "symgrade.toml"] {
        let before = desk.read(name);
        assert_eq!(desk.run(&[&CALIBRATE[..9], &[name]].concat()).status, 2, "{name}");
        assert!(desk.read(name) == before, "{name}");
    }
}

/// Stations keep such files, so this one must open in every later release.
const VERSION_1: &str = include_str!("../stored/calibration-1.toml");

#[test]
fn a_stored_calibration_opens_as_windows_saves_it_and_shows_its_age() {
    let desk = Desk::new();
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    desk.write("plain.toml", VERSION_1);
    desk.write("windows.toml", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    let station = Calibration::load(desk.path("plain.toml")).unwrap();
    assert_eq!(Calibration::load(desk.path("windows.toml")).unwrap(), station);
    let report = report_with(&card(&Camera::new().response(0.5, 0.1)), |settings| settings.calibration = Some(station));
    assert!(has(&report.notes, "old-calibration"));
    assert_near(value(&only(report).linear.parameters, Parameter::RMax), 0.85, 0.01);
}

#[test]
fn a_calibration_keeps_its_card_s_serial_number_and_expiry_date() {
    let desk = Desk::new();
    desk.write("card.png", card(&lens()).png());
    let run = desk.run(&[&CALIBRATE[..], &["--card-serial", "UPC [[7]]", "--card-expiry", "2021-03-31"]].concat());
    assert!(run.status == 0 && run.out.contains("the card has expired"), "{run:?}");
    let report = desk.run(&["grade", "card.png", "--calibration", "station.toml", "--format", "json"]).json().remove(0);
    assert_eq!(report["calibration"]["card_serial"], "UPC [[7]]");
    assert_eq!(report["calibration"]["card_expiry"], "2021-03-31");
    assert_eq!(desk.run(&[&CALIBRATE[..], &["--card-expiry", "01/02/2028"]].concat()).status, 2);
}

#[test]
fn a_stored_calibration_of_version_2_opens_and_its_card_is_part_of_its_identity() {
    let (desk, stored) = (Desk::new(), include_str!("../stored/calibration-2.toml"));
    desk.write("stored.toml", stored);
    desk.write("edited.toml", stored.replace("2022-06-30", "2032-06-30"));
    let [info, edited] = ["stored.toml", "edited.toml"].map(|name| Calibration::load(desk.path(name)).unwrap().info());
    assert!(stored.contains(&format!("id = \"{}\"", info.id)), "{}", info.id);
    assert_eq!(info.card_serial.as_deref(), Some("UPC2-4711"));
    assert_eq!(info.card_expiry.unwrap().to_string(), "2022-06-30");
    assert!(edited.id.contains("-edited-"));
}

#[test]
fn a_stored_calibration_of_version_3_opens_whole() {
    let stored = include_str!("../stored/calibration-3.toml");
    assert_eq!(Calibration::from_toml("stored", stored).unwrap().to_toml(), stored);
}

#[test]
fn an_edited_file_does_not_pass_for_the_original() {
    let desk = Desk::new();
    let id_of = |text: &str| {
        desk.write("station.toml", text);
        Calibration::load(desk.path("station.toml")).unwrap().info().id
    };
    let original = id_of(VERSION_1);
    assert!(VERSION_1.contains(&format!("id = \"{original}\"")), "{original}");
    assert_eq!(id_of(&VERSION_1.replace("gain = 2.0", "gain=2.00 # checked")), original);
    assert!(id_of(&VERSION_1.replace("gain = 2.0", "gain = 2.1")).starts_with(&format!("{original}-edited-")));
}

#[test]
fn a_later_or_spoiled_file_is_refused() {
    let desk = Desk::new();
    for (from, to, cause) in [
        ("version = 1", "version = 4", "newer symgrade"),
        ("gain = 2.0", "gain = nan", "response.gain"),
        ("[optics]", "[optics", "line"),
    ] {
        desk.write("station.toml", VERSION_1.replace(from, to));
        let message = Calibration::load(desk.path("station.toml")).unwrap_err().to_string();
        assert!(message.contains("station.toml") && message.contains(cause), "{message}");
    }
}
