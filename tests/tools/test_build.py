"""`ehl build`: what it writes, and what it says."""
import contextlib
import json
import os
import pty
import re
import subprocess

from tests.support import harness
from tests.tools import support


class Writing(harness.TestCase):
    def test_the_shell_answers_from_a_new_file(self):
        self.assertEqual(harness.shell(self.build(), support.ACROSS).stdout, "12.0\n")
        self.assertEqual(sorted(os.listdir(self.folder)), ["map.db", "map.wkt"])

    def test_proj_is_loaded_only_for_an_input_that_needs_it(self):
        for prefix, needed in (("", False), ("SRID=2056;", True)):
            done = harness.ehl("build", self.write("map.wkt", prefix + harness.BLOCK), self.folder / "map.db",
                               env={"LD_DEBUG": "files"})
            self.assertEqual(("libproj" in done.stderr, "libspatialite" in done.stderr), (needed, False))

    def test_a_new_file_follows_the_umask(self):
        database = self.folder / "map.db"
        harness.ehl("build", self.write("map.wkt", harness.BLOCK), database, umask=0o027)
        self.assertEqual(database.stat().st_mode & 0o777, 0o640)

    def test_the_user_s_tables_and_settings_stay(self):
        database = self.folder / "map.db"
        support.add_user_table(database, "wal")
        support.execute(database, "PRAGMA user_version = 41; PRAGMA application_id = 42")
        questions = ["SELECT * FROM notes", "PRAGMA journal_mode", "PRAGMA user_version",
                     "PRAGMA application_id", "PRAGMA page_size"]
        before = [support.rows(database, question) for question in questions]
        self.build(support.pillars(6), "--cell-size", "0.5", "--budget", "100%")
        self.assertEqual([support.rows(database, question) for question in questions], before)

    def test_a_rebuild_replaces_only_its_own_index_and_leaves_no_old_row(self):
        self.build(support.pillars(4))
        self.build(support.TALL_BLOCK, "--name", "tall")
        database = self.build()
        self.build(database="fresh.db")
        fresh = self.build(support.TALL_BLOCK, "--name", "tall", database="fresh.db")
        self.assertEqual(sorted(support.contents(database)), sorted(support.contents(fresh)))

    def test_the_bytes_do_not_depend_on_threads(self):
        trips = self.write("trips.csv", "7,7,48,37\n8,6,47,38\n")
        for merge in ("cost", "jaccard"):
            files = [self.build(support.pillars(7), "--threads", threads, "--merge", merge, "--budget", "50%",
                                "--workload", trips, database=f"{merge}{threads}.db")
                     for threads in (1, 2, 7)]
            self.assertEqual(len({file.read_bytes() for file in files}), 1)

    def test_the_options_are_stored(self):
        database = self.build(harness.BLOCK, "--budget", "2MB", "--cell-size", "0.5", "--clearance", "0.25",
                              "--merge", "jaccard", "--srid", "EPSG:2056", "--threads", "1")
        self.assertEqual(json.loads(support.rows(database, "SELECT options FROM ehl_index")[0][0]),
                         {"input": "map.wkt", "budget_bytes": 2000000, "cell_size": 0.5, "clearance": 0.25,
                          "merge": "jaccard", "srid": 2056})

    def test_names_stay_text(self):
        name = "x'); DROP TABLE ehl_index; --\"%s %n \\ Genève"
        self.write("it's %s.wkt", harness.BLOCK)
        for file in ["a'b\"c %d.db", "file:x.db?mode=memory", ":memory:"]:
            for _ in ("new", "again"):
                harness.ehl("build", "it's %s.wkt", file, "--name", name, cwd=self.folder)
            self.assertEqual([index["name"] for index in harness.info(self.folder / file)], [name])
            harness.ehl("check", file, "--name", name, cwd=self.folder)
            harness.ehl("drop", file, "--name", name, cwd=self.folder)

    def test_a_link_is_followed_and_an_empty_file_is_used(self):
        (self.folder / "link.db").symlink_to("real.db")
        self.build(database="link.db")
        self.write("empty.db", "")
        self.build(database="empty.db")
        self.assertEqual(harness.info(self.folder / "real.db"), harness.info(self.folder / "empty.db"))


class Refusals(harness.TestCase):
    def refused(self, content, *options, database="map.db"):
        """The message of a build that must fail and change nothing."""
        source = self.write("new.wkt", content)
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        done = harness.ehl("build", source, self.folder / database, *options, status=1)
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)
        return done.stderr

    def test_a_bad_input_names_its_line(self):
        self.build()
        for database in ("map.db", "new.db"):
            self.assertRegex(self.refused(harness.BLOCK + "POLYGON((1 1, 2\n", database=database),
                             r"new\.wkt\D+2\b")

    def test_a_small_budget_is_refused_with_the_smallest_that_works(self):
        self.build()
        message = self.refused(support.pillars(5), "--budget", "100")
        smallest = max(map(int, re.findall(r"\d+", message.splitlines()[-1])))
        self.refused(support.pillars(5), "--budget", smallest - 1)
        index, = harness.info(self.build(support.pillars(5), "--budget", smallest))
        self.assertLessEqual(index["memory_bytes"], smallest)

    def test_a_bad_destination_is_found_before_the_input_is_read(self):
        self.write("notes.txt", "not a database, and long enough to show it\n" * 9)
        self.assertIn("not a database", self.refused("nonsense", database="notes.txt"))
        self.assertIn("No such file", self.refused("nonsense", database="nowhere/map.db"))

    def test_a_user_s_table_with_one_of_our_names_is_not_touched(self):
        for table in ("ehl_index", "ehl_cells"):
            support.execute(self.folder / table, f"CREATE TABLE {table} (id, index_id);"
                                                 f"INSERT INTO {table} VALUES (1, 1)")
            self.assertIn(f"{table} is not one that ehl made", self.refused(harness.BLOCK, database=table))


class Messages(harness.TestCase):
    def said(self, content, *options):
        done = harness.ehl("build", self.write("map.wkt", content), self.folder / "map.db", *options)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def said_on_a_terminal(self, *options):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        source = self.write("map.wkt", harness.BLOCK)
        command = [harness.TOOL, "build", source, self.folder / "map.db", *options]
        shown = b""
        with subprocess.Popen(command, stderr=terminal, env=harness.tool_environment()) as process:
            os.close(terminal)
            with contextlib.suppress(OSError):  # how a terminal says that its other end has closed
                while chunk := os.read(screen, 4096):
                    shown += chunk
        self.assertEqual(process.returncode, 0)
        return shown.decode()

    def test_a_log_gets_a_summary_and_no_progress(self):
        said = self.said(harness.BLOCK)
        self.assertRegex(said, "built index 'default' in .*map.db: 4 corners")
        self.assertNotIn("%", said)

    def test_a_terminal_gets_progress_that_is_wiped_at_the_end(self):
        shown = self.said_on_a_terminal()
        self.assertGreater(len(set(re.findall(r"\r(\w[\w -]*?) +\[[# ]+\] +\d+%", shown))), 2)
        self.assertRegex(shown, r"\r +\rbuilt index")

    def test_quiet_is_quiet(self):
        self.assertEqual(self.said_on_a_terminal("--quiet"), "")

    def test_workload_rows_outside_the_map_are_counted(self):
        room = "POLYGON((0 0, 9 0, 9 9, 0 9, 0 0), (4 4, 5 4, 5 5, 4 5, 4 4))"
        trips = self.write("trips.csv", "1,1,8,8\n1,1,800,8\n-500,0,500,0\n2,2,7,7\n1,2,3,1\n")
        self.assertIn("2 of 5 workload rows", self.said(room, "--walkable", "--workload", trips, "--quiet"))
        self.assertTrue(harness.info(self.folder / "map.db")[0]["workload"])

    def test_a_workload_may_be_a_table_of_the_database(self):
        support.execute(self.folder / "map.db",
                        "CREATE TABLE log (x1, y1, x2, y2); INSERT INTO log VALUES (4, 2, 6, 8)")
        self.assertIn("workload rows: 1", self.said(harness.BLOCK, "--workload", "log"))

    def test_the_error_of_lon_lat_is_reported(self):
        said = self.said("SRID=4326;POLYGON((10 50, 14 50, 14 53, 10 53, 10 50))")
        percent = re.search(r"worst-case error of ([\d.]+)%", said)[1]
        self.assertIn(f"worst-case error of {percent}%", harness.ehl("info", self.folder / "map.db").stdout)
        index, = harness.info(self.folder / "map.db")
        self.assertEqual((index["coordinates"], index["srid"]), ("lon/lat", 4326))
        self.assertTrue(0 < index["worst_case_error"] <= float(percent) / 100 <= 0.002)
