"""Choosing the coordinate system, and bringing a boundary into it."""
import json
import math

from tests.input.samples import (ALONG_HOUSE, HOUSE, METRES, RING, InputCase, box, collection, feature,
                                 polygon, wkt)
from tests.support import harness


class Systems(InputCase):
    def assert_lonlat(self, source, *options, srid=4326):
        notes = self.index(source, *options)
        self.assertAlmostEqual(self.ask("ehl_distance", *ALONG_HOUSE), METRES, places=2)
        self.assertEqual(self.srid(), srid)
        return notes

    def test_geojson_says_which_it_chose(self):
        source = self.write("a.geojson", collection(feature(polygon(HOUSE))))
        self.assertIn("taken as lon/lat", self.assert_lonlat(source))
        self.index(source, "--planar")
        self.assertAlmostEqual(self.ask("ehl_distance", *ALONG_HOUSE), 0.001)
        far = self.write("a.geojson", collection(polygon(RING), polygon(box(0, 500, 1, 501))))
        self.assertIn("taken as planar", self.assert_detour(far))

    def test_ways_to_name_lonlat(self):
        house = feature(polygon(HOUSE))
        self.assert_lonlat(self.write("a.geojson", collection(house, crs="urn:ogc:def:crs:OGC:1.3:CRS84")))
        self.assert_lonlat(self.write("a.geojson", collection(house, crs="EPSG:4258")), srid=4258)
        self.assert_lonlat(self.convert(collection(house), "a.shp"))
        self.assert_lonlat(self.convert(collection(house), "a.gpkg", "-a_srs", "EPSG:4979"), srid=4979)
        self.assert_lonlat(self.write("a.wkt", "SRID=4326;" + wkt(HOUSE)))
        self.assert_lonlat(self.write("a.wkt", wkt(HOUSE)), "--srid", 4326)
        notes = self.assert_lonlat(self.write("a.wkt", "SRID=2056;" + wkt(HOUSE)), "--srid", 4326)
        self.assertIn("overruled", notes)

    def test_spellings_in_geojson(self):
        names = ("CRS:84", "OGC:CRS84", "WGS 84", "4326", "epsg: 4326", "urn:x-ogc:def:crs:EPSG:6.6:4326",
                 "http://www.opengis.net/def/crs/EPSG/0/4326", "+proj=longlat +datum=WGS84")
        forms = [{"type": "name", "properties": {"name": name}} for name in names]
        forms += ["EPSG:4326", {"type": "EPSG", "properties": {"code": 4326}}, {},
                  {"type": "link", "properties": {"href": "http://example.org/ref/epsg/4326/proj4/"}}]
        for crs in forms:
            with self.subTest(crs):
                self.assert_lonlat(self.write("a.geojson", json.dumps({"crs": crs, **polygon(HOUSE)})))
        source = self.write("a.geojson", json.dumps({"crs": {"type": "mine"}, **polygon(RING)}))
        self.assertIn("warning", self.assert_detour(source))

    def test_spellings_in_a_prj_file(self):
        source = self.convert(collection(feature(polygon(HOUSE))), "a.shp")
        usual = source.with_suffix(".prj").read_text()
        for text in (usual.replace("0.0174532925199433", "0.01745").encode(), usual.encode() + b"\0",
                     usual.encode("utf-16"), b"EPSG:4326", b"Projection GEOGRAPHIC\nDatum WGS84\nUnits DD\n"):
            with self.subTest(text[:40]):
                self.write("a.prj", text)
                self.index(source)
                self.assertAlmostEqual(self.ask("ehl_distance", *ALONG_HOUSE), METRES, places=2)
        self.write("a.prj", usual[:60])
        self.assert_refused(source, saying="geographic, but not understood")
        self.write("a.prj", "the town's own grid")
        self.assertIn("warning", self.index(source))

    def test_a_geopackage_s_own_definition(self):
        house = collection(feature(polygon(HOUSE)))
        self.assert_lonlat(self.convert(house, "a.gpkg", "-a_srs", "EPSG:4326+5773"), srid=100000)
        source = self.convert(house, "b.gpkg", "-a_srs", "+proj=longlat +a=6378137 +rf=298.25")
        self.connect(source).executescript("""UPDATE gpkg_spatial_ref_sys
            SET organization = 'EPSG', organization_coordsys_id = 99998 WHERE srs_id = 100000""")
        self.assert_lonlat(source, srid=100000)

    def test_geojson_with_no_features_is_lonlat_too(self):
        sea = self.write("sea.wkt", wkt(box(6, 46, 7, 47)))
        self.assert_lonlat(self.write("a.geojson", collection()), "--boundary", sea)

    def test_a_projection_is_judged_by_its_scale(self):
        house = collection(feature(polygon(box(9, 60, 9.01, 60.01))))
        # Mercator, plate carree and an equal-area cylinder all double the parallel; UTM in feet is true.
        scales = {"EPSG:3395": 1.995, "EPSG:4087": 1.995, "ESRI:54034": 1.995,
                  "+proj=utm +zone=32 +datum=WGS84 +units=ft": 0.9996}
        for number, (system, scale) in enumerate(scales.items()):
            notes = self.index(self.convert(house, f"{number}.gpkg", "-t_srs", system))
            self.assertEqual("warning" in notes, scale > 1, system)
            self.assertTrue(math.isclose(harness.info(self.database)[0]["ground_scale"], scale, rel_tol=3e-4))
        wide = self.write("a.wkt", "SRID=32632;" + wkt(box(-700000, 5e6, 1700000, 5.1e6)))
        self.assertIn("in places about 1.02 times", self.index(wide))

    def test_planar_keeps_the_srid(self):
        self.assert_detour(self.write("a.wkt", "SRID=4326;" + wkt(RING)), "--planar")
        self.assertEqual(self.srid(), 4326)

    def test_the_old_crs_member_and_a_system_of_the_users_own(self):
        text = collection(feature(polygon(RING)), crs="urn:ogc:def:crs:EPSG::2056")
        self.assert_detour(self.write("a.geojson", text))
        self.assertEqual(self.srid(), 2056)
        source = self.convert(text, "a.gpkg", "-a_srs", "+proj=tmerc +lon_0=7.77 +ellps=GRS80")
        self.assertNotIn("unknown", self.assert_detour(source))
        self.assertEqual(self.srid(), 100000)

    def test_web_mercator_gets_a_warning(self):
        text = collection(feature(polygon(box(0, 8399000, 1000, 8400000))), crs="EPSG:3857")
        for source in (self.write("a.geojson", text), self.convert(text, "a.shp"),
                       self.write("a.wkt", "SRID=900913;" + wkt(box(0, 8399000, 1000, 8400000)))):
            self.assertRegex(self.index(source), "Mercator.*inflated.* 2.00 times")

    def test_unknown_and_unusable_systems(self):
        self.assertIn("unknown", self.assert_detour(self.write("a.wkt", "SRID=987654;" + wkt(RING))))
        source = self.write("a.wkt", wkt(RING))
        self.assert_refused(source, "--srid", 987654, saying="no known coordinate system")
        self.assert_refused(source, "--srid", 4807, saying="not degrees")

    def test_a_boundary_is_reprojected_either_way(self):
        house = collection(feature(polygon(HOUSE)))
        district = collection(feature(polygon(box(6.13, 46.19, 6.15, 46.21))))
        boundary = self.convert(district, "district.gpkg", "-t_srs", "EPSG:2056", "-nln", "area")
        notes = self.assert_lonlat(self.write("house.geojson", house), "--boundary", f"{boundary}:area")
        self.assertIn("reprojecting", notes)
        self.assertEqual([self.ask("ehl_is_free", lon, 46.2) for lon in (6.1499, 6.1501)], [1, 0])
        self.index(self.convert(house, "house.shp", "-t_srs", "EPSG:2056"), "--boundary",
                   self.write("district.geojson", district))
        self.assertEqual([self.ask("ehl_is_free", x, 1117000) for x in (2500300, 2500700)], [1, 0])
