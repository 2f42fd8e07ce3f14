"""The extension for Windows, under Wine, on databases that were built on Linux and on its own."""
import json
import os
import re
import shutil
import subprocess

from tests.install import support
from tests.support import harness

HERE = harness.ROOT / "tests/install/slow"
BUILD = harness.BUILD / "windows"
EXTENSION = BUILD / "lib/ehl.dll"
MINGW = "x86_64-w64-mingw32-"
MODULES = [*support.PORTABLE_TESTS, "tests.ext.test_search_tier", "tests.ext.test_questions"]


def on_windows(path):
    return "Z:" + str(path).replace("/", "\\")


class Windows(support.Outside):
    @classmethod
    def setUpClass(cls):
        support.make("windows")
        cls.host = support.fetched("windows")
        cls.wine = {**os.environ, "WINEPREFIX": str(cls.host / "wine"), "WINEDEBUG": "-all",
                    "WINEPATH": on_windows(cls.host / "env/Library/bin"), "PYTHONUTF8": "1"}
        # Started apart, or the first program's pipes would be held open by Wine's services.
        quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        subprocess.run(["wineboot"], env=cls.wine, check=True, **quiet)

    def windows(self, *command, **environment):
        environment = {**self.wine, **environment}
        return harness.run("wine", *command, cwd=self.folder, env=environment, input="").stdout

    def test_the_shell_gives_the_linux_answers_with_every_kernel(self):
        database = harness.demo(self.folder / "d\u00e9mo.db")
        native = harness.shell(database, support.LATTICE).stdout.split()
        self.assertGreater(len(set(native)), 1000)
        for kernel in ("scalar", "avx2", "avx512"):
            found = self.windows("sqlite3.exe", database.name, f".load {EXTENSION.with_suffix('')}",
                                 support.LATTICE, EHL_KERNEL=kernel).split()
            self.assertTrue(found == native, kernel)

    def test_the_globe_gives_the_linux_answers(self):
        land = "POLYGON((-100 -30, 20 -20, 0 40, -100 -30))\nPOLYGON((90 0, 170 5, 120 60, 90 0))"
        database = self.build(land, "--srid", 4326)
        voyages = """WITH p(x, y) AS (SELECT x.value, y.value
                                      FROM generate_series(-180, 179, 50) x, generate_series(-90, 90, 45) y)
                     SELECT coalesce(ehl_distance(a.x, a.y, b.x, b.y), -1) FROM p a, p b"""
        native = harness.shell(database, voyages).stdout.split()
        found = self.windows("sqlite3.exe", database.name, f".load {EXTENSION}", voyages).split()
        self.assertGreater(len(set(native)), 100)
        for ours, theirs in zip(found, native, strict=True):
            self.assertAlmostEqual(float(ours), float(theirs), delta=1e-3)

    def test_the_platform_behaves_as_on_linux(self):
        self.write("\u00e4.db", "")
        self.write("other.db", "")
        (self.folder / "bin").mkdir()
        for compiler, build, name in (("cc", harness.BUILD, "ehl.so"), (MINGW + "gcc", BUILD, "ehl.dll")):
            shutil.copy(build / "lib" / name, self.folder / "bin")
            self.here(compiler, "-std=c11", "-I", harness.ROOT, HERE / "platform_report.c",
                      build / "obj/core.a", "-lm", "-o", "bin/report")
        native = self.here("bin/report", "ehl.so")
        self.assertIn("count 200000, wait 1\nfiles 1 0 1\nlibraries 1 0 0\n", native)
        self.assertEqual(self.windows("bin/report.exe", "ehl.dll"), native)

    def test_the_wheel(self):
        support.make("small-wheels")
        wheel, = (harness.BUILD / "dist/small").glob("ehl-*-win_amd64.whl")
        python = self.host / "env/python.exe"
        self.windows(python, "-m", "pip", "install", "--no-index", "--target", "site", on_windows(wheel),
                     PYTHONPATH=on_windows(self.host / "env/lib/python3.11/site-packages"))
        self.index_with(harness.TOOL)
        self.windows(python, HERE.parent / "python_helper.py", "Distances", PYTHONPATH="site")
        script, output = support.examples("python")[0]
        self.assertEqual(self.windows(python, self.write("example.py", script), PYTHONPATH="site"), output)

    def test_it_builds_from_sql_as_linux_does(self):
        shell = ["sqlite3.exe", "windows.db", f".load {EXTENSION}"]
        for options in ("{}", '{"clearance": 2, "min_gap": 7}', '{"tier": "search"}'):
            script = self.write("build.sql", support.build_town(options) + support.LATTICE_IN_DIGITS + ";")
            native = harness.shell(self.folder / "linux.db", f".read {script}").stdout.split()
            self.assertGreater(len(set(native)), 1000)
            self.assertTrue(self.windows(*shell, ".read build.sql").split() == native, options)
            harness.ehl("check", self.folder / "windows.db")
        self.write("build.sql", support.build_town('{"srid": 2056}'))
        done = harness.run("wine", *shell, ".read build.sql", cwd=self.folder, env=self.wine, input="",
                           status=1)
        self.assertRegex(done.stderr, "needs PROJ.*planar.*proj_9.dll")

    def test_the_extension_s_own_tests_pass(self):
        environment = {**self.wine, "EHL_EXTENSION": on_windows(EXTENSION)}
        command = ["wine", self.host / "env/python.exe", "-B", "-m", "tests.install.slow.under_wine"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        report = ""
        with subprocess.Popen([*command, on_windows(self.folder), *MODULES],
                              cwd=harness.ROOT, env=environment, encoding="utf-8", **pipes) as child:
            for line in child.stdout:
                said, request, rest = line.partition('[["')
                report += said
                if request:
                    words, given = json.loads(request + rest)
                    done = harness.run(*words, input=given, status=None)
                    outcome = [done.returncode, done.stdout, done.stderr]
                    print(json.dumps(outcome), file=child.stdin, flush=True)
        self.assertEqual(child.returncode, 0, report)
        self.assertGreater(int(re.search(r"Ran (\d+) tests", report)[1]), 30)
