"""One line of variable data, as a thermal head, an ink-jet or a press leaves it. Sizes are those of `typefaces.EM`."""

from dataclasses import dataclass
from functools import cache
from random import Random

import cv2
import numpy
from drawing import Ink, blurred, clouds, grown, log_uniform, resized
from lettering import in_dots, round_dots
from typefaces import EM, LINE, Family, Typeface, choose, dot_pitch, glyph, height_of, is_slanted

# Printer's dots in a capital's height. Type of 5 points has 10 at 203 dpi.
FEWEST_DOTS, MOST_DOTS = 10, 24
# A stroke thinner than this share of a capital's height does not print, so such type is set bolder.
THINNEST_STROKE = 0.075


@dataclass(frozen=True)
class Coder:
    """A typeface and a printer. All the lines of one label share them."""

    typeface: Typeface
    narrowing: float
    # In pixels: added to each advance, and to each edge of the ink.
    tracking: float
    gain: float
    # The printer's grid, in pixels, or 0. Round dots have a diameter, as a share of that.
    grid: float
    dot_diameter: float
    # From 0 to 1.
    wear: float

    @property
    def capital(self) -> int:
        return height_of(self.typeface.path, "H")


@cache
def stroke_width(typeface: Typeface) -> float:
    """The mean over some digits: twice their area over their outline."""
    ink = numpy.concatenate([glyph(typeface.path, digit)[0] for digit in "047"]).astype(numpy.float32)
    return float(2 * ink.sum() / numpy.hypot(*numpy.gradient(ink)).sum())


def coder(random: Random, families: list[Family], most_wear: float) -> Coder:
    typeface = choose(random, families)
    # Half of all font files slant, and few labels do.
    while is_slanted(typeface.path) and random.random() < 0.75:
        typeface = choose(random, families)
    capital, pitch = height_of(typeface.path, "H"), dot_pitch(typeface.path)
    wear = random.choice((0, 0, random.uniform(0, most_wear)))
    if pitch > 1:
        diameter = random.choice((0, random.uniform(0.7, 1.4), random.uniform(0.7, 1.4)))
        return Coder(typeface, random.uniform(0.8, 1.3), pitch * random.choice((0, 0, 1)), 0, pitch, diameter, wear)
    stroke = stroke_width(typeface)
    least_gain = max((THINNEST_STROKE * capital - stroke) / 2, -0.12 * stroke)
    gain = random.uniform(least_gain, max(least_gain, 0) + (0.9 if stroke < 0.16 * capital else 0.2))
    narrowing = random.choice((1, 1, 1, random.uniform(0.7, 1), random.uniform(0.8, 1.3)))
    tracking = EM * random.choice((0, 0, 0, random.uniform(-0.03, 0), random.uniform(0, 0.25)))
    grid = capital / log_uniform(random, FEWEST_DOTS, MOST_DOTS) if random.random() < 0.35 else 0
    diameter = random.uniform(1, 1.4) if grid and random.random() < 0.2 else 0
    return Coder(typeface, narrowing, tracking, gain, grid, diameter, wear)


def set_in_type(glyphs: list[tuple[Ink, float]], tracking: float) -> tuple[Ink, list[int]]:
    """The ink, and the column at which each glyph starts and the last one ends."""
    pens = [0, *numpy.cumsum([max(1.0, advance + tracking) for _, advance in glyphs]).astype(int)]
    columns = numpy.zeros((pens[-1] + 2 * EM, LINE), numpy.uint8)
    for (ink, _), pen in zip(glyphs, pens, strict=False):
        under = columns[pen : pen + len(ink)]
        numpy.maximum(under, ink[: len(under)], out=under)
    return cv2.transpose(columns[: pens[-1] + EM // 4]).astype(numpy.float32) / 255, pens


def coded(random: Random, ink: Ink, coder: Coder) -> Ink:
    """The size stays, and the caller applies the narrowing."""
    height, width = ink.shape
    ink = grown(ink, coder.gain)
    if coder.grid:
        is_bitmap = dot_pitch(coder.typeface.path) > 1
        pitch = int(coder.grid)
        dots = ink[pitch // 2 :: pitch, pitch // 2 :: pitch] if is_bitmap else in_dots(ink, coder.grid)
        if coder.dot_diameter:
            spread = max(0.0, coder.dot_diameter - 1) * 3
            ink = resized(grown(round_dots(dots, 6, min(coder.dot_diameter, 1)), spread), width, height)
        else:
            ink = cv2.resize(dots, (width, height), interpolation=cv2.INTER_NEAREST_EXACT)
    return worn(random, ink, coder.wear) if coder.wear else ink


def worn(random: Random, ink: Ink, wear: float) -> Ink:
    """With voids, dead dots in either direction, ragged edges, faded parts or specks."""
    (height, width), manner = ink.shape, random.randrange(6)
    if manner == 0:
        return ink * (clouds(random, width, height, random.uniform(1.5, 4)) < 2.2 - 1.5 * wear)
    if manner == 1:
        return ink * (clouds(random, width, 1, 1.5) < 2.4 - 1.1 * wear)
    if manner == 2:
        return ink * (clouds(random, 1, height, 1.5) < 2.4 - 1.1 * wear)
    if manner == 3:
        rough = blurred(ink, 1.0) + clouds(random, width, height, random.uniform(2, 5)) * 0.2 * wear
        return numpy.clip(4 * rough - 1.3, 0, 1).astype(numpy.float32)
    if manner == 4:
        return ink * numpy.clip(1 - wear * 0.35 * (1 + clouds(random, width, height, random.uniform(8, 60))), 0.2, 1)
    return numpy.maximum(ink, clouds(random, width, height, random.uniform(1.5, 3)) > 3.4 - 1.1 * wear)
