"""--where gives the features that it says, or an error."""
from tests.input.samples import FENCE, RING, InputCase, box, collection, feature, polygon, wkb, wkt

TWO = collection(feature(polygon(RING), n=1), feature(polygon(FENCE), n=2), feature(None, n=3),
                 crs="EPSG:2056")


class Attributes(InputCase):
    def test_numbers_compare_as_numbers_among_text(self):
        rows = [feature(polygon(box(40, 0, 41, 1)), h="unknown"), feature(polygon(FENCE), h=9),
                feature(polygon(RING), h=100)]
        for order in rows, rows[::-1]:
            notes = self.assert_detour(self.write("a.geojson", collection(*order)), "--planar",
                                       "--where", "h > 50 AND h <> 'unknown'")
            self.assertIn('"h" holds both numbers and text', notes)

    def test_comparisons_that_sqlite_takes_literally_get_a_warning(self):
        source = self.write("a.geojson", collection(feature(polygon(RING), h="12", name="Cafe\u0301")))
        for where, saying in ("h < 5", "CAST"), ("name <> 'Caf\u00e9'", "NFD"):
            self.assertIn(saying, self.assert_detour(source, "--planar", "--where", where))
        self.assertNotIn("warning",
                         self.assert_detour(source, "--planar", "--where", "CAST(h AS REAL) > 5 AND h = 12"))

    def test_names_that_differ_in_case(self):
        source = self.write("a.geojson", collection(feature(polygon(RING), name="a", NAME="b"),
                                                    feature(polygon(FENCE), name="b", NAME="a")))
        for where in "name = 'a' AND 'NAME' <> ''", "\"NAME\" = 'b'":
            self.assertIn("--where reads", self.assert_detour(source, "--planar", "--where", where))
        for where in "Name = 'a'", "name < NAME":
            self.assert_refused(source, "--where", where, saying='both "name" and "NAME"')


class Geometry(InputCase):
    def test_spatial_functions_read_every_kind_of_geometry(self):
        sources = [self.convert(TWO, name, *options) for name, options in (
            ("a.gpkg", ()), ("wkb.db", ("-f", "SQLite", "-lco", "GEOMETRY_NAME=geom")), ("a.shp", ()),
            ("wkt.db", ("-f", "SQLite", "-lco", "FORMAT=WKT", "-lco", "GEOMETRY_NAME=geom")),
            ("a.geojson", ()))]
        for source in sources:
            with self.subTest(source.name):
                notes = self.assert_detour(source, "--where", "MbrIntersects(geom, BuildMbr(0, 0, 5, 5)) AND "
                                           "NOT ST_Intersects(geom, MakePoint(7.5, 0)) AND Area(geom) = 12")
                self.assertIn("chose 1 feature", notes)

    def test_a_column_may_still_be_converted_by_hand(self):
        self.assert_detour(self.table(wkb(RING), wkb(FENCE)), "--where", "Area(GeomFromWKB(shape)) < 20")
        self.assert_detour(self.table(wkt(RING), wkt(FENCE), file="text.db"),
                           "--where", "Area(GeomFromText(shape)) < 20 AND shape LIKE 'POLY%'")

    def test_what_cannot_be_evaluated_is_an_error(self):
        source = self.table(wkb(RING), wkb(FENCE)[:-9])
        for where, saying in (("ST_Intersects(shape, MakePoint(5, 5))", r"st_intersects\(\): .*cut short"),
                              ("ST_Intersects(label, MakePoint(5, 5))", r"st_intersects\(\): .*no result"),
                              ("Area(Transform(shape, 4326)) IS NULL", r"transform\(\): .*SRID"),
                              ("Within(shape, GeomFromText('POLYGN'))", r"geomfromtext\(\): .*no result"),
                              ("ST_Intersect(shape, shape)", "no such function")):
            self.assert_refused(source, "--where", where, saying=saying)

    def test_a_view_may_call_them(self):
        source = self.convert(TWO, "a.gpkg", "-nln", "walls")
        self.connect(source).execute("CREATE VIEW west AS SELECT geom FROM walls WHERE ST_MinX(geom) < 5")
        self.assert_detour(source, "--layer", "west")
