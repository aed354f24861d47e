"""What printers and handling do to a symbol. `module` is in pixels, and `severity` runs from 0 to 1."""

import math
from collections.abc import Callable
from random import Random
from statistics import NormalDist

import cv2
import numpy
from drawing import Ink, blurred, clouds, grown, log_uniform, ramp

Flaw = Callable[[Random, Ink, float, float], Ink]


def blots(random: Random, ink: Ink, module: float, share: float) -> Ink:
    """Ragged or round marks over about this share of the area."""
    height, width = ink.shape
    size = module * log_uniform(random, 0.7, 3.5)
    if random.random() < 0.65:
        return (clouds(random, width, height, size) > NormalDist().inv_cdf(1 - share)).astype(numpy.float32)
    marks = numpy.zeros_like(ink)
    for _ in range(min(1500, int(share * ink.size / (0.8 * size * size)))):
        cv2.circle(marks, (random.randrange(width), random.randrange(height)), max(1, round(size / 2)), (1,), -1)
    return marks


def lines(random: Random, ink: Ink, module: float, share: float) -> Ink:
    """Lines in the direction of feed, which is mostly along the bars."""
    axis = int(random.random() < 0.75)
    is_hit = numpy.zeros(ink.shape[axis], numpy.float32)
    width = max(1, round(module * log_uniform(random, 0.3, 2.5)))
    for _ in range(max(1, int(share * len(is_hit) / width))):
        is_hit[random.randrange(len(is_hit)) :][:width] = 1
    return is_hit[None, :] if axis else is_hit[:, None]


def voids(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    return ink * (1 - blots(random, ink, module, 0.05 + 0.55 * severity))


def spots(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    return numpy.maximum(ink, blots(random, ink, module, 0.02 + 0.33 * severity))


def dead_dots(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    return ink * (1 - lines(random, ink, module, 0.45 * severity))


def ink_lines(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    return numpy.maximum(ink, lines(random, ink, module, 0.1 * severity))


def flooded(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    ink = grown(ink, module * severity * random.choice((0.4, 0.4, 0.7, 1.1)))
    return spots(random, ink, module, 0.5 * severity) if random.random() < 0.4 else ink


def starved(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    ink = grown(ink, -module * 0.42 * severity)
    return voids(random, ink, module / 2, severity) if random.random() < 0.4 else ink


def pale(random: Random, ink: Ink, _: float, severity: float) -> Ink:
    """All over, or more to one side."""
    height, width = ink.shape
    fade = 1 + ramp(width, height, random.uniform(0, math.tau)) * (random.choice((0, 1.6)) / max(width, height))
    return ink * numpy.clip((1 - 0.9 * severity) * fade, 0, 1)


def smeared(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    if random.random() < 0.5:
        return blurred(ink, module * 1.3 * severity)
    length = max(1, round(module * 4 * severity))
    return cv2.blur(ink, random.choice(((length, 1), (1, length), (length, length))))


def wrinkled(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    height, width = ink.shape
    across = ramp(width, height, random.uniform(0, math.pi)) + random.uniform(-0.3, 0.3) * min(width, height)
    return ink * (numpy.abs(across) > module * (0.2 + 1.2 * severity))


def covered(random: Random, ink: Ink, _: float, severity: float) -> Ink:
    """By a smudge, a sticker or a blot."""
    height, width = ink.shape
    left, top = random.randrange(width), random.choice((0, random.randrange(height)))
    ink = ink.copy()
    ink[top : top + random.randint(1, height), left : left + int(0.5 * width * severity)] = random.random()
    return ink


def screened(random: Random, ink: Ink, module: float, severity: float) -> Ink:
    """Printed as a halftone."""
    height, width = ink.shape
    angle, pitch = random.choice((0, math.pi / 4)), max(3.0, module * random.uniform(0.4, 1.2))
    waves = [numpy.cos(ramp(width, height, angle + turn) * (math.tau / pitch)) for turn in (0, math.pi / 2)]
    return ink * (waves[0] + waves[1] > 1.2 * severity - 1.2)


ALL: dict[Flaw, float] = {
    voids: 5,
    spots: 4,
    dead_dots: 3,
    flooded: 4,
    starved: 2.5,
    pale: 2.5,
    smeared: 3,
    ink_lines: 0.7,
    wrinkled: 0.7,
    covered: 1.5,
    screened: 0.5,
}


def what_a_tear_leaves(random: Random, width: int, height: int, module: float) -> Ink:
    """A mask of between a quarter and three quarters of the area."""
    angle = random.choice((0, 0, 0, math.pi, math.pi, math.pi / 2, -math.pi / 2)) + random.choice(
        (0, random.gauss(0, 0.3))
    )
    distance = ramp(width, height, angle)
    reach = float(distance.max()) * random.uniform(-0.45, 0.5)
    is_left: Ink = distance + clouds(random, width, height, 4 * module) * (module * random.choice((0, 1))) < reach
    return is_left
