"""Choosing the coordinate system, and bringing a boundary into it."""
from tests.input.samples import RING, InputCase, box, collection, feature, polygon, wkt

# Near Geneva. On the ellipsoid, 0.001 degrees north of 46.2 are 111.155 m.
HOUSE = box(6.14, 46.2, 6.141, 46.201)
ALONG_HOUSE, METRES = (6.14, 46.2, 6.14, 46.201), 111.155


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
