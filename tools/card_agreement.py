"""Compares symgrade with the stated values of test cards, and prints the mean and worst errors as a table.

    python3 tools/card_agreement.py CARDS.csv PICTURE... [-- GRADING OPTIONS]

CARDS.csv has the columns file, symbol_contrast, modulation, defects and decodability; a value may be empty.
With --range, it also counts the cards whose stated values earn a grade within the range.
"""

import csv
import itertools
import json
import statistics
import subprocess
import sys
from pathlib import Path

# ISO/IEC 15416: the values that earn the grades 0 to 4.
SCALES = {
    "symbol_contrast": (0.15, 0.20, 0.40, 0.55, 0.70),
    "modulation": (0.30, 0.40, 0.50, 0.60, 0.70),
    "defects": (0.3001, 0.30, 0.25, 0.20, 0.15),
    "decodability": (0.20, 0.25, 0.37, 0.50, 0.62),
}
MANIFEST = Path(__file__).resolve().parent.parent / "Cargo.toml"


def grade_of(name: str, value: float) -> float:
    steps = itertools.pairwise(SCALES[name])
    return round(sum(min(1.0, max(0.0, (value - lower) / (upper - lower))) for lower, upper in steps), 1)


def main(table: str, *arguments: str) -> None:
    with open(table, encoding="utf-8-sig", newline="") as file:
        stated = {row["file"]: row for row in csv.DictReader(file)}
    program = ["cargo", "run", "--release", "--quiet", "--manifest-path", str(MANIFEST), "--"]
    command = [*program, "grade", "--format", "json", *(argument for argument in arguments if argument != "--")]
    pages = [
        json.loads(line) for line in subprocess.run(command, check=False, stdout=subprocess.PIPE).stdout.splitlines()
    ]
    errors: dict[str, list[float]] = {name: [] for name in SCALES}
    within: list[bool] = []
    for page in pages:
        symbol = next((symbol for symbol in page["symbols"] if symbol["data"]), None)
        if symbol is None:
            raise SystemExit(f"{page['file']}: no symbol decodes")
        card = stated[Path(page["file"]).name]
        for name in filter(card.get, SCALES):
            errors[name].append(abs(symbol["linear"]["parameters"][name]["value"] - float(card[name])))
        if "grade_range" in symbol:
            least, greatest = symbol["grade_range"]
            grade = min(grade_of(name, float(card[name])) for name in filter(card.get, SCALES))
            within.append(least <= grade <= greatest)
    print("| Parameter | Cards | Mean error | Worst error |\n|---|---|---|---|")
    for name, found in errors.items():
        if found:
            print(f"| {name} | {len(found)} | {statistics.mean(found):.3f} | {max(found):.3f} |")
    if within:
        print(f"The stated values' grade lies within the range on {sum(within)} of {len(within)} cards.")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
