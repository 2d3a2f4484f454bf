"""Reads the axes off a page of a PDF, as they are drawn. Lengths are in points."""
import math
import re
import subprocess
from dataclasses import dataclass, field
from xml.etree import ElementTree

SVG = "{http://www.w3.org/2000/svg}"
TOUCHING = 0.15
NEAR_SIDES = {"bottom": (1, 3, 1), "left": (0, 0, -1), "right": (0, 2, 1)}


@dataclass
class Line:
    points: list
    closed: bool
    colour: tuple

    def is_grey(self):
        return max(self.colour) - min(self.colour) < 5


@dataclass
class Tick:
    place: float  # as a fraction of the axis
    length: float
    label: str = ""
    extent: tuple = None  # of the label, along the axis


@dataclass
class Axes:
    box: tuple  # left, top, right, bottom
    ticks: dict = field(default_factory=dict)  # by side
    curves: list = field(default_factory=list)  # in fractions of the axes

    def length(self, direction):
        return self.box[direction + 2] - self.box[direction]

    def fraction(self, direction, position):
        return (position - self.box[direction]) / self.length(direction)


def output_of(*command):
    return subprocess.run(command, capture_output=True, check=True).stdout


def read_lines(pdf, page):
    """Those that are stroked."""
    root = ElementTree.fromstring(output_of("pdftocairo", "-svg", "-noshrink", "-nocenter",
                                            "-f", page, "-l", page, pdf, "-"))
    for path in root.iter(SVG + "path"):
        style = dict(path.attrib, **dict(re.findall(r"([\w-]+):([^;]+)", path.get("style", ""))))
        if not style.get("stroke", "").startswith("rgb"):
            continue
        colour = tuple(round(float(part) * 2.55) for part in re.findall(r"[\d.]+", style["stroke"]))
        matrix = re.findall(r"[-\d.e]+(?=[,)])", path.get("transform", "(1,0,0,1,0,0)"))
        a, b, c, d, e, f = map(float, matrix)
        for part in path.get("d").split("M"):
            numbers = [float(number) for number in re.findall(r"[-\d.]+", part)]
            points = [(a * x + c * y + e, b * x + d * y + f)
                      for x, y in zip(numbers[::2], numbers[1::2])]
            if len(points) > 1 and "C" not in part:
                yield Line(points, "Z" in part, colour)


def read_words(pdf, page):
    """Their boxes and texts, in the order of drawing."""
    listing = output_of("pdftotext", "-bbox", "-raw", "-f", page, "-l", page, pdf, "-").decode()
    for box, text in re.findall(r"<word ([^>]*)>([^<]*)", listing):
        yield tuple(map(float, re.findall(r'"(.*?)"', box))), text


def bounds(points):
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def is_frame(line):
    box = bounds(line.points)
    return (line.closed and max(line.colour) == 0 and box[3] - box[1] > 12
            and all(min(abs(x - box[0]), abs(x - box[2])) < TOUCHING
                    and min(abs(y - box[1]), abs(y - box[3])) < TOUCHING for x, y in line.points))


def find_ticks(axes, side, lines):
    across, edge, outward = NEAR_SIDES[side]
    along = 1 - across
    ticks = []
    for line in lines:
        if len(line.points) != 2 or not line.is_grey():
            continue
        near, far = sorted(outward * (point[across] - axes.box[edge]) for point in line.points)
        start, end = (point[along] for point in line.points)
        place = axes.fraction(along, start)
        if abs(near) < TOUCHING < far and abs(start - end) < TOUCHING and -0.01 < place < 1.01:
            ticks.append(Tick(place, far))
    return sorted(ticks, key=lambda tick: tick.place)


def read_axes(pdf, page=1):
    lines = list(read_lines(pdf, str(page)))
    words = list(read_words(pdf, str(page)))
    found = [Axes(box) for box in {bounds(line.points) for line in lines if is_frame(line)}]
    for axes in found:
        for side in NEAR_SIDES:
            axes.ticks[side] = find_ticks(axes, side, lines)
            label_ticks(axes, side, words)
        find_curves(axes, lines)
    return [axes for axes in found if any(axes.ticks.values())]


def label_ticks(axes, side, words):
    """Gives each of the longest ticks the words beside it. Its length tells the size of the text."""
    across, edge, outward = NEAR_SIDES[side]
    along = 1 - across
    longest = max((tick.length for tick in axes.ticks[side]), default=0)
    for box, text in join_words(words):
        gap = min(outward * (box[k] - axes.box[edge]) for k in (across, across + 2))
        middle = axes.fraction(along, (box[along] + box[along + 2]) / 2)
        for tick in axes.ticks[side]:
            if (tick.length > 0.9 * longest and 0 < gap < 2.4 * longest
                    and abs(middle - tick.place) * axes.length(along) < longest):
                tick.label, tick.extent = text, (box[along], box[along + 2])


def join_words(words):
    """A number's sign, point and power are in fonts of their own."""
    joined = []
    for box, text in words:
        last = joined[-1][0] if joined else (math.inf,) * 4
        height = last[3] - last[1]
        if abs(box[0] - last[2]) < 0.12 * height and abs(box[1] - last[1]) < 0.6 * height:
            joined[-1] = bounds([last[:2], last[2:], box[:2], box[2:]]), joined[-1][1] + text
        else:
            joined.append((box, text))
    return joined


def find_curves(axes, lines):
    for line in lines:
        if not line.is_grey():
            fractions = [(axes.fraction(0, x), axes.fraction(1, y)) for x, y in line.points]
            axes.curves.append(Line(fractions, line.closed, line.colour))
