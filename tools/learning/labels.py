"""Whole labels as a QA station sees them, in the typefaces that training never saw."""

import math
from dataclasses import dataclass
from random import Random

import artwork
import camera
import numpy
import symbols
from drawing import Ink
from layout import Label
from printing import Part, Print, printed
from typefaces import HELD_BACK

# In pixels: fine enough to grade every symbology.
MODULES = (5.6, 9.0)
# A flaw of this severity leaves most symbols unreadable.
LEAST_SEVERITY = 0.4
# In modules. DataBar Limited ends in a space, which other print must leave clear.
LIMITED_END_SPACE = 5
GRADED = (
    *symbols.LINEAR,
    *symbols.EAN_UPC,
    "data-matrix",
    "data-matrix",
    "qr-code",
    "qr-code",
    "pdf417",
    "micro-pdf417",
)


@dataclass
class Picture:
    greys: Ink
    # The good symbol first.
    prints: list[Print]
    ruined: Part


def any_symbol(random: Random) -> symbols.Symbol:
    symbology = random.choice(GRADED)
    if symbology not in symbols.LINEAR:
        return symbols.other(random, symbology)
    symbol = symbols.linear(random, symbology, random.random() < 0.5, random.random() < 0.15)
    if symbology == "databar-limited":
        symbol.ink = numpy.pad(symbol.ink, ((0, 0), (0, LIMITED_END_SPACE)))
    return symbol


def prints_for(random: Random, module: float, ruined: Part) -> list[Print]:
    if ruined in (Part.COMPONENT, Part.ADD_ON):
        symbology = random.choice([name for name in symbols.EAN_UPC if ruined == Part.COMPONENT or name != "ean-8"])
        symbol = symbols.linear(random, symbology, ruined == Part.COMPONENT, ruined == Part.ADD_ON)
        return [printed(random, symbol, module, ruined, LEAST_SEVERITY)]
    parts = [Part.NOTHING] + [Part.WHOLE] * (ruined == Part.WHOLE)
    return [printed(random, any_symbol(random), module, part, LEAST_SEVERITY) for part in parts]


def picture(seed: int, has_ruined_symbol: bool) -> Picture:
    random = Random(f"label {seed}")
    ruined = (
        random.choices((Part.WHOLE, Part.COMPONENT, Part.ADD_ON), (7, 2, 1))[0] if has_ruined_symbol else Part.NOTHING
    )
    module = random.uniform(*MODULES)
    prints = prints_for(random, module, ruined)
    margin = round(16 * module)
    spare_width, spare_height = (round(module * random.uniform(*room)) for room in ((30, 90), (20, 60)))
    width = max(one.ink.shape[1] for one in prints) + 2 * margin + spare_width
    height = sum(one.ink.shape[0] + margin for one in prints) + spare_height
    label = Label(random, width, height, module, HELD_BACK)
    top = margin // 2 + random.randrange(spare_height)
    for one in prints:
        label.place(one, margin + random.randrange(spare_width), top)
        top += one.ink.shape[0] + margin
    label.fill(artwork.ON_A_LABEL, text_share=0.7)

    degrees = 90 * random.randrange(4) + random.choice(
        (random.gauss(0, 2), random.gauss(0, 2), random.uniform(-45, 45))
    )
    sine, cosine = abs(math.sin(math.radians(degrees))), abs(math.cos(math.radians(degrees)))
    size = (round(width * cosine + height * sine) + 40, round(width * sine + height * cosine) + 40)
    ink = camera.view(label.ink, size, degrees).of(label.ink, random.choice((0, 0.4, 0.9)))
    exposure = camera.Exposure(
        paper=random.uniform(0.72, 0.88),
        ink=random.uniform(0.04, 0.1),
        noise=random.uniform(0.002, 0.012),
        unevenness=0.02,
        blur=random.uniform(0.4, 0.9),
    )
    return Picture(camera.exposed(random, ink, exposure), prints, ruined)
