"""Memory against time, as SVG. Memory is on a logarithmic axis, and so is time if it spans much."""
import itertools
import math
from xml.sax.saxutils import escape

WIDTH, HEIGHT = 740, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 540, 24, 366
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#555555")

# Times that differ by more than this factor get a logarithmic axis.
LINEAR_SPAN = 20

# Megabytes, a time, and a label that may be empty.
Mark = tuple[float, float, str]


def round_numbers(low: float, high: float) -> list[float]:
    """1, 2 and 5 times powers of ten, from the last that is at most `low` to the first above `high`."""
    powers = range(math.floor(math.log10(low)) - 1, math.ceil(math.log10(high)) + 2)
    numbers = [digit * 10.0 ** power for power in powers for digit in (1, 2, 5)]
    return [n for i, n in enumerate(numbers[1:-1], 1) if numbers[i + 1] > low and numbers[i - 1] <= high]


def text(x: float, y: float, words: str, anchor: str = "middle", colour: str = "#222") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}">{escape(words)}</text>'


class Axes:
    def __init__(self, marks: list[Mark]) -> None:
        self.sizes = round_numbers(min(mark[0] for mark in marks), max(mark[0] for mark in marks))
        fastest, slowest = min(mark[1] for mark in marks), max(mark[1] for mark in marks)
        self.is_linear = slowest <= LINEAR_SPAN * fastest
        step = round_numbers(slowest / 8, slowest / 8)[-1]
        self.times = ([step * i for i in range(int(slowest * 1.05 / step) + 2)] if self.is_linear
                      else round_numbers(fastest, slowest))

    def x(self, size: float) -> float:
        return LEFT + (RIGHT - LEFT) * math.log(size / self.sizes[0], self.sizes[-1] / self.sizes[0])

    def y(self, time: float) -> float:
        low, high = self.times[0], self.times[-1]
        return BOTTOM - (BOTTOM - TOP) * (time / high if self.is_linear else math.log(time / low, high / low))

    def draw(self, time_title: str) -> list[str]:
        grid = [f"M{self.x(size):.1f} {TOP}V{BOTTOM}" for size in self.sizes]
        grid += [f"M{LEFT} {self.y(time):.1f}H{RIGHT}" for time in self.times]
        return [f'<path d="{"".join(grid)}" stroke="#ddd"/>',
                *(text(self.x(size), BOTTOM + 18, f"{size:g}") for size in self.sizes),
                *(text(LEFT - 8, self.y(time) + 4, f"{time:,g}", "end") for time in self.times),
                text((LEFT + RIGHT) / 2, HEIGHT - 12, "Memory, MB"),
                f'<g transform="rotate(-90)">{text(-(TOP + BOTTOM) / 2, 18, time_title)}</g>']


def chart(series: dict[str, list[Mark]], time_title: str) -> str:
    axes = Axes([mark for marks in series.values() for mark in marks])
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" '
             f'viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12">',
             "<title>Memory against time</title>", '<rect width="100%" height="100%" fill="#fff"/>',
             *axes.draw(time_title)]
    for number, ((name, marks), colour) in enumerate(zip(series.items(), itertools.cycle(COLOURS))):
        placed = [(axes.x(size), axes.y(time), label) for size, time, label in sorted(marks)]
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y, _ in placed)
        parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>')
        for x, y, label in placed:
            parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="3.5" fill="{colour}"/>')
            if label:
                parts.append(text(x, y - 9, label, colour=colour))
        key = TOP + 10 + 22 * number
        parts.append(f'<path d="M{RIGHT + 16} {key}h20" stroke="{colour}" stroke-width="3"/>')
        parts.append(text(RIGHT + 42, key + 4, name, "start"))
    return "\n".join([*parts, "</svg>", ""])
