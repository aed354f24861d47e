"""Renders scenes, and trains the finder's classifier on them. The same arguments give the same weights on one machine.

python train_classifier.py survey ../../src/locate/regions/survey.bin
python train_classifier.py close-look ../../src/locate/regions/close_look.bin
"""

import argparse
import tempfile
from dataclasses import dataclass
from pathlib import Path

import classifier
import cv2
import numpy
import torch
from classifier import Layer, Tensor
from drawing import Kind
from scenes import UNNAMED, scene
from torch.nn import functional
from typefaces import FOR_TRAINING, HELD_BACK, Family


@dataclass(frozen=True)
class Course:
    scenes: int
    steps: int
    # The features of a block of 2 × 2 cells, and of 4 × 4.
    widths: tuple[int, int]


SEED = 15416
# The survey runs over all print, so it is the narrower.
COURSES = {"survey": Course(34_000, 45_000, (48, 64)), "close-look": Course(26_000, 42_000, (64, 96))}
SCENES_PER_FILE = 1000
BATCH = 8
# For the inner layers, and for the first, the last and the biases.
LEARNING_RATES = (0.008, 0.002)
WARM_UP_STEPS = 100
# What the parts of the loss count: telling symbols from other print, naming a symbol and other print, and the module.
SYMBOL_WEIGHT = 2.0
NAME_WEIGHTS = torch.tensor([0.15, 0.15, 0.5, 0.5, 0.5, 0.5, 0.5])
MODULE_WEIGHT = 0.3
# A matrix symbol covers far fewer cells than bars do, and matters as much.
KIND_WEIGHTS = torch.tensor([1.0, 1.0, 0.7, 1.2, 2.2, 2.2, 1.3])
# A scene is shown the more often the higher its last loss was, within these bounds.
LEAST_DIFFICULTY, MOST_DIFFICULTY = 0.1, 0.7
FIELDS = ("greys", "kinds", "modules", "is_read")


def rendered(folder: Path, course: str, first_seed: int, count: int, families: list[Family]) -> list[Tensor]:
    """One tensor for each of `FIELDS`. Scenes that are in the folder already are not drawn again."""
    files = []
    for start in range(first_seed, first_seed + count, SCENES_PER_FILE):
        files.append(folder / f"{course}-{start}.npz")
        if not files[-1].exists():
            scenes = [scene(seed, families, course == "close-look") for seed in range(start, start + SCENES_PER_FILE)]
            numpy.savez(files[-1], *(numpy.stack([getattr(one, field) for one in scenes]) for field in FIELDS))
    parts = range(len(FIELDS))
    return [torch.from_numpy(numpy.concatenate([numpy.load(file)[f"arr_{part}"] for file in files])) for part in parts]


def turned(batch: list[Tensor], way: int) -> list[Tensor]:
    """One of the eight turns and mirror images of a square."""
    axes = [axis for axis in (1, 2) if way & axis]
    return [(part.transpose(1, 2) if way & 4 else part).flip(axes).contiguous() for part in batch]


def losses(layers: list[Layer], batch: list[Tensor]) -> tuple[Tensor, Tensor, Tensor]:
    """For each printed cell that has a right name: its loss, its scene, and whether a symbol was told from the rest."""
    greys, kinds, modules, is_read = batch
    is_print, patches = classifier.printed_cells(greys, is_read)
    with torch.autocast("cpu", torch.bfloat16):
        outputs = classifier.outputs(layers, is_print, patches)
    is_named = kinds[is_print] != UNNAMED
    outputs, kinds, modules = outputs[is_named], kinds[is_print][is_named].long(), modules[is_print][is_named]
    is_symbol = kinds >= Kind.BARS
    odds = outputs[:, Kind.BARS : -1].logsumexp(1) - outputs[:, : Kind.BARS].logsumexp(1)
    loss = functional.cross_entropy(outputs[:, :-1], kinds, NAME_WEIGHTS, reduction="none")
    loss = loss + SYMBOL_WEIGHT * functional.binary_cross_entropy_with_logits(odds, is_symbol.float(), reduction="none")
    loss = loss + MODULE_WEIGHT * is_symbol * functional.smooth_l1_loss(
        outputs[:, -1], modules, reduction="none", beta=0.3
    )
    return loss * KIND_WEIGHTS[kinds], is_print.nonzero()[is_named, 0], torch.stack([is_symbol, odds > 0], 1)


def report(layers: list[Layer], scenes: list[Tensor]) -> str:
    with torch.no_grad():
        results = [losses(layers, list(batch)) for batch in zip(*(part.split(50) for part in scenes), strict=True)]
    loss, _, answers = (torch.cat(parts) for parts in zip(*results, strict=True))
    is_symbol, is_called_one = answers.T
    missed, false = (~is_called_one[is_symbol]).float().mean(), is_called_one[~is_symbol].float().mean()
    return f"loss {loss.mean():.3f}; {missed:.2%} of symbols' cells missed, {false:.2%} of other cells taken for them"


def train(scenes: list[Tensor], held_back: list[Tensor], course: Course, output: Path) -> None:
    layers, steps = classifier.untrained(*course.widths), course.steps
    inner = [weights for weights, _ in layers[1:-1]]
    outer = [layers[0][0], layers[-1][0], *(biases for _, biases in layers)]
    optimisers = [
        torch.optim.Muon(inner, weight_decay=0.04),
        torch.optim.AdamW(outer, weight_decay=0),
    ]
    difficulty = torch.full((len(scenes[0]),), MOST_DIFFICULTY)
    for step in range(1, steps + 1):
        chosen = torch.multinomial(difficulty, BATCH, replacement=True)
        loss, of_scene, _ = losses(layers, turned([part[chosen] for part in scenes], step % 8))
        loss.mean().backward()
        torch.nn.utils.clip_grad_norm_(inner + outer, 1.0)
        for optimiser, rate in zip(optimisers, LEARNING_RATES, strict=True):
            optimiser.param_groups[0]["lr"] = rate * min(step / WARM_UP_STEPS, 1 - step / steps)
            optimiser.step()
            optimiser.zero_grad()
        cells = torch.bincount(of_scene, minlength=BATCH).clamp(min=1)
        mean_losses = torch.zeros(BATCH).index_add(0, of_scene, loss.detach()) / cells
        difficulty[chosen] = mean_losses.clamp(LEAST_DIFFICULTY, MOST_DIFFICULTY)
        if step % (steps // 10) == 0:
            print(f"step {step}, in typefaces held back: {report(layers, held_back)}", flush=True)
            classifier.save(layers, output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("course", choices=COURSES)
    parser.add_argument("output", type=Path)
    parser.add_argument("--keep", type=Path, help="a folder in which the scenes stay for another run")
    arguments = parser.parse_args()
    course = COURSES[arguments.course]
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        held_back = rendered(folder, arguments.course, 0, SCENES_PER_FILE, HELD_BACK)
        scenes = rendered(folder, arguments.course, SCENES_PER_FILE, course.scenes, FOR_TRAINING)
    train(scenes, held_back, course, arguments.output)


if __name__ == "__main__":
    main()
