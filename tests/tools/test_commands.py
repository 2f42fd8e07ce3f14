"""`ehl info`, `route`, `check` and `drop`."""
import json
import shutil

from tests.support import harness
from tests.tools import support

BLOB_TABLES = ["ehl_geometry", "ehl_hubs", "ehl_cells", "ehl_regions"]


class Info(harness.TestCase):
    def test_json_has_the_promised_figures(self):
        index, = harness.info(self.build(support.pillars(3), "--budget", "1MB", "--srid", "2056"))
        known = {"name": "default", "format_version": 2, "srid": 2056, "budget_bytes": 1000000, "corners": 36}
        self.assertEqual({key: index[key] for key in known}, known)
        self.assertTrue(0 < index["memory_bytes"] <= 1000000)
        self.assertTrue(0 < index["regions"] <= index["cells"])
        self.assertGreater(index["via_labels"], 0)
        self.assertEqual(index["options"]["input"], "map.wkt")

    def test_all_indexes_or_the_named_one(self):
        self.build(harness.BLOCK, "--name", "b")
        database = self.build(harness.BLOCK, "--name", "a")
        self.assertEqual([index["name"] for index in harness.info(database)], ["a", "b"])
        self.assertEqual([index["name"] for index in harness.info(database, "--name", "b")], ["b"])
        self.assertRegex(harness.ehl("info", database).stdout, r"(?s)index 'a'.*corners +4 .*index 'b'")
        self.assertIn("'a', 'b'", harness.ehl("info", database, "--name", "c", status=1).stderr)

    def test_a_database_without_an_index(self):
        database = self.folder / "map.db"
        support.add_user_table(database)
        self.assertEqual(harness.info(database), [])
        self.assertIn("no index", harness.ehl("info", database).stdout)
        for command in (["check"], ["drop"], ["route", 0, 0, 1, 1]):
            self.assertIn("no index", harness.ehl(command[0], database, *command[1:], status=1).stderr)

    def test_a_damaged_index_does_not_hide_the_others(self):
        self.build(harness.BLOCK, "--name", "a")
        database = self.build(harness.BLOCK, "--name", "b")
        support.execute(database, "DELETE FROM ehl_geometry WHERE index_id = 1")
        first, second = json.loads(harness.ehl("info", database, "--json", status=1).stdout)
        self.assertIn("header", first["error"])
        self.assertEqual(second["corners"], 4)
        done = harness.ehl("check", database, status=1)
        self.assertEqual(done.stdout, "index 'b': ok\n")
        self.assertIn("index 'a'", done.stderr)


class Route(harness.TestCase):
    def test_negative_coordinates_are_no_options(self):
        database = self.build("POLYGON((-6 -2, -4 -2, -4 -9, -6 -9, -6 -2))")
        for numbers in (["-10", "-5", "-0", "-5"], ["-1e1", "-.5e1", "0", "-5.0"]):
            self.assertRegex(harness.ehl("route", database, *numbers, "--name", "default").stdout,
                             r"^distance: 12\npath: LINESTRING\(-10 -5, -6 -2, -4 -2, -?0 -5\)\n$")

    def test_json_is_what_sql_gives(self):
        database = self.build(support.pillars(4))
        ends = [-1.1, 0.1 + 0.2, 38.3, 36.7]
        distance, line = self.connect(database).execute(
            "SELECT ehl_distance(?1, ?2, ?3, ?4), ehl_path_geojson(?1, ?2, ?3, ?4)", ends).fetchone()
        self.assertEqual(json.loads(harness.ehl("route", database, *ends, "--json").stdout),
                         {"status": "ok", "distance": distance, "path": json.loads(line)["coordinates"]})

    def test_no_path_says_why(self):
        database = self.build("POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (4 4, 5 4, 5 5, 4 5, 4 4))")
        for ends, reason in [((1, 1, 20, 20), "start blocked"), ((20, 20, 1, 1), "target blocked"),
                             ((20, 20, 4.5, 4.5), "unreachable")]:
            self.assertIn(reason, harness.ehl("route", database, *ends, status=1).stderr)
            self.assertEqual(json.loads(harness.ehl("route", database, *ends, "--json", status=1).stdout),
                             {"status": reason, "distance": None, "path": None})

    def test_the_index_is_the_only_one_or_the_default(self):
        database = self.build(support.TALL_BLOCK, "--name", "a")
        harness.ehl("route", database, 0, 5, 10, 5)
        self.build(support.TALL_BLOCK, "--name", "b")
        self.assertIn("'a', 'b'", harness.ehl("route", database, 0, 5, 10, 5, status=1).stderr)
        self.build()
        self.assertIn("distance: 12\n", harness.ehl("route", database, 0, 5, 10, 5).stdout)


class Check(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.database = self.build(support.pillars(3), "--workload", self.write("trips.csv", "7,7,17,17\n"))

    def complaint(self, damage):
        self.copy = shutil.copy(self.database, self.folder / "damaged.db")
        support.execute(self.copy, damage)
        return harness.ehl("check", self.copy, status=1).stderr

    def test_a_sound_index_passes_and_is_not_changed(self):
        before = self.database.read_bytes()
        self.assertEqual(harness.ehl("check", self.database).stdout, "index 'default': ok\n")
        self.assertEqual(self.database.read_bytes(), before)

    def test_a_changed_or_missing_blob_of_any_part_is_named(self):
        for table in BLOB_TABLES:
            for part, number, data in support.rows(
                    self.database, f"SELECT part, max(number), data FROM {table} GROUP BY part"):
                row = f"part = '{part}' AND number = {number}"
                changed = bytearray(data)
                changed[len(data) // 2] ^= 1
                for damage in (f"UPDATE {table} SET data = x'{changed.hex()}'", f"DELETE FROM {table}"):
                    with self.subTest(part=part, damage=damage[:6]):
                        self.assertIn(part, self.complaint(f"{damage} WHERE {row}"))

    def test_a_wrong_catalog_column_is_named(self):
        for column in ("srid", "memory_bytes", "via_labels", "options", "build_id"):
            self.assertIn(column, self.complaint(f"UPDATE ehl_index SET {column} = {column} || '1'"))

    def test_a_missing_table_is_named_and_a_rebuild_or_drop_mends_it(self):
        self.assertIn("ehl_regions", self.complaint("DROP TABLE ehl_regions"))
        self.build(database=self.copy)
        harness.ehl("check", self.copy)
        self.complaint("DROP TABLE ehl_hubs")
        harness.ehl("drop", self.copy)
        self.assertEqual(support.rows(self.copy, "SELECT name FROM sqlite_master"), [])

    def test_a_file_cut_short_is_damaged(self):
        whole = self.database.read_bytes()
        cut = self.write("cut.db", whole[:len(whole) // 2])
        self.assertRegex(harness.ehl("check", cut, status=1).stderr, "damaged|malformed")


class Drop(harness.TestCase):
    def test_each_drop_undoes_one_build(self):
        database = self.folder / "map.db"
        support.add_user_table(database)
        without = support.contents(database)
        with_one = support.contents(self.build(harness.BLOCK, "--name", "first"))
        self.build(support.TALL_BLOCK)
        self.assertIn("no such index", harness.ehl("drop", database, "--name", "other", status=1).stderr)
        harness.ehl("drop", database)
        self.assertEqual(support.contents(database), with_one)
        harness.ehl("drop", database)
        self.assertEqual(support.contents(database), without)

    def check_geopackage(self, *creation_options):
        package = self.folder / "map.gpkg"
        layer = self.write("map.csv", f'WKT,n\n"{harness.BLOCK.strip()}",1\n')
        harness.run("ogr2ogr", package, layer, "-nlt", "POLYGON", "-a_srs", "EPSG:2056", *creation_options)
        before = support.contents(package)
        for _ in ("first", "again"):
            harness.ehl("build", package, package)
        self.assertEqual(support.rows(package, "SELECT table_name, scope FROM gpkg_extensions"
                                               " WHERE extension_name = 'ehl_index' ORDER BY 1"),
                         [(table, "write-only") for table in sorted(["ehl_index", *BLOB_TABLES])])
        self.assertEqual(harness.run("ogrinfo", "-ro", "-al", package).stderr, "")
        self.assertNotIn("ehl_", harness.run("ogrinfo", "-ro", "-q", package).stdout)
        harness.run("ogr2ogr", self.folder / "plain.geojson", package)
        harness.ehl("drop", package)
        self.assertEqual(support.contents(package), before)

    def test_a_geopackage_lists_our_tables_until_they_go(self):
        self.check_geopackage()

    def test_a_geopackage_that_had_no_table_of_extensions_has_none_afterwards(self):
        self.check_geopackage("-lco", "SPATIAL_INDEX=NO")


class Copies(harness.TestCase):
    def test_building_again_mends_a_copy_that_has_lost_the_keys(self):
        package = self.folder / "map.gpkg"
        layer = self.write("map.csv", f'WKT,n\n"{harness.BLOCK.strip()}",1\n')
        harness.run("ogr2ogr", package, layer, "-nlt", "POLYGON", "-a_srs", "EPSG:2056")
        self.build(support.TALL_BLOCK, "--name", "tall", database=package)
        # As the first release left it, with the tables in GDAL's sight.
        support.execute(package, "DELETE FROM gpkg_contents WHERE data_type = 'ehl_index'")
        for name, options in ("copy.gpkg", []), ("copy.sqlite", ["-dsco", "SPATIALITE=YES"]):
            copy = self.folder / name
            harness.run("ogr2ogr", copy, package, *options)
            harness.ehl("check", copy, status=1)
            harness.ehl("build", copy, copy)
            self.assertEqual(harness.ehl("check", copy).stdout, "index 'default': ok\nindex 'tall': ok\n")
            self.assertNotIn("ehl_", harness.run("ogrinfo", "-ro", "-q", copy).stdout)
