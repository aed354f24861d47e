"""What every part of the renderer shares: sheets of ink, the kinds of print, and random sizes."""

import math
from enum import IntEnum
from random import Random
from typing import Any

import cv2
import numpy
from numpy.typing import NDArray

# Rows of pixels, from 0 for bare paper to 1 for full ink.
Ink = NDArray[Any]
MAX_CUBIC_STEP = 6.0


class Kind(IntEnum):
    """In the order of the classifier's outputs."""

    ARTWORK = 0
    TEXT = 1
    BARS = 2
    MULTI_ROW = 3
    DATA_MATRIX = 4
    QR_CODE = 5
    OTHER_SYMBOL = 6


def blank(width: int, height: int) -> Ink:
    return numpy.zeros((height, width), numpy.float32)


def log_uniform(random: Random, least: float, most: float) -> float:
    return math.exp(random.uniform(math.log(least), math.log(most)))


def generator(random: Random) -> numpy.random.Generator:
    return numpy.random.default_rng(random.getrandbits(64))


def resized(ink: Ink, width: float, height: float) -> Ink:
    size = (max(1, round(width)), max(1, round(height)))
    return cv2.resize(ink, size, interpolation=cv2.INTER_AREA if size[1] < ink.shape[0] else cv2.INTER_LINEAR)


def blurred(ink: Ink, sigma: float) -> Ink:
    return cv2.GaussianBlur(ink, (0, 0), max(sigma, 0.1))


def paste(sheet: Ink, ink: Ink, left: int, top: int) -> None:
    """Overprints as much of `ink` as falls on the sheet."""
    ink = ink[max(0, -top) :, max(0, -left) :]
    under = sheet[max(0, top) :, max(0, left) :][: ink.shape[0], : ink.shape[1]]
    numpy.maximum(under, ink[: under.shape[0], : under.shape[1]], out=under)


def clouds(random: Random, width: int, height: int, size: float, stretch: float = 1.0) -> Ink:
    """Smooth noise with a standard deviation of about 1, whose blobs are `size` pixels wide."""
    # Large blobs are drawn small and then enlarged, which is quicker and looks the same.
    sizes = [max(1.0, size), max(1.0, size * stretch)]
    steps = [min(one, MAX_CUBIC_STEP) for one in sizes]
    columns, rows = (
        math.ceil(length / one * step) for length, one, step in zip((width, height), sizes, steps, strict=True)
    )
    shape = (int(rows / steps[1]) + 3, int(columns / steps[0]) + 3)
    coarse = generator(random).standard_normal(shape, dtype=numpy.float32) * 1.15
    smooth = cv2.resize(coarse, None, fx=steps[0], fy=steps[1], interpolation=cv2.INTER_CUBIC)
    return cv2.resize(smooth[int(steps[1]) :, int(steps[0]) :][:rows, :columns], (width, height))


def ramp(width: int, height: int, angle: float) -> Ink:
    """Each pixel's distance from the middle, in the direction of `angle`."""
    x = numpy.arange(width, dtype=numpy.float32) - width / 2
    y = numpy.arange(height, dtype=numpy.float32) - height / 2
    return x[None, :] * math.cos(angle) + y[:, None] * math.sin(angle)


def grown(ink: Ink, pixels: float) -> Ink:
    """With every edge moved outwards by so many pixels, or inwards."""
    whole, part = divmod(abs(pixels), 1)
    spread = cv2.dilate if pixels > 0 else cv2.erode
    near, far = (spread(ink, numpy.ones((2 * int(whole + more) + 1,) * 2, numpy.uint8)) for more in (0, 1))
    return cv2.addWeighted(near, 1 - part, far, part, 0)
