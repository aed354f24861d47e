"""Renders lines of text, and trains the recogniser on them. The same arguments give the same weights on one machine.

python train_recogniser.py ../../src/text/recogniser.bin
"""

import argparse
from multiprocessing import Pool
from pathlib import Path

import classifier
import cv2
import numpy
import recogniser
import torch
from classifier import Layer, Tensor
from drawing import Ink
from strips import ALPHABET, strip
from torch.nn import functional
from typefaces import PLAIN_FOR_TRAINING, PLAIN_HELD_BACK

SEED = 24723
STEPS = 60_000
BATCH = 64
# Strips are rendered while the training runs: a further lot joins after every so many steps.
STRIPS_PER_LOT, STEPS_PER_LOT, LOTS = 2000, 120, 320
MOST_CHARACTERS = 24
# For the inner layers, and for the first, the last and the biases.
LEARNING_RATES = (0.005, 0.002)
WARM_UP_STEPS = 200
UPSIDE_DOWN_WEIGHT = 2.0
# A strip is shown the more often the higher its last loss was, within these bounds.
LEAST_DIFFICULTY, MOST_DIFFICULTY = 0.3, 1.5


def lot(number: int) -> list[Ink]:
    """The strips' levels, their characters' classes, and which are upside down. Lot 0 is in held-back typefaces."""
    families = PLAIN_FOR_TRAINING if number else PLAIN_HELD_BACK
    strips = [strip(number * STRIPS_PER_LOT + seed, families) for seed in range(STRIPS_PER_LOT)]
    classes = numpy.zeros((len(strips), MOST_CHARACTERS), numpy.int8)
    for row, one in zip(classes, strips, strict=True):
        row[: len(one.text)] = [1 + ALPHABET.index(character) for character in one.text]
    return [numpy.stack([one.levels for one in strips]), classes, numpy.array([one.is_upside_down for one in strips])]


def losses(layers: list[Layer], batch: list[Tensor]) -> tuple[Tensor, Tensor]:
    """For each strip: that of its text, unless it is upside down, and that of which way up it is."""
    levels, classes, is_upside_down = batch
    with torch.autocast("cpu", torch.bfloat16):
        outputs = recogniser.outputs(layers, levels / 100)
    likelihoods = outputs[..., :-1].log_softmax(2).transpose(0, 1)
    frames, lengths = torch.full((len(levels),), len(likelihoods)), (classes > 0).sum(1)
    of_text = functional.ctc_loss(likelihoods, classes.long(), frames, lengths, reduction="none", zero_infinity=True)
    odds = outputs[..., -1].mean(1)
    of_way_up = functional.binary_cross_entropy_with_logits(odds, is_upside_down.float(), reduction="none")
    return of_text * ~is_upside_down, of_way_up


def report(layers: list[Layer], strips: list[Tensor]) -> str:
    with torch.no_grad():
        of_text, of_way_up = losses(layers, strips)
    return (
        f"loss {of_text.mean():.3f}, median {of_text.median():.3f}; {(of_way_up > 0.7).float().mean():.2%} wrong way up"
    )


def train(steps: int, output: Path) -> None:
    with Pool(1, initializer=cv2.setNumThreads, initargs=(1,)) as pool:
        lots = ([torch.from_numpy(part) for part in one] for one in pool.imap(lot, range(LOTS + 1)))
        held_back, layers = next(lots), recogniser.untrained()
        strips = [part.new_empty(LOTS * STRIPS_PER_LOT, *part.shape[1:]) for part in held_back]
        difficulty, count = torch.full((len(strips[0]),), MOST_DIFFICULTY), 0
        inner = [weights for weights, _ in layers[1:-1]]
        outer = [layers[0][0], layers[-1][0], *(biases for _, biases in layers)]
        optimisers = [torch.optim.Muon(inner, weight_decay=0.03), torch.optim.AdamW(outer, weight_decay=0.01)]
        for step in range(1, steps + 1):
            if step % STEPS_PER_LOT == 1 and count < len(difficulty):
                for part, fresh in zip(strips, next(lots), strict=True):
                    part[count : count + STRIPS_PER_LOT] = fresh
                count += STRIPS_PER_LOT
            candidates = torch.randint(count, (8 * BATCH,))
            chosen = candidates[torch.multinomial(difficulty[candidates], BATCH)]
            of_text, of_way_up = losses(layers, [part[chosen] for part in strips])
            (of_text + UPSIDE_DOWN_WEIGHT * of_way_up).mean().backward()
            torch.nn.utils.clip_grad_norm_(inner + outer, 5.0)
            for optimiser, rate in zip(optimisers, LEARNING_RATES, strict=True):
                optimiser.param_groups[0]["lr"] = rate * min(step / WARM_UP_STEPS, 1 - step / steps)
                optimiser.step()
                optimiser.zero_grad()
            difficulty[chosen] = of_text.detach().clamp(LEAST_DIFFICULTY, MOST_DIFFICULTY)
            if step % (steps // 30) == 0:
                print(f"step {step}, in typefaces held back: {report(layers, held_back)}", flush=True)
                classifier.save(layers, output)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("--steps", type=int, default=STEPS)
    arguments = parser.parse_args()
    torch.manual_seed(SEED)
    torch.set_num_threads(1)
    train(arguments.steps, arguments.output)


if __name__ == "__main__":
    main()
