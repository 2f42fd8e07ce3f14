"""WKT, GeoJSON and .map files as people save them, and what is said of those that are wrong."""
import json

from tests.input.samples import (DETOUR, ENDS, FENCE, RING, InputCase, box, collection, feature, polygon, wkt)
from tests.support import harness

WKT = wkt(RING)
GRID = "type octile\nheight 10\nwidth 10\nmap\n" + "..........\n" * 2
GRID += "....@T....\n" * 6 + "GGGGGSSSSS\n" * 2


class Encodings(InputCase):
    def test_every_format_in_every_encoding(self):
        geojson = json.dumps(polygon(RING), indent=1)
        for name, text in ("a.wkt", WKT + "\n"), ("a.geojson", geojson), ("a.map", GRID):
            for encoding, end in (("utf-8-sig", "\r\n"), ("utf-16", "\r\n\r\n"), ("utf-16-be", "\r"),
                                  ("utf-32", " \n")):
                with self.subTest(name=name, encoding=encoding):
                    self.assert_detour(self.write(name, text.replace("\n", end).encode(encoding)), "--planar")

    def test_the_content_tells_the_format(self):
        for text in WKT, json.dumps(polygon(RING)), GRID:
            self.assert_detour(self.write("export.txt", text), "--planar")

    def test_a_pipe_is_read(self):
        self.database = self.folder / "piped.db"
        harness.ehl("build", "/dev/stdin", self.database, input=WKT)
        self.assertEqual(self.ask("ehl_distance", *ENDS), DETOUR)

    def test_other_files_are_named_for_what_they_are(self):
        for content, saying in ((b"PK\3\4rest", "archive"), (b"\x89PNG\0\0", "format is unknown"),
                                (b"<html/>", "ogr2ogr"), (b"", "no polygons")):
            self.assert_refused(self.write("what", content), saying="what: .*" + saying)
        self.assert_refused(self.folder / "absent.wkt", saying="absent.wkt: No such file")


class Wkt(InputCase):
    def test_spellings(self):
        for text in (WKT.lower(), "SRID=2056;POLYGONM((4 2 1,6 2 1,6 8 1,4 8 1,4 2 1))",
                     "MultiPolygon ZM (((4 2 1 2, 6 2 1 2, 6 8 1 2, 4 8 1 2)), EMPTY);",
                     f"Walls (2024)\n\nwkt\n# the first\n\"{WKT}\"\n", WKT.replace(",", ",\n  "),
                     f"id,WKT,name\n1,\"{WKT}\",Hall (old)\n2,,none\n,,\n", f"7|{WKT}",
                     f"GEOMETRYCOLLECTION(POINT(0 0),GEOMETRYCOLLECTION({WKT}))"):
            with self.subTest(text):
                self.assert_detour(self.write("a.wkt", text))

    def test_mistakes_name_the_line(self):
        for text, cause in (("POLYGON((0 0,1 0,1 1)", "closing bracket is missing"),
                            ("POLYGN((0 0,1 0,1 1))", "expected WKT"), ("POLYGON 0 0,1 0", "expected WKT"),
                            ("POLYGON((0 0,1 x,1 1))", "bad WKT"), ("POLYGON((0 0,1 nan,1 1))", "finite"),
                            (f"{WKT} {WKT}", "after the geometry"), (f"{WKT};{WKT}", "after the geometry"),
                            (f"{WKT},(5 3,5 4,5.5 4))", "after the geometry"),
                            ("CURVEPOLYGON(CIRCULARSTRING(0 0,1 1,0 0))", "CONVERT_TO_LINEAR")):
            with self.subTest(text):
                self.assert_refused(self.write("a.wkt", f"\n{text}\n"), saying=f"a.wkt: line 2: .*{cause}")
        self.assert_refused(self.write("a.wkt", f"{WKT}\nthe end"), saying="line 2: expected WKT")
        self.assert_refused(self.write("a.wkt", f"SRID=2056;{WKT}\nSRID=3338;{WKT}"), saying="line 2: SRID")

    def test_every_repair_is_counted(self):
        lines = [WKT, WKT, "POLYGON((4 3,5 3,5 3,5 4))", "POLYGON((20 0,26 4,26 0,20 4,20 0))", "NULL",
                 "POLYGON EMPTY", "POINT EMPTY", "POLYGON((30 0))", "LINESTRING(1 -9,1 9)"]
        notes = self.assert_detour(self.write("a.wkt", "\n".join(lines)))
        for note in ("1 repeated geometry", "1 repeated vertex", "1 unclosed ring", "repaired 1 invalid",
                     "1 NULL geometry", "2 empty geometries", "1 polygon with no area",
                     "1 line and 0 points; --clearance"):
            self.assertIn(note, notes)

    def test_lines_alone_need_clearance(self):
        lines = self.write("a.wkt", "LINESTRING(5 3,5 7)")
        self.assert_refused(lines, saying="--clearance")
        self.index(lines, "--clearance", 1)
        self.assertTrue(11 < self.ask("ehl_distance", *ENDS) < 12)

    def test_a_boundary_needs_no_obstacles_but_must_leave_room(self):
        room = self.write("room.wkt", wkt(box(0, 0, 10, 10)))
        self.assertIn("no polygons", self.index(self.write("a.wkt", ""), "--boundary", room))
        self.assertEqual(self.ask("ehl_distance", *ENDS), 10)
        self.assert_refused(room, "--boundary", room, saying="no free space")
        self.assert_refused(room, "--walkable", "--clearance", 5, saying="--clearance is too large")

    def test_options_that_need_attributes_are_refused(self):
        self.assert_refused(self.write("a.wkt", WKT), "--where", "1", saying="--where needs attributes")
        self.assert_refused(self.write("a.wkt", WKT), "--layer", "b", saying="no layer")


class Grids(InputCase):
    def test_mistakes_name_the_line(self):
        for text, saying in ((GRID.replace("GGGGG", "GGGG"), "line 13: the row has 9 characters"),
                             (GRID + "..........", "line 15: more rows"),
                             (GRID[:-11], "ends after 9 of its 10 rows"),
                             (GRID.replace("width 10", "width ten"), "line 3: .* whole number"),
                             (GRID.replace("map\n", ""), "line 4: .*\"map\""),
                             ("height 1\nwidth 1\nmap\n@", "no free square")):
            self.assert_refused(self.write("a.map", text), saying="a.map: .*" + saying)

    def test_clearance_applies_to_a_grid(self):
        self.index(self.write("a.map", GRID), "--clearance", 0.5)
        self.assertEqual([self.ask("ehl_is_free", x, 5) for x in (0.4, 0.5, 3.5, 3.6)], [0, 1, 1, 0])


class GeoJson(InputCase):
    def test_forms(self):
        high = {"coordinates": [[[[x, y, 9] for x, y in RING[:-1]]]], "type": "multipolygon"}
        empties = [polygon(), {**high, "coordinates": None}]
        nested = {"type": "GeometryCollection", "geometries": [high, *empties]}
        one = json.dumps(feature(polygon(RING)))
        for text in (one, f"[{one}]", f"\x1e{json.dumps(feature(None))}\n\x1e{one}\n", json.dumps(high),
                     collection(feature(nested, features=[1], note='"}] \\'), feature(None))):
            with self.subTest(text):
                self.assert_detour(self.write("a.geojson", text), "--planar")

    def test_the_one_layer_has_the_names_that_gdal_shows(self):
        source = self.write("a.geojson", json.dumps({"name": "walls", "features": [feature(polygon(RING))]}))
        for name in "a", "walls":
            self.assert_detour(source, "--planar", "--layer", name)

    def test_where(self):
        text = collection(feature(polygon(RING), name="Café 😀", levels=12, open=True, unused=None),
                          {**feature(polygon(FENCE), name="it's", levels=3, **{"addr:street": "A"}), "id": 7})
        source = self.write("a.geojson", text)
        for where in ("name = 'Café 😀'", "LEVELS > 5 AND unused IS NULL", "levels = '12' -- a comment",
                      "open", '"addr:street" IS NULL', "id IS NOT 7"):
            with self.subTest(where):
                self.assertIn("chose 1 feature", self.assert_detour(source, "--planar", "--where", where))
        self.assert_refused(source, "--where", '"nmae" != 1', saying='no such column: "?nmae')
        self.assert_refused(source, "--where", "levels > 99", saying="no feature matches")

    def test_mistakes_name_the_line(self):
        for text, cause in (('{"type": "Polygon",\n"coordinates": [[[0, 0],]]}', "bad JSON"),
                            ('{"type": "Polygon",\n"coordinates": [[0, 0]]}', "expected a position"),
                            ('{"type": "Polygon",\n"coordinates": [[["0", 0]]]}', "numbers"),
                            ('\n{"type": "Topology"}', "Topology"), ('\n{"rings": []}', "not GeoJSON"),
                            ('{"features":\n[', "the text ends")):
            self.assert_refused(self.write("a.geojson", text), saying=f"a.geojson: line 2: .*{cause}")
