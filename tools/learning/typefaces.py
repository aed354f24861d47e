"""The openly licensed typefaces, from the Debian packages that `install` names, and their glyphs."""

import re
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

# Lots and dates are set in plain type, so the recogniser is spared the ornate families, and meets more plain ones.
ORNATE = ("lobster", "dancingscript", "ebgaramond", "comfortaa", "jura", "Display", "vollkorn", "[CNPUZ]")
PLAIN_FOR_TRAINING: list[Family] = [
    *(family for family in FOR_TRAINING if family[1] == LATIN and not any(name in family[0] for name in ORNATE)),
    ("opentype/urw-base35/[CNPU]*", LATIN, 4),
    ("opentype/ocr-b/OCRB.otf", LATIN, 3),
    ("opentype/ipafont-gothic/*", LATIN, 1),
    ("truetype/wqy/*", LATIN, 1),
    ("truetype/3270/*", LATIN, 0.5),
    ("truetype/adf/Switzera*", LATIN, 1),
    ("truetype/adf/VeranaSans*", LATIN, 0.7),
    ("truetype/andika/*", LATIN, 0.7),
    ("truetype/anonymous-pro/*", LATIN, 1),
    ("opentype/bebas-neue/*-[BR]*", LATIN, 0.5),
    ("opentype/cabin/*", LATIN, 1),
    ("truetype/cmu/cmun[bst][bmstx]*", LATIN, 1),
    ("opentype/courier-prime/*", LATIN, 1),
    ("opentype/dosis/*", LATIN, 0.7),
    ("opentype/inter/Inter-[BMRS]*", LATIN, 1.5),
    ("truetype/jetbrains-mono/*", LATIN, 1),
    ("*/karla/*", LATIN, 0.7),
    ("opentype/league-mono/*", LATIN, 1.5),
    ("opentype/linux-libertine/*_R*", LATIN, 0.7),
    ("truetype/manrope/*", LATIN, 0.7),
    ("truetype/mononoki/*", LATIN, 0.7),
    ("truetype/noto/Noto*Mono-*", LATIN, 1),
    ("truetype/opendin/*", LATIN, 0.5),
    ("truetype/osifont/*", LATIN, 0.7),
    ("truetype/oxygen/*", LATIN, 1),
    ("truetype/quicksand/*", LATIN, 0.5),
    ("opentype/roboto/slab/*", LATIN, 0.7),
    ("opentype/sora/*", LATIN, 0.7),
    ("truetype/terminus/*", LATIN, 0.5),
    ("truetype/tiresias/tiresias_[ilp]*", LATIN, 1),
    ("truetype/tuffy/T*", LATIN, 0.7),
    ("X11/misc/6x10-ISO8859-1.*", LATIN, 3),
    ("X11/misc/[6-9]x1[345]*-ISO8859-1.*", LATIN, 3),
    ("X11/misc/10x20-ISO8859-1.*", LATIN, 0.5),
]
PLAIN_HELD_BACK: list[Family] = [
    *(family for family in HELD_BACK if family[1] == LATIN and not any(name in family[0] for name in ORNATE)),
    ("truetype/vlgothic/*", LATIN, 1),
    ("X11/misc/clR[67]x1[02].*", LATIN, 1),
]


@dataclass(frozen=True)
class Typeface:
    path: Path
    letters: str


@cache
def files(pattern: str) -> list[Path]:
    found = sorted(path for path in FOLDER.glob(pattern) if path.suffix in (".ttf", ".otf", ".ttc", ".gz"))
    if not found:
        raise SystemExit(f"{FOLDER / pattern}: no such typeface; run tools/learning/install")
    return found


def choose(random: Random, families: list[Family]) -> Typeface:
    pattern, letters, _ = random.choices(families, [weight for _, _, weight in families])[0]
    return Typeface(random.choice(files(pattern)), letters)


@cache
def dot_pitch(path: Path) -> int:
    """The pixels that a dot of a bitmap typeface is drawn with, and 1 for any other typeface."""
    return EM // int(font(path).size)


@cache
def font(path: Path) -> ImageFont.FreeTypeFont:
    bitmap_height = re.search(r"x(\d+)", path.name) if path.suffix == ".gz" else None
    return ImageFont.truetype(
        path, int(bitmap_height[1]) if bitmap_height else EM, layout_engine=ImageFont.Layout.BASIC
    )


@cache
def glyph(path: Path, character: str) -> tuple[Ink, float]:
    """Its columns of ink, with room for an overhang, and its advance."""
    advance, pitch = font(path).getlength(character), dot_pitch(path)
    image = Image.new("L", (int(advance) + EM // 4 // pitch, LINE // pitch))
    ImageDraw.Draw(image).text((0, EM // pitch), character, 255, font(path), anchor="ls")
    columns = numpy.asarray(image).T.repeat(pitch, 0).repeat(pitch, 1)
    return numpy.pad(columns, ((0, 0), (0, LINE % pitch))), advance * pitch


@cache
def height_of(path: Path, character: str) -> int:
    """From the baseline to its top."""
    return EM - int(glyph(path, character)[0].any(axis=0).argmax())


@cache
def is_slanted(path: Path) -> bool:
    return bool(re.search("Italic|Oblique", font(path).getname()[1] or ""))


@cache
def repertoire(path: Path) -> str:
    """The printable ASCII that it draws as such. Some typefaces lack signs, and some have capitals only."""
    missing, has_small_letters = glyph(path, "\U0010fffd")[0], height_of(path, "x") < 0.9 * height_of(path, "H")
    drawn = (one for one in block(0x21, 0x7E) if glyph(path, one)[0].any())
    drawn = (one for one in drawn if not numpy.array_equal(glyph(path, one)[0], missing))
    return " " + "".join(one for one in drawn if has_small_letters or not one.islower())
