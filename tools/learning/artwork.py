"""Print that is neither text nor a symbol, and what lies round a label. `unit` is a typical stroke, in pixels."""

import math
from collections.abc import Callable
from random import Random

import cv2
import numpy
from drawing import Ink, blank, blurred, clouds, generator, log_uniform, paste, ramp, resized
from lettering import line, style, words
from PIL import Image
from typefaces import Family

Painter = Callable[[Random, int, int, float, list[Family]], Ink]


def table(random: Random, width: int, height: int, unit: float, families: list[Family]) -> Ink:
    sheet, rule = blank(width, height), max(1, round(unit * random.uniform(0.2, 1.2)))
    rows = min(14, max(1, round(height / (unit * random.uniform(6, 16)))))
    columns = min(8, max(1, round(width / (unit * log_uniform(random, 8, 70)))))
    lettering, manner = style(random, families, height / rows * random.uniform(0.4, 0.9)), random.uniform(0, 0.5)
    texts = [words(random, lettering.typeface.letters, 8, manner)[: random.randint(1, 8)] for _ in range(4)]
    entries = [line(text, lettering) for text in texts]
    is_filled = random.random() < 0.85
    for row in range(rows * is_filled):
        for column in range(columns):
            paste(sheet, random.choice(entries), column * width // columns + 2 * rule, row * height // rows)
    for row in range(rows + 1):
        sheet[row * (height - rule) // rows :][:rule] = 1
    for column in range((columns + 1) * (random.random() < 0.8)):
        sheet[:, column * (width - rule) // columns :][:, :rule] = 1
    return sheet


def logos(random: Random, width: int, height: int, unit: float, families: list[Family]) -> Ink:
    """A row of badges: rings, frames and solids, round letters or a figure."""
    sheet, side = blank(width, height), max(8, int(min(width, height) * random.uniform(0.6, 1)))
    for left in range(0, width - side + 1, int(side * random.uniform(1.05, 1.4)) + 1):
        badge, is_solid = numpy.zeros((side, side), numpy.uint8), random.random() < 0.5
        pen = max(1, round(side * random.uniform(0.02, 0.12)))
        corners, inset = random.choice((3, 4, 4, 4, 4, 6, 40, 40, 40)), pen / 2 + 1
        for ring in range(1 if is_solid else random.choice((1, 1, 1, 2))):
            radius = (side / 2 - inset - 2 * ring * pen) * (math.sqrt(2) if corners == 4 else 1)
            angles = (numpy.arange(corners) + 0.5) * math.tau / corners
            outline = (side / 2 + radius * numpy.stack([numpy.sin(angles), numpy.cos(angles)], 1)).astype(numpy.int32)
            if is_solid:
                cv2.fillPoly(badge, [outline], (255,), cv2.LINE_AA)
            else:
                cv2.polylines(badge, [outline], True, (255,), pen, cv2.LINE_AA)
        lettering = style(random, families, side * random.uniform(0.35, 0.6))
        inside = line(words(random, lettering.typeface.letters, 3, 0.9)[: random.randint(1, 3)], lettering)
        if random.random() < 0.3:
            inside = shapes(random, side * 2 // 3, side * 2 // 3, unit, families)
        figure = blank(side, side)
        paste(figure, inside, (side - inside.shape[1]) // 2, (side - inside.shape[0]) // 2)
        paste(sheet, numpy.abs(badge.astype(numpy.float32) / 255 - figure), left, 0)
    return sheet


def shapes(random: Random, width: int, height: int, unit: float, _: list[Family]) -> Ink:
    """Figures that hide one another, in black and white as a pictogram's or in greys as a scene's."""
    sheet, is_scene = numpy.zeros((height, width), numpy.uint8), random.random() < 0.5
    for _figure in range(int(log_uniform(random, 3, 150 if is_scene else 14))):
        grey = (random.randrange(256) if is_scene else random.choice((0, 255, 255)),)
        size = log_uniform(random, 0.04, 0.6) * max(width, height)
        centre = (random.randrange(width), random.randrange(height))
        pen = random.choice((-1, max(1, round(unit * log_uniform(random, 0.3, 3)))))
        corners = [[at + random.uniform(-size, size) for at in centre] for _corner in range(random.randint(2, 5))]
        points = numpy.array(corners, numpy.int32)
        figure = random.randrange(4)
        if figure == 0:
            axes = (int(size), int(size * random.uniform(0.2, 1)))
            cv2.ellipse(sheet, centre, axes, random.uniform(0, 180), 0, 360, grey, pen, cv2.LINE_AA)
        elif figure == 1:
            cv2.rectangle(sheet, centre, points[0].tolist(), grey, pen)
        elif pen < 0:
            cv2.fillPoly(sheet, [points], grey, cv2.LINE_AA)
        else:
            cv2.polylines(sheet, [points], False, grey, pen, cv2.LINE_AA)
    return sheet.astype(numpy.float32) / 255


def rules(random: Random, width: int, height: int, unit: float, _: list[Family]) -> Ink:
    """Frames one inside another, and lines that are whole, dashed or marked as a scale."""
    sheet, pen = blank(width, height), max(1, round(unit * log_uniform(random, 0.25, 2.5)))
    inset = pen
    for _frame in range(random.choice((0, 1, 1, 2, 4))):
        cv2.rectangle(sheet, (inset, inset), (width - inset, height - inset), (random.choice((1, 1, 0.5)),), pen)
        inset += round(pen * random.uniform(1.5, 4))
    dash = round(pen * random.uniform(2, 8))
    is_inked = numpy.arange(width) % dash < dash * random.choice((1, 1, 1, 0.3, 0.6))
    for _line in range(random.randint(0, 5)):
        top = random.randrange(height)
        sheet[top : top + pen * random.choice((1, 1, 1, 3)), inset:-inset] = is_inked[inset:-inset]
    return sheet


def halftone(random: Random, width: int, height: int, unit: float, families: list[Family]) -> Ink:
    """A picture or a tint: in round dots, in lines, in ordered dither, by error diffusion, or too fine for dots to show."""
    pitch, dot = log_uniform(random, 3, 24), log_uniform(random, 0.8, 6)
    manner = random.random()
    detail = log_uniform(random, max(45, 4 * pitch if manner < 0.4 else 12 * dot), 240)
    tones = 0.5 + clouds(random, width, height, detail) * random.choice((0, 0.15, 0.2, 0.3, 0.45))
    if random.random() < 0.25:
        tones = blurred(shapes(random, width, height, unit, families), 2)
    tones = numpy.clip(tones + random.uniform(-0.3, 0.2), 0, 1)
    if manner < 0.4:
        angle = random.choice((0, math.pi / 4, math.pi / 4, random.random()))
        waves = [numpy.cos(ramp(width, height, angle + turn) * (math.tau / pitch)) for turn in (0, math.pi / 2)]
        screen = (waves[0] + waves[random.random() < 0.85]) / 4 + 0.5
        return numpy.clip((tones - screen) * pitch + 0.5, 0, 1)
    if manner < 0.5:
        return tones
    tones = resized(tones, width / dot, height / dot)
    if manner < 0.9:
        dots = numpy.asarray(Image.fromarray((tones * 255).astype(numpy.uint8)).convert("1"))
    else:
        bayer = numpy.array([[0, 8, 2, 10], [12, 4, 14, 6], [3, 11, 1, 9], [15, 7, 13, 5]]) / 16 + 1 / 32
        dots = tones > numpy.tile(bayer, (len(tones) // 4 + 1, tones.shape[1] // 4 + 1))[: len(tones), : len(tones.T)]
    return cv2.resize(dots.astype(numpy.float32), (width, height), interpolation=cv2.INTER_NEAREST)


def waves(random: Random, width: int, height: int, unit: float, _: list[Family]) -> Ink:
    """Even stripes, hatching, mesh and guilloche: families of lines, straight or bent."""
    sheet, pitch = blank(width, height), max(3.0, unit * log_uniform(random, 0.8, 8))
    angle, bend = random.choice((0, math.pi / 2, random.uniform(0, math.pi))), random.choice((0, 0, 0.2, 1, 3))
    duty, length = random.uniform(0.1, 0.6), pitch * random.uniform(3, 25)
    for family in range(random.choice((1, 1, 2, 2, 3))):
        angle += family * random.choice((math.pi / 2, random.random()))
        along, across = ramp(width, height, angle + math.pi / 2), ramp(width, height, angle)
        if bend and random.random() < 0.3:
            across = numpy.hypot(along, across)
        phase = across / pitch + bend * numpy.sin(along * (math.tau / length) + random.uniform(0, 6))
        distance = numpy.abs(phase - numpy.rint(phase))
        sheet = numpy.maximum(sheet, numpy.clip((duty / 2 - distance) * pitch + 0.5, 0, 1))
    return sheet


def weave(random: Random, width: int, height: int, unit: float, families: list[Family]) -> Ink:
    """One motif repeated, as in cloth, a grille, tiles or a chequered border."""
    size = [max(4, round(unit * log_uniform(random, 1.5, 10))) for _ in range(2)]
    if random.random() < 0.5:
        motif = resized(shapes(random, 32, 32, 3, families), size[0], size[1])
    else:
        squares = generator(random).integers(0, 2, (random.randint(2, 4), random.randint(2, 4)))
        squares[0, 0], squares[-1, -1] = 0, 1
        motif = cv2.resize(squares.astype(numpy.float32), size, interpolation=cv2.INTER_NEAREST)
    sheet = numpy.tile(motif, (height // size[1] + 1, width // size[0] + 1))[:height, :width]
    if random.random() < 0.6:
        x, y = ramp(width, height, 0) + width / 2, ramp(width, height, math.pi / 2) + height / 2
        sway = [clouds(random, width, height, 4 * size[0]) * (unit * random.random()) for _ in range(2)]
        sheet = cv2.remap(sheet, x + sway[0], y + sway[1], cv2.INTER_LINEAR, borderMode=cv2.BORDER_REFLECT)
        sheet = numpy.clip(sheet * (0.8 + clouds(random, width, height, size[0]) * random.uniform(0, 0.2)), 0, 1)
    return sheet


def texture(random: Random, width: int, height: int, unit: float, _: list[Family]) -> Ink:
    """Grain, wood, brushed metal, carpet, stone and dirt."""
    size, stretch = unit * log_uniform(random, 0.3, 6), random.choice((1, 1, log_uniform(random, 0.03, 30)))
    field = clouds(random, width, height, size, stretch)
    field = field + clouds(random, width, height, size * log_uniform(random, 0.15, 6)) * random.uniform(0.3, 1)
    manner = random.random()
    if manner < 0.15:
        return numpy.clip(1.5 - numpy.abs(field) * random.uniform(2, 5), 0, 1)
    if manner < 0.3:
        return numpy.clip((field - random.uniform(1.2, 3)) * 4, 0, 1)
    return numpy.clip(random.uniform(0.2, 0.7) + field * log_uniform(random, 0.03, 0.3), 0, 1)


ON_A_LABEL: dict[Painter, float] = {table: 4, logos: 3, halftone: 6, rules: 1.5, shapes: 1, waves: 1.5, weave: 1}
ROUND_A_LABEL: dict[Painter, float] = {texture: 5, shapes: 3, weave: 3, waves: 1.5, halftone: 1}


def paint(
    random: Random, width: int, height: int, unit: float, families: list[Family], painters: dict[Painter, float]
) -> Ink:
    painter = random.choices(list(painters), list(painters.values()))[0]
    return painter(random, width, height, unit, families).astype(numpy.float32)
