"""Made-up maps, so that the experiments run with no download."""
import math
import random
import re
from pathlib import Path

# A square of the finest noise is this many characters wide.
GRAIN = 6


def noise(size: int, grain: int, generator: random.Random) -> list[list[float]]:
    """Random heights `grain` apart, blended in between."""
    knots = [[generator.random() for _ in range(size // grain + 2)] for _ in range(size // grain + 2)]

    def blend(values: list[float], at: int) -> float:
        knot, rest = divmod(at, grain)
        return values[knot] + (values[knot + 1] - values[knot]) * rest / grain

    columns = [[blend(row, x) for row in knots] for x in range(size)]
    return [[blend(column, y) for column in columns] for y in range(size)]


def cave_map(size: int) -> str:
    """The text of a Moving AI map: rock fills the highest two fifths of a random landscape."""
    generator = random.Random(1)
    broad, fine = noise(size, 4 * GRAIN, generator), noise(size, GRAIN, generator)
    heights = [[2 * a + b for a, b in zip(*rows)] for rows in zip(broad, fine)]
    rock = sorted(height for row in heights for height in row)[size * size * 3 // 5]
    lines = ["".join("@" if height > rock else "." for height in row) for row in heights]
    return "\n".join(["type octile", f"height {size}", f"width {size}", "map", *lines, ""])


def ring_text(x: float, y: float, radius: float, sides: int, turn: float = 0) -> str:
    """A regular polygon's ring, as WKT."""
    angles = [turn + 2 * math.pi * side / sides for side in [*range(sides), 0]]
    return "(" + ", ".join(f"{x + radius * math.cos(a)!r} {y + radius * math.sin(a)!r}" for a in angles) + ")"


def forest(trees: int) -> str:
    """Octagons at random, one to 100 square metres. Some overlap, so the build has them to unite."""
    generator, side = random.Random(1), 10 * math.sqrt(trees)
    rings = (ring_text(generator.uniform(0, side), generator.uniform(0, side), generator.uniform(0.5, 2), 8,
                       generator.uniform(0, math.pi)) for _ in range(trees))
    return "".join(f"POLYGON({ring})\n" for ring in rings)


def blocks(side: int) -> str:
    """Equal squares with straight streets between them, where many paths are equally long."""
    return "".join(f"POLYGON(({x} {y}, {x + 80} {y}, {x + 80} {y + 80}, {x} {y + 80}, {x} {y}))\n"
                   for x in range(0, 100 * side, 100) for y in range(0, 100 * side, 100))


KINDS = {"caves": (cave_map, ".map"), "forest": (forest, ".wkt"), "blocks": (blocks, ".wkt")}


def generate(name: str, folder: Path) -> Path | None:
    """Writes the map that a name such as forest-10000 stands for. None for any other name."""
    parts = re.fullmatch(rf"({'|'.join(KINDS)})-([1-9][0-9]*)", name)
    if not parts:
        return None
    write, suffix = KINDS[parts[1]]
    file = folder / (name + suffix)
    file.write_text(write(int(parts[2])))
    return file
