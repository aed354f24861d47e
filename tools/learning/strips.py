"""Strips for the recogniser to learn from: a line of text among its neighbours, as `src/text/strip.rs` cuts it out."""

import string
from dataclasses import dataclass
from random import Random

import cv2
import numpy
from coding import Coder, coded, coder, set_in_type
from drawing import Ink, blank, blurred, clouds, generator, log_uniform, paste, resized
from lettering import WORDS
from typefaces import EM, FOR_TRAINING, LATIN, LINE, Family, choose, glyph, repertoire

# In the strip's pixels. The finder of lines aims at the middle of these ranges, and misses it by as much.
HEIGHT, WIDTH = 24, 192
CAPITALS = (11.5, 17.0)
PITCHES = (9.5, 16.0)
# The contrast is levelled over so many columns, from these rows. It is raised to at most twice the strip's usual one.
LEVELLING_COLUMNS, LEVELLING_ROWS = 25, slice(5, 19)
MIN_SHARE_OF_CONTRAST = 0.5

# Stands for a run of blots, or of characters in another script.
ILLEGIBLE = "\ufffd"
# The recogniser's outputs after CTC's blank. A bar cannot be told from an l, nor a grave accent from an apostrophe.
ALPHABET = "".join(chr(code) for code in range(0x20, 0x7F) if chr(code) not in "|`") + ILLEGIBLE
CAPITALS_AND_DIGITS = string.digits + string.ascii_uppercase
# Characters are drawn at random, so that the recogniser learns their shapes and nothing of what usually follows what.
CODE_ALPHABETS = {
    string.digits: 5.0,
    CAPITALS_AND_DIGITS: 6.0,
    string.digits * 3 + string.ascii_uppercase + "--/.": 3.0,
    string.digits * 2 + string.ascii_letters: 3.0,
    "0OQDCG68B5S2Z7T1IlJiUVYWMNH39EFPR": 2.0,
    "000111Il": 0.5,
    ALPHABET[1:-1]: 1.2,
}
TITLES = "GTIN PC NTIN LOT Batch Ch.-B. BN SN S/N Serial EXP Expiry Use by BBE Best before MFG MFD SSCC REF"
MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
OTHER_SCRIPTS = [family for family in FOR_TRAINING if not family[1].isascii() and "dejavu" not in family[0]]
# The sheet is drawn with so many rows above the line's own, and as many below.
RIM = 16


@dataclass(frozen=True)
class Strip:
    # Ink is about 100, and paper about 0.
    levels: Ink
    text: str
    is_upside_down: bool


def phrase(random: Random) -> str:
    def code(alphabet: str, least: int, most: int) -> str:
        return "".join(random.choices(alphabet, k=random.randint(least, most)))

    manner = random.random()
    if manner < 0.13:
        return f"({code(string.digits, 2, random.choice((2, 2, 4)))}){random.choice(('', '', ' '))}"
    if manner < 0.27:
        word = random.choice(random.choice((TITLES, TITLES, MONTHS, WORDS)).split())
        return random.choice((word, word.upper(), word.title())) + random.choice((" ", " ", ": ", ":", ". ", "."))
    if manner < 0.35:
        return random.choice("-./").join(code(string.digits, 2, 4) for _ in range(random.randint(2, 3))) + " "
    alphabet = random.choices(list(CODE_ALPHABETS), list(CODE_ALPHABETS.values()))[0]
    return code(alphabet, 1, 11) + random.choice(("", "", " "))


def some_text(random: Random, coder: Coder, length: int, is_retail: bool) -> str:
    text = ""
    while len(text) < length:
        if is_retail:
            text += "".join(random.choices(string.digits, k=random.choice((1, 4, 5, 6, 6))))
            text += random.choice((" ", " ", " ", " ", " ", "", "-", " >", " <"))
        else:
            text += phrase(random)
    drawn = repertoire(coder.typeface.path)
    cased = (one if one in drawn else one.upper() for one in text[:length])
    return " ".join("".join(one for one in cased if one in drawn).split()) or "0"


def blot(random: Random) -> tuple[Ink, float]:
    width, height = random.randint(22, 60), random.randint(26, 50)
    ink = numpy.zeros((LINE, width + 8), numpy.uint8)
    middle = (width // 2 + 2, random.randint(27, 36))
    if random.random() < 0.7:
        cv2.ellipse(ink, middle, (width // 2 + 2, height // 2), random.uniform(-20, 20), 0, 360, (255,), -1)
    else:
        ink[max(0, middle[1] - height // 2) : middle[1] + height // 2, : width + 2] = 255
    return ink.T, width * random.uniform(0.85, 1)


def with_illegible_part(random: Random, text: str, glyphs: list[tuple[Ink, float]]) -> str:
    start = random.randint(0, len(text))
    if random.random() < 0.5:
        strange = [blot(random)]
    else:
        typeface = choose(random, OTHER_SCRIPTS)
        strange = [glyph(typeface.path, one) for one in random.choices(typeface.letters, k=random.randint(1, 6))]
    glyphs[start : start + len(strange)] = strange
    return text[:start] + ILLEGIBLE + text[start + len(strange) :]


def bars(random: Random, width: int, module: float) -> Ink:
    runs = generator(random).integers(1, 5, int(width / module) + 2)
    return resized((numpy.arange(len(runs)) % 2).repeat(runs)[None, : len(runs)].astype(numpy.float32), width, 1)


def add_neighbours(random: Random, sheet: Ink, line: Ink, coder: Coder, is_retail: bool) -> None:
    """Bars, rules and other lines, above and below."""
    width, baseline = sheet.shape[1], RIM + EM
    top = baseline - coder.capital
    for is_above in (True, False):
        manner, gap = random.random(), round(log_uniform(random, 1, 16))
        if (is_retail and is_above) or manner < 0.12:
            rows = slice(0, top - gap + is_retail) if is_above else slice(baseline + gap + 2, None)
            sheet[rows] = numpy.maximum(sheet[rows], bars(random, width, random.uniform(2, 6)))
        elif manner < 0.45:
            leading = round(coder.capital * random.uniform(1.25, 1.9))
            paste(sheet, line, random.randint(-width // 3, width // 3), RIM + (-leading if is_above else leading))
        elif manner < 0.55:
            thickness = random.choice((2, 3, 5, 40))
            start = top - gap - 2 - thickness if is_above else baseline + gap + 2
            sheet[max(0, start) : max(0, start + thickness)] = random.uniform(0.5, 1.1)


def add_guard(random: Random, sheet: Ink, middle: int, room: int) -> None:
    """Guard bars that reach down between two digits, or what is left of them where the mask has missed."""
    module, end = max(1, min(room // 4, random.randint(2, 5))), RIM + EM + random.randint(-20, 6)
    for left in random.choice(((-module - module // 2, module // 2), (random.randint(-module, 0),))):
        sheet[:end, max(0, middle + left) : max(0, middle + left + module)] = 1


def add_border(random: Random, margin: Ink) -> None:
    """What stands beyond a line's end, which is at the first column: a rule, a dark field, or much larger type."""
    start, manner = random.randint(5, 36), random.random()
    if manner < 0.4:
        margin[:, start : start + random.randint(2, 9)] = 1
    elif manner < 0.7:
        margin[:, start:] = random.uniform(0.4, 1.1)
    else:
        large = glyph(choose(random, FOR_TRAINING[:1]).path, random.choice(LATIN[26:]))[0].T / numpy.float32(255)
        scale = random.uniform(2, 3.5)
        paste(margin, resized(large, large.shape[1] * scale, LINE * scale), start, round(48 - 31 * scale))


def photographed(random: Random, sheet: Ink, capital: float, narrowing: float) -> Ink:
    """Greys in a picture where a capital has some 7 to 30 pixels."""
    pixels = log_uniform(random, 7, 30)
    ink = resized(sheet, sheet.shape[1] * pixels / capital * narrowing, len(sheet) * pixels / capital)
    height, width = ink.shape
    blur = pixels * min(narrowing, 1) * random.choice((0.02, 0.04, 0.06, 0.1)) * random.uniform(0.5, 1.2)
    ink = cv2.GaussianBlur(ink, (0, 0), blur * random.uniform(0.7, 1.3), sigmaY=blur * random.uniform(0.7, 1.3))
    contrast = random.uniform(0.25, 0.92)
    greys = numpy.maximum(1 - contrast * ink, 0.01) ** random.choice((1, 1, 0.45, 1.8))
    if random.random() < 0.4:
        greys *= 1 + clouds(random, width, height, pixels * random.uniform(1, 8)) * random.uniform(0, 0.13) * contrast
    noise = (
        generator(random).standard_normal(ink.shape, dtype=numpy.float32) * contrast * log_uniform(random, 0.004, 0.08)
    )
    greys += blurred(noise, 0.8) * 2 if random.random() < 0.4 else noise
    if random.random() < 0.25:
        greys += (greys - blurred(greys, random.uniform(0.8, 2))) * random.uniform(0.3, 1.5)
    if random.random() < 0.25:
        _, file = cv2.imencode(".jpg", numpy.clip(greys * 200, 0, 255).astype(numpy.uint8), [1, random.randint(35, 90)])
        greys = numpy.asarray(cv2.imdecode(file, cv2.IMREAD_GRAYSCALE), numpy.float32) / 200
    # Light type on a dark ground is turned over, and its greys then bend the other way.
    return greys if random.random() < 0.9 else 1.2 - numpy.maximum(1.2 - greys, 0) ** 1.5


def cut_out(random: Random, greys: Ink, middle_row: float, rows_per_pixel: float) -> Ink:
    """Along a middle line that is a little off, slanted and bent, at twice the size and then halved."""
    x = numpy.linspace(-1, 1, 2 * WIDTH, dtype=numpy.float32)[None, :]
    y = (numpy.arange(2 * HEIGHT, dtype=numpy.float32)[:, None] + 0.5) / 2 - HEIGHT / 2
    offset, slope, bend, taper = (random.triangular(-1, 1) * most for most in (2.2, 2.2, 1.5, 0.12))
    rows = middle_row + (y * (1 + taper * x) + offset + slope * x + bend * (x * x - 0.5)) * rows_per_pixel
    shear = random.triangular(-1, 1) * random.choice((0.1, 0.35))
    columns = ((x + 1) / 2 + shear * y / WIDTH) * (greys.shape[1] - 1)
    fine = cv2.remap(greys, columns, rows, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    return resized(fine, WIDTH, HEIGHT)


def levelled(greys: Ink) -> Ink:
    window = numpy.ones((1, LEVELLING_COLUMNS), numpy.uint8)
    paper = cv2.dilate(greys[LEVELLING_ROWS].max(0)[None], window)
    contrast = paper - cv2.erode(greys[LEVELLING_ROWS].min(0)[None], window)
    usual = numpy.median(contrast[contrast >= contrast.max() / 4])
    return numpy.clip((paper - greys) / numpy.maximum(contrast, MIN_SHARE_OF_CONTRAST * usual + 1e-6), -0.25, 1.25)


def strip(seed: int, families: list[Family]) -> Strip:
    random = Random(seed)
    printer, pitch, is_retail = coder(random, families, 1.0), random.triangular(*PITCHES, 12), random.random() < 0.14
    text = some_text(random, printer, int(WIDTH / pitch) - random.choice((1, 1, 2, 2, 3, 6)), is_retail)
    glyphs = [glyph(printer.typeface.path, character) for character in text]
    if is_retail:
        glyphs = [(ink, advance if ink.any() else random.uniform(18, 60)) for ink, advance in glyphs]
        glyphs[0] = smaller(random, glyphs[0]) if text[1:2] == " " else glyphs[0]
        glyphs[-1] = smaller(random, glyphs[-1]) if text[-2:-1] == " " else glyphs[-1]
    elif random.random() < 0.07:
        text = with_illegible_part(random, text, glyphs)
    line, pens = set_in_type(glyphs, printer.tracking)
    line = coded(random, line, printer)

    usual_advance = glyph(printer.typeface.path, "0")[1] + printer.tracking
    width = max(line.shape[1] + 8, round(WIDTH / pitch * usual_advance))
    left = random.randint(4, width - line.shape[1] - 4)
    sheet = blank(width, LINE + 2 * RIM)
    paste(sheet, line, left, RIM)
    add_neighbours(random, sheet, line, printer, is_retail)
    for place in (place for place, one in enumerate(text) if is_retail and one == " " and random.random() < 0.5):
        add_guard(random, sheet, left + (pens[place] + pens[place + 1]) // 2, pens[place + 1] - pens[place])
    for margin in (sheet[:, left + pens[-1] :], sheet[:, left - 1 :: -1]):
        if random.random() < 0.12:
            add_border(random, margin)

    greys = photographed(random, sheet, printer.capital, printer.narrowing)
    scale, capital = len(greys) / len(sheet), random.triangular(*CAPITALS, 14)
    middle_row = (RIM + EM - printer.capital / 2) * scale - 0.5
    levels = levelled(cut_out(random, greys, middle_row, printer.capital * scale / capital))
    is_upside_down = random.random() < 0.05
    levels = levels[::-1, ::-1] if is_upside_down else levels
    return Strip((levels * 100).round().astype(numpy.int8), text, is_upside_down)


def smaller(random: Random, drawn: tuple[Ink, float]) -> tuple[Ink, float]:
    """As the outer digits of UPC are: on the baseline, or raised."""
    (ink, advance), share = drawn, random.choice((1, random.uniform(0.6, 1)))
    small = resized(ink, LINE * share, len(ink) * share)
    top = max(0, round(EM * (1 - share)) - random.choice((0, 0, random.randint(0, 10))))
    return numpy.pad(small, ((0, 0), (top, LINE)))[:, :LINE], advance * share
