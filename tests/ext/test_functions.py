"""The scalar functions and ehl_path_points: arguments, results and mistakes."""
import json
import math
import shutil
import sqlite3

from tests.ext import scenes
from tests.ext.scenes import geopackage, read_spatialite, spatialite, wkb
from tests.support import harness
from tests.support.harness import value

OF_TWO_POINTS = ["ehl_distance", "ehl_path", "ehl_path_wkt", "ehl_path_geojson", "ehl_status", "ehl_visible",
                 "ehl_snap_reachable"]
OF_ONE_POINT = ["ehl_is_free", "ehl_snap", "ehl_region"]


class Functions(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.built = scenes.class_scratch(cls).build(scenes.YARD, "--srid", "2056")

    def setUp(self):
        super().setUp()
        self.db = self.connect(shutil.copy(self.built, self.folder))

    def call(self, function, *arguments):
        return value(self.db, f"SELECT {function}({', '.join('?' * len(arguments))})", *arguments)

    def rows(self, *arguments):
        sql = f"SELECT * FROM ehl_path_points({', '.join('?' * len(arguments))})"
        return self.db.execute(sql, arguments).fetchall()

    def refuse(self, pattern, function, *arguments):
        with self.subTest(function=function, arguments=arguments):
            with self.assertRaisesRegex(sqlite3.OperationalError, f"^{function}: .*{pattern}"):
                self.call(function, *arguments)

    def test_results(self):
        ends, way = (0, 5, 10, 3.5), [(0, 5), (4, 2), (6, 2), (10, 3.5)]
        length = self.call("ehl_distance", *ends)
        self.assertAlmostEqual(length, 7 + math.hypot(4, 1.5), places=12)
        self.assertEqual(read_spatialite(self.call("ehl_path", *ends)), (2056, way))
        self.assertEqual(self.call("ehl_path_wkt", *ends), "LINESTRING(0 5, 4 2, 6 2, 10 3.5)")
        self.assertEqual(json.loads(self.call("ehl_path_geojson", *ends)),
                         {"type": "LineString", "coordinates": [list(point) for point in way]})
        self.assertEqual(self.rows(*ends), [(1, 0, 5, 0), (2, 4, 2, 5), (3, 6, 2, 7), (4, 10, 3.5, length)])
        self.assertEqual(self.call("ehl_path_wkt", 1, 1, 1, 1), "LINESTRING(1 1, 1 1)")
        self.assertEqual([self.call("ehl_visible", 0, y, 10, y) for y in (1, 2, 3)], [1, 1, 0])
        self.assertEqual([self.call("ehl_is_free", x, 5) for x in (3, 4, 5)], [1, 1, 0])
        self.assertEqual(read_spatialite(self.call("ehl_snap", 4.5, 5)), (2056, [(4, 5)]))
        self.assertEqual(read_spatialite(self.call("ehl_snap_reachable", 0, 0, 23, 5)), (2056, [(20, 5)]))
        self.assertIn(self.call("ehl_version"), harness.ehl("--version").stdout.split())

    def test_text_gives_back_the_very_ends(self):
        ends = (0.1 + 0.2, -1 / 3, 1e-7, 12345678.901234567)
        self.assertEqual(sum(json.loads(self.call("ehl_path_geojson", *ends))["coordinates"], []), list(ends))
        text = self.call("ehl_path_wkt", *map(repr, ends))
        self.assertEqual(tuple(map(float, text[11:-1].replace(",", "").split())), ends)

    def test_a_path_of_many_bends(self):
        ring = [(50 * math.cos(i * math.pi / 500), 50 * math.sin(i * math.pi / 500)) for i in range(1000)]
        wkt = "POLYGON((" + ", ".join(f"{x!r} {y!r}" for x, y in ring + ring[:1]) + "))"
        self.db = self.connect(self.build(wkt, database="ring.db"))
        ends = (-51, 1, 51, 1)
        _, points = read_spatialite(self.call("ehl_path", *ends))
        self.assertGreater(len(points), 400)
        self.assertEqual([row[1:3] for row in self.rows(*ends)], points)
        self.assertEqual(list(map(tuple, json.loads(self.call("ehl_path_geojson", *ends))["coordinates"])),
                         points)

    def test_no_path_is_null(self):
        for ends, status, visible in [((5, 5, 0, 0), "start blocked", None),
                                      ((5, 5, 5, 6), "start blocked", None),
                                      ((0, 0, 5, 5), "target blocked", None),
                                      ((0, 0, 25, 5), "unreachable", 0)]:
            self.assertEqual(self.call("ehl_status", *ends), status)
            self.assertEqual([self.call(function, *ends) for function in OF_TWO_POINTS[:4]], [None] * 4)
            self.assertEqual(self.call("ehl_visible", *ends), visible)
            self.assertEqual(self.rows(*ends), [])
        self.assertEqual(self.call("ehl_status", 0, 5, 10, 5), "ok")
        self.assertIsNone(self.call("ehl_snap_reachable", 5, 5, 0, 0))
        self.assertIsNone(self.call("ehl_region", 5, 5))

    def test_null_and_empty_points_are_null(self):
        for functions, full in [(OF_TWO_POINTS, ["default", 0, 5, 10, 5]), (OF_ONE_POINT, ["default", 0, 5])]:
            for function in functions:
                for i in range(len(full)):
                    self.assertIsNone(self.call(function, *full[:i], None, *full[i + 1:]))
        self.assertEqual(self.rows(0, None, 10, 5), [])
        for empty in [None, "POINT EMPTY", "point z empty", wkb(math.nan, math.nan)]:
            self.assertIsNone(self.call("ehl_distance", "POINT(0 5)", empty))
            self.assertIsNone(self.call("ehl_is_free", empty))

    def test_later_rows_take_the_same_arguments_as_the_first(self):
        rows = "(0), (0.0), ('0'), (NULL), (' 0e0 '), (0)"
        found = self.db.execute(f"SELECT ehl_distance(column1, 5, 10, 5) FROM (VALUES {rows})").fetchall()
        self.assertEqual(found, [(12,), (12,), (12,), (None,), (12,), (12,)])
        for bad, pattern in [("'1x'", "not a number"), ("9e999", "infinite"), ("x'00'", "blob"),
                             ("1e200", "")]:
            with self.assertRaisesRegex(sqlite3.OperationalError, "^ehl_distance: .*" + pattern):
                value(self.db, f"SELECT ehl_distance(0, 5, 10, column1) FROM (VALUES (5), ({bad}))")

    def test_later_rows_of_blobs_are_judged_as_the_first(self):
        def second_row(blob):
            sql = "SELECT ehl_distance(column1, ?) FROM (VALUES (?), (?))"
            return self.db.execute(sql, [wkb(10, 5), wkb(0, 5), blob]).fetchall()[1][0]

        for blob in [wkb(0, 5), spatialite(0, 5, 2056), geopackage(0, 5, 2056), geopackage(0, 5, 99999)]:
            self.assertEqual(second_row(blob), 12)
        self.assertIsNone(second_row(wkb(math.nan, math.nan)))
        for blob, pattern in [(spatialite(0, 5, 4326), "SRID"), (geopackage(0, 5, 4326), "SRID"),
                              (wkb(0, math.inf), "infinite")]:
            self.assertRaisesRegex(sqlite3.OperationalError, pattern, second_row, blob)

    def test_every_form_of_point(self):
        forms = ["POINT(0 5)", " point ( 0.0\t+5e0 )\n", "POINT Z (0 5 9)", "POINTM(0 5 9)",
                 "POINT ZM(0 5 1 2)", "POINT(0 5 9)", "SRID=2056;POINT(0 5)", "srid=0;POINT(0 5)",
                 "MULTIPOINT(0 5)", "MULTIPOINT(EMPTY, (0 5))", "GEOMETRYCOLLECTION(POINT(0 5))",
                 '{"type": "Point", "coordinates": [0, 5]}', wkb(0, 5).hex(), "\\x" + wkb(0, 5).hex(),
                 wkb(0, 5, srid=2056).hex().upper(), geopackage(0, 5, 99999),
                 b"\1\4\0\0\0\1\0\0\0" + wkb(0, 5)]
        for order in "<>":
            forms += [wkb(0, 5, order, srid=2056), spatialite(0, 5, -1, order),
                      wkb(0, 5, order, 0x80000001, [7]),
                      wkb(0, 5, order, 0xC0000001, [7, 8], srid=2056)]
            forms += [geopackage(0, 5, 2056, order, envelope) for envelope in range(5)]
            for kind, extra in [(1, []), (1001, [7]), (2001, [7]), (3001, [7, 8])]:
                forms += [wkb(0, 5, order, kind, extra), spatialite(0, 5, 2056, order, kind, extra),
                          geopackage(0, 5, 0, order, kind=kind, extra=extra)]
        for form in forms:
            with self.subTest(form=form):
                self.assertEqual(self.call("ehl_distance", form, "POINT(10 5)"), 12)
                self.assertEqual(self.call("ehl_distance", "default", wkb(10, 5), form), 12)
                self.assertEqual(self.call("ehl_snap", "default", form), self.call("ehl_snap", "0", "5"))
                self.assertEqual(self.rows(form, form)[0], (1, 0, 5, 0))

    def test_mistakes_name_their_cause(self):
        for text in ["abc", "12abc", "1,5", "0x10", "inf", "NaN", "1 2", "-", ".", "1e", "1\0"]:
            self.refuse("not a number", "ehl_distance", text, 5, 10, 5)
            self.refuse("not a number", "ehl_is_free", "1", text)
        self.refuse("nullif", "ehl_distance", "", 5, 10, 5)
        for point in ["POINT(1e999 0)", wkb(0, -math.inf)]:
            self.refuse("infinite", "ehl_snap", point)
        self.refuse("infinite", "ehl_path", 0, 5, math.inf, 5)
        self.refuse("LINESTRING, not a POINT", "ehl_snap", self.call("ehl_path", 0, 5, 10, 5))
        self.refuse("MULTIPOINT, not a POINT", "ehl_snap", "MULTIPOINT((1 1), (2 2))")
        self.refuse("POLYGON, not a POINT", "ehl_snap", "default", "POLYGON((0 0,1 0,1 1,0 0))")
        for text in ["POINT(1)", "POINT(1 2", "POINT(1,2)", "POINT(1-2)", "POINT(1 2) x", "POINT Z(1 2)"]:
            self.refuse("bad WKT", "ehl_snap", text)
        self.refuse("'home' is not a point", "ehl_snap", "home")
        for blob in [b"", b"GP", wkb(0, 5)[:-1], wkb(0, 5) + b"\0", spatialite(0, 5)[:-1]]:
            self.refuse("malformed", "ehl_snap", blob)
        for point in ["SRID=4326;POINT(0 5)", wkb(0, 5, srid=4326), geopackage(0, 5, 4326),
                      spatialite(0, 5, 4326)]:
            self.refuse("SRID 4326, but the index has SRID 2056.*Transform", "ehl_distance", wkb(0, 0), point)
        self.refuse("both x and y", "ehl_distance", 1, 2)
        self.refuse("name must be text", "ehl_distance", 1, 2, "POINT(3 4)")
        self.refuse("wrong number of arguments.*x1, y1", "ehl_distance", 1)
        self.refuse("wrong number of arguments", "ehl_is_free", 1, 2, 3, 4)
        self.refuse("no such index: 'other'.*'default'", "ehl_distance", "other", 0, 5, 10, 5)
        with self.assertRaisesRegex(sqlite3.OperationalError, "ehl_path_points: wrong number of arguments"):
            self.rows(1)

    def test_messages_are_valid_text(self):
        self.refuse("not a number", "ehl_distance", "x" + "é" * 100, 5, 10, 5)
        with self.assertRaisesRegex(sqlite3.OperationalError, r"'a\?\?b'"):
            self.db.execute("SELECT ehl_is_free(1, CAST(x'61ff1b62' AS TEXT))")

    def test_functions_work_in_views_and_triggers_of_an_untrusted_file(self):
        self.db.executescript("""
            CREATE TABLE trips(x1, y1, x2, y2, distance);
            CREATE TRIGGER measure AFTER INSERT ON trips BEGIN
                UPDATE trips SET distance = ehl_distance(x1, y1, x2, y2) WHERE rowid = new.rowid;
            END;
            CREATE VIEW ways AS
            SELECT t.distance, count(*), ehl_status(x1, y1, x2, y2)
            FROM trips t, ehl_path_points(x1, y1, x2, y2) GROUP BY t.rowid;
            PRAGMA trusted_schema = OFF;
            INSERT INTO trips VALUES (0, 5, 10, 5, NULL), (0, 0, 3, 0, NULL);""")
        self.assertEqual(self.db.execute("SELECT * FROM ways").fetchall(), [(12, 4, "ok"), (3, 2, "ok")])
        with self.assertRaisesRegex(sqlite3.OperationalError, "non-deterministic"):
            self.db.execute("CREATE INDEX stale ON trips(ehl_distance(x1, y1, x2, y2))")

    def test_path_rows_survive_other_calls_and_outer_joins(self):
        found = self.db.execute("""
            SELECT column1, x, ehl_path_wkt(x, y, 0, 0) IS NULL
            FROM (VALUES (0), (5)) LEFT JOIN ehl_path_points(column1, 3, 10, 3)""").fetchall()
        self.assertEqual(found, [(0, 0, 0), (0, 4, 0), (0, 6, 0), (0, 10, 0), (5, None, 1)])

    def test_loading_twice(self):
        self.assertEqual(value(self.db, scenes.TRIP), 12)
        self.db.load_extension(str(harness.EXTENSION))
        self.assertEqual(value(self.db, scenes.TRIP), 12)
        self.db.execute("SELECT load_extension(?)", [str(harness.EXTENSION)])
        self.assertEqual(value(self.db, scenes.TRIP), 12)


class Snapping(harness.TestCase):
    def test_a_rounded_point_is_free_in_text_and_on_the_same_side_of_a_thin_wall(self):
        thin = "POLYGON((0 0, 90 30.00001, 90 30.00002, 0 0.00001, 0 0))\n"
        db = self.connect(self.build(scenes.town(3) + thin))
        lost = 0
        for point in scenes.town_points(1, 200) + [(x / 7, x / 21 + 0.000007) for x in range(1, 50)]:
            _, [exact] = read_spatialite(value(db, "SELECT ehl_snap(?, ?)", *point))
            lost += not value(db, "SELECT ehl_is_free(?, ?)", *(f"{v:.6f}" for v in exact))
            for decimals in 2, 6:
                blob = value(db, "SELECT ehl_snap_rounded(?, ?, ?)", *point, decimals)
                _, [rounded] = read_spatialite(blob)
                self.assertEqual(rounded, tuple(float(f"{v:.{decimals}f}") for v in rounded))
                self.assertEqual(value(db, "SELECT ehl_visible(?, ?, ?, ?)", *exact, *rounded), 1)
                self.assertLess(math.dist(exact, rounded), 1.5 * 10 ** -decimals)
        self.assertGreater(lost, 5)
        for decimals in -1, 0.5, 16:
            with self.assertRaisesRegex(sqlite3.OperationalError, "decimals must be a whole number from 0"):
                value(db, "SELECT ehl_snap_rounded('default', 'POINT(0 0)', ?)", decimals)

    def test_a_yard_too_small_for_the_digits_has_no_rounded_point(self):
        db = self.connect(self.build("POLYGON((0 0, 9 0, 9 9, 0 9), (4.2 4.2, 4.8 4.2, 4.8 4.8, 4.2 4.8))"))
        self.assertIsNone(value(db, "SELECT ehl_snap_rounded(4.5, 4.5, 0)"))


class Names(harness.TestCase):
    def test_the_only_index_or_else_default(self):
        db = self.connect(self.build(scenes.LONG, "--name", "long"))
        self.assertEqual(value(db, scenes.TRIP), scenes.LONG_WAY)
        db = self.connect(self.build(scenes.LONG, "--name", "other"))
        with self.assertRaisesRegex(sqlite3.OperationalError, "several indexes.*'long', 'other'"):
            value(db, scenes.TRIP)
        db = self.connect(self.build(scenes.SHORT))
        self.assertEqual(value(db, scenes.TRIP), scenes.SHORT_WAY)
        found = db.execute("SELECT ehl_distance(column1, 0, 5, 10, 5), ehl_distance(0, 5, 10, 5) "
                           "FROM (VALUES ('long'), ('default'), ('MAIN.long'), ('long'))").fetchall()
        self.assertEqual(found, [(19, 12), (12, 12), (19, 12), (19, 12)])
        for near_miss in ["lon", "longer", "long\0er"]:
            with self.assertRaisesRegex(sqlite3.OperationalError, "no such index|NUL"):
                value(db, "SELECT ehl_distance(column1, 0, 5, 10, 5) FROM (VALUES ('long'), (?))", near_miss)

    def test_odd_names_stay_text(self):
        name, schema = "v1.2'; DROP TABLE ehl_index; --é", 'a"b.c'
        path = self.build(scenes.SHORT, "--name", name)
        self.assertEqual(value(self.connect(path), "SELECT ehl_distance(?, 0, 5, 10, 5)", name), 12)
        db = self.connect(":memory:")
        db.execute("ATTACH ? AS ?", [str(path), schema])
        self.assertEqual(value(db, "SELECT ehl_distance(?, 0, 5, 10, 5)", f"{schema}.{name}"), 12)
        with self.assertRaisesRegex(sqlite3.OperationalError, "no such index.*ehl build.*schema.name"):
            value(db, scenes.TRIP)

    def test_a_name_that_is_a_number(self):
        db = self.connect(self.build(scenes.SHORT, "--name", "2020"))
        found = db.execute("SELECT ehl_is_free('2020', 'POINT(5 5)'), ehl_is_free('2020', '5')").fetchall()
        self.assertEqual(found, [(0, 1)])
        with self.assertRaisesRegex(sqlite3.OperationalError, "SRID 4326, but the index has none"):
            value(db, "SELECT ehl_is_free('SRID=4326;POINT(1 1)')")

    def test_utf16(self):
        for encoding in ["UTF-16le", "UTF-16be"]:
            db = self.connect(self.folder / encoding)
            db.executescript(f"PRAGMA encoding = '{encoding}'; CREATE TABLE t AS SELECT 'é' id, '0' x, '3' y")
            self.build(scenes.SHORT, "--name", "süd", database=encoding)
            self.assertEqual(value(db, "SELECT ehl_path_wkt('süd', x, y, '10', 3) FROM t"),
                             "LINESTRING(0 3, 4 2, 6 2, 10 3)")
            found = db.execute("SELECT * FROM ehl_matrix('SELECT * FROM t', ?)", ["SELECT 'ü', 'POINT(0 4)'"])
            self.assertEqual(found.fetchall(), [("é", "ü", 1)])


class LonLat(harness.TestCase):
    def test_points_are_degrees_and_distances_metres(self):
        wkt = "POLYGON((24.001 59.999, 24.002 59.9991, 24.0021 60.002, 24.0011 60.0021, 24.001 59.999))"
        db, ends = self.connect(self.build(wkt, "--srid", "4326")), (24, 60, 24.003, 60)
        rows = db.execute("SELECT x, y, distance FROM ehl_path_points(?, ?, ?, ?)", ends).fetchall()
        self.assertEqual((len(rows), rows[0][:2] + rows[-1][:2]), (4, ends))
        self.assertAlmostEqual(rows[1][2], math.hypot(55.8, 111.4), delta=0.3)
        self.assertEqual(rows[-1][2], value(db, "SELECT ehl_distance(?, ?, ?, ?)", *ends))
        snapped = value(db, "SELECT ehl_snap(24.0012, 60)")
        self.assertEqual(read_spatialite(snapped)[0], 4326)
        self.assertEqual(value(db, "SELECT ehl_is_free(?)", snapped), 1)
        with self.assertRaisesRegex(sqlite3.OperationalError, "^ehl_distance: .*latitude"):
            value(db, "SELECT ehl_distance(24, 95, 24, 60)")


class Exploring(harness.TestCase):
    def test_labels_are_paths_between_corners(self):
        path = self.build(scenes.town(1, side=3))
        db = self.connect(path)
        corners = {corner: (x, y) for corner, x, y in db.execute("SELECT * FROM ehl_corners")}
        self.assertEqual(list(corners), list(range(harness.info(path)[0]["corners"])))
        hub_labels = db.execute("SELECT corner, hub, next, distance FROM ehl_corners('default'), "
                                "ehl_hub_labels(corner, 'default')").fetchall()
        region = "ehl_via_labels(ehl_region(110, 110))"
        via_labels = db.execute(f"SELECT via, hub, distance FROM {region}").fetchall()
        self.assertGreater(len(hub_labels), len(corners))
        self.assertTrue(via_labels)
        known = {(corner, hub, distance) for corner, hub, _, distance in hub_labels}
        self.assertLessEqual(set(via_labels), known)
        for corner, hub, following, distance in hub_labels:
            if following is None:
                self.assertEqual((corner, distance), (hub, 0))
                continue
            leg = value(db, "SELECT ehl_distance(?, ?, ?, ?)", *corners[corner], *corners[following])
            onwards = [rest for *ends, rest in known if ends == [following, hub]]
            self.assertLess(min(abs(leg + rest - distance) for rest in onwards), 1e-9)
        joined = db.execute(f"SELECT x, y FROM {region} JOIN ehl_corners ON corner = via")
        self.assertEqual(sorted(joined), sorted(corners[via] for via, _, _ in via_labels))

    def test_outer_joins_keep_each_row_once(self):
        found = self.connect(self.build()).execute(
            "SELECT column1, corner FROM (VALUES (2), (3), (9)) FULL JOIN ehl_corners ON corner = column1")
        self.assertCountEqual(found, [(2, 2), (3, 3), (9, None), (None, 0), (None, 1)])

    def test_a_right_join_never_loses_the_name_of_the_index(self):
        self.build(scenes.YARD, "--name", "yard")
        db = self.connect(self.build())
        try:
            found = db.execute(
                "SELECT * FROM (VALUES (2)) RIGHT JOIN ehl_corners('yard') ON corner = column1")
            self.assertEqual([row[1] for row in found if row[0]], [2])
        except sqlite3.OperationalError as error:
            self.assertIn("write LEFT JOIN", str(error))

    def test_what_is_not_there_has_no_rows(self):
        db = self.connect(self.build())
        for source in ["ehl_via_labels(1e15)", "ehl_via_labels(NULL)", "ehl_hub_labels('4')",
                       "ehl_corners(NULL)", "ehl_corners WHERE corner = 4", "ehl_corners WHERE corner = -1"]:
            self.assertEqual(value(db, f"SELECT count(*) FROM {source}"), 0)
        self.assertEqual(value(db, "SELECT count(*) FROM ehl_corners WHERE corner IN (1, 2.0, '3', 7)"), 3)
        with self.assertRaisesRegex(sqlite3.OperationalError, "region must be a whole number"):
            value(db, "SELECT * FROM ehl_via_labels(0.5)")
