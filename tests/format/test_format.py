"""Every release answers from the databases of every earlier one, and refuses those of later ones by name."""
import csv
import math
import pathlib
import shutil
import sqlite3

from tests.support import harness
from tests.tools import support

HERE = pathlib.Path(__file__).parent


class WithFormat1(harness.TestCase):
    def setUp(self):
        super().setUp()
        self.database = pathlib.Path(shutil.copyfile(HERE / "format1.db", self.folder / "format1.db"))


class Format1(WithFormat1):
    def test_the_recorded_answers(self):
        connection = self.connect(self.database)
        with (HERE / "format1.csv").open() as file:
            answers = list(csv.reader(file))[1:]
        self.assertEqual(len({answer[5] for answer in answers}), 4, "the answers hold every status")
        for name, *ends, status, distance in answers:
            question = [name, *map(float, ends)]
            with self.subTest(question):
                self.assertEqual(harness.value(connection, "SELECT ehl_status(?,?,?,?,?)", *question), status)
                found = harness.value(connection, "SELECT ehl_distance(?,?,?,?,?)", *question)
                path = connection.execute("SELECT x, y, distance FROM ehl_path_points(?,?,?,?,?)",
                                          question).fetchall()
                if status != "ok":
                    self.assertEqual((found, path), (None, []))
                    continue
                # Of equally short paths, a release may give any.
                self.assertEqual([*path[0][:2], *path[-1][:2]], question[1:])
                for length in (found, path[-1][2]):
                    self.assertTrue(math.isclose(length, float(distance), rel_tol=1e-9), length)

    def test_an_answer_known_from_pythagoras(self):
        self.assertEqual(harness.value(self.connect(self.database), support.ACROSS), 12)

    def test_the_tool_reads_it(self):
        self.assertEqual(harness.ehl("check", self.database).stdout.count(": ok"), 5)
        self.assertEqual({index["name"]: (index["format_version"], index["srid"])
                          for index in harness.info(self.database)},
                         {"default": (1, 0), "town": (1, 0), "grid": (1, 0), "islands": (1, 4326),
                          "survey": (1, 2056)})

    def test_the_tool_builds_beside_it(self):
        self.build(support.TALL_BLOCK, "--name", "new", database=self.database)
        self.assertEqual(harness.ehl("check", self.database).stdout.count(": ok"), 6)


class NewerFormat(WithFormat1):
    MESSAGE = "format 99.*newer release"

    def setUp(self):
        super().setUp()
        support.execute(self.database, "UPDATE ehl_index SET format_version = 99 WHERE name = 'default'")

    def test_sql_refuses_it_and_answers_from_the_others(self):
        connection = self.connect(self.database)
        with self.assertRaisesRegex(sqlite3.Error, self.MESSAGE):
            harness.value(connection, support.ACROSS)
        self.assertEqual(harness.value(connection, "SELECT ehl_distance('grid', 0, 0, 4, 0)"), 4)

    def test_the_tool_refuses_it(self):
        before = self.database.read_bytes()
        for command in (["info", self.database], ["check", self.database],
                        ["route", self.database, 0, 5, 10, 5],
                        ["build", self.write("map.wkt", harness.BLOCK), self.database]):
            self.assertRegex(harness.ehl(*command, status=1).stderr, f"index 'default'.*{self.MESSAGE}")
        self.assertEqual(self.database.read_bytes(), before)

    def test_it_can_be_dropped_to_make_way(self):
        harness.ehl("drop", self.database)
        self.build(database=self.database)
        harness.ehl("check", self.database)
