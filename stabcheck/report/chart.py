"""A chart as plain shapes on a page, for templates/chart.svg to draw."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from math import ceil, floor, log10

from stabcheck.report.figures import fixed

Point = tuple[float, float]

WIDTH = 700.0
LEFT, RIGHT, TOP, BOTTOM = 52.0, 14.0, 12.0, 38.0
# A label's size on the page, near enough to keep labels off each other.
CHARACTER_WIDTH, LINE_HEIGHT = 5.3, 13.0


@dataclass(frozen=True)
class Shape:
    """`style` names a look that the template defines."""

    style: str
    points: str


@dataclass(frozen=True)
class Label:
    x: float
    y: float
    text: str


@dataclass(frozen=True)
class Tick:
    at: float
    text: str


def round_ticks(low: float, high: float, most: int = 8) -> list[float]:
    """Evenly spaced round numbers that enclose a range."""
    span = max(high - low, 1e-3)
    magnitude = 10.0 ** floor(log10(span / most))
    step = next(magnitude * factor for factor in (1, 2, 5, 10) if span / (magnitude * factor) <= most)
    first = floor(low / step + 1e-9)
    return [round(n * step, 10) for n in range(first, max(ceil(high / step - 1e-9), first + 1) + 1)]


@dataclass
class Chart:
    """Shapes are given in the axes' units, and are cut off at the frame."""

    title: str
    x_title: str
    y_title: str
    x_values: list[float]
    y_values: list[float]
    height: float = 330.0
    fills: list[Shape] = field(default_factory=list)
    lines: list[Shape] = field(default_factory=list)
    dots: list[tuple[str, float, float]] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    width: float = WIDTH
    _ink: list[tuple[float, float]] = field(default_factory=list)

    left, top = LEFT, TOP

    @property
    def right(self) -> float:
        return self.width - RIGHT

    @property
    def bottom(self) -> float:
        return self.height - BOTTOM

    @property
    def x_ticks(self) -> list[Tick]:
        return _ticks(self.x_values, (self.x(value) for value in self.x_values))

    @property
    def y_ticks(self) -> list[Tick]:
        return _ticks(self.y_values, (self.y(value) for value in self.y_values))

    def x(self, value: float) -> float:
        return _scaled(value, self.x_values, self.left, self.right)

    def y(self, value: float) -> float:
        return _scaled(value, self.y_values, self.bottom, self.top)

    def fill(self, style: str, xs: Iterable[float], ys: Iterable[float]) -> None:
        self.fills.append(Shape(style, _joined(self._placed(xs, ys))))

    def line(self, style: str, xs: Iterable[float], ys: Iterable[float]) -> None:
        for run in _runs_between(list(zip(xs, ys, strict=True)), self.y_values[0], self.y_values[-1]):
            points = self._placed(*zip(*run, strict=True))
            self.lines.append(Shape(style, _joined(points)))
            for (x0, y0), (x1, y1) in pairwise(points):
                count = max(1, ceil((abs(x1 - x0) + abs(y1 - y0)) / 6))
                self._ink += [(x0 + (x1 - x0) * n / count, y0 + (y1 - y0) * n / count) for n in range(count)]

    def dot(self, style: str, x: float, y: float) -> None:
        if self.y_values[0] <= y <= self.y_values[-1]:
            self.dots.append((style, self.x(x), self.y(y)))

    def label(self, text: str, x: float, y: float, *, centred: bool = False) -> None:
        """Put text beside a point, wherever it covers least of the lines and of other labels."""
        width, at_x, at_y = CHARACTER_WIDTH * len(text), self.x(x), self.y(y)
        beside = [(dx, dy) for dy in (-7, 15, -20, 28, -33) for dx in (6, -width - 6, -width / 2)]
        offsets = [(-width / 2, 4), *beside] if centred else beside
        spots = [
            (
                min(max(at_x + dx, self.left + 3), self.right - width - 3),
                min(max(at_y + dy, self.top + 12), self.bottom - 4),
            )
            for dx, dy in offsets
        ]

        def covered(spot: tuple[float, float]) -> int:
            left, base = spot
            return sum(left - 3 < px < left + width + 3 and base - LINE_HEIGHT < py < base + 5 for px, py in self._ink)

        left, base = min(spots, key=covered)
        self.labels.append(Label(round(left, 1), round(base, 1), text))
        self._ink += [(left + along, base - up) for along in range(0, ceil(width) + 1, 2) for up in (0, 4, 8)]

    def _placed(self, xs: Iterable[float], ys: Iterable[float]) -> list[Point]:
        return [(self.x(x), self.y(y)) for x, y in zip(xs, ys, strict=True)]


def _runs_between(points: list[Point], low: float, high: float) -> list[list[Point]]:
    """The parts of a line that lie between two heights."""
    runs: list[list[Point]] = []
    for (x0, y0), (x1, y1) in pairwise(points):
        if max(y0, y1) < low or min(y0, y1) > high:
            continue
        heights = (min(max(y, low), high) for y in (y0, y1))
        start, end = (
            (x, y) if y == inside else (x0 + (x1 - x0) * (inside - y0) / (y1 - y0), inside)
            for (x, y), inside in zip(((x0, y0), (x1, y1)), heights, strict=True)
        )
        if not runs or runs[-1][-1] != start:
            runs.append([start])
        runs[-1].append(end)
    return runs


def _scaled(value: float, ticks: list[float], start: float, end: float) -> float:
    share = min(max((value - ticks[0]) / (ticks[-1] - ticks[0]), 0.0), 1.0)
    return round(float(start + share * (end - start)), 1)


def _ticks(values: list[float], places: Iterable[float]) -> list[Tick]:
    decimals = max(0, -floor(log10(values[1] - values[0]) + 1e-6))
    return [Tick(at, fixed(value, decimals)) for value, at in zip(values, places, strict=True)]


def _joined(points: list[tuple[float, float]]) -> str:
    return " ".join(f"{x},{y}" for x, y in points)
