"""Databases and Shapefiles, most of them as GDAL writes them."""
import hashlib
import shutil
import sqlite3
import struct

from tests.input.samples import (DETOUR, ENDS, FENCE, RING, InputCase, box, collected, collection, feature,
                                 polygon, shp, wkb, wkt)
from tests.support import harness

TWO = collection(feature(polygon(RING), name="Café", levels=12, built="1999-12-31"),
                 feature(polygon(FENCE), name="fence", levels=3), feature(None, name="Café"), crs="EPSG:2056")
SPATIALITE = ("-f", "SQLite", "-dsco", "SPATIALITE=YES", "-dsco", "INIT_WITH_EPSG=NO")


class Formats(InputCase):
    def test_each_keeps_its_system_and_attributes(self):
        for name, options in (("a.gpkg", ()), ("z.gpkg", ("-dim", "XYZM", "-nlt", "MULTIPOLYGON")),
                              ("spatial.db", SPATIALITE), ("wkb.db", ("-f", "SQLite")),
                              ("small.db", (*SPATIALITE, "-dim", "XYZ", "-lco", "COMPRESS_GEOM=YES")),
                              ("wkt.db", ("-f", "SQLite", "-lco", "FORMAT=WKT")), ("latin.shp", ()),
                              ("z.shp", ("-dim", "XYZ", "-lco", "ENCODING=UTF-8"))):
            with self.subTest(name):
                notes = self.assert_detour(self.convert(TWO, name, *options), "--where", "name = 'Café'")
                self.assertIn("1 NULL geometry", notes)
                self.assertEqual(self.srid(), 2056)


class Databases(InputCase):
    def test_plain_tables(self):
        for number, geometry in enumerate((
                wkt(RING), wkt(RING).encode(), wkb(RING[:-1], [(5, 5)]), wkb(RING, order=">"),
                wkb(RING, kind=3003, extra=(1, 2)), wkb(RING, kind=0xA0000003, extra=(1,), srid=2056),
                collected(collected(wkb(RING))))):
            with self.subTest(number):
                self.assert_detour(self.table(None, geometry, "", file=f"{number}.db"))

    def test_damage_names_the_row(self):
        for number, (blob, cause) in enumerate(((wkb(RING)[:-9], "cut short"), (b"\1\2", "damaged"),
                                                (wkb(RING, kind=10), "CurvePolygon"), (7, "expected WKT"))):
            source = self.table(wkb(RING), blob, file=f"{number}.db")
            self.assert_refused(source, saying=f"layer walls: rowid 2: .*{cause}")

    def test_one_polygon_layer_is_found_and_several_are_listed(self):
        self.table("POINT(1 2)", name="homes")
        self.table(wkt(FENCE), name="ehl_shapes")
        source = self.table(wkt(RING))
        self.assertIn("layer walls", self.assert_detour(source))
        self.table(wkb(FENCE), name="fences")
        self.assert_refused(source, saying="--layer: fences, walls\n")
        self.assert_refused(source, "--layer", "ehl_shapes", saying="layers are: fences, homes, walls\n")
        self.assert_detour(source, "--layer", "WALLS")

    def test_views_and_second_columns(self):
        source = self.table(wkt(RING))
        self.connect(source).executescript(f"""
            CREATE VIEW chosen AS SELECT shape FROM walls;
            CREATE TABLE keyed(id PRIMARY KEY, outer, inner) WITHOUT ROWID;
            INSERT INTO keyed VALUES (1, '{wkt(FENCE)}', '{wkt(RING)}');""")
        self.assert_detour(source, "--layer", "chosen")
        self.assert_refused(source, "--layer", "keyed", saying="keyed.outer, keyed.inner")
        self.assert_detour(source, "--layer", "keyed.inner")

    def test_names_stay_text_and_the_input_is_only_read(self):
        name, file = 'x"; DROP TABLE room; -- 100%s', "file:it's?mode=memory#:.db"
        self.table(wkt(box(-1, -1, 11, 11)), name="room:1", file=file)
        source = self.table(wkt(RING), name=name, file=file)
        before = hashlib.sha256(source.read_bytes()).digest()
        self.database = self.folder / "out.db"
        harness.ehl("build", file, "out.db", "--layer", name, "--boundary", file + ":room:1", cwd=self.folder)
        self.assertEqual([self.ask("ehl_distance", *ENDS), self.ask("ehl_is_free", 20, 0)], [DETOUR, 0])
        self.assert_refused(source, "--layer", name, "--where", '1); DELETE FROM "room:1" WHERE (1',
                            saying="one condition")
        self.assertEqual(hashlib.sha256(source.read_bytes()).digest(), before)

    def test_a_geopackage_takes_its_own_index_again_and_again(self):
        self.database = self.convert(TWO, "city.gpkg")
        for where in "levels > 5", "ST_Area(geom) BETWEEN 1 AND 20":
            harness.ehl("build", self.database, self.database, "--where", where)
            self.assertEqual(self.ask("ehl_distance", *ENDS), DETOUR)

    def test_a_killed_writer_does_not_keep_the_file_from_being_read(self):
        writer = sqlite3.connect(self.table(wkt(RING)), isolation_level=None)
        writer.executescript("PRAGMA cache_size = 1; BEGIN; UPDATE walls SET shape = zeroblob(500000)")
        for ending in "", "-journal":
            shutil.copy(self.folder / f"plain.db{ending}", self.folder / f"left.db{ending}")
        writer.close()
        self.assert_detour(self.folder / "left.db")


class Shapefiles(InputCase):
    def test_rings_nest_whatever_their_order_and_winding(self):
        land, lake, island, pond = (box(-size, -size, size, size) for size in (8, 6, 4, 2))
        for rings in ([land[::-1], lake, island[::-1], pond], [pond[::-1], island, lake[::-1], land],
                      [land, lake, island, pond]):
            self.assertNotIn("warning", self.index(self.write("a.shp", shp(rings))))
            self.assertEqual([self.ask("ehl_is_free", x, 0) for x in (9, 7, 5, 3, 1)], [1, 0, 1, 0, 1])
        self.index(self.write("a.shp", shp([land[::-1], lake[::-1]])))
        self.assertEqual(self.ask("ehl_is_free", 0, 0), 0)

    def test_upper_case_endings_dates_and_deleted_records(self):
        self.convert(TWO, "a.shp")
        for file in list(self.folder.glob("a.*")):
            file.rename(file.with_name(file.name.upper()))
        self.assert_detour(self.folder / "A.SHP", "--where", "built < '2000-01-01' AND levels > 5")
        self.assertEqual(self.srid(), 2056)
        table = bytearray((self.folder / "A.DBF").read_bytes())
        table[sum(struct.unpack_from("<HH", table, 8))] = ord("*")
        self.write("A.DBF", table)
        self.assertIn("1 record marked as deleted", self.assert_detour(self.folder / "A.SHP"))

    def test_lines_and_points(self):
        shapes = {"LineString": [[5, 3], [5, 7]], "MultiPoint": [[5, 5]], "Point": [5, 5]}
        for kind, coordinates in shapes.items():
            text = collection(feature({"type": kind, "coordinates": coordinates}), crs="EPSG:2056")
            self.index(self.convert(text, f"{kind}.shp"), "--clearance", 1)
            self.assertEqual([self.ask("ehl_is_free", x, 5) for x in (5.9, 6.1)], [0, 1])

    def test_damage_is_refused(self):
        whole = shp([RING], [FENCE])
        self.assert_refused(self.write("a.shp", whole[:-20]), saying="cut short")
        self.assert_refused(self.write("a.shp", whole[:148] + b"\xff" * 4 + whole[152:]), saying="record 1: ")
        self.assert_refused(self.write("a.shp", whole), "--where", "1", saying="needs the .dbf")
