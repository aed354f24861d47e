"""A symbol as it comes out of a printer, good or ruined, and which of its pixels are of which kind."""

from dataclasses import dataclass
from enum import Enum
from random import Random

import cv2
import flaws
import numpy
from drawing import Ink, Kind, grown, resized
from lettering import round_dots
from symbols import Symbol

# In modules: the room round a symbol for its spread and its spots.
MARGIN = 2


class Part(Enum):
    NOTHING = "nothing"
    WHOLE = "the whole symbol"
    COMPONENT = "the 2D component"
    ADD_ON = "the add-on"


@dataclass
class Print:
    symbol: Symbol
    module: float
    ink: Ink
    # For each pixel, a `Kind`. It is 0 outside the symbol.
    kinds: Ink
    # Where the print is good enough to be read.
    is_readable: Ink


def with_misplaced_component(random: Random, symbol: Symbol, ink: Ink, kinds: Ink) -> tuple[Ink, Ink]:
    """The 2D component is squashed, has lost its lower rows, or has slipped into the bars."""
    top, manner = symbol.component_height, random.randrange(3)
    component, ink, kinds = ink[:top].copy(), ink.copy(), kinds.copy()
    ink[:top], kinds[:top] = 0, 0
    if manner == 0:
        component = resized(component, ink.shape[1], max(3, top * random.uniform(0.25, 0.7)))
        start = top - len(component)
    elif manner == 1:
        component, start = component[: random.randint(2, max(2, min(top - 6, top // 2)))], 0
    else:
        component = component[: max(2, top - 6)]
        start = top - len(component) + random.randint(0, min(len(component), 10))
    ink[start : start + len(component)] = numpy.maximum(ink[start : start + len(component)], component)
    kinds[start : start + len(component), extent(component)] = Kind.MULTI_ROW
    return ink, kinds


def extent(ink: Ink) -> slice:
    """The columns from the first that has ink to the last."""
    columns = numpy.flatnonzero(ink.any(axis=0))
    return slice(columns[0], columns[-1] + 1)


def kinds_of(symbol: Symbol) -> Ink:
    ink, top = symbol.ink, symbol.component_height
    kinds = numpy.zeros(ink.shape, numpy.uint8)
    kinds[top:, extent(ink[top:])] = symbol.kind
    if top:
        separator = 6 if symbol.symbology.startswith(("ean", "upc")) else 0
        kinds[: top - separator, extent(ink[:top])] = Kind.MULTI_ROW
    return kinds


def printed(random: Random, symbol: Symbol, module: float, ruined: Part, least_severity: float = 0.1) -> Print:
    ink, kinds = symbol.ink, kinds_of(symbol)
    is_misplaced = ruined == Part.COMPONENT and random.random() < 0.3
    if is_misplaced:
        ink, kinds = with_misplaced_component(random, symbol, ink, kinds)
    is_hit: Ink = numpy.full(ink.shape, ruined == Part.WHOLE, numpy.uint8)
    is_hit[: symbol.component_height] |= ruined == Part.COMPONENT
    is_hit[:, symbol.add_on_start :] |= ruined == Part.ADD_ON
    margin = MARGIN * symbol.detail
    ink, kinds, is_hit = numpy.pad(ink, margin), numpy.pad(kinds, margin), numpy.pad(is_hit, margin, mode="edge")

    stretch = random.choice((1, 1, 1, 1, random.uniform(0.6, 1.7))) if ruined == Part.WHOLE else 1
    scale = module / symbol.detail
    size = (max(2, round(ink.shape[1] * scale)), max(2, round(ink.shape[0] * scale * stretch)))
    if ruined == Part.WHOLE and symbol.kind in (Kind.DATA_MATRIX, Kind.QR_CODE) and random.random() < 0.12:
        ink = round_dots(ink, 8, random.uniform(0.5, 1.1))
    # Shrinking from a whole multiple keeps the edges of the modules in their places.
    ink = resized(ink.repeat(int(size[1] / len(ink)) + 1, 0).repeat(int(size[0] / ink.shape[1]) + 1, 1), *size)
    kinds, is_hit = (cv2.resize(plane, size, interpolation=cv2.INTER_NEAREST_EXACT) for plane in (kinds, is_hit))
    ink = grown(ink, module * random.uniform(-0.04, 0.06))

    if ruined != Part.NOTHING and not is_misplaced:
        spoilt, is_torn = ink, random.random() < 0.18
        for flaw in random.choices(list(flaws.ALL), list(flaws.ALL.values()), k=random.choice((1, 1, 2)) - is_torn):
            spoilt = flaw(random, spoilt, module, random.uniform(least_severity, 1))
        ink = numpy.where(is_hit, spoilt, ink).astype(numpy.float32)
        if is_torn and ruined != Part.ADD_ON:
            is_left = flaws.what_a_tear_leaves(random, size[0], size[1], module) | (is_hit == 0)
            ink, kinds = ink * is_left, kinds * is_left
    return Print(symbol, module, ink, kinds, (kinds == symbol.kind) & (is_hit == 0) | (kinds > 0) & (not is_hit.any()))
