"""Times symgrade beside zxing-cpp, on one thread, and prints the table of docs/speed.md.

    pip install zxing-cpp==3.2.1 numpy pillow
    python3 tools/compare_speed.py --cards CARD.BMP... --composites PICTURE... --labels PICTURE... \
        --screens PICTURE... --texts PICTURE...

The other pictures are drawn by examples/make_pages.rs. zxing-cpp reads pictures that are already in memory, limited to
the symbologies that symgrade has. The two take turns, so that a busy moment of the machine falls on both, and each
figure is the best of the rounds.
"""

import argparse
import csv
import json
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy
import zxingcpp
from PIL import Image

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 3
READS = 3
ARTWORK = ("guilloche", "halftone", "weave", "prose")
FORMATS = (
    "EAN13,EAN8,UPCA,UPCE,Code128,Code39,ITF,DataBar,DataBarExpanded,DataBarLimited,"
    "DataMatrix,QRCode,PDF417,MicroPDF417"
)

# Gives the milliseconds that one picture takes.
Timer = Callable[[], float]


@dataclass
class Comparison:
    work: str
    timer: Timer
    yardstick: str
    yardstick_timer: Timer
    target: float


def build() -> dict[str, str]:
    """Builds the command, the benchmark and the page maker, and gives each one's program."""
    targets = ["--bin", "symgrade", "--bench", "pictures", "--example", "make_pages"]
    command = ["cargo", "build", "--release", "--quiet", "--message-format=json", *targets]
    messages = subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    built = [message for message in map(json.loads, messages.splitlines()) if message.get("executable")]
    return {message["target"]["name"]: message["executable"] for message in built}


def milliseconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def peer(pictures: list[Path]) -> float:
    formats = zxingcpp.barcode_formats_from_str(FORMATS)
    reads = [partial(zxingcpp.read_barcodes, numpy.array(Image.open(path).convert("L")), formats) for path in pictures]
    return statistics.mean(statistics.median(milliseconds(read) for _ in range(READS)) for read in reads)


def peer_from_files(pictures: list[Path]) -> float:
    def decode(path: Path) -> object:
        return numpy.array(Image.open(path).convert("L"))

    return peer(pictures) + statistics.mean(milliseconds(partial(decode, path)) for path in pictures)


def in_memory(bench: str, pictures: list[Path], *options: str) -> float:
    table = subprocess.run([bench, *options, *pictures], check=True, stdout=subprocess.PIPE, text=True).stdout
    return statistics.mean(float(row["verify_ms"]) for row in csv.DictReader(table.splitlines()))


def whole_command(program: str, pictures: list[Path], *options: str) -> float:
    # An empty folder, so that no symgrade.toml applies.
    with tempfile.TemporaryDirectory() as scratch:
        command = [program, "grade", "--format", "json", "--jobs", "1", *options, *map(str, pictures)]
        run = partial(
            subprocess.run, command, cwd=scratch, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        )
        done = run()
        if done.returncode > 1:
            raise SystemExit(done.stderr)
        return milliseconds(run) / len(pictures)


def comparisons(programs: dict[str, str], sets: dict[str, list[Path]], pages: Path) -> list[Comparison]:
    program, bench = programs["symgrade"], programs["pictures"]
    cards, composites, labels = sets["cards"], sets["composites"], sets["labels"]

    def beside_peer(work: str, pictures: list[Path], target: float) -> Comparison:
        return Comparison(work, partial(in_memory, bench, pictures), "zxing-cpp", partial(peer, pictures), target)

    def page(name: str) -> Timer:
        return partial(in_memory, bench, [pages / f"{name}.png"])

    def with_layout(name: str) -> Timer:
        sheet, layout = pages / f"{name}.png", pages / f"{name}.toml"
        subprocess.run([program, "learn", sheet, "--output", layout], check=True, stdout=subprocess.DEVNULL)
        return partial(in_memory, bench, [sheet], "--layout", str(layout))

    command = partial(whole_command, program, cards)
    matrices = [pages / "data-matrix.png", pages / "qr-code.png"]
    return [
        Comparison(
            "the whole command over whole labels",
            partial(whole_command, program, labels),
            "zxing-cpp with decoding",
            partial(peer_from_files, labels),
            0.5,
        ),
        Comparison(
            "the whole command with --text",
            partial(whole_command, program, sets["texts"], "--text", "--tone", "linear"),
            "zxing-cpp with decoding",
            partial(peer_from_files, sets["texts"]),
            1,
        ),
        beside_peer("a symbol on a fine screen, in memory", sets["screens"], 5),
        *(beside_peer(f"A4 of {kind}, in memory", [pages / f"a4-600-dpi-{kind}.png"], 1) for kind in ARTWORK),
        beside_peer("a card in memory", cards, 0.1),
        Comparison("the whole command over the cards", command, "zxing-cpp", partial(peer, cards), 0.13),
        beside_peer("composites in memory", composites, 0.17),
        beside_peer("1.3 megapixels with a matrix symbol, in memory", matrices, 0.33),
        Comparison("100 labels with a layout", with_layout("labels-100"), "10 labels", with_layout("labels-10"), 12),
        Comparison("slanted random stripes", page("a4-600-dpi-slanted-stripes"), "15 labels", page("a4-600-dpi"), 3),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cards", type=Path, nargs="+", required=True, help="camera pictures of test cards")
    parser.add_argument("--composites", type=Path, nargs="+", required=True, help="pictures of one composite each")
    parser.add_argument("--labels", type=Path, nargs="+", required=True, help="labels with text and artwork")
    parser.add_argument("--screens", type=Path, nargs="+", required=True, help="a symbol on a fine screen each")
    parser.add_argument("--texts", type=Path, nargs="+", required=True, help="labels that print their data as text")
    sets = {name: [path.resolve() for path in paths] for name, paths in vars(parser.parse_args()).items()}
    programs = build()
    with tempfile.TemporaryDirectory() as pages:
        subprocess.run([programs["make_pages"], pages], check=True)
        print("| Work | ms | Compared with | ms | Ratio | Target |\n|---|---|---|---|---|---|")
        for row in comparisons(programs, sets, Path(pages)):
            rounds = [(row.timer(), row.yardstick_timer()) for _ in range(ROUNDS)]
            own, other = (min(times) for times in zip(*rounds, strict=True))
            print(f"| {row.work} | {own:.2f} | {row.yardstick} | {other:.2f} | {own / other:.2f} | {row.target} |")


if __name__ == "__main__":
    main()
