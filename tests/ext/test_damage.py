"""A damaged database gives right answers or an error that says so."""
import random
import shutil
import sqlite3

from tests.ext import scenes
from tests.support import harness
from tests.support.harness import value

BLOB_TABLES = ["ehl_geometry", "ehl_hubs", "ehl_cells", "ehl_regions"]
TRIPS = [(*a, *b) for a, b in zip(scenes.town_points(1, 40, side=3), scenes.town_points(2, 40, side=3))]


def answers(db):
    return [value(db, "SELECT ehl_path_wkt(?1, ?2, ?3, ?4) || ehl_distance(?1, ?2, ?3, ?4)", *trip)
            for trip in TRIPS]


class Damage(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.path = self.build(scenes.town(4, side=3), "--cell-size", "8", "--budget", "100%")
        # It stays open, so that a copy would be answered from its cache if the two were confused.
        self.whole = self.connect(self.path)
        self.expected = answers(self.whole)

    def outcome(self, sql, *parameters):
        """The error that a copy gives after `sql`; None if it gives the right answers."""
        db = harness.connect(shutil.copy(self.path, self.folder / "copy.db"))
        try:
            db.execute("PRAGMA synchronous = OFF")
            db.execute(sql, parameters) if parameters else db.executescript(sql)
            try:
                self.assertEqual(answers(db), self.expected, sql)
            except sqlite3.OperationalError as error:
                return str(error)
            return None
        finally:
            db.close()

    def test_every_blob(self):
        generator = random.Random(5)
        for table in BLOB_TABLES:
            rows = self.whole.execute(f"SELECT rowid, part, data FROM {table} LIMIT 6").fetchall()
            for rowid, part, data in rows:
                at = generator.randrange(len(data))
                flipped = data[:at] + bytes([data[at] ^ 1 << generator.randrange(8)]) + data[at + 1:]
                found = [self.outcome(f"UPDATE {table} SET data = ? WHERE rowid = {rowid}", other)
                         for other in [flipped, data[:-1], data + b"\0", b"", "text", 7]]
                found.append(self.outcome(f"DELETE FROM {table} WHERE rowid = {rowid}"))
                for message in found:
                    if part in ("walls", "workload"):
                        self.assertIsNone(message)
                    else:
                        self.assertRegex(message or "", "index 'default' is damaged: .*; rebuild", part)
        self.assertEqual(answers(self.whole), self.expected)

    def test_tables_and_rows_out_of_place(self):
        for sql in [f"DROP TABLE {table}" for table in BLOB_TABLES] + [
                "UPDATE ehl_regions SET data = (SELECT data FROM ehl_regions WHERE number = 0)",
                "ALTER TABLE ehl_hubs RENAME data TO other", "ALTER TABLE ehl_index RENAME name TO other",
                "UPDATE ehl_index SET id = id + 1", "UPDATE ehl_index SET build_id = '0123456789abcdef'",
                "UPDATE ehl_index SET build_id = build_id || 'f'", "UPDATE ehl_index SET build_id = x'00'",
                "UPDATE ehl_index SET format_version = 1",
                "UPDATE ehl_index SET format_version = 0", "UPDATE ehl_index SET format_version = 'one'"]:
            self.assertRegex(self.outcome(sql) or "", "is damaged", sql)

    def test_the_catalogs_figures_do_not_steer_queries(self):
        self.assertIsNone(self.outcome("UPDATE ehl_index SET srid = 4326, regions = -1, corners = 1e18"))

    def test_an_endless_view_in_a_tables_place_is_not_run(self):
        for table in BLOB_TABLES + ["ehl_index"]:
            message = self.outcome(f"""
                ALTER TABLE {table} RENAME TO kept;
                CREATE VIEW {table} AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)
                SELECT kept.* FROM n, kept WHERE i < 0""")
            self.assertRegex(message or "", "is damaged")

    def test_a_newer_format_is_refused_by_name(self):
        for more in ["", "DROP TABLE ehl_geometry; ALTER TABLE ehl_index DROP build_id"]:
            self.assertRegex(self.outcome("UPDATE ehl_index SET format_version = 99;" + more) or "",
                             "index 'default': format 99 is from a newer release.*upgrade")

    def test_one_bad_index_leaves_the_others(self):
        self.build(scenes.SHORT, "--name", "next")
        self.assertIsNone(self.outcome("UPDATE ehl_index SET format_version = 99 WHERE name = 'next'"))

    def test_damaged_pages(self):
        generator, image, errors = random.Random(6), self.path.read_bytes(), 0
        for _ in range(150):
            at = generator.randrange(len(image))
            db = harness.connect(self.write("pages.db", image[:at] + generator.randbytes(8) + image[at + 8:]))
            try:
                self.assertEqual(answers(db), self.expected)
            except sqlite3.DatabaseError:
                errors += 1
            db.close()
        self.assertGreater(errors, 0)

    def test_a_large_index_fails_only_the_queries_that_need_the_bad_region(self):
        path = self.build(scenes.SHORT + scenes.town(3), *scenes.LARGE, database="large.db")
        harness.shell(path, "DELETE FROM ehl_regions WHERE number = (SELECT ehl_region(110, 110))")
        db = self.connect(path)
        sql = "SELECT ehl_distance(?, 110, 150, 150)"
        self.assertEqual(len({value(db, sql, 130) for _ in range(500)}), 1)
        for sql in ["SELECT ehl_distance(110, 110, 150, 150)",
                    "SELECT * FROM ehl_path_points(110, 110, 150, 150)",
                    "SELECT * FROM ehl_matrix('SELECT 1, 110, 110', 'SELECT 1, 150, 150')",
                    "SELECT * FROM ehl_nearest('SELECT 1, 150, 150', 'SELECT 1, 110, 110', 1)"]:
            with self.assertRaisesRegex(sqlite3.OperationalError, r"damaged: region blob \d+ is missing"):
                value(db, sql)
