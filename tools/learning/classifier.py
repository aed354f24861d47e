"""The network that names each cell of a picture. `src/locate/regions/classifier.rs` runs the same steps."""

import struct
from pathlib import Path
from typing import Any

import torch
from drawing import Kind
from scenes import CELL
from torch.nn import functional

Tensor = Any
# A matrix with a row for each output, and the outputs' biases.
Layer = tuple[Tensor, Tensor]

# A cell is seen with a rim of one pixel.
PATCH = CELL + 2
# A cell is blank unless its greys span so many levels, and one part in so many of the lightest.
MIN_SPAN = 4
MAX_PAPER_TO_SPAN = 18
# The contrast that a cell's greys are divided by is raised by so many levels, and one part in so many of the
# lightest. Faint noise then stays faint.
CONTRAST_FLOOR = 2
PAPER_TO_CONTRAST_FLOOR = 32

# The features of a cell. Those of a block of 2 × 2 and of 4 × 4 cells differ with the set of weights.
FINE = 32
POOLING_LAYERS = (1, 2, 4, 6)
MIXING_LAYERS = (3, 5, 7, 8, 10)
FORMAT_VERSION = 1


def shapes(middle: int, coarse: int) -> list[tuple[int, int]]:
    """Inputs and outputs. The last layer gives the kinds and then the module, and is padded to a whole vector."""
    return [
        (16, 16),
        (4 * 16, FINE),
        (4 * FINE, FINE),
        (9 * FINE, FINE),
        (4 * FINE, middle),
        (9 * middle, middle),
        (4 * middle, coarse),
        (9 * coarse, coarse),
        (9 * coarse, coarse),
        (coarse, middle),
        (9 * middle, middle),
        (middle, FINE),
        (FINE, FINE),
        (FINE, 16),
    ]


def untrained(middle: int, coarse: int) -> list[Layer]:
    """The first layer starts blind to even greys, and those that join four quarters start near to their mean."""
    layers = []
    for number, (inputs, outputs) in enumerate(shapes(middle, coarse)):
        weights = torch.randn(outputs, inputs) / inputs**0.5
        if number == 0:
            weights = 1.5 * (weights - weights.mean(1, keepdim=True))
        elif number in POOLING_LAYERS:
            weights = 0.3 * weights + (torch.randn(outputs, inputs // 4) / inputs**0.5).repeat(1, 4)
        elif number in MIXING_LAYERS:
            weights = 0.5 * weights
        layers.append((weights.requires_grad_(), torch.zeros(outputs, requires_grad=True)))
    return layers


def windows_of_a_patch() -> Tensor:
    """For each of its sixteen windows of 4 × 4, quarter by quarter, a matrix that picks the window's pixels."""
    corners = [(4 * (n >> 3) + (n & 2), (n & 4) + 2 * (n & 1)) for n in range(16)]
    pixels = [[(top + y) * PATCH + left + x for y in range(4) for x in range(4)] for top, left in corners]
    return functional.one_hot(torch.tensor(pixels), PATCH * PATCH).float()


WINDOWS = windows_of_a_patch()


def printed_cells(greys: Tensor, is_read: Tensor) -> tuple[Tensor, Tensor]:
    """Which cells hold print that is not read yet, and each one's patch in the contrast of its neighbourhood."""
    padded = functional.pad(greys[:, None], (1, 1, 1, 1), mode="replicate")[:, 0]
    patches = padded.unfold(1, PATCH, CELL).unfold(2, PATCH, CELL).flatten(3)
    darkest, lightest = patches.amin(3).float(), patches.amax(3).float()
    span = lightest - darkest
    is_print = (span >= MIN_SPAN) & (span * MAX_PAPER_TO_SPAN >= lightest) & ~is_read
    darkest = -functional.max_pool2d(-darkest, 3, 1, 1)[is_print][:, None]
    lightest = functional.max_pool2d(lightest, 3, 1, 1)[is_print][:, None]
    contrast = lightest - darkest + lightest / PAPER_TO_CONTRAST_FLOOR + CONTRAST_FLOOR
    patches = patches.flatten(0, 2).index_select(0, is_print.flatten().nonzero()[:, 0])
    return is_print, patches.float().mul_(2 / contrast).sub_((darkest + lightest) / contrast)


def outputs(layers: list[Layer], is_print: Tensor, patches: Tensor) -> Tensor:
    """A row for each printed cell. Other cells hold zeros at every step, so that inference can leave them out."""
    remaining = iter(layers)

    def dense(rows: Tensor) -> Tensor:
        weights, biases = next(remaining)
        return functional.linear(rows.reshape(-1, weights.shape[1]), weights, biases)

    def convolved(grid: Tensor, side: int) -> Tensor:
        weights, biases = next(remaining)
        kernels = weights.view(len(weights), side, side, -1).permute(0, 3, 1, 2)
        return functional.conv2d(grid, kernels, biases, stride=2 if side == 2 else 1, padding=int(side == 3))

    def with_neighbours(grid: Tensor, mask: Tensor) -> Tensor:
        return grid + convolved(grid, 3).relu() * mask

    def doubled(grid: Tensor) -> Tensor:
        return functional.interpolate(convolved(grid, 1), scale_factor=2)

    # One wide product is quicker to train than sixteen narrow ones, and gives the same.
    weights, biases = next(remaining)
    of_windows = functional.linear(patches, (weights @ WINDOWS).flatten(0, 1), biases.repeat(len(WINDOWS)))
    # A texture is the same whichever of its two colours a window starts in, so only the size of a response counts.
    features = dense(dense(of_windows.abs()).relu_()).relu_()
    fine_mask = is_print[:, None].to(features.dtype)
    middle_mask, coarse_mask = functional.max_pool2d(fine_mask, 2), functional.max_pool2d(fine_mask, 4)
    places = is_print.flatten().nonzero()[:, 0]
    fine = features.new_zeros(is_print.numel(), FINE).index_copy(0, places, features)
    fine = with_neighbours(fine.view(*is_print.shape, FINE).permute(0, 3, 1, 2), fine_mask)
    middle = with_neighbours(convolved(fine, 2).relu() * middle_mask, middle_mask)
    coarse = with_neighbours(with_neighbours(convolved(middle, 2).relu() * coarse_mask, coarse_mask), coarse_mask)
    middle = with_neighbours((middle + doubled(coarse)).relu() * middle_mask, middle_mask)
    fine = (fine + doubled(middle)).permute(0, 2, 3, 1).reshape(-1, FINE).index_select(0, places).relu()
    return dense(dense(fine).relu())[:, : len(Kind) + 1].float()


def save(layers: list[Layer], path: Path) -> None:
    """In the format that `src/network.rs` describes."""
    data = struct.pack("<H", FORMAT_VERSION)
    for weights, biases in layers:
        scales = weights.detach().abs().amax(1) / 127
        data += (
            struct.pack("<HH", *weights.T.shape) + torch.cat([biases.detach(), scales]).numpy().astype("<f4").tobytes()
        )
        data += (weights.detach().T / scales).round().numpy().astype("i1").tobytes()
    path.write_bytes(data)
