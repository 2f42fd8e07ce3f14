"""Help, wrong usage and exit statuses."""
import os
import re
import subprocess

from tests.support import harness

COMMANDS = ["build", "info", "route", "plot", "bench", "check", "drop"]


class CommandLine(harness.TestCase):
    def test_help_lists_every_command(self):
        self.assertEqual(re.findall(r"^  ehl (\w+)", harness.ehl("--help").stdout, re.M), COMMANDS)
        bare = harness.ehl(status=2)
        self.assertEqual((bare.stdout, bare.stderr), ("", harness.ehl("help").stdout))
        self.assertEqual(harness.ehl("help", "drop").stdout, harness.ehl("drop", "--help").stdout)

    def test_every_option_is_in_the_manual_and_the_man_page(self):
        manual = (harness.ROOT / "docs/tool.md").read_text()
        man_page = (harness.ROOT / "docs/ehl.1").read_text().replace("\\-", "-")
        for command in COMMANDS:
            options = re.findall(r"^  (--[\w-]+)", harness.ehl(command, "--help").stdout, re.M)
            self.assertLessEqual({"--name", "--help"}, set(options))
            for option in options:
                with self.subTest(command=command, option=option):
                    self.assertTrue(option in manual and option in man_page)

    def test_the_version_is_the_extension_s(self):
        version = harness.value(self.connect(":memory:"), "SELECT ehl_version()")
        self.assertIn(re.search(r"\d+\.\d+\.\d+", version)[0], harness.ehl("--version").stdout)

    def test_wrong_usage_exits_with_2_and_names_the_mistake(self):
        build = ["build", self.write("map.wkt", harness.BLOCK), self.folder / "map.db"]
        for arguments, message in [
            (["biuld"], "no command 'biuld'"),
            (build[:2], "DB is missing"),
            (["drop", "map.db", "extra"], "too many: 'extra'"),
            ([*build, "--name", "main.town"], "--name takes a name that does not start with 'main.'"),
            ([*build, "--tier", "fast"], "regions or search"),
            ([*build, "--bugdet", "1MB"], "no option --bugdet"),
            ([*build, "-x"], "no option -x"),
            ([*build, "--budget"], "--budget needs a value"),
            ([*build, "--name", "--quiet"], "--name needs a value"),
            ([*build, "--name", ""], "--name takes"),
            ([*build, "--budget", "lots"], "64MB"),
            ([*build, "--quiet=yes"], "takes no value"),
            ([*build, "--merge", "best"], "cost or jaccard"),
            ([*build, "--cell-size", "0"], "above 0"),
            ([*build, "--clearance", "-1"], "0 or more"),
            ([*build, "--min-gap", "nan"], "--min-gap"),
            ([*build, "--alpha", "2"], "0 to 1"),
            ([*build, "--threads", "257"], "1 to 256"),
            ([*build, "--srid", "WGS84"], "EPSG code"),
            (["route", "map.db", "1", "2", "3"], "Y2 is missing"),
            (["route", "map.db", "1", "2", "3", "4,5"], "Y2 must be a number"),
            (["route", "map.db", "inf", "2", "3", "4"], "X1 must be a number"),
        ]:
            with self.subTest(message):
                done = harness.ehl(*arguments, status=2)
                self.assertIn(message, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(os.listdir(self.folder), ["map.wkt"])

    def test_options_go_anywhere_and_end_at_two_dashes(self):
        self.write("-map.wkt", harness.BLOCK)
        harness.ehl("build", "--name=a=b", "--", "-map.wkt", "--help", cwd=self.folder)
        self.assertEqual(harness.info(self.folder / "--help")[0]["name"], "a=b")

    def test_a_missing_or_foreign_file_fails_and_is_left_alone(self):
        text = self.write("notes.txt", "not a database, and long enough to show it\n" * 9)
        before = text.read_bytes()
        for command, *rest in [["info"], ["check"], ["drop"], ["route", 0, 0, 1, 1]]:
            for path, message in [(self.folder / "none.db", "No such file"), (text, "not a database"),
                                  (self.folder, "not a database")]:
                with self.subTest(command=command, path=path):
                    self.assertRegex(harness.ehl(command, path, *rest, status=1).stderr,
                                     f"{re.escape(str(path))}: .*{message}")
        self.assertEqual((os.listdir(self.folder), text.read_bytes()), (["notes.txt"], before))

    def test_output_that_cannot_be_written_is_a_failure(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run([harness.TOOL, "--help"], stdout=full, stderr=subprocess.PIPE, text=True,
                                  env=harness.tool_environment())
        self.assertEqual(done.returncode, 1)
        self.assertIn("No space left", done.stderr)
