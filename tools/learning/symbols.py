"""Symbols with random valid data, as Zint encodes them."""

import string
from dataclasses import dataclass
from random import Random

import numpy
import zint
from drawing import Ink, Kind

EAN_UPC = ("ean-13", "upc-a", "ean-8", "upc-e")
# Zint's names, without and with a 2D component.
LINEAR = {
    "ean-13": ("EANX", "EANX_CC"),
    "upc-a": ("UPCA", "UPCA_CC"),
    "ean-8": ("EANX", "EANX_CC"),
    "upc-e": ("UPCE", "UPCE_CC"),
    "gs1-128": ("GS1_128", "GS1_128_CC"),
    "databar-omni": ("DBAR_OMN", "DBAR_OMN_CC"),
    "databar-stacked": ("DBAR_STK", "DBAR_STK_CC"),
    "databar-stacked-omni": ("DBAR_OMNSTK", "DBAR_OMNSTK_CC"),
    "databar-limited": ("DBAR_LTD", "DBAR_LTD_CC"),
    "databar-expanded": ("DBAR_EXP", "DBAR_EXP_CC"),
    "databar-expanded-stacked": ("DBAR_EXPSTK", "DBAR_EXPSTK_CC"),
    "itf": ("C25INTER", ""),
    "code-39": ("CODE39", ""),
}
OTHERS = {
    "data-matrix": ("DATAMATRIX", Kind.DATA_MATRIX),
    "qr-code": ("QRCODE", Kind.QR_CODE),
    "pdf417": ("PDF417", Kind.MULTI_ROW),
    "micro-pdf417": ("MICROPDF417", Kind.MULTI_ROW),
    "aztec": ("AZTEC", Kind.OTHER_SYMBOL),
    "maxicode": ("MAXICODE", Kind.OTHER_SYMBOL),
    "dotcode": ("DOTCODE", Kind.OTHER_SYMBOL),
    "han-xin": ("HANXIN", Kind.OTHER_SYMBOL),
    "micro-qr": ("MICROQR", Kind.OTHER_SYMBOL),
    "rmqr": ("RMQR", Kind.OTHER_SYMBOL),
    "pharmacode": ("PHARMA", Kind.OTHER_SYMBOL),
    "four-state": ("RM4SCC", Kind.OTHER_SYMBOL),
}
# Their marks are no squares, so Zint draws them with so many pixels to a module.
FINE_DETAIL = {"maxicode": 10, "dotcode": 8}


@dataclass
class Symbol:
    symbology: str
    kind: Kind
    # Without quiet zones, with `detail` pixels to a module.
    ink: Ink
    detail: int = 1
    # In modules: the height of a 2D component with its separator, and where an add-on's gap starts.
    component_height: int = 0
    add_on_start: int = 0


def digits(random: Random, count: int) -> str:
    return "".join(random.choices(string.digits, k=count))


def lot(random: Random, least: int, most: int) -> str:
    return "".join(random.choices(string.ascii_uppercase + string.digits, k=random.randint(least, most)))


def gtin(random: Random) -> str:
    body = "0950" + digits(random, 9)
    return body + str(-sum(int(digit) * (1 if place % 2 else 3) for place, digit in enumerate(body)) % 10)


def expiry_and_lot(random: Random) -> str:
    return f"(17){random.randint(27, 35)}{random.randint(1, 12):02}{random.randint(1, 28):02}(10){lot(random, 3, 9)}"


def encoder(name: str) -> zint.Symbol:
    symbol = zint.Symbol()
    symbol.symbology = getattr(zint.Symbology, name)
    symbol.input_mode = zint.InputMode.GS1PARENS
    symbol.output_options = zint.OutputOptions.COMPLIANT_HEIGHT | zint.OutputOptions.BARCODE_NO_QUIET_ZONES
    symbol.show_text = False
    symbol.scale = 0.5
    return symbol


def drawn(symbol: zint.Symbol, data: str) -> Ink:
    symbol.encode(data.encode())
    symbol.buffer()
    ink: Ink = (numpy.array(symbol.bitmap)[:, :, 0] < 128).astype(numpy.float32)
    columns = numpy.flatnonzero(ink.any(axis=0))
    return ink[:, columns[0] : columns[-1] + 1]


def linear_data(random: Random, symbology: str) -> str:
    if symbology in EAN_UPC:
        first, count = {"ean-13": ("95", 10), "upc-a": ("6", 10), "ean-8": ("95", 5), "upc-e": ("0", 4)}[symbology]
        return (
            first
            + digits(random, count)
            + (f"{random.randint(1, 9)}{random.randint(5, 9)}" if symbology == "upc-e" else "")
        )
    if symbology == "gs1-128" or "expanded" in symbology:
        return f"(01){gtin(random)}" + random.choice(("", f"(3103)00{digits(random, 4)}"))
    return lot(random, 4, 9) if symbology == "code-39" else gtin(random)


def linear(random: Random, symbology: str, has_component: bool, has_add_on: bool = False) -> Symbol:
    has_component = has_component and bool(LINEAR[symbology][1])
    symbol, data = encoder(LINEAR[symbology][has_component]), linear_data(random, symbology)
    has_add_on = has_add_on and symbology in EAN_UPC and symbology != "ean-8"
    if has_add_on:
        data += "+" + digits(random, random.choice((2, 5)))
        symbol.option_2 = random.randint(9, 12)
    symbol.guard_descent = random.choice((0, 5))
    if has_component:
        symbol.primary = data
        more = ("", "", "", "", f"(21){lot(random, 4, 20)}", f"(91){lot(random, 15, 30)}")
        data = expiry_and_lot(random) + random.choice(more)
    ink = drawn(symbol, data)
    # Rows of codewords and separators are at most 3X high, and the first higher run of equal rows is of bars.
    is_repeated = (ink[:-4] == ink[4:]).all(axis=1) & (ink[:-4] == ink[2:-2]).all(axis=1)
    top = int(is_repeated.argmax()) if has_component else 0
    if "stacked" not in symbology and symbology != "databar-limited":
        surplus = len(ink) - top - random.randint(25 if symbology in EAN_UPC else 13, 60)
        ink = numpy.delete(ink, slice(top + 10, top + 10 + max(0, min(surplus, len(ink) - top - 16))), axis=0)
    width = 51 if symbology == "upc-e" else 95
    return Symbol(symbology, Kind.BARS, ink, 1, top, (width + 3 * has_component + 3) * has_add_on)


def other(random: Random, symbology: str) -> Symbol:
    name, kind = OTHERS[symbology]
    symbol, data = encoder(name), lot(random, 3, random.choice((10, 30, 60, 120)))
    if symbology in ("data-matrix", "qr-code") and random.random() < 0.5:
        symbol.input_mode |= zint.InputMode.GS1
        data = f"(01){gtin(random)}{expiry_and_lot(random)}(21){lot(random, 4, 14)}"
    data = {"micro-qr": data[:14], "maxicode": data[:60], "four-state": data[:12]}.get(symbology, data)
    if symbology == "pharmacode":
        data = str(random.randint(30, 9000))
    detail = FINE_DETAIL.get(symbology, 1)
    symbol.scale = 1 if symbology == "maxicode" else detail / 2
    return Symbol(symbology, kind, drawn(symbol, data), detail)
