"""The classifier's lessons: small pictures of parts of labels, with the right name for each cell."""

from dataclasses import dataclass
from random import Random

import artwork
import camera
import cv2
import numpy
import symbols
from drawing import Ink, Kind, blurred, log_uniform, resized
from layout import Label
from printing import Part, Print, printed
from typefaces import Family

# In the classifier's pixels, each of which is drawn as two by two.
SIDE = 256
CELL = 8
CELLS = SIDE // CELL
LABEL_SIDE = 560
# A cell that a symbol only grazes has no right name.
UNNAMED = 255
MIN_SYMBOL_SHARE = 0.25

SYMBOLOGIES = (
    dict.fromkeys(symbols.LINEAR, 1.0)
    | dict.fromkeys(symbols.OTHERS, 0.3)
    | {"ean-13": 3, "upc-a": 2, "ean-8": 2, "databar-stacked": 4, "databar-limited": 3}
    | {"data-matrix": 10, "qr-code": 6, "pdf417": 2, "micro-pdf417": 3}
)


@dataclass
class Scene:
    greys: Ink
    # For each cell: its kind, the binary logarithm of its symbol's module in pixels, and whether it is read already.
    kinds: Ink
    modules: Ink
    is_read: Ink


def any_print(random: Random, module: float) -> Print:
    symbology = random.choices(list(SYMBOLOGIES), list(SYMBOLOGIES.values()))[0]
    if symbology in symbols.LINEAR:
        symbol = symbols.linear(random, symbology, random.random() < 0.5, random.random() < 0.15)
    else:
        symbol = symbols.other(random, symbology)
    parts = {Part.NOTHING: 3.0, Part.WHOLE: 0.3 if symbol.kind == Kind.OTHER_SYMBOL else 7}
    if symbology in symbols.EAN_UPC:
        parts = {Part.NOTHING: 4, Part.WHOLE: 3, Part.COMPONENT: 16 * bool(symbol.component_height)}
        parts[Part.ADD_ON] = 10 * bool(symbol.add_on_start)
    module = min(module, 2.2 * LABEL_SIDE * symbol.detail / max(symbol.ink.shape))
    return printed(random, symbol, module, random.choices(list(parts), list(parts.values()))[0])


def any_label(random: Random, unit: float, families: list[Family]) -> Label:
    label = Label(random, LABEL_SIDE, LABEL_SIDE, unit, families)
    for _ in range(random.choice((0, 1, 1, 1, 2, 2)) + 2 * (unit < 3.5)):
        symbol = any_print(random, unit * random.uniform(0.8, 1.25))
        height, width = symbol.ink.shape
        is_first = not label.kinds.any()
        boxes = [box for box in label.free if is_first or (box.width >= 0.8 * width and box.height >= height)]
        if boxes:
            box = random.choice(boxes)
            left = box.left + round(random.random() * (box.width - width) * (is_first or box.width > width))
            top = box.top + round(random.uniform(0.1, 0.9) * (box.height - height))
            if height > LABEL_SIDE / 2 and symbol.symbol.kind == Kind.BARS:
                top = random.randint(LABEL_SIDE // 8, LABEL_SIDE // 2)
            label.place(symbol, left, top, is_read=random.random() < 0.4)
    manner = random.random()
    if manner < 0.78:
        # The print round a symbol is not always on its scale, and a close look may be at that print.
        label.unit *= random.choice((1, 1, 1.5))
        label.fill(artwork.ON_A_LABEL, text_share=0.62)
    elif manner < 0.93:
        label.unit *= random.choice((1, 3))
        label.fill(artwork.ROUND_A_LABEL, text_share=0.1)
    if random.random() < 0.08:
        ground = artwork.paint(random, LABEL_SIDE, LABEL_SIDE, unit, families, artwork.ROUND_A_LABEL)
        label.ink = 1 - (1 - label.ink) * (1 - ground * random.uniform(0.1, 0.45))
    return label


def scene(seed: int, families: list[Family], is_close: bool) -> Scene:
    """A close look is about upright, with about three pixels a module. A survey has any angle and any scale."""
    random = Random(seed)
    unit = log_uniform(random, *random.choices(((1.9, 10), (8, 22), (0.9, 2)), (84, 12, 4))[0])
    unit = log_uniform(random, 4.8, 7.6) if is_close else unit
    label = any_label(random, unit, families)
    degrees = random.choice((0, random.gauss(0, 3), random.uniform(-45, 45), random.uniform(-45, 45)))
    degrees = random.gauss(0, random.choice((1, 1, 2, 5))) if is_close else degrees
    tilt = random.choice((0, 0, 0, 0.05 if is_close else 0.15))
    view = camera.view(label.ink, (2 * SIDE, 2 * SIDE), degrees, (random.gauss(0, tilt), random.gauss(0, tilt)))
    ink = view.of(label.ink.astype(numpy.float32), random.choice((0, 0, random.random())))

    paper = random.choice((0.85, random.uniform(0.25, 1)))
    levels = [paper, paper * random.choice((0.06, random.uniform(0, 0.3), random.uniform(0, 0.85)))]
    if random.random() < 0.06:
        levels.reverse()
    blur = random.choice((0.3, random.uniform(0, 0.9), unit / 2 * random.uniform(0, 0.45)))
    noise = random.choice((0.002, log_uniform(random, 0.002, 0.025)))
    exposure = camera.Exposure(levels[0], levels[1], noise, random.choice((0, 0.04, 0.15)), blur)
    greys = camera.exposed(random, resized(ink, SIDE, SIDE), exposure)
    if random.random() < 0.15:
        greys = cv2.addWeighted(greys, 1.8, blurred(greys, 1.2), -0.8, 0)
    if random.random() < 0.25:
        greys = (255 * (greys / 255) ** random.choice((1 / 2.2, 1 / 2.2, 2))).astype(numpy.uint8)
    return Scene(greys, *names(label, view))


def names(label: Label, view: camera.View) -> tuple[Ink, Ink, Ink]:
    samples = CELL // 2

    def by_cell(plane: Ink) -> Ink:
        cells = view.of_names(plane, 4).reshape(CELLS, samples, CELLS, samples)
        return cells.transpose(0, 2, 1, 3).reshape(CELLS, CELLS, samples * samples)

    kinds = by_cell(label.kinds)
    shares = numpy.stack([(kinds == kind).mean(axis=2) for kind in Kind], axis=2)
    of_symbols = shares[:, :, Kind.BARS :].sum(axis=2)
    named = numpy.where(shares[:, :, Kind.TEXT] >= MIN_SYMBOL_SHARE, Kind.TEXT, Kind.ARTWORK)
    named = numpy.where(of_symbols > 0, UNNAMED, named)
    named = numpy.where(of_symbols >= MIN_SYMBOL_SHARE, shares[:, :, Kind.BARS :].argmax(axis=2) + Kind.BARS, named)
    modules = numpy.log2(numpy.maximum(by_cell(label.modules).max(axis=2) / 2, 0.1))
    is_read = by_cell(cv2.dilate(label.is_read, numpy.ones((9, 9), numpy.uint8))).any(axis=2)
    return named.astype(numpy.uint8), modules.astype(numpy.float32), numpy.asarray(is_read)
