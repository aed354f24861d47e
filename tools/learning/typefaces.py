"""The openly licensed typefaces, from the Debian packages that `install` names, and their glyphs."""

import string
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from random import Random

import numpy
from drawing import Ink
from PIL import Image, ImageDraw, ImageFont

FOLDER = Path("/usr/share/fonts")
# In pixels: the em at which glyphs are drawn, and the height of the line that holds them.
EM = 48
LINE = 64

LATIN = string.ascii_letters


def block(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


HAN_AND_KANA = block(0x30A1, 0x30F6) * 12 + block(0x3041, 0x3093) * 6
HAN_AND_KANA += bytes(byte for row in range(0xB0, 0xCF) for cell in range(0xA1, 0xFF) for byte in (row, cell)).decode(
    "euc-jp"
)
HANGUL = bytes(byte for row in range(0xB0, 0xC8) for cell in range(0xA1, 0xFF) for byte in (row, cell)).decode("euc-kr")
CYRILLIC_AND_GREEK = block(0x410, 0x44F) + block(0x3B1, 0x3C9)
JOINED_ARABIC = block(0xFE8D, 0xFEF4)

# Each family's files, the letters to set in it, and how often it is chosen.
Family = tuple[str, str, float]
FOR_TRAINING: list[Family] = [
    ("truetype/dejavu/DejaVuS*", LATIN, 4),
    ("truetype/dejavu/DejaVuSans*Bold.ttf", CYRILLIC_AND_GREEK, 1),
    ("truetype/liberation/*", LATIN, 5),
    ("truetype/liberation/*Narrow-Bold.ttf", LATIN, 2),
    ("opentype/urw-base35/[CNPUZ]*", LATIN, 5),
    ("opentype/urw-base35/NimbusSansNarrow-Bold.otf", LATIN, 2),
    ("truetype/roboto/unhinted/RobotoCondensed-*", LATIN, 3),
    ("truetype/roboto/unhinted/RobotoTTF/*", LATIN, 2),
    ("truetype/freefont/*", LATIN, 2),
    ("truetype/noto/NotoS[ae][nr][si]-*", LATIN, 1),
    ("truetype/noto/NotoSerifDisplay-*", LATIN, 1),
    ("truetype/lato/*", LATIN, 1),
    ("opentype/ocr-b/OCRB.otf", LATIN, 2),
    ("truetype/ocr-a/*", LATIN, 1),
    ("opentype/yanone-kaffeesatz/*", LATIN, 2),
    ("opentype/league-spartan/*", LATIN, 1),
    ("truetype/adf/Gillius*", LATIN, 1),
    ("truetype/roadgeek/*", LATIN, 1),
    ("truetype/routed-gothic/*", LATIN, 1),
    ("truetype/hack/*", LATIN, 1),
    ("truetype/inconsolata/*", LATIN, 0.5),
    ("opentype/play/*", LATIN, 1),
    ("opentype/jura/*", LATIN, 0.5),
    ("opentype/lobster/*", LATIN, 0.5),
    ("opentype/dancingscript/*", LATIN, 0.5),
    ("opentype/ebgaramond/*Regular*", LATIN, 0.5),
    ("truetype/comfortaa/*", LATIN, 0.5),
    ("truetype/dseg/DSEG*Classic-*", string.digits, 0.3),
    ("opentype/ipafont-gothic/*", HAN_AND_KANA, 4),
    ("opentype/ipafont-mincho/*", HAN_AND_KANA, 1.5),
    ("truetype/wqy/*", HAN_AND_KANA, 2),
    ("truetype/nanum/Nanum[GM]*", HANGUL, 2),
    ("truetype/noto/Noto[SN]a*Arabic-*", JOINED_ARABIC, 1),
    ("truetype/noto/NotoSansHebrew-*", block(0x5D0, 0x5EA), 1),
    ("truetype/noto/NotoSansDevanagari-*", block(0x905, 0x939), 1),
    ("truetype/noto/NotoSansThai-*", block(0xE01, 0xE2E), 0.7),
    ("truetype/noto/NotoSansTamil-*", "அஆஇஈஉஊஎஏஐஒகஙசஞடணதநபமயரலவழளறன", 0.3),
]
# No training sees these, so what is measured with them holds for typefaces that nobody here has met.
HELD_BACK: list[Family] = [
    ("truetype/open-sans/*", LATIN, 3),
    ("truetype/open-sans/*CondBold*", LATIN, 2),
    ("truetype/paratype/*", LATIN, 3),
    ("truetype/paratype/PTN77F.ttf", CYRILLIC_AND_GREEK[:64], 1),
    ("truetype/crosextra/*", LATIN, 2),
    ("truetype/adf/Universalis*", LATIN, 2),
    ("truetype/clear-sans/*", LATIN, 1),
    ("opentype/cantarell/*", LATIN, 1),
    ("opentype/b612/*", LATIN, 1),
    ("truetype/firacode/*", LATIN, 1),
    ("truetype/vollkorn/*", LATIN, 1),
    ("fonts-go/*", LATIN, 1),
    ("truetype/vlgothic/*", HAN_AND_KANA, 2),
    ("truetype/nanum/NanumSquare*", HANGUL, 1),
    ("truetype/noto/NotoKufiArabic-*", block(0x628, 0x63A), 0.5),
    ("truetype/noto/NotoSansBengali-*", block(0x995, 0x9A8), 0.5),
]


@dataclass(frozen=True)
class Typeface:
    path: Path
    letters: str


@cache
def files(pattern: str) -> list[Path]:
    found = sorted(path for path in FOLDER.glob(pattern) if path.suffix in (".ttf", ".otf", ".ttc"))
    if not found:
        raise SystemExit(f"{FOLDER / pattern}: no such typeface; run tools/learning/install")
    return found


def choose(random: Random, families: list[Family]) -> Typeface:
    pattern, letters, _ = random.choices(families, [weight for _, _, weight in families])[0]
    return Typeface(random.choice(files(pattern)), letters)


@cache
def font(path: Path) -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(path, EM, layout_engine=ImageFont.Layout.BASIC)


@cache
def glyph(path: Path, character: str) -> tuple[Ink, float]:
    """Its columns of ink, with room for an overhang, and its advance."""
    advance = font(path).getlength(character)
    image = Image.new("L", (int(advance) + EM // 4, LINE))
    ImageDraw.Draw(image).text((0, EM), character, 255, font(path), anchor="ls")
    return numpy.asarray(image).T.copy(), advance
