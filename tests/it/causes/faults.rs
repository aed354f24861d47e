//! Labels with one random fault each, and the cause that must come first for it.

use std::ops::Range;

use fastrand::Rng;

use crate::render::{Camera, Image, Label, MatrixPattern, Role};

/// A label before a camera.
pub struct Shot {
    label: Label,
    camera: Camera,
    /// Print that shows through the label, and with what share of its contrast.
    under: Option<(Label, f64)>,
}

/// One kind of fault.
pub struct Fault {
    /// What it is.
    pub name: &'static str,
    /// The code that must come first.
    pub code: &'static str,
    labels: fn() -> Vec<Label>,
    /// Gives `None` if that label cannot have the fault.
    apply: fn(Shot, &mut Rng) -> Option<Shot>,
}

const fn fault(
    (name, code): (&'static str, &'static str),
    labels: fn() -> Vec<Label>,
    apply: fn(Shot, &mut Rng) -> Option<Shot>,
) -> Fault {
    Fault { name, code, labels, apply }
}

/// Those of the printer and the stock, of the artwork, of the picture, and then of matrix symbols.
pub const FAULTS: &[Fault] = &[
    fault(("bars too wide", "bar-gain"), bars, |shot, random| shot.print(|it| it.bar_gain(within(random, 0.2..0.7)))),
    fault(("bars too thin", "bar-loss"), bars, |shot, random| shot.print(|it| it.bar_gain(-within(random, 0.2..0.7)))),
    fault(("cold head", "bar-loss"), bars, |shot, random| {
        let (loss, voids, seed) = (within(random, 0.35..0.65), random.usize(200..900), random.u64(..));
        shot.print(|it| it.bar_gain(-loss).scattered_voids(voids, 0.35, seed))
    }),
    fault(("dead dot", "dead-dot"), bars, |shot, random| {
        let x = within(random, 0.0..shot.label.bars().right());
        shot.print(|it| it.dead_dot(x, within(random, 0.12..0.6)))
    }),
    fault(("dead dot along a ladder's rows", "dead-dot"), composites, |shot, random| {
        let heights = shot.label.pattern.rows.iter().filter(|row| row.role == Role::TwoD);
        let y =
            -shot.label.height_above_bars() + within(random, 0.15..0.85) * heights.map(|row| row.height).sum::<f64>();
        shot.print(|it| it.ladder_line(y, within(random, 0.4..1.2)))
    }),
    fault(("ribbon wrinkle", "ribbon-wrinkle"), bars, |shot, random| {
        let x = within(random, 0.1..0.9) * shot.label.bars().right();
        shot.print(|it| it.ribbon_wrinkle(x, within(random, 0.2..0.8), either_way(random, 5.0..45.0)))
    }),
    fault(("spots or voids", "spots"), bars, |shot, random| {
        let scatter = if random.bool() { Label::scattered_spots } else { Label::scattered_voids };
        shot.print(|it| scatter(it, random.usize(30..300), within(random, 0.3..0.9), random.u64(..)))
    }),
    fault(("uneven speed", "uneven-speed"), bars, |shot, random| {
        shot.print(|it| it.uneven_speed(either_way(random, 0.15..0.6)))
    }),
    fault(("dark stock or pale ink", "low-contrast"), bars, |shot, random| {
        shot.print(
            |it| if random.bool() { it.paper(within(random, 0.25..0.65)) } else { it.ink(within(random, 0.25..0.6)) },
        )
    }),
    fault(("red ink", "bar-colour"), bars, |shot, random| {
        let ink = [0.3..0.85, 0.05..0.25, 0.03..0.15].map(|range| within(random, range));
        shot.print(|it| it.ink_colour(ink))?.take(Camera::colour)
    }),
    fault(("torn label", "torn-or-covered"), bars, |shot, random| {
        let (width, height) = (shot.label.bars().right(), shot.label.bars().height);
        let diameter = height * within(random, 0.6..1.3);
        (height >= 20.0).then_some(())?;
        shot.print(|it| it.void(within(random, 0.15..0.85) * width, height, diameter))
    }),
    fault(("show-through", "show-through"), bars, |shot, random| {
        let under = Label::named("ean-13").pixels_per_module(within(random, 8.0..14.0)).margins(2.0, 0.0, 2.0, 0.0);
        Some(Shot { under: Some((under.bar_height(140.0), within(random, 0.25..0.45))), ..shot })
    }),
    fault(("X is no whole number of dots", "dot-pitch"), bars, |shot, random| {
        shot.print(|it| it.dot_pitch(f64::from(random.u8(2..5)) + within(random, 0.15..0.85)))
    }),
    fault(("blocked quiet zone", "quiet-zone"), bars, |shot, random| {
        let pattern = &shot.label.pattern;
        (pattern.add_on.is_none() && !pattern.symbology.as_ref()?.starts_with("databar")).then_some(())?;
        let block = if random.bool() { Label::block_left } else { Label::block_right };
        shot.print(|it| block(it, within(random, 2.0..8.0), within(random, 1.0..5.0)))
    }),
    fault(("2D component out of place", "misregistration"), composites, |shot, random| {
        shot.print(|it| match random.u8(..4) {
            0 => it.shift_2d(either_way(random, 3.3..8.0), 0.0),
            1 => it.shift_2d(0.0, within(random, 3.3..7.0)),
            2 => it.shift_2d(0.0, -within(random, 0.5..1.0)),
            _ => it.shift_2d(0.0, 2.0).turn_2d(either_way(random, 1.2..2.5)),
        })
    }),
    fault(("wrongly built", "encoding"), composites, |shot, random| {
        let other = Label::named(["cc-a-2x6", "cc-a-3x5", "cc-a-4x4"][random.usize(..3)]);
        let is_other = other.pattern.cc.as_ref()?.columns != shot.label.pattern.cc.as_ref()?.columns;
        let bad_data = random.choice(Label::all().filter(|label| label.pattern.bad_data).collect::<Vec<_>>())?;
        shot.print(|it| match random.u8(..4) {
            0 => it.without_2d(),
            1 => it.without_separator(),
            2 if is_other => it.with_2d_of(&other),
            _ => bad_data,
        })
    }),
    fault(("seams between modules", "artwork"), bars, |shot, random| {
        shot.print(|it| it.seams(within(random, 0.12..0.3)))
    }),
    fault(("shadow", "uneven-light"), bars, shadow),
    fault(("round pack", "curved-label"), bars, |shot, random| {
        // The camera wraps the whole scene, which is wider than the bars.
        let arc = within(random, 65.0..110.0) * (1.0 + 24.0 / shot.label.bars().right());
        shot.print(|it| it.margins(12.0, 10.0, 12.0, 10.0))?.take(|camera| camera.curve(arc))
    }),
    fault(("mirrored composite", "mirrored"), composites, |shot, _| shot.take(Camera::mirror)),
    fault(("matrix symbol: shadow", "uneven-light"), matrices, shadow),
    fault(("matrix symbol: slanted camera", "slanted-camera"), matrices, |shot, random| {
        let (shear, tilt) = (either_way(random, 0.15..0.5), either_way(random, 0.06..0.15));
        shot.take(|camera| if random.bool() { camera.shear(shear) } else { camera.perspective(tilt, 0.0) })
    }),
    fault(("matrix symbol: wrong line speed", "line-speed"), matrices, |shot, random| {
        let height = 1.0 + either_way(random, 0.08..0.25);
        shot.print(|it| it.feed(|_| height))
    }),
    fault(("matrix symbol: dead dot", "dead-dot"), matrices, |shot, random| {
        let column = random.usize(1..shot.label.pattern.rows.len() - 1) as f64;
        shot.print(|it| it.dead_dot(column + 0.5, within(random, 0.5..1.0)))
    }),
    fault(("QR Code: logo", "artwork"), qr_codes, |shot, random| {
        let (middle, share) = (shot.label.pattern.rows.len() as f64 / 2.0, within(random, 0.4..0.6));
        shot.print(|it| it.spot(middle, middle, share * middle).void(middle, middle, share * middle / 2.0))
    }),
];

impl Fault {
    /// Endless pictures of this fault, each with its label. Not all of them are harmed by it.
    pub fn pictures(&self, mut random: Rng) -> impl Iterator<Item = (Label, Image)> {
        let (labels, apply) = ((self.labels)(), self.apply);
        let attempt = move || {
            let random = &mut random;
            let label = labels[random.usize(..labels.len())].clone();
            let label = label.x_mm(within(random, 0.25..0.5)).pixels_per_module(within(random, 5.0..10.0));
            let turn = if random.bool() { within(random, 0.0..360.0) } else { within(random, -3.0..3.0) };
            let camera = Camera::new().turn(turn).blur(within(random, 0.0..0.8));
            let camera = camera.noise(within(random, 0.0..0.015), random.u64(..));
            let shot = apply(Shot { label, camera, under: None }, random)?;
            Some((shot.label.clone(), shot.picture()))
        };
        std::iter::repeat_with(attempt).flatten()
    }
}

impl Shot {
    fn print(self, change: impl FnOnce(Label) -> Label) -> Option<Self> {
        Some(Self { label: change(self.label), ..self })
    }

    fn take(self, change: impl FnOnce(Camera) -> Camera) -> Option<Self> {
        Some(Self { camera: change(self.camera), ..self })
    }

    fn picture(&self) -> Image {
        let mut image = self.label.photograph(&self.camera);
        if let Some((under, share)) = &self.under {
            image.show_through(&under.photograph(&Camera::new().blur(1.5)), *share);
        }
        if image.pixels.len() == image.width * image.height { image.among_artwork() } else { image }
    }
}

fn shadow(shot: Shot, random: &mut Rng) -> Option<Shot> {
    shot.take(|camera| camera.shadow(within(random, 0.0..360.0), within(random, 0.3..0.65)))
}

fn within(random: &mut Rng, range: Range<f64>) -> f64 {
    range.start + (range.end - range.start) * random.f64()
}

fn either_way(random: &mut Rng, range: Range<f64>) -> f64 {
    within(random, range) * if random.bool() { 1.0 } else { -1.0 }
}

/// Every symbology alone and with each 2D component that it takes, and EAN-13 with an add-on.
fn bars() -> Vec<Label> {
    let is_basic = |label: &Label| {
        let name = label.pattern.name.split("-cc-").next();
        name == label.pattern.symbology.as_deref() || matches!(name, Some("itf-14" | "ean-13-add-on-5"))
    };
    Label::all().filter(is_basic).collect()
}

fn composites() -> Vec<Label> {
    bars().into_iter().filter(|label| label.pattern.cc.is_some()).collect()
}

/// Without GS1 data, some of which is wrong on purpose.
fn squares(symbology: &str) -> Vec<Label> {
    let is_ordinary = |pattern: &&MatrixPattern| pattern.rows == pattern.columns && (14..=45).contains(&pattern.rows);
    let labels = MatrixPattern::all(symbology).filter(is_ordinary).map(MatrixPattern::label);
    labels.filter(|label| !label.pattern.name.contains("gs1")).collect()
}

/// Smaller ones have no room for a logo.
fn qr_codes() -> Vec<Label> {
    squares("qr-code").into_iter().filter(|label| label.pattern.rows.len() >= 29).collect()
}

fn matrices() -> Vec<Label> {
    [squares("data-matrix"), squares("qr-code")].concat()
}
