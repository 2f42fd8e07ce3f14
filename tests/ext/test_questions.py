"""Added obstacles, ends that are not points, reach, tracks and points along a path, as SQL gives them."""
import json
import math
import shutil
import sqlite3

from tests.ext import scenes
from tests.ext.scenes import read_spatialite, wkb
from tests.support import harness
from tests.support.harness import value

# With the block of scenes.SHORT, these leave the way from (0, 5) to (10, 5) as long as scenes.LONG does.
BELOW, ABOVE = "POLYGON((4 -2.5, 6 -2.5, 6 2, 4 2, 4 -2.5))", "POLYGON((4 8, 6 8, 6 12.5, 4 12.5, 4 8))"
BOTH = f"GEOMETRYCOLLECTION({BELOW}, {ABOVE})"


class Questions(harness.TestCase):
    OPTIONS = ("--tier", "regions")

    @classmethod
    def setUpClass(cls):
        scratch = scenes.class_scratch(cls)
        scratch.build(scenes.LONG, "--name", "long", *cls.OPTIONS)
        scratch.build(scenes.SHORT, "--name", "roomy", "--clearance", 0.5, *cls.OPTIONS)
        cls.built = scratch.build(scenes.YARD, "--srid", "2056", *cls.OPTIONS)

    def setUp(self):
        super().setUp()
        self.path = shutil.copy(self.built, self.folder)
        self.db = self.connect(f"file:{self.path}?mode=ro", uri=True)

    def ask(self, expression, *parameters):
        return value(self.db, f"SELECT {expression}", *parameters)

    def refuse(self, pattern, expression, *parameters):
        with self.subTest(expression=expression, parameters=parameters):
            self.assertRaisesRegex(sqlite3.OperationalError, pattern, self.ask, expression, *parameters)

    def test_avoiding_stands_wherever_an_index_does(self):
        for call, expected in [
                ("ehl_distance({}, 0, 5, 10, 5)", 19), ("ehl_distance({}, 'POINT(0 5)', 'POINT(10 5)')", 19),
                ("ehl_distance({}, 'POINT(0 5)', 'LINESTRING(6 12.5, 6 13)')", 10.5),
                ("ehl_path_wkt({}, 0, 4, 10, 4)", "LINESTRING(0 4, 4 -2.5, 6 -2.5, 10 4)"),
                ("ehl_status({}, 5, 0, 10, 5)", "start blocked"), ("ehl_visible({}, 0, 0, 10, 0)", 0),
                ("ehl_is_free({}, 5, 0)", 0), ("ehl_is_free({}, 'POINT(5 0)')", 0),
                ("ehl_snap({}, 4.5, 0) = ehl_snap(4, 0)", 1),
                ("max(distance) FROM ehl_path_points({}, 0, 5, 10, 5)", 19),
                ("distance FROM ehl_matrix('SELECT 1, 0, 5', 'SELECT 2, 10, 5', {})", 19),
                ("distance FROM ehl_nearest('SELECT 1, 0, 5', 'SELECT 2, 10, 5', 1, NULL, {})", 19),
                ("ehl_info({}) ->> 'name'", "default")]:
            with self.subTest(call=call):
                self.assertEqual(self.ask(call.format("ehl_avoiding(?)"), BOTH), expected)
        self.assertEqual(self.ask("ehl_distance(0, 5, 10, 5)"), 12)

    def test_avoiding_nests_and_names_an_index(self):
        self.assertEqual(self.ask("ehl_distance(ehl_avoiding(ehl_avoiding(?), ?), 0, 5, 10, 5)", BELOW,
                                  ABOVE), 19)
        for nothing in [None, "POLYGON EMPTY", "GEOMETRYCOLLECTION EMPTY", "POINT EMPTY"]:
            self.assertEqual(self.ask("ehl_distance(ehl_avoiding(?), 0, 5, 10, 5)", nothing), 12)
            self.assertEqual(self.ask("ehl_distance(ehl_avoiding(ehl_avoiding('long', ?1), ?1), 0, 5, 10, 5)",
                                      nothing), 19)
        self.assertIsNone(self.ask("ehl_distance(ehl_avoiding(NULL, ?), 0, 5, 10, 5)", BOTH))

    def test_each_row_may_avoid_something_else(self):
        self.db.execute("CREATE TEMP TABLE fences(n INTEGER, geom)")
        heights = [n % 11 if n < 40 else n // 5 % 3 for n in range(60)]
        self.db.executemany("INSERT INTO fences VALUES (?, ?)",
                            [(n, f"LINESTRING(-5 {-n - 1}, -5 {n + 1})") for n in heights])
        self.db.execute("CREATE TEMP TABLE kept AS SELECT n, ehl_avoiding(geom) AS map FROM fences")
        for sql in ["SELECT n, ehl_distance(ehl_avoiding(geom), -8, 0, -2, 0) FROM fences",
                    "SELECT n, ehl_distance(map, -8, 0, -2, 0) FROM kept",
                    "SELECT n, distance FROM kept, ehl_matrix('SELECT 1, -8, 0', 'SELECT 2, -2, 0', map)"]:
            rows = self.db.execute(sql).fetchall()
            self.assertEqual([n for n, _ in rows], heights)
            for n, distance in rows:
                self.assertAlmostEqual(distance, 2 * math.hypot(3, n + 1), places=9)

    def test_collect_makes_one_geometry_of_rows(self):
        sql = ("ehl_distance(ehl_avoiding((SELECT ehl_collect(column1) FROM (VALUES (?), (NULL), (?)) {})),"
               " 0, 5, 10, 5)")
        self.assertEqual(self.ask(sql.format(""), BELOW, f"SRID=2056;{ABOVE}"), 19)
        self.assertEqual(self.ask(sql.format("WHERE 0"), BELOW, ABOVE), 12)
        self.refuse("^ehl_collect: SRID 1 follows SRID 2056", sql.format(""), f"SRID=2056;{BELOW}",
                    f"SRID=1;{ABOVE}")
        mixed = f"(VALUES ('POINT(1 2)'), ('{BELOW}'), ('LINESTRING(0 0, 1 1)'))"
        done = harness.shell(self.path, ".load mod_spatialite",
                             "SELECT ST_NumGeometries(g), ST_Area(g)"
                             f" FROM (SELECT ehl_collect(column1) g FROM {mixed})")
        self.assertEqual(done.stdout, "3|9.0\n")

    def test_bad_obstacles_are_named(self):
        for pattern, geometry in [("blocks nothing", "POINT(1 1)"),
                                  ("infinite", "LINESTRING(0 0, 1e999 1)"), ("bad WKT", "LINESTRING(0 0,"),
                                  ("malformed", wkb(0, 0, kind=2)), ("any other geometry", "long"),
                                  ("a number stands", 7),
                                  ("SRID 4326, but the index has SRID 2056", f"SRID=4326;{BELOW}")]:
            self.refuse(pattern, "ehl_distance(ehl_avoiding(?), 0, 5, 10, 5)", geometry)
        self.refuse("no such index: 'other'", "ehl_distance(ehl_avoiding('other', ?), 0, 5, 10, 5)", BELOW)
        self.refuse("where the index's name would", "ehl_distance('POINT(0 0)', ehl_avoiding(?))", BELOW)
        self.refuse("wrong number", "ehl_avoiding()")
        changed = bytearray(self.ask("ehl_avoiding(?)", BELOW))
        changed[40] ^= 1
        self.refuse("has been changed", "ehl_distance(?, 0, 5, 10, 5)", bytes(changed))

    def test_what_has_collapsed_is_still_a_place_but_no_obstacle(self):
        for collapsed in ["POLYGON((-3 9, -3 1, -3 1, -3 9), (-1 4, -2 4, -2 6))", "POLYGON((-3 5, -3 5))",
                          "LINESTRING(-3 5, -3 5)"]:
            self.assertEqual(self.ask("ehl_distance('POINT(0 5)', ehl_collect(?))", collapsed), 3)
            self.assertEqual(self.ask("ehl_distance(ehl_avoiding(ehl_collect(?)), 0, 5, -6, 5)", collapsed),
                             6)
        holed = "MULTIPOLYGON(((-9 0, -7 0, -7 9, -9 9), (-8 5, -8 6)), ((-3 1, -2 1, -2 5, -3 5)))"
        self.assertEqual(self.ask("ehl_distance('POINT(0 5)', ?)", holed), 2)
        for point in "POINT(-8 5.5)", "POINT(-2.5 2)":
            self.assertEqual(self.ask("ehl_is_free(ehl_avoiding(?), ?)", holed, point), 0)

    def test_an_end_is_its_nearest_free_point(self):
        line = "LINESTRING(10 -10, 10 20)"
        self.assertEqual(self.ask("ehl_distance('POINT(0 5)', ?)", line), 11)
        self.assertEqual(self.ask("ehl_path_wkt('default', ?, 'POINT(0 4)')", line),
                         "LINESTRING(10 2, 4 2, 0 4)")
        self.assertEqual(self.ask("ehl_distance(?, 'POINT(0 5)')", scenes.SHORT), 4)
        self.assertAlmostEqual(self.ask("ehl_distance('roomy', ?, 'POINT(0 5)')", scenes.SHORT), 3.5,
                               delta=0.02)
        self.assertEqual(self.ask("ehl_distance(?, 'MULTIPOINT(10 0, 0 0)')", line), 0)
        self.assertEqual(self.ask("max(distance) FROM ehl_path_points('POINT(0 5)', ?)", line), 11)
        self.assertEqual(self.ask("ehl_status('POINT(0 5)', 'LINESTRING(24 4, 25 5)')"), "unreachable")
        self.assertEqual(self.ask("ehl_status('POINT(0 5)', 'LINESTRING(5 4, 5 5)')"), "target blocked")
        self.assertIsNone(self.ask("ehl_distance('LINESTRING EMPTY', ?)", line))
        self.refuse("LINESTRING, not a POINT", "ehl_visible('POINT(0 5)', ?)", line)

    def test_a_matrix_of_any_ends_is_their_distances(self):
        ends = ["POINT(0 5)", "LINESTRING(10 -10, 10 20)", scenes.SHORT, None, "MULTIPOINT(-3 1, 15 15)",
                "POLYGON((24 4, 26 4, 25 6, 24 4))", "POINT(25 3)", "POLYGON EMPTY", "LINESTRING(5 4, 5 5)"]
        self.db.execute("CREATE TEMP TABLE ends(geom)")
        self.db.executemany("INSERT INTO ends VALUES (?)", [[end] for end in ends])
        both = "'SELECT rowid, geom FROM ends', 'SELECT rowid, geom FROM ends'"
        expected = self.db.execute("SELECT a.rowid, b.rowid, round(ehl_distance(a.geom, b.geom), 9) "
                                   "FROM ends a, ends b ORDER BY 1, 2").fetchall()
        columns = "source, target, round(distance, 9)"
        self.assertEqual(self.db.execute(f"SELECT {columns} FROM ehl_matrix({both})").fetchall(), expected)
        self.assertCountEqual(self.db.execute(f"SELECT {columns} FROM ehl_nearest({both}, NULL, 11.5)"),
                              [row for row in expected if row[2] is not None and row[2] <= 11.5])

    def test_reach_is_one_valid_area_in_each_form(self):
        forms = ["ehl_reach(0, 5, 5)", "GeomFromText(ehl_reach_wkt('default', 'POINT(0 5)', 5), 2056)",
                 "SetSRID(GeomFromGeoJSON(ehl_reach_geojson('default', 0, 5, '5')), 2056)"]
        rows = harness.shell(self.path, ".load mod_spatialite", *(
            f"SELECT GeometryType(g), SRID(g), ST_IsValid(g), ST_Area(g) FROM (SELECT {form} AS g)"
            for form in forms)).stdout.splitlines()
        self.assertEqual(rows, rows[:1] * 3)
        *facts, area = rows[0].split("|")
        self.assertEqual(facts, ["MULTIPOLYGON", "2056", "1"])
        self.assertAlmostEqual(float(area), 25 * math.pi - (25 * math.acos(0.8) - 12), delta=0.2)
        [[_, *holes]] = json.loads(self.ask("ehl_reach_geojson(0, 5, 15)"))["coordinates"]
        self.assertEqual([sorted(set(map(tuple, hole))) for hole in holes],
                         [[(4, 2), (4, 8), (6, 2), (6, 8)]])
        for arguments in ["5, 5, 9", "0, 5, 0", "0, 5, NULL", "NULL, 9"]:
            self.assertIsNone(self.ask(f"ehl_reach_wkt({arguments})"))
        self.refuse("^ehl_reach: distance is negative", "ehl_reach(0, 5, -1)")
        self.refuse(r"takes \(\[index,\] x, y, distance\)", "ehl_reach(0)")

    def test_points_along_a_path(self):
        for fraction, point in [(0, (0, 5)), (0.5, (5, 2)), (1, (10, 5))]:
            blob = self.ask("ehl_point_along(ehl_avoiding(?), 0, 5, 10, 5, ?)", ABOVE, fraction)
            self.assertEqual(read_spatialite(blob), (2056, [point]))
        blob = self.ask("ehl_point_along('POINT(0 5)', ?, 0.25)", scenes.SHORT)
        self.assertEqual(read_spatialite(blob)[1], [(1, 5)])
        self.assertIsNone(self.ask("ehl_point_along(5, 5, 10, 5, 0.5)"))
        self.refuse("fraction must be a number from 0 to 1", "ehl_point_along(0, 5, 10, 5, 50)")

    def test_a_planar_track_is_the_path(self):
        self.assertEqual(self.ask("ehl_track_wkt(0, 4, 10, 4)"), "MULTILINESTRING((0 4, 4 2, 6 2, 10 4))")
        self.assertEqual(json.loads(self.ask("ehl_track_geojson(0, 0, 1, 1)")),
                         {"type": "MultiLineString", "coordinates": [[[0, 0], [1, 1]]]})
        done = harness.shell(self.path, ".load mod_spatialite", "SELECT AsEWKT(ehl_track(0, 0, 1, 1))")
        self.assertEqual(done.stdout, "SRID=2056;MULTILINESTRING((0 0,1 1))\n")
        self.assertIsNone(self.ask("ehl_track(5, 5, 1, 1)"))

    def test_the_tool_avoids_text_and_files(self):
        for sources in [[BOTH], [BELOW, self.write("above.wkt", ABOVE)]]:
            options = [word for source in sources for word in ("--avoid", source)]
            self.assertIn("distance: 19\n", harness.ehl("route", self.path, 0, 5, 10, 5, *options).stdout)
        done = harness.ehl("route", self.path, 0, 5, 10, 5, "--avoid", "POINT(1 1)", status=1)
        self.assertIn("--avoid: a point blocks nothing", done.stderr)


class OnTheSearchTier(Questions):
    OPTIONS = ("--tier", "search")


class LonLat(harness.TestCase):
    def test_a_track_is_cut_at_the_antimeridian(self):
        db = self.connect(self.build("POLYGON((178 31, 179 31, 179 32, 178 31))", "--srid", 4326))
        west, east = json.loads(value(db, "SELECT ehl_track_geojson(175, 30, -175, 30)"))["coordinates"]
        self.assertEqual((west[0], west[-1][0], east[0][0], east[-1]), ([175, 30], 180, -180, [-175, 30]))
        self.assertGreater(len(west), 10)

    def test_every_question_on_the_globe(self):
        db = self.connect(self.folder / "globe.db")
        db.execute("CREATE TABLE land(geom)")
        db.executemany("INSERT INTO land VALUES (?)", [
            [f"SRID=4326;POLYGON(({x} {y}, {x + 10} {y}, {x + 10} {y + 2}, {x} {y + 2}, {x} {y}))"]
            for x, y in [(170, -1), (-180, -1), (0, 40), (90, -40)]])
        info = json.loads(value(db, "SELECT ehl_build('default', 'SELECT geom FROM land')"))
        self.assertEqual((info["coordinates"], info["surface"]), ("lon/lat", "sphere"))
        degree = 111319.49  # of the equator
        self.assertEqual(value(db, "SELECT ehl_is_free(180, 0)"), 0)
        self.assertAlmostEqual(value(db, "SELECT ehl_distance('POINT(160 0)', geom) FROM land"), 10 * degree,
                               delta=50)
        _, [(longitude, _)] = read_spatialite(value(db, "SELECT ehl_point_along(20, 0, 60, 0, 0.25)"))
        self.assertAlmostEqual(longitude, 30)
        fenced = "SELECT ehl_path_geojson(ehl_avoiding('LINESTRING(180 20, 180 31)'), 179, 30, -179, 30)"
        self.assertAlmostEqual(json.loads(value(db, fenced))["coordinates"][1][1], 31)
        halves = json.loads(value(db, "SELECT ehl_reach_geojson(180, 10, 1e5)"))["coordinates"]
        self.assertEqual(sorted(max(x for x, _ in shell) > 0 for shell, in halves), [False, True])
        self.assertIn("20 with a path",
                      harness.ehl("bench", self.folder / "globe.db", "--queries", 20).stdout)
        self.assertIn("the sphere", harness.ehl("info", self.folder / "globe.db").stdout)

    def test_obstacles_in_degrees_are_refused_by_a_projected_index(self):
        db = self.connect(self.build("SRID=32632;POLYGON((500100 0, 500110 0, 500110 10, 500100 0))"))
        with self.assertRaisesRegex(sqlite3.OperationalError, "looks like degrees.*32632"):
            value(db, "SELECT ehl_distance(ehl_avoiding('LINESTRING(9 -1, 9 1)'), 499990, 0, 500010, 0)")

    def test_the_tool_brings_a_file_to_avoid_into_the_system_of_the_index(self):
        database = self.build("SRID=32632;POLYGON((500100 0, 500110 0, 500110 10, 500100 0))")
        fence = self.write("fence.wkt", "SRID=4326;LINESTRING(9 -0.001, 9 0.001)")
        route = json.loads(harness.ehl("route", database, 499990, 0, 500010, 0, "--avoid", fence,
                                       "--json").stdout)
        self.assertAlmostEqual(route["distance"], 2 * math.hypot(10, 110.53), delta=0.1)
