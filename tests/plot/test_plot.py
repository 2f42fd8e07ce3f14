"""`ehl plot`: the picture is held against what the SQL functions say of the same points."""
import itertools
import math
import random

from tests.plot.picture import Picture
from tests.support import harness

# Slanted, with a hole, and touching at a point.
YARD = """POLYGON((10 10, 50 14, 46 50, 8 44, 10 10), (20 20, 36 22, 30 38, 20 20))
POLYGON((46 50, 80 56, 60 90, 46 50))
POLYGON((64 8, 92 20, 70 40, 64 8))
"""
LEDGE = "type octile\nheight 4\nwidth 4\nmap\n.@..\n....\n....\n....\n"
WHOLE = (0, 0, 100, 100)


class PlotCase(harness.TestCase):
    def plot(self, database, *options, window=None):
        file = self.folder / "out.svg"
        options += ("--window", ",".join(map(str, window))) if window else ()
        self.done = harness.ehl("plot", database, file, *options)
        return Picture(file)

    @staticmethod
    def point_at(picture, window, x, y):
        left, bottom, right, top = window
        return left + (right - left) * x / picture.width, top - (top - bottom) * y / picture.height

    def assert_shows_blocked_space(self, database, window):
        picture, connection = self.plot(database, "--size", 400, window=window), self.connect(database)
        generator, seen = random.Random(1), set()
        for _ in range(300):
            x, y = generator.uniform(1, picture.width - 1), generator.uniform(1, picture.height - 1)
            around = {harness.value(connection, "SELECT ehl_is_free(?, ?)",
                                    *self.point_at(picture, window, x + dx, y + dy))
                      for dx in (-1, 1) for dy in (-1, 1)}
            if len(around) == 1:
                self.assertEqual({not picture.is_blocked(x, y)}, around, (window, x, y))
                seen |= around
        return seen


class Obstacles(PlotCase):
    def test_obstacles_and_walkable_areas_in_any_window(self):
        for options in ([], ["--walkable"]):
            database = self.build(YARD, *options)
            for window in (WHOLE, (25, 30, 70, 60), (45, 49, 47, 51), (29.999, 11.999, 30.001, 12.001)):
                self.assertEqual(self.assert_shows_blocked_space(database, window), {0, 1})
            for window in ((12, 12, 14, 14), (500, 500, 600, 600)):
                self.assertEqual(len(self.assert_shows_blocked_space(database, window)), 1)

    def test_a_hair_thin_obstacle_stays_in_sight(self):
        database = self.build("POLYGON((10 10, 90 90, 90 90.000001, 10 10))")
        picture = self.plot(database, "--size", 100, window=WHOLE)
        self.assertEqual({point for ring in picture.walls for point in ring}, {(10, 90), (90, 10)})

    def test_a_grid_map_has_its_first_row_on_top(self):
        database = self.build(LEDGE, source="ledge.MAP")
        for options, top_is_blocked in (([], True), (["--y-axis", "up"], False)):
            picture = self.plot(database, "--size", 400, *options)
            self.assertEqual((picture.is_blocked(150, 50), picture.is_blocked(150, 350)),
                             (top_is_blocked, not top_is_blocked))

    def test_lon_lat_has_north_up_true_shapes_and_a_scale_in_metres(self):
        # At 60 degrees north this is as wide as it is high: 1.1 km.
        database = self.build("SRID=4326;POLYGON((24 60, 24.02 60, 24 60.01, 24 60))")
        picture = self.plot(database, "--size", 400, "--path", "24.02,60,24,60.01")
        self.assertAlmostEqual(picture.width, picture.height, delta=4)
        self.assertEqual((picture.is_blocked(60, 340), picture.is_blocked(340, 60)), (True, False))
        self.assertIn("200 m", picture.words)
        self.assertRegex(picture.words[-1], r"^shortest path, 15\d\d\.\d+ m long$")
        self.assertIn("--window", harness.ehl("plot", database, self.folder / "a.svg", "--window", "0,0,9,99",
                                              status=1).stderr)


class Regions(PlotCase):
    def regions_by_pixel(self, database, picture, rows):
        connection = self.connect(database)
        return {(x, y): region for y in rows for x in range(picture.width)
                if (region := harness.value(connection, "SELECT ehl_region(?, ?)",
                                            *self.point_at(picture, WHOLE, x + 0.5, y + 0.5))) is not None}

    def assert_tells_regions_apart(self, database, picture, rows):
        colours, regions = picture.region_colours(), self.regions_by_pixel(database, picture, rows)
        borders = 0
        for (x, y), region in regions.items():
            self.assertNotEqual(colours[y][x], "#ffffff")
            for other_x, other_y in {(x + 1, y), (x, y + 1)} & regions.keys():
                same = regions[other_x, other_y] == region
                self.assertEqual(colours[other_y][other_x] == colours[y][x], same, (x, y))
                borders += not same
        self.assertGreater(borders, 100)

    def room(self, *options):
        boundary = self.write("room.wkt", "POLYGON((0 0, 100 0, 100 100, 0 100, 0 0))")
        return self.build(YARD, "--boundary", boundary, *options)

    def test_merged_regions_are_shapes(self):
        database = self.room("--cell-size", 2, "--budget", "30%")
        picture = self.plot(database, "--size", 100, "--shade", "regions", window=WHOLE)
        self.assertFalse(picture.embeds_an_image())
        self.assert_tells_regions_apart(database, picture, range(100))

    def test_many_regions_make_a_small_image(self):
        database = self.room("--cell-size", 0.5, "--budget", "100%")
        picture = self.plot(database, "--size", 400, "--shade", "regions", window=WHOLE)
        self.assertTrue(picture.embeds_an_image())
        self.assert_tells_regions_apart(database, picture, range(200, 212))
        self.assertLess((self.folder / "out.svg").stat().st_size, 2 * harness.info(database)[0]["regions"])

    def test_by_default_regions_show_only_where_they_can_be_made_out(self):
        database = self.room("--cell-size", 1, "--budget", "100%")
        whole = self.plot(database)
        self.assertIsNone(whole.part("regions"))
        self.assertIn("regions show in a smaller --window", whole.words)
        self.assertIsNotNone(self.plot(database, window=(40, 40, 60, 60)).part("regions"))

    def test_more_labels_are_darker(self):
        database = self.room("--cell-size", 10, "--budget", "100%")
        picture = self.plot(database, "--size", 50, "--shade", "labels", window=WHOLE)
        colours, connection = picture.region_colours(), self.connect(database)
        lightness = {region: sum(bytes.fromhex(colours[y][x][1:]))
                     for (x, y), region in self.regions_by_pixel(database, picture, range(50)).items()}
        # A hub that is its own via may be stored once for each of its two cones, but is one row.
        counts = {region: connection.execute("SELECT count(*), count(*) + total(hub = via) "
                                             "FROM ehl_via_labels(?)", [region]).fetchone()
                  for region in lightness}
        for few, many in itertools.permutations(lightness, 2):
            if counts[few][1] <= counts[many][0]:
                self.assertGreaterEqual(lightness[few], lightness[many])
        self.assertGreater(len(set(lightness.values())), 2)
        self.assertRegex(picture.words[-2], r"^\d+ to \d+ via-labels a region$")

    def test_no_shading(self):
        self.assertIsNone(self.plot(self.build(), "--shade", "none").part("regions"))


class Marks(PlotCase):
    def test_a_path_bends_where_it_should(self):
        picture = self.plot(self.build(), "--size", 100, "--path", "0,6,10,6", window=(0, 0, 10, 10))
        self.assertIn([(0, 40), (40, 20), (60, 20), (100, 40)], picture.lines("paths"))
        self.assertIn(f"shortest path, {2 + 2 * math.hypot(4, 2):g} long", picture.words)

    def test_the_picture_grows_to_hold_its_paths(self):
        picture = self.plot(self.build(), "--path", "-100,5,100,5")
        for x, y in (point for line in picture.lines("paths") for point in line):
            self.assertTrue(0 < x < picture.width and 0 < y < picture.height)

    def test_paths_from_a_table_and_those_that_are_missing(self):
        database = self.build()
        self.connect(database).executescript(
            "CREATE TABLE trips(x1, y1, x2, y2); INSERT INTO trips VALUES (0,5,10,5), (5,5,0,0), (0,0,5,4)")
        self.assertIn("2 shortest paths", self.plot(database, "--paths", "trips", "--path", "0,0,1,1").words)
        self.assertIn("no path from (5, 5) to (0, 0): start blocked; nor for 1 more", self.done.stderr)

    def test_the_workload_is_drawn_where_it_is(self):
        database = self.build(YARD, "--cell-size", 2, "--workload", self.write("load.csv", "55,20,80,45\n"))
        picture = self.plot(database, "--size", 100, window=WHOLE)
        discs = sorted(line[0] for line in picture.lines("workload"))
        self.assertEqual(len(discs), 2)
        self.assertLess(max(map(math.dist, discs, [(55, 80), (80, 55)])), 3)
        self.assertIsNone(self.plot(database, "--no-workload").part("workload"))
        self.assertIsNone(self.plot(self.build()).part("workload"))

    def test_the_scale_bar_is_as_long_as_it_says(self):
        picture = self.plot(self.build(YARD), "--size", 500, window=WHOLE)
        bar, label = picture.part("scale")
        self.assertEqual(label.text, "20 units")
        self.assertIn("h100.00", bar.get("d"))


class SearchTier(PlotCase):
    def test_it_shows_obstacles_and_paths_and_has_no_regions(self):
        database = self.build(YARD, "--tier", "search")
        self.assertEqual(self.assert_shows_blocked_space(database, WHOLE), {0, 1})
        picture = self.plot(database, "--path", "0,0,90,90")
        self.assertIsNone(picture.part("regions"))
        self.assertRegex(picture.words[1], r"^corners: \d+, landmarks: \d+, memory")
        self.assertGreater(len(picture.lines("paths")[0]), 2)
        for shade in ("regions", "labels"):
            done = harness.ehl("plot", database, self.folder / "a.svg", "--shade", shade, status=1)
            self.assertIn("search tier", done.stderr)


class Globe(PlotCase):
    # Land across the antimeridian, a cap on one pole, a wedge to the other, and an island.
    LAND = """POLYGON((150 10, 180 0, 180 40, 150 30, 150 10))
POLYGON((-180 0, -160 20, -180 40, -180 0))
POLYGON((-180 -90, 180 -90, 180 -70, 60 -55, -60 -75, -180 -70, -180 -90))
POLYGON((-60 60, -20 60, -20 90, -60 90, -60 60))
POLYGON((0 -20, 40 -10, 20 30, 0 -20))
"""

    def test_land_or_sea_in_any_window(self):
        for options in ([], ["--walkable"]):
            database = self.build(self.LAND, "--srid", 4326, *options)
            for window in ((-180, -90, 180, 90), (0, -90, 360, 90), (140, -10, 220, 50), (-90, 50, 10, 90)):
                self.assertEqual(self.assert_shows_blocked_space(database, window), {0, 1})

    def test_a_map_of_the_pacific_is_in_one_piece(self):
        islands = """POLYGON((150 -20, 179 -20, 179 20, 150 20, 150 -20))
                     POLYGON((-175 0, -150 0, -150 9, -175 0))"""
        picture = self.plot(self.build(islands, "--srid", 4326), "--size", 640)
        self.assertEqual([picture.is_blocked(x, 200) for x in (150, 330, 600)], [True, False, True])

    def test_a_path_curves_and_is_cut_only_at_the_picture_s_edge(self):
        database = self.build("SRID=4326;POLYGON((-90 0, 90 0, 90 1, -90 0))")
        for window in ((-180, -90, 180, 90), (0, -90, 360, 90)):
            picture = self.plot(database, "--size", 360, "--path", "130,50,-130,50", window=window)
            lines = picture.lines("paths")
            # The great circle's top is at atan(tan 50 / cos 50) = 61.66 degrees north.
            self.assertAlmostEqual(90 - min(y for line in lines for _, y in line), 61.66, delta=0.4)
            self.assertLess(max(math.dist(a, b) for line in lines for a, b in zip(line, line[1:])), 30)
            self.assertIn((230 if window[0] == 0 else 50, 40), [line[-1] for line in lines])
            self.assertRegex(" ".join(picture.words), r"km north to south .* path, 6\d\d\d.* km long")


class ClosuresAndReaches(PlotCase):
    CLOSED = "MULTIPOLYGON(((50 20, 70 20, 70 30, 50 30, 50 20)), ((2 60, 30 60, 30 70, 2 70, 2 60)))"
    MORE = "POLYGON((20 55, 26 55, 26 75, 20 75, 20 55))"

    def test_a_reach_is_what_sql_finds_within_its_distance(self):
        within = "SELECT coalesce(ehl_distance(ehl_avoiding(?), 55, 40, ?, ?) < 45, 0)"
        for tier in ("regions", "search"):
            database = self.build(YARD, "--tier", tier)
            picture = self.plot(database, "--size", 400, "--reach", "55,40,45", "--avoid", self.CLOSED,
                                window=WHOLE)
            connection, generator, seen = self.connect(database), random.Random(1), set()
            for _ in range(300):
                x, y = generator.uniform(0, 400), generator.uniform(0, 400)
                around = {harness.value(connection, within, self.CLOSED,
                                        *self.point_at(picture, WHOLE, x + dx, y + dy))
                          for dx in (-1, 1) for dy in (-1, 1)}
                if len(around) == 1:
                    self.assertEqual({picture.is_filled("reaches", x, y)}, around, (x, y))
                    seen |= around
            self.assertEqual(seen, {0, 1})
            self.assertIn("within 45", picture.words)

    def test_closures_are_filled_also_where_they_overlap_and_paths_go_round(self):
        picture = self.plot(self.build(YARD), "--size", 100, "--avoid", self.CLOSED, "--avoid", self.MORE,
                            "--avoid", "LINESTRING(80 80, 95 80, 95 95)", "--path", "4,55,4,75", window=WHOLE)
        self.assertEqual([picture.is_filled("closures", *pixel) for pixel in ((10, 35), (23, 35), (93, 18))],
                         [True, True, False])
        self.assertIn([(80, 20), (95, 20), (95, 5)], picture.lines("closures"))
        self.assertIn([(4, 45), (2, 40), (2, 30), (4, 25)], picture.lines("paths"))

    def test_a_blocked_start_is_noted(self):
        self.assertIsNone(self.plot(self.build(), "--reach", "5,5,3").part("reaches"))
        self.assertIn("no reach from (5, 5): start blocked", self.done.stderr)


class Misuse(PlotCase):
    def test_names_stay_text(self):
        name = "<script>alert('ä&\"')</script>]]>"
        database = self.build(harness.BLOCK, "--name", name)
        picture = self.plot(database)
        self.assertEqual(picture.words[0], name)
        self.assertIsNone(picture.root.find(".//{*}script"))
        picture = self.plot(database, "--title", "a\x01\udcff\uffffb")
        self.assertEqual(picture.words[0], "a\ufffd\ufffd\ufffdb")

    def test_wrong_usage(self):
        for options in (["--shade", "x"], ["--path", "1,2,3"], ["--path", "1,2,3,inf"],
                        ["--window", "0,0,0,1"], ["--size", 100000], ["--y-axis", "left"],
                        ["--reach", "1,2"], ["--reach", "1,2,0"]):
            with self.subTest(options):
                self.assertIn(options[0], harness.ehl("plot", "a.db", "a.svg", *options, status=2).stderr)

    def test_a_failure_overwrites_nothing(self):
        database, old = self.build(), self.write("old.svg", "old")
        before = database.read_bytes()
        for arguments, words in (([database, database], "is a database"), ([old, database], "old.svg"),
                                 ([database, old, "--name", "other"], "other"),
                                 ([database, old, "--path", "0,0,1e200,0"], "path 1"),
                                 ([database, self.folder / "no/a.svg"], "cannot write")):
            with self.subTest(arguments):
                self.assertIn(words, harness.ehl("plot", *arguments, status=1).stderr)
        self.assertEqual((database.read_bytes(), old.read_text()), (before, "old"))
