"""Checks fresh lines of text in typefaces that training never saw, and counts both kinds of error.

python measure_text.py ../../target/release/symgrade right 10000 1000000
python measure_text.py ../../target/release/symgrade wrong 10000 2000000

A label is a GS1 DataMatrix and its four fields, in brackets or under titles. In a wrong label, every line has one
character changed, dropped, added or swapped. The whole program grades it, so finding the lines is measured too.
"""

import argparse
import json
import string
import subprocess
import tempfile
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from random import Random

import cv2
import numpy
import zint
from camera import Exposure, exposed, view
from coding import Coder, coded, coder, set_in_type
from drawing import Ink, blank, log_uniform, paste, resized
from typefaces import PLAIN_HELD_BACK, glyph

LINES = 4
# In pixels. Type of 6 points has capitals of 17 at 300 dpi, and of 34 at 600.
CAPITALS = (14.0, 40.0)
MOST_WEAR = 0.5
MODULE = 5
TITLES = {"01": ("GTIN", "PC"), "17": ("EXP", "Exp.", "Use by"), "10": ("LOT", "Batch", "Ch.-B."), "21": ("SN", "S/N")}
DATE_FORMS = ("20{0}-{1}-{2}", "{2}.{1}.20{0}", "{1}/20{0}", "20{0}-{1}")
CODE = string.digits * 2 + string.ascii_uppercase
# The check counts these as one character unless the typeface keeps them apart.
LOOKALIKES = str.maketrans("OIl", "011")


def fields(random: Random) -> dict[str, str]:
    digits = [0, *(random.randrange(10) for _ in range(12))]
    digits.append(-sum(digit * (3 - 2 * (place % 2)) for place, digit in enumerate(digits)) % 10)
    date = f"{random.randint(27, 35)}{random.randint(1, 12):02}{random.randint(1, 28):02}"
    lot, serial = ("".join(random.choices(CODE, k=random.randint(*lengths))) for lengths in ((4, 9), (6, 14)))
    return {"01": "".join(map(str, digits)), "17": date, "10": lot, "21": serial}


def altered(random: Random, text: str, alphabet: str, may_lose_zeros: bool) -> str:
    """With one mistake that changes what it says. Under a title, a number says the same without a leading zero."""
    while True:
        at, other = random.randrange(len(text)), random.choice(alphabet)
        before, own, after = text[:at], text[at], text[at + 1 :]
        changed, dropped, added = before + other + after, before + after, before + other + own + after
        mistake = random.choice((changed, dropped, added, text + other, before + after[:1] + own + after[1:]))
        is_leading_zero = own == "0" and not before.rstrip("0")[-1:].isdigit()
        is_harmless = not own.isalnum() or (may_lose_zeros and is_leading_zero and mistake == dropped)
        if mistake.translate(LOOKALIKES) != text.translate(LOOKALIKES) and not is_harmless:
            return mistake


def lines(random: Random, data: dict[str, str], is_wrong: bool) -> list[str]:
    has_titles, sign, result = random.random() < 0.5, random.choice((" ", ": ")), []
    for ai, value in data.items():
        if has_titles and ai == "17":
            value = random.choice(DATE_FORMS).format(value[:2], value[2:4], value[4:])
        is_number = ai in ("01", "17")
        if is_wrong:
            value = altered(random, value, string.digits if is_number else CODE, has_titles and is_number)
        result.append((random.choice(TITLES[ai]) + sign if has_titles else f"({ai})") + value)
    return result


def symbol(data: dict[str, str]) -> Ink:
    encoder = zint.Symbol()
    encoder.symbology, encoder.input_mode, encoder.scale = zint.Symbology.DATAMATRIX, zint.InputMode.GS1, 0.5
    encoder.encode("".join(f"[{ai}]{value}" for ai, value in data.items()))
    encoder.buffer()
    return (numpy.asarray(encoder.bitmap)[..., 0] < 128).astype(numpy.float32).repeat(MODULE, 0).repeat(MODULE, 1)


def printed_line(random: Random, text: str, printer: Coder, capital: float) -> Ink:
    ink, _ = set_in_type([glyph(printer.typeface.path, character) for character in text], printer.tracking)
    scale = capital / printer.capital
    return resized(coded(random, ink, printer), ink.shape[1] * scale * printer.narrowing, len(ink) * scale)


def draw(is_wrong: bool, capital: float | None, path: Path) -> None:
    """Beside the picture go its lines, and what printed them."""
    if path.exists():
        return
    random = Random(int(path.stem))
    data, printer = fields(random), coder(random, PLAIN_HELD_BACK, MOST_WEAR)
    capital = capital or log_uniform(random, *CAPITALS)
    texts, matrix, leading = lines(random, data, is_wrong), symbol(data), capital * random.uniform(1.5, 2.1)
    inks = [printed_line(random, text, printer, capital) for text in texts]
    margin = round(max(1.5 * capital, 4 * MODULE))
    width = matrix.shape[1] + max(ink.shape[1] for ink in inks) + 3 * margin
    label = blank(width, round(max(len(matrix), LINES * leading)) + 2 * margin)
    paste(label, matrix, margin, margin)
    for number, ink in enumerate(inks):
        paste(label, ink, matrix.shape[1] + 2 * margin, round(margin + number * leading - capital / 2))

    degrees = random.choice((0, 90, 180, 270, random.uniform(0, 360))) + random.uniform(-3, 3)
    sine, cosine = (abs(float(turn(numpy.radians(degrees)))) for turn in (numpy.sin, numpy.cos))
    size = (round(width * cosine + len(label) * sine), round(width * sine + len(label) * cosine))
    greys = (random.uniform(0.55, 0.9), random.uniform(0.04, 0.2))
    paper, ink_grey = greys if random.random() < 0.9 else greys[::-1]
    exposure = Exposure(paper, ink_grey, random.uniform(0.003, 0.02), random.uniform(0, 0.08), random.uniform(0.4, 1.0))
    picture = exposed(random, view(label, size, degrees).of(label, 0), exposure)
    path.with_suffix(".txt").write_text("\n".join([*texts, f"{capital:.0f} pixels, {printer}"]))
    cv2.imwrite(str(path), picture, [cv2.IMWRITE_JPEG_QUALITY, 90])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("text", choices=("right", "wrong"))
    parser.add_argument("lines", type=int)
    parser.add_argument("first_seed", type=int)
    parser.add_argument("--capital", type=float, help="the height of all capitals, in pixels")
    parser.add_argument("--keep", type=Path, help="a folder in which the pictures stay")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, Pool(initializer=cv2.setNumThreads, initargs=(1,)) as pool:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        paths = [folder / f"{arguments.first_seed + label}.jpg" for label in range(arguments.lines // LINES)]
        pool.map(partial(draw, arguments.text == "wrong", arguments.capital), paths)
        command = [arguments.program.resolve(), "grade", "--format", "json", "--tone", "linear", "--text", *paths]
        output = subprocess.run(command, cwd=scratch, stdout=subprocess.PIPE, text=True, check=False).stdout
    outcomes: Counter[str] = Counter()
    for report in map(json.loads, output.splitlines()):
        for ai in TITLES:
            places = [place for place in report["text"] if place["field"] == ai]
            outcome = next((one["agreement"] for one in places if one["agreement"] != "agrees"), "agrees")
            outcome = outcome if places else "the symbol was not read"
            outcomes[outcome] += 1
            if outcome in (("agrees",) if arguments.text == "wrong" else ("differs", "missing")):
                print(f"{Path(report['file']).name}: ({ai}) {outcome}: {places[0]['expected']}, {places[0]['printed']}")
    for outcome, count in outcomes.most_common():
        print(f"{count:6} {outcome}")


if __name__ == "__main__":
    main()
