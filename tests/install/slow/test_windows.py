"""The extension for Windows, under Wine, on databases that were built on Linux."""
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

    def test_it_needs_only_what_windows_has(self):
        needed = re.findall(r"DLL Name: (\S+)", self.here(MINGW + "objdump", "-p", EXTENSION))
        self.assertEqual(sorted(needed), ["KERNEL32.dll", "msvcrt.dll"])

    def test_the_shell_gives_the_linux_answers_with_every_kernel(self):
        database = harness.demo(self.folder / "d\u00e9mo.db")
        native = harness.shell(database, support.LATTICE).stdout.split()
        self.assertGreater(len(set(native)), 1000)
        for kernel in ("scalar", "avx2", "avx512"):
            found = self.windows("sqlite3.exe", database.name, f".load {EXTENSION.with_suffix('')}",
                                 support.LATTICE, EHL_KERNEL=kernel).split()
            self.assertTrue(found == native, kernel)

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

    def test_the_extension_s_own_tests_pass(self):
        environment = {**self.wine, "EHL_EXTENSION": on_windows(EXTENSION)}
        command = ["wine", self.host / "env/python.exe", "-B", "-m", "tests.install.slow.under_wine"]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        report = ""
        with subprocess.Popen([*command, on_windows(self.folder), *support.PORTABLE_TESTS],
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
