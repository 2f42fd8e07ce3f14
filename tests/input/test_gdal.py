"""The formats that GDAL reads for the builder: whole, packed and damaged."""
import gzip
import json
import os
import tarfile
import zipfile

from tests.input.samples import (ALONG_HOUSE, FENCE, HOUSE, METRES, RING, InputCase, box, collection, feature,
                                 line, polygon, wkt)
from tests.support import harness

# The second would stand in the way of ALONG_HOUSE.
HOUSES = collection(feature(polygon(HOUSE), kind="house", levels=12),
                    feature(polygon(box(6.139, 46.2004, 6.1405, 46.2006)), kind="roof", levels=3))
BLOCK = collection(feature(polygon(RING), kind="house"), crs="EPSG:2056")
FORMATS = {"a.fgb": "FlatGeobuf", "a.kml": "LIBKML", "a.kmz": "LIBKML", "a.gml": "GML",
           "a.gdb": "OpenFileGDB",
           "a.tab": "MapInfo File", "a.mif": "MapInfo File", "folder": "ESRI Shapefile"}


def osm(*ways):
    """Each way is its ring and its tags. Ids fall, as in an editor's files."""
    nodes, elements = [], []
    for ring, tags in ways:
        ids = [-len(nodes) - 1 - i for i in range(len(ring) - 1)]
        nodes += [f'<node id="{i}" lon="{x}" lat="{y}"/>' for i, (x, y) in zip(ids, ring)]
        elements.append(f'<way id="{len(elements) + 1}">' + "".join(f'<nd ref="{i}"/>' for i in ids + ids[:1])
                        + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</way>")
    return '<?xml version="1.0"?>\n<osm version="0.6">\n' + "\n".join(nodes + elements) + "\n</osm>\n"


class Formats(InputCase):
    def assert_house(self, source, *options):
        notes = self.index(source, *options)
        self.assertAlmostEqual(self.ask("ehl_distance", *ALONG_HOUSE), METRES, delta=0.2)
        self.assertEqual(self.ask("ehl_is_free", 6.1408, 46.2008), 0)
        return notes

    def test_each_keeps_its_system_and_attributes_and_gets_no_new_companion(self):
        for name, driver in FORMATS.items():
            with self.subTest(name):
                source = self.convert(HOUSES, name, "-f", driver)
                if driver == "GML":
                    source.with_suffix(".xsd").unlink()
                before = set(self.folder.rglob("*"))
                self.assertNotIn("warning",
                                 self.assert_house(source, "--where", "levels > 5 AND kind = 'house'"))
                self.assertLessEqual(set(self.folder.rglob("*")) - before, {self.database})

    def test_other_kinds_of_json(self):
        arcs = {"type": "Topology", "arcs": [RING], "objects": {"walls": {"type": "Polygon", "arcs": [[0]]}}}
        esri = {"geometryType": "esriGeometryPolygon", "spatialReference": {"wkid": 2056}, "fields": [],
                "features": [{"attributes": {}, "geometry": {"rings": [RING[::-1]]}}]}
        for value in arcs, esri:
            self.assert_detour(self.write("a.json", json.dumps(value)))
        self.assertEqual(self.srid(), 2056)

    def test_a_file_that_is_cut_short_is_refused(self):
        many = collection(*(feature(polygon(box(i, 0, i + 0.5, 1)), n=i) for i in range(60)))
        for name, driver in {"a.fgb": "FlatGeobuf", "a.kml": "KML", "a.gml": "GML", "a.dxf": "DXF",
                             "a.shp": "ESRI Shapefile"}.items():
            with self.subTest(name):
                whole = self.convert(many, name, "-f", driver,
                                     *["-select", ""] * (driver == "DXF")).read_bytes()
                end = whole.rindex(b"  0\nHATCH") if driver == "DXF" else len(whole) - len(whole) // 20
                self.assert_refused(self.write(name, whole[:end]), saying=f"{name}: .*cut short")

    def test_a_damaged_record_is_named(self):
        source = self.convert(HOUSES, "a.gml")
        head, tail = source.read_text().rsplit("<gml:posList>", 1)
        self.assert_refused(self.write("a.gml", head + "<gml:posList>1 " + tail),
                            saying="record 2: .*damaged")

    def test_a_layer_is_chosen_as_in_a_database(self):
        self.convert(collection(feature(line((5, -9), (5, 5))), crs="EPSG:2056"), "a.gdb", "-f",
                     "OpenFileGDB",
                     "-nln", "fences")
        source = self.convert(BLOCK, "a.gdb", "-update", "-nln", "houses")
        self.assertIn("reading layer houses", self.assert_detour(source))
        self.convert(collection(feature(polygon(FENCE)), crs="EPSG:2056"), "a.gdb", "-update", "-nln",
                     "sheds")
        self.assert_refused(source, saying="--layer: houses, sheds\n")
        self.assert_refused(source, "--layer", "barns", saying="layers are: fences, houses, sheds\n")
        self.assert_detour(source, "--layer", "HOUSES", "--walls", f"{source}:fences")

    def test_arcs_and_surfaces_become_polygons(self):
        rows = self.write("a.csv", 'n,WKT\n1,"CURVEPOLYGON(CIRCULARSTRING(0 0,2 0,0 0))"\n'
                                   '2,"TIN Z(((5 0 1,7 0 1,5 2 3,5 0 1)))"\n')
        harness.run("ogr2ogr", self.folder / "a.fgb", rows)
        self.assertIn("arcs in 1 geometry", self.index(self.folder / "a.fgb"))
        self.assertEqual([self.ask("ehl_is_free", x, 0.7) for x in (1.7, 1.73, 5.5)], [0, 1, 0])

    def test_openstreetmap_by_any_tag(self):
        house = HOUSE, {"building": "yes", "building:levels": "12", "roof": "a &quot;b"}
        park = box(6.139, 46.2004, 6.1405, 46.2006), {"leisure": "park"}
        source = self.write("a.osm", osm(house, park))
        self.assertIn("all its areas", self.index(source))
        for where in "building IS NOT NULL", 'CAST("building:levels" AS INTEGER) > 5', "roof = 'a \"b'":
            self.assertNotIn("warning", self.assert_house(source, "--where", where))
        notes = self.assert_house(source, "--where", "building = 'yes' AND rooof IS NULL")
        self.assertIn('no feature has the tag "rooof"', notes)

    def test_a_missing_gdal_is_named_and_other_formats_do_without(self):
        soname = (harness.BUILD / "gen/sonames/gdal.inc").read_text().strip().strip('"')
        self.write(soname, "not a library")
        broken = {"LD_LIBRARY_PATH": str(self.folder)}
        done = harness.ehl("build", self.convert(BLOCK, "a.shp"), self.folder / "a.db", status=1, env=broken)
        self.assertRegex(done.stderr, f"a.shp: .*needs GDAL.*{soname}")
        harness.ehl("build", self.write("a.txt", wkt(RING)), self.folder / "a.db", env=broken)


class Archives(InputCase):
    def pack(self, name, **members):
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            for pattern, place in members.values():
                for file in sorted(self.folder.glob(pattern)):
                    archive.write(file, place + str(file.relative_to(self.folder)))
        return self.folder / name

    def test_a_download_with_several_shapefiles_and_litter(self):
        self.convert(BLOCK, "houses.shp")
        self.convert(collection(feature(line((0, 0), (1, 1)))), "roads.shp")
        self.write("README.txt", "Hello")
        self.write("._houses.shp", "litter")
        members = {"houses": ("houses.*", "data/"), "roads": ("roads.*", "data/"), "notes": ("README*", ""),
                   "litter": ("._*", "__MACOSX/data/")}
        source = self.pack("a.zip", **members)
        self.assertIn("reading data/houses.shp", self.assert_detour(source, "--where", "kind = 'house'"))
        self.assertEqual(self.srid(), 2056)
        self.convert(collection(feature(polygon(FENCE))), "sheds.shp")
        source = self.pack("a.zip", sheds=("sheds.*", ""), **members)
        self.assert_refused(source, saying="--layer: sheds, houses\n")
        self.assert_detour(f"{source}:houses")

    def test_other_formats_are_read_as_if_unpacked(self):
        self.convert(BLOCK, "a.gpkg")
        self.convert(BLOCK, "b.gdb", "-f", "OpenFileGDB")
        self.write("c.geojson",
                   collection(feature(polygon(RING)), feature(polygon(box(0, 500, 1, 501)))).encode("utf-16"))
        for pattern in "a.gpkg", "b.gdb/*", "c.geojson":
            with self.subTest(pattern):
                self.assert_detour(self.pack("a.zip", one=(pattern, "")))
        with tarfile.open(self.folder / "a.tar.gz", "w:gz") as archive:
            archive.add(self.folder / "c.geojson", "maps/c.geojson")
        self.assert_detour(self.folder / "a.tar.gz")
        self.assert_detour(self.write("a.wkt.gz", gzip.compress(wkt(RING).encode())))

    def test_damage_is_refused(self):
        text = "\n".join(wkt(box(i, 0, i + 0.5, 1)) for i in range(500)).encode()
        packed = gzip.compress(text)
        for damaged in packed[:len(packed) // 2], packed[:-8] + bytes(4) + packed[-4:]:
            self.assert_refused(self.write("a.wkt.gz", damaged), saying="damaged")
        self.assert_refused(self.write("a.xz", b"\xfd7zXZ\0\0"), saying="unpack it first")


class Shapefiles(InputCase):
    def test_code_pages(self):
        text = collection(feature(polygon(RING), n="дом", 建物の名前="x"), feature(polygon(FENCE), n="сад"),
                          crs="EPSG:2056")
        self.assert_detour(self.convert(text, "a.shp", "-select", "n", "-lco", "ENCODING=LDID/201"),
                           "--where", "n = 'дом'")
        source = self.convert(text, "b.shp", "-lco", "ENCODING=UTF-8")
        self.assert_detour(source, "--where", "n = 'дом' AND 建物の = 'x'")
        (self.folder / "b.cpg").unlink()
        self.assert_detour(source, "--where", "n = 'дом'")

    def test_a_missing_shx_is_made_up_elsewhere(self):
        source = self.convert(BLOCK, "a.shp")
        source.with_suffix(".shx").unlink()
        (self.folder / "temporary").mkdir()
        harness.ehl("build", source, self.folder / "a.db", env={"TMPDIR": str(self.folder / "temporary")})
        self.assertEqual((source.with_suffix(".shx").exists(), os.listdir(self.folder / "temporary")),
                         (False, []))

    def test_a_table_with_too_few_records_is_refused(self):
        source = self.convert(HOUSES, "a.shp")
        table = source.with_suffix(".dbf").read_bytes()
        self.write("a.dbf", table[:-30])
        self.assert_refused(source, saying=".dbf file is damaged")
        self.write("a.dbf", table[:4] + b"\1" + table[5:])
        self.assert_refused(source, saying="2 shapes, but the .dbf file has 1")
