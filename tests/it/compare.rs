//! `symgrade compare`

use serde_json::Value;

use crate::program::Desk;
use crate::render::Label;

/// A folder for each gain, named after it in hundredths of X.
fn sweep(gains: &[i32]) -> (Desk, Vec<String>) {
    let desk = Desk::new();
    for gain in gains {
        let label = Label::named("databar-omni-cc-a").bar_gain(f64::from(*gain) / 100.0);
        desk.write(format!("gain{gain}/label.png"), label.render().png());
    }
    (desk, ["compare".to_owned()].into_iter().chain(gains.iter().map(|gain| format!("gain{gain}"))).collect())
}

fn compared(desk: &Desk, arguments: &[String]) -> (i32, Value) {
    let arguments: Vec<&str> =
        arguments.iter().map(String::as_str).chain(["--format", "json", "--plots", "plots"]).collect();
    let run = desk.run(&arguments);
    (run.status, run.json().remove(0))
}

#[test]
fn settings_that_all_grade_4_are_ranked_by_their_room_and_the_middle_one_is_named() {
    let (desk, arguments) = sweep(&[35, 14, -7, 75, 7, 0, -12, 24]);
    let (status, comparison) = compared(&desk, &arguments);
    let settings = comparison["settings"].as_array().unwrap();
    let names: Vec<&str> = settings.iter().map(|setting| setting["name"].as_str().unwrap()).collect();
    assert_eq!((names[0], &names[3..]), ("gain0", ["gain-12", "gain14", "gain24", "gain35", "gain75"].as_slice()));
    assert!(settings[..7].iter().all(|setting| setting["grade"] == 4.0));
    // A gain of 0.35X leaves 30 % of the way to 0.5X.
    assert_eq!((&settings[6]["room"], &settings[6]["nearest_limit"]), (&30.into(), &"bar_gain".into()));
    assert_eq!((status, &comparison["recommended"]), (0, &"gain0".into()));
    assert!(desk.read("plots/compare.png").starts_with(b"\x89PNG"));
}

#[test]
fn the_best_one_is_not_named_if_it_lies_at_the_edge_of_the_good_ones() {
    let (desk, arguments) = sweep(&[0, 6, 12]);
    assert_eq!(compared(&desk, &arguments).1["recommended"], "gain6");
    assert!(desk.run(&["compare", "gain0", "gain6", "gain12"]).out.contains("Use gain6."));
}

#[test]
fn a_setting_with_one_label_that_does_not_pass_is_never_named() {
    let (desk, arguments) = sweep(&[0]);
    desk.write("gain0/blank.pgm", b"P5 2 2 255 wxyz");
    let (status, comparison) = compared(&desk, &arguments);
    assert_eq!((status, &comparison["recommended"]), (1, &Value::Null));
    let run = desk.run(&["compare", "gain0", "absent"]);
    assert!(
        run.status == 2 && run.err.contains("absent: no such file") && run.err.contains("compare again"),
        "{run:?}"
    );
}
