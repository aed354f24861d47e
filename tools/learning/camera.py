"""From ink to a picture: the view, the light, the lens and the sensor."""

import math
from dataclasses import dataclass
from random import Random

import cv2
import numpy
from drawing import Ink, blurred, clouds, generator


@dataclass(frozen=True)
class View:
    homography: Ink
    size: tuple[int, int]

    def of(self, ink: Ink, outside: float) -> Ink:
        return cv2.warpPerspective(ink, self.homography, self.size, borderValue=(outside,))

    def of_names(self, names: Ink, step: int) -> Ink:
        """The nearest value for the middle of each square of `step` pixels."""
        shift = 0.5 / step - 0.5
        shrink = numpy.array([[1 / step, 0, shift], [0, 1 / step, shift], [0, 0, 1]])
        size = (self.size[0] // step, self.size[1] // step)
        return cv2.warpPerspective(names, shrink @ self.homography, size, flags=cv2.INTER_NEAREST)


def view(label: Ink, size: tuple[int, int], degrees: float, tilt: tuple[float, float] = (0, 0)) -> View:
    """The label's middle comes to lie in the picture's. `tilt` is how much nearer one side is than the middle."""
    height, width = label.shape
    sine, cosine = math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    centred = numpy.array([[1, 0, -width / 2], [0, 1, -height / 2], [0, 0, 1]])
    turned = numpy.array([[cosine, -sine, 0], [sine, cosine, 0], [2 * tilt[0] / width, 2 * tilt[1] / height, 1]])
    placed = numpy.array([[1, 0, size[0] / 2], [0, 1, size[1] / 2], [0, 0, 1]])
    return View(placed @ turned @ centred, size)


@dataclass(frozen=True)
class Exposure:
    # From 0 to 1.
    paper: float
    ink: float
    noise: float
    # As a share of the light.
    unevenness: float
    # In pixels.
    blur: float


def exposed(random: Random, ink: Ink, exposure: Exposure) -> Ink:
    """Grey levels from 0 to 255."""
    height, width = ink.shape
    greys = exposure.paper + (exposure.ink - exposure.paper) * blurred(ink, exposure.blur)
    greys *= 1 + clouds(random, width, height, max(width, height) * random.uniform(0.3, 1)) * exposure.unevenness
    greys += generator(random).standard_normal(ink.shape, dtype=numpy.float32) * exposure.noise
    return numpy.clip(greys * 255 + 0.5, 0, 255).astype(numpy.uint8)
