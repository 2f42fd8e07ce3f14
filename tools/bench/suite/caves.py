"""A made-up game map, so that the experiments run with no download."""
import random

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
