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
    NAME = "format1"

    def setUp(self):
        super().setUp()
        self.database = pathlib.Path(shutil.copyfile(HERE / f"{self.NAME}.db", self.folder / "old.db"))


class RecordedAnswers:
    def expected_length(self, name, recorded, path):
        """With its tolerance."""
        return recorded, 1e-9

    def test_the_recorded_answers(self):
        connection = self.connect(self.database)
        with (HERE / f"{self.NAME}.csv").open() as file:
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
                expected, tolerance = self.expected_length(name, float(distance), path)
                for length in (found, path[-1][2]):
                    self.assertTrue(math.isclose(length, expected, rel_tol=tolerance), (length, expected))

    def test_an_answer_known_from_pythagoras(self):
        self.assertEqual(harness.value(self.connect(self.database), support.ACROSS), 12)


class Format2(RecordedAnswers, WithFormat1):
    NAME = "format2"

    def test_the_tool_reads_it(self):
        self.assertEqual(harness.ehl("check", self.database).stdout.count(": ok"), 8)
        self.assertEqual({(index["format_version"], index["tier"], index["surface"])
                          for index in harness.info(self.database)},
                         {(2, "regions", "plane"), (2, "search", "plane"), (2, "search", "sphere")})


def short_geodesic(a, b):
    """Metres on WGS 84 between nearby positions: the chord, bent to the curvature in its direction."""
    squared = 1 - (1 - 1 / 298.257223563) ** 2

    def radius_across(lat):
        return 6378137 / math.sqrt(1 - squared * math.sin(lat) ** 2)

    def position(lon, lat):
        radius = radius_across(lat)
        return (radius * math.cos(lat) * math.cos(lon), radius * math.cos(lat) * math.sin(lon),
                radius * (1 - squared) * math.sin(lat))

    a, b = [*map(math.radians, a)], [*map(math.radians, b)]
    chord, lat = math.dist(position(*a), position(*b)), (a[1] + b[1]) / 2
    across = radius_across(lat)
    along = across * (1 - squared) / (1 - squared * math.sin(lat) ** 2)
    north = min((along * (b[1] - a[1]) / chord) ** 2, 1) if chord else 0
    curvature = north / along + (1 - north) / across
    return 2 * math.asin(chord * curvature / 2) / curvature


class Format1(RecordedAnswers, WithFormat1):
    def expected_length(self, name, recorded, path):
        """Format 1's release measured lon/lat on its plane, which is a few millionths off on this map."""
        if name != "islands":
            return recorded, 1e-9
        geodesic = sum(short_geodesic(a[:2], b[:2]) for a, b in zip(path, path[1:]))
        self.assertTrue(math.isclose(geodesic, recorded, rel_tol=1e-5), (geodesic, recorded))
        return geodesic, 1e-8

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
