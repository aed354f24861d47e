//! Runs the layers of a small trained network. `tools/learning` makes the weights.
//!
//! Every layer is one step: put some rows of features side by side, and multiply them by a matrix. Which rows those are
//! makes it a dense layer, a convolution or a pooling one, and lets the caller leave out what is blank. The sums are
//! taken in one order and without fused multiplication, so every processor gives the same bits.

use multiversion::multiversion;

const FORMAT_VERSION: u16 = 1;
/// So many outputs of so many rows are summed at once, which fills the vector registers.
const LANES: usize = 16;
const ROWS_AT_ONCE: usize = 6;

/// The number of a row of [`Features`].
pub(crate) type Row = u32;
/// The row that holds zeros, which stands for whatever is absent.
pub(crate) const ABSENT: Row = 0;

/// Rows of equal width. They are numbered from 1.
pub(crate) struct Features {
    width: usize,
    values: Vec<f32>,
}

impl Features {
    /// With no rows yet, and room for so many.
    pub fn new(width: usize, rows: usize) -> Self {
        let mut values = Vec::with_capacity((rows + 1 + ROWS_AT_ONCE) * width);
        values.resize(width, 0.0);
        Self { width, values }
    }

    /// Adds whole rows.
    pub fn push(&mut self, values: &[f32]) {
        self.values.extend_from_slice(values);
    }

    pub fn row(&self, row: Row) -> &[f32] {
        &self.values[row as usize * self.width..][..self.width]
    }

    /// All rows, one after another.
    pub fn values(&self) -> &[f32] {
        &self.values[self.width..]
    }

    /// Their numbers, in order.
    pub fn rows(&self) -> Vec<Row> {
        (1..(self.values.len() / self.width) as Row).collect()
    }

    /// Negative values become 0 (ReLU).
    pub fn rectified(mut self) -> Self {
        self.values.iter_mut().for_each(|value| *value = value.max(0.0));
        self
    }

    pub fn absolute(mut self) -> Self {
        self.values.iter_mut().for_each(|value| *value = value.abs());
        self
    }

    /// Adds one of the other's `rows` to each of its own.
    pub fn plus(mut self, other: &Self, rows: &[Row]) -> Self {
        for (own, &row) in self.values.chunks_exact_mut(self.width).skip(1).zip(rows) {
            own.iter_mut().zip(other.row(row)).for_each(|(value, other)| *value += other);
        }
        self
    }
}

pub(crate) struct Layer {
    inputs: usize,
    biases: Vec<[f32; LANES]>,
    /// For each group of outputs in turn, the weights of every input.
    weights: Vec<[f32; LANES]>,
}

impl Layer {
    /// The layers in a file of weights, which is little-endian and starts with its version in 16 bits. Each layer has
    /// its numbers of inputs and outputs in 16 bits, each output's bias and then each one's scale as `f32`, and each
    /// input's weights as `i8`, in those scales.
    ///
    /// # Panics
    /// If the file is of another version, or cut off. Weights are part of the crate, so every test would show that.
    pub fn all_in(file: &[u8]) -> Vec<Self> {
        let mut rest = file.strip_prefix(&FORMAT_VERSION.to_le_bytes()).expect("the weights are of this version");
        let mut layers = Vec::new();
        while let &[a, b, c, d, ref body @ ..] = rest {
            let [inputs, outputs] = [[a, b], [c, d]].map(|bytes| usize::from(u16::from_le_bytes(bytes)));
            let (floats, body) = body.split_at(2 * outputs * size_of::<f32>());
            let floats: Vec<f32> = floats.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect();
            let (biases, scales) = floats.as_chunks::<LANES>().0.split_at(outputs / LANES);
            let mut weights = Vec::with_capacity(inputs * scales.len());
            for (group, scales) in scales.iter().enumerate() {
                for steps in body.as_chunks::<LANES>().0.iter().skip(group).step_by(biases.len()).take(inputs) {
                    weights.push(std::array::from_fn(|lane| f32::from(steps[lane].cast_signed()) * scales[lane]));
                }
            }
            layers.push(Self { inputs, biases: biases.to_vec(), weights });
            rest = &body[inputs * outputs..];
        }
        layers
    }

    /// `sources` names, for one row of the result after another, the rows of `features` that make up its inputs.
    pub fn apply(&self, features: &Features, sources: &[Row]) -> Features {
        multiply(self, features, sources)
    }
}

#[multiversion(targets("x86_64+avx512f", "x86_64+avx2"))]
fn multiply(layer: &Layer, features: &Features, sources: &[Row]) -> Features {
    let (width, groups) = (features.width, layer.biases.len());
    let taps = layer.inputs / width;
    let mut result = Features::new(groups * LANES, sources.len() / taps);
    let mut block = vec![[0.0; LANES]; ROWS_AT_ONCE * groups];
    for sources in sources.chunks(ROWS_AT_ONCE * taps) {
        for (group, weights) in layer.weights.chunks_exact(layer.inputs).enumerate() {
            let mut sums = [layer.biases[group]; ROWS_AT_ONCE];
            for (tap, weights) in weights.chunks_exact(width).enumerate() {
                let inputs_of = |row: usize| features.row(sources.get(row * taps + tap).copied().unwrap_or(ABSENT));
                let inputs = [inputs_of(0), inputs_of(1), inputs_of(2), inputs_of(3), inputs_of(4), inputs_of(5)];
                for input in 0..width {
                    for row in 0..ROWS_AT_ONCE {
                        sums[row] = added(sums[row], inputs[row][input], weights[input]);
                    }
                }
            }
            for row in 0..ROWS_AT_ONCE {
                block[row * groups + group] = sums[row];
            }
        }
        result.push(block[..sources.len() / taps * groups].as_flattened());
    }
    result
}

#[inline(always)]
fn added(mut sums: [f32; LANES], factor: f32, weights: [f32; LANES]) -> [f32; LANES] {
    for lane in 0..LANES {
        sums[lane] += factor * weights[lane];
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_layer_multiplies_the_rows_that_it_is_given() {
        // Output `n` of 32 is 0.5, plus `n` times the first input, less the fourth.
        let mut file = [FORMAT_VERSION, 4, 32].map(u16::to_le_bytes).concat();
        file.extend([0.5f32; 64].into_iter().flat_map(f32::to_le_bytes));
        file.extend((0..64).step_by(2).chain([0; 64]).chain([-2; 32]).map(i8::cast_unsigned));
        let mut features = Features::new(2, 2);
        features.push(&[2.0, 3.0, 5.0, 7.0]);

        let result = Layer::all_in(&file)[0].apply(&features, &[[1, 2], [2, ABSENT]].repeat(4).concat());
        assert_eq!(result.rows().len(), 8);
        assert_eq!([1, 7, 8].map(|row| result.row(row)[20]), [33.5, 33.5, 100.5]);
        assert_eq!(result.rectified().row(1)[..5], [0.0, 0.0, 0.0, 0.0, 1.5]);
    }
}
