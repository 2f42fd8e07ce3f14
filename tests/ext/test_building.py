"""ehl_build, ehl_drop and ehl_info."""
import json
import pathlib
import shutil
import sqlite3
import sys

from tests.ext import scenes
from tests.support import harness
from tests.support.harness import value


def select(wkt):
    return f"SELECT '{wkt.strip()}'"


def signal_handling():
    status = pathlib.Path("/proc/self/status").read_text()
    return [line for line in status.splitlines() if line.startswith(("SigCgt", "SigIgn"))]


class Building(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "map.db"
        self.db = self.connect(self.path)

    def index(self, wkt=scenes.SHORT, name="default", **options):
        return json.loads(value(self.db, "SELECT ehl_build(?, ?, ?)", name, select(wkt), json.dumps(options)))

    def refuse(self, pattern, sql, *parameters):
        before = list(self.db.iterdump())
        with self.subTest(sql=sql, parameters=parameters), self.assertRaisesRegex(sqlite3.Error, pattern):
            self.db.execute(sql, parameters).fetchall()
        self.assertEqual(list(self.db.iterdump()), before)

    def test_the_bytes_are_those_of_the_tool(self):
        town = scenes.town(1, side=3)
        self.db.execute("CREATE TABLE blocks(name, shape)")
        self.db.executemany("INSERT INTO blocks VALUES ('block', ?)", [[line] for line in town.splitlines()])
        built = json.loads(value(self.db, "SELECT ehl_build('default', 'SELECT shape FROM blocks', ?)",
                                 '{"min_gap": 0.5, "budget": "2MB", "srid": 2056}'))
        by_tool, = harness.info(self.build(town, "--min-gap", 0.5, "--budget", "2MB", "--srid", 2056,
                                           database="tool.db"))
        self.assertEqual(built["build_id"], by_tool["build_id"])
        info = json.loads(value(self.db, "SELECT ehl_info()"))
        self.assertEqual([info], harness.info(self.path))
        self.assertEqual(built, {**info, "notes": built["notes"], "warnings": built["warnings"]})
        self.assertEqual((info["tier"], info["areas"]), ("regions", 1))
        harness.ehl("check", self.path)

    def test_options_that_name_a_file_take_a_select(self):
        self.index(boundary=select("POLYGON((-1 3, 11 3, 11 20, -1 20, -1 3))"),
                   workload="VALUES (0, 5, 10, 5)")
        self.assertEqual(value(self.db, "SELECT ehl_path_wkt(0, 4, 10, 4)"),
                         "LINESTRING(0 4, 4 8, 6 8, 10 4)")

    def test_notes_and_warnings_come_back_and_nothing_is_printed(self):
        done = harness.shell(self.path, "SELECT ehl_build('a',"
                                        " 'VALUES (''POLYGON((4 2,6 2,6 8,4 8))''), (NULL)',"
                                        " '{\"workload\": \"VALUES (1e6, 1e6, 1e6, 1e6)\"}')")
        result = json.loads(done.stdout)
        self.assertEqual(done.stderr, "")
        self.assertRegex(" ".join(result["notes"]), "NULL")
        self.assertRegex(" ".join(result["warnings"]), "workload")

    def test_it_leaves_the_process_and_the_connection_as_they_were(self):
        self.db.executescript("CREATE TABLE t(id INTEGER PRIMARY KEY); INSERT INTO t VALUES (77)")
        handled = signal_handling()
        self.index(threads=1)
        self.assertEqual(signal_handling(), handled)
        self.assertEqual(value(self.db, "SELECT last_insert_rowid()"), 77)
        self.assertFalse(self.db.in_transaction)

    def test_it_is_part_of_the_callers_transaction(self):
        self.index()
        other = self.connect(self.path)
        self.db.execute("BEGIN")
        self.index(scenes.LONG)
        self.assertEqual((value(self.db, scenes.TRIP), value(other, scenes.TRIP)), (19, 12))
        self.db.execute("SAVEPOINT ehl")
        value(self.db, "SELECT ehl_drop('default')")
        self.refuse("no such index", scenes.TRIP)
        self.refuse("closing bracket", "SELECT ehl_build('default', ?)", select("POLYGON((0 0"))
        self.db.execute("ROLLBACK TO ehl")
        self.assertEqual(value(self.db, scenes.TRIP), 19)
        self.db.execute("ROLLBACK")
        self.assertEqual(value(self.db, scenes.TRIP), 12)

    def test_a_failure_halfway_through_writing_undoes_only_the_build(self):
        self.index()
        self.db.executescript("""
            CREATE TABLE mine(x);
            CREATE TRIGGER refuse BEFORE INSERT ON ehl_regions BEGIN SELECT raise(FAIL, 'no room'); END""")
        for opening in ["", "BEGIN; INSERT INTO mine VALUES (1)"]:
            self.db.executescript(opening)
            self.refuse("no room", "SELECT ehl_build('default', ?)", select(scenes.LONG))
            self.assertEqual((self.db.in_transaction, value(self.db, scenes.TRIP)), (bool(opening), 12))

    def test_an_interrupt_at_any_step_leaves_the_old_index_or_the_new(self):
        self.index()
        steps = 0

        def count(sql):
            nonlocal steps
            steps -= 1
            if steps == 0:
                self.db.interrupt()

        for opening in ["", "BEGIN"]:
            outcomes = []
            while steps <= 0:
                self.db.execute(opening)
                steps = len(outcomes) + 1
                self.db.set_trace_callback(count)
                try:
                    self.index(scenes.LONG)
                    failed = False
                except sqlite3.OperationalError as error:
                    self.assertEqual(error.sqlite_errorname, "SQLITE_INTERRUPT")
                    failed = True
                self.db.set_trace_callback(None)
                self.assertTrue(opening or not self.db.in_transaction)
                self.db.commit()
                outcomes.append(value(self.db, scenes.TRIP))
                self.assertIn(outcomes[-1], (12, 19) if failed else (19,))
                if outcomes[-1] == 19:
                    self.index()
            self.assertGreater(outcomes.count(12), 20)
            self.assertLessEqual(outcomes.count(19), 3)
            steps = 0

    def test_a_lock_fails_the_build_and_ends_its_transaction(self):
        self.index()
        self.db.execute("PRAGMA busy_timeout = 10")
        other = self.connect(self.path)
        for lock in ["BEGIN IMMEDIATE", "BEGIN; SELECT * FROM ehl_index"]:
            other.executescript(lock)
            with self.assertRaises(sqlite3.OperationalError) as caught:
                self.index(scenes.LONG)
            self.assertEqual((caught.exception.sqlite_errorname, self.db.in_transaction),
                             ("SQLITE_BUSY", False))
            other.execute("ROLLBACK")
            self.assertEqual(value(self.db, scenes.TRIP), 12)

    def test_in_memory_attached_and_in_utf16(self):
        self.db = self.connect(":memory:")
        self.db.executescript("PRAGMA encoding = 'UTF-16le'; ATTACH ':memory:' AS \"a.b\"")
        self.assertEqual(self.index(name="a.b.süd")["name"], "süd")
        self.index(scenes.LONG, "temp.default")
        self.assertEqual(value(self.db, "SELECT count(*) FROM main.sqlite_master"), 0)
        self.assertEqual([value(self.db, "SELECT ehl_distance(?, 0, 5, 10, 5)", name)
                          for name in ("a.b.süd", "temp.default")], [12, 19])
        value(self.db, "SELECT ehl_drop('a.b.süd')")
        self.assertEqual(value(self.db, 'SELECT count(*) FROM "a.b".sqlite_master'), 0)

    def test_beside_spatialite_in_either_order(self):
        loads = [".load mod_spatialite", f".load {harness.EXTENSION}"]
        for order in loads, loads[::-1]:
            done = harness.run("sqlite3", ":memory:", *order,
                               "SELECT ehl_build('a', 'SELECT BuildMbr(4, 2, 6, 8, 2056)') ->> 'srid'",
                               "SELECT ST_Length(ehl_path(0, 5, 10, 5)),"
                               " ST_Area(ST_Envelope(ehl_path(0, 5, 10, 5)))")
            self.assertEqual((done.stdout, done.stderr), ("2056\n12.0|30.0\n", ""))

    def test_one_statement_builds_and_drops_many(self):
        self.db.execute("CREATE TABLE maps(name, shape)")
        self.db.executemany("INSERT INTO maps VALUES (?, ?)",
                            [("short", scenes.SHORT), ("long", scenes.LONG)])
        self.db.execute("SELECT ehl_build(name, 'SELECT ' || quote(shape)) FROM maps").fetchall()
        self.assertEqual(self.db.execute("SELECT ehl_distance(name, 0, 5, 10, 5) FROM maps").fetchall(),
                         [(12,), (19,)])
        self.db.execute("SELECT ehl_drop(name) FROM maps").fetchall()
        self.refuse("no index", scenes.TRIP)
        self.assertEqual(value(self.db, "SELECT count(*) FROM ehl_geometry"), 0)

    def test_both_formats_share_a_file(self):
        self.db = self.connect(shutil.copyfile(harness.ROOT / "tests/format/format1.db", self.path))
        old = json.loads(value(self.db, "SELECT ehl_info()"))
        self.assertEqual((old["format_version"], old["tier"], old["ground_scale"]), (1, "regions", None))
        self.assertGreater(old["areas"], 0)
        self.assertEqual(self.index(name="new")["format_version"], 2)
        self.assertEqual(value(self.db, "SELECT ehl_distance('new', 0, 5, 10, 5)"), 12)
        self.assertEqual(json.loads(value(self.db, "SELECT ehl_info()")), old)
        harness.ehl("check", self.path)

    def test_a_file_cannot_set_it_off(self):
        self.index()
        for call in ["ehl_drop('default')", "ehl_build('default', 'SELECT ''POLYGON((0 0,1 0,1 1))''')"]:
            self.db.executescript(f"""
                CREATE VIEW v AS SELECT {call};
                CREATE TABLE t(x);
                CREATE TRIGGER r AFTER INSERT ON t BEGIN SELECT {call}; END;
                CREATE TABLE c(x);
                INSERT INTO c VALUES (1)""")
            self.refuse("unsafe use", "SELECT * FROM v")
            self.refuse("unsafe use", "INSERT INTO t VALUES (1)")
            copy = self.connect(shutil.copy(self.path, self.folder / "copy.db"))
            copy.execute("PRAGMA writable_schema = ON")
            copy.execute("UPDATE sqlite_master SET sql = ? WHERE name = 'c'",
                         [f"CREATE TABLE c(x CHECK({call}))"])
            copy = self.connect(self.folder / "copy.db")
            for sql in ["PRAGMA integrity_check", "INSERT INTO c VALUES (2)"]:
                self.assertRaisesRegex(sqlite3.Error, "unsafe use|SELECT", value, copy, sql)
            self.db.executescript("DROP VIEW v; DROP TABLE t; DROP TABLE c")

    def test_mistakes_name_their_cause(self):
        self.index()
        build, block = "SELECT ehl_build(?, ?, ?)", select(scenes.LONG)
        for pattern, *arguments in [("name must be text, but is NULL", None, block, None),
                                    ("name is empty", "", block, None),
                                    ("must not start with", "main.temp.x", block, None),
                                    ("read-only SELECT", "default", "DELETE FROM ehl_index", None),
                                    ("read-only SELECT", "default", "map.wkt", None),
                                    ("no such table: absent", "default", "SELECT * FROM absent", None),
                                    ("JSON", "default", block, "--walkable"),
                                    ("min_gaps", "default", block, '{"min_gaps": 1}'),
                                    ("read-only SELECT", "default", block, '{"boundary": "area.wkt"}')]:
            self.refuse("^ehl_build: .*" + pattern, build, *arguments)
        self.refuse("SELECT of its own", "CREATE TABLE log AS SELECT ehl_build('default', ?)", block)
        self.refuse("^ehl_drop: no such index: 'other'", "SELECT ehl_drop('other')")
        self.refuse("^ehl_info: no such index: 'other'", "SELECT ehl_info('other')")
        self.assertIsNone(value(self.db, "SELECT ehl_info(NULL)"))
        self.db = self.connect(f"file:{self.path}?mode=ro", uri=True)
        self.refuse("read-only", build, "default", block, None)
        self.refuse("readonly", "SELECT ehl_drop('default')")

    def test_without_the_builder_the_error_says_how_to_get_it(self):
        alone = shutil.copy(harness.EXTENSION, self.folder)
        script = ("import sqlite3, sys; db = sqlite3.connect(':memory:'); db.enable_load_extension(True);"
                  "db.load_extension(sys.argv[1]); db.execute(\"SELECT ehl_build('a', 'SELECT 1')\")")
        self.assertIn("ehl_builder.so beside the extension",
                      harness.run(sys.executable, "-c", script, alone, status=1).stderr)
