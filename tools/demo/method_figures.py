"""Draws the figures of docs/method.md from a real index of hall.wkt.

Usage: method_figures.py EXTENSION DB FOLDER
"""
import math
import re
import sqlite3
import sys
from pathlib import Path

Point = tuple[float, float]

RINGS = [[(float(x), float(y)) for x, y in re.findall(r"([\d.]+) ([\d.]+)", ring)]
         for ring in Path(__file__).with_name("hall.wkt").read_text().split("), (")]
WIDTH, HEIGHT, BORDER, CELL = 24, 12, 0.3, 2
CORNERS = [(12, 5), (5, 3), (7, 8), (20, 2), (19, 8), (7, 3), (16, 4), (5, 8)]
START, TARGET = (1.0, 7.0), (23.0, 5.0)
WALL, BLUE, ORANGE, RED, GREY = "#c9cdd4", "#0072b2", "#c75300", "#d7191c", "#555555"


class Hall:
    def __init__(self, extension: str, database: str) -> None:
        self.db = sqlite3.connect(database)
        self.db.enable_load_extension(True)
        self.db.load_extension(extension)
        self.corners: list[Point] = self.db.execute("SELECT x, y FROM ehl_corners").fetchall()
        if self.corners != CORNERS:
            sys.exit(f"The corners have other numbers now. Mend these figures and the page: {self.corners}")

    def hub_labels(self, corner: int) -> dict[int, tuple[int, float]]:
        """The next corner and the distance, by hub."""
        rows = self.db.execute("SELECT hub, next, distance FROM ehl_hub_labels(?)", [corner])
        return {hub: (following, distance) for hub, following, distance in rows}

    def path_to_hub(self, corner: int, hub: int) -> list[Point]:
        rest = [] if corner == hub else self.path_to_hub(self.hub_labels(corner)[hub][0], hub)
        return [self.corners[corner], *rest]

    def sight(self, origin: Point, degrees: float) -> Point:
        """Where a ray ends, by bisection."""
        near, far = 0.0, float(WIDTH + HEIGHT)
        for _ in range(20):
            middle = (near + far) / 2
            ends = origin + towards(origin, degrees, middle)
            seen = self.db.execute("SELECT ehl_visible(?, ?, ?, ?)", ends)
            near, far = (middle, far) if seen.fetchone()[0] else (near, middle)
        return towards(origin, degrees, near)


def towards(origin: Point, degrees: float, length: float) -> Point:
    return (origin[0] + length * math.cos(math.radians(degrees)),
            origin[1] + length * math.sin(math.radians(degrees)))


def direction(origin: Point, to: Point) -> float:
    return math.degrees(math.atan2(to[1] - origin[1], to[0] - origin[0]))


def without_straight_points(points: list[Point]) -> list[Point]:
    bends = [b for a, b, c in zip(points, points[1:], points[2:])
             if math.dist(a, b) + math.dist(b, c) > math.dist(a, c) + 1e-4]
    return [points[0], *bends, points[-1]]


class Figure:
    def __init__(self, hall: Hall, scale: int = 16) -> None:
        self.hall, self.scale = hall, scale
        free = "".join(self.data(ring) + "z" for ring in RINGS)
        self.parts = [f'<rect width="100%" height="100%" fill="{WALL}"/>',
                      f'<path d="{free}" fill="#fff" fill-rule="evenodd" stroke="#8a909a"/>']

    def place(self, point: Point) -> Point:
        return round((point[0] + BORDER) * self.scale, 1), round((HEIGHT + BORDER - point[1]) * self.scale, 1)

    def data(self, points: list[Point]) -> str:
        return "M" + "L".join("{:g} {:g}".format(*self.place(point)) for point in points)

    def area(self, points: list[Point], colour: str) -> None:
        self.parts.append(f'<path d="{self.data(points)}z" fill="{colour}" fill-opacity=".22"/>')

    def line(self, points: list[Point], colour: str, width: float = 2.5, dashes: str = "none") -> None:
        self.parts.append(f'<path d="{self.data(points)}" fill="none" stroke="{colour}" '
                          f'stroke-width="{width}" stroke-dasharray="{dashes}" stroke-linejoin="round"/>')

    def text(self, at: Point, words: str, colour: str = "#222") -> None:
        x, y = self.place(at)
        self.parts.append(f'<text x="{x:g}" y="{y + 4:g}" fill="{colour}">{words}</text>')

    def disc(self, at: Point, name: str, colour: str = GREY) -> None:
        x, y = self.place(at)
        self.parts.append(f'<circle cx="{x:g}" cy="{y:g}" r="8" fill="{colour}"/>')
        self.text(at, name, "#fff")

    def corners(self, *numbers: int, colour: str = GREY) -> None:
        for number in numbers:
            self.disc(self.hall.corners[number], str(number), colour)

    def cell(self, point: Point) -> list[Point]:
        x, y = point[0] // CELL * CELL, point[1] // CELL * CELL
        square = [(x, y), (x + CELL, y), (x + CELL, y + CELL), (x, y + CELL)]
        self.line([*square, square[0]], "#222", 1)
        return square

    def svg(self, title: str) -> str:
        width, height = (round((side + 2 * BORDER) * self.scale) for side in (WIDTH, HEIGHT))
        return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
                          f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" '
                          f'text-anchor="middle">', f"<title>{title}</title>", *self.parts, "</svg>", ""])


# Corner 2 has a wall to the west and one to the south. These are its cones, in degrees from east.
CONES = ((90, 180, BLUE), (270, 360, ORANGE))


def cones(hall: Hall) -> str:
    figure, corner = Figure(hall), hall.corners[2]
    for first, last, colour in CONES:
        figure.area([corner, *(towards(corner, angle, 3.4) for angle in range(first, last + 1, 5))], colour)
    for extension in (90, 0):
        figure.line([corner, towards(corner, extension, 3.4)], GREY, 1, "3 3")
    figure.line([(1.5, 10), corner, (10.5, 2)], RED)
    figure.text((13.4, 2), "a taut path", RED)
    figure.corners(2)
    return figure.svg("The two cones of a corner")


def fan(hall: Hall) -> str:
    figure, corner = Figure(hall), hall.corners[2]
    for first, last, colour in CONES:
        ends = [hall.sight(corner, (step + 0.5) / 10) for step in range(10 * first, 10 * last)]
        figure.area([corner, *without_straight_points(ends)], colour)
    for other in (0, 5, 7):
        figure.line([corner, hall.corners[other]], "#222")
    figure.corners(0, 2, 5, 7)
    return figure.svg("The fan of a corner, and its legs")


def hub_labels(hall: Hall) -> str:
    figure = Figure(hall)
    for corner, colour, at in ((7, BLUE, (2.4, 11.3)), (4, ORANGE, (21.5, 11.3))):
        for row, (hub, (_, distance)) in enumerate(hall.hub_labels(corner).items()):
            figure.line(hall.path_to_hub(corner, hub), colour)
            figure.text((at[0], at[1] - 0.82 * row), f"hub {hub}: {distance:.2f}", colour)
    figure.corners(0, 1, 2, 3)
    figure.corners(7, colour=BLUE)
    figure.corners(4, colour=ORANGE)
    return figure.svg("The hub labels of two corners")


def via_label(hall: Hall) -> str:
    figure = Figure(hall)
    figure.area(figure.cell(START), BLUE)
    figure.line([START, hall.corners[7]], BLUE, dashes="4 3")
    figure.line(hall.path_to_hub(7, 0), BLUE)
    figure.corners(0, 2, 7)
    for at, words in (((1.5, 5.2), "region"), ((5, 9.2), "via"), ((12, 3.8), "hub"),
                      ((8.8, 8.3), f"{hall.hub_labels(7)[0][1]:.2f}")):
        figure.text(at, words, BLUE)
    return figure.svg("A via-label")


def wedge(hall: Hall) -> str:
    figure, via = Figure(hall), hall.corners[0]
    square = figure.cell((21, 9))
    sides = [direction(via, hall.corners[4]), direction(via, square[3])]
    figure.area([via, *(towards(via, side, 12.6) for side in sides)], BLUE)
    figure.corners(0)
    figure.text((12, 3.8), "via", BLUE)
    figure.text((21.8, 7.2), "region")
    return figure.svg("The wedge of a via-label")


def query(hall: Hall) -> str:
    figure = Figure(hall, 28)
    figure.line([START, hall.corners[2]], GREY, 1, "2 3")
    figure.line([START, *reversed(hall.path_to_hub(3, 1)), TARGET], BLUE, 2, "6 4")
    figure.line([START, *hall.path_to_hub(7, 0), *reversed(hall.path_to_hub(4, 0)), TARGET], RED, 3)
    for end, name in ((START, "s"), (TARGET, "t")):
        figure.cell(end)
        figure.disc(end, name, RED)
    figure.corners(*range(len(hall.corners)))
    figure.text((17.2, 9), "through hub 0", RED)
    figure.text((12, 1.8), "through hub 1", BLUE)
    return figure.svg("One query")


if __name__ == "__main__":
    opened = Hall(sys.argv[1], sys.argv[2])
    for draw in (cones, fan, hub_labels, via_label, wedge, query):
        Path(sys.argv[3], f"method-{draw.__name__.replace('_', '-')}.svg").write_text(draw(opened))
