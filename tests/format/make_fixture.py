"""Writes formatN.db and its answers, formatN.csv, for the format that the built tool writes.

Run it once for a new format, from the project's root:  python3 -m tests.format.make_fixture
A released format's files are never made again: they stand for the databases that users have.
"""
import contextlib
import csv
import pathlib
import random
import re
import sys
import tempfile

from tests.support import harness

HERE = pathlib.Path(__file__).parent
DEMO = harness.ROOT / "tools/demo"
QUERIES = 100

GRID = """type octile
height 6
width 10
map
....@.....
.@@.@.@@@.
.@..@.@.@.
..@...@@@.
.@..@.....
....@..@..
"""
ISLANDS = """SRID=4326;POLYGON((179.9 -16.9, 179.98 -16.92, 179.96 -16.8, 179.93 -16.87, 179.9 -16.9))
SRID=4326;POLYGON((-179.97 -16.95, -179.9 -16.85, -179.99 -16.82, -179.97 -16.95))
"""
GLOBE = """SRID=4326;POLYGON((150 -1, 180 -1, 180 1, 150 1, 150 -1))
SRID=4326;POLYGON((-180 -1, -160 -1, -160 1, -180 1, -180 -1))
SRID=4326;POLYGON((0 -60, 20 -60, 20 0, 30 0, 30 2, 20 2, 20 70, 0 70, 0 -60))
"""
SURVEY = """POLYGON((2500010.1 1118010.2, 2500040.3 1118014.4, 2500020.5 1118040.6, 2500010.1 1118010.2))
POLYGON((2500040.3 1118014.4, 2500080.7 1118030.8, 2500060.9 1118070.1, 2500040.3 1118014.4))
POLYGON((2500020 1118060, 2500070 1118090, 2500070 1118090.001, 2500020 1118060))
"""


def in_box(left, bottom, right, top, digits):
    return lambda chance: (round(chance.uniform(left, right), digits),
                           round(chance.uniform(bottom, top), digits))


def forest():
    """Open ground at a tight budget makes large regions, which store each via once."""
    chance = random.Random(0)
    trees = [(10 * x + chance.randrange(6), 10 * y + chance.randrange(6)) for x in range(7) for y in range(7)]
    return "".join(f"POLYGON(({x} {y}, {x + 3} {y + 1}, {x + 1} {y + 3}, {x} {y}))\n" for x, y in trees)


def near_antimeridian(chance):
    x, y = in_box(179.85, -17, 180.15, -16.75, 4)(chance)
    return round(x - 360 * (x > 180), 4), y


def indexes(folder):
    """(name, input, build options, a maker of points). Between them they use every part of the format."""
    def saved(name, text):
        (folder / name).write_text(text)
        return folder / name

    return [
        ("default", saved("block.wkt", harness.BLOCK), ["--cell-size", "2"], in_box(-20, -20, 30, 30, 0)),
        ("town", DEMO / "town.wkt",
         ["--boundary", DEMO / "boundary.wkt", "--cell-size", "60", "--budget", "80%", "--workload",
          saved("trips.csv", "56,300,470,124\n170,200,584,230\n")], in_box(0, 0, 600, 360, 1)),
        ("grid", saved("grid.map", GRID), ["--cell-size", "1", "--merge", "jaccard", "--budget", "90%"],
         in_box(0, 0, 10, 6, 0)),
        ("islands", saved("islands.wkt", ISLANDS), ["--cell-size", "3000"], near_antimeridian),
        ("survey", saved("survey.wkt", SURVEY), ["--srid", "2056", "--cell-size", "15"],
         in_box(2500000, 1118000, 2500100, 1118100, 3)),
        ("landmarks", DEMO / "town.wkt", ["--tier", "search"], in_box(-100, -100, 700, 460, 1)),
        ("shared vias", saved("forest.wkt", forest()), ["--tier", "regions", "--budget", "200kB"],
         in_box(0, 0, 80, 80, 2)),
        ("globe", saved("globe.wkt", GLOBE), ["--budget", "80kB"], in_box(-180, -90, 180, 90, 2)),
    ]


def main():
    version = re.search(r"format (\d+)", harness.ehl("--version").stdout)[1]
    database = HERE / f"format{version}.db"
    if database.exists():
        sys.exit(f"{database} exists. Delete it first, and only if format {version} has not been released.")
    chance = random.Random(int(version))
    with tempfile.TemporaryDirectory() as scratch, database.with_suffix(".csv").open("w") as file:
        answers = csv.writer(file, lineterminator="\n")
        answers.writerow(["index", "x1", "y1", "x2", "y2", "status", "distance"])
        for name, source, options, point in indexes(pathlib.Path(scratch)):
            harness.ehl("build", source, database, "--name", name, *options)
            with contextlib.closing(harness.connect(database)) as connection:
                for _ in range(QUERIES):
                    question = [name, *point(chance), *point(chance)]
                    answers.writerow([*question, *connection.execute(
                        "SELECT ehl_status(?1, ?2, ?3, ?4, ?5), ehl_distance(?1, ?2, ?3, ?4, ?5)",
                        question).fetchone()])


if __name__ == "__main__":
    main()
