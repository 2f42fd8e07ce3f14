"""Maps and geometry values that the tests of the extension share."""
import math
import random
import struct

from tests.support import harness

TRIP = "SELECT ehl_distance(0, 5, 10, 5)"
SHORT, SHORT_WAY = harness.BLOCK, 12.0
LONG, LONG_WAY = "POLYGON((4 -2.5, 6 -2.5, 6 12.5, 4 12.5, 4 -2.5))\n", 19.0
# The block, and a closed yard around (25, 5).
YARD = SHORT + "POLYGON((20 0, 30 0, 30 10, 20 10, 20 0), (22 2, 28 2, 28 8, 22 8, 22 2))\n"
# Build options that give a block and a town an index too large to be read whole when it is opened.
LARGE = ("--budget", "100%", "--cell-size", "2.2")


def class_scratch(cls):
    """A TestCase whose folder lasts for all tests of `cls`, so that they build a map only once."""
    scratch = harness.TestCase()
    scratch.setUp()
    cls.addClassCleanup(scratch.doCleanups)
    return scratch


def town(seed, side=6):
    """WKT of side * side slanted blocks in the square from (100, 100), ten units to each."""
    generator, lines = random.Random(seed), []
    for cell in range(side * side):
        x, y, turn = 105 + cell % side * 10, 105 + cell // side * 10, generator.uniform(0, math.pi)
        ring = [(x + radius * math.cos(turn + i * math.pi / 2), y + radius * math.sin(turn + i * math.pi / 2))
                for i, radius in enumerate(generator.uniform(2, 4.5) for _ in range(4))]
        lines.append("POLYGON((" + ", ".join(f"{x!r} {y!r}" for x, y in ring + ring[:1]) + "))\n")
    return "".join(lines)


def town_points(seed, count, side=6):
    generator = random.Random(seed)
    return [(generator.uniform(98, 102 + 10 * side), generator.uniform(98, 102 + 10 * side))
            for _ in range(count)]


def wkb(x, y, order="<", kind=1, extra=(), srid=None):
    head = struct.pack(order + "BI", order == "<", kind | (0 if srid is None else 0x20000000))
    head += b"" if srid is None else struct.pack(order + "i", srid)
    return head + struct.pack(f"{order}{2 + len(extra)}d", x, y, *extra)


def geopackage(x, y, srid=0, order="<", envelope=0, **options):
    doubles = [x, x, y, y, 0, 0, 0, 0][:(0, 4, 6, 6, 8)[envelope]]
    head = struct.pack(f"{order}2sBBi{len(doubles)}d", b"GP", 0, envelope << 1 | (order == "<"), srid,
                       *doubles)
    return head + wkb(x, y, **options)


def spatialite(x, y, srid=0, order="<", kind=1, extra=()):
    return struct.pack(f"{order}BBi4dBI{2 + len(extra)}dB", 0, order == "<", srid, x, y, x, y, 0x7C, kind,
                       x, y, *extra, 0xFE)


def read_spatialite(blob):
    """The SRID and points of a POINT or LINESTRING blob, whose box must be right."""
    order = "<" if blob[1] else ">"
    start, _, srid, *box, box_end, kind = struct.unpack_from(order + "BBi4dBI", blob)
    points = list(struct.iter_unpack(order + "dd", blob[43 if kind == 1 else 47:-1]))
    xs, ys = zip(*points)
    assert (start, box_end, blob[-1]) == (0, 0x7C, 0xFE) and box == [min(xs), min(ys), max(xs), max(ys)]
    assert len(points) == (1 if kind == 1 else struct.unpack_from(order + "I", blob, 43)[0])
    assert kind in (1, 2)
    return srid, points
