"""Generated floor plans, drawn exactly and carelessly, against a search over the ends of their doors."""
import heapq
import itertools
import math
import os
import random

from tests.support import harness

ROUNDS = int(os.environ.get("EHL_TEST_PLANS", 2))
WIDTH, ROWS, DEPTH = 16, 3, 4


class Plan:
    """Rows of rooms whose partitions meet the long walls in T-junctions. Doors may end at a junction."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.rooms, self.doors = [], []
        for y in range(0, ROWS * DEPTH, DEPTH):
            cuts = [0, *sorted(self.random.sample(range(2, WIDTH, 2), 3)), WIDTH]
            self.rooms += [(a, y, b, y + DEPTH) for a, b in zip(cuts, cuts[1:])]
        for one, two in itertools.combinations(self.rooms, 2):
            x0, y0, x1, y1 = *map(max, one[:2], two[:2]), *map(min, one[2:], two[2:])
            if self.random.random() < 0.4 or x0 > x1 or y0 > y1 or (x0, y0) == (x1, y1):
                continue
            x, y = (x0, self.random.randrange(y0, y1)) if x0 == x1 else (self.random.randrange(x0, x1), y0)
            self.doors.append(((x, y), (x + (y0 == y1), y + (x0 == x1))))

    def walls(self):
        """Unit pieces that are no door."""
        pieces = set()
        for x0, y0, x1, y1 in self.rooms:
            pieces |= {((x, y), (x + 1, y)) for x in range(x0, x1) for y in (y0, y1)}
            pieces |= {((x, y), (x, y + 1)) for y in range(y0, y1) for x in (x0, x1)}
        return sorted(pieces - set(self.doors))

    def text(self, place, inset=0.0):
        return "".join([*(wkt("POLYGON", place, box(*room, inset)[:4]) for room in self.rooms),
                        *(wkt("LINESTRING", place, door) for door in self.doors)])

    def spot(self):
        x0, y0, x1, y1 = self.random.choice(self.rooms)
        return self.random.uniform(x0 + 0.3, x1 - 0.3), self.random.uniform(y0 + 0.3, y1 - 0.3)

    def distance(self, start, target):
        """Bends are a hair inside each door, so that no leg touches a wall."""
        hair = 1e-9
        bends = [(a[0] + (b[0] - a[0]) * t + side * hair * (b[1] - a[1]),
                  a[1] + (b[1] - a[1]) * t + side * hair * (b[0] - a[0]))
                 for a, b in self.doors for t in (hair, 1 - hair) for side in (-1, 1)]
        walls, queue, done = self.walls(), [(0.0, start)], set()
        while queue:
            length, at = heapq.heappop(queue)
            if at == target:
                return length
            if at not in done:
                done.add(at)
                for to in (target, *bends):
                    if to not in done and not any(meet(at, to, *wall) for wall in walls):
                        heapq.heappush(queue, (length + math.dist(at, to), to))
        return None


def meet(p, q, a, b):
    """Whether pq meets the wall ab, which follows an axis."""
    across = 0 if a[0] == b[0] else 1
    if (p[across] < a[across]) == (q[across] < a[across]):
        return False
    share = (a[across] - p[across]) / (q[across] - p[across])
    return a[1 - across] <= p[1 - across] + share * (q[1 - across] - p[1 - across]) <= b[1 - across]


def turned(angle, east=0.0, north=0.0, scale=1.0):
    cos, sin = scale * math.cos(angle), scale * math.sin(angle)
    return lambda x, y: (east + x * cos - y * sin, north + x * sin + y * cos)


def on_globe(angle, lon, lat):
    """Metres around a place, by the ellipsoid's radii of curvature there."""
    shrink = 1 - 0.00669437999 * math.sin(math.radians(lat)) ** 2
    east = 6378137 / math.sqrt(shrink) * math.cos(math.radians(lat))
    north = 6378137 * (1 - 0.00669437999) / shrink ** 1.5

    def place(x, y):
        x, y = turned(angle)(x - WIDTH / 2, y - DEPTH)
        return math.remainder(lon + math.degrees(x / east), 360), lat + math.degrees(y / north)
    return place


def wkt(kind, place, points):
    text = ",".join("{!r} {!r}".format(*place(*p)) for p in points)
    return f"POLYGON(({text}))\n" if kind == "POLYGON" else f"{kind}({text})\n"


def box(x0, y0, x1, y1, inset=0.0):
    x0, y0, x1, y1 = x0 + inset, y0 + inset, x1 - inset, y1 - inset
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]


def distance(connection, start, target):
    return harness.value(connection, "SELECT ehl_distance(?, ?, ?, ?)", *start, *target)


class FloorPlans(harness.TestCase):
    def check(self, plan, place, database, slack, scale=1.0):
        connection = self.connect(database)
        for _ in range(4):
            start, target = plan.spot(), plan.spot()
            expected = plan.distance(start, target)
            got = distance(connection, place(*start), place(*target))
            self.assertEqual(got is None, expected is None, (start, target, got, expected))
            if expected is not None:
                self.assertAlmostEqual(got / scale, expected, delta=slack * (1 + expected), msg=start)

    def rooms(self, plan, place, *options, inset=0.0, slip=0.0, slack=1e-6, scale=1.0):
        def careless(x, y):
            return place(x + plan.random.uniform(-slip, slip), y + plan.random.uniform(-slip, slip))
        self.check(plan, place, self.build(plan.text(careless, inset), "--rooms", *options), slack, scale)

    def test_exact_rooms(self):
        for seed in range(ROUNDS):
            self.rooms(Plan(seed), turned(seed * 0.7))
            self.rooms(Plan(seed), turned(seed * 0.7, 5e5, 5e6))
            self.rooms(Plan(seed), turned(seed * 0.7, scale=1000), scale=1000)

    def test_rooms_in_lonlat(self):
        for seed in range(ROUNDS):
            for lon, lat in (8.5, 47.4), (179.99999, -17):
                self.rooms(Plan(seed), on_globe(seed * 0.7, lon, lat), "--srid", 4326, slack=1e-5)

    def test_rooms_on_the_search_tier_and_the_sphere(self):
        far = self.write("far.wkt", "POLYGON((-90 0,-89 0,-90 1))")
        for seed in range(ROUNDS):
            self.rooms(Plan(seed), turned(seed * 0.7), "--tier", "search")
            self.rooms(Plan(seed), on_globe(seed * 0.7, 179.99999, 61), "--srid", 4326, "--passages", far,
                       slack=1e-5)

    def test_outlines_and_doors_that_nearly_coincide(self):
        for seed in range(ROUNDS):
            self.rooms(Plan(seed), turned(seed * 0.7), slip=0.01, slack=0.02)
            self.rooms(Plan(seed), turned(seed * 0.7), inset=-0.01, slip=0.002, slack=0.03)

    def test_doors_in_the_middle_of_thick_walls(self):
        for seed in range(ROUNDS):
            self.rooms(Plan(seed), turned(seed * 0.7), inset=0.1, slip=0.01, slack=0.2)

    def test_walls_as_lines(self):
        for seed in range(ROUNDS):
            plan, place = Plan(seed), turned(seed * 0.7, 100, -40)
            walls = self.write("walls.wkt", "".join(wkt("LINESTRING", place, wall) for wall in plan.walls()))
            floor = wkt("POLYGON", place, box(0, 0, WIDTH, ROWS * DEPTH))
            self.check(plan, place, self.build(floor, "--walkable", "--walls", walls), 1e-8)

    def test_an_end_on_a_wall_takes_the_shorter_of_its_sides(self):
        for seed in range(ROUNDS):
            plan, place = Plan(seed), turned(seed * 0.7, 300, 70)
            connection = self.connect(self.build(plan.text(place), "--rooms"))
            for (x0, y0), (x1, y1) in plan.walls():
                share, target = plan.random.choice([0.5, plan.random.random()]), place(*plan.spot())
                x, y = x0 + share * (x1 - x0), y0 + share * (y1 - y0)
                on, *beside = (distance(connection, place(x + off * (y1 - y0), y + off * (x1 - x0)), target)
                               for off in (0, -1e-6, 1e-6))
                shorter = min((length for length in beside if length is not None), default=None)
                self.assertEqual(on is None, shorter is None, (seed, x, y))
                self.assertAlmostEqual(on or 0, shorter or 0, delta=1e-5, msg=(seed, x, y))

    def test_every_room_reaches_both_sides_of_every_door(self):
        """Such paths run along walls, past many corners that are in line."""
        for seed in range(ROUNDS):
            plan, place = Plan(seed), on_globe(seed * 0.7, 179.99999, -17)
            connection = self.connect(self.build(plan.text(place), "--rooms", "--srid", 4326))
            for start, (a, b) in itertools.product([plan.spot() for _ in range(30)], plan.doors):
                x, y, dx, dy = (a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (b[1] - a[1]) / 10, (b[0] - a[0]) / 10
                one, two = (distance(connection, place(*start), place(x + side * dx, y + side * dy))
                            for side in (-1, 1))
                self.assertEqual(one is None, two is None, (seed, start, a))
                self.assertLess(abs((one or 0) - (two or 0)), 0.20001, (seed, start, a))
