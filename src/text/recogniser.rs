//! The network that reads a strip. `tools/learning/recogniser.py` trains the same steps, with CTC.
//!
//! Three convolutions find strokes. Each frame then takes the features of its whole height, and is mixed three times with
//! its neighbours. It sees about three characters, which is too few to guess one from the others.

use std::sync::LazyLock;

use super::alphabet::CLASSES;
use crate::fit::{extremes, mean};
use crate::network::{ABSENT, Features, Layer, Row};

static WEIGHTS: LazyLock<Vec<Layer>> = LazyLock::new(|| Layer::all_in(include_bytes!("recogniser.bin")));

/// In pixels: a strip's height, the width of a frame, and the side of the first layer's window.
pub(super) const HEIGHT: usize = 24;
pub(super) const FRAME: usize = 4;
const WINDOW: usize = 4;
/// Each of the last layers joins a frame with the two that lie so many frames away.
const DILATIONS: [usize; 3] = [1, 1, 2];
/// The natural logarithm of the least likelihood that a class is given, against the frame's likeliest.
const FLOOR: f32 = -16.0;

/// How likely each class is.
pub(super) type Frame = [f32; CLASSES];

/// The frames, and the log odds that the strip is upside down. The columns make whole frames.
pub(super) fn read(columns: &[[f32; HEIGHT]]) -> (Vec<Frame>, f32) {
    let [first, halving, mixing, joining, along @ .., last] = &WEIGHTS[..] else {
        unreachable!("the weights are part of the crate, and have these layers")
    };
    let (count, windows) = (columns.len() / FRAME, windows(columns));
    let fine = first.apply(&windows, &windows.rows()).rectified();
    let grid = halving.apply(&fine, &neighbourhoods([2 * count, HEIGHT / 2], 2)).rectified();
    let mixed = mixing.apply(&grid, &neighbourhoods([count, HEIGHT / FRAME], 1)).rectified();
    let grid = mixed.plus(&grid, &grid.rows());

    let mut frames = joining.apply(&grid, &grid.rows()).rectified();
    for (layer, reach) in along.iter().zip(DILATIONS) {
        let row = |frame: usize| if frame < count { frame as Row + 1 } else { ABSENT };
        let triples = (0..count).flat_map(|frame| [frame.wrapping_sub(reach), frame, frame + reach].map(row));
        frames = layer.apply(&frames, &triples.collect::<Vec<_>>()).rectified().plus(&frames, &frames.rows());
    }
    let outputs = last.apply(&frames, &frames.rows());
    let outputs = outputs.values().as_chunks::<{ CLASSES + 1 }>().0;
    (outputs.iter().map(softmax).collect(), mean(outputs.iter().map(|frame| frame[CLASSES])).unwrap_or(0.0))
}

/// A window at every second pixel. Here and in every grid, the places run column by column.
fn windows(columns: &[[f32; HEIGHT]]) -> Features {
    let mut padded = vec![[0.0; HEIGHT + 2]; columns.len() + 2];
    padded[1..].iter_mut().zip(columns).for_each(|(padded, column)| padded[1..=HEIGHT].copy_from_slice(column));
    let mut windows = Features::new(WINDOW * WINDOW, columns.len() * HEIGHT / 4);
    for columns in padded.windows(WINDOW).step_by(2) {
        let mut of_column = [[[0.0; WINDOW]; WINDOW]; HEIGHT / 2];
        for (top, window) in (0..).step_by(2).zip(&mut of_column) {
            window.iter_mut().zip(columns).for_each(|(part, column)| part.copy_from_slice(&column[top..top + WINDOW]));
        }
        windows.push(of_column.as_flattened().as_flattened());
    }
    windows
}

/// The rows of the 3 × 3 places round every `stride`th place of a grid.
fn neighbourhoods([width, height]: [usize; 2], stride: usize) -> Vec<Row> {
    let mut rows = Vec::with_capacity(9 * width * height / (stride * stride));
    for x in (0..width).step_by(stride) {
        for y in (0..height).step_by(stride) {
            for (x, y) in (0..9).map(|tap| ((x + tap / 3).wrapping_sub(1), (y + tap % 3).wrapping_sub(1))) {
                rows.push(if x < width && y < height { (x * height + y) as Row + 1 } else { ABSENT });
            }
        }
    }
    rows
}

fn softmax(outputs: &[f32; CLASSES + 1]) -> Frame {
    let (highest, least) = (extremes(&outputs[..CLASSES]).1, FLOOR.exp());
    let odds: Frame = std::array::from_fn(|class| match outputs[class] - highest {
        ..FLOOR => least,
        log_odds => log_odds.exp(),
    });
    let scale = odds.iter().sum::<f32>().recip();
    odds.map(|odds| odds * scale)
}
