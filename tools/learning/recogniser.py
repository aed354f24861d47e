"""The network that reads a strip of text. `src/text/recogniser.rs` runs the same steps."""

import torch
from classifier import Layer, Tensor
from strips import ALPHABET, HEIGHT
from torch.nn import functional

# The features of a place in the strip, and of a frame, which is four of its columns.
LOCAL, WIDE = 32, 128
# Each of the last layers joins a frame with the two that lie so many frames away.
DILATIONS = (1, 1, 2)
# The outputs are CTC's blank, the alphabet, and the odds that the strip is upside down.
CLASSES = 1 + len(ALPHABET)
SHAPES = [
    (16, LOCAL),
    (9 * LOCAL, LOCAL),
    (9 * LOCAL, LOCAL),
    (HEIGHT // 4 * LOCAL, WIDE),
    *[(3 * WIDE, WIDE)] * len(DILATIONS),
    (WIDE, CLASSES + 1),
]


def untrained() -> list[Layer]:
    weights = [torch.randn(outputs, inputs) / inputs**0.5 for inputs, outputs in SHAPES]
    weights[0] = 2 * (weights[0] - 0.8 * weights[0].mean(1, keepdim=True))
    return [(matrix.requires_grad_(), torch.zeros(len(matrix), requires_grad=True)) for matrix in weights]


def outputs(layers: list[Layer], levels: Tensor) -> Tensor:
    """For each strip and each frame."""
    remaining = iter(layers)

    def convolved(grid: Tensor, stride: int) -> Tensor:
        weights, biases = next(remaining)
        kernels = weights.view(len(weights), 3, 3, -1).permute(0, 3, 1, 2)
        return functional.conv2d(grid.permute(0, 3, 1, 2), kernels, biases, stride, 1).permute(0, 2, 3, 1)

    # Every grid runs column by column, so that a frame's features lie together.
    windows = functional.pad(levels.transpose(1, 2).bfloat16(), (1, 1, 1, 1)).unfold(1, 4, 2).unfold(2, 4, 2)
    grid = functional.linear(windows.flatten(3), *next(remaining)).relu()
    grid = convolved(grid, 2).relu()
    grid = grid + convolved(grid, 1).relu()
    frames = functional.linear(grid.flatten(2), *next(remaining)).relu()
    for reach in DILATIONS:
        padded = functional.pad(frames, (0, 0, reach, reach))
        joined = torch.cat([padded[:, : -2 * reach], frames, padded[:, 2 * reach :]], 2)
        frames = frames + functional.linear(joined, *next(remaining)).relu()
    return functional.linear(frames, *next(remaining)).float()
