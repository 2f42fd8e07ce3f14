"""Widths are metres, and walls and passages work, across the antimeridian and the poles. Each small map is
built alone, in a local plane, and again with two far specks that make it a map of the sphere."""
import math

from tests.support import harness

UNIT = 500.0  # metres
SITES = (180, -70), (0, 90), (100, -89.995)
SPECKS = "POLYGON((-90 0,-89.999 0,-90 0.001))\nPOLYGON((90 0,90.001 0,90 0.001))\n"


class Site:
    """A map in units, laid around a place so that distances and directions from there are true."""

    def __init__(self, lon, lat):
        self.lon, self.sin, self.cos = lon, math.sin(math.radians(lat)), math.cos(math.radians(lat))
        shrink = 1 - 0.00669437999 * self.sin ** 2
        self.radii = 6378137 / math.sqrt(shrink), 6378137 * (1 - 0.00669437999) / shrink ** 1.5

    def place(self, x, y):
        """Turned a little, so that no wall runs along the antimeridian."""
        east = (0.96 * x - 0.28 * y) * UNIT / self.radii[0]
        north = (0.28 * x + 0.96 * y) * UNIT / self.radii[1]
        up = math.sqrt(1 - east * east - north * north)
        out, z = up * self.cos - north * self.sin, up * self.sin + north * self.cos
        return (math.remainder(self.lon + math.degrees(math.atan2(east, out)), 360),
                math.degrees(math.atan2(z, math.hypot(east, out))))

    def points(self, corners):
        """A wall is straight in lon/lat, so near a pole a straight one needs many vertices."""
        points = [corners[0]]
        for a, b in zip(corners, corners[1:]):
            steps = math.ceil(math.dist(a, b) * 10) if self.cos < 0.01 else 1
            points += [(a[0] + (b[0] - a[0]) * k / steps, a[1] + (b[1] - a[1]) * k / steps)
                       for k in range(1, steps + 1)]
        return ",".join("{!r} {!r}".format(*self.place(*p)) for p in points)

    def box(self, x0, y0, x1, y1):
        return self.polygon((x0, y0), (x1, y0), (x1, y1), (x0, y1))

    def polygon(self, *corners):
        return f"POLYGON(({self.points([*corners, corners[0]])}))\n"

    def line(self, *corners):
        return f"LINESTRING({self.points(corners)})\n"


class Widths(harness.TestCase):
    def check(self, trial):
        for self.far in "", SPECKS:
            for where in SITES:
                with self.subTest(where=where, sphere=bool(self.far)):
                    self.site = Site(*where)
                    trial(self.site)

    def expect(self, expected, text, *options, ends=(-5, 0.2, 5, 0.2), **files):
        """Builds the map, and asks the way past the site."""
        for name, content in files.items():
            options += f"--{name}", self.write(f"{name}.wkt", content + self.far * (name == "boundary"))
        text += self.far * ("boundary" not in files)
        database = self.build(text, "--srid", 4326, "--tier", "search", *options)
        got = harness.value(self.connect(database), "SELECT ehl_distance(?, ?, ?, ?)",
                            *self.site.place(*ends[:2]), *self.site.place(*ends[2:]))
        self.assertEqual(got is None, expected is None, got)
        if expected:
            self.assertAlmostEqual(got / UNIT, expected, delta=0.005 * expected)

    def test_min_gap(self):
        def trial(site):
            north, tip = site.box(-1, 0.5, 1, 4.2), site.polygon((0, -0.5), (7, -9), (-7, -9))
            for south in site.box(-1, -9, 1, -0.5), tip:
                self.expect(10, north + south, "--min-gap", 0.97 * UNIT)
                self.expect(2 + 8 * math.sqrt(2), north + south, "--min-gap", 1.03 * UNIT)
        self.check(trial)

    def test_join(self):
        def trial(site):
            lakes = site.box(-6, -2, -0.5, 2) + site.box(0.5, -2, 6, 2)
            self.expect(None, lakes, "--walkable", "--join", 0.97 * UNIT)
            self.expect(10, lakes, "--walkable", "--join", 1.03 * UNIT)
        self.check(trial)

    def test_clearance(self):
        def trial(site):
            banks = site.box(-1, 0.7, 1, 9) + site.box(-1, -9, 1, -0.3)
            self.expect(10, banks, "--clearance", 0.47 * UNIT, boundary=site.box(-6, -2, 6, 2))
            self.expect(None, banks, "--clearance", 0.51 * UNIT, boundary=site.box(-6, -2, 6, 2))
        self.check(trial)

    def test_walls_and_doors(self):
        def trial(site):
            fence, lake = site.line((0.1, -3), (0.1, 3)), site.box(-6, -2, 6, 2)
            self.expect(None, lake, "--walkable", walls=fence)
            self.expect(math.hypot(5.1, 1) + math.hypot(4.9, 1), lake, "--walkable",
                        walls=site.line((0.1, -3), (0.1, 1.2)))
            self.expect(10, lake, "--walkable", walls=fence, passages=site.line((0.1, -0.5), (0.1, 0.5)))
        self.check(trial)

    def test_passage_width(self):
        def trial(site):
            lakes, canal = site.box(-6, -2, -3, 2) + site.box(3, -2, 6, 2), site.line((-3, -1), (3, -1))
            self.expect(6 + 2 * math.hypot(2, 1.6), lakes, "--walkable", "--passage-width", 2.4 * UNIT,
                        passages=canal, ends=(-5, 1.8, 5, 1.8))
        self.check(trial)
