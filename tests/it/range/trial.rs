//! Flawed prints, each graded by several calibrated stations. A station's range should hold the others' grades.

use fastrand::Rng;
use symgrade::{Calibration, CardValues, Grade, Millimetres, Picture, Reflectance, Settings};

use crate::render::{Camera, Label, Sheet};

/// What a station's camera sees, in modules of 0.33 mm.
const VIEW: [f64; 2] = [200.0, 84.0];
const X_MM: f64 = 0.33;
const BARS: [&str; 9] = [
    "ean-13-cc-a",
    "upc-e-cc-a",
    "gs1-128-cc-a",
    "gs1-128-cc-c",
    "databar-omni-cc-b",
    "databar-limited-cc-a",
    "databar-stacked-cc-a",
    "databar-expanded-cc-a",
    "ean-13",
];

pub struct Station {
    pixels_per_module: f64,
    camera: Camera,
    noise: f64,
    calibration: Option<Calibration>,
}

fn between(random: &mut Rng, least: f64, most: f64) -> f64 {
    least + (most - least) * random.f64()
}

impl Station {
    /// Its lens, light and sensor are its own, and so is the error in its card's certificate.
    pub fn calibrated(pixels_per_module: f64, random: &mut Rng) -> Self {
        let camera = Camera::new()
            .blur(between(random, 0.4, 0.5 + 0.07 * pixels_per_module))
            .halo(pixels_per_module * between(random, 0.5, 1.0), between(random, 0.0, 0.15))
            .fall_off(between(random, 0.0, 0.25))
            .response(between(random, 0.7, 1.0), between(random, 0.0, 0.04));
        let mut station = Self { pixels_per_module, camera, noise: between(random, 0.002, 0.01), calibration: None };
        let card = station.photograph(Some(&Label::named("upc-a").bar_height(60.0)), random);
        let white = station.photograph(None, random);
        let [r_max, r_min] =
            [between(random, 0.83, 0.87), between(random, 0.04, 0.06)].map(|it| Reflectance(it as f32));
        let mut settings = Settings::default();
        settings.x_dimension = Some(Millimetres(X_MM as f32));
        station.calibration =
            Some(symgrade::calibrate(&card, Some(&white), &CardValues::new(r_max, r_min), &settings).unwrap());
        station
    }

    /// With its range. `None` unless it finds one symbol.
    pub fn grade(&self, label: &Label, random: &mut Rng) -> Option<(Grade, [Grade; 2])> {
        let mut settings = Settings::default();
        (settings.calibration, settings.range) = (self.calibration.clone(), true);
        let report = symgrade::verify(&self.photograph(Some(label), random), &settings).unwrap();
        let symbols: Vec<_> = report.all_symbols().collect();
        let [symbol] = symbols.as_slice() else { return None };
        Some((symbol.grade, symbol.grade_range.unwrap()))
    }

    fn photograph(&self, label: Option<&Label>, random: &mut Rng) -> Picture {
        let [width, height] = VIEW.map(|modules| modules * self.pixels_per_module);
        let mut sheet = Sheet::new(width as usize, height as usize);
        if let Some(label) = label {
            let is_matrix = label.pattern.symbology.as_deref() == Some("data-matrix");
            // A matrix symbol needs 5 pixels a module, and is printed larger.
            let label = label.clone().pixels_per_module(self.pixels_per_module * if is_matrix { 1.5 } else { 1.0 });
            sheet = sheet.place(label, width / 2.0 + random.f64(), height / 2.0, between(random, -3.0, 3.0));
        }
        let image = sheet.photograph(&self.camera.clone().noise(self.noise, random.u64(..)));
        Picture::from_grey("print", image.width, image.height, image.pixels).unwrap()
    }
}

/// The name of its flaw, and the print. The flaws reach from harmless to ruinous.
pub fn flawed_print(random: &mut Rng) -> (&'static str, Label) {
    let mut label = Label::named(random.choice(BARS).unwrap()).bar_gain(between(random, -0.1, 0.1));
    if label.bars().height > 40.0 {
        label = label.bar_height(40.0);
    }
    let edges = label.bars().edges();
    let middle_of_wide = |first: usize| {
        let mut elements =
            edges[first..].chunks_exact(2).enumerate().filter(|(_, element)| element[1] - element[0] >= 2.0);
        elements.next_back().map(|(number, element)| (number, element[0].midpoint(element[1]))).unwrap()
    };
    let ((_, bar), (space_number, space), seed) = (middle_of_wide(0), middle_of_wide(1), random.u64(..));
    let matrix = Label::matrix("data-matrix-24x24");
    match random.usize(0..10) {
        0 => ("low contrast", label.paper(between(random, 0.25, 0.8))),
        1 => ("bar gain or loss", label.bar_gain(between(random, 0.3, 0.65) * random.choice([-1.0, 1.0]).unwrap())),
        2 => ("dead dot", label.void_line(bar, between(random, 0.03, 0.14))),
        3 => ("line of ink", label.spot_line(space, between(random, 0.03, 0.14))),
        4 => ("voids", label.scattered_voids(random.usize(20..200), between(random, 0.2, 0.6), seed)),
        5 => ("spots", label.scattered_spots(random.usize(20..200), between(random, 0.2, 0.6), seed)),
        6 => ("edge out of place", label.move_edge(8, between(random, 0.15, 0.4))),
        7 => ("grey space", label.grey_space(space_number, between(random, 0.48, 0.65))),
        8 => ("Data Matrix, low contrast", matrix.paper(between(random, 0.25, 0.8))),
        _ => {
            let growth = between(random, 0.2, 0.5) * random.choice([-1.0, 1.0]).unwrap();
            ("Data Matrix, growth or loss", matrix.print_growth(growth, growth))
        }
    }
}

/// Sums over prints, stations and pairs of stations.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pairs: usize,
    within: usize,
    ranges: usize,
    widths: f32,
    /// Pictures in which a station did not find one symbol.
    pub lost: usize,
}

impl Tally {
    pub fn of(label: &Label, stations: &[Station], random: &mut Rng) -> Self {
        let graded: Vec<_> = stations.iter().filter_map(|station| station.grade(label, random)).collect();
        let mut tally = Self { ranges: graded.len(), lost: stations.len() - graded.len(), ..Self::default() };
        for (own, (_, [least, greatest])) in graded.iter().enumerate() {
            let others = graded.iter().enumerate().filter(|(other, _)| *other != own);
            tally.within += others.filter(|(_, (grade, _))| (least..=greatest).contains(&grade)).count();
            tally.pairs += graded.len() - 1;
            tally.widths += greatest.value() - least.value();
        }
        tally
    }

    pub fn and(self, other: Self) -> Self {
        Self {
            pairs: self.pairs + other.pairs,
            within: self.within + other.within,
            ranges: self.ranges + other.ranges,
            widths: self.widths + other.widths,
            lost: self.lost + other.lost,
        }
    }

    pub fn share_within(self) -> f32 {
        self.within as f32 / self.pairs as f32
    }

    pub fn mean_width(self) -> f32 {
        self.widths / self.ranges as f32
    }
}
