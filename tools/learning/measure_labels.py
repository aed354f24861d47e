"""Grades fresh labels, half of them good and half with a ruined symbol, and counts both kinds of error.

python measure_labels.py ../../target/release/symgrade 2000 7000000 --keep FOLDER
"""

import argparse
import json
import subprocess
import tempfile
from collections import Counter
from multiprocessing import Pool
from pathlib import Path
from typing import Any

import cv2
from labels import picture


def draw(path: Path) -> None:
    """Beside the picture goes the number of symbols, 2D components and add-ons in it."""
    if path.exists():
        return
    seed, kind = path.stem.split("-")
    label = picture(int(seed), kind == "ruined")
    symbols = [one.symbol for one in label.prints]
    parts = sum(1 + bool(symbol.component_height) + bool(symbol.add_on_start) for symbol in symbols)
    path.with_suffix(".txt").write_text(f"{parts} {label.ruined.name} {symbols[-1].symbology}")
    cv2.imwrite(str(path), label.greys, [cv2.IMWRITE_JPEG_QUALITY, 92])


def outcome(report: dict[str, Any]) -> str:
    path = Path(report["file"])
    if path.stem.endswith("good"):
        return f"good, {report['verdict']}"
    if report["verdict"] != "pass":
        return f"ruined, {report['verdict']}"
    bars = report["symbols"]
    parts = len(report["symbols_2d"]) + sum(1 + bool(one["cc"]) + bool(one["linear"]["add_on"]) for one in bars)
    is_whole = parts == int(path.with_suffix(".txt").read_text().split()[0])
    return "damaged, but all of it reads and earns a pass" if is_whole else "ruined, pass"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("program", type=Path)
    parser.add_argument("labels", type=int)
    parser.add_argument("first_seed", type=int)
    parser.add_argument("--keep", type=Path, help="a folder in which the pictures stay")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, Pool(initializer=cv2.setNumThreads, initargs=(1,)) as pool:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        seeds = range(arguments.first_seed, arguments.first_seed + arguments.labels)
        paths = [folder / f"{seed}-{'ruined' if seed % 2 else 'good'}.jpg" for seed in seeds]
        pool.map(draw, paths)
        command = [arguments.program.resolve(), "grade", "--format", "json", "--tone", "linear", *paths]
        lines = subprocess.run(command, cwd=scratch, stdout=subprocess.PIPE, text=True, check=False).stdout.splitlines()
        outcomes = {report["file"]: outcome(report) for report in map(json.loads, lines)}
    for file, result in outcomes.items():
        if result == "ruined, pass" or (result.startswith("good") and result != "good, pass"):
            print(f"{Path(file).name}: {result}")
    for result, count in sorted(Counter(outcomes.values()).items()):
        print(f"{count:5} {result}")


if __name__ == "__main__":
    main()
