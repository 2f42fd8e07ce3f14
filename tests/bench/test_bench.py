"""`ehl bench`: what it asks and reports. No test looks at how long anything takes."""
import csv
import json
import math
import statistics

from tests.support import harness

# Two rooms with no door between them, and pillars in each.
ROWS = ["".join("@" if x == 60 or (x % 8 in (3, 4) and y % 8 in (3, 4)) else "." for x in range(100))
        for y in range(50)]
ROOMS = "type octile\nheight 50\nwidth 100\nmap\n" + "\n".join(ROWS) + "\n"


class BenchCase(harness.TestCase):
    def bench(self, database, *options):
        return json.loads(harness.ehl("bench", database, "--json", "--passes", 1, *options).stdout)

    def draw(self, database, *options):
        file = self.folder / "drawn.csv"
        self.assertEqual(harness.ehl("bench", database, "--write-workload", file, *options).stdout, "")
        with file.open() as rows:
            return [[float(row[key]) for key in ("x1", "y1", "x2", "y2")] for row in csv.DictReader(rows)]

    def distances(self, database, trips):
        connection = self.connect(database)
        return [harness.value(connection, "SELECT ehl_distance(?,?,?,?)", *trip) for trip in trips]


class Drawing(BenchCase):
    def setUp(self):
        super().setUp()
        self.rooms = self.build(ROOMS, "--cell-size", 10, source="rooms.map")

    def test_random_queries_have_paths_and_are_the_timed_ones(self):
        trips = self.draw(self.rooms, "--queries", 300)
        distances = self.distances(self.rooms, trips)
        self.assertNotIn(None, distances)
        self.assertEqual({trip[0] > 60 for trip in trips}, {False, True})
        found = self.bench(self.rooms, "--queries", 300)
        self.assertEqual((found["queries"], found["answered"]), (300, 300))
        self.assertAlmostEqual(found["mean_length"], statistics.fmean(distances), places=9)

    def test_queries_depend_on_the_seed_and_not_on_the_index(self):
        options = ("--queries", 50, "--clusters", 2, "--strays", "20%")
        other = self.build(ROOMS, "--cell-size", 25, source="rooms.map", database="other.db")
        self.assertEqual(self.draw(self.rooms, *options), self.draw(other, *options))
        self.assertNotEqual(self.draw(self.rooms, *options), self.draw(self.rooms, *options, "--seed", 2))

    def cluster(self, *options):
        """The box round the ends of one cluster."""
        trips = self.draw(self.rooms, "--queries", 500, "--clusters", 1, *options)
        xs, ys = ([trip[i] for trip in trips for i in pair] for pair in ((0, 2), (1, 3)))
        return min(xs), min(ys), max(xs), max(ys)

    def test_a_cluster_is_a_tenth_of_the_map_and_moves_only_with_its_own_seed(self):
        left, top, right, bottom = self.cluster()
        self.assertTrue(4.5 < right - left <= 10 and 2 < bottom - top <= 5)
        self.assertLess(math.dist(self.cluster(), self.cluster("--seed", 7)), 0.5)
        self.assertGreater(math.dist(self.cluster(), self.cluster("--cluster-seed", 7)), 0.5)

    def test_the_share_of_strays_is_exact(self):
        left, top, right, bottom = self.cluster()
        trips = self.draw(self.rooms, "--queries", 200, "--clusters", 1, "--strays", "20%")
        inside = [all(left - 0.5 < x < right + 0.5 and top - 0.5 < y < bottom + 0.5
                      for x, y in (trip[:2], trip[2:])) for trip in trips]
        self.assertEqual(inside.count(False), 40)
        self.assertTrue(5 < inside[:100].count(False) < 35)

    def test_trips_run_between_clusters(self):
        trips = self.draw(self.rooms, "--queries", 200, "--clusters", 8)
        self.assertTrue(any(abs(x1 - x2) > 10 or abs(y1 - y2) > 5 for x1, y1, x2, y2 in trips))

    def test_written_queries_serve_as_a_workload_and_as_a_scenario(self):
        self.draw(self.rooms, "--queries", 100, "--clusters", 2)
        file = self.folder / "drawn.csv"
        fitted = self.build(ROOMS, "--cell-size", 10, "--workload", file, source="rooms.map", database="b.db")
        drawn = self.bench(self.rooms, "--queries", 100, "--clusters", 2)
        self.assertAlmostEqual(self.bench(fitted, "--scenario", file)["mean_length"], drawn["mean_length"])

    def test_lon_lat_queries_are_lon_lat(self):
        block = self.build("SRID=4326;POLYGON((24 60, 24.02 60, 24.01 60.01, 24 60))", database="block.db")
        trips = self.draw(block, "--queries", 50)
        self.assertTrue(all(abs(t[0] - 24.01) < 0.02 and abs(t[3] - 60.005) < 0.01 for t in trips))
        self.assertNotIn(None, self.distances(block, trips))


class Reporting(BenchCase):
    def setUp(self):
        super().setUp()
        self.database = self.build()
        self.scenario = self.write("trips.csv", "x1,y1,x2,y2\n0,5,10,5\n0,0,0,2\n5,5,0,0\n")

    def test_a_scenario_counts_the_queries_without_a_path(self):
        found = self.bench(self.database, "--scenario", self.scenario)
        self.assertEqual((found["queries"], found["answered"], found["mean_length"]), (3, 2, 7))
        self.assertEqual(found["memory_bytes"], harness.info(self.database)[0]["memory_bytes"])
        for question in ("distance", "path"):
            self.assertEqual(set(found[question]), {"mean_ns", "median_ns", "p99_ns"})
            self.assertLessEqual(found[question]["median_ns"], found[question]["p99_ns"])
        self.assertNotIn("scan", found)

    def test_a_moving_ai_scenario(self):
        scenario = self.write("map.scen", "version 1\n0\tmap.map\t10\t10\t0\t5\t10\t5\t99\n")
        self.assertEqual(self.bench(self.database, "--scenario", scenario)["mean_length"], 12)

    def test_sql_leaves_the_database_as_it_was(self):
        before = self.database.read_bytes()
        found = self.bench(self.database, "--scenario", self.scenario, "--sql")
        for style in ("scan", "lone", "transaction"):
            self.assertEqual(set(found[style]), {"empty_ns", "distance_ns", "path_ns"})
        self.assertEqual(self.database.read_bytes(), before)

    def test_the_table_has_every_part(self):
        table = harness.ehl("bench", self.database, "--scenario", self.scenario, "--threads", 2,
                            "--passes", 1)
        for words in ("3 queries, 2 with", "median", "99th", "row of a scan", "one statement each",
                      "in BEGIN", "2 threads", "if empty"):
            self.assertIn(words, table.stdout)

    def test_a_name_picks_the_index_and_stays_text_in_sql(self):
        name = "it's'); --"
        self.build("POLYGON((20 20, 21 20, 21 21, 20 20))", "--name", name)
        found = self.bench(self.database, "--scenario", self.scenario, "--name", name, "--sql")
        self.assertEqual(found["answered"], 3)

    def test_every_kernel_runs_or_is_refused(self):
        for kernel in ("scalar", "avx2", "avx512"):
            done = harness.ehl("bench", self.database, "--scenario", self.scenario, "--kernel", kernel,
                               "--json", status=None)
            if done.returncode and kernel != "scalar":
                self.assertIn(f"this processor cannot run the {kernel} kernel", done.stderr)
            else:
                self.assertEqual(json.loads(done.stdout)["kernel"], kernel)

    def test_wrong_usage(self):
        for options in (["--strays", "10%"], ["--clusters", 2, "--strays", 2], ["--kernel", "mmx"],
                        ["--queries", 0], ["--queries", 10 ** 18], ["--threads", 10 ** 6],
                        ["--scenario", "a.csv", "--clusters", 2],
                        ["--write-workload", self.folder / "a.csv", "--sql"]):
            with self.subTest(options):
                self.assertIn("--help", harness.ehl("bench", self.database, *options, status=2).stderr)

    def test_failures_name_their_cause(self):
        before = self.database.read_bytes()
        for options, words in ((["--scenario", self.folder / "none.csv"], "none.csv"),
                               (["--scenario", self.write("far.csv", "0,0,1,1\n0,0,x,1\n")], "far.csv"),
                               (["--name", "other"], "other"),
                               (["--write-workload", self.folder / "no/a", "--queries", 1], "cannot write"),
                               (["--write-workload", self.database, "--queries", 1], "is a database")):
            with self.subTest(options):
                self.assertIn(words, harness.ehl("bench", self.database, *options, status=1).stderr)
        self.assertEqual(self.database.read_bytes(), before)

    def test_a_map_with_nowhere_to_draw_from_is_refused(self):
        crack = self.build("POLYGON((0 0, 1 1, 1 1.0000000001, 0 0))", "--walkable", database="crack.db")
        self.assertIn("--scenario", harness.ehl("bench", crack, status=1).stderr)
