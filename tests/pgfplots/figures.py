"""Seeded figures of every kind, on axes that are narrow, huge and tiny."""
import random
from dataclasses import dataclass

# From x₁, each step turns about `centre` and shrinks by `rate`.
PRESET = """[experiment]
format = 1
dimension = {dimension}
iterations = {iterations}
seed = {seed}
x0 = centre + size*(1 + rand(d, 1))
solution = centre + zeros(d, 1)

[define]
centre = {centre!r}
size = {size!r}
a = {unit!r}
b = 1
rate = {rate!r}^(a/{unit!r}*b)

[upper]
kind = squared-norm
center = centre + zeros(d, 1)

[set]
kind = ball
center = centre + zeros(d, 1)
radius = 2*size

[method spiral]
xnext = centre + rate*(0.96*(x - centre) + 0.28*[centre - x(d); x(1:d-1) - centre])

[method straight]
xnext = centre + rate*(x - centre)

[quantity first]
value = x(1)

[run Spiral]
method = spiral

[run Straight]
method = straight

{more}
"""

SIZES = ["single"] * 4 + ["double", "60x45mm", "800x600", "12x4in", "60x40in"]


@dataclass
class Figure:
    preset: str
    options: list


def magnitude(draw):
    return draw.choice([1, 1, 10.0 ** draw.randint(-9, 9), 10.0 ** draw.randint(-290, 290)])


def interval(draw, around, log):
    """Limits that hold `around`, from thirteen digits apart to hundreds of decades."""
    if log and draw.random() < 0.3:
        ends = (max(around * 10 ** -draw.uniform(0, 300), 1e-320),
                min(around * 10 ** draw.uniform(0, 300), 1e308))
    else:
        width = 10 ** draw.choice([draw.uniform(-13, -3), draw.uniform(-3, 1), draw.uniform(-2, 0)])
        below = draw.random() * width
        ends = (around / (1 + below) if log else around * (1 - below), around * (1 + width - below))
    return f"{min(ends)!r},{max(ends)!r}"


def sometimes(draw, option, around, log):
    return [f"--{option}={interval(draw, around, log)}"] if draw.random() < 0.55 else []


def error(draw, values):
    log_n, log = draw.random() < 0.5, draw.random() < 0.7
    return (["--log-n"] * log_n + ["--scale", "log" if log else "linear"]
            + sometimes(draw, "x-limits", values["iterations"] ** draw.uniform(0.2, 1), log_n)
            + sometimes(draw, "y-limits", values["size"] * 1.2, log))


def quantity(draw, values):
    return ["--quantity", "first"] + sometimes(draw, "y-limits", values["centre"] or 1, False)


def trajectory(draw, values):
    return (["--view", "trajectory", "--fields", draw.choice(["none", "upper"])]
            + sometimes(draw, "x-limits", values["centre"] + values["size"], False))


def panels(draw, _):
    return ["--view", draw.choice(["both", "error-and-solution"])]


def solution(draw, values):
    values["dimension"] = draw.choice([2, 7, 60])
    return (["--view", "solution", "--as", draw.choice(["line", "stems", "bars", "coordinates"])]
            + sometimes(draw, "y-limits", values["centre"] + values["size"], False))


def series(draw, values):
    """Five values of a, from its own on."""
    step = 10 ** draw.choice([draw.uniform(-11, -2), draw.uniform(-2, 0.5)])
    return [values["unit"] * (1 + step) ** k for k in range(5)]


def sweep(draw, values):
    values["iterations"] = 30
    first, *_, last = series(draw, values)
    spacing = draw.choice([f"linspace({first!r}, {last!r}, 5)",
                           f"logspace(log10({first!r}), log10({last!r}), 5)"])
    values["more"] = f"[sweep]\nx = a\nx-values = {spacing}\nmeasure = error\n"
    if draw.random() < 0.6:
        values["more"] += f"y = b\ny-values = 1 + {10 ** draw.uniform(-10, 0)!r}*(0:3)\n"
    return ["--view", "sweep", "--scale", draw.choice(["log", "linear"])]


def study(draw, values):
    values["iterations"] = 60
    view = draw.choice(["curves", "cost", "profile"])
    cases = " ".join(map(repr, series(draw, values)[:draw.randint(2, 4)]))
    values["more"] = f"[study]\nrepeats = 3\nvary = a\nvalues = [{cases}]\n"
    if view == "profile":
        return (["--view", view, "--set", "experiment.stop=norm(x - centre) < size"]
                + sometimes(draw, "x-limits", 1.5, True))
    log = draw.random() < 0.7
    return (["--view", view, "--scale", "log" if log else "linear"]
            + ["--measure", "error"] * (view == "cost")
            + sometimes(draw, "y-limits", values["size"], log))


KINDS = [error, error, quantity, trajectory, panels, solution, sweep, study, study]


def generate(seed):
    draw = random.Random(seed)
    size = magnitude(draw)
    values = {
        "seed": seed, "dimension": 2, "more": "", "size": size, "unit": magnitude(draw),
        "centre": draw.choice([0, 0, 1, -1]) * size * 10 ** draw.uniform(0, 10),
        "iterations": draw.choice([20, 300, 10000]),
        "rate": draw.choice([0.5, 0.9, 0.99, 1.2, 1 - 10 ** draw.uniform(-12, -3)]),
    }
    options = KINDS[seed % len(KINDS)](draw, values)
    options += ["--size", draw.choice(SIZES), "--font", draw.choice(["sans", "serif"])]
    # A legend's samples would be taken for curves.
    return Figure(PRESET.format(**values), options + ["--legend", "none"] * (draw.random() < 0.7))
