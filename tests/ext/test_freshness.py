"""Which build answers, as the database changes under a connection."""
import shutil
import sqlite3
import threading
import time

from tests.ext import scenes
from tests.ext.scenes import LONG_WAY, SHORT_WAY, TRIP
from tests.support import harness
from tests.support.harness import value

TABLES = ["ehl_index", "ehl_geometry", "ehl_hubs", "ehl_cells", "ehl_regions"]
ATTACHED_TRIP = "SELECT ehl_distance('other.default', 0, 5, 10, 5)"
COUNTING = "WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 6) "


def wait_out_the_delay():
    time.sleep(0.011)


class SmallIndex(harness.TestCase):
    """The index is read whole, so that statements may go without a lock."""

    surroundings, options = "", ()

    @classmethod
    def setUpClass(cls):
        maps = scenes.class_scratch(cls)
        cls.short = maps.build(scenes.SHORT + cls.surroundings, *cls.options, database="short.db")
        cls.long = maps.build(scenes.LONG + cls.surroundings, *cls.options, database="long.db")

    def setUp(self):
        super().setUp()
        self.path = shutil.copy(self.short, self.folder / "live.db")
        self.db = self.connect(self.path)
        self.assertEqual(value(self.db, TRIP), SHORT_WAY)

    def overwrite(self, db):
        """Copies in the index of the attached database `new`, in the caller's transaction."""
        for table in TABLES:
            db.execute(f"DELETE FROM main.{table}")
            db.execute(f"INSERT INTO main.{table} SELECT * FROM new.{table}")

    def writer(self, source, **options):
        """Another connection, with a rebuild that only lacks its COMMIT."""
        db = self.connect(self.path, **options)
        db.executescript("PRAGMA synchronous = OFF; PRAGMA cache_size = -100000")
        db.execute("ATTACH ? AS new", [f"{source}"])
        db.execute("BEGIN")
        self.overwrite(db)
        return db

    def rebuild(self, source):
        self.writer(source).execute("COMMIT").connection.close()
        wait_out_the_delay()

    def assert_no_index(self, sql=TRIP):
        with self.assertRaisesRegex(sqlite3.OperationalError, "no such index"):
            value(self.db, sql)

    def test_own_changes_show_at_once(self):
        self.db.execute("ATTACH ? AS new", [str(self.long)])
        for end, afterwards in [("ROLLBACK", SHORT_WAY), ("ROLLBACK TO s", SHORT_WAY), ("COMMIT", LONG_WAY)]:
            self.db.execute("SAVEPOINT s")
            self.assertEqual(value(self.db, TRIP), SHORT_WAY)
            self.overwrite(self.db)
            self.assertEqual(value(self.db, TRIP), LONG_WAY)
            self.db.execute(end)
            self.assertEqual(value(self.db, TRIP), afterwards)
        self.db.execute("VACUUM")
        self.assertEqual(value(self.db, TRIP), LONG_WAY)

    def test_dropping(self):
        self.db.execute("PRAGMA synchronous = OFF")
        for sql in ["DROP TABLE ehl_index", "DELETE FROM ehl_index", "ALTER TABLE ehl_index RENAME TO kept"]:
            self.db.execute("BEGIN")
            self.db.execute(sql)
            self.assert_no_index()
            self.db.execute("ROLLBACK")
            self.assertEqual(value(self.db, TRIP), SHORT_WAY)
        self.db.execute("DELETE FROM ehl_index")
        self.assert_no_index()

    def test_the_tool_rebuilds_and_drops(self):
        for content, way in [(scenes.LONG, LONG_WAY), (None, None), (scenes.SHORT, SHORT_WAY)]:
            self.build(content, database="live.db") if content else harness.ehl("drop", self.path)
            wait_out_the_delay()
            self.assertEqual(value(self.db, TRIP), way) if way else self.assert_no_index()

    def test_detach_then_attach(self):
        db, name = self.connect(":memory:"), self.folder / "same name.db"
        for source, way in [(self.short, SHORT_WAY), (self.long, LONG_WAY)] * 2:
            db.execute("ATTACH ? AS other", [str(source)])
            self.assertEqual([value(db, ATTACHED_TRIP) for _ in range(3)], [way] * 3)
            db.execute("DETACH other")
        with self.assertRaisesRegex(sqlite3.OperationalError, "no such index"):
            value(db, ATTACHED_TRIP)
        for source, way in [(self.short, SHORT_WAY), (self.long, LONG_WAY)]:
            shutil.copy(source, name)
            db.execute("ATTACH ? AS other", [str(name)])
            self.assertEqual(value(db, ATTACHED_TRIP), way)
            db.execute("DETACH other")

    def test_deserialize_and_backup(self):
        images = [(self.long.read_bytes(), LONG_WAY), (self.short.read_bytes(), SHORT_WAY)]
        for image, way in images * 2:
            self.db.deserialize(image)
            self.assertEqual([value(self.db, TRIP) for _ in range(3)], [way] * 3)
        db = self.connect(":memory:")
        for source, way in [(self.long, LONG_WAY), (self.short, SHORT_WAY)]:
            self.connect(source).backup(db)
            self.assertEqual(value(db, TRIP), way)

    def test_read_only_and_immutable(self):
        self.db.close()
        for flag in ["mode=ro", "immutable=1", "cache=shared"]:
            self.assertEqual(value(self.connect(f"file:{self.path}?{flag}", uri=True), TRIP), SHORT_WAY)

    def test_a_transaction_keeps_its_build_and_no_longer(self):
        self.db.execute("PRAGMA journal_mode = WAL")
        self.assertEqual(value(self.db, TRIP), SHORT_WAY)
        self.db.execute("BEGIN")
        self.assertEqual(value(self.db, TRIP), SHORT_WAY)
        self.rebuild(self.long)
        self.assertEqual(value(self.db, TRIP), SHORT_WAY)
        self.db.execute("COMMIT")
        self.assertEqual(value(self.db, TRIP), LONG_WAY)

    def test_an_old_snapshot_is_not_taken_for_the_present(self):
        self.db.execute("PRAGMA journal_mode = WAL")
        late = self.connect(self.path)
        late.executescript("BEGIN; SELECT * FROM ehl_index")
        self.rebuild(self.long)
        self.assertEqual(value(late, TRIP), SHORT_WAY)
        late.execute("COMMIT")
        self.assertEqual(value(late, TRIP), LONG_WAY)

    def test_one_statement_has_one_build(self):
        self.db.execute("PRAGMA journal_mode = WAL")
        other = self.connect(":memory:")
        other.execute("ATTACH ? AS other", [str(self.path)])
        builds = [(self.short, SHORT_WAY), (self.long, LONG_WAY)]
        for db, name in [(self.db, "'main.default'"), (other, "'other.default'")]:
            scalar = f"ehl_distance({name}, 0, 5, 10 + 0 * i, 5)"
            rows = f"(SELECT max(distance) FROM ehl_path_points({name}, 0, 5, 10 + 0 * i, 5))"
            for early, late in [(scalar, scalar.replace(name, name.upper().replace("DEFAULT", "default"))),
                                (scalar, rows), (rows, rows)]:
                self.assertEqual(value(db, f"SELECT ehl_distance({name}, 0, 5, 10, 5)"), builds[0][1])
                cursor = db.execute(COUNTING + f"SELECT CASE WHEN i < 3 THEN {early} ELSE {late} END FROM n")
                self.rebuild(builds[1][0])
                self.assertEqual(cursor.fetchall(), [(builds[0][1],)] * 6)
                builds.reverse()

    def test_bound_arguments_follow_the_same_rules(self):
        single, ends = "SELECT ehl_distance(?1, ?2, ?3, ?4)", (0, 5, 10, 5)
        self.db.execute("PRAGMA journal_mode = WAL")
        builds = [(self.short, SHORT_WAY), (self.long, LONG_WAY)]

        def switch():
            builds.reverse()
            self.rebuild(builds[0][0])

        self.db.create_function("switch", 0, switch)
        for sql in [f"{single}, switch(), ehl_distance(?1, ?2, ?3, ?4)", f"{single}, switch(), ({single})"]:
            before = self.db.execute(single, ends).fetchone()[0]
            self.assertEqual(before, builds[0][1])
            self.assertEqual(self.db.execute(sql, ends).fetchall(), [(before, None, before)])
        self.assertEqual(self.db.execute(single, ends).fetchall(), [(builds[0][1],)])

    def test_no_lock_outlives_its_statement(self):
        cursor = self.db.execute(COUNTING + "SELECT ehl_distance(100 + 9 * i, 100, 160, 160) FROM n")
        cursor.close()
        with self.assertRaises(sqlite3.OperationalError):
            value(self.db, "SELECT ehl_distance(100, 130, 160, 110), ehl_distance('a', 0, 0, 0)")
        self.connect(self.path, timeout=0).executescript("BEGIN EXCLUSIVE; COMMIT")

    def test_a_lock_is_reported_as_one(self):
        self.connect(self.path).execute("BEGIN EXCLUSIVE")
        with self.assertRaisesRegex(sqlite3.OperationalError, "database is locked") as caught:
            value(self.connect(self.path, timeout=0), TRIP)
        self.assertEqual(caught.exception.sqlite_errorcode, sqlite3.SQLITE_BUSY)

    def test_readers_answer_through_rebuilds(self):
        def rebuild_twice():
            for source in [self.long, self.short]:
                harness.run("sqlite3", self.path, ".timeout 60000", f"ATTACH '{source}' AS new",
                            "BEGIN IMMEDIATE",
                            *(f"DELETE FROM main.{t}; INSERT INTO main.{t} SELECT * FROM new.{t}"
                              for t in TABLES),
                            "COMMIT")
                seen_by_reader.wait(60)

        self.db.execute("PRAGMA busy_timeout = 60000")
        for mode in ["DELETE", "WAL"]:
            self.db.execute(f"PRAGMA journal_mode = {mode}")
            seen_by_reader, seen = threading.Event(), [SHORT_WAY]
            writer = threading.Thread(target=rebuild_twice)
            writer.start()
            while writer.is_alive():
                ways = set(self.db.execute(COUNTING + "SELECT ehl_distance(0, 5, 10 + 0 * i, 5) FROM n"))
                self.assertEqual(len(ways), 1)
                seen += [way for way, in ways if way != seen[-1]]
                if len(seen) > 1:
                    seen_by_reader.set()
                time.sleep(0.001)
            wait_out_the_delay()
            self.assertEqual(seen[:2] + [value(self.db, TRIP)], [SHORT_WAY, LONG_WAY, SHORT_WAY])

    def test_in_the_end_single_calls_leave_the_database_alone(self):
        reads = []
        self.db.set_trace_callback(lambda sql: reads.append(sql) if sql != TRIP else None)
        for _ in range(5000):
            reads.clear()
            self.assertEqual(value(self.db, TRIP), SHORT_WAY)
            if not reads:
                break
        self.assertEqual(reads, [])


class Locked(harness.TestCase):
    def test_a_reader_outlasts_a_lock_only_if_it_can_have_missed_no_commit(self):
        path = self.build()
        reader, writer = self.connect(path, timeout=0), self.connect(path)

        def answer_under_lock(pause):
            wait_out_the_delay()
            self.assertEqual(value(reader, TRIP), SHORT_WAY)
            writer.execute("BEGIN EXCLUSIVE")
            time.sleep(pause)
            try:
                return value(reader, TRIP)
            except sqlite3.OperationalError as error:
                return error.sqlite_errorname
            finally:
                writer.execute("ROLLBACK")

        # A busy machine can stretch any one short pause into a long one.
        self.assertIn(SHORT_WAY, (answer_under_lock(0.011) for _ in range(100)))
        self.assertEqual(answer_under_lock(0.11), "SQLITE_BUSY")


class LargeIndex(SmallIndex):
    """Regions are read as queries need them, so statements hold a transaction."""

    surroundings, options = scenes.town(3), scenes.LARGE

    def test_regions_are_read_on_first_use(self):
        self.assertGreater(harness.info(self.path)[0]["memory_bytes"], 8 << 20)
        reads = []
        self.db.set_trace_callback(lambda sql: reads.append(sql) if "ehl_regions" in sql else None)
        for count in [2, 0]:
            reads.clear()
            self.assertEqual(value(self.db, "SELECT ehl_visible(110, 110, 150, 150) OR NOT "
                                            "ehl_distance(110, 110, 150, 150)"), 0)
            self.assertEqual(len(reads), count)

    def test_connections_share_what_one_has_read(self):
        sql, reads = "SELECT ehl_distance(110, 110, 150, 150)", []
        expected, second = value(self.db, sql), self.connect(self.path)
        second.set_trace_callback(reads.append)
        self.assertEqual(value(second, sql), expected)
        self.assertEqual([text for text in reads if "ehl_regions" in text or "ehl_hubs" in text], [])
