"""The search tier through SQL and the commands. Its answers are held against brute force in tests/core."""
import shutil
import sqlite3

from tests.ext import scenes
from tests.support import harness
from tests.support.harness import value


class SearchTier(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        scratch = scenes.class_scratch(cls)
        scratch.build(scenes.town(4) + scenes.YARD, "--tier", "regions", "--name", "regions")
        cls.built = scratch.build(scenes.town(4) + scenes.YARD, "--tier", "search")

    def setUp(self):
        super().setUp()
        self.path = shutil.copy(self.built, self.folder)
        self.db = self.connect(self.path)

    def test_the_answers_are_those_of_the_regions_tier(self):
        self.db.execute("CREATE TEMP TABLE p(id INTEGER PRIMARY KEY, x, y)")
        self.db.executemany("INSERT INTO p(x, y) VALUES (?, ?)",
                            scenes.town_points(1, 20) + [(25, 5), (-1e5, 3)])
        both = "'SELECT * FROM p', 'SELECT * FROM p'"
        for sql in ["SELECT round(ehl_distance(?1, a.x, a.y, b.x, b.y), 7),"
                    " ehl_status(?1, a.x, a.y, b.x, b.y),"
                    " ehl_path_wkt(?1, a.x, a.y, b.x, b.y), ehl_visible(?1, a.x, a.y, b.x, b.y),"
                    " ehl_snap_reachable(?1, a.x, a.y, b.x, b.y) FROM p a, p b",
                    f"SELECT source, target, round(distance, 7) FROM ehl_matrix({both}, ?)",
                    f"SELECT source, target, rank, round(distance, 7) FROM ehl_nearest({both}, 3, 40, ?)"]:
            self.assertEqual(*(self.db.execute(sql, [name]).fetchall() for name in ("default", "regions")))

    def test_looking_inside_names_the_tier(self):
        for sql in ["SELECT ehl_region(0, 0)", "SELECT * FROM ehl_via_labels(0)",
                    "SELECT * FROM ehl_hub_labels(0)"]:
            self.assertRaisesRegex(sqlite3.OperationalError, "search tier", value, self.db, sql)
        self.assertCountEqual(*(self.db.execute("SELECT x, y FROM ehl_corners(?)", [name])
                                for name in ("default", "regions")))

    def test_every_command_works(self):
        self.assertEqual([index["tier"] for index in harness.info(self.path)], ["search", "regions"])
        self.assertEqual([index["cell_size"] > 0 for index in harness.info(self.path)], [False, True])
        self.assertRegex(harness.ehl("info", self.path).stdout, r"(?s)tier +search.*landmarks +[1-9]")
        self.assertIn("distance: 12\n", harness.ehl("route", self.path, 0, 5, 10, 5).stdout)
        self.assertIn("20 with a path",
                      harness.ehl("bench", self.path, "--queries", 20, "--passes", 1, "--sql").stdout)
        harness.ehl("plot", self.path, self.folder / "map.svg", "--path", "0,5,10,5")
        harness.ehl("check", self.path)
        harness.ehl("drop", self.path)
        self.assertEqual([index["name"] for index in harness.info(self.path)], ["regions"])

    def test_an_interrupt_stops_a_search_that_is_under_way(self):
        db = self.connect(self.build(scenes.town(5, side=40), "--tier", "search", database="large.db"))
        polls = []

        def interrupt_when_asked(statement):
            if statement.endswith("SELECT 1"):
                polls.append(statement)
                db.interrupt()

        # No landmark knows of the fence, so the first search covers half of the town.
        for sql in ["SELECT ehl_distance(ehl_avoiding('LINESTRING(501 -900, 501 900)'), 98, 300, 502, 300)",
                    "SELECT length(ehl_reach(98, 98, 300))"]:
            expected = value(db, sql)
            db.set_trace_callback(interrupt_when_asked)
            with self.assertRaises(sqlite3.OperationalError) as caught:
                value(db, sql)
            self.assertEqual((caught.exception.sqlite_errorname, len(polls)), ("SQLITE_INTERRUPT", 1))
            db.set_trace_callback(None)
            polls.clear()
            self.assertEqual(value(db, sql), expected)
