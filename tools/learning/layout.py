"""Lays out a label: symbols first, with their quiet zones, and then text and artwork in the room that is left."""

from dataclasses import dataclass
from random import Random

import artwork
import lettering
import numpy
from drawing import Ink, Kind, blank, log_uniform, paste
from printing import MARGIN, Print
from symbols import EAN_UPC, digits
from typefaces import LATIN, Family

# In pixels. A smaller box stays empty.
MIN_SIDE = 12


@dataclass(frozen=True)
class Box:
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    def without(self, taken: "Box", has_wide_bands: bool) -> list["Box"]:
        """Up to four boxes that cover the rest. Either those above and below have the full width, or the others."""
        left, right = (min(max(x, self.left), self.right) for x in (taken.left, taken.right))
        top, bottom = (min(max(y, self.top), self.bottom) for y in (taken.top, taken.bottom))
        if left == right or top == bottom:
            return [self]
        band = (self.left, self.right) if has_wide_bands else (left, right)
        side = (top, bottom) if has_wide_bands else (self.top, self.bottom)
        boxes = [
            Box(band[0], self.top, band[1], top),
            Box(band[0], bottom, band[1], self.bottom),
            Box(self.left, side[0], left, side[1]),
            Box(right, side[0], self.right, side[1]),
        ]
        return [box for box in boxes if min(box.width, box.height) >= MIN_SIDE]


class Label:
    """`unit` is the size of a typical stroke, in pixels."""

    def __init__(self, random: Random, width: int, height: int, unit: float, families: list[Family]) -> None:
        self.random, self.unit, self.families = random, unit, families
        self.ink = blank(width, height)
        self.kinds = numpy.zeros((height, width), numpy.uint8)
        self.modules = blank(width, height)
        # What the quick reader has taken before the classifier looks.
        self.is_read = numpy.zeros((height, width), numpy.uint8)
        self.free = [Box(0, 0, width, height)]

    def place(self, symbol: Print, left: int, top: int, is_read: bool = False) -> None:
        paste(self.ink, symbol.ink, left, top)
        paste(self.kinds, symbol.kinds, left, top)
        paste(self.modules, (symbol.kinds > 0) * numpy.float32(symbol.module), left, top)
        paste(self.is_read, (symbol.is_readable & is_read).astype(numpy.uint8), left, top)
        beside, above = (round((zone - MARGIN) * symbol.module) for zone in clear_zones(self.random, symbol))
        height, width = symbol.ink.shape
        self.take(Box(left - beside, top - above, left + width + beside, top + height + above))
        if symbol.symbol.kind == Kind.BARS and self.random.random() < 0.5:
            self.caption(symbol, left, top + height - round(MARGIN * symbol.module))

    def caption(self, symbol: Print, left: int, bottom: int) -> None:
        """The digits under the bars. Those of EAN/UPC stand between its guards."""
        width = symbol.ink.shape[1]
        latin = [family for family in self.families if family[1] == LATIN]
        style = lettering.style(self.random, latin, symbol.module * self.random.uniform(7, 12))
        text = lettering.line(digits(self.random, int(width / (0.62 * style.em * style.narrowing))), style)[:, :width]
        has_guards = symbol.symbol.symbology in EAN_UPC and symbol.symbol.ink[-1].mean() < 0.2
        top = bottom + round(symbol.module * (self.random.uniform(0.8, 2) - 5 * has_guards) - 0.25 * style.em)
        paste(self.ink, text, left, top)
        self.kinds[max(0, top + len(text) // 4) : max(0, top + len(text)), max(0, left) : max(0, left + width)] = (
            Kind.TEXT
        )
        self.take(Box(left, top, left + width, top + len(text)))

    def take(self, taken: Box) -> None:
        has_wide_bands = self.random.random() < 0.5
        self.free = [rest for box in self.free for rest in box.without(taken, has_wide_bands)]

    def fill(self, painters: dict[artwork.Painter, float], text_share: float) -> None:
        for box in self.free:
            self.divide(box, painters, text_share)
        self.free = []

    def divide(self, box: Box, painters: dict[artwork.Painter, float], text_share: float) -> None:
        if min(box.width, box.height) < MIN_SIDE:
            return
        gap, share = round(self.unit * self.random.uniform(0.5, 6)), self.random.uniform(0.25, 0.75)
        if box.height > self.unit * log_uniform(self.random, 14, 160):
            cut = box.top + int(box.height * share)
            parts = [Box(box.left, box.top, box.right, cut), Box(box.left, cut + gap, box.right, box.bottom)]
        elif box.width > self.unit * log_uniform(self.random, 50, 400):
            cut = box.left + int(box.width * share)
            parts = [Box(box.left, box.top, cut, box.bottom), Box(cut + gap, box.top, box.right, box.bottom)]
        else:
            return self.draw(box, painters, text_share)
        for part in parts:
            self.divide(part, painters, text_share)

    def draw(self, box: Box, painters: dict[artwork.Painter, float], text_share: float) -> None:
        random, is_turned = self.random, self.random.random() < (0.5 if box.height > 2 * box.width else 0.05)
        width, height = (box.height, box.width) if is_turned else (box.width, box.height)
        if random.random() < 0.08:
            return
        if random.random() < text_share:
            ink, kind = self.text(width, height), Kind.TEXT
        else:
            ink, kind = artwork.paint(random, width, height, self.unit, self.families, painters), Kind.ARTWORK
        ink = ink[:height, :width] * random.choice((1, 1, 1, 1, random.uniform(0.15, 1)))
        paste(self.ink, numpy.rot90(ink) if is_turned else ink, box.left, box.top)
        self.kinds[box.top : box.bottom, box.left : box.right] = kind

    def text(self, width: int, height: int) -> Ink:
        random = self.random
        em = max(7.0, min(self.unit * log_uniform(random, 3.5, 22), height * random.uniform(0.75, 1.1)))
        inset = min(round(em * 0.25), min(width, height) // 4) if random.random() < 0.18 else 0
        style = lettering.style(random, self.families, em)
        ink = lettering.paragraph(random, width - 2 * inset, height - 2 * inset, style)
        ink = lettering.roughly_printed(random, ink, style).astype(numpy.float32)
        return 1 - numpy.pad(ink, inset) if inset else ink


def clear_zones(random: Random, symbol: Print) -> tuple[float, float]:
    """In modules: how far other print keeps away at the sides, and above and below."""
    more = random.choice((0.5, 1.5, 3, 6))
    if symbol.symbol.kind != Kind.BARS:
        zone = {Kind.QR_CODE: 4, Kind.MULTI_ROW: 2}.get(symbol.symbol.kind, 1) + more
        return zone, zone
    return (2 if symbol.symbol.symbology.startswith("databar") else 11) + more, 1 + more
