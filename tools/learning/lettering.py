"""Lines and blocks of text, as labels have them and as printers spoil them."""

import string
from dataclasses import dataclass
from random import Random

import cv2
import numpy
from drawing import Ink, blank, clouds, grown, log_uniform, paste, resized
from typefaces import EM, LATIN, LINE, Family, Typeface, choose, glyph

# Many of them are rich in upright strokes, which is what makes text look like bars.
WORDS = """the of and in to for with not use by keep store dry cool between after before opening each contains dose
    sterile solution injection infusion tablets capsules oral vial film lot batch expiry serial net weight made
    product ingredients water sugar salt wheat oil milk protein energy sodium chloride acid children doctor leaflet
    ship from order item quantity carton pallet warning return street gate dock best mg ml kg No. Ltd. GmbH
    million minimum limit illicit filling little still until initial nullify militia unit mini hill will lily
    Illinois III VIII lift tilt inhibit minimal uniform human humid"""
CODE_ALPHABETS = (string.digits, string.digits, "1110881", string.digits + string.ascii_uppercase, "1IlH0MN8E")
# Printer's dots to the em. Type of 4 points has 11 at 203 dpi, and the smallest bitmap typefaces for Han have 16.
FEWEST_DOTS = 11
FEWEST_DOTS_IN_OTHER_SCRIPTS = 16


@dataclass(frozen=True)
class Style:
    typeface: Typeface
    # In pixels.
    em: float
    # As shares: of the drawn width, and of the em.
    narrowing: float = 1.0
    tracking: float = 0.0
    leading: float = 1.2


def style(random: Random, families: list[Family], em: float) -> Style:
    narrowing = random.choice((1, 1, 1, random.uniform(0.6, 1), random.uniform(0.7, 1.3)))
    tracking = random.choice((0, 0, 0, random.uniform(-0.04, 0), random.uniform(0, 0.25)))
    return Style(choose(random, families), em, narrowing, tracking, random.uniform(0.95, 1.5))


def words(random: Random, letters: str, length: int, manner: float) -> str:
    """At least `length` characters of prose, capitals or codes. `manner` runs from 0 to 1, and chooses among those."""
    text = ""
    while len(text) < length:
        if letters != LATIN:
            text += "".join(random.choices(letters, k=random.randint(2, 9))) + " " * random.randint(0, 1)
        elif manner < 0.35 or random.random() < 0.1:
            alphabet = CODE_ALPHABETS[int(manner * 100) % len(CODE_ALPHABETS)]
            text += "".join(random.choices(alphabet, k=random.randint(2, 14)))
            text += random.choice((" ", " ", " ", "-", ".", "(01)", "(17)", ": ", "/"))
        else:
            word = random.choice(WORDS.split())
            text += (word.upper() if manner > 0.75 else random.choice((word, word, word.title()))) + " "
    return text


def line(text: str, style: Style) -> Ink:
    glyphs = [glyph(style.typeface.path, character) for character in text]
    advances = [max(0.0, advance + style.tracking * EM) for _, advance in glyphs]
    # Column by column, so that each glyph lies in one piece of memory.
    columns = numpy.zeros((int(sum(advances)) + 4 * EM, LINE), numpy.uint8)
    pen = 0.0
    for (ink, _), advance in zip(glyphs, advances, strict=True):
        under = columns[int(pen) : int(pen) + len(ink)]
        numpy.maximum(under, ink, out=under)
        pen += advance
    drawn, scale = cv2.transpose(columns[: int(pen) + EM // 4]), style.em / EM
    return resized(drawn, drawn.shape[1] * scale * style.narrowing, LINE * scale).astype(numpy.float32) / 255


def paragraph(random: Random, width: int, height: int, style: Style) -> Ink:
    sheet, manner = blank(width, height), random.random()
    is_ragged = random.random() < 0.5
    length = int(width / (style.em * style.narrowing * (0.45 if style.typeface.letters == LATIN else 0.7))) + 1
    count = max(1, int(height / (style.em * style.leading)))
    # A few lines, each started at another place, fill a page of small print as well as many would.
    lines = [line(words(random, style.typeface.letters, length, manner), style) for _ in range(min(count, 5))]
    for number in range(count):
        ink = lines[number % len(lines)]
        if number >= len(lines):
            ink = numpy.roll(ink, random.randrange(ink.shape[1]), axis=1)
        end = int(width * random.uniform(0.5, 1.1)) if is_ragged else width
        paste(sheet, ink[:, : max(end, 1)], 0, round((number * style.leading - 0.2) * style.em))
    return sheet


def in_dots(ink: Ink, pitch: float) -> Ink:
    """On a printer's grid. The darkest dots are set, so that thin strokes stay, as a hinted typeface keeps them."""
    greys = resized(ink, ink.shape[1] / pitch, ink.shape[0] / pitch)
    threshold = float(numpy.quantile(greys, max(0.0, 1 - 1.15 * float(greys.mean()))))
    return (greys > min(max(threshold, 0.15), 0.5)).astype(numpy.float32)


def roughly_printed(random: Random, ink: Ink, style: Style) -> Ink:
    """Text as it is, or as a thermal head, an ink-jet or a worn ribbon leaves it. It stays legible."""
    (height, width), em, manner = ink.shape, style.em, random.random()
    fewest_dots = FEWEST_DOTS if style.typeface.letters.isascii() else FEWEST_DOTS_IN_OTHER_SCRIPTS
    coarsest = em * min(style.narrowing, 1) / fewest_dots
    if manner < 0.15:
        return grown(ink, em * style.narrowing * random.uniform(-0.012, 0.035))
    if manner < 0.45 and coarsest > 1.3:
        dots = in_dots(ink, log_uniform(random, max(1.3, coarsest / 2.5), coarsest))
        return cv2.resize(dots, (width, height), interpolation=cv2.INTER_NEAREST)
    if manner < 0.49 and coarsest > 3:
        return round_dots(in_dots(ink, round(coarsest)), round(coarsest), random.uniform(0.7, 1.2))
    if manner < 0.55:
        return ink * (clouds(random, width, height, em * random.uniform(0.04, 0.2)) < random.uniform(0.8, 1.8))
    if manner < 0.58:
        return ink * (clouds(random, width, 1, em * 0.07) < 1.4)
    return ink


def round_dots(modules: Ink, pitch: int, diameter: float) -> Ink:
    """A dot for each module that is set. Its `diameter` is a share of the `pitch`."""
    offsets = numpy.arange(pitch) - (pitch - 1) / 2
    dot = numpy.clip(diameter * pitch / 2 + 0.5 - numpy.hypot(offsets[:, None], offsets[None, :]), 0, 1)
    return numpy.kron(modules, dot).astype(numpy.float32)
