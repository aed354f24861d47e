//! The model camera: first where things land in the picture, then what lens, light and sensor do to them.

use super::geometry::{Colour, Point, Polygon, Rect, turned};
use super::image::Image;
use super::raster::Raster;

/// A Gaussian is cut off this many standard deviations out, where under 1/255 of it is left.
const GAUSSIAN_REACH: f64 = 3.5;
/// Keeps rounding error from adding a column or row to a picture of a whole number of pixels.
const SIZE_SLACK: f64 = 1e-6;

/// What stands before the camera, in pixels, centred on the origin.
pub(super) struct Scene {
    pub size: Point,
    pub background: Colour,
    /// Each with what it adds to the reflectance under it.
    pub shapes: Vec<(Polygon, Colour)>,
    pub dpi: f64,
}

/// A perfect grey camera, until told otherwise. Its lengths are in pixels. The picture grows to hold the whole scene.
#[derive(Clone, Debug, Default)]
pub struct Camera {
    turn: f64,
    shift: Point,
    perspective: Point,
    curve: f64,
    shear: f64,
    is_mirrored: bool,
    shadow: Option<(f64, f64)>,
    blur: f64,
    halo_sigma: f64,
    halo_share: f64,
    fall_off: f64,
    extra_gain: f64,
    black_level: f64,
    noise: f64,
    seed: u64,
    colour: bool,
}

impl Camera {
    /// Square on, sharp and free of noise. It sees in red light.
    pub fn new() -> Self {
        Self::default()
    }

    /// Turns the scene counter-clockwise.
    pub fn turn(self, degrees: f64) -> Self {
        Self { turn: degrees, ..self }
    }

    /// Moves the scene within the picture.
    pub fn shift(self, right: f64, down: f64) -> Self {
        Self { shift: [right, down], ..self }
    }

    /// Tilts the scene: its right and its bottom edge are further away than its centre by these shares, such as 0.03.
    pub fn perspective(self, right: f64, bottom: f64) -> Self {
        Self { perspective: [right, bottom], ..self }
    }

    /// Wraps the scene's width round this many degrees of an upright cylinder, so that bars narrow towards the ends.
    pub fn curve(self, degrees: f64) -> Self {
        Self { curve: degrees, ..self }
    }

    /// Moves each place to the right by this share of its height, as a view from far to one side and above does.
    pub fn shear(self, share: f64) -> Self {
        Self { shear: share, ..self }
    }

    /// Exchanges left and right.
    pub fn mirror(self) -> Self {
        Self { is_mirrored: true, ..self }
    }

    /// A soft shadow over the half of the picture that lies at `degrees` from its right, with `share` of the light left.
    pub fn shadow(self, degrees: f64, share: f64) -> Self {
        Self { shadow: Some((degrees, share)), ..self }
    }

    /// Gaussian blur.
    pub fn blur(self, sigma: f64) -> Self {
        Self { blur: sigma, ..self }
    }

    /// Spreads `share` of the light by a further, wide Gaussian.
    pub fn halo(self, sigma: f64, share: f64) -> Self {
        Self { halo_sigma: sigma, halo_share: share, ..self }
    }

    /// Dims the light with the square of the distance from the centre, by `share` in the corners.
    pub fn fall_off(self, share: f64) -> Self {
        Self { fall_off: share, ..self }
    }

    /// Makes a pixel `black_level + gain × reflectance` of full scale.
    pub fn response(self, gain: f64, black_level: f64) -> Self {
        Self { extra_gain: gain - 1.0, black_level, ..self }
    }

    /// Adds nearly Gaussian noise, with `sigma` as a share of full scale.
    pub fn noise(self, sigma: f64, seed: u64) -> Self {
        Self { noise: sigma, seed, ..self }
    }

    /// Takes red, green and blue instead of red alone.
    pub fn colour(self) -> Self {
        Self { colour: true, ..self }
    }

    /// The picture's size for a scene of `size`, and where each point of the scene lands in it.
    pub(super) fn view(&self, size: Point) -> ([usize; 2], impl Fn(Point) -> Point) {
        let project = move |[x, y]: Point| {
            let radius = size[0] / self.curve.to_radians();
            let x = if radius.is_finite() { radius * (x / radius).sin() } else { x };
            let x = if self.is_mirrored { -x } else { x } - self.shear * y;
            let distance = 1.0 + 2.0 * (self.perspective[0] * x / size[0] + self.perspective[1] * y / size[1]);
            turned([x / distance, y / distance], self.turn)
        };
        let frame = Rect::around(Rect::new(-size[0] / 2.0, -size[1] / 2.0, size[0], size[1]).corners().map(project));
        let place = move |point| {
            let [x, y] = project(point);
            [x - frame.left + self.shift[0], y - frame.top + self.shift[1]]
        };
        (frame.size().map(|length| (length - SIZE_SLACK).ceil() as usize), place)
    }

    pub(super) fn capture(&self, scene: &Scene) -> Image {
        let ([width, height], place) = self.view(scene.size);
        assert!(width > 0 && height > 0, "the margins leave no picture");
        let mut random = fastrand::Rng::with_seed(self.seed);
        let mut expose = |channel: usize| {
            let mut raster = Raster::new(width, height);
            for (shape, change) in &scene.shapes {
                // A mirror turns each outline the other way round, which inverts what it adds.
                raster.add(shape.map(&place), if self.is_mirrored { -change[channel] } else { change[channel] });
            }
            let light = self.through_lens(raster.finish(scene.background[channel]), width);
            self.sense(light, width, &mut random)
        };
        let pixels = if self.colour {
            let planes = [0, 1, 2].map(expose);
            (0..width * height).flat_map(|index| planes.each_ref().map(|plane| plane[index])).collect()
        } else {
            expose(0)
        };
        Image { width, height, pixels, dpi: scene.dpi }
    }

    fn through_lens(&self, mut light: Vec<f32>, width: usize) -> Vec<f32> {
        if self.blur > 0.0 {
            light = blurred(&light, width, self.blur);
        }
        if self.halo_share > 0.0 && self.halo_sigma > 0.0 {
            let halo = blurred(&light, width, self.halo_sigma);
            for (value, halo) in light.iter_mut().zip(halo) {
                *value += self.halo_share as f32 * (halo - *value);
            }
        }
        light
    }

    fn sense(&self, mut light: Vec<f32>, width: usize, random: &mut fastrand::Rng) -> Vec<u8> {
        if self.fall_off != 0.0 {
            dim_corners(&mut light, width, self.fall_off as f32);
        }
        if let Some((degrees, share)) = self.shadow {
            cast_shadow(&mut light, width, degrees, share);
        }
        let gain = 1.0 + self.extra_gain as f32;
        let (black_level, sigma) = (self.black_level as f32, self.noise as f32);
        let mut pixels = vec![0; light.len()];
        for (pixel, value) in pixels.iter_mut().zip(light) {
            let noise = if sigma > 0.0 { sigma * standard_normal(random) } else { 0.0 };
            *pixel = ((black_level + gain * value + noise) * 255.0 + 0.5) as u8;
        }
        pixels
    }
}

fn dim_corners(light: &mut [f32], width: usize, share: f32) {
    let centre = [width as f32 / 2.0, (light.len() / width) as f32 / 2.0];
    let per_square_pixel = share / (centre[0] * centre[0] + centre[1] * centre[1]);
    for (y, row) in light.chunks_mut(width).enumerate() {
        for (x, value) in row.iter_mut().enumerate() {
            let (dx, dy) = (x as f32 + 0.5 - centre[0], y as f32 + 0.5 - centre[1]);
            *value *= 1.0 - per_square_pixel * (dx * dx + dy * dy);
        }
    }
}

fn cast_shadow(light: &mut [f32], width: usize, degrees: f64, share: f64) {
    let height = light.len() / width;
    let softness = width.min(height) as f64 / 12.0;
    for (at, value) in light.iter_mut().enumerate() {
        let offset = [(at % width) as f64 - width as f64 / 2.0, (at / width) as f64 - height as f64 / 2.0];
        let depth = 0.5 + 0.5 * (turned(offset, -degrees)[0] / softness).tanh();
        *value *= (1.0 - depth * (1.0 - share)) as f32;
    }
}

/// The sum of four uniform numbers, which needs one draw and no logarithm. It ends at 3.5 standard deviations.
fn standard_normal(random: &mut fastrand::Rng) -> f32 {
    let bits = random.u64(..);
    let sum = (bits & 0xffff) + (bits >> 16 & 0xffff) + (bits >> 32 & 0xffff) + (bits >> 48);
    (sum as u32 as f32 / f32::from(u16::MAX) - 2.0) * 3.0_f32.sqrt()
}

/// Beyond its edges the picture is taken to go on as it ends.
fn blurred(pixels: &[f32], width: usize, sigma: f64) -> Vec<f32> {
    let reach = (GAUSSIAN_REACH * sigma).ceil() as usize;
    let bell: Vec<f64> =
        (0..=2 * reach).map(|tap| (-((tap as f64 - reach as f64) / sigma).powi(2) / 2.0).exp()).collect();
    let total: f64 = bell.iter().sum();
    let weights: Vec<f32> = bell.iter().map(|weight| (weight / total) as f32).collect();

    let last_row = pixels.len() / width - 1;
    let mut result = vec![0.0; pixels.len()];
    let mut line = vec![0.0; width + 2 * reach];
    for (y, row) in result.chunks_mut(width).enumerate() {
        line.fill(0.0);
        for (tap, &weight) in weights.iter().enumerate() {
            let source = (y + tap).saturating_sub(reach).min(last_row);
            add_weighted(&mut line[reach..], &pixels[source * width..][..width], weight);
        }
        let (first, last) = (line[reach], line[reach + width - 1]);
        line[..reach].fill(first);
        line[reach + width..].fill(last);
        for (tap, &weight) in weights.iter().enumerate() {
            add_weighted(row, &line[tap..], weight);
        }
    }
    result
}

fn add_weighted(sums: &mut [f32], values: &[f32], weight: f32) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum += weight * value;
    }
}
