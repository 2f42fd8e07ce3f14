"""ehl_matrix and ehl_nearest, held against ehl_distance."""
import shutil
import sqlite3
import threading

from tests.ext import scenes
from tests.support import harness
from tests.support.harness import value

BOTH = "'SELECT * FROM sources', 'SELECT * FROM targets'"
FUNCTIONS = ["ehl_matrix(?, ?)", "ehl_nearest(?, ?, 1)"]
GOOD = "SELECT 1, 0, 0"


def series(count, x, y):
    return f"WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT {count}) SELECT i, {x}, {y} FROM n"


class Pairs(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.built = scenes.class_scratch(cls).build(scenes.town(2, side=4) + scenes.YARD)

    def setUp(self):
        super().setUp()
        self.db = self.connect(shutil.copy(self.built, self.folder), check_same_thread=False)
        for seed, table in enumerate(["sources", "targets"]):
            points = scenes.town_points(seed, 40, side=4)
            points += [(25, 5), (None, 1), (24, 4 + seed), (4, 2), (-1e6, 3)]
            self.db.execute(f"CREATE TEMP TABLE {table}(id INTEGER PRIMARY KEY, x, y)")
            self.db.executemany(f"INSERT INTO {table}(x, y) VALUES (?, ?)", points)
        self.expected = self.rows("SELECT s.id, t.id, ehl_distance(s.x, s.y, t.x, t.y) "
                                  "FROM sources s, targets t ORDER BY 1, 2")

    def rows(self, sql, *parameters):
        return self.db.execute(sql, parameters).fetchall()

    def assert_rows(self, found, expected):
        self.assertEqual([row[:-1] for row in found], [row[:-1] for row in expected])
        for row, other in zip(found, expected):
            self.assertEqual(row[-1] is None, other[-1] is None, row)
            self.assertAlmostEqual(row[-1] or 0, other[-1] or 0, delta=1e-12 * (other[-1] or 0), msg=row)

    def nearest(self, k, limit):
        rows = []
        for source in range(1, 46):
            hits = sorted((d, t) for s, t, d in self.expected if s == source and d is not None and d <= limit)
            rows += [(source, target, i + 1, distance) for i, (distance, target) in enumerate(hits[:k])]
        return rows

    def refuse(self, sql, pattern):
        for function in FUNCTIONS:
            for role, arguments in [("sources", (sql, GOOD)), ("targets", (GOOD, sql))]:
                with self.assertRaisesRegex(sqlite3.OperationalError, f"{role}.*{pattern}", msg=sql):
                    self.rows(f"SELECT * FROM {function}", *arguments)

    def test_matrix(self):
        self.assertGreater(sum(distance is not None for *_, distance in self.expected), 500)
        self.assert_rows(self.rows(f"SELECT * FROM ehl_matrix({BOTH})"), self.expected)
        self.assert_rows(self.rows("SELECT * FROM ehl_matrix('SELECT * FROM sources', ?, 'default')",
                                   "SELECT * FROM targets WHERE id <= 40"),
                         [row for row in self.expected if row[1] <= 40])

    def test_nearest(self):
        for k, limit in [(1, None), (5, None), (1000, None), (None, 20), (3, 12.5), (None, None), (0, None),
                         (2, 0)]:
            with self.subTest(k=k, limit=limit):
                self.assert_rows(self.rows(f"SELECT * FROM ehl_nearest({BOTH}, ?, ?, 'default')", k, limit),
                                 self.nearest(k, 1e300 if limit is None else limit))

    def test_ties_go_to_the_earlier_target(self):
        found = self.rows("SELECT target FROM ehl_nearest(?, ?, '2')", GOOD,
                          "VALUES (9, 1, 0), (3, 0, 1), (5, -1, 0)")
        self.assertEqual(found, [(9,), (3,)])

    def test_bad_limits(self):
        for limits, pattern in [("-1", "k must"), ("1.5", "k must"), ("'x'", "k is 'x'"),
                                ("1, -2", "negative"),
                                ("1, 'default'", "max_distance is 'default'"),
                                ("1, 2, 'no'", "no such index")]:
            with self.assertRaisesRegex(sqlite3.OperationalError, "^ehl_nearest: .*" + pattern):
                self.rows(f"SELECT * FROM ehl_nearest({BOTH}, {limits})")
        with self.assertRaisesRegex(sqlite3.OperationalError, r"it takes \(sources, targets, k"):
            self.rows(f"SELECT * FROM ehl_nearest({BOTH})")

    def test_ids_keep_their_types(self):
        ids = [2 ** 62 + 1, 2.5, "007", b"\0\xff", None, "", "007"]
        self.db.execute("CREATE TEMP TABLE odd(id, point)")
        self.db.executemany("INSERT INTO odd VALUES (?, ?)",
                            [(id, scenes.wkb(0, -i)) for i, id in enumerate(ids)])
        found = self.rows("SELECT source, target FROM ehl_matrix(?1, ?1)", "SELECT * FROM odd")
        self.assertEqual(repr(found), repr([(source, target) for source in ids for target in ids]))
        found = self.rows("SELECT source, target FROM ehl_nearest(?1, ?1, 1)", "SELECT * FROM odd")
        self.assertEqual(repr(found), repr(list(zip(ids, ids))))

    def test_nothing_to_pair(self):
        for function in FUNCTIONS:
            for nothing in [None, GOOD + " WHERE 0"]:
                self.assertEqual(self.rows(f"SELECT * FROM {function}", nothing, GOOD), [])
                self.assertEqual(self.rows(f"SELECT * FROM {function}", GOOD, nothing), [])
        self.assertEqual(self.rows("SELECT * FROM ehl_matrix(?, ?)", GOOD, "SELECT 2, NULL"), [(1, 2, None)])

    def test_as_the_inner_loop_of_a_join(self):
        calls = []
        self.db.create_function("counted", 1, lambda id: calls.append(id) or id)
        found = self.rows("SELECT id, target, rank, distance FROM sources LEFT JOIN ehl_nearest(?, ?, 1) "
                          "ON source = id", "SELECT counted(id), x, y FROM sources", "SELECT * FROM targets")
        hits = {row[0]: row for row in self.nearest(1, 1e300)}
        self.assert_rows(found, [hits.get(id, (id, None, None, None)) for id in range(1, 46)])
        self.assertEqual(len(calls), 45)
        found = self.rows("SELECT m.* FROM sources, ehl_matrix('SELECT * FROM sources WHERE id = ' || id, "
                          "'SELECT * FROM targets') m")
        self.assert_rows(found, self.expected)
        self.assertEqual(self.rows("SELECT source FROM ehl_matrix(?, ?) WHERE source = 2",
                                   "VALUES (1, 0, 0), (2.0, 0, 0), (2, 0, 0), ('2', 0, 0)", GOOD),
                         [(2,), (2,)])

    def test_joins_and_filters_see_what_they_would_see_in_a_table(self):
        self.db.executescript("""
            CREATE TEMP TABLE ends(id, x, y);
            INSERT INTO ends VALUES (1, 0, 5), ('2', 0, 6), (3.0, 0, 7), ('a', 0, 8), (1, 0, 9), (NULL, 0, 1),
                                    (7, 5, 5);
            CREATE TEMP TABLE wanted(number INTEGER, word TEXT, plain);
            INSERT INTO wanted VALUES (2, '1', 1), (3, 'A', '2'), (3, '2', 3), (8, NULL, 'a'),
                                      (1, 'a', 2.5)""")
        shapes = ["SELECT source, target FROM {} WHERE source = 1 OR source = 3 OR source = 'a'",
                  "SELECT source, target FROM {} WHERE source IN (1, 7, 3, 1)",
                  "SELECT source, target FROM {} WHERE source IN (1, '2', 'a')"]
        for column in ["number", "word", "plain", "word COLLATE NOCASE"]:
            shapes += [f"SELECT source, target FROM {{}} WHERE source IN (SELECT {column} FROM wanted)"]
            shapes += [f"SELECT wanted.rowid, source, target FROM {tables} ON source = {column}"
                       for tables in ["wanted JOIN {}", "wanted LEFT JOIN {}", "wanted FULL JOIN {}",
                                      "{} LEFT JOIN wanted", "{} RIGHT JOIN wanted", "{} FULL JOIN wanted"]]
        both = "'SELECT * FROM ends', 'SELECT * FROM ends'"
        for call in [f"ehl_matrix({both})", f"ehl_nearest({both}, 2)"]:
            self.db.executescript(f"DROP TABLE IF EXISTS kept; CREATE TABLE kept AS SELECT * FROM {call}")
            for shape in shapes:
                with self.subTest(call=call, shape=shape):
                    self.assertCountEqual(self.rows(shape.format(call)), self.rows(shape.format("kept")))

    def test_only_a_single_read_only_select(self):
        for sql in ["DELETE FROM sources RETURNING *", "WITH a AS (SELECT 1) DELETE FROM sources RETURNING *",
                    GOOD + "; DELETE FROM sources", "PRAGMA foreign_keys = ON",
                    GOOD + "; PRAGMA foreign_keys = ON", "PRAGMA database_list", "ATTACH ':memory:' AS other",
                    "BEGIN", "EXPLAIN QUERY PLAN " + GOOD, "", "-- nothing", "sources"]:
            self.refuse(sql, "single read-only SELECT")
        self.assertEqual(self.rows("SELECT count(*), * FROM sources, pragma_foreign_keys")[0][::4], (45, 0))
        self.assertEqual(self.rows("SELECT * FROM ehl_matrix(?1, ?1)",
                                   f"/* a */ -- b\n {GOOD.lower()}; -- c"),
                         [(1, 1, 0)])

    def test_mistakes_in_a_select(self):
        self.refuse("SELECT 1", "1 column; it must yield id, x, y")
        self.refuse("SELECT 1, 2, 3, 4", "4 columns")
        self.refuse("SELECT * FROM absent", "no such table: absent")
        self.refuse("SELECT 1, ?, 3", "parameter")
        self.refuse(GOOD + "\0; more", "NUL")
        self.refuse("VALUES (1, 0, 0), (2, 'east', 0)", "row 2: x is 'east'")
        self.refuse("VALUES (1, 0, 0), (2, 1e200, 0)", "row 2: ")
        self.refuse("SELECT 1, 'SRID=4326;POINT(0 0)'", "SRID 4326")
        self.refuse("SELECT 1, abs(-9223372036854775807 - 1), 0", "integer overflow")

    def test_a_select_that_calls_itself(self):
        sql = "SELECT source, 0, 0 FROM ehl_matrix((SELECT text FROM quine), 'SELECT 1, 0, 0')"
        self.db.execute("CREATE TEMP TABLE quine AS SELECT ? AS text", [sql])
        self.refuse(sql, "nested more than 16 deep")

    def test_not_from_a_stored_view_or_trigger(self):
        for i, call in enumerate([f"ehl_matrix({BOTH})", f"ehl_nearest({BOTH}, 1)"]):
            self.db.executescript(f"""
                CREATE VIEW v{i} AS SELECT * FROM {call};
                CREATE TABLE t{i}(a);
                CREATE TRIGGER g{i} AFTER INSERT ON t{i} BEGIN SELECT * FROM {call}; END;
                CREATE TEMP VIEW own{i} AS SELECT * FROM {call};""")
            for sql in [f"SELECT * FROM v{i}", f"INSERT INTO t{i} VALUES (1)"]:
                with self.assertRaisesRegex(sqlite3.OperationalError, "unsafe use"):
                    self.db.execute(sql)
            self.assertGreater(value(self.db, f"SELECT count(*) FROM own{i}"), 0)

    def test_rows_stream(self):
        many = series(10000, "100 + i % 60", "100")
        self.assertEqual(self.rows("SELECT target FROM ehl_matrix(?1, ?1) LIMIT 2", many), [(1,), (2,)])

    def test_an_interrupt_stops_work_that_yields_no_rows(self):
        # The flag is raised as the last row is read, so only the functions' own loops are left to see it.
        self.db.create_function("stop", 1, lambda i: self.db.interrupt())
        with self.assertRaisesRegex(sqlite3.OperationalError, "interrupt"):
            self.rows("SELECT * FROM ehl_nearest(?, ?, 1)", series(100, 25, 5), "SELECT stop(1), 0, 0")
        self.assertEqual(value(self.db, scenes.TRIP), scenes.SHORT_WAY)

    def test_an_interrupt_stops_endless_work(self):
        endless, many = series(-1, "NULL", 0) + " WHERE i < 0", series(10000, "100 + i % 60", "100")
        for sources in [endless, many]:
            timer = threading.Timer(0.2, self.db.interrupt)
            timer.start()
            with self.assertRaisesRegex(sqlite3.OperationalError, "interrupt"):
                self.rows("SELECT sum(distance) FROM ehl_matrix(?, ?)", sources, many)
            timer.join()
